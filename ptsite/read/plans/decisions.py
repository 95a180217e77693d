"""The coordinator's decisions and choice of experts, checked against the results."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from ptsite.errors import Faults, Unreadable, choose_from, quoted
from ptsite.model.doubts import OF_A_SERIES
from ptsite.model.results import Cell, Result, ResultTable
from ptsite.model.returns import Figure
from ptsite.model.round import Cells, Study
from ptsite.model.settings import (
    Decision,
    DoubtKind,
    Experts,
    Series,
    SeriesKey,
    corrected_replicates,
)
from ptsite.read.names import Lookup, loosely
from ptsite.read.plans.plan import RoundFile
from ptsite.read.plans.schema import DecisionForm
from ptsite.read.results.ambiguities import check_count
from ptsite.read.results.words import censoring_words, is_gap, split_limit
from ptsite.read.values import category_in, value_in
from ptsite.units import Quantity


def check_sent(
    decision: Decision,
    cells: Sequence[tuple[Series, Cell]],
    table: ResultTable,
    declared: frozenset[str],
) -> None:
    """Check that the decision's `sent` still holds. Of several results, it may name any one."""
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
        figures = (
            " ".join(filter(None, (result.sent, result.sent_unit))) for _, _, result in present
        )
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
    """Check that a decision names one of the new figures, if a return changed those under it."""
    if not changed:
        return
    new = [
        (series, result)
        for series, cell in cells
        for result in cell.results
        if (series.key, result.replicate) in changed and result.sent
    ]
    typed = decision.sent
    if typed is not None and not new:
        return
    if typed is None or not _is_among(typed, new, declared):
        figures = "; ".join(
            " ".join(filter(None, (result.sent, result.sent_unit))) for _, result in new
        )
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


Target = tuple[str | None, SeriesKey, int]
"""A result, by participant, series and replicate."""
_OF_A_RESULT = ("participant", "item", "replicate", "value", "sent")


@dataclass(frozen=True)
class Received:
    """What decisions are held against."""

    table: ResultTable
    cells: Cells
    studies: Sequence[Study]
    is_complete: bool = True
    """While results come in, a decision may well have none yet."""
    reopened: Mapping[str, Sequence[Figure]] = field(default_factory=dict)
    """By a decision's subject, the figures that a return changed under it."""


def read_decisions(file: RoundFile, received: Received | None, faults: Faults) -> list[Decision]:
    """Read the decisions, and check them against the results.

    Without `received`, as when the results are faulty, only the plan's names are checked.
    """
    decisions: dict[int, Decision] = {}
    corrected: set[Target] = set()
    # Corrections come first, since another decision may be about a result that one supplies.
    forms = sorted(enumerate(file.form.decisions or ()), key=lambda pair: pair[1].value is None)
    for index, form in forms:
        with faults.reading(file.document.place("decisions", index)), suppress(_NotYet):
            _check_shape(form, file.document.content["decisions"][index])
            decisions[index] = decision = _with_plan_names(form, file)
            if received is None:
                continue
            changed = received.reopened.get(decision.subject, ())
            if decision.item:
                _check_item(decision, file, received)
                continue
            matches = _matches(decision, file, received, corrected)
            if form.value:
                decisions[index] = decision = _correction(
                    decision, form.value, matches, file, corrected
                )
            with faults.reading(file.document.place("decisions", index, "sent")):
                own = _own_cells(decision, file, received.cells)
                check_sent(decision, own, received.table, file.declared)
                check_renewed(decision, own, changed, file.declared)
    return [decisions[index] for index in sorted(decisions)]


def typed_decisions(file: RoundFile) -> list[Decision]:
    """Return the decisions that can be read. Their faults are told where the results are read."""
    return read_decisions(file, None, Faults())


def cancelled_series(file: RoundFile) -> frozenset[SeriesKey]:
    """Return the series that are withdrawn for everyone."""
    decisions = typed_decisions(file)
    wide = [
        decision
        for decision in decisions
        if decision.action == "withdraw" and decision.participant is None
    ]
    return frozenset(series.key for series in file.series if any(d.covers(series) for d in wide))


