"""A chart as plain shapes, with coordinates from 0 to 1, for chart.typ to draw."""

import math

from ptsite.compose.chart import Chart, Range, Trace, labelled_marks
from ptsite.language import numbers
from ptsite.language.wording import Wording
from ptsite.render import Json
from ptsite.render.pdf.prose import spans_json

_LABELS_ACROSS_A_PAGE = 72
_CHARACTERS_ACROSS_A_PAGE = 120


def chart_json(chart: Chart, wide: bool, w: Wording) -> Json:
    x, y = _Scale(chart.x_range), _Scale(chart.y_range)
    share = 1 if wide else 0.45
    if chart.ticks is None:
        x_ticks = _number_ticks(chart.x_range, x, w)
    else:
        # Where there are too many IDs to read, every few are named; the tables have all.
        step = math.ceil(len(chart.ticks) / (_LABELS_ACROSS_A_PAGE * share)) or 1
        x_ticks = [(x(tick.x), tick.label) for tick in chart.ticks[::step]]
    longest = max((len(label) for _, label in x_ticks), default=0)
    legend = [
        *({"name": t.name, "colour": t.colour, "look": _look(t)} for t in chart.traces),
        *(
            {"name": limit.name, "colour": limit.colour, "look": limit.dash}
            for limit in chart.limits
        ),
    ]
    return {
        "x-title": spans_json(chart.x_title),
        "y-title": spans_json(chart.y_title),
        "x-ticks": x_ticks,
        "is-by-id": any(tick.participant for tick in chart.ticks or ()),
        "upright": (longest + 1) * len(x_ticks) <= _CHARACTERS_ACROSS_A_PAGE * share,
        "y-ticks": _number_ticks(chart.y_range, y, w),
        "bands": [(y(band.low), y(band.high), band.colour) for band in chart.bands],
        "dividers": [x(divider) for divider in chart.dividers],
        "traces": [_trace(trace, x, y) for trace in chart.traces],
        "limits": [
            {
                "colour": limit.colour,
                "dash": limit.dash,
                "lines": _polylines(
                    [((x(x0), y(y0)), (x(x1), y(y1))) for x0, y0, x1, y1 in limit.segments]
                ),
            }
            for limit in chart.limits
        ],
        "labels": [
            (x(mark.x), y(mark.y), mark.label, math.copysign(trace.kind == "bars", mark.y))
            for trace, mark in labelled_marks(chart)
        ],
        "legend": [
            entry | {"name": spans_json(entry["name"])} for entry in legend if entry["name"]
        ],
    }


class _Scale:
    def __init__(self, extent: Range) -> None:
        self.low, self.span = extent[0], extent[1] - extent[0]

    def __call__(self, value: float) -> float:
        return round(min(max((value - self.low) / self.span, 0.0), 1.0), 4)


def _look(trace: Trace) -> str:
    return {"bars": "bar", "curve": "solid"}.get(trace.kind, trace.symbol)


def _trace(trace: Trace, x: _Scale, y: _Scale) -> Json:
    half = trace.width / 2
    if trace.kind == "bars":
        marks = [
            (x(m.x - half), x(m.x + half), y(min(m.y, 0)), y(max(m.y, 0))) for m in trace.marks
        ]
    else:
        marks = [
            (x(m.x), y(m.y), y(m.y - (m.error or 0)), y(m.y + (m.error or 0))) for m in trace.marks
        ]
    return {"look": _look(trace), "colour": trace.colour, "marks": marks}


Vertex = tuple[float, float]


def _polylines(segments: list[tuple[Vertex, Vertex]]) -> list[list[Vertex]]:
    """Join segments that touch into one line, so that its dashes run on."""
    lines: list[list[Vertex]] = []
    for start, end in segments:
        if not lines or abs(lines[-1][-1][0] - start[0]) > 1e-6:
            lines.append([])
        lines[-1] += [start, end]
    return lines


def _number_ticks(extent: Range, scale: _Scale, w: Wording) -> list[tuple[float, str]]:
    """Return the ticks of an axis of numbers: three to seven round figures."""
    rough = (extent[1] - extent[0]) / 7
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    decimals = max(0, -math.floor(math.log10(step) + 1e-9))
    multiples = range(math.ceil(extent[0] / step), math.floor(extent[1] / step) + 1)
    return [(scale(i * step), numbers.fixed(i * step, decimals, w)) for i in multiples]
