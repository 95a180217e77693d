"""The command that brings a repository up to the installed ptsite."""

from collections.abc import Iterator
from difflib import unified_diff
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ptsite.cli.console import counted, hint, tell
from ptsite.cli.locate import required_config, rounds_dir
from ptsite.cli.site import END_OF_SUPPORT
from ptsite.errors import Faults, printable, shown_path

if TYPE_CHECKING:
    from ptsite.conclude.since_release_2 import ChangedVerdicts


@click.command()
@click.option("--dry-run", is_flag=True, help="Show what would change, and change nothing.")
def upgrade(dry_run: bool) -> None:
    """Renew the pins, the workflows, the hook and git's settings.

    Run it after installing a later ptsite. Your own edits are kept, and no round is touched.
    """
    from ptsite.desk.upgrading import HOOK, planned_upgrade, published_differences, read_differently

    config = required_config(None)
    root, rounds, faults = config.parent, rounds_dir(config), Faults()
    planned = planned_upgrade(config, rounds)
    published = dict(published_differences(rounds, faults))
    changes = [line for path, new in planned.files.items() for line in _change(path, new)]
    changes += (f"{shown_path(path)}: removed" for path in planned.removed)
    if not dry_run:
        planned.write()
    print("\n".join(map(printable, changes)) or "Nothing needs renewing.")
    for name, fault in read_differently(rounds):
        print(printable(f"{name}: as it is now read: {fault.place}: {fault.problem}"))
    print("\n".join(map(printable, _verdicts(published))))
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


def _verdicts(published: dict[str, "ChangedVerdicts | None"]) -> Iterator[str]:
    for name, found in published.items():
        if found is None:
            yield f"{name}: cannot be compared, since its inputs have changed or cannot be read."
            continue
        tense = "this ptsite would compute" if found.is_issued else "unlike 0.2, this ptsite gives"
        if found.figures:
            yield f"{name}: {tense} other figures for {'; '.join(found.figures)}."
        if found.signals:
            yield f"{name}: {tense} other signals in {'; '.join(found.signals)}."
        yield from (f"{name}: a doubt: {problem}" for problem in found.doubts)
    differing = [found for found in published.values() if found]
    if any(found.is_issued for found in differing):
        yield (
            "Issued rounds are still shown as issued. To adopt the new figures or signals, amend "
            "with --recompute."
        )
    if not all(found.is_issued for found in differing):
        yield (
            "A preliminary report changes with your next push, and shows a result in doubt as "
            "under review. Tell its participants."
        )
    if not published:
        yield "No round is published, so no verdict can differ."
    elif not differing and (same := sum(found is not None for found in published.values())):
        yield f"No figure or signal would differ, in {counted(same, 'round')} compared."
