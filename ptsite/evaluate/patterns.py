"""Structure among the results, which changes no score: methods, two groups, and pairs of levels."""

import statistics
from collections.abc import Sequence
from dataclasses import replace

from ptsite.evaluate.decisions import CellColumns
from ptsite.evaluate.grouping import by_method
from ptsite.model.evaluation import (
    MethodSummary,
    Modes,
    Performance,
    SeriesEvaluation,
    Youden,
)
from ptsite.model.notes import Note
from ptsite.stats.arrays import mean_and_deviation
from ptsite.stats.correlation import FEWEST_PAIRS, rank_correlation, rank_correlation_critical
from ptsite.stats.modes import two_groups
from ptsite.units import Unit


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
    """Pairs each level with the one before it, among the levels that have an X and a σ_pt."""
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
