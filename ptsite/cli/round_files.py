"""Commands on a round's own files: starting them, their schema, record sheets, and `check`."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ptsite.cli.console import counted, hint, tell, write_data
from ptsite.cli.options import (
    FILE,
    actor_in,
    by_option,
    check_output_path,
    round_folder,
    rounds_dir,
    site_config,
)
from ptsite.errors import Fault, Faults, printable, shown_path

if TYPE_CHECKING:
    from ptsite.workflow.check import CheckReport


@click.command()
@click.argument("code")
@click.option("--from", "source", metavar="ROUND", help="Start from the plan of an earlier round.")
@click.option(
    "--measurands", metavar="FILE", type=FILE, help="A table whose headings are their keys."
)
@by_option
def new(code: str, source: str | None, measurands: Path | None, by: str | None) -> None:
    """Make the folder of a new round.

    CODE is the round's number, such as "ZO 2027/1".
    """
    from ptsite.workflow.new_round import new_round

    rounds = rounds_dir()
    earlier = round_folder(source) if source else None
    path, reminders = new_round(rounds, code, actor_in(rounds, by, None), earlier, measurands)
    tell("Warning", reminders)
    print(f"Made {shown_path(path)}. Edit it before you push: the site shows a round's plan.")
    hint(f"ptsite plan {path.parent.name}")


@click.command()
def schema() -> None:
    """Print the JSON Schema of round.yml, for editors."""
    from ptsite.read.plans.json_schema import round_schema_text

    write_data(round_schema_text())


@click.command()
@click.argument("round_name", metavar="ROUND")
@click.option(
    "-o",
    "--output",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder to write to; sheets/ROUND beside rounds/ unless given.",
)
def sheets(round_name: str, output: Path | None) -> None:
    """Write a record sheet for each participant.

    ROUND is a folder's path, or its name under rounds/. No file is overwritten.
    """
    from ptsite.workflow.record_sheets import write_sheets

    folder, rounds, faults = round_folder(round_name), rounds_dir(), Faults()
    target = output or rounds.parent / "sheets" / folder.resolve().name
    check_output_path(target, "--output", folder, rounds)
    current = write_sheets(folder, target, faults)
    tell("Warning", faults.warnings)
    print(f"{counted(len(current), 'record sheet')} ready in {shown_path(target)}")
    hint(f"ptsite mail {folder.resolve().name} dispatch, which attaches them")


@click.command()
def check() -> None:
    """List the open doubts, every fault, and who has not reported.

    It builds nothing and needs no secret. The exit status is 1 if there is a fault, even one that
    does not stop the build yet; doubts, warnings and missing results leave it 0.
    """
    from ptsite.plugin.own_content import check_site
    from ptsite.workflow.check import check_project
    from ptsite.workflow.progress import progress_lines

    config = site_config()
    found = check_site(config) if config else check_project(rounds_dir())
    _tell_with_annotations("Doubt", "warning", found.doubts)
    for progress in found.rounds:
        for line in progress_lines(progress):
            print(printable(line), flush=True)
    _tell_with_annotations("Warning", "warning", found.warnings)
    _tell_with_annotations("Mend before publishing", "error", found.unpublished)
    _tell_with_annotations("Error", "error", found.errors)
    print(_verdict(found))
    if found.errors or found.unpublished:
        raise click.exceptions.Exit(1)


def _tell_with_annotations(kind: str, level: str, faults: list[Fault]) -> None:
    tell(kind, faults)
    if os.environ.get("GITHUB_ACTIONS") == "true":
        for fault in faults:
            write_data(_annotation(level, kind, fault))


def _verdict(found: "CheckReport") -> str:
    sentences = []
    if found.errors:
        sentences.append(f"{counted(len(found.errors), 'fault')} would stop the build.")
    if found.unpublished:
        count = counted(len(found.unpublished), "fault")
        sentences.append(f"{count} in unpublished results would not stop the build yet.")
    sentences = [*(sentences or ["No faults."]), f"{counted(len(found.warnings), 'warning')}."]
    if found.doubts:
        count = counted(len(found.doubts), "open doubt")
        sentences.append(f"{count}, listed first, must be settled before a report is issued.")
    return " ".join(sentences)


def _annotation(level: str, title: str, fault: Fault) -> str:
    """Return a workflow command of GitHub Actions, which shows the fault beside its file."""

    def escaped(text: str, special: str) -> str:
        return "".join(f"%{ord(c):02X}" if c in special else c for c in text)

    place, workspace = fault.place, Path(os.environ.get("GITHUB_WORKSPACE", ".")).resolve()
    file = place.file.resolve()
    properties = {
        "file": (
            file.relative_to(workspace) if file.is_relative_to(workspace) else file
        ).as_posix(),
        # A workbook's row is no line of its file.
        "line": str(place.line) if place.line and place.sheet is None else "",
        "title": title,
    }
    in_message, in_property = "%\r\n", "%\r\n:,"
    listed = (f"{key}={escaped(value, in_property)}" for key, value in properties.items() if value)
    return f"::{level} {','.join(listed)}::{escaped(str(fault), in_message)}\n"
