"""Enrolment from a table, changing an enrolment, and what `check` says of a roster."""

import contextlib
import csv
from datetime import date
from unittest.mock import ANY

import pytest
import xlsxwriter
from click.testing import CliRunner

from ptsite.cli import main
from ptsite.errors import Faults
from ptsite.read.roster import read_roster
from ptsite.workflow.round_folder import Actor, RoundFolder
from tests.providers import IDS, LABS, add_round, files_of, link_keys, roster, write_provider
from tests.workflow.conftest import Desk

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


def roster_workbook(desk):
    """With a title, a formula and its value, a drop-down, and a second sheet in another order."""
    desk.round()
    (desk.folder / "participants.csv").unlink()
    with xlsxwriter.Workbook(desk.folder / "participants.xlsx") as book:
        first, second = book.add_worksheet(), book.add_worksheet()
        first.write(0, 0, "Entrants")
        first.write_row(2, 0, ["id", "lab", "fee paid", "gross", "results_due"])
        first.write(3, 0, 412, book.add_format({"num_format": "0000"}))
        first.write_row(3, 1, ["alpha", 1200])
        first.write_formula(3, 3, "=C4*1.21", None, 1452)
        first.write_datetime(3, 4, date(2031, 5, 6), book.add_format({"num_format": "d.m.yyyy"}))
        first.data_validation("B4:B9", {"validate": "list", "source": ["alpha", "bravo"]})
        second.write_row(0, 0, ["Lab", "ID", "Fee paid"])
        second.write_row(1, 0, ["bravo", "1398b", "později"])
    return (desk.folder / "participants.xlsx").read_bytes()


def test_a_workbook_is_read_and_never_rewritten(desk):
    original = roster_workbook(desk)
    write_provider(desk.project, extra="own_columns: [Fee paid, gross]")
    assert desk.does("enrol", "r1", "alpha", "--release").stdout == "Nothing to change.\n"
    apply(desk, "Kilomarble,=1+1", header="name,fee paid")
    told = desk.refuses(*FROM)
    assert "Turn its table into CSV" in told and "--yes" in told
    before = read_roster(desk.folder, None, None, Faults())
    with contextlib.chdir(desk.project):
        assert CliRunner().invoke(main, FROM, input="y\n").exit_code == 0
    assert (desk.folder / "participants-original.xlsx").read_bytes() == original
    assert read_roster(desk.folder, None, None, Faults())[:2] == before
    assert [
        (row["id"], row["fee paid"], row["gross"]) for row in desk.table("participants.csv")
    ] == [
        ("0412", "1200", "1452"),
        ("1398b", "později", ""),
        (ANY, " =1+1", ""),
    ]
    assert "participants" not in desk.does("check").stderr.replace("5 participants", "")


def test_a_register_and_a_roster_are_both_turned_into_csv(desk):
    roster_workbook(desk)
    register = desk.project / "rounds/laboratories.csv"
    with xlsxwriter.Workbook(register.with_suffix(".xlsx")) as book:
        sheet = book.add_worksheet()
        for line, row in enumerate(csv.reader(register.read_text(encoding="utf-8").splitlines())):
            sheet.write_row(line, 0, row)
    register.unlink()
    keys = link_keys(desk.project)
    apply(desk, "Kilomarble,,,,")
    desk.does(*FROM, "--yes")
    assert link_keys(desk.project).items() > keys.items()
    assert desk.table("../laboratories.csv")[0]["name"] == LABS["alpha"]


@pytest.mark.parametrize(
    "rows",
    [
        ["Kilomarble,,a@kilo.example,,", "Kilomarble,,b@kilo.example,,"],
        ["Kilomarble,Lom 1,a@kilo.example,,", "Kilomarble,Lom 1,b@other.example,,"],
        ["Kilomarble,Lom 1,,,", "Kilomarble,Důl 2,,,"],
        ["Limaflint,,,,", f"{LABS['bravo']},,lab@elsewhere.example,,"],
    ],
)
def test_namesakes_are_never_taken_for_one_laboratory(desk, rows):
    desk.parts({"alpha": "1"})
    apply(desk, *rows)
    assert "applications.csv, line 3" in desk.refuses(*FROM)
    apply(desk, f"{rows[0]}north", f"{rows[1]}south")
    desk.does(*FROM)
    assert [lab for lab, _ in enrolled(desk)] == ["alpha", "north", "south"]


def test_no_roster_grows_beyond_what_can_be_read(desk, monkeypatch):
    monkeypatch.setattr("ptsite.read.limits.PARTICIPANTS", len(IDS) + 1)
    desk.round()
    desk.does("enrol", "r1", "india", "--guest", "C-1")
    assert "more than the limit of 9 participants" in desk.refuses(
        "enrol", "r1", "alpha", "--another-id"
    )
    desk.does("check")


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


def test_a_total_of_the_fees_is_no_participant(tmp_path):
    desk = Desk(write_provider(tmp_path, extra="own_columns: [fee]\n"))
    desk.round(files={"participants.csv": "id,lab,fee\n0412,alpha,4500\n,,4500\n"})
    desk.write({"applied.csv": f"name,fee\n{LABS['bravo']},3200.5\n,3200.5\n"})
    desk.does("enrol", "r1", "--from", "applied.csv")
    rows = desk.table("participants.csv")
    assert [(row["lab"], row["fee"]) for row in rows[2:]] == [("bravo", "3200.5")]


@pytest.mark.parametrize(
    ("typed", "measurands"),
    [
        ("1-2", ["fc", "ft"]),
        ("2 – 3", ["ft", "fa"]),
        ("1 to 2; fa", ["fc", "ft", "fa"]),
        ("all", ["fc", "ft", "fa"]),
        ("Všechny", ["fc", "ft", "fa"]),
    ],
)
def test_parts_may_be_a_range_or_all(desk, typed, measurands):
    desk.parts({"alpha": "1"})
    apply(desk, f"Kilomarble,,,{typed},")
    desk.does(*FROM)
    entry = RoundFolder(desk.folder, Actor(None, date.today()), Faults()).entry
    assert set(entry.enrolments[-1].measurands) == set(measurands)


def test_a_range_beyond_the_parts_is_refused(desk):
    desk.parts({"alpha": "1"})
    apply(desk, "Kilomarble,,,1-8,")
    said = desk.refuses(*FROM)
    assert "1-8" in said and '"18"' not in said


def test_the_name_may_be_headed_laboratory(desk):
    desk.parts({"alpha": "1"})
    apply(desk, "Kilomarble,2", header="Laboratory,Parts")
    desk.does(*FROM)
    assert enrolled(desk)[-1] == ("kilomarble", "2")
