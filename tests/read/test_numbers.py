import pytest

from ptsite.errors import Unreadable
from ptsite.read.numbers import decimal_marks_shown, plain_digits
from tests.read.typed import VECTORS, as_read

UNKNOWN = frozenset()


@pytest.mark.parametrize(
    ("typed", "meant"),
    {
        "41,20": "41.20",
        "+41.2": "41.2",
        "−0,5": "-0.5",
        ",5": "0.5",
        "0,125": "0.125",
        "12.": "12",
        "2 317,5": "2317.5",
        "2\u202f317": "2317",
        "2'317.5": "2317.5",
        "2.317,5": "2317.5",
        "2,317.5": "2317.5",
        "1,250,000": "1250000",
        "1234,567": "1234.567",
        "0.123 45": "0.12345",
        "1,250E-03": "1.250e-3",
        "2.5×10⁻³": "2.5e-3",
        "2.5 x 10^3": "2.5e3",
    }.items(),
)
def test_number_is_read(typed, meant):
    assert plain_digits(typed, UNKNOWN) == meant


@pytest.mark.parametrize(
    "typed",
    [
        *"4l.2 41.2MPa nan inf 1_000 0x10 1,2,3 1..2 --1 1-2 (0.5) 0.5- 1/2 . 1e 1e999".split(),  # noqa: SIM905
        *("41 2", "41.2 41.5", "41\n200", "2.317,", "41,250.", "12,34.5", "1e-999", "٤١"),
    ],
)
def test_other_text_is_refused(typed):
    with pytest.raises(Unreadable):
        plain_digits(typed, frozenset("."))


@pytest.mark.parametrize("typed", ["12.05.2026", "12. 5. 2026", "12.V", "12-May", "2026-05-12"])
def test_a_date_from_a_spreadsheet_is_named(typed):
    with pytest.raises(Unreadable, match="looks like a date"):
        plain_digits(typed)


@pytest.mark.parametrize("others", [["987,5"], ["0,125"], ["1.250.000"], ["<0,02"], ["2,5 %"]])
def test_other_values_show_the_comma_to_be_decimal(others):
    assert plain_digits("1,250", decimal_marks_shown(["1,250", *others])) == "1.250"


@pytest.mark.parametrize(
    "others", [[], ["987"], ["2,310"], ["987.5"], ["987,5", "3.5"], ["9,5", "1,250,000"], ["5,"]]
)
def test_without_such_evidence_it_is_refused(others):
    with pytest.raises(Unreadable, match="two ways"):
        plain_digits("1,250", decimal_marks_shown(["1,250", *others]))


@pytest.mark.parametrize("vector", VECTORS, ids=lambda one: f"{one['kind']} {one['typed']}")
def test_the_vectors_that_the_form_shares(tmp_path, vector):
    assert as_read(tmp_path, **vector) == vector["read"]
