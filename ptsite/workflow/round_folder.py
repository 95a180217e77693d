"""A round as commands open it, and how they change it, log that, and print its papers."""

import re
import secrets
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any

from ptsite import filenames
from ptsite.disclose.laboratories import participations
from ptsite.disclose.leaks import LeakCheck
from ptsite.errors import Faults, InputError, Place
from ptsite.model.names import id_order
from ptsite.model.project import Project
from ptsite.model.roster import Laboratory
from ptsite.model.round import Picture
from ptsite.model.views import Participation
from ptsite.model.workflow import Event
from ptsite.read.loader import RoundLoader
from ptsite.read.project import read_shared
from ptsite.read.provider import FONTS_FOLDER
from ptsite.records.digests import exact_digest
from ptsite.records.log import appended, settle_log, write_logged
from ptsite.records.reports import issued_revision
from ptsite.render import Json
from ptsite.render.pdf.typeset import Typesetter
from ptsite.workflow.git import setting
from ptsite.writing import locked

# The letters and digits that look alike are left out.
_CODE_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"
_CODE_LENGTH = 6


@dataclass(frozen=True)
class Actor:
    """Who runs a command, and the day on which its event happened."""

    by: str | None
    day: date

    def event(self, what: str, **facts: Any) -> Event:
        code = "".join(secrets.choice(_CODE_LETTERS) for _ in range(_CODE_LENGTH))
        time = datetime.now(UTC).isoformat(timespec="milliseconds")
        return Event(code=code, time=time, day=self.day, by=self.by, what=what, **facts)


def git_user(folder: Path) -> str | None:
    return setting(folder, "user.name")


def write_with_events(folder: Path, files: Mapping[Path, bytes], events: Iterable[Event]) -> None:
    write_logged(folder, files, [with_digests(event, folder, files) for event in events])


def with_digests(event: Event, folder: Path, files: Mapping[Path, bytes]) -> Event:
    digests = {_name(path, folder): exact_digest(content) for path, content in files.items()}
    return replace(event, files={**event.files, **digests})


def _name(path: Path, folder: Path) -> str:
    return path.relative_to(folder).as_posix() if path.is_relative_to(folder) else f"../{path.name}"


class RoundFolder(RoundLoader):
    """A round that a command works on: in its project, and with who does it."""

    def __init__(self, folder: Path, actor: Actor, faults: Faults) -> None:
        self.actor, self.faults = actor, faults
        self.project = read_shared(folder.absolute().parent, faults)
        faults.raise_errors()
        self.provider, self.laboratories = self.project.provider, self.project.laboratories
        super().__init__(folder, self.provider, self.laboratories)

    def tasks(self) -> list[tuple[Laboratory, Participation]]:
        """Return each ID that has something to measure, as its page shows it in an open round."""
        opened = replace(self.entry, plan=replace(self.entry.plan, status="open"))
        own = sorted(participations(opened, None), key=lambda pair: id_order(pair[1].id or ""))
        return [(self.laboratories[lab], task) for lab, task in own if task.id and task.measurands]

    def warn_if_issued(self, oddity: str) -> None:
        if issued_revision(self.folder):
            problem = f"has its final report, so {oddity}."
            self.faults.warn(Place(self.folder), problem, "Check that this is the round you meant.")

    def write(self, files: Mapping[Path, bytes], *events: Event) -> None:
        write_with_events(self.folder, files, events)
        self.forget_results()

    def write_each(self, entries: Iterable[tuple[Mapping[Path, bytes], Event]]) -> None:
        """Write all the entries at once, with each event naming only its own files."""
        files: dict[Path, bytes] = {}
        events = []
        for own, event in entries:
            files |= own
            events.append(with_digests(event, self.folder, own))
        write_logged(self.folder, files, events)
        self.forget_results()


@contextmanager
def working_on(folder: Path, actor: Actor, faults: Faults) -> Iterator[RoundFolder]:
    """Open a round for a change. All rounds are locked, since they share IDs and laboratories."""
    with locked(folder.resolve().parent):
        settle_log(folder)
        yield RoundFolder(folder, actor, faults)


_EVERYTHING = b"# Written by ptsite. These files are private.\n*\n"


def ignored_by_git(folder: Path, files: Mapping[str, bytes]) -> dict[Path, bytes]:
    """Return the files by path, after any change to .gitignore that hides them from git.

    In a folder that has other things, the .gitignore names only these files.
    """
    ignore, paths = folder / ".gitignore", {folder / name: data for name, data in files.items()}
    told = ignore.read_bytes() if ignore.exists() else b""
    if not files or told == _EVERYTHING:
        return paths
    if not (folder.is_dir() and any(folder.iterdir())):
        return {ignore: _EVERYTHING} | paths
    names = [*files, *([".gitignore"] if not ignore.exists() else [])]
    lines = ("/" + re.sub(r"([][*?\\ ])", r"\\\1", name) for name in names)
    return {
        ignore: appended(ignore, [line for line in lines if line.encode() not in told.splitlines()])
    } | paths


def typesetter(project: Project, folder: Path, pictures: Sequence[Picture] = ()) -> Typesetter:
    return Typesetter(
        project.provider.logo,
        filenames.found(project.folder, FONTS_FOLDER),
        Place(folder),
        pictures,
    )


def refuse_names(document: Json, leaks: LeakCheck, may_name: frozenset[str], folder: Path) -> None:
    """Refuse a document that names a participant.

    An issued PDF cannot be mended, and a waiver can be withdrawn.
    """
    if leaked := leaks.in_text(" ".join(_strings(document)), may_name, Place(folder)):
        waivers = "A waiver is not enough for a PDF, since it can be withdrawn."
        raise InputError(*(replace(fault, remedy=f"{fault.remedy} {waivers}") for fault in leaked))


def _strings(value: Any) -> Iterator[str]:
    """Yield the words that are printed, without the names of the kinds of node between them."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict):
        yield from (
            text for key, child in value.items() if key != "type" for text in _strings(child)
        )
    elif isinstance(value, list | tuple):
        yield from (text for child in value for text in _strings(child))
