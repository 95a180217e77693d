"""Results over rounds: which series are the same, and which point stands for a round.

Series of one scheme, measurand ID and level form a line. A round without a scheme has no history.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from ptsite.model.evaluation import Evaluation, Performance, SeriesEvaluation, Standing, severity
from ptsite.model.folding import folded
from ptsite.model.plan import Plan
from ptsite.model.settings import Series
from ptsite.rounding import SCORE_DECIMALS, rounded
from ptsite.stats.control import Point


@dataclass(frozen=True)
class Outing:
    """A laboratory in one series of one round."""

    order: int
    code: str
    result: SeriesEvaluation
    row: Performance

    @property
    def score(self) -> float | None:
        return self.row.score(self.result.score)

    @property
    def point(self) -> Point:
        row, assigned = self.row, self.result.assigned
        distance = (row.mean_magnitude or 0.0) - assigned.value.magnitude if assigned else 0.0
        return control_point(self.score, row.standing, distance)


ScoreLine = list[Outing]
PrecisionLine = list[tuple[Plan, SeriesEvaluation]]


def control_point(score: float | None, standing: Standing, distance: float = 0.0) -> Point:
    """Its side is that of the score as printed or, without a score, of the distance from X."""
    if score is not None:
        distance = float(rounded(score, SCORE_DECIMALS))
    return Point((distance > 0) - (distance < 0), standing.signal)


def series_identity(plan: Plan, series: Series) -> tuple[str, str, str]:
    """What makes a series the same in another round. Rf and RF may be two measurands."""
    return folded(plan.scheme), series.measurand.id, folded(series.level)


def score_lines(entries: Sequence[tuple[Evaluation, str]]) -> dict[str, list[ScoreLine]]:
    """By scheme, every line. `entries` are oldest first, each with an ID."""
    schemes: dict[str, dict[tuple[str, str], ScoreLine]] = {}
    names: dict[str, str] = {}
    orders: dict[str, int] = {}
    for evaluation, participant in entries:
        plan = evaluation.plan
        order = orders.setdefault(plan.folder, len(orders))
        for result in evaluation.results if plan.scheme else ():
            scheme, measurand, level = series_identity(plan, result.series)
            row = next((row for row in result.participants if row.id == participant), None)
            if row and row.is_judged:
                line = schemes.setdefault(scheme, {}).setdefault((measurand, level), [])
                _extend(line, Outing(order, plan.code, result, row))
                names[scheme] = plan.scheme or ""
    return {names[scheme]: list(lines.values()) for scheme, lines in schemes.items()}


def series_line(entries: Sequence[tuple[Evaluation, str]], plan: Plan, series: Series) -> ScoreLine:
    """The line that a series of this plan continues."""
    wanted = series_identity(plan, series)

    def alone(one: Evaluation) -> Evaluation:
        same = (r for r in one.results if series_identity(one.plan, r.series) == wanted)
        return Evaluation(one.plan, tuple(same))

    lines = score_lines([(alone(one), participant) for one, participant in entries])
    return next((line for own in lines.values() for line in own), [])


def _extend(line: ScoreLine, outing: Outing) -> None:
    """A round is one point. Under several IDs, a laboratory's worst result stands for it."""
    if line and line[-1].order == outing.order:
        outing = max(line.pop(), outing, key=lambda one: severity(one.result, one.row))
    line.append(outing)


def precision_lines(evaluations: Sequence[Evaluation]) -> list[PrecisionLine]:
    """The lines of two rounds or more, from evaluations oldest first."""
    lines: dict[tuple[str, str, str], list[PrecisionLine]] = {}
    for evaluation in evaluations:
        for result in evaluation.results if evaluation.plan.scheme else ():
            if result.precision.p:
                alike = lines.setdefault(series_identity(evaluation.plan, result.series), [])
                _line_in_unit(alike, result).append((evaluation.plan, result))
    return [line for alike in lines.values() for line in alike if len(line) > 1]


def _line_in_unit(lines: list[PrecisionLine], result: SeriesEvaluation) -> PrecisionLine:
    """A unit that does not convert starts a line of its own."""
    unit = result.series.measurand.unit
    for line in lines:
        if all(unit.converts_to(other.series.measurand.unit) for _, other in line):
            return line
    lines.append([])
    return lines[-1]
