"""A report's first page, and the list of all its pages."""

from collections.abc import Sequence

from ptsite.compose.blocks import (
    Block,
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
from ptsite.compose.report.decisions import round_decisions
from ptsite.compose.report.mandel_charts import round_mandel_figures
from ptsite.compose.report.outline import Chapter, named_series, outline, series_title
from ptsite.compose.report.plan import plan_section, round_subtitle
from ptsite.compose.report.rating_basis import uses_sigma
from ptsite.compose.report.ratings import rating_counts
from ptsite.compose.report.revisions import amendments_section, full_status, report_number, signed
from ptsite.compose.report.series import chapter_pages
from ptsite.compose.report.summaries import score_map, summary_table
from ptsite.language.wording import Wording
from ptsite.model.text import Text, joined
from ptsite.model.views import ReportView
from ptsite.stats.gross_errors import SIZES

_FIRST_FINDINGS = 4


def report_pages(report: ReportView, w: Wording, downloads: Downloads | None = None) -> list[Page]:
    chapters = outline(report)
    return [
        overview_page(report, chapters, w, downloads, round_mandel_figures(report.results, w)),
        *(page for chapter in chapters for page in chapter_pages(chapter, w)),
    ]


def overview_page(
    report: ReportView,
    chapters: Sequence[Chapter],
    w: Wording,
    downloads: Downloads | None,
    *mandel: Block | None,
) -> Page:
    plan, words = report.plan, report.statements
    commentary = Prose(words.commentary, words.pictures) if words.commentary else None
    counts = (
        Fact(w("participants"), str(report.senders)),
        Fact(w("section.series"), str(sum(not result.cancelled for result in report.results))),
        *rating_counts(report.rows, w),
    )
    departures = tuple(
        joined(": ", [departure.setting and w(f"setting.{departure.setting}"), departure.reason])
        for departure in words.departures
    )
    drafted = report_findings(report)
    first, further = drafted[:_FIRST_FINDINGS], drafted[_FIRST_FINDINGS:]
    findings = (Bullets(first), Paragraph(w("findings.generated"))) if first else ()
    explained = {key: w(f"read.{key}") for key in _how_to_read(report)}
    if "distance" in explained:
        explained["distance"] = joined(" ", [explained["distance"], without_distances(report, w)])
    reading = Bullets(tuple(explained.values()))
    sections = (
        amendments_section(report, w),
        section("commentary", w("section.commentary"), commentary),
        section("findings", w("section.findings"), *findings),
        section("mandel", w("section.mandel"), *mandel),
        section("series", w("section.series"), summary_table(chapters, w)),
        section("map", w("section.map"), score_map(chapters, w)),
        section("decisions", w("section.decisions"), round_decisions(chapters, w)),
        section("departures", w("section.departures"), Bullets(departures) if departures else None),
        section("further", w("section.further"), Bullets(further) if further else None),
        section("reading", w("section.reading"), reading),
        plan_section(plan, w),
        section("about", w("section.about"), about(report, w), _named(report, w)),
        section("downloads", w("section.downloads"), downloads),
    )
    lead = (Facts(counts, prominent=True),)
    return Page("", plan.title, round_subtitle(plan), lead, tuple(filter(None, sections)))


def _how_to_read(report: ReportView) -> list[str]:
    """Return the keys of the reading hints, for only what this report has."""
    results = [assessed for result in report.results for assessed in result.with_groups]
    rated = {row.rated_by for row in report.rows if row.rating}
    given = {name for result in results for name in result.scores_given}
    applies = {
        "ids": True,
        "series": True,
        "X": any(result.assigned for result in results),
        "sigma_pt": any(r.sigma_pt is not None and uses_sigma(r) for r in results),
        "z": "z" in rated,
        "z_prime": "z_prime" in rated,
        "zeta_decides": "zeta" in rated,
        "En": "En" in rated,
        "P_A": "P_A" in rated,
        "limit_z": "limit_z" in rated,
        "category": "category" in rated,
        "groups": any(result.groups for result in results),
        "log10": any(not result.series.scale.is_linear for result in results),
        "zeta": "zeta" in given and bool(rated & {"z", "z_prime"}),
        "outliers": any(result.tests for result in results),
        "distance": any(result.ran("robust_distance") for result in results),
        "under_review": any(row.is_under_review for row in report.rows),
        "signal": any(row.is_judged for row in report.rows),
        "chance": bool(rated & {"z", "z_prime", "zeta"}),
    }
    return [key for key in applies if applies[key]]


def about(report: ReportView, w: Wording) -> Facts:
    provider, plan, statements = report.provider, report.plan, report.statements
    is_signed = report.revisions or report.authorised_by
    texts: dict[str, Text | None] = {
        "provider": joined(", ", [provider.name, provider.address, provider.email]),
        "report_number": report_number(report, w),
        "scheme": plan.scheme,
        "report_status": full_status(report, w),
        "coordinator": plan.coordinator,
        "authorised_by": report.authorised_by,
        "to_be_authorised_by": None if is_signed else statements.authorised_by,
        "approved_by": signed(report.approval, w),
        "items": statements.items,
        "subcontracted": statements.subcontracted or w("none_stated"),
        "traceability": statements.traceability or _traceability(report, w),
        "confidentiality": w(f"confidentiality.{plan.visibility}"),
        "appeals": statements.appeals,
    }
    return Facts(tuple(Fact(w(key), text) for key, text in texts.items() if text))


def _traceability(report: ReportView, w: Wording) -> Text:
    every = (assessed for result in report.results for assessed in result.with_groups)
    methods = {
        found.method
        for evaluation in every
        if (found := evaluation.assigned or evaluation.assigned_category)
    }
    is_consensus = methods and "reference" not in methods
    return w("traceability.consensus" if is_consensus else "none_stated")


def _named(report: ReportView, w: Wording) -> Table | None:
    rows = tuple(Row((Entry(id_), Entry(name)), (id_,)) for id_, name in report.named)
    columns = (Column(w("id")), Column(w("laboratory"), "prose"))
    return Table("named", w("table.named"), columns, rows) if rows else None


def without_distances(report: ReportView, w: Wording) -> Text:
    """Name the series that the distance step left out, such as one that no amendment touched."""
    titles = [
        series_title(result.series)
        for result in report.results
        if result.tests and result.series.settings.draws_on_participants
        if len(result.means_left) in SIZES
        if not result.ran("robust_distance")
    ]
    return w("procedure.distance.not_in", series=named_series(titles, w)) if titles else ""
