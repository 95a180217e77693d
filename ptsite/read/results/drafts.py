"""Cells while their rows are still being read, and the table that they end in."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeVar

import numpy as np

from ptsite.errors import Place, Unreadable, quoted
from ptsite.model.plan import Measurand
from ptsite.model.results import DEFAULT_COVERAGE, Cell, Replicates, Result, ResultTable
from ptsite.model.settings import SeriesKey
from ptsite.read import limits
from ptsite.units import Conversion

T = TypeVar("T")


class Statement(NamedTuple):
    """A U, a k or a method: what is said once of all a cell's replicates."""

    typed: str
    meaning: float | str
    relative: bool = False
    """For a U that is a fraction of the mean."""
    is_bare: bool = False
    """For a U whose cell, heading and row state no unit."""

    def agrees_with(self, other: "Statement") -> bool:
        if isinstance(self.meaning, str) or isinstance(other.meaning, str):
            return str(self.meaning).casefold() == str(other.meaning).casefold()
        return self.relative == other.relative and math.isclose(self.meaning, other.meaning)


@dataclass
class Ledger:
    """The columns of a round's results in the order of reading."""

    sent: list[str] = field(default_factory=list)
    sent_unit: list[str | None] = field(default_factory=list)
    magnitude: list[float] = field(default_factory=list)
    line: list[int] = field(default_factory=list)
    column: list[str] = field(default_factory=list)

    def enter(self, sent: str, unit: str | None, magnitude: float, line: int, column: str) -> int:
        self.sent.append(sent)
        self.sent_unit.append(unit)
        self.magnitude.append(magnitude)
        self.line.append(line)
        self.column.append(column)
        return len(self.sent) - 1


@dataclass(slots=True)
class DraftCell:
    participant: str
    measurand: Measurand
    table: Place
    line: int
    ledger: Ledger
    rows: int = 0
    entries: dict[int, int] = field(default_factory=dict)
    """Each replicate's row in the ledger."""
    stated: dict[str, Statement] = field(default_factory=dict)
    line_without_unit: int | None = None
    is_unnumbered: bool = False
    """Whether only the order of its rows tells its replicates apart."""
    own_units: dict[int, Conversion] | None = None
    """By replicate, where a result's cell or column has a unit that its row has not."""
    spaced: dict[int, tuple[str, list[float]]] | None = None
    """By replicate, a result such as 637 640, and its groups of digits as results."""
    tables: dict[int, Place] | None = None
    """By replicate, where it was filled in from another file."""

    @property
    def place(self) -> Place:
        """Its first result's cell."""
        sent = (number for number, entry in self.entries.items() if self.ledger.sent[entry])
        return (
            self.table.at(self.line)
            if (first := next(sent, None)) is None
            else self.place_of(first)
        )

    def place_of(self, replicate: int) -> Place:
        entry = self.entries[replicate]
        line = self.ledger.line[entry]
        return self.table_of(replicate).at(line, f"{self.ledger.column[entry]}{line}")

    def table_of(self, replicate: int) -> Place:
        return (self.tables or {}).get(replicate, self.table)

    def with_part(self, part: int | str, other: "DraftCell") -> "DraftCell":
        """Return it with the other's replicate, method, or U and k."""
        if isinstance(part, str):
            names = ("U", "k") if part == "U" else (part,)
            stated = {name: one for name, one in self.stated.items() if name not in names}
            theirs = {name: one for name, one in other.stated.items() if name in names}
            return replace(self, stated=stated | theirs)
        spaced = {n: one for n, one in (self.spaced or {}).items() if n != part}
        return replace(
            self,
            entries=self.entries | {part: other.entries[part]},
            tables=(self.tables or {}) | {part: other.table},
            spaced=spaced | {n: one for n, one in (other.spaced or {}).items() if n == part},
        )

    @property
    def has_results(self) -> bool:
        return any(map(self.ledger.sent.__getitem__, self.entries.values()))

    @property
    def results(self) -> list[Result]:
        """Without the gaps."""
        ledger = self.ledger
        rows = ((number, entry, ledger.magnitude[entry]) for number, entry in self.entries.items())
        return [
            Result(
                number, ledger.sent[entry], ledger.sent_unit[entry], None if math.isnan(x) else x
            )
            for number, entry, x in rows
            if ledger.sent[entry]
        ]

    def add(self, replicate: int, entry: int) -> None:
        if not 1 <= replicate <= limits.REPLICATES:
            raise Unreadable(
                f"replicate {replicate} is outside the limit of 1 to {limits.REPLICATES}.",
                "Check for repeated rows, and number the replicates from 1.",
            )
        earlier = self.entries.setdefault(replicate, entry)
        if earlier == entry or not self.ledger.sent[entry]:
            return
        if self.ledger.sent[earlier]:
            raise Unreadable(
                f"replicate {replicate} of {quoted(self.participant)} for "
                f"{self.measurand.id} is given twice; its rows start on line {self.line}.",
                "Remove one of the two, or correct its participant, level or replicate.",
            )
        self.entries[replicate] = entry

    def state(self, name: str, statement: Statement) -> None:
        first = self.stated.setdefault(name, statement)
        if first is not statement and not first.agrees_with(statement):
            raise Unreadable(
                f"{name} is {quoted(statement.typed)} here, but {quoted(first.typed)} with "
                f"an earlier result of {quoted(self.participant)} for {self.measurand.id}.",
                f"{name} belongs to the mean of the replicates: state it once, or repeat it.",
            )

    def finished(self, columns: Replicates, start: int) -> Cell:
        U, k, method = self.stated.get("U"), self.stated.get("k"), self.stated.get("method")
        return Cell(
            self.participant,
            columns,
            start,
            start + len(self.entries),
            float(U.meaning) if U and not U.relative else None,
            float(U.meaning) if U and U.relative else None,
            float(k.meaning) if k else DEFAULT_COVERAGE,
            str(method.meaning) if method else None,
        )


Drafts = dict[tuple[SeriesKey, str], DraftCell]


def tabulated(drafts: Sequence[DraftCell]) -> tuple[ResultTable, list[Cell]]:
    """One table with these drafts' replicates in order, and each draft as a slice of it."""
    ledger = drafts[0].ledger if drafts else Ledger()
    numbers: list[int] = []
    entries: list[int] = []
    sheets: list[Place] = []
    starts = []
    for draft in drafts:
        starts.append(len(numbers))
        numbers += (own := sorted(draft.entries))
        entries += map(draft.entries.__getitem__, own)
        sheets += map(draft.table_of, own) if draft.tables else [draft.table] * len(own)

    def ordered(column: list[T]) -> list[T]:
        return list(map(column.__getitem__, entries))

    magnitudes = np.array(ordered(ledger.magnitude), dtype=np.float64)
    columns = Replicates(numbers, ordered(ledger.sent), ordered(ledger.sent_unit), magnitudes)
    cells = [draft.finished(columns, start) for draft, start in zip(drafts, starts, strict=True)]
    return ResultTable(columns, sheets, ordered(ledger.line), ordered(ledger.column)), cells
