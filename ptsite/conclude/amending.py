"""What an amendment takes over from the issued figures, also where a series was renamed."""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import is_dataclass, replace
from pathlib import Path

import pint

from ptsite.errors import Fault, Place, quoted
from ptsite.evaluate.items import studies_of
from ptsite.evaluate.patterns import with_youden
from ptsite.evaluate.procedure import evaluate_series
from ptsite.model.evaluation import Evaluation, SeriesEvaluation
from ptsite.model.names import folded
from ptsite.model.outcome import Amending
from ptsite.model.results import Cell
from ptsite.model.round import Cells, Round
from ptsite.model.settings import Series, SeriesKey

_Identity = Callable[[SeriesKey, tuple[Cell, ...]], Hashable]

_IDENTITIES: tuple[_Identity, ...] = (
    lambda key, _: key,
    lambda key, _: tuple(map(folded, key)),
    lambda _, cells: cells,
)


def under_new_names(issued: Evaluation, cells: Cells) -> Evaluation:
    """Return the issued evaluation with its series under their present names.

    A series is the same by its name, else by its name in other letters, else by its results.
    """
    old = dict(issued.cells)
    new, renamed = dict(cells), {}
    for identity in _IDENTITIES:
        then, now = (_unique(identity, side) for side in (old, new))
        for same in then.keys() & now.keys():
            renamed[then[same]] = now[same]
            del old[then[same]], new[now[same]]
    results = []
    for key, result in issued.by_series.items():
        measurand_id, level = renamed.get(key, key)
        measurand = replace(result.series.measurand, id=measurand_id)
        results.append(
            replace(result, series=replace(result.series, measurand=measurand, level=level))
        )
    return Evaluation(issued.plan, tuple(results))


def _unique(identity: _Identity, cells: Cells) -> dict[Hashable, SeriesKey]:
    keys: dict[Hashable, list[SeriesKey]] = {}
    for key, own in cells.items():
        keys.setdefault(identity(key, tuple(own)), []).append(key)
    return {same: found[0] for same, found in keys.items() if len(found) == 1}


def amended(round_: Round, issued: Evaluation, keep_assigned: bool) -> tuple[SeriesEvaluation, ...]:
    """Evaluate the series for an amendment.

    A series that is unchanged keeps every figure, and a kept X stays kept under its settings.
    """
    earlier, results, evaluated_anew = issued.by_series, [], set()
    for series in round_.series:
        before = earlier.get(series.key)
        stays_kept = before and before.assigned_kept and same_settings(before.series, series)
        result = evaluate_series(round_, series, before if keep_assigned or stays_kept else None)
        if before and same_inputs(before, result):
            result = replace(_carried(before, result, round_), assigned_kept=result.assigned_kept)
        else:
            evaluated_anew.add(series.measurand.id)
        results.append(result)
    return tuple(
        result
        if result.series.measurand.id not in evaluated_anew
        and earlier[result.series.key].series.measurand.levels == result.series.measurand.levels
        else paired
        for result, paired in zip(results, with_youden(results), strict=True)
    )


def same_settings(before: Series, now: Series) -> bool:
    """Tell whether two series have the same settings, in whichever unit they are stated."""
    return before.conversion_to(now) is not None and _alike(before.settings, now.settings)


def _alike(first: object, second: object) -> bool:
    if isinstance(first, pint.Quantity) and isinstance(second, pint.Quantity):
        return math.isclose(first.m_as(second.units), second.magnitude, rel_tol=1e-12)
    if is_dataclass(first) and type(first) is type(second):
        return all(_alike(value, getattr(second, name)) for name, value in vars(first).items())
    return first == second


def same_inputs(before: SeriesEvaluation, now: SeriesEvaluation) -> bool:
    def inputs(result: SeriesEvaluation) -> tuple[object, ...]:
        measurand = result.series.measurand
        return (
            (measurand.unit.pint, measurand.unit.basis, result.series.replicates),
            (measurand.kind, measurand.categories),
            [(row.cell, row.corrected) for row in result.participants],
            {
                (decision.action, decision.participant, decision.replicate)
                for decision in result.decisions
            },
        )

    return inputs(before) == inputs(now) and same_settings(before.series, now.series)


def same_studies(before: SeriesEvaluation, now: SeriesEvaluation) -> bool:
    def items(result: SeriesEvaluation) -> list[object]:
        return [study and study.items for study in (result.homogeneity, result.stability)]

    return items(before) == items(now)


def _carried(before: SeriesEvaluation, now: SeriesEvaluation, round_: Round) -> SeriesEvaluation:
    """Return the issued figures with today's names and reasons, and today's item studies."""
    # That note was about the step from the revision before.
    notes = [note for note in before.notes if note.code != "assigned_not_kept"]
    studies = before.homogeneity, before.stability
    if not same_studies(before, now):
        notes = [note for note in notes if not note.kind.items]
        studies = studies_of(round_, now.series, before.sigma_pt, notes)
    return replace(
        before,
        series=now.series,
        decisions=now.decisions,
        notes=tuple(notes),
        homogeneity=studies[0],
        stability=studies[1],
    )


def surprises(
    issued: Evaluation,
    results: Sequence[SeriesEvaluation],
    amending: Amending | None,
    plan_file: Path,
) -> Iterator[Fault]:
    """Warn of what the changed inputs do, or fail to do, that the coordinator may not intend."""
    earlier = issued.by_series
    gone = [earlier[key] for key in earlier.keys() - {result.series.key for result in results}]
    were_kept = amending != "recompute" and any(dropped.assigned_kept for dropped in gone)
    for result in results:
        label = result.series.label
        if (before := earlier.get(result.series.key)) is None:
            if amending == "keep_assigned" or were_kept:
                yield Fault(
                    Place(plan_file),
                    f"{label}: it was not issued before, so its X and σ_pt are computed, not kept.",
                    "If it was renamed, change its name and its results in separate amendments.",
                )
            continue
        # A kept category is rated by today's steps.
        steps = replace(before.series.settings, within=result.series.settings.within)
        if result.assigned_kept and not same_settings(
            replace(before.series, settings=steps), result.series
        ):
            yield Fault(
                Place(plan_file),
                f"{label}: its settings have changed, but what was assigned is kept as issued.",
                "To apply the new settings, amend with --recompute in place of --keep-assigned.",
            )
        for participant in _overridden(before, result):
            yield Fault(
                Place(plan_file),
                f"{label}: the result of {quoted(participant)} has changed since it was corrected, "
                "and the correction still replaces it.",
                "If it was sent again, remove the decision. If not, give the decision its sent.",
            )


def _overridden(before: SeriesEvaluation, now: SeriesEvaluation) -> list[str]:
    """Return the IDs whose result has changed under a correction that still replaces it.

    The correction is the same, does not say what was sent, and meets another figure.
    """

    def sent_by_correction(result: SeriesEvaluation) -> dict[tuple[str, int, float], float | None]:
        return {
            (row.id, value.replicate, value.corrected): value.magnitude
            for row in result.participants
            if row.corrected
            for value in row.results
            if value.corrected is not None
        }

    then = sent_by_correction(before)
    stated = {(d.participant, d.replicate) for d in now.decisions if d.sent is not None}
    return [
        key[0]
        for key, sent in sent_by_correction(now).items()
        if key[:2] not in stated and then.get(key, sent) != sent
    ]
