"""A round's log, to read."""

from collections.abc import Iterator

from ptsite.errors import printable
from ptsite.model.desk import Event


def event_lines(event: Event) -> Iterator[str]:
    whom = " ".join(filter(None, (event.participant, event.lab and f"({event.lab})")))
    details = ", ".join(f"{name} {value}" for name, value in event.details.items())
    head = [str(event.day), event.code, event.what, whom, details, event.by and f"by {event.by}"]
    yield printable("  ".join(filter(None, head)))
    yield from (f"    {printable(line)}" for line in (event.text or "").splitlines())
