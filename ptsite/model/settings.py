"""How a series is to be evaluated, and what the coordinator decided."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import ClassVar, Literal

from ptsite.model.plan import Measurand
from ptsite.units import Quantity

Score = Literal["z", "z_prime", "zeta", "En"]
AssignedMethod = Literal["algorithm_a", "q_hampel", "horn", "experts", "reference"]
Action = Literal["exclude", "keep", "withdraw", "correct", "confirm"]


@dataclass(frozen=True)
class AlgorithmA:
    name: ClassVar[AssignedMethod] = "algorithm_a"


@dataclass(frozen=True)
class QHampel:
    name: ClassVar[AssignedMethod] = "q_hampel"


@dataclass(frozen=True)
class Horn:
    name: ClassVar[AssignedMethod] = "horn"
    t_L: float | None = None


@dataclass(frozen=True)
class Experts:
    name: ClassVar[AssignedMethod] = "experts"
    participants: tuple[str, ...]


@dataclass(frozen=True)
class Reference:
    name: ClassVar[AssignedMethod] = "reference"
    value: Quantity
    U: Quantity
    k: float


Assignment = AlgorithmA | QHampel | Horn | Experts | Reference
CONSENSUS_METHODS: tuple[Assignment, ...] = (AlgorithmA(), QHampel(), Horn())
"""Those that need nothing but the results."""


@dataclass(frozen=True)
class SigmaRule:
    method: Literal["robust", "value", "percent", "horwitz", "precision"] = "robust"
    value: Quantity | None = None
    percent: float | None = None
    s_R: Quantity | None = None
    s_r: Quantity | None = None
    minimum: Quantity | None = None
    maximum: Quantity | None = None


@dataclass(frozen=True)
class Settings:
    assigned_value: Assignment
    sigma_pt: SigmaRule
    score: Score | Literal["auto"]
    exclude_outliers: bool
    score_outliers: bool
    minimum_participants: int


SeriesKey = tuple[str, str | None]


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


@dataclass(frozen=True)
class Decision:
    """A field that is None widens the decision to all."""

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

    @property
    def subject(self) -> str:
        """By which a return's manifest knows it again, whatever its reason and figures."""
        fields = (self.participant, self.part, self.measurand, self.level, self.replicate)
        return " | ".join([self.action, *(str(one or "") for one in fields)])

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
    """Those of an enrolment, each with only the levels that still run."""
    asked = []
    for one in (one for one in measurands if one.id in enrolled):
        if left := [level for level in one.levels or (None,) if (one.id, level) not in cancelled]:
            asked.append(replace(one, levels=tuple(filter(None, left))))
    return tuple(asked)
