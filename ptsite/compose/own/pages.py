"""The pages behind a laboratory's link."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ptsite.compose.advice import advice
from ptsite.compose.blocks import (
    Block,
    Bullets,
    Column,
    Downloads,
    Entry,
    Fact,
    Facts,
    Link,
    Links,
    Notice,
    Page,
    Paragraph,
    Row,
    Section,
    Table,
    section,
)
from ptsite.compose.own.calculation import series_blocks
from ptsite.compose.own.history import SchemeHistory
from ptsite.compose.own.verdict import own_series, own_table, verdict, verdict_blocks
from ptsite.compose.report.names import report_pdf_name, report_route
from ptsite.compose.report.plan import milestone_name
from ptsite.compose.report.revisions import short_status
from ptsite.language.wording import Wording, wording_for
from ptsite.model.plan import Plan
from ptsite.model.text import Text, joined
from ptsite.model.views import LaboratoryView, Participation, ReportView
from ptsite.slugs import slug_of


@dataclass(frozen=True)
class OwnItems:
    """The names of a participant's sealed items."""

    participation: Participation

    @property
    def page(self) -> str:
        """No ID is in it, since a browser's history keeps addresses."""
        return f"round/{self.participation.plan.folder}/{self.participation.entry}"

    def file(self, name: str) -> str:
        plan, id_ = self.participation.plan, self.participation.id or ""
        return f"{self.page}/{slug_of(plan.folder)}-{slug_of(id_)}-{name}"

    @property
    def sheet(self) -> str:
        return self.file("record.xlsx")

    @property
    def certificate(self) -> str:
        return self.file("certificate.pdf")

    @property
    def data(self) -> str:
        return self.file("results.csv")


def home_page(view: LaboratoryView, histories: Sequence[SchemeHistory], w: Wording) -> Page:
    """In the provider's language, but each round's own section in the round's."""
    everything = view.participations
    published = [one for one in everything if one.plan.status == "published"]
    latest = [one for one in published if _ends_with(one.plan, published[0].plan)]
    under_way = [one for one in everything if one.plan.status == "open" and one.id]
    links = [(w("own.history", scheme=one.scheme), Link(one.page)) for one in histories]
    history = Links(tuple(links)) if links else None
    sections = (
        *(_in_own_language(_latest(one), one) for one in latest),
        *(_in_own_language(_open_round(one), one) for one in under_way),
        section("rounds", w("own.rounds"), _rounds_table(everything, w), history),
    )
    lead = () if everything else (Notice(w("own.no_rounds")),)
    return Page("", w.plain("own.title"), view.name, lead, tuple(filter(None, sections)))


def _ends_with(plan: Plan, latest: Plan) -> bool:
    return plan is latest or (bool(plan.schedule) and plan.when[0] == latest.when[0])


def _in_own_language(part: Section | None, one: Participation) -> Section | None:
    return part and replace(part, language=wording_for(one.plan.language).language)


def _title(one: Participation) -> str:
    return f"{one.plan.code}: {one.plan.title}"


def _identity(one: Participation, report: ReportView, w: Wording) -> Text:
    simulated = w("simulated.short") if one.plan.simulated else None
    who = w("own.id", id=one.id) if one.id else w("own.guest")
    return joined(" · ", [who, short_status(report, w), simulated])


def _latest(one: Participation) -> Section | None:
    w = wording_for(one.plan.language)
    anchor, report = f"latest-{slug_of(one.plan.folder)}-{one.entry}", one.report
    if report is None:
        return section(anchor, _title(one), Notice(w("own.held"), "questionable"))
    blocks: list[Block] = [Paragraph(_identity(one, report, w))]
    links = [(w("own.report"), Link(report_route(one.plan.folder)))]
    if one.id:
        page = OwnItems(one).page
        blocks += verdict_blocks(report, one.id, own_series(report, one.id), page, w)
        links.insert(0, (w("own.details"), Link(page)))
    return section(anchor, _title(one), *blocks, Links(tuple(links)), _downloads(one, report, w))


def _downloads(one: Participation, report: ReportView, w: Wording) -> Downloads | None:
    items, files = OwnItems(one), []
    if report.revisions:
        files.append(
            (report_route(one.plan.folder) + report_pdf_name(report), w("download.report"))
        )
    if one.has_certificate:
        files.append((items.certificate, w("download.certificate")))
    if one.id:
        files.append((items.data, w("download.own")))
    return Downloads(tuple(files)) if files else None


def _open_round(one: Participation) -> Section | None:
    plan, w = one.plan, wording_for(one.plan.language)
    names = [measurand.name for measurand in plan.measurands if measurand.id in one.measurands]
    facts = (
        Fact(w("own.your_id"), one.id or ""),
        Fact(w("own.enrolled"), "; ".join(names)),
        *(
            Fact(milestone_name(milestone.name, w), w.day(milestone.end))
            for milestone in plan.schedule
            if milestone.name == "results"
        ),
    )
    return section(
        f"open-{slug_of(plan.folder)}-{one.entry}",
        _title(one),
        Paragraph(joined(" ", [w("own.open"), w("simulated") if plan.simulated else None])),
        Facts(facts),
        Downloads(((OwnItems(one).sheet, w("download.sheet")),)),
    )


def _rounds_table(participations: Sequence[Participation], w: Wording) -> Table | None:
    def row(one: Participation) -> Row:
        link = Link(f"rounds/{one.plan.folder}/", public=True)
        outcome = Entry(
            w("own.withheld" if one.held else f"status.{one.plan.status}"), tone="muted"
        )
        if one.report and one.id:
            text, tone = verdict(own_series(one.report, one.id), w)
            link, outcome = Link(OwnItems(one).page), Entry(text, tone=tone)
        elif one.report:
            link = Link(report_route(one.plan.folder))
        who = one.id or (w("own.guest") if one.guest else "")
        return Row((Entry(_title(one), link=link), Entry(who), outcome))

    columns = (Column(w("round"), "prose"), Column(w("id")), Column(w("outcome"), "prose"))
    rows = tuple(map(row, participations))
    return Table("rounds", w("table.rounds"), columns, rows, sortable=False) if rows else None


def round_page(one: Participation, report: ReportView, participant: str, w: Wording) -> Page:
    page, route = OwnItems(one).page, report_route(one.plan.folder)
    own = own_series(report, participant)

    def lead() -> Iterator[Block]:
        yield from verdict_blocks(report, participant, own, page, w)
        links = [(w("own.report"), Link(route))]
        if any(series.row.is_signal for series in own):
            links.append((w("topic.after-a-signal"), Link("methods/after-a-signal/", public=True)))
        yield Links(tuple(links))
        yield from filter(None, [_downloads(one, report, w)])

    email = report.provider.email
    appeals = report.statements.appeals or w(
        "own.appeal_to" if email else "own.appeal", email=email
    )
    details = (block for series in own for block in series_blocks(series, route, w))
    hints = tuple(piece.text for piece in advice(report.results, participant, w))
    sections = (
        section("advice", w("section.advice"), Bullets(hints) if hints else None),
        section("own-scores", w("section.scores"), own_table(own, page, w) if own else None),
        section("calculation", w("section.calculation"), *details),
        section("appeals", w("section.appeals"), Paragraph(appeals)),
    )
    subtitle = _identity(one, report, w)
    return Page(page, _title(one), subtitle, tuple(lead()), tuple(filter(None, sections)))
