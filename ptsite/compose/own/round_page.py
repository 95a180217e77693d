"""A laboratory's own page of one round: what was received, the sums, and what amendments moved."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ptsite.compose.advice import advice
from ptsite.compose.blocks import (
    Block,
    Bullets,
    Downloads,
    Fact,
    Facts,
    Heading,
    Link,
    Links,
    Notice,
    Page,
    Paragraph,
    Section,
    Strips,
    section,
)
from ptsite.compose.own.evidence import evidence_blocks, unexplained
from ptsite.compose.own.names import OwnItems, identity, own_imprint, round_title
from ptsite.compose.own.positions import series_strip, series_strips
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
from ptsite.compose.report.basis import few_participants, satisfactory_range
from ptsite.compose.report.categories import rating_rule
from ptsite.compose.report.outline import report_pdf_name, report_route, with_scheme_topics
from ptsite.compose.report.ratings import (
    rating_words,
    remark,
    removal_rules,
    shown_rating,
    state_words,
)
from ptsite.compose.report.revisions import is_rerated, moves_table, own_moves, revision_sentence
from ptsite.compose.report.series import caveats
from ptsite.compose.report.series_tables import sent_results, stated_uncertainty
from ptsite.language import numbers
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.issue import FigureChange, Revision
from ptsite.model.notes import Note
from ptsite.model.scores import SCORES, RatedBy
from ptsite.model.text import Text, joined
from ptsite.model.views import Participation, ReportView
from ptsite.rounding import decimals_for


class OwnAmendment(NamedTuple):
    revisions: tuple[Revision, ...]
    """The report's revisions, up to and including this one."""
    moves: list[FigureChange]


def own_amendments(report: ReportView, participant: str, w: Wording) -> Iterator[OwnAmendment]:
    """Yield the amendments that moved a participant's figures, latest first.

    Those from before the ID was this laboratory's are another's, and are left out.
    """
    for count in range(len(report.revisions), 1, -1):
        revision = report.revisions[count - 1]
        if moves := own_moves(revision, participant, w):
            yield OwnAmendment(report.revisions[:count], moves)
        if participant in revision.reassigned:
            return


def amendment_blocks(report: ReportView, participant: str, w: Wording) -> Iterator[Block]:
    amendments = own_amendments(report, participant, w)
    for revisions, moves in sorted(
        amendments, key=lambda amendment: not any(map(is_rerated, amendment.moves))
    ):
        rerated = any(map(is_rerated, moves))
        what = w("amendment.affects_you" if rerated else "amendment.moves_you")
        text = joined(" ", [what, revision_sentence(revisions, w)])
        yield Notice(text, "questionable" if rerated else "")
        yield from filter(None, [moves_table(moves, w)])


def replacement_notice(participation: Participation, w: Wording) -> Notice | None:
    if (new := participation.replacement) is None:
        return None
    return Notice(w("amendment.certificate", date=w.day(new.day), reason=new.reason))


def series_blocks(series: OwnSeries, report_route: str, w: Wording) -> Iterator[Block]:
    fmt = SeriesFormat.of(series.result, w)
    yield Heading(series.title, series.anchor)
    if strip := series_strip(series, w):
        yield Strips((strip,))
    yield from (Notice(caveat, "questionable") for caveat in caveats(series.result, w))
    yield Facts(tuple(Fact(label, text) for label, text in _facts(series, fmt) if text))
    reasons = [
        w.note(note, series.result)
        for note in series.result.notes
        if _explains_no_score(note, series.row.id)
    ]
    if (
        reasons
        and series.row.rating is None
        and series.row.state not in ("not_reported", "under_review")
    ):
        yield Bullets(tuple(reasons))
    yield Paragraph(w("own.series_in_report"), Link(report_route + series.slug))


def _explains_no_score(note: Note, participant: str) -> bool:
    return note.kind.no_score and (not note.ids or participant in note.ids)


