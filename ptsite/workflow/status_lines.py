"""A round's status in words, with its next step as a command."""

from datetime import date

from ptsite.errors import quoted
from ptsite.model.doubts import faults_of
from ptsite.model.workflow import Event
from ptsite.workflow.logbook import how_to_answer
from ptsite.workflow.progress import progress_lines
from ptsite.workflow.status import Deadline, Entrants, RoundStatus, Step

_COMMANDS: dict[Step, str] = {
    "mend": "ptsite check",
    "settle": "ptsite check, which gives the ways to settle each open doubt",
    "plan": "ptsite plan {name}",
    "enrol": "ptsite enrol {name} --from FILE",
    "dispatch": "ptsite dispatch {name}",
    "receive": "ptsite receive {name} FILE, as results come in",
    "commentary": "write commentary.md, and run ptsite serve",
    "approve": "ptsite approve {name} --by NAME",
    "issue": "ptsite issue {name}",
    "amend": 'ptsite issue {name} --amend "the reason"',
    "release": "ptsite enrol {name} {lab} --release",
    "publish": "ptsite publish",
}


def doubt_lines(status: RoundStatus) -> list[str]:
    return [f"Open doubt: {fault.place}: {fault.problem}" for fault in faults_of(status.doubts)]


def status_lines(status: RoundStatus) -> list[str]:
    """Word a round's status for the terminal."""
    name, missing = status.name, list[str]()
    head = (
        f"{name}: issued, revision {status.revision}" if status.revision else f"{name}: cancelled"
    )
    if status.progress:
        head, *missing = progress_lines(status.progress)
    held = ", ".join(f"{row.id or 'guest'} ({row.lab})" for row in status.held)
    lines = [
        *(["Its inputs have changed since."] if status.is_changed else []),
        *(_deadline_line(deadline, status.today) for deadline in status.deadlines),
        *map(_entrants_line, status.entrants),
        *(line.strip() for line in missing),
        *(f"Fault: {fault.place}: {fault.problem}" for fault in status.faults),
        *(_case_line(case, status.today) for case in status.cases),
        *([f"On hold: {held}"] if held else []),
        f"Next: {_command(status, status.step)}" if status.step else "Finished.",
    ]
    return [head, *(f"  {line}" for line in lines)]


def _command(status: RoundStatus, step: Step) -> str:
    verb, _, what = step.partition("_")
    if step == "answer":
        return how_to_answer(status.name, status.cases[0])
    if verb == "mail":
        return f"ptsite mail {status.name} {what}"
    if verb == "to":
        return f"ptsite status {status.name} --to {what}"
    return _COMMANDS[step].format(name=status.name, lab=status.held and status.held[0].lab)


def _deadline_line(deadline: Deadline, today: date) -> str:
    days = (deadline.day - today).days
    state, span = "Overdue" if days < 0 else "Due", f"{abs(days)} day{'s' * (abs(days) != 1)}"
    if deadline.participant:
        return f"{state}: results of {deadline.participant}, {deadline.day}"
    when = f"{span} ago" if days < 0 else f"in {span}" if days else "today"
    return f"{state}: {deadline.milestone}, {deadline.day} ({when})"


def _entrants_line(entrants: Entrants) -> str:
    name = f"part {entrants.part}" if entrants.part else entrants.measurand
    below = "below the " if entrants.count < entrants.minimum else ""
    return f"Entrants in {name}: {entrants.count}, {below}minimum {entrants.minimum}"


def _case_line(case: Event, today: date) -> str:
    whose, due = f" of {case.participant}" if case.participant else "", case.details.get("due")
    when = f", answer {'overdue since' if due < str(today) else 'due'} {due}" if due else ""
    return f"Open {case.what} {case.code}{whose}, from {case.day}{when}: {quoted(case.text)}"
