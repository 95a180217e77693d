"""The command that opens the desk in a browser."""

from pathlib import Path

import click

from ptsite.cli.options import config_file


@click.command()
@click.option("--port", type=click.IntRange(0, 65535), help="0 takes a free one.")
@click.option("--no-browser", is_flag=True, help="Only print its address.")
def desk(port: int | None, no_browser: bool) -> None:
    """Run your rounds in a browser, without a terminal.

    Outside a provider's repository, it offers to make one.
    """
    import webbrowser

    from ptsite.desk.app import listening, serve
    from ptsite.desk.state import Desk

    try:
        listener = listening(port)
    except OSError as error:
        raise click.BadParameter(f"{error.strerror}.", param_hint="--port") from None
    own = Desk(Path.cwd(), config_file(), listener.getsockname()[1])
    print(f"The desk is at {own.guards.address}")
    print("Keep this window open while you work. Ctrl+C closes the desk.", flush=True)
    serve(own, listener, lambda: no_browser or webbrowser.open(own.guards.address_for_once()))
