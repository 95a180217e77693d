"""Critical values of Grubbs' test for two outliers, by quadrature.

ISO 5725-2 tabulates them up to p = 40. Here they come from the exact distribution: set a pair
aside from n = p − 2 normal values with sum of squares Q. The pair adds Qρ² to the sum of squares,
where P(ρ² > x) = (1 + x)^−(n−1)/2, in a direction θ that is uniform. It is the highest pair when
ρ·g(θ) exceeds T, the largest deviation of the others in units of √Q. T, ρ and θ are independent.
"""

import math
from functools import cache, lru_cache

import numpy as np
from scipy import special

from ptsite.stats.arrays import FloatArray

_GRID = 2001
_THINNING = 10
_DIRECTIONS = 100
_KEPT_EVERY = 16

# The distribution function of T, by the number of values. Two values always give 1/√2.
_largest_deviation: dict[int, tuple[FloatArray, FloatArray]] = {
    2: (math.sqrt(0.5) + np.array([-1e-9, 1e-9]), np.array([0.0, 1.0]))
}


@cache
def grubbs_pair_critical(p: int, alpha: float) -> float:
    """Return the lower α/2 point of the ratio for one end: two-sided, like the standard's table."""
    if p < 4:
        raise ValueError("needs at least 4 values")
    n = p - 2
    t, cumulative = _distribution_of_largest(n)
    if n > 2:
        t, cumulative = t[::_THINNING], cumulative[::_THINNING]
    reach = math.sqrt(p / (2 * n))
    widest = math.atan(reach * math.sqrt(2))
    theta = (np.arange(_DIRECTIONS) + 0.5) * widest / _DIRECTIONS
    g = reach * np.cos(theta) - np.sin(theta) / math.sqrt(2)
    middles = (t[1:] + t[:-1]) / 2
    is_highest = (1 + (middles[:, None] / g) ** 2) ** (-(n - 1) / 2)
    weights = np.diff(cumulative) * math.comb(p, 2) * widest / math.pi

    # The probability of a ratio below r is the weighted mean of min(is_highest, r^((n−1)/2)).
    # That is concave in the power, so Newton's method climbs to it from zero.
    power = 0.0
    while (short := alpha / 2 - weights @ np.minimum(is_highest, power).mean(axis=1)) > 1e-12:
        power += short / (weights @ (is_highest > power).mean(axis=1))
    return float(power ** (2 / (n - 1)))


# The last is cached, since both levels of α ask for it in turn.
@lru_cache(maxsize=1)
def _distribution_of_largest(count: int) -> tuple[FloatArray, FloatArray]:
    """Return the distribution function of T, by Grubbs' recursion.

    Any of n values is the largest when it exceeds T of the other n − 1.
    """
    known = max(n for n in _largest_deviation if n <= count)
    t, cumulative = _largest_deviation[known]
    for n in range(known + 1, count + 1):
        angle = np.linspace(0, min(math.pi / 2, 9 / math.sqrt(n)), _GRID)
        middle = (angle[1:] + angle[:-1]) / 2
        shrink = math.sqrt((n - 1) / n)
        density = np.cos(middle) ** (n - 3) / special.beta(0.5, (n - 2) / 2)
        exceeds_others = np.interp(np.tan(middle) / shrink, t, cumulative)
        above = np.cumsum((n * density * exceeds_others * angle[1])[::-1])[::-1]
        t, cumulative = shrink * np.sin(angle), np.append(np.maximum(1 - above, 0), 1.0)
        # Keeping every step would take 160 MB for 5,000 participants.
        if n % _KEPT_EVERY == 0:
            _largest_deviation[n] = t, cumulative
    return t, cumulative
