"""Commands that follow rounds: the log, where each stands, and the review of a year."""

import json
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ptsite.cli.console import hint, write_data
from ptsite.cli.options import (
    by_option,
    check_output_path,
    date_option,
    day_option,
    one_line,
    round_argument,
    round_folder,
    rounds_dir,
    site_config,
    workplace,
)
from ptsite.errors import Faults, printable, shown_path

if TYPE_CHECKING:
    from ptsite.model.plan import Status


@click.command()
@round_argument
@click.argument("text", metavar="[TEXT]", required=False)
@click.option("--json", "as_json", is_flag=True, help="Print the log as JSON.")
@click.option("--kind", type=click.Choice(["appeal", "complaint", "note"]), help="Of a new entry.")
@click.option("--participant", metavar="ID", help="Whom it concerns.")
@day_option("--due", "due", "When its answer is due.")
@click.option(
    "--closes", metavar="CODE", help="The appeal, complaint, open return or lost revision."
)
@click.option("--outcome", type=click.Choice(["upheld", "rejected", "void"]), help="Of that one.")
@by_option
@date_option
def log(
    round_name: str,
    text: str | None,
    as_json: bool,
    kind: str | None,
    participant: str | None,
    due: date | None,
    closes: str | None,
    outcome: str | None,
    by: str | None,
    day: date | None,
) -> None:
    """Print a round's log, or add an appeal, a complaint, an answer or a note."""
    is_entry, is_answer = any((kind, participant, due)), any((closes, outcome))
    if text is None and not (is_entry or is_answer or day):
        _print_log(round_name, as_json)
        return
    if (
        not (text or "").strip()
        or as_json
        or (is_answer and (is_entry or not (closes and outcome)))
    ):
        raise click.UsageError("Give TEXT with --kind, or TEXT with --closes and --outcome.")
    from ptsite.workflow.logbook import add_entry, close_case, how_to_answer

    words = (text or "").strip().encode(errors="replace").decode()
    with workplace(round_name, by, day) as at:
        if closes and outcome:
            event = close_case(at, closes, outcome, words, by)
        else:
            event = add_entry(at, kind or "note", words, participant, due)
    print(event.code)
    name = at.folder.resolve().name
    if event.what in ("appeal", "complaint"):
        hint(how_to_answer(name, event))
    elif outcome == "void":
        hint(f"ptsite status {name}")
    elif outcome == "upheld" and event.what == "answer":
        hint(f'to change a figure, run ptsite decide, and ptsite issue {name} --amend "why"')


def _print_log(round_name: str, as_json: bool) -> None:
    from ptsite.records.log import event_json, read_log
    from ptsite.render.terminal.records import event_lines

    events = read_log(round_folder(round_name))
    if as_json:
        write_data(json.dumps(list(map(event_json, events)), ensure_ascii=False, indent=1) + "\n")
    else:
        print(
            "\n".join(line for event in events for line in event_lines(event))
            or "The log is empty."
        )


@click.command()
@click.argument("round_name", metavar="[ROUND]", required=False)
@click.option(
    "--to",
    metavar="STATUS",
    type=click.Choice(["planned", "open", "draft", "published", "cancelled"]),
    help="Change it to planned, open, draft, published or cancelled.",
)
@click.option(
    "--reason", metavar="TEXT", callback=one_line, help="The site shows a cancellation's."
)
@by_option
def status(round_name: str | None, to: "Status | None", reason: str | None, by: str | None) -> None:
    """Show what is due in each unfinished round, or change a status."""
    if (to and not round_name) or (reason and not to):
        raise click.UsageError("Give ROUND with --to, and --reason only with those.")
    if to and round_name:
        _change_status(round_name, to, reason, by)
        return
    from ptsite.read.project import round_folders
    from ptsite.workflow.publishing import Unpublished, unpublished
    from ptsite.workflow.round_folder import Actor, RoundFolder
    from ptsite.workflow.status import status_of, with_publishing
    from ptsite.workflow.status_lines import doubt_lines, status_lines

    faults, doubts, reports = Faults(), [], []
    changes = unpublished(config) if (config := site_config()) else Unpublished({}, None)
    for folder in [round_folder(round_name)] if round_name else round_folders(rounds_dir()):
        with faults.gathering():
            at = RoundFolder(folder, Actor(None, date.today()), Faults())
            found = with_publishing(status_of(at), folder, changes)
            doubts += doubt_lines(found)
            reports.append(status_lines(found) if found.step or round_name else [])
    if any(reports) or not faults.errors:
        paragraphs = ("\n".join(map(printable, lines)) for lines in (doubts, *reports) if lines)
        print("\n\n".join(paragraphs) or "No round is unfinished.")
    faults.raise_errors()


def _change_status(round_name: str, to: "Status", reason: str | None, by: str | None) -> None:
    from ptsite.language.wording import wording_for
    from ptsite.workflow.plan_edits import set_status, what_the_site_shows

    with workplace(round_name, by) as at:
        entry = set_status(at, to, reason)
        at.faults.warnings += entry.warnings
        shown = what_the_site_shows(entry, at.provider, wording_for())
    print(printable(f"{entry.plan.folder}: {to}. {shown}"))
    hint("ptsite publish")


@click.command()
@click.argument("year", type=click.IntRange(1900, 9999))
@click.option(
    "--pdf",
    metavar="FILE",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write it in the provider's language.",
)
def review(year: int, pdf: Path | None) -> None:
    """Sum up a year for the management review. It names no laboratory."""
    from ptsite.compose.year_review import year_document
    from ptsite.language.wording import wording_for
    from ptsite.read.project import shared_project
    from ptsite.render.terminal.records import document_text
    from ptsite.workflow.year_review import reviewed_year, year_pdf
    from ptsite.writing import write_file

    project, w = shared_project(rounds_dir()), wording_for()
    check_output_path(pdf, "--pdf", project.folder)
    if pdf:
        write_file(pdf, year_pdf(project, year, date.today()))
        print(f"Wrote {shown_path(pdf)}.")
    else:
        document = year_document(reviewed_year(project, year, date.today(), w), w)
        print(document_text(document, str(document.frame.title)))
