"""Reading a round's results files into one table, under the round's limits."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import groupby
from pathlib import Path

import numpy as np
import pandas as pd

from ptsite.errors import Fault, Faults, InputError, quoted
from ptsite.model.doubts import Doubt
from ptsite.model.results import ResultTable
from ptsite.model.returns import Answer
from ptsite.read.plans.plan import RoundFile
from ptsite.read.results.ambiguities import check_against_plan, check_units_left_out
from ptsite.read.results.answers import answers_in, is_answer
from ptsite.read.results.columns import ANSWERS, RESULTS
from ptsite.read.results.doubts import Subject, unit_doubts
from ptsite.read.results.layouts import OpenTable, SizeLimit, TableFile
from ptsite.read.results.subjects import Enrolled, Subjects
from ptsite.read.results.unit_hints import OutsideText
from ptsite.read.results.validation import ResultColumns
from ptsite.read.tables.table import NoHeader, read_tables
from ptsite.units import Conversion

_KEEP_ONE = "Keep the ones that count, and remove the others."
_MOVE_U = "Put U beside the results, and remove this row."


@dataclass
class Contents:
    """What one file holds, or several together."""

    table: ResultTable
    doubts: list[Doubt] = field(default_factory=list)
    answers: list[Answer] = field(default_factory=list)
    faults: Faults = field(default_factory=Faults)


class ResultsReader:
    def __init__(self, file: RoundFile, enrolled: Enrolled | None) -> None:
        self.file, self.enrolled = file, enrolled
        self.subjects, self.room = Subjects(file, enrolled), SizeLimit()
        self.series = {series.key: series for series in file.series}
        self.keys = tuple(self.series)

    def nothing(self) -> Contents:
        return Contents(ResultTable.empty(self.keys))

    def read(self, paths: Sequence[Path]) -> list[Contents]:
        """Return each file's contents. They are validated together, which costs as much as one."""
        found = [self.nothing() for _ in paths]
        opened = [self._open(path, contents) for path, contents in zip(paths, found, strict=True)]
        if not (tables := [table for own in opened for table in own]):
            return found
        try:
            columns = ResultColumns(tables, self.subjects)
        except InputError as error:
            # A limit of the whole round was passed, so none of them can count.
            for contents in found:
                contents.faults.errors += error.faults
            return found
        frame, faults, doubts = columns.frame(), columns.rows.faults(), columns.doubts_by_table()
        check_units_left_out(frame, [table.table for table in tables], self.file.series, faults)
        check_against_plan(frame, self.file.series, faults)
        ends = np.searchsorted(frame["table"], np.arange(len(tables) + 1)).tolist()
        validated = iter(zip(ends, ends[1:], faults, doubts, strict=False))
        for contents, own in zip(found, opened, strict=True):
            parts = []
            for _, of_sheet in groupby(own, lambda table: table.table.place):
                sheet = list(of_sheet)
                answers = list(
                    answers_in(sheet[0].table, sheet[0].rows, self.subjects, contents.faults)
                )
                for _, (start, stop, told, doubted) in zip(sheet, validated, strict=False):
                    parts.append(frame.iloc[start:stop])
                    contents.faults.extend(told)
                    contents.doubts += doubted
                contents.doubts += self._unit_doubts(sheet[0], parts[-len(sheet) :], answers)
                contents.answers += answers
            contents.table = self.merged(parts, contents.faults)
        return found

    def _open(self, path: Path, contents: Contents) -> list[OpenTable]:
        faults = contents.faults
        with faults.gathering():
            try:
                if self.room.left >= 0:
                    return TableFile(
                        path, RESULTS, self.file, self.enrolled, self.room, faults
                    ).tables
            except NoHeader:
                contents.answers += self._answers_alone(path, faults)
                if not contents.answers:
                    raise
        return []

    def _answers_alone(self, path: Path, faults: Faults) -> list[Answer]:
        """Read a table of answers alone.

        With any other column it may hold results, so give none.
        """
        plan, answers = self.file.plan, list[Answer]()
        if not plan.questions:
            return answers
        layout = replace(ANSWERS, undecided=lambda heading: is_answer(heading, plan))
        with suppress(NoHeader):
            for table in read_tables(path, layout, Faults()):
                if (
                    sum(
                        bool(heading) and not is_answer(heading, plan) for heading in table.headings
                    )
                    > 1
                ):
                    return []
                rows = self.room.take(table.rows, [], table.place)
                answers += answers_in(table, rows, self.subjects, faults)
        return answers

    def _unit_doubts(
        self, sheet: OpenTable, parts: Sequence[pd.DataFrame], answers: Sequence[Answer]
    ) -> Iterator[Doubt]:
        """Yield doubts where text around the table, or in an answer, names another unit."""
        remarks = [answer for answer in answers if answer.question.kind == "text"]
        if not (remarks or any(text.text for text in sheet.outside)):
            return
        read_in: dict[Subject, set[Conversion]] = {}
        for part in parts:
            columns = (part[name].tolist() for name in ("series", "participant", "sent_unit"))
            for index, id_, unit, is_sent in dict.fromkeys(
                zip(*columns, part["sent"] != "", strict=True)
            ):
                if not (series := self.file.series[index]).measurand.categories:
                    own = read_in.setdefault(Subject(series.key, id_), set())
                    if is_sent:
                        own.add(self.subjects.unit(series.measurand.id, unit or "").conversion)
        yield from unit_doubts(sheet.outside, read_in, self.file)
        for answer in remarks:
            its = {s: c for s, c in read_in.items() if s.participant == answer.participant}
            yield from unit_doubts([OutsideText(answer.place, answer.text)], its, self.file)

    def merged(
        self, parts: Sequence[pd.DataFrame], faults: Faults, remedy: str | None = None
    ) -> ResultTable:
        """Join the parts. A participant's series must stand in only one of them."""
        tables = [ResultTable(part, self.keys) for part in parts if len(part)]
        if len(tables) < 2:
            return tables[0] if tables else ResultTable.empty(self.keys)
        holders: dict[tuple[object, str], ResultTable] = {}
        for table in tables:
            for key, cell in table.cells.items():
                earlier = holders.setdefault(key, table)
                if earlier is table:
                    continue
                kept, other = (table, earlier) if cell.filled() else (earlier, table)
                holders[key] = kept
                who, series = quoted(cell.participant), self.series[key[0]].label
                if other.cells[key].filled():
                    problem = f"{who} has results for {series} here and in {earlier.place(key)}."
                    faults.errors.append(Fault(table.place(key), problem, remedy or _KEEP_ONE))
                elif other.cells[key].states_uncertainty and kept.cells[key].filled():
                    where = kept.place(key)
                    problem = f"{who} has a U for {series} here, but its results are in {where}."
                    faults.errors.append(Fault(other.place(key), problem, remedy or _MOVE_U))
        chosen = [t.rows_of([key for key in t.cells if holders[key] is t]) for t in tables]
        return ResultTable.joined(chosen, self.keys)
