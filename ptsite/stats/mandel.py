"""Mandel's consistency statistics (ISO 5725-2, 7.3.1)."""

import numpy as np
from numpy.typing import ArrayLike

from ptsite.stats.arrays import FloatArray, median_of, merge_ties, sample

FEWEST_CELLS = 3


def mandel_h(means: ArrayLike, counts: ArrayLike | None = None) -> FloatArray | None:
    """Return hᵢ = (ȳᵢ − m) / √(Σ(ȳᵢ − m)² / (p − 1)) for each cell.

    Parameters
    ----------
    means
        The cells' means ȳᵢ.
    counts
        Their numbers of replicates, by which m is weighted. They are equal unless given.

    Returns
    -------
    numpy.ndarray or None
        None if all means are equal.

    References
    ----------
    ISO 5725-2, 7.3.1.

    Examples
    --------
    >>> ptsite.mandel_h([9, 10, 11]).tolist()
    [-1.0, 0.0, 1.0]
    """
    values = merge_ties(sample(means, FEWEST_CELLS))
    if np.ptp(values) == 0:
        return None
    centred = values - median_of(values)
    weights = np.ones(len(values)) if counts is None else sample(counts, FEWEST_CELLS)
    deviations: FloatArray = centred - (centred * weights).sum() / weights.sum()
    return deviations / float(np.sqrt(np.sum(deviations**2) / (len(values) - 1)))


def mandel_k(deviations: ArrayLike) -> FloatArray | None:
    """Return kᵢ = sᵢ / √(mean of s²) for each cell.

    Parameters
    ----------
    deviations
        The cells' standard deviations.

    Returns
    -------
    numpy.ndarray or None
        None if no cell has any spread.

    References
    ----------
    ISO 5725-2, 7.3.1.

    Examples
    --------
    >>> ptsite.mandel_k([1, 1, 5]).round(2).tolist()
    [0.33, 0.33, 1.67]
    """
    s = sample(deviations, FEWEST_CELLS)
    pooled = float(np.sqrt(np.mean(s**2)))
    return s / pooled if pooled else None
