"""Step 7: whether the test items were alike, and stayed so."""

from collections.abc import Iterable
from typing import Protocol

from ptsite.model.evaluation import NEGLIGIBLE_SHARE, Homogeneity, Stability
from ptsite.model.notes import Note
from ptsite.model.results import Item
from ptsite.model.round import Study
from ptsite.model.settings import Series
from ptsite.stats.arrays import exceeds
from ptsite.stats.homogeneity import item_spread, study_mean
from ptsite.units import Quantity


class HasStudies(Protocol):
    @property
    def homogeneity(self) -> Study: ...

    @property
    def stability(self) -> Study: ...


def studies_of(
    round_: HasStudies, series: Series, sigma_pt: Quantity | None, notes: list[Note]
) -> tuple[Homogeneity | None, Stability | None]:
    homogeneity = _homogeneity(round_.homogeneity.get(series.key, ()), sigma_pt, series, notes)
    return homogeneity, _stability(round_.stability.get(series.key, ()), homogeneity, series, notes)


def on_scale(items: Iterable[Item], series: Series) -> list[list[float]]:
    return [list(map(series.scale.of, item.values)) for item in items]


def _homogeneity(
    items: tuple[Item, ...], sigma_pt: Quantity | None, series: Series, notes: list[Note]
) -> Homogeneity | None:
    if not items:
        return None
    found, unit = item_spread(on_scale(items, series)), series.unit
    limit = None if sigma_pt is None else NEGLIGIBLE_SHARE * sigma_pt.m_as(unit.difference)
    extended = None if limit is None else found.extended_limit(limit)
    sufficient, extended_sufficient = (_within(found.s_s, x, found.mean) for x in (limit, extended))
    if sufficient is False:
        code = "inhomogeneous" if found.s_w is not None else "inhomogeneous_unreplicated"
        notes.append(Note("inhomogeneous_in_doubt" if extended_sufficient else code, warning=True))
    return Homogeneity(
        items=items,
        mean=unit.value(found.mean),
        s_x=unit.spread(found.s_x),
        s_w=None if found.s_w is None else unit.spread(found.s_w),
        s_s=unit.spread(found.s_s),
        limit=None if limit is None else unit.spread(limit),
        sufficient=sufficient,
        extended_limit=None if extended is None else unit.spread(extended),
        extended_sufficient=extended_sufficient,
    )


def _stability(
    items: tuple[Item, ...], before: Homogeneity | None, series: Series, notes: list[Note]
) -> Stability | None:
    if not items or before is None:
        return None
    mean, unit = study_mean(on_scale(items, series)), series.unit
    difference = abs(mean - before.mean.magnitude)
    difference = difference if exceeds(difference, 0, mean) else 0.0
    sufficient = _within(difference, None if before.limit is None else before.limit.magnitude, mean)
    if sufficient is False:
        notes.append(Note("unstable", warning=True))
    return Stability(items, unit.value(mean), unit.spread(difference), before.limit, sufficient)


def _within(figure: float, limit: float | None, mean: float) -> bool | None:
    return None if limit is None else not exceeds(figure, limit, mean)
