import datetime

import openpyxl
import pytest

import ptsite
from tests.providers import VALUES
from tests.support import results_csv
from tests.workflow.sending import filled_sheet

QUESTIONS = [
    {"id": "tested", "ask": "Date of the test", "kind": "date", "required": True},
    {"id": "machine", "ask": "Class", "kind": "choice", "choices": ["0.5", "1"], "part": 2},
    {"id": "remarks", "ask": "Remarks"},
]
DATES = {"testing": "2026-02-02", "results": "2026-02-20"}


def test_a_sheet_asks_its_own_questions_and_reads_back(desk):
    desk.parts({"alpha": "1", "bravo": "2"}, questions=QUESTIONS, dates=DATES)
    desk.does("sheets", "r1")
    alpha, bravo = (desk.project / f"sheets/r1/r1-{id_}.xlsx" for id_ in ("0412", "1398b"))
    assert "Class" not in str(list(openpyxl.load_workbook(alpha).active.values))
    sheet = filled_sheet(bravo, 6.1, None, None, None, datetime.date(2026, 2, 20), 0.5, "Dry")
    said = desk.receive(sheet, name="a.xlsx")
    assert "Warning" not in said
    answers = ptsite.read_round(desk.folder).answers
    assert [one.text for one in answers] == ["2026-02-20", "0.5", "Dry"]


@pytest.mark.parametrize(
    ("answers", "said"),
    [
        ("2.2.2026;1", None),
        ("2026-02-01;", "outside the testing period"),
        ("2026-02-21;", "outside the testing period"),
        (";1", "has not answered tested"),
        ("2/3/2026;", "kept as typed"),
        ("2026-02-03;3", "not a choice"),
    ],
)
def test_an_answer_that_is_amiss_only_warns(desk, answers, said):
    results = f"participant;measurand;value;Answer: Tested;answer:machine\n0412;ft;6;{answers}\n"
    desk.parts({"alpha": ""}, results, questions=QUESTIONS, dates=DATES)
    warnings = " ".join(desk.does("check").stderr.split())
    assert said in warnings if said else "results.csv" not in warnings


def test_answers_reach_the_coordinator_and_their_laboratory_alone(desk):
    files = {
        "results/all.csv": results_csv(VALUES),
        "results/answers.csv": "participant,answer: remarks\n0412,=Alphaquartz was cold\n",
    }
    desk.round(None, files, status="published", visibility="public", questions=QUESTIONS[2:])
    desk.does("issue", "r1")
    desk.does("evaluate", "r1", "--xlsx", "out.xlsx")
    cell = openpyxl.load_workbook(desk.project / "out.xlsx")["answers"]["D2"]
    assert (cell.value, cell.data_type) == ("=Alphaquartz was cold", "s")
    alpha, bravo = desk.behind_links("alpha", "bravo")
    assert [route for route, text in alpha.items() if "was cold" in text] == ["round/r1/1"]
    assert "was cold" not in str(bravo) + desk.does("evaluate", "r1", "--json").stdout


@pytest.mark.parametrize(
    "question",
    [{"kind": "choice"}, {"choices": ["a"]}, {"id": "Remarks"}, {"part": 9}, {"kind": "number"}],
)
def test_a_faulty_question_is_named(desk, question):
    desk.round(questions=[QUESTIONS[2], {"id": "other", "ask": "Other"} | question])
    assert "round.yml, line" in desk.refuses("check")
