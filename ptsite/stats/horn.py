"""Horn's procedure: location and spread of a small sample from two order statistics."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ptsite.stats.arrays import merge_ties, sample

SAMPLE_SIZES = range(4, 21)
USUAL_QUANTILE = 0.95


@dataclass(frozen=True)
class Pivots:
    low: float
    high: float

    @property
    def half_sum(self) -> float:
        return (self.low + self.high) / 2

    @property
    def range(self) -> float:
        return self.high - self.low


def pivot_depth(p: int) -> int:
    return ((p + 1) // 2 + 1) // 2


def horn_pivots(values: ArrayLike) -> Pivots:
    """Return the order statistics at pivot depth from either end.

    Parameters
    ----------
    values
        The participants' means: at least four.

    Returns
    -------
    Pivots
        `low` and `high`, with their `half_sum` and `range`.

    References
    ----------
    The method page on the assigned value has the procedure, under "Horn".

    Examples
    --------
    >>> pivots = ptsite.horn_pivots([1, 2, 3, 4, 5, 6, 7, 80])
    >>> pivots.low, pivots.high, pivots.half_sum
    (2.0, 7.0, 4.5)
    """
    ordered = np.sort(merge_ties(sample(values, SAMPLE_SIZES.start)))
    depth = pivot_depth(len(ordered))
    return Pivots(low=float(ordered[depth - 1]), high=float(ordered[-depth]))


@cache
def horn_quantile(p: int, quantile: float = USUAL_QUANTILE) -> float:
    """Return t_L: that quantile of (half-sum − μ) / pivot range in normal samples of p values."""
    if p not in SAMPLE_SIZES:
        raise ValueError("needs 4 to 20 values")
    outside = pivot_depth(p) - 1
    between = p - 2 * outside - 2
    arrangements = math.factorial(p) / (math.factorial(outside) ** 2 * math.factorial(between))
    nodes, weights = np.polynomial.legendre.leggauss(48)
    half_span = 4.5
    span, weights = (nodes + 1) * half_span, weights * half_span
    excess, tail = span[None, :], round(1 - quantile, 12)

    def probability_above(t: float) -> float:
        # Only narrow pivots give a large ratio, so the nodes move there.
        narrowing = max(t / 2, 1.0)
        pivot_range = span[:, None] / narrowing
        half_sum = t * pivot_range + excess
        low, high = half_sum - pivot_range / 2, half_sum + pivot_range / 2
        below, above = special.ndtr(low), special.ndtr(-high)
        joint_density = (
            arrangements
            * (below * above) ** outside
            * (1 - below - above) ** between
            * np.exp(-(low**2 + high**2) / 2)
            / (2 * math.pi)
        )
        return float(weights @ joint_density @ weights) / narrowing

    # This bisects by hand, since importing SciPy's solvers takes longer than all of it.
    low, high = 0.0, 2.0
    while probability_above(high) > tail:
        low, high = high, 2 * high
    while high - low > 1e-10:
        middle = (low + high) / 2
        low, high = (middle, high) if probability_above(middle) > tail else (low, middle)
    return (low + high) / 2


def horn_coverage(quantile: float) -> float:
    """Return the coverage of the interval X ± R_L·t_L, in percent."""
    return 100 * (2 * quantile - 1)
