"""Step 1: apply the coordinator's decisions to what was sent, and sum up each cell."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ptsite.model.evaluation import State
from ptsite.model.results import LIMIT_SIGNS, Cell, SentCells
from ptsite.model.settings import Decision, Series
from ptsite.stats.arrays import FloatArray, IntArray, mean_and_deviation, merge_ties

_NONE_DROPPED: frozenset[int] = frozenset()
_NONE_CORRECTED: Mapping[int, float] = {}


@dataclass(frozen=True)
class CellColumns:
    """The cells of a series after the decisions, with their figures on the series' scale.

    Each field is an array with an entry for each cell. A figure that is undefined is NaN.
    """

    sent: SentCells
    """All cells of the series. It is the one field that a selection leaves as it is."""
    place: IntArray
    """Each cell's place in `sent`."""
    id: NDArray[Any]
    state: NDArray[Any]
    kept: NDArray[np.bool_]
    dropped: NDArray[Any]
    corrected: NDArray[Any]
    values: NDArray[Any]
    """The values that count; none where the cell has no mean."""
    n: IntArray
    mean: FloatArray
    s: FloatArray
    u: FloatArray
    U: FloatArray

    def __len__(self) -> int:
        return len(self.id)

    def __getitem__(self, rows: NDArray[Any]) -> "CellColumns":
        if rows.dtype == np.bool_ and len(rows := rows.nonzero()[0]) == len(self):
            return self
        _, *arrays = self.__dataclass_fields__
        return CellColumns(self.sent, *(getattr(self, name)[rows] for name in arrays))

    def among(self, ids: Iterable[str]) -> NDArray[np.bool_]:
        is_among = np.zeros(len(self), np.bool_)
        is_among[[self._places[id_] for id_ in ids if id_ in self._places]] = True
        return is_among

    def without(self, ids: Iterable[str]) -> "CellColumns":
        return self[~self.among(ids)]

    @cached_property
    def _places(self) -> dict[str, int]:
        return dict(zip(self.id.tolist(), count()))

    @cached_property
    def counted(self) -> "CellColumns":
        return self[self.state == "included"]

    @cached_property
    def replicated(self) -> "CellColumns":
        return self[self.n > 1]

    @cached_property
    def means(self) -> FloatArray:
        return merge_ties(self.mean)

    @property
    def deviations(self) -> FloatArray:
        return np.where(self.n > 1, self.s, 0.0)

    def as_sent(self) -> dict[str, Iterable[object]]:
        """Return the columns that a participant's row takes over as they are."""
        names = ("id", "state", "dropped", "corrected", "n")
        cells = map(self.sent.__getitem__, self.place.tolist())
        return {"cell": cells, **{name: getattr(self, name).tolist() for name in names}}

    def replicates(self, at: int) -> list[int]:
        """Return the numbers of the replicates that gave one cell's `values`."""
        cell = self.sent.chosen({self.id[at]: self.place[at]})[0]
        return list(cell.counted(self.dropped[at], self.corrected[at]) or ())

    def head_count(self) -> tuple[int, int]:
        """Return how many count, and how many were excluded."""
        states = self.state.tolist()
        return states.count("included"), states.count("excluded")


class _DecidedCell(NamedTuple):
    state: State
    kept: bool
    dropped: frozenset[int]
    corrected: Mapping[int, float]
    values: tuple[float, ...]


def decisions_by_cell(
    decisions: Sequence[Decision], cells: Sequence[Cell]
) -> dict[int, list[Decision]]:
    """Return the decisions that apply to each cell that has any, by the cell's place."""
    places = {cell.participant: at for at, cell in enumerate(cells)} if decisions else {}
    applying = defaultdict(list)
    for decision in decisions:
        for id_ in [decision.participant] if decision.participant else places:
            if id_ in places and decision.replicate in (None, *cells[places[id_]].replicates):
                applying[places[id_]].append(decision)
    return applying


def decide(
    cells: Sequence[Cell], decisions: Mapping[int, list[Decision]], series: Series
) -> CellColumns:
    """Apply the decisions, which are by the place of their cell."""
    sent, size = SentCells.of(cells), len(cells)
    decided: dict[str, NDArray[Any]] = {
        "state": np.full(size, "included", object),
        "kept": np.zeros(size, np.bool_),
        "dropped": np.full(size, _NONE_DROPPED),
        "corrected": np.full(size, _NONE_CORRECTED),
        "values": np.fromiter(sent.by_cell(sent.magnitudes.tolist()), object, size),
    }
    n = sent.sizes.copy()
    for at in {*decisions, *_not_plain(sent, series)}:
        for name, value in _decide(cells[at], decisions.get(at, ()), series)._asdict().items():
            decided[name][at] = value
        n[at] = len(decided["values"][at])
    mean, s = np.full((2, size), np.nan)
    if n.any():
        mean[n > 0], s[n > 0] = zip(*map(mean_and_deviation, decided["values"][n > 0]), strict=True)
    U = _expanded(sent.U, sent.relative_U, mean, series)
    return CellColumns(
        sent, np.arange(size), sent.participant, n=n, mean=mean, s=s, u=U / sent.k, U=U, **decided
    )


def _not_plain(cells: SentCells, series: Series) -> Iterable[int]:
    """Return the places of the cells whose numbers do not simply count as they were sent."""
    if series.measurand.categories or not series.scale.is_linear:
        return range(len(cells))
    is_odd = np.isnan(cells.magnitudes)
    joined = "".join(texts := cells.sent.tolist())
    if any(sign in joined for sign in LIMIT_SIGNS):
        is_odd |= [text.startswith(LIMIT_SIGNS) for text in texts]
    return map(int, np.flatnonzero(cells.has_any(is_odd) | (cells.sizes == 0)))


def _expanded(U: FloatArray, relative: FloatArray, means: FloatArray, series: Series) -> FloatArray:
    """Return each cell's U on the series' scale."""
    scale, slopes, results = series.scale, np.where(np.isnan(means), np.nan, 1.0), means
    if not scale.is_linear:
        slopes, results = (
            np.array(list(map(f, means.tolist()))) for f in (scale.slope, scale.back)
        )
    of_mean = relative * np.abs(results) * slopes
    return np.where(np.isnan(U), np.where(of_mean == 0, np.nan, of_mean), U * slopes)


def _decide(cell: Cell, decisions: Sequence[Decision], series: Series) -> _DecidedCell:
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
    kept = "keep" in on_cell
    return _DecidedCell(state, kept, dropped, corrected, tuple(values.values()))


def _counted(
    cell: Cell, dropped: frozenset[int], corrected: Mapping[int, float], series: Series
) -> Mapping[int, float] | None:
    """Return the values that count, or None for a censored cell.

    They are on the series' scale, or are places among its categories.
    """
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
