"""Every certificate that a round has had, and which one stands in its place."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from ptsite.model.issue import Replacement
from ptsite.model.record import Issued, Recipient, Record


@dataclass(frozen=True, eq=False)
class AwardedCertificate:
    """A certificate that was issued, with a revision of the report or alone."""

    record: Record
    participant: str
    to: Recipient
    alone: Replacement | None = None

    @property
    def revision(self) -> int:
        return self.record.number

    @property
    def states_ranges(self) -> bool:
        """Tell whether it has the satisfactory ranges, as all do since format 3 of the records."""
        return self.alone.states_ranges if self.alone else self.record.format >= 3

    @property
    def day(self) -> date:
        return self.alone.day if self.alone else self.record.outcome.revisions[-1].day


def awarded(issued: Issued) -> Iterator[AwardedCertificate]:
    """Yield the certificates, oldest first."""
    for record in (*issued.replaced, issued.record):
        yield from (
            AwardedCertificate(record, id_, to)
            for id_, to in record.recipients.items()
            if to.certificate
        )
        for reissue in issued.replaced_alone:
            if reissue.replacement.revision == record.number:
                yield AwardedCertificate(
                    record, reissue.replacement.participant, reissue.recipient, reissue.replacement
                )


def successors(
    certificate: AwardedCertificate, everyone: list[AwardedCertificate]
) -> Iterator[AwardedCertificate]:
    """Yield the certificates that replaced this one, in order.

    They are always the same laboratory's, so that no other's ID is told to its holder.
    """
    later = [
        other
        for other in everyone[everyone.index(certificate) + 1 :]
        if other.to.lab == certificate.to.lab
    ]
    siblings = {
        other.participant
        for other in everyone
        if other.revision == certificate.revision and other.to.lab == certificate.to.lab
    }
    # The number after it may be void.
    next_revision = min(
        (other.revision for other in everyone if other.revision > certificate.revision), default=0
    )
    near = [other for other in later if other.revision in (certificate.revision, next_revision)]
    same = (other for other in near if other.participant == certificate.participant)
    moved = (other for other in near if other.participant not in siblings)
    if following := next(same, None) or next(moved, None):
        yield following
        yield from successors(following, everyone)
