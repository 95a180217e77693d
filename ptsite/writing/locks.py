"""Locks on folders, which end with the process that holds them.

Libraries for this leave a lock file behind, which would lie in the provider's repository.
"""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from ptsite.errors import shown_path

_SECONDS_BETWEEN_TRIES = 0.1

if sys.platform == "win32":

    def _acquire(folder: Path, held: ExitStack) -> None:
        flags = os.O_CREAT | os.O_EXCL | os.O_TEMPORARY
        held.callback(os.close, os.open(folder / ".ptsite-lock", flags))

else:
    import fcntl

    def _acquire(folder: Path, held: ExitStack) -> None:
        held.callback(os.close, descriptor := os.open(folder, os.O_RDONLY))
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)


def try_lock(folder: Path) -> ExitStack | None:
    """None if another run has it. A disk that knows no locks does not stop the work."""
    held = ExitStack()
    try:
        _acquire(folder, held)
    except (BlockingIOError, FileExistsError):
        held.close()
        return None
    except OSError:
        pass
    return held


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Waits for its turn."""
    if (held := try_lock(folder)) is None:
        print(f"Waiting for another run of ptsite in {shown_path(folder)}", file=sys.stderr)
    while held is None:
        time.sleep(_SECONDS_BETWEEN_TRIES)
        held = try_lock(folder)
    with held:
        yield
