"""A sheet as rows of text, whatever file it came from."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, time, timedelta
from typing import Literal, NamedTuple, Self

from ptsite.errors import Place, refusal
from ptsite.read import limits

CellKind = Literal["number", "percent", "date", "formula", "error"]
GridRow = tuple[int, list[str]]
"""The row's number, and its cells."""


class StoredCell(str):
    """A workbook cell that is not text. It reads as what the cell shows."""

    __slots__ = ("kind",)
    kind: CellKind

    def __new__(cls, shown: str, kind: CellKind) -> Self:
        cell = super().__new__(cls, shown)
        cell.kind = kind
        return cell


class CellFormat(NamedTuple):
    """How a workbook shows a cell, beyond the plain text from which IDs and names are read."""

    seen: str
    """The text with raised digits as such; of a number, the digits between its format's words."""
    before: str = ""
    after: str = ""
    divisor: int = 1
    """The format shows the number divided by this."""
    unsigned: bool = False
    """The format shows a negative number without its own minus."""
    has_digits: bool = True
    """If not, the format shows `before` in the number's place."""
    struck: bool = False
    hidden: str = ""
    """What hides it: "row" or "column"."""
    comment: str = ""
    marks: str = ""
    """Points and commas that the format puts between the digits, so that another number shows."""


class Anchor(NamedTuple):
    """The cell that a merge shows."""

    line: int
    column: int
    cell: str
    look: CellFormat | None


class ShownRow(list[str]):
    """A workbook's row in which some cell has a look, or is covered by a merge."""

    __slots__ = ("covered", "looks")
    looks: dict[int, CellFormat]
    covered: dict[int, Anchor]


@dataclass(frozen=True)
class Grid:
    place: Place
    rows: Iterator[GridRow]
    """The rows that are not empty."""
    delimiter: str | None = None
    hidden: bool = False
    csv_text: str = ""


INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff\xad]")


def text_cell(text: str) -> str:
    if not text.isascii():
        text = INVISIBLE.sub("", unicodedata.normalize("NFC", text))
    return text.strip()


def number_cell(value: float, number_format: str) -> StoredCell:
    code = re.sub(r'"[^"]*"|\\.|\[[^]]*\]|[_*].', "", number_format).split(";")[0]
    if "%" in code:
        return StoredCell(f"{value * 100:.15g} %", "percent")
    digits = f"{value:.15g}"
    # Keep the zeros that the cell shows: the ID 0412, the result 2.50.
    if re.fullmatch("0+", code) and digits.isdigit():
        digits = digits.zfill(len(code))
    elif (shown := re.fullmatch(r"[#,0]+\.(0+)", code)) and "e" not in digits:
        whole, _, fraction = digits.partition(".")
        digits = f"{whole}.{fraction.ljust(len(shown[1]), '0')}"
    return StoredCell(digits, "number")


def date_cell(value: date | time | timedelta | str) -> StoredCell:
    shown = f"{value.day} {value:%B} {value.year}" if isinstance(value, date) else str(value)
    return StoredCell(shown, "date")


def seen_texts(cells: list[str]) -> list[str]:
    """Return a row of headings or titles as it is shown."""
    if not isinstance(cells, ShownRow):
        return cells
    texts = {
        i: look.seen for i, look in cells.looks.items() if not isinstance(look.seen, StoredCell)
    }
    return ["" if i in cells.covered else texts.get(i, cell) for i, cell in enumerate(cells)]


def column_letters(index: int) -> str:
    before, last = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def check_extent(place: Place, row: int, columns: int) -> None:
    if row > limits.ROWS or columns > limits.COLUMNS:
        raise refusal(
            place.at(row),
            f"has cells beyond the limit of {limits.COLUMNS} columns or {limits.RESULTS:,} rows.",
            "Copy the table into a new workbook.",
        )
