"""A laboratory's own page of one round: what was received, the sums, and what amendments moved."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ptsite.compose.advice import Advice, advice
from ptsite.compose.blocks import (
    Block,
    Bullets,
    Downloads,
    Fact,
    Facts,
    Fold,
    Heading,
    Link,
    Links,
    Notice,
    Page,
    Paragraph,
    Strips,
    section,
)
from ptsite.compose.own.evidence import cause_facts
from ptsite.compose.own.names import OwnItems, identity, own_imprint, round_title
from ptsite.compose.own.positions import series_strip, strips_caption, worst_strips
from ptsite.compose.own.receipts import answer_facts, receipt_links
from ptsite.compose.own.task import items_table
from ptsite.compose.own.verdict import (
    OwnSeries,
    outcome,
    own_series,
    own_table,
    reservations,
    verdict,
    worst_first,
)
from ptsite.compose.report.categories import rating_rule
from ptsite.compose.report.outline import (
    report_pdf_name,
    report_route,
    table_name,
    with_scheme_topics,
)
from ptsite.compose.report.rating_basis import few_participants, satisfactory_range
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

_MOST_OPEN = 3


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


def rerated_first(report: ReportView, participant: str, w: Wording) -> list[OwnAmendment]:
    amendments = own_amendments(report, participant, w)
    return sorted(amendments, key=lambda amendment: not any(map(is_rerated, amendment.moves)))


def amendment_notice(amendment: OwnAmendment, w: Wording) -> Notice:
    rerated = any(map(is_rerated, amendment.moves))
    what = w("amendment.affects_you" if rerated else "amendment.moves_you")
    text = joined(" ", [what, revision_sentence(amendment.revisions, w)])
    return Notice(text, "questionable" if rerated else "")


def _amendment_blocks(report: ReportView, participant: str, w: Wording) -> Iterator[Block]:
    for amendment in rerated_first(report, participant, w):
        revisions, moves = amendment
        yield amendment_notice(amendment, w)
        if table := moves_table(moves, w):
            is_long = len(moves) > _MOST_OPEN
            yield Fold(table.caption, f"moves-{len(revisions)}", (table,)) if is_long else table


def certificate_notice(
    participation: Participation, own: Sequence[OwnSeries], w: Wording
) -> Notice | None:
    """Say that the certificate was replaced, or is still to come."""
    if new := participation.replacement:
        return Notice(w("amendment.certificate", date=w.day(new.day), reason=new.reason))
    is_preliminary = participation.report and not participation.report.revisions
    is_due = is_preliminary and any(series.row.took_part for series in own)
    return Notice(w("own.certificate_follows")) if is_due else None


def _series_blocks(
    series: OwnSeries, report_route: str, w: Wording, causes: Iterable[Fact] = ()
) -> Iterator[Block]:
    fmt = SeriesFormat.of(series.result, w)
    if strip := series_strip(series, w):
        yield Strips((strip,))
    yield from (Notice(caveat, "questionable") for caveat in caveats(series.result, w))
    facts = [Fact(label, text) for label, text in _facts(series, fmt) if text]
    yield Facts((*facts, *causes))
    reasons = [
        w.note(note, series.result)
        for note in series.result.notes
        if _explains_no_score(note, series.row.id)
    ]
    is_unrated = series.row.rating is None
    if reasons and is_unrated and series.row.state not in ("not_reported", "under_review"):
        yield Bullets(tuple(reasons))
    yield Paragraph(w("own.series_in_report"), Link(report_route + series.slug))


def _folded(series: OwnSeries, blocks: Iterable[Block], w: Wording) -> Fold:
    return Fold(series.title, series.anchor, tuple(blocks), outcome(series, w), series.tone)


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


def round_page(
    participation: Participation, report: ReportView, participant: str, w: Wording
) -> Page:
    page, route = OwnItems(participation).page, report_route(participation.plan.folder)
    own, pieces = own_series(report, participant), advice(report.results, participant, w)
    signals = [series for series in worst_first(own) if series.row.is_signal]
    quiet = [series for series in own if not series.row.is_signal]
    is_rated = any(series.row.is_judged for series in own)
    links = [(w("own.report"), Link(route)), *receipt_links(participation, w)]
    if signals:
        links.append((w("evidence.link"), Link(OwnItems(participation).signals)))
    lead = (
        Notice(*verdict(own, w), prominent=True),
        *(() if signals else worst_strips(own, page, w)),
        *reservations(own, w, len(own)),
        *_amendment_blocks(report, participant, w),
        certificate_notice(participation, own, w),
    )
    email = report.provider.email
    appeals = report.statements.appeals or w(
        "own.appeal_to" if email else "own.appeal", email=email
    )
    bullets = tuple(piece.text for piece in _beside(signals, pieces))
    table = Fold(w("table.own"), "own-table", (own_table(own, page, w),)) if is_rated else None
    title = (
        "section.other_series" if signals else "section.calculation" if is_rated else "own.unrated"
    )
    folds = (_folded(series, _series_blocks(series, route, w), w) for series in quiet)
    sections = (
        section("signals", w("section.signals"), *_signal_blocks(signals, own, pieces, route, w)),
        section("advice", w("section.advice"), Bullets(bullets) if bullets else None),
        section("calculation", w(title), *folds),
        with_scheme_topics(
            section(
                "own-scores",
                w("section.documents"),
                table,
                Links(tuple(links)),
                downloads(participation, report, w),
            ),
            (series.result for series in own),
        ),
        section("own-answers", w("form.answers"), answer_facts(participation.answers, w)),
        section("own-items", w("items"), items_table(participation, w)),
        section("appeals", w("section.appeals"), Paragraph(appeals)),
    )
    return Page(
        page,
        round_title(participation),
        identity(participation, report, w),
        tuple(filter(None, lead)),
        tuple(filter(None, sections)),
        own_imprint(participation, report, w),
    )


def _beside(signals: Sequence[OwnSeries], pieces: Sequence[Advice]) -> Iterator[Advice]:
    """Yield the advice without the evidence that stands with a signal."""
    for piece in pieces:
        told = {piece.evidence.get(series.result.series.key) for series in signals}
        if rest := {key: text for key, text in piece.evidence.items() if text not in told}:
            yield replace(piece, evidence=rest)


def _signal_blocks(
    signals: Sequence[OwnSeries],
    own: Sequence[OwnSeries],
    pieces: Sequence[Advice],
    route: str,
    w: Wording,
) -> Iterator[Block]:
    """Yield each signal's picture, sum, likely cause and next step. Only the worst few are open."""
    for place, series in enumerate(signals):
        blocks = list(_series_blocks(series, route, w, cause_facts(series, own, pieces, w)))
        if place == 0 and isinstance(blocks[0], Strips):
            blocks[0] = replace(blocks[0], caption=strips_caption(signals, w))
        is_open = place < _MOST_OPEN
        yield from (
            [Heading(series.title, series.anchor), *blocks]
            if is_open
            else [_folded(series, blocks, w)]
        )


def downloads(
    participation: Participation, report: ReportView, w: Wording, is_whole: bool = True
) -> Downloads | None:
    """Offer the files. The `is_whole` list also has what is needed to read the data."""
    items, route = OwnItems(participation), report_route(participation.plan.folder)
    files = []
    if report.revisions:
        files.append((route + report_pdf_name(report), w("download.report")))
    if participation.has_certificate:
        files.append((items.certificate, w("download.certificate")))
    if participation.id:
        files.append((items.data, w("download.own")))
    if is_whole:
        files.append((route + table_name(report.plan, "key"), w("download.key")))
    return Downloads(tuple(files), w("download.own_zeros") if is_whole else "") if files else None
