"""Whose result a row holds, of which series, and in what unit: its cell's, heading's or row's."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ptsite.errors import Unreadable, choose_from, quoted
from ptsite.model.plan import Measurand
from ptsite.model.settings import SeriesKey
from ptsite.read.names import code
from ptsite.read.plans.plan import RoundFile
from ptsite.read.results.cell_values import ByFormat, Entries, Typed
from ptsite.read.results.words import is_gap
from ptsite.read.tables.table import InputTable, checked
from ptsite.units import Conversion, Unit, parse_unit, parse_unit_for

Enrolled = Mapping[str, Collection[str]]
"""Each participant's measurands, by its ID."""

# The cache is typed, because a stored number and the same digits as text are read differently.
remembered = lru_cache(maxsize=65_536, typed=True)


@dataclass(frozen=True, eq=False)
class RowUnit:
    sent: Unit
    planned: Unit
    conversion: Conversion
    spelling: str | None
    """None where it is the plan's."""


class Subjects:
    """Cached look-ups of the few names that a round repeats in every row."""

    def __init__(self, file: RoundFile, enrolled: Enrolled | None) -> None:
        self.file, self.enrolled = file, enrolled
        self.seen: dict[str, None] = {}
        self.participant = remembered(self._participant)
        self.measurand = remembered(self._measurand)
        self.series = remembered(self._series)
        self.unit = remembered(self._unit)
        self._row_unit = remembered(self._converting)

    def _participant(self, cell: str) -> str:
        participant = code(checked(cell))
        if self.enrolled is not None and participant not in self.enrolled:
            raise _not_enrolled(participant, self.enrolled)
        self.seen[participant] = None
        return participant

    def _measurand(self, cell: str) -> Measurand:
        if not checked(cell):
            raise Unreadable("the measurand is missing.", "Fill it in on every row.")
        return self.file.names.measurands[cell]

    def _series(self, measurand_id: str, cell: str) -> SeriesKey:
        levels = self.file.names.levels[measurand_id]
        if not is_gap(checked(cell)) or levels.get(cell):
            return measurand_id, levels[cell]
        if len(levels.named) > 1:
            raise Unreadable(
                f"the level of {measurand_id} is missing.",
                f"Put one of these in the column level: {', '.join(levels.named)}.",
            )
        return measurand_id, next(iter(levels.named), None)

    def _unit(self, measurand_id: str, cell: str) -> RowUnit:
        planned = self.file.names.measurands[measurand_id].unit
        return self._row_unit(str(checked(cell)) or planned.spelling, planned)

    def agreed_unit(self, measurand_id: str, *spellings: str) -> RowUnit:
        """Return the unit that a cell, its heading and its row state, or else the plan's."""
        stated = [(text, self.unit(measurand_id, text)) for text in spellings if text]
        for (first_text, first), (second_text, second) in pairwise(stated):
            if first.conversion != second.conversion:
                raise Unreadable(
                    f"this can be read two ways, since it is given two units: {quoted(first_text)} "
                    f"and {quoted(second_text)}.",
                    "Ask which is meant. Cell, heading and the column unit must agree.",
                )
        return stated[0][1] if stated else self.unit(measurand_id, "")

    def own_unit(self, cell: str, typed: Typed, around: RowUnit) -> str:
        """Return the unit in a result's cell, unless it only repeats the one `around` it."""
        if typed.unit == "%" and not around.planned.converts_to(parse_unit("%")):
            raise Unreadable(
                f"{quoted(cell)} is a percentage, but the unit is {quoted(around.sent)}.",
                "Format the cell as a number and type the result again, or state the unit.",
            )
        if typed.unit == "%" and around.sent.is_percentage:
            return ""
        return (
            ""
            if isinstance(cell, ByFormat) and self.abbreviates(typed.unit, around.sent)
            else typed.unit
        )

    def abbreviates(self, spelling: str, unit: Unit) -> bool:
        """Tell whether the spelling is short for the unit, as ° is for °C, or HV for HV 10."""
        try:
            parse_unit_for(spelling, unit, self.file.declared)
        except Unreadable:
            return unit.spelling.startswith(spelling)
        return False

    def _converting(self, spelling: str, planned: Unit) -> RowUnit:
        if spelling == planned.spelling:
            return RowUnit(planned, planned, Conversion(), None)
        unit = parse_unit_for(spelling, planned, self.file.declared)
        return RowUnit(unit, planned, unit.conversion_to(planned), unit.spelling)


def _not_enrolled(participant: str, enrolled: Collection[str]) -> Unreadable:
    padded = [known for known in enrolled if known.lstrip("0") == participant]
    return Unreadable(
        f"{quoted(participant)} is not an ID in participants.csv.",
        f"Did you mean {quoted(padded[0])}? A spreadsheet drops leading zeros unless the cell "
        "is formatted as text."
        if padded
        else choose_from(participant, enrolled),
    )


class Value(NamedTuple):
    typed: Typed
    unit: RowUnit
    has_own_unit: bool
    """Whether it has a unit that the other results of its row need not have."""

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
        """Return the unit's spelling that holds for a row, or an empty one for the plan's unit."""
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
