"""A build: each round, and then what draws on several of a laboratory's, made or from the cache."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from secrets import token_hex

from ptsite.compose.own.history import earlier_in_scheme, scheme_histories
from ptsite.compose.own.names import OwnItems
from ptsite.disclose.laboratories import laboratory_view
from ptsite.disclose.leaks import LeakCheck, Needle
from ptsite.errors import Fault, Faults, InputError
from ptsite.model.project import Project, RoundEntry
from ptsite.model.returns import Inbox
from ptsite.model.roster import Laboratory
from ptsite.model.views import LaboratoryView, Participation
from ptsite.parallel import in_processes
from ptsite.progress import shown
from ptsite.publish import lessons
from ptsite.publish.cache import BuildCache, folder_stamp, provider_stamp, stamp_of
from ptsite.publish.leak_check import leak_check
from ptsite.publish.round import BuiltRound, build_round
from ptsite.publish.site import Site
from ptsite.read.loader import RoundLoader
from ptsite.read.project import read_project, read_shared, round_folders, with_rounds
from ptsite.render.web.html import render
from ptsite.render.web.private import history_items, index_items, signals_items
from ptsite.seal.envelope import SealedFiles, sealed_files
from ptsite.seal.keys import Secret
from ptsite.seal.secret_file import check_demonstration, load_secret, needs_secret, secret_at_hand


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
    words: bytes = b""
    """The words that the leak check saw in it. As a set, they would take megabytes."""
    suspects: frozenset[Needle] = frozenset()
    """The names that it was cleared of, among those that its words could spell."""

    @property
    def stamp(self) -> str:
        return stamp_of(self.files, self.entry and self.entry.folder.name, self.laboratories)

    def holds(self, files: str, project: Project, leaks: LeakCheck) -> bool:
        """Tell whether it is up to date. A new laboratory outdates only rounds that may name it."""
        return (
            self.files == files
            and all(
                project.laboratories.get(lab) == then for lab, then in self.laboratories.items()
            )
            and leaks.suspects(set(self.words.split())) == self.suspects
            and self.built is not None
            and self.built.screened.hold(leaks, project.folder / self.built.plan.folder)
        )


def finished_rounds(
    folders: Sequence[Path],
    project: Project,
    secret: Secret | None,
    leaks: LeakCheck,
    preview: bool,
    cache: BuildCache,
) -> dict[str, FinishedRound]:
    """Return each round, built or from the cache, by the name under which it is cached."""
    shared, names = provider_stamp(project), {folder: f"round {folder.name}" for folder in folders}
    stamps, kept = {}, {}
    for folder in shown(folders, "Comparing rounds", len(folders)):
        stamps[folder] = stamp_of(shared, folder_stamp(folder))
        kept[folder] = cache.get(names[folder])

    def finish(folder: Path) -> FinishedRound:
        entry, watching, before = None, copy(leaks), kept[folder]
        watching.seen = seen = set[bytes]()
        try:
            entry = RoundLoader(folder, project.provider, project.laboratories).to_show(preview)
            built = build_round(
                entry, project, secret, watching, preview, before and before.built.sealed
            )
        except InputError as error:
            return FinishedRound(entry=entry and _light(entry), faults=error.faults)
        labs = sorted({*entry.may_name, *(enrolment.lab for enrolment in entry.enrolments)})
        words = {word for word in seen if not word.isdigit()}
        finished = FinishedRound(
            entry=_light(entry),
            built=built,
            files=stamps[folder],
            laboratories={
                lab: project.laboratories[lab] for lab in labs if lab in project.laboratories
            },
            words=b" ".join(words),
            suspects=leaks.suspects(words),
        )
        # A file that was saved meanwhile may or may not have been read.
        if stamps[folder] != stamp_of(shared, folder_stamp(folder)):
            return replace(finished, files=token_hex())
        cache.store(names[folder], finished)
        return finished

    stale = [f for f in folders if not (kept[f] and kept[f].holds(stamps[f], project, leaks))]
    made = shown(in_processes(finish, stale), "Building rounds", len(stale))
    for folder, finished in zip(stale, list(made), strict=True):
        kept[folder] = finished
        if finished.built:
            cache.remember(names[folder], finished)
    return {names[folder]: kept[folder] for folder in folders}


def _light(entry: RoundEntry) -> RoundEntry:
    return replace(entry, round=None, issued=None, inbox=Inbox(), answers=())


Pieces = dict[str, SealedFiles]
"""By their stamps."""


def sealed_for_laboratories(
    project: Project, rounds: Mapping[str, BuiltRound], secret: Secret, cache: BuildCache
) -> dict[str, SealedFiles]:
    """Return each laboratory's files by their name in the cache. `rounds` are by their stamps."""
    own: dict[str, list[Participation]] = defaultdict(list)
    for built in rounds.values():
        for lab, participation in built.participations:
            own[lab].append(participation)
    round_keys = {built.plan.folder: built.key for built in rounds.values() if built.key}
    stamps = {built.plan.folder: stamp for stamp, built in rounds.items()}
    shared = provider_stamp(project)
    names = {lab: f"laboratory {lab}" for lab in project.laboratories}
    kept: dict[str, Pieces] = {lab: cache.get(name) or {} for lab, name in names.items()}

    def stamp(lab: str, drawn_on: Sequence[Participation], *more: object) -> str:
        whose = (project.laboratories[lab], project.earlier.get(lab))
        return stamp_of(shared, whose, [stamps[part.plan.folder] for part in drawn_on], more)

    def finish(lab: str) -> Pieces:
        laboratory, pieces = project.laboratories[lab], Pieces({stamp(lab, own[lab]): {}})
        view, key = laboratory_view(project, laboratory, own[lab]), secret.link_key(laboratory)
        before = {path: file for files in kept[lab].values() for path, file in files.items()}
        for drawn_on, more, make in laboratory_pieces(view, round_keys):
            files = kept[lab].get(own_stamp := stamp(lab, drawn_on, *more))
            pieces[own_stamp] = sealed_files(key, make(), before) if files is None else files
        cache.store(names[lab], pieces)
        return pieces

    # An empty piece under the stamp of all its rounds says that the others are complete.
    stale = [lab for lab in names if stamp(lab, own[lab]) not in kept[lab]]
    made = shown(in_processes(finish, stale), "Sealing laboratories' pages", len(stale))
    for lab, pieces in zip(stale, list(made), strict=True):
        cache.remember(names[lab], pieces)
        kept[lab] = pieces
    return {
        names[lab]: {path: file for files in pieces.values() for path, file in files.items()}
        for lab, pieces in kept.items()
    }


