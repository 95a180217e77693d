"""Mandel's h and k as ISO 5725-2 draws them."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal, get_args

from ptsite.compose.blocks import Figure, Figures, figures
from ptsite.compose.chart import Chart, Colour, Limit, Mark, Tick, Trace, level_colour
from ptsite.compose.report.outline import series_title
from ptsite.language import numbers
from ptsite.language.wording import Wording
from ptsite.model.evaluation import SeriesEvaluation
from ptsite.model.names import id_order
from ptsite.model.plan import Measurand
from ptsite.model.text import Text, joined, styled
from ptsite.rounding import SCORE_DECIMALS

Statistic = Literal["h", "k"]

_MOST_LABELLED_BARS = 70
_MOST_BARS = 4000
_MOST_STEPS = 200
_MOST_NAMED_BARS = 8


@dataclass(frozen=True)
class _Level:
    name: str
    values: dict[str, float]
    indicator_5: float
    indicator_1: float


def indicators_passed(value: float | None, at_5: float | None, at_1: float | None) -> int:
    return sum(abs(value) > limit for limit in (at_5, at_1) if value and limit)


def mandel_figure(
    statistic: Statistic, results: Sequence[SeriesEvaluation], w: Wording
) -> Figure | None:
    levels = [level for result in results if (level := _level(statistic, result))]
    if not levels:
        return None
    drawing = _Drawing(statistic, levels, w)
    views = [(w("mandel.by_participant"), drawing.by_participant())]
    if len(levels) > 1:
        views.append((w("mandel.by_level"), drawing.by_level()))
    title, caption = w(f"mandel.{statistic}.title"), w(f"mandel.{statistic}.caption")
    return Figure(f"mandel-{statistic}", title, caption, tuple(views), wide=len(levels) > 1)


def round_mandel_figures(results: Sequence[SeriesEvaluation], w: Wording) -> Figures | None:
    """Draw h and k with a view for each part or measurand, and a last one for the whole round."""

    def figure(statistic: Statistic) -> Figure | None:
        if not (levels := _named_levels(statistic, results)):
            return None
        drawing, note = _Drawing(statistic, levels, w), ""
        if len(levels) * len(drawing.ids) > _MOST_BARS:
            views, note = [("", drawing.extremes())], w.plain(f"mandel.round.extremes_{statistic}")
        elif len(levels) <= _MOST_NAMED_BARS:
            views = [("", drawing.by_participant())]
        else:
            parts = ((title, _named_levels(statistic, own)) for title, own in _parts(results, w))
            views = [(t, _Drawing(statistic, own, w).by_participant()) for t, own in parts if own]
            views.append((w.plain("mandel.all"), drawing.by_indicator()))
        title, caption = w(f"mandel.{statistic}.title"), _round_caption(statistic, w)
        return Figure(f"mandel-{statistic}", title, caption, tuple(views), wide=True, note=note)

    return figures(figure("h"), figure("k"))


def paper_mandel_figures(results: Sequence[SeriesEvaluation], w: Wording) -> list[Figures]:
    """Draw h beside k for each part, under one title and legend."""
    statistics: tuple[Statistic, ...] = get_args(Statistic)
    rows = []
    for title, own in _parts(results, w):
        drawn: list[Figure] = []
        for statistic in (s for s in statistics if _named_levels(s, own)):
            # A series keeps its colour in both charts, even where it has no k.
            levels = [_named_level(statistic, result) for result in own]
            chart = _Drawing(statistic, levels, w).by_participant()
            traces = tuple(replace(t, name="") for t in chart.traces) if drawn else chart.traces
            limits = tuple(replace(limit, name="") for limit in chart.limits)
            views = (("", replace(chart, traces=traces, limits=limits)),)
            drawn.append(Figure(statistic, "" if drawn else title, "", views, compact=True))
        rows.append(figures(*drawn))
    return list(filter(None, rows))


def mandel_key(w: Wording) -> Text:
    """Say how the charts on paper are read."""
    return joined(
        " ", [w("mandel.round.bars"), w("mandel.round.h"), w("mandel.round.k"), w("mandel.lines")]
    )


def _round_caption(statistic: Statistic, w: Wording) -> Text:
    return joined(" ", [w("mandel.round.bars"), w(f"mandel.round.{statistic}")])


def _parts(
    results: Sequence[SeriesEvaluation], w: Wording
) -> Iterator[tuple[str, list[SeriesEvaluation]]]:
    """Yield the series that have an h or a k by part or measurand, few enough for a colour each."""

    def grouped(
        some: Sequence[SeriesEvaluation], key: Callable[[Measurand], object]
    ) -> Iterable[list[SeriesEvaluation]]:
        groups: dict[object, list[SeriesEvaluation]] = {}
        for result in some:
            groups.setdefault(key(result.series.measurand), []).append(result)
        return groups.values()

    drawn = [
        r for r in results if any(h is not None or k is not None for h, k in r.columns("h", "k"))
    ]
    for part in grouped(drawn, lambda m: m.part or (m.id,)):
        for own in [part] if len(part) <= _MOST_NAMED_BARS else grouped(part, lambda m: m.id):
            size = math.ceil(len(own) / math.ceil(len(own) / _MOST_NAMED_BARS))
            for some in (own[start : start + size] for start in range(0, len(own), size)):
                yield _title_of(some, len(some) < len(own), w), some


def _title_of(results: Sequence[SeriesEvaluation], is_cut: bool, w: Wording) -> str:
    first, last = results[0].series, results[-1].series
    part = first.measurand.part and w.plain("part_named", part=first.measurand.part)
    names = "; ".join(dict.fromkeys(result.series.measurand.title for result in results))
    if len(results) == 1:
        names = series_title(first)
    elif is_cut:
        names += f", {first.level} – {last.level}"
    return ": ".join(filter(None, (part, names)))


def _named_level(statistic: Statistic, result: SeriesEvaluation) -> _Level:
    level = _level(statistic, result) or _Level("", {}, 0.0, 0.0)
    return replace(level, name=series_title(result.series))


def _named_levels(statistic: Statistic, results: Sequence[SeriesEvaluation]) -> list[_Level]:
    return [level for result in results if (level := _named_level(statistic, result)).values]


def _level(statistic: Statistic, result: SeriesEvaluation) -> _Level | None:
    values = {
        row.id: value
        for row in result.participants
        if (value := getattr(row, statistic)) is not None
    }
    indicators = (getattr(result.mandel, f"{statistic}_{percent}") for percent in (5, 1))
    return _Level(result.series.level or "", values, *indicators) if values else None


class _Drawing:
    def __init__(self, statistic: Statistic, levels: list[_Level], w: Wording) -> None:
        self.statistic, self.levels, self.w = statistic, levels, w
        self.ids = sorted({id_ for level in levels for id_ in level.values}, key=id_order)
        self.shares_indicators = (
            len({(level.indicator_5, level.indicator_1) for level in levels}) == 1
        )

    def by_participant(self) -> Chart:
        width = (0.8 if len(self.levels) > 1 else 0.7) / len(self.levels)
        offsets = [(j - (len(self.levels) - 1) / 2) * width for j in range(len(self.levels))]
        positions = [{id_: i + offset for i, id_ in enumerate(self.ids)} for offset in offsets]
        x_range = (-0.6, len(self.ids) - 0.4)
        if self.shares_indicators:
            stretches = [(self.levels[0], *x_range)]
        else:
            # Each bar has its own level's lines, joined into steps.
            edges = [-0.5, *(offset + width / 2 for offset in offsets[:-1]), 0.5]
            stretches = [
                (level, i + edges[j], i + edges[j + 1])
                for i in range(len(self.ids))
                for j, level in enumerate(self.levels)
            ]
        ticks = tuple(Tick(i, id_, id_) for i, id_ in enumerate(self.ids))
        chart = self._chart(positions, width, stretches, x_range, ticks, label_flagged=False)
        dividers = [i + 0.5 for i in range(len(self.ids) - 1)] if len(self.levels) > 1 else []
        return replace(chart, dividers=tuple(dividers))

    def by_indicator(self) -> Chart:
        """Colour each bar by the indicator it passes: the series are too many for a colour each."""
        chart = self.by_participant()
        bars = [
            (level, mark)
            for level, trace in zip(self.levels, chart.traces, strict=True)
            for mark in trace.marks
        ]
        # Steps from bar to bar would be a blur, and the colours say the same.
        is_legible = self.shares_indicators or len(self.ids) * len(self.levels) <= _MOST_STEPS
        traces = self._coloured(bars, chart.traces[0].width)
        return replace(chart, traces=traces, limits=chart.limits if is_legible else (), dense=True)

    def extremes(self) -> Chart:
        bars = []
        for x, id_ in enumerate(self.ids):
            own = sorted((v for v in self.levels if id_ in v.values), key=lambda v: v.values[id_])
            has_two = self.statistic == "h" and len(own) > 1
            ends = [(own[0], x - 0.2), (own[-1], x + 0.2)] if has_two else [(own[-1], x)]
            bars += [(level, self._mark(level, id_, at, False)) for level, at in ends]
        top = 1.15 * max(abs(mark.y) for _, mark in bars)
        ticks = tuple(Tick(i, id_, id_) for i, id_ in enumerate(self.ids))
        ranges = (-0.6, len(self.ids) - 0.4), (-top if self.statistic == "h" else 0.0, top)
        traces = self._coloured(bars, 0.4)
        return Chart(self.w("participant"), self.statistic, *ranges, traces, ticks, dense=True)

    def _coloured(self, bars: list[tuple[_Level, Mark]], width: float) -> tuple[Trace, ...]:
        w = self.w
        looks: list[tuple[Colour, Text]] = [
            ("main", ""),
            ("warning", w("mandel.beyond_5")),
            ("action", w("mandel.beyond_1")),
        ]
        marks: list[list[Mark]] = [[] for _ in looks]
        for level, mark in bars:
            marks[indicators_passed(mark.y, level.indicator_5, level.indicator_1)].append(mark)
        return tuple(
            Trace("bars", colour, tuple(own), name, width)
            for (colour, name), own in zip(looks, marks, strict=True)
            if own
        )

    def by_level(self) -> Chart:
        pitch = len(self.ids) + 1
        starts = [j * pitch for j in range(len(self.levels))]
        positions = [{id_: float(start + i) for i, id_ in enumerate(self.ids)} for start in starts]
        stretches = [
            (level, start - 0.8, start + pitch - 1.2)
            for level, start in zip(self.levels, starts, strict=True)
        ]
        names = tuple(Tick((left + right) / 2, level.name) for level, left, right in stretches)
        ids = tuple(Tick(x, id_, id_) for level in positions for id_, x in level.items())
        crowded = len(ids) > _MOST_LABELLED_BARS
        x_range = (-1.0, starts[-1] + pitch - 1.0)
        chart = self._chart(positions, 0.8, stretches, x_range, names if crowded else ids, crowded)
        return replace(
            chart,
            x_title=self.w("level") if crowded else chart.x_title,
            dividers=tuple(start - 1.0 for start in starts[1:]),
            headings=() if crowded else names,
        )

    def _chart(
        self,
        positions: list[dict[str, float]],
        width: float,
        stretches: list[tuple[_Level, float, float]],
        x_range: tuple[float, float],
        ticks: tuple[Tick, ...],
        label_flagged: bool,
    ) -> Chart:
        w, several = self.w, len(self.levels) > 1
        traces = tuple(
            Trace(
                "bars",
                level_colour(j, len(self.levels)),
                tuple(self._mark(level, id_, x[id_], label_flagged) for id_ in level.values),
                level.name if several else "",
                width,
            )
            for j, (level, x) in enumerate(zip(self.levels, positions, strict=True))
        )
        signs = (1, -1) if self.statistic == "h" else (1,)

        def lines(indicator: str) -> tuple[tuple[float, float, float, float], ...]:
            return tuple(
                (left, sign * getattr(level, indicator), right, sign * getattr(level, indicator))
                for sign in signs
                for level, left, right in stretches
            )

        limits = (
            Limit(w("indicator_5"), "warning", "dash", lines("indicator_5")),
            Limit(w("indicator_1"), "action", "solid", lines("indicator_1")),
        )
        top = 1.15 * max(
            abs(value)
            for level in self.levels
            for value in (*level.values.values(), level.indicator_1)
        )
        y_range = (-top if self.statistic == "h" else 0.0, top)
        return Chart(w("participant"), self.statistic, x_range, y_range, traces, ticks, limits)

    def _mark(self, level: _Level, id_: str, x: float, label_flagged: bool) -> Mark:
        value = level.values[id_]
        figure, indicators = _against_indicators(
            value, level.indicator_5, level.indicator_1, self.w
        )
        hover = (styled(id_, "strong"), level.name, f"{self.statistic} = {figure}", indicators)
        flagged = label_flagged and abs(value) > level.indicator_1
        return Mark(x, value, id_, hover, label=id_ if flagged else "")


# It is cached, since a bar stands in the overview, and on its measurand's and its series' pages.
@lru_cache(maxsize=4096)
def _against_indicators(value: float, at_5: float, at_1: float, w: Wording) -> tuple[str, Text]:
    size, lower, upper = numbers.told_apart((abs(value), at_5, at_1), SCORE_DECIMALS, w)
    sign = "−" if value < 0 and size.strip("0.,") else ""
    return sign + size, w("mandel.indicators", at_5=lower, at_1=upper)
