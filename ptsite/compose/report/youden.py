"""Youden plots: each participant's mean at one level against its mean at the next."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ptsite.compose.blocks import Figure, Section, figures, section
from ptsite.compose.chart import Chart, Colour, Limit, Mark, Range, Symbol, Trace
from ptsite.compose.report.series_charts import rating_limits
from ptsite.language import numbers
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import SeriesEvaluation, Youden
from ptsite.model.scores import WARNING_LIMIT
from ptsite.model.text import Text, joined, styled
from ptsite.rounding import SCORE_DECIMALS

_NARROWEST_IN_SIGMAS = 3.8
_WIDEST_IN_SIGMAS = 7
_MOST_LABELS = 12
_LOOKS: dict[str, tuple[Colour, Symbol]] = {
    "included": ("main", "circle"),
    "outlier": ("action", "x"),
    "excluded": ("muted", "circle-open"),
}


class _Axis:
    """A level, with places counted in σ_pt from X."""

    def __init__(self, result: SeriesEvaluation, w: Wording) -> None:
        assert result.assigned is not None and result.sigma_pt is not None
        self.fmt, self.level = SeriesFormat.of(result, w), result.series.level or ""
        self.X, self.sigma = self.fmt.number(result.assigned.value), self.fmt.size(result.sigma_pt)
        self.rating_limits, self.has_groups = rating_limits(result, w), bool(result.groups)
        self.rows = {
            row.id: row for row in result.participants if row.n and not row.is_under_review
        }
        self.places = {
            id_: ((row.mean_magnitude or 0.0) - self.X) / self.sigma
            for id_, row in self.rows.items()
        }

    def at(self, place: float) -> float:
        return self.X + place * self.sigma

    def around(self, reach: float) -> Range:
        return self.at(-reach), self.at(reach)

    def told(self, participant: str) -> str:
        return f"{self.level}: {self.fmt.value(self.rows[participant].mean, unit=True)}"


def youden_section(results: Sequence[SeriesEvaluation], w: Wording) -> Section | None:
    """Build the section of Youden plots. `results` are the levels of one measurand."""
    by_level = {result.series.level: result for result in results}
    plots = [
        _figure(f"youden-{i}", _Axis(by_level[pair.other_level], w), _Axis(result, w), pair, w)
        for i, result in enumerate(results)
        if (pair := result.youden)
    ]
    return section("youden", w("section.youden"), figures(*plots))


def _figure(name: str, a: _Axis, b: _Axis, pair: Youden, w: Wording) -> Figure:
    distances = {
        id_: max(abs(a.places[id_]), abs(b.places[id_])) for id_ in a.rows if id_ in b.rows
    }
    drawn = {id_: far for id_, far in distances.items() if far <= _WIDEST_IN_SIGMAS}
    reaches = (own / axis.sigma for axis in (a, b) for own, _ in axis.rating_limits)
    reach = max([_NARROWEST_IN_SIGMAS, *(1.12 * far for far in (*drawn.values(), *reaches))])
    farthest = sorted(drawn, key=drawn.__getitem__)[-_MOST_LABELS:]
    marks: dict[str, list[Mark]] = {state: [] for state in _LOOKS}
    for id_, far in drawn.items():
        states = {a.rows[id_].state, b.rows[id_].state}
        state = next(
            (candidate for candidate in ("outlier", "excluded") if candidate in states), "included"
        )
        hover = (styled(id_, "strong"), a.told(id_), b.told(id_))
        label = id_ if far > WARNING_LIMIT and id_ in farthest else ""
        marks[state].append(Mark(a.at(a.places[id_]), b.at(b.places[id_]), id_, hover, label=label))
    traces = tuple(
        Trace("points", colour, tuple(marks[state]), _legend(state, w), symbol=symbol)
        for state, (colour, symbol) in _LOOKS.items()
        if marks[state]
    )
    limits = (
        Limit("", "muted", "dot", ((a.at(-reach), b.at(-reach), a.at(reach), b.at(reach)),)),
        *_boxes(a, b, w),
    )
    titles = (axis.fmt.titled(axis.level) for axis in (a, b))
    chart = Chart(
        next(titles), next(titles), a.around(reach), b.around(reach), traces, None, limits
    )
    beyond = [id_ for id_ in distances if id_ not in drawn]
    notes = [
        w("groups.chart") if a.has_groups or b.has_groups else None,
        _correlation(pair, w),
        w("chart.beyond", ids=w.listing(beyond)) if beyond else None,
    ]
    title = w("chart.youden.title", first=a.level, second=b.level)
    caption, note = w("chart.youden.caption"), joined(" ", notes)
    return Figure(name, title, caption, (("", chart),), square=True, note=note)


def _legend(state: str, w: Wording) -> Text:
    return "" if state == "included" else w(f"state.{state}")


def _boxes(a: _Axis, b: _Axis, w: Wording) -> Iterator[Limit]:
    """Yield the limits of the ratings that both levels have."""
    for (x, own), (y, other) in zip(a.rating_limits[::-1], b.rating_limits[::-1], strict=False):
        name = own.name if own.name == other.name else w(f"band.{own.colour}")
        box = _box(a.around(x / a.sigma), b.around(y / b.sigma))
        yield replace(own, name=name, segments=box)


def _box(x: Range, y: Range) -> tuple[tuple[float, float, float, float], ...]:
    corners = [(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])]
    return tuple((*corners[i - 1], *corners[i]) for i in range(4))


def _correlation(pair: Youden, w: Wording) -> Text | None:
    if pair.rank_correlation is None:
        return None
    rho, critical = numbers.told_apart([pair.rank_correlation, pair.critical_5], SCORE_DECIMALS, w)
    key = "youden.correlated" if pair.correlated else "youden.uncorrelated"
    return w(key, rho=rho, critical=critical, p=pair.p)
