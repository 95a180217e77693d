"""Commands on what a laboratory sent: receiving it, and following it to the certificate."""

from datetime import date
from pathlib import Path

import click

from ptsite.cli.console import hint
from ptsite.cli.options import (
    FILE,
    by_option,
    check_output_path,
    day_option,
    one_line,
    round_argument,
    workplace,
)
from ptsite.errors import shown_path


@click.command()
@round_argument
@click.argument(
    "files",
    metavar="FILE...",
    nargs=-1,
    required=True,
    type=FILE,
)
@click.option("--from", "lab", metavar="LAB", help="You know that this laboratory sent it.")
@click.option("--transcribes", metavar="CODE", help="It is your fair copy of that return.")
@click.option("--reason", metavar="TEXT", callback=one_line, help="Why a fair copy was needed.")
@click.option(
    "--accept", metavar="REASON", callback=one_line, help="Count it, although it would wait."
)
@click.option("--merge", is_flag=True, help="Fill in what it lacks from the earlier return.")
@by_option
@day_option("--date", "day", "When it came: 2027-01-31. Default: as its message says, or today.")
def receive(
    round_name: str,
    files: tuple[Path, ...],
    lab: str | None,
    transcribes: str | None,
    reason: str | None,
    accept: str | None,
    merge: bool,
    by: str | None,
    day: date | None,
) -> None:
    """Keep and read what a laboratory sent: tables, zips and messages."""
    if (transcribes is None) != (reason is None) or (transcribes and len(files) > 1):
        raise click.UsageError("--transcribes and --reason go together, with one file.")
    from ptsite.render.terminal.records import receipt_line
    from ptsite.workflow.receiving import receive as receiving

    code = transcribes and transcribes.strip().lower()
    given = receiving.Instructions(
        lab=lab, transcribes=code, reason=reason, accept=accept, merge=merge, day=day
    )
    with workplace(round_name, by, day) as at:
        for taken in receiving.receive_files(at, files, given):
            changes = [(change.before, change.after) for change in taken.changes]
            line = receipt_line(shown_path(taken.shown), taken.found, changes, taken.is_new)
            print(line, flush=True)
        at.faults.raise_errors()
    hint(f"ptsite publish, and ptsite status {at.entry.plan.folder}")


@click.command()
@round_argument
@click.argument("participant", metavar="ID")
@click.option(
    "--pdf",
    metavar="FILE",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write it for an assessor, in the round's language.",
)
def trail(round_name: str, participant: str, pdf: Path | None) -> None:
    """Show the chain from what one participant sent to what it was told."""
    from ptsite.render.terminal.records import trail_text
    from ptsite.workflow.trail import trail_of, write_trail

    with workplace(round_name) as at:
        check_output_path(pdf, "--pdf", at.project.folder)
        found = trail_of(at, participant)
        if pdf:
            write_trail(at, found, pdf)
    print(f"Wrote {shown_path(pdf)}. It names the laboratory." if pdf else trail_text(found))
