"""Random rounds in random dialects read back, and random damage never ends in a traceback."""

import csv
import io
import random
import re
import zipfile
from contextlib import suppress
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ptsite
from ptsite.errors import Unreadable
from ptsite.read.numbers import plain_digits
from ptsite.units import parse_unit, parse_unit_for
from tests.read.reading import numbers, read, seeded, workbook
from tests.support import REPOSITORY, evaluated, write_files

SAVED = Path(__file__).parent / "libreoffice"
PLAN = [
    {"id": "rho", "name": "Density", "unit": "kg/m³", "replicates": 3},
    {"id": "fc", "name": "Strength", "unit": "N/mm²", "replicates": 3, "levels": ["7 dní", "28"]},
]
FACTORS = {
    "rho": {"kg/m3": 1, "kg m^-3": 1, "g/cm3": 1000, "Mg/m3": 1000},
    "fc": {"MPa": 1, "N/mm2": 1, "kPa": Decimal("0.001"), "kN/cm2": 10},
}
HEADINGS = {
    "participant": ["participant", " Participant ID", "Účastník", "LAB CODE"],
    "measurand": ["measurand", "Veličina", "Property "],
    "level": ["level", "Úroveň"],
    "unit": ["unit", "Jednotka"],
    "U": ["U", "Rozšířená nejistota"],
}
IDS = ["0123", "123", "12e3", "NO", "NA", "1.10", "Žďár 7", 'a"b', "x;y", "p,q"]


def random_table(rng, typed):
    """Rows with their header, and the results and uncertainties that they stand for."""
    wide, rows, results, uncertainties = rng.random() < 0.5, [], {}, {}
    for id_ in rng.sample(IDS, rng.randint(1, 5)):
        states_units = rng.random() < 0.7
        for measurand, level in (("rho", ""), ("fc", "7 dní"), ("fc", "28")):
            unit, factor = rng.choice(list(FACTORS[measurand].items())) if states_units else ("", 1)
            values = [Decimal(rng.randint(-9999, 10**7)).scaleb(-rng.randint(0, 4)) for _ in "123"]
            U = Decimal(rng.randint(1, 99)).scaleb(-1)
            key = (", ".join(filter(None, (measurand, level))), id_)
            results[key] = [float(value * factor) for value in values]
            uncertainties[key] = float(U * factor)
            head = [id_, rng.choice([measurand, measurand.upper()]), level, unit, typed(U)]
            cells = list(map(typed, values))
            rows += [head + cells] if wide else [[*head, cell] for cell in cells]
    stem = rng.choice(["value", "Hodnota", "Result"])
    header = [rng.choice(names) for names in HEADINGS.values()]
    header += [f"{stem} {n}" for n in "123"] if wide else [stem]
    order = rng.sample(range(len(header)), len(header))
    titles = [["Výsledky měření"], []] * rng.randint(0, 1)
    return titles + [[row[i] for i in order] for row in (header, *rows)], results, uncertainties


def random_file(rng):
    mark, thousands = rng.choice(".,"), rng.choice(["", " ", "\xa0"])
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1250", "xlsx"])

    def typed(number):
        if encoding == "xlsx" and abs(number) > 10 and rng.random() < 0.7:
            return float(number)
        text = f"{number:,f}".translate({ord(","): thousands, ord("."): mark})
        return text if encoding == "cp1250" else text.replace("-", rng.choice("-−"))

    rows, *meant = random_table(rng, typed)
    if encoding == "xlsx":
        return workbook(rows), *meant
    text, delimiter, end = io.StringIO(), rng.choice(",;\t"), rng.choice(["\n", "\r\n"])
    text.write(f"sep={delimiter}{end}" * rng.randint(0, 1))
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(text, delimiter=delimiter, lineterminator=end, quoting=quoting).writerows(rows)
    return text.getvalue().encode(encoding), *meant


def test_random_rounds_read_back(tmp_path):
    for seed in range(150):
        content, results, uncertainties = random_file(random.Random(seed))
        round_ = read(tmp_path, content, measurands=PLAN)
        assert numbers(round_) == results, seed
        stated = {
            (series.label, cell.participant): cell.U
            for series in round_.series
            for cell in round_.cells[series.key]
        }
        assert stated == uncertainties, seed


