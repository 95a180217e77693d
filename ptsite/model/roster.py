"""Who took part. This ties laboratories to IDs, so no renderer may import it."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from ptsite.model.plan import Plan


@dataclass(frozen=True)
class Enrolment:
    lab: str
    id: str | None
    """None for a guest, who reads the report and sends no results."""
    measurands: frozenset[str]
    named: bool = False
    hold: bool = False
    consent: str | None = None
    due: date | None = None
    """Its own deadline for results."""


@dataclass(frozen=True)
class Laboratory:
    lab: str
    name: str
    address: str = ""
    email: str = ""
    generation: int = 1
    """Raising it revokes the laboratory's link."""


def results_due(plan: Plan, enrolment: Enrolment) -> date | None:
    shared = plan.milestone("results")
    return enrolment.due or (shared.end if shared else None)


def enrolled_in(enrolments: Iterable[Enrolment] | None) -> dict[str, frozenset[str]] | None:
    """Return each ID's measurands, or None without a roster."""
    return (
        None
        if enrolments is None
        else {enrolment.id: enrolment.measurands for enrolment in enrolments if enrolment.id}
    )
