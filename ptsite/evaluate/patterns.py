"""Structure among the results: the stated methods and their groups, two modes, pairs of levels."""

import statistics
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ptsite.evaluate.decisions import CellColumns
from ptsite.model.evaluation import MethodSummary, Modes, Performance, SeriesEvaluation, Youden
from ptsite.model.names import folded
from ptsite.model.notes import Note
from ptsite.model.settings import Series
from ptsite.stats.arrays import mean_and_deviation
from ptsite.stats.correlation import FEWEST_PAIRS, rank_correlation, rank_correlation_critical
from ptsite.stats.modes import two_groups
from ptsite.units import Unit


def by_method(stated: Sequence[str | None], offered: Sequence[str]) -> dict[str | None, list[int]]:
    """Return the places of each method, the commonest first, and no method last.

    Each is spelt as the plan does, or as most do.
    """
    groups: dict[str, list[int]] = {}
    for place, method in enumerate(stated):
        groups.setdefault(folded(method), []).append(place)
    planned = {folded(method): method for method in offered}

    def spelling(key: str) -> str | None:
        return planned.get(key) or Counter(stated[at] for at in groups[key]).most_common(1)[0][0]

    order = sorted(groups, key=lambda key: (not key, -len(groups[key]), key))
    return {spelling(key): groups[key] for key in order}


def method_groups(
    series: Series, cells: CellColumns, kept: SeriesEvaluation | None
) -> Iterator[tuple[str, CellColumns, SeriesEvaluation | None]]:
    """Yield each method group with its members, and its earlier evaluation if that is kept.

    Under kept values no group forms or dissolves, since that would move its other members.
    """
    if not (kept.groups if kept else series.settings.by_method):
        return
    earlier = {folded(name): group for name, group in kept.by_group.items()} if kept else {}
    present = cells[(cells.state != "withdrawn") & (cells.state != "not_reported")]
    stated = present.sent.method[present.place].tolist()
    for method, places in by_method(stated, series.measurand.methods).items():
        members = present[np.array(places)]
        is_large = series.settings.has_enough(*members.head_count())
        if method and (folded(method) in earlier if kept else is_large):
            yield method, members, earlier.get(folded(method))


def modes_of(cells: CellColumns, unit: Unit, notes: list[Note]) -> Modes | None:
    groups = two_groups(cells.means)
    if groups is None:
        return None
    notes.append(Note("bimodal", {"low": groups.low_count, "high": groups.high_count}, True))
    low, high = unit.value(groups.low), unit.value(groups.high)
    return Modes(low, high, groups.low_count, groups.high_count)


def method_summaries(result: SeriesEvaluation) -> tuple[MethodSummary, ...]:
    rows = [row for row in result.participants if row.n or row.rating]
    if not any(row.cell.method for row in rows):
        return ()
    groups = by_method([row.cell.method for row in rows], result.series.measurand.methods)
    left = result.means_left
    return tuple(
        _summary(method, [rows[at] for at in places], left, result)
        for method, places in groups.items()
    )


def _summary(
    method: str | None, rows: list[Performance], left: dict[str, float], result: SeriesEvaluation
) -> MethodSummary:
    unit, assigned = result.series.unit, result.assigned
    who = (method, tuple(row.id for row in rows), sum(row.is_signal for row in rows))
    means = [left[row.id] for row in rows if row.id in left]
    if not means:
        return MethodSummary(*who, 0, None, None, None, None)
    mean, s = mean_and_deviation(means)
    return MethodSummary(
        *who,
        p=len(means),
        median=unit.value(statistics.median(means)),
        mean=unit.value(mean),
        s=None if s is None else unit.spread(s),
        difference=None if assigned is None else unit.spread(mean - assigned.value.magnitude),
    )


def with_youden(results: Sequence[SeriesEvaluation]) -> tuple[SeriesEvaluation, ...]:
    """Pair each level with the one before it, among the levels that have an X and a σ_pt."""
    last: dict[str, SeriesEvaluation] = {}
    paired = []
    for result in results:
        youden, measurand = None, result.series.measurand.id
        if result.assigned is not None and result.sigma_pt is not None:
            youden = _youden(last[measurand], result) if measurand in last else None
            last[measurand] = result
        paired.append(replace(result, youden=youden))
    return tuple(paired)


def _youden(first: SeriesEvaluation, second: SeriesEvaluation) -> Youden | None:
    a, b = first.means_left, second.means_left
    both = [participant for participant in a if participant in b]
    if len(both) < FEWEST_PAIRS:
        return None
    rho = rank_correlation([a[id_] for id_ in both], [b[id_] for id_ in both])
    critical = rank_correlation_critical(len(both), 0.05)
    return Youden(first.series.level or "", len(both), rho, critical, (rho or 0) > critical)
