"""Figures with the digits that their uncertainty warrants."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache
from typing import TypeAlias

from ptsite.language.wording import Wording
from ptsite.model.evaluation import SeriesEvaluation
from ptsite.model.plan import Measurand
from ptsite.model.scales import SCALES, Scale
from ptsite.model.scores import SCORES, RatedBy
from ptsite.model.settings import Series
from ptsite.model.text import Text
from ptsite.rounding import decimals_for, rounded
from ptsite.units import Quantity, Unit
from ptsite.units.unit import magnitude_in

Amount: TypeAlias = Quantity | float
"""A plain number is in the measurand's unit already."""

UNDEFINED = "–"
_SUPERSCRIPTS = str.maketrans("0123456789-−+.,/", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁺··⁄")
_POWER = re.compile(r" ?(?:\^|\*\*) ?(?:\(([-−+0-9.,/]+)\)|([-−+]?[0-9]+(?:[.,][0-9]+)?))")
_MOST_PLAIN_DECIMALS = 7
_MOST_FIGURES = 15


def typeset(digits: str, w: Wording) -> str:
    """Turn Python's spelling of a number into the reader's."""
    mantissa, _, exponent = digits.partition("e")
    text = mantissa.replace("-", "−").replace(".", w.decimal_mark)
    return f"{text}×10{str(int(exponent)).translate(_SUPERSCRIPTS)}" if exponent else text


# It is cached, since a figure stands in tables, charts, its owner's page and a certificate.
@lru_cache(maxsize=16384)
def fixed(value: float | None, decimals: int, w: Wording) -> str:
    if value is None:
        return UNDEFINED
    if abs(value) >= 1e5 or (value and decimals > 9):
        decimals = min(decimals, decimals_for(value, _MOST_FIGURES))
    number = rounded(value, decimals)
    tiny = decimals > _MOST_PLAIN_DECIMALS and abs(number) < 1e-3
    if tiny and not number:
        return "0"
    return typeset(f"{number:{'e' if tiny or abs(number) >= 1e15 else 'f'}}", w)


def score(value: float | None, w: Wording, name: RatedBy = "z") -> str:
    return fixed(value, SCORES[name].decimals, w)


def shortest(value: float, w: Wording) -> str:
    """Format a figure that someone typed, or its conversion, without made-up digits."""
    return typeset(f"{value + 0.0:.12g}", w)


def told_apart(figures: Sequence[float], decimals: int, w: Wording) -> list[str]:
    """Format figures with these decimals, or as many more as it takes to tell them apart."""
    if len(set(shown := [fixed(figure, decimals, w) for figure in figures])) == len(figures):
        return shown
    distinct = len({f"{figure:.12g}" for figure in figures})
    for tried in range(decimals, decimals + _MOST_FIGURES):
        if len(set(shown := [fixed(figure, tried, w) for figure in figures])) >= distinct:
            break
    return shown


def unit_text(unit: Unit | str) -> str:
    """Return a unit as the plan spells it, with its powers raised."""
    return _with_raised_powers(str(unit))


@lru_cache(maxsize=256)
def _with_raised_powers(spelling: str) -> str:
    return _POWER.sub(lambda power: (power[1] or power[2]).translate(_SUPERSCRIPTS), spelling)


def unit_of(measurand: Measurand) -> str:
    """Return a measurand's typeset unit, or "" for categories."""
    return "" if measurand.categories else unit_text(measurand.unit)


def corrected(number: float, measurand: Measurand, w: Wording) -> str:
    right = measurand.figure(number)
    return right if isinstance(right, str) else shortest(right, w)


def with_unit(figure: str, unit: Unit | str) -> str:
    spelling = unit_text(unit)
    return figure if figure == UNDEFINED or spelling in ("-", "1") else f"{figure}\xa0{spelling}"


@dataclass(frozen=True)
class SeriesFormat:
    """The format of a series' quantities: their unit and their decimals."""

    unit: Unit
    decimals: int
    w: Wording
    series: Series | None = None

    @classmethod
    def of(cls, result: SeriesEvaluation, w: Wording) -> "SeriesFormat":
        """Return a series' format.

        Unless the plan sets the decimals, two significant figures of the finest of u_X, σ_pt and δ
        decide them.
        """
        series = result.series
        if series.measurand.decimals is not None:
            return cls.of_series(series, series.measurand.decimals, w)
        spreads = (
            x
            for assessed in result.with_groups
            for x in (assessed.u_X, assessed.sigma_pt, assessed.tolerance)
        )
        sizes = [x.magnitude for x in spreads if x is not None and x.magnitude]
        if not sizes and result.precision.s_R is not None and result.precision.s_R.magnitude:
            sizes = [result.precision.s_R.magnitude]
        if sizes:
            return cls.of_series(series, decimals_for(min(sizes), 2), w)
        return cls.of_series(series, _decimals_sent(result) if series.scale.is_linear else 2, w)

    @classmethod
    def of_series(cls, series: Series, decimals: int, w: Wording) -> "SeriesFormat":
        return cls(series.unit, max(decimals, 0), w, series)

    @property
    def scale(self) -> Scale:
        return self.series.scale if self.series else SCALES["linear"]

    @property
    def as_sent(self) -> "SeriesFormat":
        """Return the format for what is in the measurand's unit, whatever the scale."""
        if self.series is None or self.scale.is_linear:
            return self
        return replace(self, unit=self.series.measurand.unit, decimals=0, series=None)

    def count(self, value: Amount) -> str:
        """Format a logarithm as what it stands for, to three figures, or one for each decimal."""
        number = self.scale.back(self.number(value))
        figure = fixed(number, decimals_for(number, max(self.decimals, 3)), self.w)
        return with_unit(figure, self.as_sent.unit)

    def on_both_scales(self, value: Amount | None, unit: bool = False) -> str:
        figure = self.value(value, unit)
        if value is None or self.scale.is_linear:
            return figure
        return self.w.plain("both_scales", log=figure, count=self.count(value))

    def number(self, value: Amount) -> float:
        return value if isinstance(value, float) else magnitude_in(value, self.unit.pint)

    def size(self, spread: Amount) -> float:
        return spread if isinstance(spread, float) else magnitude_in(spread, self.unit.difference)

    def value(self, value: Amount | None, unit: bool = False) -> str:
        figure = fixed(None if value is None else self.number(value), self.decimals, self.w)
        return with_unit(figure, self.unit) if unit else figure

    def spread(self, spread: Amount | None, unit: bool = False) -> str:
        """Format a spread, with never fewer than two significant figures."""
        if spread is None:
            return UNDEFINED
        size = self.size(spread)
        figure = fixed(size, max(self.decimals, decimals_for(size, 2) if size else 0), self.w)
        return with_unit(figure, self.unit) if unit else figure

    def difference(self, difference: Quantity | float | None) -> str:
        """Format a difference with its sign, and the decimals of the values it lies between."""
        return fixed(None if difference is None else self.size(difference), self.decimals, self.w)

    def heading(self, key: str) -> Text:
        """Return a column's or an axis's name, with the unit."""
        return self.titled(self.w(key))

    def titled(self, name: Text) -> Text:
        if str(self.unit) in ("-", "1"):
            return name
        return self.w("with_unit", name=name, unit=unit_text(self.unit))


def decimals_shown(values: Iterable[float]) -> int:
    """Return the number of decimals that shows all of these typed figures whole."""
    exponents = (Decimal(f"{value:.12g}").normalize().as_tuple().exponent for value in values)
    return max([0, *(-int(exponent) for exponent in exponents)])


def _decimals_sent(result: SeriesEvaluation) -> int:
    results = (sent for row in result.participants if row.took_part for sent in row.results)
    figures = (figure for result in results for figure in (result.magnitude, result.corrected))
    return decimals_shown(filter(None, figures))
