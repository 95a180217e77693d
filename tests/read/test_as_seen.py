"""What is read like the clean file, and what is refused, in each format that can express it."""

import io
import zipfile

import pytest

import ptsite
from ptsite.errors import Faults
from ptsite.publish import build_site
from ptsite.read.roster import read_roster
from tests.providers import add_round, write_provider
from tests.read.books import KINDS, Page, Styled, book
from tests.read.reading import numbers, only_cell, read, refused, warnings_of
from tests.support import STRENGTH, evaluated, write_round

HEADER = ["participant", "measurand", "value"]
KSI = 6.894757293168361
ALL = pytest.mark.parametrize("kind", ["csv", *KINDS])
WORKBOOKS = pytest.mark.parametrize("kind", KINDS)


def table(row):
    """From {heading: cell}, for the participant A and the measurand fc unless it says otherwise."""
    row = {"participant": "A", "measurand": "fc"} | row
    return [list(row), list(row.values())]


def assert_read(tmp_path, kind, row, expected):
    """`expected` is the result in the plan's unit or as a limit, and perhaps U and k."""
    round_ = read(tmp_path, book(kind, table(row)), measurands=PLAN)
    cell = only_cell(round_)
    (result,) = cell.results
    U = f"{100 * cell.relative_U:g} %" if cell.relative_U else cell.U
    found = (result.sent if result.censored else result.magnitude, U, cell.k)
    assert found == pytest.approx((*expected, *(None, 2)[len(expected) - 1 :])), row
    assert warnings_of(round_) == ""


