"""What a participant is asked to do, and with which items: for its page, letter and mail."""

from ptsite.compose.blocks import Column, Entry, Fact, Link, Paragraph, Row, Table
from ptsite.compose.report.plan import milestone_name
from ptsite.language.wording import Wording
from ptsite.model.names import id_order
from ptsite.model.plan import USUAL_MILESTONES
from ptsite.model.provider import Provider
from ptsite.model.text import joined
from ptsite.model.views import Participation


def task_facts(participation: Participation, w: Wording) -> tuple[Fact, ...]:
    plan = participation.plan
    own = (step.name for step in plan.schedule if step.name not in USUAL_MILESTONES)
    shown = ("report",) if plan.status == "draft" else ("testing", *own)
    facts = (
        Fact(w("own.your_id"), participation.id or ""),
        Fact(
            w("own.enrolled"), "; ".join(measurand.title for measurand in participation.measurands)
        ),
        *(
            Fact(milestone_name(m.name, w), w.period(m.start, m.end))
            for m in plan.schedule
            if m.name in shown
        ),
        Fact(
            milestone_name("results", w),
            w.day(participation.due) if participation.due and plan.status != "draft" else "",
        ),
    )
    return tuple(fact for fact in facts if fact.value)


def sending_facts(participation: Participation, provider: Provider, w: Wording) -> tuple[Fact, ...]:
    address = joined(", ", [provider.name, provider.address, provider.email])
    return (
        *task_facts(participation, w),
        *([Fact(w("own.return_to"), address)] if address else []),
    )


def own_items(participation: Participation, w: Wording) -> list[tuple[str, str]]:
    """Return each material, with the names of the participant's items of it."""
    materials: dict[str, list[str]] = {}
    for allotment in participation.items:
        materials.setdefault(allotment.material or w.plain("items"), []).append(allotment.item)
    return [(name, ", ".join(sorted(items, key=id_order))) for name, items in materials.items()]


def items_table(participation: Participation, w: Wording) -> Table | None:
    rows = tuple(Row(tuple(map(Entry, pair))) for pair in own_items(participation, w))
    columns = (Column(w("material"), "prose"), Column(w("marked"), "prose"))
    return Table("own-items", w("table.own_items"), columns, rows, sortable=False) if rows else None


def plan_link(participation: Participation, w: Wording) -> Paragraph:
    return Paragraph(
        w("section.plan"), Link(f"rounds/{participation.plan.folder}/", "plan", public=True)
    )
