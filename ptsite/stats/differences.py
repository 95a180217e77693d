"""The absolute differences between results of different participants, without listing them.

15,000 results have over 100 million differences. Among sorted results, those within x above a
result are a run that ends where a binary search says, so all counts take one pass.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ptsite.stats.arrays import EQUAL_WITHIN, FloatArray, IntArray, merge_ties, sample

_NOISE = EQUAL_WITHIN / 5


class Difference(NamedTuple):
    size: float
    noise: float = 0.0
    """It inherits the rounding noise of its two results, however small it is itself."""


ZERO = Difference(0.0)


class Differences:
    """The differences between results of different participants.

    Each pair of participants weighs the same. Differences that are equal on paper are tied.
    """

    def __init__(self, cells: Sequence[Sequence[float]]) -> None:
        results = merge_ties(sample([value for cell in cells for value in cell], 1))
        counts = np.array([len(cell) for cell in cells])
        order = np.argsort(results, kind="stable")
        size = len(results)
        self._values = results[order]
        self._noise = _NOISE * np.abs(self._values)
        self._owner = np.repeat(np.arange(len(cells)), counts)[order]
        self._weight = 1 / counts[self._owner]
        self._weight_before = np.append(0.0, np.cumsum(self._weight))
        self._pairs = len(cells) * (len(cells) - 1) / 2
        self._position = np.arange(size)
        # The keys sort by participant, then position, to count a participant's own results in a
        # run.
        self._own = np.sort(self._owner * size + self._position)
        self._own_up_to_self = self._own_before(self._position + 1)
        # Find the nearest result on either side that belongs to someone else.
        starts = np.flatnonzero(np.diff(self._owner, prepend=-1))
        stretch = np.searchsorted(starts, self._position, "right") - 1
        self._previous_other = starts[stretch] - 1
        self._next_other = np.append(starts, size)[stretch + 1]

    def share_up_to(self, x: Difference) -> float:
        """Return H(x), the weighted share of the differences that are at most x."""
        ends = self._ends(x.size + self._slack(x))
        everyone = self._weight_before[ends] - self._weight_before[1:]
        own = self._weight * (self._own_before(ends) - self._own_up_to_self)
        return float(self._weight @ (everyone - own)) / self._pairs

    def above(self, x: Difference) -> Difference | None:
        """Return the least difference that exceeds x."""
        ends, count = self._ends(x.size + self._slack(x)), len(self._values)
        first = np.minimum(ends, count - 1)
        partner = np.where(self._owner[first] == self._owner, self._next_other[first], ends)
        found = (partner < count).nonzero()[0]
        gaps = self._values[partner[found]] - self._values[found]
        return self._difference(found, gaps, int(gaps.argmin())) if len(gaps) else None

    def below(self, x: Difference) -> Difference:
        """Return the greatest difference short of x, or zero."""
        return self._greatest_within(np.maximum(x.size - self._slack(x), 0.0))

    def quantile(self, share: float) -> Difference:
        """Find the least positive difference at which H reaches the share, by bisection."""
        low, high = self.above(ZERO) or ZERO, self._greatest_within(self._values + np.inf)
        while high.size - low.size > 2 * (low.noise + high.noise):
            middle = Difference((low.size + high.size) / 2)
            if self.share_up_to(middle) >= share:
                high = self._greatest_within(middle.size + self._slack(middle))
            else:
                low = self.above(middle) or high
        return low

    def _greatest_within(self, reach: FloatArray) -> Difference:
        last = self._ends(reach) - 1
        partner = np.where(self._owner[last] == self._owner, self._previous_other[last], last)
        found = (partner > self._position).nonzero()[0]
        gaps = self._values[partner[found]] - self._values[found]
        return self._difference(found, gaps, int(gaps.argmax())) if gaps.any() else ZERO

    def _difference(self, lower: IntArray, gaps: FloatArray, which: int) -> Difference:
        return Difference(
            float(gaps[which]), float(self._noise[lower[which]] + _NOISE * gaps[which])
        )

    def _slack(self, x: Difference) -> FloatArray:
        """Return for each result how far a difference from it may be from x and still equal it."""
        return self._noise + (x.noise + _NOISE * x.size)

    def _ends(self, reach: FloatArray) -> IntArray:
        """Return for each result the position after the last one that is at most `reach` higher."""
        return self._values.searchsorted(self._values + reach, "right")

    def _own_before(self, positions: IntArray) -> IntArray:
        return self._own.searchsorted(self._owner * len(self._values) + positions)
