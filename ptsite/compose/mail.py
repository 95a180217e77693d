"""What a message to one laboratory may say. A text picks from these facts by name."""

from collections.abc import Iterable, Sequence
from urllib.parse import quote

from ptsite.compose.own.task import own_items
from ptsite.compose.report.plan import how_to_apply, milestone_name
from ptsite.language.wording import Wording
from ptsite.model.plan import Plan
from ptsite.model.provider import Provider
from ptsite.model.text import Text, joined
from ptsite.model.views import Participation

FACTS = (
    "name",
    "code",
    "title",
    "provider",
    "email",
    "site",
    "link",
    "id",
    "dates",
    "due",
    "how_to_join",
    "items",
    "details",
    "reason",
    "signature",
)
"""Providers' own texts use these names."""


def round_facts(plan: Plan, provider: Provider, w: Wording) -> dict[str, str]:
    due = plan.milestone("results")
    signature = [plan.coordinator, provider.name, provider.address, provider.email]
    return dict.fromkeys(FACTS, "") | {
        "code": plan.code,
        "title": plan.title,
        "provider": provider.name or "",
        "email": provider.email or "",
        "site": f"{provider.url}rounds/{quote(plan.folder)}/" if provider.url else "",
        "dates": listed(
            f"{milestone_name(m.name, w)}: {w.period(m.start, m.end)}" for m in plan.schedule
        ),
        "due": w.day(due.end) if due else "",
        "how_to_join": str(how_to_apply(plan, provider, w) or ""),
        "signature": str(joined("\n", [*signature, w("simulated") if plan.simulated else None])),
    }


def task_details(tasks: Sequence[Participation], w: Wording) -> dict[str, str]:
    """Return the deadlines and items of a laboratory's IDs while the round is under way."""
    deadlines = {task.id or "": w.day(task.due) for task in tasks if task.due}
    is_shared = len(set(deadlines.values())) == 1
    return {
        "due": "; ".join(
            set(deadlines.values()) if is_shared else (f"{d} ({i})" for i, d in deadlines.items())
        ),
        "items": by_id(
            {task.id or "": [": ".join(pair) for pair in own_items(task, w)] for task in tasks}, w
        ),
    }


def by_id(lines: dict[str, list[str]], w: Wording) -> str:
    """List the lines, under a heading for each ID if there are several."""
    headed = (
        (f"{w('id')} {id_}:\n" if len(lines) > 1 else "") + listed(own)
        for id_, own in lines.items()
        if own
    )
    return "\n".join(headed)


def listed(lines: Iterable[Text]) -> str:
    return "\n".join(f"- {line}" for line in lines)
