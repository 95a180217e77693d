"""Signs that a sender meant something else: evaluated as sent, warned of, and closed."""

import openpyxl
import pytest

import ptsite
from ptsite.model.provider import Provider
from ptsite.publish import build_site
from ptsite.render.tables.record_sheet import record_sheet
from tests.providers import VALUES, add_round, run_in, write_provider
from tests.read.books import KINDS, Page, Styled, book
from tests.read.reading import MEASURANDS, numbers, read, refused, warnings_of
from tests.support import STRENGTH, write_files
from tests.unsealing import readable

HEADER = ["participant", "measurand", "value", "U", "unit"]
ALL = pytest.mark.parametrize("kind", ["csv", *KINDS])
LENGTH = {"id": "L", "name": "Length", "unit": "m", "replicates": 1}
STUDY = [["item", "measurand", "value 1", "value 2"], *([n, "fc", 50.1, 50.2] for n in "123")]


def page(value=41, U=2, unit="MPa", **keys):
    return Page([HEADER, ["A", "fc", value, U, unit]], **keys)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("sheet", "said"),
    [
        (page(Styled(41, struck=True)), 'C2: the result "41" is struck through'),
        (page(Styled([("4", "struck"), (" MPa", "")])), "C2: the result"),
        (page(U=Styled(2, struck=True)), 'D2: U "2" is struck through'),
        (page(unit=Styled("MPa", struck=True)), 'E2: the unit "MPa" is struck'),
        (page(hidden_rows=[1]), 'C2: the result "41" is in a hidden or filtered-out row'),
        (page(hidden_columns=[2]), 'C2: the result "41" is in a hidden or filtered-out column'),
        (page(Styled(41, '"ca. "0', "ca. 41")), 'C2: the result "41" has "ca." in its format'),
        (page(Styled(41, '0" (estimate)"', "41 (estimate)")), '"(estimate)" in its format'),
        (page(Styled(41, '"broken"', "broken")), 'is shown as "broken"'),
        (
            page(Styled(41, comment="Slipped in the grips")),
            'has the comment "Slipped in the grips"',
        ),
    ],
)
def test_a_cell_s_doubt(tmp_path, kind, sheet, said):
    if kind == "xls" and "comment" in said:
        pytest.skip("xlwt writes no comments. One that LibreOffice saved is in test_workbooks.")
    round_ = read(tmp_path, book(kind, sheet))
    assert numbers(round_)["fc", "A"] in ([41], [4])
    assert said in warnings_of(round_)
    assert {(doubt.participant, doubt.closed) for doubt in round_.doubts} == {("A", False)}


@pytest.mark.parametrize("kind", KINDS)
def test_a_percent_sign_in_the_format_of_u_is_not_guessed(tmp_path, kind):
    rows = [HEADER, ["A", "w", 4.1, Styled(0.2, '0.0" %"', "0.2 %")]]
    assert "can be read two ways, since the unit is also %" in refused(tmp_path, book(kind, rows))


@ALL
def test_words_and_signs_that_are_in_doubt(tmp_path, kind):
    round_ = read(tmp_path, book(kind, page("n.d.")))
    assert (round_.cells["fc", None][0].results[0].censored, len(round_.doubts)) == (True, 1)
    assert "not determined" in warnings_of(round_)
    rows = [[*HEADER[:3], "operator"], ["A", "fc", 41, "<"], ["B", "fc", 42, "Eva"]]
    round_ = read(tmp_path, book(kind, rows))
    assert (numbers(round_)["fc", "A"], [d.participant for d in round_.doubts]) == ([41], ["A"])


@ALL
def test_text_outside_the_table(tmp_path, kind):
    def doubts(text, below=False):
        rows = [HEADER[:3], ["A", "fc", 41], ["A", "L", 2], ["A", "w", 3], ["A", "T", 50]]
        rows = [*rows, [text]] if below else [[text], *rows]
        found = read(tmp_path, book(kind, rows), measurands=[*MEASURANDS, LENGTH]).doubts
        return [(doubt.series[0], doubt.fault.place.cell) for doubt in found]

    for text in (
        "All strengths in ksi",
        "ALL IN KSI",
        "Strength [GPa]",
        "Jednotka: kN/cm2",
        "Values in bar.",
    ):
        assert doubts(text) == [("fc", "A1")], text
    assert doubts("Lengths (mm)", below=True) == [("L", "A6")]
    assert doubts("Temperatures in °F") == [("T", "A1")]
    for text in (
        "Bars of 10 mm, tested at 23 °C", "U at 95 %", "Steel bar tests in triplicate",
        "All in MPa", "ALL IN MPA", "(23 ± 2) K", "Loaded at 0.6 MPa/s up to 2 GPa",
        "Ø10mm, series K", "Result(s)",
    ):  # fmt: skip
        assert doubts(text) == [], text


