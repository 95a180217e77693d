"""A repository's tooling brought up to the installed ptsite, around the provider's own edits."""

import re
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from pathlib import Path

from packaging.utils import canonicalize_name

from ptsite.conclude.since_release_2 import ChangedVerdicts, differences
from ptsite.disclose.possible_names import NameFinder, stated_methods
from ptsite.errors import Fault, Faults, InputError, Place
from ptsite.model.doubts import faults_of
from ptsite.publish.leak_check import leak_check
from ptsite.read.files import read_bytes, read_text
from ptsite.read.loader import RoundLoader
from ptsite.read.plans.json_schema import SCHEMA_FILE, round_schema_text
from ptsite.read.project import read_shared, round_folders
from ptsite.read.provider import read_provider
from ptsite.read.results.cell_formats import UnseenContent
from ptsite.records.reports import issued_revision, latest_issue
from ptsite.workflow.init import SCAFFOLD, scaffold_files
from ptsite.workflow.launchers import FOR_MACOS, launcher_files
from ptsite.workflow.receiving.warnings import out_of_order
from ptsite.workflow.requirements import HEADING, requirement_files
from ptsite.writing import write_files

HOOK = "deploy/post-receive"
_EARLIER = SCAFFOLD.with_name("earlier-scaffolds")
_MERGED = (".github/workflows/publish.yml", ".github/workflows/check.yml", HOOK)
_GUARD = "ptsite.guard"
_COMPLETED = (".gitignore", ".gitattributes")
_NAME = re.compile(r"(?:\./vendor/)?(ptsite(?=-[0-9])|[A-Za-z0-9][\w.-]*)")


@dataclass
class Upgrade:
    files: dict[Path, bytes] = field(default_factory=dict)
    """Only the files that change."""
    removed: list[Path] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)

    def put(self, path: Path, content: bytes) -> None:
        """Plan a file's content, if it changes. A text keeps the line ends that git gave it."""
        old = read_bytes(path) if path.exists() else b""
        if b"\r\n" in old and path.suffix != ".whl" and path.name != Path(HOOK).name:
            content = content.replace(b"\n", b"\r\n")
        if content != old:
            self.files[path] = content

    def write(self) -> None:
        write_files(self.files, executable=[path for path in self.files if path.name == FOR_MACOS])
        for path in self.removed:
            path.unlink(missing_ok=True)


def planned_upgrade(config: Path, rounds_dir: Path) -> Upgrade:
    """Plan the upgrade. A file that the provider deleted stays away, except for git's settings."""
    upgrade, ours, root = Upgrade(), scaffold_files(SCAFFOLD), config.parent
    _guard(config, ours["mkdocs.yml"].decode(), upgrade)
    if (root / "requirements.txt").exists():
        _renew_requirements(root, upgrade)
    for name in (name for name in _MERGED if (root / name).exists()):
        _merge(root / name, name, ours[name].decode(), upgrade)
    for name in _COMPLETED:
        own = read_text(root / name).splitlines() if (root / name).exists() else []
        missing = [line for line in ours[name].decode().splitlines() if line not in own]
        if any(not line.startswith("#") for line in missing):
            # Of two lines on one path the later wins, and that must be the provider's.
            upgrade.put(root / name, "\n".join([*missing, *own, ""]).encode())
    for path, content in launcher_files(root).items():
        # A file of that name may be the provider's own.
        old = read_bytes(path) if path.exists() else None
        if old is None or (old != content and b"Written by ptsite" in old):
            upgrade.files[path] = content
    if (rounds_dir / SCHEMA_FILE).exists():
        upgrade.put(rounds_dir / SCHEMA_FILE, round_schema_text().encode())
    return upgrade


def published_differences(
    rounds_dir: Path, faults: Faults
) -> Iterator[tuple[str, ChangedVerdicts | None]]:
    """Yield each published round, with None if it cannot be compared."""
    for folder in round_folders(rounds_dir):
        found, is_published = None, True
        with Faults(errors=faults.warnings).gathering():
            loader = RoundLoader(folder)
            is_published = bool(issued_revision(folder)) or loader.file.plan.status == "published"
            found = differences(loader.to_evaluate()) if is_published else None
        if is_published:
            yield folder.name, found


def telling_methods(rounds_dir: Path) -> Iterator[tuple[str, str]]:
    """Yield each issued round with a method that it shows, and that would now be withheld."""
    with suppress(InputError):
        leaks = leak_check(read_shared(rounds_dir, Faults()))
        for folder in round_folders(rounds_dir):
            with suppress(InputError):
                if issued := latest_issue(folder):
                    outcome, recipients = issued.record.outcome, issued.record.recipients.items()
                    labs: dict[str | None, str] = {
                        id_: to.lab
                        for id_, to in recipients
                        if to.lab in leaks.project.laboratories
                    }
                    found = NameFinder(leaks, labs.values()).in_methods(
                        stated_methods(outcome, labs)
                    )
                    yield from (
                        (folder.name, m) for m in found if m not in outcome.withheld_methods
                    )


