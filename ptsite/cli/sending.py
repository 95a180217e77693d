"""Commands that prepare a round and send it out: the plan, the items, the parcels and the mail."""

import json
from datetime import date
from pathlib import Path

import click

from ptsite.cli.console import counted, hint, write_data
from ptsite.cli.options import (
    FILE,
    FOLDER,
    by_option,
    check_output_path,
    date_option,
    day_option,
    names_option,
    one_line,
    outbox_of,
    output_option,
    repository_of,
    round_argument,
    round_folder,
    with_names_checked,
    workplace,
)
from ptsite.errors import printable, shown_path
from ptsite.model.days import DAYS_AHEAD

_AFTER_MAIL = {
    "invitation": "ptsite enrol {} --from FILE",
    "dispatch": "ptsite receive {} FILE, as results come in",
    "reminder": "ptsite status {}",
    "receipt": "ptsite status {}",
    "cancellation": "ptsite status {}",
    "report": "ptsite status {}",
    "amendment": "ptsite status {}",
}


@click.command()
@round_argument
@click.option(
    "--amend",
    "reason",
    metavar="REASON",
    callback=one_line,
    help="Replace the issued plan, saying why.",
)
@click.option(
    "--preview", metavar="DIR", type=FOLDER, help="Issue nothing, and write the PDF here."
)
@names_option
@by_option
@day_option("--date", "day", "Of issue. Default: today.")
def plan(
    round_name: str,
    reason: str | None,
    preview: Path | None,
    names_checked: bool,
    by: str | None,
    day: date | None,
) -> None:
    """Issue a round's plan as a PDF, or amend it."""
    from ptsite.workflow.planning import issue_plan

    def issue() -> tuple[int, Path]:
        with workplace(round_name, by, day, DAYS_AHEAD) as at:
            check_output_path(preview, "--preview", at.project.folder)
            return issue_plan(at, reason, preview)

    folder = round_folder(round_name)
    number, path = with_names_checked(names_checked, folder, issue)
    if preview:
        print(f"Nothing was issued. The plan is in {shown_path(path)}.")
    else:
        print(f"Issued revision {number} of the plan in {shown_path(path)}.")
        hint(f"ptsite publish, and ptsite mail {folder.resolve().name} invitation")


@click.command()
@round_argument
@click.option(
    "--sigma",
    "sigmas",
    metavar="[SERIES=]VALUE",
    multiple=True,
    help='The sigma_pt to judge by: 5, "Rm=5 MPa" or "2 %".',
)
@click.option("--json", "as_json", is_flag=True, help="Print the figures, unrounded, as JSON.")
def items(round_name: str, sigmas: tuple[str, ...], as_json: bool) -> None:
    """Judge the test items' homogeneity and stability before they are sent."""
    from ptsite.render.tables.as_json import items_json
    from ptsite.render.terminal.evaluation import items_lines
    from ptsite.workflow.item_studies import judge_items

    with workplace(round_name) as at:
        judged = judge_items(at, sigmas)
    if as_json:
        write_data(json.dumps(items_json(at.file.plan.code, judged), ensure_ascii=False) + "\n")
    else:
        print("\n\n".join("\n".join(items_lines(series)) for series in judged).replace("\xa0", " "))
    if all(
        study is None or study.sufficient
        for series in judged
        for study in (series.homogeneity, series.stability)
    ):
        hint(f"ptsite dispatch {at.file.plan.folder}")


