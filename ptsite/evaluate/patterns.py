"""Structure among the results, which changes no score: methods, two groups, and pairs of levels."""

import statistics
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ptsite.evaluate.decisions import DecidedCell, means_of
from ptsite.model.evaluation import (
    AssignedValue,
    MethodSummary,
    Modes,
    Performance,
    SeriesEvaluation,
    Youden,
)
from ptsite.model.folding import folded
from ptsite.model.notes import Note
from ptsite.stats.arrays import mean_and_deviation
from ptsite.stats.correlation import FEWEST_PAIRS, rank_correlation, rank_correlation_critical
from ptsite.stats.modes import two_groups
from ptsite.units import Unit


def modes_of(cells: Sequence[DecidedCell], unit: Unit, notes: list[Note]) -> Modes | None:
    groups = two_groups(means_of(cells))
    if groups is None:
        return None
    notes.append(Note("bimodal", {"low": groups.low_count, "high": groups.high_count}, True))
    low, high = unit.value(groups.low), unit.value(groups.high)
    return Modes(low, high, groups.low_count, groups.high_count)


def method_summaries(
    rows: Sequence[Performance], assigned: AssignedValue | None, unit: Unit
) -> tuple[MethodSummary, ...]:
    """The commonest method first."""
    if not any(row.cell.method for row in rows if row.n):
        return ()
    groups: dict[str, list[Performance]] = {}
    for row in rows:
        if row.n:
            groups.setdefault(folded(row.cell.method), []).append(row)
    order = sorted(groups, key=lambda key: (not key, -len(groups[key]), key))
    return tuple(_summary(groups[key], assigned, unit) for key in order)


def _summary(rows: list[Performance], assigned: AssignedValue | None, unit: Unit) -> MethodSummary:
    spelling = Counter(row.cell.method for row in rows).most_common(1)[0][0]
    who = (spelling, tuple(row.id for row in rows), sum(row.is_signal for row in rows))
    means = list(_means_left(rows).values())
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
    a, b = _means_left(first.participants), _means_left(second.participants)
    both = [participant for participant in a if participant in b]
    if len(both) < FEWEST_PAIRS:
        return None
    rho = rank_correlation([a[id_] for id_ in both], [b[id_] for id_ in both])
    critical = rank_correlation_critical(len(both), 0.05)
    return Youden(first.series.level or "", len(both), rho, critical, (rho or 0) > critical)


def _means_left(rows: Sequence[Performance]) -> dict[str, float]:
    return {
        row.id: row.mean_magnitude
        for row in rows
        if row.state == "included" and row.mean_magnitude is not None
    }
