"""For the provider: how well the participants agreed in each series, round by round."""

from collections.abc import Sequence
from dataclasses import dataclass

from ptsite.compose.blocks import (
    Block,
    Column,
    Entry,
    Figure,
    Figures,
    Row,
    Section,
    Table,
    section,
)
from ptsite.compose.chart import Chart, Colour, Mark, Symbol, Tick, Trace
from ptsite.compose.report.outline import series_title
from ptsite.conclude.history import PrecisionLine, precision_lines
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import Evaluation, SeriesEvaluation
from ptsite.model.plan import Plan
from ptsite.model.text import joined
from ptsite.units import Quantity

_LOOKS: dict[str, tuple[Colour, Symbol]] = {
    "s_r": ("level-1", "circle"),
    "s_R": ("level-2", "triangle-up"),
    "sigma_pt": ("level-3", "circle-open"),
}


@dataclass(frozen=True)
class _Converted:
    """A round's figures in the unit of the latest round."""

    code: str
    p: int
    X: Quantity | None
    spreads: dict[str, Quantity | None]


def precision_history(evaluations: Sequence[Evaluation], w: Wording) -> Section | None:
    """Build the section from evaluations, oldest first.

    The caller gives only those that its reader may see.
    """
    lines = precision_lines(evaluations)
    blocks = [block for i, line in enumerate(lines, start=1) for block in _blocks(i, line, w)]
    return section("precision-history", w("section.precision_history"), *blocks)


def _converted(plan: Plan, result: SeriesEvaluation, fmt: SeriesFormat) -> _Converted:
    unit, assigned, found = fmt.unit, result.assigned, result.precision
    conversion = result.series.conversion_to(fmt.series or result.series)
    assert conversion is not None
    spreads = {"s_r": found.s_r, "s_R": found.s_R, "sigma_pt": result.sigma_pt}
    return _Converted(
        plan.code,
        found.p,
        None if assigned is None else unit.value(conversion.value(assigned.value.magnitude)),
        {
            name: None if x is None else unit.spread(conversion.spread(x.magnitude))
            for name, x in spreads.items()
        },
    )


def _blocks(number: int, line: PrecisionLine, w: Wording) -> list[Block]:
    plan, latest = line[-1]
    fmt, name = SeriesFormat.of(latest, w), f"precision-history-{number}"
    title = fmt.titled(f"{plan.scheme}: {series_title(latest.series)}")
    rounds = [_converted(*entry, fmt) for entry in line]
    rows = tuple(
        Row(
            (
                *map(Entry, (converted.code, str(converted.p), fmt.value(converted.X))),
                *(Entry(fmt.spread(x)) for x in converted.spreads.values()),
            )
        )
        for converted in rounds
    )
    columns = (Column(w("history.round")), *(Column(w(k), "number") for k in ("p", "X", *_LOOKS)))
    table = Table(name, title, columns, rows, sortable=False)
    if len(rounds) > 1 and (chart := _chart(rounds, fmt)):
        caption = w("chart.precision_history.caption")
        return [Figures((Figure(name, title, caption, (("", chart),)),)), table]
    return [table]


def _chart(rounds: Sequence[_Converted], fmt: SeriesFormat) -> Chart | None:
    w, traces = fmt.w, []
    for name, (colour, symbol) in _LOOKS.items():
        marks = tuple(
            Mark(
                x,
                fmt.size(s),
                hover=(converted.code, joined(" = ", [w(name), fmt.spread(s, True)])),
            )
            for x, converted in enumerate(rounds)
            if (s := converted.spreads[name]) is not None
        )
        if marks:
            traces.append(Trace("curve", colour, marks))
            traces.append(Trace("points", colour, marks, w(name), symbol=symbol))
    top = max((mark.y for trace in traces for mark in trace.marks), default=0)
    if not top:
        return None
    ticks = tuple(Tick(x, converted.code) for x, converted in enumerate(rounds))
    x_range, y_title = (-0.5, len(rounds) - 0.5), fmt.heading("history.deviation")
    return Chart(w("history.round"), y_title, x_range, (0, 1.15 * top), tuple(traces), ticks)
