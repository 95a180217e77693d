"""The chain for one participant, for an assessor. It has nothing of another laboratory."""

from collections.abc import Iterator, Sequence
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

_ENROLMENT = ("enrol", "add parts", "own deadline", "hold", "release", "remove")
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
    """Its own, and the round's approvals."""
    returns: Sequence[Disposition]
    unverified: Sequence[Return]
    """They bear its ID, and may be another laboratory's."""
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


def trail_document(one: Trail, w: Wording) -> PaperReport:
    parts: dict[str, Sequence[Block | None]] = {
        "enrolment": [_enrolment(one, w), _events(one, _ENROLMENT, w)],
        "items": [_bullets([_item(item, w) for item in one.items])],
        "mail": [_events(one, ("mail",), w)],
        "returns": [*_returns(one, w), _events(one, ("redate",), w)],
        "figures": list(_figures(one, w)),
        "answers": [answer_facts(one.answers, w)],
        "decisions": [_bullets([_decision(decision, one.plan, w) for decision in one.decisions])],
        "scores": list(_scores(one, w)),
        "approval": [_events(one, ("approve", "void"), w), _bullets(list(_revisions(one, w)))],
        "certificates": [_bullets([_certificate(issued, w) for issued in one.certificates])],
        "appeals": [_events(one, _CASES, w)],
    }
    sections = (
        section(
            name, w(f"trail.{name}"), *(blocks if any(blocks) else [Paragraph(w("trail.none"))])
        )
        for name, blocks in parts.items()
        if name != "answers" or one.answers or one.plan.questions
    )
    number = w("trail.number", code=one.plan.code, id=one.participant)
    cover = {
        "pdf.participant_id": one.participant,
        "trail.laboratory": one.name,
        "trail.drawn_up": w.day(one.day),
        "confidentiality": w("trail.confidential"),
    }
    return PaperReport(
        frame=frame_of(one.provider, one.plan, number, one.day, w),
        kind=w("trail.kind"),
        cover=stated_facts(cover, w),
        sections=tuple(filter(None, sections)),
        chapters=(),
    )


def fate_text(found: Disposition, w: Wording) -> Text:
    one, counts, others = found.of, found.fate == "counts", ", ".join(found.others)
    said = [
        w(f"return.verified.{one.verified}", lab=one.lab)
        if one.verified
        else w("return.verified.no"),
        w("return.transcribes", code=one.original.code, reason=_ended(one.copying.reason))
        if one.original and one.copying
        else None,
        w("receipt.late") if found.is_late else None,
        w(f"return.fate.{found.fate}", codes=others),
        w("return.accepted", reason=_ended(one.acceptances[-1].accepted))
        if counts and one.acceptances
        else None,
        w("return.after_publication") if counts and one.after_publication else None,
        w("return.merges" if one.merges else "return.replaces", codes=others)
        if counts and others
        else None,
    ]
    return joined(" ", said)


def _ended(text: str | None) -> str:
    return f"{text}." if text and text[-1] not in ".!?" else text or ""


def _bullets(items: Sequence[Text]) -> Bullets | None:
    return Bullets(tuple(items)) if items else None


def _enrolment(one: Trail, w: Wording) -> Block | None:
    facts = {
        "trail.enrolled": "; ".join(measurand.title for measurand in one.enrolled),
        "trail.due": w.day(one.due) if one.due else None,
        "report_status": w("trail.held") if one.is_held else None,
    }
    return stated_facts(facts, w) if any(facts.values()) else None


def _events(one: Trail, kinds: Sequence[str], w: Wording) -> Bullets | None:
    def line(event: Event) -> Text:
        details = dict(event.details)
        if event.what == "mail":
            said = w(
                f"trail.mail.{'smtp' if details.get('sent') == 'smtp' else 'hand'}",
                kind=w(f"trail.kind_of.{details['kind']}"),
            )
        else:
            outcome = details.get("outcome")
            said = w(
                f"trail.event.{event.what.replace(' ', '_')}",
                code=event.code,
                closes=details.get("closes"),
                outcome=w(f"trail.{outcome}") if outcome else "",
                parts=details.get("parts") or w("trail.all_parts"),
                due=details.get("due"),
                revision=details.get("revision"),
                returned=details.get("return"),
                was=details.get("was"),
                folder=details.get("folder"),
            )
        by = w("trail.by", name=event.by) if event.by else None
        return joined(" ", [f"{w.day(event.day)}:", said, _ended(event.text), by])

    return _bullets([line(event) for event in one.events if event.what in kinds])


def _item(item: Allotment, w: Wording) -> Text:
    name = w("trail.item", material=item.material or w("items"), item=item.item)
    void = w("trail.void", reason=_ended(item.void)) if item.void else None
    return joined(" ", [f"{w.day(item.day)}:", name, void])


def _returns(one: Trail, w: Wording) -> Iterator[Block | None]:
    read = {receipt.of.code: receipt for receipt in one.receipts}
    for found in one.returns:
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
    for kept in one.unverified:
        yield Paragraph(w("trail.unverified", date=w.day(kept.day), code=kept.code))


def _in_utc(moment: datetime | None) -> str | None:
    return f"{moment.astimezone(UTC):%Y-%m-%d %H:%M:%S} UTC" if moment else None


def _figures(one: Trail, w: Wording) -> Iterator[Block]:
    unplaced = w.plain("trail.unplaced")
    for series, cell in one.cells:
        unit, rows = series.measurand.unit, []
        for result in (result for result in cell.results if result.sent):
            typed = result.sent if result.magnitude is None else numbers.typeset(result.sent, w)
            sent = (
                typed
                if result.magnitude is None
                else numbers.with_unit(typed, result.sent_unit or unit)
            )
            key = series.key, cell.participant
            place = _place(one.table.place(key, result.replicate), one) if one.table else unplaced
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


def _place(place: Place, one: Trail) -> str:
    parts = (place.file.relative_to(one.folder).as_posix(), place.sheet, place.cell)
    return ", ".join(filter(None, parts))


def _decision(one: Decision, plan: Plan, w: Wording) -> Text:
    scope = (one.part and w("part_named", part=one.part), one.measurand, one.level)
    name = one.action + ("_replicate" if one.replicate and one.action != "confirm" else "")
    value = ""
    for measurand in plan.measurands:
        if one.value is not None and measurand.id == one.measurand:
            value = numbers.corrected(one.value.magnitude, measurand, w)
    who = ", ".join(filter(None, (one.by, w.day(one.day) if one.day else None)))
    return joined(
        " ",
        [
            joined(
                ": ",
                [
                    joined(", ", scope),
                    f"{w(f'decision.{name}', replicate=one.replicate, value=value)}.",
                ],
            ),
            _ended(one.reason),
            w("trail.about", sent=one.sent) if one.sent else None,
            w("trail.by", name=who) if who else None,
        ],
    )


def _scores(one: Trail, w: Wording) -> Iterator[Block]:
    if one.report and (own := own_series(one.report, one.participant)):
        yield Paragraph(w("trail.pending") if one.is_pending else full_status(one.report, w))
        yield own_table(own, None, w)


def _revisions(one: Trail, w: Wording) -> Iterator[Text]:
    revisions = one.report.revisions if one.report else ()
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


def _certificate(one: IssuedCertificate, w: Wording) -> Text:
    said = w("trail.certificate", date=w.day(one.day), number=one.number, name=_ended(one.name))
    reason = w("pdf.reason", reason=_ended(one.reason)) if one.reason else None
    return joined(" ", [said, reason, validity_text(one.validity, w), f"SHA-256 {one.sha256}"])
