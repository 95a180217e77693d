"""What a report says of a series whose results are categories."""

from ptsite.compose.blocks import ColumnOf, Entry, Fact, Facts, Figure, Notice, Table, table_of
from ptsite.compose.chart import Chart, Colour, Mark, Tick, Trace
from ptsite.compose.report.rating_basis import method_name
from ptsite.compose.report.ratings import main_rating_entry, rating_counts, rating_words, remark
from ptsite.compose.report.series_charts import RATING_COLOURS
from ptsite.compose.report.series_tables import method_column, sent_results
from ptsite.language import numbers
from ptsite.language.numbers import UNDEFINED, SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import AssignedCategory, Performance, SeriesEvaluation
from ptsite.model.settings import Series
from ptsite.model.text import Text, joined, styled
from ptsite.stats.arrays import exceeds


def category_figures(result: SeriesEvaluation, w: Wording) -> Facts | Notice:
    if (assigned := result.assigned_category) is None:
        return Notice(w("no_assigned_category"), "muted")
    facts = (
        Fact(w("key.category"), assigned.category),
        Fact(w("key.agreement"), numbers.with_unit(numbers.fixed(assigned.agreement, 1, w), "%")),
        *rating_counts(result.participants, w),
    )
    return Facts(facts, prominent=True)


def rating_rule(series: Series, w: Wording) -> Text:
    within = series.settings.within
    return w("category.within", count=within) if within else w("category.exact")


def consensus_rule(series: Series, w: Wording, assigned: AssignedCategory | None = None) -> Text:
    """State the agreement that an assigned category needs.

    A report that was issued under an earlier rule may have a category that fails today's.
    """
    needed = series.settings.agreement
    is_by_neighbours = assigned is not None and exceeds(needed, assigned.agreement or 0)
    kind = "ordinal" if series.measurand.neighbours_agree or is_by_neighbours else "nominal"
    return w(f"category.needs.{kind}", percent=numbers.shortest(needed, w))


def category_basis(result: SeriesEvaluation, w: Wording) -> Facts:
    series, assigned = result.series, result.assigned_category
    if assigned is None:
        how = w("basis.none")
    elif result.assigned_kept:
        how = w("basis.kept", method=method_name(result, w))
    else:
        found = w(f"category.by.{assigned.method}", p=result.precision.p)
        how = joined(
            " ",
            [
                found,
                None if assigned.method == "reference" else consensus_rule(series, w, assigned),
            ],
        )
    texts = {
        f"categories.{series.measurand.kind}": "; ".join(series.measurand.categories),
        "key.category": how,
        "rating": rating_rule(series, w) if assigned else "",
    }
    return Facts(tuple(Fact(w(key), text) for key, text in texts.items() if text))


def category_table(result: SeriesEvaluation, fmt: SeriesFormat) -> Table | None:
    w, measurand, is_rated = fmt.w, result.series.measurand, bool(result.assigned_category)
    if not result.participants:
        return None

    def category(row: Performance) -> Entry:
        return Entry(sent_results(row, fmt) or UNDEFINED, measurand.place_of(row.category or ""))

    columns: list[ColumnOf[Performance]] = [
        ColumnOf(w("id"), lambda row: row.id),
        ColumnOf(w("category"), category, "prose"),
        ColumnOf(w("rating"), lambda row: main_rating_entry(row, w), shown=is_rated),
        method_column(result.participants, w),
        ColumnOf(w("remark"), lambda row: remark(row, result, w), "prose"),
    ]
    return table_of(
        "scores",
        w("table.categories"),
        columns,
        result.participants,
        participants=lambda row: (row.id,),
        footnote=rating_rule(result.series, w) if is_rated else "",
    )


def counts_figure(result: SeriesEvaluation, w: Wording) -> Figure | None:
    categories = result.series.measurand.categories
    counted = [row for row in result.participants if row.state == "included"]
    if not counted:
        return None
    bars: dict[tuple[Colour, Text], list[Mark]] = {}
    for x, category in enumerate(categories):
        if own := [row for row in counted if row.category == category]:
            rating = own[0].rating
            look = (RATING_COLOURS[rating], rating_words(rating, w)) if rating else None
            hover = (styled(category, "strong"), w("count.participants", count=len(own)))
            mark = Mark(x, len(own), hover=hover, label=str(len(own)))
            bars.setdefault(look or ("muted", ""), []).append(mark)
    looks = sorted(bars, key=lambda look: [*RATING_COLOURS.values(), "muted"].index(look[0]))
    traces = tuple(Trace("bars", colour, tuple(bars[colour, name]), name) for colour, name in looks)
    top = 1.2 * max(mark.y for trace in traces for mark in trace.marks)
    ticks = tuple(Tick(x, category) for x, category in enumerate(categories))
    x_range = (-0.7, len(categories) - 0.3)
    chart = Chart(w("category"), w("participants"), x_range, (0, top), traces, ticks)
    return Figure("counts", w("chart.counts.title"), w("chart.counts.caption"), (("", chart),))
