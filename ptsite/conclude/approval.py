"""Whether an approval is of just these figures and texts."""

from ptsite.errors import Fault, Place
from ptsite.model.issue import SignOff
from ptsite.model.outcome import Outcome
from ptsite.model.project import RoundEntry
from ptsite.model.record import Approval
from ptsite.records.facts import approved_digest
from ptsite.records.reports import report_chain


def approval_of(entry: RoundEntry, outcome: Outcome, sign_off: SignOff) -> Approval:
    """Return an approval of the next revision only, so that no later amendment rides on it."""
    labs = {enrolment.id: enrolment.lab for enrolment in entry.enrolments if enrolment.id}
    revision = report_chain(entry.folder).next_number()
    return Approval(sign_off, revision, approved_digest(outcome, labs))


def standing_approval(entry: RoundEntry, outcome: Outcome) -> SignOff | None:
    given = entry.approval
    return (
        given.sign_off if given and given == approval_of(entry, outcome, given.sign_off) else None
    )


def _approved_revisions(entry: RoundEntry) -> list[int]:
    earlier = entry.issued.record.outcome.revisions if entry.issued else ()
    return [revision.number for revision in earlier if revision.approval]


def needs_approval(entry: RoundEntry, outcome: Outcome) -> bool:
    """Tell whether the next revision must be approved."""
    return outcome.provider.needs_approval or bool(_approved_revisions(entry))


def lacking_approval(entry: RoundEntry, outcome: Outcome, consequence: str) -> Fault | None:
    """Return a fault if the report needs an approval that it lacks, or else None.

    What was issued stands, whenever the provider came to require approval.
    """
    if not needs_approval(entry, outcome) or outcome.approval or outcome.source == "issued":
        return None
    given, approved = entry.approval, _approved_revisions(entry)
    is_stale = given and given.revision == approval_of(entry, outcome, given.sign_off).revision
    state = "has changed since it was approved" if is_stale else "is not approved"
    remedy = f"Have it read, and run `ptsite approve {entry.plan.folder} --by NAME`."
    if approved:
        remedy += f" Revision {approved[-1]} was approved, so each later one must be."
    return Fault(Place(entry.folder), f"{state}, so {consequence}.", remedy)
