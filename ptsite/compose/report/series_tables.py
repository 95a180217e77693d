"""The tables of one series."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ptsite.compose.blocks import Column, ColumnOf, Entry, Row, Table, Tone, figure_column, table_of
from ptsite.compose.report.mandel_charts import indicators_passed
from ptsite.compose.report.rating_basis import scale
from ptsite.compose.report.ratings import (
    SYMBOLS,
    main_rating_entry,
    rating_entry,
    remark,
    score_equation,
    state_words,
)
from ptsite.language import numbers
from ptsite.language.numbers import UNDEFINED, SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import (
    OutlierTest,
    Performance,
    SeriesEvaluation,
    distance_from_assigned,
)
from ptsite.model.results import Cell, Result
from ptsite.model.text import Text, joined, styled

_MOST_REPLICATE_COLUMNS = 6
_VERDICT_TONES: dict[str, Tone] = {"straggler": "questionable", "outlier": "unsatisfactory"}


def score_table(result: SeriesEvaluation, fmt: SeriesFormat) -> Table | None:
    w, given = fmt.w, result.scores_given
    table = table_of(
        "scores",
        w("table.scores" if given else "table.means"),
        list(_score_columns(result, fmt).values()),
        result.participants,
        participants=lambda row: (row.id,),
        footnote=joined(" ", [scale(given, w), w("scale.U")]),
    )
    return table if result.participants else None


def results_table(result: SeriesEvaluation, fmt: SeriesFormat) -> Table | None:
    if not (sent := [row for row in result.participants if row.has_results]):
        return None
    return table_of(
        "results",
        fmt.as_sent.heading("table.results"),
        _result_columns(result, fmt),
        sent,
        participants=lambda row: (row.id,),
        footnote=fmt.w("table.results.note"),
    )


def paper_table(result: SeriesEvaluation, fmt: SeriesFormat) -> Table | None:
    """Tabulate the results and the scores together, without the remarks and the key."""
    if not any(row.has_results for row in result.participants):
        return None
    w, scores = fmt.w, _score_columns(result, fmt)

    def rating(row: Performance) -> Entry:
        if row.state == "not_reported":
            return Entry(state_words(row, w), tone="muted")
        return main_rating_entry(row, w)

    def zeta(row: Performance) -> Entry:
        symbol = row.zeta_rating and SYMBOLS[row.zeta_rating]
        tone = row.zeta_rating if row.zeta_rating != "satisfactory" else None
        return Entry(joined("\xa0", [numbers.score(row.zeta, w), symbol]), tone=tone or "")

    columns = [
        *_result_columns(result, fmt),
        *(scores[name] for name in ("group", "difference", "score")),
        replace(scores["rating"], cell=rating),
        replace(scores["zeta"], cell=zeta),
    ]
    caption = fmt.as_sent.heading("pdf.table" if result.scores_given else "table.results")
    return replace(table_of("scores", caption, columns, result.participants), compact=True)


def _score_columns(result: SeriesEvaluation, fmt: SeriesFormat) -> dict[str, ColumnOf[Performance]]:
    w, given = fmt.w, result.scores_given
    with_zeta = result.score != "zeta" and "zeta" in given

    def main_score(row: Performance) -> Entry:
        if row.main_score is None or row.rated_by == result.score:
            return Entry(numbers.score(row.main_score, w, row.rated_by), row.main_score)
        return Entry(score_equation(row.rated_by, row.main_score, w), row.main_score)

    def group(row: Performance) -> Text:
        return (row.group or w("groups.all")) if row.has_results else UNDEFINED

    def zeta_rating(row: Performance) -> Entry:
        lacks_U = row.U_magnitude is None and row.mean_magnitude is not None
        return rating_entry(row.zeta_rating, w("no_U") if lacks_U else UNDEFINED, w)

    def mean(row: Performance) -> Entry:
        if row.rated_by == "limit_z":
            return Entry(sent_results(row, fmt, not fmt.scale.is_linear), row.mean_magnitude)
        return Entry(fmt.value(row.mean_magnitude), row.mean_magnitude)

    def difference(row: Performance) -> float | None:
        return None if row.P_A is None else distance_from_assigned(result, row)

    zeta_text = partial(numbers.score, w=w)
    return {
        "id": ColumnOf(w("id"), lambda row: row.id),
        "score": ColumnOf(w(f"score.{result.score}"), main_score, "number", shown=bool(given)),
        "rating": ColumnOf(w("rating"), lambda row: main_rating_entry(row, w), shown=bool(given)),
        "group": ColumnOf(w("compared_with"), group, "prose", shown=bool(result.groups)),
        "zeta": figure_column(w("score.zeta"), lambda row: row.zeta, zeta_text, shown=with_zeta),
        "zeta_rating": ColumnOf(w("zeta_rating"), zeta_rating, shown=with_zeta),
        "mean": ColumnOf(fmt.heading("mean"), mean, "number"),
        "difference": figure_column(
            fmt.heading("methods.difference"), difference, fmt.value, shown="P_A" in given
        ),
        "U": figure_column(fmt.heading("U"), lambda row: row.U_magnitude, fmt.spread),
        "remark": ColumnOf(w("remark"), lambda row: remark(row, result, w), "prose"),
    }


def _result_columns(result: SeriesEvaluation, fmt: SeriesFormat) -> list[ColumnOf[Performance]]:
    w, indicators = fmt.w, result.mandel
    sent = [row for row in result.participants if row.has_results]
    results = {
        row.id: {sent_result.replicate: sent_result for sent_result in row.results} for row in sent
    }
    replicates = range(1, max(map(max, results.values())) + 1)

    def replicate(number: int, row: Performance) -> Entry:
        found = results.get(row.id, {}).get(number)
        return Entry(sent_text(found, fmt), found.magnitude) if found else Entry(UNDEFINED)

    def listed(row: Performance) -> Text:
        return joined("; ", (replicate(number, row).text for number in replicates))

    def uncertainty(row: Performance) -> Entry:
        return Entry(stated_uncertainty(row.cell, w), row.U_magnitude)

    as_sent = [ColumnOf(str(n), partial(replicate, n), "number") for n in replicates]
    if len(replicates) == 1:
        as_sent = [ColumnOf(w("results"), partial(replicate, 1), "prose")]
    elif len(replicates) > _MOST_REPLICATE_COLUMNS:
        as_sent = [ColumnOf(w("results"), listed, "prose")]
    on_scale = w if fmt.scale.is_linear else fmt.heading
    h = partial(_mandel_text, at_5=indicators.h_5, at_1=indicators.h_1, w=w)
    k = partial(_mandel_text, at_5=indicators.k_5, at_1=indicators.k_1, w=w)
    return [
        ColumnOf(w("id"), lambda row: row.id),
        *as_sent,
        ColumnOf(w("U"), uncertainty, "number"),
        figure_column(on_scale("mean"), lambda row: row.mean_magnitude, fmt.value),
        figure_column(on_scale("s"), lambda row: row.s_magnitude, fmt.spread),
        figure_column(w("h"), lambda row: row.h, h),
        figure_column(w("k"), lambda row: row.k, k),
        method_column(sent, w),
    ]


def method_column(rows: Sequence[Performance], w: Wording) -> ColumnOf[Performance]:
    is_stated = any(row.cell.method for row in rows)
    return ColumnOf(w("method"), lambda row: row.cell.method or UNDEFINED, "prose", is_stated)


def sent_results(row: Performance, fmt: SeriesFormat, unit: bool = False) -> Text:
    sent = joined("; ", (sent_text(result, fmt) for result in row.results))
    needs_unit = unit and str(fmt.as_sent.unit) not in ("-", "1")
    return joined("\xa0", [sent, numbers.unit_text(fmt.as_sent.unit) if needs_unit else ""])


def sent_text(result: Result, fmt: SeriesFormat) -> Text:
    text = (
        result.sent if result.magnitude is None else numbers.typeset(result.sent, fmt.w)
    ) or UNDEFINED
    if result.sent_unit and result.magnitude is not None:
        converted = (result.sent[0] if result.censored else "") + numbers.shortest(
            result.magnitude, fmt.w
        )
        same = float(result.sent[result.censored :]) == result.magnitude
        text = numbers.with_unit(text, result.sent_unit) + ("" if same else f" = {converted}")
    if result.dropped:
        return styled(text, "struck")
    if result.corrected is not None:
        assert fmt.series is not None
        right = numbers.corrected(result.corrected, fmt.series.measurand, fmt.w)
        return joined(" ", [styled(text, "struck"), right])
    return text


def stated_uncertainty(cell: Cell, w: Wording) -> str:
    if cell.relative_U is not None:
        stated = w.plain("relative_U", percent=numbers.shortest(100 * cell.relative_U, w))
    elif cell.U is not None:
        stated = numbers.shortest(cell.U, w)
    else:
        return UNDEFINED
    return stated if cell.k == 2 else f"{stated} (k\xa0=\xa0{numbers.shortest(cell.k, w)})"


def _mandel_text(value: float | None, at_5: float | None, at_1: float | None, w: Wording) -> Text:
    stars = "*" * indicators_passed(value, at_5, at_1)
    return joined("\xa0", [stars, numbers.score(value, w)])


def figures_of_test(test: OutlierTest, w: Wording) -> list[str]:
    """Return a test's suspect, its statistic and its critical values."""
    ids, replicate = ", ".join(test.participants), test.replicate
    suspect = ids if replicate is None else w.plain("replicate_of", id=ids, replicate=replicate)
    return [suspect, *numbers.told_apart((test.statistic, test.critical_5, test.critical_1), 3, w)]


