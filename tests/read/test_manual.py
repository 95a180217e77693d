"""The reference pages name exactly the keys, columns and limits that the reader has."""

import re

import pytest

import ptsite
from ptsite.read import limits
from ptsite.read.laboratories import LABORATORIES
from ptsite.read.plans.schema import RoundForm
from ptsite.read.provider import ProviderForm
from ptsite.read.results.columns import RESULTS, STUDY
from ptsite.read.roster import PARTICIPANTS
from tests.read.reading import numbers
from tests.support import REPOSITORY, write_files

FILES, RESULTS_PAGE = (
    (REPOSITORY / "content" / "manual" / name).read_text("utf-8")
    for name in ("round-files.md", "results.md")
)
ROUND = RoundForm.model_json_schema()
SCHEMAS = {"round": ROUND, "provider": ProviderForm.model_json_schema(), **ROUND["$defs"]}
HEADINGS = {
    "round": "round.yml",
    "provider": "provider.yml",
    "PeriodForm": "Dates",
    "SignOffForm": "A sign-off",
    "QuestionForm": "Questions",
    "DepartureForm": "Departures",
    "MeasurandForm": "Measurands",
    "LevelForm": "Levels",
    "EvaluationForm": "Evaluation settings",
    "AssignedForm": "Assigned value",
    "ToleranceForm": "Tolerance",
    "SigmaForm": "Standard deviation for assessment",
    "DecisionForm": "Decisions",
    "ReadingForm": "Reading",
    "ColumnForm": "A heading",
}


def documented(page, heading):
    """{key: the rest of its row}, and the keys in bold."""
    section = re.search(rf"^#+ {heading}\n(.*?)(?=^#|\Z)", page, re.M | re.S)[1]
    rows = re.findall(r"^\| (\**)`(\w+)`\** \|(.*)", section, re.M)
    return {key: rest for _, key, rest in rows}, {key for bold, key, _ in rows if bold}


@pytest.mark.parametrize("name", SCHEMAS)
def test_keys_and_their_choices(name):
    schema, (rows, bold) = SCHEMAS[name], documented(FILES, HEADINGS[name])
    assert set(rows) == set(schema["properties"])
    assert bold == set(schema.get("required", ()))
    for key, described in schema["properties"].items():
        assert [one for one in described.get("enum", ()) if f"`{one}`" not in rows[key]] == []


@pytest.mark.parametrize(
    ("page", "heading", "layout"),
    [
        (FILES, "participants.csv", PARTICIPANTS),
        (FILES, "laboratories.csv", LABORATORIES),
        (FILES, "homogeneity.csv and stability.csv", STUDY),
        (RESULTS_PAGE, "The table", RESULTS),
    ],
    ids=["participants", "laboratories", "studies", "results"],
)
def test_columns(page, heading, layout):
    rows, bold = documented(page, heading)
    assert (set(rows), bold) == (set(layout.synonyms), set(layout.required))


def test_other_headings():
    for column, rest in documented(RESULTS_PAGE, "The table")[0].items():
        assert {RESULTS.column(heading) for heading in rest.split("|")[1].split(",")} == {column}


def test_limits():
    sizes = (limits.FILE_BYTES, limits.UNPACKED_BYTES, limits.YAML_BYTES)
    counts = (limits.PARTICIPANTS, limits.SERIES, limits.RESULTS, limits.REPLICATES)
    counts += (limits.COLUMNS, limits.ID_LENGTH, limits.FAULTS_IN_A_FILE)
    counts += (limits.QUESTIONS, limits.ATTACHMENTS, limits.NESTING)
    stated = re.findall(r"\| ([0-9][^|]*) \|$", RESULTS_PAGE.partition("## Limits")[2], re.M)
    assert stated == [f"{size // 10**6} MB" for size in sizes] + [f"{n:,}" for n in counts]


@pytest.mark.parametrize("table", [0, 1], ids=["long", "wide"])
def test_examples_are_read(tmp_path, table):
    plan = re.search(r"```yaml\n(.*?)```", FILES, re.S)[1]
    results = re.findall(r"```csv\n(.*?)```", RESULTS_PAGE, re.S)[table]
    write_files(tmp_path, {"round.yml": plan, "results.csv": results})
    assert numbers(ptsite.read_round(tmp_path)) == {("Rm, 10 mm", "0412"): [636, 631]}
