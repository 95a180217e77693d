"""issued/<revision>/: a record, and the PDFs whose digests it holds."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from ptsite.errors import Faults, Place, refusal
from ptsite.model.record import Issued, Record
from ptsite.records.chain import (
    RECORD_FILE,
    Chain,
    Envelope,
    link_files,
    opened,
    stored_bytes,
    understanding,
)
from ptsite.records.digests import content_digest
from ptsite.records.format_1 import as_format_2
from ptsite.records.format_2 import as_format_3
from ptsite.records.record_json import decode, encode
from ptsite.records.reissues import certificate_chain, read_reissues

RECORD_FORMAT = 3
REPORT_FILE = "report.pdf"

_AS_PRESENT_FORMAT: dict[int, Callable[[Any], Any]] = {
    1: lambda content: as_format_3(as_format_2(content)),
    2: as_format_3,
    3: lambda content: content,
}


def report_chain(folder: Path) -> Chain:
    return Chain(folder, folder / "issued", _AS_PRESENT_FORMAT)


def latest_issue(folder: Path) -> Issued | None:
    """Checks that no revision, the replaced ones included, has been altered or lost."""
    faults, envelopes = Faults(), []
    with faults.gathering():
        envelopes = report_chain(folder).checked()
    with faults.gathering():
        certificate_chain(folder).latest_number()
    faults.raise_errors()
    if not envelopes:
        return None
    records = []
    for envelope in envelopes:
        with understanding(envelope.path):
            records.append(decode(_in_present_format(envelope), envelope.format))
    (*replaced, record), last = records, envelopes[-1]
    _refuse_copy(envelopes[0].folder, folder.absolute().parent / record.outcome.plan.folder)
    by_digest = {one.digest: record for one, record in zip(envelopes, records, strict=True)}
    reissues = tuple(read_reissues(folder, by_digest))
    return Issued(record, last.folder, last.digest, tuple(replaced), reissues)


def issued_revision(folder: Path) -> int:
    """0 for a round that is not issued."""
    return report_chain(folder).latest_number()


def issued_code(folder: Path) -> str | None:
    """That of the latest revision, without the time that checking its documents takes."""
    if not (latest := issued_revision(folder)):
        return None
    envelope = opened(folder / "issued" / str(latest), _AS_PRESENT_FORMAT)
    with understanding(envelope.path):
        return str(_in_present_format(envelope)["outcome"]["plan"]["code"])


def _in_present_format(envelope: Envelope) -> Any:
    return _AS_PRESENT_FORMAT[envelope.format](envelope.content)


def _refuse_copy(revision: Path, original: Path) -> None:
    """A folder may be renamed. Amending a copy would show one round to another's audience."""
    first, twin = (
        path / revision.name / RECORD_FILE for path in (revision.parent, original / "issued")
    )
    is_another_file = twin.is_file() and not twin.samefile(first)
    if is_another_file and len({content_digest(stored_bytes(one)) for one in (twin, first)}) == 1:
        raise refusal(
            Place(revision.parent),
            f"is a copy of what was issued for {original.name}.",
            f"For a new round, delete this copy, or use `ptsite new CODE --from {original.name}`.",
        )


def issue_files(folder: Path, record: Record, documents: Mapping[str, bytes]) -> dict[Path, bytes]:
    """The revision is a new folder, and so appears in one step."""
    target = folder / "issued" / str(record.number)
    return link_files(target, record.format, encode(record), documents)
