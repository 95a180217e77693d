"""A laboratory's page for each scheme: its scores over rounds, and what they say of its U."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ptsite.compose.blocks import (
    Column,
    Entry,
    Inclusion,
    Page,
    Paragraph,
    Row,
    Section,
    Table,
    section,
)
from ptsite.compose.history import score_history
from ptsite.compose.own.names import HISTORY_PAGE
from ptsite.compose.own.rounds import OwnRound, all_rounds_table
from ptsite.compose.report.outline import TOPICS
from ptsite.conclude.history import ParticipantResult, score_lines
from ptsite.language import numbers
from ptsite.language.numbers import UNDEFINED
from ptsite.language.wording import Wording
from ptsite.model.evaluation import distance_from_assigned
from ptsite.model.names import folded
from ptsite.model.text import joined
from ptsite.model.views import LaboratoryView, Participation, ReportView
from ptsite.model.workflow import EarlierScore
from ptsite.rounding import decimals_for
from ptsite.slugs import slugs
from ptsite.stats.patterns import FEWEST_ROUNDS, judged_uncertainty, root_mean_square


def budget_section(entries: Sequence[tuple[ReportView, str]], w: Wording) -> Section | None:
    measurands: dict[str, list[ParticipantResult]] = {}
    for line in (line for lines in score_lines(entries).values() for line in lines):
        measured = (
            result
            for result in line
            if result.figures and result.figures[1].mean_magnitude is not None
        )
        measurands.setdefault(line[0].measurand, []).extend(measured)
    rows = tuple(_row(own, w) for own in measurands.values() if _rounds(own) >= FEWEST_ROUNDS)
    columns = (
        Column(w("measurand"), "prose"),
        *(Column(w(key), "number") for key in ("rounds", "budget.rms", "budget.stated")),
        Column(w("budget.suggests"), "prose"),
    )
    table = Table("budget", w("table.budget"), columns, rows, w("table.budget.note"), False)
    return section("budget", w("section.budget"), table if rows else None)


def _rounds(results: Sequence[ParticipantResult]) -> int:
    return len({result.order for result in results})


def _row(results: Sequence[ParticipantResult], w: Wording) -> Row:
    title = Entry(max(results, key=lambda result: result.order).name)
    usable = [(result, *shares) for result in results if (shares := _as_shares(result))]
    rounds = _rounds([result for result, *_ in usable])
    if rounds < FEWEST_ROUNDS:
        undefined = [Entry(UNDEFINED)] * 2
        return Row((title, Entry(str(_rounds(results))), *undefined, Entry(w("budget.no_zero"))))
    deviations = [(result, deviation) for result, deviation, _, _ in usable]
    found = root_mean_square([deviation for _, deviation in deviations])
    stated = [u for _, _, u, _ in usable if u]
    of_X = root_mean_square([u_X for _, _, _, u_X in usable])
    u = root_mean_square(stated) if stated else None
    verdict = "unstated" if u is None else judged_uncertainty(found, math.hypot(u, of_X), rounds)
    said = [w.plain(f"budget.{verdict}")]
    worst, largest = max(deviations, key=lambda pair: abs(pair[1]))
    if verdict in ("small", "unstated") and largest**2 > len(deviations) * found**2 / 2:
        said.append(w.plain("budget.one_result", round=worst.code))
    figures = [100 * x for x in (found, u) if x is not None]
    decimals = max([0, *(decimals_for(figure, 2) for figure in figures if figure)])
    shown = [f"{figure}\xa0%" for figure in numbers.told_apart(figures, decimals, w)]
    entries = map(Entry, (str(rounds), shown[0], shown[1] if u else UNDEFINED))
    tone = Entry(" ".join(said), tone="questionable" if verdict == "small" else "")
    return Row((title, *entries, tone))


def _as_shares(participant_result: ParticipantResult) -> tuple[float, float, float] | None:
    """Return the deviation, u and u_X as shares of X, or None where that means nothing.

    A missing uncertainty counts as 0.
    """
    assert participant_result.figures is not None
    result, row = participant_result.figures
    assigned, distance = result.assigned, distance_from_assigned(result, row)
    if (
        assigned is None
        or distance is None
        or not (assigned.value.magnitude and row.unit.has_true_zero)
    ):
        return None
    size, u_X = abs(assigned.value.magnitude), 0.0 if assigned.u is None else assigned.u.magnitude
    return distance / size, (row.u_magnitude or 0.0) / size, u_X / size


@dataclass(frozen=True)
class SchemeHistory:
    """A scheme's part of the history. It is sealed by itself, so a new round redraws no other."""

    page: str
    scheme: str
    participations: tuple[Participation, ...]
    """The participations, oldest first, held ones included."""
    earlier: tuple[EarlierScore, ...]


