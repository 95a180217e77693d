"""The whole procedure, for each series of a round."""

from collections.abc import Iterator, Mapping, Sequence

from ptsite.evaluate.assigning import Assigning
from ptsite.evaluate.consistency import Consistency, consistency
from ptsite.evaluate.decisions import (
    DecidedCell,
    applicable,
    counts_of,
    decide,
    deviations_of,
    means_of,
)
from ptsite.evaluate.items import studies_of
from ptsite.evaluate.keeping import kept_basis
from ptsite.evaluate.patterns import method_summaries, modes_of, with_youden
from ptsite.evaluate.scoring import (
    NO_SCORES,
    SCORE_ORDER,
    Scores,
    deciding_score,
    scores_of,
)
from ptsite.evaluate.screening import Screening, screen
from ptsite.model.evaluation import (
    Evaluation,
    Indicators,
    Performance,
    Precision,
    SeriesEvaluation,
    rating_of,
)
from ptsite.model.notes import Note
from ptsite.model.round import Round
from ptsite.model.settings import Score, Series, SeriesKey
from ptsite.stats.precision import LIMIT_FACTOR, precision
from ptsite.units import Unit


def evaluate_round(
    round_: Round, *, keep: Mapping[SeriesKey, SeriesEvaluation] | None = None
) -> Evaluation:
    """Screen, summarise and score every series, after ISO 5725-2 and ISO 13528.

    A series that has an assigned value in `keep` takes X, its uncertainty, σ_pt and the choice of
    score from that earlier evaluation.
    """
    results = [
        evaluate_series(round_, series, (keep or {}).get(series.key)) for series in round_.series
    ]
    return Evaluation(round_.plan, with_youden(results))


def evaluate_series(
    round_: Round, series: Series, earlier: SeriesEvaluation | None = None
) -> SeriesEvaluation:
    settings, unit = series.settings, series.measurand.unit
    notes: list[Note] = []
    decisions = [decision for decision in round_.decisions if decision.covers(series)]
    cancelled = any(decision.participant is None for decision in decisions)

    sent = round_.cells[series.key]
    own_decisions = [applicable(decisions, cell) if decisions else () for cell in sent]
    cells = [decide(cell, own, unit) for cell, own in zip(sent, own_decisions, strict=True)]
    counted = [cell for cell in cells if cell.state == "included"]

    mandel, screening = Consistency(Indicators(), {}, {}), Screening((), frozenset())
    if counted:
        mandel = consistency(counted, notes)
        screening = screen(counted, settings.exclude_outliers, notes)
    else:
        notes.append(Note("cancelled" if cancelled else "nothing_counted"))
    left = [cell for cell in counted if cell.id not in screening.removed]
    spread = _precision(left, unit, notes)

    outliers = screening.outliers
    modes = modes_of([cell for cell in counted if cell.id not in outliers], unit, notes)

    kept = None if cancelled else kept_basis(earlier, unit, notes)
    if kept:
        assigned, sigma_pt, score = kept
    else:
        assigning = Assigning(series, len(counted), left, notes)
        assigned = None if cancelled else assigning.assigned_value()
        sigma_pt = None if cancelled else assigning.sigma_pt(assigned)
        score = deciding_score(settings, assigned, sigma_pt, notes)

    unscored = frozenset() if settings.score_outliers else screening.removed
    scored = [cell for cell in cells if cell.values and cell.id not in unscored]
    scores = scores_of(scored, assigned, sigma_pt, unit) if assigned else {}
    notes.extend(_why_not_scored(cells, unscored, scores, score))
    participants = tuple(_performances(cells, screening, mandel, scores, score, unit))

    homogeneity, stability = studies_of(round_, series, sigma_pt, notes)

    applied = {id(decision) for own in own_decisions for decision in own}
    return SeriesEvaluation(
        series=series,
        cancelled=cancelled,
        mandel=mandel.indicators,
        tests=screening.tests,
        precision=spread,
        assigned=assigned,
        sigma_pt=sigma_pt,
        score=score,
        participants=participants,
        decisions=tuple(d for d in decisions if d.participant is None or id(d) in applied),
        notes=tuple(notes),
        homogeneity=homogeneity,
        stability=stability,
        methods=method_summaries(participants, assigned, unit),
        modes=modes,
        assigned_kept=kept is not None,
    )


def _precision(left: Sequence[DecidedCell], unit: Unit, notes: list[Note]) -> Precision:
    if not left:
        return Precision(0)
    found = precision(means_of(left), deviations_of(left), counts_of(left))
    if found.s_L == 0 and found.s_r:
        notes.append(Note("s_L_zero"))
    if found.s_R is None:
        notes.append(Note("s_R_undefined"))
    s_r, s_L, s_R = (
        None if s is None else unit.spread(s) for s in (found.s_r, found.s_L, found.s_R)
    )
    r, R = (None if s is None else LIMIT_FACTOR * s for s in (s_r, s_R))
    return Precision(len(left), unit.value(found.mean), s_r, s_L, s_R, r, R)


def _why_not_scored(
    cells: Sequence[DecidedCell],
    unscored: frozenset[str],
    scores: dict[str, Scores],
    deciding: Score,
) -> list[Note]:
    groups = {
        "outliers_not_scored": [cell for cell in cells if cell.id in unscored],
        "censored": [cell for cell in cells if cell.state == "censored"],
        "not_reported": [cell for cell in cells if cell.state == "not_reported"],
        "no_uncertainty": [cell for cell in cells if cell.id in scores and cell.U is None],
    }
    if groups["no_uncertainty"] and not any(cell.U for cell in cells):
        groups["no_uncertainty_at_all"] = groups.pop("no_uncertainty")
    if deciding in ("zeta", "En"):
        groups["unrated_without_U"] = [c for c in cells if c.id in scores and c.U is None]
        groups.pop("no_uncertainty", None)
    return [
        Note(code, {"ids": tuple(cell.id for cell in group)})
        for code, group in groups.items()
        if group
    ]


def _performances(
    cells: Sequence[DecidedCell],
    screening: Screening,
    mandel: Consistency,
    scores: Mapping[str, Scores],
    deciding: Score,
    unit: Unit,
) -> Iterator[Performance]:
    place = SCORE_ORDER.index(deciding)
    for cell in cells:
        z, z_prime, zeta, En = own = scores.get(cell.id, NO_SCORES)
        # In the order of the fields: naming twenty arguments would double the time of a row.
        yield Performance(
            cell.id,
            "outlier" if cell.id in screening.removed else cell.state,
            cell.cell,
            cell.dropped,
            cell.corrected,
            len(cell.values),
            unit,
            cell.mean,
            cell.s,
            cell.u,
            cell.U,
            mandel.h.get(cell.id),
            mandel.k.get(cell.id),
            z,
            z_prime,
            zeta,
            En,
            rating_of(own[place], deciding),
            rating_of(zeta, "zeta"),
        )
