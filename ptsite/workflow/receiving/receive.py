"""Keeping what laboratories sent, with what the coordinator says of it."""

import tempfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from ptsite.errors import Fault, Faults, Place, choose_from, quoted, refusal
from ptsite.model.returns import CellKey, Disposition, Handing, Proof, Return
from ptsite.read.plans.plan import RoundFile
from ptsite.read.results.reader import Contents, ResultsReader
from ptsite.read.roster import check_laboratory
from ptsite.read.tables.table import TABLE_SUFFIXES
from ptsite.records.digests import exact_digest
from ptsite.records.returns import code_of
from ptsite.workflow.receiving.rulings import ChangedCell, Rulings
from ptsite.workflow.receiving.senders import Arrival, SenderEvidence, Senders, arrivals_in
from ptsite.workflow.receiving.warnings import tell_what_follows
from ptsite.workflow.round_folder import RoundFolder

_DAMAGED = "was cut off or damaged in its message."


@dataclass(frozen=True, kw_only=True)
class Instructions:
    """What the coordinator says of every file of a run."""

    lab: str | None = None
    transcribes: str | None = None
    reason: str | None = None
    accept: str | None = None
    merge: bool = False
    day: date | None = None


@dataclass(frozen=True)
class ReceivedFile:
    shown: Path
    found: Disposition
    is_new: bool
    changes: Sequence[ChangedCell] = ()


def receive_files(
    at: RoundFolder, paths: Sequence[Path], given: Instructions
) -> list[ReceivedFile]:
    """Take in the files, and return those that were kept.

    A file that is refused holds up no other. Its faults are among `at.faults`.
    """
    if not any(enrolment.id for enrolment in at.entry.enrolments):
        raise refusal(
            Place(at.folder), "has no participants.", "Enrol them first, with `ptsite enrol`."
        )
    if given.lab is not None:
        with at.faults.reading(Place(at.project.folder / "laboratories.csv")):
            check_laboratory(given.lab, at.laboratories)
    receiver, taken = _Receiver(at, given), []
    for path in paths:
        arrivals = []
        with at.faults.gathering():
            arrivals = arrivals_in(path, at.faults)
        for arrival in arrivals:
            with at.faults.gathering():
                taken.append((arrival.shown, receiver.take(arrival)))
    effects = receiver.rulings.keep([code for _, code in taken])
    kept = [(shown, code) for shown, code in taken if code in effects.dispositions]
    tell_what_follows(receiver.rulings, effects, receiver.said)
    first = {code: shown for shown, code in reversed(kept) if code not in receiver.rulings.before}
    return [
        ReceivedFile(
            shown,
            effects.dispositions[code],
            first.get(code) is shown,
            effects.changes.pop(code, ()),
        )
        for shown, code in kept
    ]


