"""Which pages a report has, and their addresses."""

from collections.abc import Sequence
from dataclasses import dataclass

from ptsite.language.wording import Wording
from ptsite.model.evaluation import Evaluation, SeriesEvaluation
from ptsite.model.plan import Measurand
from ptsite.model.settings import Series
from ptsite.model.text import Text, joined
from ptsite.slugs import slugs

_MOST_NAMED = 10


@dataclass(frozen=True)
class Chapter:
    """A measurand. With a single series, the two share a page."""

    measurand: Measurand
    slug: str
    series: tuple[tuple[str, SeriesEvaluation], ...]

    @property
    def results(self) -> list[SeriesEvaluation]:
        return [result for _, result in self.series]


def outline(evaluation: Evaluation) -> list[Chapter]:
    chapters = []
    measurands = evaluation.plan.measurands
    by_key = evaluation.by_series
    for measurand, slug in zip(measurands, slugs(m.id for m in measurands), strict=True):
        results = [by_key[measurand.id, level] for level in measurand.levels or (None,)]
        pages = [f"{slug}/{level}" for level in slugs(measurand.levels)]
        series = zip(pages if len(pages) > 1 else [slug], results, strict=True)
        chapters.append(Chapter(measurand, slug, tuple(series)))
    return chapters


def series_title(series: Series) -> str:
    return ", ".join(filter(None, (series.measurand.title, series.level)))


def named_series(names: Sequence[Text], w: Wording) -> Text:
    """Semicolons, since a series' title may hold a comma."""
    others = len(names) - _MOST_NAMED
    if others > 1:
        names = [*names[:_MOST_NAMED], w("list.more", count=others)]
    return joined("; ", names)
