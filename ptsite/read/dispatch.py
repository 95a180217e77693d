"""dispatch.csv, and the provider's list of test items."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path

from ptsite.errors import Faults, InputError, Unreadable, quoted
from ptsite.language.headings import column_headings, headings
from ptsite.model.workflow import Allotment
from ptsite.read.names import Lookup, code
from ptsite.read.roster import is_yes
from ptsite.read.tables.headers import Layout
from ptsite.read.tables.table import InputTable, NoHeader, checked, read_tables
from ptsite.read.values import typed_day
from ptsite.records import paths

DISPATCH_COLUMNS = ("id", "material", "item", "drawn_from", "allotted_on", "void_because")
DISPATCH = Layout(dict.fromkeys(DISPATCH_COLUMNS, ()), required=DISPATCH_COLUMNS)
_ITEMS = Layout(
    column_headings("study", "item") | column_headings("items", "material reserved"),
    required=("item",),
    unread=headings("participants.unread"),
)


def dispatch_path(folder: Path) -> Path:
    return paths.stored_path(folder, paths.DISPATCH)


def read_dispatch(folder: Path, faults: Faults) -> dict[int, Allotment]:
    """Read the allotments by line, void ones included."""
    path, rows, lines = dispatch_path(folder), {}, dict[tuple[str, str], int]()
    for table in _tables(path, faults):
        for line, cells in table.rows:
            with faults.reading(table.place.at(line)):
                id_, material, item, source, day, void = (
                    table.cell(cells, c) for c in DISPATCH_COLUMNS
                )
                if (first := lines.setdefault((material, item), line)) != line:
                    raise Unreadable(
                        f"the item {quoted(item)} is also allotted on line {first}.",
                        "Keep the row of the ID that got it, and run `ptsite dispatch` again.",
                    )
                rows[line] = Allotment(
                    code(id_), material, code(item, "item"), source, typed_day(day), void
                )
    return rows


def _tables(path: Path, faults: Faults) -> Iterator[InputTable]:
    try:
        if path.exists():
            yield from read_tables(path, DISPATCH, faults)
    except NoHeader as error:
        (fault,) = error.faults
        raise InputError(replace(fault, remedy=f"{fault.remedy} {paths.IF_YOUR_OWN}")) from None


def free_items(path: Path, materials: Collection[str], faults: Faults) -> Iterator[tuple[str, str]]:
    """Yield the material and the item of each row in a list that is not reserved."""
    known = Lookup(
        "a measurand's item in this round", {material: material for material in materials}
    )
    lines: dict[tuple[str, str], int] = {}
    for table in read_tables(path, _ITEMS, faults):
        for line, cells in table.rows:
            with faults.reading(table.place.at(line)):
                item, typed, reserved = (checked(table.cell(cells, c)) for c in _ITEMS.synonyms)
                is_implied = len(materials) == 1 and not (typed and any(materials))
                material = next(iter(materials)) if is_implied else known[" ".join(typed.split())]
                key = material, code(item, "item")
                if (first := lines.setdefault(key, line)) != line:
                    raise Unreadable(
                        f"the item {quoted(item)} is also on line {first}.", "List it once."
                    )
                if not is_yes(reserved, "reserved"):
                    yield key
