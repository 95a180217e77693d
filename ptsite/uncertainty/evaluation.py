"""The law of propagation of uncertainty (JCGM 100, 5 and G.4)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from ptsite.errors import Fault, Unreadable, quoted, refusal
from ptsite.uncertainty.budget import Budget, Input, scale_of, welch_satterthwaite, zero_of
from ptsite.uncertainty.correlations import correlation_matrix
from ptsite.uncertainty.formula import dimension_of_unit, value_and_slopes
from ptsite.uncertainty.monte_carlo import TRIALS, MonteCarlo, simulate

_ROUNDING = 1e-14
_LARGEST = 1e100


@dataclass(frozen=True)
class Line:
    input: Input
    sensitivity: float | None
    """In the result's unit per input unit; None where a constant has none."""

    @property
    def effect(self) -> float:
        """Return c·u, with its sign."""
        return (self.sensitivity or 0.0) * self.input.u

    @property
    def contribution(self) -> float:
        return abs(self.effect)


@dataclass(frozen=True)
class BudgetResult:
    """An evaluated budget. Its figures are unrounded, in the budget's unit."""

    budget: Budget
    value: float
    u: float
    dof: float
    k: float
    lines: tuple[Line, ...]

    @property
    def U(self) -> float:
        return self.k * self.u

    @cached_property
    def monte_carlo(self) -> MonteCarlo:
        sizes = [abs((line.sensitivity or 0) * line.input.value) for line in self.lines]
        noise = (
            100 * _ROUNDING * max(abs(self.value), *sizes, *(x.contribution for x in self.lines))
        )
        return simulate(self.budget, self.value, self.u, noise)

    @property
    def warnings(self) -> tuple[Fault, ...]:
        budget, found = self.budget, list(self.budget.warnings)
        if not self.monte_carlo.agrees:
            found.append(Fault(budget.place, *_disagreement(self)))
        if budget.probability and budget.correlations and math.isfinite(self.dof):
            problem = (
                "the Welch–Satterthwaite formula does not hold for correlated inputs; each "
                "correlated group was given the fewest degrees of freedom among its members."
            )
            found.append(Fault(budget.place, problem, "Check k, or state it: coverage: {k: 2}."))
        return tuple(found)

    def as_json(self) -> dict[str, Any]:
        keys = ("trials", "value", "u", "probability", "low", "high", "agrees")
        return {
            "title": self.budget.title,
            "value": self.value,
            "unit": str(self.budget.unit),
            "u": self.u,
            "dof": self.dof if math.isfinite(self.dof) else None,
            "k": self.k,
            "U": self.U,
            "monte_carlo": {key: getattr(self.monte_carlo, key) for key in keys},
            "inputs": [
                {
                    "id": line.input.id,
                    "value": line.input.value,
                    "unit": str(line.input.unit),
                    "u": line.input.u,
                    "sensitivity": line.sensitivity,
                    "contribution": line.contribution,
                }
                for line in self.lines
            ],
        }


def evaluate_budget(budget: Budget) -> BudgetResult:
    """Combine the inputs' uncertainties, and expand the result.

    Parameters
    ----------
    budget
        What `read_budget` gave.

    Returns
    -------
    BudgetResult
        The `value`, `u`, `dof` and `k`, and a line for each input.

    Raises
    ------
    InputError
        With every fault that was found.

    References
    ----------
    JCGM 100, clause 5 and G.4. The example is its H.1.

    Examples
    --------
    >>> budget = ptsite.read_budget("content/uncertainty/end-gauge/budget.yml")
    >>> int(ptsite.evaluate_budget(budget).dof)
    16
    """
    inputs = {x.id: zero_of(x.unit) + scale_of(x.unit) * x.value for x in budget.inputs}
    try:
        in_base_units, slopes = value_and_slopes(budget.model, inputs)
        _check_temperature(budget, slopes)
        lines = tuple(_line(input_, slopes.get(input_.id, 0.0), budget) for input_ in budget.inputs)
        value = (float(in_base_units) - zero_of(budget.unit)) / scale_of(budget.unit)
        if not all(abs(x) < _LARGEST for x in (value, *(line.effect for line in lines))):
            raise Unreadable("the model gives a huge figure.", "Check the exponents and units.")
    except Unreadable as error:
        raise refusal(budget.place, error.problem, error.remedy) from None
    groups = [_combined(group, budget) for group in _independent_groups(lines, budget)]
    dof = welch_satterthwaite(groups)
    k = budget.k or coverage_factor(budget.probability or 0, dof)
    return BudgetResult(budget, value, math.hypot(*(u for u, _ in groups)), dof, k, lines)


