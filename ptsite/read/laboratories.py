"""rounds/laboratories.csv."""

import re
from collections.abc import Collection
from pathlib import Path

from ptsite.errors import Faults, Unreadable, quoted
from ptsite.language.headings import column_headings, headings
from ptsite.model.roster import Laboratory
from ptsite.read.files import printable_only
from ptsite.read.names import code
from ptsite.read.roster import only_table, stating_rows, with_own_columns
from ptsite.read.tables.headers import Layout
from ptsite.read.tables.table import InputTable, checked, read_tables

LABORATORIES = Layout(
    column_headings("laboratories", "lab name address email generation"),
    required=("lab", "name"),
    unread=headings("laboratories.unread"),
    has_names=True,
)


_ADDRESS = re.compile(r"[A-Za-z0-9_%+'&.-]+@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)+")


def read_laboratories(
    rounds_dir: Path, own_columns: Collection[str], faults: Faults
) -> dict[str, Laboratory]:
    path = only_table(rounds_dir, "laboratories")
    laboratories: dict[str, Laboratory] = {}
    lines: dict[str, int] = {}
    if not path:
        return laboratories
    for table in read_tables(path, with_own_columns(LABORATORIES, own_columns), faults):
        for line, cells in stating_rows(table):
            with faults.reading(table.place.at(line)):
                laboratory = _laboratory(table, line, cells, faults)
                if (folded := laboratory.lab.casefold()) in lines:
                    raise Unreadable(
                        f"the lab {quoted(laboratory.lab)} is also on line {lines[folded]}.",
                        "Each laboratory needs its own lab, which is never given to another.",
                    )
                lines[folded], laboratories[laboratory.lab] = line, laboratory
    return laboratories


def typed_details(table: InputTable, line: int, cells: list[str], faults: Faults) -> dict[str, str]:
    """Return a laboratory's details by column, each on one line."""
    typed = {
        column: " ".join(checked(table.cell(cells, column)).replace("\n", ", ").split())
        for column in LABORATORIES.synonyms
    }
    for column in ("name", "address"):
        typed[column] = printable_only(typed[column], table.at(line, column), faults)
    return typed


def mail_addresses(text: str) -> list[str]:
    """Parse a laboratory's email addresses, each of which may be written as "Name <address>"."""
    listed = re.sub(r"[^<>;,@]*<([^<>]*)>", r" \1 ", text)
    addresses = re.findall(r"[^;,\s]+", listed)
    if not all(map(_ADDRESS.fullmatch, addresses)):
        raise Unreadable(
            f"{quoted(text)} is not an email address, or a list of them.",
            "Write it as lab@example.org, without accents, and put a semicolon between two.",
        )
    return list(dict.fromkeys(addresses))


def _laboratory(table: InputTable, line: int, cells: list[str], faults: Faults) -> Laboratory:
    typed = typed_details(table, line, cells, faults)
    if not typed["name"]:
        raise Unreadable(f"{quoted(typed['lab'])} has no name.", "Fill in the column name.")
    generation = typed["generation"] or "1"
    if not (generation.isascii() and generation.isdigit() and len(generation) < 9):
        raise Unreadable(
            f"the generation {quoted(generation)} is not a whole number.",
            "Leave it empty for 1, and raise it by one to revoke the link.",
        )
    lab = code(typed["lab"], "lab")
    return Laboratory(lab, typed["name"], typed["address"], typed["email"], int(generation))
