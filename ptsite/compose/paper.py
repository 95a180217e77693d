"""What the final report and a certificate say. They take the web report's own blocks."""

from dataclasses import dataclass
from datetime import date

from ptsite.compose.blocks import Block, Bullets, Fact, Facts, Notice, Page, Section, section
from ptsite.compose.own.verdict import own_series, own_table
from ptsite.compose.report.basis import formulas, method_name
from ptsite.compose.report.moves import moves_table, own_moves
from ptsite.compose.report.overview import report_pages
from ptsite.compose.report.revisions import (
    full_status,
    report_number,
    revision_sentence,
    short_status,
)
from ptsite.language.wording import Wording
from ptsite.model.plan import Measurand
from ptsite.model.text import Text, joined
from ptsite.model.views import ReportView

_ORDER_ON_PAPER = (
    "about", "amendments", "plan", "procedure", "reading", "mandel", "series", "map",
    "decisions", "commentary", "findings",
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


def paper_report(report: ReportView, w: Wording) -> PaperReport:
    overview, *pages = report_pages(report, w)
    sections = {one.anchor: one for one in (*overview.sections, _procedure(report, w)) if one}
    summary = sections["series"]
    sections["series"] = Section("series", w("pdf.summary"), (*overview.lead, *summary.blocks))
    ordered = [sections.pop(anchor) for anchor in _ORDER_ON_PAPER if anchor in sections]
    cover = {
        "report_number": report_number(report, w),
        "scheme": report.plan.scheme,
        "report_status": full_status(report, w),
        "coordinator": report.plan.coordinator,
        "authorised_by": report.statements.authorised_by,
        "confidentiality": w(f"confidentiality.{report.plan.visibility}"),
    }
    return PaperReport(
        frame=_frame(report, report_number(report, w), w),
        kind=short_status(report, w),
        cover=_facts(cover, w),
        sections=(*ordered, *sections.values()),
        chapters=tuple(pages),
    )


def certificate(
    report: ReportView, participant: str, name: str, address: str, w: Wording
) -> Certificate:
    plan, revisions, own = report.plan, report.revisions, own_series(report, participant)
    tested = dict.fromkeys(one.result.series.measurand for one in own if one.row.took_part)
    number = _certificate_number(report, participant, revisions[-1].number if revisions else 0)
    facts = {
        "pdf.certificate_number": number,
        "pdf.participant_id": participant,
        "report_number": report_number(report, w),
        "pdf.date": w.day(revisions[-1].day) if revisions else short_status(report, w),
        "authorised_by": report.statements.authorised_by,
    }
    notice = changes = None
    if len(revisions) > 1:
        replaced = _certificate_number(report, participant, revisions[-2].number)
        notice = Notice(
            joined(" ", [w("pdf.replaces", number=replaced), revision_sentence(revisions, w)])
        )
        changes = moves_table(own_moves(revisions[-1], participant, w), w)
    return Certificate(
        frame=_frame(report, w("pdf.certificate_numbered", number=number), w),
        signatory=report.statements.authorised_by or "",
        name=name,
        address=address,
        round=joined(" · ", [plan.code, plan.scheme]),
        tests=tuple(map(_test_name, tested)),
        facts=(_facts(facts, w), *filter(None, [notice])),
        annex=(own_table(own, None, w), *filter(None, [changes])),
    )


def _test_name(measurand: Measurand) -> str:
    is_named = measurand.standard in (None, measurand.distinction)
    return measurand.title if is_named else f"{measurand.title} ({measurand.standard})"


def _certificate_number(report: ReportView, participant: str, revision: int) -> str:
    return f"{report.plan.code}-{participant}-{revision}"


def _frame(report: ReportView, number: Text, w: Wording) -> Frame:
    provider, plan = report.provider, report.plan
    marks = [
        w("simulated") if plan.simulated else None,
        w("pdf.preview") if report.preview else None,
    ]
    return Frame(
        title=plan.title,
        number=str(number),
        provider=provider.name or "",
        contact=joined(" · ", [provider.address, provider.email, provider.url]),
        mark=joined(" ", marks),
        day=report.revisions[-1].day if report.revisions else date.today(),
    )


def _facts(texts: dict[str, Text | None], w: Wording) -> Facts:
    return Facts(tuple(Fact(w(key), text) for key, text in texts.items() if text))


def _procedure(report: ReportView, w: Wording) -> Section | None:
    """Only the steps that this round used."""
    results = [result for result in report.results if not result.cancelled]
    steps = {
        "decisions": any(result.decisions for result in report.results),
        "mandel": any(result.mandel.h_5 for result in results),
        "cochran": any(result.ran("cochran") for result in results),
        "grubbs": any(result.ran("grubbs_high") for result in results),
        "precision": any(result.precision.s_r is not None for result in results),
    }
    steps["reproducibility"] = not steps["precision"] and any(
        result.precision.s_R is not None for result in results
    )
    methods = list(dict.fromkeys(method_name(result, w) for result in results if result.assigned))
    scores = list(dict.fromkeys(name for result in results for name in result.scores_given))
    sentences = [
        *(w(f"procedure.{step}") for step, used in steps.items() if used),
        w("procedure.assigned", methods=w.listing(methods)) if methods else "",
        formulas(scores, w),
    ]
    said = tuple(filter(None, sentences))
    return section("procedure", w("pdf.procedure"), Bullets(said) if said else None)
