"""What a laboratory's link shows: the only place where a name meets its results."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from ptsite.model.names import id_order
from ptsite.model.project import Project, RoundEntry
from ptsite.model.returns import Inbox, Receipt
from ptsite.model.roster import Enrolment, Laboratory, results_due
from ptsite.model.settings import asked_of
from ptsite.model.views import LaboratoryView, Participation, ReportView


def participations(entry: RoundEntry, report: ReportView | None) -> list[tuple[str, Participation]]:
    """Return each participation with its lab. A hold on any row of a lab holds all its rows."""
    held = {enrolment.lab for enrolment in entry.enrolments if enrolment.hold}
    rows: Counter[str] = Counter()
    made = []
    for enrolment in sorted(entry.enrolments, key=lambda row: id_order(row.id or "")):
        rows[enrolment.lab] += 1
        bare = Participation(entry.plan, rows[enrolment.lab], guest=enrolment.id is None)
        made.append((enrolment.lab, _shown(bare, entry, enrolment, report, enrolment.lab in held)))
    return made


def _shown(
    bare: Participation,
    entry: RoundEntry,
    enrolment: Enrolment,
    report: ReportView | None,
    held: bool,
) -> Participation:
    id_, status = enrolment.id, entry.plan.status
    items = tuple(allotment for allotment in entry.allotted if allotment.participant == id_)
    answers = tuple(answer for answer in entry.answers if answer.participant == id_)
    sent = replace(
        bare,
        id=id_,
        items=items,
        receipts=own_receipts(entry.inbox.receipts, id_),
        figures=tuple(figure for figure in entry.inbox.figures if figure.cell.participant == id_),
        answers=answers,
    )
    if status in ("open", "draft") or (status == "planned" and items):
        asked = asked_of(entry.plan.measurands, enrolment.measurands, entry.cancelled)
        due = results_due(entry.plan, enrolment)
        return _with_its_returns(
            replace(sent, measurands=asked, due=due), entry.inbox, enrolment.lab
        )
    if status != "published":
        return bare
    if held:
        return replace(bare, id=id_, held=True)
    recipient = entry.issued.record.recipients[id_] if entry.issued and id_ else None
    reissue = entry.issued.reissues.get(id_ or "") if entry.issued else None
    return replace(
        sent,
        report=report,
        has_certificate=bool(recipient and recipient.certificate),
        replacement=reissue.replacement if reissue else None,
    )


def _with_its_returns(own: Participation, inbox: Inbox, lab: str) -> Participation:
    """Add the state of the laboratory's own returns.

    A return of unknown origin is left out: it may be another laboratory's, under a mistyped ID.
    """
    kept = [
        found
        for found in inbox.dispositions
        if (found.of.lab or found.of.suspected) == lab
        if own.id in found.of.reading.ids or not found.of.reading.ids
    ]
    return replace(
        own,
        looked_at=max((found.of.day for found in kept if found.waits), default=None),
        saves=tuple(found.of.saved for found in kept if found.of.saved),
        has_reported=own.id in inbox.reported,
    )


def own_receipts(receipts: Iterable[Receipt], id_: str | None) -> tuple[Receipt, ...]:
    parts = (
        replace(
            receipt,
            series=tuple(series for series in receipt.series if series.cell.participant == id_),
            answers=tuple(answer for answer in receipt.answers if answer.participant == id_),
        )
        for receipt in receipts
    )
    return tuple(part for part in parts if part.series or part.answers)


def laboratory_view(
    project: Project, laboratory: Laboratory, own: Iterable[Participation]
) -> LaboratoryView:
    latest_first = sorted(own, key=lambda participation: participation.plan.when, reverse=True)
    return LaboratoryView(
        project.provider,
        laboratory.name,
        tuple(latest_first),
        project.earlier.get(laboratory.lab, ()),
    )
