"""A laboratory's scores over rounds as control charts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ptsite.compose.blocks import (
    Figure,
)
from ptsite.compose.chart import (
    Chart,
    Mark,
    Symbol,
    Tick,
    Trace,
    level_colour,
)
from ptsite.compose.report.series_charts import score_limits
from ptsite.conclude.history import Outing, ScoreLine
from ptsite.language import numbers
from ptsite.language.wording import Wording
from ptsite.model.scores import SCORES
from ptsite.model.text import joined

_SHARE_OF_TALLEST = 0.75
_FAMILIES = tuple(dict.fromkeys(kind.family for kind in SCORES.values() if kind.over))
_SYMBOLS: tuple[Symbol, ...] = ("circle", "triangle-up", "circle-open", "triangle-down")


def round_codes(lines: Sequence[ScoreLine]) -> dict[int, str]:
    return dict(sorted({outing.order: outing.code for line in lines for outing in line}.items()))


def history_figures(histories: dict[str, list[ScoreLine]], w: Wording) -> Iterator[Figure]:
    """A chart for each measurand, and for each family of scores, since their limits differ."""
    charts: dict[tuple[str, str, str], list[ScoreLine]] = {}
    for scheme, lines in histories.items():
        for line in (line for line in lines if len(line) > 1):
            for family in _FAMILIES:
                if part := [o for o in line if SCORES[o.kind].family == family]:
                    charts.setdefault((scheme, line[-1].measurand, family), []).append(part)
    for number, ((scheme, _, family), lines) in enumerate(charts.items(), start=1):
        name = lines[0][-1].name
        title = joined(" · ", [name, scheme if len(histories) > 1 else None])
        caption = w(f"chart.history.{family}")
        yield Figure(f"history-{number}", title, caption, (("", _chart(lines, w)),))


def _chart(lines: Sequence[ScoreLine], w: Wording) -> Chart:
    codes, kind = round_codes(lines), SCORES[lines[0][0].kind]
    places = {order: x for x, order in enumerate(codes)}
    sizes = [abs(outing.score or 0) for line in lines for outing in line]
    edge = min(max([1.2 * kind.action, *sizes]), _SHARE_OF_TALLEST * kind.tallest)
    traces, outliers = [], []
    for number, line in enumerate(lines):
        colour = level_colour(number, len(lines))
        level = line[-1].level or ""
        marks = [(outing, _mark(outing, places[outing.order], edge, level, w)) for outing in line]
        scored = tuple(mark for outing, mark in marks if outing.score is not None)
        outliers += [mark for outing, mark in marks if outing.standing.outlier]
        traces += [
            Trace("curve", colour, tuple(Mark(mark.x, mark.y) for _, mark in marks)),
            Trace("points", colour, scored, level, symbol=_SYMBOLS[number % len(_SYMBOLS)]),
        ]
    if outliers:
        unlabelled = tuple(replace(mark, label="") for mark in outliers)
        traces.append(Trace("points", "action", unlabelled, w("state.outlier"), symbol="x"))
    x_range = (-0.5, len(codes) - 0.5)
    limits = score_limits(kind, x_range)
    ticks = tuple(Tick(places[order], code) for order, code in codes.items())
    y_title, y_range = (
        w("history.score" if kind.family == "z" else f"score.{kind.family}"),
        (-1.15 * edge, 1.15 * edge),
    )
    drawn = tuple(trace for trace in traces if trace.marks)
    return Chart(w("history.round"), y_title, x_range, y_range, drawn, ticks, tuple(limits))


def _mark(outing: Outing, x: int, edge: float, level: str, w: Wording) -> Mark:
    """A score beyond the chart, and an outlier that has none, stand at its edge."""
    where = ", ".join(filter(None, (outing.code, level)))
    if outing.score is None:
        return Mark(x, edge * (outing.point.side or 1), hover=(where, w("outliers_unscored")))
    figure = numbers.score(outing.score, w, outing.kind)
    hover = (where, joined(" = ", [w(f"score.{outing.kind}"), figure]))
    y = round(max(-edge, min(edge, outing.score)), 3)
    return Mark(x, y, hover=hover, label=figure if abs(outing.score) > edge else "")
