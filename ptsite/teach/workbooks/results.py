"""The sheet of an example's results, on which every other sheet draws."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ptsite.compose.report.series_tables import sent_results
from ptsite.model.evaluation import Performance
from ptsite.teach.example import Example
from ptsite.teach.lesson_language import current_wording, say
from ptsite.teach.workbooks.live import Content, Formula, LiveSheet, Workbook, call


class Cells(NamedTuple):
    """One laboratory's figures on the sheet of data."""

    n: Formula
    mean: Formula
    s: Formula
    U: Formula
    u: Formula


@dataclass(frozen=True)
class Level:
    example: Example
    cells: Mapping[str, Cells]
    """The cells of each ID that has a mean."""

    def rows(self, *states: str) -> list[Performance]:
        return [row for row in self.example.result.participants if row.state in states]

    def means(self, sheet: LiveSheet, rows: Sequence[Performance]) -> Sequence[Formula]:
        """List the rows' means again, so that they make one range, and return it."""
        listed = ((row.id, self.cells[row.id].mean) for row in rows)
        return sheet.table([say("laboratory"), say("mean")], listed)[1]


def data_sheet(book: Workbook, levels: Sequence[Example]) -> list[Level]:
    sheet = book.sheet(say("sheet.data"))
    sheet.heading(levels[0].title)
    sheet.row([say("sheet.guide")])
    sheet.row([say("sheet.guide.fixed")])
    return [_level(sheet, example) for example in levels]


def _level(sheet: LiveSheet, example: Example) -> Level:
    series, rows = example.series, example.result.participants
    name = ", ".join(filter(None, (series.measurand.name, series.level)))
    sheet.heading(str(example.format.as_sent.titled(name)))
    width, is_linear = max(1, *(row.n for row in rows)), series.scale.is_linear
    results = [say("result_number", number=i + 1) for i in range(width)]
    logarithms = [] if is_linear else [f"log₁₀ {i + 1}" for i in range(width)]
    figures = ["n", say("mean"), "s", "U" if is_linear else "U (log₁₀)", "k", "u = U/k"]
    sheet.row([say("laboratory"), *results, *logarithms, *figures, say("method")], "columns")
    cells = {}
    for row in rows:
        if row.mean is not None and row.values:
            written = sheet.row(_figures(row, width, is_linear))
            n, mean, s, U, _, u = written[-8:-2]
            cells[row.id] = Cells(n, mean, s, U, u)
        else:
            sheet.row([row.id, str(sent_results(row, example.format))])
    return Level(example, cells)


def _figures(row: Performance, width: int, is_linear: bool) -> list[Content]:
    n, first = row.n, 1 if is_linear else 1 + width
    blank: list[Content] = [None] * (width - n)

    def of_results(name: str) -> Content:
        return lambda left: call(name, left[first : first + n])

    def logarithm(column: int) -> Content:
        return lambda left: call("LOG10", left[column])

    logarithms = [] if is_linear else [*map(logarithm, range(1, n + 1)), *blank]
    stated: list[Content] = [row.U_magnitude, row.cell.k, lambda left: left[-2] / left[-1]]
    return [
        row.id,
        *row.values,
        *blank,
        *logarithms,
        of_results("COUNT"),
        of_results("AVERAGE"),
        of_results("STDEV") if n > 1 else None,
        *(stated if row.U_magnitude is not None else [None] * 3),
        row.cell.method,
        None if row.state == "included" else current_wording().plain(f"state.{row.state}"),
    ]
