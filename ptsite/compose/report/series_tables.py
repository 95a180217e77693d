"""The tables of one series."""

from ptsite.compose.blocks import Column, Entry, Row, Table, Tone
from ptsite.compose.report.basis import scale
from ptsite.compose.report.mandel_charts import indicators_passed
from ptsite.compose.report.ratings import main_rating_entry, rating_entry, remark, score_equation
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
    w = fmt.w
    given = result.scores_given
    with_zeta = result.score != "zeta" and "zeta" in given
    with_D = "P_A" in given

    def main_entry(row: Performance) -> Entry:
        if row.main_score is None or row.rated_by == result.score:
            return Entry(numbers.score(row.main_score, w, row.rated_by), row.main_score)
        return Entry(score_equation(row.rated_by, row.main_score, w), row.main_score)

    def entries(row: Performance) -> list[Entry]:
        why_no_zeta = (
            w("no_U") if row.U_magnitude is None and row.mean_magnitude is not None else UNDEFINED
        )
        zeta = [
            Entry(numbers.score(row.zeta, w), row.zeta),
            rating_entry(row.zeta_rating, why_no_zeta, w),
        ]
        D = distance_from_assigned(result, row) if with_D and row.P_A is not None else None
        mean = (
            sent_results(row, fmt, not fmt.scale.is_linear)
            if row.rated_by == "limit_z"
            else fmt.value(row.mean_magnitude)
        )
        return [
            Entry(row.id),
            *([main_entry(row), main_rating_entry(row, w)] if given else []),
            *(
                [Entry(row.group or w("groups.all") if row.has_results else UNDEFINED)]
                if result.groups
                else []
            ),
            *(zeta if with_zeta else []),
            Entry(mean, row.mean_magnitude),
            *([Entry(fmt.value(D), D)] if with_D else []),
            Entry(fmt.spread(row.U_magnitude), row.U_magnitude),
            Entry(remark(row, result, w)),
        ]

    zeta_columns = [Column(w("score.zeta"), "number"), Column(w("zeta_rating"))]
    columns = (
        Column(w("id")),
        *([Column(w(f"score.{result.score}"), "number"), Column(w("rating"))] if given else []),
        *([Column(w("compared_with"), "prose")] if result.groups else []),
        *(zeta_columns if with_zeta else []),
        Column(fmt.heading("mean"), "number"),
        *([Column(fmt.heading("methods.difference"), "number")] if with_D else []),
        Column(fmt.heading("U"), "number"),
        Column(w("remark"), "prose"),
    )
    rows = tuple(Row(tuple(entries(row)), (row.id,)) for row in result.participants)
    caption = w("table.scores" if given else "table.means")
    footnote = joined(" ", [scale(given, w), w("scale.U")])
    return Table("scores", caption, columns, rows, footnote) if rows else None


def results_table(result: SeriesEvaluation, fmt: SeriesFormat) -> Table | None:
    w = fmt.w
    sent = [row for row in result.participants if row.has_results]
    results = {row.id: row.results for row in sent}
    if not sent:
        return None
    highest = max(one.replicate for own in results.values() for one in own)
    in_columns = highest <= _MOST_REPLICATE_COLUMNS
    with_method = any(row.cell.method for row in sent)

    def entries(row: Performance) -> list[Entry]:
        by_replicate = {one.replicate: one for one in results[row.id]}
        replicates = [
            Entry(sent_text(one, fmt), one.magnitude)
            if (one := by_replicate.get(number))
            else Entry(UNDEFINED)
            for number in range(1, highest + 1)
        ]
        return [
            Entry(row.id),
            *(replicates if in_columns else [Entry(joined("; ", (e.text for e in replicates)))]),
            Entry(stated_uncertainty(row.cell, w), row.U_magnitude),
            Entry(fmt.value(row.mean_magnitude), row.mean_magnitude),
            Entry(fmt.spread(row.s_magnitude), row.s_magnitude),
            _mandel_entry(row.h, result.mandel.h_5, result.mandel.h_1, fmt),
            _mandel_entry(row.k, result.mandel.k_5, result.mandel.k_1, fmt),
            *([Entry(row.cell.method or UNDEFINED)] if with_method else []),
        ]

    numbered = [Column(str(number), "number") for number in range(1, highest + 1)]
    columns = (
        Column(w("id")),
        *(numbered if in_columns and highest > 1 else [Column(w("results"), "prose")]),
        Column(w("U"), "number"),
        *(Column(w(k) if fmt.scale.is_linear else fmt.heading(k), "number") for k in ("mean", "s")),
        *(Column(w(key), "number") for key in ("h", "k")),
        *([Column(w("method"), "prose")] if with_method else []),
    )
    rows = tuple(Row(tuple(entries(row)), (row.id,)) for row in sent)
    return Table(
        "results", fmt.as_sent.heading("table.results"), columns, rows, w("table.results.note")
    )


