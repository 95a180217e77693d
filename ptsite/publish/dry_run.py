"""The build's checks without the build: they need no secret, and write nothing."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from ptsite import filenames
from ptsite.disclose.leaks import LeakCheck
from ptsite.disclose.rounds import waived_labs
from ptsite.errors import Fault, Faults, Place
from ptsite.model.project import Project, RoundEntry
from ptsite.progress import shown
from ptsite.publish.leak_check import leak_check, may_leak
from ptsite.publish.round import build_round
from ptsite.publish.site import Site
from ptsite.seal.secret_file import (
    check_demonstration,
    expected_fingerprint,
    needs_secret,
    secret_at_hand,
)

_LIKE_A_LINK = re.compile(rb"#k=[a-z2-7]{26}\b")


@dataclass(frozen=True)
class Published:
    name: str
    """Its path in the site."""
    content: bytes
    source: Path
    menu_title: str = ""
    """The title that it gives itself in the menu of every page."""


@dataclass(frozen=True)
class OwnContent:
    """What the provider's own files add to the site."""

    config_file: Path
    docs_dir: Path
    paths: frozenset[str]
    """Those of all files in docs_dir."""
    site_name: str
    frame: str
    """The text that mkdocs.yml puts around every page."""
    files: list[Published]


def rehearse(project: Project, content: OwnContent | None, faults: Faults) -> list[Fault]:
    """Give `faults` what would stop the build, and return those of reports not yet shown."""
    secret = secret_at_hand(project)
    leaks, unpublished = leak_check(project, secret), Faults(warnings=faults.warnings)
    site = Site(project.provider, leak_check=leaks)
    for entry in shown(project.rounds, "Checking rounds", len(project.rounds)):
        _rehearse_round(entry, project, site, leaks, faults, unpublished)
    site.add_indexes([entry.plan for entry in project.rounds])
    with faults.gathering():
        check_demonstration(project)
    if content:
        # The secret is no condition of a check, so that there is none yet only warns.
        with Faults(errors=faults.warnings).gathering():
            if needs_secret(project):
                expected_fingerprint(project)
        _rehearse_site(site, content, leaks, faults, has_secret=secret is not None)
    return [fault for fault in unpublished.errors if fault not in faults.errors]


def _rehearse_round(
    entry: RoundEntry,
    project: Project,
    site: Site,
    leaks: LeakCheck,
    faults: Faults,
    unpublished: Faults,
) -> None:
    is_published, is_read = entry.plan.status == "published", entry.plan.visibility == "public"
    needs_pages = partial(may_leak, leaks=leaks)
    build = partial(build_round, project=project, secret=None, leaks=leaks, needs_pages=needs_pages)
    # In case it fails, so that its waivers are not reported as leaks elsewhere.
    site.openly_named[f"rounds/{entry.plan.folder}"] = entry.may_name | waived_labs(entry)
    with faults.gathering():
        built = build(entry if is_published else replace(entry, round=None), preview=False)
        site.add_round(built)
        faults.warnings += built.warnings
        is_read |= any(own.report for _, own in built.participations)
    if entry.round and not (entry.issued or (is_published and is_read)):
        with unpublished.gathering():
            faults.warnings += build(entry, preview=True).warnings


def _rehearse_site(
    site: Site, content: OwnContent, leaks: LeakCheck, faults: Faults, has_secret: bool
) -> None:
    faults.warnings += filenames.twins(content.docs_dir, deep=True)
    with faults.gathering():
        site.check_addresses(content.paths, content.docs_dir)
    # The frame also stands around each round's pages, which may name only that round's.
    named = list(site.openly_named.values())
    everywhere = frozenset.intersection(*named) if named else frozenset[str]()
    frame = content.frame if site.provider.name else f"{content.frame}\n|\n{content.site_name}"
    faults.errors += leaks.in_text(frame, everywhere, Place(content.config_file))
    for file in (*content.files, *_generated_files(site)):
        faults.errors += site.leaks_in(file.name, file.content, file.source)
        faults.errors += leaks.in_text(file.menu_title, everywhere, Place(file.source))
        if not has_secret and _LIKE_A_LINK.search(file.content):
            faults.warn(
                Place(file.source),
                "has what looks like a private link. Without the secret, it cannot be checked.",
                "Remove it. If it is a laboratory's link, it will stop the build.",
            )


def _generated_files(site: Site) -> Iterator[Published]:
    pages = {f"{address}/index.html": page.html.encode() for address, page in site.pages.items()}
    for name, content in (pages | site.files).items():
        if isinstance(content, bytes):
            yield Published(name, content, Path("site", name))
        elif name == site.logo:
            yield Published(name, content.read_bytes(), content)
