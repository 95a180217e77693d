"""Enrolment from a table, changing an enrolment, and what `check` says of a roster."""

import openpyxl
import pytest

from tests.desk.conftest import Desk
from tests.providers import IDS, LABS, add_round, files_of, roster, write_provider

FROM = ("enrol", "r1", "--from", "applications.csv")


def apply(desk, *rows, header="name,address,email,parts,lab"):
    desk.write({"applications.csv": "\n".join([header, *rows, ""])})


def enrolled(desk):
    return [(row["lab"], row["parts"]) for row in desk.table("participants.csv")]


def test_known_and_new_laboratories_are_enrolled_once(desk):
    desk.parts({"alpha": "1"}, maximum_participants=3)
    apply(
        desk,
        "ALPHAQUARTZ  Zkusebna s.r.o.,,,2,",
        f"{LABS['bravo']},,new@bravo.example,,",
        '=Žulový důl a.s.,"Lom 1, Brno",lab@zula.example,1,',
        "Kilomarble,,,3,kilo",
        '=Žulový důl a.s.,"Lom 1, Brno",lab@zula.example,3,',
    )
    told = desk.does(*FROM).stderr
    assert "more than the maximum of 3" in told and 'stays "lab@bravo.example"' in told
    assert enrolled(desk) == [
        ("alpha", "1; 2"),
        ("bravo", ""),
        ("zulovy-dul", "1; 3"),
        ("kilo", "3"),
    ]
    assert [row["name"] for row in desk.table("../laboratories.csv")[-2:]] == [
        " =Žulový důl a.s.",
        "Kilomarble",
    ]
    before = files_of(desk.project)
    assert desk.does(*FROM).stdout == "Nothing to change.\n"
    assert files_of(desk.project) == before


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("Bravomarl Testng Ltd,,,,", 'the lab "bravo"'),
        ("Bravomarl Testing,,,,", 'the lab "bravo"'),
        ("Quite Another Name,,lab@bravo.example,,", 'the lab "bravo"'),
        ("Bravomarl Testing Ltd,Elsewhere,other@x.example,,", 'the lab "bravo"'),
        ("Quite Another Name,,,,bravo", 'the lab "bravo"'),
        ("Kilomarble,,no address,,", "not an email address"),
        ("Kilomarble,,,4,", '"4"'),
        (",Somewhere,,,", "has no name"),
    ],
)
def test_a_doubtful_application_stops_them_all(desk, row, said):
    desk.parts({"alpha": "1"})
    apply(desk, "Limaflint,,,,", row)
    told = desk.refuses(*FROM)
    assert "applications.csv, line 3" in told and said in told


def test_a_lab_settles_a_near_match(desk):
    desk.parts({"alpha": "1"})
    apply(desk, "Bravomarl Testing,,,1,bravo", "Bravomarl Testing North,,,2,north")
    desk.does(*FROM)
    assert enrolled(desk)[1:] == [("bravo", "1"), ("north", "2")]


def test_an_enrolment_is_changed_until_it_has_results(desk):
    desk.parts({"alpha": "1", "bravo": "1", "charlie": "1"}, {"0412": 50})
    desk.does("enrol", "r1", "bravo", "--another-id", "--parts", "2")
    assert "several rows" in desk.refuses("enrol", "r1", "bravo", "--add-parts", "3")
    desk.does("enrol", "r1", "1398b", "--add-parts", "3")
    assert "has results" in desk.refuses("enrol", "r1", "charlie", "alpha", "--remove")
    desk.does("enrol", "r1", "charlie", "--remove")
    desk.does("enrol", "r1", "1398b", "--hold")
    assert enrolled(desk) == [("alpha", "1"), ("bravo", "1; 3"), ("bravo", "2")]
    assert [row["hold"] for row in desk.table("participants.csv")] == ["", "yes", "yes"]
    desk.does("enrol", "r1", "alpha", "--due", "2031-05-06")
    alpha, bravo = desk.behind_links("alpha", "bravo")
    assert ["6 May 2031" in pages[""].replace("\xa0", " ") for pages in (alpha, bravo)] == [
        True,
        False,
    ]


def test_own_columns_are_kept_in_a_workbook(desk):
    desk.round()
    (desk.folder / "participants.csv").unlink()
    book = openpyxl.Workbook()
    for row in (["id", "lab", "fee paid", "gross"], ["0412", "alpha", 1200, "=C2*1.21"]):
        book.active.append(row)
    book.active["C2"].number_format = "#,##0.00"
    book.save(desk.folder / "participants.xlsx")
    assert "fee paid" in desk.does("check").stderr
    write_provider(desk.project, extra="own_columns: [Fee paid, gross]")
    apply(desk, "Kilomarble,=1+1", header="name,fee paid")
    desk.does(*FROM)
    desk.does("enrol", "r1", "alpha", "--hold")
    assert "participants.xlsx" not in desk.does("check").stderr
    sheet = openpyxl.load_workbook(desk.folder / "participants.xlsx").active
    assert list(sheet.values)[1] == ("0412", "alpha", 1200, "=C2*1.21", "yes")
    assert (sheet["C2"].number_format, sheet["C3"].value, sheet["C3"].data_type) == (
        "#,##0.00",
        "=1+1",
        "s",
    )


@pytest.mark.parametrize(
    ("id_", "is_telling"),
    [("bravo", True), ("BRAVOMARL-2", True), ("Testing7", True), ("1398b", False), ("L02", False)],
)
def test_an_id_that_gives_its_laboratory_away(desk, id_, is_telling):
    desk.round(files={"participants.csv": roster(IDS | {"bravo": id_})})
    assert ('gives the lab "bravo" away' in desk.does("check").stderr) == is_telling


def test_a_kept_id_that_is_named_and_a_minimum_of_twins(desk):
    five = dict(list(IDS.items())[:5])
    desk.round(files={"participants.csv": roster(five).replace("5,echo", "5,delta")})
    add_round(
        desk.project, "r0", None, {"participants.csv": roster(named=["alpha"])}, status="open"
    )
    told = desk.does("check").stderr
    assert told.count("is named beside it in r0") == 1 and "there are 4 laboratories" in told


def test_a_fee_stays_a_number_and_its_total_is_no_participant(tmp_path):
    desk = Desk(write_provider(tmp_path, extra="own_columns: [fee]\n"))
    desk.round()
    (desk.folder / "participants.csv").unlink()
    book = openpyxl.Workbook()
    for row in (["id", "lab", "fee"], ["0412", "alpha", 4500], [None, None, 4500]):
        book.active.append(row)
    book.save(path := desk.folder / "participants.xlsx")
    desk.write({"applied.csv": f"name,fee\n{LABS['bravo']},3200.5\n,3200.5\n"})
    desk.does("enrol", "r1", "--from", "applied.csv")
    assert [cell.value for cell in openpyxl.load_workbook(path).active[4][1:]] == ["bravo", 3200.5]
