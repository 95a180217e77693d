"""What a running desk knows: its repository, and each round as it was last read."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import suppress
from copy import copy
from datetime import date
from functools import cached_property
from pathlib import Path

from flask import abort, current_app, g, request

from ptsite import filenames
from ptsite.conclude.outcome import conclude
from ptsite.desk.guards import Guards
from ptsite.desk.jobs import Jobs
from ptsite.errors import Fault, Faults, InputError
from ptsite.evaluate.procedure import evaluating_once
from ptsite.language.catalogues import FALLBACK, languages
from ptsite.language.wording import Wording, desk_wording
from ptsite.model.outcome import Outcome
from ptsite.model.plan import Plan
from ptsite.model.project import Project, RoundEntry
from ptsite.publish.preview import RoundPreview
from ptsite.read.pictures import COMMENTARY_FILE
from ptsite.read.plans.plan import ROUND_FILE
from ptsite.read.project import round_folders, shared_project
from ptsite.read.provider import read_provider
from ptsite.read.site_config import SiteConfig, read_site_config
from ptsite.records.paths import APPROVAL, LOG, PLAN
from ptsite.records.reports import latest_issue
from ptsite.workflow.plan_edits import PresentState, state_of
from ptsite.workflow.publishing import Unpublished, unpublished
from ptsite.workflow.round_folder import Actor, RoundFolder, git_user
from ptsite.workflow.status import RoundStatus, status_of

_NO_RESULTS = (ROUND_FILE, LOG, COMMENTARY_FILE, APPROVAL, PLAN, "issued")
_ROUNDS_IN_MEMORY = 4


def stamp_of(*paths: Path) -> str:
    """Return what changes whenever one of these files does, or anything in these folders."""

    def facts(path: Path) -> Iterator[object]:
        with suppress(OSError):
            if path.is_dir():
                inside = (child for child in sorted(path.iterdir()) if child.name[0] != ".")
                yield [list(facts(child)) for child in inside]
            else:
                stat = path.stat()
                yield str(path), stat.st_size, stat.st_mtime_ns, stat.st_ino

    return hashlib.sha256(ascii([list(facts(path)) for path in paths]).encode()).hexdigest()


def _shared_files(folder: Path) -> list[Path]:
    return sorted(p for p in folder.parent.iterdir() if p.is_file() and p.name[0] != ".")


def inputs_stamp(folder: Path, without: tuple[str, ...] = (LOG,)) -> str:
    """Return the stamp of a round's files, and of those that all rounds share."""
    own = (p for p in sorted(folder.iterdir()) if p.name not in without and p.name[0] != ".")
    return stamp_of(*own, *_shared_files(folder))


class OpenRound:
    """A round as its files were at one moment. Each part is worked out when it is first needed."""

    def __init__(self, folder: Path, earlier: "OpenRound | None") -> None:
        self.folder, self.name = folder, folder.name
        self.version, self.stamp = self.version_of(folder), inputs_stamp(folder)
        self._results_stamp = inputs_stamp(folder, _NO_RESULTS)
        self._read = RoundFolder(folder, Actor(None, date.today()), Faults())
        self.project, self._evaluate = self._read.project, evaluating_once()
        if earlier:
            earlier.lend_results(self._read)

    @staticmethod
    def version_of(folder: Path) -> tuple[object, ...]:
        return inputs_stamp(folder, without=()), date.today()

    def lend_results(self, to: RoundFolder) -> None:
        if inputs_stamp(self.folder, _NO_RESULTS) == self._results_stamp:
            to.take_results_from(self._read)

    @property
    def at(self) -> RoundFolder:
        """Return the round for reading, with faults of its own."""
        self.status  # noqa: B018
        at = copy(self._read)
        at.faults = Faults()
        return at

    @cached_property
    def plan(self) -> Plan | None:
        with suppress(InputError):
            return self._read.file.plan
        return None

    @property
    def title(self) -> str:
        return f"{self.plan.code}: {self.plan.title}" if self.plan else self.name

    @cached_property
    def status(self) -> RoundStatus:
        try:
            return status_of(self._read, self._evaluate)
        except InputError as error:
            return _faulty(self.name, error.faults)

    @cached_property
    def state(self) -> PresentState:
        return state_of(self._read, latest_issue(self.folder), self._evaluate)

    @cached_property
    def concluded(self) -> tuple[RoundEntry, Outcome | None]:
        """Return the round as it is issued or, if its inputs differ from that, as they are."""
        at, is_as_issued = self._read, self.status.revision and not self.status.is_changed
        entry = at.to_show() if is_as_issued else at.to_issue()
        return entry, conclude(
            entry, at.provider, None if is_as_issued else "carry", self._evaluate
        )

    @cached_property
    def preview(self) -> RoundPreview | None:
        entry, outcome = self.concluded
        return RoundPreview(self.project, entry, outcome) if outcome else None


