"""What a laboratory sent, how it came, what was ruled on it, and what was read from it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property
from typing import Literal

from ptsite.errors import Place
from ptsite.model.plan import Measurand, Question, Status
from ptsite.model.results import Cell, Result
from ptsite.model.results import CellKey as CellKey
from ptsite.model.settings import SeriesKey

CHECK_HEADING = "check code"
SAVED_HEADING = "saved at"
UNTOUCHED_HEADING = "as received in"
FORM_HEADINGS = (UNTOUCHED_HEADING, SAVED_HEADING, CHECK_HEADING)
"""The last columns of the form's file."""

Proof = Literal["code", "hand", "email"]
_STRONGEST_FIRST: tuple[Proof, ...] = ("code", "hand", "email")
_BEFORE_X: tuple[Status, ...] = ("planned", "open")
_NO_TABLES = (".eml", ".msg", ".pdf", ".png", ".jpg", ".docx", ".zip", ".bin")

Fate = Literal[
    "counts",
    "transcribed",
    "dismissed",
    "unread",
    "faulty",
    "unreadable",
    "unverified",
    "unaccepted",
    "incomplete",
    "unordered",
    "overtaken",
    "unproven",
    "partial",
    "stale",
]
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
class Handing:
    """What one command recorded of a file. It never changes, so that two clones' handings merge."""

    id: str
    time: datetime
    day: date
    """The day of `time` where the coordinator is, or the day that was stated."""
    is_dated: bool = False
    """Whether the coordinator stated the day."""
    status: Status = "open"
    is_out: bool = False
    """Whether the report had gone out."""
    name: str = ""
    message: str | None = None
    """The SHA-256 of the message or archive that it was in."""
    message_suffix: str = ".eml"
    address: str | None = None
    received: datetime | None = None
    """The message's topmost Received."""
    sent: datetime | None = None
    """The message's Date."""
    saved: datetime | None = None
    """When the form saved it, if the check code vouches for that."""
    untouched: tuple[tuple[CellKey, tuple[str, ...]], ...] = ()
    """The cells that the form only carried along, each with the returns that it had them from."""
    lab: str | None = None
    verified: Proof | None = None
    suspected: str | None = None
    """The lab of an address that proves nothing."""
    ids: tuple[str, ...] = ()
    cells: tuple[CellKey, ...] = ()
    """The cells that it has results for, readable or not."""
    faults: tuple[str, ...] = ()
    knew: tuple[str, ...] = ()
    """The returns that were already kept, and may be of the same IDs."""
    transcribes: str | None = None
    reason: str | None = None
    """Why it was transcribed."""
    accepted: str | None = None
    overrules: tuple[str, ...] = ()
    """The handings that had accepted its rivals."""
    merge: bool | None = None
    """False takes an earlier merge back."""
    dismissed: str | None = None
    after_publication: bool = False
    reopens: tuple[tuple[str, tuple[Figure, ...]], ...] = ()
    """The decisions that rested on figures which the command changed, each with those figures."""
    is_format_1: bool = False
    """Whether it is in format 1, which stored its own verdict and order in the fields below."""
    has_counted: bool = False
    follows: tuple[str, ...] = ()
    precedes: tuple[str, ...] = ()

    def came_upon(self, other: "Return") -> bool:
        """Tell whether the other return was already kept at this handing."""
        known = other.original or other
        return known.first.time < self.time if self.is_format_1 else known.code in self.knew


@dataclass(frozen=True)
class ArrivalTime:
    """When a file came, as well as one handing knows it."""

    of: Handing

    @property
    def instant(self) -> datetime | None:
        """Return the moment of arrival, or None where only the day is known."""
        handing = self.of
        return None if handing.is_dated else handing.received or handing.sent or handing.time

    @property
    def is_guess(self) -> bool:
        """Tell whether it is dated only by its handing in."""
        return not (self.of.is_dated or self.of.received or self.of.sent)

    @property
    def day(self) -> date:
        return self.instant.date() if self.instant and not self.is_guess else self.of.day

    @property
    def proven_day(self) -> date:
        """Return the day that can be proven. A message's Date is only its sender's word."""
        return self.day if self.of.received else self.of.day

    def is_before(self, other: "ArrivalTime") -> bool:
        if self.instant and other.instant:
            return self.instant < other.instant
        if self.day != other.day:
            return self.day < other.day
        return other.instant is not None and self.of.time < other.instant


