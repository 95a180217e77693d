"""budget.yml, read and checked: its inputs, their sources, and the sizes of those."""

import keyword
import math
import re
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import get_args

from ptsite.errors import Faults, Place, Unreadable, quoted
from ptsite.read.values import split_quantity
from ptsite.read.yaml_file import YamlFile, read_yaml
from ptsite.read.yaml_schema import validated
from ptsite.stats.arrays import mean_and_deviation
from ptsite.uncertainty.budget import Budget, Input, Kind, Source, zero_of
from ptsite.uncertainty.conversions import refuse_conversions
from ptsite.uncertainty.correlations import read_correlations
from ptsite.uncertainty.formula import (
    FUNCTIONS,
    Term,
    canonical,
    dimension_of,
    dimension_of_unit,
    parse_model,
    same,
    spelt,
)
from ptsite.uncertainty.schema import BudgetForm, CoverageForm, InputForm, SourceForm
from ptsite.units import Conversion, Unit, declared_symbols, parse_unit, registry
from ptsite.units.symbols import own_dimension, scale_name

_SCALE = re.compile(r"\bH(?:[VK] ?[0-9]+(?:[.,][0-9]+)?|B[WS]? ?[0-9.,]+/[0-9.,]+|[A-Z0-9]+\b)")
_STAND_IN = "Ж"
_SHARES = {"%": 1e-2, "‰": 1e-3, "ppm": 1e-6}


def budget_unit(spelling: str, declared: frozenset[str]) -> Unit:
    """Parse a unit as a round does, but let a hardness scale be one of its factors: HV30·mm²/N."""
    text = re.sub(r"\bdegrees?$", "deg", spelling or "-")
    found = None if scale_name(text) else _SCALE.search(text)
    scale = scale_name(found[0]) if found else None
    if found and scale:
        text = text.replace(found[0], _STAND_IN)
    try:
        unit = parse_unit(text, declared | {_STAND_IN})
    except Unreadable as error:
        remedy = error.remedy.replace("in provider.yml", "in this file")
        raise Unreadable(error.problem.replace(text, spelling), remedy) from None
    whole = unit.pint
    if scale:
        stand_in = own_dimension(_STAND_IN)
        (dimension,) = stand_in.dimensionality
        whole = whole * (own_dimension(scale) / stand_in) ** whole.dimensionality[dimension]
    return Unit(spelling or "-", whole, unit.basis)


def in_scale(spelling: str, scale: str) -> str:
    """Return a unit with another hardness scale in the place of its own, if it has one."""
    return _SCALE.sub(scale, spelling)


def value_from(text: str, unit: Unit, declared: frozenset[str]) -> float:
    number, spelling = split_quantity(text)
    return _conversion(spelling, unit, declared).value(number)


def size_from(text: str, value: float, unit: Unit, declared: frozenset[str]) -> float:
    """Parse a size: a number, a quantity, a share of the value, or a sum of these."""
    size = 0.0
    for part in re.split(r"(?<![0-9][eE])\+", text.removeprefix("±").removeprefix("+")):
        number, spelling = split_quantity(part)
        if number < 0:
            raise Unreadable(f"{quoted(text)} is negative.", "Give the size without a sign.")
        if share := _share(spelling, unit):
            if not value:
                raise Unreadable(
                    f"{quoted(part.strip())} is a share of a value that is zero.",
                    f"Give the size in {unit}.",
                )
            size += number * share * abs(value)
        else:
            size += _conversion(spelling.removesuffix(" abs"), unit, declared).spread(number)
    return size


def _share(spelling: str, unit: Unit) -> float | None:
    symbol = spelling.removesuffix(" rel")
    if symbol != spelling or symbol not in _SHARES:
        return _SHARES.get(symbol)
    is_ratio = unit.pint.dimensionless and unit.pint not in (
        registry.dimensionless,
        registry.radian,
        registry.degree,
    )
    if unit.is_percentage if symbol == "%" else is_ratio:
        raise Unreadable(
            f"{quoted(spelling)} of a value in {unit} can be read two ways.",
            f"Write {symbol} rel for a share of the value, or {symbol} abs.",
        )
    return _SHARES[symbol]


