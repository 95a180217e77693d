"""Who stated which method, and which methods are scored by themselves."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Protocol, TypeVar

from ptsite.evaluate.decisions import DecidedCell, head_count
from ptsite.model.evaluation import SeriesEvaluation
from ptsite.model.folding import folded
from ptsite.model.results import Cell
from ptsite.model.settings import Series


class _Sent(Protocol):
    @property
    def cell(self) -> Cell: ...


T = TypeVar("T", bound=_Sent)


def by_method(rows: Iterable[T], offered: Sequence[str]) -> dict[str | None, list[T]]:
    """The commonest first, and no method last. Each is spelt as the plan does, or as most do."""
    groups: dict[str, list[T]] = {}
    for row in rows:
        groups.setdefault(folded(row.cell.method), []).append(row)
    planned = {folded(method): method for method in offered}

    def spelling(key: str) -> str | None:
        return planned.get(key) or Counter(r.cell.method for r in groups[key]).most_common(1)[0][0]

    order = sorted(groups, key=lambda key: (not key, -len(groups[key]), key))
    return {spelling(key): groups[key] for key in order}


def method_groups(
    series: Series, cells: Sequence[DecidedCell], kept: SeriesEvaluation | None
) -> Iterator[tuple[str, list[DecidedCell], SeriesEvaluation | None]]:
    """Each with its members, and its earlier self if that is kept.

    Under kept values no group forms or dissolves, since that would move its other members.
    """
    if not (kept.groups if kept else series.settings.by_method):
        return
    earlier = {folded(name): one for name, one in kept.by_group.items()} if kept else {}
    present = (cell for cell in cells if cell.state not in ("withdrawn", "not_reported"))
    for method, members in by_method(present, series.measurand.methods).items():
        is_large = series.settings.has_enough(*head_count(members))
        if method and (folded(method) in earlier if kept else is_large):
            yield method, members, earlier.get(folded(method))