PLAN = [
    STRENGTH,
    {"id": "w", "name": "Water", "unit": "%", "replicates": 1},
    {"id": "T", "name": "Softening", "unit": "°C", "replicates": 1},
    {"id": "c", "name": "Glucose", "unit": "mmol/l", "replicates": 1},
    {"id": "n", "name": "Cycles", "unit": "-", "replicates": 1},
]
TYPED = [
    ({"value": "645.1 MPa"}, (645.1,)),
    ({"value": "0,6451GPa"}, (645.1,)),
    ({"value": "645.1 MPa", "unit": "N/mm2"}, (645.1,)),
    ({"value": "2.5 %", "measurand": "w"}, (2.5,)),
    ({"value": "25 ‰", "measurand": "w"}, (2.5,)),
    ({"value": "323.25 K", "measurand": "T", "U": 0.5}, (50.1, 0.5)),
    ({"value": 645, "U": "± 14"}, (645, 14)),
    ({"value": 645, "U": "±14 MPa", "k": "k=3"}, (645, 14, 3)),
    ({"value": 645, "U": "0.014 GPa", "k": "k = 1,96"}, (645, 14, 1.96)),
    ({"value": "645.1 ± 14"}, (645.1, 14)),
    ({"value": "645.1 +/- 14", "U": 14}, (645.1, 14)),
    ({"value": "0.6451 ± 0.0140 GPa"}, (645.1, 14)),
    ({"value": "(0.6451 ± 0.0140) GPa (k = 3)"}, (645.1, 14, 3)),
    ({"value": "645.1 MPa ± 2 %"}, (645.1, "2 %")),
    ({"value": "0.6451 GPa", "U": 14}, (645.1, 14)),
    ({"value": "645100 kPa", "U": 14000}, (645.1, 14)),
    ({"value [GPa]": 0.6451, "U": 0.0145}, (645.1, 14.5)),
    ({"value [MPa]": 645, "unit": "N/mm²", "U [kPa]": None}, (645,)),
    ({"Result (‰)": 25, "measurand": "w"}, (2.5,)),
    ({"Výsledek, ‰": 25, "measurand": "w"}, (2.5,)),
    ({"value ‰": 25, "measurand": "w"}, (2.5,)),
    ({"value [-]": 2.5, "measurand": "w"}, (2.5,)),
    ({"value 1 [GPa]": 0.6451}, (645.1,)),
    ({"value": 645, "U (%)": 2}, (645, "2 %")),
    ({"value": 645, "U [kPa] (k=2)": 14000}, (645, 14)),
    ({"value": 2.5, "measurand": "w", "U [% rel]": 2}, (2.5, "2 %")),
    ({"value": 2.5, "measurand": "w", "U (% abs)": "0.2 %"}, (2.5, 0.2)),
    ({"value": "1.2×10³", "measurand": "n"}, (1200,)),
    ({"value": "1.2·10^3", "measurand": "n"}, (1200,)),
    ({"value": "10³", "measurand": "n"}, (1000,)),
    ({"value": "<10⁻²", "measurand": "n"}, ("<1e-2",)),
    ({"value": "645 N/mm²"}, (645,)),
    ({"qualifier": "<", "value": 0.5}, ("<0.5",)),
    ({"value": 50, "Sign": ">="}, ("≥50",)),
    ({"relation": "=", "value": 50}, (50,)),
    ({"operator": "≤", "value": "≤5"}, ("≤5",)),
    *(
        ({"value": words}, (words,))
        for words in ("<LOQ", "ND", "not detected", "nedetekováno", "<MS")
    ),
    ({"value": "< LOD", "unit": "GPa"}, ("<LOD",)),
    ({"value": "pod mezí stanovitelnosti"}, ("pod mezí stanovitelnosti",)),
    ({"value": "5500 µM", "measurand": "c"}, (5.5,)),
    ({"value": 5.5, "unit": "mM", "measurand": "c"}, (5.5,)),
    ({"value [nM]": 5500000, "measurand": "c"}, (5.5,)),
]
SHOWN = [
    ({"value": Styled(2.5, '0.0" %"', "2.5 %"), "measurand": "w"}, (2.5,)),
    ({"value": Styled(94.56, '0.0" ksi"', "94.6 ksi")}, (94.56 * KSI,)),
    ({"value": Styled(0.55, '"<"0.00', "<0.55")}, ("<0.55",)),
    ({"value": Styled(0.555, "\\<0.00", "<0,56")}, ("<0.555",)),
    ({"value": Styled(-0.5, '0.0;"<"0.0', "<0.5")}, ("<0.5",)),
    ({"value": Styled(0.3, '[<0.5]"<0.5";0.00', "<0.5")}, ("<0.5",)),
    ({"value": Styled(0.7, '[<0.5]"<0.5";0.00', "0.70")}, (0.7,)),
    ({"value": Styled(0, '0.0;-0.0;"ND"', "ND")}, ("ND",)),
    ({"value": Styled(50.1, '0.0"°"', "50.1°"), "measurand": "T"}, (50.1,)),
    ({"value": 645, "U": Styled(2, '0.0" %"', "2.0 %")}, (645, "2 %")),
    ({"value": 645, "U": Styled(0.02, "0%", "2%")}, (645, "2 %")),
    (
        {"value": 645, "U": Styled(14, '"± "0', "± 14"), "k": Styled(3, '"k="0', "k=3")},
        (645, 14, 3),
    ),
    ({"value": Styled(-4.5, "0.0_);[Red](0.0)", "(4.5)")}, (-4.5,)),
    ({"value": Styled(-4.5, "[Blue]+0.0;[Red]\\-0.0", "-4.5")}, (-4.5,)),
    ({"value": Styled(2317.5, "[$-405]#\\ ##0.0_ ", "2 317,5 ")}, (2317.5,)),
    ({"value": Styled(4.5, '_-* #,##0.00_-;\\-* #,##0.00_-;_-* "-"??_-;_-@_-', " 4.50 ")}, (4.5,)),
    ({"value": Styled(1200, "0.0E+00", "1.2E+03")}, (1200,)),
    ({"value": Styled([("1,2 x 10", ""), ("-3", "raised")]), "measurand": "n"}, (0.0012,)),
    ({"value": Styled([("10", ""), ("3", "raised")]), "measurand": "n"}, (1000,)),
    ({"value": 64.5, "unit": Styled([("kN/cm", ""), ("2", "raised")])}, (645,)),
]


@ALL
def test_what_is_typed(tmp_path, kind):
    for row, expected in TYPED:
        assert_read(tmp_path, kind, row, expected)


@WORKBOOKS
def test_what_a_format_or_a_font_shows(tmp_path, kind):
    for row, expected in SHOWN:
        assert_read(tmp_path, kind, row, expected)


@ALL
def test_what_is_typed_two_ways_is_refused(tmp_path, kind):
    for row, *said in [
        ({"value": "0.6451 GPa", "unit": "MPa"}, "C2", '"GPa" and "MPa"'),
        ({"value [GPa]": 645, "unit": "MPa"}, "D2", '"GPa" and "MPa"'),
        ({"value [GPa]": "645 MPa"}, "C2", '"MPa" and "GPa"'),
        ({"value": 645, "unit": "MPa", "U [GPa]": 1}, "E2", '"GPa" and "MPa"'),
        ({"value": 645, "U [MPa]": "2 %"}, "D2", "its heading says"),
        ({"value": 2.5, "measurand": "w", "U (%)": 2}, "% abs", "% rel"),
        ({"value": "2.5 ± 0.2 %", "measurand": "w"}, "two ways"),
        ({"value": "94.5 ksi", "U": 2}, "D2", '"ksi"', "N/mm²"),
        ({"value": "645 ± 14", "U": 15}, '"14" here, but "15"'),
        ({"value": "645 kg"}, "does not convert"),
        ({"value": "645 approx"}, "is not a number"),
        ({"value [Mpa]": 645}, "Mpa"),
        ({"value": "637\n640"}, "C2", "637", "two or more"),
        ({"value": "637; 640"}, "two or more"),
        ({"value": "637.5 640.5 MPa"}, "two or more"),
        ({"value": "1,2 x 10-3"}, "is not a number"),
        ({"qualifier": ">", "value": "<5"}, "says otherwise"),
        ({"qualifier": "<", "value": None}, "has no number"),
    ]:
        message = refused(tmp_path, book(kind, table(row)), measurands=PLAN)
        assert [one for one in said if one not in message] == [], message


