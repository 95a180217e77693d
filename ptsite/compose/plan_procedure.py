"""The statistical procedure that a round's settings imply, told before any result is in."""

from collections.abc import Iterable, Iterator, Sequence

from ptsite.compose.blocks import Block, Heading, Paragraph, Prose
from ptsite.compose.paper import stated_facts
from ptsite.compose.report.basis import formulas, horn_words, scale, tolerance_words
from ptsite.compose.report.categories import consensus_rule, rating_rule
from ptsite.compose.report.outline import series_title
from ptsite.language import numbers
from ptsite.language.wording import Wording
from ptsite.model.scores import RatedBy
from ptsite.model.settings import Horn, Series, Settings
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
    if numeric := [one for one in series if not one.measurand.categories]:
        yield from _for_numbers(numeric, w)
    if len(numeric) < len(series):
        yield from _steps("categories", ["categories", "secret_category"], w)
    yield from _steps("plan.review", ["review"], w)
    yield from _by_series(series, w)


def _steps(heading: str, names: Iterable[str], w: Wording) -> Iterator[Block]:
    yield Heading(w(heading), heading)
    for name in filter(None, names):
        yield Paragraph(w(f"plan.step.{name}"))
        yield from [Prose(f"$$\n{_FORMULAS[name]}\n$$")] if name in _FORMULAS else ()


def _for_numbers(series: Sequence[Series], w: Wording) -> Iterator[Block]:
    has_replicates = any(one.replicates > 1 for one in series)
    settings = [one.settings for one in series]
    yield Paragraph(w("plan.step.overview"))
    yield from _steps("section.mandel", ["mandel_h", "mandel_k" * has_replicates], w)
    tests = ["cochran" * has_replicates, "grubbs", "verdicts"]
    if any(one.draws_on_participants for one in settings):
        tests.append("distance")
    yield from _steps("section.tests", tests, w)
    precision = ("precision", "between", "limits") if has_replicates else ("reproducibility",)
    yield from _steps("section.precision", precision, w)
    methods = [one.assigned_value.name for one in settings]
    uses_a = "experts" in methods or any(one.sigma_source == "robust" for one in settings)
    named = dict.fromkeys([*methods, "algorithm_a" * uses_a])
    yield from _steps("key.X", ["secret", *named, "departures"], w)
    scores = list(dict.fromkeys([*(name for one in settings for name in _scores(one)), "zeta"]))
    yield from _steps("section.scores", ["scores"], w)
    sentences = [
        formulas(scores, w),
        w("plan.step.zeta"),
        w("plan.step.En") if "En" in scores else None,
        scale(scores, w),
        w("plan.step.signal") if any(one.exclude_outliers for one in settings) else None,
    ]
    yield Paragraph(joined(" ", sentences))


def _scores(settings: Settings) -> list[RatedBy]:
    main: list[RatedBy] = ["z", "z_prime"] if settings.score == "auto" else [settings.score]
    return [*main, "limit_z"] if settings.rate_limits else main


def _by_series(series: Sequence[Series], w: Wording) -> Iterator[Block]:
    groups: dict[tuple[tuple[str, Text | None], ...], list[Series]] = {}
    for one in series:
        groups.setdefault(tuple(_announced(one, w).items()), []).append(one)
    largest = max(groups.values(), key=len)
    for texts, own in sorted(groups.items(), key=lambda group: group[1] is largest):
        rest = w("plan.series.others" if len(groups) > 1 else "plan.series.all")
        is_rest = own is largest and (len(own) > 1 or len(groups) == 1)
        titles = "; ".join(series_title(one) for one in own)
        yield Heading(w("plan.series", series=rest if is_rest else titles), own[0].label)
        yield stated_facts(dict(texts), w)


def _announced(series: Series, w: Wording) -> dict[str, Text | None]:
    settings = series.settings
    method, minimum = settings.assigned_value, settings.minimum_participants
    if series.measurand.categories:
        is_given = method.name == "reference"
        how = [w(f"method.{method.name}"), None if is_given else consensus_rule(series, w)]
        return {
            "key.category": joined(". ", how),
            "rating": rating_rule(series, w),
            "setting.minimum_participants": None if is_given else str(minimum),
        }
    outliers = (
        ("scored" if settings.score_outliers else "unscored")
        if settings.exclude_outliers
        else "kept"
    )
    how = [w(f"method.{method.name}"), horn_words(method, w) if isinstance(method, Horn) else None]
    tolerance = settings.tolerance if settings.score == "P_A" else None
    delta = tolerance_words(tolerance, w("plan.delta.fixed"), w) if tolerance else None
    return {
        "setting.scale": None if series.scale.is_linear else w("basis.log10"),
        "setting.assigned_value": joined(". ", how),
        "setting.sigma_pt": _sigma(settings, w)
        if settings.rates_by_sigma or not tolerance
        else None,
        "setting.tolerance": delta,
        "setting.score": w(
            "plan.score.auto" if settings.score == "auto" else f"score.{settings.score}"
        ),
        "setting.rate_limits": w("plan.limits") if settings.rate_limits else None,
        "setting.by_method": w("basis.groups", minimum=minimum) if settings.by_method else None,
        "basis.outliers": w(f"plan.outliers.{outliers}"),
        "setting.minimum_participants": str(minimum),
    }


def _sigma(settings: Settings, w: Wording) -> Text:
    rule, how = settings.sigma_pt, settings.sigma_source
    percent = numbers.shortest(rule.percent or 0, w)
    # A rule with figures in the measurand's unit has a sentence without them: they hint at X.
    key = f"plan.sigma.{how}"
    sigma = w(key if key in w else f"basis.sigma.{how}", percent=percent)
    bounds = (name for name in ("minimum", "maximum") if getattr(rule, name) is not None)
    return joined(" ", [sigma, *(w(f"plan.sigma.{name}") for name in bounds)])
