"""What each status and visibility shows of a round."""

from collections.abc import Mapping
from dataclasses import replace

from ptsite.disclose.methods import without_withheld_methods
from ptsite.disclose.participants import shown_series
from ptsite.disclose.review import under_review
from ptsite.model.ids import id_order
from ptsite.model.outcome import Outcome
from ptsite.model.project import RoundEntry
from ptsite.model.roster import Laboratory
from ptsite.model.views import OpenView, ReportView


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
    """A waiver holds from publication on."""
    published = entry.plan.status == "published"
    return {one.lab for one in entry.enrolments if one.named and one.id and published}


def with_waived_names(
    report: ReportView, entry: RoundEntry, laboratories: Mapping[str, Laboratory]
) -> ReportView:
    waived = waived_labs(entry)
    named = [
        (one.id, laboratories[one.lab].name)
        for one in entry.enrolments
        if one.id and one.named and one.lab in waived
    ]
    return replace(report, named=tuple(sorted(named, key=lambda pair: id_order(pair[0]))))


def open_view(entry: RoundEntry, report: ReportView | None, preview: bool) -> OpenView:
    """A preview adds the rounds that are being worked on: those not yet issued."""
    plan = entry.plan
    if plan.status == "published" and plan.visibility == "public":
        return OpenView(plan, report)
    if preview and not entry.issued:
        faults = tuple(map(str, entry.draft_faults))
        return OpenView(plan, report and replace(report, preview=True), faults)
    return OpenView(plan, None)
