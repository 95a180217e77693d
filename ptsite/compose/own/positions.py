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
from ptsite.model.text import joined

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
    scored = [(one, one.score) for one in worst_first(own) if one.score is not None]
    if not scored:
        return None
    shares = [score / action_limit(one.result.score) for one, score in scored]
    names = {one.result.score for one, _ in scored}
    limit = {action_limit(name) for name in names}
    low, high = [numbers.fixed(side * min(limit), 0, w) * (len(limit) == 1) for side in (-1, 1)]
    lines = _with_limits((0.5, "centre", "0"), low, high, warns="En" not in names)
    label = _beyond(str(score_equation(scored[0][0].result.score, scored[0][1], w)), shares[0])
    worst, *others = map(_place, shares)
    return Strip(title, Link(page), *verdict(own, w), worst, label, tuple(others), tuple(lines))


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


def _beyond(label: str, in_limits: float) -> str:
    return "← " * (in_limits < -_REACH) + label + " →" * (in_limits > _REACH)
