"""Doubts that show only once a series is evaluated."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from ptsite.errors import Fault, quoted
from ptsite.model.doubts import Doubt
from ptsite.model.evaluation import Performance, SeriesEvaluation
from ptsite.model.round import Round
from ptsite.read.results.doubts import Subject, doubt_remedy
from ptsite.stats.arrays import exceeds


def with_queries(round_: Round, results: Sequence[SeriesEvaluation]) -> Round:
    decisions = (*round_.decisions, *round_.confirmations)
    found = (
        _doubt(round_, result, row, about, problem).settled(decisions, result.series)
        for result in results
        for row, about, problem in (*_unjudged_limits(result), *_outside_groups(result))
    )
    return replace(round_, doubts=(*round_.doubts, *found))


def query_warnings(round_: Round) -> list[Fault]:
    return [one.fault for one in round_.doubts if not (one.is_in_file or one.closed)]


def _doubt(
    round_: Round, result: SeriesEvaluation, row: Performance, about: str, problem: str
) -> Doubt:
    series = result.series
    cell = next(cell for cell in round_.cells[series.key] if cell.participant == row.id)
    place = round_.table.place(cell, cell.filled(row.corrected)[0])
    said = f"the result of {quoted(row.id)} for {series.label} {problem}."
    fault = Fault(place, said, doubt_remedy(Subject(series.key, row.id)))
    return Doubt(fault, series.key, about, row.id, is_in_file=False)


def _unjudged_limits(result: SeriesEvaluation) -> Iterator[tuple[Performance, str, str]]:
    for row in result.participants if result.series.settings.rate_limits else ():
        limit = row.state == "censored" and row.limit
        if row.state == "censored" and not (limit and result.series.scale.has(limit[1])):
            sent = "; ".join(one.sent for one in row.results)
            problem = (
                f"is {quoted(sent)}, which gives no one limit to hold against X, and no rating"
            )
            yield row, f"no limit to rate: {sent}", problem


def _outside_groups(result: SeriesEvaluation) -> Iterator[tuple[Performance, str, str]]:
    """All participants together scatter widely then, so that it pays to state no method."""
    if not (pair := _differing_groups(result)):
        return
    for row in (row for row in result.own_rows if row.n or row.limit_z is not None):
        stated = f"the method {quoted(row.cell.method)}" if row.cell.method else "no method"
        problem = (
            f"has {stated}, and so is in no method group and is held against all participants, "
            f"although the groups {quoted(pair[0])} and {quoted(pair[1])} differ"
        )
        yield row, f"in no method group: {stated}", problem


def _differing_groups(result: SeriesEvaluation) -> tuple[str, str] | None:
    """By more than their expanded uncertainties together."""
    figures = [
        (group.method, X.value.magnitude, 0.0 if X.U is None else X.U.magnitude)
        for group in result.groups
        if (X := group.assigned)
    ]
    for (one, X_one, U_one), (other, X_other, U_other) in combinations(figures, 2):
        if exceeds(abs(X_one - X_other), math.hypot(U_one, U_other), X_one):
            return one, other
    return None
