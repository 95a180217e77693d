"""Algorithm A: a robust mean and standard deviation (ISO 13528, C.3)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from ptsite.stats.arrays import FloatArray, median_of, merge_ties, sample
from ptsite.stats.spreads import MAD_FACTOR

_REACH = 1.5
_FACTOR = 1.134


def algorithm_a_passes(values: FloatArray) -> Iterator[tuple[float, float, FloatArray]]:
    """Yield x*, s* and the values that gave them: first the start, then each pass, without end."""
    x = median_of(values)
    s = MAD_FACTOR * median_of(np.abs(values - x)) or float(values.std(ddof=1))
    clipped = values
    while True:
        yield x, s, clipped
        clipped = values.clip(x - _REACH * s, x + _REACH * s)
        x = float(clipped.sum()) / len(values)
        residuals = clipped - x
        s = _FACTOR * math.sqrt(residuals @ residuals / (len(values) - 1))


def algorithm_a_limit(values: FloatArray) -> tuple[float, float]:
    """Return the x* and s* that a pass leaves unchanged; s* is 0 if the spread shrinks to nothing.

    With l values clipped from below, h from above, and m between, of mean a and sum of squares q:

        s² = q / [(p − 1)/1.134² − 1.5² (l + h + (h − l)²/m)]        x = a + 1.5 s (h − l)/m

    As s falls from infinity, the ends are clipped one by one. The first split whose s clips no
    further value is the solution, which is unique (Huber 1964, proposal 2).
    """
    inner, low, high = np.sort(values), 0, 0
    while inner[0] < inner[-1]:
        mean, tilt = float(inner.mean()), (high - low) / len(inner)
        room = (len(values) - 1) / _FACTOR**2 - _REACH**2 * (low + high + (high - low) * tilt)
        s = math.sqrt(float(np.square(inner - mean).sum()) / room)
        clips_lowest_at = (mean - inner[0]) / (_REACH * (1 - tilt))
        clips_highest_at = (inner[-1] - mean) / (_REACH * (1 + tilt))
        if s >= max(clips_lowest_at, clips_highest_at):
            return mean + _REACH * s * tilt, s
        if clips_lowest_at > clips_highest_at:
            tied = int(inner.searchsorted(inner[0], "right"))
            inner, low = inner[tied:], low + tied
        else:
            tied = len(inner) - int(inner.searchsorted(inner[-1]))
            inner, high = inner[:-tied], high + tied
    return float(inner[0]), 0.0


CONVERGED = 1e-10
COLLAPSED = 1e-9
MOST_PASSES = 1000


@dataclass(frozen=True)
class RobustEstimate:
    mean: float
    deviation: float | None
    """None when so many values are equal that the spread shrinks to nothing."""
    p: int

    @property
    def uncertainty(self) -> float | None:
        """Return the standard uncertainty of the robust mean, 1.25 s*/√p."""
        return None if self.deviation is None else 1.25 * self.deviation / math.sqrt(self.p)


def algorithm_a(values: ArrayLike) -> RobustEstimate:
    """Clip the values to x* ± 1.5 s*, take their mean and 1.134 × their deviation, and repeat.

    The standard stops at three unchanged figures, which can leave s* several per cent low; this
    goes on until both estimates have settled. Where many values tie, that can take half a million
    passes, so after MOST_PASSES their limit is solved for.

    Parameters
    ----------
    values
        The participants' means.

    Returns
    -------
    RobustEstimate
        The `mean` x*, the `deviation` s* and the `uncertainty` of x*. Without any spread, x* is the
        median and the other two are None.

    References
    ----------
    ISO 13528, C.3.

    Examples
    --------
    >>> found = ptsite.algorithm_a([9, 10, 11])
    >>> found.mean, round(found.deviation, 3)
    (10.0, 1.134)
    """
    original = merge_ties(sample(values, 1))
    p = len(original)
    median = median_of(original)
    # Working around the median keeps the digits of a small spread on a large value.
    centred = original - median
    if not centred.any():
        return RobustEstimate(median, None, p)
    passes = algorithm_a_passes(centred)
    x, start, _ = next(passes)
    s = start
    for next_x, next_s, _ in islice(passes, MOST_PASSES):
        settled = max(abs(next_x - x), abs(next_s - s)) < CONVERGED * next_s
        x, s = next_x, next_s
        if settled or s < COLLAPSED * start:
            break
    else:
        x, s = algorithm_a_limit(centred)
    if s < COLLAPSED * start:
        return RobustEstimate(median, None, p)
    return RobustEstimate(median + x, s, p)
