"""A year's rounds for the management review. It has no laboratory's name, and no ID."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date

from ptsite.compose.blocks import (
    Block,
    ColumnOf,
    Entry,
    Fact,
    Facts,
    Paragraph,
    Section,
    Table,
    section,
    table_of,
)
from ptsite.compose.precision_history import precision_history
from ptsite.compose.report.outline import named_series
from ptsite.compose.report_and_certificate import Frame, PaperReport, stated_facts
from ptsite.language.numbers import UNDEFINED
from ptsite.language.wording import Wording
from ptsite.model.issue import Revision
from ptsite.model.plan import Plan
from ptsite.model.provider import Provider
from ptsite.model.text import Text, joined
from ptsite.model.views import ReportView


@dataclass(frozen=True, kw_only=True)
class ReviewedRound:
    plan: Plan
    enrolled: int | None
    """None without a roster."""
    cancelled: Sequence[Text]
    """The parts and series that were withdrawn for everyone."""
    report: ReportView | None

    @property
    def due(self) -> date | None:
        milestone = self.plan.milestone("report")
        return milestone.end if milestone else None

    @property
    def issued(self) -> date | None:
        return self.report.revisions[0].day if self.report and self.report.revisions else None

    @property
    def signals(self) -> Counter[str]:
        return (
            Counter(row.signal for row in self.report.rows if row.is_judged)
            if self.report
            else Counter()
        )


@dataclass(frozen=True)
class ReviewedAmendment:
    code: str
    revision: Revision | None
    """None for a certificate that was replaced alone."""
    day: date
    reason: str | None
    """None where it is withheld, since it may name a laboratory."""


@dataclass(frozen=True)
class ReviewedCase:
    code: str
    kind: str
    day: date
    due: date | None
    answered: date | None
    outcome: str | None


@dataclass(frozen=True, kw_only=True)
class ReviewedYear:
    year: int
    today: date
    provider: Provider
    rounds: Sequence[ReviewedRound]
    undated: Sequence[str]
    """The codes of the rounds that belong to no year."""
    laboratories: int
    amendments: Sequence[ReviewedAmendment]
    cases: Sequence[ReviewedCase]
    reports: Sequence[ReportView]
    """The published rounds of this year's schemes up to its end, oldest first."""


def year_document(year: ReviewedYear, w: Wording) -> PaperReport:
    provider, title = year.provider, w("year.title", year=year.year)
    plans = [*(r.plan for r in year.rounds), *(report.plan for report in year.reports)]
    simulated = list(dict.fromkeys(plan.code for plan in plans if plan.simulated))
    frame = Frame(
        title=title,
        number=str(year.year),
        provider=provider.name or "",
        contact=joined(" · ", [provider.address, provider.email, provider.url]),
        mark=w("simulated") if simulated and all(plan.simulated for plan in plans) else "",
        day=year.today,
    )
    cover = {
        "trail.drawn_up": w.day(year.today),
        "rounds": joined(
            " ",
            [
                w("year.which", year=year.year),
                w("year.undated", rounds=w.listing(year.undated)) if year.undated else None,
                w("history.simulated", rounds=w.listing(simulated)) if simulated else None,
            ],
        ),
        "confidentiality": w("year.confidential"),
    }
    return PaperReport(
        frame=frame,
        kind=w("year.kind"),
        cover=stated_facts(cover, w),
        sections=tuple(filter(None, _sections(year, w))),
        chapters=(),
    )


def _sections(year: ReviewedYear, w: Wording) -> list[Section | None]:
    def part(name: str, table: Table) -> Section | None:
        block: Block = table if table.rows else Paragraph(w("year.none"))
        return section(name, w(f"year.{name}"), block)

    return [
        section("summary", w("year.summary"), _totals(year, w)),
        part("rounds", _rounds(year.rounds, w)),
        part("timeliness", _timeliness(year, w)),
        part("cancelled", _cancelled(year.rounds, w)),
        part("amendments", _amendments(year.amendments, w)),
        part("cases", _cases(year, w)),
        precision_history(year.reports, w),
    ]


def _totals(year: ReviewedYear, w: Wording) -> Facts:
    signals = sum((reviewed.signals for reviewed in year.rounds), Counter[str]())
    judged = [late for r in year.rounds if (late := _days_late(r, year.today)) is not None]
    outcomes = Counter(case.outcome or "open" for case in year.cases)
    listed = (f"{w(f'year.outcome.{name}')}: {count}" for name, count in outcomes.items())
    totals: dict[str, object] = {
        "rounds": len(year.rounds),
        "year.laboratories": year.laboratories,
        "year.participations": sum(map(_participants, year.rounds)),
        "year.judged": signals.total(),
        "year.warning": signals["warning"],
        "year.action": signals["action"],
        "year.timeliness": w("year.of", part=sum(not late for late in judged), all=len(judged)),
        "year.amendments": sum(bool(amendment.revision) for amendment in year.amendments),
        "year.replaced": sum(not amendment.revision for amendment in year.amendments),
        "year.cases": f"{len(year.cases)} ({', '.join(listed)})" if year.cases else 0,
    }
    return Facts(tuple(Fact(w(key), str(value)) for key, value in totals.items()))


