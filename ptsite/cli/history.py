"""The command that follows precision over rounds."""

import click

from ptsite.cli.locate import rounds_dir


@click.command()
@click.option("--scheme", metavar="NAME", help="Only the rounds of this scheme.")
@click.option("--lab", metavar="LAB", help="Show this laboratory's scores instead.")
def history(scheme: str | None, lab: str | None) -> None:
    """Show precision, or a laboratory's scores, over the published rounds.

    Rounds form a history when round.yml gives them the same scheme. The output holds figures of
    private rounds, and is for the provider only.
    """
    from ptsite.conclude.outcome import conclude
    from ptsite.desk.laboratory_history import rounds_of
    from ptsite.errors import choose_from, quoted
    from ptsite.model.folding import folded
    from ptsite.read.project import read_project
    from ptsite.render.terminal.summary import history_text, laboratory_text

    project = read_project(rounds_dir())
    entries = [entry for entry in project.rounds if entry.plan.scheme]
    if scheme is not None:
        earlier = {one.scheme for one in project.earlier.get(lab or "", ())}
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
