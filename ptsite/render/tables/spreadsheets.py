"""Tables as CSV files and workbooks, in which text never becomes a formula."""

import io
import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import pandas as pd
import xlsxwriter

# Where lists are separated by semicolons, a spreadsheet starts a new cell within our text.
_BEFORE_A_FORMULA = re.compile(r"""(?:^|(?<=[;\t\r\n]))(?=[ "]*[=+\-@＝＋－＠])|^(?=\s)""")
_HARMLESS = re.compile(r"-|-?[0-9]+(\.[0-9]+)?(e-?[0-9]+)?")


def inert(text: Any) -> Any:
    """CSV cannot mark text, so a leading apostrophe keeps a spreadsheet from running it."""
    if isinstance(text, str) and not _HARMLESS.fullmatch(text):
        return _BEFORE_A_FORMULA.sub("'", text)
    return text


def csv_text(frame: pd.DataFrame) -> str:
    once = lru_cache(maxsize=None, typed=True)(inert)
    texts = {str(name): frame[name].map(once) for name in frame.select_dtypes(exclude="number")}
    return frame.assign(**texts).to_csv(index=False, lineterminator="\n")


def csv_bytes(frame: pd.DataFrame) -> bytes:
    """With the byte-order mark by which Excel knows UTF-8."""
    return csv_text(frame).encode("utf-8-sig")


def new_workbook(buffer: io.BytesIO) -> Any:
    """The same cells give the same bytes, and text is written as text."""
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
            for column, heading in enumerate(frame.columns):
                filled = frame[heading].reset_index(drop=True).dropna()
                for row, value in zip((filled.index + 1).tolist(), filled.tolist(), strict=True):
                    if isinstance(value, str):
                        write_text(sheet, row, column, value)
                    else:
                        sheet.write_number(row, column, value)
    return buffer.getvalue()
