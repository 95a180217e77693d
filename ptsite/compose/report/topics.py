"""The method pages that explain the statistics in each section of a report."""

from collections.abc import Iterable
from dataclasses import replace

from ptsite.compose.blocks import Section
from ptsite.model.evaluation import SeriesEvaluation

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
    "advice": ("after-a-signal", "uncertainty"),
    "own-scores": ("scores", "assigned-value", "sigma-pt"),
}


def with_scheme_topics(part: Section | None, results: Iterable[SeriesEvaluation]) -> Section | None:
    """Adds the pages on what these series do otherwise than most."""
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
