"""The final report and a certificate as JSON for their Typst templates."""

import io
from collections.abc import Iterator, Sequence

import segno

from ptsite.compose.blocks import Page
from ptsite.compose.parcels import Labels, Letter
from ptsite.compose.report_and_certificate import Certificate, Frame, PaperReport
from ptsite.language.wording import Wording
from ptsite.model.issue import PDF_KEYWORD
from ptsite.render import Json
from ptsite.render.pdf.content import blocks_json, section_json
from ptsite.render.pdf.prose import spans_json

_LABELS = (
    "contents", "end", "certificate", "laboratory", "took_part", "in_tests", "no_claim", "annex",
    "verify",
)  # fmt: skip


def report_json(report: PaperReport, w: Wording) -> Json:
    return _frame(report.frame, w) | {
        "kind": spans_json(report.kind),
        "cover": blocks_json([report.cover], w),
        "sections": _present(section_json(section, w) for section in report.sections),
        "chapters": [_chapter(page, w) for page in report.chapters],
    }


def certificate_json(certificate: Certificate, w: Wording) -> Json:
    return _frame(certificate.frame, w) | {
        "signatory": spans_json(certificate.signatory),
        "name": spans_json(certificate.name),
        "address": spans_json(certificate.address),
        "round": spans_json(certificate.round),
        "tests": list(map(spans_json, certificate.tests)),
        "facts": blocks_json(certificate.facts, w),
        "annex": blocks_json(certificate.annex, w),
        "link": certificate.link,
        "qr": certificate.link and _qr_code(certificate.link),
    }


def letter_json(letter: Letter, w: Wording) -> Json:
    return _frame(letter.frame, w) | {
        "name": spans_json(letter.name),
        "address": spans_json(letter.address),
        "day": w.day(letter.frame.day),
        "blocks": blocks_json(letter.blocks, w),
    }


def labels_json(sheet: Labels, w: Wording) -> Json:
    stickers = [[spans_json(text) for text in vars(label).values()] for label in sheet.labels]
    return _frame(sheet.frame, w) | {"stickers": stickers}


def handout_json(frame: Frame, chapters: Sequence[Json], has_contents: bool, w: Wording) -> Json:
    """Return a handout without the keyword of a confidential PDF, so that a site may publish it."""
    own: Json = {"keyword": [], "chapters": list(chapters), "has-contents": has_contents}
    return _frame(frame, w) | own


def _qr_code(link: str) -> str:
    """Return the link's QR code as SVG."""
    svg = io.BytesIO()
    segno.make_qr(link, error="m").save(svg, kind="svg", border=0, scale=10, xmldecl=False)
    return svg.getvalue().decode()


def _frame(frame: Frame, w: Wording) -> Json:
    language, _, region = w.language.partition("-")
    return {
        "keyword": PDF_KEYWORD,
        "language": language,
        # Typst takes a country's two letters only.
        "region": region if len(region) == 2 else None,
        "title": spans_json(frame.title),
        "number": spans_json(frame.number),
        "provider": spans_json(frame.provider),
        "contact": spans_json(frame.contact),
        "mark": spans_json(frame.mark),
        "date": {"year": frame.day.year, "month": frame.day.month, "day": frame.day.day},
        "page": w.plain("pdf.page", page="\0", pages="\1").replace("\1", "\0").split("\0"),
        "labels": {label: spans_json(w(f"pdf.{label}")) for label in _LABELS},
    }


def _chapter(page: Page, w: Wording) -> Json:
    return {
        "title": spans_json(page.title),
        "subtitle": spans_json(page.subtitle),
        "blocks": blocks_json(page.lead, w),
        "is-one-sheet": page.is_one_sheet,
    }


def _present(sections: Iterator[Json | None]) -> list[Json]:
    return [section for section in sections if section]
