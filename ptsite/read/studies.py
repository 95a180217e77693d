"""The provider's own measurements of the test items: homogeneity.csv and stability.csv."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ptsite.errors import Fault, Faults, Place, Unreadable, quoted
from ptsite.model.doubts import Doubt
from ptsite.model.results import LIMIT_SIGNS, Item, Result
from ptsite.model.round import Study
from ptsite.model.settings import SeriesKey
from ptsite.read.names import code
from ptsite.read.plans.plan import RoundFile
from ptsite.read.results.ambiguities import may_share_unit
from ptsite.read.results.cell_formats import CellDoubt
from ptsite.read.results.columns import STUDY
from ptsite.read.results.doubts import Subject, cell_doubts, unit_doubts
from ptsite.read.results.layouts import OpenTable, SizeLimit, TableFile
from ptsite.read.results.subjects import Subjects, Value
from ptsite.read.results.unit_hints import texts_in
from ptsite.read.results.validation import SeriesColumns
from ptsite.read.results.words import summary_names
from ptsite.read.roster import only_table
from ptsite.stats.patterns import power_of_ten, rough_consensus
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
    """The place of the series' first row."""
    measurements: list[_Measurement] = field(default_factory=list)
    converted: Result | None = None
    """The last measurement that was in another unit."""

    @property
    def items(self) -> tuple[Item, ...]:
        values: dict[str, list[float]] = {}
        for measurement in self.measurements:
            values.setdefault(measurement.item, []).append(measurement.value)
        return tuple(Item(name, tuple(own)) for name, own in values.items())


def read_studies(file: RoundFile, faults: Faults) -> Studies:
    known_faults, doubts = len(faults.errors), list[Doubt]()
    before, after = (
        _read_study(file, name, doubts, faults) for name in ("homogeneity", "stability")
    )
    series_to_check = file.series if len(faults.errors) == known_faults else ()
    for series in series_to_check:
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
        doubts += _powers_of_ten(
            series.key, [measurement for study in both for measurement in study.measurements]
        )
    homogeneity, stability = (
        {key: measured.items for key, measured in study.items()} for study in (before, after)
    )
    return Studies(homogeneity, stability, doubts)


def _powers_of_ten(series: SeriesKey, measurements: list[_Measurement]) -> Iterator[Doubt]:
    consensus = rough_consensus([measurement.value for measurement in measurements])
    if not consensus:
        return
    for measurement in measurements:
        if power := power_of_ten(measurement.value, consensus):
            size = f"{10 ** abs(power)} times {'larger' if power > 0 else 'smaller'}"
            sign = CellDoubt(f"is about {size} than the others of its series")
            yield from cell_doubts(
                [sign],
                "value",
                measurement.cell,
                measurement.place,
                Subject(series, item=measurement.item),
            )


def _read_study(
    file: RoundFile, name: str, doubts: list[Doubt], faults: Faults
) -> dict[SeriesKey, _Measured]:
    study: dict[SeriesKey, _Measured] = {}
    with faults.gathering():
        if path := only_table(file.folder, name):
            tables = TableFile(path, STUDY, file, None, SizeLimit(), faults).tables
            columns = _StudyColumns(tables, Subjects(file, None))
            study = columns.measured
            told = zip(tables, columns.rows.faults(), columns.doubts_by_table(), strict=True)
            for sheet, own in groupby(told, lambda entry: entry[0].table.place):
                for table, its_faults, its_doubts in own:  # noqa: B007
                    faults.extend(its_faults)
                    doubts += its_doubts
                doubts += unit_doubts(table.outside, columns.read_in[sheet], file)
    return study


