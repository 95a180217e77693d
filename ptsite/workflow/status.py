"""Where an unfinished round stands, and what to do next."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from ptsite.conclude.approval import lacking_approval
from ptsite.conclude.outcome import conclude
from ptsite.errors import Fault, Faults, InputError, quoted
from ptsite.model.doubts import faults_of
from ptsite.model.evaluation import Evaluation
from ptsite.model.plan import RESULTS_ARE_IN
from ptsite.model.roster import Enrolment, enrolled_in, results_due
from ptsite.model.round import Round
from ptsite.model.workflow import Event
from ptsite.read.issued import changed_inputs
from ptsite.read.issued_plan import has_results
from ptsite.read.results.reader import ResultsReader
from ptsite.read.results.returns import ReturnsReader, by_laboratory, waiting_doubts
from ptsite.records.log import read_log
from ptsite.records.reports import issued_revision, latest_issue
from ptsite.records.returns import read_returns
from ptsite.workflow.logbook import how_to_answer, open_cases
from ptsite.workflow.mailing.due import waiting_for
from ptsite.workflow.progress import (
    Reported,
    figures_so_far,
    owed,
    progress_lines,
    progress_of,
    reported_in,
)
from ptsite.workflow.round_folder import RoundFolder

_SETTLE = "ptsite check, which gives the ways to settle each open doubt"


@dataclass(frozen=True)
class Status:
    doubts: list[str]
    """A line for each open doubt."""
    lines: list[str]
    """Empty for a finished round, unless it was asked for."""


def status_of(at: RoundFolder, always: bool) -> Status:
    cases, revision = open_cases(read_log(at.folder)), issued_revision(at.folder)
    enrolments = at.listed() or ()
    held = [f"{row.id or 'guest'} ({row.lab})" for row in enrolments if row.hold]
    open_ = [*_cases(cases, at), *([f"On hold: {', '.join(held)}"] if held else [])]
    name = at.folder.resolve().name
    answer = how_to_answer(name, cases[0]) if cases else None
    if not revision:
        under_way = _UnderWay(at)
        if under_way.plan.status == "cancelled" and not (
            cases or always or under_way.owes_mail("cancellation")
        ):
            return Status([], [])
        head, *lines = under_way.lines()
        found = None if under_way.plan.status == "cancelled" else under_way.found
        doubts = faults_of(found.doubts) if found else _waiting(at, enrolments)
        step = _SETTLE if doubts else under_way.next_step() or answer
    elif (doubts := _waiting(at, enrolments)) or open_ or always:
        issued = latest_issue(at.folder)
        head, lines = f"{name}: issued, revision {revision}", []
        labs = [enrolment.lab for enrolment in enrolments if enrolment.hold]
        step = answer or (f"ptsite enrol {name} {labs[0]} --release" if labs else None)
        if issued and changed_inputs(at.folder, enrolments, issued):
            lines, step = (
                ["  Its inputs have changed since."],
                f'ptsite issue {name} --amend "the reason"',
            )
            if found := figures_so_far(at, Faults()):
                doubts = faults_of(found.doubts)
        step = _SETTLE if doubts else step
    else:
        return Status([], [])
    last = (*open_, f"Next: {step}" if step else "Finished.")
    return Status(
        [f"Open doubt: {fault.place}: {fault.problem}" for fault in doubts],
        [head, *lines, *(f"  {line}" for line in last)],
    )


def _waiting(at: RoundFolder, enrolments: Sequence[Enrolment]) -> list[Fault]:
    """Return the open doubts about returns that wait.

    A laboratory's only return cannot wait for another, so most rounds need no reading.
    """
    groups = by_laboratory(read_returns(at.folder, Faults())).values()
    unsure = [return_ for own in groups if len(own) > 1 or own[0].obstacle for return_ in own]
    with suppress(InputError):
        if unsure:
            reader = ReturnsReader(ResultsReader(at.file, enrolled_in(enrolments)), enrolments)
            return faults_of(waiting_doubts(at.folder, reader.count(unsure).dispositions.values()))
    return []


def _cases(cases: Sequence[Event], at: RoundFolder) -> Iterator[str]:
    for case in cases:
        whose = f" of {case.participant}" if case.participant else ""
        due = case.details.get("due")
        when = (
            f", answer {'overdue since' if due < str(at.actor.day) else 'due'} {due}" if due else ""
        )
        yield f"Open {case.what} {case.code}{whose}, from {case.day}{when}: {quoted(case.text)}"


class _UnderWay:
    def __init__(self, at: RoundFolder) -> None:
        self.at, self.entry, self.plan, self.today = at, at.entry, at.entry.plan, at.actor.day
        self.entrants = [enrolment for enrolment in self.entry.enrolments if enrolment.id]
        self.faults = Faults()

    @cached_property
    def found(self) -> Round | Evaluation | None:
        return figures_so_far(self.at, self.faults)

    @cached_property
    def reported(self) -> Reported:
        return reported_in(self.found) if self.found else set()

    @cached_property
    def missing(self) -> list[str]:
        return list(owed(self.at.file, self.entrants, self.reported))

    def lines(self) -> Iterator[str]:
        if self.plan.status == "cancelled":
            yield f"{self.plan.folder}: cancelled"
            return
        progress = progress_of(
            self.at.file, self.entry.enrolments or None, self.reported, bool(self.faults.errors)
        )
        head, *missing = progress_lines(progress)
        yield head
        yield from (f"  {line}" for line in (*self._dates(), *self._parts()))
        yield from missing
        yield from (f"  Fault: {fault.place}: {fault.problem}" for fault in self.faults.errors)

    def _dates(self) -> Iterator[str]:
        status = self.plan.status
        is_undone = {
            "distribution": status == "planned" and not self.entry.allotted,
            "results": status == "planned" or (status == "open" and bool(self.missing)),
            "report": True,
        }
        for step in self.plan.schedule:
            days = (step.end - self.today).days
            if days >= 0 and (status not in RESULTS_ARE_IN or step.name == "report"):
                yield f"Due: {step.name}, {step.end} ({_days(days, 'in {}') if days else 'today'})"
            elif days < 0 and is_undone.get(step.name) and self._is_late_for_anyone(step.name):
                yield f"Overdue: {step.name}, {step.end} ({_days(-days, '{} ago')})"
        if status != "open":
            return
        for entrant in self.entrants:
            if entrant.due and entrant.id in self.missing:
                state = "Overdue" if entrant.due < self.today else "Due"
                yield f"{state}: results of {entrant.id}, {entrant.due}"

    def _is_late_for_anyone(self, milestone: str) -> bool:
        owing = [entrant for entrant in self.entrants if entrant.id in self.missing]
        return milestone != "results" or not owing or any(not entrant.due for entrant in owing)

    def _parts(self) -> Iterator[str]:
        minima: dict[str, int] = {}
        ids: dict[str, set[str | None]] = {}
        for series in (s for s in self.at.file.series if s.key not in self.entry.cancelled):
            measurand = series.measurand
            name = f"part {measurand.part}" if measurand.part else measurand.id
            minima[name] = max(minima.get(name, 0), series.settings.minimum_participants)
            ids.setdefault(name, set()).update(
                e.id for e in self.entrants if measurand.id in e.measurands
            )
        if not self.entrants and self.plan.status != "planned":
            return
        for name, minimum in minima.items():
            count = len(ids[name])
            below = "below the " if count < minimum else ""
            yield f"Entrants in {name}: {count}, {below}minimum {minimum}"

    def owes_mail(self, kind: str) -> bool:
        with suppress(InputError):
            return bool(waiting_for(self.at, kind))
        return False

    def next_step(self) -> str | None:
        name, status = self.plan.folder, self.plan.status
        if status == "cancelled":
            return f"ptsite mail {name} cancellation" if self.owes_mail("cancellation") else None
        if self.faults.errors:
            return "ptsite check"
        if status in RESULTS_ARE_IN:
            return self._towards_the_report()
        has_begun = has_results(self.at.file)
        unallotted = any(not task.items for _, task in self.at.tasks())
        late = (
            results_due(self.plan, entrant)
            for entrant in self.entrants
            if entrant.id in self.missing
        )
        steps = {
            f"ptsite plan {name}": status == "planned" and not self.entry.plan_pdf,
            f"ptsite enrol {name} --from FILE": not self.entrants,
            f"ptsite dispatch {name}": unallotted and (bool(self.entry.allotted) or not has_begun),
            "set status: open in round.yml, and push": status == "planned",
            f"ptsite mail {name} dispatch": not has_begun and self.owes_mail("dispatch"),
            f"ptsite mail {name} reminder": bool(self.missing)
            and (has_begun or any(d and d < self.today for d in late)),
            f"ptsite receive {name} FILE, as results come in": bool(self.missing),
            "set status: draft in round.yml, and run ptsite serve": True,
        }
        return next(step for step in steps if steps[step])

    def _towards_the_report(self) -> str:
        at, name = self.at, self.plan.folder
        try:
            entry = at.to_issue()
        except InputError:
            return "ptsite check"
        if (outcome := conclude(entry, at.provider)) is None:
            return "ptsite check"
        steps = {
            "write commentary.md, and run ptsite serve": not outcome.statements.commentary,
            f"ptsite approve {name} --by NAME": bool(lacking_approval(entry, outcome, "")),
            "set status: published in round.yml, and push": self.plan.status == "draft",
            f"ptsite issue {name}": True,
        }
        return next(step for step in steps if steps[step])


def _days(count: int, pattern: str) -> str:
    return pattern.format(f"{count} day{'s' if count != 1 else ''}")
