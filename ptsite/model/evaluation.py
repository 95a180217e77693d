"""What the procedure gives. A figure that is undefined is None."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice, repeat
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import PlainSerializer

from ptsite.errors import quoted
from ptsite.model.doubts import Doubt
from ptsite.model.lazy_rows import LazyRows
from ptsite.model.notes import Note
from ptsite.model.plan import Plan
from ptsite.model.results import Cell, Item, Result
from ptsite.model.scores import SCORE_NAMES, SCORES, RatedBy, Rating, Spread, at_95_percent
from ptsite.model.serialization import Quantity, Rows, Unstored
from ptsite.model.settings import AssignedMethod, Decision, Series, SeriesKey, is_consensus
from ptsite.stats.arrays import exceeds, listed
from ptsite.stats.control import Signal
from ptsite.stats.outliers import Verdict
from ptsite.units import Unit

State = Literal[
    "included", "outlier", "excluded", "censored", "not_reported", "withdrawn", "under_review"
]
"""Only a report's view has the last, in place of the state of a result that is in doubt."""
TestName = Literal[
    "cochran",
    "grubbs_high",
    "grubbs_low",
    "grubbs_within",
    "grubbs_two_high",
    "grubbs_two_low",
    "robust_distance",
]
Consequence = Literal["none", "removed", "kept", "not_removed", "advisory"]

NEGLIGIBLE_SHARE = 0.3
"""The share of σ_pt that bounds u_X, the differences between items, and their drift."""
SIGNAL_RANKS: Mapping[Signal, int] = {"none": 0, "warning": 1, "action": 2}


@dataclass(frozen=True)
class Standing:
    """How a participant did in a series."""

    rating: Rating | None = None
    outlier: bool = False
    signal: Signal = "none"

    @classmethod
    def rated(cls, rating: Rating | None) -> "Standing":
        return cls(rating, signal=signal_of(rating))

    @property
    def is_signal_by_removal(self) -> bool:
        """Tell whether the signal comes from removal as an outlier, and not from the rating.

        That is so without a rating and, in a record of format 1 or 2, with a milder one.
        """
        return self.signal != signal_of(self.rating)


def signal_of(rating: Rating | None, outlier: bool = False) -> Signal:
    """Return the rating's signal (ISO 13528, 6.6). Removal gives one only without a rating."""
    if rating == "unsatisfactory" or (outlier and rating is None):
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


@dataclass(frozen=True)
class AssignedCategory:
    method: AssignedMethod
    category: str
    agreement: float | None
    """The percentage of the counted results that are just this category."""


@dataclass(slots=True)
class Performance:
    """One participant in one series. Not frozen, which would make it five times slower to build."""

    id: str
    state: State
    cell: Annotated[Cell, PlainSerializer(Cell._asdict)]
    """The results as sent."""
    dropped: frozenset[int]
    """The replicates that a decision left out."""
    corrected: Mapping[int, float]
    n: int
    unit: Unstored[Unit]
    # Plain numbers in that unit, since making quantities would take most of a large round's time.
    mean_magnitude: float | None
    s_magnitude: float | None
    u_magnitude: float | None
    U_magnitude: float | None
    h: float | None
    k: float | None
    rating: Rating | None
    zeta_rating: Rating | None
    rated_by: RatedBy
    """What gave its rating, or would have."""
    signal: Signal
    z: float | None = None
    z_prime: float | None = None
    zeta: float | None = None
    En: float | None = None
    P_A: float | None = None
    limit_z: float | None = None
    category: str | None = None
    group: str | None = None
    """The method, where it is scored within its group."""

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
        """Return what was sent or supplied, with what the decisions made of it."""
        filled = self.cell.filled(self.corrected)
        results = [result for result in self.cell.results if result.replicate in filled]
        if self.rated_by == "category":
            results = [replace(result, is_category=True) for result in results]
        if not (self.corrected or self.dropped):
            return results
        corrected, dropped = self.corrected, self.dropped
        return [
            replace(
                result,
                corrected=corrected.get(result.replicate),
                dropped=result.replicate in dropped,
            )
            for result in results
        ]

    @property
    def values(self) -> list[float]:
        """Return the values that the mean rests on, in the measurand's unit."""
        counted = self.cell.counted(self.dropped, self.corrected) if self.n else None
        return list(counted.values()) if counted else []

    @property
    def limit(self) -> tuple[int, float] | None:
        """Return the side and the limit that hold for all its results, as `Cell.limit` does."""
        return self.cell.limit(self.dropped, self.corrected)

    @property
    def has_zero_count(self) -> bool:
        """Tell whether a count of zero, and not a limit, censors the cell."""
        counted = self.state == "censored" and self.cell.counted(self.dropped, self.corrected)
        return bool(counted)

    @property
    def has_results(self) -> bool:
        return bool(self.cell.filled(self.corrected))

    @property
    def took_part(self) -> bool:
        """Tell whether the participant took part, as a certificate states it."""
        return self.state != "withdrawn" and self.has_results

    @property
    def is_outlier(self) -> bool:
        return self.state == "outlier"

    @property
    def standing(self) -> Standing:
        return Standing(self.rating, self.is_outlier, self.signal)

    @property
    def is_under_review(self) -> bool:
        return self.state == "under_review"

    @property
    def is_signal(self) -> bool:
        return self.signal != "none"

    @property
    def is_judged(self) -> bool:
        return self.rating is not None or self.is_signal

    def score(self, name: RatedBy) -> float | None:
        value: float | None = None if name == "category" else getattr(self, name)
        return value

    @property
    def scores(self) -> dict[str, float | None]:
        return {name: getattr(self, name) for name in SCORE_NAMES}

    @property
    def main_score(self) -> float | None:
        return self.score(self.rated_by)


