"""Changing some cells of a provider's table, and leaving all else as it is."""

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ptsite.decoding import Decoded
from ptsite.errors import Fault, Faults, InputError, Place
from ptsite.filenames import set_aside
from ptsite.read.files import read_bytes, read_decoded, rewritten
from ptsite.read.limits import FILE_BYTES
from ptsite.read.names import loosely
from ptsite.read.tables.headers import Layout
from ptsite.read.tables.table import InputTable, read_tables
from ptsite.writing import write_files

_STARTS_A_FORMULA = ("=", "+", "-", "@")


class IsWorkbook(InputError):
    """A table that a command must change is a workbook, which saving would damage."""

    def __init__(self, path: Path, layout: Layout) -> None:
        problem = "is a workbook, and ptsite changes none, since drop-downs and formulas would go."
        remedy = "Make the change in Excel, or let `ptsite enrol --yes` turn the table into CSV."
        super().__init__(Fault(Place(path), problem, remedy))
        self.path, self.layout = path, layout


@dataclass
class EditedSheet:
    table: InputTable
    rows: dict[int, list[str]]
    """The rows by line, as they were read."""
    changes: dict[int, dict[int, str] | None] = field(default_factory=dict)
    """The new cells by line and column. None removes the row."""
    added: list[dict[int, str]] = field(default_factory=list)

    def index(self, column: str) -> int:
        """Return a column's index, adding the column if the table lacks it."""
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
        """Read the table, or start one with `header` if the file does not exist yet."""
        self.path, self._new = path, None if path.exists() else ",".join(header) + "\n"
        self._layout = layout
        if self._new:
            columns = {name: index for index, name in enumerate(header)}
            self.sheets = [
                EditedSheet(InputTable(Place(path), 1, list(header), columns, [], ","), {})
            ]
        else:
            self.sheets = [
                EditedSheet(table, dict(table.rows))
                for table in read_tables(path, layout, Faults())
            ]

    def append(self, cells: Mapping[str, str]) -> None:
        sheet = self.sheets[0]
        spelt = {loosely(heading): heading for heading in sheet.table.headings}
        filled = {spelt.get(loosely(name), name): text for name, text in cells.items() if text}
        sheet.added.append({sheet.index(name): text for name, text in filled.items()})

    def update(self, where: Mapping[str, str], cells: Mapping[str, str] | None) -> None:
        """Set `cells` in the rows that match `where`, or remove those rows if `cells` is None."""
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
        """Return the file's new content by path, or nothing if nothing has changed."""
        if not any(sheet.changes or sheet.added for sheet in self.sheets):
            return {}
        if (delimiter := self.sheets[0].table.delimiter) is None:
            raise IsWorkbook(self.path, self._layout)
        return {self.path: self._as_text(delimiter)}

    def _as_text(self, delimiter: str) -> bytes:
        (sheet,) = self.sheets
        before = Decoded(self._new, "utf-8") if self._new else read_decoded(self.path, FILE_BYTES)
        lines = [f"{line}\n" for line in before.text.rstrip("\n").split("\n")]
        for line in sorted(sheet.changes, reverse=True):
            reader = csv.reader(lines[line - 1 :], delimiter=delimiter, skipinitialspace=True)
            old, cells = dict(enumerate(next(reader))), sheet.changes[line]
            new = [] if cells is None else [_record(old | _inert(cells), 0, delimiter)]
            lines[line - 1 : line - 1 + reader.line_num] = new
        lines += (
            _record(_inert(cells), len(sheet.table.headings), delimiter) for cells in sheet.added
        )
        whole = "".join(lines)
        return rewritten(whole, before, self.path) if before.is_guess else for_excel(whole)


def convert_to_csv(path: Path, layout: Layout) -> tuple[Path, Path]:
    """Replace a workbook by one CSV file of its tables. Return that, and the kept original."""
    headings: dict[tuple[str, int], str] = {}
    rows: list[dict[tuple[str, int], str]] = []
    for table in read_tables(path, layout, faults := Faults()):
        known = {index: column for column, index in table.columns.items()}
        own = list(table.rows)
        # Sheets may order their columns differently, and repeat a heading or lack one.
        keys: list[tuple[str, int]] = []
        for index in range(max(map(len, (table.headings, *(cells for _, cells in own))))):
            heading = "".join(table.headings[index : index + 1])
            name = known.get(index) or f"own {loosely(heading)}"
            keys.append((name, sum(name == other for other, _ in keys)))
            headings.setdefault(keys[-1], heading)
        rows += (dict(zip(keys, cells, strict=False)) for _, cells in own)
    faults.raise_errors()
    lines = ({i: row.get(key, "") for i, key in enumerate(headings)} for row in (headings, *rows))
    text = "".join(_record(_inert(cells), 0, ",") for cells in lines)
    target, original = path.with_suffix(".csv"), set_aside(path)
    write_files({original: read_bytes(path), target: for_excel(text)})
    if not target.samefile(path):
        path.unlink()
    return target, original


def for_excel(text: str) -> bytes:
    """Encode text as UTF-8. Unless it is ASCII, add the byte-order mark that Excel needs."""
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _inert(cells: Mapping[int, str]) -> dict[int, str]:
    return {index: inert_cell(text) for index, text in cells.items()}


def inert_cell(text: str) -> str:
    """Put a space before a cell that starts like a formula.

    After a space a spreadsheet runs no formula, and ptsite reads the cell without it.
    """
    return " " + text if text.startswith(_STARTS_A_FORMULA) else text


def _record(cells: Mapping[int, str], width: int, delimiter: str) -> str:
    text = io.StringIO()
    row = [cells.get(index, "") for index in range(max(width, max(cells, default=0) + 1))]
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerow(row)
    return text.getvalue()
