"""The provider's own measurements of the test items: homogeneity.csv and stability.csv."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from ptsite.errors import Faults, Place, Unreadable, quoted
from ptsite.model.doubts import Doubt
from ptsite.model.results import LIMIT_SIGNS, Item, Result
from ptsite.model.round import Study
from ptsite.model.settings import SeriesKey
from ptsite.read import limits
from ptsite.read.files import printable_only
from ptsite.read.names import code
from ptsite.read.plans.plan import RoundFile
from ptsite.read.results.ambiguities import may_share_unit
from ptsite.read.results.doubts import Subject, cell_doubts, unit_doubts
from ptsite.read.results.entries import Entries
from ptsite.read.results.layout import STUDY
from ptsite.read.results.opening import OpenTable, Room, TableFile
from ptsite.read.results.outside import texts_in
from ptsite.read.results.seen import Sign
from ptsite.read.results.subjects import Subjects
from ptsite.read.results.values import ValueReader
from ptsite.read.results.words import is_gap, summary_names
from ptsite.read.roster import only_table
from ptsite.read.tables.grid import GridRow
from ptsite.read.tables.table import checked, too_many_faults
from ptsite.stats.blunders import power_of_ten, rough_consensus
from ptsite.units import Conversion


class Studies(NamedTuple):
    homogeneity: Study
    stability: Study
    doubts: list[Doubt]


class _Measurement(NamedTuple):
    item: str
    value: float
    cell: str
    place: Place


@dataclass
class _Measured:
    place: Place
    """Of the series' first row."""
    measurements: list[_Measurement] = field(default_factory=list)
    converted: Result | None = None
    """The last measurement that was in another unit."""

    @property
    def items(self) -> tuple[Item, ...]:
        values: dict[str, list[float]] = {}
        for one in self.measurements:
            values.setdefault(one.item, []).append(one.value)
        return tuple(Item(name, tuple(own)) for name, own in values.items())


def read_studies(file: RoundFile, faults: Faults) -> Studies:
    known_faults, doubts = len(faults.errors), list[Doubt]()
    before, after = (
        _read_study(file, name, doubts, faults) for name in ("homogeneity", "stability")
    )
    for series in file.series if len(faults.errors) == known_faults else ():
        if series.key in before and len(before[series.key].items) < 2:
            faults.error(
                before[series.key].place,
                f"{series.label} has one item, and homogeneity needs at least two.",
                "Give each item that was measured its own name or number in the column item.",
            )
        if series.key in after and series.key not in before:
            faults.error(
                after[series.key].place,
                f"{series.label} has no homogeneity study, whose mean this one is compared with.",
                "Put the measurements from before the round into homogeneity.csv.",
            )
        both = (study[series.key] for study in (before, after) if series.key in study)
        doubts += _powers_of_ten(series.key, [one for study in both for one in study.measurements])
    homogeneity, stability = (
        {key: one.items for key, one in study.items()} for study in (before, after)
    )
    return Studies(homogeneity, stability, doubts)


def _powers_of_ten(series: SeriesKey, measurements: list[_Measurement]) -> Iterator[Doubt]:
    consensus = rough_consensus([one.value for one in measurements])
    for one in measurements if consensus else ():
        if consensus and (power := power_of_ten(one.value, consensus)):
            size = f"{10 ** abs(power)} times {'larger' if power > 0 else 'smaller'}"
            sign = Sign(f"is about {size} than the others of its series")
            yield from cell_doubts(
                [sign], "value", one.cell, one.place, Subject(series, item=one.item)
            )


def _read_study(
    file: RoundFile, name: str, doubts: list[Doubt], faults: Faults
) -> dict[SeriesKey, _Measured]:
    study: dict[SeriesKey, _Measured] = {}
    with faults.gathering():
        if path := only_table(file.folder, name):
            opened = TableFile(path, STUDY, file, None, Room(), faults)
            for _, tables in groupby(opened.tables, lambda one: one.table.place):
                read_in: dict[Subject, set[Conversion]] = {}
                for one in tables:
                    reader = _StudyReader(one, opened.entries, file, study, faults)
                    reader.read()
                    doubts += reader.doubts
                    read_in |= reader.read_in
                doubts += unit_doubts(one.outside, read_in, file)
    return study