def _conversion(spelling: str, unit: Unit, declared: frozenset[str]) -> Conversion:
    if not spelling:
        return Conversion()
    typed = budget_unit(spelling, declared)
    if not typed.converts_to(unit):
        raise Unreadable(
            f"the unit {quoted(spelling)} does not convert to the input's {quoted(unit)}.",
            f"Give it in {unit} or a unit of the same kind. An effect of another kind is an "
            "input of its own in the model.",
        )
    return typed.conversion_to(unit)


_DIVISORS = {
    "u": 1.0,
    "rectangular": math.sqrt(3),
    "triangular": math.sqrt(6),
    "arcsine": math.sqrt(2),
    "resolution": math.sqrt(12),
}


def read_input(
    id_: str, form: InputForm, declared: frozenset[str], document: YamlFile, faults: Faults
) -> Input | None:
    with faults.reading(document.place("inputs", id_)):
        if not id_.isidentifier() or keyword.iskeyword(id_) or canonical(id_) in (*FUNCTIONS, "pi"):
            raise Unreadable(
                f"{quoted(id_)} cannot name an input.",
                "Use letters, digits and _, start with a letter, and add a suffix to a reserved "
                "word, as in lambda_0.",
            )
        value, unit = _value_and_unit(id_, form, declared)
        sources = []
        for i, source in enumerate(form.sources):
            with faults.reading(document.place("inputs", id_, "sources", i)):
                sources.append(_source(source, value, unit, declared))
        return Input(id_, value, unit, tuple(sources), form.name, form.value is None)
    return None


def _value_and_unit(id_: str, form: InputForm, declared: frozenset[str]) -> tuple[float, Unit]:
    if form.value is not None:
        unit = budget_unit(form.unit or split_quantity(form.value)[1], declared)
        return value_from(form.value, unit, declared), unit
    series = [source.readings for source in form.sources if source.readings]
    if form.unit is None or len(series) != 1:
        raise Unreadable(
            f"the input {quoted(id_)} has no value.",
            "Add value:, as in 12.5 g; or unit: and exactly one source with readings, whose "
            "mean is then the value.",
        )
    unit = budget_unit(form.unit, declared)
    return mean_and_deviation([value_from(text, unit, declared) for text in series[0]])[0], unit


def _source(form: SourceForm, value: float, unit: Unit, declared: frozenset[str]) -> Source:
    kinds: list[Kind] = [kind for kind in get_args(Kind) if getattr(form, kind) is not None]
    name = quoted(form.name)
    if len(kinds) != 1:
        raise Unreadable(
            f"the source {name} has {' and '.join(kinds) or 'no size'}.",
            f"Give it exactly one of: {', '.join(get_args(Kind))}.",
        )
    (kind,) = kinds
    if (kind == "U") != (form.k is not None):
        raise Unreadable(
            f"the source {name} has {'U without k' if kind == 'U' else 'k without U'}.",
            "An expanded uncertainty needs both, as on its certificate: U: 0.5 g, k: 2.",
        )
    if form.readings is None:
        if form.factor is not None:
            raise Unreadable(f"the source {name} has a factor but no readings.", "Remove factor.")
        size = size_from(getattr(form, kind), value, unit, declared)
        return Source(form.name, kind, size, form.k or _DIVISORS[kind], form.dof or math.inf)
    readings = tuple(value_from(text, unit, declared) for text in form.readings)
    n = len(readings)
    if n < 2:
        raise Unreadable(f"the source {name} has too few readings.", "List at least two.")
    s = mean_and_deviation(readings)[1] or 0.0
    return Source(form.name, kind, s, math.sqrt(n), form.dof or n - 1, readings, form.factor or 1)