def test_a_title_about_results_that_were_read_in_its_unit_is_no_doubt(tmp_path):
    modulus = {"id": "E", "name": "Modulus", "unit": "GPa", "replicates": 1}
    rows = [
        ["fc in MPa, E in GPa; B in ksi"],
        HEADER,
        ["A", "fc", 41],
        ["A", "E", 30],
        ["B", "fc", 6, "", "ksi"],
    ]
    doubts = read(tmp_path, book("xlsx", rows), measurands=[STRENGTH, modulus]).doubts
    named = {
        (d.participant, d.series[0], d.fault.problem.split('the unit "')[1][:3]) for d in doubts
    }
    assert named == {("A", "fc", "ksi"), ("A", "E", "ksi"), ("B", "fc", "MPa")}


@pytest.mark.parametrize("language", ["en", "cs"])
def test_our_own_sheet_stays_quiet(tmp_path, language):
    units = ["MPa", "mg/kg", "mm", "h", "K", "A", "kg", "l", "V", "N"]
    measurands = [
        {"id": f"m{i}", "name": f"In ksi {i}", "unit": u, "replicates": 1}
        for i, u in enumerate(units)
    ]
    keys = {
        "measurands": measurands,
        "title": "Strength in ksi",
        "language": language,
        "simulated": True,
    }
    plan = read(tmp_path, book("csv", [HEADER, ["A", "m0", 1]]), **keys).plan
    sheet = record_sheet(plan, "A", plan.measurands, Provider(email="a@b.example"))
    write_files(tmp_path, {"results.csv": sheet})
    filled = openpyxl.load_workbook((tmp_path / "results.csv").rename(tmp_path / "results.xlsx"))
    for row in filled.active.iter_rows():
        if row[0].value == "A":
            row[5].value = 5
    filled.save(tmp_path / "results.xlsx")
    round_ = ptsite.read_round(tmp_path)
    assert (len(numbers(round_)), round_.warnings) == (len(units), ())


@ALL
def test_a_study_s_summary_rows_units_and_blunders(tmp_path, kind):
    rows = [
        *STUDY, ["4", "fc", "0.0501 GPa", 502], ["Průměr", "fc", 50.1, 50.2],
        ["SD", None, 0.1, "#DIV/0!"],
    ]  # fmt: skip
    round_ = read(tmp_path, [41], {f"homogeneity.{kind}": book(kind, rows)})
    assert [(item.name, item.values) for item in round_.homogeneity["fc", None]][3:] == [
        ("4", (50.1, 502))
    ]
    assert 'the rows "Průměr", "SD" are passed over' in warnings_of(round_)
    assert 'cell D5: the result "502" is about 10 times larger' in warnings_of(round_)
    confirm = {"action": "confirm", "item": "4", "measurand": "fc", "reason": "Measured twice"}
    assert "502" not in warnings_of(read(tmp_path, [41], decisions=[confirm]))
    assert "no such item" in refused(tmp_path, [41], decisions=[confirm | {"item": "9"}])


def test_items_with_letters_for_names_are_no_summaries(tmp_path):
    rows = [STUDY[0], *([name, "fc", 50.1, 50.2] for name in ("SB", "SC", "SD", "M", "N"))]
    round_ = read(tmp_path, [41], {"homogeneity.csv": book("csv", rows)})
    assert (len(round_.homogeneity["fc", None]), round_.warnings) == (5, ())


@pytest.mark.parametrize("kind", KINDS)
def test_a_study_s_cell_has_doubts_too(tmp_path, kind):
    rows = [["All in ksi"], *STUDY, ["4", "fc", Styled(50.3, struck=True), 50.1]]
    said = warnings_of(read(tmp_path, [41], {f"homogeneity.{kind}": book(kind, rows)}))
    assert ('A1: "All in ksi"' in said, "C6: the result" in said, 'item: "4"' in said) == (
        True,
    ) * 3


def results(*struck, changed=None):
    rows = (
        [id_, "fc", Styled(x, struck=id_ in struck)]
        for id_, x in (VALUES | (changed or {})).items()
    )
    return {"results/Alphaquartz.xlsx": book("xlsx", [HEADER[:3], *rows])}


def issued(project, *flags):
    return run_in(project, "issue", "r1", *flags).exit_code == 0


@pytest.mark.parametrize("former_setting", ["", "doubts: warn\n", "doubts: stop\n"])
def test_an_open_doubt_stops_only_the_issue(tmp_path, former_setting):
    add_round(write_provider(tmp_path, extra=former_setting), results=None, files=results("77"))
    stopped = run_in(tmp_path, "issue", "r1")
    assert (stopped.exit_code, "cell C5" in stopped.stderr) == (1, True)
    assert (run_in(tmp_path, "check").exit_code, issued(tmp_path, "--preview", "look")) == (0, True)
    assert "cell C5" in str(build_site(tmp_path / "rounds").warnings[0])


