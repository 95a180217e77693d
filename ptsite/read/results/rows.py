"""One results table, row by row."""

import math
from operator import itemgetter

from ptsite.errors import Faults, Unreadable, quoted
from ptsite.read import limits
from ptsite.read.results.drafts import DraftCell, Drafts, Ledger, Statement
from ptsite.read.results.entries import Entries, is_gap
from ptsite.read.results.layout import might_be_standard_uncertainty
from ptsite.read.results.subjects import RowUnit, Subjects, remembered
from ptsite.read.tables.grid import GridRow, column_letters
from ptsite.read.tables.table import InputTable, checked, too_many_faults

_HEAD = ("participant", "measurand", "level", "unit", "U", "k", "method")
"""The columns that the rows of one cell usually repeat."""
_PLAUSIBLE_COVERAGE = (1, 13)


class RowReader:
    def __init__(
        self,
        table: InputTable,
        values: dict[str, int | None],
        entries: Entries,
        subjects: Subjects,
        ledger: Ledger,
        faults: Faults,
    ) -> None:
        self.table, self.entries, self.subjects, self.faults = table, entries, subjects, faults
        self.ledger = ledger
        self.values = [
            (name, table.columns[name], column_letters(table.columns[name]), number)
            for name, number in values.items()
        ]
        self.replicates_at = table.columns.get("replicate")
        self.needs_k = might_be_standard_uncertainty(table) and "k" in table.columns
        self.statement = remembered(self._statement)
        self.drafts: Drafts = {}
        self.line = self.fault_count = 0

    def read(self, rows: list[GridRow]) -> Drafts:
        # Rows are padded, so that the last cell is empty and can stand for any absent column.
        padding = [""] * (len(self.table.headings) + 1)
        head_of = itemgetter(*(self.table.columns.get(column, -1) for column in _HEAD))
        understood, target = None, None
        for self.line, short in rows:
            cells = short + padding
            if (head := head_of(cells)) != understood:
                known, has_results = self.fault_count, self._has_results(cells)
                target = self._read_head(head, cells, has_results)
                understood = head if has_results and self.fault_count == known else None
            if target:
                self._read_values(cells, *target)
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
    ) -> tuple[DraftCell, RowUnit] | None:
        """After a fault the row goes into a draft that is thrown away, to find its other faults."""
        who, what, level, spelling, U, k, method = head
        subjects, participant, key = self.subjects, "", None
        if not has_results and self._passes_as_remark(who, what, U, cells):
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
        try:
            unit = subjects.unit(measurand.id, spelling if has_figures else "")
        except Unreadable as error:
            self._refuse("unit", error)
            unit = subjects.unit(measurand.id, "")

        draft = DraftCell(participant, measurand, self.table.place, self.line, self.ledger)
        if participant and key:
            draft = self.drafts.setdefault((key, participant), draft)
        if has_figures and not spelling:
            draft.line_without_unit = self.line
        for column, cell in (("k", k), ("U", U), ("method", method)):
            try:
                if cell and (statement := self.statement(column, cell, unit)):
                    draft.state(column, statement)
            except Unreadable as error:
                self._refuse(column, error)
        if self.needs_k and not is_gap(U) and is_gap(k) and "k" not in draft.stated:
            problem = f"u is {quoted(U)} without a k, so it might be standard or expanded."
            remedy = 'Fill in k, or head the column "U" if it is expanded.'
            self._refuse("U", Unreadable(problem, remedy))
        return draft, unit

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
        self._count_fault()
        return True

    def _statement(self, column: str, cell: str, unit: RowUnit) -> Statement | None:
        if is_gap(cell):
            return None
        if column == "method":
            return Statement(cell, " ".join(checked(cell).split()))
        if column == "k":
            return Statement(cell, self._coverage(cell))
        number, relative = self.entries.uncertainty(cell, unit.sent, unit.planned)
        return Statement(cell, number if relative else unit.conversion.spread(number), relative)

    def _coverage(self, cell: str) -> float:
        k = self.entries.positive(cell, "k")
        if not _PLAUSIBLE_COVERAGE[0] <= k <= _PLAUSIBLE_COVERAGE[1]:
            self.faults.warn(
                self.table.at(self.line, "k"),
                f"k is {quoted(cell)}, which is unusual; it is used as sent, here and below.",
                "k is the coverage factor, usually 2. Ask the participant.",
            )
        return k

    def _read_values(self, cells: list[str], draft: DraftCell, unit: RowUnit) -> None:
        draft.rows += 1
        enter, line = self.ledger.enter, self.line
        for column, index, letters, replicate in self.values:
            cell = cells[index]
            if replicate is None:
                replicate = draft.rows
                if self.replicates_at is not None:
                    if is_gap(cell) and is_gap(cells[self.replicates_at]):
                        return
                    replicate = self._replicate(cells[self.replicates_at], draft)
            try:
                if not is_gap(cell):
                    sent, number = self.entries.result(cell, unit.sent)
                    magnitude = unit.conversion.value(number)
                    draft.add(replicate, enter(sent, unit.spelling, magnitude, line, letters))
                elif replicate <= draft.measurand.replicates:
                    draft.add(replicate, enter("", None, math.nan, line, letters))
            except Unreadable as error:
                self._refuse(column, error)

    def _replicate(self, typed: str, draft: DraftCell) -> int:
        whole, _, fraction = typed.replace(",", ".").partition(".")
        if whole.isascii() and whole.isdigit() and len(whole) < 9 and not fraction.strip("0"):
            return int(whole)
        if not is_gap(typed) or draft.measurand.replicates > 1:
            problem = f"the replicate {quoted(typed)} is not a whole number."
            self._refuse("replicate", Unreadable(problem, "Number the replicates 1, 2, 3, …"))
        return draft.rows
