"""A result's cell with its unit, which the cell, its heading or its row may state."""

from collections.abc import Collection
from typing import NamedTuple

from ptsite.read.results.entries import Entries, Typed
from ptsite.read.results.subjects import RowUnit, Subjects
from ptsite.read.tables.table import InputTable


class Value(NamedTuple):
    typed: Typed
    unit: RowUnit
    has_own_unit: bool
    """One that the other results of its row need not have."""

    @property
    def magnitude(self) -> float:
        return self.unit.conversion.value(self.typed.number)


class ValueReader:
    def __init__(
        self, table: InputTable, values: Collection[str], entries: Entries, subjects: Subjects
    ) -> None:
        self.entries, self.subjects = entries, subjects
        units = {name: table.units.get(name, "") for name in values}
        is_shared = len(set(units.values())) == 1
        self.shared_unit = next(iter(units.values())) if is_shared else ""
        """The unit that all headings of results carry. It is the row's, and so U's too."""
        self.column_units = {} if is_shared else units

    def row_unit(self, measurand_id: str, stated: str) -> str:
        """The spelling that holds for a row; empty for the plan's unit."""
        shared = self._headed(self.shared_unit, measurand_id)
        self.subjects.agreed_unit(measurand_id, shared, stated)
        return stated or shared

    def value(self, cell: str, column: str, measurand_id: str, row_unit: str) -> Value:
        subjects, typed = self.subjects, self.entries.result(cell)
        headed = self._headed(self.column_units.get(column, ""), measurand_id)
        own = typed.unit and subjects.own_unit(
            cell, typed, subjects.unit(measurand_id, headed or row_unit)
        )
        unit = subjects.agreed_unit(measurand_id, own, headed, row_unit)
        return Value(typed, unit, bool(own or headed) and not row_unit)

    def _headed(self, spelling: str, measurand_id: str) -> str:
        planned = self.subjects.unit(measurand_id, "").planned
        return "" if spelling == "°" and self.subjects.abbreviates(spelling, planned) else spelling
