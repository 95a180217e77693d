"""A budget's sheet, from the inputs through the model to U."""

import operator
from collections.abc import Callable, Mapping
from typing import NamedTuple

from ptsite.teach.lesson_language import say
from ptsite.teach.workbooks.live import Content, Formula, LiveSheet, Operand, Workbook, call
from ptsite.uncertainty.budget import Input, Source, scale_of, zero_of
from ptsite.uncertainty.evaluation import BudgetResult
from ptsite.uncertainty.formula import PARTIALS, Term

_UNDER_THE_ROOT = {"rectangular": 3, "triangular": 6, "arcsine": 2, "resolution": 12}
_OPERATORS: Mapping[str, Callable[..., Operand]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": operator.pow,
    "negative": operator.neg,
}


class _Part(NamedTuple):
    value: Formula
    slopes: dict[str, Operand]
    """By each input in it, in base units."""


def budget_workbook(result: BudgetResult) -> bytes:
    book, budget = Workbook(), result.budget
    sheet = book.sheet(say("budget"))
    sheet.heading(budget.title)
    sheet.row([f"{budget.symbol} = {budget.model.text}"])
    sheet.row([say("sheet.guide")])
    if budget.probability or budget.correlations:
        sheet.row([say("sheet.guide.budget")])
    values, uncertainties = {}, {}
    for input_ in budget.inputs:
        values[input_.id], u = _input(sheet, input_)
        if u:
            uncertainties[input_.id] = u

    sheet.heading(say("sheet.model"))
    in_base_units = {
        x.id: sheet.figure(x.id, _plus(_times(values[x.id], scale_of(x.unit)), zero_of(x.unit)))
        for x in budget.inputs
    }
    model, scale = _part(sheet, budget.model, in_base_units), scale_of(budget.unit)
    sheet.heading(f"{budget.symbol} [{budget.unit}]")
    value = _plus(model.value, -zero_of(budget.unit))
    sheet.figure(say("sheet.result"), _times(value, 1 / scale))
    if not uncertainties:
        return book.content()

    sheet.gap()
    steps = {x.id: scale_of(x.unit) / scale for x in budget.inputs}
    lines: list[list[Content]] = [
        [id_, _times(model.slopes.get(id_, 0.0), steps[id_]), u, lambda left: left[1] * left[2]]
        for id_, u in uncertainties.items()
    ]
    *_, products = sheet.table(["", say("sensitivity"), "u", "c·u"], lines)
    effects = dict(zip(uncertainties, products, strict=True))
    terms: list[list[Content]] = [[f"(c·u)², {id_}", None, x**2] for id_, x in effects.items()]
    for (a, b), r in budget.correlations.items():
        if a in effects and b in effects:
            terms.append([f"2 r (c·u)(c·u), {a}, {b}", r, _shared(effects[a], effects[b])])
    *_, squares = sheet.table(["", "r", say("part_of_variance")], terms)
    u = sheet.figure("u_c", call("SQRT", call("MAX", 0, call("SUM", squares))))
    sheet.figure("U", sheet.figure("k", result.k) * u)
    return book.content()


def _input(sheet: LiveSheet, input_: Input) -> tuple[Formula, Formula | None]:
    """Write an input, and return its value and its u."""
    sheet.heading(f"{input_.id}: {input_.name or ''} [{input_.unit}]")
    readings = {
        i: sheet.row([source.name, *source.readings])[1:]
        for i, source in enumerate(input_.sources)
        if source.readings
    }
    stated = call("AVERAGE", *readings.values()) if input_.is_mean else input_.value
    value = sheet.figure(say("value"), stated)
    if not input_.sources:
        return value, None
    *_, parts = sheet.table(
        [say("source"), say("size"), say("divisor"), say("factor"), "u"],
        (_source(source, readings.get(i)) for i, source in enumerate(input_.sources)),
    )
    return value, sheet.figure("u", call("SQRT", call("SUMSQ", parts)))


def _part(sheet: LiveSheet, term: Term, inputs: Mapping[str, Formula]) -> _Part:
    """Write a row for each step of a term, which keeps the sensitivities' formulas short."""
    if term.kind == "input":
        return _Part(inputs[term.text], {term.text: 1.0})
    if term.kind == "number":
        return _Part(call("PI") if term.text == "pi" else Formula(term.text, float(term.text)), {})
    parts = [_part(sheet, operand, inputs) for operand in term.operands]
    operands = [part.value for part in parts]
    operation = _OPERATORS.get(term.kind) or (lambda operand: _function(term.kind, operand))
    value = sheet.figure(term.text, operation(*operands))
    slopes: dict[str, Operand] = {}
    for partial, part in zip(PARTIALS[term.kind](_function, *operands, value), parts, strict=True):
        for name, slope in part.slopes.items():
            slopes[name] = _plus(slopes.get(name, 0.0), _times(partial, slope))
    return _Part(value, slopes)


def _function(name: str, operand: Operand) -> Formula:
    return call("LN" if name == "log" else name.upper(), operand)


def _plus(first: Operand, second: Operand) -> Operand:
    return second if first == 0 else first if second == 0 else first + second


def _times(first: Operand, second: Operand) -> Operand:
    return second if first == 1 else first if second == 1 else first * second


def _source(source: Source, readings: list[Formula] | None) -> list[Content]:
    under_the_root = call("COUNT", readings) if readings else _UNDER_THE_ROOT.get(source.kind)
    return [
        source.name,
        call("STDEV", readings) if readings else source.size,
        source.divisor if under_the_root is None else call("SQRT", under_the_root),
        source.factor,
        lambda left: left[3] * left[1] / left[2],
    ]


def _shared(first: Formula, second: Formula) -> Content:
    return lambda left: 2 * left[1] * first * second
