"""Where a laboratory stands: among the others in a series, and in each of its rounds."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Literal

from ptsite.compose.blocks import Link, Strip, Strips
from ptsite.compose.own.verdict import OwnSeries, outcome, verdict, worst_first
from ptsite.compose.report.ratings import score_equation
from ptsite.language import numbers
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import ACTION_LIMIT, WARNING_LIMIT, action_limit
from ptsite.model.text import Text, joined

_REACH = 1.5
"""From the centre to an edge, in action limits. What lies beyond is drawn at the edge."""

_Line = tuple[float, Literal["centre", "warning", "action"], str]


def series_strips(own: Iterable[OwnSeries], page: str, w: Wording) -> Strips | None:
    drawn = [(one, strip) for one in own if (strip := series_strip(one, w))]
    strips = tuple(replace(s, title=one.title, link=Link(page, one.anchor)) for one, s in drawn)
    scored = [one.result.score for one, _ in drawn if one.score is not None]
    caption = [
        w("position.caption"),
        w("position.limits") if scored else None,
        w("position.own_limits") if {"zeta", "En"} & set(scored) else None,
    ]
    return Strips(strips, joined(" ", caption)) if strips else None


def series_strip(one: OwnSeries, w: Wording) -> Strip | None:
    """Without a title. None where the laboratory has no mean."""
    result, mean, fmt = one.result, one.row.mean_magnitude, SeriesFormat.of(one.result, w)
    if mean is None:
        return None
    rows = (row for row in result.participants if row.id != one.row.id)
    others = [row.mean_magnitude for row in rows if row.mean_magnitude is not None]
    means = [mean, *others]
    centre = fmt.number(result.assigned.value) if result.assigned else (min(means) + max(means)) / 2
    limit = _to_action_limit(one, fmt)
    span = limit or max(abs(x - centre) for x in means) or 1.0
    lines: list[_Line] = [(0.5, "centre", f"X = {fmt.value(centre)}")] if result.assigned else []
    if limit:
        low, high = (fmt.value(centre + side * limit) for side in (-1, 1))
        lines = _with_limits(lines[0], low, high, warns=result.score != "En")
    label = w.plain("position.you", mean=fmt.value(mean, unit=True))
    own, *places = (_place((x - centre) / span) for x in means)
    shown = _beyond(label, (mean - centre) / span)
    return Strip("", None, outcome(one, w), one.tone, own, shown, tuple(places), tuple(lines))


def round_strip(title: str, own: Sequence[OwnSeries], page: str, w: Wording) -> Strip | None:
    """All of a laboratory's scores in a round, with the worst one marked."""
    judged = [one for one in worst_first(own) if one.row.is_judged]
    if not judged:
        return None
    names, worst = {one.result.score for one in judged}, judged[0]
    limit = {action_limit(name) for name in names}
    low, high = (numbers.fixed(side * min(limit), 0, w) * (len(limit) == 1) for side in (-1, 1))
    lines = _with_limits((0.5, "centre", "0"), low, high, warns="En" not in names)
    label = [
        None
        if worst.score is None
        else _beyond(score_equation(worst.result.score, worst.score, w), _in_limits(worst)),
        w("state.outlier") if worst.row.is_outlier else None,
    ]
    first, *others = (_place(_in_limits(one)) for one in judged)
    return Strip(
        title, Link(page), *verdict(own, w), first, joined(", ", label), tuple(others), tuple(lines)
    )


def _in_limits(one: OwnSeries) -> float:
    """An outlier without a score stands at the edge."""
    if one.score is None:
        return math.copysign(_REACH, one.distance or 1)
    return one.score / action_limit(one.result.score)


def _to_action_limit(one: OwnSeries, fmt: SeriesFormat) -> float | None:
    """How far from X this laboratory's mean would have to lie."""
    result, row, assigned = one.result, one.row, one.result.assigned
    if assigned is None:
        return None
    spreads = {
        "z": [result.sigma_pt],
        "z_prime": [result.sigma_pt, assigned.u],
        "zeta": [row.u, assigned.u],
        "En": [row.U, assigned.U],
    }[result.score]
    sizes = [fmt.size(x) for x in spreads if x is not None]
    return action_limit(result.score) * math.hypot(*sizes) if len(sizes) == len(spreads) else None


def _with_limits(centre: _Line, low: str, high: str, warns: bool) -> list[_Line]:
    share = WARNING_LIMIT / ACTION_LIMIT
    warnings: list[_Line] = [(_place(side * share), "warning", "") for side in (-1, 1) if warns]
    return sorted([(_place(-1), "action", low), centre, (_place(1), "action", high), *warnings])


def _place(in_limits: float) -> float:
    return 0.5 + max(-1.0, min(1.0, in_limits / _REACH)) / 2


def _beyond(label: Text, in_limits: float) -> Text:
    return joined(" ", ["←" * (in_limits < -_REACH), label, "→" * (in_limits > _REACH)])
