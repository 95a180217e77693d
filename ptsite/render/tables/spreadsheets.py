"""Tables as CSV files and workbooks, in which text never becomes a formula."""

import io
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import xlsxwriter

# Where lists are separated by semicolons, a spreadsheet starts a new cell within our text.
_BEFORE_A_FORMULA = re.compile(r"""(?:^|(?<=[;\t\r\n]))(?=[ "]*[=+\-@＝＋－＠])|^(?=\s)""")
_HARMLESS = re.compile(r"-|-?[0-9]+(\.[0-9]+)?(e-?[0-9]+)?")


def inert(text: Any) -> Any:
    """Put an apostrophe before text that a spreadsheet would run, since CSV cannot mark text."""
    if isinstance(text, str) and not _HARMLESS.fullmatch(text):
        return _BEFORE_A_FORMULA.sub("'", text)
    return text


def csv_text(frame: pd.DataFrame) -> str:
    # Few tables have such a text, and pandas is slow to replace a column.
    risky = (
        name
        for name, column in zip(frame.columns, _columns_of(frame), strict=True)
        if any(inert(cell) != cell for cell in set(column) if isinstance(cell, str))
    )
    texts = {str(name): frame[name].map(inert) for name in risky}
    return frame.assign(**texts).to_csv(index=False, lineterminator="\n")


def _columns_of(frame: pd.DataFrame) -> list[list[Any]]:
    columns: list[list[Any]] = np.where(
        frame.isna(), np.array(None), frame.to_numpy(object)
    ).T.tolist()
    return columns


def csv_bytes(frame: pd.DataFrame) -> bytes:
    """Return the file, with the byte-order mark by which Excel knows UTF-8."""
    return csv_text(frame).encode("utf-8-sig")


def new_workbook(buffer: io.BytesIO) -> Any:
    """Start a workbook in which text stays text, and the same cells give the same bytes."""
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    workbook = xlsxwriter.Workbook(buffer, options)
    workbook.set_properties({"created": pd.Timestamp("2000-01-01").to_pydatetime()})
    return workbook


def write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    if not text:
        sheet.write_blank(row, column, None, style)
    elif text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own markup, and write it unescaped.
        sheet.write_rich_string(
            row, column, text[0], text[1], text[2:], *([style] if style else [])
        )
    else:
        sheet.write_string(row, column, text, style)


def workbook_bytes(frames: Mapping[str, pd.DataFrame]) -> bytes:
    buffer = io.BytesIO()
    with new_workbook(buffer) as workbook:
        bold = workbook.add_format({"bold": True, "bottom": 1})
        for name, frame in frames.items():
            sheet = workbook.add_worksheet(name)
            sheet.write_row(0, 0, list(frame.columns), bold)
            sheet.freeze_panes(1, 0)
            sheet.set_column(0, len(frame.columns) - 1, 13)
            for column, cells in enumerate(_columns_of(frame)):
                for row, value in enumerate(cells, start=1):
                    if isinstance(value, str):
                        write_text(sheet, row, column, value)
                    elif value is not None:
                        sheet.write_number(row, column, value)
    return buffer.getvalue()
