"""A laboratory's first page: the worst news first, then what is under way, then every round."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta

from ptsite.compose.blocks import (
    Block,
    Downloads,
    Facts,
    Link,
    Links,
    Notice,
    Page,
    Paragraph,
    Section,
    Strips,
    section,
)
from ptsite.compose.own.history import SchemeHistory
from ptsite.compose.own.names import OwnItems, identity, round_title
from ptsite.compose.own.positions import round_strip
from ptsite.compose.own.receipts import receipt_links, receipt_notice
from ptsite.compose.own.round_page import (
    amendment_blocks,
    downloads,
    own_amendments,
    replacement_notice,
    summary_blocks,
)
from ptsite.compose.own.rounds import OwnRound, rounds_table, worst_of_each_round_first
from ptsite.compose.own.task import items_table, plan_link, sending_facts, task_facts
from ptsite.compose.report.outline import report_route
from ptsite.compose.report.plan import measurands_table
from ptsite.compose.report.revisions import is_rerated
from ptsite.conclude.history import series_identity
from ptsite.language.wording import Wording, wording_for
from ptsite.model.plan import Plan
from ptsite.model.provider import Provider
from ptsite.model.text import joined
from ptsite.model.views import LaboratoryView, Participation
from ptsite.slugs import slug_of

_STILL_NEWS = timedelta(days=365)
_MOST_AT_A_GLANCE = 8


def home_page(view: LaboratoryView, histories: Sequence[SchemeHistory], w: Wording) -> Page:
    """Build the page in the provider's language, but each round's own section in the round's."""
    rounds = list(map(OwnRound, view.participations))
    published = [own_round for own_round in rounds if own_round.plan.status == "published"]
    under_way = (
        participation
        for participation in view.participations
        if participation.id and not participation.report
    )
    links = [(w("own.history", scheme=history.scheme), Link(history.page)) for history in histories]
    news = sorted(_news(published), key=lambda pair: pair[0], reverse=True)
    sections = (
        *(part for _, part in news),
        *(_under_way(participation, view.provider) for participation in under_way),
        section("recent", w("own.recent"), _glance(published, w)),
        section(
            "rounds",
            w("own.rounds"),
            rounds_table(rounds, w),
            Links(tuple(links)) if links else None,
        ),
    )
    lead = () if rounds or links else (Notice(w("own.no_rounds")),)
    present = tuple(filter(None, sections))
    return Page("", w.plain("own.title"), "", lead, present, view.provider.name or "")


def _news(published: Sequence[OwnRound]) -> Iterator[tuple[int, Section | None]]:
    """Yield the latest round, bad news that still stands, and amendments, each with its gravity."""
    retested: dict[tuple[str, str, str], str] = {}
    dated = (candidate.plan.when[0] for candidate in published if candidate.plan.schedule)
    since = max(dated, default=date.min + _STILL_NEWS) - _STILL_NEWS
    for own_round in published:
        plan, stands = own_round.plan, own_round.participation.held or own_round.is_under_review
        for series in (series for series in own_round.series if series.row.is_judged):
            # A signal stands until a later round has rated the same series.
            latest = (
                retested.setdefault(series_identity(plan, series.result.series), plan.folder)
                if plan.scheme
                else plan.folder
            )
            stands |= series.row.is_signal and latest == plan.folder
        is_bad_news = stands and plan.when[0] >= since
        if is_bad_news or _ends_with(plan, published[0].plan):
            yield own_round.gravity, _in_full(own_round)
        elif own_round.participation.report and own_round.participation.id:
            yield _amended(own_round, since)


def _ends_with(plan: Plan, latest: Plan) -> bool:
    return plan is latest or (bool(plan.schedule) and plan.when[0] == latest.when[0])


def _section(kind: str, participation: Participation, *blocks: Block | None) -> Section | None:
    part = section(
        f"{kind}-{slug_of(participation.plan.folder)}-{participation.entry}",
        round_title(participation),
        *blocks,
    )
    return part and replace(part, language=wording_for(participation.plan.language).language)


