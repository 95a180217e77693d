"""What the final report and a certificate hold. They take the web report's own blocks."""

from collections.abc import Iterator
from datetime import date

from ptsite.compose.blocks import Bullets, Fact, Facts, Notice, Page, Section
from ptsite.compose.own.verdict import own_series, own_table
from ptsite.compose.report.overview import report_pages
from ptsite.compose.report.revisions import (
    changes_table,
    full_status,
    report_number,
    revision_sentence,
    short_status,
)
from ptsite.language.wording import Wording, wording_for
from ptsite.model.issue import PDF_KEYWORD
from ptsite.model.text import Text, joined
from ptsite.model.views import ReportView
from ptsite.render import Json
from ptsite.render.pdf.content import blocks_json, section_json
from ptsite.render.pdf.spans import spans_json

_ORDER_ON_PAPER = (
    "about", "amendments", "plan", "procedure", "reading", "series", "map",
    "commentary", "findings",
)  # fmt: skip
_LABELS = (
    "contents", "end", "certificate", "laboratory", "took_part", "in_tests", "no_claim", "annex",
)  # fmt: skip


def report_document(report: ReportView) -> Json:
    w = wording_for(report.plan.language)
    overview, *pages = report_pages(report, w)
    sections = {one.anchor: one for one in (*overview.sections, _procedure(report, w))}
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
    return _frame(report, report_number(report, w), w) | {
        "kind": spans_json(short_status(report, w)),
        "cover": blocks_json([_facts(cover, w)], w),
        "sections": _present(section_json(one, w) for one in (*ordered, *sections.values())),
        "chapters": [_chapter(page, w) for page in pages],
    }


def certificate_number(report: ReportView, participant: str) -> str:
    revision = report.revisions[-1].number if report.revisions else 0
    return f"{report.plan.code}-{participant}-{revision}"


def certificate_document(report: ReportView, participant: str, name: str, address: str) -> Json:
    plan, w = report.plan, wording_for(report.plan.language)
    own = own_series(report, participant)
    tested = dict.fromkeys(one.result.series.measurand for one in own if one.row.took_part)
    number = certificate_number(report, participant)
    issued = w.day(report.revisions[-1].day) if report.revisions else short_status(report, w)
    amended = len(report.revisions) > 1
    changes = (
        [c for c in report.revisions[-1].changes if c.participant == participant] if amended else []
    )
    replaces = (
        joined(
            " ",
            [
                w("pdf.replaces", number=f"{plan.code}-{participant}-{len(report.revisions) - 1}"),
                revision_sentence(report.revisions, w),
            ],
        )
        if amended
        else ""
    )
    facts = {
        "pdf.certificate_number": number,
        "pdf.participant_id": participant,
        "report_number": report_number(report, w),
        "pdf.date": issued,
        "authorised_by": report.statements.authorised_by,
    }
    annex = [own_table(own, None, w), *filter(None, [changes_table(changes, report, w)])]
    return _frame(report, w("pdf.certificate_numbered", number=number), w) | {
        "signatory": spans_json(report.statements.authorised_by or ""),
        "name": spans_json(name),
        "address": spans_json(address),
        "round": spans_json(joined(" · ", [plan.code, plan.scheme])),
        "tests": [spans_json(f"{m.name} ({m.standard})" if m.standard else m.name) for m in tested],
        "facts": blocks_json([_facts(facts, w), *([Notice(replaces)] if replaces else [])], w),
        "annex": blocks_json(annex, w),
    }


def _frame(report: ReportView, number: Text, w: Wording) -> Json:
    """What every page of both documents has."""
    provider, plan = report.provider, report.plan
    marks = [
        w("simulated") if plan.simulated else None,
        w("pdf.preview") if report.preview else None,
    ]
    day = report.revisions[-1].day if report.revisions else date.today()
    return {
        "keyword": PDF_KEYWORD,
        "language": w.language,
        "title": spans_json(plan.title),
        "number": spans_json(str(number)),
        "provider": spans_json(provider.name or ""),
        "contact": spans_json(joined(" · ", [provider.address, provider.email, provider.url])),
        "mark": spans_json(joined(" ", marks)),
        "date": {"year": day.year, "month": day.month, "day": day.day},
        "page": w.plain("pdf.page", page="\0", pages="\1").replace("\1", "\0").split("\0"),
        "labels": {label: spans_json(w(f"pdf.{label}")) for label in _LABELS},
    }


def _facts(texts: dict[str, Text | None], w: Wording) -> Facts:
    return Facts(tuple(Fact(w(key), text) for key, text in texts.items() if text))


def _procedure(report: ReportView, w: Wording) -> Section:
    """Only the steps that this round used."""
    results = [result for result in report.results if not result.cancelled]
    steps = {
        "decisions": any(result.decisions for result in report.results),
        "mandel": any(result.mandel.h_5 for result in results),
        "cochran": any(test.test == "cochran" for result in results for test in result.tests),
        "grubbs": any(test.test == "grubbs_high" for result in results for test in result.tests),
        "precision": True,
    }
    methods = dict.fromkeys(result.assigned.method for result in results if result.assigned)
    scores = dict.fromkeys(result.score for result in results if result.assigned)
    sentences = [
        *(w(f"procedure.{step}") for step, used in steps.items() if used),
        *(
            [w("procedure.assigned", methods=w.listing([w.plain(f"method.{m}") for m in methods]))]
            if methods
            else []
        ),
        joined(
            " ",
            [*(w(f"formula.{score}") for score in scores | {"zeta": None}), w("formula.unrounded")],
        ),
    ]
    return Section("procedure", w("pdf.procedure"), (Bullets(tuple(sentences)),))


def _chapter(page: Page, w: Wording) -> Json:
    return {
        "title": spans_json(page.title),
        "subtitle": spans_json(page.subtitle),
        "level": 2 if "/" in page.slug else 1,
        "lead": blocks_json(page.lead, w),
        "sections": _present(section_json(one, w) for one in page.sections),
    }


def _present(sections: Iterator[Json | None]) -> list[Json]:
    return [one for one in sections if one]
