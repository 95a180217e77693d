"""A laboratory's first page: the newest round, what it must do now, and its last few rounds.

Everything on it has a limit, so that it stays short however many rounds there are.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta

from ptsite.compose.blocks import Block, Link, Links, Notice, Page, Paragraph, Section, section
from ptsite.compose.own.names import HISTORY_PAGE, OwnItems, identity, round_title
from ptsite.compose.own.positions import worst_strips
from ptsite.compose.own.round_page import (
    amendment_notices,
    certificate_notice,
    downloads,
    own_amendments,
)
from ptsite.compose.own.rounds import OwnRound, rounds_table, worst_of_each_round_first
from ptsite.compose.own.task_page import task_summary
from ptsite.compose.own.verdict import reservations, verdict
from ptsite.compose.report.outline import report_route
from ptsite.compose.report.revisions import dated_status, is_rerated
from ptsite.language.wording import Wording, wording_for
from ptsite.model.text import joined
from ptsite.model.views import LaboratoryView, Participation
from ptsite.slugs import slug_of

_STILL_NEWS = timedelta(days=365)
_MOST_IDS, _MOST_TASKS, _MOST_AMENDMENTS, _MOST_LINES, _MOST_NAMED = 2, 2, 1, 4, 3


def home_page(view: LaboratoryView, w: Wording) -> Page:
    """Build the page in the provider's language, but each round's own section in the round's."""
    rounds = worst_of_each_round_first(list(map(OwnRound, view.participations)))
    published = _newest_first([own for own in rounds if own.plan.status == "published"])
    newest = [own for own in published if own.plan is published[0].plan][:_MOST_IDS]
    older = [own for own in published if own not in newest]
    tasks = _most_urgent_first([own for own in rounds if own.is_under_way])
    others = [own for own in rounds if own not in (*newest, *tasks[:_MOST_TASKS])]
    lines = [
        *tasks[_MOST_TASKS:],
        *older,
        *(own for own in others if own.plan.status == "cancelled"),
    ]
    lines = list(dict.fromkeys([*lines, *others]))
    hidden = len(lines[_MOST_LINES:]) + len({(x.scheme, x.round) for x in view.earlier})
    sections = (
        *(_in_full(own, older, view, own is newest[0]) for own in newest),
        section("amended", w("own.amended"), *_amendments(older, w)),
        *(_under_way(own.participation) for own in tasks[:_MOST_TASKS]),
        section(
            "rounds",
            w("own.rounds"),
            rounds_table(lines[:_MOST_LINES], w),
            Paragraph(w("own.more_rounds", count=hidden)) if hidden else None,
            Links(((w("own.all_history"), Link(HISTORY_PAGE)),)) if rounds or hidden else None,
        ),
    )
    lead = () if rounds or hidden else (Notice(w("own.no_rounds")),)
    present = tuple(filter(None, sections))
    return Page("", w.plain("own.title"), "", lead, present, view.provider.name or "")


def _newest_first(published: Sequence[OwnRound]) -> list[OwnRound]:
    """Of rounds that end on one day, put the one with the worst news first."""
    worst: dict[str, int] = {}
    for own in published:
        worst.setdefault(own.plan.folder, own.gravity)
    return sorted(
        published, key=lambda own: (own.plan.when[0], worst[own.plan.folder]), reverse=True
    )


def _most_urgent_first(under_way: Sequence[OwnRound]) -> list[OwnRound]:
    def urgency(own: OwnRound) -> tuple[bool, bool, date]:
        part = own.participation
        is_owed = own.plan.status == "open" and bool(part.measurands)
        return not is_owed, part.has_reported, part.due or date.max

    return sorted(under_way, key=urgency)


def _section(kind: str, participation: Participation, *blocks: Block | None) -> Section | None:
    part = section(
        f"{kind}-{slug_of(participation.plan.folder)}-{participation.entry}",
        round_title(participation),
        *blocks,
    )
    return part and replace(part, language=wording_for(participation.plan.language).language)


def _in_full(
    own: OwnRound, older: Sequence[OwnRound], view: LaboratoryView, is_first: bool
) -> Section | None:
    participation, w = own.participation, wording_for(own.plan.language)
    report, of_older = participation.report, _older_news(older, view, w) if is_first else None
    if report is None:
        held = Notice(w("own.held"), "questionable")
        return _section("latest", participation, Paragraph(own.held_status(w)), held, of_older)
    blocks: list[Block | None] = [of_older]
    links = [(w("own.report"), Link(report_route(own.plan.folder)))] if is_first else []
    if id_ := participation.id:
        page, is_rated = OwnItems(participation).page, any(x.row.is_judged for x in own.series)
        links.insert(0, (w("own.details" if is_rated else "own.unrated"), Link(page)))
        blocks = [
            Notice(*verdict(own.series, w), prominent=True),
            of_older,
            *(worst_strips(own.series, page, w) if is_first else ()),
            *reservations(own.series, w, _MOST_NAMED),
            *list(amendment_notices(report, id_, w))[:_MOST_AMENDMENTS],
            certificate_notice(participation, own.series, w),
        ]
    return _section(
        "latest",
        participation,
        Paragraph(identity(participation, report, w)),
        *blocks,
        Links(tuple(links)),
        downloads(participation, report, w, is_whole=False),
    )


def _older_news(older: Sequence[OwnRound], view: LaboratoryView, w: Wording) -> Paragraph | None:
    """Say how many other rounds have a signal, or may have one."""
    signalled = {own.plan.code for own in older if any(x.row.is_signal for x in own.series)}
    signalled |= {score.round for score in view.earlier if score.standing.signal != "none"}
    counts = {
        "signals": len(signalled),
        "held": len({own.plan.code for own in older if own.participation.held}),
        "under_review": len({own.plan.code for own in older if own.is_under_review}),
    }
    said = [w(f"own.older.{key}", count=count) for key, count in counts.items() if count]
    has_older = view.earlier or any(own.series for own in older)
    text = joined(" ", said) or (w("own.older.none") if has_older else "")
    return Paragraph(text, Link(HISTORY_PAGE)) if text else None


def _amendments(older: Sequence[OwnRound], w: Wording) -> Iterator[Block]:
    """Yield the amendments of older rounds that changed a rating within a year of the last news."""
    reports = [(own, own.participation.report) for own in older if own.series]
    days = [x.day for _, report in reports for x in (report.revisions if report else ())]
    rerated = [
        (revisions[-1].day, own, report)
        for own, report in reports
        if report
        for revisions, moves in own_amendments(report, own.participation.id or "", w)
        if any(map(is_rerated, moves)) and revisions[-1].day >= max(days) - _STILL_NEWS
    ]
    rerated.sort(key=lambda found: found[0], reverse=True)
    for _, own, report in rerated[:_MOST_AMENDMENTS]:
        said, tone = verdict(own.series, w)
        told = [f"{own.plan.code}:", w("amendment.affects_you"), said]
        yield Notice(joined(" ", told), tone)
        yield Paragraph(dated_status(report, w), Link(OwnItems(own.participation).page))
    if further := {own.plan.code for _, own, _ in rerated[_MOST_AMENDMENTS:]}:
        yield Paragraph(w("own.more_amended", count=len(further)), Link(HISTORY_PAGE))


def _under_way(participation: Participation) -> Section | None:
    w = wording_for(participation.plan.language)
    return _section("open", participation, *task_summary(participation, w))
