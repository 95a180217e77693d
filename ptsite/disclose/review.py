"""Holding back the verdicts that an open doubt is about."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from ptsite.model.doubts import OF_A_SERIES, Doubt, still_open
from ptsite.model.evaluation import Group, MethodSummary, Performance, SeriesEvaluation
from ptsite.model.notes import Note
from ptsite.model.scores import SCORE_NAMES


def under_review(
    results: Sequence[SeriesEvaluation], doubts: Sequence[Doubt]
) -> tuple[SeriesEvaluation, ...]:
    """Return the series without the scores in doubt. They say nothing of why."""
    open_ = still_open(doubts)
    whole = {doubt.series for doubt in open_ if doubt.kind in OF_A_SERIES}
    shown = []
    for result in results:
        key = result.series.key
        ids = {doubt.participant for doubt in open_ if doubt.series == key}
        rows = (row for row in result.participants if key in whole or row.id in ids)
        if held := tuple(row.id for row in rows if row.took_part):
            result = _without_scores(result, held)
            result = _without_basis(result) if key in whole else _with_note(result, held)
        if result.youden and whole & {key, (key[0], result.youden.other_level)}:
            result = replace(result, youden=None)
        shown.append(result)
    return tuple(shown)


def _without_scores(result: SeriesEvaluation, held: Collection[str]) -> SeriesEvaluation:
    rows = {row.id: _unscored(row) if row.id in held else row for row in result.participants}

    def counted_again(summary: MethodSummary) -> MethodSummary:
        return replace(summary, signals=sum(rows[id_].is_signal for id_ in summary.participants))

    return replace(
        result,
        participants=tuple(rows.values()),
        notes=_of_the_others(result.notes, held),
        methods=tuple(map(counted_again, result.methods)),
        groups=tuple(
            replace(group, notes=_of_the_others(group.notes, held)) for group in result.groups
        ),
    )


def _unscored(row: Performance) -> Performance:
    no_scores: dict[str, Any] = dict.fromkeys(SCORE_NAMES)
    return replace(
        row,
        state="under_review",
        **no_scores,
        limit_z=None,
        rating=None,
        zeta_rating=None,
        signal="none",
    )


def _of_the_others(notes: Sequence[Note], held: Collection[str]) -> tuple[Note, ...]:
    """Return the notes without the held IDs.

    A note on what a test found is about all its IDs together, and goes with any of them.
    """
    kept = []
    for note in notes:
        others = tuple(id_ for id_ in note.ids if id_ not in held)
        if others == note.ids or note.kind.basis:
            kept.append(note)
        elif others and not note.code.startswith("grubbs"):
            kept.append(replace(note, facts={**note.facts, "ids": others}))
    return tuple(kept)


def _with_note(result: SeriesEvaluation, held: tuple[str, ...]) -> SeriesEvaluation:
    return replace(result, notes=(Note("under_review", {"ids": held}), *result.notes))


def _without_basis(result: SeriesEvaluation) -> SeriesEvaluation:
    """Remove X and σ_pt: they are in doubt, and their lines in a chart would rate everybody."""

    def left(notes: Sequence[Note]) -> tuple[Note, ...]:
        on_scores = (n for n in notes if n.kind.basis or n.kind.no_score or n.kind.caveat)
        gone = {"no_majority", "no_uncertainty", *(note.code for note in on_scores)}
        return Note("series_under_review"), *(note for note in notes if note.code not in gone)

    def bare(group: Group) -> Group:
        return replace(group, assigned=None, sigma_pt=None, tolerance=None, notes=left(group.notes))

    # The studies are judged by σ_pt too.
    before, after = result.homogeneity, result.stability
    if before:
        before = replace(
            before, limit=None, sufficient=None, extended_limit=None, extended_sufficient=None
        )
    return replace(
        result,
        assigned=None,
        assigned_category=None,
        sigma_pt=None,
        tolerance=None,
        notes=left(result.notes),
        groups=tuple(map(bare, result.groups)),
        methods=tuple(replace(method, difference=None) for method in result.methods),
        homogeneity=before,
        stability=after and replace(after, limit=None, sufficient=None),
    )
