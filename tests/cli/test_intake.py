import json

import jsonschema
import pytest
import yaml

from tests.read.reading import DENSITY
from tests.support import (
    ORDINARY,
    REPOSITORY,
    STRENGTH,
    run,
    write_files,
    write_project,
    write_round,
)

LONG = "participant,measurand,value\n"


@pytest.fixture
def rounds(tmp_path, monkeypatch):
    monkeypatch.chdir(write_project(tmp_path))
    for name in ("GITHUB_ACTIONS", "GITHUB_WORKSPACE", "PTSITE_SECRET"):
        monkeypatch.delenv(name, raising=False)
    labs = "".join(f"lab{i},Laboratory number {i}\n" for i in range(9))
    write_files(tmp_path / "rounds", {"laboratories.csv": "lab,name\n" + labs})
    return tmp_path / "rounds"


def roster(*rows):
    """Each row is an ID and its parts."""
    lines = (f"lab{i},{row}\n" for i, row in enumerate(rows))
    return {"participants.csv": "lab,id,parts\n" + "".join(lines)}


def test_check_of_a_clean_project(rounds):
    write_round(rounds / "a")
    result = run("check")
    assert (result.exit_code, result.stderr) == (0, "")
    assert result.stdout == "a: published, 7 reported\nNo faults. 0 warnings.\n"


def test_check_lists_every_fault_of_every_round_once(rounds):
    write_round(rounds / "a", titel="x")
    write_round(rounds / "b", ["4x"], roster("P01,nonsense"))
    write_round(rounds / "c", ["5y"], status="draft")
    write_round(rounds / "d", ["6z"], status="open")
    write_round(rounds / "e", ["7w"], status="cancelled", cancelled_because="Too few.")
    result = run("check")
    told = [line.split(",")[0] for line in result.stderr.splitlines() if not line.startswith(" ")]
    assert result.exit_code == 1
    assert told == [
        "Mend before publishing: rounds/c/results.csv",
        "Mend before publishing: rounds/d/results.csv",
        "Error: rounds/a/round.yml",
        "Error: rounds/b/participants.csv",
        "Error: rounds/b/results.csv",
    ]
    assert "3 faults would stop the build. 2 faults in unpublished results" in result.stdout


def test_check_goes_on_after_a_faulty_provider_file(rounds):
    write_round(rounds / "a", ["4x"], {"../provider.yml": "format: 1"})
    result = run("check")
    assert '"name" is missing' in result.stderr
    assert '"4x" is not a number' in result.stderr


def test_half_received_round_is_no_fault(rounds):
    write_round(
        rounds / "a",
        LONG + "A,fc,41\nB,fc,42\nD,fc,-",
        roster("A,", "B,fc", "C,", "D,", "E,"),
        status="open",
        measurands=[STRENGTH, DENSITY | {"part": "2"}],
        evaluation={"assigned_value": {"method": "experts", "participants": ["C"]}},
    )
    result = run("check")
    assert result.exit_code == 0
    assert result.stdout.splitlines()[:3] == [
        "a: open, 5 enrolled, 2 reported",
        "  Not reported: C, D, E",
        "  Not reported in part 2: A",
    ]
    assert "part 2: 4 enrolled, fewer than the minimum of 5" in result.stderr


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({}, "the round: 3 reported, fewer than the minimum of 5"),
        ({"maximum_participants": 2}, "more than the maximum of 2"),
    ],
)
def test_check_warns_of_the_number_of_participants(rounds, keys, said):
    write_round(rounds / "a", ORDINARY[:3], roster("P01,", "P02,", "P03,"), **keys)
    result = run("check")
    assert (result.exit_code, said in result.stderr) == (0, True)


def test_a_reference_value_needs_no_minimum(rounds):
    reference = {"method": "reference", "value": 50, "U": 1}
    write_round(rounds / "a", [50], evaluation={"assigned_value": reference})
    assert "minimum" not in run("check").stderr


@pytest.mark.parametrize("status", ["open", "draft", "published"])
def test_check_warns_of_blunders(rounds, status):
    write_round(rounds / "a", [*ORDINARY, 50100], status=status)
    assert run("check").stderr.count("1000 times larger") == 1


def test_annotations_are_escaped(rounds, monkeypatch):
    write_round(rounds / "a", None, {"results/50%, b.csv": LONG + "A,fc,4%1"})
    assert "::error" not in run("check").stdout
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    monkeypatch.setenv("GITHUB_WORKSPACE", str(rounds.parent))
    monkeypatch.chdir(rounds / "a")
    (annotation,) = (line for line in run("check").stdout.splitlines() if line.startswith("::"))
    assert annotation.startswith(
        "::error file=rounds/a/results/50%25%2C b.csv,line=2,title=Error::"
        'results/50%25, b.csv, line 2, cell C2: "4%251" is not a number.%0A  Type'
    )


