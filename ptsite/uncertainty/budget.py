"""A budget as read from its file. Every figure is in the unit that stands beside it."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

from ptsite.errors import Fault, Place
from ptsite.uncertainty.formula import Term
from ptsite.units import Unit

Kind = Literal["u", "U", "rectangular", "triangular", "arcsine", "resolution", "readings"]


@dataclass(frozen=True)
class Source:
    name: str
    kind: Kind
    size: float
    """As stated: u, U, a half-width, a step, or the standard deviation of the readings."""
    divisor: float
    dof: float = math.inf
    readings: tuple[float, ...] = ()
    factor: float = 1.0

    @property
    def u(self) -> float:
        return self.factor * self.size / self.divisor


@dataclass(frozen=True)
class Input:
    id: str
    value: float
    unit: Unit
    sources: tuple[Source, ...]
    name: str | None = None
    is_mean: bool = False
    """Whether its value is the mean of its readings."""

    @property
    def u(self) -> float:
        return math.hypot(*(source.u for source in self.sources))

    @property
    def dof(self) -> float:
        return welch_satterthwaite((source.u, source.dof) for source in self.sources)


@dataclass(frozen=True)
class Budget:
    title: str
    symbol: str
    unit: Unit
    model: Term
    inputs: tuple[Input, ...]
    correlations: Mapping[tuple[str, str], float]
    """The correlations between two inputs' whole uncertainties, with each pair once."""
    k: float | None
    probability: float | None
    """One of k and the probability is set."""
    place: Place
    """The place of the model in the file."""
    warnings: tuple[Fault, ...] = ()


def welch_satterthwaite(components: Iterable[tuple[float, float]]) -> float:
    """Return the effective degrees of freedom of independent (standard uncertainty, dof) pairs."""
    present = [(u, dof) for u, dof in components if u]
    total = math.hypot(*(u for u, _ in present))
    inverse = math.fsum((u / total) ** 4 / dof for u, dof in present)
    return 1 / inverse if inverse > 1e-300 else math.inf


def scale_of(unit: Unit) -> float:
    """Return one step of the unit in base units, in which the model is calculated."""
    return float(unit.spread(1.0).to_root_units().magnitude)


def zero_of(unit: Unit) -> float:
    """Return the unit's zero in base units: 273.15 for °C."""
    return float(unit.value(0.0).to_root_units().magnitude)
