"""How a series is to be evaluated, and what the coordinator decided."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Literal

from ptsite.model.plan import Measurand
from ptsite.model.results import SeriesKey as SeriesKey
from ptsite.model.scales import SCALES, Scale, ScaleName
from ptsite.model.scores import SCORES, Score
from ptsite.model.serialization import Quantity
from ptsite.units import Conversion, Unit

AssignedMethod = Literal[
    "algorithm_a", "q_hampel", "horn", "median", "mean", "mode", "experts", "reference"
]
NamedSigma = Literal["robust", "made", "niqr", "sd", "horwitz"]
SigmaMethod = NamedSigma | Literal["value", "percent", "precision", "line"]
Action = Literal["exclude", "keep", "withdraw", "correct", "confirm"]
DoubtKind = Literal[
    "gross_error",
    "straggler",
    "missing_code",
    "unrated",
    "no_consensus",
    "reading",
    "limit",
    "method_group",
    "waiting_return",
    "unread_file",
]

SIGMA_QUANTITIES = ("value", "s_R", "s_r", "intercept", "minimum", "maximum")
"""The keys of `sigma_pt` that have a unit."""
SIGMA_RULES_BY_KEY: Mapping[str, SigmaMethod] = {
    "value": "value",
    "percent": "percent",
    "s_R": "precision",
    "slope": "line",
}
"""The rules that round.yml does not name, by the key that implies each."""

DEFAULT_AGREEMENT = 80.0
FEWEST_LEFT = 3
"""So many cells must count, where excluded ones make up the minimum of participants."""


@dataclass(frozen=True)
class AlgorithmA:
    name: Literal["algorithm_a"] = field(default="algorithm_a", kw_only=True)


@dataclass(frozen=True)
class QHampel:
    name: Literal["q_hampel"] = field(default="q_hampel", kw_only=True)


@dataclass(frozen=True)
class Horn:
    name: Literal["horn"] = field(default="horn", kw_only=True)
    t_L: float | None = None
    quantile: float | None = None


@dataclass(frozen=True)
class Median:
    name: Literal["median"] = field(default="median", kw_only=True)


@dataclass(frozen=True)
class Mean:
    name: Literal["mean"] = field(default="mean", kw_only=True)


@dataclass(frozen=True)
class Mode:
    name: Literal["mode"] = field(default="mode", kw_only=True)


@dataclass(frozen=True)
class Experts:
    name: Literal["experts"] = field(default="experts", kw_only=True)
    participants: tuple[str, ...]


@dataclass(frozen=True)
class Reference:
    """A reference value, in the measurand's unit whatever the scale."""

    name: Literal["reference"] = field(default="reference", kw_only=True)
    value: Quantity
    U: Quantity | None
    k: float


@dataclass(frozen=True)
class ReferenceCategory:
    name: Literal["reference"] = field(default="reference", kw_only=True)
    category: str


Assignment = (
    AlgorithmA | QHampel | Horn | Median | Mean | Mode | Experts | Reference | ReferenceCategory
)
USUAL_METHODS: tuple[Assignment, ...] = (AlgorithmA(), QHampel(), Horn())
CONSENSUS_METHODS: tuple[Assignment, ...] = (*USUAL_METHODS, Median(), Mean())
"""The methods that need nothing but numeric results."""
BARE_METHODS = {method.name: method for method in (*CONSENSUS_METHODS, Mode())}
"""The methods that need no more than their name."""


def is_consensus(method: AssignedMethod) -> bool:
    return method not in (Reference.name, Experts.name)


@dataclass(frozen=True)
class SigmaRule:
    method: SigmaMethod = "robust"
    value: Quantity | None = None
    percent: float | None = None
    s_R: Quantity | None = None
    s_r: Quantity | None = None
    minimum: Quantity | None = None
    maximum: Quantity | None = None
    slope: float | None = None
    intercept: Quantity | None = None

    @property
    def is_from_results(self) -> bool:
        return self.method in ("robust", "made", "niqr", "sd")


@dataclass(frozen=True)
class Tolerance:
    """A tolerance as a value or a percentage. With both, the larger holds."""

    value: Quantity | None = None
    percent: float | None = None


