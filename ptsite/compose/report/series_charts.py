"""The charts of one series."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from ptsite.compose.blocks import Figure
from ptsite.compose.chart import (
    Band,
    Chart,
    Colour,
    Limit,
    Mark,
    Range,
    Symbol,
    Tick,
    Trace,
    across,
    padded,
)
from ptsite.compose.report.ratings import rating_words, remark
from ptsite.language import numbers
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import Performance, SeriesEvaluation
from ptsite.model.scores import ACTION_LIMIT, SCORES, RatedBy, Rating, ScoreKind
from ptsite.model.text import Text, joined, styled
from ptsite.stats.modes import kernel_density, silverman_bandwidth

# A blunder beyond these is drawn at the edge, with its figure, or it would flatten the rest.
_FARTHEST_IN_SIGMAS = 8
_TALLEST_IN_LIMITS = 3

RATING_COLOURS: dict[Rating, Colour] = {
    "satisfactory": "main",
    "questionable": "warning",
    "unsatisfactory": "action",
}
_STATE_LOOKS: dict[str, tuple[Colour, Symbol]] = {
    "included": ("main", "circle"),
    "outlier": ("action", "x"),
    "excluded": ("muted", "circle-open"),
    "under_review": ("muted", "circle-open"),
}


class SeriesCharts:
    def __init__(self, result: SeriesEvaluation, fmt: SeriesFormat) -> None:
        self.result, self.fmt, self.w = result, fmt, fmt.w
        self.mean = {
            r.id: fmt.number(r.mean_magnitude)
            for r in result.participants
            if r.mean_magnitude is not None
        }
        self.rows = sorted(
            (row for row in result.participants if row.id in self.mean),
            key=lambda row: self.mean[row.id],
        )
        self.remarks = {row.id: remark(row, result, self.w) for row in result.participants}
        self.assigned = None if result.assigned is None else fmt.number(result.assigned.value)
        self.sigma = None if result.sigma_pt is None else fmt.size(result.sigma_pt)
        self.rating_limits = rating_limits(result, self.w)

    def means(self, bar: Literal["s", "U"]) -> Figure | None:
        errors = {
            r.id: self.fmt.size(x)
            for r in self.rows
            if (x := getattr(r, f"{bar}_magnitude")) is not None
        }
        has_s = any(row.s_magnitude is not None for row in self.rows)
        has_U = any(row.U_magnitude is not None for row in self.rows)
        if not self.rows or not (errors or (bar == "s" and not has_s and not has_U)):
            return None
        near = self._near()
        reach = (max(near.values()) - min(near.values())) or math.inf
        ends = [
            mean + sign * min(errors.get(id_, 0.0), max(reach, 4 * (self.sigma or 0)))
            for id_, mean in near.items()
            for sign in (-1, 1)
        ]
        y_range = padded(
            *_extent(
                [*ends, *self._around(self.rating_limits[-1][0] if self.rating_limits else 0)]
            ),
            share=0.1,
        )
        inset = 0.03 * (y_range[1] - y_range[0])
        traces: dict[tuple[str, Symbol], list[Mark]] = {}
        for x, row in enumerate(self.rows):
            figure = self.fmt.value(row.mean_magnitude)
            hover = self._hover(
                row,
                f"{self.w('mean')} = {self.fmt.value(row.mean_magnitude, unit=True)}",
                f"{bar} = {self.fmt.spread(errors.get(row.id), True)}" if row.id in errors else "",
            )
            mark, symbol = Mark(x, self.mean[row.id], row.id, hover), _STATE_LOOKS[row.state][1]
            if mark.y > y_range[1]:
                mark, symbol = mark._replace(y=y_range[1] - inset, label=figure), "triangle-up"
            elif mark.y < y_range[0]:
                mark, symbol = mark._replace(y=y_range[0] + inset, label=figure), "triangle-down"
            else:
                mark = mark._replace(error=errors.get(row.id))
            traces.setdefault((row.state, symbol), []).append(mark)
        chart = self._by_participant(
            self.rows,
            self.fmt.heading("mean"),
            y_range,
            (self._points(state, symbol, marks) for (state, symbol), marks in traces.items()),
        )
        name = f"means_{bar}" if errors else "means"
        drawn = self._figure(name, self._with_bands(chart))
        drawn = _with_note(drawn, self.w("groups.chart")) if self.result.groups else drawn
        is_scored = any(row.rating or row.zeta_rating for row in self.rows)
        if name == "means_U" and is_scored and not self.result.groups:
            return replace(
                drawn, caption=joined(" ", [drawn.caption, self.w("chart.means_U.against_X")])
            )
        is_bare = self.assigned is None and name == "means"
        return replace(drawn, title=self.w("results")) if is_bare else drawn

    def _points(self, state: str, symbol: Symbol, marks: list[Mark]) -> Trace:
        name = self.w("off_scale") if symbol.startswith("triangle") else self.w(f"state.{state}")
        colour = _STATE_LOOKS[state][0]
        return Trace(
            "points", colour, tuple(marks), "" if symbol == "circle" else name, symbol=symbol
        )

    def _with_bands(self, chart: Chart) -> Chart:
        if self.assigned is None:
            return chart
        limits = [Limit("X", "ink", "solid", across(chart.x_range, self.assigned))]
        bands = []
        for reach, limit in reversed(self.rating_limits):
            limits.insert(1, replace(limit, segments=across(chart.x_range, *self._around(reach))))
        if self.rating_limits:
            inner, outer = (
                self._around(self.rating_limits[0][0]),
                self._around(self.rating_limits[-1][0]),
            )
            bands = [Band(inner[0], inner[1], "inner-band")]
            sides = ((outer[0], inner[0]), (inner[1], outer[1]))
            bands += [Band(low, high, "outer-band") for low, high in sides if low < high]
        return replace(chart, limits=tuple(limits), bands=tuple(bands))

    def deviations(self) -> Figure | None:
        s = {
            row.id: self.fmt.size(row.s_magnitude)
            for row in self.rows
            if row.s_magnitude is not None
        }
        if not any(s.values()):
            return None
        rows = sorted((row for row in self.rows if row.id in s), key=lambda row: s[row.id])
        passes = [test for test in self.result.tests if test.test == "cochran"]
        critical: list[float] = []
        if passes:
            # C = s²/Σs², so the last pass gives Σs², and with it the s at each critical value.
            last = passes[-1]
            root_sum = s[last.participants[0]] / math.sqrt(last.statistic)
            critical = [root_sum * math.sqrt(c) for c in (last.critical_5, last.critical_1)]
        top = max([*s.values(), *critical])
        top = 1.12 * min(top, _TALLEST_IN_LIMITS * critical[1] if critical else top)
        flagged = {test.participants[0]: test.verdict for test in passes}

        def mark(x: int, row: Performance) -> Mark:
            hover = self._hover(row, f"s = {self.fmt.spread(row.s_magnitude, unit=True)}")
            return _cut(Mark(x, s[row.id], row.id, hover), top, self.fmt.spread(row.s_magnitude))

        def look(row: Performance) -> tuple[Colour, Text]:
            if row.state in ("excluded", "under_review"):
                return "muted", self.w(f"state.{row.state}")
            if (verdict := flagged.get(row.id, "correct")) == "correct":
                return "main", ""
            return "action" if verdict == "outlier" else "warning", self.w(f"verdict.{verdict}")

        chart = self._by_participant(rows, self.fmt.heading("s"), (0, top), _bars(rows, mark, look))
        if not critical:
            return self._figure("deviations_untested", chart)
        limits = (
            Limit(self.w("critical_5"), "warning", "dash", across(chart.x_range, critical[0])),
            Limit(self.w("critical_1"), "action", "solid", across(chart.x_range, critical[1])),
        )
        return self._figure("deviations", replace(chart, limits=limits))

    def distribution(self) -> Figure | None:
        near = self._near()
        values = np.array(list(near.values()))
        if len(values) < 3 or np.ptp(values) <= 1e-12 * np.abs(values).max():
            return None
        spread = float(values.std(ddof=1))
        spread = max(min(spread, self.sigma or spread), spread / 4)
        bandwidth = silverman_bandwidth(spread, len(values))
        bins = min(math.ceil(np.ptp(values) / (1.6 * bandwidth)) + 1, 40)
        step = float(np.ptp(values)) / (bins - 1)
        edges = values.min() + step * (np.arange(bins + 1) - 0.5)
        counts, _ = np.histogram(values, edges)
        margin = max(3 * bandwidth, step)
        x_range = (float(values.min() - margin), float(values.max() + margin))
        grid = np.linspace(*x_range, 120)
        curve = kernel_density(values, grid, bandwidth) * len(values) * step
        top = 1.1 * float(max(counts.max(), curve.max()))
        w = self.w
        bars = (
            Mark(float(edge + step / 2), int(n), hover=(w("count.participants", count=int(n)),))
            for edge, n in zip(edges, counts, strict=False)
            if n
        )
        rug = (
            Mark(
                near[r.id],
                0.03 * top,
                r.id,
                self._hover(r, self.fmt.value(r.mean_magnitude, unit=True)),
            )
            for r in self.rows
            if r.id in near
        )
        traces = (
            Trace("bars", "soft", tuple(bars), w("histogram"), 0.96 * step),
            Trace("curve", "main", tuple(map(Mark, grid.tolist(), curve.tolist())), w("density")),
            Trace("points", "ink", tuple(rug), symbol="line-ns-open"),
        )
        chart = Chart(self.fmt.heading("mean"), w("participants"), x_range, (0, top), traces)
        if self.assigned is not None:
            line = Limit("X", "ink", "dot", ((self.assigned, 0, self.assigned, top),))
            chart = replace(chart, limits=(line,), x_range=_extent([*x_range, self.assigned]))
        figure = self._figure("distribution", chart)
        beyond = [row.id for row in self.rows if row.id not in near]
        return _with_note(figure, w("chart.beyond", ids=w.listing(beyond)) if beyond else "")

    def scores(self, name: RatedBy) -> Figure | None:
        result, w, kind = self.result, self.w, SCORES[name]
        decides = name in (assessed.score for assessed in result.with_groups)

        def shown(row: Performance) -> RatedBy | None:
            """Choose a row's score. Among z-scores, a limit that gives a rating has a bar too."""
            if decides and result.against(row).score != name:
                return None
            return row.rated_by if decides and SCORES[row.rated_by].family == kind.family else name

        drawn = (*self.rows, *(row for row in result.participants if row.rated_by == "limit_z"))
        names = {row.id: own for row in drawn if (own := shown(row))}
        score = {
            r.id: x for r in drawn if r.id in names and (x := r.score(names[r.id])) is not None
        }
        if not score:
            return None
        rows = sorted((row for row in drawn if row.id in score), key=lambda row: score[row.id])
        top = 1.15 * min(max(kind.action, *map(abs, score.values())), kind.tallest)

        def mark(x: int, row: Performance) -> Mark:
            equation = [
                w(f"score.{names[row.id]}"),
                figure := numbers.score(score[row.id], w, name),
            ]
            hover = self._hover(row, joined(" = ", equation), look(row)[1])
            return _cut(Mark(x, score[row.id], row.id, hover), top, figure)

        def look(row: Performance) -> tuple[Colour, Text]:
            rating = row.rating if decides else row.zeta_rating if name == "zeta" else None
            return (RATING_COLOURS[rating], rating_words(rating, w)) if rating else ("muted", "")

        order = [*RATING_COLOURS.values(), "muted"]
        bars = sorted(_bars(rows, mark, look), key=lambda trace: order.index(trace.colour))
        chart = self._by_participant(rows, w(f"score.{name}"), (-top, top), bars)
        limits = score_limits(kind, chart.x_range)
        if not (decides or name == "zeta"):
            limits = [replace(limit, colour="muted") for limit in limits]
        more = [
            None if decides else w("chart.not_deciding", score=w(f"score.{result.score}")),
            w("groups.scores") if result.groups else None,
            w("chart.limits") if "limit_z" in names.values() else None,
        ]
        figure = self._figure(name, replace(chart, limits=tuple(limits)))
        return _with_note(figure, joined(" ", more))

    def _near(self) -> dict[str, float]:
        """Return the means that a chart can show to scale, by ID."""
        left = [self.mean[row.id] for row in self.rows if row.state == "included"]
        left = left or list(self.mean.values())
        if not left:
            return {}
        middle = float(np.median(left))
        typical = 1.483 * float(np.median(np.abs(np.array(left) - middle)))
        reach = _FARTHEST_IN_SIGMAS * (
            max(
                self.sigma or 0,
                self.rating_limits[-1][0] / ACTION_LIMIT if self.rating_limits else 0,
                typical,
            )
            or np.ptp(left)
            or math.inf
        )
        return {id_: mean for id_, mean in self.mean.items() if abs(mean - middle) <= reach}

    def _around(self, reach: float) -> tuple[float, ...]:
        return () if self.assigned is None else (self.assigned - reach, self.assigned + reach)

    def _hover(self, row: Performance, *lines: Text) -> tuple[Text, ...]:
        return styled(row.id, "strong"), *lines, self.remarks[row.id]

    def _by_participant(
        self, rows: Sequence[Performance], y_title: Text, y_range: Range, traces: Iterable[Trace]
    ) -> Chart:
        ticks = tuple(Tick(x, row.id, row.id) for x, row in enumerate(rows))
        x_range = (-0.7, len(rows) - 0.3)
        return Chart(self.w("participant"), y_title, x_range, y_range, tuple(traces), ticks)

    def _figure(self, name: str, chart: Chart) -> Figure:
        title, caption = self.w(f"chart.{name}.title"), self.w(f"chart.{name}.caption")
        return Figure(name.replace("_", "-"), title, caption, (("", chart),))


