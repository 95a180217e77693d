"""The density of a set of results, and whether they fall into two groups."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ptsite.stats.arrays import FloatArray, first_largest, median_of, merge_ties, sample


def kernel_density(values: FloatArray, at: FloatArray, bandwidth: float) -> FloatArray:
    """Return the mean of a normal curve centred on each value."""
    curves = np.exp(-0.5 * ((at[:, None] - values) / bandwidth) ** 2)
    density: FloatArray = curves.mean(axis=1) / (bandwidth * math.sqrt(2 * math.pi))
    return density


def silverman_bandwidth(deviation: float, p: int) -> float:
    return float(0.9 * deviation / p**0.2)


FEWEST_VALUES = 10
_SMALLEST_GROUP = 3
_SMALLEST_SHARE = 0.15
_FEWEST_STEPS_APART = 3.5
_DEEPEST_SADDLE = 0.6
_BANDWIDTH = 0.6


@dataclass(frozen=True)
class TwoGroups:
    low: float
    high: float
    """The groups' medians."""
    low_count: int
    high_count: int


def two_groups(values: ArrayLike) -> TwoGroups | None:
    """Cut the sorted values where that leaves the least scatter within the two parts.

    The parts count as groups when the cut explains more of the variance than it would in a normal
    sample, they are further apart than rounding could put them, and the density dips between them.
    """
    y = np.sort(merge_ties(sample(values, 0)))
    p = len(y)
    if p < FEWEST_VALUES or y[0] == y[-1]:
        return None
    centred = y - y.mean()
    smallest = max(_SMALLEST_GROUP, math.ceil(_SMALLEST_SHARE * p - 1e-9))
    sizes = np.arange(smallest, p - smallest + 1)
    between = np.cumsum(centred)[sizes - 1] ** 2 * p / (sizes * (p - sizes))
    cut = int(sizes[first_largest(between)])
    total = float(centred @ centred)
    within = max(total - float(between.max()), 0.0)
    if within >= total * _least_chance_share(p):
        return None

    low, high = median_of(y[:cut]), median_of(y[cut:])
    step = float(np.diff(np.unique(y)).min())
    if high - low < _FEWEST_STEPS_APART * step:
        return None
    bandwidth = _BANDWIDTH * max(math.sqrt(within / (p - 2)), step)
    density = kernel_density(y, np.linspace(low, high, 41), bandwidth)
    if density.min() > _DEEPEST_SADDLE * min(density[0], density[-1]):
        return None
    return TwoGroups(low, high, cut, p - cut)


def _least_chance_share(p: int) -> float:
    """Return the least share of the variance that chance leaves within the two parts.

    The best cut of a large normal sample leaves 1 − 2/π.

    Small samples can leave far less. The allowance for that is fitted to simulated normal samples,
    of which about 1 in 300 falls below it.
    """
    return (1 - 2 / math.pi) * math.exp(-2.4 / (p - 2) - 3.5 / math.sqrt(p - 2))
