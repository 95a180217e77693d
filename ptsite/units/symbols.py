"""The symbols that a unit may be made of.

They are listed because pint's own parser guesses: it reads pH as picohenry, Nm as a yarn count,
gr as a grain and mt as a millitonne.
"""

import re
from functools import cache

import pint

from ptsite.units.unit import registry

_PREFIXES = {
    "": "", "T": "tera", "G": "giga", "M": "mega", "k": "kilo", "h": "hecto", "da": "deca",
    "d": "deci", "c": "centi", "m": "milli", "µ": "micro", "u": "micro", "n": "nano", "p": "pico",
}  # fmt: skip
_PREFIXABLE = {
    "m": "meter", "g": "gram", "s": "second", "l": "liter", "L": "liter", "N": "newton",
    "Pa": "pascal", "bar": "bar", "J": "joule", "W": "watt", "Wh": "watt_hour", "Hz": "hertz",
    "V": "volt", "A": "ampere", "Ω": "ohm", "ohm": "ohm", "S": "siemens", "mol": "mole",
    "Bq": "becquerel", "Gy": "gray", "Sv": "sievert", "cal": "calorie", "eV": "electron_volt",
    "Nm": "newton * meter",
}  # fmt: skip
_PLAIN = {
    "%": "percent", "‰": "permille", "ppm": "ppm", "ppb": "parts_per_billion",
    "K": "kelvin", "°C": "degree_Celsius", "degC": "degree_Celsius",
    "°F": "degree_Fahrenheit", "degF": "degree_Fahrenheit",
    "°": "degree", "deg": "degree", "rad": "radian", "mrad": "milliradian",
    "sec": "second", "min": "minute", "minutes": "minute", "h": "hour", "hr": "hour",
    "hod": "hour", "hours": "hour", "d": "day", "day": "day", "days": "day",
    "t": "metric_ton", "lb": "pound", "in": "inch", "ft": "foot",
    "kgf": "force_kilogram", "lbf": "force_pound", "psi": "psi", "ksi": "ksi",
    "atm": "standard_atmosphere", "mmHg": "millimeter_Hg", "Torr": "torr",
    "cP": "centipoise", "cSt": "centistokes",
}  # fmt: skip
_MOLAR = {f"{prefix}M": f"{_PREFIXES[prefix]}mole / liter" for prefix in "mµun"}
SYMBOLS = (
    {
        prefix + symbol: prefix_name + name
        for symbol, name in _PREFIXABLE.items()
        for prefix, prefix_name in _PREFIXES.items()
    }
    | _PLAIN
    | _MOLAR
)

_SCALE = re.compile(
    r"""(?: (?:HV|HK) \d+(?:\.\d+)?
          | HB[WS]? \d+(?:\.\d+)? / \d+(?:\.\d+)?
          | HV | HK | HB[WS]? | HR[A-K]W? | HR(?:15|30|45)[NT]W? | pH )""",
    re.VERBOSE,
)


def scale_name(text: str) -> str | None:
    """Normalise the spelling of a hardness scale or of pH: `HV 0,5` is HV0.5. Others give None."""
    compact = text.replace(" ", "").replace(",", ".")
    return compact if _SCALE.fullmatch(compact) else None


@cache
def own_dimension(name: str) -> pint.Unit:
    """Define a unit that converts to no other."""
    spelt = "".join(c if c.isascii() and c.isalnum() else f"_{ord(c):x}_" for c in name)
    registry.define(f"scale_{spelt}_ = [scale_{spelt}_]")
    unit: pint.Unit = registry.Unit(f"scale_{spelt}_")
    return unit


@cache
def multiple(number: int) -> pint.Unit:
    """Define a number as a unit, since pint cannot hold the 100 of g/100 g otherwise."""
    registry.define(f"times_{number} = {number}")
    unit: pint.Unit = registry.Unit(f"times_{number}")
    return unit
