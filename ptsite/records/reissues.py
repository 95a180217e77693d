"""issued/certificates/<n>/: a certificate that was replaced alone, with a chain of its own."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path

from ptsite.model.issue import Replacement
from ptsite.model.record import Issued, Recipient, Record, Reissue
from ptsite.records.chain import Envelope, checked_chain, link_files, understanding
from ptsite.records.digests import content_digest
from ptsite.records.format_3 import Schema, StoredChain, StoredRecipient

_FORMAT = 2
_FILE = "certificate.pdf"


class StoredReplacement(Schema):
    participant: str
    revision: int
    edition: int
    day: date
    reason: str
    authorised_by: str | None = None
    """Format 1 lacks it."""


class StoredReissue(StoredChain):
    replacement: StoredReplacement
    recipient: StoredRecipient
    report: str
    """The digest of the revision's record."""


def read_reissues(folder: Path, revisions: Mapping[str, Record]) -> Iterator[Reissue]:
    """Those that belong to one of these revisions, which are by their digests."""
    for envelope in _chain(folder):
        with understanding(envelope.path):
            stored = StoredReissue.model_validate(envelope.content)
        if record := revisions.get(stored.report):
            alone = Replacement(**vars(stored.replacement))
            if envelope.format == 1:
                named = record.outcome.revisions[-1].authorised_by
                alone = replace(alone, authorised_by=named, states_ranges=False)
            yield Reissue(alone, Recipient(**vars(stored.recipient)), envelope.folder / _FILE)


def reissue_files(
    issued: Issued, replacement: Replacement, to: Recipient, pdf: bytes
) -> dict[Path, bytes]:
    chain = _chain(issued.folder.parent.parent)
    stored = StoredReissue(
        replacement=StoredReplacement(
            **{name: getattr(replacement, name) for name in StoredReplacement.model_fields}
        ),
        recipient=StoredRecipient(**vars(to) | {"certificate": _FILE}),
        report=issued.digest,
        documents={_FILE: content_digest(pdf)},
        previous=chain[-1].digest if chain else None,
    )
    target = issued.folder.parent / "certificates" / str(len(chain) + 1)
    return link_files(target, _FORMAT, stored.model_dump(mode="json"), {_FILE: pdf})


def _chain(folder: Path) -> list[Envelope]:
    return list(checked_chain(folder / "issued" / "certificates", (1, _FORMAT)))
