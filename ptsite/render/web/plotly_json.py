"""A chart as Plotly's JSON. Dicts are built directly: graph_objects is a hundred times slower.

Colours are CSS variables, which the page's script resolves for the light or dark scheme.
"""

from dataclasses import replace
from functools import lru_cache
from html import escape

from ptsite.compose.chart import Chart, Colour, Limit, Trace, labelled_marks
from ptsite.language.wording import Wording
from ptsite.model.text import Rich, Text
from ptsite.render import Json
from ptsite.render.web.markup import rich_html

_MOST_LABELS = 70
_LABELS_IF_CROWDED = 25
_LONG_LABEL = 12
_PIXELS_PER_LABEL = 13
_PIXELS_PER_BAR = 3
_PIXELS_PER_DIGIT = 7
_PIXELS_FOR_AXIS = 60


def plotly_figure(chart: Chart, w: Wording) -> Json:
    # Plotly measures every label, which takes seconds for hundreds. Hovering names them all.
    crowded = len(chart.ticks or ()) > _MOST_LABELS
    if chart.ticks and crowded:
        chart = replace(chart, ticks=chart.ticks[:: -(-len(chart.ticks) // _LABELS_IF_CROWDED)])
    layout = {
        "xaxis": _x_axis(chart) | {"ticks": "outside" if crowded else ""},
        "yaxis": _axis(chart.y_title, chart.y_range)
        | {"gridcolor": _colour("grid"), "zerolinecolor": _colour("muted")},
        "shapes": _shapes(chart),
        "annotations": _annotations(chart),
        "barmode": "overlay",
        "hovermode": "closest",
        "hoverlabel": {
            "bgcolor": _colour("paper"),
            "bordercolor": _colour("muted"),
            "font": {"color": _colour("ink")},
        },
        "dragmode": False,
        "showlegend": True,
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1.02,
            "yanchor": "bottom",
            "traceorder": "normal",
        },
        "margin": {"l": 52, "r": _right_margin(chart), "t": 36, "b": 40},
        "font": {"color": _colour("ink"), "size": 12},
        "paper_bgcolor": _colour("paper"),
        "plot_bgcolor": _colour("paper"),
        "separators": w.decimal_mark + " ",
        "meta": {
            "crowded": crowded,
            "dense": chart.dense,
            "minWidth": _least_width(chart),
            "tickIds": [tick.participant for tick in chart.ticks or ()],
        },
    }
    return {"data": [*map(_trace, chart.traces), *map(_limit, chart.limits)], "layout": layout}


def _colour(name: Colour | str) -> str:
    return f"var(--pt-{name})"


@lru_cache(maxsize=16384)
def plotly_label(text: Text) -> str:
    """Escape text for a label, since Plotly interprets tags in labels."""
    return str(rich_html(text)) if isinstance(text, Rich) else escape(text, quote=False)


def _right_margin(chart: Chart) -> int:
    """Return the right margin: a figure or a long label at the axis's end reaches beyond it."""
    return 8 if chart.ticks and len(chart.ticks[-1].label) < _LONG_LABEL else 20


def _least_width(chart: Chart) -> int:
    """Return the width below which the chart scrolls, rather than overprinting its labels."""
    if chart.ticks is None:
        return 0
    figures = [len(m.label) for t in chart.traces if t.kind == "bars" for m in t.marks if m.label]
    if len(figures) == len(chart.ticks) <= _LABELS_IF_CROWDED:
        return _PIXELS_FOR_AXIS + len(figures) * max(
            _PIXELS_PER_LABEL, _PIXELS_PER_DIGIT * max(figures, default=0)
        )
    bars = 0 if chart.dense else sum(len(trace.marks) for trace in chart.traces)
    return _PIXELS_FOR_AXIS + max(len(chart.ticks) * _PIXELS_PER_LABEL, bars * _PIXELS_PER_BAR)


def _axis(title: Text, extent: tuple[float, float]) -> Json:
    return {
        "type": "linear",
        "title": {"text": plotly_label(title), "standoff": 8},
        "range": list(extent),
        "automargin": True,
        "exponentformat": "power",
        "minexponent": 5,
        "linecolor": _colour("muted"),
    }


def _x_axis(chart: Chart) -> Json:
    axis = _axis(chart.x_title, chart.x_range) | {"showgrid": False, "zeroline": False}
    if chart.ticks is None:
        return axis
    return axis | {
        "tickmode": "array",
        "tickvals": [tick.x for tick in chart.ticks],
        "ticktext": [plotly_label(tick.label) for tick in chart.ticks],
        "tickfont": {"size": 11},
        "autotickangles": [0, -90],
    }


def _trace(trace: Trace) -> Json:
    marks, colour = trace.marks, _colour(trace.colour)
    common = {
        "name": plotly_label(trace.name),
        "showlegend": bool(trace.name),
        "x": [
            round(mark.x, 6) if mark.participant and trace.kind == "bars" else mark.x
            for mark in marks
        ],
        "y": [mark.y for mark in marks],
    }
    if trace.kind == "curve":
        line = {"color": colour, "width": 2}
        return common | {"type": "scatter", "mode": "lines", "line": line, "hoverinfo": "skip"}
    common |= {
        "customdata": [mark.participant for mark in marks],
        "hovertext": [
            "<br>".join(plotly_label(line) for line in mark.hover if line) for mark in marks
        ],
        "hoverinfo": "text",
    }
    if trace.kind == "bars":
        return common | {"type": "bar", "width": trace.width, "marker": {"color": colour}}
    marker = {"color": colour, "symbol": trace.symbol, "size": 8}
    points = common | {"type": "scatter", "mode": "markers", "marker": marker}
    if any(mark.error for mark in marks):
        errors = [mark.error for mark in marks]
        points["error_y"] = {"array": errors, "color": colour, "thickness": 1.2, "width": 3}
    return points


def _limit(limit: Limit) -> Json:
    x: list[float | None] = []
    y: list[float | None] = []
    for x0, y0, x1, y1 in limit.segments:
        # Stretches that touch are joined into steps, so that their dashes run on.
        if x and abs((x[-1] or 0.0) - x0) > 1e-9:
            x.append(None)
            y.append(None)
        elif y[-2:] == [y0, y1]:
            x[-1] = x1
            continue
        x += [x0, x1]
        y += [y0, y1]
    return {
        "type": "scatter",
        "mode": "lines",
        "name": plotly_label(limit.name),
        "showlegend": bool(limit.name),
        "x": x,
        "y": y,
        "line": {"color": _colour(limit.colour), "dash": limit.dash, "width": 1.3},
        "hoverinfo": "skip",
    }


def _shapes(chart: Chart) -> list[Json]:
    below = {"layer": "below"}
    bands = [
        below
        | {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "y0": band.low, "y1": band.high}
        | {"fillcolor": _colour(band.colour), "line": {"width": 0}}
        for band in chart.bands
    ]
    dividers = [
        below
        | {"type": "line", "yref": "paper", "x0": x, "x1": x, "y0": 0, "y1": 1}
        | {"line": {"color": _colour("grid"), "width": 1}}
        for x in chart.dividers
    ]
    return [*bands, *dividers]


def _annotations(chart: Chart) -> list[Json]:
    plain = {"showarrow": False, "font": {"size": 10}}
    headings = [
        plain
        | {"x": tick.x, "y": 1, "yref": "paper", "yanchor": "top", "text": plotly_label(tick.label)}
        for tick in chart.headings
    ]
    low, high = chart.y_range
    labels = []
    for trace, mark in labelled_marks(chart):
        # A label stands beyond the end of its bar, and inside a point at the chart's edge.
        above = mark.y >= 0 if trace.kind == "bars" else mark.y < (low + high) / 2
        where = {"x": mark.x, "y": mark.y, "yanchor": "bottom" if above else "top"}
        shift = {"yshift": (1 if above else -1) * (0 if trace.kind == "bars" else 4)}
        labels.append(plain | where | shift | {"text": plotly_label(mark.label)})
    return [*headings, *labels]
