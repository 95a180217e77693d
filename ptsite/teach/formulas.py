"""Formulas as MathML, which a browser draws without a script."""

import re

from markupsafe import Markup, escape

from ptsite.render.formulas import formula_tree
from ptsite.render.web.prose import formula_html
from ptsite.teach.budget_tables import symbol_parts
from ptsite.teach.lesson_language import current_wording
from ptsite.uncertainty.formula import Term

_DISPLAYED = Markup('<div class="pt-formula" tabindex="0" data-search-exclude>{}</div>')
_BINDING = {"+": 1, "-": 1, "negative": 1, "*": 2, "/": 3, "**": 4}
_FUNCTIONS = {"log": r"\ln", "log10": r"\log_{10}"}


def mathml(latex: str, display: bool = False) -> Markup | None:
    """Convert LaTeX to MathML, or return None for a formula that cannot be drawn right."""
    if current_wording().decimal_mark == ",":
        latex = re.sub(r"(?<=[0-9]),(?=[0-9])", "{,}", latex)
    # Formulas that stand side by side can then wrap on a narrow screen.
    trees = [formula_tree(part, display) for part in latex.split(r"\qquad")] if display else [None]
    if not all(trees):
        trees = [formula_tree(latex, display)]
    markup = Markup("".join(formula_html(tree, display) for tree in trees if tree))
    return (_DISPLAYED.format(markup) if display else markup) if markup else None


def symbol_html(name: str) -> Markup:
    return mathml(symbol_latex(name)) or escape(name)


def model_html(symbol: str, model: Term) -> Markup:
    drawn = mathml(f"{symbol_latex(symbol)} = {model_latex(model)}", True)
    return drawn or _DISPLAYED.format(f"{symbol} = {model.text}")


def symbol_latex(name: str) -> str:
    letter, below = (re.sub(r"[\W_]+", " ", part).strip() for part in symbol_parts(name))
    letter = letter if len(letter) == 1 else rf"\text{{{letter}}}"
    return rf"{letter}_{{\text{{{below}}}}}" if below else letter


def model_latex(term: Term) -> str:
    def inner(index: int, binding: int) -> str:
        operand = term.operands[index]
        text = model_latex(operand)
        return rf"\left({text}\right)" if _BINDING.get(operand.kind, 5) < binding else text

    match term.kind:
        case "input":
            return symbol_latex(term.text)
        case "number":
            digits = term.text.replace(".", current_wording().decimal_mark)
            return r"\pi" if term.text == "pi" else rf"\text{{{digits}}}"
        case "+" | "-":
            return f"{inner(0, 1)} {term.kind} {inner(1, 2)}"
        case "negative":
            return f"-{inner(0, 2)}"
        case "*":
            return rf"{inner(0, 2)} \cdot {inner(1, 2)}"
        case "/":
            return rf"\frac{{{inner(0, 0)}}}{{{inner(1, 0)}}}"
        case "**":
            return f"{{{inner(0, 5)}}}^{{{inner(1, 0)}}}"
        case "sqrt":
            return rf"\sqrt{{{inner(0, 0)}}}"
    name = _FUNCTIONS.get(term.kind, "\\" + term.kind)
    return rf"{name}\left({inner(0, 0)}\right)"
