"""A workbook of formulas, each with its value.

A download opens in Protected View, where nothing is calculated, so the values must be there.
"""

import io
import math
import operator
import statistics
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from scipy import special
from xlsxwriter.utility import xl_rowcol_to_cell

from ptsite.render.tables.spreadsheets import new_workbook, write_text

_ATOM = 4
_LONGEST_NAME = 28
_FUNCTIONS: Mapping[str, Callable[..., Any]] = {
    "ABS": abs,
    "AVERAGE": lambda *numbers: statistics.fmean(numbers),
    "COS": math.cos,
    "COUNT": lambda *numbers: len(numbers),
    "COUNTIF": lambda *given: given[:-1].count(given[-1]),
    "EXP": math.exp,
    "FINV": lambda alpha, first, second: special.fdtri(first, second, 1 - alpha),
    "HARMEAN": lambda *numbers: statistics.harmonic_mean(numbers),
    "LARGE": lambda *given: sorted(given[:-1])[-int(given[-1])],
    "LN": math.log,
    "LOG10": math.log10,
    "MAX": lambda *numbers: max(numbers),
    "MEDIAN": lambda *numbers: statistics.median(numbers),
    "MIN": lambda *numbers: min(numbers),
    "PI": lambda: math.pi,
    "QUARTILE": lambda *given: np.quantile(given[:-1], given[-1] / 4),
    "SIN": math.sin,
    "SMALL": lambda *given: sorted(given[:-1])[int(given[-1]) - 1],
    "SQRT": math.sqrt,
    "STDEV": lambda *numbers: np.std(numbers, ddof=1),
    "SUM": lambda *numbers: math.fsum(numbers),
    "SUMSQ": lambda *numbers: math.fsum(x * x for x in numbers),
    "TAN": math.tan,
    "TINV": lambda alpha, dof: special.stdtrit(dof, 1 - alpha / 2),
}


def _infix(sign: str, binding: int, operation: Callable[[float, float], float]) -> Any:
    def joined(left: "Operand", right: "Operand") -> "Formula":
        a, b = _formula(left), _formula(right)
        try:
            value = operation(a.value, b.value)
        except (ArithmeticError, ValueError):
            value = math.nan
        return Formula(f"{a.inside(binding)}{sign}{b.inside(binding + 1)}", value, binding)

    return joined, lambda right, left: joined(left, right)


@dataclass(frozen=True)
class Formula:
    text: str
    value: float
    binding: int = _ATOM

    __add__, __radd__ = _infix("+", 1, operator.add)
    __sub__, __rsub__ = _infix("-", 1, operator.sub)
    __mul__, __rmul__ = _infix("*", 2, operator.mul)
    __truediv__, __rtruediv__ = _infix("/", 2, operator.truediv)
    __pow__, __rpow__ = _infix("^", 3, math.pow)

    def __neg__(self) -> "Formula":
        # A spreadsheet takes -a^2 for (-a)^2.
        return Formula(f"-{self.inside(_ATOM)}", -self.value, 1)

    def inside(self, binding: int) -> str:
        return f"({self.text})" if self.binding < binding else self.text


Operand: TypeAlias = Formula | float


def _formula(operand: Operand) -> Formula:
    return operand if isinstance(operand, Formula) else Formula(f"{operand:.15g}", operand)


def call(name: str, *arguments: Operand | Sequence[Formula]) -> Formula:
    """Return the formula that calls a spreadsheet function.

    A sequence is of cells that stand side by side, or one below the other.
    """
    texts, values = [], []
    for argument in arguments:
        cells = argument if isinstance(argument, Sequence) else [_formula(argument)]
        last = f":{cells[-1].text.rpartition('!')[2]}" if len(cells) > 1 else ""
        texts.append(cells[0].text + last)
        values += [cell.value for cell in cells]
    try:
        value = float(_FUNCTIONS[name](*values))
    except ValueError:
        value = math.nan
    return Formula(f"{name}({','.join(texts)})", value)


Content: TypeAlias = str | Operand | Callable[[list[Formula]], Formula] | None
"""What a cell holds. A function gets the cells to its left."""


class LiveSheet:
    def __init__(self, name: str) -> None:
        self.name = name
        self.rows: list[tuple[str, list[str | Operand | None]]] = []

    def row(self, cells: Iterable[Content], style: str = "") -> list[Formula]:
        """Add a row, and return a reference to each cell."""
        contents: list[str | Operand | None] = []
        references: list[Formula] = []
        for column, cell in enumerate(cells):
            contents.append(content := cell(references) if callable(cell) else cell)
            address = xl_rowcol_to_cell(len(self.rows), column)
            is_text = content is None or isinstance(content, str)
            value = math.nan if is_text else _formula(content).value  # type: ignore[arg-type]
            references.append(Formula(f"'{self.name}'!{address}", value))
        self.rows.append((style, contents))
        return references

    def figure(self, label: str, content: Operand) -> Formula:
        return self.row([label, content])[1]

    def heading(self, text: str) -> None:
        self.gap()
        self.row([text], "heading")

    def gap(self) -> None:
        if self.rows and self.rows[-1][1]:
            self.row([])

    def table(
        self, headings: Sequence[str], rows: Iterable[Iterable[Content]]
    ) -> list[Sequence[Formula]]:
        """Add a table, and return its columns."""
        self.row(headings, "columns")
        columns: list[Sequence[Formula]] = list(zip(*map(self.row, rows), strict=True))
        self.gap()
        return columns


class Workbook:
    def __init__(self) -> None:
        self.sheets: list[LiveSheet] = []

    def sheet(self, name: str) -> LiveSheet:
        """Add a sheet.

        `name` is ours, never a user's, who could put in what a sheet's name forbids.
        """
        name = name.replace("'", "’")[:_LONGEST_NAME]
        earlier = sum(sheet.name.startswith(name) for sheet in self.sheets)
        self.sheets.append(LiveSheet(f"{name} {earlier + 1}" if earlier else name))
        return self.sheets[-1]

    def content(self) -> bytes:
        buffer = io.BytesIO()
        with new_workbook(buffer) as book:
            styles = {
                "": None,
                "heading": book.add_format({"bold": True, "font_size": 12}),
                "columns": book.add_format({"bold": True, "bottom": 1, "text_wrap": True}),
            }
            given = book.add_format({"font_color": "#1a56b0"})
            for sheet in (sheet for sheet in self.sheets if sheet.rows):
                page = book.add_worksheet(sheet.name)
                page.set_column(0, 0, 38)
                page.set_column(1, max(len(cells) for _, cells in sheet.rows), 14)
                for row, (style, cells) in enumerate(sheet.rows):
                    for column, cell in enumerate(cells):
                        if isinstance(cell, Formula):
                            text = cell.text.replace(f"'{sheet.name}'!", "")
                            value = cell.value if math.isfinite(cell.value) else "#DIV/0!"
                            page.write_formula(row, column, f"={text}", None, value)
                        elif isinstance(cell, str):
                            write_text(page, row, column, cell, styles[style])
                        elif cell is not None:
                            page.write_number(row, column, cell, given)
        return buffer.getvalue()
