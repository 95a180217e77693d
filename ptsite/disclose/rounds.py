"""What each status and visibility shows of a round. A method that may name somebody is numbered."""

from collections.abc import Mapping
from dataclasses import replace

from ptsite.disclose.participants import shown_series
from ptsite.disclose.review import under_review
from ptsite.language.wording import wording_for
from ptsite.model.evaluation import Performance, SeriesEvaluation
from ptsite.model.issue import Revision, RevisionFigures
from ptsite.model.names import folded, id_order
from ptsite.model.outcome import Outcome
from ptsite.model.project import RoundEntry
from ptsite.model.roster import Laboratory
from ptsite.model.views import OpenView, ReportView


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
        summaries = [
            replace(summary, method=self.shown(summary.method)) for summary in result.methods
        ]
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
            replace(move, before=self._in_figures(move.before), after=self._in_figures(move.after))
            for move in revision.moves
        )
        return replace(revision, moves=tuple(moves))

    def _in_row(self, row: Performance) -> Performance:
        cell = row.cell._replace(method=self.shown(row.cell.method))
        return replace(row, cell=cell, group=self.shown(row.group))

    def _in_figures(self, figures: RevisionFigures | None) -> RevisionFigures | None:
        if figures is None:
            return None
        return replace(
            figures, words={**figures.words, "group": self.shown(figures.words["group"])}
        )


def anonymous_report(outcome: Outcome) -> ReportView:
    outcome = without_withheld_methods(outcome)
    return ReportView(
        outcome.plan,
        under_review(shown_series(outcome.results), outcome.doubts),
        provider=outcome.provider,
        statements=outcome.statements,
        senders=len({row.id for row in outcome.rows if row.has_results}),
        findings=outcome.findings,
        revisions=outcome.revisions,
        approval=outcome.approval,
    )


def waived_labs(entry: RoundEntry) -> set[str]:
    """Return the labs that waived their anonymity. A waiver holds from publication on."""
    published = entry.plan.status == "published"
    return {
        enrolment.lab
        for enrolment in entry.enrolments
        if enrolment.named and enrolment.id and published
    }


def with_waived_names(
    report: ReportView, entry: RoundEntry, laboratories: Mapping[str, Laboratory]
) -> ReportView:
    waived = waived_labs(entry)
    named = [
        (enrolment.id, laboratories[enrolment.lab].name)
        for enrolment in entry.enrolments
        if enrolment.id and enrolment.named and enrolment.lab in waived
    ]
    return replace(report, named=tuple(sorted(named, key=lambda pair: id_order(pair[0]))))


def open_view(entry: RoundEntry, report: ReportView | None, preview: bool) -> OpenView:
    """Return what the open site shows of a round. A preview adds the rounds not yet issued."""
    plan = entry.plan
    if plan.status == "published" and plan.visibility == "public":
        return OpenView(plan, report)
    if preview and not entry.issued:
        faults = tuple(map(str, entry.draft_faults))
        return OpenView(plan, report and replace(report, preview=True), faults)
    return OpenView(plan, None)
