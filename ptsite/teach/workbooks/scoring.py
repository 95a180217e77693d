"""The sheets that judge: scores, the test items and categories."""

from collections.abc import Mapping, Sequence
from typing import Any

from ptsite.evaluate.items import on_scale
from ptsite.model.evaluation import NEGLIGIBLE_SHARE, Performance, SeriesEvaluation
from ptsite.model.results import Item
from ptsite.model.scores import SCORE_NAMES, SCORES, ScoreKind, coverage_side
from ptsite.model.settings import AlgorithmA, SigmaRule
from ptsite.teach.lesson_language import current_wording, say
from ptsite.teach.workbooks.estimators import robust_estimate
from ptsite.teach.workbooks.live import Content, Formula, LiveSheet, Operand, Workbook, call
from ptsite.teach.workbooks.results import Level


def scores(book: Workbook, level: Level) -> None:
    result = level.example.result
    for against in result.with_groups:
        rows = [row for row in result.participants if result.against(row) is against]
        if against.assigned and any(row.mean is not None or row.limit for row in rows):
            _scores(book, level, against, rows)


def _scores(
    book: Workbook, level: Level, against: SeriesEvaluation, rows: Sequence[Performance]
) -> None:
    title = ", ".join(filter(None, (level.example.level, against.group)))
    basis = _basis(book, level, against, title)
    sheet = book.sheet(current_wording().plain("section.scores"))
    if title:
        sheet.heading(title)
    given = {name: sheet.figure(name, size) for name, size in basis.items() if size is not None}
    X, sigma = given.get("X"), given.get("σ_pt")
    shared = {
        "sigma": sigma,
        "u_X": given.get("u_X"),
        "U_X": given.get("U_X"),
        "delta": given.get("δ"),
    }
    assert X is not None
    sheet.gap()

    def figures(row: Performance) -> list[Content]:
        own = level.cells[row.id]
        U = 2 * own.u if row.U and coverage_side(own.U.value, own.u.value) < 0 else own.U
        spreads = shared | {"u": own.u, "U": U}
        scores = row.scores
        return [
            row.id,
            own.mean,
            lambda left: left[1] - X,
            *(None if scores[name] is None else _score(SCORES[name], spreads) for name in shown),
        ]

    shown = [name for name in SCORE_NAMES if any(row.score(name) is not None for row in rows)]
    if scored := [row for row in rows if row.id in level.cells]:
        headings = [
            say("laboratory"),
            say("mean"),
            "x − X",
            *(str(current_wording()(f"score.{name}")) for name in shown),
        ]
        sheet.table(headings, map(figures, scored))
    limits = [(row.id, row.limit[1]) for row in rows if row.limit and row.limit_z is not None]
    if limits and sigma:
        scale = against.series.scale
        sheet.table(
            [say("laboratory"), "L", "z"],
            ([id_, scale.of(L), lambda left: (left[1] - X) / sigma] for id_, L in limits),
        )


def _score(kind: ScoreKind, spreads: Mapping[str, Any]) -> Content:
    """Return the formula of a score, in a row whose third cell is x − X."""
    first, *others = (spreads[name] for name in kind.over)
    divisor = call("SQRT", sum((other**2 for other in others), first**2)) if others else first
    return lambda left: left[2] / (divisor if kind.factor == 1 else divisor / kind.factor)


def _basis(
    book: Workbook, level: Level, against: SeriesEvaluation, title: str
) -> dict[str, Operand | None]:
    """Return what the scores rest on, from the sheet of Algorithm A or else as numbers."""
    assigned, settings = against.assigned, against.series.settings
    assert assigned is not None
    sizes = {"X": assigned.value, "σ_pt": against.sigma_pt, "u_X": assigned.u}
    sizes |= {"U_X": assigned.U, "δ": against.tolerance}
    basis: dict[str, Operand | None] = {
        name: None if size is None else float(size.magnitude) for name, size in sizes.items()
    }
    if assigned.U is not None and assigned.u is not None:
        is_narrow = coverage_side(assigned.U.magnitude, assigned.u.magnitude) < 0
        basis["U_X"] = float(2 * assigned.u.magnitude if is_narrow else assigned.U.magnitude)
    if settings.assigned_value == AlgorithmA() and assigned.u is not None:
        removed = {t.participants[0] for t in against.tests if t.consequence == "removed"}
        counted = (row for row in against.participants if row.state in ("included", "outlier"))
        X, s, u_X = robust_estimate(book, level, [r for r in counted if r.id not in removed], title)
        basis |= {"X": X, "u_X": u_X, "U_X": 2 * u_X}
        basis |= {"σ_pt": s} if settings.sigma_pt == SigmaRule() else {}
        if (rule := settings.tolerance) and rule.percent and rule.value is None:
            basis["δ"] = call("ABS", X) * rule.percent / 100
    return basis


