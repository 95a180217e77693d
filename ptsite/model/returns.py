"""What a laboratory sent, how it came, and what was read from it."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Literal

from ptsite.errors import Place
from ptsite.model.plan import Measurand, Question, Status
from ptsite.model.results import Cell, ResultTable
from ptsite.model.settings import SeriesKey

CHECK_HEADING = "check code"

Proof = Literal["code", "email", "hand"]
Fate = Literal["counts", "faulty", "unverified", "unaccepted"]
CellKey = tuple[SeriesKey, str]
"""A series and a participant."""
Figure = tuple[SeriesKey, int]
"""A participant's replicate in a series."""


@dataclass(frozen=True)
class Answer:
    participant: str
    question: Question
    text: str
    """A date as year-month-day, and a choice as the plan spells it, where they can be read."""
    place: Place


@dataclass(frozen=True, kw_only=True)
class Return:
    """A kept file's manifest."""

    code: str
    file: str
    """Its name in the return's folder."""
    name: str
    """The one that it came under."""
    sha256: str
    time: str
    """When it was kept, in UTC."""
    day: date
    """When it came."""
    status: Status
    """The round's, when it came."""
    message: str | None = None
    """The SHA-256 of the message that it was attached to."""
    address: str | None = None
    """That message's sender."""
    lab: str | None = None
    verified: Proof | None = None
    ids: tuple[str, ...] = ()
    cells: tuple[CellKey, ...] = ()
    """Those that it has results for, readable or not."""
    faults: tuple[str, ...] = ()
    late: bool = False
    transcribes: str | None = None
    reason: str | None = None
    """Why it was transcribed."""
    accepted: str | None = None
    """Why it counts, although its sender may have seen X."""
    after_publication: bool = False
    fate: Fate = "unverified"
    follows: tuple[str, ...] = ()
    precedes: tuple[str, ...] = ()
    """Its laboratory's earlier and later returns, of those that counted when it came to count."""
    replaces: tuple[str, ...] = ()
    reopens: tuple[tuple[str, tuple[Figure, ...]], ...] = ()
    """The decisions that rested on figures which it changed, each with those figures."""

    def is_after(self, other: "Return") -> bool:
        return other.code in self.follows or self.code in other.precedes


@dataclass(frozen=True)
class ReadSeries:
    measurand: Measurand
    level: str | None
    cell: Cell
    is_current: bool = True
    """False once a later return has replaced it."""

    @property
    def key(self) -> CellKey:
        return (self.measurand.id, self.level), self.cell.participant


@dataclass(frozen=True)
class Receipt:
    """What was read from a return. Its page shows one ID's part."""

    of: Return
    series: tuple[ReadSeries, ...]
    answers: tuple[Answer, ...]
    table: ResultTable

    @property
    def cells(self) -> Mapping[CellKey, Cell]:
        return {one.key: one.cell for one in self.series}
