"""Where an unfinished round stands, and what to do next."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from ptsite.conclude.approval import lacking_approval
from ptsite.conclude.outcome import conclude
from ptsite.conclude.queries import with_queries
from ptsite.desk.logbook import how_to_answer, open_cases
from ptsite.desk.mailing import waiting_for
from ptsite.desk.progress import RESULTS_ARE_IN, owed, progress_lines, progress_of, reported_in
from ptsite.desk.workplace import Workplace
from ptsite.errors import Faults, InputError, quoted
from ptsite.evaluate.procedure import evaluate_round
from ptsite.model.desk import Event
from ptsite.model.roster import results_due
from ptsite.model.round import Round
from ptsite.read.announced import has_results
from ptsite.read.inputs import changed_inputs
from ptsite.read.project import read_entry
from ptsite.read.roster import read_roster
from ptsite.read.round import results_so_far
from ptsite.read.waiting import waiting_returns
from ptsite.records.log import read_log
from ptsite.records.returns import read_returns
from ptsite.records.store import issued_revision, latest_issue


def status_lines(at: Workplace, always: bool) -> list[str]:
    """None for a finished round, unless `always`."""
    cases, revision = open_cases(read_log(at.folder, at.faults)), issued_revision(at.folder)
    enrolments = read_roster(at.folder, None, None, Faults(), at.provider.own_columns) or ()
    held = [f"{one.id or 'guest'} ({one.lab})" for one in enrolments if one.hold]
    waiting = list(waiting_returns(at.folder, read_returns(at.folder, Faults())))
    open_ = [
        *(f"Open return: {fault.problem} {fault.remedy}" for _, fault in waiting),
        *_cases(cases, at),
        *[f"On hold: {', '.join(held)}"] * bool(held),
    ]
    name = at.folder.resolve().name
    answer = how_to_answer(name, cases[0]) if cases else None
    returns = "settle the open returns, as said above" if waiting else None
    if not revision:
        under_way = _UnderWay(at)
        if under_way.plan.status == "cancelled" and not (
            cases or always or under_way.owes_mail("cancellation")
        ):
            return []
        head, *lines = under_way.lines()
        step = returns or under_way.next_step() or answer
    elif open_ or always:
        issued = latest_issue(at.folder)
        is_changed = issued and changed_inputs(at.folder, enrolments, issued)
        head, lines = (
            f"{name}: issued, revision {revision}",
            ["  Its inputs have changed since."] * bool(is_changed),
        )
        labs = [one.lab for one in enrolments if one.hold]
        release = f"ptsite enrol {name} {labs[0]} --release" if labs else None
        step = (
            f'ptsite issue {name} --amend "the reason"'
            if is_changed
            else returns or answer or release
        )
    else:
        return []
    return [
        head,
        *lines,
        *(f"  {line}" for line in (*open_, f"Next: {step}" if step else "Finished.")),
    ]


def _cases(cases: Sequence[Event], at: Workplace) -> Iterator[str]:
    for case in cases:
        whose = f" of {case.participant}" if case.participant else ""
        due = case.details.get("due")
        when = (
            f", answer {'overdue since' if due < str(at.actor.day) else 'due'} {due}" if due else ""
        )
        yield f"Open {case.what} {case.code}{whose}, from {case.day}{when}: {quoted(case.text)}"


class _UnderWay:
    def __init__(self, at: Workplace) -> None:
        self.at, self.entry, self.plan, self.today = at, at.entry, at.entry.plan, at.actor.day
        self.entrants = [one for one in self.entry.enrolments if one.id]
        self.faults = Faults()

    @cached_property
    def round(self) -> Round | None:
        with self.faults.gathering():
            roster = self.entry.enrolments or None
            return results_so_far(
                self.at.file, roster, self.faults, self.plan.status in RESULTS_ARE_IN
            )
        return None

    @cached_property
    def missing(self) -> list[str]:
        return list(
            owed(self.at.file, self.entrants, reported_in(self.round) if self.round else set())
        )

    @cached_property
    def doubts(self) -> list[str]:
        round_ = self.round
        if round_ and self.plan.status in RESULTS_ARE_IN and not self.faults.errors:
            round_ = with_queries(round_, evaluate_round(round_).results)
        doubts = round_.doubts if round_ else ()
        return [f"{one.fault.place}: {one.fault.problem}" for one in doubts if not one.closed]

    def lines(self) -> Iterator[str]:
        if self.plan.status == "cancelled":
            yield f"{self.plan.folder}: cancelled"
            return
        reported = reported_in(self.round) if self.round else set()
        progress = progress_of(
            self.at.file, self.entry.enrolments or None, reported, bool(self.faults.errors)
        )
        head, *missing = progress_lines(progress)
        yield head
        yield from (f"  {line}" for line in (*self._dates(), *self._parts()))
        yield from missing
        yield from (f"  Open doubt: {doubt}" for doubt in self.doubts)
        yield from (f"  Fault: {fault.place}: {fault.problem}" for fault in self.faults.errors)

    def _dates(self) -> Iterator[str]:
        status = self.plan.status
        is_undone = {
            "distribution": status == "planned" and not self.entry.allotted,
            "results": status == "planned" or (status == "open" and bool(self.missing)),
            "report": True,
        }
        for one in self.plan.schedule:
            days = (one.end - self.today).days
            if days >= 0 and (status not in RESULTS_ARE_IN or one.name == "report"):
                yield f"Due: {one.name}, {one.end} ({_days(days, 'in {}') if days else 'today'})"
            elif days < 0 and is_undone.get(one.name) and self._is_late_for_anyone(one.name):
                yield f"Overdue: {one.name}, {one.end} ({_days(-days, '{} ago')})"
        for own in self.entrants if status == "open" else ():
            if own.due and own.id in self.missing:
                state = "Overdue" if own.due < self.today else "Due"
                yield f"{state}: results of {own.id}, {own.due}"

    def _is_late_for_anyone(self, milestone: str) -> bool:
        owing = [one for one in self.entrants if one.id in self.missing]
        return milestone != "results" or not owing or any(not one.due for one in owing)

    def _parts(self) -> Iterator[str]:
        minima: dict[str, int] = {}
        ids: dict[str, set[str | None]] = {}
        for series in (one for one in self.at.file.series if one.key not in self.entry.cancelled):
            measurand = series.measurand
            name = f"part {measurand.part}" if measurand.part else measurand.id
            minima[name] = max(minima.get(name, 0), series.settings.minimum_participants)
            ids.setdefault(name, set()).update(
                e.id for e in self.entrants if measurand.id in e.measurands
            )
        for name, minimum in (
            minima.items() if self.entrants or self.plan.status == "planned" else ()
        ):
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
        unallotted = any(not one.items for _, one in self.at.tasks())
        late = (results_due(self.plan, one) for one in self.entrants if one.id in self.missing)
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
            entry = read_entry(at.folder, at.provider, at.laboratories, RESULTS_ARE_IN)
        except InputError:
            return "ptsite check"
        if (outcome := conclude(entry, at.provider)) is None or (
            self.doubts and at.provider.stops_on_doubts
        ):
            return "ptsite check"
        steps = {
            "write commentary.md, and run ptsite serve": not outcome.statements.commentary,
            f"ptsite approve {name} --by NAME": bool(lacking_approval(entry, outcome, "")),
            "set status: published in round.yml, and push": self.plan.status == "draft",
            f"ptsite issue {name}": True,
        }
        return next(step for step in steps if steps[step])


def _days(count: int, pattern: str) -> str:
    return pattern.format(f"{count} day{'s' * (count != 1)}")
