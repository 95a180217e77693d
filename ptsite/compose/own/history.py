"""A laboratory's scores over the rounds of each scheme, a page for each."""

from collections.abc import Sequence
from dataclasses import dataclass

from ptsite.compose.blocks import Page, section
from ptsite.compose.history import score_history
from ptsite.compose.own.budget import budget_section
from ptsite.compose.own.rounds import OwnRound, rounds_table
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
    """The oldest first, held ones included."""
    elsewhere: tuple[str, ...]
    """The codes of the laboratory's other rounds that have a signal, or are held."""


def scheme_histories(view: LaboratoryView) -> list[SchemeHistory]:
    """Of the schemes in which it has two rounds or more."""
    own = [one for one in view.participations if (one.report or one.held) and not one.guest]
    notable = [one.plan for one in own if OwnRound(one).gravity]
    schemes: dict[str, list[Participation]] = {}
    for one in (one for one in reversed(own) if one.plan.scheme):
        schemes.setdefault(folded(one.plan.scheme), []).append(one)
    return [
        SchemeHistory(
            f"history/{slug}",
            rounds[-1].plan.scheme or "",
            tuple(rounds),
            tuple(dict.fromkeys(plan.code for plan in notable if folded(plan.scheme) != scheme)),
        )
        for slug, (scheme, rounds) in zip(slugs(schemes), schemes.items(), strict=True)
        if len({one.plan.folder for one in rounds}) > 1
    ]


def earlier_in_scheme(one: Participation, view: LaboratoryView) -> Sequence[Participation]:
    """The oldest first."""
    scheme, when = folded(one.plan.scheme), one.plan.when
    alike = (other for other in view.participations if folded(other.plan.scheme) == scheme)
    return [other for other in alike if scheme and other.plan.when < when][::-1]


def history_page(history: SchemeHistory, view: LaboratoryView, w: Wording) -> Page:
    rounds = history.participations
    scored = [(one.report, one.id) for one in rounds if one.report and one.id]
    named = {
        "history.held": list(dict.fromkeys(one.plan.code for one in rounds if one.held)),
        "history.elsewhere": history.elsewhere,
    }
    left_out = [w(key, rounds=w.listing(codes)) for key, codes in named.items() if codes]
    table = rounds_table(list(map(OwnRound, reversed(rounds))), w)
    sections = (
        score_history(scored, w, left_out),
        budget_section(scored, w),
        section("rounds", w("rounds"), table),
    )
    simulated = w("simulated.short") if any(one.plan.simulated for one in rounds) else None
    title, subtitle = w.plain("own.history", scheme=history.scheme), [view.name, simulated]
    present, imprint = tuple(filter(None, sections)), joined(" · ", [view.provider.name, title])
    return Page(history.page, title, joined(" · ", subtitle), (), present, imprint)
