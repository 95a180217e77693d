"""A hidden folder beside a file's place, in which the file is made."""

import os
import secrets
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ptsite.writing.locks import try_lock

UNFINISHED = ".unfinished-"

# On Windows a private folder would pass its ACL on to all that is made in it.
_MODE = 0o700 if os.name == "posix" else 0o777


@contextmanager
def scratch_in(
    parent: Path, prefix: str = UNFINISHED, rescue: Callable[[Path], None] = lambda _: None
) -> Iterator[Path]:
    """Yield a new scratch folder, after removing those that killed runs left.

    `rescue` sees each folder before it is removed.
    """
    for leftover in _folders(parent, prefix):
        if abandoned := try_lock(leftover):
            with abandoned:
                _remove(leftover, rescue)
    while True:
        (scratch := parent / f"{prefix}{secrets.token_hex(4)}").mkdir(_MODE)
        # Until it is locked, another run may take it for a leftover.
        if (held := try_lock(scratch)) and scratch.is_dir():
            break
    with held:
        try:
            (scratch / ".gitignore").write_bytes(b"*\n")
            yield scratch
        finally:
            _remove(scratch, rescue)
    # Windows keeps a folder for as long as its lock is held.
    shutil.rmtree(scratch, ignore_errors=True)


def link_or_copy(source: str | Path, target: str | Path) -> None:
    try:
        os.link(source, target)
    except OSError:
        shutil.copy2(source, target)


def copy_rights(source: Path, target: Path) -> None:
    """Copy the owner, group and mode, as far as that is allowed.

    Not every disk has modes, and only a member may give a file to a group.
    """
    if hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(target, -1, source.stat().st_gid)
            os.chown(target, source.stat().st_uid, -1)
    with suppress(OSError):
        shutil.copymode(source, target)


def _folders(parent: Path, prefix: str) -> list[Path]:
    with suppress(PermissionError):
        return [p for p in sorted(parent.iterdir()) if p.name.startswith(prefix) and p.is_dir()]
    return []


def _remove(scratch: Path, rescue: Callable[[Path], None]) -> None:
    rescue(scratch)
    shutil.rmtree(scratch, ignore_errors=True)
