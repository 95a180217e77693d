"""issued/certificates/<n>/: a certificate that was replaced alone, with a chain of its own."""

from collections.abc import Collection, Iterator
from datetime import date
from pathlib import Path

from ptsite.model.issue import Replacement
from ptsite.model.record import Issued, Recipient, Reissue
from ptsite.records.chain import Envelope, checked_chain, link_files, understanding
from ptsite.records.digests import content_digest
from ptsite.records.format_2 import Schema, StoredChain, StoredRecipient

_FORMAT = 1
_FILE = "certificate.pdf"


class StoredReplacement(Schema):
    participant: str
    revision: int
    edition: int
    day: date
    reason: str


class StoredReissue(StoredChain):
    replacement: StoredReplacement
    recipient: StoredRecipient
    report: str
    """The digest of the revision's record."""


def read_reissues(folder: Path, report_digests: Collection[str]) -> Iterator[Reissue]:
    """Those that belong to one of these revisions."""
    for envelope in _chain(folder):
        with understanding(envelope.path):
            stored = StoredReissue.model_validate(envelope.content)
        if stored.report in report_digests:
            to = Recipient(**vars(stored.recipient))
            yield Reissue(Replacement(**vars(stored.replacement)), to, envelope.folder / _FILE)


def reissue_files(
    issued: Issued, replacement: Replacement, to: Recipient, pdf: bytes
) -> dict[Path, bytes]:
    chain = _chain(issued.folder.parent.parent)
    stored = StoredReissue(
        replacement=StoredReplacement(**vars(replacement)),
        recipient=StoredRecipient(**vars(to) | {"certificate": _FILE}),
        report=issued.digest,
        documents={_FILE: content_digest(pdf)},
        previous=chain[-1].digest if chain else None,
    )
    target = issued.folder.parent / "certificates" / str(len(chain) + 1)
    return link_files(target, _FORMAT, stored.model_dump(mode="json"), {_FILE: pdf})


def _chain(folder: Path) -> list[Envelope]:
    return list(checked_chain(folder / "issued" / "certificates", [_FORMAT]))
