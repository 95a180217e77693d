"""A round as read from its folder."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ptsite.errors import Fault, Place
from ptsite.model.doubts import Doubt
from ptsite.model.plan import Plan
from ptsite.model.results import Cell, CellKey, Item, ResultTable
from ptsite.model.returns import Answer, Inbox
from ptsite.model.serialization import Unstored
from ptsite.model.settings import Decision, Series, SeriesKey

Cells = Mapping[SeriesKey, Sequence[Cell]]
Study = Mapping[SeriesKey, tuple[Item, ...]]


PICTURE_SUFFIXES = {"image/png": ".png", "image/jpeg": ".jpg", "image/svg+xml": ".svg"}


@dataclass(frozen=True)
class Picture:
    name: str
    """The name as the commentary has it."""
    media_type: str
    content: bytes = field(repr=False)


@dataclass(frozen=True)
class Departure:
    """Why the evaluation is not as the plan announced it."""

    reason: str
    setting: str | None = None
    """None where the reason covers all settings."""


@dataclass(frozen=True)
class Statements:
    """The coordinator's words for the report."""

    commentary: str | None = None
    authorised_by: str | None = None
    items: str | None = None
    subcontracted: str | None = None
    traceability: str | None = None
    appeals: str | None = None
    departures: tuple[Departure, ...] = ()
    pictures: Unstored[tuple[Picture, ...]] = ()
    """The commentary's pictures. A record has only their digests, among its inputs."""


@dataclass(frozen=True)
class Round:
    file: Path
    """Its round.yml."""
    plan: Plan
    series: tuple[Series, ...]
    table: ResultTable
    cells: Cells
    """Each series' cells in ID order, with an empty one for whoever enrolled and sent nothing."""
    decisions: tuple[Decision, ...]
    statements: Statements
    warnings: tuple[Fault, ...]
    """For the coordinator only: they name files."""
    homogeneity: Study = field(default_factory=dict)
    stability: Study = field(default_factory=dict)
    doubts: tuple[Doubt, ...] = ()
    """The doubts that reading it raised. The open ones are among the warnings too."""
    confirmations: tuple[Decision, ...] = ()
    """They close doubts, and change no figure."""
    answers: tuple[Answer, ...] = ()
    inbox: Inbox = field(default_factory=Inbox)
    shared_ids: tuple[frozenset[str], ...] = ()
    """The IDs of each laboratory that has several."""

    def place_of(self, key: CellKey, replicate: int) -> Place:
        """Return where a replicate stands, or round.yml for a cell made of bare numbers."""
        return self.table.place(key, replicate) if key in self.table.numbers else Place(self.file)
