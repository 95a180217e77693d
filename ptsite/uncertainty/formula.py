"""A measurement model as a tree of arithmetic, with its dimension and its derivatives.

Its text is parsed, and never executed.
"""

import ast
import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ptsite.errors import Unreadable, choose_from, quoted
from ptsite.units import Unit

FUNCTIONS = ("sqrt", "exp", "log", "log10", "sin", "cos", "tan")
LONGEST = 2000
DEEPEST = 100
LARGEST_EXPONENT = 100

_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**"}
_ARITHMETIC: dict[str, Any] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "**": np.power,
    "negative": np.negative,
} | {name: getattr(np, name) for name in FUNCTIONS}
_BINDINGS = {"+": 1, "-": 1, "*": 2, "/": 2, "negative": 3, "**": 4}
_DECIMAL = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_ALLOWED = f"Use the inputs' names, numbers, + - * / **, brackets, pi and {', '.join(FUNCTIONS)}."
_REMEDIES = {"^": "Write a power as **, as in d**2.", ",": "Write decimals with a point."}


@dataclass(frozen=True)
class Term:
    kind: str
    """An operator, a function, "negative", "number" or "input"."""
    text: str
    """As typed; for an input, its name."""
    operands: tuple["Term", ...] = ()

    def walk(self) -> Iterator["Term"]:
        yield self
        for operand in self.operands:
            yield from operand.walk()

    @property
    def names(self) -> set[str]:
        return {term.text for term in self.walk() if term.kind == "input"}

    def value(self, inputs: Mapping[str, Any]) -> Any:
        """Evaluate the term for numbers or arrays. Where it is undefined, it is NaN or infinite."""
        if self.kind == "input":
            return inputs[self.text]
        if self.kind == "number":
            return np.float64(math.pi if self.text == "pi" else self.text)
        return self.applied(*(operand.value(inputs) for operand in self.operands))

    def applied(self, *operands: Any) -> Any:
        with np.errstate(all="ignore"):
            return _ARITHMETIC[self.kind](*operands)


def combined(kind: str, *operands: Term) -> Term:
    """Make a term, and write its text with no more brackets than it needs."""

    def inside(operand: Term, binding: int) -> str:
        return f"({operand.text})" if _BINDINGS.get(operand.kind, 9) < binding else operand.text

    if kind in FUNCTIONS:
        text = f"{kind}({operands[0].text})"
    elif kind == "negative":
        text = f"-{inside(operands[0], _BINDINGS[kind])}"
    elif kind == "**":
        text = "**".join(inside(operand, _BINDINGS[kind] + 1) for operand in operands)
    else:
        left, right = inside(operands[0], _BINDINGS[kind]), inside(operands[1], _BINDINGS[kind] + 1)
        text = f"{left} {kind} {right}"
    return Term(kind, text, operands)


def canonical(name: str) -> str:
    """Normalise a name as the parser does: the micro sign to mu, a subscript digit to a digit."""
    return unicodedata.normalize("NFKC", name)


def parse_model(typed: str, names: Iterable[str]) -> Term:
    text = " ".join(typed.translate(str.maketrans("−–×·", "--**")).split())
    if len(text) > LONGEST:
        raise _too_large()
    if odd := re.search(r"[^\w .+\-*/()]|[²³¹⁰⁴-⁹]", text):
        remedy = _REMEDIES.get("^" if odd[0].isdigit() else odd[0], _ALLOWED)
        raise Unreadable(f"the model is not arithmetic: it holds {quoted(odd[0])}.", remedy)
    try:
        tree = ast.parse(text, mode="eval")
    except (RecursionError, MemoryError):
        raise _too_large() from None
    except (SyntaxError, ValueError):
        raise Unreadable(
            f"the model {quoted(typed)} is not arithmetic.",
            f"Check the brackets, and write every * out. {_ALLOWED}",
        ) from None
    return _term(tree.body, text, {canonical(name): name for name in names}, 0)


def _term(node: ast.expr, text: str, names: Mapping[str, str], depth: int) -> Term:
    if depth > DEEPEST:
        raise _too_large()
    typed = text.encode()[node.col_offset : node.end_col_offset].decode()

    def made_of(kind: str, *operands: ast.expr) -> Term:
        return Term(
            kind, typed, tuple(_term(operand, text, names, depth + 1) for operand in operands)
        )

    match node:
        case ast.Constant() if _DECIMAL.fullmatch(typed):
            return Term("number", typed)
        case ast.Name(id="pi"):
            return Term("number", "pi")
        case ast.Name(id=name) if name in names:
            return Term("input", names[name])
        case ast.Name(id=name):
            raise Unreadable(
                f"the model names {quoted(name)}, which is not among the inputs.",
                choose_from(name, names.values()),
            )
        case ast.UnaryOp(op=ast.UAdd()):
            return _term(node.operand, text, names, depth + 1)
        case ast.UnaryOp(op=ast.USub()):
            return made_of("negative", node.operand)
        case ast.BinOp() if type(node.op) in _OPERATORS:
            return _bounded(made_of(_OPERATORS[type(node.op)], node.left, node.right))
        case ast.Call(func=ast.Name(id=name), args=[argument], keywords=[]) if name in FUNCTIONS:
            return made_of(name, argument)
    raise Unreadable(f"{quoted(typed)} in the model is not arithmetic.", _ALLOWED)


