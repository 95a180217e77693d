"""What the procedure gives. A figure that is undefined is None."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from ptsite.model.notes import Note
from ptsite.model.plan import Plan
from ptsite.model.results import Cell, Item, Result
from ptsite.model.settings import AssignedMethod, Decision, Score, Series, SeriesKey
from ptsite.rounding import SCORE_DECIMALS, rounded
from ptsite.stats.control import Signal
from ptsite.stats.outliers import Verdict
from ptsite.units import Quantity, Unit

State = Literal["included", "outlier", "excluded", "censored", "not_reported", "withdrawn"]
Rating = Literal["satisfactory", "questionable", "unsatisfactory"]
TestName = Literal[
    "cochran", "grubbs_high", "grubbs_low", "grubbs_within", "grubbs_two_high", "grubbs_two_low"
]
Consequence = Literal["none", "removed", "kept", "not_removed", "advisory"]

WARNING_LIMIT = 2
ACTION_LIMIT = 3
EN_LIMIT = 1
NEGLIGIBLE_SHARE = 0.3
"""Of σ_pt: the bound for u_X, for differences between items, and for their drift."""
SIGNAL_RANKS: Mapping[Signal, int] = {"none": 0, "warning": 1, "action": 2}


@dataclass(frozen=True)
class Standing:
    """How a participant did in a series."""

    rating: Rating | None = None
    outlier: bool = False

    @property
    def signal(self) -> Signal:
        return _signal(self.rating, self.outlier)


def _signal(rating: Rating | None, outlier: bool) -> Signal:
    """Being removed as an outlier is a signal whatever the score, and also without one."""
    if outlier or rating == "unsatisfactory":
        return "action"
    return "warning" if rating == "questionable" else "none"


@dataclass(frozen=True)
class Indicators:
    h_5: float | None = None
    h_1: float | None = None
    k_5: float | None = None
    k_1: float | None = None


@dataclass(frozen=True)
class OutlierTest:
    test: TestName
    pass_number: int
    p: int
    participants: tuple[str, ...]
    """The suspect, or the two suspects of the test for two outliers."""
    statistic: float
    critical_5: float
    critical_1: float
    verdict: Verdict
    consequence: Consequence
    replicate: int | None = None


@dataclass(frozen=True)
class Precision:
    p: int
    mean: Quantity | None = None
    s_r: Quantity | None = None
    s_L: Quantity | None = None
    s_R: Quantity | None = None
    r: Quantity | None = None
    R: Quantity | None = None


@dataclass(frozen=True)
class AssignedValue:
    method: AssignedMethod
    value: Quantity
    u: Quantity | None
    U: Quantity | None
    p: int | None
    """The number of cells that it rests on; None for a reference value."""


@dataclass(slots=True)
class Performance:
    """One participant in one series. Not frozen, which would make it five times slower to build."""

    id: str
    state: State
    cell: Cell
    """As sent."""
    dropped: frozenset[int]
    """The replicates that a decision left out."""
    corrected: Mapping[int, float]
    n: int
    unit: Unit
    # Plain numbers in that unit, since making quantities would take most of a large round's time.
    mean_magnitude: float | None
    s_magnitude: float | None
    u_magnitude: float | None
    U_magnitude: float | None
    h: float | None
    k: float | None
    z: float | None
    z_prime: float | None
    zeta: float | None
    En: float | None
    rating: Rating | None
    zeta_rating: Rating | None

    @property
    def mean(self) -> Quantity | None:
        return None if self.mean_magnitude is None else self.unit.value(self.mean_magnitude)

    @property
    def s(self) -> Quantity | None:
        return None if self.s_magnitude is None else self.unit.spread(self.s_magnitude)

    @property
    def u(self) -> Quantity | None:
        return None if self.u_magnitude is None else self.unit.spread(self.u_magnitude)

    @property
    def U(self) -> Quantity | None:
        return None if self.U_magnitude is None else self.unit.spread(self.U_magnitude)

    @property
    def results(self) -> list[Result]:
        """What was sent or supplied, with what the decisions made of it."""
        filled = self.cell.filled(self.corrected)
        results = [one for one in self.cell.results if one.replicate in filled]
        if not (self.corrected or self.dropped):
            return results
        corrected, dropped = self.corrected, self.dropped
        return [
            replace(one, corrected=corrected.get(one.replicate), dropped=one.replicate in dropped)
            for one in results
        ]

    @property
    def values(self) -> list[float]:
        """Those that its mean rests on."""
        counted = self.cell.counted(self.dropped, self.corrected) if self.n else None
        return list(counted.values()) if counted else []

    @property
    def has_results(self) -> bool:
        return bool(self.cell.filled(self.corrected))

    @property
    def took_part(self) -> bool:
        """What a certificate states."""
        return self.state != "withdrawn" and self.has_results

    @property
    def is_outlier(self) -> bool:
        return self.state == "outlier"

    @property
    def standing(self) -> Standing:
        return Standing(self.rating, self.is_outlier)

    @property
    def signal(self) -> Signal:
        return _signal(self.rating, self.is_outlier)

    @property
    def is_signal(self) -> bool:
        return self.signal != "none"

    @property
    def is_judged(self) -> bool:
        return self.rating is not None or self.is_signal

    def score(self, name: Score) -> float | None:
        value: float | None = getattr(self, name)
        return value


@dataclass(frozen=True)
class Homogeneity:
    """Limits and verdicts are None without a σ_pt."""

    items: tuple[Item, ...]
    mean: Quantity
    s_x: Quantity
    s_w: Quantity | None
    s_s: Quantity
    limit: Quantity | None
    sufficient: bool | None
    extended_limit: Quantity | None
    """For s_s, allowing for the study's own error."""
    extended_sufficient: bool | None


