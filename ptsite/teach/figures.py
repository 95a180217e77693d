"""Numbers that a page can both print and calculate with."""

import math
from typing import Self

from ptsite.language import numbers
from ptsite.language.wording import wording_for
from ptsite.rounding import decimals_for
from ptsite.units import Unit


class Shown(float):
    """Unrounded in arithmetic; printed rounded, with its unit, or `bare` without."""

    bare: str
    unit: str

    def __new__(cls, value: float, bare: str, unit: Unit | str = "-") -> Self:
        shown = super().__new__(cls, value)
        shown.bare, shown.unit = bare, str(unit)
        return shown

    def __str__(self) -> str:
        return numbers.with_unit(self.bare, self.unit)


def fixed(value: float, decimals: int = 2, unit: Unit | str = "-") -> Shown:
    digits = "∞" if math.isinf(value) else numbers.fixed(value, decimals, wording_for())
    return Shown(value, digits, unit)


def significant(value: float, figures: int = 3, unit: Unit | str = "-") -> Shown:
    decimals = decimals_for(value, figures) if value and math.isfinite(value) else 0
    return fixed(value, max(decimals, 0), unit)


def typed(value: float, unit: Unit | str = "-") -> Shown:
    """A figure that someone stated, without made-up digits."""
    return Shown(value, numbers.shortest(value, wording_for()), unit)


def percent(share: float, decimals: int = 0) -> Shown:
    return fixed(100 * share, decimals, "%")
