"""Keeping what a laboratory sent, and deciding whether it counts."""

import tempfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

from ptsite.desk.arrivals import Arrival, arrivals_in, proofs
from ptsite.desk.superseding import Supersession, superseding
from ptsite.desk.workplace import Workplace
from ptsite.errors import Fault, Faults, Place, choose_from, quoted, refusal
from ptsite.model.returns import CellKey, Fate, Proof, Receipt, Return
from ptsite.model.roster import enrolled_in, results_due
from ptsite.read.results.reader import Contents, ResultsReader
from ptsite.read.results.returned import receipt_of
from ptsite.read.roster import check_laboratory
from ptsite.read.round import results_so_far
from ptsite.read.tables.table import TABLE_SUFFIXES
from ptsite.read.waiting import why_idle
from ptsite.records.digests import exact_digest
from ptsite.records.log import read_log
from ptsite.records.returns import code_of, file_of, read_returns, return_files

_BEFORE_X = ("planned", "open")
_DAMAGED = "was cut off or damaged in its message."


@dataclass(frozen=True, kw_only=True)
class Instructions:
    """The coordinator's, for every file of a run."""

    lab: str | None = None
    transcribes: str | None = None
    reason: str | None = None
    accept: str | None = None


@dataclass(frozen=True)
class Taken:
    receipt: Receipt
    is_news: bool
    differences: Sequence[Supersession] = ()


def receive_files(
    at: Workplace, paths: Sequence[Path], given: Instructions
) -> Iterator[tuple[Path, Taken]]:
    """One that is refused holds up no other. Its faults are among `at.faults`."""
    _check_instructions(at, given)
    kept: set[str] = set()
    for path in paths:
        arrivals = []
        with at.faults.gathering():
            arrivals = arrivals_in(path, at.faults)
        for arrival in arrivals:
            with at.faults.gathering():
                taken = _receive(at, arrival, given)
                if taken.differences and (both := kept.intersection(taken.receipt.of.replaces)):
                    at.faults.warn(
                        Place(arrival.shown),
                        f"replaces the return {min(both)} only because it was named after it.",
                        "If it came first, receive a fair copy of it with the other's figures.",
                    )
                kept.add(taken.receipt.of.code)
                yield arrival.shown, taken


def _check_instructions(at: Workplace, given: Instructions) -> None:
    if not any(one.id for one in at.entry.enrolments):
        raise refusal(
            Place(at.folder), "has no participants.", "Enrol them first, with `ptsite enrol`."
        )
    if given.lab is not None:
        with at.faults.reading(Place(at.project.folder / "laboratories.csv")):
            check_laboratory(given.lab, at.laboratories)
    read_returns(at.folder, at.faults)
    at.faults.raise_errors()


def _receive(at: Workplace, arrival: Arrival, given: Instructions) -> Taken:
    """Raises if it is refused. Faults of a return that is kept are among `at.faults`."""
    stored = {one.code: one for one in read_returns(at.folder, Faults())}
    digest, said = exact_digest(arrival.content), Faults()
    known = stored.get(code_of(digest))
    one = _as_copy(known or _new(at, arrival, digest), stored, given, arrival)
    with tempfile.TemporaryDirectory() as scratch:
        (copy := Path(scratch, one.file)).write_bytes(arrival.content)
        contents, ids = _read(at, arrival, copy, said)
        shown = [] if known and known.lab else list(proofs(at, arrival, copy))
    one = _with_sender(one, shown, given.lab, stored, arrival)
    _check_ids(at, one.lab, ids, arrival)
    if known and not _is_logged(at, known):
        # A run was killed between the return and its line.
        _keep(at, known, return_files(at.folder, known, arrival.content))
    if known and known.fate == "counts":
        return _again(at, known, contents, stored, given)
    if arrival.message and not one.message:
        one = replace(one, message=exact_digest(arrival.message), address=arrival.address)

    # What was damaged on its way stays so, however it is handed in again.
    if arrival.is_damaged or (known and _DAMAGED in known.faults):
        said.error(Place(arrival.shown), _DAMAGED, "Ask for it again.")
    faults = tuple(dict.fromkeys(_within(fault) for fault in said.errors))
    one = replace(one, ids=ids, cells=tuple(_cells(contents, said)), faults=faults)
    one = replace(one, late=_is_late(at, one, stored), accepted=given.accept or one.accepted)
    one = replace(one, fate=_fate(at, one))
    differences: list[Supersession] = []
    if one.fate == "counts":
        one = replace(one, after_publication=at.entry.plan.status == "published")
        one, differences = superseding(at, receipt_of(one, contents, at.file), stored)
    if one != known:
        message = arrival.message if one.message == exact_digest(arrival.message or b"") else None
        _keep(at, one, return_files(at.folder, one, arrival.content, message))
    if one.fate == "counts":
        _tell_what_follows(at, one)
    else:
        path = file_of(at.folder, one)
        at.faults.errors += _moved(said.errors, path)
        at.faults.warnings += (*_moved(said.warnings, path), why_idle(one, at.folder))
    return Taken(receipt_of(one, contents, at.file), one != known, differences)


