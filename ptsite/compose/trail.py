"""One participant's audit trail, for an assessor. It has nothing of another laboratory."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from pathlib import Path

from ptsite.compose.blocks import (
    Block,
    Bullets,
    Column,
    Entry,
    Heading,
    Paragraph,
    Row,
    Table,
    section,
)
from ptsite.compose.own.receipts import answer_facts, figure_read, read_table, with_unit_of
from ptsite.compose.own.verdict import own_series, own_table
from ptsite.compose.report.outline import series_title
from ptsite.compose.report.revisions import full_status, revision_sentence, signed
from ptsite.compose.report.series_tables import stated_uncertainty
from ptsite.compose.report_and_certificate import PaperReport, frame_of, stated_facts
from ptsite.compose.verification import Validity, validity_text
from ptsite.errors import Place
from ptsite.language import numbers
from ptsite.language.wording import Wording
from ptsite.model.plan import Measurand, Plan
from ptsite.model.provider import Provider
from ptsite.model.results import Cell, ResultTable
from ptsite.model.returns import Answer, Disposition, Receipt, Return
from ptsite.model.settings import Decision, Series
from ptsite.model.text import Text, joined
from ptsite.model.views import ReportView
from ptsite.model.workflow import Allotment, Event

_ENROLMENT = (
    "enrol",
    "add parts",
    "drop parts",
    "own deadline",
    "hold",
    "release",
    "remove",
    "waiver",
    "end waiver",
)
_EVENT_DETAILS = ("closes", "due", "revision", "was", "folder", "items", "keys", "replaces", "name")
_CASES = ("appeal", "complaint", "answer", "note", "dismiss")


@dataclass(frozen=True)
class IssuedCertificate:
    number: str
    day: date
    name: str
    sha256: str
    reason: str | None
    validity: Validity


@dataclass(frozen=True, kw_only=True)
class Trail:
    folder: Path
    plan: Plan
    provider: Provider
    day: date
    participant: str
    name: str | None
    enrolled: Sequence[Measurand]
    due: date | None
    is_held: bool
    items: Sequence[Allotment]
    events: Sequence[Event]
    """The participant's own events, and the round's approvals."""
    returns: Sequence[Disposition]
    unverified: Sequence[Return]
    """The returns that bear the participant's ID, but may be another laboratory's."""
    receipts: Sequence[Receipt]
    cells: Sequence[tuple[Series, Cell]]
    table: ResultTable | None
    """None where the files can no longer be read, and the cells are the record's."""
    answers: Sequence[Answer]
    decisions: Sequence[Decision]
    report: ReportView | None
    is_pending: bool
    """Whether the inputs have changed since the report was issued."""
    certificates: Sequence[IssuedCertificate]


def trail_document(trail: Trail, w: Wording) -> PaperReport:
    parts: dict[str, Sequence[Block | None]] = {
        "enrolment": [_enrolment(trail, w), _events(trail, _ENROLMENT, w)],
        "items": [_bullets([_item(item, w) for item in trail.items])],
        "mail": [_events(trail, ("mail",), w)],
        "returns": [*_returns(trail, w), _events(trail, ("redate",), w)],
        "figures": list(_figures(trail, w)),
        "answers": [answer_facts(trail.answers, w)],
        "decisions": [
            _bullets([_decision(decision, trail.plan, w) for decision in trail.decisions]),
            _events(trail, ("undo",), w),
        ],
        "scores": list(_scores(trail, w)),
        "approval": [_events(trail, ("approve", "void"), w), _bullets(list(_revisions(trail, w)))],
        "certificates": [_bullets([_certificate(issued, w) for issued in trail.certificates])],
        "appeals": [_events(trail, _CASES, w)],
    }
    sections = (
        section(
            name, w(f"trail.{name}"), *(blocks if any(blocks) else [Paragraph(w("trail.none"))])
        )
        for name, blocks in parts.items()
        if name != "answers" or trail.answers or trail.plan.questions
    )
    number = w("trail.number", code=trail.plan.code, id=trail.participant)
    cover = {
        "pdf.participant_id": trail.participant,
        "trail.laboratory": trail.name,
        "trail.drawn_up": w.day(trail.day),
        "confidentiality": w("trail.confidential"),
    }
    return PaperReport(
        frame=frame_of(trail.provider, trail.plan, number, trail.day, w),
        kind=w("trail.kind"),
        cover=stated_facts(cover, w),
        sections=tuple(filter(None, sections)),
        chapters=(),
    )


