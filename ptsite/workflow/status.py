"""Where a round stands, and what to do next."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Literal

from ptsite.conclude.approval import lacking_approval
from ptsite.conclude.outcome import conclude
from ptsite.errors import Fault, Faults, InputError
from ptsite.evaluate.procedure import Evaluator, evaluating_once
from ptsite.model.doubts import Doubt, still_open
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
from ptsite.records.paths import LOG
from ptsite.records.reports import issued_revision, latest_issue
from ptsite.records.returns import read_returns
from ptsite.workflow.logbook import open_cases
from ptsite.workflow.mailing.due import waiting_for
from ptsite.workflow.progress import (
    Progress,
    Reported,
    figures_so_far,
    owed,
    progress_of,
    reported_in,
)
from ptsite.workflow.publishing import Unpublished
from ptsite.workflow.round_folder import RoundFolder

Step = Literal[
    "mend", "settle", "plan", "mail_invitation", "enrol", "dispatch", "to_open", "mail_dispatch",
    "mail_reminder", "receive", "to_draft", "commentary", "approve", "to_published", "issue",
    "mail_report", "amend", "mail_amendment", "mail_cancellation", "answer", "release", "publish",
]  # fmt: skip
_WHEN_ISSUED = {"issue": "report", "amend": "amendment", "certificate": "amendment"}


@dataclass(frozen=True)
class Deadline:
    milestone: str
    day: date
    participant: str | None = None
    """Whose own deadline it is."""


@dataclass(frozen=True)
class Entrants:
    part: str | None
    measurand: str
    """It stands for itself where it is of no part."""
    count: int
    minimum: int


@dataclass(frozen=True, kw_only=True)
class RoundStatus:
    name: str
    today: date
    cases: Sequence[Event]
    """The appeals and complaints that are open."""
    held: Sequence[Enrolment]
    doubts: Sequence[Doubt] = ()
    """Those that are open."""
    step: Step | None = None
    """None for a round that is finished."""
    revision: int = 0
    is_changed: bool = False
    """Whether its inputs are no longer those that were issued."""
    progress: Progress | None = None
    """None for a round that is issued or cancelled."""
    deadlines: Sequence[Deadline] = ()
    entrants: Sequence[Entrants] = ()
    faults: Sequence[Fault] = field(default=())


def status_of(at: RoundFolder, evaluate: Evaluator | None = None) -> RoundStatus:
    events, enrolments = read_log(at.folder), at.listed() or ()
    status = RoundStatus(
        name=at.folder.resolve().name,
        today=at.actor.day,
        cases=open_cases(events),
        held=[enrolment for enrolment in enrolments if enrolment.hold],
        revision=issued_revision(at.folder),
    )
    if status.revision:
        status = _as_issued(at, status, enrolments, events)
    elif at.entry.plan.status == "cancelled":
        step: Step | None = "mail_cancellation" if _owes_mail(at, "cancellation") else None
        status = replace(status, step=step)
    else:
        status = _UnderWay(at, evaluate or evaluating_once()).status(status)
    last: Step | None = "answer" if status.cases else None
    last = last or ("release" if status.held and status.revision else None)
    return replace(status, step="settle" if status.doubts else status.step or last)


def is_behind(folder: Path, changes: Unpublished) -> bool:
    """Tell whether the host lacks something of a round, other than lines of its log."""
    return bool(changes.host) and any(path.name != LOG for path in changes.within(folder))


def with_publishing(status: RoundStatus, folder: Path, changes: Unpublished) -> RoundStatus:
    """Put publishing first where the laboratories would look for what the site lacks."""
    step = status.step or "none"
    is_told = step in ("none", "receive", "answer", "release") or step.startswith("mail_")
    return replace(status, step="publish") if is_told and is_behind(folder, changes) else status


def _as_issued(
    at: RoundFolder, status: RoundStatus, enrolments: Sequence[Enrolment], events: Sequence[Event]
) -> RoundStatus:
    issued = latest_issue(at.folder)
    if issued and changed_inputs(at.folder, enrolments, issued):
        found = figures_so_far(at, faults := Faults())
        doubts = still_open(found.doubts) if found else _waiting(at, enrolments)
        step: Step = "mend" if faults.errors else "amend"
        return replace(status, doubts=doubts, step=step, is_changed=True, faults=faults.errors)
    kind = _unannounced(events)
    mail: Step | None = "mail_report" if kind == "report" else "mail_amendment"
    owed_mail = mail if kind and _owes_mail(at, kind) else None
    return replace(status, doubts=_waiting(at, enrolments), step=owed_mail)


def _unannounced(events: Sequence[Event]) -> str | None:
    """Return the kind of message that the latest issue lacks, if the round's mail is logged."""
    kind = None
    for event in events:
        if event.what in _WHEN_ISSUED or event.what == "release":
            kind = kind or _WHEN_ISSUED.get(event.what, "report")
        elif event.what == "mail" and event.details.get("kind") in _WHEN_ISSUED.values():
            kind = None
    return kind if any(event.what == "mail" for event in events) else None


