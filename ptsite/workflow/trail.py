"""Gathering one participant's chain from a round's files, log and records."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ptsite.compose.trail import IssuedCertificate, Trail, trail_document
from ptsite.conclude.outcome import conclude
from ptsite.disclose.laboratories import own_receipts
from ptsite.disclose.rounds import anonymous_report
from ptsite.errors import Faults, InputError, Place, choose_from, quoted, refusal
from ptsite.language.wording import wording_for
from ptsite.model.plan import RESULTS_ARE_IN
from ptsite.model.record import Issued
from ptsite.model.roster import results_due
from ptsite.model.round import Round
from ptsite.model.settings import Decision
from ptsite.model.workflow import Event
from ptsite.publish.certificates import number_of, validities
from ptsite.read.dispatch import read_dispatch
from ptsite.read.issued import as_warnings, changed_inputs, entry_of_record
from ptsite.read.plans.decisions import typed_decisions
from ptsite.records.chain import VOID
from ptsite.records.digests import exact_digest
from ptsite.records.log import read_log
from ptsite.records.reports import latest_issue
from ptsite.records.returns import read_returns
from ptsite.render.pdf.documents import report_json
from ptsite.workflow.round_folder import RoundFolder, typesetter
from ptsite.writing import write_file


def trail_of(at: RoundFolder, id_: str) -> Trail:
    """Gather a participant's trail.

    An issued round's scores are those issued, whatever has changed since.
    """
    entry, issued = at.entry, latest_issue(at.folder)
    read_returns(at.folder, at.faults)
    at.faults.raise_errors()
    round_ = _as_read(at, issued)
    if issued:
        outcome = conclude(entry_of_record(at.folder, issued, entry.enrolments), at.provider)
    else:
        is_in = entry.plan.status in RESULTS_ARE_IN
        outcome = conclude(replace(entry, round=round_), at.provider) if is_in else None
    series = (
        round_.series
        if round_
        else [result.series for result in outcome.results]
        if outcome
        else []
    )
    cells = round_.cells if round_ else outcome.cells if outcome else {}
    row = next((enrolment for enrolment in entry.enrolments if enrolment.id == id_), None)
    known = [
        *(e.id for e in entry.enrolments if e.id),
        *(c.participant for g in cells.values() for c in g),
    ]
    if id_ not in known:
        remedy = choose_from(id_, dict.fromkeys(known)) if known else "Enrol it first."
        raise refusal(Place(at.folder), f"has no participant {quoted(id_)}.", remedy)
    lab = row.lab if row else None
    others = {e.id for e in entry.enrolments if e.lab == lab} - {id_}
    inbox = round_.inbox if round_ else at.inbox()[0]
    returns = sorted(inbox.dispositions, key=lambda found: (found.of.day, found.of.first.time))
    own = {
        code
        for return_ in (found.of for found in returns)
        if lab
        and return_.lab == lab
        and (id_ in return_.reading.ids or others.isdisjoint(return_.reading.ids))
        for code in (return_.code, (return_.original or return_).code)
    }
    enrolled = row.measurands if row else ()
    return Trail(
        folder=at.folder,
        plan=entry.plan,
        provider=at.provider,
        day=at.actor.day,
        participant=id_,
        name=at.laboratories[lab].name if lab else None,
        enrolled=[measurand for measurand in entry.plan.measurands if measurand.id in enrolled],
        due=results_due(entry.plan, row) if row else None,
        is_held=any(e.hold for e in entry.enrolments if e.lab == lab),
        items=[
            allotment
            for allotment in read_dispatch(at.folder, Faults()).values()
            if allotment.participant == id_
        ],
        events=[event for event in read_log(at.folder) if _concerns(event, id_, lab)],
        returns=[found for found in returns if found.of.code in own],
        unverified=[
            found.of
            for found in returns
            if not found.of.lab and id_ in found.of.reading.ids and found.of.code not in own
        ],
        receipts=own_receipts(inbox.receipts, id_),
        cells=[(s, cell) for s in series for cell in cells[s.key] if cell.participant == id_],
        table=round_.table if round_ else None,
        answers=[answer for answer in round_.answers if answer.participant == id_]
        if round_
        else (),
        decisions=[
            decision
            for decision in _decisions(at, round_)
            if decision.participant == id_
            or (
                decision.action == "withdraw"
                and not decision.participant
                and any(decision.covers(s) and s.measurand.id in enrolled for s in series)
            )
        ],
        report=anonymous_report(outcome) if outcome else None,
        is_pending=bool(issued and changed_inputs(at.folder, entry.enrolments, issued)),
        certificates=list(_certificates(issued, id_, lab)) if issued else (),
    )


def write_trail(at: RoundFolder, trail: Trail, path: Path) -> None:
    w = wording_for(trail.plan.language)
    with typesetter(at.project, at.folder) as press:
        write_file(path, press.pdf("report", report_json(trail_document(trail, w), w)))


def _as_read(at: RoundFolder, issued: Issued | None) -> Round | None:
    faults = Faults()
    with faults.gathering():
        round_ = at.results(faults)
    if not faults.errors:
        return round_
    if issued is None:
        raise InputError(*faults.errors)
    at.faults.warnings += as_warnings(InputError(*faults.errors))
    return None


def _decisions(at: RoundFolder, round_: Round | None) -> list[Decision]:
    """Return the decisions with the confirmations, which no report has."""
    typed = typed_decisions(at.file)
    return (
        [*round_.decisions, *(decision for decision in typed if decision.action == "confirm")]
        if round_
        else typed
    )


def _concerns(event: Event, id_: str, lab: str | None) -> bool:
    if event.what == "approve" or (event.what == VOID and not event.participant):
        return True
    if event.participant is None:
        return lab is not None and event.lab == lab
    return id_ in (event.participant, *event.participant.split(", ")) and event.lab in (None, lab)


def _certificates(issued: Issued, id_: str, lab: str | None) -> Iterator[IssuedCertificate]:
    """Yield an ID's certificates, and those that its lab had under an ID no longer its own."""
    now = issued.record.recipients
    files = {reissue.replacement: reissue.file for reissue in issued.replaced_alone}
    for certificate, validity in validities(issued):
        is_sibling = (
            certificate.participant != id_
            and certificate.participant in now
            and now[certificate.participant].lab == lab
        )
        if certificate.to.lab == lab and not is_sibling:
            revision = issued.folder.with_name(str(certificate.revision))
            path = (
                files[certificate.alone]
                if certificate.alone
                else revision / (certificate.to.certificate or "")
            )
            reason = certificate.alone.reason if certificate.alone else None
            digest = exact_digest(path.read_bytes())
            yield IssuedCertificate(
                number_of(certificate),
                certificate.day,
                certificate.to.name,
                digest,
                reason,
                validity,
            )