def laboratory_pieces(
    view: LaboratoryView, round_keys: Mapping[str, bytes]
) -> Iterator[tuple[Sequence[Participation], tuple[object, ...], Callable[[], dict[str, bytes]]]]:
    """Yield for each piece the rounds that it draws on, what else tells it apart, and its maker."""
    histories = scheme_histories(view)
    yield view.participations, ("index",), partial(index_items, view, histories, round_keys)
    for history in histories:
        named = (history.page, history.scheme)
        yield history.participations, named, partial(history_items, history, view)
    for own in (own for own in view.participations if own.report):
        earlier = earlier_in_scheme(own, view)
        yield [own, *earlier], (OwnItems(own).signals,), partial(signals_items, own, earlier, view)


def build_site(
    rounds_dir: Path,
    preview: bool = False,
    cache: BuildCache | None = None,
    translations: Sequence[str] = (),
) -> Site:
    """Build the site. A preview also shows drafts and private reports: never deploy one.

    `translations` are the lessons that a round in their language links to.
    """
    cache, folders = cache or BuildCache(), round_folders(rounds_dir)
    unread, unbuilt = Faults(), Faults()
    project = read_shared(rounds_dir, unread)
    project = replace(project, provider=replace(project.provider, translations=tuple(translations)))
    secret = secret_at_hand(project)
    if unread.errors or (project.access.secret_fingerprint and not (secret or preview)):
        # It will fail, so only the faults are wanted.
        _check_secret(read_project(rounds_dir, with_drafts=preview), preview, [])
    leaks = leak_check(project, secret)
    cache.begin(rounds_dir, secret, preview)

    rounds = finished_rounds(folders, project, secret, leaks, preview, cache)
    for finished in rounds.values():
        (unbuilt if finished.entry else unread).errors += finished.faults
    project = with_rounds(
        project, [finished.entry for finished in rounds.values() if finished.entry], unread
    )
    site = Site(project.provider, warnings=list(project.warnings), leak_check=leaks)
    _check_secret(project, preview, site.warnings)
    unbuilt.raise_errors()

    built = {finished.stamp: finished.built for finished in rounds.values() if finished.built}
    for one_built in built.values():
        site.add_round(one_built)
    site.add_indexes([round_.plan for round_ in built.values()])
    own = sealed_for_laboratories(project, built, secret, cache) if secret else {}
    for files in own.values():
        site.add_sealed(files)
    if secret:
        site.snippets["sample-links"] = _sample_links(project, secret)
    cache.keep_only([*rounds, *own, lessons.KEPT_AS])
    return site


def _check_secret(project: Project, preview: bool, warnings: list[Fault]) -> None:
    check_demonstration(project)
    try:
        if needs_secret(project):
            load_secret(project)
    except InputError as error:
        if not preview:
            raise
        # A colleague without the secret can still preview; only the links do not work.
        warnings += error.faults


def _sample_links(project: Project, secret: Secret) -> str:
    labelled = project.access.sample_links
    samples = [(label, secret.link("", project.laboratories[lab])) for lab, label in labelled]
    return render("samples.html", samples=samples)