class _NotYet(Exception):
    """The result that a decision is about may still come."""


def _check_item(decision: Decision, file: RoundFile, received: Received) -> None:
    keys = [series.key for series in file.series if decision.covers(series)]
    items = dict.fromkeys(
        item.name for study in received.studies for key in keys for item in study.get(key, ())
    )
    if decision.item not in items and received.is_complete:
        raise Unreadable(
            f"the decision matches nothing: there is no such item {quoted(decision.item)}.",
            choose_from(decision.item or "", items)
            if items
            else "Check its measurand, or remove it.",
        )


def check_experts(file: RoundFile, cells: Cells, decisions: list[Decision], faults: Faults) -> None:
    for series in file.series:
        method = series.settings.assigned_value
        if not isinstance(method, Experts):
            continue
        set_aside = {
            decision.participant
            for decision in decisions
            if decision.covers(series)
            and decision.action in ("exclude", "withdraw")
            and decision.replicate is None
        }
        sent = {
            cell.participant: cell
            for cell in cells[series.key]
            if cell.filled(corrected_replicates(decisions, series, cell.participant))
        }
        if None in set_aside:
            continue
        for expert in method.participants:
            if expert in set_aside or (expert in sent and sent[expert].states_uncertainty):
                continue
            faults.error(
                file.assignment_places[series.key],
                f"the expert {quoted(expert)} gave no {'U' if expert in sent else 'result'} "
                f"for {series.label}.",
                "Each expert must send a result with U. Ask for it, or name other experts here.",
            )


def _check_shape(form: DecisionForm, typed: Mapping[str, object]) -> None:
    if empty := [key for key, value in typed.items() if value is None and key != "level"]:
        raise Unreadable(
            f"the decision's {empty[0]} is empty.",
            "Fill it in, or remove the key if the decision is meant to be wider.",
        )
    if form.doubt:
        _check_confirmation(form, form.doubt)
    if form.doubt in OF_A_SERIES:
        return
    if form.item:
        if (
            form.action != "confirm"
            or form.participant
            or form.replicate
            or form.value
            or form.sent
        ):
            raise Unreadable(
                "item goes with action: confirm, and with a measurand and a level at most.",
                "To change a study's figures, mend its file.",
            )
        return
    if form.participant is None and form.action == "confirm" and not form.doubt:
        raise Unreadable(
            "this decision needs a participant.",
            f"Add its ID. For a whole series, add doubt: {' or '.join(OF_A_SERIES)}.",
        )
    if form.participant is None and (form.action != "withdraw" or form.replicate):
        raise Unreadable(
            "this decision needs a participant.",
            "Add its ID. To cancel a part, measurand or series, use withdraw without replicate.",
        )
    if form.participant is None and form.sent is not None:
        raise Unreadable("sent needs a participant.", "Add its ID, or remove sent.")
    if not (form.participant or form.part or form.measurand or form.level):
        raise Unreadable(
            "this decision would withdraw the whole round.",
            "Name a participant, part or measurand, or set status: cancelled.",
        )
    if (form.action == "correct") != (form.value is not None):
        raise Unreadable(
            "action: correct and value go together.", "Add the one that is missing, or drop both."
        )
    if form.action == "keep" and form.replicate:
        raise Unreadable(
            "keep applies to a whole cell, since no test removes a replicate.", "Remove replicate."
        )


def _check_confirmation(form: DecisionForm, doubt: DoubtKind) -> None:
    if form.action != "confirm":
        raise Unreadable("doubt goes with action: confirm.", "Remove it, or change the action.")
    if doubt in ("waiting_return", "unread_file"):
        raise Unreadable(
            f"no decision settles {doubt}.", "Remove it. `ptsite check` says what does."
        )
    if not form.measurand:
        raise Unreadable(
            "a doubt is confirmed in one measurand.", "Add measurand: with the id that it names."
        )
    of_a_result = [key for key in _OF_A_RESULT if getattr(form, key) is not None]
    if doubt in OF_A_SERIES and of_a_result:
        raise Unreadable(f"{doubt} is a doubt about a whole series.", f"Remove {of_a_result[0]}.")


