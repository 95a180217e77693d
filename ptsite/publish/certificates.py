"""The sealed file that each certificate's serial opens."""

from collections.abc import Iterator
from functools import cache

from ptsite.compose.report_and_certificate import Edition, certificate, certificate_number
from ptsite.compose.verification import Validity, verification_page
from ptsite.disclose.certificates import AwardedCertificate, awarded, successors
from ptsite.disclose.rounds import anonymous_report
from ptsite.language.wording import wording_for
from ptsite.model.project import RoundEntry
from ptsite.model.record import Issued
from ptsite.model.views import ReportView
from ptsite.render.web.verify import certificate_items
from ptsite.seal.envelope import SealedFiles, sealed_files
from ptsite.seal.keys import serial_key


def number_of(award: AwardedCertificate) -> str:
    return certificate_number(
        award.record.outcome.plan, award.participant, award.revision, award.alone
    )


def validities(issued: Issued) -> Iterator[tuple[AwardedCertificate, Validity]]:
    everyone, latest = list(awarded(issued)), issued.record.number
    for award in everyone:
        later = list(successors(award, everyone))
        is_lapsed = [award, *later][-1].revision < latest
        yield award, Validity([(number_of(other), other.day) for other in later], is_lapsed)


def has_serials(issued: Issued | None) -> bool:
    return issued is not None and any(award.to.serial for award in awarded(issued))


def verifiable(entry: RoundEntry, before: SealedFiles) -> SealedFiles:
    """Seal the pages that verify certificates. A held laboratory gets none, and is unknown."""
    if (issued := entry.issued) is None or not has_serials(issued):
        return {}
    records = {record.number: record for record in (*issued.replaced, issued.record)}
    files = SealedFiles()

    @cache
    def report(revision: int) -> ReportView:
        return anonymous_report(records[revision].outcome)

    held = {enrolment.lab for enrolment in entry.enrolments if enrolment.hold}
    for award, validity in validities(issued):
        if award.to.serial and award.to.lab not in held:
            w = wording_for(award.record.outcome.plan.language)
            edition = Edition(
                participant=award.participant,
                name=award.to.name,
                address=award.to.address,
                replacement=award.alone,
                states_ranges=award.states_ranges,
            )
            page = verification_page(certificate(report(award.revision), edition, w), validity, w)
            files |= sealed_files(
                serial_key(award.to.serial), certificate_items(page, validity, w), before
            )
    return files
