"""A unit with its spelling, and the rules for converting between two."""

import copyreg
import math
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any, TypeAlias

import pint
from pint.util import to_units_container

# pint's own thousand units would take a fifth of a small evaluation's time to load.
DEFINITIONS = Path(__file__).with_name("definitions.txt")
registry: pint.UnitRegistry[Any] = pint.UnitRegistry(DEFINITIONS, on_redefinition="ignore")

Quantity: TypeAlias = pint.Quantity[Any]
PintUnit: TypeAlias = pint.Unit

PLAIN_NUMBER = "number"
ANGLE = "angle"
ANY_RATIO = "ratio"
MASS_RATIO = "[mass]"
LOGARITHM = "logarithm"
_LOGARITHMIC = ("log", "lg", "ln", "dB", "pH")
_ZERO_BY_CONVENTION = ("HR", "Shore")


@dataclass(frozen=True)
class Conversion:
    factor: float = 1.0
    offset: float = 0.0

    def value(self, number: float) -> float:
        if self.offset:
            # The sum keeps the noise of its larger term: 273.25 K is 0.1 °C.
            return _without_noise(round(number * self.factor + self.offset, 10)) + 0.0
        return number if self.factor == 1 else _without_noise(number * self.factor)

    def spread(self, number: float) -> float:
        """Convert a difference, deviation or uncertainty, to which no offset applies."""
        return number if self.factor == 1 else _without_noise(number * self.factor)


@dataclass(frozen=True)
class Unit:
    spelling: str
    pint: PintUnit
    basis: str | None = None
    """What a dimensionless unit is a ratio of; pint alone would convert ml/l to g/kg."""

    def __str__(self) -> str:
        return self.spelling

    @cached_property
    def difference(self) -> PintUnit:
        """Return the unit of a spread: Δ°C for °C, otherwise the unit itself."""
        difference: PintUnit = (self.value(1.0) - self.value(0.0)).units
        return difference

    @cached_property
    def has_true_zero(self) -> bool:
        """Tell whether a share of a value means something, unlike on a scale such as °C or pH."""
        return self.allows_logarithm and not self.spelling.startswith(_ZERO_BY_CONVENTION)

    @property
    def allows_logarithm(self) -> bool:
        """Tell whether it has no offset, and is no logarithm already."""
        is_logarithm = self.basis == LOGARITHM or self.spelling.startswith(_LOGARITHMIC)
        return bool(self.difference == self.pint) and not is_logarithm

    @cached_property
    def logarithm(self) -> "Unit":
        """Return the unit of the decimal logarithms of values in this one."""
        spelling = "log₁₀" if self.spelling in ("-", "1") else f"log₁₀({self.spelling})"
        return Unit(spelling, registry.dimensionless, LOGARITHM)

    @cached_property
    def is_percentage(self) -> bool:
        """Tell whether it is % itself, or its equal, such as g/100 g."""
        return self.basis is not None and math.isclose(self.value(100.0).m_as(""), 1)

    @property
    def may_be_mass_fraction(self) -> bool:
        return self.basis in (MASS_RATIO, ANY_RATIO)

    def value(self, magnitude: Any) -> Quantity:
        quantity: Quantity = registry.Quantity(magnitude, self.pint)
        return quantity

    def spread(self, magnitude: Any) -> Quantity:
        quantity: Quantity = registry.Quantity(magnitude, self.difference)
        return quantity

    def converts_to(self, other: "Unit") -> bool:
        if self.pint.dimensionality != other.pint.dimensionality:
            return False
        # A temperature on a scale with an offset is no multiple of a difference, such as 10 °C.
        for first, second in ((self, other), (other, self)):
            if "delta_" in str(first.pint) and second.difference != second.pint:
                return False
        bases = {self.basis, other.basis}
        return len(bases) == 1 or (
            ANY_RATIO in bases and not bases & {PLAIN_NUMBER, ANGLE, LOGARITHM}
        )

    def conversion_to(self, other: "Unit") -> Conversion:
        if not self.converts_to(other):
            raise ValueError(f"{self} does not convert to {other}")
        return Conversion(
            factor=_without_noise(self.spread(1.0).m_as(other.difference)),
            offset=_without_noise(self.value(0.0).m_as(other.pint)),
        )


@cache
def load_all_units() -> None:
    """Add the rest of pint's units, to which a program may convert the quantities that it gets."""
    registry.load_definitions(Path(pint.__file__).with_name("default_en.txt"))


def magnitude_in(quantity: Quantity, unit: PintUnit) -> float:
    """Do what pint's m_as does, which is slow even where there is nothing to convert."""
    return float(
        quantity.magnitude
        if to_units_container(quantity) == to_units_container(unit)
        else quantity.m_as(unit)
    )


def _without_noise(number: float) -> float:
    """Round off float noise: 2.3173 g/cm³ is 2317.3 kg/m³, not 2317.2999999999997."""
    return float(f"{number:.14g}")


@cache
def _pint_unit(powers: tuple[tuple[str, Any], ...]) -> PintUnit:
    unit: PintUnit = registry.Unit(registry.UnitsContainer(powers))
    return unit


def _quantity(magnitude: Any, unit: PintUnit) -> Quantity:
    quantity: Quantity = registry.Quantity(magnitude, unit)
    return quantity


def _powers(unit: Any) -> tuple[tuple[str, Any], ...]:
    return tuple(to_units_container(unit).items())


# pint would unpickle them into a registry of its own.
copyreg.pickle(registry.Unit, lambda unit: (_pint_unit, (_powers(unit),)))
copyreg.pickle(
    registry.Quantity, lambda q: (_quantity, (q.magnitude, _pint_unit(_powers(q.units))))
)
