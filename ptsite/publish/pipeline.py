"""Read, evaluate, disclose, render, seal."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from ptsite.compose.own.history import earlier_in_scheme, scheme_histories
from ptsite.compose.own.names import OwnItems
from ptsite.disclose.laboratories import laboratory_view
from ptsite.errors import Fault, Faults, InputError
from ptsite.memo import Memo, Same
from ptsite.model.project import Project
from ptsite.model.views import LaboratoryView, Participation
from ptsite.publish.leaks import leak_check
from ptsite.publish.round import BuiltRound, build_round
from ptsite.publish.site import Site
from ptsite.read.project import read_project
from ptsite.render.web.html import render
from ptsite.render.web.private import history_items, index_items, signals_items
from ptsite.seal.envelope import sealed_files
from ptsite.seal.keys import Secret
from ptsite.seal.secret import check_demonstration, load_secret, needs_secret


def build_site(rounds_dir: Path, preview: bool = False, memo: Memo | None = None) -> Site:
    """A preview also shows drafts and private reports, and must never be deployed."""
    memo = memo or Memo()
    project = read_project(rounds_dir, with_drafts=preview, memo=memo)
    site = Site(project.provider, warnings=list(project.warnings))
    secret = _secret(project, preview, site.warnings)
    site.leak_check = leak_check(project, secret)

    rounds, faults = [], Faults()
    shared = (project.provider, project.access, project.laboratories, secret, preview)
    for entry in project.rounds:
        with faults.gathering():
            build = partial(build_round, entry, project, secret, site.leak_check, preview)
            rounds.append(memo.get(("round", entry.plan.folder), (Same(entry), shared), build))
    faults.raise_errors()

    for built in rounds:
        site.add_round(built)
    site.add_indexes([built.plan for built in rounds])
    if secret:
        _add_laboratories(site, project, rounds, secret, memo)
    return site


def _secret(project: Project, preview: bool, warnings: list[Fault]) -> Secret | None:
    check_demonstration(project)
    try:
        return load_secret(project) if needs_secret(project) else None
    except InputError as error:
        if not preview:
            raise
        # A colleague without the secret can still preview; only the links do not work.
        warnings += error.faults
        return None


def _add_laboratories(
    site: Site, project: Project, rounds: list[BuiltRound], secret: Secret, memo: Memo
) -> None:
    own: dict[str, list[Participation]] = defaultdict(list)
    for built in rounds:
        for lab, participation in built.participations:
            own[lab].append(participation)
    round_keys = {built.plan.folder: built.key for built in rounds if built.key}

    for lab, laboratory in project.laboratories.items():
        view = laboratory_view(project, laboratory, own[lab])
        site.sealed |= _sealed_for(lab, view, secret.link_key(laboratory), round_keys, memo)
    site.snippets["sample-links"] = render(
        "samples.html",
        samples=[
            (label, secret.link("", project.laboratories[lab]))
            for lab, label in project.access.sample_links
        ],
    )


def _sealed_for(
    lab: str, view: LaboratoryView, key: bytes, round_keys: dict[str, bytes], memo: Memo
) -> dict[str, bytes]:
    """What draws on several of a laboratory's rounds: its first page, histories and sheets."""

    def sealed(
        item: str,
        rounds: Sequence[Participation],
        make: Callable[[], dict[str, bytes]],
        *more: object,
    ) -> dict[str, bytes]:
        stamp = (list(map(Same, rounds)), view.name, view.provider, view.earlier, key, more)
        return memo.get(("laboratory", lab, item), stamp, lambda: sealed_files(key, make()))

    histories = scheme_histories(view)
    files = sealed("", view.participations, partial(index_items, view, histories, round_keys))
    for history in histories:
        make = partial(history_items, history, view)
        files = files | sealed(history.page, history.participations, make, history.elsewhere)
    for one in (one for one in view.participations if one.report):
        earlier = earlier_in_scheme(one, view)
        make = partial(signals_items, one, earlier, view)
        files = files | sealed(OwnItems(one).signals, [one, *earlier], make)
    return files
