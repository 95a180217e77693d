"""A round's log.jsonl. Lines are only added, and each stands alone, so that clones' lines merge.

A command's files and its lines cannot appear in one step. So the lines first go to a pending file,
where each counts as soon as the files that it names are in place.
"""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ValidationError

from ptsite.decoding import decode
from ptsite.errors import Place, refusal
from ptsite.model.workflow import Event
from ptsite.records.digests import content_digest, exact_digest
from ptsite.records.paths import IF_YOUR_OWN, LOG, stored_path
from ptsite.writing import write_files

PENDING = ".pending-log.jsonl"
# GitHub merges without the .gitattributes. Both sides' lines are wanted, so its markers do no harm.
_NO_ENTRY = re.compile(r"\s*|([<=>|])\1{6}(\s.*)?")


class StoredEvent(BaseModel):
    """A line of the log. Keys that a later ptsite adds are passed over."""

    ptsite: Literal[1] = 1
    code: str
    time: str
    date: date
    by: str | None = None
    what: str
    participant: str | None = None
    lab: str | None = None
    text: str | None = None
    details: dict[str, str] = {}
    files: dict[str, str] = {}


def log_path(folder: Path) -> Path:
    return stored_path(folder, LOG)


def read_log(folder: Path) -> list[Event]:
    """Return the events in the order of logging, however a merge has left the lines."""
    events = {event.code: event for event in (*_events_in(log_path(folder)), *_pending(folder))}
    return sorted(events.values(), key=lambda event: event.time)


def event_json(event: Event) -> dict[str, Any]:
    fields = {name: value for name, value in vars(event).items() if name != "day"}
    return StoredEvent(**fields, date=event.day).model_dump(mode="json")


def write_logged(folder: Path, files: Mapping[Path, bytes], events: Sequence[Event]) -> None:
    """Write the files and log the events. A killed run has logged just what it did."""
    is_in_steps = files and events and folder.exists()
    pending = {folder / PENDING: "".join(map(_line, events)).encode()} if is_in_steps else {}
    write_files({**pending, **files, **_log_files(folder, events)})
    for path in pending:
        path.unlink()


def settle_log(folder: Path) -> None:
    """Move a killed run's lines into the log, before their files can change again."""
    if (folder / PENDING).exists():
        logged = {event.code for event in _events_in(log_path(folder))}
        write_files(
            _log_files(folder, [event for event in _pending(folder) if event.code not in logged])
        )
        (folder / PENDING).unlink()


def appended(path: Path, lines: Iterable[str]) -> bytes:
    before = path.read_bytes() if path.exists() else b""
    ending = b"" if before[-1:] in (b"", b"\n") else b"\n"
    return before + ending + "".join(f"{line}\n" for line in lines).encode()


def _log_files(folder: Path, events: Sequence[Event]) -> dict[Path, bytes]:
    """Return the log with these events added, after what git needs to know of it."""
    if not events:
        return {}
    path, attributes, merging = log_path(folder), folder / ".gitattributes", f"/{LOG} merge=union"
    # Nothing is added to a file that is no log.
    _events_in(path)
    is_told = attributes.exists() and merging.encode() in attributes.read_bytes()
    before = decode(path.read_bytes()).text if path.exists() else ""
    if before and not before.endswith("\n"):
        before += "\n"
    files = {} if is_told else {attributes: appended(attributes, [merging])}
    return files | {path: (before + "".join(map(_line, events))).encode()}


def _line(event: Event) -> str:
    stated = {key: value for key, value in event_json(event).items() if value}
    return json.dumps(stated, ensure_ascii=False, separators=(",", ":")) + "\n"


def _pending(folder: Path) -> list[Event]:
    def is_written(name: str, digest: str) -> bool:
        content = (folder / name).read_bytes() if (folder / name).is_file() else b""
        return digest in (exact_digest(content), content_digest(content))

    events = _events_in(folder / PENDING)
    return [event for event in events if all(map(is_written, event.files, event.files.values()))]


def _events_in(path: Path) -> tuple[Event, ...]:
    return _parse(path.read_bytes(), path) if path.exists() else ()


# Each chain of a round, and its returns, ask for the same log.
@lru_cache(maxsize=4)
def _parse(content: bytes, path: Path) -> tuple[Event, ...]:
    events = []
    for number, line in enumerate(decode(content).text.split("\n"), start=1):
        if _NO_ENTRY.fullmatch(line):
            continue
        try:
            stored = StoredEvent.model_validate_json(line)
        except ValidationError:
            remedy = f"Restore the line from git. {IF_YOUR_OWN}"
            raise refusal(Place(path, line=number), "is no entry of the log.", remedy) from None
        events.append(Event(**stored.model_dump(exclude={"ptsite", "date"}), day=stored.date))
    return tuple(events)
