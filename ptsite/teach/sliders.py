"""Sliders. Each position is calculated here, so that the statistics exist in Python only."""

import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from ptsite.compose.blocks import Column, Entry, Fact, Facts, Figure, Figures, Row, Table, Tone
from ptsite.compose.chart import Band, Chart, Limit, Mark, Range, Tick, Trace, across, padded
from ptsite.model.scores import WARNING_LIMIT, RatedBy, rating_of
from ptsite.stats.algorithm_a import algorithm_a_passes
from ptsite.teach.example import Example
from ptsite.teach.html import Piece, render
from ptsite.teach.illustrations import pass_name, result_axis
from ptsite.teach.lesson_language import rating_word, say
from ptsite.teach.shown_numbers import about, fixed, listed, typed


@dataclass(frozen=True)
class _State:
    label: str
    chart: Chart
    facts: tuple[Fact, ...]


def step_through_algorithm_a(example: Example, passes: int = 20) -> Piece:
    labs = sorted(example.counted, key=lambda lab: lab.mean)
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
            Trace("points", "muted", left_behind, say("as_sent"), symbol="circle-open"),
            Trace("points", "warning", tuple(marks[i] for i in pulled), say("pulled_in")),
        )
        limits = (
            Limit("x*", "ink", "solid", across(frame.x_range, x)),
            Limit(say("fences"), "warning", "dash", across(frame.x_range, low, high)),
        )
        facts = (
            Fact(say("robust_x"), str(fixed(x, decimals, example.unit))),
            Fact(say("robust_s"), str(fixed(s, decimals, example.unit))),
            Fact(say("pulled_in"), ", ".join(labs[i].id for i in pulled) or say("none_yet")),
        )
        chart = replace(frame, traces=traces, limits=limits, bands=(Band(low, high, "inner-band"),))
        states.append(_State(pass_name(number), chart, facts))
    caption = say("passes.caption")
    return _slider("passes", say("passes.title"), say("showing"), caption, states, 0)


def move_a_result(example: Example, id_: str, positions: Sequence[float] = ()) -> Piece:
    """Build a slider that moves one laboratory's result.

    Without positions, it moves from the other side of the group to twice as far out.
    """
    if not positions:
        sent = example.brief(example.lab(id_).mean)
        step = about((sent - float(example.X or 0)) / 5.4)
        positions = sorted(round(sent, sent.decimals) + i * step for i in range(-9, 7))
    decimals = example.format.decimals
    others = sorted((lab for lab in example.counted if lab.id != id_), key=lambda lab: lab.mean)
    ids = [*(lab.id for lab in others), id_]
    frame = _by_laboratory(example, ids, [*positions, *(lab.mean for lab in others)])
    states = []
    for position in positions:
        now = example.if_sent(id_, mean=position)
        X, sigma, moved = now.X or 0.0, now.sigma or 0.0, now.lab(id_)
        mean, s = statistics.fmean(now.means), statistics.stdev(map(float, now.means))
        marks = [
            _mark(example, i, lab.id, lab.mean)._replace(label=_label(lab.z, lab.id == id_))
            for i, lab in enumerate(map(now.lab, ids))
        ]
        chart = replace(
            frame,
            traces=(
                Trace("points", "main", tuple(marks[:-1])),
                Trace("points", "action", tuple(marks[-1:])),
            ),
            limits=(
                Limit(say("robust_mean"), "ink", "solid", across(frame.x_range, float(X))),
                Limit(say("plain_mean"), "action", "dash", across(frame.x_range, mean)),
            ),
            bands=(Band(X - WARNING_LIMIT * sigma, X + WARNING_LIMIT * sigma, "inner-band"),),
        )
        plain_z = (position - mean) / s
        facts = (
            Fact(say("plain_pair"), listed(fixed(x, decimals) for x in (mean, s))),
            Fact(say("z_from_these", id=id_), str(fixed(plain_z)), _tone(plain_z, "z")),
            Fact(say("robust_pair"), listed(fixed(x, decimals) for x in (X, sigma))),
            Fact(say("z_from_these", id=id_), str(moved.z), _tone(moved.z, "z")),
        )
        states.append(_State(str(typed(position, example.unit)), chart, facts))
    caption = say("move.caption")
    start = _nearest(positions, example.lab(id_).mean)
    return _slider("move", say("move.title"), say("reports", id=id_), caption, states, start)


