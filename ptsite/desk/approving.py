"""Approving a round's figures and texts."""

from dataclasses import replace

from ptsite.conclude.approval import approval_of
from ptsite.conclude.outcome import conclude, doubts_with_offers
from ptsite.desk.progress import RESULTS_ARE_IN
from ptsite.desk.workplace import Workplace
from ptsite.errors import InputError, Place, refusal
from ptsite.model.doubts import faults_of, stopped_by
from ptsite.model.issue import SignOff
from ptsite.model.outcome import Amending
from ptsite.model.record import Approval
from ptsite.read.project import read_entry
from ptsite.records.approvals import approval_files
from ptsite.records.store import latest_issue


def approve(at: Workplace, name: str, amending: Amending) -> Approval:
    """For an issued round, those that its next amendment would have."""
    entry = read_entry(at.folder, at.provider, at.laboratories, RESULTS_ARE_IN)
    if entry.draft_faults:
        raise InputError(*entry.draft_faults)
    entry = replace(entry, issued=latest_issue(at.folder))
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