class Performances(LazyRows[Performance]):
    """A column for each field of `Performance`, read at most once.

    A field without one is None, and so is a NaN in an array.
    """

    def __init__(self, **columns: Iterable[Any]) -> None:
        if unknown := columns.keys() - Performance.__dataclass_fields__:
            raise TypeError(f"a row has no {', '.join(unknown)}")
        self._size = len(ids := list(columns["id"]))
        self._columns = columns | {"id": ids}

    def __len__(self) -> int:
        return self._size

    def column(self, name: str) -> Sequence[Any]:
        if isinstance(column := self._columns.get(name, repeat(None)), np.ndarray):
            return listed(column)
        if not isinstance(column, list):
            column = self._columns[name] = list(islice(column, self._size))
        return column

    def make_rows(self) -> Iterator[Performance]:
        return map(Performance, *map(self.column, Performance.__dataclass_fields__))


@dataclass(frozen=True)
class Homogeneity:
    """A homogeneity study's figures. Limits and verdicts are None without a σ_pt."""

    items: tuple[Item, ...]
    mean: Quantity
    s_x: Quantity
    s_w: Quantity | None
    s_s: Quantity
    limit: Quantity | None
    sufficient: bool | None
    extended_limit: Quantity | None
    """The limit for s_s that allows for the study's own error."""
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
    """The number left in the statistics, whose means give the figures."""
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


@dataclass(frozen=True, kw_only=True)
class Group:
    """One method's participants, evaluated as a series, under `SeriesEvaluation`'s names."""

    method: str
    tests: tuple[OutlierTest, ...]
    precision: Precision
    assigned: AssignedValue | None
    sigma_pt: Quantity | None
    tolerance: Quantity | None = None
    score: RatedBy
    notes: tuple[Note, ...]
    sigma_p: int | None
    modes: Unstored[Modes | None] = field(default=None, compare=False)
    distances: Unstored[Mapping[str, float]] = field(default_factory=dict, compare=False)


