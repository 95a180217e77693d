"""The charts of a budget, and its cause-and-effect diagram."""

import math
import textwrap
from dataclasses import dataclass

import numpy as np
from markupsafe import Markup

from ptsite.compose.blocks import Figure, Notice
from ptsite.compose.chart import Chart, Limit, Mark, Tick, Trace, across, padded
from ptsite.teach.budget_tables import contribution, in_unit, symbol_parts
from ptsite.teach.html import render
from ptsite.teach.lesson_language import say
from ptsite.teach.shown_numbers import percent, significant
from ptsite.uncertainty.evaluation import BudgetResult, Line

_LONGEST_LABEL = 24


def contributions_chart(result: BudgetResult) -> Figure | Notice:
    unit = result.budget.unit
    parts = sorted(
        ((contribution(x, s), x.input.id, s.name) for x in result.lines for s in x.input.sources),
        key=lambda part: -part[0],
    )
    if not parts or not parts[0][0]:
        return Notice(say("no_contribution"))
    names = [name for _, _, name in parts]
    marks, ticks = [], []
    for x, (size, id_, name) in enumerate(parts):
        hover = (f"{id_}: {name}", str(significant(size, 3, unit)))
        marks.append(Mark(x, size, hover=hover, label=significant(size, 2).bare))
        label = f"{name}, {''.join(symbol_parts(id_))}" if names.count(name) > 1 else name
        ticks.append(Tick(x, textwrap.shorten(label, _LONGEST_LABEL, placeholder="…")))
    x_range = (-0.6, len(parts) - 0.4)
    chart = Chart(
        "",
        in_unit("|c|·u", result),
        x_range,
        (0, 1.15 * max(result.u, parts[0][0])),
        (Trace("bars", "main", tuple(marks), width=0.55),),
        tuple(ticks),
        (Limit(say("combined_u"), "ink", "dash", across(x_range, result.u)),),
    )
    caption = (
        say("contributions.correlated")
        if result.budget.correlations
        else say("contributions.caption")
    )
    return Figure("contributions", say("contributions.title"), caption, (("", chart),))


def monte_carlo_chart(result: BudgetResult) -> Figure | Notice:
    check = result.monte_carlo
    if not check.counts:
        return Notice(say("trials.alike"))
    edges = np.array(check.edges) - result.value
    step = float(edges[1] - edges[0])
    bars = (Mark(x, n) for x, n in zip((edges[1:] - step / 2).tolist(), check.counts, strict=True))
    traces = [Trace("bars", "soft", tuple(bars), say("trials"), 0.94 * step)]
    x_range = padded(min(float(edges[0]), -result.U), max(float(edges[-1]), result.U), 0.03)
    top = float(max(check.counts))
    if result.u:
        grid = np.linspace(*x_range, 81)
        peak = check.trials * step / (result.u * math.sqrt(2 * math.pi))
        curve = peak * np.exp(-0.5 * (grid / result.u) ** 2)
        marks = tuple(map(Mark, grid.tolist(), curve.round(1).tolist()))
        traces.append(Trace("curve", "main", marks, say("budget")))
        top = max(top, min(peak, 3 * top))

    def upright(*places: float) -> tuple[tuple[float, float, float, float], ...]:
        return tuple((x, 0, x, 1.1 * top) for x in places)

    ends = upright(check.low - result.value, check.high - result.value)
    limits = (
        Limit("±U", "ink", "dash", upright(-result.U, result.U)),
        Limit(say("of_trials", share=percent(check.probability)), "warning", "solid", ends),
    )
    x_title = in_unit(say("distance"), result)
    chart = Chart(x_title, say("trials"), x_range, (0, 1.1 * top), tuple(traces), limits=limits)
    caption = say("trials.caption")
    if result.budget.probability and math.isfinite(result.dof):
        caption += " " + say("trials.dof")
    return Figure("monte-carlo", say("trials.title"), caption, (("", chart),))


_COLUMN, _SLANT, _LINE, _GAP, _LABEL, _HEAD = 190, 36, 15, 14, 44, 150
_LETTERS = 21


@dataclass(frozen=True)
class _Twig:
    x: float
    y: float
    lines: list[str]
    largest: bool
    name: str


@dataclass(frozen=True)
class _Bone:
    symbol: tuple[str, str]
    name: str
    root: float
    tip: tuple[float, float]
    twigs: list[_Twig]
    whole_name: str


def fishbone(result: BudgetResult) -> Markup:
    lines = [line for line in result.lines if line.input.sources]
    largest = max((contribution(x, s) for x in lines for s in x.input.sources), default=0.0)
    bones = [_bone(i, line, largest) for i, line in enumerate(lines)]
    top = min((bone.tip[1] - _LABEL for bone in bones), default=-40.0)
    bottom = max([40.0, *(bone.tip[1] + _LABEL for bone in bones)])
    neck = max((bone.root for bone in bones), default=0.0) + 30
    return render(
        "fishbone.html",
        bones=bones,
        neck=neck,
        top=top,
        width=neck + _HEAD + 2,
        height=bottom - top,
        head=_HEAD,
        line_height=_LINE,
        title=result.budget.title,
        title_lines=textwrap.wrap(result.budget.title, _LETTERS, max_lines=3, placeholder="…"),
    )


def _bone(position: int, line: Line, largest: float) -> _Bone:
    input_, side = line.input, 1 if position % 2 else -1
    root = _COLUMN * (position // 2 + 1) + (20 if side == 1 else 0)
    wrapped = [
        textwrap.wrap(s.name, _LETTERS, max_lines=3, placeholder="…") for s in input_.sources
    ]
    length = sum(len(lines) * _LINE + _GAP for lines in wrapped) + 2 * _GAP
    twigs, y = [], (0.0 if side == 1 else -length)
    for source, lines in zip(input_.sources, wrapped, strict=True):
        y += len(lines) * _LINE + _GAP
        leads = bool(largest) and contribution(line, source) == largest
        twigs.append(_Twig(round(root - _SLANT * abs(y) / length, 1), y, lines, leads, source.name))
    name = textwrap.shorten(input_.name or "", _LETTERS + 7, placeholder="…")
    return _Bone(
        symbol_parts(input_.id),
        name,
        root,
        (root - _SLANT, side * length),
        twigs,
        input_.name or "",
    )
