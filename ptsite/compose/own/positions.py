"""Where a laboratory stands: among the others in a series, and in each of its rounds."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ptsite.compose.blocks import Link, Strip, StripLine, Strips
from ptsite.compose.own.verdict import OwnSeries, outcome, own_result, verdict, worst_first
from ptsite.compose.report.ratings import score_equation
from ptsite.language import numbers
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.scores import ACTION_LIMIT, SCORES, WARNING_LIMIT
from ptsite.model.text import Text, joined

_REACH = 1.5
"""From the centre to an edge, in action limits. What lies beyond is drawn at the edge."""

_BY_SIGNAL = {"none": 0.0, "warning": 0.83, "action": _REACH}


def series_strips(own: Iterable[OwnSeries], page: str, w: Wording) -> Strips | None:
    drawn = [(one, strip) for one in own if (strip := series_strip(one, w))]
    strips = tuple(replace(s, title=one.title, link=Link(page, one.anchor)) for one, s in drawn)
    scored = [SCORES[one.row.rated_by] for one, _ in drawn if one.score is not None]
    caption = [
        w("position.caption"),
        w("position.limits") if scored else None,
        w("position.own_limits") if any(kind.rests_on_U for kind in scored) else None,
        w("position.group") if any(one.result.group for one, _ in drawn) else None,
    ]
    return Strips(strips, joined(" ", caption)) if strips else None


def series_strip(one: OwnSeries, w: Wording) -> Strip | None:
    """Without a title. None where the laboratory has nothing to draw."""
    if one.row.is_under_review:
        return None
    if one.row.category is not None:
        return _category_strip(one, w)
    result, fmt, mean = one.result, SeriesFormat.of(one.result, w), one.rated_value
    if mean is None:
        return None
    rows = (row for row in result.participants if row.id != one.row.id)
    others = [row.mean_magnitude for row in rows if row.mean_magnitude is not None]
    means = [mean, *others]
    centre = fmt.number(result.assigned.value) if result.assigned else (min(means) + max(means)) / 2
    limit = result.distance_at(SCORES[one.row.rated_by].action, one.row.rated_by, one.row)
    span = limit or max(abs(x - centre) for x in means) or 1.0
    lines: list[StripLine] = (
        [(0.5, "centre", f"X = {fmt.value(centre)}")] if result.assigned else []
    )
    if limit:
        low, high = (fmt.value(centre + side * limit) for side in (-1, 1))
        lines = _with_limits(lines[0], low, high, warns=bool(SCORES[one.row.rated_by].warning))
    label = w("position.you", mean=own_result(one, fmt, unit=True))
    own, *places = (_place((x - centre) / span) for x in means)
    shown = _beyond(label, (mean - centre) / span)
    return Strip("", None, outcome(one, w), one.tone, own, shown, tuple(places), tuple(lines))


def _category_strip(one: OwnSeries, w: Wording) -> Strip:
    categories, assigned = one.result.series.measurand.categories, one.result.assigned_category

    def place(category: str | None) -> float:
        return (categories.index(category) + 0.5) / len(categories)

    rows = (row for row in one.result.participants if row.category and row.id != one.row.id)
    # Side by side, or all who agree would be one dot.
    others = tuple(
        place(category) + min(0.03, 0.8 / len(categories) / count) * (n - (count - 1) / 2)
        for category, count in Counter(row.category for row in rows).items()
        for n in range(count)
    )
    lines: list[StripLine] = []
    if assigned:
        said = w.plain("position.assigned", category=assigned.category)
        lines.append((place(assigned.category), "centre", said))
    own, label = place(one.row.category), w("position.you", mean=one.row.category)
    return Strip("", None, outcome(one, w), one.tone, own, label, others, tuple(lines))


def round_strip(title: str, own: Sequence[OwnSeries], page: str, w: Wording) -> Strip | None:
    """All of a laboratory's scores in a round, with the worst one marked."""
    judged = [one for one in worst_first(own) if one.row.is_judged]
    if not judged:
        return None
    kinds, worst = {SCORES[one.row.rated_by] for one in judged}, judged[0]
    limit = {kind.action for kind in kinds if kind.over}
    low, high = (
        numbers.fixed(side * min(limit), 0, w) if len(limit) == 1 else "" for side in (-1, 1)
    )
    warns = all(kind.warning for kind in kinds if kind.over)
    lines = _with_limits((0.5, "centre", ("0" if limit else "")), low, high, warns)
    label = [
        worst.row.category
        if worst.score is None
        else _beyond(score_equation(worst.row.rated_by, worst.score, w), _in_limits(worst)),
        w("state.outlier") if worst.row.is_outlier else None,
    ]
    first, *others = (_place(_in_limits(one)) for one in judged)
    return Strip(
        title, Link(page), *verdict(own, w), first, joined(", ", label), tuple(others), tuple(lines)
    )


def _in_limits(one: OwnSeries) -> float:
    """Without a score, a result stands where its signal belongs."""
    if one.score is None:
        return math.copysign(_BY_SIGNAL[one.row.signal], one.distance or 1)
    return one.score / SCORES[one.row.rated_by].action


def _with_limits(centre: StripLine, low: str, high: str, warns: bool) -> list[StripLine]:
    share = WARNING_LIMIT / ACTION_LIMIT
    warnings: list[StripLine] = [(_place(side * share), "warning", "") for side in (-1, 1) if warns]
    return sorted([(_place(-1), "action", low), centre, (_place(1), "action", high), *warnings])


def _place(in_limits: float) -> float:
    return 0.5 + max(-1.0, min(1.0, in_limits / _REACH)) / 2


def _beyond(label: Text, in_limits: float) -> Text:
    return joined(" ", ["←" * (in_limits < -_REACH), label, "→" * (in_limits > _REACH)])
