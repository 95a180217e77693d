"""Adding laboratories to a round's roster."""

import csv
import io
import secrets
from collections.abc import Iterator, Sequence
from pathlib import Path

from ptsite.errors import Faults, Place, Unreadable, quoted, refusal
from ptsite.model.project import Project, RoundEntry
from ptsite.read.files import read_text
from ptsite.read.names import PlanNames
from ptsite.read.project import read_entry, read_shared, round_folders
from ptsite.read.roster import (
    PARTICIPANTS,
    check_laboratory,
    enrolled_measurands,
    only_table,
    read_roster,
)
from ptsite.read.tables.table import read_tables
from ptsite.records.store import latest_issue
from ptsite.writing import locked, write_file

RosterRow = dict[str, str]


def enrol(folder: Path, labs: Sequence[str], parts: str = "", consent: str = "") -> list[RosterRow]:
    """With `consent`, the laboratories become guests. Either all are added, or none."""
    # IDs are drawn against every round's roster, so all the rounds are locked.
    with locked(folder.resolve().parent):
        return _enrol(folder, labs, parts, consent)


def _enrol(folder: Path, labs: Sequence[str], parts: str, consent: str) -> list[RosterRow]:
    faults = Faults()
    project = read_shared(folder.absolute().parent, faults)
    entry = read_entry(folder, project.provider, project.laboratories, ())
    path = only_table(folder, "participants") or folder / "participants.csv"
    enrolled = [one.lab for one in entry.enrolments]
    for lab in labs:
        with faults.reading(Place(path)):
            check_laboratory(lab, project.laboratories)
            if lab in enrolled:
                raise Unreadable(
                    f"{quoted(lab)} is already enrolled.", "To change its parts, edit its row."
                )
            enrolled.append(lab)
    with faults.reading(Place(folder / "round.yml")):
        enrolled_measurands(parts, PlanNames(entry.plan.measurands))
        if not consent:
            _check_room(folder, entry, len(labs))
    faults.raise_errors()

    ids = _fresh_ids(project, len(labs))
    rows = [
        {"id": "" if consent else next(ids), "lab": lab, "parts": parts, "consent": consent}
        for lab in labs
    ]
    _append(path, rows)
    return rows


def _check_room(folder: Path, entry: RoundEntry, joining: int) -> None:
    most, present = entry.plan.maximum_participants, sum(bool(one.id) for one in entry.enrolments)
    if most and present + joining > most:
        raise Unreadable(
            f"the round takes {most} participants, and has {present}.",
            "Raise maximum_participants, or enrol fewer.",
        )
    if latest_issue(folder):
        raise Unreadable(
            "the round is issued, so only guests can be enrolled.",
            "To add a participant, edit participants.csv and amend the report.",
        )


def _fresh_ids(project: Project, needed: int) -> Iterator[str]:
    """Random, and in no other round. None starts with a zero, which a spreadsheet would drop."""
    used = {
        enrolment.id
        for folder in round_folders(project.folder)
        for enrolment in read_roster(folder, None, None, Faults()) or ()
    }
    smallest = 1000
    while len(used) + needed > 3 * smallest:
        smallest *= 10
    while True:
        if (drawn := str(smallest + secrets.randbelow(9 * smallest))) not in used:
            used.add(drawn)
            yield drawn


def _append(path: Path, rows: list[RosterRow]) -> None:
    """The file keeps its delimiter, its columns and its remarks."""
    text, delimiter, header_line = "id,lab,parts,named,hold,consent\n", ",", 1
    columns = {name: index for index, name in enumerate(text.strip().split(","))}
    if path.exists():
        table = next(read_tables(path, PARTICIPANTS, Faults()))
        if table.delimiter is None:
            listed = "; ".join(f"{row['id']} {row['lab']}" for row in rows)
            raise refusal(
                Place(path),
                "is a workbook, which ptsite does not edit.",
                f"Save it as participants.csv, or type these in yourself: {listed}.",
            )
        text = read_text(path, Faults()).rstrip("\n") + "\n"
        delimiter, header_line, columns = table.delimiter, table.header_line, dict(table.columns)
    lines = text.split("\n")
    width = len(next(csv.reader([lines[header_line - 1]], delimiter=delimiter)))
    for name in (name for name in rows[0] if rows[0][name] and name not in columns):
        columns[name], width = width, width + 1
        lines[header_line - 1] += delimiter + name
    added = io.StringIO()
    names = {index: name for name, index in columns.items()}
    csv.writer(added, delimiter=delimiter, lineterminator="\n").writerows(
        [row.get(names.get(index, ""), "") for index in range(width)] for row in rows
    )
    whole = "\n".join(lines) + added.getvalue()
    write_file(path, whole.encode("utf-8" if whole.isascii() else "utf-8-sig"))
