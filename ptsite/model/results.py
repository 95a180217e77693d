"""What the participants sent, as columns. A cell is a slice of them, and names no file."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, Self

import numpy as np

from ptsite.errors import Place
from ptsite.stats.arrays import FloatArray

DEFAULT_COVERAGE = 2.0
_SIDES = {"<": -1, ">": 1, "≤": -1, "≥": 1}
LIMIT_SIGNS = tuple(_SIDES)
PLAUSIBLE_COVERAGE = (1, 13)

Use = Literal["as_sent", "corrected", "censored", "dropped"]


@dataclass(frozen=True, slots=True)
class Result:
    """One replicate. It is made only for whoever asks."""

    replicate: int
    sent: str
    """The digits as sent, with a decimal point; empty for a gap; words such as <LOQ; a category."""
    sent_unit: str | None
    """None where the plan's unit was used."""
    magnitude: float | None
    """In the measurand's unit; the limit for a censored result; None for a gap or words."""
    corrected: float | None = None
    dropped: bool = False
    is_category: bool = False

    @property
    def censored(self) -> bool:
        is_words = bool(self.sent) and self.magnitude is None
        return not self.is_category and (self.sent.startswith(LIMIT_SIGNS) or is_words)

    @property
    def sign(self) -> str:
        """Of a limit."""
        return self.sent[0] if self.sent.startswith(LIMIT_SIGNS) else ""

    @property
    def digits_as_sent(self) -> str | None:
        """Without a limit's sign. None for words, and where the figure was converted."""
        digits = self.sent.removeprefix(self.sign)
        return digits if self.magnitude is not None and float(digits) == self.magnitude else None

    @property
    def use(self) -> Use:
        if self.dropped:
            return "dropped"
        if self.corrected is not None:
            return "corrected"
        return "censored" if self.censored else "as_sent"

    @property
    def value(self) -> float | None:
        """The number that it stands for; a limit is none."""
        if self.corrected is not None:
            return self.corrected
        return None if self.censored else self.magnitude


@dataclass(frozen=True, eq=False)
class Replicates:
    """A row for each replicate, under the names of `Result`. A missing magnitude is NaN."""

    replicate: Sequence[int]
    sent: Sequence[str]
    sent_unit: Sequence[str | None]
    magnitude: FloatArray


_NO_REPLICATES = Replicates((), (), (), np.empty(0))


@dataclass(frozen=True, slots=True, eq=False)
class Cell:
    """One participant's replicates in a series."""

    participant: str
    columns: Replicates = _NO_REPLICATES
    start: int = 0
    stop: int = 0
    U: float | None = None
    """In the measurand's unit."""
    relative_U: float | None = None
    """U as a fraction of the cell's mean, where it was stated so."""
    k: float = DEFAULT_COVERAGE
    method: str | None = None

    @classmethod
    def of(cls, participant: str, magnitudes: Iterable[float], **stated: Any) -> Self:
        """From numbers that stand in no file."""
        numbers = [float(magnitude) for magnitude in magnitudes]
        count = len(numbers)
        sent = [repr(number) for number in numbers]
        columns = Replicates(range(1, count + 1), sent, [None] * count, np.array(numbers))
        return cls(participant, columns, 0, count, **stated)

    @property
    def replicates(self) -> Sequence[int]:
        return self.columns.replicate[self.start : self.stop]

    @property
    def sent(self) -> Sequence[str]:
        return self.columns.sent[self.start : self.stop]

    @property
    def magnitudes(self) -> list[float]:
        magnitudes: list[float] = self.columns.magnitude[self.start : self.stop].tolist()
        return magnitudes

    @property
    def results(self) -> tuple[Result, ...]:
        """Gaps included."""
        units = self.columns.sent_unit[self.start : self.stop]
        numbers = (None if math.isnan(magnitude) else magnitude for magnitude in self.magnitudes)
        return tuple(map(Result, self.replicates, self.sent, units, numbers))

    @property
    def states_uncertainty(self) -> bool:
        return self.U is not None or self.relative_U is not None

    def filled(self, corrected: Collection[int] = ()) -> list[int]:
        """The replicates that have a result: one that was sent, or that a correction supplies."""
        pairs = zip(self.replicates, self.sent, strict=True)
        return [replicate for replicate, sent in pairs if sent or replicate in corrected]

    def counted(
        self, dropped: Collection[int], corrected: Mapping[int, float]
    ) -> dict[int, float] | None:
        """The values that count, by replicate. None if a limit is among them."""
        values = {}
        for replicate, sent, number in zip(
            self.replicates, self.sent, self.magnitudes, strict=True
        ):
            if replicate in dropped:
                continue
            if replicate in corrected:
                values[replicate] = corrected[replicate]
            elif sent:
                if sent[0] in LIMIT_SIGNS or math.isnan(number):
                    return None
                values[replicate] = number
        return values

    def limit(
        self, dropped: Collection[int], corrected: Collection[int]
    ) -> tuple[int, float] | None:
        """The side that all its results lie on, −1 for below, and the limit that holds for all."""
        left = [one for one in self.results if one.sent and one.replicate not in dropped]
        sides = {_SIDES.get(one.sent[0]) if one.magnitude is not None else None for one in left}
        is_mixed = len(sides) != 1 or any(number not in dropped for number in corrected)
        if is_mixed or not (side := sides.pop()):
            return None
        limits = [one.magnitude or 0.0 for one in left]
        return side, max(limits) if side < 0 else min(limits)

    def _content(self) -> tuple[object, ...]:
        return self.participant, self.results, self.U, self.relative_U, self.k, self.method

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Cell) and self._content() == other._content()

    def __hash__(self) -> int:
        return hash(self._content())


@dataclass(frozen=True, eq=False)
class ResultTable:
    """Every replicate of a round, with where it stands. A file's name can be a laboratory's."""

    replicates: Replicates
    sheet: Sequence[Place]
    line: Sequence[int]
    column: Sequence[str]
    """Its letters."""

    def place(self, cell: Cell, replicate: int) -> Place:
        row = cell.start + cell.replicates.index(replicate)
        return self.sheet[row].at(self.line[row], f"{self.column[row]}{self.line[row]}")


@dataclass(frozen=True, slots=True)
class Item:
    """A test item that the provider measured in a homogeneity or stability study."""

    name: str
    values: tuple[float, ...]
    """In the measurand's unit."""
