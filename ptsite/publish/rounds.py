"""Each round read and built, or taken as it was kept."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from pathlib import Path
from secrets import token_hex

from ptsite.cores import in_processes
from ptsite.disclose.leaks import LeakCheck, Needle
from ptsite.errors import Fault, InputError
from ptsite.model.project import Project, RoundEntry
from ptsite.model.returns import Inbox
from ptsite.model.roster import Laboratory
from ptsite.progress import shown
from ptsite.publish.keeping import Keeper
from ptsite.publish.round import BuiltRound, build_round
from ptsite.publish.stamps import folder_stamp, provider_stamp, stamp_of
from ptsite.read.project import entry_of
from ptsite.seal.keys import Secret


@dataclass(frozen=True, kw_only=True)
class FinishedRound:
    entry: RoundEntry | None = None
    """Without its results and records. None if it could not be read."""
    built: BuiltRound | None = None
    faults: tuple[Fault, ...] = ()
    files: str = ""
    """The stamp of its folder and of provider.yml."""
    laboratories: Mapping[str, Laboratory] = field(default_factory=dict)
    """Those that it refers to."""
    words: frozenset[bytes] = frozenset()
    """Those that the leak check saw in it."""
    suspects: frozenset[Needle] = frozenset()
    """The names that it was cleared of, among those that its words could spell."""

    @property
    def stamp(self) -> str:
        return stamp_of(self.files, self.entry and self.entry.folder.name, self.laboratories)

    def holds(self, files: str, project: Project, leaks: LeakCheck) -> bool:
        """So a new laboratory rebuilds only the rounds that might name it."""
        return (
            self.files == files
            and all(project.laboratories.get(lab) == one for lab, one in self.laboratories.items())
            and leaks.suspects(self.words) == self.suspects
            and self.built is not None
            and self.built.screened.hold(leaks, project.folder / self.built.plan.folder)
        )


def finished_rounds(
    folders: Sequence[Path],
    project: Project,
    secret: Secret | None,
    leaks: LeakCheck,
    preview: bool,
    keeper: Keeper,
) -> dict[str, FinishedRound]:
    """By the names under which they are kept."""
    shared, names = provider_stamp(project), {folder: f"round {folder.name}" for folder in folders}
    stamps, kept = {}, {}
    for folder in shown(folders, "Comparing rounds", len(folders)):
        stamps[folder] = stamp_of(shared, folder_stamp(folder))
        kept[folder] = keeper.get(names[folder])

    def finish(folder: Path) -> FinishedRound:
        entry, watching, before = None, copy(leaks), kept[folder]
        watching.seen = seen = set[bytes]()
        try:
            entry = entry_of(folder, project.provider, project.laboratories.keys(), preview)
            built = build_round(
                entry, project, secret, watching, preview, before and before.built.sealed
            )
        except InputError as error:
            return FinishedRound(entry=entry and _light(entry), faults=error.faults)
        labs = sorted({*entry.may_name, *(one.lab for one in entry.enrolments)})
        words = frozenset(word for word in seen if not word.isdigit())
        finished = FinishedRound(
            entry=_light(entry),
            built=built,
            files=stamps[folder],
            laboratories={
                lab: project.laboratories[lab] for lab in labs if lab in project.laboratories
            },
            words=words,
            suspects=leaks.suspects(words),
        )
        # A file that was saved meanwhile may or may not have been read.
        if stamps[folder] != stamp_of(shared, folder_stamp(folder)):
            return replace(finished, files=token_hex())
        keeper.store(names[folder], finished)
        return finished

    stale = [f for f in folders if not (kept[f] and kept[f].holds(stamps[f], project, leaks))]
    made = shown(in_processes(finish, stale), "Building rounds", len(stale))
    for folder, finished in zip(stale, list(made), strict=True):
        kept[folder] = finished
        if finished.built:
            keeper.remember(names[folder], finished)
    return {names[folder]: kept[folder] for folder in folders}


def _light(entry: RoundEntry) -> RoundEntry:
    return replace(entry, round=None, issued=None, inbox=Inbox(), answers=())
