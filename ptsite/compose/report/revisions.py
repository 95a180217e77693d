"""A report's status, and what its amendments changed."""

from collections.abc import Iterator, Sequence

from ptsite.compose.blocks import (
    Block,
    Column,
    Entry,
    Notice,
    Paragraph,
    Row,
    Section,
    Table,
    section,
)
from ptsite.compose.report.moves import moved_bases, told_standings
from ptsite.compose.report.outline import series_title
from ptsite.language.wording import Wording
from ptsite.model.evaluation import Evaluation
from ptsite.model.issue import Change, Revision, SignOff
from ptsite.model.text import Text, joined
from ptsite.model.views import ReportView


def _stage(report: ReportView) -> str:
    return ("preliminary", "final", "amended")[min(len(report.revisions), 2)]


def short_status(report: ReportView, w: Wording) -> Text:
    return w(f"report_status.{_stage(report)}.short")


def full_status(report: ReportView, w: Wording) -> Text:
    if not report.revisions:
        return w("report_status.preliminary")
    return revision_sentence(report.revisions, w)


def revision_sentence(revisions: Sequence[Revision], w: Wording) -> Text:
    """Of the last of `revisions`."""
    last, void = revisions[-1], void_sentence(revisions, w)
    if len(revisions) == 1:
        return joined(" ", [w("report_status.final", date=w.day(last.day)), void])
    replaced = revisions[-2]
    amended = w(
        "report_status.amended",
        number=last.number,
        date=w.day(last.day),
        replaced=replaced.number,
        replaced_date=w.day(replaced.day),
        reason=last.reason,
    )
    return joined(" ", [void, amended])


def void_sentence(revisions: Sequence[Revision], w: Wording) -> Text | None:
    """Name the numbers that the last revision skips, since somebody may hold such a document."""
    first = revisions[-2].number + 1 if revisions[1:] else 1
    void = list(map(str, range(first, revisions[-1].number)))
    return w("report_status.void", count=len(void), numbers=", ".join(void)) if void else None


def report_number(report: ReportView, w: Wording) -> Text:
    if not report.revisions:
        return report.plan.code
    return w("numbered_revision", code=report.plan.code, number=report.revisions[-1].number)


def signed(sign_off: SignOff | None, w: Wording) -> str:
    if sign_off is None:
        return ""
    return f"{sign_off.name}, {w.day(sign_off.day)}" if sign_off.day else sign_off.name


def dated_status(report: ReportView, w: Wording) -> Text:
    """A report that is not issued has no date but the one in its plan."""
    if report.revisions:
        return joined(", ", [short_status(report, w), w.day(report.revisions[-1].day)])
    plan = report.plan
    planned = w("report_status.planned", date=w.day(plan.when[0])) if plan.schedule else None
    return joined(", ", [short_status(report, w), planned])


def imprint(report: ReportView, w: Wording) -> Text:
    """What a printed page needs, to stand alone."""
    return joined(" · ", [report.provider.name, report_number(report, w), dated_status(report, w)])


def amendments_section(report: ReportView, w: Wording) -> Section | None:
    def blocks() -> Iterator[Block]:
        for count in range(len(report.revisions), 1, -1):
            revision = report.revisions[count - 1]
            yield Notice(revision_sentence(report.revisions[:count], w), "questionable")
            if revision.kept_assigned:
                yield Paragraph(w("amendment.kept_assigned"))
            table = changes_table(revision.changes, report, w)
            yield table or Paragraph(w("amendment.no_changes"))
            if table and revision.reassigned:
                yield Paragraph(w("amendment.reassigned"))
            yield from filter(None, [moved_bases(revision, w)])

    return section("amendments", w("section.amendments"), *blocks())


def changes_table(changes: Sequence[Change], report: Evaluation, w: Wording) -> Table | None:
    def row(change: Change) -> Row:
        title = _series_of(change, report)
        standings = map(Entry, told_standings(change.before, change.after, w))
        return Row((Entry(change.participant), Entry(title), *standings), (change.participant,))

    columns = (
        Column(w("id")),
        Column(w("one_series"), "prose"),
        Column(w("before")),
        Column(w("now")),
    )
    return (
        Table("changes", w("table.changes"), columns, tuple(map(row, changes))) if changes else None
    )


def _series_of(change: Change, report: Evaluation) -> Text:
    """An amendment may have removed the series, which leaves only its codes."""
    key = (change.measurand, change.level)
    titles = (series_title(result.series) for result in report.results if result.series.key == key)
    return next(titles, joined(", ", key))
