"""How X, σ_pt and the ratings came about, told from what happened and not from the settings."""

from collections.abc import Iterable, Iterator, Sequence

from ptsite.compose.blocks import Fact, Facts
from ptsite.language import numbers
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import SeriesEvaluation
from ptsite.model.settings import Experts, Horn, QHampel, Reference, Score
from ptsite.model.text import Text, joined


def basis(result: SeriesEvaluation, fmt: SeriesFormat) -> Facts:
    w = fmt.w
    texts = {
        "key.X": _how_assigned(result, fmt),
        "sigma_pt": _how_sigma(result, fmt),
        "basis.outliers": joined(" ", _outliers(result, w)),
        "section.scores": formulas(result.scores_given, w),
    }
    return Facts(tuple(Fact(w(key), text) for key, text in texts.items() if text))


def method_name(result: SeriesEvaluation, w: Wording) -> str:
    assert result.assigned is not None
    is_median = result.has_note("median_assigned")
    return w.plain("method.median" if is_median else f"method.{result.assigned.method}")


def formulas(scores: Sequence[Score], w: Wording) -> Text:
    sentences = [w(f"formula.{name}") for name in scores]
    return joined(" ", [*sentences, w("formula.unrounded")]) if scores else ""


def scale(scores: Iterable[Score], w: Wording) -> Text:
    """The limits of the scores that are shown."""
    shown = set(scores)
    if "En" not in shown:
        return w("scale.z") if shown else ""
    return joined(" ", [w("scale.En"), w("scale.others") if len(shown) > 1 else None])


def _how_assigned(result: SeriesEvaluation, fmt: SeriesFormat) -> Text:
    w, method, assigned = fmt.w, result.series.settings.assigned_value, result.assigned
    if assigned is None:
        return w("basis.none")
    if result.assigned_kept:
        return w("basis.kept", method=method_name(result, w))
    if result.has_note("median_assigned"):
        return w("basis.median", p=assigned.p)
    if isinstance(method, Reference):
        k = numbers.shortest(method.k, w)
        return w("basis.reference", U=fmt.spread(method.U, unit=True), k=k)
    if isinstance(method, Experts):
        left_out = {id_ for n in result.notes if n.code == "experts_left_out" for id_ in n.ids}
        used = [id_ for id_ in method.participants if id_ not in left_out]
        return w("basis.experts", ids=w.listing(used))
    if isinstance(method, Horn) and method.t_L:
        return w("basis.horn_given", p=assigned.p, t_L=numbers.shortest(method.t_L, w))
    return w(f"basis.{assigned.method}", p=assigned.p)


def _how_sigma(result: SeriesEvaluation, fmt: SeriesFormat) -> Text:
    w, rule = fmt.w, result.series.settings.sigma_pt
    if result.sigma_pt is None:
        return w("basis.none")
    if result.assigned_kept:
        return w("basis.sigma.kept")
    for bound in ("minimum", "maximum"):
        if result.has_note(f"sigma_at_{bound}"):
            return w(f"basis.sigma.{bound}")
    by_q = rule.method == "robust" and isinstance(result.series.settings.assigned_value, QHampel)
    return w(
        f"basis.sigma.{'q_method' if by_q else rule.method}",
        percent=numbers.shortest(rule.percent or 0, w),
        s_R=fmt.spread(rule.s_R, unit=True),
        s_r=fmt.spread(rule.s_r, unit=True),
    )


def _outliers(result: SeriesEvaluation, w: Wording) -> Iterator[Text]:
    ran = {"cochran": result.ran("cochran"), "grubbs": result.ran("grubbs_high")}
    if not any(ran.values()):
        yield w("basis.outliers.untested")
        return
    tests = w.listing([w.plain(f"topic.{name}") for name in ran if ran[name]])
    yield w("basis.outliers.tests", tests=tests)
    found = {
        test.participants[0]
        for test in result.tests
        if test.verdict == "outlier" and test.consequence != "advisory"
    }
    groups: dict[str, list[str]] = {}
    for row in (row for row in result.participants if row.id in found):
        fate = ("scored" if row.rating else "unscored") if row.is_outlier else "kept"
        groups.setdefault(fate, []).append(row.id)
    yield from (w(f"basis.outliers.{fate}", ids=w.listing(ids)) for fate, ids in groups.items())
    if not found:
        yield w("basis.outliers.none")
