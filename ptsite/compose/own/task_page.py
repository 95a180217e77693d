"""A round that is under way: what the first page says of it, and its own page."""

from collections.abc import Iterator

from ptsite.compose.blocks import Block, Downloads, Facts, Link, Links, Page, Paragraph
from ptsite.compose.own.names import OwnItems, round_title, task_subtitle
from ptsite.compose.own.receipts import receipt_links, receipt_notice
from ptsite.compose.own.task import items_table, plan_link, sending_facts, task_facts
from ptsite.compose.report.outline import MOST_NAMED_SERIES
from ptsite.compose.report.plan import measurands_table, milestone_name
from ptsite.language.wording import Wording
from ptsite.model.provider import Provider
from ptsite.model.text import Text, joined
from ptsite.model.views import Participation


def task_summary(participation: Participation, w: Wording) -> Iterator[Block]:
    is_open, due = takes_results(participation), participation.due
    simulated = w("simulated.short") if participation.plan.simulated else None
    deadline = joined(": ", [milestone_name("results", w), w.day(due)]) if due and is_open else None
    yield Paragraph(joined(" · ", [w("own.id", id=participation.id), deadline, simulated]))
    if not is_open:
        yield Paragraph(_state(participation, w))
    yield from _where_results_stand(participation, w, most_named=3)
    page = (w("own.task" if is_open else "own.task.past"), Link(OwnItems(participation).page))
    yield Links((*_links(participation, w), page))
    yield from _sheet(participation, w)


def task_page(participation: Participation, provider: Provider, w: Wording) -> Page:
    is_open, links = takes_results(participation), tuple(_links(participation, w))
    facts = sending_facts(participation, provider, w) if is_open else task_facts(participation, w)
    blocks = (
        Paragraph(_state(participation, w)),
        *_where_results_stand(participation, w, most_named=MOST_NAMED_SERIES),
        Links(links) if links else None,
        *_sheet(participation, w),
        Facts(facts),
        items_table(participation, w),
        measurands_table(participation.measurands, w) if is_open else None,
        plan_link(participation, w),
    )
    return Page(
        OwnItems(participation).page,
        round_title(participation),
        w("simulated") if participation.plan.simulated else "",
        tuple(filter(None, blocks)),
        (),
        joined(" · ", [provider.name, task_subtitle(participation, w)]),
    )


def takes_results(participation: Participation) -> bool:
    return participation.plan.status == "open" and bool(participation.measurands)


def _state(participation: Participation, w: Wording) -> Text:
    if not participation.measurands:
        return w("own.parts_cancelled")
    return w(
        "own.open" if takes_results(participation) else f"status.{participation.plan.status}.notice"
    )


def _where_results_stand(
    participation: Participation, w: Wording, most_named: int
) -> Iterator[Block]:
    if participation.measurands and participation.plan.status != "planned":
        yield from receipt_notice(participation, w, takes_results(participation), most_named)


def _links(participation: Participation, w: Wording) -> Iterator[tuple[Text, Link]]:
    if takes_results(participation):
        yield w("form.link"), Link(OwnItems(participation).form)
    yield from receipt_links(participation, w)


def _sheet(participation: Participation, w: Wording) -> Iterator[Downloads]:
    if takes_results(participation):
        yield Downloads(((OwnItems(participation).sheet, w("download.sheet")),))
