"""A budget as a page sees it. The public names here are directives: see the manual."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from types import SimpleNamespace
from typing import Any

from markupsafe import Markup

from ptsite.compose.blocks import Figure, Notice, Table
from ptsite.errors import Faults, Unreadable, choose_from, quoted
from ptsite.language.numbers import with_unit
from ptsite.read.yaml_file import YamlFile
from ptsite.teach import budget_tables as tables
from ptsite.teach.budget_charts import contributions_chart, fishbone, monte_carlo_chart
from ptsite.teach.formulas import model_html, symbol_html
from ptsite.teach.html import render
from ptsite.teach.shown_numbers import fixed, listed, percent, significant, typed
from ptsite.uncertainty.budget import Budget, Source
from ptsite.uncertainty.evaluation import Line, evaluate_budget
from ptsite.uncertainty.reader import budget_from, in_scale


class WorkedBudget:
    def __init__(self, document: YamlFile, faults: Faults) -> None:
        self._document, self.name = document, document.file.stem
        self.is_shipped = self.has_shipped_form = False
        self.evaluated = result = evaluate_budget(budget_from(document, faults))
        budget = result.budget
        self.title, self.unit, self.warnings = budget.title, str(budget.unit), budget.warnings
        self.value, self.U = tables.rounded_result(result)
        self.u = significant(result.u, 3, budget.unit)
        self.k, self.dof = tables.coverage_factor(result), tables.degrees(result.dof)
        self.result = tables.statement(result)
        self._inputs = {line.input.id: self._input(line) for line in result.lines}
        self._sources = [source for input_ in self._inputs.values() for source in input_.sources]

    def compare(self, own: YamlFile, originals: Sequence[YamlFile]) -> None:
        """Note whether the budget is one of these shipped ones, and whether it has the form of one.

        Other figures keep the form, so that a page's words on the inputs still hold.
        """
        self.is_shipped = any(own.content == original.content for original in originals)
        forms = (_form(budget_from(original, Faults())) for original in originals)
        self.has_shipped_form = self.is_shipped or _form(self.evaluated.budget) in forms

    def input(self, name: str) -> SimpleNamespace:
        if name not in self._inputs:
            remedy = choose_from(name, self._inputs)
            raise Unreadable(f"the budget has no input {quoted(name)}.", remedy)
        return self._inputs[name]

    def r(self, first: str, second: str) -> float:
        pairs, a, b = (
            self.evaluated.budget.correlations,
            self.input(first).id,
            self.input(second).id,
        )
        return fixed(1.0 if a == b else pairs.get((a, b), pairs.get((b, a), 0.0)))

    def varied(self, **changes: Any) -> "WorkedBudget":
        """Return the budget with some keys of its file changed, to show what a change would do."""
        content = _merged(self._document.content, changes)
        return WorkedBudget(replace(self._document, content=content), Faults())

    def in_scale(self, scale: str) -> "WorkedBudget":
        """Return the budget with this hardness scale wherever it has one."""
        content = _in_scale(self._document.content, scale)
        return WorkedBudget(replace(self._document, content=content), Faults())

    @property
    def largest(self) -> SimpleNamespace:
        source: SimpleNamespace = max(self._sources, key=lambda source: source.contribution)
        return source

    @property
    def monte_carlo_u(self) -> float:
        return significant(self.evaluated.monte_carlo.u, 3, self.unit)

    @property
    def model(self) -> Markup:
        budget = self.evaluated.budget
        formula = model_html(budget.symbol, budget.model)
        return render("model.html", formula=formula, inputs=self._inputs.values())

    @property
    def diagram(self) -> Markup:
        return fishbone(self.evaluated)

    @property
    def sources(self) -> Markup:
        return render("sources.html", sources=self._sources)

    @property
    def table(self) -> Table:
        return tables.budget_table(self.evaluated)

    @property
    def contributions(self) -> Figure | Notice:
        return contributions_chart(self.evaluated)

    @cached_property
    def monte_carlo(self) -> Figure | Notice:
        return monte_carlo_chart(self.evaluated)

    @property
    def conclusion(self) -> Markup:
        budget, check = self.evaluated.budget, self.evaluated.monte_carlo
        decimals = significant(check.u, 2).decimals
        return render(
            "conclusion.html",
            budget=self,
            symbol=symbol_html(budget.symbol),
            probability=budget.probability and typed(100 * budget.probability, "%"),
            correlations=[
                (tables.symbol_text(a), tables.symbol_text(b), fixed(r))
                for (a, b), r in budget.correlations.items()
            ],
            check=check,
            share=percent(check.probability),
            low=fixed(check.low, decimals),
            high=fixed(check.high, decimals, self.unit),
        )

    def _input(self, line: Line) -> SimpleNamespace:
        input_ = line.input
        return SimpleNamespace(
            id=input_.id,
            name=input_.name or "",
            symbol=symbol_html(input_.id),
            value=tables.input_value(input_),
            u=significant(input_.u, 3, input_.unit),
            sensitivity=significant(line.sensitivity or 0.0, 4),
            contribution=significant(line.contribution, 3, self.unit),
            sources=[self._source(line, source) for source in input_.sources],
        )

    def _source(self, line: Line, source: Source) -> SimpleNamespace:
        unit, part, u = line.input.unit, tables.contribution(line, source), self.evaluated.u
        stated, cut = typed(source.size, unit), significant(source.size, 3, unit)
        return SimpleNamespace(
            name=source.name,
            symbol=symbol_html(line.input.id),
            kind=source.kind,
            shape=tables.SHAPES[source.kind],
            size=min(stated, cut, key=lambda figure: len(figure.bare)),
            divisor=typed(source.divisor),
            factor=typed(source.factor),
            readings=[typed(reading, unit) for reading in source.readings],
            listed=with_unit(listed(source.readings), str(unit)) if source.readings else "",
            dof=tables.degrees(source.dof),
            u=significant(source.u, 3, unit),
            contribution=significant(part, 2, self.unit),
            share=percent((part / u) ** 2 if u else 0.0),
        )


def _form(budget: Budget) -> object:
    inputs = {
        input_.id: (in_scale(str(input_.unit), "HV"), [source.kind for source in input_.sources])
        for input_ in budget.inputs
    }
    model = "".join(budget.model.text.split())
    unit = in_scale(str(budget.unit), "HV")
    return model, unit, budget.k, budget.probability, set(budget.correlations), inputs


def _in_scale(content: Any, scale: str) -> Any:
    if isinstance(content, dict):
        return {
            key: value if key in ("model", "symbol", "title", "name") else _in_scale(value, scale)
            for key, value in content.items()
        }
    if isinstance(content, list):
        return [_in_scale(item, scale) for item in content]
    return in_scale(content, scale) if isinstance(content, str) else content


def _merged(content: Any, changes: Any) -> Any:
    """Merge changes into a file's content in the reader's terms, where every scalar is text."""
    if isinstance(changes, dict):
        old = content if isinstance(content, dict) else {}
        return old | {key: _merged(old.get(key), value) for key, value in changes.items()}
    if isinstance(changes, list | tuple):
        return [_merged(None, item) for item in changes]
    if isinstance(changes, float):
        return repr(float(changes))
    return None if changes is None else str(changes)