def test_sheets_are_written_beside_the_rounds(rounds):
    write_round(rounds / "a", None, roster("0412,", "x/1,", "X:1,"), status="open")
    assert run("sheets", "a").exit_code == 0
    names = sorted(path.name for path in (rounds.parent / "sheets" / "a").iterdir())
    assert names == ["a-0412.xlsx", "a-X_1_.xlsx", "a-x_1.xlsx"]
    again = run("sheets", "a")
    assert again.stdout == "3 record sheets ready in sheets/a\n" and "Warning" not in again.stderr


def test_sheets_leaves_a_filled_sheet_alone(rounds):
    write_round(rounds / "a", None, roster("A,", "B,"), status="open")
    write_files(rounds.parent, {"out/a-A.xlsx": "filled in"})
    result = run("sheets", "a", "--output", "out")
    assert (rounds.parent / "out" / "a-A.xlsx").read_text() == "filled in"
    assert "a-A.xlsx: was left as it is" in result.stderr
    assert "1 record sheet ready" in result.stdout


@pytest.mark.parametrize("target", ["rounds/a/results", "rounds/sheets"])
def test_sheets_stay_out_of_the_inputs(rounds, target):
    write_round(rounds / "a", None, roster("A,"))
    assert run("sheets", "a", "-o", target).exit_code == 2
    assert not (rounds.parent / target).exists()


def test_sheets_need_participants(rounds):
    write_round(rounds / "a")
    result = run("sheets", "a")
    assert (result.exit_code, "ptsite enrol" in result.stderr) == (1, True)


def as_an_editor_sees(path):
    return json.loads(json.dumps(yaml.safe_load(path.read_bytes()), default=str))


@pytest.mark.parametrize(
    ("code", "name"), [("ZO 2027/1", "zo-2027-1"), ("Čeř: #1", "cer-1"), ("../007", "007")]
)
def test_new_round_is_valid_and_finds_its_schema(rounds, code, name):
    assert run("new", code).exit_code == 0
    path = rounds / name / "round.yml"
    schema = (
        path.read_text("utf-8").splitlines()[0].removeprefix("# yaml-language-server: $schema=")
    )
    jsonschema.validate(as_an_editor_sees(path), json.loads((path.parent / schema).read_bytes()))
    assert as_an_editor_sees(path)["code"] == code
    assert run("check").stdout == f"{name}: planned\nNo faults. 0 warnings.\n"


@pytest.mark.parametrize("code", ["A", "Old 1", "///", "NUL", "x" * 300])
def test_new_refuses_a_code_that_is_taken_or_no_name(rounds, code):
    before = (write_round(rounds / "a", code="Old 1") / "round.yml").read_bytes()
    assert run("new", code).exit_code == 1
    assert [path.read_bytes() for path in rounds.glob("*/round.yml")] == [before]


def test_new_from_keeps_the_plan_and_drops_what_held_for_one_round(rounds):
    reference = {"assigned_value": {"method": "reference", "value": 48.76, "U": 1}}
    experts = {"assigned_value": {"method": "experts", "participants": ["P01"]}, "score": "zeta"}
    write_round(
        rounds / "a",
        files={"plan.md": "Rules", "commentary.md": "Well done", **roster("P01,")},
        dates={"results": "2026-10-30"},
        evaluation={"assigned_value": "horn", "sigma_pt": {"percent": 5}},
        measurands=[
            STRENGTH | {"levels": ["1.10", {"id": "07", "evaluation": reference}]},
            DENSITY | {"evaluation": experts},
        ],
        decisions=[{"participant": "P01", "action": "withdraw", "reason": "Late"}],
    )
    result = run("new", "B", "--from", "a")
    assert as_an_editor_sees(rounds / "b" / "round.yml") == {
        "format": 1,
        "code": "B",
        "title": "A test round",
        "status": "planned",
        "visibility": "public",
        "evaluation": {"assigned_value": "horn", "sigma_pt": {"percent": 5}},
        "measurands": [
            STRENGTH | {"levels": ["1.10", "07"]},
            DENSITY | {"evaluation": {"score": "zeta"}},
        ],
    }
    assert sorted(path.name for path in (rounds / "b").iterdir()) == [
        ".gitattributes",
        "log.jsonl",
        "plan.md",
        "round.yml",
    ]
    assert "reference value of fc, 07 was not copied" in result.stderr
    assert "experts of rho was not copied" in result.stderr


def test_schema_takes_the_demonstration_rounds_and_refuses_slips():
    schema = json.loads(run("schema").stdout)
    jsonschema.Draft202012Validator.check_schema(schema)
    validator = jsonschema.Draft202012Validator(schema)
    plans = [as_an_editor_sees(path) for path in REPOSITORY.glob("rounds/*/round.yml")]
    assert plans
    for plan in plans:
        validator.validate(plan)
    for slip in ({"titel": "x"}, {"status": "done"}, {"evaluation": {"sigma_pt": {"percent": 0}}}):
        assert not validator.is_valid(plans[0] | slip)
