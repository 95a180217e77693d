"""Whether participants that are high at one level are high at another (ISO 13528, 10.5)."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ptsite.stats.arrays import FloatArray, merge_ties, sample

FEWEST_PAIRS = 5


def rank_correlation(first: ArrayLike, second: ArrayLike) -> float | None:
    """Return Spearman's ρ, with tied values sharing ranks, or None if either set is all equal."""
    a, b = _centred_ranks(first), _centred_ranks(second)
    scale = math.sqrt((a @ a) * (b @ b))
    return float(a @ b) / scale if scale else None


def rank_correlation_critical(p: int, alpha: float) -> float:
    """Return the one-sided critical ρ, by Student's approximation: t / √(t² + p − 2)."""
    t = -float(special.stdtrit(p - 2, alpha))
    return t / math.sqrt(t * t + p - 2)


def _centred_ranks(values: ArrayLike) -> FloatArray:
    merged = merge_ties(sample(values, FEWEST_PAIRS))
    ordered = np.sort(merged)
    below, up_to = ordered.searchsorted(merged), ordered.searchsorted(merged, "right")
    ranks: FloatArray = (below + up_to - len(merged)) / 2
    return ranks
