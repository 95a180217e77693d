"""The files in libreoffice/ are a record sheet of its round.yml, in English and in Czech.

They were filled in through LibreOffice 7.4, under the locales en-GB and cs-CZ, and saved by it.
The results are invented. In slips.*, 12.5., =1/0, 31% and 12:30 were typed as results.
habits.* are HABITS, as LibreOffice 7.4 saved them again.
"""

from datetime import date
from pathlib import Path

import pytest

import ptsite
from tests.read.books import Page, Styled, book
from tests.read.reading import numbers, read, refused, warnings_of, workbook
from tests.support import STRENGTH, evaluated, write_files

SAVED = Path(__file__).parent / "libreoffice"
HEADER = ["participant", "measurand", "value"]
LONG = "participant,measurand,level,value,U,k,method\n"
AS_TYPED = """\
0412,fc,7 dní,31.2,1.4,2,ČSN EN 12390-3
0412,fc,7 dní,31.9,,
0412,fc,7 dní,30.85,,
0412,fc,28 dní,41.25,3 %,2.1
0412,fc,28 dní,41.5,,
0412,fc,28 dní,42,,
0412,rho,,2317,12,2,vážení; pod vodou
0412,rho,,2321,,
0412,rho,,2309,,
0412,w,,4.5,2 % rel,2
0412,w,,4.62,,
0412,Cl,,<0.015,,
0412,pass,0.5,0,,
0412,pass,1.10,,,
"""


def with_others(folder, name, content):
    others = "".join(f"P{i},fc,28 dní,{40 + i / 3 + j / 7},,\n" for i in range(5) for j in range(3))
    files = {f"results/{name}": content, "results/others.csv": LONG + others}
    write_files(folder, {"round.yml": (SAVED / "round.yml").read_bytes(), **files})
    return folder


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods", "csv"])
@pytest.mark.parametrize("locale", ["en", "cs"])
def test_saved_record_sheet_evaluates_as_the_clean_file(tmp_path, locale, kind):
    name = f"{locale}.{kind}"
    returned = with_others(tmp_path / "returned", name, (SAVED / name).read_bytes())
    assert evaluated(returned) == evaluated(with_others(tmp_path, "clean.csv", LONG + AS_TYPED))
    assert not ptsite.read_round(returned).warnings


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_what_a_spreadsheet_made_of_slips_is_refused(tmp_path, kind):
    with pytest.raises(ptsite.InputError) as caught:
        ptsite.read_round(
            with_others(tmp_path, f"a.{kind}", (SAVED / f"slips.{kind}").read_bytes())
        )
    assert [(fault.place.cell, fault.problem) for fault in caught.value.faults] == [
        ("F12", 'holds the date "12 May 2026", not a number.'),
        ("G12", 'holds the error "#DIV/0!", not a number.'),
        ("H12", '"31 %" is a percentage, but the unit is "N/mm²".'),
        ("F13", 'holds the date "12:30:00", not a number.'),
    ]


def formatted(**formats):
    def change(book):
        for cell, number_format in formats.items():
            book.active[cell].number_format = number_format

    return change


def test_cells_read_as_they_are_shown(tmp_path):
    rows = [HEADER, [412, "w", 0.025], ["B", "w", 2.5], ["C", "w", "2,5"], ["D", "w", 2.125]]
    content = workbook(rows, change=formatted(A2="0000", C2="0.0%", C3='0.0" %"'))
    assert numbers(read(tmp_path, content)) == {
        ("w", "0412"): [2.5],
        ("w", "B"): [2.5],
        ("w", "C"): [2.5],
        ("w", "D"): [2.125],
    }


@pytest.mark.parametrize(
    ("row", "said"),
    [
        (["A", "fc", "=40+1"], 'sheet "S1", cell C2: holds the formula "=40+1"'),
        (["A", "fc", True], '"True" is not a number'),
        (["A", "fc", "1,250"], "two ways"),
        ([date(2026, 8, 4), "fc", 41], "Format the cell as text"),
    ],
)
def test_cell_that_holds_no_result_is_refused(tmp_path, row, said):
    assert said in refused(tmp_path, workbook([HEADER, row]))


