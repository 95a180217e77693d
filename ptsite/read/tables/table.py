"""A file's tables: the header found, the columns named, and nothing dropped in silence."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from ptsite.errors import Faults, InputError, Place, Unreadable, quoted, refusal
from ptsite.read import limits
from ptsite.read.files import read_bytes
from ptsite.read.numbers import DATE_REMEDY
from ptsite.read.tables.csv_files import csv_grid
from ptsite.read.tables.grid import Grid, GridRow, StoredCell, column_letters, seen_texts
from ptsite.read.tables.headers import Layout, map_columns
from ptsite.read.tables.workbooks import is_workbook, workbook_grids

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
TITLE_ROWS = 50

Headless = tuple[Grid, list[GridRow]]
"""A sheet without a header, and its first rows."""

_NOT_A_VALUE = {
    "date": ("holds the date {}, not {}.", DATE_REMEDY),
    "formula": (
        "holds the formula {}, which was never calculated, not {}.",
        "Open the file in a spreadsheet and save it, or type {} in its place.",
    ),
    "error": ("holds the error {}, not {}.", "Mend the formula, or type {} in its place."),
}


@dataclass
class InputTable:
    place: Place
    header_line: int
    headings: list[str]
    columns: dict[str, int]
    titles: list[GridRow]
    delimiter: str | None
    is_hidden: bool = False
    rows: Iterator[GridRow] = field(default_factory=lambda: iter(()))
    """Read them once, before the file's next table."""
    header: list[str] = field(default_factory=list)
    """The header row as the file has it."""
    units: dict[str, str] = field(default_factory=dict)
    """The units that headings carry, by column."""
    fixed: dict[str, str] = field(default_factory=dict)
    """What a heading or the sheet's name says for every row, in place of a column."""
    csv_text: str = ""
    """The whole CSV file, if the table has an ordinary header in one."""

    def at(self, line: int, column: str) -> Place:
        if column not in self.columns:
            return self.place.at(line)
        return self.place.at(line, f"{column_letters(self.columns[column])}{line}")

    def cell(self, cells: list[str], column: str) -> str:
        index = self.columns.get(column, len(cells))
        return cells[index] if index < len(cells) else self.fixed.get(column, "")


class NoHeader(InputError):
    """No sheet of the file has the ordinary header."""


def checked(cell: str, expected: str = "text") -> str:
    """Refuse what a spreadsheet made of a cell, if that is not what was typed."""
    if isinstance(cell, StoredCell) and cell.kind in _NOT_A_VALUE:
        problem, remedy = _NOT_A_VALUE[cell.kind]
        if cell.kind == "date" and expected == "text":
            remedy = (
                "A spreadsheet turns 4/8 into a date. Format the cell as text and type it again."
            )
        raise Unreadable(problem.format(quoted(cell), expected), remedy.format(expected))
    return cell


def too_many_faults(place: Place) -> InputError:
    return refusal(
        place,
        f"has more than {limits.FAULTS_IN_A_FILE} faults; reading stopped here.",
        "Mend those above first.",
    )


def table_files(folder: Path, stem: str) -> list[Path]:
    return sorted(
        path
        for path in folder.iterdir()
        if path.stem.casefold() == stem and path.suffix.lower() in TABLE_SUFFIXES
    )


def grids_of(
    path: Path, header_score: Callable[[list[str]], int], has_names: bool = False
) -> Iterator[Grid]:
    content = read_bytes(path)
    if is_workbook(content):
        return workbook_grids(content, path)
    return iter([csv_grid(content, path, header_score, has_names)])


def read_tables(
    path: Path,
    layout: Layout,
    faults: Faults,
    headless: list[Headless] | None = None,
    is_wanted: Callable[[Grid], bool] | None = None,
) -> Iterator[InputTable]:
    """Yield a table for each sheet with the layout's header. `headless` gets the other sheets."""
    headless = [] if headless is None else headless
    found = False
    for grid in filter(is_wanted, grids_of(path, layout.score, layout.has_names)):
        above: list[GridRow] = []
        for line, cells in islice(grid.rows, TITLE_ROWS):
            headings = seen_texts(cells) if layout.is_unit else cells
            if not layout.missing(headings):
                found = True
                columns = map_columns(headings, layout, grid.place.at(line), faults)
                table = table_in(grid, (line, headings), columns, above, layout, faults)
                table.units = {
                    name: unit
                    for name, i in columns.items()
                    if (unit := layout.split(headings[i])[1])
                }
                table.header, table.csv_text = cells, grid.csv_text
                yield table
                break
            above.append((line, cells))
        else:
            headless += [(grid, above)] if above else []
    if not found:
        raise NoHeader(*no_header(path, headless, layout).faults)
    tell_of_headless(headless, layout, faults)


