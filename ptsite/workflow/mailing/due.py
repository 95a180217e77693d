"""Who is due which message of a round."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

from ptsite.compose.mail import by_id, listed, task_details
from ptsite.compose.own.names import OwnItems
from ptsite.compose.own.receipts import as_read, read_title
from ptsite.compose.report.outline import series_title
from ptsite.compose.report.revisions import full_status, is_rerated, own_moves
from ptsite.conclude.approval import lacking_approval
from ptsite.conclude.outcome import conclude
from ptsite.disclose.laboratories import participations
from ptsite.disclose.rounds import anonymous_report
from ptsite.errors import Faults, InputError, Place, refusal
from ptsite.language.wording import Wording, wording_for
from ptsite.model.names import folded
from ptsite.model.views import Participation
from ptsite.read.earlier_scores import read_earlier
from ptsite.read.loader import RoundLoader
from ptsite.read.plans.decisions import typed_decisions
from ptsite.read.project import round_folders
from ptsite.read.results.returns import with_decisions
from ptsite.records.chain import json_digest
from ptsite.records.log import read_log
from ptsite.records.reports import issued_revision
from ptsite.render.tables.record_sheet import record_sheet
from ptsite.seal.keys import sheet_code
from ptsite.slugs import slug_of
from ptsite.workflow.mailing.sent import SentMail, addresses_of, mail_events
from ptsite.workflow.progress import owed, reported_in
from ptsite.workflow.record_sheets import link_keys_at_hand
from ptsite.workflow.round_folder import RoundFolder


@dataclass(frozen=True)
class DueMessage:
    """A message that one laboratory is to get."""

    lab: str
    ids: tuple[str, ...] = ()
    revision: str = "1"
    """The revision of what it tells.

    An address gets it again only after another, or with a new link.
    """
    facts: Mapping[str, str] = field(default_factory=dict)
    attachments: Mapping[str, bytes] = field(default_factory=dict)
    figures: str | None = None
    """For a receipt, the digest of the figures as they were read, with their units and methods."""
    addresses: tuple[str, ...] = ()
    """The addresses that lack it. There are none if the laboratory has no usable one."""


def waiting_for(
    at: RoundFolder, kind: str, again: Collection[str] = (), to: Collection[str] | None = None
) -> list[DueMessage]:
    """Return the messages of a kind that are due, by lab.

    `again` are labs that get the message whatever the log says. `to` are the only labs to get it.
    """
    sent, waiting = SentMail(at.project, at.folder, kind), []
    if to is None:
        to = usual_invitees(at) if kind == "invitation" else at.laboratories
    for due in _KINDS[kind](at, wording_for(at.entry.plan.language)):
        if due.lab not in to and due.lab not in again:
            continue
        addresses = sent.lacking(due.lab, due.revision, due.figures)
        if due.lab in again:
            addresses = addresses_of(at.project, due.lab)
        if addresses is not None:
            waiting.append(replace(due, addresses=tuple(addresses)))
    return sorted(waiting, key=lambda due: due.lab)


def usual_invitees(at: RoundFolder) -> set[str]:
    """Return the labs that have taken part in the round's scheme, or all if it is new."""
    scheme, labs = folded(at.file.plan.scheme), set[str]()
    for folder in round_folders(at.project.folder) if scheme else ():
        with suppress(InputError):
            other = RoundLoader(folder, at.provider)
            if not folder.samefile(at.folder) and folded(other.file.plan.scheme) == scheme:
                labs |= {enrolment.lab for enrolment in other.listed() or () if enrolment.id}
    earlier = read_earlier(at.project.folder, frozenset(at.laboratories), [], Faults())
    labs |= {lab for lab, own in earlier.items() if scheme in {folded(x.scheme) for x in own}}
    return labs or set(at.laboratories)


def receipt_digests(at: RoundFolder) -> dict[str, str]:
    return {due.lab: due.figures or "" for due in _receipts(at, wording_for())}


def _invitations(at: RoundFolder, w: Wording) -> Iterator[DueMessage]:
    _need_status(at, "invitation")
    if (deadline := at.entry.plan.milestone("registration")) and deadline.end < at.actor.day:
        raise refusal(
            at.file.document.place("dates", "registration"),
            f"applications closed on {deadline.end}, so nobody can be invited.",
            "Move that date, or enrol a late applicant without an invitation.",
        )
    entry, enrolled = at.entry, {enrolment.lab for enrolment in at.entry.enrolments}
    plan = (
        {f"{slug_of(entry.plan.folder)}-plan.pdf": entry.plan_pdf.read_bytes()}
        if entry.plan_pdf
        else {}
    )
    running = {
        series.measurand: None for series in at.file.series if series.key not in entry.cancelled
    }
    tests = listed(
        ", ".join(
            filter(None, (m.part and w.plain("part_named", part=m.part), m.title, m.standard))
        )
        for m in running
    )
    return (
        DueMessage(lab, (), "1", {"details": tests}, plan)
        for lab in at.laboratories
        if lab not in enrolled
    )


