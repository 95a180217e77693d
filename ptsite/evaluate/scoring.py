"""Step 6: scores and ratings."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce

import numpy as np

from ptsite.evaluate.decisions import CellColumns
from ptsite.model.evaluation import NEGLIGIBLE_SHARE, AssignedValue, Performance
from ptsite.model.notes import Note
from ptsite.model.results import DEFAULT_COVERAGE
from ptsite.model.scores import (
    SCORE_NAMES,
    SCORES,
    RatedBy,
    Rating,
    Score,
    Spread,
    at_95_percent,
    coverage_side,
    rating_of,
)
from ptsite.model.settings import Series, Settings
from ptsite.stats.arrays import FloatArray, exceeds, listed
from ptsite.units import Quantity
from ptsite.units.unit import Unit, magnitude_in


@dataclass(frozen=True)
class Basis:
    """What scores are taken against, in the series' unit."""

    assigned: AssignedValue | None
    sigma_pt: Quantity | None
    tolerance: Quantity | None
    score: RatedBy
    sigma_p: int | None = None


def scores_of(cells: CellColumns, basis: Basis, unit: Unit) -> dict[Score, FloatArray]:
    """Return each score of each cell, whose figures are in `unit`. NaN stands for none.

    Here quantities meet, so this is where they are converted, and fail if they are of another kind.
    """
    if (assigned := basis.assigned) is None:
        return dict.fromkeys(SCORE_NAMES, np.full(len(cells), np.nan))
    sigma, u_X, U_X, delta = (
        None if x is None else magnitude_in(x, unit.difference)
        for x in (basis.sigma_pt, assigned.u, assigned.U, basis.tolerance)
    )
    U = cells.U.copy()
    for at in np.flatnonzero(DEFAULT_COVERAGE * cells.u > cells.U):
        U[at] = at_95_percent(float(U[at]), float(cells.u[at]))
    stated: dict[Spread, object] = {
        "sigma": sigma,
        "u_X": u_X,
        "U_X": at_95_percent(U_X, u_X),
        "u": cells.u,
        "U": U,
        "delta": delta,
    }
    spreads = {name: np.array(sizes, dtype=np.float64) for name, sizes in stated.items()}
    D = cells.mean - magnitude_in(assigned.value, unit.pint)
    return {
        name: SCORES[name].factor
        * D
        / reduce(np.hypot, map(spreads.__getitem__, SCORES[name].over))
        for name in SCORE_NAMES
    }


def ratings_of(scores: FloatArray, name: RatedBy) -> list[Rating | None]:
    """Rate a column of scores. Only those near or beyond a limit need a closer look."""
    kind = SCORES[name]
    ratings: list[Rating | None] = ["satisfactory"] * len(scores)
    is_plain = np.abs(scores) <= 0.9 * (kind.warning or kind.action)
    places = np.flatnonzero(~is_plain)
    for at, score in zip(places.tolist(), listed(scores[places]), strict=True):
        ratings[at] = rating_of(score, name)
    return ratings


def deciding_score(
    settings: Settings, assigned: AssignedValue | None, sigma_pt: Quantity | None, notes: list[Note]
) -> Score:
    uncertain = (
        assigned is not None
        and assigned.u is not None
        and sigma_pt is not None
        and exceeds(assigned.u.m_as(sigma_pt.units), NEGLIGIBLE_SHARE * sigma_pt.magnitude)
    )
    if uncertain and settings.score in ("z", "auto"):
        notes.append(Note("u_not_negligible" if settings.score == "z" else "z_prime_chosen"))
    if settings.score == "auto":
        return "z_prime" if uncertain else "z"
    return settings.score


def rated_limit(
    row: Performance, basis: Basis, series: Series
) -> tuple[float | None, Rating | None]:
    """Return the z-score and the rating of a censored result's limit.

    A limit that leaves room for a satisfactory result proves nothing, and gives no rating.
    """
    limit = row.limit
    if not (limit and basis.assigned and series.scale.has(limit[1])) or basis.sigma_pt is None:
        return None, None
    distance = series.scale.of(limit[1]) - magnitude_in(basis.assigned.value, series.unit.pint)
    limit_z = distance / magnitude_in(basis.sigma_pt, series.unit.difference)
    rating = rating_of(limit_z, "limit_z") if limit_z * limit[0] > 0 else None
    return limit_z, None if rating == "satisfactory" else rating


def coverage_notes(scored: CellColumns, basis: Basis) -> Iterator[Note]:
    """Yield notes on uncertainties that are not what Eₙ compares."""
    assigned = basis.assigned
    if basis.score != "En" or assigned is None or assigned.U is None or assigned.u is None:
        return
    stated = zip(scored.id, listed(scored.U), listed(scored.u), strict=True)
    sides = {id_: coverage_side(U, u) for id_, U, u in stated if U and u}
    for side, name in ((-1, "widened"), (1, "large_k")):
        if ids := tuple(id_ for id_ in sides if sides[id_] == side):
            yield Note(f"En_{name}", {"ids": ids})
        if coverage_side(assigned.U.magnitude, assigned.u.magnitude) == side:
            yield Note(f"En_reference_{name}")
