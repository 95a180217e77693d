"""One results table, row by row."""

import math
import re
from operator import itemgetter
from typing import NamedTuple

from ptsite.errors import Faults, Unreadable, quoted
from ptsite.model.doubts import Doubt
from ptsite.model.plan import Measurand
from ptsite.model.results import PLAUSIBLE_COVERAGE
from ptsite.model.settings import SeriesKey
from ptsite.read import limits
from ptsite.read.categories import category_in
from ptsite.read.files import printable_only
from ptsite.read.results.doubts import Subject, cell_doubts
from ptsite.read.results.drafts import DraftCell, Drafts, Ledger, Statement
from ptsite.read.results.entries import Entries, without_coverage
from ptsite.read.results.layout import might_be_standard_uncertainty
from ptsite.read.results.opening import OpenTable
from ptsite.read.results.outside import texts_in
from ptsite.read.results.seen import Sign
from ptsite.read.results.subjects import RowUnit, Subjects, remembered
from ptsite.read.results.uncertainty import StatedUnits, uncertainty_of
from ptsite.read.results.values import ValueReader
from ptsite.read.results.words import is_gap, may_mean_not_determined
from ptsite.read.tables.grid import Stored, column_letters
from ptsite.read.tables.table import checked, too_many_faults

_HEAD = ("participant", "measurand", "level", "unit", "U", "k", "method")
"""The columns that the rows of one cell usually repeat."""
_STORED = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]{1,20})?")
_SPACED = re.compile(r"[0-9]{1,3}(?:\s[0-9]{3})+")
_NOT_DETERMINED = Sign('is read as "not detected", but may mean "not determined"')


class _Target(NamedTuple):
    """Where a row's results go."""

    draft: DraftCell
    series: SeriesKey | None
    unit: RowUnit
    spelling: str
    """Of the unit, if the row or the headings state one."""
    in_row: str


