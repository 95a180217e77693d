"""What the final report and a certificate say. They take the web report's own blocks."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

from ptsite.compose.blocks import (
    Block,
    Bullets,
    Fact,
    Facts,
    Heading,
    Notice,
    Page,
    Paragraph,
    Section,
    section,
)
from ptsite.compose.own.verdict import own_series, own_table
from ptsite.compose.report.mandel_charts import mandel_key, paper_mandel_figures
from ptsite.compose.report.outline import outline
from ptsite.compose.report.overview import overview_page, without_distances
from ptsite.compose.report.paper import PaperSeries
from ptsite.compose.report.rating_basis import formulas, method_name
from ptsite.compose.report.revisions import (
    full_status,
    moves_table,
    own_moves,
    report_number,
    revision_sentence,
    short_status,
    signed,
)
from ptsite.language.wording import Wording
from ptsite.model.issue import Replacement
from ptsite.model.plan import Measurand, Plan
from ptsite.model.provider import Provider
from ptsite.model.text import Text, joined
from ptsite.model.views import ReportView

_IN_THE_SUMMARY = ("commentary", "findings", "map")
_ORDER_ON_PAPER = (
    "amendments", "series", "further", "decisions", "departures", "mandel", "reading", "basis",
    "procedure", "plan", "about",
)  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class Frame:
    """What every page of a document has."""

    title: Text
    number: Text
    provider: Text
    contact: Text
    mark: Text
    day: date


@dataclass(frozen=True, kw_only=True)
class PaperReport:
    frame: Frame
    kind: Text
    cover: Facts
    sections: tuple[Section, ...]
    chapters: tuple[Page, ...]


@dataclass(frozen=True, kw_only=True)
class Certificate:
    frame: Frame
    signatory: Text
    name: Text
    address: Text
    round: Text
    tests: tuple[Text, ...]
    facts: tuple[Block, ...]
    annex: tuple[Block, ...]
    link: str | None


@dataclass(frozen=True, kw_only=True)
class Edition:
    """One issue of a participant's certificate."""

    participant: str
    name: str
    address: str
    replaces: str | None = None
    """The number of the laboratory's last certificate."""
    is_changed: bool = False
    """Whether an amendment changed what that certificate said, apart from the figures."""
    replacement: Replacement | None = None
    link: str | None = None
    """The address at which the certificate can be checked."""
    states_ranges: bool = True
    """Whether it has the satisfactory ranges. An earlier certificate's check must match it."""


def paper_report(report: ReportView, w: Wording) -> PaperReport:
    chapters, mandel = outline(report), paper_mandel_figures(report.results, w)
    series, key = PaperSeries(chapters, w), Paragraph(mandel_key(w)) if mandel else None
    overview = overview_page(report, chapters, w, None, key, *mandel)
    parts = filter(None, (*overview.sections, _procedure(report, w), series.basis_section()))
    sections = {part.anchor: part for part in parts}
    reading = sections["reading"]
    sections["reading"] = replace(reading, blocks=(*reading.blocks, series.explanations()))
    told = (sections.pop(anchor) for anchor in _IN_THE_SUMMARY if anchor in sections)
    blocks = (block for part in told for block in (Heading(part.title, ""), *part.blocks))
    summary = Section("summary", w("pdf.summary"), (*overview.lead, *blocks))
    ordered = [summary, *(sections.pop(anchor) for anchor in _ORDER_ON_PAPER if anchor in sections)]
    cover = {
        "report_number": report_number(report, w),
        "scheme": report.plan.scheme,
        "report_status": full_status(report, w),
        "coordinator": report.plan.coordinator,
        "authorised_by": report.authorised_by,
        "approved_by": signed(report.approval, w),
        "confidentiality": w(f"confidentiality.{report.plan.visibility}"),
    }
    return PaperReport(
        frame=_frame(report, report_number(report, w), w),
        kind=short_status(report, w),
        cover=stated_facts(cover, w),
        sections=(*ordered, *sections.values()),
        chapters=series.pages(),
    )