@dataclass(frozen=True)
class Stability:
    items: tuple[Item, ...]
    mean: Quantity
    difference: Quantity
    """The distance from the homogeneity study's mean, without a sign."""
    limit: Quantity | None
    sufficient: bool | None


@dataclass(frozen=True)
class MethodSummary:
    """The participants that stated one method."""

    method: str | None
    """None for those that stated none."""
    participants: tuple[str, ...]
    signals: int
    p: int
    """Those left in the statistics, whose means give the figures."""
    median: Quantity | None
    mean: Quantity | None
    s: Quantity | None
    difference: Quantity | None
    """Their mean less X."""


@dataclass(frozen=True)
class Modes:
    """The two groups that the means seem to form, by their medians and sizes."""

    low: Quantity
    high: Quantity
    low_count: int
    high_count: int


@dataclass(frozen=True)
class Youden:
    """A level against the one before it."""

    other_level: str
    p: int
    rank_correlation: float | None
    critical_5: float
    correlated: bool


@dataclass(frozen=True)
class SeriesEvaluation:
    series: Series
    cancelled: bool
    mandel: Indicators
    tests: tuple[OutlierTest, ...]
    precision: Precision
    assigned: AssignedValue | None
    sigma_pt: Quantity | None
    score: Score
    """The score that gives the rating."""
    participants: tuple[Performance, ...]
    decisions: tuple[Decision, ...]
    notes: tuple[Note, ...]
    homogeneity: Homogeneity | None = None
    stability: Stability | None = None
    methods: tuple[MethodSummary, ...] = ()
    modes: Modes | None = None
    youden: Youden | None = None
    assigned_kept: bool = False
    """Whether X and σ_pt are those of an earlier revision."""

    def has_note(self, *codes: str) -> bool:
        return any(note.code in codes for note in self.notes)

    def ran(self, test: TestName) -> bool:
        return any(one.test == test for one in self.tests)

    @property
    def scores_given(self) -> tuple[Score, ...]:
        """The deciding score and ζ, where somebody has them."""
        names: dict[Score, None] = dict.fromkeys([self.score, "zeta"])
        return tuple(n for n in names if any(r.score(n) is not None for r in self.participants))

    @property
    def consensus_gives(self) -> Literal["X", "sigma_pt", "nothing"]:
        """What the scores take from the results of all participants."""
        if self.assigned is None:
            return "nothing"
        if self.assigned.method not in ("reference", "experts"):
            return "X"
        is_robust = self.sigma_pt is not None and self.series.settings.sigma_pt.method == "robust"
        is_bounded = self.has_note("sigma_at_minimum", "sigma_at_maximum")
        is_used = is_robust and not is_bounded and self.score in ("z", "z_prime")
        return "sigma_pt" if is_used else "nothing"

    def variant(self, note: Note) -> str:
        """The note's code, with what this series makes of it. Its sentences go by that."""
        is_milder = note.code == "bimodal" and self.consensus_gives != "X"
        return f"{note.code}.{self.consensus_gives}" if is_milder else note.code

    def is_caveat(self, note: Note) -> bool:
        return note.kind.caveat and self.variant(note) != "bimodal.nothing"


def rating_of(score: float | None, name: Score) -> Rating | None:
    """By the score as printed, so that a reader never sees 2.00 called questionable."""
    if score is None:
        return None
    size = abs(score)
    # Rounding is slow, and matters only beside a limit. The limits are 1, 2 and 3.
    if size > 0.99 and not 0.01 < size % 1 < 0.99:
        size = float(rounded(size, SCORE_DECIMALS))
    if name == "En":
        return "satisfactory" if size <= EN_LIMIT else "unsatisfactory"
    if size <= WARNING_LIMIT:
        return "satisfactory"
    return "questionable" if size < ACTION_LIMIT else "unsatisfactory"


def action_limit(score: Score) -> int:
    return EN_LIMIT if score == "En" else ACTION_LIMIT


def distance_from_assigned(result: SeriesEvaluation, row: Performance) -> float | None:
    assigned, mean = result.assigned, row.mean_magnitude
    return None if assigned is None or mean is None else float(mean - assigned.value.magnitude)


def severity(result: SeriesEvaluation, row: Performance) -> tuple[int, float]:
    """Orders results from good news to bad: by the signal, then by the score against its limit."""
    if (score := row.score(result.score)) is None:
        return SIGNAL_RANKS[row.signal], float("inf") if row.is_outlier else -1.0
    return SIGNAL_RANKS[row.signal], abs(score) / action_limit(result.score)


@dataclass(frozen=True)
class Evaluation:
    plan: Plan
    results: tuple[SeriesEvaluation, ...]

    @property
    def by_series(self) -> dict[SeriesKey, SeriesEvaluation]:
        return {result.series.key: result for result in self.results}

    @property
    def cells(self) -> dict[SeriesKey, tuple[Cell, ...]]:
        return {key: tuple(r.cell for r in one.participants) for key, one in self.by_series.items()}

    @property
    def rows(self) -> list[Performance]:
        return [row for result in self.results for row in result.participants]
