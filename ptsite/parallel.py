"""Independent pieces of work on two cores. The results come in the order of the pieces."""

import gc
import multiprocessing
import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

T = TypeVar("T")
R = TypeVar("R")

WORKERS = min(os.cpu_count() or 1, 2)
"""The number of workers. More would multiply the memory too."""

_forked: list[Callable[[int], Any]] = []


def in_threads(work: Callable[[T], R], pieces: Iterable[T]) -> Iterator[R]:
    """Yield each piece's result from a pool of threads, taking pieces only as they are needed."""
    with ThreadPoolExecutor(WORKERS) as pool:
        running: deque[Future[R]] = deque()
        for piece in pieces:
            running.append(pool.submit(work, piece))
            if len(running) > WORKERS:
                yield running.popleft().result()
        yield from (future.result() for future in running)


def in_processes(work: Callable[[T], R], pieces: Sequence[T]) -> Iterator[R]:
    """Yield each piece's result from forked processes, which pickle only the results.

    Where forking is not safe, the pieces are done in turn.
    """
    if sys.platform != "linux" or threading.active_count() > 1 or min(WORKERS, len(pieces)) < 2:
        yield from map(work, pieces)
        return
    _forked.append(lambda index: work(pieces[index]))
    # Without this, the collector would touch, and so copy, every page of the parent.
    gc.freeze()
    pool = ProcessPoolExecutor(WORKERS, multiprocessing.get_context("fork"), _end_with_parent)
    done = 0
    try:
        for result in pool.map(_do, range(len(pieces))):
            done += 1
            yield result
    except BrokenProcessPool:
        # A worker was killed, most likely for memory. One at a time needs less.
        yield from map(work, pieces[done:])
    finally:
        pool.shutdown(cancel_futures=True)
        gc.unfreeze()
        _forked.pop()


def _end_with_parent() -> None:
    """End this worker with its parent, or it would hold a killed build's lock for ever."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _do(index: int) -> Any:
    return _forked[-1](index)
