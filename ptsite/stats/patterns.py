"""Patterns in one laboratory's results that point to a cause: a slip, a swap, a bias, a wrong U."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import chdtri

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
        """Tell whether the value fits the others. It never does if they scatter too much to say."""
        size = abs(self.centre)
        tolerance = max(_FITS * self.spread, 0.15 * size)
        return self.spread <= _WIDEST_SPREAD * size and abs(value - self.centre) <= tolerance


def rough_consensus(means: ArrayLike) -> Consensus | None:
    """Return the median and the scaled median deviation, which a few blunders do not move."""
    if len(values := np.asarray(means, np.float64)) < FEWEST_CELLS:
        return None
    centre = median_of(values)
    spread = 1.483 * median_of(np.abs(values - centre)) or _SMALLEST_SPREAD * abs(centre)
    return Consensus(centre, spread) if spread else None


def power_of_ten(value: float, consensus: Consensus) -> int:
    """Return the n for which value/10ⁿ fits the others; 0 if none, or if they scatter too much."""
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
    """Tell whether both results are far from their own level, and fit the other's far better."""
    crossed = max(at_b.distance(a), at_a.distance(b))
    own = min(at_a.distance(a), at_b.distance(b))
    return own > _FAR and crossed < min(_FITS, own / 1.5)


BIAS_AT_EACH_LEVEL = 1
BIAS_ON_AVERAGE = 2
SMALL_SHARE = 1 / 4
LARGE_FACTOR = 3
FEWEST_UNCERTAINTIES = 5


def one_sided(deviations: Sequence[float]) -> int:
    """Return the side, 1 or −1, where all levels are beyond 1 σ_pt and average beyond 2, or 0."""
    if len(deviations) < 2:
        return 0
    for side in (1, -1):
        outwards = [side * deviation for deviation in deviations]
        if min(outwards) > BIAS_AT_EACH_LEVEL and statistics.fmean(outwards) > BIAS_ON_AVERAGE:
            return side
    return 0


def scattered_throughout(k: Sequence[float], indicators: Sequence[float]) -> bool:
    """Tell whether Mandel's k is beyond its indicator at each of several levels."""
    return len(k) > 1 and all(value > limit for value, limit in zip(k, indicators, strict=True))


def below_repeatability(u: float, s: float, s_r: float, n: int) -> bool:
    """Tell whether u is under half the mean's standard error, by its own scatter and everyone's."""
    return bool(u < 0.5 * min(s, s_r) / n**0.5)


def far_below_others(u: float, stated: Sequence[float], spread: float) -> bool:
    """Tell whether u is under a quarter of the median u, and of the spread between participants."""
    if len(stated) < FEWEST_UNCERTAINTIES:
        return False
    return u < SMALL_SHARE * min(statistics.median(stated), spread)


def far_above_spread(u: float, spread: float) -> bool:
    return u > LARGE_FACTOR * spread


FEWEST_ROUNDS = 6
_LEVEL = 0.05


def root_mean_square(values: Sequence[float]) -> float:
    return math.hypot(*values) / math.sqrt(len(values))


def judged_uncertainty(
    found: float, expected: float, rounds: int
) -> Literal["small", "fits", "large"]:
    """Judge a stated uncertainty by χ², one-sided at 5 % on each side.

    The levels of a round may share one error, so a round is one degree of freedom.
    """
    statistic = rounds * (found / expected) ** 2
    if statistic > chdtri(rounds, _LEVEL):
        return "small"
    return "large" if statistic < chdtri(rounds, 1 - _LEVEL) else "fits"
