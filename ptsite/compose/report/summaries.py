"""Tables across series: the figures of each, and the map of scores."""

from collections.abc import Iterable, Sequence

from ptsite.compose.blocks import Column, ColumnKind, Entry, Link, Row, Table
from ptsite.compose.report.outline import Chapter, series_title
from ptsite.compose.report.ratings import (
    OUTLIER_SYMBOL,
    SYMBOLS,
    UNRATED_SYMBOL,
    rating_words,
    shown_rating,
    tone_of,
)
from ptsite.language import numbers
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import Performance, SeriesEvaluation, Standing
from ptsite.model.ids import id_order
from ptsite.model.settings import Score, Series
from ptsite.model.text import Text, joined

_MOST_COLUMNS_WITH_FIGURES = 12
_LONGEST_ROW_OF_HEADINGS = 110
_LONGEST_NAME = 60
_LEFT_OUT = ("excluded", "withdrawn", "censored", "outlier")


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
                *([Entry(chapter.measurand.title, link=Link(chapter.slug))] * with_measurand),
                *([Entry(level, link=Link(slug)) if level else Entry("")] * has_levels),
                Entry(numbers.unit_text(fmt.unit)),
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
    results = [result for chapter in chapters for result in chapter.results]
    footnote = joined(" ", [_meaning_of_p(results, w), w("table.series.note")])
    return Table("series", w("table.series"), columns, rows, footnote)


def _meaning_of_p(results: Sequence[SeriesEvaluation], w: Wording) -> Text:
    states = {row.state for result in results for row in result.participants}
    left_out = [w.plain(f"left_out.{state}") for state in _LEFT_OUT if state in states]
    without = w("table.series.without", results=w.listing(left_out)) if left_out else None
    return joined(" ", [w("table.series.p"), without])


def score_map(chapters: Sequence[Chapter], w: Wording) -> Table | None:
    series = [pair for chapter in chapters for pair in chapter.series if not pair[1].cancelled]
    if not any(row.is_judged for _, result in series for row in result.participants):
        return None
    with_figures = len(series) <= _MOST_COLUMNS_WITH_FIGURES
    by_id = [{row.id: row for row in result.participants} for _, result in series]
    links = [Link(slug, "scores") for slug, _ in series]

    def row(participant: str) -> Row:
        own = [rows.get(participant) for rows in by_id]
        signals = sum(one.is_signal for one in own if one)
        marks = (
            score_entry(one, result, with_figures, w, link) if one else Entry("")
            for one, (_, result), link in zip(own, series, links, strict=True)
        )
        return Row((Entry(participant), Entry(str(signals), signals), *marks), (participant,))

    headings = [_map_heading(result.series, len(chapters) == 1) for _, result in series]
    kind: ColumnKind = "number" if with_figures else "mark"
    upright = with_figures and sum(map(len, headings)) <= _LONGEST_ROW_OF_HEADINGS
    columns = (
        Column(w("id")),
        Column(w("signals"), "number"),
        *(
            Column(text, kind, link, not upright)
            for text, link in zip(headings, links, strict=True)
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


def _map_heading(series: Series, is_only_measurand: bool) -> str:
    """A name that has to be cut gets its ID, so that it is still the only one."""
    measurand = series.measurand
    if is_only_measurand and series.level:
        return series.level
    if len(measurand.title) <= _LONGEST_NAME:
        return series_title(series)
    short = f"{measurand.name[: _LONGEST_NAME - 10].rstrip()}… ({measurand.id})"
    return ", ".join(filter(None, (short, series.level)))


def score_entry(
    row: Performance, result: SeriesEvaluation, with_figure: bool, w: Wording, link: Link
) -> Entry:
    if not row.is_judged:
        meaning = w.plain("not_scored" if row.state == "included" else f"state.{row.state}")
        return Entry(UNRATED_SYMBOL, None, "muted", link, meaning)
    return rated_entry(result.score, row.score(result.score), row.standing, with_figure, w, link)


def rated_entry(
    name: Score,
    score: float | None,
    standing: Standing,
    with_figure: bool,
    w: Wording,
    link: Link | None = None,
) -> Entry:
    rating, figure = shown_rating(standing), numbers.score(score, w)
    symbol = OUTLIER_SYMBOL * standing.outlier + (SYMBOLS[rating] if rating else "")
    words = [
        None if score is None else f"{w(f'score.{name}')} = {figure}",
        rating and w(f"rating.{rating}"),
        w("state.outlier") if standing.outlier else None,
    ]
    text = f"{figure}\xa0{symbol}" if with_figure and score is not None else symbol
    return Entry(text, score, tone_of(standing), link, str(joined(", ", words)))
