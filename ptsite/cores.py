"""Independent pieces of work on two cores. The results come in the order of the pieces."""

import gc
import multiprocessing
import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from typing import Any, TypeVar

T = TypeVar("T")
R = TypeVar("R")

WORKERS = min(os.cpu_count() or 1, 2)
"""More would multiply the memory too."""

_forked: list[Callable[[int], Any]] = []


def in_threads(work: Callable[[T], R], pieces: Iterable[T]) -> Iterator[R]:
    """Pieces are taken only as they are needed."""
    with ThreadPoolExecutor(WORKERS) as pool:
        running: deque[Future[R]] = deque()
        for piece in pieces:
            running.append(pool.submit(work, piece))
            if len(running) > WORKERS:
                yield running.popleft().result()
        yield from (future.result() for future in running)


def in_processes(work: Callable[[T], R], pieces: Sequence[T]) -> Iterator[R]:
    """Only the results are pickled. Where forking is not safe, the pieces are done in turn."""
    if sys.platform != "linux" or threading.active_count() > 1 or min(WORKERS, len(pieces)) < 2:
        yield from map(work, pieces)
        return
    _forked.append(lambda index: work(pieces[index]))
    # Or the collector would touch, and so copy, every page of the parent.
    gc.freeze()
    pool = ProcessPoolExecutor(WORKERS, multiprocessing.get_context("fork"))
    try:
        yield from pool.map(_do, range(len(pieces)))
    finally:
        pool.shutdown(cancel_futures=True)
        gc.unfreeze()
        _forked.pop()


def _do(index: int) -> Any:
    return _forked[-1](index)
