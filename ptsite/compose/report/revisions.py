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
from ptsite.compose.report.outline import series_title
from ptsite.compose.report.ratings import OUTLIER_SYMBOL, rating_words
from ptsite.language.wording import Wording
from ptsite.model.evaluation import Evaluation, Standing
from ptsite.model.issue import Change, Revision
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
    last = revisions[-1]
    if len(revisions) == 1:
        return w("report_status.final", date=w.day(last.day))
    replaced = revisions[-2]
    return w(
        "report_status.amended",
        number=last.number,
        date=w.day(last.day),
        replaced=replaced.number,
        replaced_date=w.day(replaced.day),
        reason=last.reason,
    )


def report_number(report: ReportView, w: Wording) -> Text:
    if not report.revisions:
        return report.plan.code
    return w("numbered_revision", code=report.plan.code, number=report.revisions[-1].number)


def amendments_section(report: ReportView, w: Wording) -> Section | None:
    def blocks() -> Iterator[Block]:
        for count in range(len(report.revisions), 1, -1):
            revision = report.revisions[count - 1]
            yield Notice(revision_sentence(report.revisions[:count], w), "questionable")
            if revision.kept_assigned:
                yield Paragraph(w("amendment.kept_assigned"))
            table = changes_table(revision.changes, report, w)
            yield table or Paragraph(w("amendment.no_changes"))

    return section("amendments", w("section.amendments"), *blocks())


def changes_table(changes: Sequence[Change], report: Evaluation, w: Wording) -> Table | None:
    def row(change: Change) -> Row:
        title = _series_of(change, report)
        standings = (Entry(standing_words(one, w)) for one in (change.before, change.after))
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


def change_sentence(change: Change, report: ReportView, w: Wording) -> Text:
    before, now = (standing_words(one, w) for one in (change.before, change.after))
    return w("amendment.change", series=_series_of(change, report), before=before, now=now)


def _series_of(change: Change, report: Evaluation) -> Text:
    """An amendment may have removed the series, which leaves only its codes."""
    key = (change.measurand, change.level)
    titles = (series_title(result.series) for result in report.results if result.series.key == key)
    return next(titles, joined(", ", key))


def standing_words(standing: Standing, w: Wording) -> Text:
    words = [
        standing.rating and rating_words(standing.rating, w),
        f"{OUTLIER_SYMBOL}\xa0{w('state.outlier')}" if standing.outlier else None,
    ]
    return joined(", ", words) or w("not_scored")
