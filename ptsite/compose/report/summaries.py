"""Tables across series: the figures of each, and the map of scores."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ptsite.compose.blocks import (
    Column,
    ColumnKind,
    ColumnOf,
    Entry,
    Link,
    Row,
    Table,
    figure_column,
    table_of,
)
from ptsite.compose.report.outline import Chapter, series_title
from ptsite.compose.report.rating_basis import uses_sigma
from ptsite.compose.report.ratings import (
    OUTLIER_SYMBOL,
    REVIEW_SYMBOL,
    SYMBOLS,
    UNRATED_SYMBOL,
    compared_with,
    rating_words,
    review_words,
    shown_rating,
    state_words,
    tone_of,
)
from ptsite.language import numbers
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import Performance, SeriesEvaluation, Standing
from ptsite.model.names import id_order
from ptsite.model.scores import RatedBy
from ptsite.model.settings import Series
from ptsite.model.text import Text, joined
from ptsite.units import Quantity

_MOST_COLUMNS_WITH_FIGURES = 12
_LONGEST_ROW_OF_HEADINGS = 110
_LONGEST_NAME = 60
_LEFT_OUT = ("excluded", "withdrawn", "censored", "zero_count", "outlier")


def participant_ids(results: Iterable[SeriesEvaluation]) -> list[str]:
    return sorted({row.id for result in results for row in result.participants}, key=id_order)


class _SeriesRow(NamedTuple):
    chapter: Chapter
    slug: str
    result: SeriesEvaluation
    """The evaluation of the series, or of one of its method groups."""
    fmt: SeriesFormat


def summary_table(chapters: Sequence[Chapter], w: Wording) -> Table:
    results = [result for chapter in chapters for result in chapter.results]
    has_levels = any(chapter.measurand.levels for chapter in chapters)
    with_measurand = len(chapters) > 1 or not has_levels or len(chapters[0].series) == 1
    with_groups = any(result.groups for result in results)
    has_numbers = not all(chapter.measurand.categories for chapter in chapters)
    numeric = (result for result in results if not result.series.measurand.categories)
    with_sigma = any(map(uses_sigma, numeric))
    with_delta = any(result.score == "P_A" for result in results)

    def measurand(row: _SeriesRow) -> Entry:
        return Entry(row.chapter.measurand.title, link=Link(row.chapter.slug))

    def level(row: _SeriesRow) -> Entry:
        name = row.result.series.level
        return Entry(name, link=Link(row.slug)) if name else Entry("")

    def group(row: _SeriesRow) -> Text:
        return row.result.group or compared_with(row.result, w)

    def assigned(row: _SeriesRow) -> Entry:
        X = row.result.X
        return Entry(assigned_text(row.result, row.fmt), None if X is None else X.magnitude)

    def spread(
        key: str, size: Callable[[SeriesEvaluation], Quantity | None], shown: bool = has_numbers
    ) -> ColumnOf[_SeriesRow]:
        def cell(row: _SeriesRow) -> Entry:
            x = size(row.result)
            return Entry(row.fmt.spread(x), None if x is None else x.magnitude)

        return ColumnOf(w(key), cell, "number", shown)

    def signals(row: _SeriesRow) -> Entry:
        if row.result.cancelled or row.result.is_under_review:
            state = "withdrawn" if row.result.cancelled else "under_review"
            return Entry(w(f"state.{state}"), tone="muted")
        count = sum(own.is_signal for own in row.result.own_rows)
        return Entry(str(count), count)

    columns: list[ColumnOf[_SeriesRow]] = [
        ColumnOf(w("measurand"), measurand, "prose", shown=with_measurand),
        ColumnOf(w("level"), level, shown=has_levels),
        ColumnOf(w("compared_with"), group, shown=with_groups),
        ColumnOf(w("unit"), lambda row: series_unit(row.result.series), shown=has_numbers),
        figure_column(w("p"), lambda row: row.result.precision.p, str),
        ColumnOf(w("X" if has_numbers else "key.category"), assigned, "number"),
        spread("u_X", lambda result: result.u_X),
        spread(
            "sigma_pt", lambda result: result.sigma_pt if uses_sigma(result) else None, with_sigma
        ),
        spread("delta", lambda result: result.tolerance, shown=with_delta),
        spread("s_r", lambda result: result.precision.s_r),
        spread("s_R", lambda result: result.precision.s_R),
        ColumnOf(w("signals"), signals, "number"),
    ]
    rows = (
        _SeriesRow(chapter, slug, assessed, SeriesFormat.of(result, w))
        for chapter in chapters
        for slug, result in chapter.series
        for assessed in result.with_groups
    )
    footnote = [
        _meaning_of_p(results, w),
        w("table.series.note") if has_numbers else None,
        w("table.series.sigma") if with_sigma else None,
        w(f"table.series.{_meaning_of_signals(results)}"),
        w("table.series.delta") if with_delta else None,
        w("table.series.groups") if with_groups else None,
    ]
    caption = w("table.series" if has_numbers else "table.series.categories")
    return table_of("series", caption, columns, rows, footnote=joined(" ", footnote))


def series_unit(series: Series) -> str:
    return "" if series.measurand.categories else numbers.unit_text(series.unit)


def assigned_text(result: SeriesEvaluation, fmt: SeriesFormat) -> str:
    if result.assigned_category:
        return result.assigned_category.category
    return fmt.on_both_scales(result.X)


def _meaning_of_signals(results: Sequence[SeriesEvaluation]) -> str:
    standings = {row.standing for result in results for row in result.participants}
    by_removal = [standing for standing in standings if standing.is_signal_by_removal]
    if not by_removal:
        return "signals"
    return (
        "signals.outliers" if any(standing.rating for standing in by_removal) else "signals.unrated"
    )


def _meaning_of_p(results: Sequence[SeriesEvaluation], w: Wording) -> Text:
    rows = (row for result in results for row in result.participants)
    states = {"zero_count" if row.has_zero_count else row.state for row in rows}
    states |= {"outlier" for result in results if result.removed}
    left_out = [w.plain(f"left_out.{state}") for state in _LEFT_OUT if state in states]
    without = w("table.series.without", results=w.listing(left_out)) if left_out else None
    return joined(" ", [w("table.series.p"), without])


def score_map(chapters: Sequence[Chapter], w: Wording) -> Table | None:
    series = [pair for chapter in chapters for pair in chapter.series if not pair[1].cancelled]
    if not any(row.is_judged for _, result in series for row in result.participants):
        return None
    with_figures = len(series) <= _MOST_COLUMNS_WITH_FIGURES
    by_id = [{row.id: row for row in result.participants} for _, result in series]
    links = [
        Link(slug, "categories" if result.series.measurand.categories else "scores")
        for slug, result in series
    ]

    def row(participant: str) -> Row:
        own = [rows.get(participant) for rows in by_id]
        signals = sum(performance.is_signal for performance in own if performance)
        marks = (
            score_entry(performance, with_figures, w, link) if performance else Entry("")
            for performance, link in zip(own, links, strict=True)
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
        f"{OUTLIER_SYMBOL}\xa0{w('map.removed')}",
        f"{UNRATED_SYMBOL}\xa0{w('not_scored')}",
        review_words(w)
        if any(r.is_under_review for rows in by_id for r in rows.values())
        else None,
        w("map.empty"),
    ]
    rows = tuple(map(row, participant_ids(result for _, result in series)))
    return Table("map", w("table.map"), columns, rows, joined(" · ", key))


def _map_heading(series: Series, is_only_measurand: bool) -> str:
    """Return a series' heading. A name that has to be cut gets its ID, so that it stays unique."""
    measurand = series.measurand
    if is_only_measurand and series.level:
        return series.level
    if len(measurand.title) <= _LONGEST_NAME:
        return series_title(series)
    short = f"{measurand.name[: _LONGEST_NAME - 10].rstrip()}… ({measurand.id})"
    return ", ".join(filter(None, (short, series.level)))


def score_entry(row: Performance, with_figure: bool, w: Wording, link: Link) -> Entry:
    if not row.is_judged:
        meaning = w.plain("not_scored") if row.state == "included" else state_words(row, w)
        symbol = REVIEW_SYMBOL if row.is_under_review else UNRATED_SYMBOL
        return Entry(symbol, None, "muted", link, meaning)
    return rated_entry(row.rated_by, row.main_score, row.standing, with_figure, w, link)


def rated_entry(
    name: RatedBy,
    score: float | None,
    standing: Standing,
    with_figure: bool,
    w: Wording,
    link: Link | None = None,
) -> Entry:
    rating, figure = shown_rating(standing), numbers.score(score, w, name)
    symbol = (OUTLIER_SYMBOL if standing.outlier else "") + (SYMBOLS[rating] if rating else "")
    words = [
        None if score is None else f"{w(f'score.{name}')} = {figure}",
        rating and w(f"rating.{rating}"),
        w("state.outlier") if standing.outlier else None,
    ]
    if name == "P_A":
        figure += "\xa0%"
    text = f"{figure}\xa0{symbol}" if with_figure and score is not None else symbol
    return Entry(text, score, tone_of(standing), link, str(joined(", ", words)))
