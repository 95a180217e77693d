"""What draws on several of a laboratory's rounds: its first page, histories and sheets."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

from ptsite.compose.own.history import earlier_in_scheme, scheme_histories
from ptsite.compose.own.names import OwnItems
from ptsite.cores import in_processes
from ptsite.disclose.laboratories import laboratory_view
from ptsite.model.project import Project
from ptsite.model.views import LaboratoryView, Participation
from ptsite.progress import shown
from ptsite.publish.keeping import Keeper
from ptsite.publish.round import BuiltRound
from ptsite.publish.stamps import provider_stamp, stamp_of
from ptsite.render.web.private import history_items, index_items, signals_items
from ptsite.seal.envelope import SealedFiles, sealed_files
from ptsite.seal.keys import Secret

Pieces = dict[str, SealedFiles]
"""By their stamps."""


def sealed_for_laboratories(
    project: Project, rounds: Mapping[str, BuiltRound], secret: Secret, keeper: Keeper
) -> dict[str, SealedFiles]:
    """By the names under which they are kept. `rounds` are by their stamps."""
    own: dict[str, list[Participation]] = defaultdict(list)
    for built in rounds.values():
        for lab, participation in built.participations:
            own[lab].append(participation)
    round_keys = {built.plan.folder: built.key for built in rounds.values() if built.key}
    stamps = {built.plan.folder: stamp for stamp, built in rounds.items()}
    shared = provider_stamp(project)
    names = {lab: f"laboratory {lab}" for lab in project.laboratories}
    kept: dict[str, Pieces] = {lab: keeper.get(name) or {} for lab, name in names.items()}

    def stamp(lab: str, drawn_on: Sequence[Participation], *more: object) -> str:
        whose = (project.laboratories[lab], project.earlier.get(lab))
        return stamp_of(shared, whose, [stamps[one.plan.folder] for one in drawn_on], more)

    def finish(lab: str) -> Pieces:
        laboratory, pieces = project.laboratories[lab], Pieces({stamp(lab, own[lab]): {}})
        view, key = laboratory_view(project, laboratory, own[lab]), secret.link_key(laboratory)
        before = {path: file for files in kept[lab].values() for path, file in files.items()}
        for drawn_on, more, make in _pieces(view, round_keys):
            files = kept[lab].get(own_stamp := stamp(lab, drawn_on, *more))
            pieces[own_stamp] = sealed_files(key, make(), before) if files is None else files
        keeper.store(names[lab], pieces)
        return pieces

    # An empty piece under the stamp of all its rounds says that the others are complete.
    stale = [lab for lab in names if stamp(lab, own[lab]) not in kept[lab]]
    made = shown(in_processes(finish, stale), "Sealing laboratories' pages", len(stale))
    for lab, pieces in zip(stale, list(made), strict=True):
        keeper.remember(names[lab], pieces)
        kept[lab] = pieces
    return {
        names[lab]: {path: file for files in pieces.values() for path, file in files.items()}
        for lab, pieces in kept.items()
    }


def _pieces(
    view: LaboratoryView, round_keys: Mapping[str, bytes]
) -> Iterator[tuple[Sequence[Participation], tuple[object, ...], Callable[[], dict[str, bytes]]]]:
    """Each with the rounds that it draws on, what else tells it apart, and how it is made."""
    histories = scheme_histories(view)
    yield view.participations, ("index",), partial(index_items, view, histories, round_keys)
    for history in histories:
        named = (history.page, history.scheme, history.elsewhere)
        yield history.participations, named, partial(history_items, history, view)
    for one in (one for one in view.participations if one.report):
        earlier = earlier_in_scheme(one, view)
        yield [one, *earlier], (OwnItems(one).signals,), partial(signals_items, one, earlier, view)
