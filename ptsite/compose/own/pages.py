"""A laboratory's own page of one round."""

from collections.abc import Iterator, Sequence

from ptsite.compose.advice import advice
from ptsite.compose.blocks import (
    Block,
    Bullets,
    Downloads,
    Link,
    Links,
    Notice,
    Page,
    Paragraph,
    Section,
    section,
)
from ptsite.compose.own.amendments import amendment_blocks, replacement_notice
from ptsite.compose.own.calculation import series_blocks
from ptsite.compose.own.evidence import evidence_blocks, unexplained
from ptsite.compose.own.names import OwnItems, identity, own_imprint, round_title
from ptsite.compose.own.positions import series_strips
from ptsite.compose.own.receipts import answer_facts, receipt_links
from ptsite.compose.own.task import items_table
from ptsite.compose.own.verdict import (
    OwnSeries,
    own_series,
    own_table,
    reservations,
    signals_table,
    verdict,
    worst_first,
)
from ptsite.compose.report.names import report_pdf_name, report_route
from ptsite.compose.report.topics import with_scheme_topics
from ptsite.language.wording import Wording
from ptsite.model.views import Participation, ReportView

_MOST_STRIPS = 6


def round_page(one: Participation, report: ReportView, participant: str, w: Wording) -> Page:
    page, route = OwnItems(one).page, report_route(one.plan.folder)
    own = own_series(report, participant)
    links = [(w("own.report"), Link(route))]
    if any(series.row.is_signal for series in own):
        links.append((w("evidence.link"), Link(OwnItems(one).signals)))
        links.append((w("topic.after-a-signal"), Link("methods/after-a-signal/", public=True)))
    links += receipt_links(one, w)
    lead = (
        *summary_blocks(report, participant, own, page, w),
        *filter(None, [replacement_notice(one, w)]),
        Links(tuple(links)),
        *filter(None, [downloads(one, report, w)]),
    )
    email = report.provider.email
    appeals = report.statements.appeals or w(
        "own.appeal_to" if email else "own.appeal", email=email
    )
    details = (block for series in own for block in series_blocks(series, route, w))
    is_rated = any(series.row.is_judged for series in own)
    scores = section(
        "own-scores", w("section.scores"), own_table(own, page, w) if is_rated else None
    )
    sections = (
        _advice_section(report, participant, own, w),
        with_scheme_topics(scores, (series.result for series in own)),
        section("calculation", w("section.calculation" if is_rated else "own.unrated"), *details),
        section("own-answers", w("form.answers"), answer_facts(one.answers, w)),
        section("own-items", w("items"), items_table(one, w)),
        section("appeals", w("section.appeals"), Paragraph(appeals)),
    )
    subtitle, imprint = identity(one, report, w), own_imprint(one, report, w)
    return Page(page, round_title(one), subtitle, lead, tuple(filter(None, sections)), imprint)


def summary_blocks(
    report: ReportView, participant: str, own: Sequence[OwnSeries], page: str, w: Wording
) -> Iterator[Block]:
    """The verdict, and where the laboratory stands. `page` is where each series is explained."""
    yield Notice(*verdict(own, w), prominent=True)
    measured = [one for one in worst_first(own) if one.row.n or one.row.is_judged]
    measured = [one for one in measured if not one.row.is_under_review]
    drawn, rest = measured[:_MOST_STRIPS], measured[_MOST_STRIPS:]
    yield from filter(None, [series_strips(drawn, page, w)])
    yield from filter(None, [signals_table([one for one in rest if one.row.is_signal], page, w)])
    if quiet := sum(not one.row.is_signal for one in rest):
        yield Paragraph(w("position.more", count=quiet), Link(page, "calculation"))
    yield from reservations(own, w)
    yield from amendment_blocks(report, participant, w)


def downloads(one: Participation, report: ReportView, w: Wording) -> Downloads | None:
    items, files = OwnItems(one), []
    if report.revisions:
        files.append(
            (report_route(one.plan.folder) + report_pdf_name(report), w("download.report"))
        )
    if one.has_certificate:
        files.append((items.certificate, w("download.certificate")))
    if one.id:
        files.append((items.data, w("download.own")))
    return Downloads(tuple(files), w("download.own_zeros") if one.id else "") if files else None


def _advice_section(
    report: ReportView, participant: str, own: Sequence[OwnSeries], w: Wording
) -> Section | None:
    pieces = advice(report.results, participant, w)
    gravest = {one.result.series.key: one.severity for one in own}
    pieces.sort(key=lambda piece: max(gravest[key][0] for key in piece.series), reverse=True)
    signals = unexplained(own, pieces)
    return section(
        "advice",
        w("section.advice"),
        Bullets(tuple(piece.text for piece in pieces)) if pieces else None,
        Paragraph(w("evidence.intro", count=len(signals))) if signals else None,
        *(block for one in signals for block in evidence_blocks(one, own, w)),
    )
