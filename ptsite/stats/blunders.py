"""Patterns that gross mistakes leave: a power of ten, and two samples exchanged."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ptsite.stats.arrays import FloatArray, median_of

FEWEST_CELLS = 3
_FAR = 2.5
_FITS = 3.0
_SMALLEST_SPREAD = 0.01
_WIDEST_SPREAD = 0.25
_SMALLEST_FACTOR = 5
_SPREADS_IN_A_FACTOR = 3.5
_MOST_DECADES = 100
_SHARE_OF_ONE_SIGN = 0.75


@dataclass(frozen=True)
class Consensus:
    centre: float
    spread: float

    def distance(self, value: float) -> float:
        return abs(value - self.centre) / self.spread

    def is_far(self, value: float) -> bool:
        return self.distance(value) > _FAR

    def are_far(self, values: FloatArray) -> NDArray[np.bool_]:
        return np.abs(values - self.centre) / self.spread > _FAR

    def fits(self, value: float) -> bool:
        """Never where the others scatter too much to say."""
        size = abs(self.centre)
        tolerance = max(_FITS * self.spread, 0.15 * size)
        return self.spread <= _WIDEST_SPREAD * size and abs(value - self.centre) <= tolerance


def rough_consensus(means: ArrayLike) -> Consensus | None:
    """The median and the scaled median deviation, which a few blunders do not move."""
    if len(values := np.asarray(means, np.float64)) < FEWEST_CELLS:
        return None
    centre = median_of(values)
    spread = 1.483 * median_of(np.abs(values - centre)) or _SMALLEST_SPREAD * abs(centre)
    return Consensus(centre, spread) if spread else None


def power_of_ten(value: float, consensus: Consensus) -> int:
    """The n for which value/10ⁿ fits the others; 0 if none, or if they scatter too much to say."""
    if value * consensus.centre <= 0:
        return 0
    power = round(math.log10(value / consensus.centre))
    return power if consensus.fits(value / 10.0**power) else 0


def usual_range(means: FloatArray) -> tuple[float, float] | None:
    """Return the bounds beyond which a figure is far off by a factor, as under a wrong unit.

    This goes by logarithms, so it also suits counts. None where the means lie about zero.
    """
    centre = median_of(means)
    logarithms = np.log10(means[means * centre > 0] / centre)
    if len(logarithms) < max(FEWEST_CELLS, _SHARE_OF_ONE_SIGN * len(means)):
        return None
    spread = 1.483 * median_of(np.abs(logarithms))
    factor = max(_SMALLEST_FACTOR, 10 ** min(_SPREADS_IN_A_FACTOR * spread, _MOST_DECADES))
    return min(centre / factor, centre * factor), max(centre / factor, centre * factor)


def look_swapped(a: float, at_a: Consensus, b: float, at_b: Consensus) -> bool:
    """Both results are far from their own level, and each fits the other's far better."""
    crossed = max(at_b.distance(a), at_a.distance(b))
    own = min(at_a.distance(a), at_b.distance(b))
    return own > _FAR and crossed < min(_FITS, own / 1.5)