@dataclass(frozen=True)
class SeriesEvaluation:
    series: Series
    cancelled: bool
    mandel: Indicators
    tests: tuple[OutlierTest, ...]
    precision: Precision
    assigned: AssignedValue | None
    sigma_pt: Quantity | None
    score: RatedBy
    """The score that gives the rating."""
    participants: Rows[Performance]
    decisions: tuple[Decision, ...]
    notes: tuple[Note, ...]
    homogeneity: Homogeneity | None = None
    stability: Stability | None = None
    methods: tuple[MethodSummary, ...] = ()
    modes: Modes | None = None
    youden: Youden | None = None
    assigned_kept: bool = False
    """Whether X and σ_pt are those of an earlier revision."""
    tolerance: Quantity | None = None
    assigned_category: AssignedCategory | None = None
    groups: tuple[Group, ...] = ()
    group: Unstored[str | None] = None
    """The method, where this is one of `by_group`."""
    sigma_p: int | None = None
    """The number of cells whose spread is σ_pt; None where σ_pt is no such spread."""
    distances: Unstored[Mapping[str, float]] = field(default_factory=dict, compare=False)
    """The robust distances by ID. Only doubts rest on them, so no record has them."""

    @property
    def label(self) -> str:
        """Return the name of the series and its method group, for the coordinator."""
        return self.series.label + (f", method {quoted(self.group)}" if self.group else "")

    @cached_property
    def by_group(self) -> Mapping[str, "SeriesEvaluation"]:
        """Return each method group as a series of its own."""
        return {group.method: self._of_group(group) for group in self.groups}

    def _of_group(self, group: Group) -> "SeriesEvaluation":
        own = {name: value for name, value in vars(group).items() if name != "method"}
        own["notes"] += tuple(note for note in self.notes if note.kind.items)
        members = tuple(row for row in self.participants if row.group == group.method)
        return replace(self, **own, participants=members, group=group.method, groups=(), methods=())

    @property
    def with_groups(self) -> tuple["SeriesEvaluation", ...]:
        return self, *self.by_group.values()

    def against(self, row: Performance) -> "SeriesEvaluation":
        """Return the tests, X and σ_pt that gave this participant its state and scores."""
        return self.by_group[row.group] if row.group and self.groups else self

    def column(self, name: str) -> Sequence[Any]:
        """Return a field of all its participants, without making their rows."""
        if isinstance(self.participants, Performances):
            return self.participants.column(name)
        return [getattr(row, name) for row in self.participants]

    def columns(self, *names: str) -> Iterator[tuple[Any, ...]]:
        return zip(*map(self.column, names), strict=True)

    @cached_property
    def by_id(self) -> Mapping[str, Performance]:
        return {row.id: row for row in self.participants}

    @property
    def own_rows(self) -> list[Performance]:
        """Return the rows that its own tests, X and σ_pt decide on."""
        return [row for row in self.participants if row.group == self.group]

    @property
    def removed(self) -> set[str]:
        """Return the IDs removed from its own statistics. A row's state is that in its group."""
        return {test.participants[0] for test in self.tests if test.consequence == "removed"}

    @cached_property
    def means_left(self) -> dict[str, float]:
        """Return the means that are left in its own statistics, by ID."""
        removed = self.removed
        return {
            id_: mean
            for id_, state, mean in self.columns("id", "state", "mean_magnitude")
            if state in ("included", "outlier") and id_ not in removed and mean is not None
        }

    @property
    def is_under_review(self) -> bool:
        """Tell whether the whole series is under review."""
        return self.has_note("series_under_review")

    @property
    def X(self) -> Quantity | None:
        return self.assigned.value if self.assigned else None

    @property
    def u_X(self) -> Quantity | None:
        return self.assigned.u if self.assigned else None

    def yardstick(self, score: RatedBy) -> tuple[Literal["sigma_pt", "delta"], Quantity | None]:
        """Return the tolerance or σ_pt, whichever a page shows beside X for this score."""
        return ("delta", self.tolerance) if score == "P_A" else ("sigma_pt", self.sigma_pt)

    def spreads(self, row: Performance | None) -> dict[Spread, float | None]:
        """Return all that scores are divided by. Without a row, give only what all share."""
        quantities = (self.u_X, self.assigned.U if self.assigned else None, self.sigma_pt)
        u_X, U_X, sigma = (None if x is None else float(x.magnitude) for x in quantities)
        u, U = (row.u_magnitude, row.U_magnitude) if row else (None, None)
        # A report that was issued with U as stated has no such note, and must still add up.
        if self.has_note("En_widened", "En_reference_widened"):
            U, U_X = at_95_percent(U, u), at_95_percent(U_X, u_X)
        delta = None if self.tolerance is None else float(self.tolerance.magnitude)
        return {"sigma": sigma, "u_X": u_X, "U_X": U_X, "u": u, "U": U, "delta": delta}

    def distance_at(self, score: float, name: RatedBy, row: Performance | None) -> float | None:
        """Return how far from X a mean lies that has this score."""
        kind, spreads = SCORES[name], self.spreads(row)
        sizes = [size for spread in kind.over if (size := spreads[spread]) is not None]
        if self.assigned is None or len(sizes) < len(kind.over):
            return None
        return score / kind.factor * math.hypot(*sizes)

    def satisfactory_range(self, row: Performance | None = None) -> tuple[float, float] | None:
        """Return the lowest and the highest satisfactory mean, on the series' scale.

        Under ζ and Eₙ they rest on the participant's own U, and so need its row.
        """
        return self._range(row) if row and SCORES[self.score].rests_on_U else self._shared_range

    @cached_property
    def _shared_range(self) -> tuple[float, float] | None:
        """Return the range that all share, cached because it reads every row for every page."""
        return self._range(None)

    def _range(self, row: Performance | None) -> tuple[float, float] | None:
        kind = SCORES[self.score]
        limit = kind.warning or kind.action
        # A rating follows the score as printed, which moves the limit by half a last digit. That
        # would only puzzle whoever checks the sum, unless a mean lies between the two.
        exact = limit + (0.5 if kind.warning or kind.passes_at_limit else -0.5) / 10**kind.decimals
        if self.X is None:
            return None
        rated: Iterable[tuple[Any, ...]] = (
            [(row.score(self.score), row.rating, self.group)]
            if row
            else self.columns(self.score, "rating", "group")
        )
        is_between = any(
            exceeds(abs(score), limit) == (rating == "satisfactory")
            for score, rating, group in rated
            if score is not None and abs(abs(score) - limit) < 1 and group == self.group
        )
        reach = self.distance_at(exact if is_between else limit, self.score, row)
        if not reach:
            return None
        return self.X.magnitude - reach, self.X.magnitude + reach

    def has_note(self, *codes: str) -> bool:
        return any(note.code in codes for note in self.notes)

    def ran(self, test: TestName) -> bool:
        return any(run.test == test for run in self.tests)

    @property
    def scores_given(self) -> tuple[RatedBy, ...]:
        """Return the scores that give a rating, and ζ, as far as somebody has them."""
        rows = self.participants
        given = {row.rated_by for row in rows if row.main_score is not None}
        given |= {"zeta"} if any(row.zeta is not None for row in rows) else set()
        order: list[RatedBy] = [self.score, *(name for name in SCORES if name != "zeta"), "zeta"]
        return tuple(name for name in dict.fromkeys(order) if name in given)

    @property
    def consensus_gives(self) -> Literal["X", "sigma_pt", "nothing"]:
        """Return what the scores take from the results of all participants."""
        if self.assigned is None or (self.groups and not any(r.rating for r in self.own_rows)):
            return "nothing"
        if is_consensus(self.assigned.method):
            return "X"
        rates_limits = self.sigma_p and self.has_note("limits_rated")
        return "sigma_pt" if self.rests_on_own_spread or rates_limits else "nothing"

    @property
    def rests_on_own_spread(self) -> bool:
        """Tell whether the ratings are by a σ_pt from the participants."""
        return bool(self.sigma_p) and "sigma" in SCORES[self.score].over

    def variant(self, note: Note) -> str:
        """Return the note's code with this series' variant of it, which picks its sentences."""
        if note.facts.get("test") == "robust_distance":
            return f"{note.code}.distance"
        if note.code == "horn_not_applicable" and self.groups:
            return f"{note.code}.groups"
        if note.code != "bimodal" or (self.consensus_gives == "X" and not self.groups):
            return note.code
        return f"bimodal.{'outside' if self.consensus_gives == 'X' else self.consensus_gives}"

    def is_plain_note(self, note: Note) -> bool:
        """Tell whether the note stands among the series' notes, and not elsewhere."""
        return not (self.is_caveat(note) or note.kind.review or note.kind.only_as_finding)

    def is_caveat(self, note: Note) -> bool:
        return note.kind.caveat and self.variant(note) != "bimodal.nothing"


def distance_from_assigned(result: SeriesEvaluation, row: Performance) -> float | None:
    assigned, mean = result.against(row).assigned, row.mean_magnitude
    return None if assigned is None or mean is None else float(mean - assigned.value.magnitude)


def severity(row: Performance) -> tuple[int, float]:
    """Return a key that sorts from good news to bad: by signal, then by score over its limit."""
    if (score := row.main_score) is None:
        return SIGNAL_RANKS[row.signal], float("inf") if row.is_signal else -1.0
    return SIGNAL_RANKS[row.signal], abs(score) / SCORES[row.rated_by].action


@dataclass(frozen=True)
class Evaluation:
    plan: Plan
    results: tuple[SeriesEvaluation, ...]
    doubts: Unstored[tuple[Doubt, ...]] = ()
    """The open and the closed doubts. They are for the coordinator, so a report's view has none."""

    @property
    def by_series(self) -> dict[SeriesKey, SeriesEvaluation]:
        return {result.series.key: result for result in self.results}

    @property
    def cells(self) -> dict[SeriesKey, tuple[Cell, ...]]:
        return {key: tuple(result.column("cell")) for key, result in self.by_series.items()}

    @property
    def rows(self) -> list[Performance]:
        return [row for result in self.results for row in result.participants]
