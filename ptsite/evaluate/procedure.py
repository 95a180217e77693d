"""The whole procedure, for each series of a round."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from ptsite.evaluate.assessing import Assessment
from ptsite.evaluate.categories import evaluate_categories
from ptsite.evaluate.decisions import CellColumns, decide, decisions_by_cell
from ptsite.evaluate.doubts import with_evaluation_doubts
from ptsite.evaluate.frozen_values import keepable
from ptsite.evaluate.items import studies_of
from ptsite.evaluate.mandel import Consistency, consistency
from ptsite.evaluate.patterns import method_groups, method_summaries, with_youden
from ptsite.evaluate.scoring import Basis, deciding_score
from ptsite.model.evaluation import Evaluation, Indicators, Performance, SeriesEvaluation
from ptsite.model.notes import Note
from ptsite.model.round import Round
from ptsite.model.settings import Series, SeriesKey


def evaluate_round(
    round_: Round, *, keep: Mapping[SeriesKey, SeriesEvaluation] | None = None
) -> Evaluation:
    """Screen, summarise and score every series, whatever was issued.

    Parameters
    ----------
    round_
        What `read_round` gave.
    keep
        Internal. A series that has an assigned value here takes X, its uncertainty, σ_pt and the
        choice of score from that earlier evaluation.

    Returns
    -------
    Evaluation
        Its `results` have one item for each series, with pint quantities.

    References
    ----------
    ISO 5725-2, clause 7, and ISO 13528, clauses 7 to 9.

    Examples
    --------
    >>> evaluation = ptsite.evaluate_round(ptsite.read_round("rounds/zo-2026-1"))
    >>> evaluation.results[0].assigned.value.check("[pressure]")
    True
    """
    results = [
        evaluate_series(round_, series, (keep or {}).get(series.key)) for series in round_.series
    ]
    return Evaluation(round_.plan, with_youden(results), with_evaluation_doubts(round_, results))


Evaluator = Callable[[Round], Evaluation]


def evaluating_once() -> Evaluator:
    """Return an evaluator that does not repeat its work for the rounds of one loader."""
    last: tuple[Round, Evaluation] | None = None

    def evaluate(round_: Round) -> Evaluation:
        nonlocal last
        # A loader keeps its plan and its table for as long as it keeps what it read.
        if not (last and last[0].plan is round_.plan and last[0].table is round_.table):
            last = round_, evaluate_round(round_)
        return last[1]

    return evaluate


def evaluate_series(
    round_: Round, series: Series, earlier: SeriesEvaluation | None = None
) -> SeriesEvaluation:
    decisions = [decision for decision in round_.decisions if decision.covers(series)]
    cancelled = any(decision.participant is None for decision in decisions)
    sent = round_.cells[series.key]
    own_decisions = decisions_by_cell(decisions, sent)
    cells = decide(sent, own_decisions, series)
    if series.measurand.categories:
        result = evaluate_categories(series, cells, cancelled, earlier)
    else:
        result = _evaluate_numbers(round_, series, cells, cancelled, earlier)
    applied = {id(decision) for own in own_decisions.values() for decision in own}
    shown = tuple(d for d in decisions if d.participant is None or id(d) in applied)
    return replace(result, decisions=shown)


def _evaluate_numbers(
    round_: Round,
    series: Series,
    cells: CellColumns,
    cancelled: bool,
    earlier: SeriesEvaluation | None,
) -> SeriesEvaluation:
    settings, notes = series.settings, list[Note]()
    if len(counted := cells.counted):
        mandel = consistency(counted, notes)
    else:
        mandel = Consistency(Indicators(), {}, {})
        notes.append(Note("cancelled" if cancelled else "nothing_counted"))
    whole = Assessment(series, cells, notes, round_.shared_ids)
    kept = None if cancelled else keepable(earlier, series, notes)
    if cancelled:
        basis = Basis(None, None, None, deciding_score(settings, None, None, notes))
    else:
        basis = whole.basis(kept)

    groups, rows = [], dict[str, Performance]()
    for method, members, before in method_groups(series, cells, kept):
        group = Assessment(series, members, [], round_.shared_ids, method)
        own = group.basis(before)
        rows |= {row.id: row for row in group.rows(members, own, mandel)}
        groups.append(group.as_group(own))
    if settings.by_method and not (groups or cancelled or kept):
        notes.append(Note("no_method_groups", {"minimum": settings.minimum_participants}, True))
    others = cells.without(rows)
    if groups and not ((others.n > 0) | (others.state == "censored")).any():
        # Nobody is scored against all participants, so nobody need be warned of that.
        still_true = (note for note in notes if not (note.kind.basis and note.kind.finding))
        notes[:] = [replace(note, warning=False) for note in still_true]
    participants = whole.rows(others, basis, mandel)
    if groups:
        rows |= {row.id: row for row in participants}
        participants = tuple(rows[id_] for id_ in cells.id)

    homogeneity, stability = studies_of(round_, series, basis.sigma_pt, notes)
    result = SeriesEvaluation(
        series=series,
        cancelled=cancelled,
        mandel=mandel.indicators,
        tests=whole.screening.tests,
        precision=whole.precision,
        participants=participants,
        decisions=(),
        notes=tuple(notes),
        homogeneity=homogeneity,
        stability=stability,
        modes=whole.modes,
        distances=whole.screening.distances,
        assigned_kept=kept is not None,
        groups=tuple(groups),
        **vars(basis),
    )
    return replace(result, methods=method_summaries(result)) if any(cells.sent.method) else result
