"""The command that publishes by git."""

import click

from ptsite.cli.console import counted, tell
from ptsite.cli.options import actor_in, by_option, required_config
from ptsite.errors import printable, shown_path


@click.command()
@click.option("--yes", is_flag=True, help="Do not ask before pushing.")
@by_option
def publish(yes: bool, by: str | None) -> None:
    """Check, commit, take in colleagues' commits, and push.

    Only ptsite's own folders and files are committed. It never forces. A conflict, or a host that
    refuses, changes nothing.
    """
    from ptsite.plugin.own_content import check_site
    from ptsite.read.site_config import read_site_config
    from ptsite.workflow import publishing

    config = read_site_config(required_config(None))
    changes, report = publishing.checked_changes(config, check_site)
    tell("Doubt", report.doubts)
    tell("Warning", [*report.warnings, *report.unpublished])
    for path, change in changes.files.items():
        print(printable(f"{change}: {shown_path(path)}"), flush=True)
    if changes.files and changes.host and not yes:
        question = f"Publish {counted(len(changes.files), 'file')} to {changes.host.address}?"
        click.confirm(printable(question), abort=True, err=True)
    done = publishing.publish(config, actor_in(config.file, by, None), check_site, changes.stamp)
    if done.taken_in:
        print(f"Took in {counted(done.taken_in, 'commit')} of colleagues.")
    for line in done.said.splitlines():
        print(printable(f"The host says: {line}"))
    address = printable(done.host.address)
    print(f"Pushed to {address}." if done.is_pushed else "There was nothing to publish.")
    tell("Warning", done.warnings)