class _Receiver:
    def __init__(self, at: RoundFolder, given: Instructions) -> None:
        self.at, self.given, self.rulings, self.senders = at, given, Rulings(at), Senders(at)
        self.labs = set(self.senders.lab_of.values())
        self.said: dict[str, Faults] = {}
        self.logged = {e.details.get("handing") for e in self.rulings.log}
        self.kept_with: dict[str, set[str]] = defaultdict(set)
        """By ID, the returns from before this command. Those that show none are under ""."""
        for return_ in self.rulings.before.values():
            for id_ in return_.reading.ids or ("",):
                self.kept_with[id_] |= {return_.code, (return_.original or return_).code}

    def take(self, arrival: Arrival) -> str:
        """Take in an arrival and return its code, or raise if it is refused."""
        digest, said, rulings = exact_digest(arrival.content), Faults(), self.rulings
        known = rulings.returns.get(code := code_of(digest))
        return_ = known or Return(
            code=code, file=f"original{arrival.suffix}", sha256=digest, history=()
        )
        return_ = replace(return_, original=self._original(return_, arrival))
        with tempfile.TemporaryDirectory() as scratch:
            (copy := Path(scratch, return_.file)).write_bytes(arrival.content)
            contents, ids = self._read(return_, copy, said)
            told = Faults() if return_.lab or self.given.lab else self.at.faults
            evidence = self.senders.evidence(arrival, copy, ids, told)
        lab, proof = self._sender(return_, evidence, arrival)
        self._check_ids(lab, ids, arrival)
        if self.given.merge:
            _check_numbered(contents, arrival, self.at.file)
        # What was damaged on its way stays so, however it is handed in again.
        if arrival.is_damaged or (known and _DAMAGED in known.reading.faults):
            said.error(Place(arrival.shown), _DAMAGED, "Ask for it again.")
        self.said[code] = said
        if not said.errors:
            rulings.reader.read.setdefault(code, replace(contents, faults=Faults()))
        handing = replace(
            self._as_instructed(return_, arrival, ids),
            saved=evidence.saved,
            untouched=evidence.untouched,
            lab=lab,
            verified=proof,
            suspected=evidence.suspected,
            cells=tuple(_cells(contents, said)),
            faults=tuple(dict.fromkeys(map(_within, said.errors))),
        )
        self._add(known, replace(return_, history=(*return_.history, handing)), handing, arrival)
        return code

    def _original(self, return_: Return, arrival: Arrival) -> Return | None:
        code, stored, place = self.given.transcribes, self.rulings.returns, Place(arrival.shown)
        if code is None or (return_.original and return_.original.code == code):
            return return_.original
        if (original := stored.get(code)) is None:
            remedy = choose_from(code, stored) if stored else "Receive the original first."
            raise refusal(place, f"there is no return {quoted(code)}.", remedy)
        original = original.original or original
        if return_.code == original.code or (return_.history and return_.obstacle is None):
            problem = f"is already kept as the return {return_.code}."
            raise refusal(place, problem, "A fair copy is a file of its own.")
        return original

    def _read(self, return_: Return, copy: Path, said: Faults) -> tuple[Contents, tuple[str, ...]]:
        """Return the contents of a file, and the enrolled IDs that it holds."""
        reader = ResultsReader(self.at.file, self.rulings.enrolled)
        if copy.suffix in (*TABLE_SUFFIXES, ".bin"):
            (contents,) = reader.read([copy])
            said.extend(contents.faults)
        else:
            contents, problem = reader.nothing(), "is no table, and has none in it."
            said.error(Place(copy), problem, "If it has results, type them into a record sheet.")
        cells = contents.table.cells.values()
        is_empty = not any(cell.filled() or cell.states_uncertainty for cell in cells)
        if is_empty and not (said.errors or contents.answers):
            said.error(Place(copy), "holds no result.", "Ask whether the right file was sent.")
        said.warnings += dict.fromkeys(doubt.fault for doubt in contents.doubts)
        return contents, tuple(reader.subjects.seen)

    def _sender(
        self, return_: Return, evidence: SenderEvidence, arrival: Arrival
    ) -> tuple[str | None, Proof | None]:
        """Return the lab that sent a file, and the proof. Refuse a file that has several senders.

        The coordinator's word overrules a message's sender, and nothing else.
        """
        stated = self.given.lab
        settled = stated or return_.lab
        claims: list[tuple[Proof, str]] = [
            (how, lab) for how, lab in evidence.proofs if how == "code"
        ]
        claims += [("hand", stated)] if stated else []
        copies = self.rulings.before.values() if return_.original else ()
        claims += [
            ("hand", copy.lab)
            for copy in copies
            if copy.original and return_.original and copy.original.code == return_.original.code
            if copy.lab and copy.verified == "hand"
        ]
        claims += [(how, lab) for how, lab in evidence.proofs if settled in (None, lab)]
        claims += [(return_.verified or "hand", return_.lab)] if return_.lab else []
        if len({lab for _, lab in claims}) > 1:
            ways = {"code": "a check code", "email": "its message's sender", "hand": "--from"}
            signs = "; ".join(dict.fromkeys(f"{quoted(lab)} by {ways[how]}" for how, lab in claims))
            raise refusal(
                Place(arrival.shown),
                f"is refused, since it comes from more than one lab: {signs}.",
                "If a message was only passed on by another, name the true sender with --from.",
            )
        return (claims[0][1], claims[0][0]) if claims else (None, None)

    def _check_ids(self, lab: str | None, ids: Sequence[str], arrival: Arrival) -> None:
        owners, place = self.senders.lab_of, Place(arrival.shown)
        if lab and lab not in self.labs:
            problem = (
                f"is refused: it is from the lab {quoted(lab)}, which has no ID in this round."
            )
            raise refusal(place, problem, "Check the round, or enrol the lab first.")
        if strangers := [id_ for id_ in ids if owners[id_] != (lab or owners[ids[0]])]:
            whose = f"the lab {quoted(lab)}" if lab else f"that of {quoted(ids[0])}"
            raise refusal(
                place,
                f"is refused: it holds the ID {quoted(strangers[0])}, which is not of {whose}.",
                "Ask for it again under the sender's own ID. Your own table of several "
                "laboratories goes into results/.",
            )

    def _as_instructed(self, return_: Return, arrival: Arrival, ids: tuple[str, ...]) -> Handing:
        given, inside, original = self.given, arrival.inside, return_.original
        kept_with = (self.kept_with[id_] for id_ in ("", *ids))
        knew = set[str]().union(*kept_with) if ids and not original else {*self.rulings.before}
        has_counted, rivals = self._has_counted(return_), self._rivals(return_)
        is_after_publication = self.rulings.is_out and not has_counted
        if original and original.obstacle is None:
            is_after_publication = original.after_publication
        ends_a_merge = given.accept and has_counted and return_.merges and not rivals
        return self.rulings.handing(
            name=arrival.name,
            is_dated=given.day is not None,
            message=exact_digest(inside.content) if inside else None,
            message_suffix=inside.suffix if inside else ".eml",
            address=arrival.postmark.sender,
            received=arrival.postmark.received,
            sent=arrival.postmark.sent,
            ids=ids,
            knew=tuple(sorted(knew - {return_.code})),
            transcribes=original.code if original and given.transcribes else None,
            reason=given.reason,
            accepted=given.accept,
            overrules=tuple(said.id for rival in rivals for said in rival.acceptances),
            merge=given.merge or (False if ends_a_merge else None),
            after_publication=is_after_publication and bool(given.accept),
        )

    def _has_counted(self, return_: Return) -> bool:
        """Tell whether the return counted before this command."""
        if (before := self.rulings.before.get(return_.code)) is None:
            return False
        return self.rulings.so_far(before).dispositions[return_.code].fate == "counts"

    def _rivals(self, return_: Return) -> list[Return]:
        """List the returns whose order against this one was in doubt, if it is now accepted."""
        if not (self.given.accept and (before := self.rulings.before.get(return_.code))):
            return []
        codes = {
            code
            for found in self.rulings.so_far(before).dispositions.values()
            if return_.code in (found.of.code, *found.others)
            if (found.waits and found.fate in ("unordered", "overtaken"))
            or (found.fate == "counts" and found.of.code != return_.code and found.of.acceptances)
            for code in (found.of.code, *found.others)
        }
        return [self.rulings.before[code] for code in sorted(codes - {return_.code})]

    def _add(
        self, known: Return | None, return_: Return, handing: Handing, arrival: Arrival
    ) -> None:
        """Add a handing to the rulings. A known file is kept again only for what that adds."""
        rulings, given = self.rulings, self.given
        is_news = not known or _facts(known) != _facts(return_)
        if rulings.is_out and self._has_counted(return_):
            # Without a ruling it would make an issued report need an amendment for nothing.
            is_news &= bool(given.day or handing.merge is not None or self._rivals(return_))
        if known and handing.message and is_news and _is_in_another(known, handing):
            problem = "came before, in another message. The text of this one is not read."
            self.at.faults.warn(Place(arrival.shown), problem, "Look whether it has a correction.")
        overruled = {id_ for said in known.handings for id_ in said.overrules} if known else set()
        if is_news or not overruled.issuperset(handing.overrules):
            moved = (
                {"was": str(known.day)} if known and given.day and known.day != return_.day else {}
            )
            message = arrival.inside.content if arrival.inside else None
            rulings.add(return_, handing, arrival.content, message, **moved)
            self.logged.add(handing.id)
        if not known:
            return
        for said in known.handings:
            if said.id not in self.logged and not said.is_format_1:
                # A run was killed between the return and its line.
                rulings.add(rulings.returns[return_.code], said)
                self.logged.add(said.id)


