"""Critical values and indicators of ISO 5725-2, for any p and n."""

import math
from functools import lru_cache

from scipy import special


@lru_cache(maxsize=4096)
def mandel_h_indicator(p: int, alpha: float) -> float:
    """Return h = (p − 1)t / √(p(t² + p − 2)).

    Here t is Student's upper α/2 point with p − 2 degrees of freedom.
    """
    if p < 3:
        raise ValueError("needs at least 3 cells")
    t = -float(special.stdtrit(p - 2, alpha / 2))
    return (p - 1) * t / math.sqrt(p * (t * t + p - 2))


def mandel_k_indicator(p: int, n: int, alpha: float) -> float:
    """Return k = √(p / (1 + (p − 1)/F)).

    Here F is the upper α point with n − 1 and (p − 1)(n − 1) degrees of freedom.
    """
    return math.sqrt(p * _share_of_variance(p, n, alpha))


def cochran_critical(p: int, n: int, alpha: float) -> float:
    """Return C = 1 / (1 + (p − 1)/F), with F at α/p."""
    return _share_of_variance(p, n, alpha / p)


def grubbs_critical(p: int, alpha: float) -> float:
    """Return the two-sided critical value for one outlier: the h formula with t at α/(2p)."""
    return mandel_h_indicator(p, alpha / p)


def _share_of_variance(p: int, n: int, alpha: float) -> float:
    if p < 2 or n < 2:
        raise ValueError("needs at least 2 cells of 2 replicates")
    f = float(special.fdtri(n - 1, (p - 1) * (n - 1), 1 - alpha))
    return 1 / (1 + (p - 1) / f)
