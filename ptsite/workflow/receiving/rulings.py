"""The handings of one command: what they change, and keeping them all at once."""

import secrets
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path
from typing import Any

from ptsite.errors import Faults, Place, quoted
from ptsite.model.returns import CellKey, Disposition, Figure, Handing, ReadSeries, Return
from ptsite.model.roster import enrolled_in
from ptsite.model.workflow import Event
from ptsite.read.plans.decisions import typed_decisions
from ptsite.read.results.counting import Count
from ptsite.read.results.reader import ResultsReader
from ptsite.read.results.returns import ReturnsReader, by_laboratory
from ptsite.records.log import read_log
from ptsite.records.reports import issued_revision
from ptsite.records.returns import file_of, files_for_git, linked, read_returns, return_files
from ptsite.workflow.round_folder import RoundFolder


@dataclass(frozen=True)
class ChangedCell:
    """A change to a cell that counted before the command."""

    before: ReadSeries
    after: ReadSeries | None


@dataclass
class _Pending:
    code: str
    handing: Handing
    content: bytes | None
    message: bytes | None
    details: dict[str, str]


@dataclass
class RulingEffects:
    dispositions: dict[str, Disposition] = field(default_factory=dict)
    """The dispositions of all returns of the laboratories that the command touched."""
    changes: dict[str, list[ChangedCell]] = field(default_factory=lambda: defaultdict(list))
    """The changed cells, by the return that changed them."""
    events: list[Event] = field(default_factory=list)


