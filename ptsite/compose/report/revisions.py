"""A report's status, and what its amendments changed, as far as the printed figures show it."""

from collections.abc import Iterable, Iterator, Sequence

from ptsite.compose.blocks import (
    Block,
    Column,
    ColumnOf,
    Entry,
    Notice,
    Paragraph,
    Row,
    Section,
    Table,
    section,
    table_of,
)
from ptsite.compose.report.outline import series_title
from ptsite.compose.report.ratings import standing_words, tone_of
from ptsite.language import numbers
from ptsite.language.numbers import UNDEFINED, SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import SIGNAL_RANKS, Evaluation, Standing
from ptsite.model.issue import Change, FigureChange, Revision, RevisionFigures, SignOff
from ptsite.model.text import Text, joined
from ptsite.model.views import ReportView

_OF_A_SERIES = ("X", "u_X", "sigma_pt", "delta", "key.category")


def own_moves(revision: Revision, participant: str, w: Wording) -> list[FigureChange]:
    """Return a participant's visible changes: changed ratings first, and of those the worst."""
    own = (move for move in revision.moves if move.participant == participant)
    shown = [move for move in own if len(set(standings(move))) > 1 or any(_moved(move, w))]
    return sorted(shown, key=lambda m: (not is_rerated(m), -SIGNAL_RANKS[standings(m)[1].signal]))


def standings(move: FigureChange) -> list[Standing]:
    return [told.standing if told else Standing() for told in (move.before, move.after)]


def is_rerated(move: FigureChange) -> bool:
    """Tell whether the rating or the signal changed.

    Being removed as an outlier, or no longer, is reported too, but is no other rating.
    """
    return len({(standing.rating, standing.signal) for standing in standings(move)}) > 1


def told_standings(before: Standing, after: Standing, w: Wording) -> list[Text]:
    """Word the standings before and after. An outlier that stays one gets its score's rating."""
    shown = [standing_words(standing, w) for standing in (before, after)]
    if before == after or shown[0] != shown[1]:
        return shown
    ratings = (
        w(f"rating.{standing.rating}" if standing.rating else "not_scored")
        for standing in (before, after)
    )
    return [f"{shown[0]} ({rating})" for rating in ratings]


def moves_table(moves: Sequence[FigureChange], w: Wording) -> Table | None:
    def row(move: FigureChange) -> Row:
        before, after = standings(move)
        ratings = told_standings(before, after, w)
        then, now = (
            joined("; ", [rating, figures])
            for rating, figures in zip(ratings, _sides(_moved(move, w), w), strict=True)
        )
        changed = Entry(now, tone=tone_of(after) if before != after else "")
        cause = Entry(w(f"moved.{move.cause}"))
        return Row((Entry(series_title(move.series)), changed, Entry(then), cause))

    columns = tuple(Column(w(key), "prose") for key in ("one_series", "now", "before", "why"))
    rows = tuple(map(row, moves))
    return (
        Table("moves", w("table.moves"), columns, rows, sortable=False, stacked=True)
        if rows
        else None
    )


def moved_bases(revision: Revision, w: Wording) -> Table | None:
    """Tabulate the series whose X, u_X or σ_pt moved, telling nothing of any participant."""
    rows = []
    stayed = {
        (move.series.key, move.after.words["group"]): move
        for move in revision.moves
        if move.before and move.after and move.before.words["group"] == move.after.words["group"]
    }
    for (_, group), move in stayed.items():
        title = joined(", ", [series_title(move.series), group and w("groups.named", method=group)])
        if moved := [change for change in _moved(move, w) if change[0] in _OF_A_SERIES]:
            rows.append(Row(tuple(map(Entry, (title, *_sides(moved, w))))))
    columns = tuple(Column(w(key), "prose") for key in ("one_series", "before", "now"))
    return Table("bases", w("table.bases"), columns, tuple(rows)) if rows else None


def _sides(moved: Iterable[tuple[str, str, str]], w: Wording) -> list[Text]:
    pairs = [[joined("\xa0=\xa0", [w(key), x]) for x in figures] for key, *figures in moved]
    return [joined("; ", (pair[side] for pair in pairs)) for side in (0, 1)]


def _moved(move: FigureChange, w: Wording) -> Iterator[tuple[str, str, str]]:
    """Yield each changed figure's key in the catalogue, with what it was and what it is."""
    both = list(filter(None, (move.before, move.after)))
    then, now = (
        _printed(told, max(side.decimals for side in both if side.unit == told.unit), w)
        if told
        else {}
        for told in (move.before, move.after)
    )
    for key in then | now:
        if (figures := (then.get(key, UNDEFINED), now.get(key, UNDEFINED)))[0] != figures[1]:
            yield key, *figures


def _printed(told: RevisionFigures, decimals: int, w: Wording) -> dict[str, str]:
    fmt = SeriesFormat(told.unit, decimals, w)
    return (
        {f"score.{name}": numbers.score(x, w, name) for name, x in told.scores.items()}
        | {name: text or UNDEFINED for name, text in told.words.items()}
        | {name: fmt.value(x, unit=True) for name, x in told.values.items()}
        | {name: fmt.spread(x, unit=True) for name, x in told.spreads.items()}
    )


def _stage(report: ReportView) -> str:
    return ("preliminary", "final", "amended")[min(len(report.revisions), 2)]


def short_status(report: ReportView, w: Wording) -> Text:
    return w(f"report_status.{_stage(report)}.short")


def full_status(report: ReportView, w: Wording) -> Text:
    if not report.revisions:
        return w("report_status.preliminary")
    return revision_sentence(report.revisions, w)


def revision_sentence(revisions: Sequence[Revision], w: Wording) -> Text:
    """State the status of the last of `revisions`."""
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
    """Return the status with its date. A report that is not issued has only its planned date."""
    if report.revisions:
        first, *later = report.revisions
        at_first = w("report_status.first", date=w.day(first.day)) if later else None
        return joined(", ", [short_status(report, w), w.day(report.revisions[-1].day), at_first])
    plan = report.plan
    planned = w("report_status.planned", date=w.day(plan.when[0])) if plan.schedule else None
    return joined(", ", [short_status(report, w), planned])


def imprint(report: ReportView, w: Wording) -> Text:
    """Return the line that a printed page needs to stand alone."""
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
    if not changes:
        return None
    columns: list[ColumnOf[Change]] = [
        ColumnOf(w("id"), lambda change: change.participant),
        ColumnOf(w("one_series"), lambda change: _series_of(change, report), "prose"),
        ColumnOf(w("before"), lambda change: told_standings(change.before, change.after, w)[0]),
        ColumnOf(w("now"), lambda change: told_standings(change.before, change.after, w)[1]),
    ]
    return table_of(
        "changes",
        w("table.changes"),
        columns,
        changes,
        participants=lambda change: (change.participant,),
    )


def _series_of(change: Change, report: Evaluation) -> Text:
    """Return the title of a change's series, or only its codes if an amendment removed it."""
    key = (change.measurand, change.level)
    titles = (series_title(result.series) for result in report.results if result.series.key == key)
    return next(titles, joined(", ", key))
