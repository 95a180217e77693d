"""Sliders. Each position is calculated here, so that the statistics exist in Python only."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
from markupsafe import Markup

from ptsite.compose.blocks import Fact, Facts, Figure, Figures
from ptsite.compose.chart import Band, Chart, Limit, Mark, Range, Tick, Trace, across, padded
from ptsite.model.scores import WARNING_LIMIT, rating_of
from ptsite.stats.passes import algorithm_a_passes
from ptsite.teach.example import Example
from ptsite.teach.figures import fixed, typed
from ptsite.teach.html import render


@dataclass(frozen=True)
class _State:
    label: str
    chart: Chart
    facts: tuple[Fact, ...]


def step_through_algorithm_a(example: Example, passes: int = 20) -> Markup:
    labs = sorted(example.labs, key=lambda lab: lab.mean)
    sent = np.array([lab.mean for lab in labs], dtype=np.float64)
    steps = list(islice(algorithm_a_passes(sent), passes + 1))
    fences = [(x - 1.5 * s, x + 1.5 * s) for x, s, _ in steps]
    frame = _by_laboratory(example, [lab.id for lab in labs], [*sent.tolist(), *fences[-1]])
    states, decimals = [], example.format.decimals + 1
    for number, (x, s, used) in enumerate(steps):
        low, high = fences[max(number - 1, 0)]
        pulled = np.flatnonzero(used != sent).tolist()
        marks = [_mark(example, i, lab.id, float(used[i])) for i, lab in enumerate(labs)]
        left_behind = tuple(_mark(example, i, labs[i].id, float(sent[i])) for i in pulled)
        traces = (
            Trace("points", "main", tuple(m for m in marks if m.x not in pulled)),
            Trace("points", "muted", left_behind, "As sent", symbol="circle-open"),
            Trace("points", "warning", tuple(marks[i] for i in pulled), "Pulled in"),
        )
        limits = (
            Limit("x*", "ink", "solid", across(frame.x_range, x)),
            Limit("Fences", "warning", "dash", across(frame.x_range, low, high)),
        )
        facts = (
            Fact("Robust mean x*", str(fixed(x, decimals, example.unit))),
            Fact("Robust deviation s*", str(fixed(s, decimals, example.unit))),
            Fact("Pulled in", ", ".join(labs[i].id for i in pulled) or "none yet"),
        )
        chart = replace(frame, traces=traces, limits=limits, bands=(Band(low, high, "inner-band"),))
        states.append(_State(f"pass {number}" if number else "the start", chart, facts))
    caption = "A pass pulls the results in to the fences, then calculates x* and s* again."
    return _slider("passes", "Algorithm A, pass by pass", "Showing", caption, states, 0)


def move_a_result(example: Example, id_: str, positions: Sequence[float]) -> Markup:
    others = sorted((lab for lab in example.labs if lab.id != id_), key=lambda lab: lab.mean)
    ids = [*(lab.id for lab in others), id_]
    frame = _by_laboratory(example, ids, [*positions, *(lab.mean for lab in others)])
    states = []
    for position in positions:
        now = example.if_sent(id_, mean=position)
        X, sigma, moved = now.X or 0.0, now.sigma or 0.0, now.lab(id_)
        mean, s = statistics.fmean(now.means), statistics.stdev(map(float, now.means))
        marks = [
            replace(_mark(example, i, lab.id, lab.mean), label=fixed(lab.z, 1).bare)
            for i, lab in enumerate(map(now.lab, ids))
        ]
        chart = replace(
            frame,
            traces=(
                Trace("points", "main", tuple(marks[:-1])),
                Trace("points", "action", tuple(marks[-1:])),
            ),
            limits=(
                Limit("Robust mean", "ink", "solid", across(frame.x_range, float(X))),
                Limit("Plain mean", "action", "dash", across(frame.x_range, mean)),
            ),
            bands=(Band(X - WARNING_LIMIT * sigma, X + WARNING_LIMIT * sigma, "inner-band"),),
        )
        plain_z = (position - mean) / s
        facts = (
            Fact("Plain mean, s", f"{example.shown(mean).bare}, {example.shown(s).bare}"),
            Fact(f"{id_}'s z from these", str(fixed(plain_z)), rating_of(plain_z, "z") or ""),
            Fact("Robust mean, s*", f"{example.shown(X).bare}, {example.shown(sigma).bare}"),
            Fact(f"{id_}'s z from these", str(moved.z), moved.rating),
        )
        states.append(_State(str(typed(position, example.unit)), chart, facts))
    caption = "The figure at each point is its robust z-score. Inside the band, |z| is 2 or less."
    start = _nearest(positions, example.lab(id_).mean)
    return _slider("move", "Move one result", f"Laboratory {id_} reports", caption, states, start)


def change_U(example: Example, id_: str, sizes: Sequence[float]) -> Markup:
    X, U_X, mean = float(example.X or 0), float(example.U_X or 0), float(example.lab(id_).mean)
    ends = [X - U_X, X + U_X, mean - max(sizes), mean + max(sizes)]
    frame = _by_laboratory(example, [f"Laboratory {id_}", "Assigned value"], ends)
    assigned = replace(_mark(example, 1, "Assigned value", X), error=U_X)
    states = []
    for size in sizes:
        lab = example.if_sent(id_, U=size).lab(id_)
        chart = replace(
            frame,
            x_title="",
            traces=(
                Trace("points", "main", (replace(_mark(example, 0, id_, mean), error=size),)),
                Trace("points", "ink", (assigned,)),
            ),
            bands=(Band(X - U_X, X + U_X, "inner-band"),),
        )
        facts = (
            Fact(f"ζ, {lab.zeta_rating}", str(lab.zeta), lab.zeta_rating),
            Fact(f"Eₙ, {rating_of(lab.En, 'En')}", str(lab.En), rating_of(lab.En, "En") or ""),
            Fact(f"z, {lab.rating}", str(lab.z), lab.rating),
        )
        states.append(_State(str(typed(size, example.unit)), chart, facts))
    caption = "The bars are expanded uncertainties. The result itself stays where it is."
    start = _nearest(sizes, example.lab(id_).U or 0)
    return _slider("zeta", "Change the stated U", f"{id_} states U =", caption, states, start)


def _nearest(positions: Sequence[float], wanted: float) -> int:
    return min(range(len(positions)), key=lambda i: abs(positions[i] - wanted))


def _mark(example: Example, x: int, name: str, value: float) -> Mark:
    return Mark(x, float(value), hover=(name, str(example.shown(value))))


def _by_laboratory(example: Example, labels: Sequence[str], values: Sequence[float]) -> Chart:
    x_range: Range = (-0.7, len(labels) - 0.3)
    ticks = tuple(Tick(x, label) for x, label in enumerate(labels))
    y_title, y_range = f"Result ({example.unit})", padded(min(values), max(values))
    return Chart("Laboratory", y_title, x_range, y_range, (), ticks)


def _slider(
    name: str, title: str, prompt: str, caption: str, states: Sequence[_State], start: int
) -> Markup:
    views = tuple((state.label, state.chart) for state in states)
    return render(
        "try_it.html",
        name=name,
        prompt=prompt,
        start=start,
        labels=[state.label for state in states],
        readouts=[Facts(state.facts, prominent=True) for state in states],
        figures=Figures((Figure(f"try-{name}", title, caption, views, wide=True),)),
    )
