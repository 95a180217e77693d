"""Step 2: Mandel's h and k of the counted cells, before any test removes one."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ptsite.evaluate.decisions import CellColumns
from ptsite.model.evaluation import Indicators
from ptsite.model.notes import Note
from ptsite.stats.arrays import FloatArray, commonest_count
from ptsite.stats.critical import mandel_h_indicator, mandel_k_indicator
from ptsite.stats.mandel import FEWEST_CELLS, mandel_h, mandel_k


@dataclass(frozen=True)
class Consistency:
    indicators: Indicators
    h: Mapping[str, float]
    k: Mapping[str, float]


def consistency(counted: CellColumns, notes: list[Note]) -> Consistency:
    p = len(counted)
    if p < FEWEST_CELLS:
        notes.append(Note("mandel_too_few"))
        return Consistency(Indicators(), {}, {})
    h = _by_id(counted, mandel_h(counted.means, counted.n))
    h_5, h_1 = mandel_h_indicator(p, 0.05), mandel_h_indicator(p, 0.01)
    if not h:
        notes.append(Note("h_undefined"))

    replicated = counted.replicated
    if len(replicated) < FEWEST_CELLS:
        if len(replicated):
            notes.append(Note("k_too_few"))
        return Consistency(Indicators(h_5, h_1), h, {})
    k = _by_id(replicated, mandel_k(replicated.deviations))
    n = commonest_count(replicated.n)
    k_5, k_1 = (mandel_k_indicator(len(replicated), n, alpha) for alpha in (0.05, 0.01))
    if not k:
        notes.append(Note("k_undefined"))
    if np.ptp(counted.n):
        notes.append(Note("unequal_replicates", {"n": n}))
    return Consistency(Indicators(h_5, h_1, k_5, k_1), h, k)


def _by_id(cells: CellColumns, values: FloatArray | None) -> dict[str, float]:
    if values is None:
        return {}
    return dict(zip(cells.id.tolist(), values.tolist(), strict=True))
