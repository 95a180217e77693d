"""Everything in a provider's rounds folder. It holds identities, so no renderer may import it."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from ptsite.errors import Fault
from ptsite.model.plan import Plan
from ptsite.model.provider import Access, Provider
from ptsite.model.record import Issued
from ptsite.model.roster import Enrolment, Laboratory
from ptsite.model.round import Round


@dataclass(frozen=True)
class RoundEntry:
    folder: Path
    plan: Plan
    enrolments: tuple[Enrolment, ...]
    may_name: frozenset[str]
    round: Round | None = None
    """With the results; None until they may be shown."""
    draft_faults: tuple[Fault, ...] = ()
    """Why a draft cannot be previewed yet."""
    issued: Issued | None = None
    """The latest revision, which is shown in place of the files."""
    changed: bool = False
    """Whether the inputs are no longer those that were issued, so that an amendment is due."""
    warnings: tuple[Fault, ...] = ()


@dataclass(frozen=True)
class Project:
    folder: Path
    provider: Provider
    access: Access
    laboratories: Mapping[str, Laboratory]
    rounds: tuple[RoundEntry, ...]
    warnings: tuple[Fault, ...]
