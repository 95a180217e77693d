"""The command that brings a repository up to the installed ptsite."""

from collections.abc import Iterator
from difflib import unified_diff
from pathlib import Path

import click

from ptsite.cli.console import counted, hint, tell
from ptsite.cli.locate import required_config, rounds_dir
from ptsite.cli.site import END_OF_SUPPORT
from ptsite.errors import Faults, printable, shown_path


@click.command()
@click.option("--dry-run", is_flag=True, help="Show what would change, and change nothing.")
def upgrade(dry_run: bool) -> None:
    """Renew the pins, the workflows, the hook and git's settings.

    Run it after installing a later ptsite. Your own edits are kept, and no round is touched.
    """
    from ptsite.desk.upgrading import HOOK, issued_differences, planned_upgrade

    config = required_config(None)
    root, rounds, faults = config.parent, rounds_dir(config), Faults()
    planned, issued = planned_upgrade(config, rounds), dict(issued_differences(rounds, faults))
    changes = [line for path, new in planned.files.items() for line in _change(path, new)]
    changes += (f"{shown_path(path)}: removed" for path in planned.removed)
    if not dry_run:
        planned.write()
    print("\n".join(map(printable, changes)) or "Nothing needs renewing.")
    print("\n".join(map(printable, _verdicts(issued))))
    tell("Warning", [*planned.warnings, *faults.warnings])
    click.echo(END_OF_SUPPORT, err=True)
    if dry_run:
        hint("nothing was changed; run `ptsite upgrade`.")
    elif changes:
        copy = f" On your own server, copy {HOOK} again." * (root / HOOK in planned.files)
        hint(f"run `ptsite check`, commit and push.{copy}")


def _change(path: Path, new: bytes) -> Iterator[str]:
    yield f"{shown_path(path)}: {'renewed' if path.exists() else 'added'}"
    if path.exists() and path.suffix not in (".whl", ".json"):
        before, after = (x.decode(errors="replace").splitlines() for x in (path.read_bytes(), new))
        lines = list(unified_diff(before, after, n=0, lineterm=""))[2:]
        yield from (f"  {line}" for line in lines if not line.startswith("@@"))


def _verdicts(issued: dict[str, list[str] | None]) -> Iterator[str]:
    for name, labels in issued.items():
        if labels is None:
            yield f"{name}: cannot be compared, since its inputs have changed or cannot be read."
        elif labels:
            yield f"{name}: this ptsite would compute other figures for {'; '.join(labels)}."
    if any(issued.values()):
        yield "They are still shown as issued. To adopt the new figures, amend with --recompute."
    elif same := sum(labels == [] for labels in issued.values()):
        yield f"No issued figure would differ, in {counted(same, 'round')} compared."
    elif not issued:
        yield "No round is issued, so no issued figure can differ."
