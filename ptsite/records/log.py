"""A round's log.jsonl. Lines are only added, and each stands alone, so that clones' lines merge."""

import json
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ValidationError

from ptsite.errors import Faults, Place
from ptsite.model.desk import Event
from ptsite.records.own_names import holding, own_path


class StoredEvent(BaseModel):
    """Keys that a later ptsite adds are passed over."""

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
    return own_path(folder, "log.jsonl", holding(b'{"ptsite":'))


def read_log(folder: Path, faults: Faults) -> list[Event]:
    """In the order of logging, however a merge has left the lines."""
    path, events = log_path(folder), {}
    lines = path.read_bytes().removeprefix(b"\xef\xbb\xbf").splitlines() if path.exists() else []
    for number, line in enumerate(lines, start=1):
        try:
            if line.strip():
                stored = StoredEvent.model_validate_json(line)
                fields = stored.model_dump(exclude={"ptsite", "date"})
                events[stored.code] = Event(**fields, day=stored.date)
        except ValidationError:
            remedy = "Restore it from git; after a conflict, keep the lines of both sides."
            faults.warn(
                Place(path, line=number), "is no entry of the log, and is passed over.", remedy
            )
    return sorted(events.values(), key=lambda event: event.time)


def event_json(event: Event) -> dict[str, Any]:
    fields = {name: value for name, value in vars(event).items() if name != "day"}
    return StoredEvent(**fields, date=event.day).model_dump(mode="json")


def with_events(folder: Path, events: Iterable[Event]) -> dict[Path, bytes]:
    """The log as it is with these added, and what git needs to know of it."""
    path, attributes = log_path(folder), folder / ".gitattributes"
    lines = (
        json.dumps(
            {k: v for k, v in event_json(event).items() if v},
            ensure_ascii=False,
            separators=(",", ":"),
        )
        for event in events
    )
    merging = f"/{path.name} merge=union"
    is_told = attributes.exists() and merging.encode() in attributes.read_bytes()
    return ({} if is_told else {attributes: appended(attributes, [merging])}) | {
        path: appended(path, lines)
    }


def appended(path: Path, lines: Iterable[str]) -> bytes:
    before = path.read_bytes() if path.exists() else b""
    ending = b"\n" * (before[-1:] not in (b"", b"\n"))
    return before + ending + "".join(f"{line}\n" for line in lines).encode()