DEFAULT_K = 2.0


def read_budget(file: str | PathLike[str]) -> Budget:
    """Read an uncertainty budget.

    Parameters
    ----------
    file
        Its budget.yml.

    Returns
    -------
    Budget
        Its model and inputs.

    Raises
    ------
    InputError
        With every fault that was found.

    Examples
    --------
    >>> ptsite.read_budget("content/uncertainty/end-gauge/budget.yml").probability
    0.99
    """
    faults = Faults()
    return budget_from(read_yaml(Path(file), faults), faults)


def budget_from(document: YamlFile, faults: Faults) -> Budget:
    form = validated(BudgetForm, document, faults)
    declared, place = declared_symbols(form.units), document.place("model")
    with faults.reading(document.place("unit")):
        unit = budget_unit(form.unit, declared)
    with faults.reading(place):
        model = parse_model(form.model, form.inputs)
    read = (
        read_input(id_, entry, declared, document, faults) for id_, entry in form.inputs.items()
    )
    inputs = {input_.id: input_ for input_ in read if input_}
    if len(set(map(canonical, form.inputs))) < len(form.inputs):
        faults.error(document.place("inputs"), "two names look the same.", "Rename one.")
    coverage = form.coverage or CoverageForm()
    if coverage.k and coverage.probability:
        faults.error(document.place("coverage"), "coverage has k and probability.", "Keep one.")
    faults.raise_errors()

    with faults.reading(place):
        _check_dimension(model, unit, inputs)
        refuse_conversions(model, unit, list(inputs.values()))
    _check_use(model, inputs, document, faults)
    _warn_of_scaled_temperatures(model, inputs, place, faults)
    correlations = read_correlations(form.correlations, inputs, document, faults)
    faults.raise_errors()
    return Budget(
        title=form.title,
        symbol=form.symbol,
        unit=unit,
        model=model,
        inputs=tuple(inputs.values()),
        correlations=correlations,
        k=None if coverage.probability else coverage.k or DEFAULT_K,
        probability=coverage.probability,
        place=place,
        warnings=tuple(dict.fromkeys(faults.warnings)),
    )


def _check_dimension(model: Term, unit: Unit, inputs: Mapping[str, Input]) -> None:
    found = dimension_of(model, {id_: input_.unit for id_, input_ in inputs.items()})
    if not same(found, wanted := dimension_of_unit(unit)):
        raise Unreadable(
            f"the model gives {spelt(found)}, but the unit {quoted(unit)} is {spelt(wanted)}.",
            "Check the formula and the inputs' units. Make a constant that has a unit, such as "
            "the density of water, an input of its own.",
        )


def _check_use(
    model: Term, inputs: Mapping[str, Input], document: YamlFile, faults: Faults
) -> None:
    used = model.names
    for id_ in (id_ for id_ in inputs if id_ not in used):
        faults.warn(
            document.place("inputs", id_),
            f"the input {quoted(id_)} is not in the model, so it adds nothing.",
            "Put it in the model, or remove it.",
        )


def _warn_of_scaled_temperatures(
    model: Term, inputs: Mapping[str, Input], place: Place, faults: Faults
) -> None:
    def on_a_scale(term: Term) -> bool:
        if term.kind == "input":
            return bool(zero_of(inputs[term.text].unit))
        return term.kind == "+" and any(map(on_a_scale, term.operands))

    for term in model.walk():
        # A plain factor, as in a mean of two temperatures, is checked with the result.
        if term.kind in ("+", "-") or (
            term.kind in ("*", "/") and not all(operand.names for operand in term.operands)
        ):
            continue
        for operand in filter(on_a_scale, term.operands):
            faults.warn(
                place,
                f"in {quoted(term.text)}, the temperature {quoted(operand.text)} counts from "
                "absolute zero, in kelvins.",
                "If that is meant, give it in K. If not, subtract an input such as t_0: 0 °C.",
            )
