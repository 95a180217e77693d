import csv
import html
import io

import openpyxl
import pandas as pd
import pytest

import ptsite
from ptsite.disclose.rounds import anonymous_report
from ptsite.render.tables.spreadsheets import csv_bytes, csv_text, inert, workbook_bytes
from ptsite.render.web.addresses import OpenAddresses
from ptsite.render.web.pages import WebReport
from tests.providers import write_provider
from tests.schemes import add_schemes
from tests.support import evaluated, run, write_round

FORMULAS = ["=1+1", "+1+1", "-1+1", "@SUM(1)", " =1", "\t=1", "x;=1", 'x;"=1', "x\n=1", "x\r=1"]


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("text", FORMULAS)
def test_no_csv_cell_starts_a_formula_whatever_the_list_separator(text, delimiter):
    written = csv_text(pd.DataFrame({"n": [1], "text": [text]}))
    cells = [c for row in csv.reader(io.StringIO(written, ""), delimiter=delimiter) for c in row]
    assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))]


@pytest.mark.parametrize("text", ["-", "-0.5", "0412", "<0.015", "N/mm²", "a; b", "EN 933-1"])
def test_harmless_text_is_left_alone(text):
    assert inert(text) == text


def test_csv_download_says_that_it_is_utf8():
    assert csv_bytes(pd.DataFrame({"µ": [-0.5]})) == "\ufeffµ\n-0.5\n".encode()


def test_workbook_keeps_text_as_text():
    texts = ["=1+1", "{=1+1}", "<r>&</r>", "0412", "https://example.org/"]
    content = workbook_bytes({"t": pd.DataFrame({"text": texts})})
    _, *cells = openpyxl.load_workbook(io.BytesIO(content)).active["A"]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in texts]


@pytest.fixture
def folder(tmp_path):
    values = {"0412": 49.2, "=1+1": 49.6, "C": 49.8, "D": 50.0, "E": 50.9, "F": "<5", "G": ""}
    return write_round(tmp_path / "round", values)


def test_evaluate_csv_has_the_figures_of_the_json(folder):
    rows = list(csv.DictReader(io.StringIO(run("evaluate", folder, "--csv").stdout)))
    assert {row["participant"]: float(row["z"]) if row["z"] else None for row in rows} == {
        one["id"].replace("=", "'="): one["z"] for one in evaluated(folder)[0]["participants"]
    }


def test_evaluate_xlsx_has_the_figures_of_the_json(folder, tmp_path):
    assert run("evaluate", folder, "--xlsx", tmp_path / "out.xlsx").exit_code == 0
    header, *rows = openpyxl.load_workbook(tmp_path / "out.xlsx", data_only=True)["scores"].values
    scores = {row[header.index("participant")]: row[header.index("z")] for row in rows}
    expected = {one["id"]: one["z"] for one in evaluated(folder)[0]["participants"]}
    assert scores == pytest.approx(expected)


def test_evaluate_does_not_write_among_the_inputs(folder):
    assert run("evaluate", folder, "--xlsx", folder / "results.xlsx").exit_code == 2
    assert not (folder / "results.xlsx").exists()


def test_evaluate_names_a_file_that_it_cannot_write(folder, tmp_path):
    result = run("evaluate", folder, "--xlsx", tmp_path / "missing" / "out.xlsx")
    assert (result.exit_code, "out.xlsx" in result.stderr) == (1, True)


def test_a_reports_workbook_has_no_text_but_that_of_its_pages_and_csv_files(tmp_path):
    """The leak check relies on this, and does not read the workbook."""
    folder = add_schemes(write_provider(tmp_path), simulated=True)
    report = anonymous_report(ptsite.outcome(folder))
    content = WebReport(report).content(report, OpenAddresses)
    files = dict(content.files)
    book = openpyxl.load_workbook(io.BytesIO(files.pop("r1.xlsx")))
    cells = (cell for sheet in book for row in sheet.iter_rows(min_row=2) for cell in row)
    texts = {cell.value for cell in cells if cell.data_type == "s"}
    tables = (csv.reader(io.StringIO(data.decode("utf-8-sig"))) for data in files.values())
    in_tables = {cell for table in tables for row in table for cell in row}
    page = html.unescape(content.pages[""].html)
    assert len(texts) > 100 and {"0412", "A test round"} < texts
    assert [text for text in texts if inert(text) not in in_tables and text not in page] == []