@WORKBOOKS
def test_what_is_shown_two_ways_is_refused(tmp_path, kind):
    for row, said in [
        ({"value": Styled(94.5, '0.0" ksi"', "94.5 ksi"), "unit": "MPa"}, '"ksi" and "MPa"'),
        ({"value": Styled(94.5, '0.0" kg"', "94.5 kg")}, "does not convert"),
        ({"value": Styled([("645", ""), ("1", "raised")])}, '"645¹" is not a number'),
        ({"value": Styled([("637", "struck"), (" 640", "")])}, "two or more"),
    ]:
        assert said in refused(tmp_path, book(kind, table(row)))


@ALL
def test_two_results_with_a_space_between_are_not_one_with_its_thousands(tmp_path, kind):
    rows = [HEADER, ["A", "fc", "637 640"], *([id_, "fc", 641] for id_ in "BCD")]
    assert "cell C2" in refused(tmp_path, book(kind, rows))
    rows = [HEADER, ["A", "fc", "637 640"], *([id_, "fc", 641000] for id_ in "BCD")]
    assert numbers(read(tmp_path, book(kind, rows)))["fc", "A"] == [637640]


@ALL
def test_a_bare_result_beside_one_with_a_unit(tmp_path, kind):
    wide = ["participant", "measurand", "value 1", "value 2"]
    assert "cell D2" in refused(tmp_path, book(kind, [wide, ["A", "rho", "2.31 g/cm3", 2.32]]))
    round_ = read(tmp_path, book(kind, [wide, ["A", "rho", "2.31 g/cm3", 2320]]))
    assert numbers(round_) == {("rho", "A"): [2310, 2320]}


@ALL
def test_signs_beside_several_results(tmp_path, kind):
    rows = [
        ["participant", "measurand", "sign", "value 1", "sign", "value 2"],
        ["A", "rho", "", 5, "<", 6],
    ]
    assert list(only_cell(read(tmp_path, book(kind, rows))).sent) == ["5", "<6"]


@WORKBOOKS
def test_merges(tmp_path, kind):
    rows = [
        ["participant", "measurand", "level", "unit", "U", "k", "method", "value"],
        [Styled(412, "0000", "0412"), "pass", "4 mm", "‰", 5, 3, "Dry", 410],
        [None, None, "hidden by the merge", None, 99, None, None, 420],
        ["B", "fc", None, None, None, None, None, 41],
        ["B", "fc", None, None, None, None, None, 999],
    ]
    merges = [*((1, column, 2, column) for column in range(7)), (3, 7, 4, 7)]
    round_ = read(tmp_path, book(kind, Page(rows, merges=merges)))
    assert numbers(round_) == {("pass, 4 mm", "0412"): [41, 42], ("fc", "B"): [41]}
    (cell,) = round_.cells["pass", "4 mm"]
    assert (cell.U, cell.k, cell.method) == (0.5, 3, "Dry")


@WORKBOOKS
def test_a_merged_u_holds_for_each_series_and_a_merged_result_is_one(tmp_path, kind):
    rows = [
        [*HEADER[:2], "value 1", "value 2", "U"],
        ["A", "fc", 41, 999, "2 %"],
        ["A", "rho", 2310, 2320],
    ]
    round_ = read(tmp_path, book(kind, Page(rows, merges=[(1, 2, 1, 3), (1, 4, 2, 4)])))
    assert numbers(round_) == {("fc", "A"): [41], ("rho", "A"): [2310, 2320]}
    assert (round_.cells["rho", None][0].relative_U, round_.warnings) == (0.02, ())


