"""A table of applications, as a coordinator keeps it or a form exports it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from ptsite.errors import Faults, Place, Unreadable
from ptsite.language.headings import headings
from ptsite.model.roster import Laboratory
from ptsite.read.laboratories import LABORATORIES, mail_addresses, typed_details
from ptsite.read.names import code, loosely
from ptsite.read.roster import PARTICIPANTS, stating_rows, with_own_columns
from ptsite.read.tables.headers import Layout
from ptsite.read.tables.table import checked, read_tables

DETAILS = ("lab", "name", "address", "email")
_APPLICATIONS = Layout(
    {name: LABORATORIES.synonyms[name] for name in DETAILS}
    | {"name": (*LABORATORIES.synonyms["name"], *headings("applications.name"))}
    | {"parts": PARTICIPANTS.synonyms["parts"]},
    required=("name",),
    unread=LABORATORIES.unread,
    has_names=True,
)


@dataclass(frozen=True)
class Application:
    place: Place
    laboratory: Laboratory
    """Its lab is empty unless the row gives one."""
    measurands: frozenset[str]
    own: dict[str, str]


def read_applications(
    path: Path,
    own_columns: tuple[str, ...],
    measurands_in: Callable[[str], frozenset[str]],
    faults: Faults,
) -> Iterator[Application]:
    """Yield each row that can be read. `measurands_in` parses a cell of parts."""
    own = {
        loosely(name): name
        for name in own_columns
        if not (PARTICIPANTS.column(name) or _APPLICATIONS.column(name))
    }
    for table in read_tables(path, with_own_columns(_APPLICATIONS, own_columns), faults):
        for line, cells in stating_rows(table):
            with faults.reading(table.place.at(line)):
                typed = typed_details(table, line, cells, faults)
                if not (any(map(str.isalnum, typed["name"])) or typed["lab"]):
                    raise Unreadable("the application has no name.", "Fill in the column name.")
                mail_addresses(typed["email"])
                lab = typed["lab"] and code(typed["lab"], "lab")
                beside = zip(map(loosely, table.headings), cells, strict=False)
                yield Application(
                    table.place.at(line),
                    Laboratory(lab, typed["name"], typed["address"], typed["email"]),
                    measurands_in(checked(table.cell(cells, "parts"))),
                    {
                        own[heading]: " ".join(cell.split())
                        for heading, cell in beside
                        if heading in own
                    },
                )
