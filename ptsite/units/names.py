"""Units by pint's own names, so that a record does not depend on how spellings are read."""

import re
from functools import cache

import pint

from ptsite.units.symbols import multiple, own_dimension
from ptsite.units.unit import registry


@cache
def name_of(unit: pint.Unit) -> str:
    powers = registry.Quantity(1, unit).unit_items()
    return " * ".join(name if p == 1 else f"{name}**{p:.17g}" for name, p in powers) or "1"


@cache
def unit_named(name: str) -> pint.Unit:
    for scale in re.findall(r"scale_\w+", name):
        own_dimension(re.sub("_([0-9a-f]+)_", lambda code: chr(int(code[1], 16)), scale[6:-1]))
    for number in re.findall(r"times_([0-9]+)", name):
        multiple(int(number))
    unit: pint.Unit = registry.dimensionless if name == "1" else registry.Unit(name)
    return unit
