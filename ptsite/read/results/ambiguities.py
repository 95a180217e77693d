"""Tables in which every cell is readable, but which may not mean what they seem to."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any, cast

import numpy as np
import pandas as pd

from ptsite.errors import Faults, Unreadable, quoted
from ptsite.model.names import folded
from ptsite.model.plan import Measurand
from ptsite.model.results import Result, ResultTable, place_of_row
from ptsite.model.settings import Series
from ptsite.read import limits
from ptsite.read.numbers import two_numbers
from ptsite.read.tables.grid import GridRow
from ptsite.read.tables.regular_rows import RegularRows
from ptsite.read.tables.table import InputTable
from ptsite.stats.patterns import Consensus, rough_consensus

_TWO_WHOLE_NUMBERS = re.compile(r"[<>≤≥]? ?[-−]?[0-9]+,[0-9]+")


def check_titles(
    table: InputTable,
    values: Collection[str],
    could_be_row: Callable[[list[str]], bool],
    faults: Faults,
) -> None:
    for line, cells in table.titles:
        has_number = any(re.match(r"\W*[0-9]", table.cell(cells, column)) for column in values)
        if has_number and could_be_row(cells):
            faults.error(
                table.place.at(line),
                "this result stands above the header row.",
                "Move the header above all results.",
            )


def check_split_numbers(
    table: InputTable, values: Collection[str], rows: Sequence[GridRow], faults: Faults
) -> None:
    """Report numbers split by a comma: an unquoted 41,2 would be the result 41 with U = 2."""
    width = len(table.headings)
    if table.delimiter != ",":
        return
    is_even = isinstance(rows, RegularRows) or {len(cells) for _, cells in rows} <= {width}
    if all(table.headings) and is_even:
        return
    figures = [table.columns[name] for name in (*values, "U") if name in table.columns]

    def split_number(cells: list[str]) -> str | None:
        pairs = (",".join(cells[index : index + 2]) for index in figures)
        return next(filter(_TWO_WHOLE_NUMBERS.fullmatch, pairs), None)

    def has_point(cells: list[str]) -> bool:
        return any("." in cells[index] for index in figures if index < len(cells))

    def spills(cells: list[str]) -> bool:
        return any(cell and not head for cell, head in zip(cells, table.headings, strict=False))

    # Rows that are plainly whole show how wide this file's rows are, trailing commas included.
    whole = [cells for _, cells in rows if has_point(cells) or not split_number(cells)]
    usual_widths, spilling_is_usual = {width, *map(len, whole)}, any(map(spills, whole))
    doubtful = [
        (line, len(cells) < width and not spills(cells), number)
        for line, cells in rows
        if (len(cells) not in usual_widths or (spills(cells) and not spilling_is_usual))
        and not has_point(cells)
        and (number := split_number(cells))
    ]
    for line, is_short, number in doubtful[: limits.FAULTS_IN_A_FILE]:
        if not is_short:
            faults.error(
                table.place.at(line),
                f'the row has more cells than headings: "{number}" can be read two ways, '
                "as one number or as two.",
                "Use a decimal point, or remove the comma at the end of the row.",
            )
        elif not any(map(has_point, whole)):
            faults.warn(
                table.place.at(line),
                f'"{number}" is read as two numbers, here and in rows like it.',
                "If the comma is a decimal one, use a point. Otherwise fill the rows up with "
                "commas to the width of the header.",
            )
            return


def check_units_left_out(
    frame: pd.DataFrame,
    tables: Sequence[InputTable],
    series: Sequence[Series],
    faults: list[Faults],
) -> None:
    """Check empty units, which are the plan's but may mean "ditto". `faults` are by table."""
    if not (frame["lacks_unit"].any() and frame["sent_unit"].notna().any()):
        return
    converted: dict[tuple[int, str, str], Result] = {}
    cells: dict[int, list[Any]] = defaultdict(list)
    for row in frame.itertuples():
        cells[cast(int, row.cell)].append(row)
    for rows in cells.values():
        owner = rows[0].table, rows[0].participant, series[rows[0].series].measurand.id
        for result in (result for result in map(_result, _numbers(rows)) if result.sent_unit):
            converted |= {owner: result} if result.magnitude != _as_sent(result) else {}
    for rows in cells.values():
        first, unitless = rows[0], [row for row in rows if row.lacks_unit]
        table, measurand = tables[first.table], series[first.series].measurand
        other = converted.get((first.table, first.participant, measurand.id))
        bare = [row for row in _numbers(rows) if row.own_unit is None]
        if unitless and not bare and any(row.own_unit for row in rows):
            with faults[first.table].reading(table.at(first.line, "U")):
                frame.loc[[row.Index for row in rows], "U"] = _bare_uncertainty(rows, measurand)
        elif unitless and other and may_share_unit(list(map(_result, bare)), other):
            faults[first.table].error(
                table.at(unitless[0].line, "unit")
                if "unit" in table.columns
                else place_of_row(frame, bare[0].Index),
                f"the unit is empty, which can be read two ways: as the plan's "
                f"{quoted(measurand.unit)}, or as {quoted(other.sent_unit)} like other "
                f"results of {quoted(first.participant)}.",
                "Give every result its unit.",
            )


