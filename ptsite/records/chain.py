"""Numbered folders, each with a record that holds the digests of its PDFs and of the one before."""

import hashlib
import json
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError

from ptsite.errors import Fault, Faults, InputError, Place, quoted, refusal
from ptsite.model.workflow import Event
from ptsite.records.digests import content_digest
from ptsite.records.log import read_log
from ptsite.records.paths import IF_YOUR_OWN, PLAN

RECORD_FILE = "record.json"
VOID = "void"
"""The log's word for giving up a lost revision. Its number is never used again."""


class Schema(BaseModel):
    """A stored form that refuses the keys of a later ptsite."""

    model_config = ConfigDict(extra="forbid", defer_build=True)


class StoredChain(Schema):
    """What every format has under these names, so that replaced revisions are checked alike."""

    model_config = ConfigDict(extra="ignore")

    documents: dict[str, str]
    previous: str | None


@dataclass(frozen=True)
class Envelope:
    folder: Path
    format: int
    digest: str
    content: Any

    @property
    def path(self) -> Path:
        return self.folder / RECORD_FILE


@dataclass(frozen=True)
class LoggedRevision:
    """What the log says was added to a chain."""

    number: int
    event: Event
    is_void: bool

    @property
    def documents(self) -> set[str]:
        """Return the digests of its PDFs, which neither git nor an editor changes."""
        return {digest for name, digest in self.event.files.items() if name.endswith(".pdf")}


class Chain:
    """One of a round's chains, held against what the round's log says of it."""

    def __init__(self, round_folder: Path, path: Path, formats: Collection[int]) -> None:
        self.round_folder, self.path, self.formats = round_folder, path, formats
        events = read_log(round_folder)
        voided = {event.details.get("closes") for event in events if event.what == VOID}
        record = re.compile(rf"{path.name}/([0-9]+)/{RECORD_FILE}$")
        self.logged = [
            LoggedRevision(int(found[1]), event, event.code in voided)
            for event in events
            for found in filter(None, map(record.search, event.files))
        ]
        standing = {revision.number for revision in self.logged if not revision.is_void}
        self._void = {revision.number for revision in self.logged} - standing
        names = (inside.name for inside in path.glob("*"))
        self._present = {int(name) for name in names if name.isascii() and name.isdigit()}

    def latest_number(self) -> int:
        """Return the latest standing revision's number, or 0.

        It opens no record, and so is quick.
        """
        standing = [revision for revision in self.logged if not revision.is_void]
        self._refuse_lost(
            [revision for revision in standing if revision.number not in self._present]
        )
        return max(self._present - self._void, default=0)

    def next_number(self) -> int:
        return max({*self._present, *(revision.number for revision in self.logged)}, default=0) + 1

    def lost(self) -> list[LoggedRevision]:
        """Return what was logged, is not void, and is missing or has another in its place."""
        return [
            revision for revision in self.logged if not (revision.is_void or self._holds(revision))
        ]

    def checked(self) -> list[Envelope]:
        """Return the revisions that stand, oldest first. None may have been altered or lost."""
        envelopes: list[Envelope] = []
        for number in range(1, self.latest_number() + 1):
            if number in self._void:
                continue
            envelope = opened(self.path / str(number), self.formats)
            with understanding(envelope.path):
                links = StoredChain.model_validate(envelope.content)
            previous = envelopes[-1].digest if envelopes else None
            if links.previous != previous and number - 1 not in self._void:
                raise _altered(envelope.path, "does not follow from the revision before it")
            for name, expected in links.documents.items():
                if content_digest(stored_bytes(envelope.folder / name)) != expected:
                    raise _altered(envelope.folder / name, "is not the document that was issued")
            envelopes.append(envelope)
        stored = {
            envelope.folder.name: set(envelope.content["documents"].values())
            for envelope in envelopes
        }
        standing = (revision for revision in self.logged if not revision.is_void)
        self._refuse_lost(
            [revision for revision in standing if revision.documents - stored[str(revision.number)]]
        )
        return envelopes

    def _holds(self, logged: LoggedRevision) -> bool:
        if logged.number not in self._present:
            return False
        envelope = opened(self.path / str(logged.number), self.formats)
        return logged.documents <= set(envelope.content["documents"].values())

    def _refuse_lost(self, lost: Sequence[LoggedRevision]) -> None:
        name, faults = self.round_folder.resolve().name, Faults()
        for logged in lost:
            state = "is not what" if logged.number in self._present else "is missing, although it"
            fault = Fault(
                Place(self.path / str(logged.number)),
                f"{state} was issued on {logged.event.day}, "
                f"as the log's entry {logged.event.code} says.",
                "Restore it from git, or from the computer that issued it. If this folder is a "
                "copy for a new round, delete its log too. If it is lost, declare it void:",
                (f'ptsite log {name} "the reason" --closes {logged.event.code} --outcome {VOID}',),
            )
            faults.errors.append(fault)
        faults.raise_errors()


def link_files(
    folder: Path, format_: int, content: Any, documents: Mapping[str, bytes], **marks: str
) -> dict[Path, bytes]:
    """Return the files of a chain's next folder: its record and its documents."""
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
    """Refuse the record as a later ptsite's if reading it raises any error.

    The digest is right, so some ptsite wrote it. pint alone raises a dozen kinds of error.
    """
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
    if path.parent.parent.name == PLAN:
        remedy += f" {IF_YOUR_OWN}"
    return refusal(Place(path), f"{problem}.", remedy)
