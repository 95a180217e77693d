"""Commands that approve a report, and make it final."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ptsite.cli.console import hint, tell
from ptsite.cli.options import (
    FOLDER,
    actor_in,
    by_option,
    check_output_path,
    date_option,
    day_option,
    names_option,
    one_line,
    round_argument,
    round_folder,
    with_names_checked,
    workplace,
)
from ptsite.errors import printable, shown_path
from ptsite.model.days import DAYS_AHEAD

if TYPE_CHECKING:
    from ptsite.model.outcome import Amending
    from ptsite.workflow.issuing.report import Request


keep_option = click.option(
    "--keep-assigned", is_flag=True, help="Keep the assigned values and sigma_pt as issued."
)
recompute_option = click.option(
    "--recompute", is_flag=True, help="Compute every figure afresh, kept ones too."
)


def _amending(keep_assigned: bool, recompute: bool) -> "Amending":
    if keep_assigned and recompute:
        raise click.UsageError("Choose --keep-assigned or --recompute.")
    return "recompute" if recompute else "keep_assigned" if keep_assigned else "carry"


@click.command()
@round_argument
@keep_option
@recompute_option
@click.option(
    "--by", metavar="NAME", callback=one_line, help="Who approves. Default: git's user.name."
)
@date_option
def approve(
    round_name: str, keep_assigned: bool, recompute: bool, by: str | None, day: date | None
) -> None:
    """Record who approved a round's figures and texts, as they are now.

    For an issued round they are those of its next amendment: give the options that it will have.
    """
    amending = _amending(keep_assigned, recompute)
    from ptsite.workflow.issuing import report

    with workplace(round_name, by, day) as at:
        if at.actor.by is None:
            raise click.UsageError("Say who approves: --by NAME.")
        revision = report.approve(at, at.actor.by, amending).revision
    print(
        f"Approved for revision {revision}. Any change of a figure or a text needs a new approval."
    )
    is_draft = at.entry.plan.status == "draft"
    publishing = f"ptsite status {at.entry.plan.folder} --to published, and " if is_draft else ""
    amend = ' --amend "the reason"' if revision > 1 else ""
    hint(f"{publishing}ptsite issue {at.entry.plan.folder}" + amend)


@click.command()
@round_argument
@click.option("--amend", "reason", metavar="REASON", help="Replace the issued report, saying why.")
@keep_option
@recompute_option
@day_option("--date", "day", "Of issue. Default: today.")
@click.option(
    "--preview",
    metavar="DIR",
    type=FOLDER,
    help="Issue nothing, and write the PDFs here to look at.",
)
@names_option
@click.option(
    "--certificate",
    "participant",
    metavar="ID",
    help="With --amend, replace only this certificate.",
)
@by_option
def issue(
    round_name: str,
    reason: str | None,
    keep_assigned: bool,
    recompute: bool,
    day: date | None,
    preview: Path | None,
    names_checked: bool,
    participant: str | None,
    by: str | None,
) -> None:
    """Make a round's report final, with certificates, or amend it."""
    if (keep_assigned or recompute or participant or reason is not None) and not (
        reason or ""
    ).strip():
        raise click.UsageError('An amendment needs its reason: --amend "the reason".')
    amending, reason = _amending(keep_assigned, recompute), reason and reason.strip()
    if participant and amending != "carry":
        raise click.UsageError("--certificate changes no figure, and takes no such option.")
    folder = round_folder(round_name)
    check_output_path(preview, "--preview", folder.resolve().parent)
    if participant and reason:
        from ptsite.workflow.issuing.certificates import replace_certificate

        with workplace(round_name, by, day, DAYS_AHEAD) as at:
            path = shown_path(replace_certificate(at, participant, reason, preview))
        print(f"Nothing was issued. See {path}." if preview else f"Issued {path}.")
    else:
        from ptsite.workflow.issuing.report import Request

        actor = actor_in(folder, by, day or date.today())
        request = Request(
            day=actor.day,
            by=actor.by,
            reason=reason,
            amending=amending,
            preview=preview is not None,
        )
        with_names_checked(names_checked, folder, lambda: _issue_report(folder, request, preview))
    if not preview:
        kind = "amendment" if reason else "report"
        hint(f"ptsite publish, and ptsite mail {folder.resolve().name} {kind}")


def _issue_report(folder: Path, request: "Request", preview: Path | None) -> None:
    from ptsite.compose.report.revisions import changes_table
    from ptsite.language.wording import wording_for
    from ptsite.render.terminal.evaluation import plain_table
    from ptsite.workflow.issuing.report import issue_report

    draft = issue_report(folder, request, preview)
    tell("Warning", draft.warnings)
    issued, stored = draft.record.outcome, shown_path(folder / "issued" / str(draft.record.number))
    if preview:
        print(f"Nothing was issued. The PDFs are in {preview}; the certificates name laboratories.")
    else:
        print(f"Issued revision {issued.revisions[-1].number} in {stored}.")
        name = issued.revisions[-1].authorised_by
        print(
            printable(f"It says that {name} authorised it.")
            if name
            else "It names nobody as authorising it: there was no approval, --by or git user.name."
        )
    if len(issued.revisions) > 1:
        table = changes_table(issued.revisions[-1].changes, issued, wording_for())
        print(f"Ratings that changed:\n{plain_table(table)}" if table else "No rating changed.")
