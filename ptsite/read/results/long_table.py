"""Any layout as one long table of raw cells, which is parsed by column.

A column repeats few texts many times. So each distinct text is parsed once, and its meaning, or
its fault, goes to every row that has it.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any, Generic, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ptsite.errors import Fault, Faults, Place, Unreadable
from ptsite.read import limits
from ptsite.read.results.layouts import OpenTable
from ptsite.read.results.words import is_gap
from ptsite.read.tables.grid import column_letters
from ptsite.read.tables.regular_rows import CodedColumn
from ptsite.read.tables.table import too_many_faults
from ptsite.stats.arrays import IntArray

T = TypeVar("T")
Mask = NDArray[np.bool_]
Blame = str | Callable[[int], str | None] | None
"""The column in which a fault lies, or what finds it for a row; None for the whole row."""


@dataclass(frozen=True)
class Parsed(Generic[T]):
    """The meanings of a column: each distinct one once, and for each row its place among them."""

    codes: IntArray
    """It is −1 where the row was refused, or not asked."""
    meanings: list[T]

    @property
    def is_read(self) -> Mask:
        return self.codes >= 0

    def at(self, row: int) -> T:
        return self.meanings[int(self.codes[row])]

    def column(self, part: Callable[[T], object], default: object, dtype: type) -> NDArray[Any]:
        """Return a part of each row's meaning."""
        parts = [*map(part, self.meanings), default]
        return np.fromiter(parts, dtype, len(parts))[self.codes]


class _Vocabulary(dict[Hashable, int]):
    """Numbers for cells. A stored number and the same digits as text are two cells."""

    def __init__(self) -> None:
        super().__init__({"": 0})
        self.cells = [""]

    def __missing__(self, key: Any) -> int:
        self[key] = code = len(self.cells)
        self.cells.append(key if isinstance(key, str) else key[0])
        return code

    def codes(self, cells: Sequence[str] | CodedColumn, are_plain: bool = True) -> IntArray:
        if isinstance(cells, CodedColumn):
            return self.codes(cells.texts)[cells.codes]
        keys: Sequence[Hashable] = cells
        if not are_plain:
            keys = [c if type(c) is str else (c, type(c), getattr(c, "kind", "")) for c in cells]
        return np.fromiter(map(self.__getitem__, keys), np.int64, len(keys))