def _with_plan_names(form: DecisionForm, file: RoundFile) -> Decision:
    measurand = file.names.measurands[form.measurand].id if form.measurand else None
    all_levels = {series.level: series.level for series in file.series if series.level}
    levels = file.names.levels[measurand] if measurand else Lookup("a level", all_levels)
    return Decision(
        action=form.action,
        reason=form.reason,
        participant=form.participant,
        part=file.names.parts[form.part] if form.part else None,
        measurand=measurand,
        level=levels[form.level] if form.level else None,
        replicate=form.replicate,
        sent=form.sent,
        by=form.by,
        day=form.date,
        item=form.item,
        doubt=form.doubt,
    )


def _own_cells(decision: Decision, file: RoundFile, cells: Cells) -> list[tuple[Series, Cell]]:
    covered = (series for series in file.series if decision.covers(series))
    return [(s, c) for s in covered for c in cells[s.key] if c.participant == decision.participant]


def _matches(
    decision: Decision, file: RoundFile, received: Received, corrected: set[Target]
) -> list[tuple[Series, int]]:
    """Return the results that the decision touches, as series and replicate."""
    cells = received.cells
    if decision.participant is None and any(map(decision.covers, file.series)):
        return []
    own = _own_cells(decision, file, cells)
    named = [
        (series, replicate, bool(sent))
        for series, cell in own
        for replicate, sent in zip(cell.replicates, cell.sent, strict=True)
        if decision.replicate in (None, replicate)
    ]
    if decision.action == "correct":
        # A gap can be filled by a correction that names it, or that can mean nothing else.
        with_gaps = bool(decision.replicate) or not any(sent for _, _, sent in named)
        matches = [(series, replicate) for series, replicate, sent in named if sent or with_gaps]
    else:
        matches = [
            (series, replicate)
            for series, replicate, sent in named
            if sent or (decision.participant, series.key, replicate) in corrected
        ]
    if matches or (own and decision.action in ("withdraw", "confirm") and not decision.replicate):
        return matches
    if not received.is_complete:
        raise _NotYet
    known = dict.fromkeys(cell.participant for group in cells.values() for cell in group)
    if decision.participant and decision.participant not in known:
        raise Unreadable(
            f"the decision matches nothing: there is no participant "
            f"{quoted(decision.participant)}.",
            choose_from(decision.participant, known),
        )
    raise Unreadable(
        "the decision matches nothing: there is no such result.",
        "Check its participant, part, measurand, level and replicate, or remove it.",
    )


def _correction(
    decision: Decision,
    value: str,
    matches: list[tuple[Series, int]],
    file: RoundFile,
    corrected: set[Target],
) -> Decision:
    if len(matches) > 1:
        raise Unreadable(
            f"the correction matches {len(matches)} results.",
            "Name the measurand, level and replicate of the one that is wrong.",
        )
    series, replicate = matches[0]
    if (target := (decision.participant, series.key, replicate)) in corrected:
        raise Unreadable("this result is corrected twice.", "Keep one of the two decisions.")
    corrected.add(target)
    return replace(
        decision,
        measurand=series.measurand.id,
        level=series.level,
        replicate=replicate,
        value=_right_result(value, series, file.declared),
    )


def _right_result(typed: str, series: Series, declared: frozenset[str]) -> Quantity:
    measurand = series.measurand
    if measurand.categories:
        return measurand.unit.value(
            float(measurand.categories.index(category_in(typed, measurand)))
        )
    value = value_in(typed, measurand.unit, declared)
    check_count(value.magnitude, typed, series)
    return value