def _waiting(at: RoundFolder, enrolments: Sequence[Enrolment]) -> list[Doubt]:
    """Return the open doubts about returns that wait.

    A laboratory's only return cannot wait for another, so most rounds need no reading.
    """
    groups = by_laboratory(read_returns(at.folder, Faults())).values()
    unsure = [return_ for own in groups if len(own) > 1 or own[0].obstacle for return_ in own]
    with suppress(InputError):
        if unsure:
            reader = ReturnsReader(ResultsReader(at.file, enrolled_in(enrolments)), enrolments)
            return waiting_doubts(at.folder, reader.count(unsure).dispositions.values())
    return []


def _owes_mail(at: RoundFolder, kind: str) -> bool:
    with suppress(InputError):
        return any(due.addresses for due in waiting_for(at, kind))
    return False


class _UnderWay:
    def __init__(self, at: RoundFolder, evaluate: Evaluator) -> None:
        self.at, self.entry, self.plan, self.today = at, at.entry, at.entry.plan, at.actor.day
        self.entrants = [enrolment for enrolment in self.entry.enrolments if enrolment.id]
        self.faults, self.evaluate = Faults(), evaluate
        self.found: Round | Evaluation | None = figures_so_far(at, self.faults, evaluate)
        self.reported: Reported = reported_in(self.found) if self.found else set()

    @cached_property
    def missing(self) -> list[str]:
        return list(owed(self.at.file, self.entrants, self.reported))

    def status(self, status: RoundStatus) -> RoundStatus:
        enrolments, errors = self.entry.enrolments, self.faults.errors
        doubts = still_open(self.found.doubts) if self.found else _waiting(self.at, enrolments)
        return replace(
            status,
            doubts=doubts,
            step=None if doubts else self._next_step(),
            progress=progress_of(self.at.file, enrolments or None, self.reported, bool(errors)),
            deadlines=list(self._deadlines()),
            entrants=self._entrants(),
            faults=errors,
        )

    def _deadlines(self) -> Iterator[Deadline]:
        status = self.plan.status
        owing = [entrant for entrant in self.entrants if entrant.id in self.missing]
        is_shared = not owing or any(not entrant.due for entrant in owing)
        is_undone = {
            "distribution": status == "planned" and not self.entry.allotted,
            "results": (status == "planned" or (status == "open" and bool(owing))) and is_shared,
            "report": True,
        }
        for step in self.plan.schedule:
            is_to_come = status not in RESULTS_ARE_IN or step.name == "report"
            if is_to_come if step.end >= self.today else is_undone.get(step.name):
                yield Deadline(step.name, step.end)
        if status == "open":
            yield from (Deadline("results", e.due, e.id) for e in owing if e.due)

    def _entrants(self) -> list[Entrants]:
        if not self.entrants and self.plan.status != "planned":
            return []
        minima: dict[tuple[str | None, str], int] = {}
        ids: dict[tuple[str | None, str], set[str | None]] = {}
        for series in (s for s in self.at.file.series if s.key not in self.entry.cancelled):
            measurand = series.measurand
            key = (measurand.part, "") if measurand.part else (None, measurand.id)
            minima[key] = max(minima.get(key, 0), series.settings.minimum_participants)
            ids.setdefault(key, set()).update(
                e.id for e in self.entrants if measurand.id in e.measurands
            )
        return [Entrants(*key, len(ids[key]), minimum) for key, minimum in minima.items()]

    def _next_step(self) -> Step:
        status, at = self.plan.status, self.at
        if self.faults.errors:
            return "mend"
        if status in RESULTS_ARE_IN:
            return self._towards_the_report()
        if status == "planned" and not self.entry.plan_pdf:
            return "plan"
        if not self.entrants:
            is_invited = any(event.what == "mail" for event in read_log(at.folder))
            return "mail_invitation" if not is_invited and _owes_mail(at, "invitation") else "enrol"
        has_begun = has_results(at.file)
        if (self.entry.allotted or not has_begun) and any(not t.items for _, t in at.tasks()):
            return "dispatch"
        if status == "planned":
            return "to_open"
        if not has_begun and _owes_mail(at, "dispatch"):
            return "mail_dispatch"
        if not self.missing:
            return "to_draft"
        days = (results_due(self.plan, e) for e in self.entrants if e.id in self.missing)
        is_late = any(day and day < self.today for day in days)
        if (has_begun or is_late) and _owes_mail(at, "reminder"):
            return "mail_reminder"
        return "to_draft" if has_begun and is_late else "receive"

    def _towards_the_report(self) -> Step:
        try:
            entry = self.at.to_issue()
        except InputError as error:
            self.faults.errors += error.faults
            return "mend"
        if (outcome := conclude(entry, self.at.provider, evaluate=self.evaluate)) is None:
            return "mend"
        if not outcome.statements.commentary:
            return "commentary"
        if lacking_approval(entry, outcome, ""):
            return "approve"
        return "to_published" if self.plan.status == "draft" else "issue"