@dataclass(frozen=True)
class Settings:
    assigned_value: Assignment
    sigma_pt: SigmaRule
    score: Score | Literal["auto"]
    exclude_outliers: bool
    score_outliers: bool
    minimum_participants: int
    tolerance: Tolerance | None = None
    rate_limits: bool = False
    by_method: bool = False
    scale: ScaleName = "linear"
    agreement: float = DEFAULT_AGREEMENT
    within: int = 0

    @property
    def sigma_source(self) -> str:
        """Return the rule's method, with the two robust ones told apart."""
        by_q = self.sigma_pt.method == "robust" and isinstance(self.assigned_value, QHampel)
        return "q_method" if by_q else self.sigma_pt.method

    @property
    def rates_by_sigma(self) -> bool:
        return self.score == "auto" or "sigma" in SCORES[self.score].over or self.rate_limits

    @property
    def draws_on_participants(self) -> bool:
        """Tell whether X or σ_pt is taken from the results of all participants."""
        return is_consensus(self.assigned_value.name) or self.sigma_pt.is_from_results

    def has_enough(self, counted: int, excluded: int) -> bool:
        """Tell whether there are enough participants for a consensus.

        Excluded ones count towards the minimum, since excluding a wrong result must not take the
        others' ratings away.
        """
        minimum = self.minimum_participants
        return counted + excluded >= minimum and counted >= min(FEWEST_LEFT, minimum)

    @property
    def spread_of_median(self) -> Literal["made", "niqr"]:
        return "niqr" if self.sigma_pt.method == "niqr" else "made"


@dataclass(frozen=True)
class Series:
    """One measurand at one level."""

    measurand: Measurand
    level: str | None
    settings: Settings

    @property
    def key(self) -> SeriesKey:
        return self.measurand.id, self.level

    @property
    def label(self) -> str:
        return ", ".join(filter(None, self.key))

    @property
    def replicates(self) -> int:
        return self.measurand.replicates_at(self.level)

    @property
    def scale(self) -> Scale:
        return SCALES[self.settings.scale]

    @cached_property
    def unit(self) -> Unit:
        """Return the unit of its statistics. Results as sent are in the measurand's unit."""
        return self.scale.unit(self.measurand.unit)

    def conversion_to(self, other: "Series") -> Conversion | None:
        """Return how its statistics convert to the other's, or None if the two measure unalike."""
        own, theirs = self.measurand, other.measurand
        is_alike = self.scale is other.scale and bool(own.categories) == bool(theirs.categories)
        if not (is_alike and own.unit.converts_to(theirs.unit)):
            return None
        return self.scale.conversion(own.unit.conversion_to(theirs.unit))


@dataclass(frozen=True)
class Decision:
    """A decision of the coordinator. A field that is None widens the decision to all."""

    action: Action
    reason: str
    participant: str | None = None
    part: str | None = None
    measurand: str | None = None
    level: str | None = None
    replicate: int | None = None
    value: Quantity | None = None
    sent: str | None = None
    """The figure that it was made about, as typed."""
    by: str | None = None
    day: date | None = None
    item: str | None = None
    """For confirm: a study's test item."""
    doubt: DoubtKind | None = None
    """For confirm: the one kind that it closes."""

    @property
    def subject(self) -> str:
        """Return the key by which a return's manifest knows it, whatever its reason and figures."""
        fields = (self.participant, self.part, self.measurand, self.level, self.replicate)
        return " | ".join([self.action, *(str(value or "") for value in fields)])

    def covers(self, series: Series) -> bool:
        return (
            self.part in (None, series.measurand.part)
            and self.measurand in (None, series.measurand.id)
            and self.level in (None, series.level)
        )


def corrected_replicates(
    decisions: Iterable[Decision], series: Series, participant: str
) -> set[int]:
    return {
        decision.replicate
        for decision in decisions
        if decision.action == "correct" and decision.participant == participant
        if decision.replicate and decision.covers(series)
    }


def asked_of(
    measurands: Iterable[Measurand], enrolled: Collection[str], cancelled: Collection[SeriesKey]
) -> tuple[Measurand, ...]:
    """Return an enrolment's measurands, each with only the levels that still run."""
    asked = []
    for wanted in (measurand for measurand in measurands if measurand.id in enrolled):
        if left := [level for level in wanted.series_levels if (wanted.id, level) not in cancelled]:
            asked.append(replace(wanted, levels=tuple(filter(None, left))))
    return tuple(asked)
