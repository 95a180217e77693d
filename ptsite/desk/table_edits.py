"""Changing some cells of a provider's table, and leaving all else as it is."""

import csv
import io
import re
import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ptsite.errors import Faults, InputError, Place, refusal
from ptsite.read.files import read_bytes, read_text
from ptsite.read.limits import FILE_BYTES
from ptsite.read.names import loosely
from ptsite.read.tables.headers import Layout
from ptsite.read.tables.table import InputTable, read_tables

_STARTS_A_FORMULA = ("=", "+", "-", "@")
_AMOUNT = re.compile(r"[1-9][0-9]{0,8}(?:\.[0-9]?[1-9])?")
_LOST_ON_SAVING = (
    "xl/charts/",
    "xl/media/",
    "xl/pivotTables/",
    "xl/threadedComments/",
    "xl/drawings/drawing",
)


@dataclass
class EditedSheet:
    table: InputTable
    rows: dict[int, list[str]]
    """By line, as they were read."""
    changes: dict[int, dict[int, str] | None] = field(default_factory=dict)
    """By line and column. None removes the row."""
    added: list[dict[int, str]] = field(default_factory=list)

    def index(self, column: str) -> int:
        """A column that the table lacks is added."""
        table = self.table
        if column in table.columns:
            return table.columns[column]
        if column not in table.headings:
            width = max(map(len, (table.headings, *self.rows.values())))
            table.headings = [*table.headings, *[""] * (width - len(table.headings)), column]
            self.change(table.header_line, {width: column})
        return table.headings.index(column)

    def change(self, line: int, cells: dict[int, str]) -> None:
        self.changes[line] = (self.changes.get(line) or {}) | cells


class EditedTable:
    def __init__(self, path: Path, layout: Layout, header: Sequence[str]) -> None:
        """`header` is for a file that does not exist yet."""
        self.path, self._new = path, None if path.exists() else ",".join(header) + "\n"
        if self._new:
            columns = {name: index for index, name in enumerate(header)}
            self.sheets = [
                EditedSheet(InputTable(Place(path), 1, list(header), columns, [], ","), {})
            ]
        else:
            self.sheets = [
                EditedSheet(one, dict(one.rows)) for one in read_tables(path, layout, Faults())
            ]

    def append(self, cells: Mapping[str, str]) -> None:
        sheet = self.sheets[0]
        spelt = {loosely(heading): heading for heading in sheet.table.headings}
        filled = {spelt.get(loosely(name), name): text for name, text in cells.items() if text}
        sheet.added.append({sheet.index(name): text for name, text in filled.items()})

    def update(self, where: Mapping[str, str], cells: Mapping[str, str] | None) -> None:
        """The rows that have these cells. Without `cells` they are removed."""
        for sheet in self.sheets:
            for line, row in sheet.rows.items():
                if any(
                    " ".join(sheet.table.cell(row, c).split()) != text for c, text in where.items()
                ):
                    continue
                if cells is None:
                    sheet.changes[line] = None
                else:
                    sheet.change(line, {sheet.index(name): text for name, text in cells.items()})

    def files(self) -> dict[Path, bytes]:
        """Nothing if nothing has changed."""
        if not any(sheet.changes or sheet.added for sheet in self.sheets):
            return {}
        delimiter = self.sheets[0].table.delimiter
        return {self.path: self._as_text(delimiter) if delimiter else self._as_workbook()}

    def _as_text(self, delimiter: str) -> bytes:
        (sheet,) = self.sheets
        text = self._new or read_text(self.path, Faults(), FILE_BYTES).rstrip("\n") + "\n"
        lines = [f"{line}\n" for line in text.split("\n")[:-1]]
        for line in sorted(sheet.changes, reverse=True):
            reader = csv.reader(lines[line - 1 :], delimiter=delimiter, skipinitialspace=True)
            old, cells = dict(enumerate(next(reader))), sheet.changes[line]
            new = [] if cells is None else [_record(old | _inert(cells), 0, delimiter)]
            lines[line - 1 : line - 1 + reader.line_num] = new
        lines += (
            _record(_inert(cells), len(sheet.table.headings), delimiter) for cells in sheet.added
        )
        whole = "".join(lines)
        return whole.encode("utf-8" if whole.isascii() else "utf-8-sig")

    def _as_workbook(self) -> bytes:
        import openpyxl  # Slow to import, and most rosters are CSV.

        content, saved = io.BytesIO(read_bytes(self.path)), io.BytesIO()
        self._check_nothing_is_lost(content)
        book = openpyxl.load_workbook(
            content, keep_vba=self.path.suffix.lower() == ".xlsm", rich_text=True
        )
        for sheet in self.sheets:
            page, end = (
                book[sheet.table.place.sheet or ""],
                max([sheet.table.header_line, *sheet.rows]),
            )
            read = [
                page.cell(line, i + 1) for line in sheet.rows for i in sheet.table.columns.values()
            ]
            is_merged = any(
                one.max_row > sheet.table.header_line for one in page.merged_cells.ranges
            )
            if is_merged or any(cell.data_type == "f" for cell in read):
                raise self._not_edited(
                    "has merged cells, or formulas in the columns that ptsite reads"
                )
            for line, cells in (*sheet.changes.items(), *enumerate(sheet.added, start=end + 1)):
                # A removed row is emptied, since moving the others would break formulas.
                for index, text in (
                    dict.fromkeys(range(page.max_column), "") if cells is None else cells
                ).items():
                    cell = page.cell(line, index + 1)
                    cell.value = text or None
                    # A fee in the provider's own column must stay a number that can be added up.
                    if index not in sheet.table.columns.values() and _AMOUNT.fullmatch(text):
                        cell.value = float(text)
                    elif text:
                        cell.data_type, cell.number_format = "s", "@"
        book.save(saved)
        return saved.getvalue()

    def _check_nothing_is_lost(self, content: io.BytesIO) -> None:
        parts = zipfile.ZipFile(content).namelist() if zipfile.is_zipfile(content) else []
        if "xl/workbook.xml" not in parts or self.path.suffix.lower() not in (".xlsx", ".xlsm"):
            raise self._not_edited("is a kind of workbook that ptsite does not edit")
        if any(part.startswith(_LOST_ON_SAVING) for part in parts):
            raise self._not_edited("has a chart, picture or discussion that saving it would lose")

    def _not_edited(self, problem: str) -> InputError:
        return refusal(
            Place(self.path),
            f"{problem}.",
            "Save the table alone as CSV or xlsx, or make the change by hand.",
        )


def _inert(cells: Mapping[int, str]) -> dict[int, str]:
    """After a space a spreadsheet runs no formula, and ptsite reads the cell without it."""
    return {index: " " * text.startswith(_STARTS_A_FORMULA) + text for index, text in cells.items()}


def _record(cells: Mapping[int, str], width: int, delimiter: str) -> str:
    text = io.StringIO()
    row = [cells.get(index, "") for index in range(max(width, max(cells, default=0) + 1))]
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerow(row)
    return text.getvalue()
