"""Excel workbooks."""

import io
import re
import warnings
from collections.abc import Iterator
from datetime import date, time, timedelta
from pathlib import Path
from typing import Any
from zipfile import ZipFile

import openpyxl

from ptsite.errors import Place
from ptsite.read import limits
from ptsite.read.tables.grid import (
    Grid,
    GridRow,
    Stored,
    check_extent,
    date_cell,
    number_cell,
    text_cell,
)

# openpyxl warns of the features that it would not save again. Nothing is saved here.
warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")


def xlsx_grids(content: bytes, archive: ZipFile, path: Path) -> Iterator[Grid]:
    values = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    # A formula and its stored value can only be seen in two separate readings.
    twins: list[Any] = [None] * len(values.worksheets)
    if _may_have_formulas(archive):
        twins = list(openpyxl.load_workbook(io.BytesIO(content), read_only=True).worksheets)
    # Programs that cannot calculate store 0 for every formula, and ask for this.
    never_calculated = bool(
        re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml"))
    )
    for sheet, twin in zip(values.worksheets, twins, strict=True):
        place = Place(path, sheet=sheet.title)
        rows = _rows(sheet, twin, place, never_calculated)
        yield Grid(place, rows, hidden=sheet.sheet_state != "visible")


def _may_have_formulas(archive: ZipFile) -> bool:
    for member in archive.infolist():
        with archive.open(member) as part:
            end = b""
            while member.filename.lower().endswith(".xml") and (chunk := part.read(1 << 20)):
                if re.search(rb"[<:]f[\s>/]|\0", end + chunk):
                    return True
                end = chunk[-2:]
    return False


def _all_rows(sheet: Any) -> Iterator[Any]:
    # The stated size of a sheet is often wrong, and would cut rows off.
    sheet.reset_dimensions()
    yield from sheet.rows


def _rows(sheet: Any, twin: Any, place: Place, never_calculated: bool) -> Iterator[GridRow]:
    twin_rows = None if twin is None else _all_rows(twin)
    for number, row in enumerate(_all_rows(sheet), start=1):
        twins = row if twin_rows is None else next(twin_rows)
        check_extent(place, number, 0)
        if any(cell.value is not None for cell in twins[limits.COLUMNS :]):
            check_extent(place, number, len(twins))
        pairs = zip(row[: limits.COLUMNS], twins, strict=False)
        cells = [_cell(cell, formula, never_calculated) for cell, formula in pairs]
        if any(cells):
            yield number, cells


def _cell(cell: Any, formula: Any, never_calculated: bool) -> str:
    value = cell.value
    if formula.data_type == "f" and (
        (value is None and cell.data_type != "str") or (value == 0 and never_calculated)
    ):
        return Stored(str(getattr(formula.value, "text", formula.value)), "formula")
    if value is None:
        return ""
    if cell.data_type == "e":
        return Stored(value, "error")
    if isinstance(value, date | time | timedelta):
        return date_cell(value)
    if isinstance(value, bool | str):
        return text_cell(str(value))
    return number_cell(value, cell.number_format or "")
