"""How X, σ_pt and the ratings came about, and the range of means that was satisfactory.

It is told from what happened, and not from the settings.
"""

from collections.abc import Iterable, Iterator, Sequence

from ptsite.compose.blocks import Fact, Facts, Paragraph
from ptsite.language import numbers
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import Performance, SeriesEvaluation, TestName
from ptsite.model.scores import SCORES, RatedBy
from ptsite.model.settings import Experts, Horn, Reference, Series, Tolerance
from ptsite.model.text import Text, joined
from ptsite.rounding import decimals_for
from ptsite.stats.horn import USUAL_QUANTILE, horn_coverage

_ENOUGH_FOR_A_GATE = 8


def satisfactory_range(
    result: SeriesEvaluation, fmt: SeriesFormat, row: Performance | None = None, unit: bool = False
) -> Text:
    """Format the range of satisfactory means, or return "" if there is none.

    On a logarithmic scale it also has the counts.
    """
    if (row and row.is_under_review) or not (ends := result.satisfactory_range(row)):
        return ""
    w, decimals = fmt.w, max(fmt.decimals, decimals_for((ends[1] - ends[0]) / 2, 2))
    low, high = (numbers.fixed(float(end), decimals, w) for end in ends)
    said = w("range", low=low, high=numbers.with_unit(high, fmt.unit) if unit else high)
    if not fmt.scale.is_linear:
        counts = w("range", low=fmt.count(float(ends[0])), high=fmt.count(float(ends[1])))
        said = w("both_scales", log=said, count=counts)
    kind = SCORES[result.score]
    return said if kind.warning or kind.passes_at_limit else w("range.strict", range=said)


def is_from_few(result: SeriesEvaluation) -> bool:
    """Tell whether the ratings rest on the spread of so few that a large bias can pass."""
    is_rated = result.assigned is not None and result.rests_on_own_spread
    return is_rated and (result.sigma_p or 0) < _ENOUGH_FOR_A_GATE


def few_participants(result: SeriesEvaluation, w: Wording) -> Text:
    return w("range.from_few", p=result.sigma_p) if is_from_few(result) else ""


def range_paragraph(result: SeriesEvaluation, fmt: SeriesFormat) -> Paragraph | None:
    """State the satisfactory range of a series, or a method group, in which somebody is rated."""
    if not any(row.rating for row in result.own_rows):
        return None
    if SCORES[result.score].rests_on_U:
        return Paragraph(fmt.w("range.by_own_U"))
    if not (ends := satisfactory_range(result, fmt, unit=True)):
        return None
    key = "range.outside_groups" if result.groups else "range.of_series"
    return Paragraph(joined(" ", [fmt.w(key, range=ends), few_participants(result, fmt.w)]))


_TEST_NAMES: dict[TestName, str] = {
    "cochran": "topic.cochran",
    "grubbs_high": "topic.grubbs",
    "robust_distance": "basis.outliers.distance",
}


def basis(result: SeriesEvaluation, fmt: SeriesFormat) -> Facts:
    w = fmt.w
    texts = {
        "basis.outliers": joined(" ", _outliers(result, w)),
        "section.scores": formulas(result.scores_given, w),
    }
    more = (Fact(w(key), text) for key, text in texts.items() if text)
    return Facts((*how_established(result, fmt), *more))


def how_established(
    result: SeriesEvaluation, fmt: SeriesFormat, in_general: bool = False
) -> tuple[Fact, ...]:
    """Say how X, σ_pt and δ came about. Told `in_general`, the number that counts is just p."""
    w, settings = fmt.w, result.series.settings
    texts = {
        "setting.scale": "" if fmt.scale.is_linear else w("basis.log10"),
        "section.groups": w("basis.groups", minimum=settings.minimum_participants)
        if result.groups
        else "",
        "key.X": _how_assigned(result, fmt, in_general),
        "sigma_pt": _how_sigma(result, fmt) if uses_sigma(result) else "",
        "key.delta": _how_tolerance(result, fmt) if result.score == "P_A" else "",
    }
    return tuple(Fact(w(key), text) for key, text in texts.items() if text)


def uses_sigma(result: SeriesEvaluation) -> bool:
    """Tell whether σ_pt is worth listing. Under a tolerance, only limits and studies need it."""
    return result.score != "P_A" or bool(result.series.settings.rate_limits or result.homogeneity)


def of_what(series: Series, w: Wording) -> Text:
    """Name what a percentage is taken of."""
    return w("basis.of_X" if series.scale.is_linear else "basis.of_log_X")


def method_name(result: SeriesEvaluation, w: Wording) -> str:
    assigned = result.assigned or result.assigned_category
    assert assigned is not None
    is_median = result.has_note("median_assigned")
    return w.plain("method.median" if is_median else f"method.{assigned.method}")


def formulas(scores: Sequence[RatedBy], w: Wording) -> Text:
    sentences = [w(f"formula.{name}") for name in scores]
    return joined(" ", [*sentences, w("formula.unrounded")]) if scores else ""


