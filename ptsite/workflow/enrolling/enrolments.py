"""Adding laboratories to a round's roster, and changing their enrolments."""

import secrets
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from ptsite.errors import Place, Unreadable, quoted
from ptsite.model.plan import Measurand
from ptsite.model.project import Project
from ptsite.model.roster import Enrolment
from ptsite.model.workflow import Event
from ptsite.read import limits
from ptsite.read.loader import RoundLoader
from ptsite.read.project import round_folders
from ptsite.read.roster import (
    DUE_COLUMN,
    PARTICIPANTS,
    check_laboratory,
    enrolled_measurands,
    only_table,
    with_own_columns,
)
from ptsite.records.log import write_logged
from ptsite.records.reports import issued_revision
from ptsite.workflow.progress import reported_in
from ptsite.workflow.round_folder import RoundFolder, with_digests
from ptsite.workflow.table_edits import EditedTable

NEW_LABORATORY = "new laboratory"


@dataclass(frozen=True, kw_only=True)
class EnrolmentChange:
    add_parts: str | None = None
    parts: str | None = None
    """All that it is enrolled in from now on."""
    named: bool | None = None
    hold: bool | None = None
    due: date | None = None
    remove: bool = False


class Enrolling:
    """Gathers changes to a roster. Either all are written, or none."""

    def __init__(self, at: RoundFolder) -> None:
        self.at, self.faults, self.enrolments = at, at.faults, at.entry.enrolments
        path = only_table(at.folder, "participants") or at.folder / "participants.csv"
        layout = with_own_columns(PARTICIPANTS, at.provider.own_columns)
        self.roster, self.place = (
            EditedTable(path, layout, list(PARTICIPANTS.synonyms)),
            Place(path),
        )
        self.count = sum(bool(enrolment.id) for enrolment in self.enrolments)
        self.rows: dict[str, list[Enrolment]] = defaultdict(list)
        """The enrolments of each lab, as they were before these changes."""
        for row in self.enrolments:
            self.rows[row.lab].append(row)
        self.events: list[Event] = []
        self._length = len(self.enrolments)
        self._ids = _fresh_ids(at.project)

    def enrol(self, labs: Sequence[str], parts: str, consent: str, again: bool) -> None:
        """Enrol the labs, as guests if `consent` is given. With `again`, give each another ID."""
        enrolled = [enrolment.lab for enrolment in self.enrolments]
        for lab in labs:
            with self.faults.reading(self.place):
                check_laboratory(lab, self.at.laboratories)
                if again:
                    self._rows_of(lab)
                elif lab in enrolled:
                    raise Unreadable(
                        f"{quoted(lab)} is already enrolled.", "Use --add-parts, or --another-id."
                    )
                enrolled.append(lab)
        with self.faults.reading(Place(self.at.folder / "round.yml", key=("parts",))):
            self.measurands_in(parts)
            most = self.at.entry.plan.maximum_participants
            if most and not consent and self.count + len(labs) > most:
                raise Unreadable(
                    f"the round takes {most} participants, and has {self.count}.",
                    "Raise maximum_participants, or enrol fewer.",
                )
            for lab in labs:
                self.add(lab, parts, consent)

    def add(self, lab: str, parts: str, consent: str = "", own: Mapping[str, str] = {}) -> None:
        self._length += 1
        if self._length > limits.PARTICIPANTS:
            raise limits.beyond(self.place, limits.PARTICIPANTS, "participants")
        if not consent:
            self._check_not_issued()
            self.count += 1
        id_ = "" if consent else next(self._ids)
        held = "yes" if any(row.hold for row in self.rows[lab]) else ""
        self.roster.append(
            {"id": id_, "lab": lab, "parts": parts, "consent": consent, "hold": held, **own}
        )
        self._log("enrol", id_, lab, parts=parts, consent=consent)

    def alter(self, names: Sequence[str], change: EnrolmentChange) -> None:
        """Apply a change to the rows of the labs or IDs that are named.

        A lab stands for all its rows, and an ID for its own; a hold is always the lab's.
        """
        for name in dict.fromkeys(names):
            with self.faults.reading(self.place):
                rows = self._rows_of(name)
                if (change.add_parts is not None or change.remove) and len(rows) > 1:
                    ids = ", ".join(row.id or "guest" for row in rows)
                    raise Unreadable(
                        f"{quoted(name)} has several rows: {ids}.",
                        "Name the ID instead of the lab.",
                    )
                if change.hold is not None:
                    self._hold(rows[0].lab, change.hold)
                for enrolment in rows:
                    self._alter(enrolment, change)

    def add_parts(self, enrolment: Enrolment, parts: str) -> None:
        if enrolment.id is None:
            raise Unreadable(
                f"{quoted(enrolment.lab)} is a guest.", "Use --remove, and enrol it again."
            )
        wanted = enrolment.measurands | self.measurands_in(parts)
        if wanted != enrolment.measurands:
            self._check_not_issued()
            running = {
                s.measurand.id for s in self.at.file.series if s.key not in self.at.entry.cancelled
            }
            if cancelled := wanted - enrolment.measurands - running:
                ids = ", ".join(sorted(cancelled))
                problem = f"{quoted(enrolment.lab)} is added to what is cancelled: {ids}."
                self.faults.warn(self.place, problem, "Tell it that it has nothing to test there.")
            self._update(enrolment, {"parts": self.spelt(wanted)})
            self._log(
                "add parts",
                enrolment.id,
                enrolment.lab,
                parts=self.spelt(wanted - enrolment.measurands),
            )

    def measurands_in(self, parts: str) -> frozenset[str]:
        return enrolled_measurands(parts, self.at.file.names)

    def spelt(self, ids: Collection[str]) -> str:
        return spelt_parts(self.at.entry.plan.measurands, ids)

    def finish(self, register: Mapping[Path, bytes] = {}) -> list[Event]:
        self.faults.raise_errors()
        roster = self.roster.files()
        # A run that is killed between the two files has logged what the first one holds.
        events = [
            with_digests(
                event, self.at.folder, register if event.what == NEW_LABORATORY else roster
            )
            for event in self.events
        ]
        write_logged(self.at.folder, {**register, **roster}, events)
        return self.events

    def _alter(self, enrolment: Enrolment, change: EnrolmentChange) -> None:
        if change.add_parts is not None:
            self.add_parts(enrolment, change.add_parts)
        if change.parts is not None and enrolment.id:
            self._set_parts(enrolment, change.parts)
        if change.named is not None and enrolment.id and change.named != enrolment.named:
            self._update(enrolment, {"named": "yes" if change.named else ""})
            self._log("waiver" if change.named else "end waiver", enrolment.id, enrolment.lab)
        if change.due and enrolment.id and change.due != enrolment.due:
            self._update(enrolment, {DUE_COLUMN: str(change.due)})
            self._log("own deadline", enrolment.id, enrolment.lab, due=str(change.due))
        if change.remove:
            self._check_removable(enrolment)
            self._update(enrolment, None)
            self._log("remove", enrolment.id, enrolment.lab)

    def _set_parts(self, enrolment: Enrolment, parts: str) -> None:
        wanted = self.measurands_in(parts)
        if added := wanted - enrolment.measurands:
            self.add_parts(enrolment, self.spelt(added))
        if dropped := enrolment.measurands - wanted:
            self._check_not_issued()
            sent = reported_in(self.at.received())
            if any(key[0] in dropped and id_ == enrolment.id for key, id_ in sent):
                raise Unreadable(
                    f"{quoted(enrolment.id)} has results in what would be dropped.",
                    "Leave it enrolled, and withdraw those results by a decision.",
                )
            self._update(enrolment, {"parts": self.spelt(wanted)})
            self._log("drop parts", enrolment.id, enrolment.lab, parts=self.spelt(dropped))

    def _hold(self, lab: str, hold: bool) -> None:
        for enrolment in (row for row in self.rows[lab] if row.hold != hold):
            self._update(enrolment, {"hold": "yes" if hold else ""})
            self._log("hold" if hold else "release", enrolment.id, lab)

    def _rows_of(self, name: str) -> list[Enrolment]:
        if rows := self.rows[name] or [
            enrolment for enrolment in self.enrolments if enrolment.id == name
        ]:
            return rows
        check_laboratory(name, self.at.laboratories)
        raise Unreadable(f"{quoted(name)} is not enrolled.", "Enrol it first, without this option.")

    def _check_not_issued(self) -> None:
        if issued_revision(self.at.folder):
            raise Unreadable(
                "the round is issued, so only guests can be enrolled.",
                "To change who took part, edit participants.csv and amend the report.",
            )

    def _check_removable(self, enrolment: Enrolment) -> None:
        if enrolment.id is None:
            return
        self._check_not_issued()
        file, received = self.at.file, self.at.received()
        has_rows = any(
            c.participant == enrolment.id and c.replicates
            for cells in received.cells.values()
            for c in cells
        )
        is_decided = any(
            decision.participant == enrolment.id for decision in file.form.decisions or ()
        )
        if has_rows or is_decided:
            raise Unreadable(
                f"{quoted(enrolment.id)} has results, or a decision names it.",
                "Keep its row, and add a decision with action: withdraw.",
            )

    def _update(self, enrolment: Enrolment, cells: Mapping[str, str] | None) -> None:
        self.roster.update({"id": enrolment.id or "", "lab": enrolment.lab}, cells)

    def _log(self, what: str, id_: str | None, lab: str, **details: str) -> None:
        stated = {name: text for name, text in details.items() if text}
        self.events.append(
            self.at.actor.event(what, participant=id_ or None, lab=lab, details=stated)
        )


def spelt_parts(measurands: Sequence[Measurand], ids: Collection[str]) -> str:
    """Spell measurands as the roster does: whole parts by name, and all as the empty text."""
    split = {measurand.part for measurand in measurands if measurand.id not in ids}
    names = (
        measurand.part if measurand.part and measurand.part not in split else measurand.id
        for measurand in measurands
        if measurand.id in ids
    )
    return "; ".join(dict.fromkeys(names)) if split else ""


def _fresh_ids(project: Project) -> Iterator[str]:
    """Yield random IDs that no round uses.

    None starts with a zero, which a spreadsheet would drop.
    """
    used = {
        enrolment.id
        for folder in round_folders(project.folder)
        for enrolment in RoundLoader(folder).listed() or ()
    }
    smallest = 1000
    while True:
        while len(used) >= 3 * smallest:
            smallest *= 10
        if (drawn := str(smallest + secrets.randbelow(9 * smallest))) not in used:
            used.add(drawn)
            yield drawn