def sent_results(row: Performance, fmt: SeriesFormat, unit: bool = False) -> Text:
    sent = joined("; ", (sent_text(result, fmt) for result in row.results))
    needs_unit = unit and str(fmt.as_sent.unit) not in ("-", "1")
    return joined("\xa0", [sent, numbers.unit_text(fmt.as_sent.unit) * needs_unit])


def sent_text(one: Result, fmt: SeriesFormat) -> Text:
    text = (one.sent if one.magnitude is None else numbers.typeset(one.sent, fmt.w)) or UNDEFINED
    if one.sent_unit and one.magnitude is not None:
        converted = (one.sent[0] if one.censored else "") + numbers.shortest(one.magnitude, fmt.w)
        same = float(one.sent[one.censored :]) == one.magnitude
        text = numbers.with_unit(text, one.sent_unit) + ("" if same else f" = {converted}")
    if one.dropped:
        return styled(text, "struck")
    if one.corrected is not None:
        assert fmt.series is not None
        right = numbers.corrected(one.corrected, fmt.series.measurand, fmt.w)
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


def _mandel_entry(
    value: float | None, at_5: float | None, at_1: float | None, fmt: SeriesFormat
) -> Entry:
    stars = indicators_passed(value, at_5, at_1)
    return Entry("*" * stars + ("\xa0" if stars else "") + numbers.score(value, fmt.w), value)


def log_table(result: SeriesEvaluation, fmt: SeriesFormat) -> Table | None:
    w = fmt.w

    def entries(test: OutlierTest) -> tuple[Entry, ...]:
        suspect = ", ".join(test.participants)
        if test.replicate is not None:
            suspect = w.plain("replicate_of", id=suspect, replicate=test.replicate)
        figures = (test.statistic, test.critical_5, test.critical_1)
        return (
            Entry(w(f"test.{test.test}")),
            Entry(str(test.pass_number), test.pass_number),
            Entry(str(test.p), test.p),
            Entry(suspect),
            *map(Entry, numbers.told_apart(figures, 3, w), figures),
            Entry(w(f"verdict.{test.verdict}"), tone=_VERDICT_TONES.get(test.verdict, "")),
            Entry(w(f"consequence.{test.consequence}"), tone="muted"),
        )

    columns = (
        Column(w("test")),
        Column(w("pass"), "number"),
        Column(w("p"), "number"),
        Column(w("most_extreme")),
        *(Column(w(key), "number") for key in ("statistic", "critical_5", "critical_1")),
        Column(w("verdict")),
        Column(w("consequence")),
    )
    rows = tuple(Row(entries(test), test.participants) for test in result.tests)
    distance = w("table.tests.distance") if result.ran("robust_distance") else None
    footnote = joined(" ", [w("table.tests.note"), distance])
    return Table("tests", w("table.tests"), columns, rows, footnote) if rows else None


def precision_table(result: SeriesEvaluation, fmt: SeriesFormat) -> Table | None:
    w, found = fmt.w, result.precision
    if not found.p:
        return None
    figures = {"p": str(found.p), "m": fmt.value(found.mean, unit=True)} | {
        name: fmt.spread(getattr(found, name), unit=True)
        for name in ("s_r", "s_L", "s_R", "r", "R")
    }
    columns = (Column(w("symbol")), Column(w("value"), "number"), Column(w("meaning"), "prose"))
    rows = tuple(
        Row((Entry(w(name)), Entry(figure), Entry(w(f"meaning.{name}"))))
        for name, figure in figures.items()
    )
    return Table("precision", w("table.precision"), columns, rows, sortable=False)
