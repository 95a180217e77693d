"""A laboratory's page for each scheme: its scores over rounds, and what they say of its U."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ptsite.compose.blocks import Column, Entry, Page, Row, Section, Table, section
from ptsite.compose.history import score_history
from ptsite.compose.own.rounds import OwnRound, rounds_table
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
    page: str
    scheme: str
    participations: tuple[Participation, ...]
    """The participations, oldest first, held ones included."""
    earlier: tuple[EarlierScore, ...]
    elsewhere: tuple[str, ...]
    """The codes of the laboratory's other rounds that have a signal, or are held."""


def scheme_histories(view: LaboratoryView) -> list[SchemeHistory]:
    """Return the history of each scheme with two rounds or more, or any from before ptsite."""
    own = [
        participation
        for participation in reversed(view.participations)
        if (participation.report or participation.held) and not participation.guest
    ]
    notable = [
        (participation.plan.scheme, participation.plan.code)
        for participation in reversed(own)
        if OwnRound(participation).gravity
    ]
    notable += [
        (score.scheme, score.round) for score in view.earlier if score.standing.signal != "none"
    ]
    # Those of the rounds come first, so that earlier scores move no address.
    names = {
        folded(participation.plan.scheme): participation.plan.scheme
        for participation in own
        if participation.plan.scheme
    }
    names |= {
        folded(score.scheme): score.scheme
        for score in view.earlier
        if folded(score.scheme) not in names
    }
    histories = (
        SchemeHistory(
            f"history/{slug}",
            name,
            tuple(
                participation for participation in own if folded(participation.plan.scheme) == key
            ),
            tuple(score for score in view.earlier if folded(score.scheme) == key),
            tuple(dict.fromkeys(code for scheme, code in notable if folded(scheme) != key)),
        )
        for slug, (key, name) in zip(slugs(names), names.items(), strict=True)
    )
    return [
        h
        for h in histories
        if h.earlier or len({participation.plan.folder for participation in h.participations}) > 1
    ]


def earlier_in_scheme(
    participation: Participation, view: LaboratoryView
) -> Sequence[Participation]:
    """Return the laboratory's earlier participations in the same scheme, oldest first."""
    scheme, when = folded(participation.plan.scheme), participation.plan.when
    alike = (other for other in view.participations if folded(other.plan.scheme) == scheme)
    return [other for other in alike if scheme and other.plan.when < when][::-1]


def history_page(history: SchemeHistory, view: LaboratoryView, w: Wording) -> Page:
    rounds = history.participations
    scored = [
        (participation.report, participation.id)
        for participation in rounds
        if participation.report and participation.id
    ]
    reviewed = (
        participation for participation in rounds if OwnRound(participation).is_under_review
    )
    named = {
        "history.held": list(
            dict.fromkeys(participation.plan.code for participation in rounds if participation.held)
        ),
        "history.under_review": list(
            dict.fromkeys(participation.plan.code for participation in reviewed)
        ),
        "history.elsewhere": history.elsewhere,
    }
    left_out = [w(key, rounds=w.listing(codes)) for key, codes in named.items() if codes]
    table = rounds_table(list(map(OwnRound, reversed(rounds))), w)
    sections = (
        score_history(scored, w, left_out, history.earlier),
        budget_section(scored, w),
        section("rounds", w("rounds"), table),
    )
    simulated = (
        w("simulated.short")
        if any(participation.plan.simulated for participation in rounds)
        else None
    )
    title = w.plain("own.history", scheme=history.scheme)
    present, imprint = tuple(filter(None, sections)), joined(" · ", [view.provider.name, title])
    return Page(history.page, title, simulated or "", (), present, imprint)
