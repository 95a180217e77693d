"""A round's participants.csv."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ptsite.errors import Faults, Place, Unreadable, choose_from, nearest, quoted, refusal
from ptsite.language.headings import column_headings, headings
from ptsite.model.names import id_order
from ptsite.model.plan import Measurand
from ptsite.model.roster import Enrolment
from ptsite.read import limits
from ptsite.read.names import PlanNames, code, loosely
from ptsite.read.tables.grid import GridRow
from ptsite.read.tables.headers import IGNORED, Layout, heading_key
from ptsite.read.tables.table import InputTable, checked, read_tables, table_files
from ptsite.read.values import typed_day

DUE_COLUMN = "results_due"
"""Known by this spelling alone, so that a provider's own column "due" stays its own."""
PARTICIPANTS = Layout(
    column_headings("participants", "id lab parts named hold consent"),
    required=("id", "lab"),
    unread=headings("participants.unread"),
    undecided=lambda heading: heading == DUE_COLUMN,
)
_ALL = set(map(heading_key, headings("parts.all")))
_FILLERS = set(headings("parts.fillers"))
_RANGE_SIGN = re.compile(rf"\s*(?:[-‐‑–—−…]|\.\.+)\s*|\s+(?:{'|'.join(headings('parts.to'))})\s+")
_YES = set(map(heading_key, headings("yes")))
_NO = {"", *map(heading_key, headings("no"))}


def with_own_columns(layout: Layout, own_columns: Collection[str]) -> Layout:
    """Return the layout with the provider's own columns ignored.

    A column that ptsite reads stays read, or listing "hold" would release everyone.
    """
    return replace(
        layout, own={loosely(name): IGNORED for name in own_columns if not layout.column(name)}
    )


def only_table(folder: Path, stem: str) -> Path | None:
    paths = table_files(folder, stem)
    if len(paths) > 1:
        raise refusal(Place(paths[1]), f"stands beside {paths[0].name}.", "Keep one of the two.")
    return paths[0] if paths else None


def read_roster(
    folder: Path,
    measurands: Sequence[Measurand] | None,
    labs: Collection[str] | None,
    faults: Faults,
    own_columns: Collection[str] = (),
) -> tuple[Enrolment, ...] | None:
    """Read the roster, or return None without one. Check parts and labs against those given."""
    path = only_table(folder, "participants")
    names = None if measurands is None else PlanNames(measurands)
    if path is None:
        return None
    enrolments = []
    lines: dict[tuple[str, str], int] = {}
    for table in read_tables(path, with_own_columns(PARTICIPANTS, own_columns), faults):
        for line, cells in stating_rows(table):
            if max(len(lines), len(faults.errors)) >= limits.PARTICIPANTS:
                raise refusal(
                    table.place.at(line),
                    f"has more than the limit of {limits.PARTICIPANTS:,} participants.",
                    "Split the round.",
                )
            with faults.reading(table.place.at(line)):
                enrolment = _enrolment(table, cells, names)
                if labs is not None:
                    check_laboratory(enrolment.lab, labs)
                # A laboratory may take part under two IDs, one for each operator.
                key = ("ID", enrolment.id) if enrolment.id else ("guest", enrolment.lab)
                if lines.setdefault(key, line) != line:
                    raise Unreadable(
                        f"the {key[0]} {quoted(key[1])} is also on line {lines[key]}.",
                        "Give it one row only.",
                    )
                enrolments.append(enrolment)
    return tuple(enrolments)


def stating_rows(table: InputTable) -> Iterator[GridRow]:
    """Yield the rows, but for those with only the provider's own columns, such as a fee total."""
    return (row for row in table.rows if any(table.cell(row[1], name) for name in table.columns))


def _enrolment(table: InputTable, cells: list[str], names: PlanNames | None) -> Enrolment:
    typed = {column: checked(table.cell(cells, column)) for column in PARTICIPANTS.synonyms}
    due = dict(zip(table.headings, cells, strict=False)).get(DUE_COLUMN)
    if not typed["id"] and not typed["consent"]:
        raise Unreadable(
            f"the row of {quoted(typed['lab'])} has no id, which makes it a guest, and no consent.",
            "Give it an ID; or, for a guest, put the reference of the participants' consent "
            "in the column consent.",
        )
    return Enrolment(
        lab=code(typed["lab"], "lab"),
        id=code(typed["id"]) if typed["id"] else None,
        measurands=enrolled_measurands(typed["parts"], names) if names else frozenset(),
        named=is_yes(typed["named"], "named"),
        hold=is_yes(typed["hold"], "hold"),
        consent=str(typed["consent"]) or None,
        due=typed_day(due) if due else None,
    )


def check_laboratory(lab: str, labs: Collection[str]) -> None:
    if lab not in labs:
        close = nearest(lab, labs)
        raise Unreadable(
            f"the lab {quoted(lab)} is not in laboratories.csv.",
            f"Did you mean {quoted(close)}?" if close else "Add it there, with its name.",
        )


def enrolled_measurands(parts: str, names: PlanNames) -> frozenset[str]:
    """Parse a cell of parts, measurands and ranges of parts. An empty one means all."""
    measurands = names.measurands.named.values()

    def meant_by(name: str) -> set[str]:
        if part := names.parts.get(name):
            return {measurand.id for measurand in measurands if measurand.part == part}
        if found := names.measurands.get(name):
            return {found.id}
        if heading_key(name) in _ALL:
            return {measurand.id for measurand in measurands}
        spanned = _parts_in_range(name, names)
        return {measurand.id for measurand in measurands if measurand.part in spanned}

    chosen: set[str] = set()
    for piece in filter(None, map(str.strip, re.split("[,;|\n]", parts))):
        words = [piece] if meant_by(piece) else _RANGE_SIGN.sub("-", piece).split()
        meant = [word for word in words if meant_by(word) or word.casefold() not in _FILLERS]
        for name in meant or words:
            if not meant_by(name):
                raise Unreadable(
                    f"{quoted(name)} is neither a part nor a measurand of this round.",
                    _remedy_for_part(name, names),
                )
            chosen |= meant_by(name)
    return frozenset(chosen or (measurand.id for measurand in measurands))


def _parts_in_range(text: str, names: PlanNames) -> list[str]:
    """Return the parts from one to another, as in 1-8, or none if the text is no such range."""
    ends = [names.parts.get(end) for end in _RANGE_SIGN.split(text)]
    if len(ends) != 2 or ends[0] is None or ends[1] is None:
        return []
    ordered = list(names.parts.named)
    # Parts that are numbered or lettered have that order, wherever the plan lists them.
    if all(part[0].isdigit() or len(part) == 1 for part in (ends[0], ends[1])):
        ordered.sort(key=id_order)
    return ordered[ordered.index(ends[0]) : ordered.index(ends[1]) + 1]


def _remedy_for_part(name: str, names: PlanNames) -> str:
    known = [*names.parts.named, *names.measurands.named]
    if name[0].isdigit() and names.parts.named:
        # The likest number is no better a guess than any other.
        parts = ", ".join(sorted(names.parts.named, key=id_order))
        return f"The parts are {parts}. List some, give a rising range of them, or write all."
    return choose_from(name, known)


def is_yes(text: str, column: str) -> bool:
    if (answer := heading_key(text)) not in _YES | _NO or (text not in ("", "-") and not answer):
        raise Unreadable(f"{column} cannot be {quoted(text)}.", "Write yes, or leave it empty.")
    return answer in _YES
