"""A long CSV table that needs no look at each row, which pandas then splits five times as fast.

Whatever is irregular is left to `csv_files.py` and `table.py`, which have the rules and messages.
"""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np
import pandas as pd

from ptsite.read.tables.grid import GridRow
from ptsite.read.tables.table import InputTable
from ptsite.stats.arrays import IntArray

SHORTEST_TEXT = 50_000
"""Below that, pandas takes longer to start than it saves."""


@dataclass(frozen=True)
class CodedColumn:
    texts: list[str]
    codes: IntArray
    """Each row's place among the texts."""

    def __iter__(self) -> Iterator[str]:
        return map(self.texts.__getitem__, self.codes.tolist())

    @property
    def is_filled(self) -> IntArray:
        return np.array(list(map(bool, self.texts)), np.int64)[self.codes]


class RegularRows(Sequence[GridRow]):
    """Rows of one width on consecutive lines. A row is put together when it is asked for."""

    def __init__(self, columns: list[CodedColumn], first_line: int) -> None:
        self.columns = columns
        self.lines = first_line + np.arange(len(columns[0].codes))

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, row: Any) -> Any:
        return int(self.lines[row]), [column.texts[column.codes[row]] for column in self.columns]

    def __iter__(self) -> Iterator[GridRow]:
        yield from zip(count(int(self.lines[0])), map(list, zip(*self.columns, strict=True)))


def regular_rows(table: InputTable) -> RegularRows | None:
    """Return what `table.rows` would yield, or None unless all rows are plainly data."""
    text, delimiter, width = table.csv_text, table.delimiter, len(table.headings)
    if not delimiter or len(text) < SHORTEST_TEXT:
        return None
    above = re.match(rf"(?:[^\r\n]*(?>\r\n|\r|\n)){{{table.header_line - 1}}}", text)
    text = text[above.end() if above else 0 :].rstrip("\r\n")
    if '"' in text:
        return None
    try:
        # The header sets the width, so a longer row is an error here.
        frame = pd.read_csv(
            io.BytesIO(text.encode()),
            sep=delimiter,
            header=None,
            dtype="category",
            na_filter=False,
            skip_blank_lines=False,
            low_memory=False,
        )
    except pd.errors.ParserError:
        return None
    if len(frame) < 2 or text.count(delimiter) != len(frame) * (width - 1):
        return None
    columns = [_below_heading(frame[name]) for name in frame]
    first, read = min(table.columns.values()), table.columns.values()
    has_unread = any(any(column.texts) for at, column in enumerate(columns) if at not in read)
    has_blank_row_or_header = {"", table.headings[first]} & set(columns[first].texts)
    longest = max(max(map(len, frame[name].cat.categories)) for name in frame)
    if has_unread or has_blank_row_or_header or longest >= csv.field_size_limit():
        return None
    return RegularRows(columns, table.header_line + 1)


def _below_heading(column: "pd.Series[Any]") -> CodedColumn:
    codes, used = pd.factorize(column.cat.codes.to_numpy()[1:])
    return CodedColumn([text.strip() for text in column.cat.categories[used].tolist()], codes)
