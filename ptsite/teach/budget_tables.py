"""A budget's table and its rounded result, for the page and for the terminal."""

import math
from collections.abc import Callable
from typing import NamedTuple

from tabulate import tabulate

from ptsite.compose.blocks import ColumnOf, Table, table_of
from ptsite.language import numbers
from ptsite.model.text import Rich, Span, Text, joined
from ptsite.rounding import decimals_for
from ptsite.teach.lesson_language import say
from ptsite.teach.shown_numbers import Shown, fixed, percent, significant, typed
from ptsite.uncertainty.budget import Input, Source
from ptsite.uncertainty.evaluation import BudgetResult, Line

GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "Delta": "Δ", "epsilon": "ε",
    "eta": "η", "theta": "θ", "kappa": "κ", "lambda": "λ", "mu": "μ", "nu": "ν", "rho": "ρ",
    "sigma": "σ", "tau": "τ", "phi": "φ", "psi": "ψ", "omega": "ω",
}  # fmt: skip
SHAPES = {
    "u": "normal",
    "U": "normal",
    "readings": "normal",
    "rectangular": "rectangular",
    "resolution": "rectangular",
    "triangular": "triangular",
    "arcsine": "arcsine",
}


def symbol_parts(name: str) -> tuple[str, str]:
    """Split a name into its letter and subscript: rho_w is ρ and w, m1 is m and 1."""
    letter, _, below = name.partition("_")
    if not below and (stem := name.rstrip("0123456789")):
        letter, below = stem, name[len(stem) :]
    return GREEK.get(letter, letter), GREEK.get(below, below)


def symbol_text(name: str) -> Text:
    letter, below = symbol_parts(name)
    return Rich((Span(letter), Span(below, "sub"))) if below else letter


def rounded_result(result: BudgetResult) -> tuple[Shown, Shown]:
    """Return the value and U, with U to two significant figures and the value to the same place."""
    unit = result.budget.unit
    if not result.U:
        return typed(result.value, unit), typed(0, unit)
    decimals = decimals_for(result.U, 2)
    return fixed(result.value, decimals, unit), fixed(result.U, decimals, unit)


def statement(result: BudgetResult) -> str:
    value, expanded = rounded_result(result)
    interval = f"{value.bare}\xa0±\xa0{expanded.bare}"
    return interval if value.bare == str(value) else numbers.with_unit(f"({interval})", value.unit)


def coverage_factor(result: BudgetResult) -> Shown:
    return typed(result.k) if result.budget.k else fixed(result.k)


def input_value(input_: Input) -> Shown:
    """Return an input's value, cutting a mean of readings at its uncertainty's third figure."""
    stated = typed(input_.value, input_.unit)
    cut = (
        fixed(input_.value, max(decimals_for(input_.u, 3), 0), input_.unit) if input_.u else stated
    )
    is_mean = any(source.readings for source in input_.sources)
    return cut if is_mean and len(cut.bare) < len(stated.bare) else stated


def degrees(dof: float) -> Shown:
    return fixed(dof, 0 if math.isinf(dof) or dof >= 100 or abs(dof - round(dof)) < 1e-9 else 1)


def contribution(line: Line, source: Source) -> float:
    return abs(line.sensitivity or 0.0) * source.u


def in_unit(name: str, result: BudgetResult) -> str:
    unit = str(result.budget.unit)
    return name if unit in ("-", "1") else say("in_unit", name=name, unit=unit)


class _SourceLine(NamedTuple):
    input: Input
    source: Source
    sensitivity: float
    contribution: float


_Column = ColumnOf[_SourceLine]


def budget_table(result: BudgetResult) -> Table:
    # Squares of correlated contributions do not add up to u², so they have no shares.
    with_shares = bool(result.u) and not result.budget.correlations
    sources = [
        _SourceLine(line.input, source, line.sensitivity or 0.0, contribution(line, source))
        for line in result.lines
        for source in line.input.sources
    ]

    def figure(heading: Text, of: Callable[[_SourceLine], object], shown: bool = True) -> _Column:
        return ColumnOf(heading, lambda row: str(of(row)), "number", shown)

    columns: list[_Column] = [
        ColumnOf(say("input"), lambda row: symbol_text(row.input.id)),
        ColumnOf(say("source"), lambda row: row.source.name, "prose"),
        figure(say("value"), lambda row: input_value(row.input)),
        figure("u", lambda row: significant(row.source.u, 3, row.input.unit)),
        figure(say("sensitivity"), lambda row: significant(row.sensitivity, 4)),
        figure(in_unit("|c|·u", result), lambda row: significant(row.contribution)),
        figure(say("share"), lambda row: percent((row.contribution / result.u) ** 2), with_shares),
        figure("ν", lambda row: degrees(row.source.dof)),
    ]
    note = joined(
        " ",
        [
            say("budget.note"),
            say("budget.shares") if with_shares else None,
        ],
    )
    return table_of("budget", say("budget.title"), columns, sources, footnote=note, sortable=False)


def budget_text(result: BudgetResult) -> str:
    budget, check, table = result.budget, result.monte_carlo, budget_table(result)
    ids = [input_.id for input_ in budget.inputs for _ in input_.sources]
    grid = tabulate(
        [
            [id_, *(str(entry.text) for entry in row.entries[1:])]
            for id_, row in zip(ids, table.rows, strict=True)
        ],
        [str(column.heading).replace("ν", "dof") for column in table.columns],
        colalign=["right" if x.kind == "number" else "left" for x in table.columns]
        if ids
        else None,
        disable_numparse=True,
    )
    decimals = decimals_for(check.u, 2) if check.u else 6
    lines = [
        budget.title,
        f"{budget.symbol} = {budget.model.text}",
        "",
        grid,
        "",
        *(f"Constant: {x.id} = {input_value(x)}" for x in budget.inputs if not x.sources),
        *(f"Correlation: r({a}, {b}) = {fixed(r)}" for (a, b), r in budget.correlations.items()),
        f"Combined standard uncertainty: u = {significant(result.u, 3, budget.unit)}",
        f"Effective degrees of freedom: {str(degrees(result.dof)).replace('∞', 'infinite')}",
        f"Monte Carlo {'agrees' if check.agrees else 'disagrees'}: "
        f"u = {significant(check.u, 3, budget.unit)}, {percent(check.probability)} from "
        f"{fixed(check.low, decimals)} to {fixed(check.high, decimals, budget.unit)}",
        "",
        f"Result: {statement(result)}, k = {coverage_factor(result)}",
    ]
    return "\n".join(lines).replace("\xa0", " ")
