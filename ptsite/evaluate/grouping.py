"""Who stated which method, and which methods are scored by themselves."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from ptsite.evaluate.decisions import CellColumns
from ptsite.model.evaluation import SeriesEvaluation
from ptsite.model.folding import folded
from ptsite.model.settings import Series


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
    """Each with its members, and its earlier self if that is kept.

    Under kept values no group forms or dissolves, since that would move its other members.
    """
    if not (kept.groups if kept else series.settings.by_method):
        return
    earlier = {folded(name): one for name, one in kept.by_group.items()} if kept else {}
    present = cells[(cells.state != "withdrawn") & (cells.state != "not_reported")]
    stated = [cell.method for cell in present.cell]
    for method, places in by_method(stated, series.measurand.methods).items():
        members = present[np.array(places)]
        is_large = series.settings.has_enough(*members.head_count())
        if method and (folded(method) in earlier if kept else is_large):
            yield method, members, earlier.get(folded(method))
