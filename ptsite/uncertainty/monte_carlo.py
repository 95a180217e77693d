"""The Monte Carlo check of a first-order result (JCGM 101)."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from ptsite.stats.arrays import FloatArray
from ptsite.uncertainty.budget import Budget, Source, scale_of, zero_of
from ptsite.uncertainty.correlations import correlation_matrix

TRIALS = 100_000
_SEED = 101
_BINS = 50
_HIGHEST_PROBABILITY = 0.9973
_U_WITHIN = 0.05
_INTERVAL_WITHIN = 0.10


@dataclass(frozen=True)
class MonteCarlo:
    trials: int
    """The number of trials in which the model had a value."""
    value: float
    u: float
    probability: float
    low: float
    high: float
    agrees: bool
    edges: tuple[float, ...]
    counts: tuple[int, ...]


def simulate(budget: Budget, value: float, u: float, noise: float) -> MonteCarlo:
    """Draw every source, and compare the results with the first-order `value` and `u`.

    Differences below `noise` are rounding.
    Readings are drawn from a normal distribution: the check is of the model's curvature and the
    sources' shapes, and the degrees of freedom are left to k.
    """
    results = np.broadcast_to(budget.model.value(_drawn_inputs(budget)), TRIALS)
    results = results[np.abs(results) < 1e140]
    complete = len(results) == TRIALS
    offsets = (results - zero_of(budget.unit)) / scale_of(budget.unit) - value
    if not len(offsets):
        offsets = np.zeros(1)
    probability = budget.probability or math.erf((budget.k or 0) / math.sqrt(2))
    probability = min(probability, _HIGHEST_PROBABILITY)
    tail = (1 - probability) / 2
    first, low, high, last = np.quantile(offsets, [0.0005, tail, 1 - tail, 0.9995]).tolist()

    spread, reach = float(offsets.std()), -float(special.ndtri(tail)) * u
    agrees = (
        complete
        and abs(spread - u) <= _U_WITHIN * u + noise
        and max(abs(low + reach), abs(high - reach)) <= _INTERVAL_WITHIN * reach + noise
    )
    counts, edges = (
        np.histogram(offsets, _BINS, (first, last)) if last - first > noise else ((), ())
    )
    return MonteCarlo(
        trials=len(results),
        value=value + float(offsets.mean()),
        u=spread,
        probability=probability,
        low=value + low,
        high=value + high,
        agrees=agrees,
        edges=tuple(value + float(edge) for edge in edges),
        counts=tuple(map(int, counts)),
    )


def _drawn_inputs(budget: Budget) -> dict[str, Any]:
    random = np.random.default_rng(_SEED)
    correlated = sorted({id_ for pair in budget.correlations for id_ in pair})
    joint = dict(zip(correlated, _jointly_normal(correlated, budget, random), strict=True))
    drawn = {}
    for input_ in budget.inputs:
        if input_.id in joint:
            error = input_.u * joint[input_.id]
        else:
            error = sum(source.u * _standardised(source, random) for source in input_.sources)
        drawn[input_.id] = np.float64(zero_of(input_.unit)) + scale_of(input_.unit) * (
            input_.value + error
        )
    return drawn


def _jointly_normal(ids: list[str], budget: Budget, random: np.random.Generator) -> FloatArray:
    """Draw correlated standard normal values.

    It goes by eigenvalues, since fully correlated inputs have no Cholesky factor.
    """
    sizes, axes = np.linalg.eigh(correlation_matrix(ids, budget.correlations))
    roots = np.sqrt(np.where(sizes > 1e-12, sizes, 0))
    joint: FloatArray = (axes * roots) @ random.standard_normal((len(ids), TRIALS))
    return joint


def _standardised(source: Source, random: np.random.Generator) -> FloatArray:
    """Draw from a source's distribution, with mean 0 and standard deviation 1."""
    if source.kind in ("rectangular", "resolution"):
        return random.uniform(-math.sqrt(3), math.sqrt(3), TRIALS)
    if source.kind == "triangular":
        return random.triangular(-math.sqrt(6), 0, math.sqrt(6), TRIALS)
    if source.kind == "arcsine":
        return math.sqrt(2) * np.cos(random.uniform(0, math.pi, TRIALS))
    return random.standard_normal(TRIALS)
