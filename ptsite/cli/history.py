"""The command that follows precision over rounds."""

import click

from ptsite.cli.locate import rounds_dir


@click.command()
@click.option("--scheme", metavar="NAME", help="Only the rounds of this scheme.")
def history(scheme: str | None) -> None:
    """Show s_r, s_R and sigma_pt over the published rounds.

    Rounds form a history when round.yml gives them the same scheme. The output holds figures of
    private rounds, and is for the provider only.
    """
    from ptsite.conclude.outcome import conclude
    from ptsite.errors import choose_from, quoted
    from ptsite.model.folding import folded
    from ptsite.read.project import read_project
    from ptsite.render.terminal.summary import history_text

    project = read_project(rounds_dir())
    entries = [entry for entry in project.rounds if entry.plan.scheme]
    if scheme is not None:
        known = sorted({entry.plan.scheme or "" for entry in entries})
        entries = [entry for entry in entries if folded(entry.plan.scheme) == folded(scheme)]
        if not entries:
            remedy = choose_from(scheme, known) if known else "Set scheme in each round.yml."
            problem = f"no round has the scheme {quoted(scheme)}. {remedy}"
            raise click.BadParameter(problem, param_hint="--scheme")
    entries.sort(key=lambda entry: entry.plan.when)
    outcomes = (conclude(entry, project.provider) for entry in entries)
    print(history_text(list(filter(None, outcomes))))
