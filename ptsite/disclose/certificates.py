"""Every certificate that a round has had, and which one stands in its place."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from ptsite.model.issue import Replacement
from ptsite.model.record import Issued, Recipient, Record


@dataclass(frozen=True, eq=False)
class AwardedCertificate:
    """One certificate."""

    record: Record
    participant: str
    to: Recipient
    alone: Replacement | None = None

    @property
    def revision(self) -> int:
        return self.record.number

    @property
    def states_ranges(self) -> bool:
        """Certificates have had the satisfactory ranges since format 3 of the records."""
        return self.alone.states_ranges if self.alone else self.record.format >= 3

    @property
    def day(self) -> date:
        return self.alone.day if self.alone else self.record.outcome.revisions[-1].day


def awarded(issued: Issued) -> Iterator[AwardedCertificate]:
    """The first one first."""
    for record in (*issued.replaced, issued.record):
        yield from (
            AwardedCertificate(record, id_, to)
            for id_, to in record.recipients.items()
            if to.certificate
        )
        for one in issued.replaced_alone:
            if one.replacement.revision == record.number:
                yield AwardedCertificate(
                    record, one.replacement.participant, one.recipient, one.replacement
                )


def successors(
    one: AwardedCertificate, everyone: list[AwardedCertificate]
) -> Iterator[AwardedCertificate]:
    """Always of the same laboratory, so that no other's ID is told to its holder."""
    later = [other for other in everyone[everyone.index(one) + 1 :] if other.to.lab == one.to.lab]
    siblings = {
        o.participant for o in everyone if o.revision == one.revision and o.to.lab == one.to.lab
    }
    # The number after it may be void.
    next_revision = min((o.revision for o in everyone if o.revision > one.revision), default=0)
    near = [other for other in later if other.revision in (one.revision, next_revision)]
    same = (other for other in near if other.participant == one.participant)
    moved = (other for other in near if other.participant not in siblings)
    if following := next(same, None) or next(moved, None):
        yield following
        yield from successors(following, everyone)
