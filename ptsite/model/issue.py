"""The issuing and amending of a report."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from ptsite.model.evaluation import Standing
from ptsite.model.scores import RatedBy
from ptsite.model.serialization import Names, Unstored
from ptsite.model.settings import Series
from ptsite.units import Unit

PDF_KEYWORD = "ptsite-document"
"""In the metadata of every report and certificate, so that the leak check knows a stray copy."""

Cause = Literal[
    "id",
    "joined",
    "added",
    "removed",
    "unit",
    "own",
    "decision",
    "settings",
    "others",
    "recomputed",
]


@dataclass(frozen=True)
class SignOff:
    """Who checked or approved something, and when. It is no electronic signature."""

    name: str
    day: date | None
    """A plan's sign-off has one only if it was given."""


@dataclass(frozen=True)
class Change:
    participant: str
    measurand: str
    level: str | None
    before: Standing
    after: Standing


@dataclass(frozen=True)
class RevisionFigures:
    """A participant's figures in a series, in one revision."""

    unit: Unit
    decimals: int
    values: Mapping[str, float | None]
    """Its mean, and X."""
    spreads: Mapping[str, float | None]
    """Its U, u_X, σ_pt and the tolerance."""
    scores: Mapping[RatedBy, float | None]
    words: Mapping[str, str | None]
    """Its category, the assigned one, and its method group."""
    standing: Standing


@dataclass(frozen=True)
class FigureChange:
    """A change in a participant's figures. It is worked out from two records, and never stored."""

    participant: str
    series: Series
    before: RevisionFigures | None
    after: RevisionFigures | None
    cause: Cause


@dataclass(frozen=True)
class Revision:
    number: int
    day: date
    reason: str | None = None
    """Why it replaces the one before."""
    changes: tuple[Change, ...] = ()
    kept_assigned: bool = False
    reassigned: Names = frozenset()
    """The IDs that now belong to another laboratory, to which earlier changes do not apply."""
    approval: SignOff | None = None
    authorised_by: str | None = None
    """Who approved it or, without an approval, who issued it."""
    moves: Unstored[tuple[FigureChange, ...]] = field(default=(), compare=False, repr=False)


@dataclass(frozen=True)
class Replacement:
    """A certificate that was replaced alone."""

    participant: str
    revision: int
    edition: int
    """2 for the first replacement."""
    day: date
    reason: str
    authorised_by: str | None = None
    """Who issued it."""
    states_ranges: Unstored[bool] = True
    """Whether it has the satisfactory ranges, which those of format 1 lack."""
