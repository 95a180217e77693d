"""A chart, described once for the web and for print.

Participants stand at numbered positions, with their IDs as labels only, so that no library gets
the chance to read 0412 or 12e3 as a number.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple, cast

from ptsite.model.text import Text

Colour = Literal[
    "main", "soft", "muted", "ink", "warning", "action", "inner-band", "outer-band",
    "level-1", "level-2", "level-3", "level-4", "level-5", "level-6", "level-7", "level-8",
]  # fmt: skip
Symbol = Literal["circle", "circle-open", "x", "triangle-up", "triangle-down", "line-ns-open"]
Range = tuple[float, float]

_LEVEL_COLOURS = 8


class Mark(NamedTuple):
    x: float
    y: float
    participant: str | None = None
    hover: tuple[Text, ...] = ()
    error: float | None = None
    label: str = ""
    """The text that is written beside the mark."""


@dataclass(frozen=True)
class Trace:
    kind: Literal["bars", "points", "curve"]
    colour: Colour
    marks: tuple[Mark, ...]
    name: Text = ""
    """The name in the legend; empty for none."""
    width: float = 0.7
    symbol: Symbol = "circle"


@dataclass(frozen=True)
class Limit:
    name: Text
    colour: Colour
    dash: Literal["solid", "dash", "dot"]
    segments: tuple[tuple[float, float, float, float], ...]
    """The segments, each as (x0, y0, x1, y1)."""


@dataclass(frozen=True)
class Band:
    low: float
    high: float
    colour: Colour


class Tick(NamedTuple):
    x: float
    label: str
    participant: str | None = None


@dataclass(frozen=True)
class Chart:
    x_title: Text
    y_title: Text
    x_range: Range
    y_range: Range
    traces: tuple[Trace, ...]
    ticks: tuple[Tick, ...] | None = None
    """The labelled positions on the x axis; None for an axis of numbers."""
    limits: tuple[Limit, ...] = ()
    bands: tuple[Band, ...] = ()
    dividers: tuple[float, ...] = ()
    headings: tuple[Tick, ...] = ()
    """The labels above groups of bars."""
    dense: bool = False
    """Whether its bars may be hairlines, since it is read at a glance."""


def level_colour(index: int, levels: int) -> Colour:
    return cast(Colour, f"level-{index % _LEVEL_COLOURS + 1}" if levels > 1 else "main")


def across(x_range: Range, *heights: float) -> tuple[tuple[float, float, float, float], ...]:
    return tuple((x_range[0], y, x_range[1], y) for y in heights)


def padded(low: float, high: float, share: float = 0.08) -> Range:
    margin = (high - low) * share or abs(high) * 0.01 or 1.0
    return low - margin, high + margin


def labelled_marks(chart: Chart) -> list[tuple[Trace, Mark]]:
    """Return the marks that have a label, except where it would be printed over a neighbour's."""
    wide, tall = (0.035 * (high - low) for low, high in (chart.x_range, chart.y_range))
    kept: list[tuple[Trace, Mark]] = []
    for trace in chart.traces:
        for mark in (mark for mark in trace.marks if mark.label):
            if all(abs(mark.x - m.x) > wide or abs(mark.y - m.y) > tall for _, m in kept):
                kept.append((trace, mark))
    return kept
