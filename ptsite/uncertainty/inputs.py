"""A budget's inputs and their sources, from their forms."""

import keyword
import math
from typing import get_args

from ptsite.errors import Faults, Unreadable, quoted
from ptsite.read.quantities import split_quantity
from ptsite.read.yaml_file import YamlFile
from ptsite.stats.arrays import mean_and_deviation
from ptsite.uncertainty.budget import Input, Kind, Source
from ptsite.uncertainty.formula import FUNCTIONS, canonical
from ptsite.uncertainty.schema import InputForm, SourceForm
from ptsite.uncertainty.sizes import budget_unit, size_from, value_from
from ptsite.units import Unit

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
        return Input(id_, value, unit, tuple(sources), form.name)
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
