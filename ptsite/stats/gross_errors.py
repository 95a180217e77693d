"""Gross errors that hide each other from Grubbs' test and Algorithm A, and remote figures."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ptsite.stats.algorithm_a import algorithm_a
from ptsite.stats.arrays import FloatArray, mean_and_deviation, median_of, merge_ties, sample
from ptsite.stats.q_hampel import q_hampel
from ptsite.stats.spreads import made

MOST_CELLS = 30
"""Among more cells than this, so many gross errors are a second group."""
SIZES = range(4, MOST_CELLS + 1)
SUSPECT_DISTANCE = 3
FAR_DISTANCE = 5
OUTLIER_DISTANCE = 12
REMOTE_FACTOR = 10
_INSIDE_ALGORITHM_A = 3
_MOST_UNITS_IN_A_STEP = 5
_WIDTHS_BETWEEN_HALVES = 30
_WIDTHS_BESIDE_A_PAIR = 150
# Rounded, a figure that lies just on a limit falls on the same side in every unit.
_DECIMALS = 9


@dataclass(frozen=True)
class RobustDistances:
    distances: tuple[float, ...]
    """The distance of each cell's mean from Hampel's mean, in the Q method's s*."""
    far: tuple[int, ...]
    """The places of the cells beyond FAR_DISTANCE."""
    has_broken_down: bool
    """Whether Algorithm A takes a far cell for an ordinary one."""


def robust_distances(cells: Sequence[Sequence[float]]) -> RobustDistances | None:
    """Hold each participant's replicates against Q/Hampel, which bears up to half of them far off.

    Algorithm A fails from about a quarter on. Returns None where the results have no spread.
    """
    robust = q_hampel(cells)
    if not robust.deviation:
        return None
    means = merge_ties(sample([mean_and_deviation(cell)[0] for cell in cells], 1))
    distances = _in_spreads(means, robust.mean, robust.deviation)
    far, is_hidden = np.flatnonzero(distances > FAR_DISTANCE), False
    if len(far) and (usual := algorithm_a(means)).deviation:
        is_hidden = any(_in_spreads(means[far], usual.mean, usual.deviation) <= _INSIDE_ALGORITHM_A)
    return RobustDistances(tuple(distances.tolist()), tuple(far.tolist()), is_hidden)


def is_remote(figures: ArrayLike, means: FloatArray, step: float = 0.0) -> list[bool]:
    """Tell which figures lie more than 10 × max(MADe, step) from the median of the means."""
    values, median = sample(figures, 0), median_of(means)
    if not (spread := max(made(means), step)):
        return list(values != median)
    return list(_in_spreads(values, median, spread) > REMOTE_FACTOR)


def half_apart(means: ArrayLike, step: float = 0.0) -> float | None:
    """Return the middle of a close half of the means, if the whole other half lies far from it.

    With just half far off, the median lies in the gap, and every robust spread spans that.
    """
    ordered = np.sort(sample(means, 0))
    half, is_odd = divmod(len(ordered), 2)
    if is_odd or len(ordered) not in SIZES:
        return None
    # Two means lie close together by chance far more often than three.
    widths = _WIDTHS_BETWEEN_HALVES if half > 2 else _WIDTHS_BESIDE_A_PAIR
    halves = np.lib.stride_tricks.sliding_window_view(ordered, half)
    middles = (halves[:, (half - 1) // 2] + halves[:, half // 2]) / 2
    reaches = widths * np.maximum(halves[:, -1] - halves[:, 0], step)
    are_far = np.abs(ordered - middles[:, None]) > reaches[:, None]
    return next(map(float, middles[are_far.sum(axis=1) == half]), None)


def rounding_step(results: ArrayLike, last_digit: float) -> float:
    """Return the smallest gap between two results, but at most 5 units of their last digit.

    Without that bound, the gap between a gross error and equal results would hide that error.
    """
    gaps = np.diff(np.unique(merge_ties(sample(results, 1))))
    return float(gaps.min(initial=_MOST_UNITS_IN_A_STEP * last_digit))


def _in_spreads(values: FloatArray, centre: float, spread: float) -> FloatArray:
    return np.round(np.abs(values - centre) / spread, _DECIMALS)