class RowReader:
    def __init__(
        self,
        opened: OpenTable,
        entries: Entries,
        subjects: Subjects,
        ledger: Ledger,
        faults: Faults,
    ) -> None:
        self.opened, self.table = opened, opened.table
        self.entries, self.subjects, self.ledger, self.faults = entries, subjects, ledger, faults
        columns = self.table.columns
        self.values = [
            (name, columns[name], column_letters(columns[name]), number)
            for name, number in opened.values.items()
        ]
        self.value_reader = ValueReader(self.table, opened.values, entries, subjects)
        self.replicates_at = columns.get("replicate")
        self.needs_k = might_be_standard_uncertainty(self.table) and "k" in columns
        self.statement = remembered(self._statement)
        self.row_unit = remembered(self.value_reader.row_unit)
        self.drafts: Drafts = {}
        self.doubts: list[Doubt] = []
        self.line = self.fault_count = 0

    def read(self) -> Drafts:
        # Rows are padded, so that their last cells can stand for fixed and absent columns.
        table, signs = self.table, self.opened.signs
        padding = [""] * len(table.headings) + [table.fixed.get(column, "") for column in _HEAD]
        head_of = itemgetter(
            *(table.columns.get(name, i - len(_HEAD)) for i, name in enumerate(_HEAD))
        )
        understood, target = None, None
        for line, short in self.opened.rows:
            self.line, cells = line, short + padding
            if (head := head_of(cells)) != understood:
                known, has_results = self.fault_count, self._has_results(cells)
                target = self._read_head(head, cells, has_results)
                understood = head if has_results and self.fault_count == known else None
            if target:
                self._read_values(cells, target)
            if target and signs:
                self._note_signs(cells, target)
        return self.drafts

    def _has_results(self, cells: list[str]) -> bool:
        for _, index, _, _ in self.values:  # noqa: SIM110 (any() takes three times as long)
            if not is_gap(cells[index]):
                return True
        return False

    def _count_fault(self) -> None:
        self.fault_count += 1
        if self.fault_count > limits.FAULTS_IN_A_FILE:
            raise too_many_faults(self.table.place.at(self.line))

    def _refuse(self, column: str, error: Unreadable) -> None:
        self.faults.error(self.table.at(self.line, column), error.problem, error.remedy)
        self._count_fault()

    def _read_head(
        self, head: tuple[str, ...], cells: list[str], has_results: bool
    ) -> _Target | None:
        """After a fault the row goes into a draft that is thrown away, to find its other faults."""
        who, what, level, spelling, U, k, method = head
        subjects, participant, key = self.subjects, "", None
        if not (has_results or self.table.fixed) and self._passes_as_remark(who, what, U, cells):
            return None
        try:
            participant = subjects.participant(who)
        except Unreadable as error:
            self._refuse("participant", error)
        if len(subjects.seen) > limits.PARTICIPANTS:
            raise limits.beyond(self.table.place.at(self.line), limits.PARTICIPANTS, "participants")
        try:
            measurand = subjects.measurand(what)
        except Unreadable as error:
            self._refuse("measurand", error)
            return None
        try:
            key = subjects.series(measurand.id, level)
        except Unreadable as error:
            self._refuse("level", error)
        has_figures = has_results or not is_gap(U)
        if not has_figures and self._is_of_another_part(participant, measurand):
            return None
        if measurand.categories:
            self._pass_over_U(U, measurand)
            has_figures, U, k = False, "", ""
        try:
            spelling = self.row_unit(measurand.id, spelling) if has_figures else ""
        except Unreadable as error:
            self._refuse("unit" if spelling else self.values[0][0], error)
            spelling = ""

        draft = DraftCell(participant, measurand, self.table.place, self.line, self.ledger)
        if participant and key:
            draft = self.drafts.setdefault((key, participant), draft)
        draft.is_unnumbered = self.replicates_at is None and self.values[0][3] is None
        if has_figures and not spelling:
            draft.line_without_unit = self.line
        target = _Target(
            draft, key, subjects.unit(measurand.id, spelling), spelling, spelling and head[3]
        )
        U, own_k = without_coverage(U) if "=" in U else (U, "")
        for column, cell in (("k", k), ("k", own_k), ("U", U), ("method", method)):
            try:
                if cell:
                    self._state(column, cell, target, self.table.units.get(column, ""))
            except Unreadable as error:
                self._refuse(column, error)
        if self.needs_k and not is_gap(U) and is_gap(k) and "k" not in draft.stated:
            problem = f"u is {quoted(U)} without a k, so it might be standard or expanded."
            remedy = 'Fill in k, or head the column "U" if it is expanded.'
            self._refuse("U", Unreadable(problem, remedy))
        return target

    def _pass_over_U(self, U: str, measurand: Measurand) -> None:
        if not is_gap(U):
            self.faults.warn(
                self.table.at(self.line, "U"),
                f"U is {quoted(U)}, and is not read, since {measurand.id} is a category.",
                "Check that it is not meant for another row.",
            )

    def _is_of_another_part(self, participant: str, measurand: Measurand) -> bool:
        """In a table of everything by everyone, a blank need not be a missing result."""
        enrolled = self.subjects.enrolled or {}
        return bool(self.table.fixed) and measurand.id not in enrolled.get(
            participant, [measurand.id]
        )

    def _passes_as_remark(self, who: str, what: str, U: str, cells: list[str]) -> bool:
        """A signature or a date under the table is passed over, with a warning."""
        if self.subjects.file.names.measurands.get(what) or (what and U):
            return False
        if what and who in (self.subjects.enrolled or ()):
            return False
        self.faults.warn(
            self.table.place.at(self.line),
            f"the row {quoted(' '.join(filter(None, cells)))} is not read, "
            "since it has no measurand of this round and no result.",
            "If it is a result, complete it.",
        )
        self.opened.outside += texts_in(self.table.place, [(self.line, cells)])
        self._count_fault()
        return True

    def _state(self, column: str, cell: str, target: _Target, heading_unit: str = "") -> None:
        if not is_gap(cell):
            units = StatedUnits(heading_unit, target.in_row, target.spelling)
            statement = self.statement(column, cell, units, target.draft.measurand.id)
            target.draft.state(column, statement)

    def _statement(
        self, column: str, cell: str, units: StatedUnits, measurand_id: str
    ) -> Statement:
        if column == "method":
            method = printable_only(checked(cell), self.table.at(self.line, column), self.faults)
            return Statement(cell, " ".join(method.split()))
        if column == "k":
            return Statement(cell, self._coverage(cell))
        return uncertainty_of(cell, units, measurand_id, self.entries, self.subjects)

    def _coverage(self, cell: str) -> float:
        k = self.entries.coverage(cell)
        if not PLAUSIBLE_COVERAGE[0] <= k <= PLAUSIBLE_COVERAGE[1]:
            self.faults.warn(
                self.table.at(self.line, "k"),
                f"k is {quoted(cell)}, which is unusual; it is used as sent, here and below.",
                "k is the coverage factor, usually 2. Ask the participant.",
            )
        return k

    def _read_values(self, cells: list[str], target: _Target) -> None:
        draft, unit = target.draft, target.unit
        draft.rows += 1
        enter, line, is_ordinary = self.ledger.enter, self.line, self.entries.is_ordinary
        takes_plain = not (self.value_reader.column_units or draft.measurand.categories)
        for column, index, letters, replicate in self.values:
            cell = cells[index]
            if replicate is None:
                replicate = draft.rows
                if self.replicates_at is not None:
                    if is_gap(cell) and is_gap(cells[self.replicates_at]):
                        return
                    replicate = self._replicate(cells[self.replicates_at], draft)
            try:
                if takes_plain and (
                    is_ordinary(cell) if type(cell) is str else _is_stored_number(cell)
                ):
                    magnitude = unit.conversion.value(float(sent := cell.replace(",", ".")))
                    draft.add(replicate, enter(sent, unit.spelling, magnitude, line, letters))
                elif not is_gap(cell) or cell in draft.measurand.categories:
                    self._read_value(cell, column, letters, replicate, target)
                elif replicate <= draft.measurand.replicates:
                    draft.add(replicate, enter("", None, math.nan, line, letters))
            except Unreadable as error:
                self._refuse(column, error)

    def _read_value(
        self, cell: str, column: str, letters: str, replicate: int, target: _Target
    ) -> None:
        """Any result but a plain number."""
        draft = target.draft
        if draft.measurand.categories:
            self._read_category(cell, letters, replicate, draft)
            return
        value = self.value_reader.value(cell, column, draft.measurand.id, target.spelling)
        typed, is_words = value.typed, math.isnan(value.typed.number)
        spelling, magnitude = (
            (None, math.nan) if is_words else (value.unit.spelling, value.magnitude)
        )
        draft.add(replicate, self.ledger.enter(typed.sent, spelling, magnitude, self.line, letters))
        if value.has_own_unit and not is_words:
            draft.own_units = (draft.own_units or {}) | {replicate: value.unit.conversion}
        if _SPACED.fullmatch(cell):
            halves = [value.unit.conversion.value(float(half)) for half in cell.split()]
            draft.spaced = (draft.spaced or {}) | {replicate: (cell, halves)}
        if is_words and may_mean_not_determined(typed.sent):
            self._doubt([_NOT_DETERMINED], column, cell, target)
        own = target._replace(spelling=value.unit.sent.spelling) if value.has_own_unit else target
        self._state("U", typed.U, own)
        self._state("k", typed.k, own)

    def _read_category(self, cell: str, letters: str, replicate: int, draft: DraftCell) -> None:
        category = category_in(checked(cell), draft.measurand)
        if draft.has_results:
            raise Unreadable(
                f"{quoted(draft.participant)} has a second result for {draft.measurand.id}, "
                "which takes one category.",
                "Keep the one that counts, and remove the other.",
            )
        draft.entries.clear()
        draft.add(1, self.ledger.enter(category, None, math.nan, self.line, letters))

    def _note_signs(self, cells: list[str], target: _Target) -> None:
        for column, signs in self.opened.signs_in(self.line, cells):
            self._doubt(signs, column, self.table.cell(cells, column), target)

    def _doubt(self, signs: list[Sign], column: str, cell: str, target: _Target) -> None:
        if target.series:
            subject = Subject(target.series, target.draft.participant)
            self.doubts += cell_doubts(
                signs, column, cell, self.table.at(self.line, column), subject
            )

    def _replicate(self, typed: str, draft: DraftCell) -> int:
        whole, _, fraction = typed.replace(",", ".").partition(".")
        if whole.isascii() and whole.isdigit() and len(whole) < 9 and not fraction.strip("0"):
            return int(whole)
        if not is_gap(typed) or draft.measurand.replicates > 1:
            problem = f"the replicate {quoted(typed)} is not a whole number."
            self._refuse("replicate", Unreadable(problem, "Number the replicates 1, 2, 3, …"))
        return draft.rows


def _is_stored_number(cell: str) -> bool:
    return isinstance(cell, Stored) and cell.kind == "number" and bool(_STORED.fullmatch(cell))
