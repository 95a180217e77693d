"""Commands on a round."""

from pathlib import Path

import click

from ptsite.cli.console import collect_seldom, tell, write_data
from ptsite.cli.locate import check_output_path, round_folder


@click.command()
@click.argument("round_name", metavar="ROUND")
@click.option("--json", "as_json", is_flag=True, help="Print every figure, unrounded, as JSON.")
@click.option("--csv", "as_csv", is_flag=True, help="Print the scores as CSV.")
@click.option(
    "--xlsx",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write all tables to a workbook.",
)
@click.option("--recompute", is_flag=True, help="Compute afresh, whatever was issued or kept.")
def evaluate(
    round_name: str, as_json: bool, as_csv: bool, xlsx: Path | None, recompute: bool
) -> None:
    """Give a round's figures, whatever its status.

    An issued round has those that were issued or, once its inputs have changed, those that an
    amendment would have. ROUND is a folder's path, or its name under rounds/.
    """
    if as_json and as_csv:
        raise click.UsageError("Choose --json or --csv.")
    collect_seldom()
    from ptsite.conclude.outcome import outcome
    from ptsite.model.doubts import faults_of, without_doubts

    folder = round_folder(round_name)
    check_output_path(xlsx, "--xlsx", folder)
    evaluation = outcome(folder, recompute=recompute)
    tell("Doubt", doubts := faults_of(evaluation.doubts))
    tell("Warning", without_doubts(evaluation.warnings, doubts))

    if xlsx:
        from ptsite.language.wording import wording_for
        from ptsite.render.tables.downloads import report_workbook
        from ptsite.render.tables.frames import answers_table, evaluation_tables, with_places
        from ptsite.writing import write_file

        tables = evaluation_tables(evaluation)
        tables["results"] = with_places(tables["results"], evaluation.inputs, folder)
        if evaluation.inputs and evaluation.inputs.plan.questions:
            tables["answers"] = answers_table(evaluation.inputs, folder)
        write_file(xlsx, report_workbook(evaluation.plan, tables, wording_for()))
    if as_json:
        # Four times quicker than the standard library, and already loaded.
        from pydantic_core import to_json

        from ptsite.render.tables.as_json import evaluation_json

        click.echo(to_json(evaluation_json(evaluation), inf_nan_mode="null"))
    elif as_csv:
        from ptsite.render.tables.frames import evaluation_tables
        from ptsite.render.tables.spreadsheets import csv_text

        write_data(csv_text(evaluation_tables(evaluation)["scores"]))
    elif not xlsx:
        from ptsite.render.terminal.summary import summary_text

        print(summary_text(evaluation))
