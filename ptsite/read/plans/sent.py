"""A decision's `sent`: the figure that it was made about must still be the one that was sent."""

import math
from collections.abc import Sequence

from ptsite.errors import Unreadable, quoted
from ptsite.model.results import Cell, Result, ResultTable
from ptsite.model.returns import Figure
from ptsite.model.settings import Decision, Series
from ptsite.read.names import loosely
from ptsite.read.quantities import value_in
from ptsite.read.results.words import censoring_words, is_gap, split_limit


def check_sent(
    decision: Decision,
    cells: Sequence[tuple[Series, Cell]],
    table: ResultTable,
    declared: frozenset[str],
) -> None:
    """Of several results, the decision may name any one."""
    if decision.sent is None:
        return
    present = [
        (series, cell, result)
        for series, cell in cells
        for result in cell.results
        if decision.replicate in (None, result.replicate) and result.sent
    ]
    if is_gap(decision.sent):
        if not present:
            return
    elif _is_among(decision.sent, [(series, result) for series, _, result in present], declared):
        return
    now = "nothing"
    if present:
        series, cell, first = present[0]
        figures = (" ".join(filter(None, (one.sent, one.sent_unit))) for _, _, one in present)
        place = table.place((series.key, cell.participant), first.replicate)
        now = f"{quoted('; '.join(figures))} ({place})"
    then = "a missing result" if is_gap(decision.sent) else quoted(decision.sent)
    raise Unreadable(
        f"the decision was made about {then}, but {quoted(decision.participant)} now has {now}.",
        "If the result was sent again, remove the decision. If that still holds, update sent.",
    )


def check_renewed(
    decision: Decision,
    cells: Sequence[tuple[Series, Cell]],
    changed: Sequence[Figure],
    declared: frozenset[str],
) -> None:
    """One that rested on figures which a return changed must name one of the new ones."""
    new = [
        (series, result)
        for series, cell in cells
        for result in (cell.results if changed else ())
        if (series.key, result.replicate) in changed and result.sent
    ]
    typed = decision.sent
    if not changed or (typed is not None and not new):
        return
    if typed is None or not _is_among(typed, new, declared):
        figures = "; ".join(" ".join(filter(None, (one.sent, one.sent_unit))) for _, one in new)
        raise Unreadable(
            f"the decision rests on a figure that a later return of {quoted(decision.participant)} "
            f"changed to {quoted(figures) if new else 'nothing'}.",
            "Remove the decision. If it still holds, give the new figure as its sent.",
        )


def _is_among(
    typed: str, results: Sequence[tuple[Series, Result]], declared: frozenset[str]
) -> bool:
    words_sent = (result.sent for series, result in results if series.measurand.categories)
    if loosely(typed) in map(loosely, words_sent):
        return True
    results = [(series, result) for series, result in results if not series.measurand.categories]
    if words := censoring_words(typed):
        return any(result.sent.casefold() == words.casefold() for _, result in results)
    sign, figure = split_limit(typed)
    refusals = []
    for series, result in results:
        try:
            number = value_in(figure, series.measurand.unit, declared).magnitude
        except Unreadable as error:
            # A wide decision covers measurands of other units too.
            refusals.append(error)
            continue
        same_number = result.magnitude is not None and math.isclose(
            number, result.magnitude, rel_tol=1e-12
        )
        if same_number and sign == split_limit(result.sent)[0]:
            return True
    if refusals and len(refusals) == len(results):
        raise refusals[0]
    return False