@pytest.mark.parametrize("action", ["confirm", "exclude", "keep"])
def test_a_decision_closes_a_doubt_and_confirm_leaves_no_trace(tmp_path, action):
    keys = {"results": None, "files": results("77"), "visibility": "public"}
    folder = add_round(write_provider(tmp_path), **keys)
    before = ptsite.evaluation_json(ptsite.outcome(folder))
    decision = {"participant": "5", "action": action, "reason": "Markerreason"}
    add_round(tmp_path, decisions=[decision], **keys)
    assert not issued(tmp_path)
    add_round(tmp_path, decisions=[decision | {"participant": "77"}], **keys)
    assert (ptsite.outcome(folder).warnings, issued(tmp_path)) == ((), True)
    site = build_site(tmp_path / "rounds")
    assert ("Markerreason" in str([site.pages, site.files])) == (action != "confirm")
    if action == "confirm":
        assert ptsite.evaluation_json(ptsite.outcome(folder)) == before | {"doubts": []}


def test_a_doubt_stops_an_amendment_only_of_a_series_whose_results_changed(tmp_path):
    add_round(write_provider(tmp_path), results=None, files=results())
    assert issued(tmp_path)
    write_files(tmp_path / "rounds/r1", results("77"))
    same = run_in(tmp_path, "issue", "r1", "--amend", "The same figures")
    assert (same.exit_code, "cell C5" in same.stderr) == (0, True)
    write_files(tmp_path / "rounds/r1", results("77", changed={"5": 50.2}))
    changed = run_in(tmp_path, "issue", "r1", "--amend", "Another result")
    assert (changed.exit_code, "cell C5" in changed.stderr) == (1, True)


def test_while_a_round_is_open_check_follows_doubts_and_decisions(tmp_path):
    late = {"participant": "nobody yet", "action": "keep", "reason": "x"}
    stale = {"participant": "77", "action": "confirm", "sent": "49", "reason": "x"}
    keys = {"results": None, "files": results("77"), "status": "open"}
    add_round(write_provider(tmp_path), decisions=[late], **keys)
    result = run_in(tmp_path, "check")
    assert (result.exit_code, "struck through" in result.stderr) == (0, True)
    add_round(tmp_path, decisions=[stale], **keys)
    result = run_in(tmp_path, "check")
    assert (result.exit_code, 'made about "49"' in result.stderr) == (1, True)


@pytest.mark.parametrize("is_issued", [False, True])
def test_only_the_coordinator_s_workbook_has_files_and_cells(tmp_path, is_issued):
    add_round(write_provider(tmp_path), results=None, files=results(), visibility="public")
    assert not is_issued or issued(tmp_path)
    assert run_in(tmp_path, "evaluate", "r1", "--xlsx", "out.xlsx").exit_code == 0
    headings, *rows = openpyxl.load_workbook(tmp_path / "out.xlsx")["results"].values
    assert headings[-3:] == ("file", "sheet", "cell")
    assert {row[3]: row[-3:] for row in rows} == {
        id_: ("results/Alphaquartz.xlsx", "S", f"C{line}")
        for line, id_ in enumerate(VALUES, start=2)
    }
    files = build_site(tmp_path / "rounds").files
    assert files["rounds/r1/r1-results.csv"].splitlines()[0].endswith(b",method,category")
    assert "Alphaquartz" not in readable(files["rounds/r1/r1.xlsx"])


@pytest.mark.parametrize(
    "title", ["Strength(ksi)", "fc[ksi]", "Strength/ksi", "Unit:ksi", "Values in Ksi", "fc_ksi"]
)
def test_a_unit_that_is_joined_to_its_words(tmp_path, title):
    rows = [[title], HEADER, ["A", "fc", 41]]
    assert title in warnings_of(read(tmp_path, book("xlsx", rows)))


@pytest.mark.parametrize(
    "title", [["Pressure (kPa): 101"], ["Pressure [kPa]", 101], ["PSI Laboratories"]]
)
def test_a_form_s_own_fields_are_no_doubt(tmp_path, title):
    assert warnings_of(read(tmp_path, book("xlsx", [title, HEADER, ["A", "fc", 41]]))) == ""


@pytest.mark.parametrize("kind", KINDS)
def test_a_heading_s_struck_unit(tmp_path, kind):
    header = ["participant", "measurand", Styled([("value ", ""), ("[ksi]", "struck")])]
    round_ = read(tmp_path, book(kind, [header, ["A", "fc", 41]]))
    assert "under a heading that is struck through" in warnings_of(round_)
