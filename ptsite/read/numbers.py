"""Numbers as people type them. One that can be read two ways is refused."""

import re
from collections.abc import Iterable

from ptsite.errors import Unreadable, quoted

_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("−–‒‐‑", "-") | dict.fromkeys("\xa0\u202f\u2009\u2007'’", " ")
)
NUMBER = re.compile(
    r"""(?P<sign>[+\-−–]?)\s?
        (?P<digits>[0-9]+(?:[.,'’\s][0-9]+)*[.,]?|[.,][0-9]+)
        (?:[eE](?P<exponent>[+\-−–]?[0-9]{1,3})
          |\s?[×xX·⋅∙*]\s?10(?:\^(?P<power>[+\-−–]?[0-9]{1,3})|(?P<raised>[⁻⁺]?[⁰¹²³⁴-⁹]{1,3})))?""",
    re.VERBOSE,
)
_PLAIN = re.compile(r"-?[0-9]{1,15}(?:\.(?:[0-9]{1,2}|[0-9]{4,20}))?")
_TWO_WAYS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([., ])[0-9]{3}(?:\1[0-9]{3})*")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_OTHER_MARK = {".": ",", ",": "."}
_LARGEST = 1e50
_DATE = re.compile(
    r"[0-9]{1,4}([./-]) ?[0-9]{1,2}\1 ?([0-9]{2}|[0-9]{4})?( [0-9:]+)?|[0-9]{1,2}\.[IVX]{1,4}"
    r"|[0-9]{1,2}-[A-Z][a-z]{2}|[A-Z][a-z]{2}-[0-9]{2}"
)
_TWO_NUMBERS = re.compile(r"[0-9.,]*[0-9](?:[\s;/|]+[0-9][0-9.,]*)+")
DATE_REMEDY = (
    "A spreadsheet that expects 12,5 turns a typed 12.5 into a date. "
    "Clear the cell's format, and type it again with the spreadsheet's own decimal mark."
)


class TwoWays(Unreadable):
    """A number such as 1,250."""


def decimal_marks_shown(texts: Iterable[str]) -> frozenset[str]:
    """Return the decimal marks that the plainly readable numbers among `texts` use."""
    marks: set[str] = set()
    for text in set(texts):
        # One mark of a kind that was already seen can show nothing new.
        points, commas = text.count("."), text.count(",")
        if points + commas < 2 and ("." if points else ",") in marks:
            continue
        if (number := NUMBER.search(text)) and not _is_two_ways(number):
            digits = number["digits"].translate(_TYPOGRAPHY).rstrip(".,")
            if (mark := _last_mark(digits)) and digits.count(mark) == 1:
                marks.add(mark)
            elif mark and _GROUPED.fullmatch(digits):
                marks.add(_OTHER_MARK[mark])
    return frozenset(marks)


def plain_digits(text: str, marks: frozenset[str] = frozenset(".")) -> str:
    """Return `text` as Python would write it, keeping its trailing zeros.

    `marks` are the decimal marks that the rest of its file shows.
    """
    if _PLAIN.fullmatch(text):
        return text
    number = NUMBER.fullmatch(with_mantissa(text.strip()))
    # In "2.317," the last mark is a slip of the finger, and must not make 2317 of it.
    if number is None or re.search("[.,].*[.,]$", number["digits"]):
        raise _no_number(text)
    digits = number["digits"].translate(_TYPOGRAPHY)
    mark = _last_mark(digits)
    if _is_two_ways(number) and marks != {mark}:
        whole, fraction = re.split("[.,]", digits)
        raise TwoWays(
            f"{quoted(text)} can be read two ways: as {whole}{fraction} or as a decimal.",
            f"Write {whole}{fraction} for the whole number, or {digits}0 for the decimal.",
        )
    whole, fraction = digits.split(mark) if mark and digits.count(mark) == 1 else (digits, "")
    if whole and not whole.isdigit():
        if not _GROUPED.fullmatch(whole):
            raise _no_number(text)
        whole = re.sub("[., ]", "", whole)
    if not re.fullmatch(r"(?:[0-9]{3} )*[0-9]*", fraction):
        raise _no_number(text)
    plain = (number["sign"].translate(_TYPOGRAPHY).strip("+")) + (whole or "0")
    plain += "." + fraction.replace(" ", "") if fraction else ""
    if power := _power(number):
        plain += f"e{int(power)}"
    size = abs(float(plain))
    if size > _LARGEST or (size < 1 / _LARGEST and (whole + fraction).strip("0 ")):
        raise Unreadable(f"{quoted(text)} is too large or too small.", "Check the exponent.")
    return plain


def number_and_rest(text: str) -> tuple[str, str]:
    """Return the number that a text starts with, if any, and what follows it."""
    text = with_mantissa(text.strip())
    number = found[0] if (found := NUMBER.match(text)) else ""
    # The 1 of "5 1/min" is the unit's.
    if number.endswith(" 1") and text.startswith("/", len(number)):
        number = number[:-2]
    return number, text[len(number) :].strip()


def with_mantissa(text: str) -> str:
    """Give a bare power of ten its mantissa: 10³ is 1×10³."""
    return re.sub(r"^([+\-−–]?)(?=10[\^⁻⁺⁰¹²³⁴-⁹])", r"\g<1>1×", text)


def _power(number: re.Match[str]) -> str:
    written = number["exponent"] or number["power"] or number["raised"] or ""
    return written.translate(_RAISED).translate(_TYPOGRAPHY)


def _is_two_ways(number: re.Match[str]) -> bool:
    return bool(_TWO_WAYS.fullmatch(number["digits"])) and not _power(number)


def _last_mark(digits: str) -> str:
    return next((c for c in reversed(digits) if c in ".,"), "")


def _no_number(text: str) -> Unreadable:
    if _DATE.fullmatch(text):
        return Unreadable(f"{quoted(text)} looks like a date, and is not a number.", DATE_REMEDY)
    if _TWO_NUMBERS.fullmatch(text):
        return two_numbers(text)
    return Unreadable(
        f"{quoted(text)} is not a number.",
        "Type it as 41.2 or 41,2, with a known unit at most, and no remark.",
    )


def two_numbers(text: str) -> Unreadable:
    return Unreadable(
        f"{quoted(text)} is not a number: it holds two or more.",
        "Give each result a cell of its own.",
    )
