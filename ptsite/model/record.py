"""An issued revision as stored. It holds identities, so no renderer may import it."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from ptsite.model.issue import Replacement, SignOff
from ptsite.model.outcome import Outcome
from ptsite.model.serialization import Names, Unstored


@dataclass(frozen=True)
class Recipient:
    lab: str
    name: str
    address: str
    certificate: str | None
    """The file's name; None for a participant that sent nothing."""
    serial: str | None = None
    """The certificate's serial number, by which anybody who sees it can check it."""


@dataclass(frozen=True)
class Record:
    outcome: Outcome
    recipients: Mapping[str, Recipient]
    """By participant ID."""
    may_name: Names
    inputs: Mapping[str, str]
    """The digest of each input."""
    documents: Mapping[str, str]
    """The digest of each PDF."""
    software: Mapping[str, str]
    doubts: Names | None
    """The identities of the doubts that it had. Format 1 did not know them."""
    previous: str | None
    """The digest of the record that this one replaces."""
    format: Unstored[int]
    """The format that it is stored in."""

    @property
    def number(self) -> int:
        return self.outcome.revisions[-1].number


@dataclass(frozen=True)
class Approval:
    sign_off: SignOff
    revision: int
    """The revision that it allows to be issued."""
    digest: str
    """The digest of the figures and texts."""


@dataclass(frozen=True)
class Reissue:
    replacement: Replacement
    recipient: Recipient
    file: Path


@dataclass(frozen=True)
class Issued:
    record: Record
    folder: Path
    digest: str
    replaced: tuple[Record, ...] = ()
    """The revisions before it, oldest first."""
    replaced_alone: tuple[Reissue, ...] = ()
    """The certificates that were issued alone, under any revision, oldest first."""

    @property
    def reissues(self) -> dict[str, Reissue]:
        """Return each ID's latest reissue under this revision."""
        number = self.record.number
        own = (reissue for reissue in self.replaced_alone if reissue.replacement.revision == number)
        return {reissue.replacement.participant: reissue for reissue in own}
