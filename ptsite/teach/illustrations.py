"""Tables and pictures that belong to one method page."""

import statistics
from collections.abc import Callable, Iterable, Sequence
from itertools import islice

import numpy as np
from markupsafe import Markup

from ptsite.compose.blocks import Column, Entry, Figure, Row, Table
from ptsite.compose.chart import Chart, Colour, Limit, Mark, Tick, Trace, across, padded
from ptsite.stats.passes import algorithm_a_passes
from ptsite.teach.example import Example
from ptsite.teach.figures import fixed
from ptsite.teach.html import render

_LEVELS = (0.05, 0.01)
_COLOURS: tuple[Colour, ...] = ("main", "warning", "level-3", "level-5")


def table(caption: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> Table:
    """A column of numbers is aligned to the right."""
    body = [list(row) for row in rows]
    columns = tuple(
        Column(heading, "number" if all(isinstance(r[i], float | int) for r in body) else "prose")
        for i, heading in enumerate(headings)
    )
    entries = tuple(Row(tuple(Entry(str(cell)) for cell in row)) for row in body)
    return Table("lesson", caption, columns, entries, sortable=False)


def critical_table(
    caption: str,
    critical: Callable[..., float],
    ps: Iterable[int],
    ns: Sequence[int] = (),
    decimals: int = 3,
) -> Table:
    """A row for each p, and the 5 % and 1 % values for each n."""
    cases: list[tuple[int, ...]] = [(n,) for n in ns] or [()]
    headings = [
        "".join(f"n = {n}, " for n in case) + f"{100 * level:g} %"
        for case in cases
        for level in _LEVELS
    ]
    rows = (
        [p, *(fixed(critical(p, *case, level), decimals) for case in cases for level in _LEVELS)]
        for p in ps
    )
    return table(caption, ["p", *headings], rows)


def passes_table(example: Example, shown: Sequence[int]) -> Table:
    """Algorithm A on paper, where there is no slider."""
    sent = np.array(example.means, dtype=np.float64)
    steps = list(islice(algorithm_a_passes(sent), max(shown) + 1))
    decimals, rows = example.format.decimals + 1, []
    for number in shown:
        x, s, _ = steps[number]
        figures = (fixed(figure, decimals) for figure in (x, s, x - 1.5 * s, x + 1.5 * s))
        rows.append([f"pass {number}" if number else "the start", *figures])
    headings = ["After", "x*", "s*", "Next lower fence", "Next upper fence"]
    return table(f"The passes in figures ({example.unit})", headings, rows)


def curves(
    title: str,
    caption: str,
    axes: Sequence[str],
    xs: Sequence[float],
    lines: dict[str, list[float]],
) -> Figure:
    traces = tuple(
        Trace("curve", _COLOURS[i % len(_COLOURS)], tuple(map(Mark, xs, ys)), name)
        for i, (name, ys) in enumerate(lines.items())
    )
    top = 1.08 * max(y for ys in lines.values() for y in ys)
    chart = Chart(axes[0], axes[1], (min(xs), max(xs)), (0, top), traces)
    return Figure("curves", title, caption, (("", chart),))


def bars(title: str, caption: str, axis: str, heights: dict[str, float]) -> Figure:
    marks = tuple(
        Mark(x, float(y), hover=(name, str(y)), label=getattr(y, "bare", ""))
        for x, (name, y) in enumerate(heights.items())
    )
    ticks = tuple(Tick(x, name) for x, name in enumerate(heights))
    y_range = (1.15 * min(0, *heights.values()), 1.15 * max(0, *heights.values()))
    traces = (Trace("bars", "main", marks, width=0.5),)
    chart = Chart("", axis, (-0.6, len(marks) - 0.4), y_range, traces, ticks)
    return Figure("bars", title, caption, (("", chart),))


def replicates_chart(example: Example) -> Figure:
    rows = [row for row in example.result.participants if row.n]
    values = [row.values for row in rows]
    single = tuple(
        Mark(x, y, hover=(str(example.shown(y)),)) for x, ys in enumerate(values) for y in ys
    )
    means = tuple(
        (x - 0.3, mean, x + 0.3, mean) for x, mean in enumerate(map(statistics.fmean, values))
    )
    x_range, heights = (-0.7, len(rows) - 0.3), [mark.y for mark in single]
    chart = Chart(
        "Laboratory",
        f"Result ({example.unit})",
        x_range,
        padded(min(heights), max(heights)),
        (Trace("points", "main", single, "One result", symbol="circle-open"),),
        tuple(Tick(x, row.id) for x, row in enumerate(rows)),
        (
            Limit("Laboratory's mean", "main", "solid", means),
            Limit("Assigned value", "ink", "dot", across(x_range, float(example.X or 0))),
        ),
    )
    caption = "Look at two things: how tall each cluster is, and how far it sits from the line."
    return Figure("replicates", "Every single result", caption, (("", chart),))


def targets() -> Markup:
    """The same ten shots, shifted and spread. A spiral scatters more evenly than chance does."""
    turns = np.arange(10)
    angles = 2.4 * turns
    shots = np.sqrt((turns + 0.5) / 10)[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    drawn = {
        (true, precise): (shots * (8 if precise else 25) + (0 if true else (18, -15))).round(1)
        for true in (True, False)
        for precise in (True, False)
    }
    return render("targets.html", targets=drawn)