class _StudyReader:
    def __init__(
        self,
        opened: OpenTable,
        entries: Entries,
        file: RoundFile,
        study: dict[SeriesKey, _Measured],
        faults: Faults,
    ) -> None:
        self.opened, self.table, self.study, self.faults = opened, opened.table, study, faults
        self.subjects = Subjects(file, None)
        self.scales = {one.key: one.scale for one in file.series}
        self.values = ValueReader(self.table, opened.values, entries, self.subjects)
        self.doubts: list[Doubt] = []
        self.read_in: dict[Subject, set[Conversion]] = {}
        self.column = "item"
        """The one being read, for the place of a fault."""

    def read(self) -> None:
        most_errors = len(self.faults.errors) + limits.FAULTS_IN_A_FILE
        summaries = summary_names({self._label(cells) for _, cells in self.opened.rows})
        passed = [row for row in self.opened.rows if self._label(row[1]) in summaries]
        if passed:
            names = dict.fromkeys(self._label(cells) for _, cells in passed)
            self.faults.warn(
                self.table.at(passed[0][0], "item"),
                f"the rows {', '.join(map(quoted, names))} are passed over, as no test items.",
                "Remove them. If one is an item, give it another name.",
            )
        for row in self.opened.rows:
            try:
                if self._label(row[1]) not in summaries:
                    self._read_row(row)
            except Unreadable as error:
                self.faults.error(self.table.at(row[0], self.column), error.problem, error.remedy)
            if len(self.faults.errors) > most_errors:
                raise too_many_faults(self.table.place.at(row[0]))

    def _label(self, cells: list[str]) -> str:
        """The item, or in a row without one, its first text."""
        return self.table.cell(cells, "item") or next(filter(None, cells), "")

    def _cell(self, cells: list[str], column: str) -> str:
        self.column = column
        return self.table.cell(cells, column)

    def _read_row(self, row: GridRow) -> None:
        (line, cells), table = row, self.table
        filled = [column for column in self.opened.values if not is_gap(self._cell(cells, column))]
        if not filled:
            self.opened.outside += [] if table.fixed else texts_in(table.place, [row])
            return
        name = printable_only(
            checked(self._cell(cells, "item")), table.at(line, "item"), self.faults
        )
        name = code(name, "test item's name")
        measurand = self.subjects.measurand(self._cell(cells, "measurand"))
        key = self.subjects.series(measurand.id, self._cell(cells, "level"))
        if measurand.categories:
            self.column = "measurand"
            raise Unreadable(
                f"{measurand.id} is a category, and a study needs numbers.",
                "Remove these rows, and describe the check under items in round.yml.",
            )
        measured, subject = (
            self.study.setdefault(key, _Measured(table.place.at(line))),
            Subject(key, item=name),
        )
        spelling = self.values.row_unit(measurand.id, self._cell(cells, "unit"))
        for column in filled:
            value = self.values.value(
                cell := self._cell(cells, column), column, measurand.id, spelling
            )
            if value.typed.sent.startswith(LIMIT_SIGNS) or math.isnan(value.typed.number):
                raise Unreadable(
                    f"{quoted(cell)} is a limit, and a study needs numbers.",
                    "Give the measured value, or leave the cell empty.",
                )
            if not self.scales[key].has(value.magnitude):
                raise Unreadable(
                    f"{quoted(cell)} has no logarithm, and {measurand.id} has scale: log10.",
                    "Give the count itself, or leave the cell empty.",
                )
            result, above = (
                Result(0, value.typed.sent, value.unit.spelling, value.magnitude),
                measured.converted,
            )
            if above and not (spelling or value.has_own_unit) and may_share_unit([result], above):
                self.column = "unit" if "unit" in table.columns else column
                raise Unreadable(
                    "the unit is empty, which can be read two ways: as the plan's, or as "
                    f"{quoted(above.sent_unit)} like the rows above.",
                    "Give every value its unit.",
                )
            measured.converted = result if value.magnitude != value.typed.number else above
            measured.measurements.append(
                _Measurement(name, value.magnitude, cell, table.at(line, column))
            )
            self.read_in.setdefault(subject, set()).add(value.unit.conversion)
        for column, signs in self.opened.signs_in(line, cells) if self.opened.signs else ():
            self.doubts += cell_doubts(
                signs, column, table.cell(cells, column), table.at(line, column), subject
            )