@click.command()
@round_argument
@click.option(
    "--items", "listed", metavar="FILE", type=FILE, help="A table of item, material and reserved."
)
@output_option
@click.option("--replace", "replaced", metavar="ID", help="Send this participant spares.")
@click.option("--reason", metavar="TEXT", callback=one_line, help="Why its items are replaced.")
@by_option
@date_option
def dispatch(
    round_name: str,
    listed: Path | None,
    output: Path | None,
    replaced: str | None,
    reason: str | None,
    by: str | None,
    day: date | None,
) -> None:
    """Allot test items at random, and write labels and letters."""
    if (replaced is None) != (reason is None):
        raise click.UsageError("--replace and --reason go together.")
    from ptsite.workflow import dispatching

    with workplace(round_name, by, day) as at:
        target = outbox_of(at, output)
        whole, fresh = dispatching.dispatch(
            at, target, listed, (replaced, reason) if replaced and reason else None
        )
    pieces = sum(len(parcel.participation.items) for parcel in fresh)
    print(f"Allotted {counted(pieces, 'item')} to {counted(len(fresh), 'ID')}.")
    print(f"The labels and letters of {counted(len(whole), 'parcel')} are in {shown_path(target)}.")
    is_planned = at.entry.plan.status == "planned"
    name = at.entry.plan.folder
    hint(f"ptsite status {name} --to open" if is_planned else f"ptsite mail {name} dispatch")


@click.command()
@round_argument
@click.argument("kind", metavar="KIND", type=click.Choice(list(_AFTER_MAIL)))
@output_option
@click.option("--send", is_flag=True, help="Deliver them through the server in PTSITE_SMTP.")
@click.option("--yes", is_flag=True, help="Do not ask before sending.")
@click.option("--mark-sent", is_flag=True, help="Log the drafts as sent.")
@click.option("--again", metavar="LAB", multiple=True, help="Also to this lab, although it has it.")
@click.option("--to", metavar="LAB", multiple=True, help="Only to this lab.")
@click.option("--all", "to_all", is_flag=True, help="Invite the labs of every scheme.")
@by_option
@date_option
def mail(
    round_name: str,
    kind: str,
    output: Path | None,
    send: bool,
    yes: bool,
    mark_sent: bool,
    again: tuple[str, ...],
    to: tuple[str, ...],
    to_all: bool,
    by: str | None,
    day: date | None,
) -> None:
    """Write or send a message to each laboratory that lacks it.

    KIND is invitation, dispatch, reminder, receipt, cancellation, report or amendment.
    An invitation goes to those who have taken part in the round's scheme, or to all if it is new.
    """
    if send and (mark_sent or day):
        raise click.UsageError("--send delivers now, and takes neither --mark-sent nor --date.")
    from ptsite.workflow.mailing import sending
    from ptsite.workflow.mailing.smtp import Server

    with workplace(round_name, by, day) as at:
        target, name = outbox_of(at, output), at.entry.plan.folder
        server = Server.configured(at.folder) if send else None
        chosen = list(at.laboratories) if to_all else to or None
        posts = sending.posts_of(at, kind, repository_of(at) / "mail", again, chosen)
        if not posts:
            sending.write_drafts(at, kind, [], target)
            print(f"No laboratory is waiting for this {kind}.")
        elif server:
            question = f"Send {counted(len(posts), 'message')} through {server.host}?"
            if not yes:
                click.confirm(question, abort=True, err=True)
            if server.user and not server.password:
                typed = click.prompt(f"Password of {server.user}", hide_input=True, err=True)
                server = server.with_password(typed)
            sent = list(sending.send(at, posts, server))
            print(f"Sent {len(sent)} of {counted(len(posts), 'message')}.")
            at.faults.raise_errors()
        elif mark_sent:
            marked = sending.mark_sent(at, kind, posts, target)
            print(f"Logged {counted(len(marked), 'draft')} in {shown_path(target)} as sent.")
            for post in (post for post in posts if post not in marked):
                print(printable(f"{post.due.lab} has no draft yet."))
        else:
            sending.write_drafts(at, kind, posts, target)
            print(f"Wrote {counted(len(posts), 'draft')} to {shown_path(target)}.")
            where = f' --output "{output}"' if output else ""
            where += "".join(f' --again "{lab}"' for lab in again)
            where += " --all" if to_all else "".join(f' --to "{lab}"' for lab in to)
            hint(f"open and send them, then run ptsite mail {name} {kind}{where} --mark-sent")
            return
    hint(_AFTER_MAIL[kind].format(name))
