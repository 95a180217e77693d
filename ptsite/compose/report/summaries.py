"""Tables across series: the figures of each, and the map of scores."""

from collections.abc import Iterable, Sequence

from ptsite.compose.blocks import Column, Entry, Link, Row, Table
from ptsite.compose.report.outline import Chapter, series_title
from ptsite.compose.report.ratings import (
    OUTLIER_SYMBOL,
    SYMBOLS,
    UNRATED_SYMBOL,
    rating_words,
)
from ptsite.language import numbers
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import Performance, SeriesEvaluation
from ptsite.model.ids import id_order
from ptsite.model.text import joined

_MOST_COLUMNS_WITH_FIGURES = 12


def participant_ids(results: Iterable[SeriesEvaluation]) -> list[str]:
    return sorted({row.id for result in results for row in result.participants}, key=id_order)


def summary_table(chapters: Sequence[Chapter], w: Wording) -> Table:
    has_levels = any(chapter.measurand.levels for chapter in chapters)
    with_measurand = len(chapters) > 1 or not has_levels or len(chapters[0].series) == 1

    def row(chapter: Chapter, slug: str, result: SeriesEvaluation) -> Row:
        fmt, assigned, found = SeriesFormat.of(result, w), result.assigned, result.precision
        value = assigned.value if assigned else None
        spreads = (assigned.u if assigned else None, result.sigma_pt, found.s_r, found.s_R)
        signals = sum(one.is_signal for one in result.participants)
        level = result.series.level
        return Row(
            (
                *([Entry(chapter.measurand.name, link=Link(chapter.slug))] * with_measurand),
                *([Entry(level, link=Link(slug)) if level else Entry("")] * has_levels),
                Entry(str(fmt.unit)),
                Entry(str(found.p), found.p),
                Entry(fmt.value(value), None if value is None else value.magnitude),
                *(Entry(fmt.spread(x), None if x is None else x.magnitude) for x in spreads),
                Entry(w("state.withdrawn"), tone="muted")
                if result.cancelled
                else Entry(str(signals), signals),
            )
        )

    columns = (
        *([Column(w("measurand"), "prose")] * with_measurand),
        *([Column(w("level"))] * has_levels),
        Column(w("unit")),
        *(Column(w(k), "number") for k in ("p", "X", "u_X", "sigma_pt", "s_r", "s_R", "signals")),
    )
    rows = tuple(row(chapter, *series) for chapter in chapters for series in chapter.series)
    return Table("series", w("table.series"), columns, rows, w("table.series.note"))


def score_map(chapters: Sequence[Chapter], w: Wording) -> Table | None:
    series = [pair for chapter in chapters for pair in chapter.series if not pair[1].cancelled]
    if not series:
        return None
    with_figures = len(series) <= _MOST_COLUMNS_WITH_FIGURES
    by_id = [{row.id: row for row in result.participants} for _, result in series]

    def row(participant: str) -> Row:
        own = [rows.get(participant) for rows in by_id]
        signals = sum(one.is_signal for one in own if one)
        marks = (
            score_entry(one, result, with_figures, w) if one else Entry("")
            for one, (_, result) in zip(own, series, strict=True)
        )
        return Row((Entry(participant), Entry(str(signals), signals), *marks), (participant,))

    def heading(result: SeriesEvaluation) -> str:
        if len(chapters) == 1 and result.series.level:
            return result.series.level
        return series_title(result.series) if len(series) <= 4 else result.series.label

    columns = (
        Column(w("id")),
        Column(w("signals"), "number"),
        *(
            Column(heading(result), "number" if with_figures else "mark", Link(slug, "scores"))
            for slug, result in series
        ),
    )
    key = [
        *(rating_words(rating, w) for rating in SYMBOLS),
        f"{OUTLIER_SYMBOL}\xa0{w('state.outlier')}",
        f"{UNRATED_SYMBOL}\xa0{w('not_scored')}",
        w("map.empty"),
    ]
    rows = tuple(map(row, participant_ids(result for _, result in series)))
    return Table("map", w("table.map"), columns, rows, joined(" · ", key))


def score_entry(row: Performance, result: SeriesEvaluation, with_figure: bool, w: Wording) -> Entry:
    score = row.score(result.score)
    if row.rating is None:
        meaning = w.plain("not_scored" if row.state == "included" else f"state.{row.state}")
        if row.is_outlier:
            return Entry(OUTLIER_SYMBOL, tone="unsatisfactory", meaning=meaning)
        return Entry(UNRATED_SYMBOL, tone="muted", meaning=meaning)
    figure = numbers.score(score, w)
    symbol = OUTLIER_SYMBOL * row.is_outlier + SYMBOLS[row.rating]
    words = [f"{w(f'score.{result.score}')} = {figure}", w.plain(f"rating.{row.rating}")]
    meaning = ", ".join(words + [w.plain("state.outlier")] * row.is_outlier)
    text = f"{figure}\xa0{symbol}" if with_figure else symbol
    return Entry(text, score, row.rating, meaning=meaning)
