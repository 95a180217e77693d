"""CSV files."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from itertools import islice
from pathlib import Path

from ptsite.errors import InputError, Place, refusal
from ptsite.read import limits
from ptsite.read.files import checked_text
from ptsite.read.tables.grid import INVISIBLE, Grid, GridRow, check_extent

_DELIMITERS = ",;\t|"
_ROWS_TO_TRY = 50
_LONGEST_LINE = 200_000


def csv_grid(
    content: bytes, path: Path, header_score: Callable[[list[str]], int], has_names: bool
) -> Grid:
    """Read a CSV file by the delimiter under which some row looks most like the expected header."""
    decoded = checked_text(content, path)
    if has_names and decoded.is_guess:
        raise refusal(
            Place(path),
            "is not in Unicode, so its names can be read in several ways, and none is guessed.",
            'Open it in Excel, check the accents, and save it as "CSV UTF-8" or as a workbook. '
            "For laboratories.csv, `ptsite upgrade` shows the readings and converts it too.",
        )
    text = decoded.text if decoded.text.isascii() else INVISIBLE.sub("", decoded.text)
    text = text.rstrip("\x1a")
    if stated := re.match(r'"?sep=([,;\t|:])"?[,;\t]*(?=[\r\n])', text, re.IGNORECASE):
        text = text[stated.end() :]
        return Grid(Place(path), _rows(text, stated[1], path), stated[1], csv_text=text)

    def fit(delimiter: str) -> int:
        best = 0
        with suppress(InputError):
            for _, cells in islice(_rows(text[:_LONGEST_LINE], delimiter, path), _ROWS_TO_TRY):
                best = max(best, header_score(cells))
        return best

    # Those that the text lacks all give the same rows, so one stands for them.
    lacking = [delimiter for delimiter in _DELIMITERS if delimiter not in text]
    delimiter = max((d for d in _DELIMITERS if d not in lacking[1:]), key=fit)
    return Grid(Place(path), _rows(text, delimiter, path), delimiter, csv_text=text)


def _rows(text: str, delimiter: str, path: Path) -> Iterator[GridRow]:
    reader = csv.reader(_lines(text, path), delimiter=delimiter, skipinitialspace=True, strict=True)
    # A table repeats few texts many times, so each is stripped and kept only once.
    line, stripped = 1, cache(str.strip)
    try:
        for typed in reader:
            cells = list(map(stripped, typed))
            if len(cells) > limits.COLUMNS:
                check_extent(Place(path), line, len(cells) if any(cells[limits.COLUMNS :]) else 0)
                del cells[limits.COLUMNS :]
            if any(cells):
                if reader.line_num > line:
                    _check_quotes(cells, delimiter, Place(path, line=line))
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise _stray_quote(Place(path, line=line)) from None


def _lines(text: str, path: Path) -> Iterator[str]:
    # Spaces after a closing quote are harmless, but strict reading would refuse them.
    content = re.sub(r'" +(?=[,;\t|\r\n]|$)', '"', text).encode()
    if max(content.count(b"\n"), content.count(b"\r")) > limits.ROWS:
        raise limits.beyond(Place(path, line=limits.ROWS), limits.RESULTS, "results")
    # A StringIO would hold four bytes for each character.
    lines = io.TextIOWrapper(io.BytesIO(content), "utf-8", newline="")
    if _may_have_too_long_a_line(text) and max(map(len, lines)) > _LONGEST_LINE:
        raise refusal(
            Place(path),
            f"has a line of more than {_LONGEST_LINE:,} characters.",
            "Check that this is the right file.",
        )
    lines.seek(0)
    return lines


def _may_have_too_long_a_line(text: str) -> bool:
    """Tell whether a long stretch has no line feed, which is quicker than measuring each line."""
    size = _LONGEST_LINE // 3
    return any(text.find("\n", at, at + size) < 0 for at in range(0, len(text) - size, size))


def _check_quotes(cells: list[str], delimiter: str, place: Place) -> None:
    """Refuse a row in which two stray quotes have swallowed the rows between them."""
    swallowed_row = re.compile(rf"[\r\n](?:[^{delimiter}\r\n]*[{delimiter}]){{2,}}\s*-?[0-9]")
    if len(cells) <= 2:
        return
    for cell in cells:
        if cell.count(delimiter) >= len(cells) - 1 and swallowed_row.search(cell):
            raise _stray_quote(place)


def _stray_quote(place: Place) -> InputError:
    return refusal(
        place,
        'has a quotation mark (") that is not closed where its cell ends.',
        "Remove it, or save the file again from a spreadsheet.",
    )
