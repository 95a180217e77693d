"""A file of results or of a study, in any layout, as ordinary tables of what its sender saw."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import chain, islice, zip_longest
from pathlib import Path

import numpy as np

from ptsite.errors import Faults, Place, quoted, refusal
from ptsite.model.returns import CHECK_HEADING
from ptsite.read import limits
from ptsite.read.names import loosely
from ptsite.read.numbers import decimal_marks_shown
from ptsite.read.plans.plan import RoundFile
from ptsite.read.results.ambiguities import check_split_numbers, check_titles
from ptsite.read.results.answers import is_answer
from ptsite.read.results.cell_formats import (
    WHOLE_ROW,
    CellDoubt,
    SeenRows,
    Signs,
    UnseenContent,
    note_struck_units,
)
from ptsite.read.results.cell_values import Entries, is_stated_unit
from ptsite.read.results.columns import QUALIFIER, check_uncertainty_heading, value_columns
from ptsite.read.results.headers import (
    HeadingReader,
    header_score,
    names_no_measurand,
    participants_across,
    series_across,
)
from ptsite.read.results.unit_hints import OutsideText, texts_around, texts_in
from ptsite.read.results.wide_to_long import settled_meanings, subtables_of
from ptsite.read.results.words import (
    censoring_words,
    is_gap,
    is_qualifier,
    split_limit,
    summary_names,
)
from ptsite.read.tables.grid import Grid, GridRow, StoredCell, column_letters
from ptsite.read.tables.headers import Layout
from ptsite.read.tables.regular_rows import CodedColumn, RegularRows, regular_rows
from ptsite.read.tables.table import (
    TITLE_ROWS,
    Headless,
    InputTable,
    NoHeader,
    grids_of,
    read_tables,
    table_in,
    tell_of_headless,
    too_many_faults,
    warn_of_unread,
)
from ptsite.stats.arrays import IntArray


def with_qualifiers(
    table: InputTable,
    qualifiers: Sequence[int],
    values: Sequence[Sequence[int]],
    rows: Sequence[GridRow],
    signs: Signs,
    faults: Faults,
) -> Sequence[GridRow]:
    """Return the rows with the signs from qualifier columns put before their results.

    `values` are the columns of each series' replicates. A column of other words is not read.
    """
    most_errors = len(faults.errors) + limits.FAULTS_IN_A_FILE
    for index in qualifiers:
        filled = [
            (line, cells[index])
            for line, cells in rows
            if not is_gap("".join(cells[index : index + 1]))
        ]
        limited = {line: sign for line, cell in filled if (sign := split_limit(cell)[0])}
        other = next(((line, cell) for line, cell in filled if not _is_sign(cell)), None)
        # With no limit in the column, a dash may be a minus.
        dashes = ((line, c[index]) for line, c in rows if c[index : index + 1] in (["-"], ["−"]))
        if unread := other or (None if filled else next(dashes, None)):
            warn_of_unread(table, unread[0], index, unread[1], faults)
        if not limited and (other or not filled):
            continue
        targets = _targets(table, index, qualifiers, values)
        if other:
            for line, sign in limited.items():
                doubt = CellDoubt(f"stands beside {quoted(sign)} in a column that is not read")
                for target in targets or [i for series in values for i in series]:
                    signs[line, target] = [*signs.get((line, target), ()), doubt]
        elif targets is None and limited:
            faults.error(
                _place(table, table.header_line, index),
                f"the signs under {quoted(table.headings[index])} fit more than one column.",
                "Put each sign into its result's cell, as in <0.5.",
            )
        elif targets:
            signed = []
            for line, cells in rows:
                signed.append((line, _signed(table, (line, cells), index, targets, faults)))
                if len(faults.errors) > most_errors:
                    raise too_many_faults(table.place.at(line))
                if (line, index) in signs:
                    for target in targets:
                        signs[line, target] = [
                            *signs.get((line, target), ()),
                            CellDoubt("has a sign that is struck through"),
                        ]
            rows = signed
    return rows


def _is_sign(cell: str) -> bool:
    sign, rest = split_limit(cell)
    return cell == "=" or (bool(sign) and not rest)


def _place(table: InputTable, line: int, index: int) -> Place:
    return table.place.at(line, f"{column_letters(index)}{line}")


def _targets(
    table: InputTable, index: int, qualifiers: Sequence[int], values: Sequence[Sequence[int]]
) -> Sequence[int] | None:
    """Return the columns that a qualifier applies to, or None if that is unclear.

    They are the replicate of its number; or every one; or its neighbour, where all qualifiers stand
    on one side.
    """
    number = re.search(r"[0-9]{1,3}$", table.headings[index])
    if len(values) == 1 and number and 0 < int(number[0]) <= len(values[0]):
        return [values[0][int(number[0]) - 1]]
    if len(values) == len(qualifiers) == 1:
        return None if min(values[0]) < index < max(values[0]) else values[0]
    every = {i for series in values for i in series}
    sides = [step for step in (1, -1) if all(qualifier + step in every for qualifier in qualifiers)]
    return [index + sides[0]] if len(sides) == 1 else None


def _signed(
    table: InputTable, row: GridRow, index: int, targets: Sequence[int], faults: Faults
) -> list[str]:
    line, cells = row
    if is_gap(typed := "".join(cells[index : index + 1])):
        return cells
    sign, cells = split_limit(typed)[0], list(cells)
    filled = [i for i in targets if i < len(cells) and not is_gap(cells[i])]
    if sign and not filled:
        faults.error(
            _place(table, line, index),
            f"{quoted(typed)} has no number beside it.",
            "Give the limit, or remove the sign.",
        )
    for target in filled:
        cell = cells[target]
        own = "<" if censoring_words(cell) else split_limit(cell)[0]
        if own and own != sign:
            faults.error(
                _place(table, line, target),
                f"{quoted(cell)} stands beside the sign {quoted(typed)}, which says otherwise.",
                "Ask which is meant, and remove the other.",
            )
        elif sign and not own:
            cells[target] = (
                type(cell)(sign + cell, cell.kind) if isinstance(cell, StoredCell) else sign + cell
            )
    return cells


_MOST_REPEATS = 10 * limits.REPLICATES


@dataclass
class OpenTable:
    """A sheet, or one series' or participant's columns of it."""

    table: InputTable
    values: dict[str, int | None]
    """The columns that hold results, each with its replicate; None in a long table."""
    rows: Sequence[GridRow]
    signs: Signs
    outside: list[OutsideText]
    """The sheet's text that is not in the table."""
    entries: Entries = field(init=False)
    """It knows the decimal marks of the whole file."""

    @cached_property
    def columns(self) -> dict[str, Sequence[str] | CodedColumn]:
        """Return the cells of each column that is read, by its name."""
        if isinstance(self.rows, RegularRows):
            return {name: self.rows.columns[at] for name, at in self.table.columns.items()}
        rows, places = [cells for _, cells in self.rows], self.table.columns
        if len(places) * 2 > max(places.values()):
            # One pass over the rows is much quicker, unless most columns are another table's.
            every = list(islice(zip_longest(*rows, fillvalue=""), max(places.values()) + 1))
            return {
                n: every[at] if at < len(every) else [""] * len(rows) for n, at in places.items()
            }
        return {n: [row[at] if at < len(row) else "" for row in rows] for n, at in places.items()}

    @property
    def lines(self) -> IntArray:
        if isinstance(self.rows, RegularRows):
            return self.rows.lines
        return np.array([line for line, _ in self.rows], np.int64)

    @property
    def has_results(self) -> bool:
        values = [self.table.columns[name] for name in self.values]
        return any(_has_results(cells, values) for _, cells in self.rows)

    def signs_in(self, line: int, cells: list[str]) -> Iterator[tuple[str, list[CellDoubt]]]:
        """Yield a row's doubts by column. Those about the whole row go with its first result."""
        table = self.table
        first = next((name for name in self.values if not is_gap(table.cell(cells, name))), None)
        for name, index in table.columns.items():
            own = [*self.signs.get((line, index), ())]
            own += self.signs.get((line, WHOLE_ROW), ()) if name == first else ()
            if own and (first or (name == "U" and not is_gap(table.cell(cells, name)))):
                yield name, own