def items(book: Workbook, level: Level) -> None:
    result = level.example.result
    if (before := result.homogeneity) is None:
        return
    sheet = book.sheet(current_wording().plain("homogeneity"))
    counts, means, squares = _study(sheet, before.items, result)
    centre = sheet.figure(say("mean"), call("AVERAGE", means))
    s_x, g = sheet.figure("s_x", call("STDEV", means)), call("COUNT", means)
    if before.s_w is not None:
        s_w = sheet.figure("s_w", call("SQRT", call("SUM", squares) / (call("SUM", counts) - g)))
        m = sheet.figure("m", call("HARMEAN", counts))
        sheet.figure("s_s", call("SQRT", call("MAX", 0, s_x**2 - s_w**2 / m)))
    if result.sigma_pt is not None:
        sigma = sheet.figure("σ_pt", float(result.sigma_pt.magnitude))
        sheet.figure(current_wording().plain("limit"), NEGLIGIBLE_SHARE * sigma)
    if result.stability:
        sheet.heading(current_wording().plain("stability"))
        later = sheet.figure(
            say("mean"), call("AVERAGE", _study(sheet, result.stability.items, result)[1])
        )
        sheet.figure(say("difference"), call("ABS", later - centre))


def _study(
    sheet: LiveSheet, study: Sequence[Item], result: SeriesEvaluation
) -> list[Sequence[Formula]]:
    """Write a study's table, and return the columns n, mean and (n − 1) s²."""
    measured = on_scale(study, result.series)
    width = max(map(len, measured))

    def figures(item: Item, values: list[float]) -> list[Content]:
        own = slice(1, len(values) + 1)
        return [
            item.name,
            *values,
            *[None] * (width - len(values)),
            lambda left: call("COUNT", left[own]),
            lambda left: call("AVERAGE", left[own]),
            (lambda left: (left[-2] - 1) * call("STDEV", left[own]) ** 2) if values[1:] else 0,
        ]

    results = [say("result_number", number=i + 1) for i in range(width)]
    headings = [say("item"), *results, "n", say("mean"), "(n − 1) s²"]
    return sheet.table(headings, map(figures, study, measured))[-3:]


def methods(book: Workbook, level: Level) -> None:
    sheet = book.sheet(current_wording().plain("section.methods"))
    for method in dict.fromkeys(row.cell.method for row in level.rows("included")):
        sheet.heading(method or current_wording().plain("methods.not_stated"))
        means = level.means(sheet, [r for r in level.rows("included") if r.cell.method == method])
        sheet.figure(say("median"), call("MEDIAN", means))
        sheet.figure(say("mean"), call("AVERAGE", means))
        if len(means) > 1:
            sheet.figure("s", call("STDEV", means))


def categories(book: Workbook, level: Level) -> None:
    kinds = level.example.series.measurand.categories
    rows = [row for row in level.rows("included") if row.category]
    if not rows:
        return
    sheet = book.sheet(current_wording().plain("score.category"))
    listed = ([row.id, row.category, kinds.index(row.category or "") + 1] for row in rows)
    *_, places = sheet.table(
        [say("laboratory"), current_wording().plain("score.category"), say("place")], listed
    )
    sheet.figure(say("median"), call("MEDIAN", places))
    sheet.gap()
    sheet.table(
        [current_wording().plain("score.category"), say("place"), "n", "%"],
        (
            [
                kind,
                place,
                lambda left: call("COUNTIF", places, left[1]),
                lambda left: 100 * left[2] / call("COUNT", places),
            ]
            for place, kind in enumerate(kinds, start=1)
        ),
    )
