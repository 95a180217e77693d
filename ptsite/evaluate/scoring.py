"""Step 6: scores and ratings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from ptsite.evaluate.decisions import DecidedCell
from ptsite.model.evaluation import NEGLIGIBLE_SHARE, AssignedValue
from ptsite.model.notes import Note
from ptsite.model.scores import (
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
from ptsite.stats.arrays import FloatArray, exceeds
from ptsite.units import Quantity

Scores = tuple[float | None, ...]
SCORE_ORDER: tuple[RatedBy, ...] = ("z", "z_prime", "zeta", "En", "P_A")
NO_SCORES: Scores = (None,) * len(SCORE_ORDER)


@dataclass(frozen=True)
class Basis:
    """What scores are taken against, in the series' unit."""

    assigned: AssignedValue | None
    sigma_pt: Quantity | None
    tolerance: Quantity | None
    score: RatedBy
    sigma_p: int | None = None


def scores_of(cells: Sequence[DecidedCell], basis: Basis) -> dict[str, Scores]:
    """A missing input is NaN on the way, and leaves its score None."""
    if (assigned := basis.assigned) is None:
        return {}
    sigma, u_X, U_X, delta = (
        None if x is None else float(x.magnitude)
        for x in (basis.sigma_pt, assigned.u, assigned.U, basis.tolerance)
    )
    stated: dict[Spread, object] = {
        "sigma": sigma,
        "u_X": u_X,
        "U_X": at_95_percent(U_X, u_X),
        "u": [cell.u for cell in cells],
        "U": [at_95_percent(cell.U, cell.u) for cell in cells],
        "delta": delta,
    }
    spreads = {name: np.array(sizes, dtype=np.float64) for name, sizes in stated.items()}
    D = np.array([cell.mean for cell in cells], dtype=np.float64) - assigned.value.magnitude
    columns = (
        _listed(kind.factor * D / reduce(np.hypot, (spreads[name] for name in kind.over)))
        for kind in map(SCORES.__getitem__, SCORE_ORDER)
    )
    return dict(zip([cell.id for cell in cells], zip(*columns, strict=True), strict=True))


def _listed(scores: FloatArray) -> list[float | None]:
    listed: list[float | None] = scores.tolist()
    for i in np.flatnonzero(np.isnan(scores)).tolist():
        listed[i] = None
    return listed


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
    cell: DecidedCell, basis: Basis, series: Series
) -> tuple[float | None, Rating | None]:
    """A limit that leaves room for a satisfactory result proves nothing, and gives no rating."""
    limit = cell.cell.limit(cell.dropped, cell.corrected)
    if not (limit and basis.assigned and series.scale.has(limit[1])) or basis.sigma_pt is None:
        return None, None
    distance = series.scale.of(limit[1]) - basis.assigned.value.magnitude
    limit_z = float(distance / basis.sigma_pt.magnitude)
    rating = rating_of(limit_z, "limit_z") if limit_z * limit[0] > 0 else None
    return limit_z, None if rating == "satisfactory" else rating


def coverage_notes(scored: Sequence[DecidedCell], basis: Basis) -> Iterator[Note]:
    """On uncertainties that are not what Eₙ compares."""
    assigned = basis.assigned
    if basis.score != "En" or assigned is None or assigned.U is None or assigned.u is None:
        return
    sides = {cell.id: coverage_side(cell.U, cell.u) for cell in scored if cell.U and cell.u}
    for side, name in ((-1, "widened"), (1, "large_k")):
        if ids := tuple(id_ for id_ in sides if sides[id_] == side):
            yield Note(f"En_{name}", {"ids": ids})
        if coverage_side(assigned.U.magnitude, assigned.u.magnitude) == side:
            yield Note(f"En_reference_{name}")
