"""Tables in which every cell is readable, but which may not mean what they seem to."""

import re
from collections.abc import Callable, Collection, Iterable

from ptsite.errors import Faults, quoted
from ptsite.model.results import Result
from ptsite.model.settings import SeriesKey
from ptsite.read import limits
from ptsite.read.numbers import two_numbers
from ptsite.read.results.drafts import DraftCell, Drafts
from ptsite.read.tables.grid import GridRow
from ptsite.read.tables.table import InputTable
from ptsite.stats.blunders import rough_consensus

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
    """An empty unit is the plan's, but may be meant as "ditto"."""
    unitless = [draft for draft in drafts if draft.line_without_unit]
    if not unitless or not ("unit" in table.columns or any(draft.own_units for draft in drafts)):
        return
    converted = {
        (draft.participant, draft.measurand.id): result
        for draft in drafts
        for result in _numbers(draft)
        if result.sent_unit and result.magnitude != _as_sent(result)
    }
    for draft in unitless:
        other = converted.get((draft.participant, draft.measurand.id))
        bare = [one for one in _numbers(draft) if one.replicate not in (draft.own_units or ())]
        if draft.own_units and not bare:
            _settle_bare_uncertainty(table, draft, faults)
        elif other and draft.line_without_unit and may_share_unit(bare, other):
            faults.error(
                table.at(draft.line_without_unit, "unit")
                if "unit" in table.columns
                else draft.place_of(bare[0].replicate),
                f"the unit is empty, which can be read two ways: as the plan's "
                f"{quoted(draft.measurand.unit)}, or as {quoted(other.sent_unit)} like other "
                f"results of {quoted(draft.participant)}.",
                "Give every result its unit.",
            )


def _settle_bare_uncertainty(table: InputTable, draft: DraftCell, faults: Faults) -> None:
    """Beside 0.645 GPa, a U of 14 can only be in the plan's MPa. One of 0.014 may be in either."""
    stated, results = draft.stated.get("U"), _numbers(draft)
    conversions = set((draft.own_units or {}).values())
    if not (stated and stated.is_bare and results) or any(c.factor == 1 for c in conversions):
        return
    size, number = max(abs(one.magnitude or 0.0) for one in results), float(stated.meaning)
    possible = [one for one in {number, *(c.spread(number) for c in conversions)} if one <= size]
    if len(possible) == 1:
        draft.stated["U"] = stated._replace(meaning=possible[0])
        return
    faults.error(
        table.at(draft.line, "U"),
        f"U is {quoted(stated.typed)}, which can be read two ways: in "
        f"{quoted(results[0].sent_unit)} like its results, or in the plan's "
        f"{quoted(draft.measurand.unit)}.",
        "Give U its unit too.",
    )


def check_spaced_numbers(drafts: Drafts, faults: Faults) -> None:
    """637 640 is one number, unless each of its halves is like the other results."""
    spaced = [(key, draft) for (key, _), draft in drafts.items() if draft.spaced]
    plain: dict[SeriesKey, list[float]] = {key: [] for key, _ in spaced}
    for (key, _), draft in drafts.items() if spaced else ():
        own = (one for one in _numbers(draft) if one.replicate not in (draft.spaced or ()))
        plain.get(key, []).extend(one.magnitude or 0.0 for one in own)
    usual = {key: rough_consensus(numbers) for key, numbers in plain.items()}
    for key, draft in spaced:
        for replicate, (typed, halves) in (draft.spaced or {}).items():
            if (consensus := usual[key]) and all(map(consensus.fits, halves)):
                error = two_numbers(typed)
                remedy = f"{error.remedy} If it is one number, remove the space."
                faults.error(draft.place_of(replicate), error.problem, remedy)


def _numbers(draft: DraftCell) -> list[Result]:
    return [result for result in draft.results if result.magnitude is not None]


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
