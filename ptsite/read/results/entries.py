"""What one cell of a results table says."""

import re

from ptsite.errors import Unreadable, quoted
from ptsite.read.numbers import TwoWays, plain_digits
from ptsite.read.tables.grid import Stored
from ptsite.read.tables.table import checked
from ptsite.units import Unit

_GAPS = frozenset(("", "-", "–", "—", "−", "--", "n/a", "na", "n.a.", "n. a.", "n.a"))
_LIMIT_SIGNS = {"<=": "≤", ">=": "≥", "<": "<", ">": ">", "≤": "≤", "≥": "≥"}
_LIMIT = re.compile("|".join(_LIMIT_SIGNS))
_PERCENT = re.compile(r"(.*?)\s*(?:%\s*\(?(rel|abs)?\.?\)?|(rel|abs)\.?\s*%)", re.IGNORECASE)


def is_gap(cell: str) -> bool:
    return cell.lower() in _GAPS


def split_limit(text: str) -> tuple[str, str]:
    """The sign of a limit, if it is one, and the rest."""
    limit = _LIMIT.match(text)
    return (_LIMIT_SIGNS[limit[0]], text[limit.end() :].strip()) if limit else ("", text)


class Entries:
    def __init__(self, marks: frozenset[str]) -> None:
        """`marks` are the decimal marks that the file shows."""
        self.marks = marks
        fraction = f"(?:[{''.join(marks)}][0-9]{{1,20}})?" if len(marks) == 1 else ""
        self._is_ordinary = re.compile(f"-?[0-9]{{1,15}}{fraction}").fullmatch

    def digits(self, text: str, cell: str) -> str:
        """`text` is the number within `cell`. A stored number has no doubtful mark."""
        if isinstance(checked(cell, "a number"), Stored):
            return plain_digits(text)
        try:
            return plain_digits(text, self.marks)
        except TwoWays as error:
            if self.marks:
                raise
            remedy = f"{error.remedy} Or state decimal_mark in round.yml."
            raise Unreadable(error.problem, remedy) from None

    def result(self, cell: str, unit: Unit) -> tuple[str, float]:
        """The result as it will be shown, and its number."""
        if type(cell) is str and self._is_ordinary(cell):
            digits = cell.replace(",", ".")
            return digits, float(digits)
        sign, text = split_limit(str(cell))
        if sign and not re.search("[0-9]", text):
            raise Unreadable(
                f"{quoted(cell)} is not a number.", f"Give the limit itself, as in {sign}0.015."
            )
        if text.endswith("%"):
            if not unit.is_percentage:
                raise Unreadable(
                    f"{quoted(cell)} is a percentage, but the unit is {quoted(unit)}.",
                    "Format the cell as a number and type the result again, or state the unit.",
                )
            text = text[:-1].strip()
        digits = self.digits(text, cell)
        return sign + digits, float(digits)

    def positive(self, cell: str, name: str, text: str | None = None) -> float:
        number = float(self.digits(str(cell) if text is None else text, cell))
        if number <= 0:
            raise Unreadable(
                f"{name} is {quoted(cell)}, which is not above zero.",
                f"Give a positive {name}, or leave the cell empty.",
            )
        return number

    def uncertainty(self, cell: str, unit: Unit, planned: Unit) -> tuple[float, bool]:
        """U, and whether it is a fraction of the mean rather than in the row's unit."""
        text = re.sub(r"^(±|\+/?-)\s*", "", cell)
        percentage = _PERCENT.fullmatch(text)
        if percentage is None:
            return self.positive(cell, "U", text), False
        number = self.positive(cell, "U", percentage[1])
        kind = (percentage[2] or percentage[3] or "").lower()
        if not kind and (unit.is_percentage or planned.is_percentage):
            raise Unreadable(
                f"U is {quoted(cell)}, which can be read two ways, since the unit is also %.",
                f'Write "{percentage[1]} % abs" for percentage points, '
                f'or "{percentage[1]} % rel" for a share of the mean.',
            )
        if kind == "abs" and not unit.is_percentage:
            raise Unreadable(
                f"U is {quoted(cell)}, but the unit is {quoted(unit)}.",
                f"Give U in {unit}, or as % of the mean.",
            )
        return (number, False) if kind == "abs" else (number / 100, True)
