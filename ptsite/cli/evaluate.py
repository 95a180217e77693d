"""Commands that show figures: of a round, under other methods, and over rounds."""

import json
from pathlib import Path

import click

from ptsite.cli.console import hold_on_to_memory, tell, write_data
from ptsite.cli.options import check_output_path, round_folder, rounds_dir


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
    hold_on_to_memory()
    from ptsite.conclude.outcome import outcome
    from ptsite.model.doubts import faults_of, without_doubts

    folder = round_folder(round_name)
    check_output_path(xlsx, "--xlsx", folder)
    evaluation = outcome(folder, recompute=recompute)
    tell("Doubt", doubts := faults_of(evaluation.doubts))
    tell("Warning", without_doubts(evaluation.warnings, doubts))

    if xlsx:
        from ptsite.language.wording import wording_for
        from ptsite.render.tables.downloads import column_key, report_workbook
        from ptsite.render.tables.frames import answers_table, evaluation_tables, with_places
        from ptsite.writing import write_file

        tables = evaluation_tables(evaluation)
        tables["results"] = with_places(tables["results"], evaluation.inputs, folder)
        if evaluation.inputs and evaluation.inputs.plan.questions:
            tables["answers"] = answers_table(evaluation.inputs, folder)
        w = wording_for()
        write_file(xlsx, report_workbook(evaluation.plan, tables, column_key(tables, w), w))
    if as_json:
        from ptsite.render.tables.as_json import json_pieces

        for piece in json_pieces(evaluation):
            click.echo(piece, nl=False)
    elif as_csv:
        from ptsite.render.tables.frames import evaluation_tables
        from ptsite.render.tables.spreadsheets import csv_text

        write_data(csv_text(evaluation_tables(evaluation)["scores"]))
    elif not xlsx:
        from ptsite.render.terminal.evaluation import summary_text

        print(summary_text(evaluation))


@click.command()
@click.argument("round_name", metavar="ROUND")
@click.option("--json", "as_json", is_flag=True, help="Print every figure, unrounded, as JSON.")
@click.option("--all", "every_method", is_flag=True, help="Also try the median and the mean.")
def compare(round_name: str, as_json: bool, every_method: bool) -> None:
    """Compare the methods for a round's assigned values.

    Shows the assigned value, its uncertainty and sigma_pt under each method that applies, and whose
    rating depends on the choice. ROUND is a folder's path, or its name under rounds/.
    """
    from ptsite.evaluate.compare_methods import compare_methods
    from ptsite.read.loader import read_round
    from ptsite.render.terminal.evaluation import comparison_json, comparison_text

    round_ = read_round(round_folder(round_name))
    tell("Warning", round_.warnings)
    comparisons = compare_methods(round_, every_method)
    if as_json:
        content = comparison_json(round_.plan, comparisons)
        write_data(json.dumps(content, allow_nan=False, ensure_ascii=False) + "\n")
    else:
        print(comparison_text(round_.plan, comparisons))


@click.command()
@click.option("--scheme", metavar="NAME", help="Only the rounds of this scheme.")
@click.option("--lab", metavar="LAB", help="Show this laboratory's scores instead.")
def history(scheme: str | None, lab: str | None) -> None:
    """Show precision, or a laboratory's scores, over the published rounds.

    Rounds form a history when round.yml gives them the same scheme. The output holds figures of
    private rounds, and is for the provider only.
    """
    from ptsite.conclude.outcome import conclude
    from ptsite.errors import choose_from, quoted
    from ptsite.model.names import folded
    from ptsite.read.project import read_project
    from ptsite.render.terminal.evaluation import history_text, laboratory_text
    from ptsite.workflow.history import rounds_of

    project = read_project(rounds_dir())
    entries = [entry for entry in project.rounds if entry.plan.scheme]
    if scheme is not None:
        earlier = {score.scheme for score in project.earlier.get(lab or "", ())}
        known = sorted({entry.plan.scheme or "" for entry in entries} | earlier)
        entries = [entry for entry in entries if folded(entry.plan.scheme) == folded(scheme)]
        if folded(scheme) not in map(folded, known):
            remedy = choose_from(scheme, known) if known else "Set scheme in each round.yml."
            problem = f"no round has the scheme {quoted(scheme)}. {remedy}"
            raise click.BadParameter(problem, param_hint="--scheme")
    if lab is not None:
        print(laboratory_text(rounds_of(project, lab, scheme)))
        return
    entries.sort(key=lambda entry: entry.plan.when)
    outcomes = (conclude(entry, project.provider) for entry in entries)
    print(history_text(list(filter(None, outcomes))))
