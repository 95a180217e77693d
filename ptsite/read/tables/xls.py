"""Excel workbooks of before 2007."""

import io
from collections import deque
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import xlrd

from ptsite.errors import Place
from ptsite.read.tables.sheets import EMPTY, Font, Merge, Position, Run, Sheet, SheetCell, SheetRow

_END_OF_CALENDAR = 2_950_000
_POSITIONS: dict[int, Position] = {1: "raised", 2: "lowered"}


def xls_sheets(content: bytes, path: Path) -> Iterator[Sheet]:
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    for source in book.sheets():
        merges = (
            Merge(top + 1, left, end, right - 1) for top, end, left, right in source.merged_cells
        )
        hidden = {i for i, info in source.colinfo_map.items() if info.hidden or not info.width}
        sheet = Sheet(
            Place(path, sheet=source.name), bool(source.visibility), deque(sorted(merges)), hidden
        )
        sheet.hides_zeros = not source.show_zero_values
        sheet.rows = _rows(book, source)
        yield sheet


def _rows(book: Any, source: Any) -> Iterator[SheetRow]:
    notes: dict[int, dict[int, str]] = {}
    for (row, column), note in source.cell_note_map.items():
        notes.setdefault(row, {})[column] = note.text
    for row in range(source.nrows):
        filled = (i for i, value in enumerate(source.row_values(row)) if value != "")
        info = source.rowinfo_map.get(row)
        hidden = bool(info and (info.hidden or (info.height_mismatch and not info.height)))
        cells = {i: _cell(book, source, row, i) for i in filled}
        for column, text in notes.get(row, {}).items():
            cells[column] = cells.get(column, EMPTY)._replace(comment=text)
        yield SheetRow(row + 1, cells, hidden)


def _cell(book: Any, source: Any, row: int, column: int) -> SheetCell:
    cell = source.cell(row, column)
    style = book.xf_list[cell.xf_index]
    number_format = book.format_map.get(style.format_key)
    starts = source.rich_text_runlist_map.get((row, column))
    edges: list[Any] = [(0, style.font_index), *starts, (None, None)] if starts else []
    return _content(book, cell)._replace(
        number_format=(number_format and number_format.format_str) or "",
        font=_font(book, style.font_index),
        runs=tuple(
            Run(cell.value[a:b], _font(book, font)) for (a, font), (b, _) in pairwise(edges)
        ),
    )


def _content(book: Any, cell: Any) -> SheetCell:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return SheetCell("number", float(cell.value))
    if cell.ctype == xlrd.XL_CELL_DATE:
        if not 0 <= cell.value < _END_OF_CALENDAR:
            return SheetCell("date", "###")
        moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
        return SheetCell("date", moment if cell.value >= 1 else moment.time())
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return SheetCell("error", xlrd.error_text_from_code[cell.value])
    is_boolean = cell.ctype == xlrd.XL_CELL_BOOLEAN
    return SheetCell("text", str(bool(cell.value)) if is_boolean else cell.value)


def _font(book: Any, index: int) -> Font:
    if index >= len(book.font_list):
        return Font()
    font = book.font_list[index]
    return Font(bool(font.struck_out), _POSITIONS.get(font.escapement, ""))
