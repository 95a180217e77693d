"""Commands for teaching."""

import json
import logging
import os
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

import click

from ptsite.cli.console import tell, write_data
from ptsite.cli.options import site_config
from ptsite.errors import shown_path
from ptsite.language.catalogues import FALLBACK, best_match
from ptsite.teach.shipped import LANGUAGES


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print every figure, unrounded, as JSON.")
def budget(file: Path, as_json: bool) -> None:
    """Calculate an uncertainty budget.

    FILE is a budget.yml, or the folder that holds one.
    """
    from ptsite.uncertainty.evaluation import evaluate_budget
    from ptsite.uncertainty.reader import read_budget

    result = evaluate_budget(read_budget(_budget_in(file) if file.is_dir() else file))
    tell("Warning", result.warnings)
    if as_json:
        write_data(json.dumps(result.as_json(), allow_nan=False, ensure_ascii=False) + "\n")
    else:
        from ptsite.teach.budget_tables import budget_text

        print(budget_text(result))


def _budget_in(folder: Path) -> Path:
    usual, other = folder / "budget.yml", folder / "budget.yaml"
    return other if other.exists() and not usual.exists() else usual


@click.command()
@click.argument(
    "folder", metavar="[DIR]", required=False, type=click.Path(file_okay=False, path_type=Path)
)
@click.option("--source", is_flag=True, help="Write the editable pages and budgets as a project.")
@click.option(
    "--language",
    type=click.Choice(LANGUAGES),
    help="Default: English, or for a project's site and handout its own.",
)
@click.option(
    "--pdf",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write one handout.",
)
@click.option(
    "--exercise",
    "seed",
    metavar="SEED",
    type=click.IntRange(min=0, max=10**9),
    help="Write a simulated round with planted faults, and its key. A number gives one round.",
)
def course(
    folder: Path | None, source: bool, language: str | None, pdf: Path | None, seed: int | None
) -> None:
    """Write the lessons as a site that opens from a disk, a handout or an exercise.

    In a project, the site and the handout have that project's lessons, and never a round's data.
    DIR must be new, empty or an earlier export.
    An exercise goes into DIR, or else into exercise-SEED.
    """
    if source and seed is not None:
        raise click.UsageError("Choose --source or --exercise.")
    if folder is None and (source or (pdf is None and seed is None)):
        raise click.UsageError("Name a folder for the course, or give --pdf or --exercise.")
    if seed is not None:
        _write_exercise(folder or Path(f"exercise-{seed}"), seed, language or FALLBACK)
    elif folder is not None:
        _write_course(folder, source, language)
    if pdf is not None:
        _write_handout(pdf, language)


class _Project(NamedTuple):
    """The instructor's project that a command was run in, or an empty one."""

    docs_dir: Path | None
    files: Mapping[str, Path]
    is_excluded: Callable[[str], bool]
    language: str
    fonts: Path

    @property
    def mention(self) -> str:
        return f" It follows {shown_path(self.docs_dir)}." if self.docs_dir else ""


def _project() -> _Project:
    from ptsite.plugin.own_content import load_config, own_files
    from ptsite.plugin.teaching import exclusions

    if (config := site_config()) is None:
        return _Project(None, {}, lambda _: False, FALLBACK, Path("fonts"))
    loaded = load_config(config.file)
    return _Project(
        config.docs_dir,
        own_files(loaded),
        exclusions(loaded),
        best_match(loaded.theme.get("language") or "", list(LANGUAGES)) or FALLBACK,
        config.rounds_dir / "fonts",
    )


def _write_course(folder: Path, source: bool, language: str | None) -> None:
    from ptsite.teach.course import check_room_for_export, export_course, write_course_source
    from ptsite.writing import naming

    if source:
        write_course_source(folder, language or FALLBACK)
        print(f"The course's project is in {folder}. Run `mkdocs serve` there.")
        return
    check_room_for_export(folder)
    own = _project()
    with naming(Path(tempfile.gettempdir())), tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch, "course")
        settings = write_course_source(copy, language or own.language, own.files, own.is_excluded)
        # An instructor's lesson may link to a page of the site that is no part of the course.
        export_course(_built(settings, strict=own.docs_dir is None), folder)
    print(f"The course is in {folder}.{own.mention} Open {folder / 'index.html'}")


def _write_handout(file: Path, language: str | None) -> None:
    from ptsite.teach.handout import handout
    from ptsite.writing import write_file

    own = _project()
    made = handout(language or own.language, own.files, own.is_excluded, own.fonts, own.language)
    tell("Warning", made.warnings)
    write_file(file, made.content)
    print(f"The handout is {file}.{own.mention}")


def _write_exercise(folder: Path, seed: int, language: str) -> None:
    from ptsite.teach.course import write_into_empty
    from ptsite.teach.exercise import LEARNERS, exercise_files

    files = exercise_files(seed, language)
    write_into_empty(folder, {folder / name: content for name, content in files.items()})
    print(f"Hand out {folder / LEARNERS}, and keep {folder / 'key.pdf'} for yourself.")


def _built(config_file: Path, strict: bool) -> Path:
    os.environ.setdefault("NO_MKDOCS_2_WARNING", "1")
    from mkdocs.commands.build import build
    from mkdocs.config import load_config

    config = load_config(str(config_file), strict=strict)
    # A page for missing addresses needs a server, and its links start at the disk's root.
    config.theme.static_templates.discard("404.html")
    handler, log = logging.StreamHandler(), logging.getLogger("mkdocs")
    handler.setLevel(logging.WARNING)
    config.plugins["ptsite-teaching"].warn = lambda fault: tell("Warning", [fault])  # type: ignore[attr-defined]
    log.addHandler(handler)
    try:
        build(config)
    finally:
        log.removeHandler(handler)
    return Path(config.site_dir)
