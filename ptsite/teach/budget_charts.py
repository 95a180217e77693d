"""The charts of a budget."""

import math
import textwrap

import numpy as np

from ptsite.compose.blocks import Figure, Notice
from ptsite.compose.chart import Chart, Limit, Mark, Tick, Trace, across, padded
from ptsite.teach.budget_tables import contribution, in_unit, symbol_parts
from ptsite.teach.figures import percent, significant
from ptsite.teach.voice import say
from ptsite.uncertainty.evaluation import BudgetResult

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
