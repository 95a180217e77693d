"""A quantity in a YAML file: a number in the measurand's unit, or text with a unit."""

import re

from ptsite.errors import Unreadable, quoted
from ptsite.read.numbers import number_and_rest, plain_digits
from ptsite.units import Conversion, Quantity, Unit, parse_unit_for

_LOG_UNITS = re.compile(r"((log|lg)(10|₁₀)?([ (](?![0-9]).*)?)?")


def split_quantity(text: str) -> tuple[float, str]:
    """The number, and the spelling of the unit after it."""
    number, rest = number_and_rest(text)
    if not number:
        raise Unreadable(
            f"{quoted(text)} is not a quantity.", "Write a number, such as 44, or 44 µg/kg."
        )
    return float(plain_digits(number)), rest


def value_in(text: str, unit: Unit, declared: frozenset[str]) -> Quantity:
    number, conversion = _with_conversion(text, unit, declared)
    return unit.value(conversion.value(number))


def spread_in(text: str, unit: Unit, declared: frozenset[str]) -> Quantity:
    number, conversion = _with_conversion(text, unit, declared)
    if number <= 0:
        raise Unreadable(f"{quoted(text)} is not above zero.", "Give a positive figure.")
    return unit.spread(conversion.spread(number))


def log_spread(text: str, unit: Unit, declared: frozenset[str]) -> Quantity:
    """A spread of the decimal logarithms of values in `unit`."""
    number, spelling = number_and_rest(text)
    if number and not _LOG_UNITS.fullmatch(spelling):
        raise Unreadable(
            f"{quoted(text)} is not in log units, as it must be under scale: log10.",
            "Write a bare number, such as 0.25.",
        )
    return spread_in(number or text, unit.logarithm, declared)


def _with_conversion(text: str, unit: Unit, declared: frozenset[str]) -> tuple[float, Conversion]:
    number, spelling = split_quantity(text)
    if not spelling:
        return number, Conversion()
    return number, parse_unit_for(spelling, unit, declared).conversion_to(unit)