@dataclass(frozen=True, kw_only=True, eq=False)
class Return:
    """A kept file, with all that was ever said of it."""

    code: str
    file: str
    """Its name in the return's folder."""
    sha256: str
    history: tuple[Handing, ...]
    """Every handing, the earliest first, dismissals included."""
    original: "Return | None" = None
    """The return of which this is a fair copy."""

    @cached_property
    def handings(self) -> tuple[Handing, ...]:
        return tuple(handing for handing in self.history if handing.dismissed is None)

    @property
    def first(self) -> Handing:
        return self.handings[0]

    @property
    def is_table(self) -> bool:
        return not self.file.endswith(_NO_TABLES)

    @property
    def reading(self) -> Handing:
        """Return the latest handing that found no fault, or else the latest of all."""
        return min(reversed(self.handings), key=lambda handing: bool(handing.faults))

    @property
    def lab(self) -> str | None:
        return next((handing.lab for handing in self._with_the_original() if handing.lab), None)

    @property
    def verified(self) -> Proof | None:
        shown = {handing.verified for handing in self._with_the_original()}
        return next((proof for proof in _STRONGEST_FIRST if proof in shown), None)

    @property
    def suspected(self) -> str | None:
        return next(
            (handing.suspected for handing in self._with_the_original() if handing.suspected), None
        )

    @property
    def copying(self) -> Handing | None:
        """Return the handing that made it a fair copy."""
        return next((handing for handing in reversed(self.handings) if handing.transcribes), None)

    @property
    def acceptances(self) -> list[Handing]:
        return [handing for handing in self.handings if handing.accepted]

    @property
    def merges(self) -> bool:
        return next(
            (handing.merge for handing in reversed(self.handings) if handing.merge is not None),
            False,
        )

    @property
    def after_publication(self) -> bool:
        return any(handing.after_publication for handing in self.handings)

    @property
    def is_dismissed(self) -> bool:
        """Tell whether it is dismissed. Accepting it later takes a dismissal back."""
        rulings = [
            handing for handing in self.history if handing.dismissed is not None or handing.accepted
        ]
        return bool(rulings) and rulings[-1].dismissed is not None

    @cached_property
    def obstacle(self) -> Fate | None:
        """Return what keeps it from counting, whatever else its laboratory sent."""
        if self.reading.faults:
            return "faulty" if self.is_table else "unread"
        if self.lab is None:
            return "unverified"
        # One that came in time may be confirmed during the draft, but moves no published figure.
        sound = next(handing for handing in self.handings if not handing.faults)
        proven = next(handing for handing in self._with_the_original() if handing.lab)
        came = (self.original or self).first
        is_free = came.status in _BEFORE_X and not (came.is_out or sound.is_out or proven.is_out)
        if self.acceptances or self.first.has_counted:
            return None
        return "incomplete" if self.left_out else None if is_free else "unaccepted"

    @property
    def left_out(self) -> list[SeriesKey]:
        """Return the series of its original that a fair copy lacks."""
        own = {series for series, _ in self.reading.cells}
        theirs = self.original.reading.cells if self.original else ()
        return [series for series, _ in theirs if series not in own]

    @property
    def untouched(self) -> dict[CellKey, tuple[str, ...]]:
        return {key: codes for handing in self.handings for key, codes in handing.untouched}

    @cached_property
    def arrivals(self) -> tuple[ArrivalTime, ...]:
        """Return when the file came: more than once if it came in several messages."""
        if self.original:
            return self.original.arrivals
        by_message: dict[str | None, ArrivalTime] = {}
        for moment in map(ArrivalTime, self.handings):
            if moment.of.is_dated or not (moment.is_guess or moment.of.message in by_message):
                by_message[moment.of.message] = moment
        if (stated := by_message.get(None)) and stated.of.is_dated:
            # A day that was stated for the file stands for every message that had come by then.
            return stated, *(
                arrival
                for arrival in by_message.values()
                if min(arrival.of.time, arrival.instant or arrival.of.time) > stated.of.time
            )
        first, dated = ArrivalTime(self.first), tuple(by_message.values())
        is_earliest = first.is_guess and first.of.message not in by_message.keys() - {None}
        return (first, *dated) if is_earliest and all(map(first.is_before, dated)) else dated

    @property
    def day(self) -> date:
        """Return the day on which it came, which decides lateness."""
        return min(arrival.proven_day for arrival in self.arrivals)

    @property
    def is_redated(self) -> bool:
        return any(later.is_dated for later in (self.original or self).handings[1:])

    @property
    def saved(self) -> datetime | None:
        return next(
            (handing.saved for handing in (self.original or self).handings if handing.saved), None
        )

    def _with_the_original(self) -> Iterator[Handing]:
        if self.original:
            yield from self.original.handings
        yield from self.handings


@dataclass(frozen=True)
class Disposition:
    """What has become of a return, among all of its laboratory's."""

    of: Return
    fate: Fate
    others: tuple[str, ...] = ()
    """Those that it replaces if it counts, and otherwise those that its fate is due to."""
    waits: bool = False
    """Whether the coordinator has yet to act."""
    is_late: bool = False


@dataclass(frozen=True)
class ReadSeries:
    measurand: Measurand
    level: str | None
    cell: Cell
    is_current: bool = True
    """False once a later return has replaced it."""
    corrected: Mapping[int, float] = field(default_factory=dict)
    withdrawn: frozenset[int] = frozenset()
    """The replicates that the provider's decisions withdrew."""
    sources: tuple[str, ...] = ()
    """For a series that counts, the returns that it comes from."""

    @property
    def key(self) -> CellKey:
        return (self.measurand.id, self.level), self.cell.participant

    @property
    def counting(self) -> list[Result]:
        """Return its results without gaps, as the decisions leave them."""
        results = {result.replicate: result for result in self.cell.results if result.sent}
        for number, value in self.corrected.items():
            results[number] = Result(number, f"{value:.12g}", None, float(f"{value:.12g}"))
            if categories := self.measurand.categories:
                results[number] = Result(number, categories[int(value)], None, None)
        return [results[number] for number in sorted(results) if number not in self.withdrawn]


@dataclass(frozen=True)
class Receipt:
    """What was read from a return. Its page shows one ID's part."""

    of: Return
    series: tuple[ReadSeries, ...]
    answers: tuple[Answer, ...]
    is_late: bool = False


@dataclass(frozen=True)
class Inbox:
    """What the returns of a round come to."""

    receipts: tuple[Receipt, ...] = ()
    """The receipts of the returns that count, the earliest first."""
    figures: tuple[ReadSeries, ...] = ()
    """What counts of them all."""
    dispositions: tuple[Disposition, ...] = ()
    reported: frozenset[str] = frozenset()
    """The IDs that have results, in a return or not."""
