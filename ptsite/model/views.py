"""What a reader is allowed to see."""

from dataclasses import dataclass
from datetime import date, datetime

from ptsite.model.evaluation import Evaluation
from ptsite.model.issue import Replacement, Revision, SignOff
from ptsite.model.plan import Measurand, Plan
from ptsite.model.provider import Provider
from ptsite.model.returns import Answer, ReadSeries, Receipt
from ptsite.model.round import Statements
from ptsite.model.text import Text
from ptsite.model.workflow import Allotment, EarlierScore


@dataclass(frozen=True, kw_only=True)
class ReportView(Evaluation):
    """A round's anonymised report."""

    provider: Provider
    statements: Statements
    senders: int
    """How many participants have results, withdrawn ones included."""
    findings: tuple[Text, ...] | None = None
    """The findings as issued; None where they are yet to be drafted from the figures."""
    revisions: tuple[Revision, ...] = ()
    """The first issue and its amendments; none while the report is preliminary."""
    named: tuple[tuple[str, str], ...] = ()
    """The IDs and names of those who waived confidentiality."""
    approval: SignOff | None = None
    preview: bool = False
    """Whether it is shown only on the coordinator's computer."""

    @property
    def authorised_by(self) -> str | None:
        """Return who has authorised the report, and not who is expected to."""
        if self.revisions:
            return self.revisions[-1].authorised_by
        return self.approval.name if self.approval else None


@dataclass(frozen=True)
class OpenView:
    """What anyone may see at a round's address."""

    plan: Plan
    report: ReportView | None
    faults: tuple[str, ...] = ()
    """In a preview: why a draft has no report yet."""


@dataclass(frozen=True)
class Participation:
    """What a laboratory may see of its own part in a round."""

    plan: Plan
    entry: int
    """1, unless the laboratory takes part under several IDs."""
    id: str | None = None
    """None for a guest, and while the round's status shows no ID."""
    guest: bool = False
    held: bool = False
    measurands: tuple[Measurand, ...] = ()
    """What it is asked to measure, while the round is under way."""
    due: date | None = None
    items: tuple[Allotment, ...] = ()
    report: ReportView | None = None
    has_certificate: bool = False
    replacement: Replacement | None = None
    receipts: tuple[Receipt, ...] = ()
    figures: tuple[ReadSeries, ...] = ()
    """What counts of its returns."""
    looked_at: date | None = None
    """When its latest return came that still waits."""
    saves: tuple[datetime, ...] = ()
    """When each of its files from the form was saved, whether or not that counts."""
    has_reported: bool = False
    """Whether it has results, even if the provider entered them without a return."""
    answers: tuple[Answer, ...] = ()


@dataclass(frozen=True)
class LaboratoryView:
    provider: Provider
    name: str
    participations: tuple[Participation, ...]
    """Its part in each round, the latest first."""
    earlier: tuple[EarlierScore, ...] = ()
