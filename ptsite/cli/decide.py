"""The command that adds a decision, or takes one back."""

from datetime import date

import click

from ptsite.cli.console import counted, hint
from ptsite.cli.options import by_option, date_option, one_line, round_argument, workplace
from ptsite.errors import printable


@click.command()
@round_argument
@click.argument(
    "action",
    metavar="ACTION",
    type=click.Choice(["exclude", "keep", "withdraw", "correct", "confirm"]),
)
@click.option("--participant", metavar="ID", help="Whose result it is about.")
@click.option("--item", metavar="ITEM", help="For confirm: a test item of a study.")
@click.option("--measurand", metavar="ID", help="Default: all.")
@click.option("--level", metavar="LEVEL", help="Default: all.")
@click.option("--replicate", type=click.IntRange(min=1), metavar="N", help="Default: all.")
@click.option("--part", metavar="PART", help="A part of the programme.")
@click.option("--doubt", metavar="KIND", help="For confirm: the kind of doubt that it closes.")
@click.option("--value", metavar="VALUE", help="For correct: the right result.")
@click.option("--reason", metavar="TEXT", callback=one_line, help="The report prints it.")
@click.option("--undo", is_flag=True, help="Take back the decision that has these keys.")
@by_option
@date_option
def decide(
    round_name: str, undo: bool, by: str | None, day: date | None, **given: str | int | None
) -> None:
    """Add a decision about a result, and show whose rating changes.

    ACTION is exclude, keep, withdraw, correct or confirm.
    """
    if not (undo or given["reason"]):
        raise click.UsageError('A decision needs its reason: --reason "why".')
    from ptsite.compose.report.revisions import changes_table
    from ptsite.language.wording import wording_for
    from ptsite.model.doubts import faults_of
    from ptsite.render.terminal.evaluation import plain_table
    from ptsite.workflow import deciding

    order = ("action", *deciding.SUBJECT_KEYS, "value", "reason")
    keys = {key: text for key in order if (text := str(given[key] or "").strip())}
    with workplace(round_name, by, day) as at:
        if undo:
            edit = deciding.undo(at, deciding.index_of(at, keys), keys.get("reason"))
        else:
            edit = deciding.decide(at, keys)
    print("The decision was taken back." if undo else "The decision was added.")
    name, after = at.folder.resolve().name, edit.after.outcome
    if after and edit.changes is not None:
        table = changes_table(edit.changes, after, wording_for())
        lines = plain_table(table).replace("\xa0", " ").split("\n") if table else []
        print("Ratings that changed:" if table else "No rating changed.")
        print(*map(printable, lines), sep="\n", end="\n" * bool(lines))
    if after and (doubts := faults_of(after.doubts)):
        hint(f"ptsite check, which gives the ways to settle {counted(len(doubts), 'open doubt')}")
    else:
        hint(f"ptsite status {name}")