def scheme_histories(view: LaboratoryView) -> list[SchemeHistory]:
    """Return the history of each scheme in which the laboratory has a round or earlier scores."""
    own = [
        part
        for part in reversed(view.participations)
        if part.id and part.plan.scheme and part.plan.status == "published"
    ]
    # Those of the rounds come first, so that earlier scores move no address.
    names = {folded(part.plan.scheme): part.plan.scheme or "" for part in own}
    names |= {folded(x.scheme): x.scheme for x in view.earlier if folded(x.scheme) not in names}
    return [
        SchemeHistory(
            f"{HISTORY_PAGE}/{slug}",
            name,
            tuple(part for part in own if folded(part.plan.scheme) == key),
            tuple(score for score in view.earlier if folded(score.scheme) == key),
        )
        for slug, (key, name) in zip(slugs(names), names.items(), strict=True)
    ]


def earlier_in_scheme(
    participation: Participation, view: LaboratoryView
) -> Sequence[Participation]:
    """Return the laboratory's earlier participations in the same scheme, oldest first."""
    scheme, when = folded(participation.plan.scheme), participation.plan.when
    alike = (other for other in view.participations if folded(other.plan.scheme) == scheme)
    return [other for other in alike if scheme and other.plan.when < when][::-1]


def history_page(view: LaboratoryView, histories: Sequence[SchemeHistory], w: Wording) -> Page:
    """Build the one history: every round, and then each scheme's scores."""
    table = all_rounds_table(list(map(OwnRound, view.participations)), view.earlier, w)
    schemes = (Inclusion(w("own.history", scheme=own.scheme), own.page) for own in histories)
    rules = Paragraph(w("history.rules")) if histories else None
    sections = (
        section("rounds", w("own.all_rounds"), table, *schemes),
        section("history", w("section.reading"), rules),
    )
    title = w.plain("own.history_title")
    return _page(HISTORY_PAGE, title, view.participations, view, sections, w)


def scheme_page(history: SchemeHistory, view: LaboratoryView, w: Wording) -> Page:
    rounds = history.participations
    scored = [(part.report, part.id) for part in rounds if part.report and part.id]
    named = {
        "history.held": [part.plan.code for part in rounds if part.held],
        "history.under_review": [
            part.plan.code for part in rounds if OwnRound(part).is_under_review
        ],
    }
    left_out = [
        w(key, rounds=w.listing(list(dict.fromkeys(codes))))
        for key, codes in named.items()
        if codes
    ]
    title, anchor = w.plain("own.history", scheme=history.scheme), history.page.replace("/", "-")
    scores, budget = score_history(scored, w, left_out, history.earlier), budget_section(scored, w)
    sections = (
        scores and replace(scores, anchor=anchor, title=title),
        budget
        and replace(
            budget,
            anchor=f"budget-{anchor}",
            title=joined(": ", [budget.title, history.scheme]),
            topics=TOPICS["budget"],
        ),
    )
    return _page(history.page, w.plain("own.history_title"), rounds, view, sections, w)


def _page(
    slug: str,
    title: str,
    rounds: Sequence[Participation],
    view: LaboratoryView,
    sections: Sequence[Section | None],
    w: Wording,
) -> Page:
    simulated = w("simulated.short") if any(part.plan.simulated for part in rounds) else ""
    imprint = joined(" · ", [view.provider.name, title])
    return Page(slug, title, simulated, (), tuple(filter(None, sections)), imprint)
