"""What a number format writes around a number (ECMA-376, part 1, 18.8.31).

The libraries for this give one rounded string. Needed here are the stored digits, and the words
apart from them.
"""

import operator
import re
from dataclasses import dataclass
from functools import lru_cache

_TOKEN = re.compile(
    r""""(?P<quoted>[^"]*)"? | \\(?P<escaped>.) | \[(?P<bracket>[^]]*)\] | (?P<fill>[_*].)
      | (?P<digits>(?i:general|standard)|[Ee][+-]|[0#?@]|(?<=[0#?])[ ]?/[0-9?#]+|[.,])
      | (?P<plain>.)""",
    re.VERBOSE | re.DOTALL,
)
_CONDITION = re.compile(r"(<=|>=|<>|<|>|=)\s*(-?[0-9]*\.?[0-9]+(?:[Ee][+-]?[0-9]+)?)")
_COMPARE = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "=": operator.eq, "<>": operator.ne,
}  # fmt: skip


@dataclass(frozen=True)
class FormatSection:
    before: str = ""
    digits: str = ""
    """The placeholders. Without any, only `before` is shown."""
    after: str = ""
    percent: bool = False
    condition: tuple[str, float] | None = None
    marks: str = ""
    """Points and commas that are mere text between the digits, and group no thousands."""

    @property
    def hides_zero(self) -> bool:
        return not self.digits.strip("#?.,")

    @property
    def divisor(self) -> int:
        """Return what the number is shown divided by.

        A comma after the last digit, or before the decimal point, shows thousands.
        """
        return int(1000 ** len("".join(re.findall(r",+(?=\.|$)", self.digits))))


_GENERAL = FormatSection(digits="General")


def section_for(value: float, number_format: str) -> tuple[FormatSection, bool]:
    """Return the section that shows this number, and whether it does so without its minus."""
    sections = _sections_for_numbers(number_format)
    if any(section.condition for section in sections):
        for section in sections:
            if section.condition is None or _COMPARE[section.condition[0]](
                value, section.condition[1]
            ):
                negatives_only = (
                    section.condition
                    and section.condition[0][0] == "<"
                    and section.condition[1] <= 0
                )
                return section, value < 0 and bool(negatives_only)
        return _GENERAL, False
    index = 1 if value < 0 else 2 if value == 0 else 0
    if index < len(sections):
        return sections[index], index == 1
    return (sections[0] if sections else _GENERAL), False


def has_section_for_zero(number_format: str) -> bool:
    """Tell whether the format has a section for zero, which shows even if a sheet hides zeros."""
    return len(_sections_for_numbers(number_format)) == 3


def _sections_for_numbers(number_format: str) -> list[FormatSection]:
    return [section for section in _sections(number_format)[:3] if "@" not in section.digits]


def section_for_text(number_format: str) -> FormatSection:
    return next(
        (section for section in _sections(number_format) if "@" in section.digits), _GENERAL
    )


def has_words(number_format: str) -> bool:
    """Tell whether the format shows words, or anything else than the plain number."""
    return any(
        s.before or s.after or s.hides_zero or s.marks or s.divisor > 1
        for s in _sections(number_format)
    )


@lru_cache(maxsize=4096)
def _sections(number_format: str) -> tuple[FormatSection, ...]:
    groups: list[list[re.Match[str]]] = [[]]
    for token in _TOKEN.finditer(number_format[:255] or "General"):
        if token["plain"] == ";":
            groups.append([])
        else:
            groups[-1].append(token)
    return tuple(map(_section, groups))


def _section(tokens: list[re.Match[str]]) -> FormatSection:
    before = digits = after = ""
    percent, condition = False, None
    between: list[tuple[int, str]] = []
    for token in tokens:
        literal = token["quoted"] or token["escaped"] or token["plain"] or ""
        if token["digits"] in (".", ",") and after.strip():
            literal = token["digits"]
        elif token["digits"]:
            # A space or a mark between digits is no word.
            if after.strip() in (".", ","):
                between.append((len(digits), after.strip()))
            digits, after = digits + token["digits"], after if after.strip(" \xa0'’.,") else ""
        elif token["plain"] == "%":
            percent, literal = True, ""
        elif stated := _CONDITION.fullmatch(token["bracket"] or ""):
            condition = stated[1], float(stated[2])
        elif (token["bracket"] or "").startswith("$"):
            # A currency's sign is shown; the locale after it is not.
            literal = token["bracket"][1:].partition("-")[0]
        before, after = (before, after + literal) if digits else (before + literal, after)
    marks = "".join(mark for place, mark in between if not _groups_thousands(digits, place))
    return FormatSection(before.strip(), digits, after.strip(), percent, condition, marks)


def _groups_thousands(digits: str, place: int) -> bool:
    """Tell whether a mark groups thousands, as in #\\.##0. In 0\\.000 it passes for a decimal."""
    whole = digits[place:].partition(".")[0].replace(",", "")
    return digits[place - 1] in "#?" and bool(whole) and len(whole) % 3 == 0
