"""Sees every change that a command is about to make on disk, by whichever function."""

import os
import sys
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from unittest.mock import patch

_WRITING = os.O_WRONLY | os.O_RDWR
_watchers = []


def _audit(event, arguments):
    if not _watchers or event not in ("open", "os.rename", "os.mkdir", "os.link"):
        return
    path = arguments[1] if event in ("os.rename", "os.link") else arguments[0]
    if isinstance(path, int) or (event == "open" and not arguments[2] & _WRITING):
        return
    if event != "os.mkdir" or not Path(path).exists():
        _tell(event, Path(path).absolute())


def _tell(event, path):
    # The watcher's own writes are not watched.
    watcher = _watchers.pop()
    try:
        watcher(event, path)
    finally:
        _watchers.append(watcher)


@cache
def _start_auditing():
    """A hook cannot be removed, and slows all tests after it."""
    sys.addaudithook(_audit)


@contextmanager
def watching(folder, before_change):
    """A file's content is one more change, "fsync": that is where a full disk shows."""
    _start_auditing()
    opened, fsync = [], os.fsync

    def watcher(event, path):
        if event == "open":
            opened.append(path)
        if path.is_relative_to(folder):
            before_change(event, path)

    def watched_fsync(descriptor):
        _tell("fsync", opened[-1])
        fsync(descriptor)

    _watchers.append(watcher)
    try:
        with patch.object(os, "fsync", watched_fsync):
            yield
    finally:
        _watchers.pop()
