"""Sample figures in which values that are equal on paper stay equal in floating point."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

FloatArray = NDArray[np.float64]
IntArray = NDArray[np.int64]

EQUAL_WITHIN = 1e-12


def sample(values: ArrayLike, at_least: int) -> FloatArray:
    array = np.asarray(values, dtype=np.float64)
    if array.ndim != 1 or not at_least <= len(array) == np.count_nonzero(np.isfinite(array)):
        raise ValueError(f"needs a flat sequence of at least {at_least} finite numbers")
    return array


def listed(values: FloatArray) -> list[float | None]:
    """Return plain numbers, with None for NaN."""
    is_missing = np.isnan(values)
    if is_missing.all():
        return [None] * len(values)
    numbers: list[float | None] = values.tolist()
    for at in np.flatnonzero(is_missing).tolist():
        numbers[at] = None
    return numbers


def mean_and_deviation(values: Sequence[float]) -> tuple[float, float | None]:
    """Return a cell's mean and sample standard deviation, which one value does not have."""
    n = len(values)
    if n == 1:
        return values[0], None
    mean = math.fsum(values) / n
    deviation = math.dist(values, (mean,) * n) / math.sqrt(n - 1)
    if deviation <= EQUAL_WITHIN * abs(mean):
        return min(values), 0.0
    return mean if abs(mean) > EQUAL_WITHIN * deviation else 0.0, deviation


def median_of(values: FloatArray) -> float:
    """Return what np.median does, which takes ten times as long on a round's few values."""
    ordered = np.sort(values)
    half = len(ordered) // 2
    return float(ordered[half] if len(ordered) % 2 else (ordered[half - 1] + ordered[half]) / 2)


def exceeds(value: float, limit: float, size: float = 0.0) -> bool:
    """Tell whether the value exceeds the limit by more than rounding noise.

    The noise is that of the limit, or of figures of the given size.
    """
    return value - limit > EQUAL_WITHIN * max(abs(limit), abs(size))


def root_of_excess(variance: float, explained: float) -> float:
    """Return √max(0, variance − explained), without letting noise of 1e-16 become 1e-8."""
    return math.sqrt(variance - explained) if exceeds(variance, explained) else 0.0


def merge_ties(values: FloatArray) -> FloatArray:
    """Give values that differ only by rounding noise the same bits."""
    ordered = np.sort(values)
    gaps = ordered[1:] - ordered[:-1]
    apart = gaps > EQUAL_WITHIN * np.abs(ordered[1:])
    if np.count_nonzero(apart) == np.count_nonzero(gaps):
        return values
    lowest: FloatArray = ordered[np.concatenate(([True], apart))]
    return lowest[lowest.searchsorted(values, "right") - 1]


def most_are_equal(merged: FloatArray) -> bool:
    """Tell whether more than half of the values, whose ties are merged, are the same."""
    ordered = np.sort(merged)
    # More than half of the sorted values include the middle one.
    return bool(2 * np.count_nonzero(ordered == ordered[len(ordered) // 2]) > len(merged))


def first_largest(values: FloatArray) -> int:
    """Return the place of the first largest value, so that a tie breaks alike in every unit."""
    largest, smallest = float(values[values.argmax()]), float(values[values.argmin()])
    return int((values >= largest - 1e-9 * (largest - smallest)).argmax())


def commonest_count(counts: IntArray) -> int:
    """Return the critical values' n: the commonest number of replicates, the smaller on a tie."""
    return int(np.bincount(counts).argmax())
