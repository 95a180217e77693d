"""Locks on folders. The system holds them, so they end with their process, however that ends."""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from ptsite.errors import shown_path

LOCK_FILE = ".ptsite-lock"
_SECONDS_BETWEEN_TRIES = 0.1


def try_lock(folder: Path) -> ExitStack | None:
    """Lock a folder, or return None if another run holds its lock.

    A disk that knows no locks does not stop the work.
    """
    from filelock import FileLock, Timeout  # It is slow to import, and readers lock nothing.

    held, path = ExitStack(), folder / LOCK_FILE
    # filelock would create a folder that is missing.
    if not folder.is_dir():
        return held
    try:
        # Colleagues who share the folder must be able to open the file.
        held.enter_context(FileLock(path, blocking=False, mode=0o666, fallback_to_soft=False))
    except Timeout:
        return None
    except (OSError, NotImplementedError):
        pass
    held.callback(_remove, path)
    return held


def _remove(path: Path) -> None:
    """Remove the file while it is held. On Windows that fails, and filelock does it afterwards."""
    with suppress(OSError):
        path.unlink()


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Wait for the folder's lock, and hold it."""
    if (held := try_lock(folder)) is None:
        print(f"Waiting for another run of ptsite in {shown_path(folder)}", file=sys.stderr)
    while held is None:
        time.sleep(_SECONDS_BETWEEN_TRIES)
        held = try_lock(folder)
    with held:
        yield
