"""Adding a decision to round.yml, and taking one back."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from ptsite.errors import Faults, InputError, Place, quoted, refusal
from ptsite.model.round import Round
from ptsite.model.settings import Series
from ptsite.model.workflow import Event
from ptsite.publish.leak_check import leak_check
from ptsite.read.names import loosely
from ptsite.workflow.plan_edits import PlanEdit, PresentState
from ptsite.workflow.round_folder import RoundFolder

SUBJECT_KEYS = ("participant", "item", "part", "measurand", "level", "replicate", "doubt")
"""The keys that say what a decision is about."""
_OPPOSED = {"exclude", "keep", "withdraw"}

DecisionKeys = Mapping[str, str]


def proposed_decision(
    at: RoundFolder, keys: DecisionKeys, before: PresentState | None = None
) -> PlanEdit:
    """Return the change that adds a decision, with its `sent`, `by` and `date` filled in."""
    edit = PlanEdit(at, before)
    before, keys = edit.before, _with_plan_names(at, keys)
    _check_is_new(edit, keys)
    if keys.get("participant") or keys.get("item"):
        # While a file is unread, nothing shows whether the decision matches a result.
        Faults([f for f in before.errors if f.place.file != edit.yaml.path]).raise_errors()
        if keys.get("participant") and not (before.round and any(before.round.table.is_filled)):
            problem = "has no results yet, so none can be decided on."
            raise refusal(Place(at.folder), problem, "Receive them first.")
    signed = {"by": at.actor.by, "date": str(at.actor.day)}
    refusals = []
    for sent in _sent(before.round, keys):
        edit, typed = PlanEdit(at, before), {**keys, "sent": sent, **signed}
        decision = {key: value for key, value in typed.items() if value}
        edit.content["decisions"] = [*(edit.content.get("decisions") or ()), decision]
        try:
            edit.check()
            return edit
        except InputError as error:
            refusals.append(error)
            # If a later return changed some figures, the decision must name one of those.
            if any(fault.place.key[-1:] != ("sent",) for fault in error.faults):
                break
    raise refusals[0]


def decide(at: RoundFolder, keys: DecisionKeys) -> PlanEdit:
    edit = proposed_decision(at, keys)
    if keys["action"] != "confirm":
        allowed, place = (
            edit.loader.file.form.may_name or (),
            Place(edit.yaml.path, key=("reason",)),
        )
        Faults(leak_check(at.project).in_text(keys["reason"], {*allowed}, place)).raise_errors()
    edit.save(_event(at, "decide", edit.content["decisions"][-1]))
    return edit


def proposed_undoing(at: RoundFolder, index: int, before: PresentState | None = None) -> PlanEdit:
    edit = PlanEdit(at, before)
    del edit.content["decisions"][index]
    if not edit.content["decisions"]:
        del edit.content["decisions"]
    return edit


def undo(at: RoundFolder, index: int, reason: str | None = None) -> PlanEdit:
    """Take back the decision at this place in the list."""
    present = PlanEdit(at)
    decision, edit = decisions_in(present)[index], proposed_undoing(at, index, present.before)
    edit.save(_event(at, "undo", {**decision, "reason": reason}))
    return edit


def index_of(at: RoundFolder, keys: DecisionKeys) -> int:
    """Find the one decision that has this action and these keys."""
    edit, keys = PlanEdit(at), _with_plan_names(at, keys)
    listed = dict(enumerate(decisions_in(edit)))
    alike = [i for i, other in listed.items() if _agree(keys, other, ("action", *_given(keys)))]
    exact = [i for i in alike if _agree(keys, listed[i], SUBJECT_KEYS)]
    if len(alike) == 1 or exact:
        return (exact or alike)[-1]
    known = "; ".join(_described(listed[i]) for i in alike or listed)
    raise refusal(
        Place(edit.yaml.path),
        f"has {len(alike) or 'no'} decisions like {quoted(_described(keys))}.",
        f"Name one of these: {known}." if known else "There is nothing to take back.",
    )


def decisions_in(edit: PlanEdit) -> list[dict[str, Any]]:
    """Return the decisions as they are typed, so that a faulty one can be taken back too."""
    listed = edit.content.get("decisions")
    return [x if isinstance(x, dict) else {} for x in listed] if isinstance(listed, list) else []


def may_cover(keys: Mapping[str, Any], series: Series) -> bool:
    """Tell whether a decision, as it is typed, is about a series."""
    measurand = series.measurand
    names = {
        "measurand": (measurand.id, measurand.name),
        "level": (series.level,),
        "part": (measurand.part,),
    }
    return all(keys[key] in own for key, own in names.items() if keys.get(key))


def _with_plan_names(at: RoundFolder, keys: DecisionKeys) -> dict[str, str]:
    """Spell the part, the measurand and the level as the plan does, as far as it knows them."""
    stated = {key: value for key, value in keys.items() if value}
    with suppress(InputError):
        names = at.file.names
        if measurand := names.measurands.get(stated.get("measurand", "")):
            stated["measurand"] = measurand.id
        levels = [names.levels[measurand.id]] if measurand else names.levels.values()
        for key, lookups in (("part", [names.parts]), ("level", levels)):
            known = filter(None, (lookup.get(stated.get(key, "")) for lookup in lookups))
            stated |= {key: name} if (name := next(known, None)) else {}
    return stated


def _given(keys: Mapping[str, Any]) -> list[str]:
    return [key for key in SUBJECT_KEYS if keys.get(key)]


def _agree(first: Mapping[str, Any], second: Mapping[str, Any], keys: tuple[str, ...]) -> bool:
    def spelt(decision: Mapping[str, Any], key: str) -> str:
        text = str(decision.get(key) or "")
        return loosely(text) if key in ("level", "part") else text

    return all(spelt(first, key) == spelt(second, key) for key in keys)


def _described(keys: Mapping[str, Any]) -> str:
    return ", ".join([str(keys.get("action")), *(f"{key} {keys[key]}" for key in _given(keys))])


def _check_is_new(edit: PlanEdit, keys: DecisionKeys) -> None:
    for other in decisions_in(edit):
        actions = {keys["action"], str(other.get("action"))}
        if (len(actions) == 1 or actions <= _OPPOSED) and _agree(keys, other, SUBJECT_KEYS):
            raise refusal(
                Place(edit.yaml.path),
                f"already has the decision {quoted(_described(other))}.",
                "To decide otherwise, take that one back first.",
            )


def _sent(round_: Round | None, keys: DecisionKeys) -> Iterator[str | None]:
    """Yield each result that the decision may be said to be about, or None if it has none."""
    covered = [
        cell
        for series in (round_.series if round_ else ())
        if may_cover(keys, series)
        for cell in (round_.cells[series.key] if round_ else ())
        if cell.participant == keys.get("participant")
    ]
    results = [
        result.sent
        if result.magnitude is None
        else f"{result.sent} {result.sent_unit or ''}".strip()
        for cell in covered
        for result in cell.results
        if result.sent and keys.get("replicate", str(result.replicate)) == str(result.replicate)
    ]
    yield from dict.fromkeys(results) or ["-" if covered else None]


def _event(at: RoundFolder, what: str, decision: Mapping[str, Any]) -> Event:
    participant = decision.get("participant")
    labs = {enrolment.id: enrolment.lab for enrolment in at.listed() or () if enrolment.id}
    named = ("action", *SUBJECT_KEYS[1:], "value", "sent")
    return at.actor.event(
        what,
        participant=str(participant) if participant else None,
        lab=labs.get(str(participant)),
        text=decision.get("reason"),
        details={key: str(decision[key]) for key in named if decision.get(key)},
    )
