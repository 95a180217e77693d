"""The scale on which a series' statistics are taken."""

import math
from collections.abc import Mapping
from typing import Literal

from ptsite.units import Conversion, Unit

ScaleName = Literal["linear", "log10"]


class Scale:
    """The linear scale. Arguments are in the measurand's unit unless they say otherwise."""

    is_linear = True

    def unit(self, measured_in: Unit) -> Unit:
        return measured_in

    def has(self, number: float) -> bool:
        return True

    def of(self, number: float) -> float:
        return number

    def back(self, on_scale: float) -> float:
        return on_scale

    def slope(self, on_scale: float) -> float:
        """Return the factor that carries an uncertainty at this place onto the scale."""
        return 1.0

    def conversion(self, between_units: Conversion) -> Conversion:
        return between_units


class Log10(Scale):
    is_linear = False

    def unit(self, measured_in: Unit) -> Unit:
        return measured_in.logarithm

    def has(self, number: float) -> bool:
        return number > 0

    def of(self, number: float) -> float:
        return math.log10(number)

    def back(self, on_scale: float) -> float:
        return math.pow(10, on_scale)

    def slope(self, on_scale: float) -> float:
        return 1 / (self.back(on_scale) * math.log(10))

    def conversion(self, between_units: Conversion) -> Conversion:
        return Conversion(offset=math.log10(between_units.factor))


SCALES: Mapping[ScaleName, Scale] = {"linear": Scale(), "log10": Log10()}