def certificate(report: ReportView, edition: Edition, w: Wording) -> Certificate:
    plan, revisions, participant = report.plan, report.revisions, edition.participant
    own, alone = own_series(report, participant), edition.replacement
    tested = dict.fromkeys(series.result.series.measurand for series in own if series.row.took_part)
    number = certificate_number(plan, participant, revisions[-1].number if revisions else 0, alone)
    frame = _frame(report, w("pdf.certificate_numbered", number=number), w)
    frame = replace(frame, day=alone.day) if alone else frame
    signatory = alone.authorised_by if alone else report.authorised_by
    facts = {
        "pdf.certificate_number": number,
        "pdf.participant_id": participant,
        "report_number": report_number(report, w),
        "pdf.date": w.day(frame.day) if revisions else short_status(report, w),
        "authorised_by": signatory,
    }
    moves = own_moves(revisions[-1], participant, w) if edition.replaces and not alone else []
    why = w("pdf.reason", reason=alone.reason) if alone else w("pdf.unchanged")
    why = revision_sentence(revisions, w) if moves or edition.is_changed else why
    notice = Notice(joined(" ", [w("pdf.replaces", number=edition.replaces), why]))
    return Certificate(
        frame=frame,
        signatory=signatory or "",
        name=edition.name,
        address=edition.address,
        round=joined(" · ", [plan.code, plan.scheme]),
        tests=tuple(map(_test_name, tested)),
        facts=(stated_facts(facts, w), *([notice] if edition.replaces else [])),
        annex=(
            own_table(own, None, w, edition.states_ranges),
            *filter(None, [moves_table(moves, w)]),
        ),
        link=edition.link,
    )


def _test_name(measurand: Measurand) -> str:
    is_named = measurand.standard in (None, measurand.distinction)
    return measurand.title if is_named else f"{measurand.title} ({measurand.standard})"


def certificate_number(
    plan: Plan, participant: str, revision: int, alone: Replacement | None
) -> str:
    return f"{plan.code}-{participant}-{revision}" + (f".{alone.edition}" if alone else "")


def _frame(report: ReportView, number: Text, w: Wording) -> Frame:
    day = report.revisions[-1].day if report.revisions else date.today()
    return frame_of(report.provider, report.plan, number, day, w, report.preview)


def frame_of(
    provider: Provider, plan: Plan, number: Text, day: date, w: Wording, preview: bool = False
) -> Frame:
    marks = [w("simulated") if plan.simulated else None, w("pdf.preview") if preview else None]
    return Frame(
        title=plan.title,
        number=str(number),
        provider=provider.name or "",
        contact=joined(" · ", [provider.address, provider.email, provider.url]),
        mark=joined(" ", marks),
        day=day,
    )


def stated_facts(texts: Mapping[str, Text | None], w: Wording) -> Facts:
    return Facts(tuple(Fact(w(key), text) for key, text in texts.items() if text))


def _procedure(report: ReportView, w: Wording) -> Section | None:
    """Describe the procedure, with only the steps that this round used."""
    results = [assessed for r in report.results if not r.cancelled for assessed in r.with_groups]
    steps = {
        "decisions": any(result.decisions for result in report.results),
        "log10": any(not result.series.scale.is_linear for result in results),
        "groups": any(result.groups for result in results),
        "categories": any(result.series.measurand.categories for result in results),
        "mandel": any(result.mandel.h_5 for result in results),
        "cochran": any(result.ran("cochran") for result in results),
        "grubbs": any(result.ran("grubbs_high") for result in results),
        "distance": any(result.ran("robust_distance") for result in results),
        "precision": any(result.precision.s_r is not None for result in results),
    }
    steps["reproducibility"] = not steps["precision"] and any(
        result.precision.s_R is not None for result in results
    )
    methods = list(dict.fromkeys(method_name(result, w) for result in results if result.assigned))
    scores = list(dict.fromkeys(name for result in results for name in result.scores_given))
    said_of = {step: w(f"procedure.{step}") for step, used in steps.items() if used}
    if steps["distance"]:
        said_of["distance"] = joined(" ", [said_of["distance"], without_distances(report, w)])
    sentences = [
        *said_of.values(),
        w("procedure.assigned", methods=w.listing(methods)) if methods else "",
        formulas(scores, w),
    ]
    said = tuple(filter(None, sentences))
    return section("procedure", w("pdf.procedure"), Bullets(said) if said else None)
