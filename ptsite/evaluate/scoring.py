"""Step 6: scores and ratings."""

from collections.abc import Sequence

import numpy as np

from ptsite.evaluate.decisions import DecidedCell
from ptsite.model.evaluation import (
    NEGLIGIBLE_SHARE,
    AssignedValue,
)
from ptsite.model.notes import Note
from ptsite.model.settings import Score, Settings
from ptsite.stats.arrays import FloatArray, exceeds
from ptsite.units import Quantity, Unit

Scores = tuple[float | None, float | None, float | None, float | None]
SCORE_ORDER: tuple[Score, ...] = ("z", "z_prime", "zeta", "En")
NO_SCORES: Scores = (None, None, None, None)


def scores_of(
    cells: Sequence[DecidedCell], assigned: AssignedValue, sigma_pt: Quantity | None, unit: Unit
) -> dict[str, Scores]:
    """All in the measurand's unit. A missing input is NaN on the way, and leaves its score None."""
    X = assigned.value.m_as(unit.pint)
    sigma, u_X, U_X = (
        np.nan if x is None else x.m_as(unit.difference) for x in (sigma_pt, assigned.u, assigned.U)
    )
    u = np.array([cell.u for cell in cells], dtype=np.float64)
    U = np.array([cell.U for cell in cells], dtype=np.float64)
    D = np.array([cell.mean for cell in cells], dtype=np.float64) - X
    z = D / sigma
    z_prime = D / np.hypot(sigma, u_X)
    zeta = D / np.hypot(u, u_X)
    En = D / np.hypot(U, U_X)
    rows = zip(_listed(z), _listed(z_prime), _listed(zeta), _listed(En), strict=True)
    return dict(zip([cell.id for cell in cells], rows, strict=True))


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
