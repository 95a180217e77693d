"""The command that adds laboratories to a round, and changes their enrolments."""

from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ptsite.cli.console import agreed, hint
from ptsite.cli.options import (
    FILE,
    by_option,
    date_option,
    day_option,
    round_argument,
    round_folder,
    workplace,
)
from ptsite.errors import printable, shown_path

if TYPE_CHECKING:
    from ptsite.model.workflow import Event


@click.command()
@round_argument
@click.argument("labs", metavar="LAB...", nargs=-1)
@click.option("--parts", default="", help='Parts or measurands, as in "1, 3, Rm". Default: all.')
@click.option("--guest", metavar="CONSENT", help="Enrol as guests, under this consent reference.")
@click.option("--from", "source", metavar="FILE", type=FILE, help="Enrol a table of applications.")
@click.option(
    "--add-parts", metavar="PARTS", is_flag=False, flag_value="", help="Enrol in these parts too."
)
@click.option("--another-id", is_flag=True, help="Give one more ID, as for a second operator.")
@click.option("--remove", is_flag=True, help="Take off the roster, until it has results.")
@click.option("--hold", is_flag=True, help="Withhold the report and the certificate.")
@click.option("--release", is_flag=True, help="End a hold.")
@day_option("--due", "due", "Its own deadline for results.")
@click.option("--yes", is_flag=True, help="Turn a workbook into CSV without asking.")
@by_option
@date_option
def enrol(
    round_name: str,
    labs: tuple[str, ...],
    parts: str,
    guest: str | None,
    source: Path | None,
    add_parts: str | None,
    another_id: bool,
    remove: bool,
    hold: bool,
    release: bool,
    due: date | None,
    yes: bool,
    by: str | None,
    day: date | None,
) -> None:
    """Add laboratories to a round with random IDs, or change an enrolment.

    To change one of a laboratory's several rows, give its ID as LAB.
    """
    if add_parts == "":
        add_parts, parts = parts, ""
    changes = sum(map(bool, (add_parts is not None, hold or release, due, remove)))
    if guest is not None and (parts or another_id or not guest.strip()):
        raise click.UsageError("--guest needs the reference of a consent, and takes no --parts.")
    if bool(labs) == bool(source):
        raise click.UsageError("Name laboratories, or give a table with --from.")
    if sum(map(bool, (source, changes, parts or guest or another_id))) > 1 or add_parts == "":
        raise click.UsageError(
            "Enrol first, and change the enrolment in another run. --add-parts needs its parts."
        )
    if (hold and release) or (remove and changes > 1):
        raise click.UsageError("These options contradict each other.")
    from ptsite.workflow.enrolling.applications import enrol_applicants
    from ptsite.workflow.enrolling.enrolments import Enrolling, EnrolmentChange

    def run() -> list["Event"]:
        with workplace(round_name, by, day) as at:
            if source:
                return enrol_applicants(at, source)
            enrolling, held = Enrolling(at), hold if hold or release else None
            if changes:
                change = EnrolmentChange(add_parts=add_parts, hold=held, due=due, remove=remove)
                enrolling.alter(labs, change)
            else:
                enrolling.enrol(labs, parts, guest or "", another_id)
            return enrolling.finish()

    folder = round_folder(round_name)
    events = _offering_csv(run, folder, yes)
    for event in events:
        said = [event.participant]
        if event.what != "enrol":
            said += [event.what, *event.details.values()]
        print(printable(f"{event.lab}: {' '.join(filter(None, said)) or 'guest'}"))
    name = folder.resolve().name
    if not events:
        print("Nothing to change.")
    elif any(event.what in ("enrol", "add parts") and event.participant for event in events):
        hint(f"ptsite dispatch {name}")
    else:
        hint(f"ptsite publish, and ptsite mail {name} report" if release else "ptsite publish")


def _offering_csv(run: Callable[[], list["Event"]], folder: Path, yes: bool) -> list["Event"]:
    """Run, offering to turn a workbook into CSV and to run again.

    Both the register and the roster may be workbooks, so it may take three runs.
    """
    from ptsite.workflow.table_edits import IsWorkbook, convert_to_csv
    from ptsite.writing import locked

    while True:
        try:
            return run()
        except IsWorkbook as error:
            question = (
                f"{shown_path(error.path)} is a workbook, which ptsite does not change. "
                "Turn its table into CSV, and keep the workbook beside it?"
            )
            if not (yes or agreed(question)):
                raise
            with locked(folder.resolve().parent):
                table, original = map(shown_path, convert_to_csv(error.path, error.layout))
            print(
                f"From now on, edit {table}. The workbook is kept as {original}, and is not read."
            )
