"""From what any workbook holds to what its reader saw."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

from ptsite.read import limits
from ptsite.read.files import check_no_conflict
from ptsite.read.tables.grid import (
    Anchor,
    CellFormat,
    Grid,
    GridRow,
    ShownRow,
    StoredCell,
    check_extent,
    date_cell,
    number_cell,
    text_cell,
)
from ptsite.read.tables.number_formats import has_section_for_zero, section_for, section_for_text
from ptsite.read.tables.sheets import Merge, Run, Sheet, SheetCell

_REMEMBERED = 8192
_RAISED = str.maketrans("0123456789-−–+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def shown_grid(sheet: Sheet) -> Grid:
    return Grid(sheet.place, _rows(sheet), hidden=sheet.hidden)


def _rows(sheet: Sheet) -> Iterator[GridRow]:
    covering = _Covering(sheet)
    for row in sheet.rows:
        texts = {column: text for column, cell in row.cells.items() if (text := _plain(cell))}
        if not texts:
            continue
        last = row.number + row.repeats - 1
        check_extent(sheet.place, last, max(texts) + 1)
        check_no_conflict(texts.get(0, ""), sheet.place.at(row.number, f"A{row.number}"))
        hidden = (
            dict.fromkeys(texts, "row")
            if row.hidden
            else dict.fromkeys(sheet.hidden_columns, "column")
        )
        looks = {
            i: look
            for i, cell in row.cells.items()
            if i in texts or (cell.comment and i < limits.COLUMNS)
            if (look := _look(cell, hidden.get(i, ""), sheet.hides_zeros))
        }
        number = row.number
        while number <= last:
            covered, until = covering.at(number, texts, looks)
            cells = _row(texts, looks, covered)
            yield from ((line, cells) for line in range(number, min(until, last) + 1))
            number = until + 1


def _row(
    texts: dict[int, str], looks: dict[int, CellFormat], covered: dict[int, Anchor]
) -> list[str]:
    cells = [texts.get(column, "") for column in range(max(*texts, *looks, 0) + 1)]
    if not (looks or covered):
        return cells
    shown = ShownRow(cells)
    shown.looks, shown.covered = looks, covered
    return shown


class _Covering:
    """Follows the merges down a sheet. No cell of one is visited, so its size costs nothing."""

    def __init__(self, sheet: Sheet) -> None:
        self.waiting = sheet.merges
        self.open: dict[int, tuple[Merge, Anchor]] = {}
        """The merges that are open, by their left columns."""

    def at(
        self, line: int, texts: dict[int, str], looks: dict[int, CellFormat]
    ) -> tuple[dict[int, Anchor], int]:
        """Return the covered columns of this row, and the last row that has the same ones."""
        until = limits.ROWS
        while self.waiting and self.waiting[0].top <= line:
            merge = self.waiting.popleft()
            if merge.bottom >= line and merge.left < limits.COLUMNS:
                own = (texts.get(merge.left, ""), looks.get(merge.left))
                anchor = Anchor(merge.top, merge.left, *(own if merge.top == line else ("", None)))
                self.open[merge.left] = merge, anchor
        self.open = {left: pair for left, pair in self.open.items() if pair[0].bottom >= line}
        covered: dict[int, Anchor] = {}
        for merge, anchor in self.open.values():
            first = merge.left + (merge.top == line)
            covered |= dict.fromkeys(range(first, min(merge.right + 1, limits.COLUMNS)), anchor)
            until = min(until, line if merge.top == line else merge.bottom)
        return covered, min(until, self.waiting[0].top - 1) if self.waiting else until


@lru_cache(maxsize=_REMEMBERED)
def _plain(cell: SheetCell) -> str:
    """Return a cell's plain text, by rules that must never change.

    IDs, labs and levels are read from it, and links rest on them.
    """
    value = cell.value
    if isinstance(value, float):
        return number_cell(value, cell.number_format if cell.padding is None else cell.padding)
    if cell.kind == "date" or not isinstance(value, str):
        return date_cell(value)
    return StoredCell(value, cell.kind) if cell.kind in ("formula", "error") else text_cell(value)


@lru_cache(maxsize=_REMEMBERED)
def _look(cell: SheetCell, hidden: str, hides_zeros: bool) -> CellFormat | None:
    plain = _plain(cell)
    is_blank = hides_zeros and cell.value == 0 and not has_section_for_zero(cell.number_format)
    has_style = cell.number_format or cell.runs or cell.font.struck
    if not (has_style or cell.comment or hidden or is_blank):
        return None
    look = CellFormat(plain)
    if is_blank:
        look = CellFormat(plain, has_digits=False)
    elif isinstance(cell.value, float):
        look = _number_look(cell.value, cell.number_format, plain)
    elif cell.kind == "text":
        section = section_for_text(cell.number_format)
        look = CellFormat(_joined(cell.runs) if cell.runs else plain, section.before, section.after)
    fonts = [run.font for run in cell.runs if run.text.strip()] or [cell.font]
    struck = bool(plain) and any(font.struck for font in fonts)
    look = look._replace(struck=struck, hidden=hidden, comment=" ".join(cell.comment.split()))
    return None if look == CellFormat(plain) else look


def _number_look(value: float, number_format: str, plain: str) -> CellFormat:
    section, unsigned = section_for(value, number_format)
    if section.digits and section.percent != plain.endswith("%"):
        plain = number_cell(value, "%" if section.percent else "")
    before, after = section.before, section.after
    if value == 0 and section.hides_zero:
        return CellFormat(plain, f"{before} {after}".strip(), has_digits=False)
    if unsigned:
        # The stored sign says what a minus, brackets or a colour do.
        is_bracketed = before.startswith("(") and after.endswith(")")
        before, after = (before[1:], after[:-1]) if is_bracketed else (before, after)
        unsigned = not is_bracketed and not re.search("[-−–]$", before)
        before = before.rstrip("-−–") if section.digits else before
    has_words = bool(before.strip() or after.strip())
    return CellFormat(
        plain,
        before.strip(),
        after.strip(),
        section.divisor,
        unsigned and has_words,
        bool(section.digits),
        marks=section.marks,
    )


def _joined(runs: tuple[Run, ...]) -> str:
    """Join a cell's runs, so that digits which differ in their font never form one number."""
    is_mixed = len({run.font.position for run in runs if run.text.strip()}) > 1
    text = ""
    for before, run in pairwise((runs[0], *runs)):
        piece, position = run.text, run.font.position if is_mixed else ""
        if position == "raised" and re.fullmatch(r"[-−–+0-9\s]*", piece):
            piece = piece.translate(_RAISED)
        elif position == "raised":
            piece = f"^{piece}"
        elif position == "lowered" and text[-1:].isdigit():
            piece = piece.translate(_LOWERED)
        elif before.font.struck != run.font.struck and re.search(r"[0-9][\s.,]*$", text):
            piece = f"\n{piece}" if re.match(r"\s*[0-9]", piece) else piece
        text += piece
    return text_cell(text)
