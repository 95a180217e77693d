"""Typed text as a category, a date or a quantity. `numbers` has the rules for digits."""

import re
from contextlib import suppress
from datetime import date, datetime

from ptsite.errors import Unreadable, quoted
from ptsite.model.plan import Measurand
from ptsite.read.names import loosely
from ptsite.read.numbers import number_and_rest, plain_digits
from ptsite.read.tables.grid import StoredCell
from ptsite.units import Conversion, Quantity, Unit, parse_unit_for


def category_in(text: str, measurand: Measurand) -> str:
    """Return the category as the plan spells it.

    No likely one is suggested: "no crack" is very like "crack".
    """
    # The form puts a word joiner before what a spreadsheet would run.
    typed, categories = loosely(text).replace("\u2060", ""), measurand.categories
    found = [category for category in categories if loosely(category) == typed]
    if not found and isinstance(text, StoredCell) and text.kind == "number":
        found = [category for category in categories if _is_stored_as(category, text)]
    if len(found) != 1:
        raise Unreadable(
            f"{quoted(text)} is not a category of {measurand.id}.",
            f"Use one of: {'; '.join(categories)}.",
        )
    return found[0]


def _is_stored_as(category: str, number: str) -> bool:
    """Tell whether the category is stored as this number, as a typed 1.0 or 01 is stored as 1."""
    try:
        return float(loosely(category)) == float(number)
    except ValueError:
        return False


def typed_day(text: str) -> date:
    """Parse a date as ptsite writes it, or as a spreadsheet saves it again.

    3/4/2027 is refused, since it can be read two ways.
    """
    tidy = re.sub(r"(?<=\.) ", "", text)
    for pattern in ("%Y-%m-%d", "%d.%m.%Y", "%d %B %Y"):
        with suppress(ValueError):
            return datetime.strptime(tidy, pattern).date()
    raise Unreadable(f"{quoted(text)} is not a date.", "Write year-month-day, as in 2026-10-30.")


_LOG_UNITS = re.compile(r"((log|lg)(10|₁₀)?([ (](?![0-9]).*)?)?")


def split_quantity(text: str) -> tuple[float, str]:
    """Return the number, and the spelling of the unit after it."""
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
    """Parse a spread of the decimal logarithms of values in `unit`."""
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
