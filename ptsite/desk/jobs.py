"""Changes are made one at a time, apart from the request, so that a reload does not end one."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field

from markupsafe import Markup

from ptsite.errors import Fault
from ptsite.model.text import Text
from ptsite.progress import listener

_JOBS_KEPT = 50


@dataclass(frozen=True)
class Done:
    """What a change that was made has to tell, and on which screen."""

    go: str
    said: Sequence[Text] = ()
    html: Markup = field(default_factory=Markup)
    files: dict[str, bytes] = field(default_factory=dict)
    errors: Sequence[Fault] = ()
    """Faults in a part that was left undone."""
    warnings: Sequence[Fault] = ()
    keeps_typed: bool = False
    """Whether the form is still to be sent, as after a preview."""


@dataclass(frozen=True)
class Refused:
    faults: list[dict[str, str]]
    """Each has its `html`, and the name of its `field`."""
    more: str = ""
    """Further fields for the form, which ask what the faults leave open."""


@dataclass
class Job:
    id: str
    form: str
    """The name under which the browser keeps what was typed for it."""
    done: int = 0
    total: int = 0
    result: Done | Refused | None = None
    ended: threading.Event = field(default_factory=threading.Event)

    def tell(self, done: int, total: int) -> None:
        self.done, self.total = done, total


class Jobs:
    def __init__(self) -> None:
        self._jobs: dict[str, Job] = {}
        self._lock, self._worker = threading.Lock(), ThreadPoolExecutor(1)

    def start(self, id_: str, form: str, work: Callable[[], Done | Refused]) -> tuple[Job, bool]:
        """Return the job, and whether it is new. A form that is sent twice has one ID."""
        with self._lock:
            if id_ in self._jobs:
                return self._jobs[id_], False
            for old in [job for job in self._jobs.values() if job.result][:-_JOBS_KEPT]:
                del self._jobs[old.id]
            job = self._jobs[id_] = Job(id_, form)
        self._worker.submit(_run, job, work)
        return job, True

    def get(self, id_: str) -> Job | None:
        return self._jobs.get(id_)

    def running(self) -> Job | None:
        with self._lock:
            return next((job for job in self._jobs.values() if not job.ended.is_set()), None)

    def finish(self) -> None:
        """Wait for what is under way, unless the user insists. A write is whole in any case."""
        with suppress(KeyboardInterrupt):
            self._worker.shutdown()


def _run(job: Job, work: Callable[[], Done | Refused]) -> None:
    listener.set(job.tell)
    try:
        job.result = work()
    finally:
        job.ended.set()
