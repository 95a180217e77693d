"""Workbooks, told apart by their content, since their names are often wrong."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from ptsite.errors import InputError, Place, refusal
from ptsite.read import limits
from ptsite.read.tables.cell_text import shown_grid
from ptsite.read.tables.grid import Grid, GridRow
from ptsite.read.tables.sheets import Sheet

_ZIP = b"PK\x03\x04"
_OLE = b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLE))


def workbook_grids(content: bytes, path: Path) -> Iterator[Grid]:
    with _refusing_damage(path):
        for grid in map(shown_grid, _sheets(content, path)):
            yield replace(grid, rows=_guarded(grid.rows, path))


def _sheets(content: bytes, path: Path) -> Iterator[Sheet]:
    # Each format's library is loaded only when a file needs it.
    if content.startswith(_OLE):
        from ptsite.read.tables.xls import xls_sheets

        return xls_sheets(content, path)
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
        raise refusal(
            Place(path),
            f"unpacks to more than the limit of {limits.UNPACKED_BYTES // 1_000_000} MB.",
            "Copy the results into a new workbook.",
        )
    if "content.xml" in archive.namelist():
        from ptsite.read.tables.ods import ods_sheets

        return ods_sheets(archive, path)
    from ptsite.read.tables.xlsx import xlsx_sheets

    return xlsx_sheets(archive, path)


def _guarded(rows: Iterator[GridRow], path: Path) -> Iterator[GridRow]:
    with _refusing_damage(path):
        yield from rows


@contextmanager
def _refusing_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # The libraries raise all kinds on a damaged file.
        raise refusal(
            Place(path),
            "is not a workbook that can be read: it is damaged, or protected by a password.",
            "Open it in a spreadsheet and save it again as .xlsx, without a password.",
        ) from error
