"""A line on the terminal for what takes long, and nothing in a log."""

import sys
from collections.abc import Iterable
from typing import TypeVar

T = TypeVar("T")

_AFTER_SECONDS = 2


def shown(steps: Iterable[T], what: str, total: int) -> Iterable[T]:
    if not sys.stderr.isatty():
        return steps
    from tqdm import tqdm

    # Its own thread would make forking unsafe.
    tqdm.monitor_interval = 0
    return tqdm(steps, what, total, leave=False, delay=_AFTER_SECONDS, unit="")
