"""The fonts and number formats of an OpenDocument spreadsheet."""

import math
import re
from functools import cache
from xml.etree.ElementTree import Element

from ptsite.read.tables.sheets import Font, Position

OFFICE, TABLE, TEXT, STYLE, NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle")
)
STYLE_TAGS = {
    f"{STYLE}style",
    *(f"{NUMBER}{kind}-style" for kind in ("number", "percentage", "currency", "text")),
}

_DEEPEST = 10
_SHOWN = re.compile(
    r"([^0-9]*?)([-−]?)([.,]?[0-9](?:[0-9.,'’\s]*[0-9])?)([Ee][+-]?[0-9]+|/[0-9]+)?(.*)", re.DOTALL
)


class Styles:
    def __init__(self) -> None:
        self.named: dict[tuple[str, str | None], Element] = {}
        self.font = cache(self._font)
        self.number_format = cache(self._number_format)

    def add(self, element: Element) -> None:
        self.named[element.get(f"{STYLE}family", "number"), element.get(f"{STYLE}name")] = element

    def property(self, family: str, name: str | None, attribute: str) -> str | None:
        """The style's own, or that of the nearest one that it is based on."""
        for _ in range(_DEEPEST):
            if name is None or (style := self.named.get((family, name))) is None:
                break
            for holder in (style, *style):
                if (value := holder.get(attribute)) is not None:
                    return value
            name = style.get(f"{STYLE}parent-style-name")
        return None

    def _font(self, family: str, name: str | None, around: Font) -> Font:
        line = self.property(family, name, f"{STYLE}text-line-through-style")
        shift = self.property(family, name, f"{STYLE}text-position")
        return Font(
            around.struck if line is None else line != "none",
            around.position if shift is None else _position(shift),
        )

    def _number_format(self, name: str | None) -> str:
        """In Excel's notation."""
        data_style = self.property("table-cell", name, f"{STYLE}data-style-name")
        if data_style is None or (style := self.named.get(("number", data_style))) is None:
            return ""
        conditions, sections = [], []
        for rule in style.findall(f"{STYLE}map"):
            applied = self.named.get(("number", rule.get(f"{STYLE}apply-style-name")))
            conditions.append(re.sub(r"value\(\)|\s", "", rule.get(f"{STYLE}condition", "")))
            sections.append("General" if applied is None else _section(applied))
        # These are what Excel's sections mean without a condition.
        if conditions not in ([">=0"], [">0", "<0"], [">0", "<0", "=0"], [">=0", "<0"]):
            sections = [
                f"[{c.replace('!=', '<>')}]{s}" for c, s in zip(conditions, sections, strict=True)
            ]
        return ";".join([*sections, _section(style)])


def _position(shift: str) -> Position:
    if shift.startswith(("sub", "-")):
        return "lowered"
    return "raised" if re.match("super|[0.]*[1-9]", shift) else ""


def _literal(text: str) -> str:
    return "".join(f"\\{character}" for character in text)


def _section(style: Element) -> str:
    code = ""
    for part in style:
        if part.tag in (f"{NUMBER}text", f"{NUMBER}currency-symbol"):
            is_percentage = style.tag == f"{NUMBER}percentage-style"
            code += _literal(part.text or "").replace("\\%", "%" if is_percentage else "\\%")
        elif part.tag == f"{NUMBER}text-content":
            code += "@"
        elif part.tag in (f"{NUMBER}number", f"{NUMBER}scientific-number", f"{NUMBER}fraction"):
            code += _digits(part) + "," * (len(part.get(f"{NUMBER}display-factor", "1")) // 3)
    return code or '""'


def _digits(number: Element) -> str:
    """Only as far as they tell whether a zero shows."""
    least = number.get(f"{NUMBER}min-decimal-places", number.get(f"{NUMBER}decimal-places"))
    is_blank = number.get(f"{NUMBER}min-integer-digits") == "0" and least == "0"
    return "#" if is_blank and number.tag == f"{NUMBER}number" else "0"


def format_that_shows(value: float, shown: str, is_percentage: bool) -> str:
    """For a cell that has no format, but whose text has words beside the number."""
    if not shown.strip("#"):
        return "0%" if is_percentage else ""
    if parts := _SHOWN.fullmatch(shown):
        before, minus, digits, power, after = parts.groups()
        size, figures = abs(value) * (100 if is_percentage else 1), float(re.sub(r"\D", "", digits))
        # Its last mark is the decimal one, or parts the thousands.
        decimals = len(re.split("[.,]", digits)[-1]) if re.search("[.,]", digits) else 0
        # Where it reads both ways, only three digits after the mark can be thousands.
        sizes = (size * 10**n for n in {decimals, 0 if decimals == 3 else decimals})
        if power or any(math.isclose(one, figures, rel_tol=1e-9, abs_tol=1) for one in sizes):
            after = after.replace("%", "", 1) if is_percentage else after
            section = f"{_literal(before + minus)}0{'%' * is_percentage}{_literal(after)}"
            return f"{section};{section}"
    return ";".join([_literal(shown)] * 2)
