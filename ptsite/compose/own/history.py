"""A laboratory's scores over the rounds of each scheme, a page for each."""

from dataclasses import dataclass

from ptsite.compose.blocks import Page
from ptsite.compose.history import score_history
from ptsite.language.wording import Wording
from ptsite.model.folding import folded
from ptsite.model.text import joined
from ptsite.model.views import LaboratoryView, Participation
from ptsite.slugs import slugs


@dataclass(frozen=True)
class SchemeHistory:
    page: str
    scheme: str
    participations: tuple[Participation, ...]
    """The oldest first."""


def scheme_histories(view: LaboratoryView) -> list[SchemeHistory]:
    schemes: dict[str, list[Participation]] = {}
    for one in reversed(view.participations):
        if one.report and one.id and one.plan.scheme:
            schemes.setdefault(folded(one.plan.scheme), []).append(one)
    return [
        SchemeHistory(f"history/{slug}", rounds[-1].plan.scheme or "", tuple(rounds))
        for slug, rounds in zip(slugs(schemes), schemes.values(), strict=True)
    ]


def history_page(history: SchemeHistory, name: str, w: Wording) -> Page | None:
    """None until some series has been scored twice."""
    scored = [(one.report, one.id) for one in history.participations if one.report and one.id]
    if (section := score_history(scored, w)) is None:
        return None
    simulated = w("simulated.short") if any(report.plan.simulated for report, _ in scored) else None
    title = w.plain("own.history", scheme=history.scheme)
    return Page(history.page, title, joined(" · ", [name, simulated]), (), (section,))
