"""What six rounds or more say about the uncertainty that a laboratory states."""

import math
from collections.abc import Sequence

from ptsite.compose.blocks import Column, Entry, Row, Section, Table, section
from ptsite.conclude.history import Outing, score_lines
from ptsite.language import numbers
from ptsite.language.numbers import UNDEFINED
from ptsite.language.wording import Wording
from ptsite.model.evaluation import distance_from_assigned
from ptsite.model.views import ReportView
from ptsite.rounding import decimals_for
from ptsite.stats.bias import FEWEST_ROUNDS, judged_uncertainty, root_mean_square


def budget_section(entries: Sequence[tuple[ReportView, str]], w: Wording) -> Section | None:
    measurands: dict[str, list[Outing]] = {}
    for line in (line for lines in score_lines(entries).values() for line in lines):
        measured = (
            one for one in line if one.figures and one.figures[1].mean_magnitude is not None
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


def _rounds(outings: Sequence[Outing]) -> int:
    return len({one.order for one in outings})


def _row(outings: Sequence[Outing], w: Wording) -> Row:
    title = Entry(max(outings, key=lambda one: one.order).name)
    usable = [(one, *shares) for one in outings if (shares := _as_shares(one))]
    rounds = _rounds([one for one, *_ in usable])
    if rounds < FEWEST_ROUNDS:
        undefined = [Entry(UNDEFINED)] * 2
        return Row((title, Entry(str(_rounds(outings))), *undefined, Entry(w("budget.no_zero"))))
    deviations = [(one, deviation) for one, deviation, _, _ in usable]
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


def _as_shares(outing: Outing) -> tuple[float, float, float] | None:
    """The deviation, u and u_X as shares of X, where that means something. A missing one is 0."""
    assert outing.figures is not None
    result, row = outing.figures
    assigned, distance = result.assigned, distance_from_assigned(result, row)
    if (
        assigned is None
        or distance is None
        or not (assigned.value.magnitude and row.unit.has_true_zero)
    ):
        return None
    size, u_X = abs(assigned.value.magnitude), 0.0 if assigned.u is None else assigned.u.magnitude
    return distance / size, (row.u_magnitude or 0.0) / size, u_X / size