def _bounded(term: Term) -> Term:
    exponent = term.operands[1]
    if term.kind == "**" and not exponent.names and not abs(exponent.value({})) <= LARGEST_EXPONENT:
        raise Unreadable(
            f"the exponent {quoted(exponent.text)} in the model is too large.",
            f"Keep it between -{LARGEST_EXPONENT} and {LARGEST_EXPONENT}.",
        )
    return term


def _too_large() -> Unreadable:
    return Unreadable(
        "the model is too long, or nested too deeply.",
        f"Keep it within {LONGEST} characters and {DEEPEST} terms.",
    )


Dimension = dict[str, float]

# Each gives the derivative by each operand, from the operands and the result. `f` applies a
# function by its name, so that the rules hold for numbers and for a workbook's formulas alike.
PARTIALS: dict[str, Callable[..., tuple[Any, ...]]] = {
    "+": lambda f, a, b, y: (1.0, 1.0),
    "-": lambda f, a, b, y: (1.0, -1.0),
    "*": lambda f, a, b, y: (b, a),
    "/": lambda f, a, b, y: (1 / b, -y / b),
    "**": lambda f, a, b, y: (b * a ** (b - 1) if b else 0.0, y * f("log", a) if y else 0.0),
    "negative": lambda f, a, y: (-1.0,),
    "sqrt": lambda f, a, y: (0.5 / y,),
    "exp": lambda f, a, y: (y,),
    "log": lambda f, a, y: (1 / a,),
    "log10": lambda f, a, y: (1 / (a * f("log", 10)),),
    "sin": lambda f, a, y: (f("cos", a),),
    "cos": lambda f, a, y: (-f("sin", a),),
    "tan": lambda f, a, y: (1 + y * y,),
}


def _applied(function: str, operand: float) -> Any:
    return _ARITHMETIC[function](operand)


def value_and_slopes(term: Term, inputs: Mapping[str, float]) -> tuple[Any, dict[str, float]]:
    """Return the value, and the exact derivative by each input in the term, by the chain rule."""
    if term.kind == "input":
        return np.float64(inputs[term.text]), {term.text: 1.0}
    parts = [value_and_slopes(operand, inputs) for operand in term.operands]
    operands = [value for value, _ in parts]
    value = term.applied(*operands) if parts else term.value({})
    if not np.isfinite(value):
        raise Unreadable(
            f"{quoted(term.text)} in the model has no value at these inputs.",
            "Look for a division by zero, a root or logarithm of a negative number, or a "
            "huge figure.",
        )
    slopes: dict[str, float] = {}
    with np.errstate(all="ignore"):
        partials = PARTIALS[term.kind](_applied, *operands, value) if parts else ()
    for partial, (_, inner) in zip(partials, parts, strict=True):
        for name, slope in inner.items():
            slopes[name] = slopes.get(name, 0.0) + float(partial) * slope
    return value, slopes


def dimension_of_unit(unit: Unit) -> Dimension:
    return _tidy({name: float(str(power)) for name, power in unit.pint.dimensionality.items()})


def dimension_of(term: Term, units: Mapping[str, Unit]) -> Dimension:
    if term.kind == "input":
        return dimension_of_unit(units[term.text])
    if term.kind == "number":
        return {}
    first, *others = (dimension_of(operand, units) for operand in term.operands)
    if term.kind in ("*", "/"):
        sign, second = 1 if term.kind == "*" else -1, others[0]
        return _tidy({n: first.get(n, 0) + sign * second.get(n, 0) for n in first | second})
    if term.kind in ("+", "-", "negative"):
        if others and not same(first, others[0]):
            left, right = (quoted(operand.text) for operand in term.operands)
            raise Unreadable(
                f"the model adds or subtracts different kinds: {left} is {spelt(first)}, "
                f"and {right} is {spelt(others[0])}.",
                "Check the inputs' units. Make a constant that has a unit an input of its own.",
            )
        return first
    if term.kind == "sqrt":
        return _raised(first, 0.5)
    if term.kind == "**" and not term.operands[1].names:
        return _raised(first, float(term.operands[1].value({})))
    for operand, dimension in zip(term.operands, [first, *others], strict=True):
        if dimension:
            raise Unreadable(
                f"in the model's {quoted(term.text)}, {quoted(operand.text)} must be a pure "
                f"number, but is {spelt(dimension)}.",
                "Divide it by an input that has the same unit.",
            )
    return {}


def same(first: Dimension, second: Dimension) -> bool:
    return all(abs(first.get(name, 0) - second.get(name, 0)) < 1e-9 for name in first | second)


def spelt(dimension: Dimension) -> str:
    """Spell a dimension in words, such as mass × length^-3."""
    names = {name: name.strip("[]_").removeprefix("scale_") for name in dimension}
    powers = [
        names[name].replace("_2e_", ".") + (f"^{power:g}" if power != 1 else "")
        for name, power in sorted(dimension.items(), key=lambda item: (-item[1], item[0]))
    ]
    return " × ".join(powers) or "a pure number"


def _raised(dimension: Dimension, exponent: float) -> Dimension:
    return _tidy({name: power * exponent for name, power in dimension.items()})


def _tidy(dimension: Dimension) -> Dimension:
    return {name: power for name, power in dimension.items() if abs(power) > 1e-9}