def fate_text(found: Disposition, w: Wording, names: Mapping[str, str] = {}) -> Text:
    """Say what became of a return. Its sender is called by its lab, unless `names` has it."""
    returned, counts, others = found.of, found.fate == "counts", ", ".join(found.others)
    said = [
        w(f"return.verified.{returned.verified}", lab=names.get(returned.lab or "", returned.lab))
        if returned.verified
        else w("return.verified.no"),
        w("return.transcribes", code=returned.original.code, reason=_ended(returned.copying.reason))
        if returned.original and returned.copying
        else None,
        w("receipt.late") if found.is_late else None,
        w(f"return.fate.{found.fate}", codes=others),
        w("return.accepted", reason=_ended(returned.acceptances[-1].accepted))
        if counts and returned.acceptances
        else None,
        w("return.after_publication") if counts and returned.after_publication else None,
        w("return.merges" if returned.merges else "return.replaces", codes=others)
        if counts and others
        else None,
    ]
    return joined(" ", said)


def _ended(text: str | None) -> str:
    return f"{text}." if text and text[-1] not in ".!?" else text or ""


def _bullets(items: Sequence[Text]) -> Bullets | None:
    return Bullets(tuple(items)) if items else None


def _enrolment(trail: Trail, w: Wording) -> Block | None:
    facts = {
        "trail.enrolled": "; ".join(measurand.title for measurand in trail.enrolled),
        "trail.due": w.day(trail.due) if trail.due else None,
        "report_status": w("trail.held") if trail.is_held else None,
    }
    return stated_facts(facts, w) if any(facts.values()) else None


def event_text(event: Event, w: Wording) -> Text:
    """Say what happened, without when, by whom and why."""
    details = event.details
    if event.what == "mail":
        how = "smtp" if details.get("sent") == "smtp" else "hand"
        return w(f"trail.mail.{how}", kind=w(f"trail.kind_of.{details['kind']}"))
    if (key := f"trail.event.{event.what.replace(' ', '_')}") not in w:
        return event.what
    outcome, status, action = (details.get(name) for name in ("outcome", "to", "action"))
    part, replicate = details.get("part"), details.get("replicate")
    subject = [
        action and w(f"action.{action}"),
        part and w("part_named", part=part),
        *(details.get(name) for name in ("item", "measurand", "level")),
        replicate and w("form.result", number=replicate),
    ]
    return w(
        key,
        **{name: details.get(name) for name in _EVENT_DETAILS},
        code=event.code,
        outcome=w(f"trail.{outcome}") if outcome else "",
        parts=details.get("parts") or w("trail.all_parts"),
        returned=details.get("return"),
        status=w(f"status.{status}") if status else "",
        decision=joined(" → ", [joined(", ", subject), details.get("value")]),
    )


def _events(trail: Trail, kinds: Sequence[str], w: Wording) -> Bullets | None:
    def line(event: Event) -> Text:
        by = w("trail.by", name=event.by) if event.by else None
        return joined(" ", [f"{w.day(event.day)}:", event_text(event, w), _ended(event.text), by])

    return _bullets([line(event) for event in trail.events if event.what in kinds])


def _item(item: Allotment, w: Wording) -> Text:
    name = w("trail.item", material=item.material or w("items"), item=item.item)
    void = w("trail.void", reason=_ended(item.void)) if item.void else None
    return joined(" ", [f"{w.day(item.day)}:", name, void])


def _returns(trail: Trail, w: Wording) -> Iterator[Block | None]:
    read = {receipt.of.code: receipt for receipt in trail.receipts}
    for found in trail.returns:
        kept = found.of
        yield Heading(w("receipt.heading", date=w.day(kept.day), code=kept.code), kept.code)
        yield Paragraph(fate_text(found, w))
        messages = (
            joined(
                "; ",
                [said.address, _in_utc(said.received), said.message and f"SHA-256 {said.message}"],
            )
            for said in kept.handings
        )
        facts: dict[str, Text | None] = {
            "receipt.file": kept.first.name,
            "trail.sha256": kept.sha256,
            "trail.saved": _in_utc(kept.saved),
            "receipt.kept": _in_utc(kept.first.time),
            "trail.message": joined("\n", list(dict.fromkeys(messages))),
        }
        yield stated_facts(facts, w)
        yield _bullets(kept.reading.faults)
        yield read_table(read[kept.code].series, w) if kept.code in read else None
    for kept in trail.unverified:
        yield Paragraph(w("trail.unverified", date=w.day(kept.day), code=kept.code))


