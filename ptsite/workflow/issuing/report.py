"""Approving a report, making it final, and amending it."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ptsite.compose.findings import report_findings
from ptsite.compose.report_and_certificate import certificate, paper_report
from ptsite.conclude.approval import approval_of, lacking_approval
from ptsite.conclude.outcome import conclude, doubts_with_offers
from ptsite.conclude.revision_diff import as_amendment, issued_revisions
from ptsite.disclose.possible_names import NameFinder, prose_of, stated_methods, withheld_warnings
from ptsite.disclose.rounds import anonymous_report
from ptsite.errors import Fault, Faults, InputError, Place, refusal
from ptsite.language.wording import wording_for
from ptsite.model.days import DAYS_AHEAD
from ptsite.model.doubts import faults_of, stopped_by
from ptsite.model.issue import Revision, SignOff
from ptsite.model.outcome import Amending, Outcome
from ptsite.model.project import Project, RoundEntry
from ptsite.model.record import Approval, Issued, Recipient, Record
from ptsite.model.views import ReportView
from ptsite.publish.leak_check import leak_check
from ptsite.publish.round import check_pictures
from ptsite.read.issued import input_digests
from ptsite.read.loader import RoundLoader
from ptsite.read.project import read_shared
from ptsite.read.round_codes import check_code_is_free
from ptsite.records.approvals import approval_files
from ptsite.records.digests import content_digest
from ptsite.records.log import settle_log
from ptsite.records.reports import (
    RECORD_FORMAT,
    REPORT_FILE,
    issue_files,
    report_chain,
)
from ptsite.render.pdf.documents import certificate_json, report_json
from ptsite.slugs import slugs
from ptsite.workflow.issuing.certificates import edition_in_revision, with_serial
from ptsite.workflow.round_folder import (
    Actor,
    RoundFolder,
    refuse_names,
    typesetter,
    write_with_events,
)
from ptsite.writing import locked, write_files


def approve(at: RoundFolder, name: str, amending: Amending) -> Approval:
    """Approve the report's figures: for an issued round, those of its next amendment."""
    entry = at.to_issue()
    if (outcome := conclude(entry, at.provider, amending)) is None:
        raise refusal(
            Place(at.folder / "round.yml"),
            f"the round is {entry.plan.status}, so it has no report to approve.",
            "Set status: draft, and read the report with `ptsite serve`.",
        )
    if doubts := faults_of(doubts_with_offers(outcome, at.folder, at.provider)):
        raise InputError(*doubts, stopped_by(doubts, at.folder, "approved"))
    at.faults.warnings += (*entry.warnings, *outcome.warnings)
    approval = approval_of(entry, outcome, SignOff(name, at.actor.day))
    event = at.actor.event("approve", details={"revision": str(approval.revision)})
    at.write(approval_files(at.folder, approval), event)
    return approval


_SOFTWARE = ("ptsite", "numpy", "scipy", "pint", "typst")


@dataclass(frozen=True, kw_only=True)
class Request:
    day: date
    by: str | None = None
    reason: str | None = None
    """The reason for an amendment."""
    amending: Amending = "carry"
    preview: bool = False
    """A preview is marked as not issued, and needs none of the required items."""


@dataclass(frozen=True)
class Draft:
    """A revision that is ready to be stored."""

    folder: Path
    record: Record
    documents: dict[str, bytes]
    warnings: list[Fault]

    def store(self, actor: Actor) -> None:
        files, revision = (
            issue_files(self.folder, self.record, self.documents),
            self.record.outcome.revisions[-1],
        )
        event = actor.event(
            "amend" if revision.reason else "issue",
            text=revision.reason,
            details={"revision": str(revision.number)},
        )
        write_with_events(self.folder, files, [event])


def issue_report(folder: Path, request: Request, preview: Path | None = None) -> Draft:
    """Issue the next revision or, for a request of a preview, write its PDFs to `preview`."""
    with locked(folder.resolve().parent):
        settle_log(folder)
        draft = draft_issue(folder, request)
        if preview:
            write_files({preview / name: content for name, content in draft.documents.items()})
        else:
            draft.store(Actor(request.by, request.day))
    return draft


