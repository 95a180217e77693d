"""All results files of a round, gathered into cells."""

import gc
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ptsite.errors import Faults, Place, quoted
from ptsite.read import limits
from ptsite.read.names import loosely
from ptsite.read.numbers import decimal_marks_shown
from ptsite.read.plans.plan import RoundFile
from ptsite.read.results.doubts import check_split_numbers, check_titles, check_units_left_out
from ptsite.read.results.drafts import Drafts, Ledger
from ptsite.read.results.entries import Entries
from ptsite.read.results.layout import RESULTS, check_uncertainty_heading, value_columns
from ptsite.read.results.rows import RowReader
from ptsite.read.results.subjects import Subjects
from ptsite.read.tables.grid import GridRow, Stored
from ptsite.read.tables.table import (
    TABLE_SUFFIXES,
    InputTable,
    is_clutter,
    read_tables,
    table_files,
)

Sheet = tuple[InputTable, dict[str, int | None], list[GridRow]]

_KNOWN_TABLES = ("results", "participants", "homogeneity", "stability")
_KNOWN_FOLDERS = ("results", "issued")


def results_files(folder: Path) -> list[Path]:
    inside = (
        path
        for results in folder.iterdir()
        if results.name.casefold() == "results" and results.is_dir()
        for path in results.rglob("*")
        if (path.is_symlink() or not path.is_dir())
        and not any(map(is_clutter, map(Path, path.relative_to(results).parts)))
    )
    return [*table_files(folder, "results"), *sorted(inside)]


@contextmanager
def without_cycle_collection() -> Iterator[None]:
    """Python would search a large round's objects for cycles again and again as they pile up."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@without_cycle_collection()
def read_results(file: RoundFile, enrolled: Collection[str] | None, faults: Faults) -> Drafts:
    drafts: Drafts = {}
    subjects, room, ledger = Subjects(file, enrolled), _Room(), Ledger()
    for path in _readable_files(file.folder, faults):
        with faults.gathering():
            sheets = list(_sheets(path, room, faults))
            entries = Entries(decimal_marks(sheets, file))
            for table, values, rows in sheets:
                check_titles(table, values, file.names, faults)
                check_split_numbers(table, values, rows, faults)
                new = RowReader(table, values, entries, subjects, ledger, faults).read(rows)
                check_units_left_out(table, new.values(), faults)
                drafts = _merged(drafts, new, faults)
        if room.left < 0 or len(subjects.seen) > limits.PARTICIPANTS:
            break
    if enrolled is None:
        _warn_of_similar_ids(subjects.seen, drafts, faults)
    return drafts


class _Room:
    """How many more results the round may have."""

    def __init__(self) -> None:
        self.left = limits.RESULTS

    def take(self, table: InputTable, values: Collection[str]) -> list[GridRow]:
        rows, is_wide = [], len(values) > 1
        for row in table.rows:
            rows.append(row)
            filled = is_wide and sum(bool(table.cell(row[1], name)) for name in values)
            self.left -= filled or 1
            if self.left < 0:
                raise limits.beyond(table.place.at(row[0]), limits.RESULTS, "results")
        return rows


def _is_stray(path: Path) -> bool:
    if is_clutter(path):
        return False
    if path.is_dir():
        tables = (inside for inside in path.iterdir() if inside.suffix.lower() in TABLE_SUFFIXES)
        return path.name.casefold() not in _KNOWN_FOLDERS and any(tables)
    if path.suffix.lower() in TABLE_SUFFIXES:
        return path.stem.casefold() not in _KNOWN_TABLES
    return path.name.casefold().startswith("results")


def _readable_files(folder: Path, faults: Faults) -> Iterator[Path]:
    for path in filter(_is_stray, sorted(folder.iterdir())):
        faults.warn(
            Place(path),
            "is not read.",
            "If it holds results, put them as .xlsx or .csv into the folder results.",
        )
    for path in results_files(folder):
        if path.suffix.lower() in TABLE_SUFFIXES:
            yield path
        else:
            faults.warn(
                Place(path),
                "is not read, since it is not a table.",
                "If it holds results, save them as .xlsx or .csv.",
            )


def _sheets(path: Path, room: _Room, faults: Faults) -> Iterator[Sheet]:
    for table in read_tables(path, RESULTS, faults):
        check_uncertainty_heading(table, faults)
        values = value_columns(table, faults)
        yield table, values, room.take(table, values)


def decimal_marks(sheets: Sequence[Sheet], file: RoundFile) -> frozenset[str]:
    texts: set[str] = set()
    for table, values, rows in sheets:
        for index in (table.columns[name] for name in (*values, "U", "k") if name in table.columns):
            column = [cells[index] for _, cells in rows if index < len(cells)]
            is_csv = table.delimiter is not None
            texts.update(column if is_csv else (c for c in column if not isinstance(c, Stored)))
    shown = decimal_marks_shown(texts)
    if not shown and file.form.decimal_mark:
        return frozenset(file.form.decimal_mark)
    # Where commas separate the cells, a point can only be the decimal mark.
    return shown or frozenset("." if sheets[0][0].delimiter == "," else "")


def _merged(drafts: Drafts, new: Drafts, faults: Faults) -> Drafts:
    if not drafts:
        return new
    for key, draft in new.items():
        earlier = drafts.setdefault(key, draft)
        if earlier is draft:
            continue
        kept, other = (draft, earlier) if draft.has_results else (earlier, draft)
        drafts[key] = kept
        who, series = quoted(draft.participant), ", ".join(filter(None, key[0]))
        if other.has_results:
            faults.error(
                draft.place,
                f"{who} has results for {series} here and in {earlier.place}.",
                "Keep the ones that count, and remove the others.",
            )
        elif "U" in other.stated and kept.has_results:
            faults.error(
                other.place,
                f"{who} has a U for {series} here, but its results are in {kept.place}.",
                "Put U beside the results, and remove this row.",
            )
    return drafts


def _warn_of_similar_ids(ids: Collection[str], drafts: Drafts, faults: Faults) -> None:
    alike: dict[str, str] = {}
    for participant in ids:
        other = alike.setdefault(loosely(participant), participant)
        own = (draft for draft in drafts.values() if draft.participant == participant)
        if other != participant and (draft := next(own, None)):
            faults.warn(
                draft.place,
                f"{quoted(participant)} and {quoted(other)} are counted as two participants.",
                "If they are one, spell the ID the same everywhere.",
            )
