"""issued/certificates/<n>/: a certificate that was replaced alone, with a chain of its own."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from ptsite.model.issue import Replacement
from ptsite.model.record import Issued, Recipient, Record, Reissue
from ptsite.records.chain import Chain, StoredChain, link_files, understanding
from ptsite.records.digests import content_digest

_FORMAT = 2
_FILE = "certificate.pdf"


class StoredReissue(StoredChain):
    replacement: Replacement
    recipient: Recipient
    report: str
    """The digest of the revision's record."""


def certificate_chain(folder: Path) -> Chain:
    return Chain(folder, folder / "issued" / "certificates", (1, _FORMAT))


def read_reissues(folder: Path, revisions: Mapping[str, Record]) -> Iterator[Reissue]:
    """Yield the reissues that belong to one of these revisions, which are keyed by digest."""
    for envelope in certificate_chain(folder).checked():
        with understanding(envelope.path):
            stored = StoredReissue.model_validate(envelope.content)
        if record := revisions.get(stored.report):
            alone = stored.replacement
            if envelope.format == 1:
                named = record.outcome.revisions[-1].authorised_by
                alone = replace(alone, authorised_by=named, states_ranges=False)
            yield Reissue(alone, stored.recipient, envelope.folder / _FILE)


def reissue_files(
    issued: Issued, replacement: Replacement, to: Recipient, pdf: bytes
) -> dict[Path, bytes]:
    chain = certificate_chain(issued.folder.parent.parent)
    earlier = chain.checked()
    stored = StoredReissue(
        replacement=replacement,
        recipient=replace(to, certificate=_FILE),
        report=issued.digest,
        documents={_FILE: content_digest(pdf)},
        previous=earlier[-1].digest if earlier else None,
    )
    target = chain.path / str(chain.next_number())
    return link_files(target, _FORMAT, stored.model_dump(mode="json"), {_FILE: pdf})