def _bare_uncertainty(rows: Sequence[Any], measurand: Measurand) -> float:
    """Return a U that was given without a unit, if only one reading is possible.

    Beside 0.645 GPa, a U of 14 can only be in the plan's MPa. One of 0.014 may be in either.
    """
    results, typed, number = _numbers(rows), rows[0].bare_U, float(rows[0].U)
    conversions = {row.own_unit for row in results}
    if not typed or any(conversion.factor == 1 for conversion in conversions):
        return number
    size = max(abs(row.magnitude) for row in results)
    possible = [
        value for value in {number, *(c.spread(number) for c in conversions)} if value <= size
    ]
    if len(possible) == 1:
        return possible[0]
    raise Unreadable(
        f"U is {quoted(typed)}, which can be read two ways: in "
        f"{quoted(results[0].sent_unit)} like its results, or in the plan's "
        f"{quoted(measurand.unit)}.",
        "Give U its unit too.",
    )


def check_spaced_numbers(table: ResultTable, faults: Faults) -> None:
    """Refuse a number such as 637 640 if each of its halves is like the other results."""
    frame, is_spaced = table.frame, table.frame["spaced"].notna().to_numpy()
    usual: dict[int, Consensus | None] = {}
    for row in np.flatnonzero(is_spaced).tolist():
        series, (typed, halves) = frame["series"].iat[row], frame["spaced"].iat[row]
        if series not in usual:
            plain = frame["magnitude"][(frame["series"] == series) & ~is_spaced]
            usual[series] = rough_consensus(plain.dropna().to_numpy())
        if (consensus := usual[series]) and all(map(consensus.fits, halves)):
            error = two_numbers(typed)
            remedy = f"{error.remedy} If it is one number, remove the space."
            faults.error(place_of_row(frame, row), error.problem, remedy)


def check_count(number: float, typed: str, series: Series) -> None:
    if number < 0 and not series.scale.is_linear:
        raise Unreadable(
            f"{quoted(typed)} is negative, and {series.label} is evaluated in logarithms.",
            f"Give the count itself in {series.measurand.unit}, not its logarithm.",
        )


def check_against_plan(frame: pd.DataFrame, series: Sequence[Series], faults: list[Faults]) -> None:
    """Tell of results that the series' settings cannot take, or did not expect."""
    counts = [index for index, s in enumerate(series) if not s.scale.is_linear]
    grouped = [i for i, s in enumerate(series) if s.settings.by_method and s.measurand.methods]
    row: Any
    if counts:
        for row in frame[frame["series"].isin(counts) & (frame["magnitude"] < 0)].itertuples():
            with faults[row.table].reading(place_of_row(frame, row.Index)):
                check_count(row.magnitude, row.sent, series[row.series])
    if not grouped:
        return
    stating = frame[frame["series"].isin(grouped) & frame["method"].notna() & (frame["sent"] != "")]
    for row in stating.drop_duplicates("cell").itertuples():
        measurand = series[row.series].measurand
        if folded(row.method) not in map(folded, measurand.methods):
            faults[row.table].warn(
                place_of_row(frame, row.Index),
                f"the method {quoted(row.method)} of {quoted(row.participant)} is not among "
                f"those of {measurand.id}, and counts as one of its own.",
                f"If it is one of these, spell it so: {'; '.join(measurand.methods)}.",
            )


def _numbers(rows: Iterable[Any]) -> list[Any]:
    return [row for row in rows if not math.isnan(row.magnitude)]


def _result(row: Any) -> Result:
    return Result(row.replicate, row.sent, row.sent_unit, row.magnitude)


def _as_sent(result: Result) -> float:
    return float(result.sent.lstrip("<>≤≥"))


def may_share_unit(results: Sequence[Result], other: Result) -> bool:
    """Tell whether the numbers are more like the other's digits than like its converted value."""
    numbers = [_as_sent(result) for result in results if result.sent and not result.sent_unit]
    if not numbers:
        return any(result.sent_unit for result in results)
    sent, converted = _as_sent(other), other.magnitude or 0.0
    return any(_apart(number, sent) < _apart(number, converted) for number in numbers)


def _apart(a: float, b: float) -> float:
    return abs(a - b) / (abs(a) + abs(b) or 1)
