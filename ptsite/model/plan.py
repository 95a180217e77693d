"""What a round announces. Anyone may see all of it, in every status."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Literal

from ptsite.model.names import folded, id_order
from ptsite.model.serialization import Unit, Unstored

Status = Literal["planned", "open", "draft", "published", "cancelled"]
RESULTS_ARE_IN = ("draft", "published")
USUAL_MILESTONES = ("registration", "distribution", "testing", "results", "report")
Visibility = Literal["participants", "public"]
Kind = Literal["numeric", "nominal", "ordinal"]


@dataclass(frozen=True)
class Measurand:
    id: str
    name: str
    unit: Unit
    replicates: int
    levels: tuple[str, ...] = ()
    standard: str | None = None
    part: str | None = None
    item: str | None = None
    instructions: str | None = None
    decimals: int | None = None
    specification: str | None = None
    quantity: str | None = None
    """How much of the material a participant gets, in words."""
    pieces: int | None = None
    kind: Kind = "numeric"
    categories: tuple[str, ...] = ()
    """Where a category must be a number, as in a correction, that is its place in this list."""
    methods: tuple[str, ...] = ()
    """The methods that the record sheet and the form offer."""
    level_replicates: tuple[tuple[str, int], ...] = ()
    """The levels that ask for another number of replicates, each with that number."""
    distinction: Unstored[str | None] = field(default=None, compare=False)
    """What tells it from others of its name in the plan."""

    @property
    def series_levels(self) -> tuple[str | None, ...]:
        """Return the level of each of its series. Without levels it has one series, at None."""
        return self.levels or (None,)

    def replicates_at(self, level: str | None) -> int:
        return dict(self.level_replicates).get(level or "", self.replicates)

    @property
    def most_replicates(self) -> int:
        return max(map(self.replicates_at, self.levels), default=self.replicates)

    @property
    def material(self) -> str:
        """Return its item on one line. Measurands that name no item share one material."""
        return " ".join((self.item or "").split())

    @property
    def neighbours_agree(self) -> bool:
        """Tell whether neighbouring categories agree. With only two, everybody would agree."""
        return self.kind == "ordinal" and len(self.categories) > 2

    def place_of(self, category: str) -> int | None:
        places = (i for i, name in enumerate(self.categories) if folded(name) == folded(category))
        return next(places, None)

    def figure(self, number: float) -> float | str:
        """Return what a correction's number stands for."""
        return self.categories[int(number)] if self.categories else number

    @property
    def title(self) -> str:
        return f"{self.name} ({self.distinction})" if self.distinction else self.name


def named_apart(measurands: Sequence[Measurand]) -> tuple[Measurand, ...]:
    """Give measurands that share a name their standard, or else their ID, as a distinction."""
    namesakes: dict[str, list[Measurand]] = {}
    for measurand in measurands:
        for name in {
            folded(measurand.name),
            *(folded(f"{measurand.name}, {level}") for level in measurand.levels),
        }:
            namesakes.setdefault(name, []).append(measurand)
    distinctions: dict[str, str | None] = {}
    for group in (group for group in namesakes.values() if len(group) > 1):
        by_standard = len({folded(member.standard) for member in group} - {""}) == len(group)
        distinctions |= {
            member.id: member.standard if by_standard else member.id for member in group
        }
    return tuple(
        replace(measurand, distinction=distinctions.get(measurand.id)) for measurand in measurands
    )


@dataclass(frozen=True)
class Question:
    id: str
    ask: str
    kind: Literal["text", "date", "choice"] = "text"
    required: bool = False
    choices: tuple[str, ...] = ()
    part: str | None = None

    @property
    def heading(self) -> str:
        """Return the heading of the column that answers it, the same in every language."""
        return f"answer: {self.id}"


@dataclass(frozen=True)
class Milestone:
    name: str
    start: date
    end: date


@dataclass(frozen=True)
class Plan:
    folder: str
    """The folder's name, which is also the round's address on the site."""
    code: str
    title: str
    status: Status
    visibility: Visibility
    language: str
    simulated: bool
    measurands: tuple[Measurand, ...]
    schedule: tuple[Milestone, ...]
    minimum_participants: int
    maximum_participants: int | None
    scheme: str | None
    coordinator: str | None
    cancelled_because: str | None
    prose: str | None
    how_to_join: str | None = None
    questions: Unstored[tuple[Question, ...]] = field(default=(), compare=False)
    """The questions are no part of a report, and so of no record."""

    def questions_about(self, measurands: Iterable[Measurand]) -> list[Question]:
        parts = {None, *(measurand.part for measurand in measurands)}
        return [question for question in self.questions if question.part in parts]

    def period_for(self, question: Question) -> tuple[date, date] | None:
        """Return the period in which the answer is expected. A single day of testing opens one."""
        testing, results = self.milestone("testing"), self.milestone("results")
        if testing is None or (question.id, question.kind) != ("tested", "date"):
            return None
        if testing.start < testing.end:
            return testing.start, testing.end
        return testing.start, max(testing.end, results.end) if results else date.max

    def milestone(self, name: str) -> Milestone | None:
        return next((milestone for milestone in self.schedule if milestone.name == name), None)

    @property
    def when(self) -> tuple[date, tuple[str | int, ...]]:
        """Return a key that orders rounds in time. One without dates is taken to be the newest."""
        last_day = max((milestone.end for milestone in self.schedule), default=date.max)
        return last_day, id_order(self.code)[0]
