"""Which certificate a new one replaces, and replacing one alone."""

from dataclasses import replace
from pathlib import Path

from ptsite.compose.report_and_certificate import Edition, certificate, certificate_number
from ptsite.disclose.rounds import anonymous_report
from ptsite.errors import Faults, Place, choose_from, quoted, refusal
from ptsite.language.wording import wording_for
from ptsite.model.evaluation import Evaluation
from ptsite.model.issue import Replacement
from ptsite.model.provider import Provider
from ptsite.model.record import Issued, Recipient
from ptsite.model.views import ReportView
from ptsite.publish.leak_check import leak_check
from ptsite.records.certificates import certificate_chain, reissue_files
from ptsite.records.reports import report_chain
from ptsite.render.pdf.documents import certificate_json
from ptsite.seal.keys import new_serial, verify_link
from ptsite.workflow.round_folder import RoundFolder, typesetter
from ptsite.writing import write_files


def edition_in_revision(
    report: ReportView, id_: str, to: Recipient, earlier: Issued | None
) -> Edition:
    """Return the edition of an ID's certificate in this revision of the report.

    It replaces the laboratory's own last certificate, under whichever ID, if there is one.
    """
    first = Edition(
        participant=id_, name=to.name, address=to.address, link=_link(to, report.provider)
    )
    had = earlier.record.recipients if earlier and len(report.revisions) > 1 else {}
    own = [
        other
        for other, recipient in had.items()
        if recipient.lab == to.lab and recipient.certificate
    ]
    moved = [
        other
        for other in own
        if other in report.revisions[-1].reassigned or other not in _ids(report)
    ]
    former = id_ if id_ in own else next(iter(moved), None)
    if earlier is None or former is None:
        return first
    before, number = _current(earlier, former)
    said = (former, before.name, before.address, _stated(earlier.record.outcome, former))
    return replace(
        first, replaces=number, is_changed=said != (id_, to.name, to.address, _stated(report, id_))
    )


def with_serial(to: Recipient, provider: Provider, preview: bool) -> Recipient:
    """Give the recipient a new serial if its certificate is to be checkable, and none otherwise.

    Without the site's address it could not be checked, and a preview must not be.
    """
    is_checkable = to.certificate and provider.url and not preview
    return replace(to, serial=new_serial() if is_checkable else None)


def _link(to: Recipient, provider: Provider) -> str | None:
    return verify_link(provider.url, to.serial) if provider.url and to.serial else None


def _ids(report: ReportView) -> set[str]:
    return {row.id for row in report.rows}


def _current(issued: Issued, id_: str) -> tuple[Recipient, str]:
    outcome, reissue = issued.record.outcome, issued.reissues.get(id_)
    alone = reissue.replacement if reissue else None
    number = certificate_number(outcome.plan, id_, outcome.revisions[-1].number, alone)
    return reissue.recipient if reissue else issued.record.recipients[id_], number


def _stated(found: Evaluation, id_: str) -> list[object]:
    """Return what an ID's certificate says in words."""
    own = (
        result.series for result in found.results for row in result.participants if row.id == id_
    )
    tests = [(series.measurand.name, series.measurand.standard, series.level) for series in own]
    return [found.plan.code, found.plan.title, found.plan.scheme, tests]


def replace_certificate(at: RoundFolder, id_: str, reason: str, preview: Path | None) -> Path:
    """Replace one certificate, and return the path of its PDF.

    It gets the name and address that laboratories.csv has now.
    """
    issued = at.to_show().issued
    if issued is None:
        raise refusal(
            Place(at.folder),
            "is not issued, so it has no certificates.",
            "Leave out --certificate.",
        )
    outcome, ids = (
        issued.record.outcome,
        [i for i, recipient in issued.record.recipients.items() if recipient.certificate],
    )
    if id_ not in ids:
        raise refusal(
            Place(issued.folder), f"has no certificate of {quoted(id_)}.", choose_from(id_, ids)
        )
    (before, number), last = _current(issued, id_), issued.reissues.get(id_)
    if at.actor.day < (last.replacement.day if last else outcome.revisions[-1].day):
        raise refusal(Place(issued.folder), f"was issued after {at.actor.day}.", "Check the date.")
    allowed = {before.lab, *at.entry.may_name}
    Faults(leak_check(at.project).in_text(reason, allowed, Place(at.folder))).raise_errors()
    laboratory, revision = at.laboratories[before.lab], outcome.revisions[-1].number
    alone = Replacement(
        id_,
        revision,
        _next_edition(at.folder, issued, id_),
        at.actor.day,
        reason,
        at.actor.by,
    )
    to = replace(before, name=laboratory.name, address=laboratory.address)
    to = with_serial(to, at.provider, preview is not None)
    edition = Edition(
        link=_link(to, at.provider),
        participant=id_,
        name=laboratory.name,
        address=laboratory.address,
        replaces=number,
        replacement=alone,
    )
    report, w = (
        replace(anonymous_report(outcome), preview=preview is not None),
        wording_for(outcome.plan.language),
    )
    with typesetter(at.project, at.folder) as press:
        content = press.pdf("certificate", certificate_json(certificate(report, edition, w), w))
    if (before.name, before.address) == (laboratory.name, laboratory.address):
        at.faults.warn(
            Place(at.project.folder / "laboratories.csv"),
            f"has the same name and address for {quoted(before.lab)} as its last certificate.",
            "If you meant to mend them, do so there, and replace the certificate again.",
        )
    if preview:
        write_files({preview / "certificate.pdf": content})
        return preview / "certificate.pdf"
    files = reissue_files(issued, alone, to, content)
    at.write(
        files,
        at.actor.event(
            "certificate",
            participant=id_,
            lab=before.lab,
            text=reason,
            details={"replaces": number},
        ),
    )
    return list(files)[-1]


def _next_edition(folder: Path, issued: Issued, id_: str) -> int:
    """Return the next edition's number, counting void ones so that none is used twice."""
    since = [
        revision.event.time
        for revision in report_chain(folder).logged
        if revision.number == issued.record.number
    ]
    logged = [
        reissue
        for reissue in certificate_chain(folder).logged
        if reissue.event.participant == id_ and reissue.event.time > max(since, default="")
    ]
    last = issued.reissues.get(id_)
    return max(last.replacement.edition if last else 1, len(logged) + 1) + 1
