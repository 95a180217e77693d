"""The command that shows how much depends on the choice of method."""

import json

import click

from ptsite.cli.console import tell, write_data
from ptsite.cli.locate import round_folder


@click.command()
@click.argument("round_name", metavar="ROUND")
@click.option("--json", "as_json", is_flag=True, help="Print every figure, unrounded, as JSON.")
@click.option("--all", "every_method", is_flag=True, help="Also try the median and the mean.")
def compare(round_name: str, as_json: bool, every_method: bool) -> None:
    """Compare the methods for a round's assigned values.

    Shows the assigned value, its uncertainty and sigma_pt under each method that applies, and whose
    rating depends on the choice. ROUND is a folder's path, or its name under rounds/.
    """
    from ptsite.evaluate.comparing import compare_methods
    from ptsite.read.round import read_round
    from ptsite.render.terminal.comparison import comparison_json, comparison_text

    round_ = read_round(round_folder(round_name))
    tell("Warning", round_.warnings)
    comparisons = compare_methods(round_, every_method)
    if as_json:
        content = comparison_json(round_.plan, comparisons)
        write_data(json.dumps(content, allow_nan=False, ensure_ascii=False) + "\n")
    else:
        print(comparison_text(round_.plan, comparisons))
