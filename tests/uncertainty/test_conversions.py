"""Formulas as test standards print them. Each expected figure is worked by hand."""

import re

import pytest

from ptsite.errors import InputError


def inputs(**values):
    return {
        name: {"value": value, "sources": [{"name": "Reading", "u": 0.1}]}
        for name, value in values.items()
    }


MASSES = inputs(m="110 g", d="100 g")
PRISM = inputs(F="3.2 kN", l="100 mm", b="40 mm")
MOIST = inputs(m="110 g", w="10 %")


@pytest.mark.parametrize(
    ("model", "unit", "given", "mended", "value"),
    [
        ("100 * (m - d) / d", "%", MASSES, "(m - d) / d", 10),
        ("(m / d - 1) * 1e2", "%", MASSES, "m / d - 1", 10),
        ("(m - d) / d / 0.001", "‰", MASSES, "(m - d) / d", 100),
        ("10**6 * (m - d) / d", "mg/kg", MASSES, "(m - d) / d", 1e5),
        ("200 * (m - d) / (m + d)", "%", MASSES, "2 * (m - d) / (m + d)", 2000 / 210),
        ("100 * (m - d) / d", "%", inputs(m="110 g", d="0.1 kg"), "(m - d) / d", 10),
        ("m * 100 / (100 + w)", "g", MOIST, "m / (1 + w)", 100),
        ("m * 100 / (100 + w)", "kg", MOIST, "m / (1 + w)", 0.1),
        ("m / (1 + 0.01 * w)", "g", MOIST, "m / (1 + w)", 100),
        ("m * (1 + w / 100)", "g", inputs(m="110 g", w="0 %"), "m * (1 + w)", 110),
        ("100 - w", "%", inputs(w="10 %"), "1 - w", 90),
        ("1000 * m / V", "kg/m³", inputs(m="240 g", V="100 cm³"), "m / V", 2400),
        ("1000 * m / V", "kg/m³", inputs(m="0.24 kg", V="100 cm³"), "m / V", 2400),
        ("1500 * F * l / b**3", "MPa", PRISM, "1.5 * F * l / b**3", 7.5),
        ("60 * V / t", "l/min", inputs(V="2 l", t="30 s"), "V / t", 4),
        ("l * sin(a * pi / 180)", "mm", inputs(l="8 mm", a="30 deg"), "l * sin(a)", 4),
    ],
)  # fmt: skip
def test_a_conversion_is_refused_and_the_model_to_write_is_right(
    calculated, model, unit, given, mended, value
):
    with pytest.raises(InputError, match="looks like a conversion") as refused:
        calculated(model, unit, given)
    assert f"model: {mended}  " in str(refused.value)
    twice, once = re.search(r"gives (\S+).* stands, and (\S+)", str(refused.value)).groups()
    assert twice != once
    assert calculated(mended, unit, given).value == pytest.approx(value)


@pytest.mark.parametrize(
    ("model", "unit", "given", "value"),
    [
        ("100 * (m - d) / d", "-", MASSES, 10),
        ("m / 10", "g", inputs(m="110 g"), 11),
        ("m / 10", "mg", inputs(m="110 g"), 11000),
        ("100 * c", "mg/l", inputs(c="30 µg/l"), 3),
        ("10 * log10(P / P0)", "-", inputs(P="1 W", P0="10 mW"), 20),
        ("c * 10**(-x)", "mg/l", inputs(c="1 g/l", x="2"), 10),
        ("4 * F / (pi * d**2)", "MPa", inputs(F="3.141592654 kN", d="10 mm"), 40),
        ("f * m / d", "%", MASSES | {"f": {"value": 100}}, 11000),
    ],
)
def test_a_number_that_is_meant_stands(calculated, model, unit, given, value):
    assert calculated(model, unit, given).value == pytest.approx(value)


def test_a_dash_from_a_word_processor_is_a_minus(calculated):
    assert calculated("(m – d) / d", "%", MASSES).value == pytest.approx(10)
