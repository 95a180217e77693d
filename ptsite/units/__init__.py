"""Units as laboratories type them, on one pint registry."""

from ptsite.units.parse import declared_symbols, is_unit, parse_unit, parse_unit_for
from ptsite.units.unit import Conversion, Quantity, Unit, registry

__all__ = [
    "Conversion",
    "Quantity",
    "Unit",
    "declared_symbols",
    "is_unit",
    "parse_unit",
    "parse_unit_for",
    "registry",
]