def _facts(return_: Return) -> tuple[object, ...]:
    """Return all that a further handing could change about a return."""
    return (
        return_.lab,
        return_.verified,
        return_.saved,
        return_.reading.faults,
        return_.original and return_.original.code,
        {(moment.day, moment.instant) for moment in return_.arrivals},
        bool(return_.acceptances),
        return_.after_publication,
        return_.merges,
        return_.is_dismissed,
    )


def _is_in_another(known: Return, handing: Handing) -> bool:
    messages = {said.message for said in known.handings} - {None}
    return bool(messages) and handing.message not in messages


def _check_numbered(contents: Contents, arrival: Arrival, file: RoundFile) -> None:
    frame = contents.table.frame
    unnumbered = frame[frame["is_unnumbered"] & (frame["sent"] != "")]
    for index, lines in zip(unnumbered["series"], unnumbered["lines"], strict=True):
        if lines < (series := file.series[index]).replicates:
            raise refusal(
                Place(arrival.shown),
                f"cannot be merged: it does not say which results of {series.measurand.id} it has.",
                "Type a fair copy with a column replicate, and receive that with --merge.",
            )


def _cells(contents: Contents, said: Faults) -> Iterator[CellKey]:
    """Yield the keys of the cells that have results, or a fault in their lines."""
    table, faulty = contents.table, {(error.place.sheet, error.place.line) for error in said.errors}
    first = table.frame.iloc[table.first_rows]
    starts = zip(first["sheet"], first["line"], first["lines"], strict=True)
    for (key, cell), (place, start, lines) in zip(table.cells.items(), starts, strict=True):
        if cell.filled() or any((place.sheet, n) in faulty for n in range(start, start + lines)):
            yield key


def _within(fault: Fault) -> str:
    """Describe a fault without the file's name, which was a scratch copy's."""
    where = str(replace(fault.place, file=Path())).partition(", ")[2]
    return ": ".join(filter(None, (where, fault.problem)))
