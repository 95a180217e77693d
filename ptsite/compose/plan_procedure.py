"""The statistical procedure that a round's settings imply, told before any result is in."""

from collections.abc import Iterator, Sequence

from ptsite.compose.blocks import Block, Heading, Paragraph, Prose
from ptsite.compose.paper import stated_facts
from ptsite.compose.report.basis import formulas, scale
from ptsite.compose.report.outline import series_title
from ptsite.language import numbers
from ptsite.language.wording import Wording
from ptsite.model.settings import QHampel, Score, Series, Settings
from ptsite.model.text import Text, joined

_FORMULAS = {
    "mandel_h": (
        r"h_i = \frac{\bar{y}_i - \bar{y}}"
        r"{\sqrt{\frac{1}{p - 1} \sum (\bar{y}_j - \bar{y})^2}}"
    ),
    "mandel_k": r"k_i = \frac{s_i \sqrt{p}}{\sqrt{\sum s_j^2}}",
    "cochran": r"C = \frac{s_{\text{max}}^2}{\sum s_i^2}",
    "grubbs": (
        r"G = \frac{\bar{y}_{\text{max}} - m}{s}, \qquad "
        r"G = \frac{m - \bar{y}_{\text{min}}}{s}"
    ),
    "precision": (
        r"s_r^2 = \frac{\sum (n_i - 1) s_i^2}{\sum (n_i - 1)}, \qquad "
        r"s_L^2 = \frac{s_d^2 - s_r^2}{\bar{n}}, \qquad s_R^2 = s_r^2 + s_L^2"
    ),
    "between": (
        r"s_d^2 = \frac{\sum n_i (\bar{y}_i - \bar{y})^2}{p - 1}, \qquad "
        r"\bar{n} = \frac{1}{p - 1} \left( \sum n_i - \frac{\sum n_i^2}{\sum n_i} \right)"
    ),
}


def procedure_blocks(series: Sequence[Series], w: Wording) -> Iterator[Block]:
    has_replicates = any(one.measurand.replicates > 1 for one in series)
    settings = [one.settings for one in series]

    def steps(heading: str, *names: str) -> Iterator[Block]:
        yield Heading(w(heading), heading)
        for name in filter(None, names):
            yield Paragraph(w(f"plan.step.{name}"))
            yield from [Prose(f"$$\n{_FORMULAS[name]}\n$$")] if name in _FORMULAS else ()

    yield Paragraph(w("plan.step.overview"))
    yield from steps("section.mandel", "mandel_h", "mandel_k" * has_replicates)
    yield from steps("section.tests", "cochran" * has_replicates, "grubbs", "verdicts")
    precision = ("precision", "between", "limits") if has_replicates else ("reproducibility",)
    yield from steps("section.precision", *precision)
    methods = [one.assigned_value.name for one in settings]
    uses_a = any(
        one.assigned_value.name == "experts"
        or (one.sigma_pt.method == "robust" and not isinstance(one.assigned_value, QHampel))
        for one in settings
    )
    yield from steps(
        "key.X", "secret", *dict.fromkeys([*methods, "algorithm_a" * uses_a]), "departures"
    )
    scores = list(dict.fromkeys([*(name for one in settings for name in _scores(one)), "zeta"]))
    yield from steps("section.scores", "scores")
    yield Paragraph(
        joined(
            " ",
            [
                formulas(scores, w),
                w("plan.step.zeta"),
                scale(scores, w),
                w("scale.outlier") if any(one.exclude_outliers for one in settings) else None,
            ],
        )
    )
    yield from _by_series(series, w)


def _scores(settings: Settings) -> list[Score]:
    return ["z", "z_prime"] if settings.score == "auto" else [settings.score]


def _by_series(series: Sequence[Series], w: Wording) -> Iterator[Block]:
    groups: dict[tuple[tuple[str, Text], ...], list[Series]] = {}
    for one in series:
        groups.setdefault(tuple(_announced(one.settings, w).items()), []).append(one)
    largest = max(groups.values(), key=len)
    for texts, own in sorted(groups.items(), key=lambda group: group[1] is largest):
        rest = w("plan.series.others" if len(groups) > 1 else "plan.series.all")
        titles = "; ".join(series_title(one) for one in own)
        yield Heading(w("plan.series", series=rest if own is largest else titles), own[0].label)
        yield stated_facts(dict(texts), w)


def _announced(settings: Settings, w: Wording) -> dict[str, Text]:
    rule, percent = settings.sigma_pt, numbers.shortest(settings.sigma_pt.percent or 0, w)
    by_q = rule.method == "robust" and isinstance(settings.assigned_value, QHampel)
    how = "q_method" if by_q else rule.method
    sigma = w(f"plan.sigma.{how}" if how == "precision" else f"basis.sigma.{how}", percent=percent)
    bounds = (
        w(f"plan.sigma.{name}")
        for name in ("minimum", "maximum")
        if getattr(rule, name) is not None
    )
    outliers = (
        ("scored" if settings.score_outliers else "unscored")
        if settings.exclude_outliers
        else "kept"
    )
    return {
        "setting.assigned_value": w(f"method.{settings.assigned_value.name}"),
        "setting.sigma_pt": joined(" ", [sigma, *bounds]),
        "setting.score": w(
            "plan.score.auto" if settings.score == "auto" else f"score.{settings.score}"
        ),
        "basis.outliers": w(f"plan.outliers.{outliers}"),
        "setting.minimum_participants": str(settings.minimum_participants),
    }
