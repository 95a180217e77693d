"""Bare numbers in a model that convert units.

A test standard's formula is for figures as they are written down, so it converts units itself, as
in 100 * (m - d) / d. A model is calculated with units, and would convert them a second time.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, combinations
from typing import NamedTuple

from ptsite.errors import Unreadable, quoted
from ptsite.language.numbers import with_unit
from ptsite.uncertainty.budget import Input, scale_of, zero_of
from ptsite.uncertainty.formula import Term, combined
from ptsite.units import Unit

_MOST_TRIED = 8
_ONE = Term("number", "1")

Figures = Mapping[str, float]


class _Rewriting(NamedTuple):
    numbers: Sequence[Term]
    """They are told by identity, since an equal number elsewhere in the model may be meant."""
    instead: Term = _ONE

    def of(self, term: Term) -> Term:
        if any(term is number for number in self.numbers):
            return self.instead
        operands = [self.of(operand) for operand in term.operands]
        if term.kind in ("*", "/") and operands[1] is _ONE:
            return operands[0]
        if term.kind == "*" and operands[0] is _ONE:
            return operands[1]
        return combined(term.kind, *operands) if operands else term


def refuse_conversions(model: Term, unit: Unit, inputs: Sequence[Input]) -> None:
    if not (constants := list(_constants(model))):
        return
    scales = {x.id: (zero_of(x.unit), scale_of(x.unit)) for x in inputs}
    zero, scale = zero_of(unit), scale_of(unit)

    def with_units(term: Term, figures: Figures) -> float:
        in_base_units = {id_: at + step * figures[id_] for id_, (at, step) in scales.items()}
        return (float(term.value(in_base_units)) - zero) / scale

    # An input of zero would hide what a number does to it.
    moved = {x.id: x.value + (x.u or abs(x.value) / 100 or 1) for x in inputs}
    found, by_hand = with_units(model, moved), float(model.value(moved))
    if not math.isfinite(found) or _agree(found, by_hand):
        return
    shares = [scale_of(x) for x in (unit, *(x.unit for x in inputs)) if x.pint.dimensionless]

    def is_exact(rewriting: _Rewriting) -> bool:
        return _agree(with_units(rewriting.of(model), moved), by_hand)

    def is_likely(rewriting: _Rewriting) -> bool:
        """Tell it also where the inputs have other units than the formula was made for."""
        without = with_units(rewriting.of(model), moved)
        power = abs(_power_of_ten(rewriting.numbers[0]) or 0)
        is_of_a_share = any(_agree(10.0**-power, share) for share in shares)
        is_of_a_prefix = power % 3 == 0 and _apart(without, by_hand) < _apart(found, by_hand)
        return not _agree(without, found) and (is_of_a_share or is_of_a_prefix)

    suspects = chain(
        filter(is_exact, _rewritings(constants)), filter(is_likely, _each_power_left_out(constants))
    )
    if (suspect := next(suspects, None)) is None:
        return
    numbers, mended = suspect.numbers, suspect.of(model)
    stated = {x.id: x.value for x in inputs}
    are_alike = _agree(with_units(model, stated), with_units(mended, stated))
    readings = [with_units(term, moved if are_alike else stated) for term in (model, mended)]
    digits = next((n for n in range(5, 15) if len({f"{x:.{n}g}" for x in readings}) == 2), 15)
    twice, once = (with_unit(f"{x:.{digits}g}", str(unit)) for x in readings)
    named = " and ".join(dict.fromkeys(quoted(number.text) for number in numbers))
    raise Unreadable(
        f"{named} in the model looks like a conversion of units, but ptsite converts them itself. "
        f"{'With the inputs moved a little, the' if are_alike else 'The'} model gives {twice} as "
        f"it stands, and {once} without that conversion.",
        f"Write  model: {mended.text}  instead. If the number is meant, as for a dilution, make "
        f"it an input without sources, such as  f: {{value: {_size(numbers[0]):g}}}",
    )


def _agree(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=1e-12)


def _apart(first: float, second: float) -> float:
    """Return how many powers of ten lie between two numbers."""
    return abs(math.log10(first / second)) if first * second > 0 else math.inf


def _size(constant: Term) -> float:
    return float(constant.value({}))


def _power_of_ten(constant: Term) -> int | None:
    exponent = round(math.log10(_size(constant)))
    return exponent if _agree(_size(constant), 10.0**exponent) else None


def _constants(term: Term) -> Iterator[Term]:
    """Yield the numbers other than 0 and 1. An exponent is none, and nor is the 10 of 10**x."""
    if term.kind in ("number", "**") and not term.names:
        if 1e-100 < _size(term) < 1e100 and _size(term) != 1:
            yield term
        return
    for operand in term.operands:
        if term.kind != "**" or operand.names:
            yield from _constants(operand)


def _rewritings(constants: Sequence[Term]) -> Iterator[_Rewriting]:
    """Yield each way to leave numbers out, and then to make 4 of a number such as 4000."""
    tried = sorted(constants, key=lambda term: _power_of_ten(term) is None)[:_MOST_TRIED]
    for count in range(1, len(tried) + 1):
        yield from map(_Rewriting, combinations(tried, count))
    yield from _each_power_left_out(constants)
    for number in constants:
        mantissa, _, exponent = f"{_size(number):.12e}".partition("e")
        if abs(int(exponent)) >= 2:
            yield _Rewriting([number], Term("number", f"{float(mantissa):.12g}"))


def _each_power_left_out(constants: Sequence[Term]) -> Iterator[_Rewriting]:
    powers: dict[int, list[Term]] = {}
    for number in constants:
        if power := _power_of_ten(number):
            powers.setdefault(abs(power), []).append(number)
    return map(_Rewriting, powers.values())
