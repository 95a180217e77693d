"""What the participants sent: one table with its places, and cells that name no file."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import Any, Literal, NamedTuple, Self

import numpy as np
import pandas as pd

from ptsite.errors import Place
from ptsite.stats.arrays import IntArray, listed

DEFAULT_COVERAGE = 2.0
_SIDES = {"<": -1, ">": 1, "≤": -1, "≥": 1}
LIMIT_SIGNS = tuple(_SIDES)
PLAUSIBLE_COVERAGE = (1, 13)

SeriesKey = tuple[str, str | None]
CellKey = tuple[SeriesKey, str]
"""A series, and a participant's ID."""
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


class Cell(NamedTuple):
    """One participant's replicates in a series, gaps included, under the names of `Result`."""

    participant: str
    replicates: tuple[int, ...] = ()
    sent: tuple[str, ...] = ()
    sent_units: tuple[str | None, ...] = ()
    magnitudes: tuple[float | None, ...] = ()
    U: float | None = None
    """In the measurand's unit."""
    relative_U: float | None = None
    """U as a fraction of the cell's mean, where it was stated so."""
    k: float = DEFAULT_COVERAGE
    method: str | None = None

    @classmethod
    def of(cls, participant: str, magnitudes: Iterable[float], **stated: Any) -> "Cell":
        """Make one from numbers that stand in no file."""
        numbers = tuple(map(float, magnitudes))
        replicates, units = tuple(range(1, len(numbers) + 1)), (None,) * len(numbers)
        return cls(participant, replicates, tuple(map(repr, numbers)), units, numbers, **stated)

    @property
    def results(self) -> tuple[Result, ...]:
        return tuple(map(Result, self.replicates, self.sent, self.sent_units, self.magnitudes))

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
                if sent[0] in LIMIT_SIGNS or number is None:
                    return None
                values[replicate] = number
        return values

    def limit(
        self, dropped: Collection[int], corrected: Collection[int]
    ) -> tuple[int, float] | None:
        """The side that all its results lie on, −1 for below, and the limit that holds for all."""
        left = [
            result for result in self.results if result.sent and result.replicate not in dropped
        ]
        sides = {_SIDES.get(one.sent[0]) if one.magnitude is not None else None for one in left}
        is_mixed = len(sides) != 1 or any(number not in dropped for number in corrected)
        if is_mixed or not (side := sides.pop()):
            return None
        limits = [one.magnitude or 0.0 for one in left]
        return side, max(limits) if side < 0 else min(limits)


class ResultTable:
    """A row for each replicate, in the order of reading. A file's name can be a laboratory's.

    Its columns are `series`, as a place among `keys`; `participant`; the fields of `Result` and of
    `Cell`, with NaN for a missing number; and `sheet`, `line` and `column`. `cell` is the same in
    the rows of one cell. A line that gave no replicate has the `replicate` 0.
    """

    def __init__(self, frame: pd.DataFrame, keys: Sequence[SeriesKey]) -> None:
        self.frame, self.keys = frame, keys

    @classmethod
    def empty(cls, keys: Sequence[SeriesKey]) -> Self:
        return cls(_NO_ROWS, keys)

    @classmethod
    def joined(cls, frames: Sequence[pd.DataFrame], keys: Sequence[SeriesKey]) -> Self:
        """Join rows from several tables. Those of one participant and series form one cell."""
        if not (frames := [frame for frame in frames if len(frame)]):
            return cls.empty(keys)
        frame = pd.concat(frames, ignore_index=True)
        ids, _ = pd.factorize(frame["participant"].to_numpy())
        return cls(frame.assign(cell=ids * len(keys) + frame["series"].to_numpy()), keys)

    @cached_property
    def cell_numbers(self) -> IntArray:
        """Return for each row its cell's place in `cells`."""
        return pd.factorize(self.frame["cell"].to_numpy())[0]

    @cached_property
    def first_rows(self) -> IntArray:
        return np.unique(self.cell_numbers, return_index=True)[1]

    @cached_property
    def cells(self) -> dict[CellKey, Cell]:
        """Return the cells in the order of their first rows."""
        frame, first, numbers = self.frame, self.first_rows, self.cell_numbers
        replicates = frame["replicate"].to_numpy()
        order = np.lexsort((replicates, numbers))
        order = order[replicates[order] > 0]
        ends = np.searchsorted(numbers[order], np.arange(len(first) + 1)).tolist()
        slices = list(map(slice, ends, ends[1:]))

        def column(name: str, rows: IntArray) -> list[Any]:
            values = frame[name].to_numpy()[rows]
            return listed(values) if values.dtype == float else values.tolist()

        of_replicates = ("replicate", "sent", "sent_unit", "magnitude")
        ids = column("participant", first)
        fields = (
            ids,
            *(map(tuple(column(name, order)).__getitem__, slices) for name in of_replicates),
            *(column(name, first) for name in ("U", "relative_U", "k", "method")),
        )
        keys = zip(map(self.keys.__getitem__, column("series", first)), ids, strict=True)
        return dict(zip(keys, map(Cell._make, zip(*fields, strict=True)), strict=True))

    def number_of(self, key: CellKey) -> int | None:
        return self._numbers.get(key)

    @cached_property
    def _numbers(self) -> dict[CellKey, int]:
        return dict(zip(self.cells, count()))

    def positions(self, key: CellKey) -> IntArray:
        return np.flatnonzero(self.cell_numbers == self._numbers[key])

    def rows_of(self, keys: Iterable[CellKey]) -> pd.DataFrame:
        return self.frame[np.isin(self.cell_numbers, [self._numbers[key] for key in keys])]

    def place(self, key: CellKey, replicate: int | None = None) -> Place:
        """Return where this replicate stands or, without one, the cell's first result."""
        rows = self.positions(key)
        if replicate is None:
            wanted = rows[self.frame["sent"].to_numpy()[rows] != ""]
        else:
            wanted = rows[self.frame["replicate"].to_numpy()[rows] == replicate]
        place = place_of_row(self.frame, int((wanted if len(wanted) else rows)[0]))
        return place if len(wanted) else place.at(place.line)


def place_of_row(frame: pd.DataFrame, row: int) -> Place:
    sheet, line, column = (frame[name].to_numpy()[row] for name in ("sheet", "line", "column"))
    place: Place = sheet.at(int(line), f"{column}{line}")
    return place


_COLUMN_TYPES = {
    "int64": "table cell series replicate line lines",
    "float64": "magnitude U relative_U k",
    "bool": "is_unnumbered lacks_unit",
    "object": "participant sent sent_unit method sheet column bare_U own_unit spaced",
}
_NO_ROWS = pd.DataFrame(
    {name: pd.Series(dtype=kind) for kind, names in _COLUMN_TYPES.items() for name in names.split()}
)


@dataclass(frozen=True, slots=True)
class Item:
    """A test item that the provider measured in a homogeneity or stability study."""

    name: str
    values: tuple[float, ...]
    """In the measurand's unit."""
