"""Commands on the provider's repository, its laboratories and their links."""

import csv
import io
from pathlib import Path

import click

from ptsite.cli.console import tell, write_data
from ptsite.cli.options import check_output_path, round_folder, rounds_dir
from ptsite.errors import Faults
from ptsite.language.catalogues import languages


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.option("--name", default="Proficiency testing", help="The provider's name.")
@click.option("--address", help="Its postal address.")
@click.option("--email", help="Where participants write to.")
@click.option("--url", help="Where the site will be. Private links start with it.")
@click.option("--language", default="en", type=click.Choice(languages()), help="Of the site.")
def init(folder: Path, name: str, language: str, **contact: str | None) -> None:
    """Make a provider's repository, with its secret."""
    from ptsite.workflow.init import init_repository

    init_repository(folder, name, language, **contact)
    print(
        f"Made {folder}. Back up {folder / '.ptsite-secret'} now: every link depends on it.\n"
        "Keep the repository private. Its README.md has the next steps."
    )


@click.command()
@click.option("--csv", "as_csv", is_flag=True, help="Print lab,name,email,link for a mail merge.")
@click.option("--round", "round_name", metavar="ROUND", help="Only its participants and guests.")
@click.option(
    "--output",
    metavar="FILE",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write the CSV to a file that Excel reads.",
)
def links(as_csv: bool, round_name: str | None, output: Path | None) -> None:
    """Print the laboratories' private links."""
    from ptsite.read.project import read_shared
    from ptsite.read.roster import read_roster
    from ptsite.render.tables.spreadsheets import inert
    from ptsite.seal.secret_file import load_secret, site_url
    from ptsite.writing import write_file

    check_output_path(output, "--output")
    faults = Faults()
    folder = round_folder(round_name) if round_name else None
    project = read_shared(folder.absolute().parent if folder else rounds_dir(), faults)
    wanted = set(project.laboratories)
    if folder:
        wanted = {
            row.lab
            for row in read_roster(folder, None, wanted, faults, project.provider.own_columns) or ()
        }
    faults.raise_errors()
    tell("Warning", faults.warnings)
    secret, url = load_secret(project), site_url(project)
    rows = [
        (lab, laboratory.name, laboratory.email, secret.link(url, laboratory))
        for lab, laboratory in sorted(project.laboratories.items())
        if lab in wanted
    ]
    if as_csv or output:
        text = io.StringIO()
        table = [("lab", "name", "email", "link"), *rows]
        csv.writer(text, lineterminator="\n").writerows(map(inert, row) for row in table)
        if output:
            write_file(output, text.getvalue().encode("utf-8-sig"), private=True)
        else:
            write_data(text.getvalue())
    else:
        for lab, name, _, link in rows:
            print(f"{lab}: {name}\n  {link}")


@click.command()
@click.option("--new", is_flag=True, help="Make a new secret. Every link that was sent then fails.")
@click.option("--yes", is_flag=True, help="Do not ask before replacing a secret.")
def secret(new: bool, yes: bool) -> None:
    """Check that this computer has the right secret, or make a new one."""
    from ptsite.read.project import read_shared
    from ptsite.seal.secret_file import SECRET_FILE, SECRET_VARIABLE, load_secret
    from ptsite.workflow.new_secret import finish_new_secret, make_secret

    project = read_shared(rounds_dir(), Faults())
    access = project.access
    if not new:
        finish_new_secret(project.folder)
        kind = "public demonstration secret" if access.is_demonstration else "right secret"
        print(f"This is the {kind}; its fingerprint is {load_secret(project).fingerprint}.")
        return
    if access.secret_fingerprint and not access.is_demonstration and not yes:
        click.confirm("Every link that was sent will stop working. Replace the secret?", abort=True)
    make_secret(project.folder)
    print(
        f"Wrote {SECRET_FILE}, and its fingerprint into provider.yml.\n"
        f"Back it up, set it as {SECRET_VARIABLE} where the site is published, commit and push, "
        "then send the new links with `ptsite mail`, or from `ptsite links`."
    )
