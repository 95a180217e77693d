"""Excel workbooks of before 2007."""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import xlrd

from ptsite.errors import Place
from ptsite.read.tables.grid import Grid, GridRow, Stored, date_cell, number_cell, text_cell

_END_OF_CALENDAR = 2_950_000


def xls_grids(content: bytes, path: Path) -> Iterator[Grid]:
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    for sheet in book.sheets():
        yield Grid(Place(path, sheet=sheet.name), _rows(book, sheet), hidden=bool(sheet.visibility))


def _rows(book: Any, sheet: Any) -> Iterator[GridRow]:
    for index in range(sheet.nrows):
        cells = [_cell(book, cell) for cell in sheet.row(index)]
        if any(cells):
            yield index + 1, cells


def _cell(book: Any, cell: Any) -> str:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return number_cell(cell.value, (number_format and number_format.format_str) or "")
    if cell.ctype == xlrd.XL_CELL_DATE:
        if not 0 <= cell.value < _END_OF_CALENDAR:
            return date_cell("###")
        moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
        return date_cell(moment if cell.value >= 1 else moment.time())
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Stored(xlrd.error_text_from_code[cell.value], "error")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(cell.value))
    return text_cell(cell.value)
