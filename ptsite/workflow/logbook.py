"""Appeals, complaints and notes in a round's log."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from ptsite.disclose.words import words_of
from ptsite.errors import Place, choose_from, quoted, refusal
from ptsite.model.workflow import Event
from ptsite.records.certificates import certificate_chain
from ptsite.records.chain import VOID, Chain, LoggedRevision
from ptsite.records.log import log_path, read_log
from ptsite.records.plans import plan_chain
from ptsite.records.reports import report_chain
from ptsite.workflow.receiving.rulings import dismiss
from ptsite.workflow.round_folder import RoundFolder

ANSWERED = ("appeal", "complaint")


def open_cases(events: Sequence[Event]) -> list[Event]:
    closed = {event.details.get("closes") for event in events}
    return [event for event in events if event.what in ANSWERED and event.code not in closed]


def how_to_answer(round_name: str, case: Event) -> str:
    answer = f'ptsite log {round_name} "the answer" --closes {case.code} --outcome upheld|rejected'
    return f"{answer} --by NAME" if case.what == "appeal" else answer


def add_entry(
    at: RoundFolder, kind: str, text: str, participant: str | None, due: date | None
) -> Event:
    lab = _lab_of(at, participant) if participant else None
    details = {"due": str(due)} if due else {}
    event = at.actor.event(kind, text=text, participant=participant, lab=lab, details=details)
    at.write({}, event)
    return event


def close_case(at: RoundFolder, code: str, outcome: str, text: str, by: str | None) -> Event:
    """Close an appeal or complaint, dismiss a return, or declare a lost revision void.

    `by` is the name that was given, since git's may be the coordinator's in another form.
    """
    events, place = read_log(at.folder), Place(log_path(at.folder))
    waiting = {event.code: event for event in open_cases(events)}
    if outcome == VOID:
        return _declare_void(at, code.strip().lower(), text)
    if dismissal := dismiss(at, code.strip().lower(), outcome, text):
        return dismissal
    if (case := waiting.get(code.strip().lower())) is None:
        is_known = any(event.code == code.strip().lower() for event in events)
        raise refusal(
            place,
            f"{quoted(code)} is no open appeal or complaint."
            if is_known
            else f"has no entry {quoted(code)}.",
            choose_from(code, waiting)
            if waiting
            else "`ptsite status` lists what is open. A return is closed with --outcome rejected.",
        )
    if at.actor.day < case.day:
        raise refusal(
            place, f"the {case.what} was made on {case.day}, after its answer.", "Check --date."
        )
    if case.what == "appeal":
        _check_impartial(by, at.file.plan.coordinator, Place(place.file, key=("by",)))
    details = {"closes": case.code, "outcome": outcome}
    event = at.actor.event(
        "answer", text=text, participant=case.participant, lab=case.lab, details=details
    )
    at.write({}, event)
    return event


def lost_revisions(folder: Path) -> dict[str, tuple[Chain, LoggedRevision]]:
    """Return what was issued and is missing, by the code of its entry in the log."""
    chains = (report_chain(folder), certificate_chain(folder), plan_chain(folder))
    return {logged.event.code: (chain, logged) for chain in chains for logged in chain.lost()}


def _declare_void(at: RoundFolder, code: str, reason: str) -> Event:
    lost = lost_revisions(at.folder)
    if code not in lost:
        raise refusal(
            Place(log_path(at.folder)),
            f"{quoted(code)} is no entry of a revision that is lost.",
            choose_from(code, lost) if lost else "What is still there is replaced with --amend.",
        )
    chain, revision = lost[code]
    folder = f"{chain.path.relative_to(at.folder).as_posix()}/{revision.number}"
    event = at.actor.event(
        VOID,
        text=reason,
        participant=revision.event.participant,
        lab=revision.event.lab,
        details={"closes": code, "folder": folder},
    )
    at.write({}, event)
    return event


def _check_impartial(by: str | None, coordinator: str | None, place: Place) -> None:
    remedy = "Someone who took no part in the evaluation must decide. Give their name with --by."
    if not by:
        raise refusal(place, "nobody is named as deciding the appeal.", remedy)
    # Titles, accents and the order of the names do not make another person.
    decider, coordinating = (set(words_of(name or "")) for name in (by, coordinator))
    if decider and coordinating and (decider <= coordinating or coordinating <= decider):
        problem = f"{quoted(by)} is the round's coordinator, and cannot decide an appeal."
        raise refusal(place, problem, remedy)


def _lab_of(at: RoundFolder, participant: str) -> str | None:
    """Return a participant's lab. A round without a roster knows no labs, and takes any ID."""
    enrolments = at.listed()
    labs = {enrolment.id: enrolment.lab for enrolment in enrolments or () if enrolment.id}
    if enrolments is not None and participant not in labs:
        remedy = choose_from(participant, labs) if labs else "Leave out --participant."
        raise refusal(Place(at.folder), f"has no participant {quoted(participant)}.", remedy)
    return labs.get(participant)
