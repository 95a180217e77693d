"""Where a laboratory stands among the others in a series."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ptsite.compose.blocks import Block, Link, Paragraph, Strip, StripLine, Strips
from ptsite.compose.own.verdict import OwnSeries, outcome, own_result, worst_first
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.scores import ACTION_LIMIT, SCORES, WARNING_LIMIT
from ptsite.model.text import Text, joined

_REACH = 1.5
"""The reach from the centre to an edge, in action limits. What lies beyond is drawn at the edge."""

MOST_STRIPS = 3


def worst_strips(
    own: Sequence[OwnSeries], page: str, w: Wording, most: int = MOST_STRIPS
) -> Iterator[Block]:
    """Draw the worst few series, and say how many others there are. `page` explains each."""
    measured = [x for x in worst_first(own) if x.row.n or x.row.is_judged]
    measured = [series for series in measured if not series.row.is_under_review]
    drawn, rest = measured[:most], measured[most:]
    yield from filter(None, [_titled_strips(drawn, page, w)])
    if signals := sum(series.row.is_signal for series in rest):
        yield Paragraph(w("position.more_signals", count=signals), Link(page, "signals"))
    elif rest:
        yield Paragraph(w("position.more", count=len(rest)), Link(page, "calculation"))


def strips_caption(drawn: Sequence[OwnSeries], w: Wording) -> Text:
    scored = [SCORES[series.row.rated_by] for series in drawn if series.score is not None]
    caption = [
        w("position.caption"),
        w("position.limits") if scored else None,
        w("position.own_limits") if any(kind.rests_on_U for kind in scored) else None,
        w("position.group") if any(series.result.group for series in drawn) else None,
    ]
    return joined(" ", caption)


def _titled_strips(own: Iterable[OwnSeries], page: str, w: Wording) -> Strips | None:
    drawn = [(series, strip) for series in own if (strip := series_strip(series, w))]
    strips = tuple(
        replace(s, title=series.title, link=Link(page, series.anchor)) for series, s in drawn
    )
    return Strips(strips, strips_caption([series for series, _ in drawn], w)) if strips else None


def series_strip(series: OwnSeries, w: Wording) -> Strip | None:
    """Return a series' strip without a title, or None if the laboratory has nothing to draw."""
    if series.row.is_under_review:
        return None
    if series.row.category is not None:
        return _category_strip(series, w)
    result, fmt, mean = series.result, SeriesFormat.of(series.result, w), series.rated_value
    if mean is None:
        return None
    rows = (row for row in result.participants if row.id != series.row.id)
    others = [row.mean_magnitude for row in rows if row.mean_magnitude is not None]
    means = [mean, *others]
    centre = fmt.number(result.assigned.value) if result.assigned else (min(means) + max(means)) / 2
    limit = result.distance_at(SCORES[series.row.rated_by].action, series.row.rated_by, series.row)
    span = limit or max(abs(x - centre) for x in means) or 1.0
    lines: list[StripLine] = (
        [(0.5, "centre", f"X = {fmt.value(centre)}")] if result.assigned else []
    )
    if limit:
        low, high = (fmt.value(centre + side * limit) for side in (-1, 1))
        lines = _with_limits(lines[0], low, high, warns=bool(SCORES[series.row.rated_by].warning))
    label = w("position.you", mean=own_result(series, fmt, unit=True))
    own, *places = (_place((x - centre) / span) for x in means)
    shown = _beyond(label, (mean - centre) / span)
    return Strip("", None, outcome(series, w), series.tone, own, shown, tuple(places), tuple(lines))


def _category_strip(series: OwnSeries, w: Wording) -> Strip:
    categories, assigned = (
        series.result.series.measurand.categories,
        series.result.assigned_category,
    )

    def place(category: str | None) -> float:
        return (categories.index(category) + 0.5) / len(categories)

    rows = (row for row in series.result.participants if row.category and row.id != series.row.id)
    # The marks stand side by side, or all who agree would be one dot.
    others = tuple(
        place(category) + min(0.03, 0.8 / len(categories) / count) * (n - (count - 1) / 2)
        for category, count in Counter(row.category for row in rows).items()
        for n in range(count)
    )
    lines: list[StripLine] = []
    if assigned:
        said = w.plain("position.assigned", category=assigned.category)
        lines.append((place(assigned.category), "centre", said))
    own, label = place(series.row.category), w("position.you", mean=series.row.category)
    return Strip("", None, outcome(series, w), series.tone, own, label, others, tuple(lines))


def _with_limits(centre: StripLine, low: str, high: str, warns: bool) -> list[StripLine]:
    share = WARNING_LIMIT / ACTION_LIMIT
    warnings: list[StripLine] = [(_place(side * share), "warning", "") for side in (-1, 1) if warns]
    return sorted([(_place(-1), "action", low), centre, (_place(1), "action", high), *warnings])


def _place(in_limits: float) -> float:
    return 0.5 + max(-1.0, min(1.0, in_limits / _REACH)) / 2


def _beyond(label: Text, in_limits: float) -> Text:
    left = "←" if in_limits < -_REACH else ""
    right = "→" if in_limits > _REACH else ""
    return joined(" ", [left, label, right])