def _dispatches(at: RoundFolder, w: Wording) -> Iterator[DueMessage]:
    _need_status(at, "dispatch")
    if at.entry.plan.status == "planned":
        at.faults.warn(
            at.file.document.place("status"),
            "the round is still planned, so a link shows no record sheet yet.",
            "Set status: open, and push.",
        )
    keys, folder = link_keys_at_hand(at.project), at.entry.plan.folder
    for lab, tasks in _tasks(at).items():
        sheets = {
            OwnItems(task).sheet.rpartition("/")[2]: record_sheet(
                task.plan,
                task.id or "",
                task.measurands,
                at.provider,
                task.due,
                sheet_code(keys[lab], folder, task.id or "") if keys else None,
            )
            for task in tasks
        }
        # Another ID, part, item or deadline is news, which a second run must bring.
        asked = [
            [
                task.id,
                str(task.due),
                [m.id for m in task.measurands],
                sorted(a.item for a in task.items),
            ]
            for task in tasks
        ]
        yield DueMessage(lab, _ids(tasks), json_digest(asked)[:12], task_details(tasks, w), sheets)


def _reminders(at: RoundFolder, w: Wording) -> Iterator[DueMessage]:
    _need_status(at, "reminder")
    missing = owed(at.file, at.entry.enrolments, reported_in(at.received()))
    titles = {series.key: series_title(series) for series in at.file.series}
    for lab, tasks in _tasks(at).items():
        if owing := [task for task in tasks if task.id in missing]:
            details = by_id(
                {id_: [titles[key] for key in missing.get(id_, ())] for id_ in _ids(tasks)}, w
            )
            yield DueMessage(
                lab, _ids(owing), str(at.actor.day), task_details(owing, w) | {"details": details}
            )


def _receipts(at: RoundFolder, w: Wording) -> Iterator[DueMessage]:
    _need_status(at, "receipt")
    received, lines = at.received(), dict[str, list[str]]()
    sent: dict[str, list[object]] = {}
    figures: dict[str, list[object]] = {}
    for series in received.series:
        for cell in received.cells[series.key]:
            read = with_decisions(series, cell, received.decisions)
            if not cell.filled(read.corrected):
                continue
            changes = [sorted(read.corrected.items()), sorted(read.withdrawn)]
            lines.setdefault(cell.participant, []).append(f"{read_title(read)}: {as_read(read, w)}")
            sent.setdefault(cell.participant, []).append(
                [
                    series.key,
                    cell.sent,
                    cell.U,
                    cell.relative_U,
                    cell.k,
                    *(changes if any(changes) else []),
                ]
            )
            figures.setdefault(cell.participant, []).append(
                [
                    str(series.measurand.unit),
                    [x and f"{x:.12g}" for x in cell.magnitudes],
                    cell.method,
                ]
            )
    for lab in dict.fromkeys(
        enrolment.lab for enrolment in at.entry.enrolments if enrolment.id in lines
    ):
        ids = [row.id for row in at.entry.enrolments if row.lab == lab and row.id]
        days = [
            disposition.of.day
            for disposition in received.inbox.dispositions
            if disposition.waits and disposition.of.lab == lab
        ]
        told = [id_ for id_ in ids if id_ in lines]
        lines[told[-1]] += [w.plain("receipt.looked_at", date=w.day(max(days)))] if days else []
        revision = json_digest([sent.get(id_) for id_ in ids])[:12]
        yield DueMessage(
            lab,
            tuple(told),
            revision,
            {"details": by_id({id_: lines.get(id_, []) for id_ in ids}, w)},
            figures=json_digest([figures.get(id_) for id_ in ids])[:12],
        )


def _cancellations(at: RoundFolder, w: Wording) -> Iterator[DueMessage]:
    entry, is_whole = at.entry, at.entry.plan.status == "cancelled"
    if not (is_whole or entry.cancelled):
        remedy = "Set status: cancelled, or cancel a part by a decision with action: withdraw."
        raise refusal(
            Place(at.folder / "round.yml"), "cancels neither the round nor a part of it.", remedy
        )
    decisions = [
        d for d in typed_decisions(at.file) if d.action == "withdraw" and not d.participant
    ]
    for lab in dict.fromkeys(enrolment.lab for enrolment in entry.enrolments):
        rows = [row for row in entry.enrolments if row.lab == lab]
        ids = tuple(row.id for row in rows if row.id)
        enrolled = {id_ for row in rows if row.id for id_ in row.measurands}
        own = [
            series
            for series in at.file.series
            if series.key in entry.cancelled and series.measurand.id in enrolled
        ]
        if is_whole:
            yield DueMessage(
                lab,
                ids,
                "round",
                {
                    "details": w.plain("mail.cancelled.round"),
                    "reason": entry.plan.cancelled_because or "",
                },
            )
        elif own:
            reasons = dict.fromkeys(
                decision.reason for decision in decisions if any(map(decision.covers, own))
            )
            details = w.plain("mail.cancelled.parts", series=listed(map(series_title, own)))
            yield DueMessage(
                lab,
                ids,
                "; ".join(series.label for series in own),
                {"details": details, "reason": " ".join(reasons)},
            )


