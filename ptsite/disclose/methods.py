"""Stated methods that may name a laboratory, shown under numbers instead."""

from dataclasses import replace

from ptsite.language.wording import wording_for
from ptsite.model.evaluation import Performance, SeriesEvaluation
from ptsite.model.folding import folded
from ptsite.model.issue import Revision, Told
from ptsite.model.outcome import Outcome


def without_withheld_methods(outcome: Outcome) -> Outcome:
    if not outcome.withheld_methods:
        return outcome
    labels = _MethodLabels(outcome)
    return replace(
        outcome,
        results=tuple(map(labels.in_series, outcome.results)),
        revisions=tuple(map(labels.in_revision, outcome.revisions)),
    )


class _MethodLabels:
    def __init__(self, outcome: Outcome) -> None:
        w = wording_for(outcome.plan.language)
        methods = dict.fromkeys(map(folded, outcome.withheld_methods))
        self._labels = {
            method: w.plain("methods.withheld", number=number)
            for number, method in enumerate(methods, start=1)
        }

    def shown(self, method: str | None) -> str | None:
        return self._labels.get(folded(method), method)

    def in_series(self, result: SeriesEvaluation) -> SeriesEvaluation:
        summaries = [replace(one, method=self.shown(one.method)) for one in result.methods]
        # In its old place in the alphabet, it would show how the name begins.
        summaries.sort(key=lambda s: (not s.method, -len(s.participants), folded(s.method)))
        return replace(
            result,
            participants=tuple(map(self._in_row, result.participants)),
            methods=tuple(summaries),
            groups=tuple(replace(g, method=self.shown(g.method) or "") for g in result.groups),
        )

    def in_revision(self, revision: Revision) -> Revision:
        moves = (
            replace(move, before=self._in_told(move.before), after=self._in_told(move.after))
            for move in revision.moves
        )
        return replace(revision, moves=tuple(moves))

    def _in_row(self, row: Performance) -> Performance:
        cell = row.cell._replace(method=self.shown(row.cell.method))
        return replace(row, cell=cell, group=self.shown(row.group))

    def _in_told(self, told: Told | None) -> Told | None:
        if told is None:
            return None
        return replace(told, words={**told.words, "group": self.shown(told.words["group"])})
