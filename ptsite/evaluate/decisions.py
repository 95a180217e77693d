"""Step 1: apply the coordinator's decisions to what was sent."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ptsite.model.evaluation import State
from ptsite.model.results import Cell
from ptsite.model.settings import Decision, Series
from ptsite.stats.arrays import FloatArray, IntArray, mean_and_deviation, merge_ties

_NONE_DROPPED: frozenset[int] = frozenset()
_NONE_CORRECTED: Mapping[int, float] = {}


@dataclass(slots=True)
class DecidedCell:
    """A cell after the decisions, with its figures on the series' scale."""

    id: str
    cell: Cell
    state: State
    kept: bool
    dropped: frozenset[int]
    corrected: Mapping[int, float]
    values: Mapping[int, float]
    """By replicate; empty where the cell has no mean."""
    mean: float | None
    s: float | None
    u: float | None
    U: float | None


def applicable(decisions: Sequence[Decision], cell: Cell) -> list[Decision]:
    replicates = (None, *cell.replicates)
    return [
        decision
        for decision in decisions
        if decision.participant in (None, cell.participant) and decision.replicate in replicates
    ]


def decide(cell: Cell, decisions: Sequence[Decision], series: Series) -> DecidedCell:
    """`decisions` are those that apply to this cell."""
    on_cell, dropped, corrected = set(), _NONE_DROPPED, _NONE_CORRECTED
    for decision in decisions:
        if decision.replicate is None:
            on_cell.add(decision.action)
        elif decision.action in ("exclude", "withdraw"):
            dropped |= {decision.replicate}
        elif decision.value is not None:
            right = decision.value.m_as(series.measurand.unit.pint)
            corrected = {**corrected, decision.replicate: right}
    counted = _counted(cell, dropped, corrected, series)
    values = counted or {}

    state: State = "excluded" if "exclude" in on_cell else "included"
    if "withdraw" in on_cell:
        state, values = "withdrawn", {}
    elif counted is None:
        state = "censored"
    elif not values:
        state = "excluded" if cell.filled(corrected) else "not_reported"

    mean = s = expanded = None
    if values:
        mean, s = mean_and_deviation(list(values.values()))
        if cell.U is not None:
            expanded = cell.U * series.scale.slope(mean)
        elif cell.relative_U is not None:
            stated = cell.relative_U * abs(series.scale.back(mean))
            expanded = stated * series.scale.slope(mean) or None
    u = None if expanded is None else expanded / cell.k
    kept = "keep" in on_cell
    return DecidedCell(
        cell.participant, cell, state, kept, dropped, corrected, values, mean, s, u, expanded
    )


def _counted(
    cell: Cell, dropped: frozenset[int], corrected: Mapping[int, float], series: Series
) -> Mapping[int, float] | None:
    """On the series' scale, or as places among its categories. None for a censored cell."""
    if categories := series.measurand.categories:
        sent = zip(cell.replicates, cell.sent, strict=True)
        places = {number: float(categories.index(word)) for number, word in sent if word}
        return {n: place for n, place in {**places, **corrected}.items() if n not in dropped}
    counted, scale = cell.counted(dropped, corrected), series.scale
    if counted is None or scale.is_linear:
        return counted
    if not all(map(scale.has, counted.values())):
        return None
    return {replicate: scale.of(number) for replicate, number in counted.items()}


def head_count(cells: Sequence[DecidedCell]) -> tuple[int, int]:
    """Return how many count, and how many were excluded."""
    states = [cell.state for cell in cells]
    return states.count("included"), states.count("excluded")


def means_of(cells: Sequence[DecidedCell]) -> FloatArray:
    return merge_ties(np.array([cell.mean for cell in cells], dtype=np.float64))


def deviations_of(cells: Sequence[DecidedCell]) -> FloatArray:
    return np.array([cell.s or 0.0 for cell in cells], dtype=np.float64)


def counts_of(cells: Sequence[DecidedCell]) -> IntArray:
    return np.array([len(cell.values) for cell in cells], dtype=np.int64)


def with_replicates(cells: Sequence[DecidedCell]) -> list[DecidedCell]:
    return [cell for cell in cells if cell.s is not None]
