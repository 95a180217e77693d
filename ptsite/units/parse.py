"""From typed text to a unit: N/mm2, kg m^-3, kg/(m²·√min), % by mass, HV 30."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

import pint

from ptsite.errors import Unreadable, quoted
from ptsite.units.symbols import SYMBOLS, multiple, own_dimension, scale_name
from ptsite.units.unit import ANGLE, ANY_RATIO, MASS_RATIO, PLAIN_NUMBER, Unit, registry

Factors = list[tuple[str, float]]

_LONGEST = 60
_MOST_POWERS = 24
_NO_UNIT = {"-", "1", "(-)"}
_RATIOS = ("%", "‰", "ppm", "ppb")
_LOGARITHMIC = re.compile(r"(log|lg|ln|dB)(?![a-z])")
_SPELLINGS = str.maketrans(
    {"μ": "µ", "℃": "°C", "℉": "°F", "º": "°", "˚": "°", "−": "-", "–": "-", "—": "-", "ℓ": "l"}
    | dict.fromkeys("·⋅∙•×", "*")
    | {"{": "(", "}": ")", "½": "^0.5"}
    # A file with no other accents does not show its code page. No unit has these letters.
    | {"˛": "²", "ł": "³"}
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_PERCENT_OF = {
    MASS_RATIO: r"mass|weight|wt|m/m|w/w|hm|hmot|hmotn|hmotnosti|hmotnostn[ií](ch)?",
    "[length] ** 3": r"volume|vol|v/v|obj|objemu|objemov[aáyý](ch)?",
    "[length]": r"length|d[eé]lky",
}
_EXPONENT = r"-?[0-9]+(?:[.,][0-9]+)?"
_TOKEN = re.compile(
    r"""\s*(?: (?P<root>√|sqrt)
              | (?P<symbol>[%‰]|°?[^\W\d_]+|°)
              | (?P<number>10*(?![0-9.,]))
              | (?P<mark>[()/*.]) )""",
    re.VERBOSE,
)
_POWER = re.compile(rf"\s*\^\s*(?:\(({_EXPONENT})(?:/([1-9]))?\)|({_EXPONENT}))|({_EXPONENT})")


def declared_symbols(spellings: Iterable[str]) -> frozenset[str]:
    """Return the new symbols in a provider's own units: cfu from cfu/g, so that cfu/kg converts."""
    symbols: set[str] = set()
    for text in map(_tidy, spellings):
        # No factor turns log cfu/g into log cfu/kg.
        pieces = [text] if _LOGARITHMIC.match(text) else re.split(r"[/*()]", text)
        symbols.update(piece.strip() for piece in pieces if piece.strip())
    return frozenset(symbol for symbol in symbols if not is_unit(symbol))


def parse_unit(text: str, declared: frozenset[str] = frozenset()) -> Unit:
    """Parse a plan's unit, which must have a single reading."""
    readings = _readings(text, declared)
    if len(readings) > 1:
        above, _, below = text.strip().partition("/")
        raise Unreadable(
            f"the unit {quoted(text)} can be read two ways.",
            f"Bracket what stands under the line, as in {above}/({below}).",
        )
    return readings[0]


def parse_unit_for(text: str, planned: Unit, declared: frozenset[str] = frozenset()) -> Unit:
    """Parse a result's unit, in the reading that converts to the plan's."""
    fitting = [unit for unit in _readings(text, declared) if unit.converts_to(planned)]
    if len(fitting) == 1:
        return fitting[0]
    raise Unreadable(
        f"the unit {quoted(text)} does not convert to the plan's {quoted(planned)}.",
        f"Give the value in {planned} or a unit of the same kind. Letter case matters.",
    )


@lru_cache(maxsize=4096)
def is_unit(text: str, declared: frozenset[str] = frozenset()) -> bool:
    try:
        return bool(_readings(text, declared))
    except Unreadable:
        return False


def _tidy(text: str) -> str:
    text = " ".join(unicodedata.normalize("NFC", text).translate(_SPELLINGS).split())
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda run: "^" + run[0].translate(_SUPERSCRIPTS), text)
    text = text[1:-1].strip() if re.fullmatch(r"\[[^][]+\]", text) else text
    text = re.sub(r"\b(min|hod|sec)\.$", r"\1", text)
    return re.sub(r"° (?=[CF]\b)", "°", text.replace("**", "^"))


@lru_cache(maxsize=4096)
def _readings(text: str, declared: frozenset[str]) -> tuple[Unit, ...]:
    spelling, tidy = text.strip(), _tidy(text)
    if tidy in _NO_UNIT:
        return (Unit(spelling, registry.dimensionless, PLAIN_NUMBER),)
    if name := tidy if tidy in declared else scale_name(tidy):
        return (Unit(spelling, own_dimension(name)),)
    if basis := _percentage_basis(tidy):
        return (Unit(spelling, registry.percent, basis),)
    # A bare 100 is a number that slipped into the wrong column.
    if len(tidy) > _LONGEST or tidy.isdigit():
        raise _not_a_unit(text)
    units = [
        _compose(spelling, _Parser(text, tidy, declared, slash_takes_all).whole(), declared)
        for slash_takes_all in (True, False)
    ]
    return tuple(dict.fromkeys(units))


def _percentage_basis(text: str) -> str | None:
    if text.count("%") != 1:
        return None
    words = re.sub(r"[%().-]|\b(by|of)\b", " ", text.casefold()).strip()
    return next((basis for basis, names in _PERCENT_OF.items() if re.fullmatch(names, words)), None)


class _Parser:
    """A parser of symbols with their powers. `slash_takes_all` reads a/b·c as a/(b·c)."""

    def __init__(
        self, typed: str, text: str, declared: frozenset[str], slash_takes_all: bool
    ) -> None:
        self.typed, self.text, self.slash_takes_all = typed, text, slash_takes_all
        self.position = 0
        # A declared symbol may hold spaces and digits: the mg O2 of mg O2/l.
        names = "|".join(map(re.escape, sorted(declared, key=len, reverse=True))) or "(?!)"
        self.declared = re.compile(rf"\s*({names})(?![^\W\d_])")

    def whole(self) -> Factors:
        factors = self.product()
        if self.position < len(self.text):
            raise _not_a_unit(self.typed)
        return factors

    def product(self) -> Factors:
        factors, sign = self.factor(), 1
        while (token := _TOKEN.match(self.text, self.position)) and token["mark"] != ")":
            if token["mark"] in ("/", "*", "."):
                self.position = token.end()
            if token["mark"] == "/":
                sign = -1
            elif not self.slash_takes_all:
                sign = 1
            factors += _raised(self.factor(), sign)
        return factors

    def factor(self) -> Factors:
        if own := self.declared.match(self.text, self.position):
            self.position = own.end()
            return [(own[1], self.power())]
        token = self.take()
        if token["root"]:
            return _raised(self.factor(), 0.5)
        if token["mark"] == "(":
            factors = self.product()
            self.take()
        elif token["mark"]:
            raise _not_a_unit(self.typed)
        else:
            factors = [(token["symbol"] or token["number"], 1.0)]
        factors = _raised(factors, self.power())
        following = _TOKEN.match(self.text, self.position)
        if token["number"] and following and following["symbol"]:
            return factors + self.factor()
        return factors

    def take(self) -> re.Match[str]:
        token = _TOKEN.match(self.text, self.position)
        if token is None:
            raise _not_a_unit(self.typed)
        self.position = token.end()
        return token

    def power(self) -> float:
        written = _POWER.match(self.text, self.position)
        if written is None:
            return 1.0
        self.position = written.end()
        number = written[1] or written[3] or written[4]
        return float(number.replace(",", ".")) / int(written[2] or 1)


def _raised(factors: Factors, power: float) -> Factors:
    return [(symbol, exponent * power) for symbol, exponent in factors]


def _compose(spelling: str, factors: Factors, declared: frozenset[str]) -> Unit:
    factors = [(symbol, power) for symbol, power in factors if symbol != "1"]
    if not 0 < sum(abs(power) * _weight(symbol) for symbol, power in factors) <= _MOST_POWERS:
        raise _not_a_unit(spelling)
    ratios = [power for symbol, power in factors if symbol in _RATIOS]
    if sum(power for power in ratios if power > 0) not in (0, 1) or min(ratios, default=0) < -1:
        raise _not_a_unit(spelling)
    alone = len(factors) == 1 and factors[0][1] == 1
    whole = above = registry.dimensionless
    for symbol, power in factors:
        unit = _symbol_unit(symbol, spelling, declared)
        # Inside a compound unit a temperature is always a difference.
        whole *= unit if alone else Unit(symbol, unit).difference ** power
        above *= unit ** max(power, 0)
    if not whole.dimensionless:
        return Unit(spelling, whole)
    if not above.dimensionless:
        return Unit(spelling, whole, str(above.dimensionality))
    is_angle = registry.get_root_units(whole)[1] == registry.radian
    return Unit(spelling, whole, ANGLE if is_angle else ANY_RATIO)


def _weight(symbol: str) -> int:
    return max(len(symbol) - 1, 1) if symbol.isdigit() else 1


def _symbol_unit(symbol: str, spelling: str, declared: frozenset[str]) -> pint.Unit:
    if symbol in declared:
        return own_dimension(symbol)
    if symbol.isascii() and symbol.isdigit():
        return multiple(int(symbol))
    if symbol in SYMBOLS:
        unit: pint.Unit = registry.Unit(SYMBOLS[symbol])
        return unit
    alike = [known for known in SYMBOLS if known.casefold().lstrip("°") == symbol.casefold()]
    raise _not_a_unit(spelling, alike)


def _not_a_unit(text: str, alike: list[str] | None = None) -> Unreadable:
    if alike:
        remedy = f"Did you mean {' or '.join(map(quoted, alike))}? A symbol is never guessed."
    elif "?" in text or "\ufffd" in text:
        remedy = "A character such as ² was lost in saving. Save as a workbook or as CSV UTF-8."
    else:
        remedy = "Write it like N/mm2, kg/m³, % or -, or declare it under `units` in provider.yml."
    return Unreadable(f"{quoted(text)} is not a known unit.", remedy)
