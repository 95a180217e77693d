"""How much depends on the choice of method: the procedure again, with only that changed."""

from collections.abc import Sequence
from dataclasses import replace

from ptsite.evaluate.procedure import evaluate_series
from ptsite.model.comparison import Comparison
from ptsite.model.round import Round
from ptsite.model.settings import CONSENSUS_METHODS, USUAL_METHODS, Assignment, Series


def compare_methods(round_: Round, every_method: bool = False) -> list[Comparison]:
    """Compare the methods for each numeric series. Categories have no method to choose."""
    methods = CONSENSUS_METHODS if every_method else USUAL_METHODS
    numeric = (series for series in round_.series if not series.measurand.categories)
    comparisons = (_compare(round_, series, methods) for series in numeric)
    return [comparison for comparison in comparisons if not comparison.chosen.cancelled]


def _compare(round_: Round, series: Series, methods: Sequence[Assignment]) -> Comparison:
    chosen, settings = evaluate_series(round_, series), series.settings
    tried = (
        evaluate_series(round_, replace(series, settings=replace(settings, assigned_value=method)))
        for method in methods
        if method.name != settings.assigned_value.name
    )
    alternatives = tuple(
        result for result in tried if any(assessed.assigned for assessed in result.with_groups)
    )
    # A method that rates nobody would list everybody, and say nothing by it.
    rated = [
        result.participants
        for result in (chosen, *alternatives)
        if any(row.rating for row in result.participants)
    ]
    dependent = (
        rows[0].id for rows in zip(*rated, strict=True) if len({row.rating for row in rows}) > 1
    )
    return Comparison(chosen, alternatives, tuple(dependent))
