"""A laboratory's scores over the rounds of each scheme, a page for each."""

from collections.abc import Sequence
from dataclasses import dataclass

from ptsite.compose.blocks import Page, section
from ptsite.compose.history import score_history
from ptsite.compose.own.budget import budget_section
from ptsite.compose.own.rounds import OwnRound, rounds_table
from ptsite.language.wording import Wording
from ptsite.model.desk import EarlierScore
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
    earlier: tuple[EarlierScore, ...]
    elsewhere: tuple[str, ...]
    """The codes of the laboratory's other rounds that have a signal, or are held."""


def scheme_histories(view: LaboratoryView) -> list[SchemeHistory]:
    """Of the schemes in which it has two rounds or more, or any from before ptsite."""
    own = [
        one for one in reversed(view.participations) if (one.report or one.held) and not one.guest
    ]
    notable = [(one.plan.scheme, one.plan.code) for one in reversed(own) if OwnRound(one).gravity]
    notable += [(one.scheme, one.round) for one in view.earlier if one.standing.signal != "none"]
    # Those of the rounds come first, so that earlier scores move no address.
    names = {folded(one.plan.scheme): one.plan.scheme for one in own if one.plan.scheme}
    names |= {
        folded(one.scheme): one.scheme for one in view.earlier if folded(one.scheme) not in names
    }
    histories = (
        SchemeHistory(
            f"history/{slug}",
            name,
            tuple(one for one in own if folded(one.plan.scheme) == key),
            tuple(one for one in view.earlier if folded(one.scheme) == key),
            tuple(dict.fromkeys(code for scheme, code in notable if folded(scheme) != key)),
        )
        for slug, (key, name) in zip(slugs(names), names.items(), strict=True)
    )
    return [
        h for h in histories if h.earlier or len({one.plan.folder for one in h.participations}) > 1
    ]


def earlier_in_scheme(one: Participation, view: LaboratoryView) -> Sequence[Participation]:
    """The oldest first."""
    scheme, when = folded(one.plan.scheme), one.plan.when
    alike = (other for other in view.participations if folded(other.plan.scheme) == scheme)
    return [other for other in alike if scheme and other.plan.when < when][::-1]


def history_page(history: SchemeHistory, view: LaboratoryView, w: Wording) -> Page:
    rounds = history.participations
    scored = [(one.report, one.id) for one in rounds if one.report and one.id]
    reviewed = (one for one in rounds if OwnRound(one).is_under_review)
    named = {
        "history.held": list(dict.fromkeys(one.plan.code for one in rounds if one.held)),
        "history.under_review": list(dict.fromkeys(one.plan.code for one in reviewed)),
        "history.elsewhere": history.elsewhere,
    }
    left_out = [w(key, rounds=w.listing(codes)) for key, codes in named.items() if codes]
    table = rounds_table(list(map(OwnRound, reversed(rounds))), w)
    sections = (
        score_history(scored, w, left_out, history.earlier),
        budget_section(scored, w),
        section("rounds", w("rounds"), table),
    )
    simulated = w("simulated.short") if any(one.plan.simulated for one in rounds) else None
    title = w.plain("own.history", scheme=history.scheme)
    present, imprint = tuple(filter(None, sections)), joined(" · ", [view.provider.name, title])
    return Page(history.page, title, simulated or "", (), present, imprint)