def _new(at: Workplace, arrival: Arrival, digest: str) -> Return:
    return Return(
        code=code_of(digest),
        file=f"original{arrival.suffix}",
        name=arrival.name,
        sha256=digest,
        time=datetime.now(UTC).isoformat(timespec="microseconds"),
        day=at.actor.day,
        status=at.entry.plan.status,
        address=arrival.address,
    )


def _as_copy(
    one: Return, stored: dict[str, Return], given: Instructions, arrival: Arrival
) -> Return:
    """A fair copy came when its original did."""
    if given.transcribes is None or one.transcribes == given.transcribes:
        return one
    if (original := stored.get(given.transcribes)) is None:
        remedy = choose_from(given.transcribes, stored) if stored else "Receive the original first."
        raise refusal(
            Place(arrival.shown), f"there is no return {quoted(given.transcribes)}.", remedy
        )
    original = stored.get(original.transcribes or "", original)
    if one.code == original.code or one.fate == "counts":
        problem = f"is already kept as the return {one.code}."
        raise refusal(Place(arrival.shown), problem, "A fair copy is a file of its own.")
    return replace(one, transcribes=original.code, reason=given.reason, status=original.status)


def _read(
    at: Workplace, arrival: Arrival, copy: Path, said: Faults
) -> tuple[Contents, tuple[str, ...]]:
    """With the enrolled IDs that it has."""
    reader, contents = ResultsReader(at.file, enrolled_in(at.entry.enrolments)), Contents()
    if arrival.suffix in (*TABLE_SUFFIXES, ".bin"):
        reader.read(copy, contents, said)
    else:
        problem = "has no table attached." if arrival.is_message else "is not a table."
        said.error(Place(copy), problem, "If it has results, type them into a record sheet.")
    if not (
        said.errors or contents.answers or any(d.has_results for d in contents.drafts.values())
    ):
        said.error(Place(copy), "holds no result.", "Ask whether the right file was sent.")
    for draft in contents.drafts.values():
        if "U" in draft.stated and not (draft.has_results or said.errors):
            problem = "this U is not used, since its row has no result."
            said.warn(draft.place, problem, "To change U, the results must come again with it.")
    said.warnings += dict.fromkeys(doubt.fault for doubt in contents.doubts)
    return contents, tuple(reader.subjects.seen)


def _with_sender(
    one: Return,
    shown: list[tuple[Proof, str]],
    stated: str | None,
    stored: dict[str, Return],
    arrival: Arrival,
) -> Return:
    """The coordinator's word overrules a message's sender, and nothing else."""
    original = stored.get(one.transcribes or "")
    settled = [(done.verified or "hand", done.lab) for done in (one, original) if done and done.lab]
    claims = [
        *settled,
        *(pair for pair in shown if not stated or pair[0] == "code" or pair[1] == stated),
    ]
    claims += [("hand", stated)] if stated else []
    if len(labs := list(dict.fromkeys(lab for _, lab in claims))) > 1:
        ways = {"code": "a check code", "email": "its message's sender", "hand": "--from"}
        signs = "; ".join(dict.fromkeys(f"{quoted(lab)} by {ways[how]}" for how, lab in claims))
        raise refusal(
            Place(arrival.shown),
            f"is refused, since it comes from more than one lab: {signs}.",
            "If a message was only passed on by another, name the true sender with --from.",
        )
    return replace(one, lab=labs[0], verified=claims[0][0]) if labs else one


