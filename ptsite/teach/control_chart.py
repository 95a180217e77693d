"""A run of scores under the rules that a participant's history is checked by."""

from collections.abc import Sequence

from ptsite.compose.blocks import Figure
from ptsite.compose.chart import Chart, Limit, Mark, Tick, Trace, across
from ptsite.conclude.history import control_point
from ptsite.model.evaluation import Standing
from ptsite.model.scores import ACTION_LIMIT, WARNING_LIMIT, rating_of
from ptsite.stats.control import control_flags
from ptsite.teach.figures import fixed
from ptsite.teach.voice import say, spoken


def broken_rules(scores: Sequence[float]) -> list[tuple[str, list[int]]]:
    """Each rule that is broken, with its rounds, counted from 1."""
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
    chart = Chart(spoken().plain("round"), "z", x_range, (-top, top), traces, ticks, limits)
    said = [
        say("flagged_at", rule=rule, rounds=", ".join(map(str, rounds))) for rule, rounds in broken
    ]
    return Figure("control", title, " ".join(said) or say("no_rule"), (("", chart),))