def coverage_factor(probability: float, dof: float) -> float:
    """Return Student's t, two-sided, at the degrees of freedom rounded down."""
    upper = (1 + probability) / 2
    if dof > 1e9:
        return float(special.ndtri(upper))
    return float(special.stdtrit(math.floor(dof + 1e-9), upper))


def _line(input_: Input, slope: float, budget: Budget) -> Line:
    sensitivity = slope * scale_of(input_.unit) / scale_of(budget.unit) + 0.0
    if math.isfinite(sensitivity):
        return Line(input_, sensitivity)
    if input_.u:
        raise Unreadable(
            f"the model has no slope at this value of {quoted(input_.id)}, so no sensitivity "
            "coefficient.",
            "Look for a root or a power of zero.",
        )
    return Line(input_, None)


def _check_temperature(budget: Budget, slopes: Mapping[str, float]) -> None:
    """Refuse a model that mixes temperatures and their differences.

    20 °C + 0.1 °C is 293.25 °C in kelvins: a result holds its scale's zero once at most.
    """
    if dimension_of_unit(budget.unit) != {"[temperature]": 1}:
        return
    zeros = sum(slopes.get(input_.id, 0.0) for input_ in budget.inputs if zero_of(input_.unit))
    wanted = (1,) if zero_of(budget.unit) else (-1, 0, 1)
    if not any(abs(zeros - count) < 0.25 for count in wanted):
        raise Unreadable(
            f"the model does not give a temperature in {budget.unit}: it mixes temperatures "
            "and their differences.",
            "Give temperatures in °C, and corrections and differences in K; that goes for the "
            "result's unit too.",
        )


def _independent_groups(lines: Sequence[Line], budget: Budget) -> list[list[Line]]:
    groups = [[line] for line in lines if line.effect]
    for pair in budget.correlations:
        joined = [group for group in groups if any(line.input.id in pair for line in group)]
        if len(joined) == 2:
            groups = [group for group in groups if group not in joined] + [joined[0] + joined[1]]
    return groups


def _combined(group: Sequence[Line], budget: Budget) -> tuple[float, float]:
    """Return a group's u, and its fewest degrees of freedom, which is exact for joint readings."""
    effects = np.array([line.effect for line in group])
    largest = float(np.abs(effects).max())
    matrix = correlation_matrix([line.input.id for line in group], budget.correlations)
    variance = float((effects / largest) @ matrix @ (effects / largest))
    u = largest * math.sqrt(variance) if variance > _ROUNDING else 0.0
    return u, min(line.input.dof for line in group)


def _disagreement(result: BudgetResult) -> tuple[str, str]:
    check, unit = result.monte_carlo, result.budget.unit
    if check.trials < TRIALS:
        return (
            f"the model had no value in {TRIALS - check.trials} of {TRIALS} Monte Carlo trials.",
            "An input's uncertainty reaches where the model is undefined. Do not rely on U.",
        )
    return (
        f"the Monte Carlo check disagrees with the first-order result. It gives u = "
        f"{check.u:.3g} against {result.u:.3g} {unit}, and a {100 * check.probability:.0f} % "
        f"interval from {check.low - result.value:+.3g} to {check.high - result.value:+.3g} "
        "around the value.",
        "The model is curved here, or one source that is not normal dominates. Consider "
        "reporting the Monte Carlo interval.",
    )
