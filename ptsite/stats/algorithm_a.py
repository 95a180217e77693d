"""Algorithm A: a robust mean and standard deviation (ISO 13528, C.3)."""

import math
from dataclasses import dataclass
from itertools import islice

from numpy.typing import ArrayLike

from ptsite.stats.arrays import median_of, merge_ties, sample
from ptsite.stats.passes import algorithm_a_limit, algorithm_a_passes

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
        """The standard uncertainty of the robust mean, 1.25 s*/√p."""
        return None if self.deviation is None else 1.25 * self.deviation / math.sqrt(self.p)


def algorithm_a(values: ArrayLike) -> RobustEstimate:
    """Clip the values to x* ± 1.5 s*, take their mean and 1.134 × their deviation, and repeat.

    The standard stops at three unchanged figures, which can leave s* several per cent low;
    this goes on until both estimates have settled. Where many values tie, that can take half a
    million passes, so after MOST_PASSES their limit is solved for.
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
