"""Results over rounds: which series are the same, and which point stands for a round.

Series of one scheme, measurand ID and level form a line. A round without a scheme has no history.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ptsite.model.evaluation import (
    Evaluation,
    Performance,
    SeriesEvaluation,
    Standing,
    distance_from_assigned,
    severity,
)
from ptsite.model.names import folded
from ptsite.model.plan import Plan
from ptsite.model.scores import RatedBy, as_printed
from ptsite.model.settings import Series
from ptsite.model.workflow import EarlierScore
from ptsite.stats.control import Point

EARLIER_MARK = "*"


@dataclass(frozen=True, kw_only=True)
class ParticipantResult:
    """A laboratory in one series of one round."""

    order: int
    code: str
    measurand: str
    """The measurand's ID."""
    name: str
    level: str | None
    kind: RatedBy
    score: float | None
    standing: Standing
    figures: tuple[SeriesEvaluation, Performance] | None = None
    """None for a score from before ptsite."""

    @property
    def title(self) -> str:
        return ", ".join(filter(None, (self.name, self.level)))

    @property
    def point(self) -> Point:
        distance = distance_from_assigned(*self.figures) if self.figures else None
        return control_point(self.score, self.standing, distance or 0.0, self.kind)


ScoreLine = list[ParticipantResult]
PrecisionLine = list[tuple[Plan, SeriesEvaluation]]


def control_point(
    score: float | None, standing: Standing, distance: float = 0.0, kind: RatedBy = "z"
) -> Point:
    """Return a result's point on a control chart.

    Its side is that of the score as printed or, without a score, of the distance from X.
    """
    if score is not None:
        distance = as_printed(score, kind)
    return Point((distance > 0) - (distance < 0), standing.signal)


def series_identity(plan: Plan, series: Series) -> tuple[str, str, str]:
    """Return what makes a series the same in another round. Rf and RF may be two measurands."""
    return folded(plan.scheme), series.measurand.id, folded(series.level)


def score_lines(
    entries: Sequence[tuple[Evaluation, str]], earlier: Sequence[EarlierScore] = ()
) -> dict[str, list[ScoreLine]]:
    """Return every line of scores, by scheme. `entries` are oldest first, each with an ID."""
    plans = {evaluated.plan.folder: evaluated.plan for evaluated, _ in entries}
    days = {(folder, ""): plan.when[0] for folder, plan in plans.items()}
    days = {(folded(score.scheme), score.round): score.day for score in earlier} | days
    orders = {key: order for order, key in enumerate(sorted(days, key=days.__getitem__))}
    outings = [
        (score.scheme, _from_earlier(score, orders[folded(score.scheme), score.round]))
        for score in earlier
    ]
    for evaluation, participant in entries:
        plan = evaluation.plan
        if not plan.scheme:
            continue
        for result in evaluation.results:
            row = result.by_id.get(participant)
            if row and row.is_judged:
                outings.append(
                    (
                        plan.scheme or "",
                        _from_figures(result, row, plan.code, orders[plan.folder, ""]),
                    )
                )

    names = {(folded(scheme), named.measurand): named.name for scheme, named in outings}
    schemes: dict[str, dict[tuple[str, str], ScoreLine]] = {}
    spelt = {}
    for scheme, outing in sorted(outings, key=lambda pair: pair[1].order):
        line = schemes.setdefault(folded(scheme), {}).setdefault(
            (outing.measurand, folded(outing.level)), []
        )
        _extend(
            line,
            outing
            if outing.figures
            else replace(outing, name=names[folded(scheme), outing.measurand]),
        )
        spelt[folded(scheme)] = scheme
    return {spelt[scheme]: list(lines.values()) for scheme, lines in schemes.items()}


def series_line(
    entries: Sequence[tuple[Evaluation, str]],
    earlier: Sequence[EarlierScore],
    plan: Plan,
    series: Series,
) -> ScoreLine:
    """Return the line that a series of this plan continues."""
    wanted = series_identity(plan, series)

    def alone(evaluation: Evaluation) -> Evaluation:
        same = (
            r for r in evaluation.results if series_identity(evaluation.plan, r.series) == wanted
        )
        return Evaluation(evaluation.plan, tuple(same))

    before = [
        score
        for score in earlier
        if (folded(score.scheme), score.measurand, folded(score.level)) == wanted
        and score.day <= plan.when[0]
    ]
    lines = score_lines(
        [(alone(evaluation), participant) for evaluation, participant in entries], before
    )
    return next((line for own in lines.values() for line in own), [])


def _from_figures(
    result: SeriesEvaluation, row: Performance, code: str, order: int
) -> ParticipantResult:
    measurand = result.series.measurand
    return ParticipantResult(
        order=order,
        code=code,
        measurand=measurand.id,
        name=measurand.title,
        level=result.series.level,
        kind=row.rated_by,
        score=row.main_score,
        standing=row.standing,
        figures=(result.against(row), row),
    )


def _from_earlier(earlier: EarlierScore, order: int) -> ParticipantResult:
    return ParticipantResult(
        order=order,
        code=earlier.round + EARLIER_MARK,
        measurand=earlier.measurand,
        name=earlier.measurand,
        level=earlier.level,
        kind=earlier.kind,
        score=earlier.score,
        standing=earlier.standing,
    )


def _extend(line: ScoreLine, outing: ParticipantResult) -> None:
    """Add a result to a line. A round is one point: under several IDs, the worst stands for it."""
    if line and (last := line[-1]).order == outing.order and last.figures and outing.figures:
        line[-1] = outing if severity(outing.figures[1]) > severity(last.figures[1]) else last
    else:
        line.append(outing)


def precision_lines(evaluations: Sequence[Evaluation]) -> list[PrecisionLine]:
    """Return the lines, from evaluations that are oldest first."""
    lines: dict[tuple[str, str, str], list[PrecisionLine]] = {}
    for evaluation in evaluations:
        if not evaluation.plan.scheme:
            continue
        for result in evaluation.results:
            if result.precision.mean is not None:
                alike = lines.setdefault(series_identity(evaluation.plan, result.series), [])
                _line_in_unit(alike, result).append((evaluation.plan, result))
    return [line for alike in lines.values() for line in alike]


def _line_in_unit(lines: list[PrecisionLine], result: SeriesEvaluation) -> PrecisionLine:
    """Return the line whose units convert to the result's, starting a new one if none does."""
    for line in lines:
        if all(result.series.conversion_to(other.series) for _, other in line):
            return line
    lines.append([])
    return lines[-1]
