"""One pass of Cochran's or Grubbs' test (ISO 5725-2, 7.3.3 and 7.3.4)."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ptsite.stats.arrays import FloatArray, first_largest, sample
from ptsite.stats.critical import cochran_critical, grubbs_critical
from ptsite.stats.grubbs_pair import grubbs_pair_critical

Verdict = Literal["correct", "straggler", "outlier"]
End = Literal["high", "low"]


@dataclass(frozen=True)
class TestStatistic:
    suspects: tuple[int, ...]
    """Positions in the tested values, the most extreme first."""
    statistic: float
    critical_5: float
    critical_1: float

    @property
    def verdict(self) -> Verdict:
        # The test for two outliers is significant when its statistic is small.
        sign = 1 if self.critical_1 > self.critical_5 else -1
        if sign * self.statistic > sign * self.critical_1:
            return "outlier"
        return "straggler" if sign * self.statistic > sign * self.critical_5 else "correct"


def cochran(deviations: ArrayLike, n: int) -> TestStatistic:
    """Run one pass of Cochran's test, C = max s² / Σs².

    Parameters
    ----------
    deviations
        The cells' standard deviations.
    n
        The number of replicates in a cell.

    Returns
    -------
    TestStatistic
        The `statistic`, `critical_5`, `critical_1` and the `verdict`. `suspects` has the most
        extreme one's index.

    References
    ----------
    ISO 5725-2, 7.3.3.

    Examples
    --------
    >>> found = ptsite.cochran([1, 1, 1, 3], n=3)
    >>> found.statistic, round(found.critical_5, 3), found.verdict
    (0.75, 0.768, 'correct')
    """
    variances = sample(deviations, 2) ** 2
    if not variances.any():
        raise ValueError("needs a cell with some spread")
    p = len(variances)
    return TestStatistic(
        suspects=(first_largest(variances),),
        statistic=float(variances.max() / variances.sum()),
        critical_5=cochran_critical(p, n, 0.05),
        critical_1=cochran_critical(p, n, 0.01),
    )


def grubbs(values: ArrayLike, end: End) -> TestStatistic:
    """Run one pass of Grubbs' test: G is the extreme's distance from the mean, in deviations.

    Parameters
    ----------
    values
        The participants' means.
    end
        "high" or "low".

    Returns
    -------
    TestStatistic
        The `statistic`, `critical_5`, `critical_1` and the `verdict`. `suspects` has the most
        extreme one's index.

    References
    ----------
    ISO 5725-2, 7.3.4.

    Examples
    --------
    >>> found = ptsite.grubbs([10, 10, 10, 14], "high")
    >>> found.statistic, round(found.critical_1, 3), found.verdict
    (1.5, 1.496, 'outlier')
    """
    return grubbs_at_both_ends(values)[end]


def grubbs_at_both_ends(values: ArrayLike) -> dict[End, TestStatistic]:
    high = _outwards(values, "high", at_least=3)
    p = len(high)
    mean = float(high.sum()) / p
    deviation = math.sqrt(np.square(high - mean).sum() / (p - 1))
    critical = grubbs_critical(p, 0.05), grubbs_critical(p, 0.01)

    def at(outwards: FloatArray, centre: float) -> TestStatistic:
        statistic = (float(outwards[outwards.argmax()]) - centre) / deviation
        return TestStatistic((first_largest(outwards),), statistic, *critical)

    return {"high": at(high, mean), "low": at(-high, -mean)}


def grubbs_pair(values: ArrayLike, end: End) -> TestStatistic:
    """Run Grubbs' test for two outliers at one end.

    G is the sum of squares without the two highest or lowest values, over that of all.
    """
    outwards = _outwards(values, end, at_least=4)
    p = len(outwards)
    order = np.argsort(-outwards, kind="stable")
    return TestStatistic(
        suspects=(int(order[0]), int(order[1])),
        statistic=_sum_of_squares(outwards[order[2:]]) / _sum_of_squares(outwards),
        critical_5=grubbs_pair_critical(p, 0.05),
        critical_1=grubbs_pair_critical(p, 0.01),
    )


def _sum_of_squares(values: FloatArray) -> float:
    return float(np.square(values - values.sum() / len(values)).sum())


def _outwards(values: ArrayLike, end: End, at_least: int) -> FloatArray:
    """Return the values turned so that the tested end is the high one."""
    array = sample(values, at_least)
    shifted = array - float(array[0])
    if not np.count_nonzero(shifted):
        raise ValueError("needs values that differ")
    return shifted if end == "high" else -shifted
