"""The sheets of the assigned value."""

from collections.abc import Sequence
from typing import NamedTuple

from ptsite.model.evaluation import Performance
from ptsite.stats.algorithm_a import MOST_PASSES
from ptsite.stats.horn import SAMPLE_SIZES, horn_quantile, pivot_depth
from ptsite.stats.spreads import MAD_FACTOR
from ptsite.teach.lesson_language import say
from ptsite.teach.workbooks.live import Content, Formula, LiveSheet, Workbook, call
from ptsite.teach.workbooks.results import Level

_SETTLED = 1e-8
_FEWEST_PASSES = 30


class Estimate(NamedTuple):
    X: Formula
    s: Formula
    u_X: Formula


def algorithm_a(book: Workbook, level: Level) -> None:
    if len(rows := level.rows("included")) > 1:
        robust_estimate(book, level, rows)


def robust_estimate(
    book: Workbook, level: Level, rows: Sequence[Performance], title: str = ""
) -> Estimate:
    sheet = book.sheet(say("sheet.algorithm_a"))
    if title:
        sheet.heading(title)
    x, s = _passes(sheet, level, rows)
    X, s = sheet.figure("X = x*", x), sheet.figure("s*", s)
    p = sheet.figure("p", len(rows))
    return Estimate(X, s, sheet.figure("u_X", 1.25 * s / call("SQRT", p)))


def horn(book: Workbook, level: Level) -> None:
    if len(rows := level.rows("included")) not in SAMPLE_SIZES:
        return
    sheet = book.sheet("Horn")
    means = level.means(sheet, rows)
    depth = sheet.figure(say("depth"), pivot_depth(len(rows)))
    low = sheet.figure(say("low_pivot"), call("SMALL", means, depth))
    high = sheet.figure(say("high_pivot"), call("LARGE", means, depth))
    sheet.figure("X", (low + high) / 2)
    sheet.figure("u_X", sheet.figure("t_L", horn_quantile(len(rows))) * (high - low))


def experts(book: Workbook, level: Level) -> None:
    if not (rows := [level.example.result.by_id[lab.id] for lab in level.example.experts]):
        return
    sheet = book.sheet(say("sheet.experts"))
    _, stated = sheet.table([say("laboratory"), "u"], ([r.id, level.cells[r.id].u] for r in rows))
    sheet.figure("u_X", 1.25 / call("COUNT", stated) * call("SQRT", call("SUMSQ", stated)))
    sheet.heading(say("sheet.algorithm_a"))
    sheet.figure("X", _passes(sheet, level, rows)[0])


def simple(book: Workbook, level: Level) -> None:
    if len(rows := level.rows("included")) < 2:
        return
    sheet = book.sheet(say("sheet.simple"))
    means, _, made = _median_and_made(sheet, level, rows)
    low, high = (sheet.figure(f"Q{i}", call("QUARTILE", means, i)) for i in (1, 3))
    niqr = sheet.figure("nIQR", 0.7413 * (high - low))
    sheet.figure(say("mean"), call("AVERAGE", means))
    s, root = sheet.figure("s", call("STDEV", means)), call("SQRT", call("COUNT", means))
    for name, spread in (("MADe", 1.25 * made), ("nIQR", 1.25 * niqr), ("s", s)):
        sheet.figure(f"u_X ({name})", spread / root)


def _median_and_made(
    sheet: LiveSheet, level: Level, rows: Sequence[Performance]
) -> tuple[Sequence[Formula], Formula, Formula]:
    means = level.means(sheet, rows)
    median = sheet.figure(say("median"), call("MEDIAN", means))
    sheet.gap()
    listed = ((row.id, call("ABS", mean - median)) for row, mean in zip(rows, means, strict=True))
    _, distances = sheet.table([say("laboratory"), say("from_median")], listed)
    return means, median, sheet.figure("MADe", MAD_FACTOR * call("MEDIAN", distances))


def _passes(sheet: LiveSheet, level: Level, rows: Sequence[Performance]) -> tuple[Formula, Formula]:
    """Write the passes of Algorithm A, and return x* and s* of the last.

    There are some passes to spare, for changed data.
    """
    means, x, s = _median_and_made(sheet, level, rows)
    if not s.value:
        s = sheet.figure("s", call("STDEV", means))
    sheet.gap()
    sheet.row(
        ["", say("low_fence"), say("high_fence"), *(r.id for r in rows), "x*", "s*"], "columns"
    )
    start = s.value

    def pulled_in(mean: Formula) -> Content:
        return lambda left: call("MEDIAN", left[1], mean, left[2])

    for number in range(1, MOST_PASSES + 1):
        *_, next_x, next_s = sheet.row(
            [
                say("pass", number=number),
                x - 1.5 * s,
                x + 1.5 * s,
                *map(pulled_in, means),
                lambda left: call("AVERAGE", left[3:]),
                lambda left: 1.134 * call("STDEV", left[3:-1]),
            ]
        )
        change = max(abs(next_x.value - x.value), abs(next_s.value - s.value))
        x, s = next_x, next_s
        if number >= _FEWEST_PASSES and change <= _SETTLED * start:
            break
    sheet.gap()
    return x, s
