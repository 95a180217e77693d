"""The homogeneity and stability of a series' test items."""

from collections.abc import Sequence

from ptsite.compose.blocks import Column, Entry, Figure, Row, Section, Table, figures, section
from ptsite.compose.chart import Chart, Limit, Mark, Tick, Trace, across, padded
from ptsite.compose.report.ratings import SYMBOLS
from ptsite.language import numbers
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import Homogeneity, SeriesEvaluation, Stability
from ptsite.model.results import Item
from ptsite.model.text import Text, joined, styled
from ptsite.model.workflow import JudgedItems
from ptsite.rounding import decimals_for
from ptsite.units import Quantity


def judged_format(judged: JudgedItems, w: Wording) -> SeriesFormat:
    """Return the format of a series that has studies, and no results yet."""
    spreads = (judged.homogeneity.s_x, judged.sigma_pt)
    sizes = [x.magnitude for x in spreads if x is not None and x.magnitude]
    return SeriesFormat.of_series(judged.series, decimals_for(min(sizes), 2) if sizes else 2, w)


def items_section(result: SeriesEvaluation | JudgedItems, fmt: SeriesFormat) -> Section | None:
    before, after = result.homogeneity, result.stability
    if before is None:
        return None
    return section(
        "items",
        fmt.w("section.items" if after else "homogeneity"),
        verdicts_table(before, after, fmt),
        figures(
            _homogeneity_figure(before, fmt),
            _stability_figure(before, after, fmt) if after else None,
        ),
        _measurements(before, after, fmt),
    )


def verdicts_table(before: Homogeneity, after: Stability | None, fmt: SeriesFormat) -> Table:
    w = fmt.w

    def row(name: str, figure: Quantity, limit: Quantity | None, sufficient: bool | None) -> Row:
        verdict = Entry(w("items.no_sigma"), tone="muted")
        if sufficient:
            verdict = Entry(f"{SYMBOLS['satisfactory']}\xa0{w('items.met')}", tone="satisfactory")
        elif sufficient is False:
            words = f"{SYMBOLS['unsatisfactory']}\xa0{w('items.not_met')}"
            verdict = Entry(words, tone="unsatisfactory")
        shown = _told_apart(figure, limit, fmt)
        return Row((Entry(w(f"items.{name}")), *map(Entry, shown), verdict))

    rows = [row("homogeneity", before.s_s, before.limit, before.sufficient)]
    if before.extended_limit is not None:
        rows.append(row("extended", before.s_s, before.extended_limit, before.extended_sufficient))
    if after:
        rows.append(row("stability", after.difference, after.limit, after.sufficient))
    columns = (
        Column(w("criterion"), "prose"),
        Column(fmt.heading("found"), "number"),
        Column(fmt.heading("limit"), "number"),
        Column(w("verdict")),
    )
    footnote = [
        w(
            "items.figures" if before.s_w is not None else "items.figures_unreplicated",
            count=len(before.items),
            mean=fmt.value(before.mean, unit=True),
            s_x=fmt.spread(before.s_x, unit=True),
            s_w=fmt.spread(before.s_w, unit=True),
        ),
        w("items.later", count=len(after.items), mean=fmt.value(after.mean, True)) if after else "",
    ]
    return Table("items", w("table.items"), columns, tuple(rows), joined(" ", footnote), False)


def items_sentence(before: Homogeneity, after: Stability | None, fmt: SeriesFormat) -> Text:
    """Say what the table of verdicts says, in running text."""
    table, w, unit = verdicts_table(before, after, fmt), fmt.w, fmt.unit
    told = (
        w(
            "items.in_a_line",
            criterion=criterion.text,
            found=numbers.with_unit(str(found.text), unit),
            limit=limit.text,
            verdict=verdict.text,
        )
        for criterion, found, limit, verdict in (row.entries for row in table.rows)
    )
    return joined(" ", [*told, table.footnote])


