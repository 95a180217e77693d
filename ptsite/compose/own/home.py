"""A laboratory's first page: the newest round, what it must do now, and its last few rounds.

Everything on it has a limit, so that it stays short however many rounds there are.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta

from ptsite.compose.blocks import (
    Block,
    Link,
    Links,
    Notice,
    Page,
    Paragraph,
    Section,
    Tone,
    section,
)
from ptsite.compose.own.names import HISTORY_PAGE, OwnItems, identity, round_title
from ptsite.compose.own.positions import MOST_STRIPS, worst_strips
from ptsite.compose.own.round_page import (
    amendment_notice,
    certificate_notice,
    downloads,
    own_amendments,
    rerated_first,
)
from ptsite.compose.own.rounds import OwnRound, rounds_table, worst_of_each_round_first
from ptsite.compose.own.task_page import takes_results, task_summary
from ptsite.compose.own.verdict import reservations, verdict
from ptsite.compose.report.outline import report_route
from ptsite.compose.report.revisions import dated_status, is_rerated
from ptsite.language.wording import Wording, wording_for
from ptsite.model.text import Text, joined
from ptsite.model.views import LaboratoryView, Participation
from ptsite.slugs import slug_of

_STILL_NEWS = timedelta(days=365)
_MOST_IDS, _MOST_TASKS, _MOST_AMENDMENTS, _MOST_NAMED = 2, 2, 1, 2
_MOST_LINES, _FEWEST_LINES = 4, 2


def home_page(view: LaboratoryView, w: Wording) -> Page:
    """Build the page in the provider's language, but each round's own section in the round's."""
    rounds = worst_of_each_round_first(list(map(OwnRound, view.participations)))
    published = _newest_first([own for own in rounds if own.plan.status == "published"])
    newest = [own for own in published if own.plan is published[0].plan][:_MOST_IDS]
    older = [own for own in published if own not in newest]
    tasks = _most_urgent_first([own for own in rounds if own.is_under_way])
    amendments = list(_amendments(older, w))
    # Whatever else the page must hold takes the room of a picture, a line or a second task.
    extras = len(newest[1:]) + bool(amendments) + sum(bool(_notices(own)[1:]) for own in newest)
    in_full = tasks[: 1 if extras else _MOST_TASKS]
    extras += len(in_full[1:])
    others = (own for own in (*tasks, *older, *rounds) if own not in (*newest, *in_full))
    lines, most = list(dict.fromkeys(others)), max(_MOST_LINES - extras, _FEWEST_LINES)
    hidden = len(lines[most:]) + len({(x.scheme, x.round) for x in view.earlier})
    of_older = _older_news([own for own in older if own.plan is not newest[0].plan], view)
    strips = max(MOST_STRIPS - extras, 1)
    sections = (
        *(_in_full(own, of_older, strips) for own in newest[:1]),
        *map(_in_brief, newest[1:]),
        *(_under_way(own.participation) for own in in_full),
        section("amended", w("own.amended"), *amendments),
        section(
            "rounds",
            w("own.rounds"),
            rounds_table(lines[:most], w),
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
        return not takes_results(part), part.has_reported, part.due or date.max

    return sorted(under_way, key=urgency)


def _section(kind: str, participation: Participation, *blocks: Block | None) -> Section | None:
    part = section(
        f"{kind}-{slug_of(participation.plan.folder)}-{participation.entry}",
        round_title(participation),
        *blocks,
    )
    return part and replace(part, language=wording_for(participation.plan.language).language)


def _in_full(own: OwnRound, of_older: Mapping[str, int], strips: int) -> Section | None:
    participation, w = own.participation, wording_for(own.plan.language)
    said = [w(f"own.older.{key}", count=count) for key, count in of_older.items() if count]
    text = joined(" ", said) or (w("own.older.none") if of_older else "")
    older = Paragraph(text, Link(HISTORY_PAGE)) if text else None
    if (report := participation.report) is None:
        held = Notice(w("own.held"), "questionable")
        return _section("latest", participation, Paragraph(own.held_status(w)), held, older)
    whole = (w("own.report"), Link(report_route(own.plan.folder)))
    return _section(
        "latest",
        participation,
        Paragraph(identity(participation, report, w)),
        Notice(*verdict(own.series, w), prominent=True) if participation.id else None,
        older,
        *worst_strips(own.series, OwnItems(participation).page, w, strips),
        *_notices(own),
        Links((*_details(own, w), whole)),
        downloads(participation, report, w, is_whole=False),
    )


def _in_brief(own: OwnRound) -> Section | None:
    """Tell of a further ID, which has no worse news than the first."""
    participation, w = own.participation, wording_for(own.plan.language)
    if participation.report is None or participation.id is None:
        return None
    part = _section(
        "latest",
        participation,
        Notice(*verdict(own.series, w), prominent=True),
        *(notice for notice in _notices(own)[:1] if notice.tone == "questionable"),
        Links(tuple(_details(own, w))),
    )
    return part and replace(part, title=f"{own.plan.code} · {w('own.id', id=participation.id)}")


def _details(own: OwnRound, w: Wording) -> Iterator[tuple[Text, Link]]:
    is_rated = any(series.row.is_judged for series in own.series)
    if own.participation.id:
        yield (
            w("own.details" if is_rated else "own.unrated"),
            Link(OwnItems(own.participation).page),
        )


def _notices(own: OwnRound) -> list[Notice]:
    """Return what qualifies a verdict: an amendment, what it leaves out, and the certificate."""
    participation, w = own.participation, wording_for(own.plan.language)
    if participation.report is None or participation.id is None:
        return []
    amendments = rerated_first(participation.report, participation.id, w)[:_MOST_AMENDMENTS]
    amended = [amendment_notice(amendment, w) for amendment in amendments]
    reserved = list(reservations(own.series, w, _MOST_NAMED))
    if reserved[1:]:
        tone: Tone = "questionable" if any(x.tone == "questionable" for x in reserved) else ""
        reserved = [Notice(joined(" ", (notice.text for notice in reserved)), tone)]
    return [*amended, *reserved, *filter(None, [certificate_notice(participation, own.series, w)])]


def _older_news(older: Sequence[OwnRound], view: LaboratoryView) -> dict[str, int]:
    """Count the older rounds that have a signal, or may have one. Without any, return nothing."""
    signalled = {own.plan.code for own in older if any(x.row.is_signal for x in own.series)}
    signalled |= {score.round for score in view.earlier if score.standing.signal != "none"}
    counts = {
        "signals": len(signalled),
        "held": len({own.plan.code for own in older if own.participation.held}),
        "under_review": len({own.plan.code for own in older if own.is_under_review}),
    }
    return counts if view.earlier or any(own.participation.id for own in older) else {}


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