def scale(scores: Iterable[RatedBy], w: Wording) -> Text:
    """State the limits of the scores that are shown."""
    names = set(scores)
    families = sorted({SCORES[name].family for name in names})
    if "z" in families and len(families) > 1:
        families = [*(family for family in families if family != "z"), "others"]
    if "limit_z" in names:
        families.append("limit_z")
    return joined(" ", (w(f"scale.{family}") for family in families))


def horn_words(method: Horn, w: Wording) -> Text:
    if method.t_L:
        return w("basis.horn.given", t_L=numbers.shortest(method.t_L, w))
    quantile = method.quantile or USUAL_QUANTILE
    figures = {"quantile": quantile, "coverage": horn_coverage(quantile)}
    return w("basis.horn.coverage", **{k: numbers.shortest(x, w) for k, x in figures.items()})


def tolerance_words(rule: Tolerance, value: Text, series: Series, w: Wording) -> Text:
    key = "percent" if rule.value is None else "both" if rule.percent else "value"
    percent = numbers.shortest(rule.percent or 0, w)
    return w(f"basis.delta.{key}", value=value, percent=percent, what=of_what(series, w))


def _how_assigned(result: SeriesEvaluation, fmt: SeriesFormat, in_general: bool) -> Text:
    w, settings, assigned = fmt.w, result.series.settings, result.assigned
    method = settings.assigned_value
    if assigned is None:
        return w("basis.none")
    p = "p" if in_general and assigned.p == result.precision.p else assigned.p
    if result.assigned_kept:
        return w("basis.kept", method=method_name(result, w))
    if result.has_note("median_assigned"):
        return w("basis.collapsed", p=p)
    if isinstance(method, Reference):
        U, k = fmt.as_sent.spread(method.U, unit=True), numbers.shortest(method.k, w)
        key = "reference" if fmt.scale.is_linear else "reference_log10"
        return w("basis.reference_without_U" if method.U is None else f"basis.{key}", U=U, k=k)
    if isinstance(method, Experts):
        left_out = {id_ for n in result.notes if n.code == "experts_left_out" for id_ in n.ids}
        used = [id_ for id_ in method.participants if id_ not in left_out]
        return w("basis.experts" if used[1:] else "basis.expert", ids=w.listing(used))
    key = assigned.method + ("_without_spread" if result.has_note("no_spread") else "")
    how = w(f"basis.{key}", p=p, s=w(f"spread.{settings.spread_of_median}"))
    return joined(" ", [how, horn_words(method, w) if isinstance(method, Horn) else None])


def _how_sigma(result: SeriesEvaluation, fmt: SeriesFormat) -> Text:
    w, settings = fmt.w, result.series.settings
    if result.sigma_pt is None:
        return w("basis.none")
    if result.assigned_kept:
        return w("basis.sigma.kept")
    for bound in ("minimum", "maximum"):
        if result.has_note(f"sigma_at_{bound}"):
            return w(f"basis.sigma.{bound}")
    return w(
        f"basis.sigma.{settings.sigma_source}",
        percent=numbers.shortest(settings.sigma_pt.percent or 0, w),
        what=of_what(result.series, w),
        slope=numbers.shortest(settings.sigma_pt.slope or 0, w),
        intercept=fmt.spread(settings.sigma_pt.intercept, unit=True),
        s_R=fmt.spread(settings.sigma_pt.s_R, unit=True),
        s_r=fmt.spread(settings.sigma_pt.s_r, unit=True),
    )


def _how_tolerance(result: SeriesEvaluation, fmt: SeriesFormat) -> Text:
    rule = result.series.settings.tolerance
    if result.tolerance is None:
        return fmt.w("basis.none")
    if result.assigned_kept or rule is None:
        return fmt.w("basis.sigma.kept")
    return tolerance_words(rule, fmt.spread(rule.value, unit=True), result.series, fmt.w)


def _outliers(result: SeriesEvaluation, w: Wording) -> Iterator[Text]:
    ran = [w.plain(key) for test, key in _TEST_NAMES.items() if result.ran(test)]
    if not ran:
        yield w("basis.outliers.untested")
        return
    yield w("basis.outliers.tests", tests=w.listing(ran))
    found = {
        test.participants[0]
        for test in result.tests
        if test.verdict == "outlier" and test.consequence != "advisory"
    }
    groups: dict[str, list[str]] = {}
    for row in (row for row in result.participants if row.id in found):
        fate = ("scored" if row.rating else "unscored") if row.id in result.removed else "kept"
        if row.is_under_review and fate == "unscored":
            fate = "under_review"
        groups.setdefault(fate, []).append(row.id)
    yield from (w(f"basis.outliers.{fate}", ids=w.listing(ids)) for fate, ids in groups.items())
    is_quiet = all(
        test.verdict == "correct"
        or (test.verdict == "straggler" and test.consequence != "advisory")
        for test in result.tests
    )
    if is_quiet:
        where = ".in_group" if result.group else ".of_all" if result.groups else ""
        yield w(f"basis.outliers.none{where}")
