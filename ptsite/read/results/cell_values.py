"""Parsing one cell of a results table."""

import math
import re
from typing import NamedTuple

from ptsite.errors import Unreadable, quoted
from ptsite.read.numbers import TwoWays, number_and_rest, plain_digits
from ptsite.read.results.words import censoring_words, split_limit
from ptsite.read.tables.grid import StoredCell
from ptsite.read.tables.table import checked
from ptsite.units import is_unit

_PERCENT = re.compile(r"(.*?)\s*(?:%\s*\(?(rel|abs)?\.?\)?|(rel|abs)\.?\s*%)", re.IGNORECASE)
_PLUS_MINUS = r"\s*(?:±|\+/?[-−])\s*"
_WITH_K = re.compile(r"(.*?)[\s,;]*\(?\s*[kK]\s*=\s*([0-9.,]+)\s*\)?")
_BRACKETED = re.compile(r"\((.*)\)\s*(\S.*)")


class ByFormat(StoredCell):
    """A number whose unit or sign was written by its format."""

    __slots__ = ()


class Typed(NamedTuple):
    """What a result's cell says."""

    sent: str
    number: float
    """NaN for words such as <LOQ."""
    unit: str = ""
    U: str = ""
    k: str = ""


class TypedUncertainty(NamedTuple):
    number: float
    unit: str
    """Empty for a bare number, and "%" for a percentage."""
    kind: str
    """For a percentage: rel, abs or nothing."""


def is_stated_unit(text: str, declared: frozenset[str]) -> bool:
    """Tell whether text beside a figure or a heading states a unit. A dash or a digit does not."""
    return percentage_kind(text) is not None or (
        bool(re.search(r"[^\W\d_]|[‰°]", text)) and is_unit(text, declared)
    )


class Entries:
    def __init__(self, marks: frozenset[str], declared: frozenset[str]) -> None:
        """Prepare to parse a file's cells. `marks` are the decimal marks that the file shows."""
        self.marks, self.declared = marks, declared
        fraction = f"(?:[{''.join(marks)}][0-9]{{1,20}})?" if len(marks) == 1 else ""
        self.is_ordinary = re.compile(f"-?[0-9]{{1,15}}{fraction}").fullmatch

    def digits(self, text: str, cell: str) -> str:
        """Return the digits of `text`, the number in `cell`. A stored one has no doubtful mark."""
        if isinstance(checked(cell, "a number"), StoredCell):
            return plain_digits(text)
        try:
            return plain_digits(text, self.marks)
        except TwoWays as error:
            if self.marks:
                raise
            remedy = f"{error.remedy} Or state decimal_mark in round.yml."
            raise Unreadable(error.problem, remedy) from None

    def result(self, cell: str) -> Typed:
        if type(cell) is str and self.is_ordinary(cell):
            digits = cell.replace(",", ".")
            return Typed(digits, float(digits))
        if words := censoring_words(checked(cell, "a number")):
            return Typed(words, math.nan)
        sign, text = split_limit(str(cell))
        if sign and not number_and_rest(text)[0]:
            raise Unreadable(
                f"{quoted(cell)} is not a number.", f"Give the limit itself, as in {sign}0.015."
            )
        text, U, k = self._without_uncertainty(text)
        number, unit = self._without_unit(text)
        digits = self.digits(number, cell)
        if U and unit and not self._without_unit(U)[1]:
            U = f"{U} {'% abs' if unit == '%' else unit}"
        elif U and not unit and not _PERCENT.fullmatch(U):
            unit = self._without_unit(U)[1]
        return Typed(sign + digits, float(digits), unit, U, k)

    def _without_uncertainty(self, text: str) -> tuple[str, str, str]:
        """Split U and k off 645.1 ± 14, (645.1 ± 14) MPa, or either with (k = 2) after it."""
        figures, k = without_coverage(text)
        bracketed = _BRACKETED.fullmatch(figures)
        inner, unit = bracketed.groups() if bracketed else (figures, "")
        pieces = re.split(_PLUS_MINUS, inner[:200])
        if len(pieces) != 2 or not all(pieces) or len(text) > 200:
            return text, "", ""
        return f"{pieces[0]} {unit}".strip(), pieces[1], k

    def _without_unit(self, text: str) -> tuple[str, str]:
        """Split off a known unit. Any other text is left whole, to be refused as no number."""
        number, unit = number_and_rest(text)
        if number and unit and "\n" not in text and is_stated_unit(unit, self.declared):
            return number, unit
        return text, ""

    def positive(self, cell: str, name: str, text: str) -> float:
        number = float(self.digits(text, cell))
        if number <= 0:
            raise Unreadable(
                f"{name} is {quoted(cell)}, which is not above zero.",
                f"Give a positive {name}, or leave the cell empty.",
            )
        return number

    def coverage(self, cell: str) -> float:
        stated = _WITH_K.fullmatch(cell[:200])
        return self.positive(cell, "k", stated[2] if stated and not stated[1] else str(cell))

    def uncertainty(self, cell: str) -> TypedUncertainty:
        text = re.sub(rf"^(?:U\s*=\s*)?(?:{_PLUS_MINUS})?", "", checked(cell, "a number"))
        if percentage := _PERCENT.fullmatch(text):
            kind = (percentage[2] or percentage[3] or "").lower()
            return TypedUncertainty(self.positive(cell, "U", percentage[1]), "%", kind)
        number, unit = self._without_unit(text)
        return TypedUncertainty(self.positive(cell, "U", number), unit, "")


def without_coverage(text: str) -> tuple[str, str]:
    """Split a text such as "14 MPa (k = 2)" into its figure and its k."""
    with_k = _WITH_K.fullmatch(text) if len(text) <= 200 else None
    return (with_k[1], with_k[2]) if with_k and with_k[1] else (text, "")


def percentage_kind(unit: str) -> str | None:
    """Return "", "rel" or "abs" for a heading's "%", "% rel" or "% abs"; None for another unit."""
    found = _PERCENT.fullmatch(unit)
    return (found[2] or found[3] or "").lower() if found and not found[1] else None
