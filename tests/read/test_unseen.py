"""What a workbook holds and does not show, and marks beside a result."""

import pytest

from tests.read.books import KINDS, Page, Styled, book
from tests.read.reading import numbers, read, warnings_of
from tests.support import STRENGTH

HEADER = ["participant", "measurand", "value 1", "value 2", "U", "method", "note"]
TWO = [STRENGTH | {"replicates": 2}]
ACCOUNTING = '_-* #,##0.0_-;-* #,##0.0_-;_-* "-"??_-;_-@_-'
EACH = pytest.mark.parametrize("kind", KINDS)


def found(tmp_path, kind, *pages):
    round_ = read(tmp_path, book(kind, *pages), measurands=TWO)
    doubts = [(one.participant, one.fault.problem) for one in round_.doubts]
    return numbers(round_), doubts, warnings_of(round_)


@EACH
@pytest.mark.parametrize(
    ("number_format", "shown"),
    [(ACCOUNTING, "-"), ('0.0;-0.0;"–"', "–"), ("0.0;-0.0;;@", ""), ("#.##", ""), ("#", "")],
)
def test_a_zero_that_shows_as_a_dash_or_as_nothing_is_not_reported(
    tmp_path, kind, number_format, shown
):
    zero = Styled(0, number_format, shown)
    figures, doubts, said = found(tmp_path, kind, [HEADER, ["A", "fc", 41, zero, zero]])
    assert (figures, doubts) == ({("fc", "A"): [41]}, [])
    assert "is read as not reported, in D2, E2" in said


@pytest.mark.parametrize("kind", ["xlsx", "xls"])
def test_a_sheet_that_hides_zeros_shows_those_that_have_a_section_of_their_own(tmp_path, kind):
    rows = [HEADER, ["A", "fc", 41, 0], ["B", "fc", 42, Styled(0, "0.0;-0.0;0.0")]]
    figures, *_ = found(tmp_path, kind, Page(rows, hides_zeros=True))
    assert figures == {("fc", "A"): [41], ("fc", "B"): [42, 0]}
    assert found(tmp_path, kind, rows)[0]["fc", "A"] == [41, 0]


@EACH
@pytest.mark.parametrize(
    ("number_format", "shown", "is_doubted"),
    [
        ("0\\.0", "412.5", True),
        ('0","00', "41,25", True),
        ("0,.0", "4.1", True),
        ("#\\.##0", "4.125", False),
        ("#\\ ##0.0", "4 125.0", False),
        ("#,##0.00", "4,125.00", False),
    ],
)
def test_a_format_that_shows_another_number_is_a_doubt(
    tmp_path, kind, number_format, shown, is_doubted
):
    row = ["A", "fc", Styled(4125, number_format, shown), 4130]
    figures, doubts, _ = found(tmp_path, kind, [HEADER, row])
    assert (figures["fc", "A"], len(doubts)) == ([4125, 4130], is_doubted)


@EACH
@pytest.mark.parametrize("column", [0, 1, 5, 6])
def test_a_strike_on_any_cell_of_a_results_row_is_a_doubt(tmp_path, kind, column):
    row = ["A", "fc", 41, 42, 1, "EN 196", "old"]
    row[column] = Styled(row[column], struck=True)
    ((whose, problem),) = found(tmp_path, kind, [HEADER, row, ["B", "fc", 43, 44]])[1]
    assert whose == "A" and "is struck through" in problem


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
@pytest.mark.parametrize("column", [0, 3, 4, 6, 8])
def test_so_is_a_comment_also_on_an_empty_cell(tmp_path, kind, column):
    row = ["A", "fc", 41, *[""] * 6]
    row[column] = Styled(row[column], comment="Broke early")
    ((whose, problem),) = found(tmp_path, kind, [HEADER, row, ["B", "fc", 43, 44]])[1]
    assert whose == "A" and 'has the comment "Broke early"' in problem


@EACH
def test_a_hidden_sheet_is_read_only_where_no_visible_one_has_results(tmp_path, kind):
    hidden = Page([HEADER, ["A", "fc", 51, 52]], "Old", is_hidden=True)
    broken = Page([HEADER, ["A", "fc", "fifty"]], "Older", is_hidden=True)
    figures, doubts, said = found(tmp_path, kind, [HEADER, ["A", "fc", 41, 42]], hidden, broken)
    assert (figures, doubts) == ({("fc", "A"): [41, 42]}, [])
    assert '"Old": this sheet is hidden, and is not read' in said
    for visible in ([HEADER, ["A", "fc", "---"]], [["Notes"]]):
        figures, doubts, _ = found(tmp_path, kind, visible, hidden)
        assert figures == {("fc", "A"): [51, 52]}
        assert doubts == [("A", 'the result "51" is on a hidden sheet.')]


def test_dashes_mean_not_reported_unless_they_are_a_category(tmp_path):
    grade = {"id": "g", "name": "Grade", "kind": "ordinal", "categories": ["---", "o", "+++"]}
    text = "participant,measurand,value 1,value 2,U\nA,fc,41,---,– – –\nA,g,---,,\n"
    round_ = read(tmp_path, text, measurands=[*TWO, grade])
    assert [round_.cells[id_, None][0].sent for id_ in ("fc", "g")] == [("41", ""), ("---",)]
