"""Results that the coordinator types in, as a return of their own."""

import csv
import io
import tempfile
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from ptsite.errors import Fault, Faults, Place, quoted, refusal
from ptsite.model.results import SeriesKey
from ptsite.model.roster import enrolled_in
from ptsite.read.results.reader import ResultsReader
from ptsite.read.tables.grid import column_letters
from ptsite.slugs import slug_of
from ptsite.workflow.receiving.receive import Instructions, ReceivedFile, receive_files
from ptsite.workflow.round_folder import RoundFolder
from ptsite.workflow.table_edits import inert_cell
from ptsite.writing import write_file


def receive_typed(
    at: RoundFolder,
    participant: str,
    typed: Mapping[SeriesKey, Mapping[str, str]],
    answers: Mapping[str, str],
    given: Instructions,
) -> list[ReceivedFile]:
    """Receive the cells of one ID's series, by column, and its answers, by heading.

    Nothing is kept if one is faulty. A fault's key is then its series' place in `typed`, and its
    column.
    """
    labs = {enrolment.id: enrolment.lab for enrolment in at.entry.enrolments if enrolment.id}
    if participant not in labs:
        raise refusal(Place(at.folder), f"has no participant {quoted(participant)}.", "Choose one.")
    if not any(text.strip() for cells in typed.values() for text in cells.values()):
        raise refusal(Place(at.folder), "no result was typed.", "Fill in at least one.")
    columns = list(dict.fromkeys(column for cells in typed.values() for column in cells))
    header = ["participant", "measurand", "level", *columns, *answers]
    rows = [
        [participant, measurand, level or "", *(cells.get(column, "") for column in columns)]
        for (measurand, level), cells in typed.items()
    ]
    rows[0] += answers.values()
    text = io.StringIO()
    lines = ([inert_cell(" ".join(cell.split())) for cell in row] for row in (header, *rows))
    csv.writer(text, delimiter=";").writerows(lines)
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, f"typed-{slug_of(participant)}.csv")
        write_file(path, text.getvalue().encode("utf-8-sig"))
        (contents,) = ResultsReader(at.file, enrolled_in(at.entry.enrolments)).read([path])
        Faults([_at_its_field(fault, header) for fault in contents.faults.errors]).raise_errors()
        return receive_files(at, [path], replace(given, lab=labs[participant]))


def _at_its_field(fault: Fault, header: list[str]) -> Fault:
    place = fault.place
    cells = {f"{column_letters(i)}{place.line}": column for i, column in enumerate(header)}
    key = ("series", (place.line or 0) - 2, cells.get(place.cell or "", ""))
    return replace(fault, place=Place(place.file, key=key))