def _facts(series: OwnSeries, fmt: SeriesFormat) -> Iterator[tuple[Text, Text]]:
    w, result, row = fmt.w, series.result, series.row
    yield fmt.as_sent.heading("own.received"), sent_results(row, fmt) or state_words(row, w)
    yield from _of_a_category(series, w) if row.rated_by == "category" else _of_numbers(series, fmt)
    if row.state != "not_reported":
        rule = None if series.score is None else removal_rules([row], w)
        yield w("remark"), joined(". ", [remark(row, result, w), rule])
    for decision in result.decisions:
        if decision.participant in (None, row.id):
            yield w("decision"), decision.reason


def _of_a_category(series: OwnSeries, w: Wording) -> Iterator[tuple[Text, Text]]:
    row, assigned = series.row, series.result.assigned_category
    yield w("method"), row.cell.method or ""
    yield w("key.category"), assigned.category if assigned else ""
    if row.rating:
        yield (
            w("rating"),
            joined(". ", [rating_words(row.rating, w), rating_rule(series.result.series, w)]),
        )


def _of_numbers(series: OwnSeries, fmt: SeriesFormat) -> Iterator[tuple[Text, Text]]:
    w, result, row = fmt.w, series.result, series.row
    if row.mean_magnitude is not None:
        stated = stated_uncertainty(row.cell, w) if row.cell.states_uncertainty else w("no_U")
        yield fmt.as_sent.heading("U"), stated
        yield w("method"), row.cell.method or ""
        yield w("own.logarithms"), _logarithms(series, fmt)
        yield w("mean"), fmt.on_both_scales(row.mean_magnitude, unit=True)
    if row.has_results and result.group:
        yield w("compared_with"), w("own.group", method=result.group, p=result.precision.p)
    elif row.has_results and result.groups:
        yield w("compared_with"), w("own.small_group" if row.cell.method else "own.no_method")
    if assigned := result.assigned:
        name, size = result.yardstick(row.rated_by)
        figures = {
            "X": fmt.on_both_scales(assigned.value, unit=True),
            "u_X": fmt.spread(assigned.u, unit=True),
            "size": fmt.spread(size, unit=True),
        }
        key = "own.assigned_without_U" if result.has_note("reference_without_U") else "own.assigned"
        yield w("key.X"), w(key, name=w(name), **figures)
    if ends := satisfactory_range(result, fmt, row, unit=True):
        yield w("range.heading"), joined(". ", [ends, few_participants(result, w)])
    names: dict[RatedBy, None] = dict.fromkeys([row.rated_by, "zeta"])
    for score in names:
        yield w(f"score.{score}"), _calculation(series, score, fmt)
    yield w("own.coverage"), joined(" ", _coverage(series, fmt)) if row.En is not None else ""


def _logarithms(series: OwnSeries, fmt: SeriesFormat) -> Text:
    if fmt.scale.is_linear:
        return ""
    w, U = fmt.w, series.row.U_magnitude
    logs = "; ".join(numbers.fixed(fmt.scale.of(x), fmt.decimals + 2, w) for x in series.row.values)
    return joined(". ", [logs, None if U is None else w("own.log_U", U=fmt.spread(U))])


def _coverage(series: OwnSeries, fmt: SeriesFormat) -> Iterator[Text]:
    """Say what Eₙ made of a U that does not cover about 95 %."""
    w, result, row = fmt.w, series.result, series.row
    k, U = numbers.shortest(row.cell.k, w), fmt.spread(result.spreads(row)["U"], unit=True)
    for note in (note for note in result.notes if note.code.startswith("En_")):
        if not note.ids:
            yield w.note(note, result)
        elif row.id in note.ids:
            yield w(f"own.{note.code}", k=k, U=U)


