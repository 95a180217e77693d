"""Numbers that a page can both print and calculate with."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Self

from ptsite.language import numbers
from ptsite.rounding import decimals_for, rounded
from ptsite.teach.lesson_language import current_wording
from ptsite.units import Unit

_MOST_ADDED_DECIMALS = 9


class Shown(float):
    """A number that is unrounded in arithmetic, and printed rounded: with its unit, or `bare`."""

    bare: str
    unit: str

    def __new__(cls, value: float, bare: str, unit: Unit | str = "-") -> Self:
        shown = super().__new__(cls, value)
        shown.bare, shown.unit = bare, str(unit)
        return shown

    def __str__(self) -> str:
        return numbers.with_unit(self.bare, self.unit)

    @property
    def decimals(self) -> int:
        digits, has_power, _ = self.bare.partition("×")
        fraction = digits.replace(",", ".").partition(".")[2]
        return len(fraction) + (decimals_for(self, 1) if has_power else 0)


def fixed(value: float, decimals: int = 2, unit: Unit | str = "-") -> Shown:
    digits = "∞" if math.isinf(value) else numbers.fixed(value, decimals, current_wording())
    return Shown(value, digits, unit)


def significant(value: float, figures: int = 3, unit: Unit | str = "-") -> Shown:
    decimals = decimals_for(value, figures) if value and math.isfinite(value) else 0
    return fixed(value, max(decimals, 0), unit)


def typed(value: float, unit: Unit | str = "-") -> Shown:
    """Show a figure that someone stated, without made-up digits."""
    return Shown(value, numbers.shortest(value, current_wording()), unit)


def percent(share: float, decimals: int = 0) -> Shown:
    return fixed(100 * share, decimals, "%")


def about(value: float, figures: int = 2) -> float:
    """Return a round number near the value, for a story to calculate with."""
    return float(rounded(value, decimals_for(value, figures))) if value else 0.0


def listed(values: Iterable[float]) -> str:
    """Join numbers into a list. Plain ones all get the decimals of the longest."""
    given = list(values)
    decimals = numbers.decimals_shown(given)
    shown = (value if isinstance(value, Shown) else fixed(value, decimals) for value in given)
    return ("; " if current_wording().decimal_mark == "," else ", ").join(map(str, shown))


def operands(result: Shown, formula: Callable[..., float], given: Sequence[Shown]) -> list[str]:
    """Print operands with as many more decimals as a calculator needs to get the printed result."""
    wanted = rounded(result, result.decimals)
    for more in range(_MOST_ADDED_DECIMALS):
        cut = [float(rounded(figure, figure.decimals + more)) for figure in given]
        try:
            if abs(rounded(formula(*cut), result.decimals) - wanted) * 10**result.decimals <= 1:
                break
        except (ZeroDivisionError, ValueError):
            continue
    texts = (
        fixed(x, max(figure.decimals, numbers.decimals_shown([x]))).bare
        for x, figure in zip(cut, given, strict=True)
    )
    return [f"({text})" if text.startswith("−") or "×" in text else text for text in texts]
