"""Commands for teaching."""

import json
import logging
import os
import tempfile
from pathlib import Path

import click

from ptsite.cli.console import tell, write_data


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print every figure, unrounded, as JSON.")
def budget(file: Path, as_json: bool) -> None:
    """Calculate an uncertainty budget.

    FILE is a budget.yml, or the folder that holds one.
    """
    from ptsite.uncertainty.evaluation import evaluate_budget
    from ptsite.uncertainty.reader import read_budget

    result = evaluate_budget(read_budget(file / "budget.yml" if file.is_dir() else file))
    tell("Warning", result.warnings)
    if as_json:
        write_data(json.dumps(result.as_json(), allow_nan=False, ensure_ascii=False) + "\n")
    else:
        from ptsite.teach.budget_text import budget_text

        print(budget_text(result))


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.option("--source", is_flag=True, help="Write the editable pages and budgets as a project.")
def course(folder: Path, source: bool) -> None:
    """Write the method pages and worked examples as a site that opens from a disk.

    It needs no project, and holds no round's data. DIR must be new, empty or an earlier export.
    """
    from ptsite.teach.course import check_room_for_export, export_course, write_course_source
    from ptsite.writing import naming

    if source:
        write_course_source(folder)
        print(f"The course's project is in {folder}. Run `mkdocs serve` there.")
        return
    check_room_for_export(folder)
    with naming(Path(tempfile.gettempdir())), tempfile.TemporaryDirectory() as scratch:
        export_course(_built(write_course_source(Path(scratch, "course"))), folder)
    print(f"The course is in {folder}. Open {folder / 'index.html'}")


def _built(config_file: Path) -> Path:
    os.environ.setdefault("NO_MKDOCS_2_WARNING", "1")
    from mkdocs.commands.build import build
    from mkdocs.config import load_config

    config = load_config(str(config_file), strict=True)
    # A page for missing addresses needs a server, and its links start at the disk's root.
    config.theme.static_templates.discard("404.html")
    handler, log = logging.StreamHandler(), logging.getLogger("mkdocs")
    handler.setLevel(logging.WARNING)
    log.addHandler(handler)
    try:
        build(config)
    finally:
        log.removeHandler(handler)
    return Path(config.site_dir)