def _calculation(series: OwnSeries, name: RatedBy, fmt: SeriesFormat) -> Text:
    """Write out a score's calculation.

    It has more digits than the tables, so that a calculator gives the printed score.
    """
    w, result, row, kind = fmt.w, series.result, series.row, SCORES[name]
    score, assigned, mean = row.score(name), result.assigned, series.rated_value
    if score is None or assigned is None or mean is None:
        return w("own.outlier_unscored") if row.is_outlier and name == row.rated_by else ""
    spreads = result.spreads(row)
    sizes = {key: spreads[key] or 0.0 for key in kind.over}
    decimals = max(decimals_for(math.hypot(*sizes.values()), 4 + (abs(score) > 5)), 0)

    def figure(number: float) -> str:
        text = numbers.fixed(number, decimals, w)
        if w.decimal_mark in text:
            text = text.rstrip("0").rstrip(w.decimal_mark)
        return f"({text})" if number < 0 or "×" in text else text

    rating = shown_rating(row.standing) if name == row.rated_by else row.zeta_rating
    formula = w(
        f"calculation.{name}",
        mean=figure(mean),
        X=figure(fmt.number(assigned.value)),
        score=numbers.score(score, w, name),
        **{key: figure(size) for key, size in sizes.items()},
    )
    return joined(": ", [formula, rating and rating_words(rating, w)])


_MOST_STRIPS = 6


def round_page(
    participation: Participation, report: ReportView, participant: str, w: Wording
) -> Page:
    page, route = OwnItems(participation).page, report_route(participation.plan.folder)
    own = own_series(report, participant)
    links = [(w("own.report"), Link(route))]
    if any(series.row.is_signal for series in own):
        links.append((w("evidence.link"), Link(OwnItems(participation).signals)))
        links.append((w("topic.after-a-signal"), Link("methods/after-a-signal/", public=True)))
    links += receipt_links(participation, w)
    lead = (
        *summary_blocks(report, participant, own, page, w),
        *filter(None, [replacement_notice(participation, w)]),
        Links(tuple(links)),
        *filter(None, [downloads(participation, report, w)]),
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
        section("own-answers", w("form.answers"), answer_facts(participation.answers, w)),
        section("own-items", w("items"), items_table(participation, w)),
        section("appeals", w("section.appeals"), Paragraph(appeals)),
    )
    subtitle, imprint = identity(participation, report, w), own_imprint(participation, report, w)
    return Page(
        page, round_title(participation), subtitle, lead, tuple(filter(None, sections)), imprint
    )


def summary_blocks(
    report: ReportView, participant: str, own: Sequence[OwnSeries], page: str, w: Wording
) -> Iterator[Block]:
    """Yield the verdict, and where the laboratory stands. `page` explains each series."""
    yield Notice(*verdict(own, w), prominent=True)
    measured = [series for series in worst_first(own) if series.row.n or series.row.is_judged]
    measured = [series for series in measured if not series.row.is_under_review]
    drawn, rest = measured[:_MOST_STRIPS], measured[_MOST_STRIPS:]
    yield from filter(None, [series_strips(drawn, page, w)])
    yield from filter(
        None, [signals_table([series for series in rest if series.row.is_signal], page, w)]
    )
    if quiet := sum(not series.row.is_signal for series in rest):
        yield Paragraph(w("position.more", count=quiet), Link(page, "calculation"))
    yield from reservations(own, w)
    yield from amendment_blocks(report, participant, w)


def downloads(participation: Participation, report: ReportView, w: Wording) -> Downloads | None:
    items, files = OwnItems(participation), []
    if report.revisions:
        files.append(
            (
                report_route(participation.plan.folder) + report_pdf_name(report),
                w("download.report"),
            )
        )
    if participation.has_certificate:
        files.append((items.certificate, w("download.certificate")))
    if participation.id:
        files.append((items.data, w("download.own")))
    return (
        Downloads(tuple(files), w("download.own_zeros") if participation.id else "")
        if files
        else None
    )


def _advice_section(
    report: ReportView, participant: str, own: Sequence[OwnSeries], w: Wording
) -> Section | None:
    pieces = advice(report.results, participant, w)
    gravest = {series.result.series.key: series.severity for series in own}
    pieces.sort(key=lambda piece: max(gravest[key][0] for key in piece.series), reverse=True)
    signals = unexplained(own, pieces)
    return section(
        "advice",
        w("section.advice"),
        Bullets(tuple(piece.text for piece in pieces)) if pieces else None,
        Paragraph(w("evidence.intro", count=len(signals))) if signals else None,
        *(block for signal in signals for block in evidence_blocks(signal, own, w)),
    )