def _reports(at: RoundFolder, w: Wording) -> Iterator[DueMessage]:
    for lab, own in _readers(at).items():
        report = own[0].report
        assert report is not None
        has_certificate = any(participation.has_certificate for participation in own)
        details = [str(full_status(report, w))]
        if has_certificate:
            details.append(w.plain("mail.certificate"))
        number = report.revisions[-1].number if report.revisions else 0
        yield DueMessage(lab, _ids(own), str(number), {"details": "\n".join(details)})


def _amendments(at: RoundFolder, w: Wording) -> Iterator[DueMessage]:
    readers = _readers(at)
    everyone = [reader for own in readers.values() for reader in own]
    if everyone and not any(
        reader.replacement or (reader.report and reader.report.revisions[1:]) for reader in everyone
    ):
        raise refusal(
            Place(at.folder), "has no amendment.", "For the report itself, use the kind report."
        )
    told = [e for e in mail_events(at.folder) if e.details.get("kind") in ("report", "amendment")]
    for lab, own in readers.items():
        report = own[0].report
        assert report is not None
        numbers = [revision.number for revision in report.revisions]
        alone = [reader.replacement for reader in own if reader.replacement]
        lines = [
            w("amendment.certificate", date=w.day(replacement.day), reason=replacement.reason)
            for replacement in alone
        ]
        if numbers[1:]:
            known = {e.details.get("revision", "").partition(".")[0] for e in told if e.lab == lab}
            last = max((n for n in numbers[:-1] if str(n) in known), default=numbers[0])
            moves = [
                move
                for revision in report.revisions[numbers.index(last) + 1 :]
                for id_ in _ids(own)
                for move in own_moves(revision, id_, w)
            ]
            effect = (
                "affects_you"
                if any(map(is_rerated, moves))
                else "moves_you"
                if moves
                else "spares_you"
            )
            lines[:0] = [full_status(report, w), *([w(f"amendment.{effect}")] if _ids(own) else [])]
        if lines:
            revision = ".".join(
                map(str, (numbers[-1], *(replacement.edition for replacement in alone)))
            )
            yield DueMessage(
                lab,
                _ids(own),
                revision,
                {
                    "details": "\n".join(map(str, lines)),
                    "reason": report.revisions[-1].reason or "",
                },
            )


def _readers(at: RoundFolder) -> dict[str, list[Participation]]:
    """Return the participations that can open the report, by lab. Those on hold cannot."""
    _need_status(at, "report")
    entry = at.to_show()
    outcome = conclude(entry, at.provider)
    assert outcome is not None
    if fault := lacking_approval(entry, outcome, "there is no report to announce"):
        raise InputError(fault)
    readers: dict[str, list[Participation]] = {}
    for lab, participation in participations(entry, anonymous_report(outcome)):
        if participation.report:
            readers.setdefault(lab, []).append(participation)
    return readers


def _tasks(at: RoundFolder) -> dict[str, list[Participation]]:
    tasks: dict[str, list[Participation]] = {}
    for laboratory, task in at.tasks():
        tasks.setdefault(laboratory.lab, []).append(task)
    return tasks


def _ids(own: list[Participation]) -> tuple[str, ...]:
    return tuple(participation.id for participation in own if participation.id)


def kinds_in_season(at: RoundFolder) -> list[str]:
    """Return the kinds of message that the round is far enough for, the likeliest first."""
    status = at.entry.plan.status
    kinds = [kind for kind, (_, statuses) in _SEASONS.items() if status in statuses]
    kinds.sort(key=lambda kind: _SEASONS[kind][1][0] != status)
    is_amended = any(event.what in ("amend", "certificate") for event in read_log(at.folder))
    kinds += ["amendment"] if is_amended or issued_revision(at.folder) > 1 else []
    return kinds + (["cancellation"] if status == "cancelled" or at.entry.cancelled else [])


def _need_status(at: RoundFolder, kind: str) -> None:
    what, statuses = _SEASONS[kind]
    if (status := at.entry.plan.status) not in statuses:
        problem = f"the round is {status}, which is no time to mail {what}."
        raise refusal(
            at.file.document.place("status"),
            problem,
            f"That needs the status {' or '.join(statuses)}.",
        )


_SEASONS = {
    "invitation": ("an invitation", ("planned", "open")),
    "dispatch": ("the dispatch", ("open", "planned")),
    "reminder": ("a reminder", ("open", "draft")),
    "receipt": ("a receipt", ("open", "draft", "published")),
    "report": ("its report", ("published",)),
}
_KINDS: dict[str, Callable[[RoundFolder, Wording], Iterator[DueMessage]]] = {
    "invitation": _invitations,
    "dispatch": _dispatches,
    "reminder": _reminders,
    "receipt": _receipts,
    "cancellation": _cancellations,
    "report": _reports,
    "amendment": _amendments,
}
MAIL_KINDS = tuple(_KINDS)