def log_table(result: SeriesEvaluation, fmt: SeriesFormat) -> Table | None:
    w = fmt.w

    def figure(place: int, test: OutlierTest) -> Entry:
        figures = (test.statistic, test.critical_5, test.critical_1)
        return Entry(figures_of_test(test, w)[place + 1], figures[place])

    def verdict(test: OutlierTest) -> Entry:
        return Entry(w(f"verdict.{test.verdict}"), tone=_VERDICT_TONES.get(test.verdict, ""))

    columns: list[ColumnOf[OutlierTest]] = [
        ColumnOf(w("test"), lambda test: w(f"test.{test.test}")),
        figure_column(w("pass"), lambda test: test.pass_number, str),
        figure_column(w("p"), lambda test: test.p, str),
        ColumnOf(w("most_extreme"), lambda test: figures_of_test(test, w)[0]),
        ColumnOf(w("statistic"), partial(figure, 0), "number"),
        ColumnOf(w("critical_5"), partial(figure, 1), "number"),
        ColumnOf(w("critical_1"), partial(figure, 2), "number"),
        ColumnOf(w("verdict"), verdict),
        ColumnOf(
            w("consequence"), lambda t: Entry(w(f"consequence.{t.consequence}"), tone="muted")
        ),
    ]
    distance = w("table.tests.distance") if result.ran("robust_distance") else None
    footnote = joined(" ", [w("table.tests.note"), distance])
    table = table_of(
        "tests",
        w("table.tests"),
        columns,
        result.tests,
        participants=lambda test: test.participants,
        footnote=footnote,
    )
    return table if result.tests else None


def precision_figures(result: SeriesEvaluation, fmt: SeriesFormat) -> dict[str, str]:
    found = result.precision
    return {"p": str(found.p), "m": fmt.value(found.mean, unit=True)} | {
        name: fmt.spread(getattr(found, name), unit=True)
        for name in ("s_r", "s_L", "s_R", "r", "R")
    }


def precision_table(result: SeriesEvaluation, fmt: SeriesFormat) -> Table | None:
    if not result.precision.p:
        return None
    w, figures = fmt.w, precision_figures(result, fmt)
    columns = (Column(w("symbol")), Column(w("value"), "number"), Column(w("meaning"), "prose"))
    rows = tuple(
        Row((Entry(w(name)), Entry(figure), Entry(w(f"meaning.{name}"))))
        for name, figure in figures.items()
    )
    return Table("precision", w("table.precision"), columns, rows, sortable=False)
