"""Read, evaluate, disclose, render, seal."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ptsite.errors import Fault, Faults, InputError
from ptsite.model.project import Project
from ptsite.publish import lessons
from ptsite.publish.keeping import Keeper
from ptsite.publish.laboratories import sealed_for_laboratories
from ptsite.publish.leaks import leak_check
from ptsite.publish.rounds import finished_rounds
from ptsite.publish.site import Site
from ptsite.read.project import read_project, read_shared, round_folders, with_rounds
from ptsite.render.web.html import render
from ptsite.seal.keys import Secret
from ptsite.seal.secret import check_demonstration, load_secret, needs_secret, secret_at_hand


def build_site(
    rounds_dir: Path,
    preview: bool = False,
    keeper: Keeper | None = None,
    translations: Sequence[str] = (),
) -> Site:
    """A preview also shows drafts and private reports, and must never be deployed.

    `translations` are the lessons that a round in their language links to.
    """
    keeper, folders = keeper or Keeper(), round_folders(rounds_dir)
    unread, unbuilt = Faults(), Faults()
    project = read_shared(rounds_dir, unread)
    project = replace(project, provider=replace(project.provider, translations=tuple(translations)))
    secret = secret_at_hand(project)
    if unread.errors or (project.access.secret_fingerprint and not (secret or preview)):
        # It will fail, so only the faults are wanted.
        _check_secret(read_project(rounds_dir, with_drafts=preview), preview, [])
    leaks = leak_check(project, secret)
    keeper.begin(rounds_dir, secret, preview)

    rounds = finished_rounds(folders, project, secret, leaks, preview, keeper)
    for one in rounds.values():
        (unbuilt if one.entry else unread).errors += one.faults
    project = with_rounds(project, [one.entry for one in rounds.values() if one.entry], unread)
    site = Site(project.provider, warnings=list(project.warnings), leak_check=leaks)
    _check_secret(project, preview, site.warnings)
    unbuilt.raise_errors()

    built = {one.stamp: one.built for one in rounds.values() if one.built}
    for one_built in built.values():
        site.add_round(one_built)
    site.add_indexes([one.plan for one in built.values()])
    own = sealed_for_laboratories(project, built, secret, keeper) if secret else {}
    for files in own.values():
        site.add_sealed(files)
    if secret:
        site.snippets["sample-links"] = _sample_links(project, secret)
    keeper.keep_only([*rounds, *own, lessons.KEPT_AS])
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