@WORKBOOKS
def test_ids_levels_and_rosters_take_no_words_from_formats_and_no_merges(tmp_path, kind):
    id_ = Styled(12, '0" b"', "12 b")
    roster = Page([["id", "lab", "hold"], [id_, "a", "yes"], ["X2", "b"]], merges=[(1, 2, 2, 2)])
    rows = [
        [*HEADER, "level"],
        [id_, "fc", 41, Styled(7, '0" d"', "7 d")],
        [Styled([("X", ""), ("2", "raised")]), "fc", 42, 7],
    ]
    files = {f"participants.{kind}": book(kind, roster)}
    round_ = read(
        tmp_path, book(kind, rows), files, measurands=[STRENGTH | {"levels": ["7", "7 d"]}]
    )
    assert set(numbers(round_)) == {("fc, 7", "12"), ("fc, 7", "X2")}
    assert [one.hold for one in read_roster(tmp_path, None, None, Faults())] == [True, False]


@pytest.mark.parametrize("shown", ["#DIV/0!", "#N/A", "Err:502", "#HODNOTA!"])
def test_an_ods_error_that_stores_a_zero(tmp_path, shown):
    said = refused(tmp_path, book("ods", table({"value": Styled(0, shown=shown)})))
    assert f'cell C2: holds the error "{shown}"' in said


def repacked(content, change):
    source, buffer = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as target:
        for name in source.namelist():
            target.writestr(change(name), change(source.read(name).decode()))
    return buffer.getvalue()


def as_strict(text):
    for usual, strict in [
        ("spreadsheetml/2006/main", "spreadsheetml/main"),
        ("officeDocument/2006/relationships", "officeDocument/relationships"),
    ]:
        text = text.replace(f"schemas.openxmlformats.org/{usual}", f"purl.oclc.org/ooxml/{strict}")
    return text


def with_other_names(text):
    for usual in ("workbook.xml", "sheet1.xml", "styles.xml", "sharedStrings.xml"):
        text = text.replace(usual, f"Own-{usual[::-1]}")
    return text.replace("xl/", "data/")


@pytest.mark.parametrize("change", [as_strict, with_other_names])
def test_other_kinds_of_xlsx(tmp_path, change):
    content = book("xlsx", table({"value": Styled(0.5, '"<"0.0'), "method": "EN\r\n_x0041_"}))
    assert b"_x000D_" in zipfile.ZipFile(io.BytesIO(content)).read("xl/sharedStrings.xml")
    cell = only_cell(read(tmp_path, repacked(content, change)))
    assert (cell.sent[0], cell.method) == ("<0.5", "EN _x0041_")


def test_a_declared_molar_unit_converts_like_any_other(tmp_path):
    write_provider(tmp_path, extra="units: [mM]\n")
    keys = {"measurands": [STRENGTH | {"unit": "mM"}]}
    round_ = read(tmp_path / "rounds/r", book("csv", table({"value": "0.005 mol/l"})), **keys)
    assert only_cell(round_).magnitudes == pytest.approx([5])


@pytest.mark.parametrize(
    "name",
    ["results.csv", "round.yml", "commentary.md", "plan.md", "participants.csv", "homogeneity.csv"],
)
def test_conflict_markers(tmp_path, name):
    folder = write_round(
        tmp_path / "r", files={"commentary.md": "Title\n=======\n", "plan.md": "x\n"}
    )
    assert ptsite.read_round(folder).statements.commentary
    with (folder / name).open("a") as file:
        file.write("<<<<<<< HEAD\na\n=======\nb\n>>>>>>> theirs\n")
    with pytest.raises(
        ptsite.InputError, match=rf'{name}, line \d+: "<<<<<<< HEAD" marks a conflict'
    ):
        ptsite.read_round(folder)


@WORKBOOKS
def test_conflict_markers_that_were_saved_into_a_workbook(tmp_path, kind):
    assert "cell A2" in refused(tmp_path, book(kind, [HEADER, [">>>>>>> theirs"], ["A", "fc", 41]]))


def test_what_cannot_be_printed_is_dropped_and_words_for_limits_are_shown(tmp_path):
    rows = [
        "participant,measurand,value,method",
        "0412,fc,41,EN\x07 12\u202e3",
        "5,fc,not detected,",
    ]
    files = {"commentary.md": "Fi\x1bne\x0bwork"}
    add_round(
        write_provider(tmp_path),
        results="\n".join(rows),
        files=files,
        title="Ti\x08tle",
        visibility="public",
    )
    site = build_site(tmp_path / "rounds")
    said = [str(one) for one in site.warnings if "cannot be printed" in str(one)]
    assert len(said) == 3
    assert "cell D2: has a character that cannot be printed, U+0007" in "".join(said)
    html = "".join(page.html for page in site.pages.values())
    assert [
        text for text in ("EN 123", "Fine work", "Title", "not detected") if text not in html
    ] == []
    assert evaluated(tmp_path / "rounds/r1")[0]["participants"][0]["state"] == "censored"
