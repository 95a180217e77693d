"""How far long work has come: a line on the terminal, a bar at the desk, and nothing in a log."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
Listener = Callable[[int, int], None]
"""It is told how many steps are done, and how many there are."""

listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_AFTER_SECONDS = 2


def shown(steps: Iterable[T], what: str, total: int) -> Iterable[T]:
    if tell := listener.get():
        return _told(steps, total, tell)
    if not sys.stderr.isatty():
        return steps
    from tqdm import tqdm

    # Its own thread would make forking unsafe.
    tqdm.monitor_interval = 0
    return tqdm(steps, what, total, leave=False, delay=_AFTER_SECONDS, unit="")


def _told(steps: Iterable[T], total: int, tell: Listener) -> Iterator[T]:
    tell(0, total)
    for done, step in enumerate(steps, start=1):
        yield step
        tell(done, total)
