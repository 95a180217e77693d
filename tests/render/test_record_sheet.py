import io

import openpyxl
import pytest

from ptsite.compose.report.plan import replicates_of
from ptsite.language.catalogues import languages
from ptsite.model.provider import Provider
from ptsite.model.settings import asked_of
from ptsite.render.tables.record_sheet import record_sheet
from tests.read.reading import MEASURANDS, numbers, read

PROVIDER = Provider(name="Provider", email="office@example.org")


def opened(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def sheet_of(plan, participant, ids, provider):
    return record_sheet(plan, participant, asked_of(plan.measurands, ids, ()), provider)


def cells_to_fill(sheet):
    return [
        [cell for cell in row if cell.fill.fgColor.rgb == "FFFFF8DC"]
        for row in sheet.iter_rows()
        if row[0].value == "0412"
    ]


@pytest.mark.parametrize("language", languages())
def test_filled_sheet_reads_back_in_every_language(tmp_path, language):
    plan = read(tmp_path / "plan", [41], language=language).plan
    book, buffer = opened(sheet_of(plan, "0412", {"rho", "pass"}, PROVIDER)), io.BytesIO()
    typed = [[2310, 2320, 12, 2.5, "Weighed"], [20, None, None, None], [80, None, None, None]]
    for cells, values in zip(cells_to_fill(book.active), typed, strict=True):
        for cell, value in zip(cells, values, strict=True):
            cell.value = value
    book.save(buffer)

    round_ = read(tmp_path / "round", None, {"results/any name.xlsx": buffer.getvalue()})
    assert numbers(round_) == {
        ("rho", "0412"): [2310, 2320],
        ("pass, 0.5 mm", "0412"): [20],
        ("pass, 4 mm", "0412"): [80],
    }
    (cell,) = round_.cells["rho", None]
    assert (cell.U, cell.k, cell.method) == (12, 2.5, "Weighed")
    assert not round_.warnings


@pytest.mark.parametrize("language", languages())
def test_every_cell_to_fill_is_validated(tmp_path, language):
    plan = read(tmp_path, [41], language=language).plan
    sheet = opened(sheet_of(plan, "0412", {"fc", "rho"}, PROVIDER)).active
    rules = sheet.data_validations.dataValidation
    cells = [cell for row in cells_to_fill(sheet) for cell in row]
    assert [sum(cell.coordinate in rule for rule in rules) for cell in cells] == [1] * 9


def test_the_same_inputs_give_the_same_bytes(tmp_path):
    plan = read(tmp_path, [41]).plan
    one, other = (sheet_of(plan, "A", ids, PROVIDER) for ids in (["fc", "w"], ["w", "fc"]))
    assert one == other
    assert opened(one).properties.modified.year == 2000


@pytest.mark.parametrize("text", ["=1+1", "{=1+1}", "<r>&</r>", "https://example.org/"])
def test_text_stays_text(tmp_path, text):
    measurand = MEASURANDS[0] | {"name": text, "instructions": text}
    plan = read(tmp_path, [41], measurands=[measurand]).plan
    sheet = opened(sheet_of(plan, text, {"fc"}, Provider(name=text))).active
    found = [cell for row in sheet.iter_rows() for cell in row if cell.value == text]
    assert [(cell.data_type, cell.hyperlink) for cell in found] == [("s", None)] * 4


def test_a_level_asks_for_its_own_number_of_replicates(tmp_path):
    levels = [{"id": "blank", "replicates": 1}, "low", {"id": "high", "replicates": 3}]
    gas = [{"id": "CO", "name": "Gas", "unit": "mg/l", "replicates": 2, "levels": levels}]
    plan = read(tmp_path / "plan", "participant,level,value\n1,low,5\n", measurands=gas).plan
    assert replicates_of(plan.measurands[0]) == "1 (blank); 2 (low); 3 (high)"
    book, buffer = opened(sheet_of(plan, "0412", {"CO"}, PROVIDER)), io.BytesIO()
    typed = [[0.1], [5.1, 5.2], [9.1, 9.2]]
    for cells, values, asked in zip(cells_to_fill(book.active), typed, (1, 2, 3), strict=True):
        # U, k and the method follow the results.
        assert len(cells) == asked + 3
        for cell, value in zip(cells, values, strict=False):
            cell.value = value
    book.save(buffer)

    files = {"results/sheet.xlsx": buffer.getvalue()}
    round_ = read(tmp_path / "round", None, files, measurands=gas)
    assert list(numbers(round_).values()) == [[0.1], [5.1, 5.2], [9.1, 9.2]]
    (warning,) = round_.warnings
    assert "sent 2 of 3" in warning.problem
