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
    """In the provider's language, but each round's own section in the round's."""
    rounds = list(map(OwnRound, view.participations))
    published = [one for one in rounds if one.plan.status == "published"]
    under_way = (
        participation
        for participation in view.participations
        if participation.id and not participation.report
    )
    links = [(w("own.history", scheme=history.scheme), Link(history.page)) for history in histories]
    news = sorted(_news(published), key=lambda pair: pair[0], reverse=True)
    sections = (
        *(part for _, part in news),
        *(_under_way(one, view.provider) for one in under_way),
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
    """With how bad each is: the latest round, bad news that still stands, and amendments."""
    retested: dict[tuple[str, str, str], str] = {}
    dated = (one.plan.when[0] for one in published if one.plan.schedule)
    since = max(dated, default=date.min + _STILL_NEWS) - _STILL_NEWS
    for one in published:
        plan, stands = one.plan, one.participation.held or one.is_under_review
        for series in (series for series in one.series if series.row.is_judged):
            # A signal stands until a later round has rated the same series.
            latest = (
                retested.setdefault(series_identity(plan, series.result.series), plan.folder)
                if plan.scheme
                else plan.folder
            )
            stands |= series.row.is_signal and latest == plan.folder
        is_bad_news = stands and plan.when[0] >= since
        if is_bad_news or _ends_with(plan, published[0].plan):
            yield one.gravity, _in_full(one)
        elif one.participation.report and one.participation.id:
            yield _amended(one, since)


def _ends_with(plan: Plan, latest: Plan) -> bool:
    return plan is latest or (bool(plan.schedule) and plan.when[0] == latest.when[0])


def _section(kind: str, one: Participation, *blocks: Block | None) -> Section | None:
    part = section(f"{kind}-{slug_of(one.plan.folder)}-{one.entry}", round_title(one), *blocks)
    return part and replace(part, language=wording_for(one.plan.language).language)


def _in_full(own: OwnRound) -> Section | None:
    one, w = own.participation, wording_for(own.plan.language)
    if one.report is None:
        return _section("latest", one, Notice(w("own.held"), "questionable"))
    blocks: list[Block] = [Paragraph(identity(one, one.report, w))]
    links = [(w("own.report"), Link(report_route(one.plan.folder)))]
    if one.id:
        page = OwnItems(one).page
        blocks += summary_blocks(one.report, one.id, own.series, page, w)
        is_rated = any(series.row.is_judged for series in own.series)
        links.insert(0, (w("own.details" if is_rated else "own.unrated"), Link(page)))
    return _section(
        "latest",
        one,
        *blocks,
        replacement_notice(one, w),
        Links(tuple(links)),
        downloads(one, one.report, w),
    )


def _amended(own: OwnRound, since: date) -> tuple[int, Section | None]:
    one, w = own.participation, wording_for(own.plan.language)
    assert one.report and one.id
    amendments = list(own_amendments(one.report, one.id, w))
    if not (amendments or one.replacement):
        return 0, None
    recent = (moves for revisions, moves in amendments if revisions[-1].day >= since)
    rerated = {move.series.key for moves in recent for move in moves if is_rerated(move)}
    ranks = (series.severity[0] for series in own.series if series.result.series.key in rerated)
    return max(ranks, default=0), _section(
        "amended",
        one,
        Paragraph(identity(one, one.report, w)),
        *amendment_blocks(one.report, one.id, w),
        replacement_notice(one, w),
        Links(((w("own.details"), Link(OwnItems(one).page)),)),
    )


def _under_way(one: Participation, provider: Provider) -> Section | None:
    plan, w = one.plan, wording_for(one.plan.language)
    facts = task_facts(one, w)
    simulated = w("simulated") if plan.simulated else None
    if plan.status != "open" or not one.measurands:
        said = w(f"status.{plan.status}.notice") if one.measurands else w("own.parts_cancelled")
        return _section(
            "open",
            one,
            Paragraph(joined(" ", [said, simulated])),
            *(receipt_notice(one, w) if plan.status == "draft" and one.measurands else ()),
            Links(tuple(receipt_links(one, w))) if one.receipts else None,
            Facts(facts),
            items_table(one, w),
        )
    return _section(
        "open",
        one,
        Paragraph(joined(" ", [w("own.open"), simulated])),
        *receipt_notice(one, w, is_live=True),
        Links(((w("form.link"), Link(OwnItems(one).form)), *receipt_links(one, w))),
        Facts(sending_facts(one, provider, w)),
        Downloads(((OwnItems(one).sheet, w("download.sheet")),)),
        items_table(one, w),
        measurands_table(one.measurands, w),
        plan_link(one, w),
    )


def _glance(published: Sequence[OwnRound], w: Wording) -> Strips | None:
    has_ids = len({one.plan.folder for one in published}) < len(published)
    strips = []
    for own in worst_of_each_round_first(published):
        one = own.participation
        title = joined(" · ", [one.plan.code, one.id if has_ids else None])
        if strip := round_strip(str(title), own.series, OwnItems(one).page, w):
            strips.append(strip)
    shown, others = tuple(strips[:_MOST_AT_A_GLANCE]), len(published) - _MOST_AT_A_GLANCE
    is_partial = others > 0 or len(strips) < len(published)
    has_categories = any(one.row.category for own in published for one in own.series)
    caption = [
        w("own.recent.caption"),
        w("own.recent.categories") if has_categories else None,
        w("own.recent.more") if is_partial else None,
    ]
    return Strips(shown, joined(" ", caption)) if len(shown) > 1 else None
