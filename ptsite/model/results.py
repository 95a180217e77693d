"""What the participants sent: one table with its places, and cells that name no file."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count
from typing import Any, Literal, NamedTuple, Self, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ptsite.errors import Place
from ptsite.model.lazy_rows import LazyRows
from ptsite.stats.arrays import FloatArray, IntArray, listed

T = TypeVar("T")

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
        """Return a limit's sign, or an empty string for any other result."""
        return self.sent[0] if self.sent.startswith(LIMIT_SIGNS) else ""

    @property
    def digits_as_sent(self) -> str | None:
        """Return the digits without a limit's sign, or None for words or a converted figure."""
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
        """Return the number that the result stands for, or None for a limit."""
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
        """Return the replicates that have a result, whether sent or supplied by a correction."""
        pairs = zip(self.replicates, self.sent, strict=True)
        return [replicate for replicate, sent in pairs if sent or replicate in corrected]

    def counted(
        self, dropped: Collection[int], corrected: Mapping[int, float]
    ) -> dict[int, float] | None:
        """Return the values that count, by replicate, or None if a limit is among them."""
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
        """Return the side that all its results lie on (−1 is below), and the limit for them all."""
        left = [
            result for result in self.results if result.sent and result.replicate not in dropped
        ]
        sides = {
            _SIDES.get(result.sent[0]) if result.magnitude is not None else None for result in left
        }
        is_mixed = len(sides) != 1 or any(number not in dropped for number in corrected)
        if is_mixed or not (side := sides.pop()):
            return None
        limits = [result.magnitude or 0.0 for result in left]
        return side, max(limits) if side < 0 else min(limits)


@dataclass(frozen=True, eq=False, repr=False)
class SentCells(LazyRows[Cell]):
    """Cells as arrays under the names of `Cell`, with NaN for a missing number."""

    participant: NDArray[Any]
    U: FloatArray
    relative_U: FloatArray
    k: FloatArray
    method: NDArray[Any]
    sizes: IntArray
    """The number of each cell's replicates, which follow one another in the arrays below."""
    replicates: IntArray
    sent: NDArray[Any]
    sent_units: NDArray[Any]
    magnitudes: FloatArray

    @classmethod
    def of(cls, cells: Sequence[Cell]) -> "SentCells":
        if isinstance(cells, SentCells):
            return cells
        columns = {name: [getattr(cell, name) for cell in cells] for name in Cell._fields}
        sizes = np.array([len(cell.sent) for cell in cells], np.int64)
        columns |= {name: list(chain(*columns[name])) for name in _OF_REPLICATES}
        return cls(sizes=sizes, **{n: np.array(columns[n], _ARRAY_TYPES[n]) for n in Cell._fields})

    def __len__(self) -> int:
        return len(self.sizes)

    @cached_property
    def ends(self) -> IntArray:
        return self.sizes.cumsum()

    def by_cell(self, of_replicates: Iterable[T]) -> Iterator[tuple[T, ...]]:
        ends = self.ends.tolist()
        return map(tuple(of_replicates).__getitem__, map(slice, [0, *ends], ends))

    def has_any(self, is_marked: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Tell which cells have a replicate with this mark."""
        has_one = np.zeros(len(self), np.bool_)
        has_one[self.ends.searchsorted(np.flatnonzero(is_marked), "right")] = True
        return has_one

    def make_rows(self) -> Iterator[Cell]:
        def column(name: str) -> Iterable[Any]:
            array = getattr(self, name)
            values = listed(array) if array.dtype == float else array.tolist()
            return self.by_cell(values) if name in _OF_REPLICATES else values

        return map(Cell, *map(column, Cell._fields))

    def chosen(self, places: Mapping[str, int]) -> "SentCells":
        """Return the cells at these places, by ID. At −1 is one that was never sent."""
        at = np.fromiter(places.values(), np.int64, len(places))
        is_sent = at >= 0

        def own(column: NDArray[Any], default: object) -> NDArray[Any]:
            values = np.full(len(at), default, column.dtype)
            values[is_sent] = column[at[is_sent]]
            return values

        sizes = own(self.sizes, 0)
        rows = (own(self.ends, 0) - sizes.cumsum()).repeat(sizes) + np.arange(sizes.sum())
        return SentCells(
            participant=np.fromiter(places, object, len(places)),
            sizes=sizes,
            **{name: own(getattr(self, name), Cell._field_defaults[name]) for name in _STATED},
            **{name: getattr(self, name)[rows] for name in _OF_REPLICATES},
        )


_STATED = ("U", "relative_U", "k", "method")
_OF_REPLICATES = ("replicates", "sent", "sent_units", "magnitudes")
_ARRAY_TYPES = (
    dict.fromkeys(Cell._fields, object)
    | dict.fromkeys(("magnitudes", "U", "relative_U", "k"), float)
    | {"replicates": np.int64}
)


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
        """Return for each row its cell's place in `sent_cells`."""
        return pd.factorize(self.frame["cell"].to_numpy())[0]

    @cached_property
    def first_rows(self) -> IntArray:
        return np.unique(self.cell_numbers, return_index=True)[1]

    @cached_property
    def sent_cells(self) -> SentCells:
        """Return the cells in the order of their first rows."""
        first, numbers = self.first_rows, self.cell_numbers
        replicates = self.frame["replicate"].to_numpy()
        order = np.argsort(numbers * (replicates.max(initial=0) + 1) + replicates, kind="stable")
        order = order[replicates[order] > 0]

        def column(name: str, rows: IntArray) -> NDArray[Any]:
            return self.frame[name].to_numpy()[rows]

        return SentCells(
            **{name: column(name, first) for name in ("participant", *_STATED)},
            sizes=np.bincount(numbers[order], minlength=len(first)),
            replicates=replicates[order],
            sent=column("sent", order),
            sent_units=column("sent_unit", order),
            magnitudes=column("magnitude", order),
        )

    @cached_property
    def numbers(self) -> dict[CellKey, int]:
        """Return each cell's place in `sent_cells`."""
        series, ids = (self.frame[n].to_numpy()[self.first_rows] for n in ("series", "participant"))
        keys = zip(map(self.keys.__getitem__, series.tolist()), ids.tolist(), strict=True)
        return dict(zip(keys, count()))

    @cached_property
    def cells(self) -> dict[CellKey, Cell]:
        return dict(zip(self.numbers, self.sent_cells, strict=True))

    @cached_property
    def is_filled(self) -> NDArray[np.bool_]:
        """Tell which cells have a result."""
        return self.sent_cells.has_any(self.sent_cells.sent != "")

    def positions(self, key: CellKey) -> IntArray:
        return np.flatnonzero(self.cell_numbers == self.numbers[key])

    def rows_of(self, keys: Iterable[CellKey]) -> pd.DataFrame:
        return self.frame[np.isin(self.cell_numbers, [self.numbers[key] for key in keys])]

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
