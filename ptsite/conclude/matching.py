"""Which issued series an amended one continues, although its measurand or level was renamed."""

from collections.abc import Callable, Hashable
from dataclasses import replace

from ptsite.model.evaluation import Evaluation
from ptsite.model.folding import folded
from ptsite.model.results import Cell
from ptsite.model.round import Cells
from ptsite.model.settings import SeriesKey

_Identity = Callable[[SeriesKey, tuple[Cell, ...]], Hashable]

_IDENTITIES: tuple[_Identity, ...] = (
    lambda key, _: key,
    lambda key, _: tuple(map(folded, key)),
    lambda _, cells: cells,
)


def under_new_names(issued: Evaluation, cells: Cells) -> Evaluation:
    """A series is the same by its name, else by its name in other letters, else by its results."""
    old = dict(issued.cells)
    new, renamed = dict(cells), {}
    for identity in _IDENTITIES:
        then, now = (_unique(identity, side) for side in (old, new))
        for same in then.keys() & now.keys():
            renamed[then[same]] = now[same]
            del old[then[same]], new[now[same]]
    results = []
    for key, result in issued.by_series.items():
        measurand_id, level = renamed.get(key, key)
        measurand = replace(result.series.measurand, id=measurand_id)
        results.append(
            replace(result, series=replace(result.series, measurand=measurand, level=level))
        )
    return Evaluation(issued.plan, tuple(results))


def _unique(identity: _Identity, cells: Cells) -> dict[Hashable, SeriesKey]:
    keys: dict[Hashable, list[SeriesKey]] = {}
    for key, own in cells.items():
        keys.setdefault(identity(key, own), []).append(key)
    return {same: found[0] for same, found in keys.items() if len(found) == 1}