class SizeLimit:
    """How many more results the round may have."""

    def __init__(self) -> None:
        self.left = limits.RESULTS

    def take_at_once(self, rows: RegularRows | None, values: list[int]) -> RegularRows | None:
        """Count the rows against the limit. Return None if they pass it, so `take` says where."""
        if rows is None:
            return None
        filled = sum((rows.columns[at].is_filled for at in values), np.zeros(len(rows), np.int64))
        if (size := int(filled.clip(min=1).sum())) > self.left:
            return None
        self.left -= size
        return rows

    def take(self, rows: Iterable[GridRow], values: list[int], sheet: Place) -> list[GridRow]:
        taken, is_wide = [], len(values) > 1
        last, repeats = None, 0
        for row in rows:
            taken.append(row)
            # An ods file repeats a row a million times in a few bytes.
            last, repeats = row[1], repeats + 1 if row[1] is last else 0
            if repeats > _MOST_REPEATS and _has_results(row[1], values):
                problem = (
                    f"this row is repeated beyond the limit of {limits.REPLICATES} replicates."
                )
                raise refusal(sheet.at(row[0] - repeats), problem, "Remove the repeated rows.")
            filled = is_wide and sum(
                index < len(row[1]) and bool(row[1][index]) for index in values
            )
            self.left -= filled or 1
            if self.left < 0:
                raise limits.beyond(sheet.at(row[0]), limits.RESULTS, "results")
        return taken