def read_differently(rounds_dir: Path) -> Iterator[tuple[str, Fault]]:
    """Yield what is now passed over, doubted or refused in each round's results.

    The doubts of a published round are among its differences.
    """
    provider = read_provider(rounds_dir, Faults())
    for folder in round_folders(rounds_dir):
        faults, doubts = Faults(), []
        with suppress(InputError):
            round_ = RoundLoader(folder, provider).results(faults)
            doubts = faults_of(round_.doubts) if round_.plan.status != "published" else []
            doubts += out_of_order(folder, round_.inbox.dispositions)
        unseen = (fault for fault in faults.warnings if isinstance(fault, UnseenContent))
        yield from ((folder.name, fault) for fault in (*faults.errors, *unseen, *doubts))


def _guard(config: Path, ours: str, upgrade: Upgrade) -> None:
    """Add the guard extension to mkdocs.yml, or warn. The rest of the file is the provider's."""
    text, (entry,) = read_text(config), (x.strip() for x in ours.splitlines() if _GUARD in x)
    if _GUARD in text:
        return
    if key := re.search(r"(?m)^markdown_extensions: *(?:#.*)?\n(?= *-)( *)", text):
        upgrade.put(config, f"{text[: key.end()]}{entry}\n{key[1]}{text[key.end() :]}".encode())
    elif not re.search("markdown_extensions|INHERIT", text) and re.search("(?m)^site_name:", text):
        upgrade.put(config, f"{text.rstrip()}\n\nmarkdown_extensions:\n  {entry}\n".encode())
    else:
        problem = "does not stop Zensical, which would build the site without its rounds."
        remedy = f"Add {_GUARD} to its markdown_extensions."
        upgrade.warnings.append(Fault(Place(config), problem, remedy))


def _renew_requirements(root: Path, upgrade: Upgrade) -> None:
    files, path = requirement_files(), root / "requirements.txt"
    lines = files.pop(path.name).decode().splitlines()
    pinned = set(map(_package, lines)) - {None}
    own = [x for x in read_text(path).splitlines() if x != HEADING and _package(x) not in pinned]
    for name, content in files.items():
        upgrade.put(root / name, content)
    upgrade.put(path, "\n".join([*lines, *own, ""]).encode())
    wheels = sorted(root.glob("vendor/ptsite-*.whl"))
    upgrade.removed += (wheel for wheel in wheels if f"vendor/{wheel.name}" not in files)


def _package(line: str) -> str | None:
    return canonicalize_name(found[1]) if (found := _NAME.match(line.strip())) else None


def _merge(path: Path, name: str, ours: str, upgrade: Upgrade) -> None:
    """Merge ptsite's new file into the provider's, or put it beside it on a conflict.

    The base is whichever of ptsite's versions the provider's file is most like.
    """
    theirs = read_text(path)
    python = re.search(r"""python-version: *["']?([0-9.]+)""", theirs)
    written = (
        scaffold_files(folder, python=python and python[1])[name].decode()
        for folder in (SCAFFOLD, *sorted(_EARLIER.iterdir()))
    )
    lines = theirs.splitlines()
    base = max(written, key=lambda text: SequenceMatcher(None, text.splitlines(), lines).ratio())
    merged = ours if theirs == base else theirs if ours == base else _by_git(theirs, base, ours)
    if merged is not None:
        if merged != theirs:
            upgrade.put(path, merged.encode())
        return
    upgrade.put(beside := path.with_name(f"{path.name}.new"), ours.encode())
    upgrade.warnings.append(
        Fault(
            Place(path),
            "is left as it is, since your edits and ptsite's could not be joined.",
            f"Take what it lacks from {beside.name}, and then delete that file.",
        )
    )


def _by_git(theirs: str, base: str, ours: str) -> str | None:
    """Return git's three-way merge, or None on a conflict or without git."""
    with tempfile.TemporaryDirectory() as scratch:
        files = {
            Path(scratch, str(n)): text.encode() for n, text in enumerate((theirs, base, ours))
        }
        write_files(files)
        try:
            done = subprocess.run(
                ["git", "merge-file", "-p", *files], capture_output=True, check=True
            )
        except (OSError, subprocess.CalledProcessError):
            return None
    return done.stdout.decode()
