"""A stated U in the measurand's unit, or as a share of the mean."""

import math
from typing import NamedTuple

from ptsite.errors import Unreadable, quoted
from ptsite.read.results.cell_values import ByFormat, Entries, TypedUncertainty, percentage_kind
from ptsite.read.results.subjects import RowUnit, Subjects


class Statement(NamedTuple):
    """A U, a k or a method: what is said once of all a cell's replicates."""

    typed: str
    meaning: float | str
    relative: bool = False
    """Whether it is a U that is a fraction of the mean."""
    is_bare: bool = False
    """Whether it is a U whose cell, heading and row state no unit."""

    def agrees_with(self, other: "Statement") -> bool:
        if isinstance(self.meaning, str) or isinstance(other.meaning, str):
            return str(self.meaning).casefold() == str(other.meaning).casefold()
        return self.relative == other.relative and math.isclose(self.meaning, other.meaning)


class StatedUnits(NamedTuple):
    """The spellings of the units stated around a U. Each is empty where nothing is stated."""

    heading: str
    row: str
    results: str
    """The unit of the results beside U, from their row, their heading or their own cell."""


def uncertainty_of(
    cell: str, stated: StatedUnits, measurand_id: str, entries: Entries, subjects: Subjects
) -> Statement:
    typed, around = entries.uncertainty(cell), subjects.unit(measurand_id, stated.results)
    headed = percentage_kind(stated.heading)
    if typed.unit == "%" or headed is not None:
        is_other_unit = typed.unit not in ("", "%") or (stated.heading and headed is None)
        if is_other_unit or len({headed or "", typed.kind} - {""}) > 1:
            raise Unreadable(
                f"U is {quoted(cell)}, but its heading says {quoted(stated.heading)}.",
                "Ask which is meant, and remove the other.",
            )
        return _percentage(cell, typed._replace(kind=typed.kind or headed or ""), stated, around)
    is_short = isinstance(cell, ByFormat) and subjects.abbreviates(typed.unit, around.sent)
    own = ("" if is_short else typed.unit, stated.heading)
    unit = subjects.agreed_unit(measurand_id, *own, stated.row) if any(own) else around
    is_bare = not any((*own, stated.results))
    return Statement(cell, unit.conversion.spread(typed.number), is_bare=is_bare)


def _percentage(
    cell: str, typed: TypedUncertainty, stated: StatedUnits, around: RowUnit
) -> Statement:
    _check_percentage(cell, typed.number, typed.kind, stated.heading, around)
    if typed.kind == "abs":
        return Statement(cell, around.conversion.spread(typed.number))
    return Statement(cell, typed.number / 100, relative=True)


def _check_percentage(cell: str, number: float, kind: str, heading_unit: str, row: RowUnit) -> None:
    if not kind and (row.sent.is_percentage or row.planned.is_percentage):
        if heading_unit:
            raise Unreadable(
                "U is headed with %, which can be read two ways, since the unit is also %.",
                'Head it "U [% abs]" for percentage points, or "U [% rel]" for a share.',
            )
        raise Unreadable(
            f"U is {quoted(cell)}, which can be read two ways, since the unit is also %.",
            f'Write "{number:g} % abs" for percentage points, '
            f'or "{number:g} % rel" for a share of the mean.',
        )
    if kind == "abs" and not row.sent.is_percentage:
        raise Unreadable(
            f"U is {quoted(cell)}, but the unit is {quoted(row.sent)}.",
            f"Give U in {row.sent}, or as % of the mean.",
        )
