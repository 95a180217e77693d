"""Commands that follow a round: its log, and where it stands."""

import json
from datetime import date

import click

from ptsite.cli.console import hint, write_data
from ptsite.cli.options import (
    by_option,
    date_option,
    day_option,
    round_argument,
    round_folder,
    rounds_dir,
    workplace,
)
from ptsite.errors import Faults, printable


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
        hint(f'to change a figure, add a decision and run ptsite issue {name} --amend "the reason"')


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
def status(round_name: str | None) -> None:
    """Show what is due in each unfinished round, and what to do next."""
    from ptsite.read.project import round_folders
    from ptsite.workflow.round_folder import Actor, RoundFolder
    from ptsite.workflow.status import status_of

    faults, doubts, reports = Faults(), [], []
    for folder in [round_folder(round_name)] if round_name else round_folders(rounds_dir()):
        with faults.gathering():
            at = RoundFolder(folder, Actor(None, date.today()), Faults())
            found = status_of(at, always=bool(round_name))
            doubts += found.doubts
            reports.append(found.lines)
    if any(reports) or not faults.errors:
        paragraphs = ("\n".join(map(printable, lines)) for lines in (doubts, *reports) if lines)
        print("\n\n".join(paragraphs) or "No round is unfinished.")
    faults.raise_errors()
