"""A round's plan and schedule."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ptsite.compose.blocks import (
    ColumnKind,
    ColumnOf,
    Fact,
    Facts,
    Link,
    Links,
    Notice,
    Page,
    Prose,
    Section,
    Table,
    table_of,
)
from ptsite.language.numbers import unit_of
from ptsite.language.wording import Wording
from ptsite.model.plan import Measurand, Plan
from ptsite.model.provider import Provider
from ptsite.model.text import Text, joined


def plan_page(plan: Plan, provider: Provider, w: Wording, faults: tuple[str, ...] = ()) -> Page:
    """Build the plan's page, which is all that is shown of a round whose results are not public."""
    notices = [Notice(w(f"status.{plan.status}.notice", reason=plan.cancelled_because))]
    if how := how_to_apply(plan, provider, w):
        notices.append(Notice(how, data=tuple(after_the_deadline(plan, w).items())))
    notices += [Notice(fault, "unsatisfactory") for fault in faults]
    imprint = joined(" · ", [provider.name, plan.code, w(f"status.{plan.status}")])
    sections = (plan_section(plan, w),)
    return Page("", plan.title, round_subtitle(plan), tuple(notices), sections, imprint)


def how_to_apply(plan: Plan, provider: Provider, w: Wording) -> Text | None:
    """Say how to apply, if that is still possible.

    A site does not know the day on which it is read, so a script judges the deadline.
    """
    deadline = plan.milestone("registration")
    if plan.status != "planned" and not (plan.status == "open" and deadline):
        return None
    to = provider.email or provider.address
    until = w("apply.deadline", date=w.day(deadline.end)) if deadline else None
    key = "apply.until_then" if deadline else "apply.to"
    how = plan.how_to_join or (w(key, address=to) if to else w("apply.ask"))
    return joined(" ", [until, how])


def after_the_deadline(plan: Plan, w: Wording) -> dict[str, str]:
    """Return the last day for applications, and what a script says in place of how to apply."""
    if (deadline := plan.milestone("registration")) is None:
        return {}
    return {"until": str(deadline.end), "after": w.plain("apply.closed", date=w.day(deadline.end))}


def with_plan_document(page: Page, plan: Plan, w: Wording) -> Page:
    link = Links(((w("download.plan"), Link(f"rounds/{plan.folder}/plan.pdf", public=True)),))
    sections = (
        replace(s, blocks=(link, *s.blocks)) if s.anchor == "plan" else s for s in page.sections
    )
    return replace(page, sections=tuple(sections))


def round_subtitle(plan: Plan) -> Text:
    return joined(" · ", [plan.code, plan.scheme])


def numbers_of_participants(plan: Plan, w: Wording) -> Text:
    return w(
        "plan.between" if plan.maximum_participants else "plan.at_least",
        minimum=plan.minimum_participants,
        maximum=plan.maximum_participants,
    )


def plan_section(plan: Plan, w: Wording) -> Section:
    facts = [
        *(Fact(milestone_name(m.name, w), w.period(m.start, m.end)) for m in plan.schedule),
        Fact(w("participants"), numbers_of_participants(plan, w)),
        *([Fact(w("coordinator"), plan.coordinator)] if plan.coordinator else []),
    ]
    prose = [Prose(plan.prose)] if plan.prose else []
    return Section(
        "plan",
        w("section.plan"),
        (Facts(tuple(facts)), measurands_table(plan.measurands, w), *prose),
    )


def milestone_name(name: str, w: Wording) -> Text:
    return w(f"date.{name}") if f"date.{name}" in w else name[:1].upper() + name[1:]


def replicates_of(measurand: Measurand) -> str:
    """Return one number, or one for each level where they differ."""
    counts = {level: measurand.replicates_at(level) for level in measurand.levels}
    if len(set(counts.values())) < 2:
        return str(measurand.most_replicates)
    return "; ".join(f"{count} ({level})" for level, count in counts.items())


def measurands_table(measurands: Sequence[Measurand], w: Wording) -> Table:
    def column(
        key: str, text: Callable[[Measurand], str | None], kind: ColumnKind
    ) -> ColumnOf[Measurand]:
        return ColumnOf(w(key), lambda m: text(m) or "", kind, any(map(text, measurands)))

    def item(m: Measurand) -> str:
        return "; ".join(filter(None, (m.item, m.specification, m.quantity)))

    columns = [
        column("part", lambda m: m.part, "text"),
        column("measurand", lambda m: m.name, "prose"),
        column("code", lambda m: m.id, "text"),
        column("standard", lambda m: m.standard, "prose"),
        column("unit", unit_of, "text"),
        column("categories", lambda m: "; ".join(m.categories), "prose"),
        column("replicates", replicates_of, "text"),
        column("levels", lambda m: "; ".join(m.levels), "prose"),
        column("item", item, "prose"),
        column("methods", lambda m: "; ".join(m.methods), "prose"),
        column("instructions", lambda m: m.instructions, "prose"),
    ]
    return table_of("measurands", w("table.measurands"), columns, measurands)