def draft_issue(folder: Path, request: Request) -> Draft:
    faults, preview = Faults(), request.preview
    project = read_shared(folder.absolute().parent, faults)
    faults.raise_errors()
    inputs = input_digests(folder)
    entry = RoundLoader(folder, project.provider, project.laboratories).to_issue()
    earlier = entry.issued
    outcome = conclude(entry, project.provider, request.amending)
    if outcome is None or not (preview or entry.plan.status == "published"):
        raise refusal(
            Place(folder / "round.yml"),
            f"the round is {entry.plan.status}, and only a published round can be issued.",
            "Set status: published; an issued round keeps it. --preview shows a draft's PDFs.",
        )
    obstacles = Faults()
    check_code_is_free(folder, entry.plan.code, obstacles)
    if not preview:
        if doubts := faults_of(doubts_with_offers(outcome, folder, project.provider)):
            obstacles.errors += (*doubts, stopped_by(doubts, folder, "issued"))
        if request.reason or not earlier:
            obstacles.errors += filter(
                None, [lacking_approval(entry, outcome, "nothing is issued")]
            )
        _check_ready(folder, project, outcome, earlier, request, obstacles)
    recipients = {
        id_: with_serial(to, project.provider, preview)
        for id_, to in _recipients(entry, project, outcome).items()
    }
    revisions = _revisions(folder, outcome, recipients, earlier, request)
    labs = {enrolment.id: enrolment.lab for enrolment in entry.enrolments}
    finder = NameFinder(leak_check(project), labs.values())
    withheld = finder.in_methods(stated_methods(outcome, labs))
    # The methods keep their numbers, and the amendment may speak of one that is gone.
    before = earlier.record.outcome.withheld_methods if earlier else ()
    outcome = replace(outcome, withheld_methods=tuple(dict.fromkeys([*before, *withheld])))
    report = anonymous_report(replace(outcome, revisions=revisions))
    report = replace(
        report,
        findings=report_findings(report),
        revisions=report.revisions if request.reason or not preview else (),
        preview=preview,
    )

    w = wording_for(report.plan.language)
    document = report_json(paper_report(report, w), w)
    refuse_names(document, finder.leaks, entry.may_name, folder)
    check_pictures(report, finder.leaks, entry.may_name, folder)
    maybe_names = finder.in_prose(prose_of(report.plan, report), entry.may_name, Place(folder))
    if maybe_names and not preview:
        raise InputError(*maybe_names)
    documents = _typeset(document, report, recipients, project, entry)
    record = Record(
        outcome=replace(
            outcome, source="issued", revisions=revisions, findings=report.findings, warnings=()
        ),
        recipients=recipients,
        may_name=entry.may_name,
        inputs=inputs,
        documents={name: content_digest(content) for name, content in documents.items()},
        software={package: version(package) for package in _SOFTWARE},
        doubts=frozenset(doubt.identity for doubt in outcome.doubts),
        previous=earlier.digest if earlier else None,
        format=RECORD_FORMAT,
    )
    unmended = (*obstacles.errors, *maybe_names) if preview else ()
    warnings = (
        *entry.warnings,
        *outcome.warnings,
        *withheld_warnings(withheld, Place(folder)),
        *unmended,
    )
    return Draft(folder, record, documents, list(dict.fromkeys(warnings)))


def _check_ready(
    folder: Path,
    project: Project,
    outcome: Outcome,
    earlier: Issued | None,
    request: Request,
    faults: Faults,
) -> None:
    reason, day = request.reason, request.day
    if earlier and not reason:
        faults.error(
            Place(earlier.folder), "is already issued.", 'To replace it, add --amend "the reason".'
        )
    if reason and not earlier:
        faults.error(Place(folder), "has no issued report to amend.", "Leave out --amend.")
    if earlier and day < earlier.record.outcome.revisions[-1].day:
        faults.error(Place(earlier.folder), f"was issued after {day}.", "Check the date.")
    if outcome.approval and day < (outcome.approval.day or day):
        faults.error(Place(folder), f"was approved after {day}.", "Check --date.")
    if day > date.today() + timedelta(days=DAYS_AHEAD):
        faults.error(Place(folder), f"cannot be issued as of {day}.", "Check --date.")
    faults.errors += lacking_for_report(folder, project, outcome)
    faults.raise_errors()


def lacking_for_report(folder: Path, project: Project, outcome: Outcome) -> list[Fault]:
    """Return a fault for each text that a final report needs, and that is not given."""
    faults = Faults()
    if not outcome.statements.commentary:
        faults.error(
            Place(folder / "commentary.md"),
            "is missing or empty, and a final report needs the expert's commentary.",
            "Write it. The report's generated findings are a starting point.",
        )
    required = {
        "coordinator": (outcome.plan.coordinator, "who coordinated the round"),
        "items": (
            outcome.statements.items,
            "what the test items are, how they were made and checked",
        ),
    }
    for key, (text, meaning) in required.items():
        if not text:
            place = Place(folder / "round.yml", key=(key,))
            faults.error(place, f"a final report needs {key}.", f"Add {key}: with {meaning}.")
    for key in ("name", "address", "email"):
        if not getattr(project.provider, key):
            faults.error(
                Place(project.folder / "provider.yml", key=(key,)),
                f"a final report needs the provider's {key}.",
                f"Add {key}: with its value.",
            )
    return faults.errors


def _revisions(
    folder: Path,
    outcome: Outcome,
    recipients: dict[str, Recipient],
    earlier: Issued | None,
    request: Request,
) -> tuple[Revision, ...]:
    new = Revision(
        report_chain(folder).next_number(),
        request.day,
        request.reason,
        (),
        request.amending == "keep_assigned",
        approval=outcome.approval,
        authorised_by=outcome.approval.name if outcome.approval else request.by,
    )
    if earlier is None:
        return (new,)
    return *issued_revisions(earlier), as_amendment(new, earlier.record, outcome, recipients)


def _recipients(entry: RoundEntry, project: Project, outcome: Outcome) -> dict[str, Recipient]:
    took_part = {row.id for row in outcome.rows if row.took_part}
    labs = dict(
        sorted(
            (enrolment.id, project.laboratories[enrolment.lab])
            for enrolment in entry.enrolments
            if enrolment.id
        )
    )
    return {
        id_: Recipient(
            lab.lab, lab.name, lab.address, f"certificates/{slug}.pdf" if id_ in took_part else None
        )
        for (id_, lab), slug in zip(labs.items(), slugs(labs), strict=True)
    }


def _typeset(
    document: dict[str, Any],
    report: ReportView,
    recipients: dict[str, Recipient],
    project: Project,
    entry: RoundEntry,
) -> dict[str, bytes]:
    w = wording_for(report.plan.language)
    with typesetter(project, entry.folder, report.statements.pictures) as press:
        documents = {REPORT_FILE: press.pdf("report", document)}
        files = {id_: to.certificate for id_, to in recipients.items() if to.certificate}
        editions = (edition_in_revision(report, i, recipients[i], entry.issued) for i in files)
        made = (certificate_json(certificate(report, edition, w), w) for edition in editions)
        typeset = press.pdfs("certificate", made, len(files))
    return documents | dict(zip(files.values(), typeset, strict=True))
