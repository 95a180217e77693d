"""A laboratory's deviations over rounds, against the uncertainty that it states."""

import math
from collections.abc import Sequence
from typing import Literal

from scipy.special import chdtri

FEWEST_ROUNDS = 6
_LEVEL = 0.05


def root_mean_square(values: Sequence[float]) -> float:
    return math.hypot(*values) / math.sqrt(len(values))


def judged_uncertainty(
    found: float, expected: float, rounds: int
) -> Literal["small", "fits", "large"]:
    """By χ², one-sided at 5 % on each side. The levels of a round may share one error, so a round
    is one degree of freedom.
    """
    statistic = rounds * (found / expected) ** 2
    if statistic > chdtri(rounds, _LEVEL):
        return "small"
    return "large" if statistic < chdtri(rounds, 1 - _LEVEL) else "fits"
