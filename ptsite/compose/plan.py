"""The plan as a controlled document, with the statistical procedure that its settings imply.

It has no expert's ID, and no hint at the answer.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ptsite.compose.blocks import Block, Bullets, Fact, Facts, Heading, Paragraph, Prose, section
from ptsite.compose.report.categories import consensus_rule, rating_rule
from ptsite.compose.report.outline import series_title
from ptsite.compose.report.plan import milestone_name, numbers_of_participants, replicates_of
from ptsite.compose.report.rating_basis import formulas, horn_words, of_what, scale, tolerance_words
from ptsite.compose.report.revisions import revision_sentence, signed, void_sentence
from ptsite.compose.report_and_certificate import PaperReport, frame_of, stated_facts
from ptsite.language import numbers
from ptsite.language.numbers import unit_of
from ptsite.language.wording import Wording
from ptsite.model.issue import Revision, SignOff
from ptsite.model.plan import Measurand, Plan
from ptsite.model.provider import Provider
from ptsite.model.round import Statements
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
    if numeric := [candidate for candidate in series if not candidate.measurand.categories]:
        yield from _for_numbers(numeric, w)
    if len(numeric) < len(series):
        yield from _steps("categories", ["categories", "secret_category"], w)
    yield from _steps("plan.review", ["review"], w)
    yield from _by_series(series, w)


def _steps(heading: str, names: Iterable[str], w: Wording) -> Iterator[Block]:
    yield Heading(w(heading), heading)
    for name in filter(None, names):
        yield Paragraph(w(f"plan.step.{name}"))
        if name in _FORMULAS:
            yield Prose(f"$$\n{_FORMULAS[name]}\n$$")


def _for_numbers(all_series: Sequence[Series], w: Wording) -> Iterator[Block]:
    has_replicates = any(series.replicates > 1 for series in all_series)
    all_settings = [series.settings for series in all_series]
    yield Paragraph(w("plan.step.overview"))
    yield from _steps("section.mandel", ["mandel_h", "mandel_k" if has_replicates else ""], w)
    tests = ["cochran" if has_replicates else "", "grubbs", "verdicts"]
    if any(settings.draws_on_participants for settings in all_settings):
        tests.append("distance")
    yield from _steps("section.tests", tests, w)
    precision = ("precision", "between", "limits") if has_replicates else ("reproducibility",)
    yield from _steps("section.precision", precision, w)
    methods = [settings.assigned_value.name for settings in all_settings]
    uses_a = "experts" in methods or any(
        settings.sigma_source == "robust" for settings in all_settings
    )
    named = dict.fromkeys([*methods, "algorithm_a" if uses_a else ""])
    yield from _steps("key.X", ["secret", *named, "departures"], w)
    scores = list(
        dict.fromkeys([*(name for settings in all_settings for name in _scores(settings)), "zeta"])
    )
    yield from _steps("section.scores", ["scores"], w)
    sentences = [
        formulas(scores, w),
        w("plan.step.zeta"),
        w("plan.step.En") if "En" in scores else None,
        scale(scores, w),
        w("plan.step.signal")
        if any(settings.exclude_outliers for settings in all_settings)
        else None,
    ]
    yield Paragraph(joined(" ", sentences))


def _scores(settings: Settings) -> list[RatedBy]:
    main: list[RatedBy] = ["z", "z_prime"] if settings.score == "auto" else [settings.score]
    return [*main, "limit_z"] if settings.rate_limits else main


def _by_series(all_series: Sequence[Series], w: Wording) -> Iterator[Block]:
    groups: dict[tuple[tuple[str, Text | None], ...], list[Series]] = {}
    for series in all_series:
        groups.setdefault(tuple(_announced(series, w).items()), []).append(series)
    largest = max(groups.values(), key=len)
    for texts, own in sorted(groups.items(), key=lambda group: group[1] is largest):
        rest = w("plan.series.others" if len(groups) > 1 else "plan.series.all")
        is_rest = own is largest and (len(own) > 1 or len(groups) == 1)
        titles = "; ".join(series_title(member) for member in own)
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
    delta = tolerance_words(tolerance, w("plan.delta.fixed"), series, w) if tolerance else None
    return {
        "setting.scale": None if series.scale.is_linear else w("basis.log10"),
        "setting.assigned_value": joined(". ", how),
        "setting.sigma_pt": _sigma(series, w) if settings.rates_by_sigma or not tolerance else None,
        "setting.tolerance": delta,
        "setting.score": w(
            "plan.score.auto" if settings.score == "auto" else f"score.{settings.score}"
        ),
        "setting.rate_limits": w("plan.limits") if settings.rate_limits else None,
        "setting.by_method": w("basis.groups", minimum=minimum) if settings.by_method else None,
        "basis.outliers": w(f"plan.outliers.{outliers}"),
        "setting.minimum_participants": str(minimum),
    }


def _sigma(series: Series, w: Wording) -> Text:
    rule, how = series.settings.sigma_pt, series.settings.sigma_source
    percent = numbers.shortest(rule.percent or 0, w)
    # A rule with figures in the measurand's unit has a sentence without them: they hint at X.
    key = f"plan.sigma.{how}"
    sigma = w(key if key in w else f"basis.sigma.{how}", percent=percent, what=of_what(series, w))
    bounds = (name for name in ("minimum", "maximum") if getattr(rule, name) is not None)
    return joined(" ", [sigma, *(w(f"plan.sigma.{name}") for name in bounds)])


_OBLIGATIONS = ("routine", "instructions", "uncertainty", "alone", "safety", "deadline")


@dataclass(frozen=True, kw_only=True)
class Announcement:
    plan: Plan
    series: Sequence[Series]
    provider: Provider
    statements: Statements
    checked: SignOff | None
    approved: SignOff | None
    revisions: Sequence[Revision]
    """This revision, after the one that it replaces."""
    preview: bool


def plan_document(announcement: Announcement, w: Wording) -> PaperReport:
    plan, provider, words, revision = (
        announcement.plan,
        announcement.provider,
        announcement.statements,
        announcement.revisions[-1],
    )
    number = w("plan.number", code=plan.code, number=revision.number)
    cover = {
        "scheme": plan.scheme,
        "report_status": revision_sentence(announcement.revisions, w)
        if revision.reason
        else joined(
            " ",
            [w("plan.issued", date=w.day(revision.day)), void_sentence(announcement.revisions, w)],
        ),
        "plan.prepared_by": plan.coordinator or w("none_stated"),
        "plan.checked_by": signed(announcement.checked, w) or w("none_stated"),
        "approved_by": signed(announcement.approved, w) or w("none_stated"),
    }
    dates = tuple(Fact(milestone_name(m.name, w), w.period(m.start, m.end)) for m in plan.schedule)
    to = provider.email or provider.address or provider.name or w.plain("provider")
    parts: dict[str, Sequence[Block | None]] = {
        "purpose": [Paragraph(w("plan.purpose.text")), Prose(plan.prose) if plan.prose else None],
        "dates": [Facts(dates) if dates else None],
        "joining": _said(
            w("plan.joining.who"),
            plan.how_to_join or w("apply.to", address=to),
            joined(
                " ",
                [
                    f"{w('participants')}: {numbers_of_participants(plan, w)}.",
                    w("plan.joining.too_few"),
                ],
            ),
        ),
        "measurands": list(_measurands(plan, w)),
        "items": [
            *_said(words.items, w("plan.items.criteria")),
            stated_facts({"subcontracted": words.subcontracted or w("none_stated")}, w),
        ],
        "obligations": [
            Bullets(tuple(w(f"plan.obligation.{key}", address=to) for key in _OBLIGATIONS))
        ],
        "procedure": [
            *procedure_blocks(announcement.series, w),
            stated_facts({"traceability": words.traceability}, w) if words.traceability else None,
        ],
        "reports": _said(
            w("plan.reports.report"),
            w(f"plan.reports.{plan.visibility}"),
            w("plan.reports.certificate"),
        ),
        "confidentiality": _said(w("plan.confidentiality.ids"), w("plan.confidentiality.waiver")),
        "appeals": _said(words.appeals or provider.appeals or w("own.appeal_to", email=to)),
        "references": [Bullets(tuple(_references(announcement, w)))],
    }
    sections = (section(name, w(f"plan.{name}"), *blocks) for name, blocks in parts.items())
    return PaperReport(
        frame=frame_of(provider, plan, number, revision.day, w, announcement.preview),
        kind=w("plan.kind"),
        cover=stated_facts(cover, w),
        sections=tuple(filter(None, sections)),
        chapters=(),
    )


def _said(*texts: Text | None) -> list[Block]:
    return [Paragraph(text) for text in texts if text]


def _measurands(plan: Plan, w: Wording) -> Iterator[Block]:
    for measurand in plan.measurands:
        part = measurand.part and w("part_named", part=measurand.part)
        yield Heading(joined(": ", [part, measurand.title]), measurand.id)
        yield stated_facts(_details(measurand), w)


def _details(measurand: Measurand) -> dict[str, Text | None]:
    return {
        "standard": measurand.standard,
        "code": measurand.id,
        "unit": unit_of(measurand),
        f"categories.{measurand.kind}": "; ".join(measurand.categories),
        "methods": "; ".join(measurand.methods),
        "specification": measurand.specification,
        "item": measurand.item,
        "quantity": measurand.quantity,
        "pieces": str(measurand.pieces or ""),
        "levels": "; ".join(measurand.levels),
        "replicates": replicates_of(measurand),
        "instructions": measurand.instructions,
    }


def _references(announcement: Announcement, w: Wording) -> Iterator[Text]:
    yield w("plan.references.sheet")
    if url := announcement.provider.url:
        yield w("plan.references.site", url=f"{url}rounds/{announcement.plan.folder}/")
        yield w("plan.references.methods", url=f"{url}methods/")
    yield from (w(f"plan.references.{name}") for name in ("17043", "13528", "5725"))
    if standards := list(
        dict.fromkeys(m.standard for m in announcement.plan.measurands if m.standard)
    ):
        yield w("plan.references.standards", standards="; ".join(standards))
