"""What the tests of the reader share."""

import io

import openpyxl
import pytest
from hypothesis import HealthCheck, settings

import ptsite
from tests.support import STRENGTH, write_round

DENSITY = {"id": "rho", "name": "Density", "unit": "kg/m³", "replicates": 2}
MEASURANDS = [
    STRENGTH,
    DENSITY,
    {"id": "w", "name": "Water content", "unit": "%", "replicates": 1},
    {"id": "T", "name": "Softening point", "unit": "°C", "replicates": 2},
    {"id": "pass", "name": "Passing", "unit": "%", "replicates": 1, "levels": ["0.5 mm", "4 mm"]},
]


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )


def read(folder, results, files=None, **keys):
    return ptsite.read_round(
        write_round(folder, results, files, **{"measurands": MEASURANDS} | keys)
    )


def refused(folder, results, files=None, **keys):
    with pytest.raises(ptsite.InputError) as caught:
        read(folder, results, files, **keys)
    return str(caught.value)


def numbers(round_):
    """{(measurand, participant): results}, for those who reported."""
    return {
        (", ".join(filter(None, key)), cell.participant): [
            x.magnitude for x in cell.results if x.sent
        ]
        for key, cells in round_.cells.items()
        for cell in cells
        if cell.filled()
    }


def only_cell(round_):
    (cell,) = (cell for cells in round_.cells.values() for cell in cells)
    return cell


def warnings_of(round_):
    return "\n".join(map(str, round_.warnings))


def workbook(*sheets, change=None):
    """Each sheet is a list of rows. `change` may edit the workbook before it is saved."""
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for number, rows in enumerate(sheets, start=1):
        sheet = book.create_sheet(f"S{number}")
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    book.save(buffer)
    return buffer.getvalue()
