"""Commands that run MkDocs."""

import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from ptsite.cli.options import accept_names, names_option, required_config, rounds_dir
from ptsite.errors import Faults, InputError, Place

END_OF_SUPPORT = (
    "Note: Material for MkDocs, the site's theme, gets no fixes after 5 May 2027. "
    "See Upgrading in the manual."
)
"""Shown in place of the theme's long notice, which recommends a tool that cannot run ptsite."""

config_option = click.option(
    "-f",
    "--config-file",
    "config",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="The mkdocs.yml to use.",
)


cache_option = click.option(
    "--no-cache", is_flag=True, help="Neither use nor keep the work of earlier builds."
)


@click.command()
@config_option
@cache_option
@click.option("-d", "--site-dir", type=click.Path(path_type=Path), help="Where to write the site.")
@click.option("-s", "--strict", is_flag=True, help="Fail on MkDocs' warnings, such as a dead link.")
@click.option("--public-source", is_flag=True, help="The repository is public: refuse real rounds.")
@names_option
def build(
    config: Path | None,
    site_dir: Path | None,
    strict: bool,
    public_source: bool,
    no_cache: bool,
    names_checked: bool,
) -> None:
    """Build the site, as `mkdocs build` does."""
    with _mkdocs(config, no_cache) as config_path:
        from mkdocs.commands.build import build as build_with_mkdocs
        from mkdocs.config import load_config

        from ptsite.plugin.configuration import plugin_faults

        target = site_dir and str(site_dir.absolute())
        settings = load_config(config_path, site_dir=target, strict=strict or None)
        destination = settings.site_dir
        if "ptsite" not in settings.plugins:
            raise InputError(*plugin_faults(Path(config_path), None))
        if public_source:
            _refuse_real_rounds(rounds_dir(Path(config_path)))
        if names_checked:
            from ptsite.workflow.check import check_project

            rounds = rounds_dir(Path(config_path))
            accept_names(rounds, check_project(rounds).errors)
        settings.plugins.on_startup(command="build", dirty=False)
        try:
            build_with_mkdocs(settings)
        finally:
            settings.plugins.on_shutdown()
    print(f"The site is in {destination}")


@click.command()
@config_option
@cache_option
@click.option("-a", "--dev-addr", metavar="IP:PORT", help="Where to listen; 127.0.0.1:8000.")
@click.option("-o", "--open", "open_browser", is_flag=True, help="Open the site in a browser.")
def serve(config: Path | None, dev_addr: str | None, open_browser: bool, no_cache: bool) -> None:
    """Preview the site, drafts included, and rebuild it when a file changes."""
    with _mkdocs(config, no_cache) as config_path:
        from mkdocs.commands.serve import serve as serve_with_mkdocs

        serve_with_mkdocs(config_path, dev_addr=dev_addr, open_in_browser=open_browser)


def _refuse_real_rounds(rounds: Path) -> None:
    from ptsite.read.project import read_project

    faults = Faults()
    for entry in read_project(rounds).rounds:
        if not entry.plan.simulated:
            faults.error(
                Place(rounds / entry.plan.folder),
                "is a real round in a public repository, where anyone can read names and results.",
                "Make the repository private, and treat what it holds as disclosed.",
            )
    faults.raise_errors()


@contextmanager
def _mkdocs(config: Path | None, no_cache: bool) -> Iterator[str]:
    from ptsite.publish.cache import CACHE_VARIABLE, NO_CACHE

    os.environ.setdefault("NO_MKDOCS_2_WARNING", "1")
    if sys.stderr.isatty():
        print(END_OF_SUPPORT, file=sys.stderr)
    config = required_config(config)
    handler, log = logging.StreamHandler(), logging.getLogger("mkdocs")
    handler.addFilter(lambda record: not record.getMessage().startswith(_CHATTER))
    log.setLevel(logging.INFO)
    log.addHandler(handler)
    chosen = os.environ.get(CACHE_VARIABLE, "")
    os.environ[CACHE_VARIABLE] = NO_CACHE if no_cache else chosen
    try:
        yield str(config)
    finally:
        os.environ[CACHE_VARIABLE] = chosen
        log.removeHandler(handler)


# These would name the staging folder, and suggest that the old site is already gone.
_CHATTER = ("Cleaning site directory", "Building documentation to directory")
