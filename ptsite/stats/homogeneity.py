"""Whether test items are alike (ISO 13528, annex B)."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from ptsite.stats.arrays import mean_and_deviation, root_of_excess


@dataclass(frozen=True)
class ItemSpread:
    mean: float
    s_x: float
    """The standard deviation of the items' means."""
    s_w: float | None
    """The standard deviation within items; None where each was measured once."""
    s_s: float
    """The standard deviation between items."""
    g: int
    m: float
    """The number of measurements of an item; the harmonic mean where the items differ in that."""
    degrees_within: int

    def extended_limit(self, allowed: float) -> float | None:
        """Return √(F₁·allowed² + F₂·s_w²), the limit for s_s that allows for the study's error."""
        if self.s_w is None:
            return None
        F_1, F_2 = extended_factors(self.g, self.m, self.degrees_within)
        return math.sqrt(F_1 * allowed**2 + F_2 * self.s_w**2)


def item_spread(items: Sequence[Sequence[float]]) -> ItemSpread:
    """Estimate the spread within and between items, with s_s = √max(0, s_x² − s_w²/m).

    Single measurements give s_s = s_x, an upper bound.
    """
    cells = [mean_and_deviation(item) for item in items]
    mean, s_x = mean_and_deviation([mean for mean, _ in cells])
    if s_x is None:
        raise ValueError("needs at least 2 items")
    counts = [len(item) for item in items]
    g, m, degrees = len(items), float(statistics.harmonic_mean(counts)), sum(counts) - len(items)
    if not degrees:
        return ItemSpread(mean, s_x, None, s_x, g, m, degrees)
    variances = [(s or 0.0) ** 2 for _, s in cells]
    s_w = math.sqrt(np.average(variances, weights=np.subtract(counts, 1)))
    return ItemSpread(mean, s_x, s_w, root_of_excess(s_x**2, s_w**2 / m), g, m, degrees)


def extended_factors(g: int, m: float, degrees_within: int) -> tuple[float, float]:
    """Return F₁ = χ²₀.₉₅(g − 1)/(g − 1) and F₂ = (F₀.₉₅(g − 1, g(m − 1)) − 1)/m."""
    F_1 = float(special.chdtri(g - 1, 0.05)) / (g - 1)
    return F_1, (float(special.fdtri(g - 1, degrees_within, 0.95)) - 1) / m


def study_mean(items: Sequence[Sequence[float]]) -> float:
    """Return the mean of the items' means, so that each item weighs the same."""
    return mean_and_deviation([mean_and_deviation(item)[0] for item in items])[0]
