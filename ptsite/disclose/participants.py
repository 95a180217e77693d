"""What a report, a table or a page may show of one participant."""

from collections.abc import Sequence
from dataclasses import replace

from ptsite.model.evaluation import Performance, SeriesEvaluation
from ptsite.model.results import Cell
from ptsite.model.settings import Decision


def shown_series(results: Sequence[SeriesEvaluation]) -> tuple[SeriesEvaluation, ...]:
    """Return the series without withdrawn results, or a decision's `sent`, `by` and `date`."""
    return tuple(
        replace(
            result,
            participants=tuple(map(_shown_row, result.participants)),
            decisions=_shown_decisions(result),
        )
        for result in results
    )


def _shown_decisions(result: SeriesEvaluation) -> tuple[Decision, ...]:
    """Return the decisions to show. A correction holds a result, so goes when that is withdrawn."""
    if not result.decisions:
        return ()
    withdrawn = {row.id for row in result.participants if row.state == "withdrawn"}
    return tuple(
        replace(decision, sent=None, by=None, day=None)
        for decision in result.decisions
        if not (decision.action == "correct" and decision.participant in withdrawn)
    )


def _shown_row(row: Performance) -> Performance:
    return replace(row, cell=Cell(row.id)) if row.state == "withdrawn" else row
