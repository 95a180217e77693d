"""The issuing and amending of a report."""

from dataclasses import dataclass
from datetime import date

from ptsite.model.evaluation import Standing

PDF_KEYWORD = "ptsite-document"
"""In the metadata of every report and certificate, so that the leak check knows a stray copy."""


@dataclass(frozen=True)
class Change:
    participant: str
    measurand: str
    level: str | None
    before: Standing
    after: Standing


@dataclass(frozen=True)
class Revision:
    number: int
    day: date
    reason: str | None = None
    """Why it replaces the one before."""
    changes: tuple[Change, ...] = ()
    kept_assigned: bool = False
    reassigned: frozenset[str] = frozenset()
    """The IDs that now belong to another laboratory, to which earlier changes do not apply."""