def test_text_is_not_read_as_the_stored_number_that_looks_the_same(tmp_path):
    rows = [[*HEADER, "U"], ["A", "fc", 41, 1.125], ["B", "fc", 42, "1.125"]]
    assert "cell D3" in refused(tmp_path, workbook(rows))


def test_every_sheet_is_read_or_named(tmp_path):
    def hide(book):
        book["S3"].sheet_state = "hidden"

    sheets = [[["Notes"]], [HEADER, ["A", "fc", 41]], [HEADER, ["B", "fc", 42]]]
    round_ = read(tmp_path, workbook(*sheets, change=hide))
    assert numbers(round_) == {("fc", "A"): [41]}
    assert '"S1": this sheet is not read' in warnings_of(round_)
    assert '"S3": this sheet is hidden, and is not read' in warnings_of(round_)


def test_misspelt_header_on_a_second_sheet_is_refused(tmp_path):
    second = [["participant", "measurand", "valeu"], ["B", "fc", 42]]
    assert 'Did you mean "value"' in refused(tmp_path, workbook([HEADER, ["A", "fc", 41]], second))


KSI = 6.894757293168361
HABITS = Page(
    [
        ["All strengths in bar"],
        ["participant", "measurand", "value 1", "value 2", "U", "k"],
        [
            "A",
            "fc",
            Styled(6.012, '0.0" ksi"'),
            "41.5 MPa",
            Styled(2, '0.0" %"'),
            Styled(3, '"k="0'),
        ],
        ["B", "fc", Styled(0.5, '"<"0.00'), Styled(0.3, '[<0.5]"<0.5";0.00')],
        [
            "C",
            "fc",
            Styled([("4.1×10", ""), ("1", "raised")]),
            Styled(41.2, '0.0000," GPa"'),
            "1 MPa",
        ],
        ["D", "fc", 42, 999, Styled(1.5, '"± "0.0')],
        ["E", "fc", Styled(43, struck=True), Styled(44, comment="Slipped in the grips")],
        ["F", "fc", 45, Styled(46, '0" approx"')],
        ["G", "fc", Styled(-0.5, '0.0;"<"0.0'), Styled(0, '0.0;-0.0;"<LOQ"')],
        [Styled(412, "0000"), "fc", Styled(47.25, "[$-405]#,##0.0;[Red]-#,##0.0"), None, 1],
        [None, None, None, Styled(48, '0.00E+00" MPa"')],
    ],
    merges=[(5, 2, 5, 3), (9, 0, 10, 0), (9, 1, 10, 1)],
    hidden_rows=[7],
)


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods", "as written"])
def test_habits_are_read_as_libreoffice_shows_them(tmp_path, kind):
    content = (
        book("xlsx", HABITS) if kind == "as written" else (SAVED / f"habits.{kind}").read_bytes()
    )
    round_ = read(tmp_path, content, measurands=[STRENGTH | {"replicates": 2}])
    cells = {cell.participant: cell for cell in round_.cells["fc", None]}
    sent = {
        id_: [x.value or x.sent.rstrip("0") for x in cell.results if x.sent]
        for id_, cell in cells.items()
    }
    assert sent == {
        "A": [pytest.approx(6.012 * KSI), 41.5], "B": ["<0.5", "<0.5"], "C": [41, 41.2], "D": [42],
        "E": [43, 44], "F": [45, 46], "G": ["<0.5", "<LOQ"], "0412": [47.25, 48],
    }  # fmt: skip
    assert (cells["A"].relative_U, cells["A"].k, cells["D"].U) == (0.02, 3, 1.5)
    signs = {"text": "names the unit", "struck": "struck through", "comment": "has the comment"}
    signs |= {"hidden": "in a hidden", "format": "its format"}
    doubts = {
        (doubt.fault.place.cell, next(sign for sign in signs if signs[sign] in doubt.fault.problem))
        for doubt in round_.doubts
    }
    assert doubts == {
        ("A1", "text"), ("C7", "struck"), ("D7", "comment"), ("C8", "hidden"), ("D8", "hidden"),
        ("D8", "format"),
    }  # fmt: skip
    assert "Slipped in the grips" in warnings_of(round_)
