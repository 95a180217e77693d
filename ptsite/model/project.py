"""Everything in a provider's rounds folder. It holds identities, so no renderer may import it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ptsite.errors import Fault
from ptsite.model.plan import Plan
from ptsite.model.provider import Access, Provider
from ptsite.model.record import Approval, Issued
from ptsite.model.returns import Answer, Inbox
from ptsite.model.roster import Enrolment, Laboratory
from ptsite.model.round import Round
from ptsite.model.settings import SeriesKey
from ptsite.model.workflow import Allotment, EarlierScore


@dataclass(frozen=True)
class RoundEntry:
    folder: Path
    plan: Plan
    enrolments: tuple[Enrolment, ...]
    may_name: frozenset[str]
    round: Round | None = None
    """The round with its results; None until they may be shown."""
    draft_faults: tuple[Fault, ...] = ()
    """Why a draft cannot be previewed yet."""
    issued: Issued | None = None
    """The latest revision, which is shown in place of the files."""
    changed: bool = False
    """Whether the inputs are no longer those that were issued, so that an amendment is due."""
    warnings: tuple[Fault, ...] = ()
    cancelled: frozenset[SeriesKey] = frozenset()
    """The series that a decision withdrew for everyone."""
    allotted: tuple[Allotment, ...] = ()
    """The allotments, without the void ones."""
    plan_pdf: Path | None = None
    approval: Approval | None = None
    inbox: Inbox = field(default_factory=Inbox)
    answers: tuple[Answer, ...] = ()


@dataclass(frozen=True)
class Project:
    folder: Path
    provider: Provider
    access: Access
    laboratories: Mapping[str, Laboratory]
    rounds: tuple[RoundEntry, ...]
    warnings: tuple[Fault, ...]
    earlier: Mapping[str, tuple[EarlierScore, ...]] = field(default_factory=dict)
    """The earlier scores, by lab."""