def rating_limits(result: SeriesEvaluation, w: Wording) -> list[tuple[float, Limit]]:
    """Return how far from X the ratings change, each with the look of its line; the nearest first.

    There are none where each participant's U sets its own, or nobody is rated against this X.
    """
    name, kind = result.score, SCORES[result.score]
    if not any(row.rating for row in result.own_rows):
        return []
    lines: dict[str, tuple[float | None, Limit]] = {
        "warning": (kind.warning, Limit("", "warning", "dash", ())),
        "action": (kind.action, Limit("", "action", "solid", ())),
    }
    return [
        (
            reach,
            replace(limit, name=w(f"band.{name}.{key}" if name in ("z", "P_A") else f"band.{key}")),
        )
        for key, (score, limit) in lines.items()
        if score and (reach := result.distance_at(score, name, None))
    ]


def score_limits(kind: ScoreKind, x_range: Range) -> list[Limit]:
    limits = [Limit("", "action", "solid", across(x_range, -kind.action, kind.action))]
    if kind.warning:
        limits.append(Limit("", "warning", "dash", across(x_range, -kind.warning, kind.warning)))
    return limits


def _with_note(figure: Figure, more: Text) -> Figure:
    return replace(figure, note=joined(" ", [figure.note, more]))


def _bars(
    rows: Sequence[Performance],
    mark: Callable[[int, Performance], Mark],
    look: Callable[[Performance], tuple[Colour, Text]],
) -> list[Trace]:
    groups: dict[tuple[Colour, Text], list[Mark]] = {}
    for x, row in enumerate(rows):
        groups.setdefault(look(row), []).append(mark(x, row))
    return [Trace("bars", colour, tuple(marks), name) for (colour, name), marks in groups.items()]


def _cut(mark: Mark, top: float, figure: str) -> Mark:
    """End a bar that is too long short of the edge, and label it with its figure."""
    longest = top / 1.12
    if abs(mark.y) <= longest * (1 + 1e-9):
        return mark
    return mark._replace(y=math.copysign(longest, mark.y), label=figure)


def _extent(values: Sequence[float]) -> Range:
    return min(values), max(values)