def change_U(example: Example, id_: str, sizes: Sequence[float] = ()) -> Piece:
    """Build a slider that changes one laboratory's U.

    Without sizes, U goes from far too small to about twice the deviation.
    """
    X, U_X, mean = float(example.X or 0), float(example.U_X or 0), float(example.lab(id_).mean)
    if not sizes:
        step = about(max(abs(mean - X), U_X) * example.lab(id_).coverage / 16, 1)
        steps = (round(i * step, 12) for i in (0.5, *range(1, 11), 12.5, 15))
        sizes = sorted({*steps, float(example.lab(id_).U or step)})
    ends = [X - U_X, X + U_X, mean - max(sizes), mean + max(sizes)]
    frame = _by_laboratory(example, [say("laboratory_named", id=id_), say("assigned")], ends)
    assigned = _mark(example, 1, say("assigned"), X)._replace(error=U_X)
    states = []
    for size in sizes:
        lab = example.if_sent(id_, U=size).lab(id_)
        chart = replace(
            frame,
            x_title="",
            traces=(
                Trace("points", "main", (_mark(example, 0, id_, mean)._replace(error=size),)),
                Trace("points", "ink", (assigned,)),
            ),
            bands=(Band(X - U_X, X + U_X, "inner-band"),),
        )
        facts = (
            Fact(f"ζ, {lab.zeta_rating}", str(lab.zeta), _tone(lab.zeta, "zeta")),
            Fact(f"Eₙ, {rating_word(rating_of(lab.En, 'En'))}", str(lab.En), _tone(lab.En, "En")),
            Fact(f"z, {lab.z_rating}", str(lab.z), _tone(lab.z, "z")),
        )
        states.append(_State(str(typed(size, example.unit)), chart, facts))
    caption = say("zeta.caption")
    start = _nearest(sizes, example.lab(id_).U or 0)
    return _slider("zeta", say("zeta.title"), say("states_U", id=id_), caption, states, start)


def _label(z: float | None, is_moved: bool) -> str:
    """Return a point's z as its label, or none mid-group, where it would overprint the lines."""
    return fixed(z, 1).bare if z is not None and (is_moved or abs(z) > 1) else ""


def _tone(score: float | None, name: RatedBy) -> Tone:
    return rating_of(score, name) or ""


def _nearest(positions: Sequence[float], wanted: float) -> int:
    return min(range(len(positions)), key=lambda i: abs(positions[i] - wanted))


def _mark(example: Example, x: int, name: str, value: float) -> Mark:
    return Mark(x, float(value), hover=(name, str(example.shown(value))))


def _by_laboratory(example: Example, labels: Sequence[str], values: Sequence[float]) -> Chart:
    x_range: Range = (-0.7, len(labels) - 0.3)
    ticks = tuple(Tick(x, label) for x, label in enumerate(labels))
    y_title, y_range = result_axis(example), padded(min(values), max(values))
    return Chart(say("laboratory"), y_title, x_range, y_range, (), ticks)


def _slider(
    name: str, title: str, prompt: str, caption: str, states: Sequence[_State], start: int
) -> Piece:
    views = tuple((state.label, state.chart) for state in states)
    figure = Figure(f"try-{name}", title, caption, views, wide=True)
    readouts = [Facts(state.facts, prominent=True) for state in states]
    html = render(
        "try_it.html",
        name=name,
        prompt=prompt,
        start=start,
        labels=[state.label for state in states],
        readouts=readouts,
        figures=Figures((figure,)),
    )
    still = Figures(
        (replace(figure, title=f"{title}: {states[start].label}", views=(views[start],)),)
    )
    return Piece(html, (still, _some_positions(prompt, states, start)))


def _some_positions(prompt: str, states: Sequence[_State], start: int) -> Table:
    """Tabulate some of the slider's positions, since paper has no slider.

    A label such as "z, questionable" keeps only its first part.
    """
    chosen = sorted({start, *np.linspace(0, len(states) - 1, 5).round().astype(int).tolist()})
    headings = (Column(re.sub(r"^(z|ζ|Eₙ), .*", r"\1", str(f.label))) for f in states[0].facts)
    rows = (
        Row((Entry(states[i].label), *(Entry(f.value, tone=f.tone) for f in states[i].facts)))
        for i in chosen
    )
    return Table("lesson", say("positions"), (Column(prompt), *headings), tuple(rows))
