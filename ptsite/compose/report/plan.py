"""A round's plan and schedule."""

from ptsite.compose.blocks import (
    Column,
    Entry,
    Fact,
    Facts,
    Notice,
    Page,
    Prose,
    Row,
    Section,
    Table,
)
from ptsite.language.wording import Wording
from ptsite.model.plan import Measurand, Plan
from ptsite.model.text import Text, joined


def plan_page(plan: Plan, w: Wording, faults: tuple[str, ...] = ()) -> Page:
    """All that is shown of a round whose results are not public."""
    notices = [Notice(w(f"status.{plan.status}.notice", reason=plan.cancelled_because))]
    notices += [Notice(fault, "unsatisfactory") for fault in faults]
    return Page("", plan.title, round_subtitle(plan), tuple(notices), (plan_section(plan, w),))


def round_subtitle(plan: Plan) -> Text:
    return joined(" · ", [plan.code, plan.scheme])


def plan_section(plan: Plan, w: Wording) -> Section:
    numbers = w(
        "plan.between" if plan.maximum_participants else "plan.at_least",
        minimum=plan.minimum_participants,
        maximum=plan.maximum_participants,
    )
    facts = [
        *(Fact(milestone_name(m.name, w), w.period(m.start, m.end)) for m in plan.schedule),
        Fact(w("participants"), numbers),
        *([Fact(w("coordinator"), plan.coordinator)] if plan.coordinator else []),
    ]
    prose = [Prose(plan.prose)] if plan.prose else []
    return Section("plan", w("section.plan"), (Facts(tuple(facts)), _measurands(plan, w), *prose))


def milestone_name(name: str, w: Wording) -> Text:
    return w(f"date.{name}") if f"date.{name}" in w else name[:1].upper() + name[1:]


def _measurands(plan: Plan, w: Wording) -> Table:
    def texts(measurand: Measurand) -> dict[str, str | None]:
        return {
            "part": measurand.part,
            "measurand": measurand.name,
            "code": measurand.id,
            "standard": measurand.standard,
            "unit": str(measurand.unit),
            "replicates": str(measurand.replicates),
            "levels": "; ".join(measurand.levels),
            "item": measurand.item,
            "instructions": measurand.instructions,
        }

    rows = [texts(measurand) for measurand in plan.measurands]
    used = [key for key in rows[0] if any(row[key] for row in rows)]
    prose = ("measurand", "standard", "levels", "item", "instructions")
    return Table(
        "measurands",
        w("table.measurands"),
        tuple(Column(w(key), "prose" if key in prose else "text") for key in used),
        tuple(Row(tuple(Entry(row[key] or "") for key in used)) for row in rows),
    )
