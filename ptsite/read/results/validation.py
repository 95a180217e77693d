"""The columns of a long table, validated. Results and studies share most of the steps."""

import math
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ptsite.errors import Fault, Faults, Unreadable, quoted
from ptsite.model.doubts import Doubt
from ptsite.model.results import DEFAULT_COVERAGE, PLAUSIBLE_COVERAGE
from ptsite.read import limits
from ptsite.read.files import printable_only
from ptsite.read.results.cell_formats import CellDoubt
from ptsite.read.results.cell_values import Typed, without_coverage
from ptsite.read.results.columns import might_be_standard_uncertainty
from ptsite.read.results.doubts import Subject, cell_doubts
from ptsite.read.results.layouts import OpenTable
from ptsite.read.results.long_table import (
    Blame,
    LongTable,
    Mask,
    Parsed,
    first_rows,
    rank_in_group,
)
from ptsite.read.results.subjects import RowUnit, Subjects, Value, ValueReader
from ptsite.read.results.uncertainty import StatedUnits, Statement, uncertainty_of
from ptsite.read.results.unit_hints import texts_in
from ptsite.read.results.words import is_gap, may_mean_not_determined
from ptsite.read.tables.grid import StoredCell
from ptsite.read.tables.table import checked
from ptsite.read.values import category_in

_STORED = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]{1,20})?")
_SPACED = re.compile(r"[0-9]{1,3}(?:\s[0-9]{3})+")
_NOT_DETERMINED = CellDoubt('is read as "not detected", but may mean "not determined"')


class SeriesColumns:
    """The steps that any table of measurements takes."""

    def __init__(self, tables: Sequence[OpenTable], own: Sequence[str], subjects: Subjects) -> None:
        self.rows = LongTable(tables, ("measurand", "level", "unit", *own))
        self.subjects, self.all_series = subjects, subjects.file.series
        self.readers = [
            ValueReader(table.table, table.values, table.entries, subjects) for table in tables
        ]
        self.doubts: list[tuple[int, Doubt]] = []
        """The doubts, each with its row."""

    def read_series(self) -> None:
        """Read each row's measurand and level.

        A row without a known measurand is read no further.
        """
        rows, subjects = self.rows, self.subjects
        self.measurands = rows.parse(
            ["measurand"], lambda row: subjects.measurand(rows.text("measurand", row)), "measurand"
        )
        rows.is_left &= self.measurands.is_read
        rows.set_texts("measurand", self.measurands, lambda measurand: measurand.id)
        places = {series.key: index for index, series in enumerate(self.all_series)}

        def series(row: int) -> int:
            return places[subjects.series(self.measurands.at(row).id, rows.text("level", row))]

        self.series = rows.parse(["measurand", "level"], series, "level").column(int, -1, np.int64)

    def read_row_units(self, where: Mask) -> Mask:
        """Add the column `spelling`, which is empty for the plan's unit. Tell where it is read."""
        rows = self.rows

        def spelling(row: int) -> str:
            return self._reader(row).row_unit(self.measurands.at(row).id, rows.text("unit", row))

        def blame(row: int) -> str:
            return "unit" if rows["unit"][row] else next(iter(rows.table_at(row).values))

        spellings = rows.parse(["measurand", "unit"], spelling, blame, where)
        rows.set_texts("spelling", spellings)
        return spellings.is_read

    def values(self, where: Mask) -> Parsed[Value]:
        rows = self.rows

        def value(row: int) -> Value:
            cell, measurand = rows.text("value", row), self.measurands.at(row)
            column, spelling = rows.value_column(row), rows.text("spelling", row)
            return self._reader(row).value(cell, column, measurand.id, spelling)

        keys = ["value", "measurand", "spelling", "value_column"]
        return rows.parse(keys, value, rows.value_column, where)

    def note_signs(self, subject: Callable[[int], Subject], where: Mask) -> None:
        """Add a doubt for each sign that a workbook showed in these rows."""
        rows = self.rows
        has_signs = rows.of_tables(lambda opened: bool(opened.signs), np.bool_)
        for row in np.flatnonzero(where & has_signs & rows.starts_line).tolist():
            opened, (line, cells) = rows.table_at(row), rows.line_at(row)
            last = row + len(opened.values) - 1
            for column, signs in opened.signs_in(line, cells):
                cell, place = opened.table.cell(cells, column), rows.place(row, column)
                self.doubts += (
                    (last, d) for d in cell_doubts(signs, column, cell, place, subject(row))
                )

    def doubts_by_table(self) -> list[list[Doubt]]:
        doubts: list[list[Doubt]] = [[] for _ in self.rows.tables]
        for row, doubt in sorted(self.doubts, key=lambda pair: pair[0]):
            doubts[self.rows["table"][row]].append(doubt)
        return doubts

    def printable(self, row: int, column: str) -> str:
        text, faults = checked(self.rows.text(column, row)), Faults()
        text = printable_only(text, self.rows.place(row, column), faults)
        self.rows.warn(row, *faults.warnings)
        return text

    def _reader(self, row: int) -> ValueReader:
        return self.readers[int(self.rows["table"][row])]