class Rulings:
    def __init__(self, at: RoundFolder) -> None:
        self.at, self.time = at, datetime.now(UTC)
        self.before = {return_.code: return_ for return_ in read_returns(at.folder, at.faults)}
        at.faults.raise_errors()
        self.returns, self.log = dict(self.before), read_log(at.folder)
        self.enrolled = enrolled_in(at.entry.enrolments)
        self.reader = ReturnsReader(ResultsReader(at.file, self.enrolled), at.entry.enrolments)
        self._groups = by_laboratory(self.before.values())
        self._counts: dict[str | None, Count] = {}
        self._pending: list[_Pending] = []

    @cached_property
    def is_out(self) -> bool:
        """Tell whether the report has gone out: published, issued or mailed.

        Setting the status back does not take the report from those who have it.
        """
        mailed = {event.details.get("kind") for event in self.log if event.what == "mail"}
        is_issued = issued_revision(self.at.folder) or any(e.what == "issue" for e in self.log)
        is_published = self.at.entry.plan.status == "published"
        return is_published or bool(is_issued or mailed & {"report", "amendment"})

    def handing(self, **facts: Any) -> Handing:
        return Handing(
            id=secrets.token_hex(5),
            time=self.time,
            day=self.at.actor.day,
            status=self.at.entry.plan.status,
            is_out=self.is_out,
            **facts,
        )

    def so_far(self, return_: Return) -> Count:
        """Return how the returns of its laboratory stood before this command."""
        lab = return_.lab or self._lab_before.get(return_.code)
        return self._count_before(lab)

    def add(
        self,
        return_: Return,
        handing: Handing,
        content: bytes | None = None,
        message: bytes | None = None,
        **details: str,
    ) -> None:
        """Queue a handing for `keep`. `return_` already has it in its history."""
        self.returns[return_.code] = return_
        self._pending.append(_Pending(return_.code, handing, content, message, details))

    def keep(self, shown: Sequence[str] = ()) -> RulingEffects:
        """Write all that was added. `shown` are further returns whose fate is asked for."""
        effects, groups = RulingEffects(), by_laboratory(linked(self.returns.values()))
        lab_of = {return_.code: lab for lab, own in groups.items() for return_ in own}
        pending: dict[str | None, list[_Pending]] = {lab_of[code]: [] for code in shown}
        for queued in self._pending:
            pending.setdefault(lab_of[queued.code], []).append(queued)
        entries = []
        for lab, own in pending.items():
            before, after = self._count_before(lab), self.reader.count(groups[lab])
            if own and self._is_refused(own, before, after):
                continue
            effects.dispositions |= after.dispositions
            if own:
                self._note_changes(own, before, after, effects)
            entries += [self._entry(item, after.dispositions[item.code]) for item in own]
        effects.events += (event for _, event in entries)
        if entries:
            entries[0] = files_for_git(self.at.folder) | entries[0][0], entries[0][1]
        self.at.write_each(entries)
        return effects

    @cached_property
    def _lab_before(self) -> dict[str, str | None]:
        return {return_.code: lab for lab, own in self._groups.items() for return_ in own}

    def _count_before(self, lab: str | None) -> Count:
        if lab not in self._counts:
            self._counts[lab] = self.reader.count(self._groups.get(lab, ()))
        return self._counts[lab]

    def _is_refused(self, own: Sequence[_Pending], before: Count, after: Count) -> bool:
        has_reason = any(pending.handing.accepted or pending.handing.dismissed for pending in own)
        if has_reason or not self.is_out or before.figures == after.figures:
            return False
        self.at.faults.error(
            Place(file_of(self.at.folder, self.returns[own[0].code])),
            "is left as it was: this would change figures, and the report has gone out.",
            'If they shall change, run this again with --accept "the reason".',
        )
        return True

    def _note_changes(
        self, own: Sequence[_Pending], before: Count, after: Count, effects: RulingEffects
    ) -> None:
        keys = [key for key, cell in before.figures.items() if after.figures.get(key) != cell]
        if not keys:
            return
        then, now = (
            {series.key: series for series in self.reader.as_series(self.reader.counting(done))}
            for done in (before, after)
        )
        for key in keys:
            sources = {source.code for source in after.sources.get(key, {}).values()}
            cause = next((pending for pending in own if pending.code in sources), own[-1])
            effects.changes[cause.code].append(ChangedCell(then[key], now.get(key)))
            if key in now and not before.figures[key].keys() <= after.figures[key].keys():
                self.at.faults.warn(
                    Place(file_of(self.at.folder, self.returns[cause.code])),
                    f"has less of {self.reader.reader.series[key[0]].label} than "
                    f"{quoted(key[1])} had sent, and the rest no longer counts.",
                    "To keep the rest, receive this file again with --merge.",
                )
        own[-1].handing = replace(own[-1].handing, reopens=(*self._reopened(keys, before, after),))

    def _reopened(
        self, keys: Sequence[CellKey], before: Count, after: Count
    ) -> Iterator[tuple[str, tuple[Figure, ...]]]:
        series = self.reader.reader.series
        for decision in typed_decisions(self.at.file):
            figures = tuple(
                (key[0], part)
                for key in keys
                if key[1] == decision.participant and decision.covers(series[key[0]])
                for part in before.figures[key] | after.figures.get(key, {})
                if isinstance(part, int) and decision.replicate in (None, part)
                if before.figures[key].get(part) != after.figures.get(key, {}).get(part)
            )
            if figures:
                yield decision.subject, figures

    def _entry(self, pending: _Pending, found: Disposition) -> tuple[dict[Path, bytes], Event]:
        return_, handing = found.of, pending.handing
        files = return_files(self.at.folder, return_, handing, pending.content, pending.message)
        details = {"return": return_.code, "fate": found.fate, "verified": return_.verified or "no"}
        details |= {"transcribes": handing.transcribes} if handing.transcribes else {}
        details |= {"merge": "yes"} if handing.merge else {}
        what = "redate" if "was" in pending.details else "receive"
        if handing.dismissed:
            what, details = "dismiss", {"closes": return_.code}
        event = self.at.actor.event(
            what,
            participant=", ".join(handing.ids) if return_.lab and handing.ids else None,
            lab=return_.lab,
            text=" ".join(filter(None, (handing.reason, handing.accepted, handing.dismissed)))
            or None,
            details=details | pending.details | {"handing": handing.id},
        )
        return files, event


def dismiss(at: RoundFolder, code: str, outcome: str, text: str) -> Event | None:
    """Dismiss a waiting return, and return the event, or None if no such return waits.

    Only a return that was to be read can be upheld.
    """
    if code not in {stored.code for stored in read_returns(at.folder, Faults())}:
        return None
    rulings = Rulings(at)
    return_ = rulings.before[code]
    found = rulings.so_far(return_).dispositions[code]
    if not found.waits or (outcome != "rejected" and found.fate != "unread"):
        return None
    handing = rulings.handing(dismissed=text)
    rulings.add(replace(return_, history=(*return_.history, handing)), handing, outcome=outcome)
    return rulings.keep().events[0]