def _in_utc(moment: datetime | None) -> str | None:
    return f"{moment.astimezone(UTC):%Y-%m-%d %H:%M:%S} UTC" if moment else None


def _figures(trail: Trail, w: Wording) -> Iterator[Block]:
    unplaced = w.plain("trail.unplaced")
    for series, cell in trail.cells:
        unit, rows = series.measurand.unit, []
        for result in (result for result in cell.results if result.sent):
            typed = result.sent if result.magnitude is None else numbers.typeset(result.sent, w)
            sent = (
                typed
                if result.magnitude is None
                else numbers.with_unit(typed, result.sent_unit or unit)
            )
            key = series.key, cell.participant
            place = (
                _place(trail.table.place(key, result.replicate), trail) if trail.table else unplaced
            )
            texts = (str(result.replicate), sent, figure_read(result, w), place)
            rows.append(Row(tuple(map(Entry, texts))))
        columns = (
            Column(w("trail.replicate"), "number"),
            Column(w("trail.sent"), "number"),
            Column(with_unit_of(w.plain("trail.read"), series.measurand), "number"),
            Column(w("trail.place"), "prose"),
        )
        stated = [
            f"U = {stated_uncertainty(cell, w)}" if cell.states_uncertainty else None,
            cell.method and f"{w('method')}: {cell.method}",
        ]
        if rows:
            yield Table("trail", series_title(series), columns, tuple(rows), joined("; ", stated))


def _place(place: Place, trail: Trail) -> str:
    parts = (place.file.relative_to(trail.folder).as_posix(), place.sheet, place.cell)
    return ", ".join(filter(None, parts))


def _decision(decision: Decision, plan: Plan, w: Wording) -> Text:
    scope = (
        decision.part and w("part_named", part=decision.part),
        decision.measurand,
        decision.level,
    )
    name = decision.action + (
        "_replicate" if decision.replicate and decision.action != "confirm" else ""
    )
    value = ""
    for measurand in plan.measurands:
        if decision.value is not None and measurand.id == decision.measurand:
            value = numbers.corrected(decision.value.magnitude, measurand, w)
    who = ", ".join(filter(None, (decision.by, w.day(decision.day) if decision.day else None)))
    return joined(
        " ",
        [
            joined(
                ": ",
                [
                    joined(", ", scope),
                    f"{w(f'decision.{name}', replicate=decision.replicate, value=value)}.",
                ],
            ),
            _ended(decision.reason),
            w("trail.about", sent=decision.sent) if decision.sent else None,
            w("trail.by", name=who) if who else None,
        ],
    )


def _scores(trail: Trail, w: Wording) -> Iterator[Block]:
    if trail.report and (own := own_series(trail.report, trail.participant)):
        yield Paragraph(w("trail.pending") if trail.is_pending else full_status(trail.report, w))
        yield own_table(own, None, w)


def _revisions(trail: Trail, w: Wording) -> Iterator[Text]:
    revisions = trail.report.revisions if trail.report else ()
    for count, revision in enumerate(revisions, start=1):
        said = (
            revision_sentence(revisions[:count], w)
            if count > 1
            else w("trail.issued", date=w.day(revision.day))
        )
        yield joined(
            " ",
            [
                said,
                f"{w('approved_by')}: {signed(revision.approval, w)}."
                if revision.approval
                else None,
            ],
        )


def _certificate(certificate: IssuedCertificate, w: Wording) -> Text:
    said = w(
        "trail.certificate",
        date=w.day(certificate.day),
        number=certificate.number,
        name=_ended(certificate.name),
    )
    reason = w("pdf.reason", reason=_ended(certificate.reason)) if certificate.reason else None
    return joined(
        " ", [said, reason, validity_text(certificate.validity, w), f"SHA-256 {certificate.sha256}"]
    )