class _StudyColumns(SeriesColumns):
    """The validated columns of a study. A row is read no further than its first fault."""

    def __init__(self, tables: Sequence[OpenTable], subjects: Subjects) -> None:
        super().__init__(tables, ("item",), subjects)
        rows = self.rows
        self.measured: dict[SeriesKey, _Measured] = {}
        self.read_in: dict[Place, dict[Subject, set[Conversion]]] = defaultdict(dict)
        self._pass_over_others()
        items = rows.parse(
            ["item"], lambda r: code(self.printable(r, "item"), "test item's name"), "item"
        )
        rows.set_texts("item", items)
        rows.is_left &= items.is_read
        self.read_series()
        rows.is_left &= self.series >= 0
        rows.is_left &= rows.parse(["measurand"], self._check_numeric, "measurand").is_read
        rows.is_left &= self.read_row_units(rows.is_left)
        values = self.values(rows.is_filled("value"))
        for row in np.flatnonzero(values.is_read).tolist():
            self._add(row, values.at(row))
        self.note_signs(self._subject, rows.is_left)

    def _subject(self, row: int) -> Subject:
        return Subject(self.all_series[self.series[row]].key, item=self.rows.text("item", row))

    def _pass_over_others(self) -> None:
        """Leave out the rows that sum up the items, and those without a value."""
        rows = self.rows
        starts = np.flatnonzero(rows.starts_line).tolist()
        is_summary, has_values = (
            np.zeros(rows.size, np.bool_),
            rows.in_its_line(rows.is_filled("value")),
        )
        for _, own in groupby(starts, rows["table"].__getitem__):
            labels = {
                r: rows.text("item", r) or next(filter(None, rows.line_at(r)[1]), "") for r in own
            }
            summaries = summary_names(set(labels.values()))
            if passed := [row for row in labels if labels[row] in summaries]:
                names = ", ".join(map(quoted, dict.fromkeys(labels[row] for row in passed)))
                problem = f"the rows {names} are passed over, as no test items."
                remedy = "Remove them. If one is an item, give it another name."
                rows.warn(next(iter(labels)), Fault(rows.place(passed[0], "item"), problem, remedy))
                is_summary[passed] = True
        for row in np.flatnonzero(rows.starts_line & ~has_values & ~is_summary).tolist():
            if not (opened := rows.table_at(row)).table.fixed:
                opened.outside += texts_in(opened.table.place, [rows.line_at(row)])
        rows.is_left &= has_values & ~rows.in_its_line(is_summary)

    def _check_numeric(self, row: int) -> None:
        if (measurand := self.measurands.at(row)).categories:
            raise Unreadable(
                f"{measurand.id} is a category, and a study needs numbers.",
                "Remove these rows, and describe the check under items in round.yml.",
            )

    def _add(self, row: int, value: Value) -> None:
        rows, series, subject = self.rows, self.all_series[self.series[row]], self._subject(row)
        cell, column, table = (
            rows.text("value", row),
            rows.value_column(row),
            rows.table_at(row).table,
        )
        measured = self.measured.setdefault(series.key, _Measured(rows.place(row, None)))
        result = Result(0, value.typed.sent, value.unit.spelling, value.magnitude)
        above, has_unit = measured.converted, rows["spelling"][row] or value.has_own_unit
        if value.typed.sent.startswith(LIMIT_SIGNS) or math.isnan(value.typed.number):
            problem = f"{quoted(cell)} is a limit, and a study needs numbers."
            remedy = "Give the measured value, or leave the cell empty."
        elif not series.scale.has(value.magnitude):
            problem = (
                f"{quoted(cell)} has no logarithm, and {series.measurand.id} has scale: log10."
            )
            remedy = "Give the count itself, or leave the cell empty."
        elif above and not has_unit and may_share_unit([result], above):
            column = "unit" if "unit" in table.columns else column
            problem = (
                "the unit is empty, which can be read two ways: as the plan's, or as "
                f"{quoted(above.sent_unit)} like the rows above."
            )
            remedy = "Give every value its unit."
        else:
            measured.converted = result if value.magnitude != value.typed.number else above
            place = rows.place(row, column)
            measured.measurements.append(
                _Measurement(subject.item or "", value.magnitude, cell, place)
            )
            self.read_in[table.place].setdefault(subject, set()).add(value.unit.conversion)
            return
        rows.refuse_row(row, Unreadable(problem, remedy), column)