class _Stated(NamedTuple):
    """One of the places where a row may state U, k or the method."""

    parsed: Parsed[Statement]
    blame: Blame


class ResultColumns(SeriesColumns):
    """The validated columns of tables of results.

    A row with a fault goes through the later steps too, so that all its faults are told.
    """

    def __init__(self, tables: Sequence[OpenTable], subjects: Subjects) -> None:
        super().__init__(tables, ("participant", "U", "k", "method", "replicate"), subjects)
        rows = self.rows
        self.has_results = rows.in_its_line(rows.is_filled("value"))
        self._pass_over_remarks()
        self._read_participants()
        self.read_series()
        self.is_category = self.measurands.column(lambda m: bool(m.categories), False, np.bool_)
        self.has_figures = self.has_results | rows.is_filled("U")
        self._pass_over_other_parts()
        self._pass_over_U_of_categories()
        self.has_figures &= ~self.is_category
        self.read_row_units(self.has_figures)
        self.is_known = rows.is_left & (rows["participant"] > 0) & (self.series >= 0)
        alone = np.where(self.is_known, 0, rows["source_row"] + 1)
        self.cells = rows.groups("participant", self.series, alone, where=rows.is_left)
        self.lines_so_far = rank_in_group(self.cells, rows.starts_line)
        stated = self._read_statements()
        self._read_replicates()
        self._read_values()
        self.stated = self._settle_statements(stated)
        self.note_signs(self.subject, self.is_known)

    def subject(self, row: int) -> Subject:
        return Subject(self.all_series[self.series[row]].key, self.rows.text("participant", row))

    def _pass_over_remarks(self) -> None:
        """Pass over a signature or a date under the table, with a warning."""
        rows, enrolled = self.rows, self.subjects.enrolled or ()

        def is_remark(row: int) -> bool:
            who, what = rows.text("participant", row), rows.text("measurand", row)
            is_of_a_result = what and (rows["U"][row] or who in enrolled)
            return not (self.subjects.file.names.measurands.get(what) or is_of_a_result)

        has_fixed = rows.of_tables(lambda opened: bool(opened.table.fixed), np.bool_)
        keys, asked = ["participant", "measurand", "U"], ~(self.has_results | has_fixed)
        remarks = rows.parse(keys, is_remark, None, asked).column(bool, False, np.bool_)
        rows.is_left &= ~remarks
        for row in rows.first_few(remarks & rows.starts_line):
            opened, (line, cells) = rows.table_at(row), rows.line_at(row)
            problem = (
                f"the row {quoted(' '.join(filter(None, cells)))} is not read, "
                "since it has no measurand of this round and no result."
            )
            fault = Fault(rows.place(row, None), problem, "If it is a result, complete it.")
            rows.warn(row, fault, is_counted=True)
            opened.outside += texts_in(opened.table.place, [(line, cells)])

    def _read_participants(self) -> None:
        rows, subjects = self.rows, self.subjects

        def participant(row: int) -> str:
            id_ = subjects.participant(rows.text("participant", row))
            if len(subjects.seen) > limits.PARTICIPANTS:
                raise limits.beyond(rows.place(row, None), limits.PARTICIPANTS, "participants")
            return id_

        rows.set_texts("participant", rows.parse(["participant"], participant, "participant"))

    def _pass_over_other_parts(self) -> None:
        """Pass over blanks in parts that a participant is not enrolled in.

        In a table of everything by everyone, a blank need not be a missing result.
        """
        rows, enrolled = self.rows, self.subjects.enrolled or {}

        def is_of_another_part(row: int) -> bool:
            id_, own = self.measurands.at(row).id, enrolled.get(rows.text("participant", row))
            return bool(rows.table_at(row).table.fixed) and own is not None and id_ not in own

        others = rows.parse(
            ["participant", "measurand"], is_of_another_part, None, ~self.has_figures
        )
        rows.is_left &= ~others.column(bool, False, np.bool_)

    def _pass_over_U_of_categories(self) -> None:
        rows = self.rows
        has_U = rows.is_left & self.is_category & rows.is_filled("U") & rows.starts_line
        for row in np.flatnonzero(has_U).tolist():
            U, measurand = quoted(rows.text("U", row)), self.measurands.at(row).id
            problem = f"U is {U}, and is not read, since {measurand} is a category."
            remedy = "Check that it is not meant for another row."
            rows.warn(row, Fault(rows.place(row, "U"), problem, remedy))

    def _read_statements(self) -> dict[str, list[_Stated]]:
        """Parse the columns k, U and method. A U may hold its k too, as in "14 (k = 2)"."""
        rows, is_number = self.rows, ~self.is_category
        has_U, has_k = rows.is_filled("U") & is_number, rows.is_filled("k") & is_number

        def parts(row: int) -> tuple[str, str]:
            U = rows.text("U", row)
            return without_coverage(U) if "=" in U else (U, "")

        def method(row: int) -> Statement:
            return Statement(
                rows.text("method", row), " ".join(self.printable(row, "method").split())
            )

        split = rows.parse(["U"], parts, None, has_U)
        has_own_k = split.column(lambda pair: not is_gap(pair[1]), False, np.bool_)
        has_U = split.column(lambda pair: not is_gap(pair[0]), False, np.bool_)
        k = rows.parse(
            ["k", "measurand"], lambda r: self._coverage(r, rows.text("k", r)), "k", has_k
        )
        own_k = rows.parse(["U"], lambda row: self._coverage(row, split.at(row)[1]), "k", has_own_k)

        def uncertainty(row: int) -> Statement:
            heading = rows.table_at(row).table.units.get("U", "")
            return self._uncertainty(row, split.at(row)[0], heading, rows.text("spelling", row))

        U = rows.parse(["U", "measurand", "unit", "spelling"], uncertainty, "U", has_U)
        methods = rows.parse(["method", "measurand"], method, "method", rows.is_filled("method"))
        self._check_standard_uncertainty(has_U & ~has_k, k.is_read | own_k.is_read)
        return {
            "k": [_Stated(k, "k"), _Stated(own_k, "k")],
            "U": [_Stated(U, "U")],
            "method": [_Stated(methods, "method")],
        }

    def _check_standard_uncertainty(self, lacks_k: Mask, states_k: Mask) -> None:
        rows = self.rows

        def needs_k(opened: OpenTable) -> bool:
            return might_be_standard_uncertainty(opened.table) and "k" in opened.table.columns

        def error(row: int) -> Unreadable:
            return Unreadable(
                f"u is {quoted(rows.text('U', row))} without a k, so it might be standard or "
                "expanded.",
                'Fill in k, or head the column "U" if it is expanded.',
            )

        if (lacks_k := lacks_k & rows.of_tables(needs_k, np.bool_) & rows.starts_line).any():
            rows.refuse(lacks_k & (rank_in_group(self.cells, states_k) == 0), error, "U")

    def _coverage(self, row: int, cell: str) -> Statement:
        k = self.rows.table_at(row).entries.coverage(cell)
        if not PLAUSIBLE_COVERAGE[0] <= k <= PLAUSIBLE_COVERAGE[1]:
            problem = f"k is {quoted(cell)}, which is unusual; it is used as sent, here and below."
            remedy = "k is the coverage factor, usually 2. Ask the participant."
            self.rows.warn(row, Fault(self.rows.place(row, "k"), problem, remedy))
        return Statement(cell, k)

    def _uncertainty(self, row: int, cell: str, heading: str, of_results: str) -> Statement:
        rows = self.rows
        in_row = rows.text("unit", row) if rows["spelling"][row] else ""
        units, entries = StatedUnits(heading, in_row, of_results), rows.table_at(row).entries
        return uncertainty_of(cell, units, self.measurands.at(row).id, entries, self.subjects)

    def _read_replicates(self) -> None:
        """Number each replicate by its heading, its row, or else its place among the rows."""
        rows = self.rows
        # A row without a known series has the place -1, and so no planned replicate.
        self.planned = np.array([*(series.replicates for series in self.all_series), 0])[
            self.series
        ]
        headed = rows.of_value_columns(lambda opened, name: opened.values[name] or 0, np.int64)
        has_number = rows.of_value_columns(lambda t, name: t.values[name] is not None, np.bool_)
        is_typed = rows.of_tables(lambda opened: "replicate" in opened.table.columns, np.bool_)
        is_typed &= ~has_number
        self.is_unnumbered = ~(has_number | is_typed)
        self.is_blank = is_typed & ~(rows.is_filled("value") | rows.is_filled("replicate"))

        def number(row: int) -> int:
            typed = rows.text("replicate", row)
            whole, _, fraction = typed.replace(",", ".").partition(".")
            if whole.isascii() and whole.isdigit() and len(whole) < 9 and not fraction.strip("0"):
                return int(whole)
            if not is_gap(typed) or self.planned[row] > 1:
                problem = f"the replicate {quoted(typed)} is not a whole number."
                raise Unreadable(problem, "Number the replicates 1, 2, 3, …")
            return -1

        typed = rows.parse(
            ["replicate", "measurand", "level"], number, "replicate", is_typed & ~self.is_blank
        )
        numbers = np.where(has_number, headed, typed.column(int, -1, np.int64))
        self.replicates = np.where(numbers < 0, self.lines_so_far, numbers)

    def _read_values(self) -> None:
        """Set `sent`, `sent_unit` and `magnitude`, and tell which rows are replicates."""
        rows = self.rows
        is_filled, is_number = rows.is_filled("value"), ~self.is_category
        self.sent = np.full(rows.size, "", object)
        self.sent_unit, self.magnitude = np.full(rows.size, None), np.full(rows.size, np.nan)
        is_plain = self._read_plain_numbers(is_filled & is_number)
        self.others = others = self.values(is_filled & is_number & ~is_plain)
        is_words = others.column(lambda value: math.isnan(value.typed.number), False, np.bool_)
        self.sent[others.is_read] = others.column(lambda value: value.typed.sent, "", object)[
            others.is_read
        ]
        if (has_number := others.is_read & ~is_words).any():
            self.sent_unit[has_number] = others.column(_spelling, None, object)[has_number]
            self.magnitude[has_number] = others.column(_magnitude, 0, float)[has_number]
        is_listed = self._read_categories(is_filled)
        is_gap_ = rows.is_left & ~(is_filled | is_listed | self.is_blank)
        is_planned = self.replicates <= self.planned
        self._enter(self.sent != "", is_gap_ & is_planned)
        for row in np.flatnonzero(is_words & self.is_entry & self.is_known).tolist():
            if may_mean_not_determined(self.sent[row]):
                column, cell = rows.value_column(row), rows.text("value", row)
                place, subject = rows.place(row, column), self.subject(row)
                doubts = cell_doubts([_NOT_DETERMINED], column, cell, place, subject)
                self.doubts += ((row, doubt) for doubt in doubts)

    def _read_plain_numbers(self, where: Mask) -> Mask:
        """Read the plain numbers, and tell which rows hold one.

        Nearly all results are plain, and need neither their measurand nor a close look.
        """
        rows = self.rows
        has_own_units = np.array([bool(reader.column_units) for reader in self.readers], np.bool_)

        def digits(row: int) -> str:
            cell = rows.text("value", row)
            if isinstance(cell, StoredCell):
                return str(cell) if cell.kind == "number" and _STORED.fullmatch(cell) else ""
            return cell.replace(",", ".") if rows.table_at(row).entries.is_ordinary(cell) else ""

        def unit(row: int) -> RowUnit:
            return self.subjects.unit(self.measurands.at(row).id, rows.text("spelling", row))

        plain = rows.parse(["value"], digits, None, where & ~has_own_units[rows["table"]])
        is_plain = plain.column(bool, False, np.bool_)
        units = rows.parse(["measurand", "spelling"], unit, None, is_plain)
        self.sent[is_plain] = plain.column(str, "", object)[is_plain]
        self.sent_unit = units.column(lambda row_unit: row_unit.spelling, None, object)
        self.magnitude = plain.column(lambda text: float(text or "nan"), math.nan, float)
        is_converted = units.column(lambda row_unit: bool(row_unit.spelling), False, np.bool_)
        for row in np.flatnonzero(is_converted).tolist():
            self.magnitude[row] = units.at(row).conversion.value(float(self.magnitude[row]))
        return is_plain

    def _read_categories(self, is_filled: Mask) -> Mask:
        """Read the categories, and tell which cells hold one, as even a run of dashes can."""
        rows = self.rows

        def category(row: int) -> str:
            cell, measurand = rows.text("value", row), self.measurands.at(row)
            is_meant = is_filled[row] or cell in measurand.categories
            return category_in(checked(cell), measurand) if is_meant else ""

        def second(row: int) -> Unreadable:
            return Unreadable(
                f"{quoted(rows.text('participant', row))} has a second result for "
                f"{self.measurands.at(row).id}, which takes one category.",
                "Keep the one that counts, and remove the other.",
            )

        asked = self.is_category & ~self.is_blank
        words = rows.parse(["value", "measurand"], category, rows.value_column, asked)
        if (is_listed := words.column(bool, False, np.bool_)).any():
            is_first = is_listed & (rank_in_group(self.cells, is_listed) == 1)
            rows.refuse(is_listed & ~is_first, second, rows.value_column)
            self.sent[is_first] = words.column(str, "", object)[is_first]
            self.replicates[is_first] = 1
        return is_listed

    def _enter(self, is_sent: Mask, is_gap_: Mask) -> None:
        """Set `is_entry`: each replicate's first result or, without one, its first gap."""
        rows, numbers = self.rows, self.replicates

        def outside(row: int) -> Unreadable:
            return Unreadable(
                f"replicate {numbers[row]} is outside the limit of 1 to {limits.REPLICATES}.",
                "Check for repeated rows, and number the replicates from 1.",
            )

        def twice(row: int) -> Unreadable:
            start = rows["line"][np.argmax(self.cells == self.cells[row])]
            return Unreadable(
                f"replicate {numbers[row]} of {quoted(rows.text('participant', row))} for "
                f"{self.measurands.at(row).id} is given twice; its rows start on line {start}.",
                "Remove one of the two, or correct its participant, level or replicate.",
            )

        is_inside = (numbers >= 1) & (numbers <= limits.REPLICATES)
        rows.refuse((is_sent | is_gap_) & ~is_inside, outside, rows.value_column)
        candidates = np.concatenate(
            [np.flatnonzero(kind & is_inside) for kind in (is_sent, is_gap_)]
        )
        replicate = self.cells[candidates] * (limits.REPLICATES + 1) + numbers[candidates]
        self.is_entry = np.zeros(rows.size, np.bool_)
        self.is_entry[candidates[~pd.Index(replicate).duplicated()]] = True
        rows.refuse(is_sent & is_inside & ~self.is_entry, twice, rows.value_column)

    def _settle_statements(self, stated: dict[str, list[_Stated]]) -> dict[str, Parsed[Statement]]:
        """Add those typed into a result's cell, and give every row of a cell its first one."""
        rows, others = self.rows, self.others

        def has(part: Callable[[Typed], str]) -> Mask:
            is_typed: Mask = others.column(lambda x: not is_gap(part(x.typed)), False, np.bool_)
            return self.is_entry & is_typed

        def own_U(row: int) -> Statement:
            value, spelling = others.at(row), rows.text("spelling", row)
            spelling = value.unit.sent.spelling if value.has_own_unit else spelling
            return self._uncertainty(row, value.typed.U, "", spelling)

        def own_k(row: int) -> Statement:
            return self._coverage(row, others.at(row).typed.k)

        for name, parse, where in (("U", own_U, has(_its_U)), ("k", own_k, has(_its_k))):
            parsed = rows.parse([others.codes, "unit"], parse, rows.value_column, where)
            stated[name].append(_Stated(parsed, rows.value_column))
        return {name: self._agreed(name, sources) for name, sources in stated.items()}

    def _agreed(self, name: str, sources: list[_Stated]) -> Parsed[Statement]:
        rows, meanings, columns = self.rows, list[Statement](), []
        for parsed, _ in sources:
            columns.append(np.where(parsed.is_read, parsed.codes + len(meanings), -1))
            meanings += parsed.meanings
        # The codes are in the order of reading: row by row, and in a row source by source.
        codes, cells = np.column_stack(columns).ravel(), self.cells.repeat(len(sources))
        is_stated, of_cell = codes >= 0, np.full(self.cells.max(initial=0) + 2, -1)
        stating, first = np.unique(cells[is_stated], return_index=True)
        of_cell[stating] = codes[is_stated][first]
        agreed = Parsed(of_cell[self.cells], meanings)
        for (parsed, blame), own in zip(sources, columns, strict=True):

            def check(row: int, parsed: Parsed[Statement] = parsed) -> None:
                if not (first := agreed.at(row)).agrees_with(other := parsed.at(row)):
                    raise Unreadable(
                        f"{name} is {quoted(other.typed)} here, but {quoted(first.typed)} with an "
                        f"earlier result of {quoted(rows.text('participant', row))} for "
                        f"{self.measurands.at(row).id}.",
                        f"{name} belongs to the mean of the replicates: "
                        "state it once, or repeat it.",
                    )

            rows.parse([self.cells, own], check, blame, parsed.is_read & (own != agreed.codes))
        return agreed

    def frame(self) -> pd.DataFrame:
        """Return the columns of `ResultTable`, and those that only the later checks need."""
        rows, others, U = self.rows, self.others, self.stated["U"]
        lacks_unit = self.has_figures & (rows["spelling"] == 0)
        is_kept = self.is_entry | (lacks_unit & rows.starts_line)
        is_kept[first_rows(self.cells)] = True
        lines = np.bincount(self.cells + 1, rows.starts_line).astype(np.int64)[self.cells + 1]
        spaced = np.full(rows.size, None)
        for row in np.flatnonzero(others.is_read & self.is_entry).tolist():
            if _SPACED.fullmatch(cell := rows.text("value", row)):
                convert = others.at(row).unit.conversion.value
                spaced[row] = cell, [convert(float(half)) for half in cell.split()]

        def of_entries(column: NDArray[Any], otherwise: object) -> NDArray[Any]:
            return np.where(self.is_entry, column, np.array(otherwise, column.dtype))

        columns = {
            "table": rows["table"],
            "cell": self.cells,
            "series": self.series,
            "participant": rows.texts("participant"),
            "replicate": of_entries(self.replicates, 0),
            "sent": of_entries(self.sent, ""),
            "sent_unit": of_entries(self.sent_unit, None),
            "magnitude": of_entries(self.magnitude, math.nan),
            "U": U.column(lambda x: math.nan if x.relative else x.meaning, math.nan, float),
            "relative_U": U.column(
                lambda x: x.meaning if x.relative else math.nan, math.nan, float
            ),
            "k": self.stated["k"].column(lambda k: k.meaning, DEFAULT_COVERAGE, float),
            "method": self.stated["method"].column(lambda method: method.meaning, None, object),
            "sheet": rows.of_tables(lambda opened: opened.table.place, object),
            "line": rows["line"],
            "column": rows.letters(),
            "lines": lines,
            "is_unnumbered": self.is_unnumbered,
            "lacks_unit": lacks_unit,
            "bare_U": U.column(lambda x: x.typed if x.is_bare else None, None, object),
            "own_unit": of_entries(others.column(_own_conversion, None, object), None),
            "spaced": spaced,
        }
        is_kept &= self.is_known
        kept = slice(None) if is_kept.all() else np.flatnonzero(is_kept)
        # Left to itself, pandas would give texts a type of its own, in which None is NaN.
        return pd.DataFrame(
            {name: pd.Series(x[kept], dtype=x.dtype, copy=False) for name, x in columns.items()},
            copy=False,
        )


def _spelling(value: Value) -> str | None:
    return value.unit.spelling


def _magnitude(value: Value) -> float:
    return value.magnitude


def _its_U(typed: Typed) -> str:
    return typed.U


def _its_k(typed: Typed) -> str:
    return typed.k


def _own_conversion(value: Value) -> object:
    is_number = not math.isnan(value.typed.number)
    return value.unit.conversion if value.has_own_unit and is_number else None
