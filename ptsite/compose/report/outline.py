"""Which pages a report has, their addresses and anchors, and the method pages that they link to."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ptsite.compose.blocks import Section
from ptsite.language.wording import Wording
from ptsite.model.evaluation import Evaluation, SeriesEvaluation
from ptsite.model.plan import Measurand, Plan
from ptsite.model.settings import Series
from ptsite.model.text import Text, joined
from ptsite.model.views import ReportView
from ptsite.slugs import slug_of, slugs


def report_route(folder: str) -> str:
    """Return a report's route, whose items open with the round's key, not the laboratory's."""
    return f"report/{folder}/"


def report_pdf_name(report: ReportView) -> str:
    return f"{slug_of(report.plan.folder)}-report-{report.revisions[-1].number}.pdf"


def table_name(plan: Plan, table: str) -> str:
    return f"{slug_of(plan.folder)}-{table}.csv"


MOST_NAMED_SERIES = 10


@dataclass(frozen=True)
class Chapter:
    """A measurand's part of a report. With a single series, the two share a page."""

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
        results = [by_key[measurand.id, level] for level in measurand.series_levels]
        pages = [f"{slug}/{level}" for level in slugs(measurand.levels)]
        series = zip(pages if len(pages) > 1 else [slug], results, strict=True)
        chapters.append(Chapter(measurand, slug, tuple(series)))
    return chapters


def series_title(series: Series) -> str:
    return ", ".join(filter(None, (series.measurand.title, series.level)))


def named_series(names: Sequence[Text], w: Wording, most: int = MOST_NAMED_SERIES) -> Text:
    """Join the names, cutting a long list short. Semicolons part them, as one may hold a comma."""
    others = len(names) - most
    if others > 1:
        names = [*names[:most], w("list.more", count=others)]
    return joined("; ", names)


TOPICS: dict[str, tuple[str, ...]] = {
    "series": ("assigned-value", "sigma-pt", "precision"),
    "levels": ("assigned-value", "sigma-pt", "precision"),
    "map": ("scores", "after-a-signal"),
    "reading": ("how-a-round-runs", "scores", "glossary"),
    "scores": ("scores", "after-a-signal"),
    "results": ("assigned-value", "uncertainty", "cochran", "distribution", "mandel"),
    "mandel": ("mandel",),
    "tests": ("cochran", "grubbs", "critical-values"),
    "precision": ("precision", "trueness-and-precision"),
    "basis": ("assigned-value", "sigma-pt", "scores"),
    "items": ("homogeneity",),
    "methods": ("distribution",),
    "groups": ("method-groups",),
    "categories": ("categories", "after-a-signal"),
    "category-basis": ("categories",),
    "youden": ("youden",),
    "history": ("history", "after-a-signal"),
    "budget": ("uncertainty", "history"),
    "signals": ("after-a-signal", "scores"),
    "advice": ("after-a-signal", "uncertainty"),
    "own-scores": ("scores", "assigned-value", "sigma-pt"),
}


def with_scheme_topics(part: Section | None, results: Iterable[SeriesEvaluation]) -> Section | None:
    """Add to a section the method pages on what these series do otherwise than most."""
    topics: dict[str, None] = {}
    for result in results:
        measurand, settings = result.series.measurand, result.series.settings
        is_simple = settings.assigned_value.name in ("median", "mean") and not measurand.categories
        uses = {
            "simple-estimators": is_simple or settings.sigma_source in ("made", "niqr", "sd"),
            "tolerance": result.score == "P_A",
            "limits": settings.rate_limits,
            "method-groups": settings.by_method,
            "counts": not result.series.scale.is_linear,
            "categories": measurand.categories,
        }
        topics |= dict.fromkeys(topic for topic in uses if uses[topic])
    return replace(part, topics=tuple(topics)) if part else None
