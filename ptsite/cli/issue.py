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
    day: datetime | None,
    preview: Path | None,
    names_checked: bool,
) -> None:
    """Make a round's report final, with certificates, or amend it."""
    if (keep_assigned or reason is not None) and not (reason or "").strip():
        raise click.UsageError('An amendment needs its reason: --amend "the reason".')
    from ptsite.compose.report.revisions import changes_table
    from ptsite.desk.issuing import draft_issue
    from ptsite.language.wording import wording_for
    from ptsite.render.terminal.summary import plain_table

    folder = round_folder(round_name)
    check_output_path(preview, "--preview", folder.resolve().parent)
    when = day.date() if day else date.today()
    draft = draft_issue(
        folder, when, reason and reason.strip(), keep_assigned, bool(preview), names_checked
    )
    tell("Warning", draft.warnings)
    report = draft.record.report
    if preview:
        for name, content in draft.documents.items():
            (preview / name).parent.mkdir(parents=True, exist_ok=True)
            (preview / name).write_bytes(content)
        print(f"Nothing was issued. The PDFs are in {preview}; the certificates name laboratories.")
    else:
        stored = shown_path(draft.store())
        print(f"Issued revision {report.revisions[-1].number} in {stored}. Commit it, and push.")
    if len(report.revisions) > 1:
        table = changes_table(report.revisions[-1].changes, report, wording_for())
        print(f"Ratings that changed:\n{plain_table(table)}" if table else "No rating changed.")
