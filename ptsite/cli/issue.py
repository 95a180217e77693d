"""The command that makes a report final."""

from datetime import date, datetime
from pathlib import Path

import click

from ptsite.cli.console import tell
from ptsite.cli.locate import check_output_path, round_folder
from ptsite.errors import shown_path


@click.command()
@click.argument("round_name", metavar="ROUND")
@click.option("--amend", "reason", metavar="REASON", help="Replace the issued report, saying why.")
@click.option(
    "--keep-assigned", is_flag=True, help="Keep the assigned values and sigma_pt as issued."
)
@click.option("--recompute", is_flag=True, help="Compute every figure afresh, kept ones too.")
@click.option("--date", "day", type=click.DateTime(["%Y-%m-%d"]), help="Of issue. Default: today.")
@click.option(
    "--preview",
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="Issue nothing, and write the PDFs here to look at.",
)
@click.option(
    "--names-checked", is_flag=True, help="Words that may be a laboratory's name are not."
)
def issue(
    round_name: str,
    reason: str | None,
    keep_assigned: bool,
    recompute: bool,
    day: datetime | None,
    preview: Path | None,
    names_checked: bool,
) -> None:
    """Make a round's report final, with certificates, or amend it."""
    if (keep_assigned or recompute or reason is not None) and not (reason or "").strip():
        raise click.UsageError('An amendment needs its reason: --amend "the reason".')
    if keep_assigned and recompute:
        raise click.UsageError("Choose --keep-assigned or --recompute.")
    from ptsite.compose.report.revisions import changes_table
    from ptsite.desk.issuing import Request, draft_issue
    from ptsite.language.wording import wording_for
    from ptsite.render.terminal.summary import plain_table
    from ptsite.writing import locked, write_files

    folder = round_folder(round_name)
    check_output_path(preview, "--preview", folder.resolve().parent)
    request = Request(
        day=day.date() if day else date.today(),
        reason=reason and reason.strip(),
        amending="recompute" if recompute else "keep_assigned" if keep_assigned else "carry",
        preview=preview is not None,
        names_checked=names_checked,
    )
    with locked(folder.resolve().parent):
        draft = draft_issue(folder, request)
        tell("Warning", draft.warnings)
        issued = draft.record.outcome
        if preview:
            write_files({preview / name: content for name, content in draft.documents.items()})
        else:
            stored = shown_path(draft.store())
    if preview:
        print(f"Nothing was issued. The PDFs are in {preview}; the certificates name laboratories.")
    else:
        print(f"Issued revision {issued.revisions[-1].number} in {stored}. Commit it, and push.")
    if len(issued.revisions) > 1:
        table = changes_table(issued.revisions[-1].changes, issued, wording_for())
        print(f"Ratings that changed:\n{plain_table(table)}" if table else "No rating changed.")
