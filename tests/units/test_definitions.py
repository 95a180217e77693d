"""ptsite's short list of units, held against the whole of pint's."""

import subprocess
import sys

import pint

from ptsite.units.symbols import SYMBOLS
from ptsite.units.unit import DEFINITIONS
from tests.support import write_round


def described(registry, name):
    quantity = registry.Quantity(3.0, name)
    forms = (quantity, quantity.to_base_units(), quantity.to_root_units())
    return [(form.magnitude, str(form.units), f"{form:~P}") for form in forms]


def test_every_symbol_is_pints_own_to_the_last_digit():
    short, whole = pint.UnitRegistry(DEFINITIONS), pint.UnitRegistry()
    whole.define("parts_per_billion = 1e-9")
    for name in {*SYMBOLS.values(), "delta_degree_Celsius", "delta_degree_Fahrenheit"}:
        # From 0.26, pint writes a Greek mu where ptsite keeps the micro sign.
        expected = [
            (magnitude, units, text.replace("\N{GREEK SMALL LETTER MU}", "\N{MICRO SIGN}"))
            for magnitude, units, text in described(whole, name)
        ]
        assert described(short, name) == expected


def test_a_program_may_convert_to_any_of_pints_units(tmp_path):
    program = """
import sys, ptsite
X = ptsite.outcome(sys.argv[1]).results[0].assigned.value
print(X.check("[pressure]"), round(X.m_as("barye") / X.m_as("MPa")), X.to_base_units().units)
"""
    command = [sys.executable, "-c", program, write_round(tmp_path / "r")]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert (done.stdout, done.stderr) == ("True 10000000 kilogram / meter / second ** 2\n", "")