def _told_apart(figure: Quantity, limit: Quantity | None, fmt: SeriesFormat) -> list[str]:
    """Format a figure and its limit, so that one that just misses does not look equal to it."""
    shown = [fmt.spread(figure), fmt.spread(limit)]
    if limit is None or shown[0] != shown[1]:
        return shown
    sizes = [fmt.size(figure), fmt.size(limit)]
    return numbers.told_apart(sizes, decimals_for(sizes[1], 4), fmt.w)


def _homogeneity_figure(before: Homogeneity, fmt: SeriesFormat) -> Figure:
    w, mean = fmt.w, fmt.number(before.mean)
    marks = _marks(before.items, range(len(before.items)), fmt)
    x_range = (-0.7, len(before.items) - 0.3)
    limits = (Limit(w("mean"), "ink", "solid", across(x_range, mean)),)
    ticks = tuple(Tick(x, item.name) for x, item in enumerate(before.items))
    traces = (Trace("points", "main", marks, w("measurement"), symbol="circle-open"),)
    y_range = padded(min(mark.y for mark in marks), max(mark.y for mark in marks), share=0.15)
    chart = Chart(w("item"), fmt.heading("value"), x_range, y_range, traces, ticks, limits)
    return Figure("homogeneity", w("homogeneity"), w("chart.homogeneity.caption"), (("", chart),))


def _stability_figure(before: Homogeneity, after: Stability, fmt: SeriesFormat) -> Figure:
    w, x_range, start = fmt.w, (-0.6, 1.6), fmt.number(before.mean)
    studies: tuple[Homogeneity | Stability, ...] = (before, after)
    traces, means = [], []
    for x, study in enumerate(studies):
        count, mean = len(study.items), fmt.number(study.mean)
        places = [x + 0.6 * ((i + 0.5) / count - 0.5) for i in range(count)]
        traces.append(
            Trace("points", "main", _marks(study.items, places, fmt), symbol="circle-open")
        )
        means.append((x - 0.35, mean, x + 0.35, mean))
    limits = [Limit(w("mean"), "ink", "solid", tuple(means))]
    heights = [mark.y for trace in traces for mark in trace.marks]
    if after.limit is not None:
        allowed = [start - fmt.size(after.limit), start + fmt.size(after.limit)]
        limits.append(Limit(w("items.allowed"), "action", "dash", across(x_range, *allowed)))
        heights += allowed
    ticks = (Tick(0, w.plain("items.before")), Tick(1, w.plain("items.after")))
    y_range = padded(min(heights), max(heights), share=0.15)
    chart = Chart(
        w("study"), fmt.heading("value"), x_range, y_range, tuple(traces), ticks, tuple(limits)
    )
    return Figure("stability", w("stability"), w("chart.stability.caption"), (("", chart),))


def _marks(items: Sequence[Item], places: Sequence[float], fmt: SeriesFormat) -> tuple[Mark, ...]:
    def hover(item: Item, value: float) -> tuple[Text, ...]:
        figure = numbers.with_unit(numbers.shortest(value, fmt.w), fmt.as_sent.unit)
        return styled(item.name, "strong"), figure

    return tuple(
        Mark(x, fmt.scale.of(value), hover=hover(item, value))
        for x, item in zip(places, items, strict=True)
        for value in item.values
    )


def _measurements(before: Homogeneity, after: Stability | None, fmt: SeriesFormat) -> Table:
    w = fmt.w
    studies = {"homogeneity": before.items, "stability": after.items if after else ()}
    decimals = numbers.decimals_shown(
        value for items in studies.values() for item in items for value in item.values
    )
    rows = tuple(
        Row(
            (
                Entry(item.name),
                Entry(w(study)),
                Entry("; ".join(numbers.fixed(value, decimals, w) for value in item.values)),
            )
        )
        for study, items in studies.items()
        for item in items
    )
    columns = (
        Column(w("item")),
        Column(w("study")),
        Column(fmt.as_sent.heading("results"), "prose"),
    )
    return Table("item-results", w("table.item_results"), columns, rows, sortable=False)
