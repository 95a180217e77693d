"""issued/<revision>/: a record, and the PDFs whose digests it holds."""

import hashlib
import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ptsite.errors import InputError, Place, quoted, refusal
from ptsite.model.record import Issued, Record
from ptsite.records.decode import decode
from ptsite.records.digests import content_digest
from ptsite.records.encode import encode
from ptsite.records.format_1 import as_format_2
from ptsite.records.format_2 import StoredChain
from ptsite.writing import write_files

RECORD_FORMAT = 2
RECORD_FILE = "record.json"
REPORT_FILE = "report.pdf"

_AS_PRESENT_FORMAT: dict[int, Callable[[Any], Any]] = {1: as_format_2, 2: lambda content: content}


@dataclass(frozen=True)
class _Envelope:
    format: int
    digest: str
    content: Any

    def in_present_format(self) -> Any:
        return _AS_PRESENT_FORMAT[self.format](self.content)


def latest_issue(folder: Path) -> Issued | None:
    """Checks that no revision, the replaced ones included, has been altered or lost."""
    if not (latest := _latest_number(folder)):
        return None
    previous, records = None, []
    for number in range(1, latest + 1):
        revision = folder / "issued" / str(number)
        envelope = _opened(path := revision / RECORD_FILE)
        with _understanding(path):
            chain = StoredChain.model_validate(envelope.content)
        if chain.previous != previous:
            raise _altered(path, "does not follow from the revision before it")
        for name, expected in chain.documents.items():
            if content_digest(_read(revision / name)) != expected:
                raise _altered(revision / name, "is not the document that was issued")
        previous = envelope.digest
        with _understanding(path):
            records.append(decode(envelope.in_present_format()))
    *replaced, record = records
    _refuse_copy(revision, folder.absolute().parent / record.outcome.plan.folder)
    return Issued(record, revision, envelope.digest, envelope.format, tuple(replaced))


def issued_code(folder: Path) -> str | None:
    """That of the latest revision, without the time that checking its documents takes."""
    if not (latest := _latest_number(folder)):
        return None
    envelope = _opened(path := folder / "issued" / str(latest) / RECORD_FILE)
    with _understanding(path):
        return str(envelope.in_present_format()["plan"]["code"])


def _latest_number(folder: Path) -> int:
    names = (path.name for path in (folder / "issued").glob("*"))
    return max((int(name) for name in names if name.isascii() and name.isdigit()), default=0)


def _refuse_copy(revision: Path, original: Path) -> None:
    """A folder may be renamed. Amending a copy would show one round to another's audience."""
    first, twin = (path / "1" / RECORD_FILE for path in (revision.parent, original / "issued"))
    is_another_file = twin.is_file() and not twin.samefile(first)
    if is_another_file and content_digest(_read(twin)) == content_digest(_read(first)):
        raise refusal(
            Place(revision.parent),
            f"is a copy of what was issued for {original.name}.",
            f"For a new round, delete this copy, or use `ptsite new CODE --from {original.name}`.",
        )


def write_issue(folder: Path, record: Record, documents: Mapping[str, bytes]) -> Path:
    """The revision is a new folder, and so appears in one step."""
    content = encode(record)
    whole = {"format": RECORD_FORMAT, "sha256": _digest(content), "record": content}
    text = json.dumps(whole, ensure_ascii=False, allow_nan=False, separators=(",", ":")) + "\n"
    target = folder / "issued" / str(record.outcome.revisions[-1].number)
    files = {RECORD_FILE: text.encode(), **documents}
    write_files({target / name: data for name, data in files.items()})
    return target


def _opened(path: Path) -> _Envelope:
    try:
        whole = json.loads(_read(path))
        if whole["format"] not in list(_AS_PRESENT_FORMAT):
            raise _too_new(
                path, f"is in format {whole['format']}; this ptsite reads up to {RECORD_FORMAT}"
            )
        if _digest(whole["record"]) == whole["sha256"]:
            return _Envelope(whole["format"], whole["sha256"], whole["record"])
    except (ValueError, KeyError, TypeError, RecursionError):
        pass
    raise _altered(path, "is not the record that was issued")


@contextmanager
def _understanding(path: Path) -> Iterator[None]:
    """The digest is right, so some ptsite wrote this. pint alone raises a dozen kinds of error."""
    try:
        yield
    except Exception as error:
        what = error.args[0] if error.args else type(error).__name__
        if isinstance(error, ValidationError):
            what = ".".join(map(str, error.errors()[0]["loc"]))
        raise _too_new(path, f"holds what this ptsite cannot read: {quoted(what)}") from None


def _digest(content: Any) -> str:
    return hashlib.sha256(json.dumps(content, separators=(",", ":")).encode()).hexdigest()


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except (FileNotFoundError, NotADirectoryError, IsADirectoryError):
        raise _altered(path, "is missing") from None


def _too_new(path: Path, problem: str) -> InputError:
    return refusal(Place(path), f"{problem}.", "Install the later ptsite that issued it.")


def _altered(path: Path, problem: str) -> InputError:
    return refusal(
        Place(path),
        f"{problem}.",
        "Restore it from git. Nothing under issued/ is edited; use `ptsite issue --amend`.",
    )
