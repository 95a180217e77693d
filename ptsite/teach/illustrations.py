"""Tables and pictures that belong to one method page."""

import statistics
from collections.abc import Callable, Iterable, Sequence
from itertools import islice

import numpy as np
from markupsafe import Markup

from ptsite.compose.blocks import Column, ColumnKind, Entry, Figure, Row, Table
from ptsite.compose.chart import Chart, Colour, Limit, Mark, Tick, Trace, across, padded
from ptsite.conclude.history import control_point
from ptsite.language.numbers import UNDEFINED, unit_text
from ptsite.model.evaluation import Standing
from ptsite.model.scores import ACTION_LIMIT, WARNING_LIMIT, rating_of
from ptsite.stats.algorithm_a import algorithm_a_passes
from ptsite.stats.control import control_flags
from ptsite.teach.example import Example
from ptsite.teach.html import render
from ptsite.teach.lesson_language import current_wording, say
from ptsite.teach.shown_numbers import Shown, fixed


def broken_rules(scores: Sequence[float]) -> list[tuple[str, list[int]]]:
    """Return each rule that is broken, with its rounds, counted from 1."""
    flags = control_flags([control_point(z, Standing.rated(rating_of(z, "z"))) for z in scores])
    return [(say(f"rule.{flag.rule}"), [i + 1 for i in flag.points]) for flag in flags]


def control_chart(title: str, scores: Sequence[float]) -> Figure:
    broken = broken_rules(scores)
    flagged = {number for _, rounds in broken for number in rounds}
    marks = [Mark(x, z, hover=(f"z = {fixed(z)}",)) for x, z in enumerate(scores, start=1)]
    x_range, top = (0.5, len(scores) + 0.5), 1.15 * max(ACTION_LIMIT, *map(abs, scores))
    traces = (
        Trace("curve", "soft", tuple(marks)),
        Trace("points", "main", tuple(mark for mark in marks if mark.x not in flagged)),
        Trace(
            "points",
            "action",
            tuple(m for m in marks if m.x in flagged),
            say("flagged"),
            symbol="x",
        ),
    )
    limits = (
        Limit("", "warning", "dash", across(x_range, -WARNING_LIMIT, WARNING_LIMIT)),
        Limit("", "action", "solid", across(x_range, -ACTION_LIMIT, ACTION_LIMIT)),
    )
    ticks = tuple(Tick(mark.x, str(mark.x)) for mark in marks)
    chart = Chart(
        current_wording().plain("round"), "z", x_range, (-top, top), traces, ticks, limits
    )
    said = [
        say("flagged_at", rule=rule, rounds=", ".join(map(str, rounds))) for rule, rounds in broken
    ]
    return Figure("control", title, " ".join(said) or say("no_rule"), (("", chart),))


_LEVELS = (0.05, 0.01)
_COLOURS: tuple[Colour, ...] = ("main", "warning", "level-3", "level-5")


def pass_name(number: int) -> str:
    return say("pass", number=number) if number else say("start")


def result_axis(example: Example) -> str:
    return say("result_in", unit=unit_text(example.unit))


def table(caption: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> Table:
    """Build a table.

    Numbers are aligned right, and a unit that a column shares is in its heading.
    """
    body = [list(row) for row in rows]
    made = [_column(heading, [row[i] for row in body]) for i, heading in enumerate(headings)]
    entries = tuple(
        Row(tuple(map(Entry, row))) for row in zip(*(texts for _, texts in made), strict=True)
    )
    return Table("lesson", caption, tuple(column for column, _ in made), entries, sortable=False)


def _column(heading: str, cells: Sequence[object]) -> tuple[Column, list[str]]:
    given = [cell for cell in cells if cell is not None]
    units = {cell.unit if isinstance(cell, Shown) else "-" for cell in given}
    if len(units) == 1 and not units & {"-", "1"}:
        heading = say("in_unit", name=heading, unit=unit_text(units.pop()))
        cells = [getattr(cell, "bare", None) for cell in cells]
    kind: ColumnKind = "number" if all(isinstance(x, float | int) for x in given) else "prose"
    return Column(heading, kind), [UNDEFINED if cell is None else str(cell) for cell in cells]


def critical_table(
    caption: str,
    critical: Callable[..., float],
    ps: Iterable[int],
    ns: Sequence[int] = (),
    decimals: int = 3,
) -> Table:
    """Build a table with a row for each p, and the 5 % and 1 % values for each n."""
    cases: list[tuple[int, ...]] = [(n,) for n in ns] or [()]
    headings = [
        "".join(f"n = {n}: " for n in case) + f"{100 * level:g} %"
        for case in cases
        for level in _LEVELS
    ]
    rows = (
        [p, *(fixed(critical(p, *case, level), decimals) for case in cases for level in _LEVELS)]
        for p in ps
    )
    return table(caption, ["p", *headings], rows)


def passes_table(example: Example, shown: Sequence[int]) -> Table:
    """Tabulate the passes of Algorithm A for paper, where there is no slider."""
    sent = np.array(example.means, dtype=np.float64)
    steps = list(islice(algorithm_a_passes(sent), max(shown) + 1))
    decimals, rows = example.format.decimals + 1, []
    for number in shown:
        x, s, _ = steps[number]
        figures = (fixed(figure, decimals) for figure in (x, s, x - 1.5 * s, x + 1.5 * s))
        rows.append([pass_name(number), *figures])
    headings = [say("after"), "x*", "s*", say("next_low"), say("next_high")]
    return table(say("passes_table", unit=unit_text(example.unit)), headings, rows)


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
    rows = [row for row in example.result.participants if row.values]
    values = [row.values for row in rows]
    single = tuple(
        Mark(x, y, hover=(str(example.shown(y)),)) for x, ys in enumerate(values) for y in ys
    )
    means = tuple(
        (x - 0.3, mean, x + 0.3, mean) for x, mean in enumerate(map(statistics.fmean, values))
    )
    x_range, heights = (-0.7, len(rows) - 0.3), [mark.y for mark in single]
    chart = Chart(
        say("laboratory"),
        result_axis(example),
        x_range,
        padded(min(heights), max(heights)),
        (Trace("points", "main", single, say("one_result"), symbol="circle-open"),),
        tuple(Tick(x, row.id) for x, row in enumerate(rows)),
        (
            Limit(say("own_mean"), "main", "solid", means),
            Limit(say("assigned"), "ink", "dot", across(x_range, float(example.X or 0))),
        ),
    )
    caption = say("replicates.caption")
    return Figure("replicates", say("replicates.title"), caption, (("", chart),))


def targets() -> Markup:
    """Draw the same ten shots, shifted and spread.

    A spiral scatters more evenly than chance does.
    """
    turns = np.arange(10)
    angles = 2.4 * turns
    shots = np.sqrt((turns + 0.5) / 10)[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    drawn = {
        (true, precise): (shots * (8 if precise else 25) + (0 if true else (18, -15))).round(1)
        for true in (True, False)
        for precise in (True, False)
    }
    return render("targets.html", targets=drawn)