def _faulty(name: str, faults: tuple[Fault, ...]) -> RoundStatus:
    return RoundStatus(name=name, today=date.today(), cases=(), held=(), step="mend", faults=faults)


class Desk:
    def __init__(self, folder: Path, config_file: Path | None, port: int) -> None:
        """Set up a desk in a folder. Without a mkdocs.yml, it offers to make a repository there."""
        self.folder, self.config_file = folder.resolve(), config_file and config_file.resolve()
        self.guards, self.jobs = Guards(port), Jobs()
        self.mail_password = ""
        """It is kept in memory alone."""
        self._rounds: dict[Path, OpenRound] = {}
        self._summaries: dict[Path, tuple[object, str, RoundStatus]] = {}

    @property
    def root(self) -> Path:
        return self.config_file.parent if self.config_file else self.folder

    @property
    def config(self) -> SiteConfig:
        if "config" not in g:
            g.config = read_site_config(self.config_file or abort(404))
        config: SiteConfig = g.config
        return config

    @property
    def rounds_dir(self) -> Path:
        return self.config.rounds_dir

    @property
    def project(self) -> Project:
        return shared_project(self.rounds_dir)

    @property
    def actor(self) -> Actor:
        return self.actor_on(None)

    def actor_on(self, day: date | None) -> Actor:
        """Return who acts, for an event that happened on this day, or else today."""
        return Actor(git_user(self.root), day or date.today())

    @property
    def unpublished(self) -> Unpublished:
        if "unpublished" not in g:
            g.unpublished = unpublished(self.config)
        changes: Unpublished = g.unpublished
        return changes

    def outbox(self, name: str) -> Path:
        return self.root / "outbox" / name

    def round_folder(self, name: str) -> Path:
        """Find a round among those that are there, so that no name leads elsewhere."""
        folders = round_folders(self.rounds_dir)
        return next((folder for folder in folders if folder.name == name), None) or abort(404)

    def round(self, name: str) -> OpenRound:
        known = self._rounds.get(folder := self.round_folder(name))
        if known is None or known.version != OpenRound.version_of(folder):
            known = OpenRound(folder, known)
        others = [pair for pair in self._rounds.items() if pair[0] != folder]
        self._rounds = dict([*others[-_ROUNDS_IN_MEMORY:], (folder, known)])
        return known

    def summary(self, folder: Path) -> tuple[str, RoundStatus]:
        """Return a round's title and status. Unlike whole rounds, these are kept for all."""
        known = self._summaries.get(folder)
        if known is None or known[0] != OpenRound.version_of(folder):
            opened = self.round(folder.name)
            known = self._summaries[folder] = opened.version, opened.title, opened.status
        return known[1:]

    def shown(self, text: str) -> str:
        """Return a text without the repository's own path."""
        return text.replace(f"{self.root}{os.sep}", "")


def desk() -> Desk:
    found: Desk = current_app.extensions["desk"]
    return found


def words() -> Wording:
    """Return the wording in the provider's language or, before there is one, in the browser's."""
    if "words" not in g:
        language = request.accept_languages.best_match(languages(), FALLBACK)
        with suppress(InputError):
            if desk().config_file:
                language = read_provider(desk().rounds_dir, Faults()).language
        g.words = desk_wording(language)
    found: Wording = g.words
    return found


def plan_files(folder: Path) -> list[Path]:
    return [filenames.found(folder, name) for name in (ROUND_FILE, "plan.md")]
