"""The sheets of ISO 5725-2: Mandel's statistics, the outlier tests and precision."""

from collections.abc import Sequence

import numpy as np

from ptsite.model.evaluation import Performance
from ptsite.stats.arrays import commonest_count
from ptsite.stats.precision import LIMIT_FACTOR
from ptsite.teach.lesson_language import current_wording, say
from ptsite.teach.screenings import passes_of
from ptsite.teach.workbooks.live import Formula, LiveSheet, Operand, Workbook, call
from ptsite.teach.workbooks.results import Level

_LEVELS = (0.05, 0.01)


def cochran(book: Workbook, level: Level) -> None:
    sheet = book.sheet(current_wording().plain("topic.cochran"))
    for test, rows in passes_of(level.example.result, "cochran"):
        sheet.heading(say("pass", number=test.pass_number))
        variances, p, n = _variances(sheet, level, rows)
        largest = sheet.figure(say("largest_variance"), call("MAX", variances))
        total = sheet.figure(say("sum_of_variances"), call("SUM", variances))
        sheet.figure("C = max s² / Σs²", largest / total)
        for alpha in _LEVELS:
            sheet.figure(_critical(alpha), _share_of_variance(p, n, alpha / p))


def grubbs(book: Workbook, level: Level) -> None:
    sheet = book.sheet(current_wording().plain("topic.grubbs"))
    for test, rows in passes_of(level.example.result, "grubbs"):
        sheet.heading(say("pass", number=test.pass_number))
        means = level.means(sheet, rows)
        p = sheet.figure("p", call("COUNT", means))
        centre = sheet.figure(say("mean"), call("AVERAGE", means))
        s = sheet.figure("s", call("STDEV", means))
        sheet.figure(say("G_high"), (call("MAX", means) - centre) / s)
        sheet.figure(say("G_low"), (centre - call("MIN", means)) / s)
        for alpha in _LEVELS:
            sheet.figure(_critical(alpha), _distance(sheet, p, alpha / p))


def mandel(book: Workbook, level: Level) -> None:
    sheet, rows = book.sheet("Mandel"), level.rows("included", "outlier")
    sheet.heading(level.example.level or level.example.series.measurand.name)
    if any(row.h is not None for row in rows):
        _, means, m, p = _general_mean(sheet, level, rows)
        listed = ([row.id, mean - m] for row, mean in zip(rows, means, strict=True))
        _, distances = sheet.table([say("laboratory"), "ȳ − m"], listed)
        s = sheet.figure(say("s_of_means"), call("SQRT", call("SUMSQ", distances) / (p - 1)))
        for alpha in _LEVELS:
            sheet.figure(_critical(alpha, "h"), _distance(sheet, p, alpha))
        sheet.gap()
        listed = ([row.id, d / s] for row, d in zip(rows, distances, strict=True))
        sheet.table([say("laboratory"), "h"], listed)
    if rows := [row for row in rows if row.k is not None]:
        variances, p, n = _variances(sheet, level, rows)
        typical = sheet.figure(say("typical_s"), call("SQRT", call("AVERAGE", variances)))
        for alpha in _LEVELS:
            sheet.figure(_critical(alpha, "k"), call("SQRT", p * _share_of_variance(p, n, alpha)))
        sheet.gap()
        listed = ([row.id, level.cells[row.id].s / typical] for row in rows)
        sheet.table([say("laboratory"), "k"], listed)


def precision(book: Workbook, level: Level) -> None:
    if level.example.s_L is None:
        return
    sheet, rows = book.sheet(current_wording().plain("section.precision")), level.rows("included")
    counts, means, m, p = _general_mean(sheet, level, rows)
    squares = (
        [row.id, (n - 1) * level.cells[row.id].s ** 2 if row.n > 1 else 0, n * (mean - m) ** 2]
        for row, n, mean in zip(rows, counts, means, strict=True)
    )
    _, within, between = sheet.table([say("laboratory"), "(n − 1) s²", "n (ȳ − m)²"], squares)
    total = sheet.figure("Σn", call("SUM", counts))
    n = sheet.figure(say("effective_n"), (total - call("SUMSQ", counts) / total) / (p - 1))
    s_r = sheet.figure("s_r", call("SQRT", call("SUM", within) / (total - p)))
    excess = (call("SUM", between) / (p - 1) - s_r**2) / n
    s_L = sheet.figure("s_L", call("SQRT", call("MAX", 0, excess)))
    s_R = sheet.figure("s_R", call("SQRT", s_r**2 + s_L**2))
    sheet.figure("r", LIMIT_FACTOR * s_r)
    sheet.figure("R", LIMIT_FACTOR * s_R)


def _general_mean(
    sheet: LiveSheet, level: Level, rows: Sequence[Performance]
) -> tuple[Sequence[Formula], Sequence[Formula], Formula, Formula]:
    """Write the general mean, and return the columns n and ȳ, and then m and p."""
    cells = ((row.id, level.cells[row.id]) for row in rows)
    _, counts, means, sums = sheet.table(
        [say("laboratory"), "n", "ȳ", "n ȳ"],
        ([id_, own.n, own.mean, lambda left: left[1] * left[2]] for id_, own in cells),
    )
    m = sheet.figure(say("general_mean"), call("SUM", sums) / call("SUM", counts))
    p = sheet.figure("p", call("COUNT", means))
    sheet.gap()
    return counts, means, m, p


def _variances(
    sheet: LiveSheet, level: Level, rows: Sequence[Performance]
) -> tuple[Sequence[Formula], Formula, Formula]:
    """Write the variances, and return their column, and then p and n."""
    *_, variances = sheet.table(
        [say("laboratory"), "s", "s²"],
        ([row.id, level.cells[row.id].s, lambda left: left[1] ** 2] for row in rows),
    )
    p = sheet.figure("p", call("COUNT", variances))
    return variances, p, sheet.figure("n", commonest_count(np.array([row.n for row in rows])))


def _share_of_variance(p: Formula, n: Formula, alpha: Operand) -> Formula:
    share: Formula = 1 / (1 + (p - 1) / call("FINV", alpha, n - 1, (p - 1) * (n - 1)))
    return share


def _distance(sheet: LiveSheet, p: Formula, alpha: Operand) -> Formula:
    t = sheet.figure("t", call("TINV", alpha, p - 2))
    distance: Formula = (p - 1) * t / call("SQRT", p * (t**2 + p - 2))
    return distance


def _critical(alpha: float, of: str = "") -> str:
    percent = f"{100 * alpha:g}"
    return say("indicator", of=of, percent=percent) if of else say("critical", percent=percent)