def _in_full(own: OwnRound) -> Section | None:
    participation, w = own.participation, wording_for(own.plan.language)
    if participation.report is None:
        return _section("latest", participation, Notice(w("own.held"), "questionable"))
    blocks: list[Block] = [Paragraph(identity(participation, participation.report, w))]
    links = [(w("own.report"), Link(report_route(participation.plan.folder)))]
    if participation.id:
        page = OwnItems(participation).page
        blocks += summary_blocks(participation.report, participation.id, own.series, page, w)
        is_rated = any(series.row.is_judged for series in own.series)
        links.insert(0, (w("own.details" if is_rated else "own.unrated"), Link(page)))
    return _section(
        "latest",
        participation,
        *blocks,
        replacement_notice(participation, w),
        Links(tuple(links)),
        downloads(participation, participation.report, w),
    )


def _amended(own: OwnRound, since: date) -> tuple[int, Section | None]:
    participation, w = own.participation, wording_for(own.plan.language)
    assert participation.report and participation.id
    amendments = list(own_amendments(participation.report, participation.id, w))
    if not (amendments or participation.replacement):
        return 0, None
    recent = (moves for revisions, moves in amendments if revisions[-1].day >= since)
    rerated = {move.series.key for moves in recent for move in moves if is_rerated(move)}
    ranks = (series.severity[0] for series in own.series if series.result.series.key in rerated)
    return max(ranks, default=0), _section(
        "amended",
        participation,
        Paragraph(identity(participation, participation.report, w)),
        *amendment_blocks(participation.report, participation.id, w),
        replacement_notice(participation, w),
        Links(((w("own.details"), Link(OwnItems(participation).page)),)),
    )


def _under_way(participation: Participation, provider: Provider) -> Section | None:
    plan, w = participation.plan, wording_for(participation.plan.language)
    facts = task_facts(participation, w)
    simulated = w("simulated") if plan.simulated else None
    if plan.status != "open" or not participation.measurands:
        said = (
            w(f"status.{plan.status}.notice")
            if participation.measurands
            else w("own.parts_cancelled")
        )
        return _section(
            "open",
            participation,
            Paragraph(joined(" ", [said, simulated])),
            *(
                receipt_notice(participation, w)
                if plan.status == "draft" and participation.measurands
                else ()
            ),
            Links(tuple(receipt_links(participation, w))) if participation.receipts else None,
            Facts(facts),
            items_table(participation, w),
        )
    return _section(
        "open",
        participation,
        Paragraph(joined(" ", [w("own.open"), simulated])),
        *receipt_notice(participation, w, is_live=True),
        Links(
            ((w("form.link"), Link(OwnItems(participation).form)), *receipt_links(participation, w))
        ),
        Facts(sending_facts(participation, provider, w)),
        Downloads(((OwnItems(participation).sheet, w("download.sheet")),)),
        items_table(participation, w),
        measurands_table(participation.measurands, w),
        plan_link(participation, w),
    )


def _glance(published: Sequence[OwnRound], w: Wording) -> Strips | None:
    has_ids = len({own_round.plan.folder for own_round in published}) < len(published)
    strips = []
    for own in worst_of_each_round_first(published):
        participation = own.participation
        title = joined(" · ", [participation.plan.code, participation.id if has_ids else None])
        if strip := round_strip(str(title), own.series, OwnItems(participation).page, w):
            strips.append(strip)
    shown, others = tuple(strips[:_MOST_AT_A_GLANCE]), len(published) - _MOST_AT_A_GLANCE
    is_partial = others > 0 or len(strips) < len(published)
    has_categories = any(series.row.category for own in published for series in own.series)
    caption = [
        w("own.recent.caption"),
        w("own.recent.categories") if has_categories else None,
        w("own.recent.more") if is_partial else None,
    ]
    return Strips(shown, joined(" ", caption)) if len(shown) > 1 else None