def _check_ids(at: Workplace, lab: str | None, ids: Sequence[str], arrival: Arrival) -> None:
    owners = {one.id: one.lab for one in at.entry.enrolments if one.id}
    if lab and lab not in owners.values():
        problem = f"is refused: it comes from the lab {quoted(lab)}, which has no ID in this round."
        raise refusal(Place(arrival.shown), problem, "Check the round, or enrol the lab first.")
    if strangers := [id_ for id_ in ids if owners[id_] != (lab or owners[ids[0]])]:
        whose = f"the lab {quoted(lab)}" if lab else f"that of {quoted(ids[0])}"
        raise refusal(
            Place(arrival.shown),
            f"is refused: it holds the ID {quoted(strangers[0])}, which is not of {whose}.",
            "Ask for it again under the sender's own ID. Your own table of several "
            "laboratories goes into results/.",
        )


def _cells(contents: Contents, said: Faults) -> Iterator[CellKey]:
    lines = {(fault.place.sheet, fault.place.line) for fault in said.errors}
    for key, draft in contents.drafts.items():
        rows = range(draft.line, draft.line + max(draft.rows, 1))
        if draft.has_results or any((draft.table.sheet, line) in lines for line in rows):
            yield key


def _is_late(at: Workplace, one: Return, stored: dict[str, Return]) -> bool:
    day = stored.get(one.transcribes or "", one).day
    rows = (e for e in at.entry.enrolments if (e.id in one.ids if one.ids else e.lab == one.lab))
    dues = [results_due(at.entry.plan, row) for row in rows]
    return any(due and day > due for due in dues)


def _fate(at: Workplace, one: Return) -> Fate:
    if one.faults:
        return "faulty"
    if one.lab is None:
        return "unverified"
    # One that came in time may be confirmed during the draft, but moves no published figure.
    is_free = one.status in _BEFORE_X and at.entry.plan.status != "published"
    return "counts" if is_free or one.accepted else "unaccepted"


def _again(
    at: Workplace, known: Return, contents: Contents, stored: dict[str, Return], given: Instructions
) -> Taken:
    """With --accept it prevails over those that a merge left beside it."""
    others = (one for one in stored.values() if one.fate == "counts" and one.lab == known.lab)
    rivals = [o for o in others if o != known and not (o.is_after(known) or known.is_after(o))]
    if later := [one.code for one in stored.values() if known.code in one.replaces]:
        at.faults.warn(
            Place(file_of(at.folder, known)),
            f"came before, and stays replaced by the return {later[-1]}.",
            "If its figures shall count again, ask for them in a new file, or receive a fair copy.",
        )
    if not (given.accept and rivals):
        return Taken(receipt_of(known, contents, at.file), False)
    preferred = replace(known, accepted=given.accept)
    one, differences = superseding(at, receipt_of(preferred, contents, at.file), stored, rivals)
    _keep(at, one, return_files(at.folder, one))
    _tell_what_follows(at, one)
    return Taken(receipt_of(one, contents, at.file), True, differences)


def _is_logged(at: Workplace, one: Return) -> bool:
    return any(event.details.get("return") == one.code for event in read_log(at.folder, Faults()))


def _keep(at: Workplace, one: Return, files: dict[Path, bytes]) -> None:
    details = {"return": one.code, "fate": one.fate, "verified": one.verified or "no"}
    event = at.actor.event(
        "receive",
        participant=", ".join(one.ids) if one.lab and one.ids else None,
        lab=one.lab,
        text=" ".join(filter(None, (one.reason, one.accepted))) or None,
        details=details | ({"transcribes": one.transcribes} if one.transcribes else {}),
    )
    at.write(files, event)


def _tell_what_follows(at: Workplace, one: Return) -> None:
    """What the whole round now says of this return, and of the decisions on its results."""
    path, whole = file_of(at.folder, one), Faults()
    with whole.gathering():
        results_so_far(at.file, at.entry.enrolments, whole)
    at.faults.errors += (fault for fault in whole.errors if fault.place.file == path)
    at.faults.warnings += (fault for fault in whole.warnings if fault.place.file == path)
    of_the_plan = (
        fault for fault in whole.errors if fault.place.file == at.file.document.place().file
    )
    at.faults.warnings += of_the_plan if one.reopens else ()


def _within(fault: Fault) -> str:
    """Without the file's name, which was a scratch copy's."""
    where = str(replace(fault.place, file=Path())).partition(", ")[2]
    return ": ".join(filter(None, (where, fault.problem)))


def _moved(faults: Iterable[Fault], path: Path) -> Iterator[Fault]:
    return (replace(fault, place=replace(fault.place, file=path)) for fault in faults)
