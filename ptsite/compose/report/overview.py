"""A report's first page, and the list of all its pages."""

from collections.abc import Sequence

from ptsite.compose.blocks import (
    Bullets,
    Column,
    Downloads,
    Entry,
    Fact,
    Facts,
    Page,
    Paragraph,
    Prose,
    Row,
    Table,
    section,
)
from ptsite.compose.findings import report_findings
from ptsite.compose.report.outline import Chapter, outline
from ptsite.compose.report.plan import plan_section, round_subtitle
from ptsite.compose.report.ratings import rating_counts
from ptsite.compose.report.revisions import amendments_section, full_status, report_number
from ptsite.compose.report.series import chapter_pages
from ptsite.compose.report.summaries import score_map, summary_table
from ptsite.language.wording import Wording
from ptsite.model.text import Text, joined
from ptsite.model.views import ReportView

_HOW_TO_READ = ("ids", "X", "z", "zeta", "outliers", "signal")


def report_pages(report: ReportView, w: Wording, downloads: Downloads | None = None) -> list[Page]:
    chapters = outline(report)
    return [
        _overview(report, chapters, w, downloads),
        *(page for chapter in chapters for page in chapter_pages(chapter, w)),
    ]


def _overview(
    report: ReportView, chapters: Sequence[Chapter], w: Wording, downloads: Downloads | None
) -> Page:
    plan, commentary = report.plan, report.statements.commentary
    counts = (
        Fact(w("participants"), str(report.senders)),
        Fact(w("section.series"), str(sum(not result.cancelled for result in report.results))),
        *rating_counts(report.rows, w),
    )
    drafted = report_findings(report)
    findings = (Paragraph(w("findings.generated")), Bullets(drafted)) if drafted else ()
    reading = Bullets(tuple(w(f"read.{key}") for key in _HOW_TO_READ))
    sections = (
        amendments_section(report, w),
        section("series", w("section.series"), summary_table(chapters, w)),
        section("map", w("section.map"), score_map(chapters, w)),
        section("commentary", w("section.commentary"), Prose(commentary) if commentary else None),
        section("findings", w("section.findings"), *findings),
        section("reading", w("section.reading"), reading),
        plan_section(plan, w),
        section("about", w("section.about"), about(report, w), _named(report, w)),
        section("downloads", w("section.downloads"), downloads),
    )
    lead = (Facts(counts, prominent=True),)
    return Page("", plan.title, round_subtitle(plan), lead, tuple(filter(None, sections)))


def about(report: ReportView, w: Wording) -> Facts:
    provider, plan, statements = report.provider, report.plan, report.statements
    texts: dict[str, Text | None] = {
        "provider": joined(", ", [provider.name, provider.address, provider.email]),
        "report_number": report_number(report, w),
        "scheme": plan.scheme,
        "report_status": full_status(report, w),
        "coordinator": plan.coordinator,
        "authorised_by": statements.authorised_by,
        "items": statements.items,
        "subcontracted": statements.subcontracted or w("none_stated"),
        "traceability": statements.traceability or _traceability(report, w),
        "confidentiality": w(f"confidentiality.{plan.visibility}"),
        "appeals": statements.appeals,
    }
    return Facts(tuple(Fact(w(key), text) for key, text in texts.items() if text))


def _traceability(report: ReportView, w: Wording) -> Text:
    methods = {result.assigned.method for result in report.results if result.assigned}
    return w("none_stated" if "reference" in methods else "traceability.consensus")


def _named(report: ReportView, w: Wording) -> Table | None:
    rows = tuple(Row((Entry(id_), Entry(name)), (id_,)) for id_, name in report.named)
    columns = (Column(w("id")), Column(w("laboratory"), "prose"))
    return Table("named", w("table.named"), columns, rows) if rows else None
