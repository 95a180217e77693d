"""Tables in which every cell is readable, but which may not mean what they seem to."""

import re
from collections.abc import Collection, Iterable

from ptsite.errors import Faults, quoted
from ptsite.model.results import Result
from ptsite.read import limits
from ptsite.read.names import PlanNames
from ptsite.read.results.drafts import DraftCell
from ptsite.read.tables.grid import GridRow
from ptsite.read.tables.table import InputTable

_TWO_WHOLE_NUMBERS = re.compile(r"[<>≤≥]? ?[-−]?[0-9]+,[0-9]+")


def check_titles(
    table: InputTable, values: Collection[str], names: PlanNames, faults: Faults
) -> None:
    for line, cells in table.titles:
        has_number = any(re.match(r"\W*[0-9]", table.cell(cells, column)) for column in values)
        if has_number and names.measurands.get(table.cell(cells, "measurand")):
            faults.error(
                table.place.at(line),
                "this result stands above the header row.",
                "Move the header above all results.",
            )


def check_split_numbers(
    table: InputTable, values: Collection[str], rows: list[GridRow], faults: Faults
) -> None:
    """Between commas, an unquoted 41,2 would be read as the result 41 with U = 2."""
    width = len(table.headings)
    if table.delimiter != "," or (all(table.headings) and {len(c) for _, c in rows} <= {width}):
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


def check_units_left_out(table: InputTable, drafts: Collection[DraftCell], faults: Faults) -> None:
    """An empty unit is the plan's, but may be meant as "ditto", or lie under a merged cell."""
    unitless = [draft for draft in drafts if draft.line_without_unit]
    if "unit" not in table.columns or not unitless:
        return
    converted = {
        (draft.participant, draft.measurand.id): result
        for draft in drafts
        for result in draft.results
        if result.sent_unit and result.magnitude != _as_sent(result)
    }
    for draft in unitless:
        other = converted.get((draft.participant, draft.measurand.id))
        if other and draft.line_without_unit and may_share_unit(draft.results, other):
            faults.error(
                table.at(draft.line_without_unit, "unit"),
                f"the unit is empty, which can be read two ways: as the plan's "
                f"{quoted(draft.measurand.unit)}, or as {quoted(other.sent_unit)} like other "
                f"rows of {quoted(draft.participant)}.",
                "Fill in the unit on every row; do not merge cells.",
            )


def _as_sent(result: Result) -> float:
    return float(result.sent.lstrip("<>≤≥"))


def may_share_unit(results: Iterable[Result], other: Result) -> bool:
    """Whether the numbers are more like the other's digits than like what those converted to."""
    numbers = [_as_sent(result) for result in results if result.sent and not result.sent_unit]
    if not numbers:
        return any(result.sent_unit for result in results)
    sent, converted = _as_sent(other), other.magnitude or 0.0
    return any(_apart(number, sent) < _apart(number, converted) for number in numbers)


def _apart(a: float, b: float) -> float:
    return abs(a - b) / (abs(a) + abs(b) or 1)
