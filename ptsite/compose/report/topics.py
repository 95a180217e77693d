"""The method pages that explain the statistics in each section of a report."""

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
    "youden": ("youden",),
    "history": ("history", "after-a-signal"),
    "budget": ("uncertainty", "history"),
    "advice": ("after-a-signal", "uncertainty"),
    "own-scores": ("scores", "assigned-value", "sigma-pt"),
}
