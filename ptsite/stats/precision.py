"""Repeatability and reproducibility (ISO 5725-2, 7.4)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ptsite.stats.arrays import merge_ties, root_of_excess, sample

LIMIT_FACTOR = 2.8
"""The factor from a standard deviation to r or R, the limit for two results' difference."""


@dataclass(frozen=True)
class Variances:
    """The general mean and the standard deviations; None where the data cannot give one."""

    mean: float
    s_r: float | None
    s_L: float | None
    s_R: float | None


def precision(means: ArrayLike, deviations: ArrayLike, counts: ArrayLike) -> Variances:
    """Estimate repeatability and reproducibility by a one-way analysis of variance.

    A negative estimate of s_L² is taken as zero.

    Parameters
    ----------
    means
        The cells' means.
    deviations
        Their standard deviations. Give 0 for a single result, which still counts in the mean and
        between laboratories.
    counts
        Their numbers of replicates, which may differ.

    Returns
    -------
    Variances
        The general `mean`, `s_r`, `s_L` and `s_R`. One that is undefined is None.

    References
    ----------
    ISO 5725-2, 7.4.

    Examples
    --------
    >>> found = ptsite.precision([9, 10, 11], [1, 1, 1], [2, 2, 2])
    >>> found.s_r, round(found.s_L**2, 6), round(found.s_R**2, 6)
    (1.0, 0.5, 1.5)
    """
    y, s, n = merge_ties(sample(means, 1)), sample(deviations, 1), sample(counts, 1)
    p = len(y)
    centred = y - y[0]
    shift = float((centred * n).sum() / n.sum())
    mean = float(y[0]) + shift
    s_r = math.sqrt(np.sum((n - 1) * s**2) / np.sum(n - 1)) if n.max() > 1 else None
    if p == 1:
        return Variances(mean, s_r, None, None)
    s_d_squared = float(np.sum(n * (centred - shift) ** 2)) / (p - 1)
    if s_r is None:
        return Variances(mean, None, None, math.sqrt(s_d_squared))
    n_bar = float(n.sum() - np.sum(n**2) / n.sum()) / (p - 1)
    s_L = root_of_excess(s_d_squared, s_r**2) / math.sqrt(n_bar)
    return Variances(mean, s_r, s_L, math.hypot(s_r, s_L))