def tell_of_headless(headless: list[Headless], layout: Layout, faults: Faults) -> None:
    for grid, above in headless:
        if any(layout.score(cells) > 1 and _misspelt(cells, layout) for _, cells in above):
            faults.errors += no_header(grid.place.file, [(grid, above)], layout).faults
            continue
        faults.warn(
            grid.place,
            "this sheet is not read, since it has no header row.",
            f"If it holds data, head its columns {', '.join(layout.required)}.",
        )


def _misspelt(cells: list[str], layout: Layout) -> str | None:
    """Return the remedy, if a required column is missing and another heading looks like it."""
    missing = layout.missing(cells)
    for heading in cells[: limits.COLUMNS]:
        if not layout.column(heading) and (meant := layout.lookalike(heading)) in missing:
            return f"Did you mean {quoted(meant)} for {quoted(heading)}?"
    return None


def no_header(path: Path, sheets: list[Headless], layout: Layout) -> InputError:
    wanted = f"Start the table with a header row that has {', '.join(layout.required)}."
    if layout.is_unit:
        wanted += " For other headings or layouts, see `reading` in the manual."
    rows = [(grid.place.at(line), cells) for grid, above in sheets for line, cells in above]
    if not rows:
        return refusal(Place(path), "is empty.", wanted)
    place, cells = max(rows, key=lambda row: layout.score(row[1]))
    return refusal(
        place,
        f"the header {quoted(', '.join(filter(None, cells)))} has no column "
        f"{' or '.join(map(quoted, layout.missing(cells)))}.",
        _misspelt(cells, layout) or wanted,
    )


def table_in(
    grid: Grid,
    header: GridRow,
    columns: dict[str, int],
    above: list[GridRow],
    layout: Layout,
    faults: Faults,
) -> InputTable:
    if grid.hidden:
        faults.warn(
            grid.place,
            "this sheet is hidden, and is read.",
            "Unhide it, or delete it if it is old.",
        )
    table = InputTable(grid.place, *header, columns, above, grid.delimiter, grid.hidden)
    table.rows = _data_rows(table, grid.rows, layout, faults)
    return table


def _data_rows(
    table: InputTable, rows: Iterator[GridRow], layout: Layout, faults: Faults
) -> Iterator[GridRow]:
    width = len(table.headings)
    read = set(table.columns.values())
    told = read | {
        i
        for i, heading in enumerate(table.headings)
        if layout.is_unread(heading) or layout.undecided(heading)
    }
    watched = [index for index in range(width) if index not in told]
    first_heading = table.headings[min(read)]
    most_errors = len(faults.errors) + limits.FAULTS_IN_A_FILE
    for row in rows:
        line, cells = row
        if first_heading in cells and all(cells[i : i + 1] == [table.headings[i]] for i in read):
            continue
        if len(cells) > width and table.delimiter and any(cells[width:]):
            faults.error(
                table.place.at(line),
                f"the row {quoted(table.delimiter.join(cells))} has more cells than the header.",
                "Give every column a heading. Where commas separate the cells, a number with a "
                'decimal comma needs quotes: "41,2".',
            )
            if len(faults.errors) > most_errors:
                raise too_many_faults(table.place.at(line))
            continue
        if watched or len(cells) > width:
            for index in (*watched, *range(width, len(cells))):
                if (
                    index not in told
                    and index < len(cells)
                    and cells[index]
                    and index not in getattr(cells, "covered", ())
                ):
                    told.add(index)
                    warn_of_unread(table, line, index, cells[index], faults)
        yield row


def warn_of_unread(table: InputTable, line: int, index: int, cell: str, faults: Faults) -> None:
    heading = "".join(table.headings[index : index + 1])
    faults.warn(
        table.place.at(line, f"{column_letters(index)}{line}"),
        f"the column {quoted(heading) if heading else 'without a heading'} is not read; "
        f"it holds {quoted(cell)}.",
        "If it holds data of the round, give it one of the known headings.",
    )
