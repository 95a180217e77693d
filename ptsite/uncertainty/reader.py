"""budget.yml, read and checked."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from ptsite.errors import Faults, Place, Unreadable, quoted
from ptsite.read.forms import validated
from ptsite.read.yaml_file import YamlFile, read_yaml
from ptsite.uncertainty.budget import Budget, Input, zero_of
from ptsite.uncertainty.calculus import dimension_of, dimension_of_unit, same, spelt
from ptsite.uncertainty.correlations import read_correlations
from ptsite.uncertainty.formula import Term, canonical, parse_model
from ptsite.uncertainty.inputs import read_input
from ptsite.uncertainty.schema import BudgetForm, CoverageForm
from ptsite.uncertainty.sizes import budget_unit
from ptsite.units import Unit, declared_symbols

DEFAULT_K = 2.0


def read_budget(file: str | PathLike[str]) -> Budget:
    """Read an uncertainty budget. Raises InputError, which lists every fault."""
    faults = Faults()
    return budget_from(read_yaml(Path(file), faults), faults)


def budget_from(document: YamlFile, faults: Faults) -> Budget:
    form = validated(BudgetForm, document, faults)
    declared, place = declared_symbols(form.units), document.place("model")
    with faults.reading(document.place("unit")):
        unit = budget_unit(form.unit, declared)
    with faults.reading(place):
        model = parse_model(form.model, form.inputs)
    read = (read_input(id_, one, declared, document, faults) for id_, one in form.inputs.items())
    inputs = {one.id: one for one in read if one}
    if len(set(map(canonical, form.inputs))) < len(form.inputs):
        faults.error(document.place("inputs"), "two names look the same.", "Rename one.")
    coverage = form.coverage or CoverageForm()
    if coverage.k and coverage.probability:
        faults.error(document.place("coverage"), "coverage has k and probability.", "Keep one.")
    faults.raise_errors()

    with faults.reading(place):
        _check_dimension(model, unit, inputs)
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
    found = dimension_of(model, {id_: one.unit for id_, one in inputs.items()})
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
