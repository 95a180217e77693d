"""The coordinator's decisions, in a series and in the whole round."""

from collections.abc import Sequence
from typing import NamedTuple

from ptsite.compose.blocks import ColumnOf, Entry, Link, Table, table_of
from ptsite.compose.report.outline import Chapter, named_series, series_title
from ptsite.language import numbers
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import SeriesEvaluation
from ptsite.model.names import id_order
from ptsite.model.settings import Decision
from ptsite.model.text import Text


class _Decided(NamedTuple):
    participant: str | None
    action: Text
    reason: str
    series: Entry | None = None
    """Where it applies, in the table of a whole round."""


def decisions_table(result: SeriesEvaluation, fmt: SeriesFormat) -> Table | None:
    rows = [_Decided(d.participant, _action(d, result, fmt), d.reason) for d in result.decisions]
    return _table(rows, fmt.w)


def round_decisions(chapters: Sequence[Chapter], w: Wording) -> Table | None:
    """Tabulate the round's decisions. One that did the same in several series is one row."""
    where: dict[tuple[str | None, Text, str], list[tuple[str, str]]] = {}
    for slug, result in (pair for chapter in chapters for pair in chapter.series):
        for decision in result.decisions:
            key = (
                decision.participant,
                _action(decision, result, SeriesFormat.of(result, w)),
                decision.reason,
            )
            where.setdefault(key, []).append((slug, series_title(result.series)))

    def series(found: list[tuple[str, str]]) -> Entry:
        link = Link(found[0][0], "decisions") if len(found) == 1 else None
        return Entry(named_series([title for _, title in found], w), link=link)

    keys = sorted(where, key=lambda key: id_order(key[0] or ""))
    return _table([_Decided(*key, series(where[key])) for key in keys], w)


def _action(decision: Decision, result: SeriesEvaluation, fmt: SeriesFormat) -> Text:
    w, value, measurand = fmt.w, decision.value, result.series.measurand
    name = decision.action + ("_replicate" if decision.replicate else "")
    touched = (row for row in result.participants if decision.participant in (None, row.id))
    if name == "exclude" and any(row.rating for row in touched):
        name = "exclude_scored"
    name = "correct_category" if value is not None and measurand.categories else name
    right = "" if value is None else numbers.corrected(value.magnitude, measurand, w)
    figure = numbers.with_unit(right, measurand.unit)
    return w(f"decision.{name}", replicate=decision.replicate, value=figure)


def _table(rows: Sequence[_Decided], w: Wording) -> Table | None:
    has_series = any(row.series for row in rows)
    columns: list[ColumnOf[_Decided]] = [
        ColumnOf(w("id"), lambda row: row.participant or w("all_participants")),
        ColumnOf(w("section.series"), lambda row: row.series or "", "prose", has_series),
        ColumnOf(w("decision"), lambda row: row.action, "prose"),
        ColumnOf(w("reason"), lambda row: row.reason, "prose"),
    ]

    def marked_for(row: _Decided) -> tuple[str, ...]:
        return (row.participant,) if row.participant else ()

    table = table_of("decisions", w("table.decisions"), columns, rows, participants=marked_for)
    return table if rows else None
