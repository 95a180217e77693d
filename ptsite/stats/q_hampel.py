"""The Q method's standard deviation and Hampel's mean (ISO 13528, C.5)."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ptsite.stats.algorithm_a import RobustEstimate
from ptsite.stats.arrays import FloatArray, mean_and_deviation, median_of, merge_ties, sample
from ptsite.stats.differences import ZERO, Differences

_BENDS = np.array([-4.5, -3.0, -1.5, 1.5, 3.0, 4.5])
_PSI_AT_BENDS = np.array([0.0, -1.5, -1.5, 1.5, 1.5, 0.0])
_NOISE = 1e-9
_KNOTS_AT_A_TIME = 32


def q_hampel(cells: Sequence[Sequence[float]]) -> RobustEstimate:
    """Estimate the spread by the Q method, and with it Hampel's mean.

    Parameters
    ----------
    cells
        Each participant's replicates.

    Returns
    -------
    RobustEstimate
        The `mean` x*, the `deviation` s* and the `uncertainty` of x*. Without any spread, x* is the
        median and the other two are None.

    References
    ----------
    ISO 13528, C.5.

    Examples
    --------
    >>> round(ptsite.q_hampel([[8.5, 9.5], [9.5, 10.5], [10.5, 11.5]]).mean, 6)
    10.0
    """
    means = merge_ties(sample([mean_and_deviation(cell)[0] for cell in cells], 1))
    deviation = q_deviation(cells)
    mean = median_of(means) if deviation is None else hampel_mean(means, deviation)
    return RobustEstimate(mean, deviation, len(cells))


def q_deviation(cells: Sequence[Sequence[float]]) -> float | None:
    """Return s* = G⁻¹(0.25 + 0.75 H(0)) / (√2·Φ⁻¹(0.625 + 0.375 H(0))), or None if all are equal.

    H is the distribution of the differences between participants. At each of its jumps G is the
    mean of H there and at the jump before, and G is linear in between.
    """
    differences = Differences(cells)
    if differences.above(ZERO) is None:
        return None
    H = differences.share_up_to
    share = 0.25 + 0.75 * H(ZERO)
    # G lags H by less than one jump, so it reaches the share beside the jump where H does.
    jump = differences.quantile(share)
    jumps = [x for x in (differences.below(jump), jump, differences.above(jump)) if x is not None]
    G = [(H(x) + H(differences.below(x))) / 2 if x.size else 0.0 for x in jumps]
    quartile = float(np.interp(share, G, [x.size for x in jumps]))
    return quartile / (math.sqrt(2) * float(special.ndtri(0.625 + 0.375 * H(ZERO))))


def hampel_mean(means: ArrayLike, deviation: float) -> float:
    """Return the root of Σψ((ȳᵢ − x)/s*) nearest the median; the median if two are equally near."""
    values = sample(means, 1)
    median = median_of(values)
    q = (values - median) / deviation
    pull = float(_psi(q).sum())
    if abs(pull) <= _NOISE:
        return median
    side = math.copysign(1, pull)
    ahead = _first_root(side * q, math.inf)
    behind = _first_root(-side * q, ahead + _NOISE)
    if abs(ahead - behind) <= _NOISE:
        return median
    return median + side * deviation * (ahead if ahead < behind else -behind)


def _psi(q: FloatArray) -> FloatArray:
    """Return ψ(q), which is odd, rises as q to 1.5, stays until 3, and falls to zero at 4.5."""
    return np.asarray(np.interp(q, _BENDS, _PSI_AT_BENDS), dtype=np.float64)


def _first_root(q: FloatArray, reach: float) -> float:
    """Return the least x > 0 with Σψ(q − x) = 0, or infinity if the search passes `reach` first.

    The sum is linear between knots, where some q − x is at a bend of ψ.
    """
    knots = np.unique(q[:, None] + _BENDS)
    knots = np.append(0.0, knots[knots > 0])
    for start in range(0, len(knots) - 1, _KNOTS_AT_A_TIME):
        x = knots[start : start + _KNOTS_AT_A_TIME + 1]
        if x[0] > reach:
            break
        sums = _psi(q - x[:, None]).sum(axis=1)
        sums *= np.sign(sums[0])
        if i := int(np.argmax(sums <= _NOISE)):
            return float(
                x[i - 1] + (x[i] - x[i - 1]) * min(sums[i - 1] / (sums[i - 1] - sums[i]), 1)
            )
    return math.inf