class TableFile:
    def __init__(
        self,
        path: Path,
        layout: Layout,
        file: RoundFile,
        enrolled: Collection[str] | None,
        room: SizeLimit,
        faults: Faults,
    ) -> None:
        self.path, self.file, self.enrolled, self.room, self.faults = (
            path,
            file,
            enrolled,
            room,
            faults,
        )
        self.layout = replace(
            layout,
            own={
                key: "of a series" if meaning.measurand else meaning.name
                for key, meaning in file.headings.items()
            },
            own_units={key: meaning.unit for key, meaning in file.headings.items()},
            is_unit=partial(is_stated_unit, declared=file.declared),
            undecided=lambda heading: self._is_qualifier(heading) or is_answer(heading, file.plan),
        )
        self._hidden: dict[Place, None] = {}
        self._reads_hidden, self.tables = False, list[OpenTable]()
        left, errors, warnings = room.left, len(faults.errors), len(faults.warnings)
        try:
            self._open()
        except NoHeader:
            if not self._hidden:
                raise
        if self._hidden and not any(table.has_results for table in self.tables):
            self._reads_hidden, room.left = True, left
            del faults.errors[errors:], faults.warnings[warnings:]
            self._open()
        if not self._reads_hidden:
            for place in self._hidden:
                remedy = "If its results count, unhide it, and remove those that do not."
                faults.warnings.append(
                    UnseenContent(place, "this sheet is hidden, and is not read.", remedy)
                )
        entries = Entries(self._decimal_marks(), file.declared)
        for table in self.tables:
            table.entries = entries

    def _is_wanted(self, grid: Grid) -> bool:
        """Tell whether to read a sheet. A hidden one is read only if nothing else has results."""
        if grid.hidden and not self._reads_hidden and next(grid.rows, None):
            self._hidden[grid.place] = None
        return self._reads_hidden or not grid.hidden

    def _open(self) -> None:
        faults, headless = self.faults, list[Headless]()
        self._has_header = False
        try:
            ordinary = read_tables(self.path, self.layout, faults, headless, self._is_wanted)
            self.tables = [opened for table in ordinary for opened in self._opened(table, [table])]
        except NoHeader:
            headless.clear()
            self.tables = list(self._in_other_layouts(headless))
            if not self._has_header:
                raise
            tell_of_headless(headless, self.layout, faults)
        notes = [text for grid, rows in headless for text in texts_in(grid.place, rows)]
        for outside in {id(table.outside): table.outside for table in self.tables}.values():
            outside += notes

    def _is_qualifier(self, heading: str) -> bool:
        own = self.file.headings.get(loosely(heading))
        return own.column == QUALIFIER if own else is_qualifier(heading)

    def _in_other_layouts(self, headless: list[Headless]) -> Iterator[OpenTable]:
        reading, faults = self.file.form.reading, self.faults
        is_across = (
            bool(reading and reading.participants_across) and "participant" in self.layout.synonyms
        )
        score = partial(
            header_score, HeadingReader(self.file, self.layout, None), participants_across=is_across
        )
        named, unnamed = False, []
        for grid in filter(self._is_wanted, grids_of(self.path, score)):
            reader, top = (
                HeadingReader(self.file, self.layout, grid.place.sheet),
                list(islice(grid.rows, TITLE_ROWS)),
            )
            header = series_across(reader, top)
            if header is None and is_across:
                header = participants_across(reader, top, self.enrolled or ())
            if header is None:
                headless += [(grid, top)] if top else []
                continue
            self._has_header, known = True, len(faults.errors)
            meanings = settled_meanings(header, reader, grid.place, faults)
            if len(faults.errors) > known:
                continue
            named |= reader.is_named
            if not reader.is_named and names_no_measurand(header):
                unnamed.append(grid.place)
            rest = replace(grid, rows=chain(top[header.stop :], grid.rows))
            columns = {f"{meaning.column} {index}": index for index, meaning in meanings.items()}
            table = table_in(
                rest,
                (header.line, header.headings),
                columns,
                top[: header.start],
                self.layout,
                faults,
            )
            table.header = top[header.start][1]
            yield from self._opened(table, subtables_of(table, meanings, faults))
        if not named:
            return
        for place in unnamed:
            faults.error(
                place,
                "this sheet may hold the plan's measurand or another, since it is not named "
                "after one, while another sheet is.",
                'Give it a column "measurand", or delete it if its results are not the round\'s.',
            )

    def _opened(self, table: InputTable, subtables: list[InputTable]) -> Iterator[OpenTable]:
        faults = self.faults
        values = [value_columns(subtable, faults) for subtable in subtables]
        indexes = [
            [subtable.columns[name] for name in own]
            for subtable, own in zip(subtables, values, strict=True)
        ]
        qualifiers = [
            i
            for i, heading in enumerate(table.headings)
            if self._is_qualifier(heading) and i not in table.columns.values()
        ]
        roles = {index: name.partition(" ")[0] for name, index in table.columns.items()}
        seen = SeenRows(
            dict.fromkeys(qualifiers, QUALIFIER) | roles, table.header_line, self.file.declared
        )
        every_value = list(chain(*indexes))
        rows: Sequence[GridRow] = self.room.take_at_once(
            regular_rows(table), every_value
        ) or self.room.take(
            table.rows if table.delimiter else seen.of(table.rows), every_value, table.place
        )
        note_struck_units(table, subtables, rows, seen.signs)
        faults.warnings += seen.unseen_zeros(table.place)
        if table.is_hidden:
            for line, _ in rows:
                others = seen.signs.get((line, WHOLE_ROW), ())
                seen.signs[line, WHOLE_ROW] = [*others, CellDoubt("is on a hidden sheet")]
        rows = with_qualifiers(table, qualifiers, indexes, rows, seen.signs, faults)
        outside = list(texts_around(table, rows))
        could_be_row = self._subject_test(subtables[0], rows, every_value)
        if subtables[0].fixed:
            rows = self._without_remarks(subtables[0], rows, every_value, could_be_row, outside)
        for subtable, own in zip(subtables, values, strict=True):
            if "U" in self.layout.synonyms:
                check_uncertainty_heading(subtable, faults)
            check_titles(subtable, own, could_be_row, faults)
            check_split_numbers(subtable, own, rows, faults)
            yield OpenTable(subtable, own, rows, seen.signs, outside)

    def _subject_test(
        self, subtable: InputTable, rows: Sequence[GridRow], values: list[int]
    ) -> Callable[[list[str]], bool]:
        """Return a test of whether a row names a measurand.

        Where the headings name the measurands, it tests for a participant or an item.
        """
        if "measurand" in subtable.columns:
            return lambda cells: (
                self.file.names.measurands.get(subtable.cell(cells, "measurand")) is not None
            )
        subject = self.layout.required[0]
        if subject not in subtable.columns:
            return lambda cells: False
        if self.enrolled is not None:
            return lambda cells: subtable.cell(cells, subject) in (self.enrolled or ())
        shapes = {
            _shape(subtable.cell(cells, subject))
            for _, cells in rows
            if _has_results(cells, values)
        }
        return lambda cells: _shape(subtable.cell(cells, subject)) in shapes

    def _without_remarks(
        self,
        subtable: InputTable,
        rows: Sequence[GridRow],
        values: list[int],
        could_be_row: Callable[[list[str]], bool],
        outside: list[OutsideText],
    ) -> list[GridRow]:
        """Drop a signature, or a row of means, under a table whose rows name no measurand."""
        column = next((c for c in ("participant", "replicate") if c in subtable.columns), "")
        ids = {subtable.cell(cells, column) for _, cells in rows}
        summaries, kept, passed = summary_names(ids) - set(self.enrolled or ()), [], 0
        for line, cells in rows:
            is_summary = subtable.cell(cells, column) in summaries
            if not is_summary and (_has_results(cells, values) or could_be_row(cells)):
                kept.append((line, cells))
                continue
            if (passed := passed + 1) > limits.FAULTS_IN_A_FILE:
                raise too_many_faults(subtable.place.at(line))
            outside += texts_in(subtable.place, [(line, cells)])
            reason = "it sums up the others" if is_summary else "it has no result"
            self.faults.warn(
                subtable.place.at(line),
                f"the row {quoted(' '.join(filter(None, cells)))} is not read, since {reason}.",
                "Remove it, unless it is a result: then complete it.",
            )
        return kept

    def _decimal_marks(self) -> frozenset[str]:
        texts: set[str] = set()
        for opened in self.tables:
            for column in filter(None, map(opened.columns.get, (*opened.values, "U", "k"))):
                cells = column.texts if isinstance(column, CodedColumn) else column
                typed = (cell for cell in cells if not isinstance(cell, StoredCell))
                texts.update(cells if opened.table.delimiter else typed)
        shown = decimal_marks_shown(texts)
        # The form writes decimal points, whatever the round's other files have.
        is_saved_form = any(
            table.table.delimiter == "," and CHECK_HEADING in table.table.headings
            for table in self.tables
        )
        if not (shown or is_saved_form) and self.file.form.decimal_mark:
            return frozenset(self.file.form.decimal_mark)
        # Where commas separate the cells, a point can only be the decimal mark.
        return shown or frozenset("." if any(t.table.delimiter == "," for t in self.tables) else "")


def _has_results(cells: list[str], values: list[int]) -> bool:
    return any(index < len(cells) and not is_gap(cells[index]) for index in values)


def _shape(name: str) -> str:
    """Return a name's pattern of letters and digits: P01 and P12 share one, "Signed: 3 May" not."""
    return re.sub(r"[^\W\d_]+", "a", re.sub("[0-9]+", "0", name))
