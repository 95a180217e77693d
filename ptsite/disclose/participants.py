"""What a report, a table or a page may show of one participant."""

from collections.abc import Sequence
from dataclasses import replace

from ptsite.model.evaluation import Performance, SeriesEvaluation
from ptsite.model.results import Cell


def shown_series(results: Sequence[SeriesEvaluation]) -> tuple[SeriesEvaluation, ...]:
    """Without withdrawn results, and without a decision's `sent`, `by` and `date`."""
    return tuple(
        replace(
            result,
            participants=tuple(map(_shown_row, result.participants)),
            decisions=tuple(replace(d, sent=None, by=None, day=None) for d in result.decisions),
        )
        for result in results
    )


def _shown_row(row: Performance) -> Performance:
    return replace(row, cell=Cell(row.id)) if row.state == "withdrawn" else row
