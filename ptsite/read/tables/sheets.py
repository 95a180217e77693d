"""What a workbook holds and how it shows it, in one shape for xlsx, xls and ods."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from typing import Literal, NamedTuple

from ptsite.errors import Place

Position = Literal["", "raised", "lowered"]


class Font(NamedTuple):
    struck: bool = False
    position: Position = ""


class Run(NamedTuple):
    text: str
    font: Font


class SheetCell(NamedTuple):
    kind: Literal["text", "number", "date", "formula", "error"]
    """A formula is one that was never calculated."""
    value: str | float | date | time | timedelta
    number_format: str = ""
    """The number format, in Excel's notation."""
    font: Font = Font()
    runs: tuple[Run, ...] = ()
    """A text's pieces, where they have fonts of their own or differ from `value`."""
    comment: str = ""
    padding: str | None = None
    """The format that gives an ID its zeros, where that is not `number_format`."""


EMPTY = SheetCell("text", "")


class Merge(NamedTuple):
    """A range of merged cells, ends included. Rows count from 1 and columns from 0."""

    top: int
    left: int
    bottom: int
    right: int


class SheetRow(NamedTuple):
    number: int
    cells: dict[int, SheetCell]
    hidden: bool = False
    repeats: int = 1


@dataclass
class Sheet:
    place: Place
    hidden: bool
    rows: Iterator[SheetRow] = field(init=False)
    merges: deque[Merge] = field(default_factory=deque)
    """The merges from the top. Like a hidden column, each is here before its first row comes."""
    hidden_columns: set[int] = field(default_factory=set)
    hides_zeros: bool = False
