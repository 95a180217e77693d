"""Each kind of score: what divides the distance from X, and where its limits lie."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal, get_args

from ptsite.rounding import SCORE_DECIMALS, rounded

Score = Literal["z", "z_prime", "zeta", "En", "P_A"]
RatedBy = Score | Literal["limit_z", "category"]
Rating = Literal["satisfactory", "questionable", "unsatisfactory"]
Spread = Literal["sigma", "u_X", "U_X", "u", "U", "delta"]

SCORE_NAMES: tuple[Score, ...] = get_args(Score)
"""Each is a field of `Performance`, a key of the JSON and a column of the tables."""

WARNING_LIMIT = 2
ACTION_LIMIT = 3
EXPANDED_COVERAGE = (1.6, 2.6)
"""The k with which a U covers about 95 %."""


@dataclass(frozen=True, kw_only=True)
class ScoreKind:
    over: tuple[Spread, ...]
    """The distance is divided by the root of their squares' sum."""
    family: str
    """Scores of one family have the same limits, and share sentences and charts."""
    action: int
    warning: int | None = None
    passes_at_limit: bool = False
    factor: int = 1
    decimals: int = SCORE_DECIMALS
    tallest: int = 8
    """A chart cuts a larger score off, or it would flatten the rest."""

    @property
    def rests_on_U(self) -> bool:
        return bool({"u", "U"} & set(self.over))

    @property
    def needs_u_X(self) -> bool:
        return bool({"u_X", "U_X"} & set(self.over))


_Z = ScoreKind(over=("sigma",), family="z", action=ACTION_LIMIT, warning=WARNING_LIMIT)

SCORES: Mapping[RatedBy, ScoreKind] = {
    "z": _Z,
    "z_prime": replace(_Z, over=("sigma", "u_X")),
    "zeta": replace(_Z, over=("u", "u_X")),
    "En": ScoreKind(over=("U", "U_X"), family="En", action=1, passes_at_limit=True),
    "P_A": ScoreKind(
        over=("delta",), family="P_A", action=100, factor=100, decimals=1, tallest=300
    ),
    "limit_z": _Z,
    # A category gives a rating, and no figure.
    "category": ScoreKind(over=(), family="category", action=1),
}


def as_printed(score: float, name: RatedBy) -> float:
    return float(rounded(score, SCORES[name].decimals))


def rating_of(score: float | None, name: RatedBy) -> Rating | None:
    """Rate the score as printed, so that a reader never sees 2.00 called questionable."""
    if score is None:
        return None
    kind, size = SCORES[name], abs(score)
    # Rounding is slow, and matters only beside a limit. The limits are whole numbers.
    if size > 0.9 and not 0.06 < size % 1 < 0.94:
        size = as_printed(size, name)
    if size > kind.action or (size == kind.action and not kind.passes_at_limit):
        return "unsatisfactory"
    return "questionable" if kind.warning and size > kind.warning else "satisfactory"


def coverage_side(U: float, u: float) -> int:
    """Return −1 where U covers plainly less than 95 %, 1 where plainly more, and otherwise 0."""
    k = round(U / u, 9) if u else 2
    return (k > EXPANDED_COVERAGE[1]) - (k < EXPANDED_COVERAGE[0])


def at_95_percent(U: float | None, u: float | None) -> float | None:
    """Return what Eₙ takes for a stated U: 2u where U covers plainly less than 95 %."""
    return 2 * u if U is not None and u is not None and coverage_side(U, u) < 0 else U