def _participants(reviewed: ReviewedRound) -> int:
    senders = reviewed.report.senders if reviewed.report else 0
    return senders if reviewed.enrolled is None else reviewed.enrolled


def _rounds(rounds: Sequence[ReviewedRound], w: Wording) -> Table:
    def count(key: str, figure: Callable[[ReviewedRound], int]) -> ColumnOf[ReviewedRound]:
        return ColumnOf(w(key), lambda r: str(figure(r)) if r.report else UNDEFINED, "number")

    columns: list[ColumnOf[ReviewedRound]] = [
        ColumnOf(w("round"), lambda r: r.plan.code),
        ColumnOf(w("scheme"), lambda r: r.plan.scheme or UNDEFINED, "prose"),
        ColumnOf(w("report_status"), lambda r: w(f"status.{r.plan.status}")),
        ColumnOf(w("participants"), lambda r: str(_participants(r)), "number"),
        count("year.reported", lambda r: r.report.senders if r.report else 0),
        count("year.judged", lambda r: r.signals.total()),
        count("year.warning", lambda r: r.signals["warning"]),
        count("year.action", lambda r: r.signals["action"]),
    ]
    return table_of("year-rounds", w("year.table.rounds"), columns, rounds)


def _days_late(reviewed: ReviewedRound, today: date) -> int | None:
    """Return None for a report that has no date, or whose date is still to come."""
    due, issued = reviewed.due, reviewed.issued
    if due is None or reviewed.plan.status == "cancelled" or (not issued and due >= today):
        return None
    return max(((issued or today) - due).days, 0)


def _timeliness(year: ReviewedYear, w: Wording) -> Table:
    def verdict(reviewed: ReviewedRound) -> Entry:
        if (late := _days_late(reviewed, year.today)) is None:
            return Entry(w("year.not_due" if reviewed.due else "year.no_date"), tone="muted")
        if not late:
            return Entry(w("year.on_time"), tone="satisfactory")
        key = "year.late" if reviewed.issued else "year.overdue"
        return Entry(w(key, count=late), tone="questionable")

    columns: list[ColumnOf[ReviewedRound]] = [
        ColumnOf(w("round"), lambda r: r.plan.code),
        ColumnOf(w("year.due"), lambda r: _day(r.due, w)),
        ColumnOf(w("pdf.date"), lambda r: _day(r.issued, w)),
        ColumnOf(w("verdict"), verdict, "prose"),
    ]
    rounds = (reviewed for reviewed in year.rounds if reviewed.plan.status != "cancelled")
    return table_of("year-reports", w("year.table.timeliness"), columns, rounds)


def _cancelled(rounds: Sequence[ReviewedRound], w: Wording) -> Table:
    def what(reviewed: ReviewedRound) -> Text:
        is_whole = reviewed.plan.status == "cancelled"
        return w("mail.cancelled.round") if is_whole else named_series(reviewed.cancelled, w)

    columns: list[ColumnOf[ReviewedRound]] = [
        ColumnOf(w("round"), lambda r: r.plan.code),
        ColumnOf(w("status.cancelled"), what, "prose"),
    ]
    return table_of("year-cancelled", w("year.table.cancelled"), columns, filter(what, rounds))


def _amendments(amendments: Sequence[ReviewedAmendment], w: Wording) -> Table:
    def what(amendment: ReviewedAmendment) -> Text:
        if amendment.revision is None:
            return w("year.certificate")
        return w("year.revision", number=amendment.revision.number)

    def changed(amendment: ReviewedAmendment) -> str:
        return str(len(amendment.revision.changes)) if amendment.revision else UNDEFINED

    columns: list[ColumnOf[ReviewedAmendment]] = [
        ColumnOf(w("round"), lambda a: a.code),
        ColumnOf(w("pdf.date"), lambda a: w.day(a.day)),
        ColumnOf(w("year.document"), what),
        ColumnOf(w("table.changes"), changed, "number"),
        ColumnOf(w("reason"), lambda a: a.reason or w("year.withheld"), "prose"),
    ]
    return table_of("year-amendments", w("year.table.amendments"), columns, amendments)


def _cases(year: ReviewedYear, w: Wording) -> Table:
    def answered(case: ReviewedCase) -> Entry:
        is_late = case.due and (case.answered or year.today) > case.due
        said = joined(", ", [_day(case.answered, w), w("year.after_due") if is_late else None])
        return Entry(said, tone="questionable" if is_late else "")

    columns: list[ColumnOf[ReviewedCase]] = [
        ColumnOf(w("round"), lambda case: case.code),
        ColumnOf(w("year.case"), lambda case: w(f"year.case.{case.kind}")),
        ColumnOf(w("year.made"), lambda case: w.day(case.day)),
        ColumnOf(w("year.answered"), answered, "prose"),
        ColumnOf(w("outcome"), lambda case: w(f"year.outcome.{case.outcome or 'open'}")),
    ]
    return table_of("year-cases", w("year.table.cases"), columns, year.cases)


def _day(day: date | None, w: Wording) -> str:
    return w.day(day) if day else UNDEFINED
