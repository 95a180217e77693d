"""A σ_pt from a scheme's earlier rounds (ISO 13528, 8.3). It is offered, and never set."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ptsite.conclude.history import series_identity
from ptsite.model.doubts import still_open
from ptsite.model.evaluation import Evaluation, SeriesEvaluation
from ptsite.model.settings import Series
from ptsite.rounding import decimals_for, rounded
from ptsite.stats.algorithm_a import algorithm_a
from ptsite.stats.spreads import FEWEST_FOR_A_SPREAD

_FEWEST_DEGREES_OF_FREEDOM = 15


@dataclass(frozen=True)
class RoundSpread:
    code: str
    percent: float
    """s* as a percentage of X."""
    degrees_of_freedom: int


@dataclass(frozen=True)
class PooledSigma:
    rounds: tuple[RoundSpread, ...]

    @property
    def percent(self) -> float:
        """Return the root mean square of the rounds' spreads, weighted by degrees of freedom."""
        squares = sum(spread.degrees_of_freedom * spread.percent**2 for spread in self.rounds)
        return math.sqrt(squares / sum(spread.degrees_of_freedom for spread in self.rounds))

    @property
    def setting(self) -> str:
        return f"sigma_pt: {{percent: {self.rounded}}}"

    @property
    def rounded(self) -> str:
        return _shown(self.percent)

    @property
    def evidence(self) -> str:
        percents = sorted(round_.percent for round_ in self.rounds)
        spread = " to ".join(dict.fromkeys(f"{_shown(percents[end])} %" for end in (0, -1)))
        return f"In {', '.join(round_.code for round_ in self.rounds)}, s* was {spread} of X."


def is_small(result: SeriesEvaluation) -> bool:
    return sum(bool(row.n) for row in result.participants) < FEWEST_FOR_A_SPREAD


def pooled_sigma(series: Series, earlier: Sequence[Evaluation]) -> PooledSigma | None:
    """Pool σ_pt from `earlier`, the scheme's published rounds.

    Return None if they tell too little.
    """
    if series.measurand.categories or not series.unit.has_true_zero:
        return None
    rounds = tuple(spread for round_ in earlier for spread in _spreads(series, round_))
    is_enough = sum(spread.degrees_of_freedom for spread in rounds) >= _FEWEST_DEGREES_OF_FREEDOM
    return PooledSigma(rounds) if is_enough else None


def _spreads(series: Series, round_: Evaluation) -> Iterator[RoundSpread]:
    """Yield the series' relative spread in an earlier round.

    A spread that is in doubt, or that spans two groups, is no measure for another round.
    """
    wanted = series_identity(round_.plan, series)
    doubted = {doubt.series for doubt in still_open(round_.doubts)}
    for result in round_.results:
        if series_identity(round_.plan, result.series) != wanted or result.series.key in doubted:
            continue
        is_alike = result.series.conversion_to(series) and not (result.groups or result.modes)
        X, means = result.X, list(result.means_left.values())
        if is_alike and X is not None and X.magnitude and (s := _robust_deviation(result, means)):
            yield RoundSpread(round_.plan.code, 100 * s / abs(X.magnitude), len(means) - 1)


def _robust_deviation(result: SeriesEvaluation, means: Sequence[float]) -> float | None:
    if len(means) < 2:
        return None
    is_by_q = result.series.settings.sigma_source == "q_method" and result.sigma_p
    if is_by_q and result.sigma_pt is not None:
        return float(result.sigma_pt.magnitude)
    return algorithm_a(means).deviation


def _shown(percent: float) -> str:
    return f"{rounded(percent, max(decimals_for(percent, 3), 0)):f}"