@seeded(600)
@given(st.text("0123456789.,-−+ eE'x^\n", max_size=12), st.sampled_from(["", ".", ",", ".,"]))
def test_a_number_that_is_accepted_keeps_its_digits(text, marks):
    try:
        plain = plain_digits(text, frozenset(marks))
    except Unreadable:
        return

    def digits(number):
        return re.sub(r"\D", "", re.split("[eEx]", number)[0]).lstrip("0")

    assert digits(plain) == digits(text)
    assert plain.startswith("-") == text.strip().startswith(("-", "−"))
    with suppress(ValueError):
        assert float(plain) == float(text)


UNIT_PIECES = [*"mgNK%‰/()·.^-√²³0125 ,", "kg", "min", "°C", "Pa", "HV", "10", "⁻¹", "by mass"]


@seeded(600)
@given(st.lists(st.sampled_from(UNIT_PIECES), max_size=8).map("".join))
def test_a_unit_is_refused_or_converts_to_itself(text):
    try:
        unit = parse_unit(text)
    except Unreadable as error:
        assert error.remedy
        return
    conversion = parse_unit_for(text, unit).conversion_to(unit)
    assert (conversion.value(2.5), conversion.spread(2.5)) == (2.5, 2.5)


def damaged(rng, content):
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(content) + 1)
        piece = rng.choice([b"", rng.randbytes(1), bytes([rng.choice(b"\"',;:\n\t -0.e%{[&*!|")])])
        content = content[:at] + piece + content[at + rng.choice([0, 1, 1, 5, 40]) :]
    return content


def with_damaged_part(rng, content):
    source, buffer = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as target:
        for name in source.namelist():
            is_sheet = name in ("content.xml", "xl/worksheets/sheet1.xml")
            target.writestr(
                name, damaged(rng, source.read(name)) if is_sheet else source.read(name)
            )
    return buffer.getvalue()


def is_refused(folder):
    try:
        evaluated(folder)
    except ptsite.InputError as error:
        assert all(fault.problem and fault.remedy and str(fault) for fault in error.faults)
        return True
    return False


@pytest.mark.parametrize("name", ["en.csv", "cs.csv", "en.xlsx", "cs.xls", "cs.ods"])
def test_damaged_results_give_a_result_or_a_refusal(tmp_path, name):
    outcomes, content = set(), (SAVED / name).read_bytes()
    for seed in range(60):
        rng = random.Random(seed)
        damage = with_damaged_part if content.startswith(b"PK") and seed % 2 else damaged
        files = {
            "round.yml": (SAVED / "round.yml").read_bytes(),
            "results.csv": damage(rng, content),
        }
        write_files(tmp_path, files)
        outcomes.add(is_refused(tmp_path))
    assert True in outcomes


def test_damaged_plan_gives_a_result_or_a_refusal(tmp_path):
    source, outcomes = REPOSITORY / "rounds" / "zt-2026-1", set()
    plan, results = ((source / name).read_bytes() for name in ("round.yml", "results.csv"))
    for seed in range(150):
        write_files(tmp_path, {"round.yml": damaged(random.Random(seed), plan)})
        write_files(tmp_path, {"results.csv": results})
        outcomes.add(is_refused(tmp_path))
    assert outcomes == {True, False}


def test_damage_to_one_row_changes_no_other_in_silence(tmp_path):
    rows = [f"P{i};fc;4{i},25;MPa".encode() for i in range(6)]
    untouched = {("fc", f"P{i}"): [40.25 + i] for i in (0, 1, 3, 4, 5)}
    accepted = 0
    for seed in range(200):
        lines = [*rows[:2], damaged(random.Random(seed), rows[2]), *rows[3:]]
        with suppress(ptsite.InputError):
            round_ = read(tmp_path, b"\n".join([b"participant;measurand;value;unit", *lines]))
            assert untouched.items() <= numbers(round_).items() or round_.warnings, seed
            accepted += 1
    assert accepted
