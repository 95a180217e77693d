"""Whose figures an amendment moved, from what to what, and why."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from ptsite.conclude.amending import same_settings, under_new_names
from ptsite.conclude.evaluation_diff import rating_changes
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import wording_for
from ptsite.model.evaluation import Evaluation, SeriesEvaluation
from ptsite.model.issue import Cause, FigureChange, Revision, RevisionFigures
from ptsite.model.record import Issued, Recipient, Record

FormerIds = Mapping[str, str | None]
"""The IDs that went to another laboratory, each with the one that it had before."""


def issued_revisions(issued: Issued) -> tuple[Revision, ...]:
    """Return the issued revisions, each with the figures that it moved."""
    records = {record.number: record for record in (*issued.replaced, issued.record)}
    revisions = list(issued.record.outcome.revisions)
    for index, (earlier, later) in enumerate(pairwise(revisions), start=1):
        # The record of a void revision is lost.
        if (before := records.get(earlier.number)) and (after := records.get(later.number)):
            moves = _moves(before, after.outcome, after.recipients)
            revisions[index] = replace(later, moves=moves)
    return tuple(revisions)


def as_amendment(
    revision: Revision, before: Record, after: Evaluation, recipients: Mapping[str, Recipient]
) -> Revision:
    former = _former_ids(before.recipients, recipients)
    renamed = under_new_names(before.outcome, after.cells)
    return replace(
        revision,
        changes=rating_changes(renamed.results, after.results, former),
        reassigned=frozenset(former),
        moves=_moves(before, after, recipients),
    )


def _former_ids(had: Mapping[str, Recipient], has: Mapping[str, Recipient]) -> FormerIds:
    """Map each ID that is new or has another laboratory to that laboratory's former ID, or None.

    Where IDs were exchanged by mistake, a laboratory's rating changes although no ID's does.
    """
    left = {
        recipient.lab: id_
        for id_, recipient in had.items()
        if id_ not in has or has[id_].lab != recipient.lab
    }
    return {
        id_: left.get(recipient.lab)
        for id_, recipient in has.items()
        if id_ not in had or had[id_].lab != recipient.lab
    }


def _moves(
    before: Record, after: Evaluation, has: Mapping[str, Recipient]
) -> tuple[FigureChange, ...]:
    old, new = under_new_names(before.outcome, after.cells).by_series, after.by_series
    former = _former_ids(before.recipients, has)
    return tuple(
        move for key in new | old for move in _in_series(old.get(key), new.get(key), former)
    )


def _in_series(
    old: SeriesEvaluation | None, new: SeriesEvaluation | None, former: FormerIds
) -> Iterator[FigureChange]:
    latest = new or old
    assert latest is not None
    then, now = _told(old), _told(new)
    for id_ in dict.fromkeys([*now, *then, *former]):
        before, after = then.get(former.get(id_, id_) or ""), now.get(id_)
        if before != after:
            cause = ("id" if former[id_] else "joined") if id_ in former else _cause(id_, old, new)
            yield FigureChange(id_, latest.series, before, after, cause)


def _told(result: SeriesEvaluation | None) -> dict[str, RevisionFigures]:
    if result is None:
        return {}
    told = {}
    for assessed in result.with_groups:
        assigned, fmt = assessed.assigned, SeriesFormat.of(assessed, wording_for())
        shared = {"u_X": assessed.u_X, "sigma_pt": assessed.sigma_pt, "delta": assessed.tolerance}
        sizes = {name: None if x is None else x.magnitude for name, x in shared.items()}
        category = assessed.assigned_category.category if assessed.assigned_category else None
        for row in assessed.own_rows:
            told[row.id] = RevisionFigures(
                fmt.unit,
                fmt.decimals,
                {"mean": row.mean_magnitude, "X": assigned.value.magnitude if assigned else None},
                {"U": row.U_magnitude} | sizes,
                {row.rated_by: row.main_score, "zeta": row.zeta},
                {"category": row.category, "key.category": category, "group": row.group},
                row.standing,
            )
    return {row.id: told[row.id] for row in result.participants}


def _cause(id_: str, old: SeriesEvaluation | None, new: SeriesEvaluation | None) -> Cause:
    if old is None or new is None:
        return "removed" if old else "added"

    def sent(result: SeriesEvaluation, own: bool) -> list[object]:
        return [row.cell for row in result.participants if (row.id == id_) == own]

    def decided(result: SeriesEvaluation, own: bool) -> list[object]:
        about = (d for d in result.decisions if (d.participant in (None, id_)) == own)
        return [(d.action, d.participant, d.replicate, d.value) for d in about]

    then, now = old.series.measurand, new.series.measurand
    if then.kind != now.kind:
        return "settings"
    causes: dict[Cause, bool] = {
        "unit": then.unit != now.unit,
        "own": sent(old, True) != sent(new, True),
        "decision": decided(old, True) != decided(new, True),
        "settings": not same_settings(old.series, new.series) or then.categories != now.categories,
    }
    if found := next((cause for cause in causes if causes[cause]), None):
        return found
    is_same = sent(old, False) == sent(new, False) and decided(old, False) == decided(new, False)
    return "recomputed" if is_same else "others"
