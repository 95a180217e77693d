"""Step 5: the assigned value X with its uncertainty, and σ_pt."""

import math
from collections.abc import Sequence
from functools import cached_property

from ptsite.evaluate.decisions import DecidedCell, counts_of, means_of, with_replicates
from ptsite.model.evaluation import AssignedValue
from ptsite.model.notes import Note
from ptsite.model.results import DEFAULT_COVERAGE
from ptsite.model.settings import Experts, Horn, QHampel, Reference, Series
from ptsite.stats import sigma_pt as models
from ptsite.stats.algorithm_a import RobustEstimate, algorithm_a
from ptsite.stats.arrays import commonest_count
from ptsite.stats.horn import SAMPLE_SIZES, horn_pivots, horn_quantile
from ptsite.stats.q_hampel import q_hampel
from ptsite.units import Quantity


class Assigning:
    def __init__(
        self, series: Series, counted: int, left: Sequence[DecidedCell], notes: list[Note]
    ) -> None:
        self.measurand, self.settings = series.measurand, series.settings
        self.unit = series.measurand.unit
        self.counted, self.left, self.notes = counted, left, notes

    @cached_property
    def has_consensus(self) -> bool:
        minimum = self.settings.minimum_participants
        if self.counted < minimum:
            self.notes.append(Note("no_consensus", {"p": self.counted, "minimum": minimum}))
        return self.counted >= minimum

    @cached_property
    def robust(self) -> RobustEstimate:
        if isinstance(self.settings.assigned_value, QHampel):
            return q_hampel([list(cell.values.values()) for cell in self.left])
        return algorithm_a(means_of(self.left))

    def assigned_value(self) -> AssignedValue | None:
        method = self.settings.assigned_value
        if isinstance(method, Reference):
            return AssignedValue(method.name, method.value, method.U / method.k, method.U, None)
        if not self.has_consensus:
            return None
        if isinstance(method, Horn):
            return self._by_horn(method)
        if isinstance(method, Experts):
            return self._by_experts(method)
        if self.robust.deviation is None:
            self.notes.append(Note("median_assigned"))
        figures = self._figures(self.robust.mean, self.robust.uncertainty)
        return AssignedValue(method.name, *figures, len(self.left))

    def _by_horn(self, method: Horn) -> AssignedValue | None:
        p = len(self.left)
        if p not in SAMPLE_SIZES:
            self.notes.append(Note("horn_not_applicable", {"p": p}, warning=True))
            return None
        pivots = horn_pivots(means_of(self.left))
        self.notes.append(Note("horn_interval" if pivots.range else "horn_equal_pivots"))
        u = pivots.range * (method.t_L or horn_quantile(p))
        return AssignedValue(method.name, *self._figures(pivots.half_sum, u), p)

    def _by_experts(self, method: Experts) -> AssignedValue | None:
        experts = [c for c in self.left if c.id in method.participants and c.u is not None]
        used = {cell.id for cell in experts}
        if missing := tuple(expert for expert in method.participants if expert not in used):
            self.notes.append(Note("experts_left_out", {"ids": missing}, warning=True))
        if not experts:
            return None
        p = len(experts)
        u = 1.25 / p * math.hypot(*(cell.u for cell in experts if cell.u))
        return AssignedValue(method.name, *self._figures(algorithm_a(means_of(experts)).mean, u), p)

    def _figures(
        self, value: float, u: float | None
    ) -> tuple[Quantity, Quantity | None, Quantity | None]:
        if u is None:
            return self.unit.value(value), None, None
        return self.unit.value(value), self.unit.spread(u), self.unit.spread(DEFAULT_COVERAGE * u)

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
            self.notes.append(Note("spread_collapsed" if rule.method == "robust" else "sigma_zero"))
            return None
        return sigma

    def _unbounded_sigma(self, assigned: AssignedValue | None) -> Quantity | None:
        """Zero where the spread collapses, so that a minimum can still take its place."""
        rule, unit = self.settings.sigma_pt, self.unit
        if rule.method == "robust":
            return unit.spread(self.robust.deviation or 0.0) if self.has_consensus else None
        if rule.s_R is not None and rule.s_r is not None:
            s_R, s_r = rule.s_R.m_as(unit.difference), rule.s_r.m_as(unit.difference)
            return unit.spread(models.from_precision(s_R, s_r, self._replicates()))
        if rule.value is not None or assigned is None:
            return rule.value
        if rule.percent is not None:
            return unit.spread(abs(assigned.value.magnitude) * rule.percent / 100)
        fraction = models.horwitz(max(assigned.value.m_as("dimensionless"), 0.0))
        return unit.spread(fraction / unit.spread(1.0).m_as("dimensionless"))

    def _replicates(self) -> int:
        replicated = with_replicates(self.left)
        if self.measurand.replicates == 1 or not replicated:
            return 1
        return commonest_count(counts_of(replicated))


class _BeforeResults(Assigning):
    def _replicates(self) -> int:
        return self.measurand.replicates


def planned_sigma(series: Series, mean: float) -> Quantity | None:
    """The σ_pt that needs no results. Without a reference value, `mean` stands in for X."""
    if series.settings.sigma_pt.method == "robust":
        return None
    method, unit = series.settings.assigned_value, series.measurand.unit
    X = method.value if isinstance(method, Reference) else unit.value(mean)
    return _BeforeResults(series, 0, [], []).sigma_pt(
        AssignedValue(method.name, X, None, None, None)
    )
