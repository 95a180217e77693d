"""Step 5: the assigned value X with its uncertainty, σ_pt and the tolerance."""

import math
import statistics
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from ptsite.evaluate.decisions import CellColumns, decide
from ptsite.model.evaluation import AssignedValue
from ptsite.model.notes import Note
from ptsite.model.results import DEFAULT_COVERAGE
from ptsite.model.settings import AssignedMethod, Experts, Horn, QHampel, Reference, Series
from ptsite.stats import sigma_models, spreads
from ptsite.stats.algorithm_a import RobustEstimate, algorithm_a
from ptsite.stats.arrays import commonest_count, mean_and_deviation
from ptsite.stats.horn import SAMPLE_SIZES, USUAL_QUANTILE, horn_pivots, horn_quantile
from ptsite.stats.q_hampel import q_hampel
from ptsite.units import Quantity

_SPREADS = {"made": spreads.made, "niqr": spreads.niqr, "sd": spreads.sd}


class Assigning:
    def __init__(
        self,
        series: Series,
        cells: CellColumns,
        left: CellColumns,
        notes: list[Note],
        is_group: bool = False,
    ) -> None:
        self.series, self.settings, self.unit = series, series.settings, series.unit
        self.cells, self.left, self.notes, self.is_group = cells, left, notes, is_group
        self.sigma_p: int | None = None
        """The number of cells, once σ_pt has turned out to be their spread."""

    @cached_property
    def has_consensus(self) -> bool:
        counted, excluded = self.cells.head_count()
        if self.settings.has_enough(counted, excluded):
            return True
        if (p := counted + excluded) < (minimum := self.settings.minimum_participants):
            self.notes.append(Note("no_consensus", {"p": p, "minimum": minimum}))
        else:
            self.notes.append(Note("too_few_left", {"p": counted}))
        return False

    @cached_property
    def robust(self) -> RobustEstimate:
        if isinstance(self.settings.assigned_value, QHampel):
            return q_hampel(self.left.values.tolist())
        return algorithm_a(self.left.means)

    def assigned_value(self) -> AssignedValue | None:
        method = self.settings.assigned_value
        if isinstance(method, Reference):
            return self._by_reference(method)
        return _ESTIMATORS[method.name](self, method) if self.has_consensus else None

    def _by_reference(self, method: Reference) -> AssignedValue:
        X = self.series.scale.of(method.value.magnitude)
        if method.U is None:
            self.notes.append(Note("reference_without_U"))
            return AssignedValue(method.name, self.unit.value(X), None, None, None)
        U = self.unit.spread(method.U.magnitude * self.series.scale.slope(X))
        return AssignedValue(method.name, self.unit.value(X), U / method.k, U, None)

    def _by_robust_mean(self, _: object) -> AssignedValue:
        if self.robust.deviation is None:
            self.notes.append(Note("median_assigned"))
        return self._assigned(self.robust.mean, self.robust.uncertainty)

    def _by_median(self, _: object) -> AssignedValue:
        means = self.left.means
        spread = _SPREADS[self.settings.spread_of_median](means)
        median = RobustEstimate(statistics.median(means.tolist()), spread or None, len(means))
        if not spread:
            self.notes.append(Note("no_spread"))
        return self._assigned(median.mean, median.uncertainty)

    def _by_mean(self, _: object) -> AssignedValue:
        mean, s = mean_and_deviation(self.left.means.tolist())
        if not s:
            self.notes.append(Note("no_spread"))
        return self._assigned(mean, s / math.sqrt(len(self.left)) if s else None)

    def _by_horn(self, method: Horn) -> AssignedValue | None:
        p = len(self.left)
        if p not in SAMPLE_SIZES:
            self.notes.append(Note("horn_not_applicable", {"p": p}, warning=True))
            return None
        pivots = horn_pivots(self.left.means)
        self.notes.append(Note("horn_interval" if pivots.range else "horn_equal_pivots"))
        t_L = method.t_L or horn_quantile(p, method.quantile or USUAL_QUANTILE)
        return self._assigned(pivots.half_sum, pivots.range * t_L)

    def _by_experts(self, method: Experts) -> AssignedValue | None:
        experts = self.left[self.left.among(method.participants) & ~np.isnan(self.left.u)]
        used = set(experts.id)
        if missing := tuple(expert for expert in method.participants if expert not in used):
            self.notes.append(Note("experts_left_out", {"ids": missing}, warning=True))
        if not experts:
            return None
        p = len(experts)
        u = 1.25 / p * math.hypot(*experts.u.tolist())
        return self._assigned(algorithm_a(experts.means).mean, u, p)

    def _assigned(self, value: float, u: float | None, p: int | None = None) -> AssignedValue:
        u_X, U_X = (None if u is None else self.unit.spread(k * u) for k in (1, DEFAULT_COVERAGE))
        name = self.settings.assigned_value.name
        return AssignedValue(name, self.unit.value(value), u_X, U_X, p or len(self.left))

    def sigma_pt(self, assigned: AssignedValue | None) -> Quantity | None:
        rule = self.settings.sigma_pt
        sigma = self._unbounded_sigma(assigned)
        if sigma is None:
            return None
        if rule.minimum is not None and sigma < rule.minimum:
            self.notes.append(Note("sigma_at_minimum"))
            return rule.minimum
        if rule.maximum is not None and sigma > rule.maximum:
            self.notes.append(Note("sigma_at_maximum"))
            return rule.maximum
        if not sigma.magnitude:
            self.notes.append(Note("spread_collapsed" if rule.is_from_results else "sigma_zero"))
            return None
        p, enough = len(self.left), spreads.FEWEST_FOR_A_SPREAD
        self.sigma_p = p if rule.is_from_results else None
        is_shaky = rule.method in _SPREADS or (rule.is_from_results and self.is_group)
        if p < enough and is_shaky and self.settings.rates_by_sigma:
            self.notes.append(Note("few_for_spread", {"p": p, "minimum": enough}, warning=True))
        return sigma

    def _unbounded_sigma(self, assigned: AssignedValue | None) -> Quantity | None:
        """Return σ_pt before its bounds: zero if the spread collapses, so a minimum can apply."""
        rule, unit = self.settings.sigma_pt, self.unit
        if rule.is_from_results and not self.has_consensus:
            return None
        if rule.method == "robust":
            return unit.spread(self.robust.deviation or 0.0)
        if rule.method in _SPREADS:
            return unit.spread(_SPREADS[rule.method](self.left.means))
        if rule.s_R is not None and rule.s_r is not None:
            s_R, s_r = rule.s_R.m_as(unit.difference), rule.s_r.m_as(unit.difference)
            return unit.spread(sigma_models.from_precision(s_R, s_r, self._replicates()))
        if rule.value is not None or assigned is None:
            return rule.value
        if rule.percent is not None:
            return unit.spread(abs(assigned.value.magnitude) * rule.percent / 100)
        if rule.slope is not None and rule.intercept is not None:
            intercept = rule.intercept.m_as(unit.difference)
            return unit.spread(max(rule.slope * assigned.value.magnitude + intercept, 0.0))
        fraction = sigma_models.horwitz(max(assigned.value.m_as("dimensionless"), 0.0))
        return unit.spread(fraction / unit.spread(1.0).m_as("dimensionless"))

    def _replicates(self) -> int:
        replicated = self.left.replicated
        if self.series.replicates == 1 or not replicated:
            return 1
        return commonest_count(replicated.n)

    def tolerance(self, assigned: AssignedValue | None) -> Quantity | None:
        rule = self.settings.tolerance
        if rule is None or assigned is None:
            return None if rule is None or rule.percent else rule.value
        share = abs(assigned.value.magnitude) * (rule.percent or 0) / 100
        if delta := max(share, 0.0 if rule.value is None else rule.value.magnitude):
            return self.unit.spread(delta)
        self.notes.append(Note("tolerance_zero", warning=True))
        return None


_ESTIMATORS: Mapping[AssignedMethod, Callable[[Assigning, Any], AssignedValue | None]] = {
    "algorithm_a": Assigning._by_robust_mean,
    "q_hampel": Assigning._by_robust_mean,
    "horn": Assigning._by_horn,
    "median": Assigning._by_median,
    "mean": Assigning._by_mean,
    "experts": Assigning._by_experts,
}


class _BeforeResults(Assigning):
    def _replicates(self) -> int:
        return self.series.replicates


def planned_sigma(series: Series, mean: float) -> Quantity | None:
    """Return the σ_pt that needs no results. Without a reference value, `mean` stands in for X."""
    if series.settings.sigma_pt.is_from_results:
        return None
    no_cells = decide((), {}, series)
    method, before = series.settings.assigned_value, _BeforeResults(series, no_cells, no_cells, [])
    stand_in = AssignedValue(method.name, series.unit.value(mean), None, None, None)
    return before.sigma_pt(before.assigned_value() or stand_in)
