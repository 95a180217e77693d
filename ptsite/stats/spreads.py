"""Simple estimates of a standard deviation (ISO 13528, C.2). Each is 0 where there is no spread."""

import numpy as np
from numpy.typing import ArrayLike

from ptsite.stats.arrays import mean_and_deviation, median_of, merge_ties, sample

MAD_FACTOR = 1.483
FEWEST_FOR_A_SPREAD = 12
"""From fewer cells, a σ_pt that is taken from them gives sound laboratories too many signals."""


def made(values: ArrayLike) -> float:
    """Return MADe = 1.483 × the median absolute deviation from the median."""
    tied = merge_ties(sample(values, 1))
    return MAD_FACTOR * median_of(np.abs(tied - median_of(tied)))


def niqr(values: ArrayLike) -> float:
    """Return nIQR = 0.7413 (Q₃ − Q₁), with quartiles as a spreadsheet's QUARTILE.INC has them."""
    low, high = np.quantile(merge_ties(sample(values, 1)), [0.25, 0.75], method="linear")
    return 0.7413 * float(high - low)


def sd(values: ArrayLike) -> float:
    return mean_and_deviation(sample(values, 1).tolist())[1] or 0.0
