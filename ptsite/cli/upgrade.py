"""The command that brings a repository up to the installed ptsite."""

from collections.abc import Iterator
from contextlib import suppress
from difflib import unified_diff
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ptsite.cli.console import counted, hint, tell
from ptsite.cli.options import required_config, rounds_dir
from ptsite.cli.site import END_OF_SUPPORT
from ptsite.decoding import decode
from ptsite.errors import Faults, Place, printable, quoted, refusal, shown_path

if TYPE_CHECKING:
    from ptsite.conclude.since_release_2 import ChangedVerdicts


@click.command()
@click.option("--dry-run", is_flag=True, help="Show what would change, and change nothing.")
@click.option("--encoding", metavar="NAME", help="Of laboratories.csv, if that is not Unicode.")
def upgrade(dry_run: bool, encoding: str | None) -> None:
    """Renew the pins, the workflows, the hook and git's settings, and migrate stored files.

    Run it after installing a later ptsite. Your own edits and files are kept.
    """
    from ptsite.workflow import migrations
    from ptsite.workflow.mailing.sent import contacts_path
    from ptsite.workflow.upgrading import (
        HOOK,
        planned_upgrade,
        published_differences,
        read_differently,
        telling_methods,
    )
    from ptsite.writing import locked

    config = required_config(None)
    root, rounds, faults = config.parent, rounds_dir(config), Faults()
    with locked(rounds):
        planned, moves = planned_upgrade(config, rounds), list(migrations.planned_moves(rounds))
        changes = _convert_register(rounds, encoding, dry_run)
        for source, target in moves:
            changes.append(f"{shown_path(source)}: renamed to {shown_path(target)}")
            if not dry_run:
                migrations.move_making_room(source, target)
        # In a dry run the register may not be readable yet.
        with Faults(errors=[] if dry_run else faults.warnings).gathering():
            planned.files |= migrations.note_contacts(rounds)
        changes += (line for path, new in planned.files.items() for line in _change(path, new))
        changes += (f"{shown_path(path)}: removed" for path in planned.removed)
        if not dry_run:
            planned.write()
    published = dict(published_differences(rounds, faults))
    print("\n".join(map(printable, changes)) or "Nothing needs renewing.")
    for name, fault in read_differently(rounds):
        print(printable(f"{name}: as it is now read: {fault.place}: {fault.problem}"))
    for name, method in telling_methods(rounds):
        shown = f"{name}: its issued report shows the method {quoted(method)}"
        print(printable(f"{shown}, which may name a laboratory. An amendment withholds it."))
    if contacts_path(rounds) in planned.files:
        print(
            "Earlier mail counts as sent to today's addresses and links. Where you have changed "
            "one since, run `ptsite mail` with --again LAB."
        )
    print("\n".join(map(printable, _verdicts(published))))
    tell("Warning", [*planned.warnings, *faults.warnings])
    click.echo(END_OF_SUPPORT, err=True)
    if dry_run:
        hint("nothing was changed; run `ptsite upgrade`.")
    elif changes:
        copy = f" On your own server, copy {HOOK} again." if root / HOOK in planned.files else ""
        hint(f"run `ptsite check`, commit and push.{copy}")


def _convert_register(rounds: Path, encoding: str | None, dry_run: bool) -> list[str]:
    """Convert a register that is not Unicode, once a person has chosen its reading."""
    from ptsite.workflow import migrations

    if (path := migrations.ambiguous_register(rounds)) is None:
        return []
    readings, name = migrations.register_readings(path), shown_path(path)
    if encoding is None:
        print(f"{name} is not Unicode. Its accents can be read in these ways:")
        for candidate, cells in readings.items():
            print(f"\n{candidate} ({migrations.ENCODINGS[candidate]}):")
            print("\n".join(f"  {printable(cell)}" for cell in cells))
        print(flush=True)
    if dry_run:
        return [f"{name}: converted to UTF-8, once you have chosen a reading"]
    if encoding is None:
        with suppress(click.Abort):
            encoding = click.prompt("Which is right?", type=click.Choice(list(readings)), err=True)
    if encoding is None:
        raise refusal(
            Place(path),
            "is not Unicode, and no reading was chosen. Nothing was changed.",
            'Run `ptsite upgrade --encoding NAME`, or save it from Excel as "CSV UTF-8".',
        )
    original = migrations.convert_register(path, encoding)
    return [f"{name}: converted from {encoding}; the original is {shown_path(original)}"]


def _change(path: Path, new: bytes) -> Iterator[str]:
    yield f"{shown_path(path)}: {'renewed' if path.exists() else 'added'}"
    if path.exists() and path.suffix not in (".whl", ".json"):
        before, after = (decode(x).text.splitlines() for x in (path.read_bytes(), new))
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
