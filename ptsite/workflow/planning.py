"""Issuing a round's plan as a controlled document, and amending it."""

from pathlib import Path

from ptsite.compose.plan import Announcement, plan_document
from ptsite.disclose.possible_names import NameFinder, prose_of
from ptsite.errors import Faults, InputError, Place, refusal
from ptsite.language.wording import wording_for
from ptsite.model.issue import Revision, SignOff
from ptsite.publish.leak_check import leak_check
from ptsite.read.issued_plan import announced, has_results
from ptsite.read.plans.plan import RoundFile
from ptsite.read.plans.schema import SignOffForm
from ptsite.read.round import statements_of
from ptsite.records.facts import settings_facts
from ptsite.records.plans import PLAN_FILE, IssuedPlan, latest_plan, plan_chain, plan_files
from ptsite.render.pdf.documents import report_json
from ptsite.workflow.round_folder import RoundFolder, refuse_names, typesetter
from ptsite.writing import write_files

_WANTED = {
    "coordinator": "who prepared it",
    "checked_by": "who checked it",
    "approved_by": "who approved it",
    "dates": "when things are due",
    "items": "what the test items are, and how their homogeneity is assured",
}


def issue_plan(at: RoundFolder, reason: str | None, preview: Path | None) -> tuple[int, Path]:
    """Issue, amend or preview the plan. Return the revision's number and its PDF's path."""
    file, earlier, day = at.file, latest_plan(at.folder), at.actor.day
    if not preview:
        _check_order(at, earlier, reason)
        at.warn_if_issued("a plan now comes after the fact")
    _check_sign_offs(at)
    before = [Revision(earlier.record.number, earlier.record.day)] if earlier and reason else []
    is_same = earlier and not reason
    number = earlier.record.number if earlier and is_same else plan_chain(at.folder).next_number()
    revisions = [*before, Revision(number, day, reason if before else None)]
    content = _typeset(at, revisions, preview is not None)
    warn_of_gaps(file, at.faults)
    if preview:
        write_files({preview / PLAN_FILE: content})
        return number, preview / PLAN_FILE
    # Once results are in, no amendment of the plan makes a changed setting an announced one.
    settings = settings_facts(file.series) | (
        earlier.record.settings if earlier and has_results(file) else {}
    )
    files = plan_files(
        at.folder,
        content,
        earlier,
        number=number,
        day=day,
        reason=reason,
        says=announced(file),
        settings=settings,
    )
    at.write(files, at.actor.event("plan", text=reason, details={"revision": str(number)}))
    return number, next(path for path in files if path.name == PLAN_FILE)


def _check_order(at: RoundFolder, earlier: IssuedPlan | None, reason: str | None) -> None:
    if earlier and not reason:
        raise refusal(
            Place(earlier.pdf), "is already issued.", 'To replace it, add --amend "the reason".'
        )
    if reason and not earlier:
        raise refusal(Place(at.folder), "has no issued plan to amend.", "Leave out --amend.")
    if earlier and at.actor.day < earlier.record.day:
        raise refusal(Place(earlier.pdf), f"was issued after {at.actor.day}.", "Check the date.")


def _check_sign_offs(at: RoundFolder) -> None:
    form, day = at.file.form, at.actor.day
    days = [signed.date for signed in (form.checked_by, form.approved_by) if signed and signed.date]
    if [*days, day] != sorted([*days, day]):
        at.faults.warn(
            at.file.document.place("approved_by"),
            "the plan's dates are not in the order checked, approved, issued.",
            "Check them.",
        )


def _typeset(at: RoundFolder, revisions: list[Revision], preview: bool) -> bytes:
    file, w = at.file, wording_for(at.file.plan.language)

    def signed(form: SignOffForm | None) -> SignOff | None:
        return SignOff(form.name, form.date) if form else None

    announcement = Announcement(
        plan=file.plan,
        series=file.series,
        provider=at.provider,
        statements=statements_of(file),
        checked=signed(file.form.checked_by),
        approved=signed(file.form.approved_by),
        revisions=revisions,
        preview=preview,
    )
    document = report_json(plan_document(announcement, w), w)
    leaks, may_name = leak_check(at.project), at.entry.may_name
    refuse_names(document, leaks, may_name, at.folder)
    prose = [*prose_of(file.plan, None), *filter(None, (file.form.items, revisions[-1].reason))]
    finder = NameFinder(leaks, {enrolment.lab for enrolment in at.entry.enrolments})
    maybe_names = finder.in_prose(prose, may_name, Place(at.folder))
    if maybe_names and not preview:
        raise InputError(*maybe_names)
    at.faults.warnings += maybe_names
    with typesetter(at.project, at.folder) as press:
        # Anyone may have a copy of a plan, so it lacks the keyword that the leak check stops.
        return press.pdf("report", document | {"keyword": "plan"})


def warn_of_gaps(file: RoundFile, faults: Faults) -> None:
    for key, meaning in _WANTED.items():
        if not getattr(file.form, key):
            faults.warn(
                file.document.place(key),
                f"has no {key}, so the plan does not say {meaning}.",
                f"Add {key}: with its value.",
            )
