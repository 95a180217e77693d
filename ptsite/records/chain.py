"""Numbered folders, each with a record that holds the digests of its PDFs and of the one before."""

import hashlib
import json
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ptsite.errors import InputError, Place, quoted, refusal
from ptsite.records.digests import content_digest
from ptsite.records.format_3 import StoredChain

RECORD_FILE = "record.json"


@dataclass(frozen=True)
class Envelope:
    folder: Path
    format: int
    digest: str
    content: Any

    @property
    def path(self) -> Path:
        return self.folder / RECORD_FILE


def latest_number(chain: Path) -> int:
    names = (path.name for path in chain.glob("*"))
    return max((int(name) for name in names if name.isascii() and name.isdigit()), default=0)


def checked_chain(chain: Path, formats: Collection[int]) -> Iterator[Envelope]:
    """From the first on. None of them may have been altered or lost."""
    previous = None
    for number in range(1, latest_number(chain) + 1):
        envelope = opened(chain / str(number), formats)
        with understanding(envelope.path):
            links = StoredChain.model_validate(envelope.content)
        if links.previous != previous:
            raise _altered(envelope.path, "does not follow from the revision before it")
        for name, expected in links.documents.items():
            if content_digest(stored_bytes(envelope.folder / name)) != expected:
                raise _altered(envelope.folder / name, "is not the document that was issued")
        previous = envelope.digest
        yield envelope


def link_files(
    folder: Path, format_: int, content: Any, documents: Mapping[str, bytes], **marks: str
) -> dict[Path, bytes]:
    """The files of a chain's next folder."""
    whole = marks | {"format": format_, "sha256": json_digest(content), "record": content}
    text = json.dumps(whole, ensure_ascii=False, allow_nan=False, separators=(",", ":")) + "\n"
    return {folder / name: data for name, data in {RECORD_FILE: text.encode(), **documents}.items()}


def opened(folder: Path, formats: Collection[int]) -> Envelope:
    path = folder / RECORD_FILE
    try:
        whole = json.loads(stored_bytes(path))
        if whole["format"] not in list(formats):
            raise _too_new(
                path, f"is in format {whole['format']}; this ptsite reads up to {max(formats)}"
            )
        if json_digest(whole["record"]) == whole["sha256"]:
            return Envelope(folder, whole["format"], whole["sha256"], whole["record"])
    except (ValueError, KeyError, TypeError, RecursionError):
        pass
    raise _altered(path, "is not the record that was issued")


@contextmanager
def understanding(path: Path) -> Iterator[None]:
    """The digest is right, so some ptsite wrote this. pint alone raises a dozen kinds of error."""
    try:
        yield
    except Exception as error:
        what = error.args[0] if error.args else type(error).__name__
        if isinstance(error, ValidationError):
            what = ".".join(map(str, error.errors()[0]["loc"]))
        raise _too_new(path, f"holds what this ptsite cannot read: {quoted(what)}") from None


def json_digest(content: Any) -> str:
    return hashlib.sha256(json.dumps(content, separators=(",", ":")).encode()).hexdigest()


def stored_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except (FileNotFoundError, NotADirectoryError, IsADirectoryError):
        raise _altered(path, "is missing") from None


def _too_new(path: Path, problem: str) -> InputError:
    return refusal(Place(path), f"{problem}.", "Install the later ptsite that issued it.")


def _altered(path: Path, problem: str) -> InputError:
    remedy = "Restore it from git. What was issued is never edited: replace it with --amend."
    return refusal(Place(path), f"{problem}.", remedy)
