"""The coordinator's decisions and choice of experts, checked against the results."""

from collections.abc import Mapping
from dataclasses import replace

from ptsite.errors import Faults, Unreadable, choose_from, quoted
from ptsite.model.results import Cell
from ptsite.model.settings import Decision, Experts, Series, SeriesKey
from ptsite.read.names import Lookup
from ptsite.read.plans.plan import RoundFile
from ptsite.read.plans.schema import DecisionForm
from ptsite.read.quantities import value_in

Cells = Mapping[SeriesKey, tuple[Cell, ...]]


def read_decisions(file: RoundFile, cells: Cells | None, faults: Faults) -> list[Decision]:
    """Without `cells`, as when the results are faulty, only the plan's names are checked."""
    decisions = []
    corrected: set[tuple[object, ...]] = set()
    for index, form in enumerate(file.form.decisions or ()):
        with faults.reading(file.document.place("decisions", index)):
            _check_shape(form, file.document.content["decisions"][index])
            decision = _with_plan_names(form, file)
            if cells is None:
                continue
            matches = _matches(decision, file, cells)
            if form.value:
                decision = _correction(decision, form.value, matches, file, corrected)
            decisions.append(decision)
    return decisions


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
        sent = {cell.participant: cell for cell in cells[series.key] if cell.reported}
        for expert in method.participants if None not in set_aside else ():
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
    if form.participant is None and (form.action != "withdraw" or form.replicate):
        raise Unreadable(
            "this decision needs a participant.",
            "Add its ID. To cancel a part, measurand or series, use withdraw without replicate.",
        )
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
    )


def _matches(decision: Decision, file: RoundFile, cells: Cells) -> list[tuple[Series, int]]:
    """The results that the decision touches, as series and replicate."""
    covered = [series for series in file.series if decision.covers(series)]
    if covered and decision.participant is None:
        return []
    own = [(s, c) for s in covered for c in cells[s.key] if c.participant == decision.participant]
    matches = [
        (series, result.replicate)
        for series, cell in own
        # A gap can be filled by a correction that names it.
        for result in (
            cell.results if decision.action == "correct" and decision.replicate else cell.reported
        )
        if decision.replicate in (None, result.replicate)
    ]
    if matches or (own and decision.action == "withdraw" and not decision.replicate):
        return matches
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
    corrected: set[tuple[object, ...]],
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
        value=value_in(value, series.measurand.unit, file.declared),
    )
