"""A formula in LaTeX as a tree of the MathML that both a browser and the PDF can draw."""

import html
import re
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

_LONGEST = 2000
_LEAVES = ("mi", "mn", "mo", "mtext", "mspace")
_GROUPS = ("math", "mrow", "mstyle", "mphantom", "msqrt", "mtable", "mtr", "mtd")
_PARTS = dict.fromkeys(("mfrac", "mroot", "msub", "msup", "mover", "munder"), 2) | {
    "msubsup": 3,
    "munderover": 3,
}
_ATTRIBUTES = (
    "mathvariant", "stretchy", "fence", "form", "accent", "linethickness", "width", "columnalign",
    "displaystyle", "scriptlevel", "minsize", "maxsize", "mathcolor", "movablelimits",
)  # fmt: skip
_ENVIRONMENT = re.compile(r"\\(begin|end)\{([^{}]*)\}")
_DRAWN = re.compile(r"[pbBvV]?matrix\*?|smallmatrix|array|cases|split|align\*?")
_DRAWN_AS = {"aligned": "align*", "gathered": "matrix", "gather*": "matrix"}
_MENDED = {
    r"\\mathrm\{([^\W\d_])\}": r"\\text{\1}",
    r"\\not\s*=": r"\\neq ",
    r"\\tag\{([^{}]*)\}": r"\\quad\\text{(\1)}",
}
_NOT_DRAWN = ("linebreak", "rowlines", "columnlines")
_AROUND_ALL = re.compile(r"\\(?:begin|end)\{equation\*?\}")


class Node(NamedTuple):
    tag: str
    attributes: tuple[tuple[str, str], ...]
    text: str
    children: tuple["Node", ...]


@lru_cache(maxsize=2048)
def formula_tree(latex: str, display: bool) -> Node | None:
    """Parse a formula, or return None if it cannot be drawn right and so stays text."""
    braces = re.findall(r"\\.|[{}]", latex)
    if len(latex) > _LONGEST or braces.count("{") != braces.count("}"):
        return None
    try:
        drawn = _for_the_converter(latex)
        return _node(convert_to_element(drawn, display="block" if display else "inline"))
    except Exception:  # The converter's errors have no common base.
        return None


def _for_the_converter(latex: str) -> str:
    """Prepare a formula for a converter that drops unknown environments, and all after a %."""

    def environment(found: re.Match[str]) -> str:
        if not _DRAWN.fullmatch(name := _DRAWN_AS.get(found[2], found[2])):
            raise ValueError(name)
        return rf"\{found[1]}{{{name}}}"

    drawn = _ENVIRONMENT.sub(environment, _AROUND_ALL.sub("", latex))
    drawn = re.sub(r"(\\.)|%", lambda found: found[1] or r"\%", drawn)
    for pattern, right in _MENDED.items():
        drawn = re.sub(pattern, right, drawn)
    if "\\\\" in drawn and not re.search(r"\\begin|\\substack", drawn):
        drawn = rf"\begin{{matrix}}{drawn}\end{{matrix}}"
    # A browser draws the accent of \bar too short to see, and spaces a decimal comma.
    return drawn.replace(r"\bar{", r"\overline{").replace("{,}", r"\text{,}")


def as_typed(latex: str, marks: str) -> str:
    return f"{marks}{latex}{marks}"


def _node(element: Element) -> Node:
    tag, text, children = element.tag, html.unescape(element.text or ""), tuple(map(_node, element))
    is_whole = tag in _LEAVES or tag in _GROUPS or _PARTS.get(tag) == len(children)
    is_garbled = re.match(r"\\[A-Za-z]|&$", text)
    if tag == "mtext":
        is_garbled = re.search(r"\\(?![%_&#$])|(?<!\\)\$", text)
        text = text.replace("\\", "")
    if not is_whole or is_garbled or any(element.get(x, "none") != "none" for x in _NOT_DRAWN):
        raise ValueError(tag)
    attributes = tuple((name, value) for name, value in element.items() if name in _ATTRIBUTES)
    # The converter takes ± for a letter, which gets no space around it.
    return Node("mo" if text == "±" else tag, attributes, text, children)