class LongTable:
    """A row for each cell of results in these tables, beside the other cells of its line."""

    def __init__(self, tables: Sequence[OpenTable], columns: Sequence[str]) -> None:
        self.tables, self._vocabulary = tables, _Vocabulary()
        parts = [self._melted(index, columns) for index in range(len(tables))]
        names = (*columns, "value", "table", "source_row", "line", "value_column")
        nothing = np.empty(0, np.int64)
        self._columns = {n: np.concatenate([nothing, *(p.pop(n) for p in parts)]) for n in names}
        self.size = len(self["table"])
        self.starts_line: Mask = self["value_column"] == 0
        self.is_left: Mask = np.ones(self.size, np.bool_)
        """The rows that are still being read."""
        self._is_gap = np.array(list(map(is_gap, self._vocabulary.cells)))
        self._found: list[tuple[int, int, bool, bool, Fault]] = []
        self._steps, self._counts = count(), Counter[Place]()

    def _melted(self, index: int, columns: Sequence[str]) -> dict[str, IntArray]:
        opened = self.tables[index]
        table, length, width = opened.table, len(opened.rows), len(opened.values)

        def codes(name: str) -> IntArray:
            if name not in table.columns:
                return np.full(length, self._vocabulary[table.fixed.get(name, "")])
            return self._vocabulary.codes(opened.columns[name], table.delimiter is not None)

        of_lines = {name: codes(name) for name in columns} | {
            "table": np.full(length, index),
            "source_row": np.arange(length),
            "line": opened.lines,
        }
        return {name: column.repeat(width) for name, column in of_lines.items()} | {
            "value": np.column_stack(list(map(codes, opened.values))).ravel(),
            "value_column": np.tile(np.arange(width), length),
        }

    def __getitem__(self, name: str) -> IntArray:
        return self._columns[name]

    def text(self, name: str, row: int) -> str:
        return self._vocabulary.cells[int(self[name][row])]

    def texts(self, name: str) -> NDArray[np.object_]:
        cells = self._vocabulary.cells
        return np.fromiter(cells, object, len(cells))[self[name]]

    def set_texts(self, name: str, parsed: Parsed[T], text: Callable[[T], str] = str) -> None:
        """Put the tidy texts in a column's place. It is empty where the row was refused."""
        codes = self._vocabulary.codes([*map(text, parsed.meanings), ""], are_plain=False)
        self._columns[name] = codes[parsed.codes]

    def is_filled(self, name: str) -> Mask:
        """Tell which cells of a column, as it was typed, are no gaps."""
        return ~self._is_gap[self[name]]

    def in_its_line(self, mask: Mask) -> Mask:
        """Tell for each row whether any row of its line has the mark."""
        lines = self.starts_line.cumsum() - 1
        return np.isin(lines, lines[mask], kind="table")

    def of_tables(self, part: Callable[[OpenTable], object], dtype: type) -> NDArray[Any]:
        return Parsed(self["table"], list(self.tables)).column(part, 0, dtype)

    def of_value_columns(
        self, part: Callable[[OpenTable, str], object], dtype: type
    ) -> NDArray[Any]:
        parts = [part(opened, name) for opened in self.tables for name in opened.values]
        starts = np.cumsum([0, *(len(opened.values) for opened in self.tables)])
        return Parsed(starts[self["table"]] + self["value_column"], parts).column(
            lambda same: same, 0, dtype
        )

    def table_at(self, row: int) -> OpenTable:
        return self.tables[int(self["table"][row])]

    def line_at(self, row: int) -> tuple[int, list[str]]:
        return self.table_at(row).rows[int(self["source_row"][row])]

    def value_column(self, row: int) -> str:
        return list(self.table_at(row).values)[int(self["value_column"][row])]

    def letters(self) -> NDArray[np.object_]:
        return self.of_value_columns(lambda t, name: column_letters(t.table.columns[name]), object)

    def place(self, row: int, blame: Blame) -> Place:
        column = blame(row) if callable(blame) else blame
        return self.table_at(row).table.at(int(self["line"][row]), column or "")

    def groups(self, *keys: str | IntArray, where: Mask) -> IntArray:
        """Number the distinct combinations of these columns in each table. Other rows get −1."""
        rows, numbers = np.flatnonzero(where), np.full(self.size, -1)
        combined, size = self["table"][rows], len(self.tables)
        for key in keys:
            column = (self[key] if isinstance(key, str) else key + 1)[rows]
            width = int(column.max(initial=0)) + 1
            if size * width > 2**62:
                combined, size = pd.factorize(combined)[0], len(rows)
            combined, size = combined * width + column, size * width
        numbers[rows] = pd.factorize(combined)[0]
        return numbers

    def parse(
        self,
        keys: Sequence[str | IntArray],
        parse: Callable[[int], T],
        blame: Blame,
        where: Mask | None = None,
    ) -> Parsed[T]:
        """Parse the first row of each distinct combination of `keys`, and refuse the faulty."""
        where = self.is_left if where is None else where & self.is_left
        if not where.any():
            return Parsed(np.full(self.size, -1), [])
        groups, meanings, errors = self.groups(*keys, where=where), [], {}
        codes = np.full(groups.max() + 2, -1)
        for group, row in enumerate(first_rows(groups).tolist()):
            # Finding a remedy takes time, which a sheet of nonsense must not use up.
            if self._counts and self._is_given_up(row):
                continue
            try:
                meanings.append(parse(row))
                codes[group] = len(meanings) - 1
            except Unreadable as error:
                errors[group] = error
                self._counts[self.table_at(row).table.place] += 1
        if errors:
            is_of_value = blame == self.value_column
            faulty = np.isin(groups, list(errors)) & (self.starts_line | is_of_value)
            self.refuse(faulty, lambda row: errors[groups[row]], blame)
        return Parsed(codes[groups], meanings)

    def refuse(self, where: Mask, error: Callable[[int], Unreadable], blame: Blame) -> None:
        for row in self.first_few(where):
            self.refuse_row(row, error(row), blame)

    def refuse_row(self, row: int, error: Unreadable, blame: Blame) -> None:
        fault = Fault(self.place(row, blame), error.problem, error.remedy)
        self._found.append((row, next(self._steps), True, True, fault))

    def warn(self, row: int, *faults: Fault, is_counted: bool = False) -> None:
        """Add warnings about a row.

        `is_counted` makes them count towards a sheet's limit of faults.
        """
        self._found += ((row, next(self._steps), False, is_counted, fault) for fault in faults)

    def first_few(self, where: Mask) -> Iterator[int]:
        """Return these rows, but of each table only enough to pass the limit of its faults."""
        rows = np.flatnonzero(where)
        tables = self["table"][rows]
        rank = np.arange(len(rows)) - np.searchsorted(tables, tables)
        return map(int, rows[rank <= limits.FAULTS_IN_A_FILE])

    def _is_given_up(self, row: int) -> bool:
        return self._counts[self.table_at(row).table.place] > limits.FAULTS_IN_A_FILE

    def faults(self) -> list[Faults]:
        """Return each table's faults in the order of its rows, up to the limit for its sheet."""
        told, counts = [Faults() for _ in self.tables], Counter[Place]()
        for row, _, is_error, is_counted, fault in sorted(self._found, key=lambda found: found[:2]):
            own, sheet = told[self["table"][row]], self.table_at(row).table.place
            if counts[sheet] <= limits.FAULTS_IN_A_FILE:
                (own.errors if is_error else own.warnings).append(fault)
                counts[sheet] += is_counted
                if counts[sheet] > limits.FAULTS_IN_A_FILE:
                    own.errors += too_many_faults(self.place(row, None)).faults
        return told


def first_rows(groups: IntArray) -> IntArray:
    """Return the first row of each group, where groups are numbered as they first appear."""
    return np.flatnonzero(np.diff(np.maximum.accumulate(groups), prepend=-1) > 0)


def rank_in_group(groups: IntArray, counted: Mask) -> IntArray:
    """Return how many counted rows each row's group has had so far, this one included."""
    order, ranks = np.argsort(groups, kind="stable"), np.empty(len(groups), np.int64)
    so_far, ordered = np.append(0, counted[order].cumsum()), groups[order]
    ranks[order] = so_far[1:] - so_far[np.searchsorted(ordered, ordered)]
    return ranks
