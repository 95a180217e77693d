"""Records against JSON that was written out from the schema, and by release 1."""

import hashlib
import json
import shutil
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

import ptsite
from ptsite.publish import build_site
from ptsite.read import issued as issued_round
from ptsite.records.format_2 import as_format_3
from ptsite.records.reports import latest_issue, record_from, record_json
from tests.providers import SECRET, files_of, run_in
from tests.support import REPOSITORY, write_files

WRITTEN_OUT = json.loads((Path(__file__).parent / "format-2.json").read_text(encoding="utf-8"))
COMPATIBILITY = REPOSITORY / "tests/compatibility"


def test_format_2_is_read_as_it_is_written_down():
    record = record_from(as_format_3(WRITTEN_OUT), 2)
    (series,) = record.outcome.results
    assert series.assigned.value.m_as("kelvin") == pytest.approx(293.15)
    assert series.sigma_pt.m_as("kelvin") == pytest.approx(0.5)
    assert series.series.settings.assigned_value.U.m_as("kelvin") == pytest.approx(0.2)
    first, second = series.participants
    assert [(r.sent, r.use, r.value) for r in first.results] == [
        ("294.15", "as_sent", 21), ("2.1", "corrected", 21.5), ("<5", "dropped", None),
    ]  # fmt: skip
    assert (first.values, first.z, first.signal, first.cell.method) == (
        [21, 21.5],
        2.5,
        "warning",
        "Probe",
    )
    assert (second.took_part, second.cell.results[0].magnitude) == (False, None)
    assert (series.decisions[0].by, series.decisions[0].day) == ("Coordinator", date(2026, 2, 2))
    assert record.outcome.revisions[1].changes[0].before.outlier
    assert record.outcome.revisions[1].changes[0].before.signal == "action"
    assert list(map(str, record.outcome.findings)) == ["Plain.", "σ_pt"]
    assert record_from(json.loads(json.dumps(record_json(record))), 2) == record


@pytest.mark.parametrize("name", ["release-1-wide/rounds/notes", "release-1/rounds/issued-round"])
def test_format_3_loses_nothing_of_a_record_of_release_1(name):
    record = latest_issue(COMPATIBILITY / name).record
    assert record_from(json.loads(json.dumps(record_json(record))), 1) == record


def rewrite(path, change):
    """As a later ptsite would have written it: with the right digest."""
    whole = json.loads(path.read_bytes())
    change(whole)
    compact = json.dumps(whole["record"], separators=(",", ":")).encode()
    path.write_text(json.dumps(whole | {"sha256": hashlib.sha256(compact).hexdigest()}))


@pytest.fixture(scope="module")
def amended(tmp_path_factory):
    """Revisions 1 and 2 are in format 1, and revision 3 in format 3."""
    project = shutil.copytree(COMPATIBILITY / "release-1", tmp_path_factory.mktemp("old") / "p")
    (project / ".ptsite-secret").write_text(SECRET.hex())
    assert run_in(project, "issue", "issued-round", "--amend", "Again.").exit_code == 0
    return project


def test_a_round_may_have_revisions_in_several_formats(amended):
    folder, original = (
        amended / "rounds/issued-round",
        COMPATIBILITY / "release-1/rounds/issued-round",
    )
    records = sorted(folder.glob("issued/*/record.json"))
    assert [json.loads(path.read_bytes())["format"] for path in records] == [1, 1, 3]
    assert files_of(folder).items() > files_of(original).items()
    assert ptsite.outcome(folder).results == ptsite.outcome(original).results
    assert "rounds/issued-round" in build_site(amended / "rounds").pages


def test_each_format_is_held_against_the_inputs_that_it_knew(amended, tmp_path, monkeypatch):
    project = shutil.copytree(amended, tmp_path / "p")
    folder = project / "rounds/issued-round"
    monkeypatch.setattr(
        issued_round, "INPUTS", [*issued_round.INPUTS, (2, lambda f: [f / "new.txt"])]
    )
    write_files(folder, {"new.txt": "x"})
    assert ptsite.outcome(folder).source == "amendment"
    shutil.rmtree(folder / "issued/3")
    (folder / "log.jsonl").unlink()
    assert ptsite.outcome(folder).source == "issued"


def body(whole):
    return whole["record"].get("report") or whole["record"]["outcome"]


def series(whole):
    return body(whole)["results"][0]


LATER = {
    "format": lambda w: w.update(format=4),
    "format as text": lambda w: w.update(format={"major": 3}),
    "key": lambda w: w["record"].update(signature="x"),
    "no chain": lambda w: w["record"].pop("previous"),
    "key of the plan": lambda w: body(w)["plan"].update(approved_by="x"),
    "key of a series": lambda w: series(w).update(median=1),
    "key of a row": lambda w: series(w)["participants"][0].update(rank=1),
    "key that is never stored": lambda w: series(w).update(distances={}),
    "missing key": lambda w: series(w).pop("precision"),
    "state": lambda w: series(w)["participants"][0].update(state="late"),
    "under review": lambda w: series(w)["participants"][0].update(state="under_review"),
    "status": lambda w: body(w)["plan"].update(status="draft"),
    "suspects": lambda w: series(w)["tests"][0].update(participants=[]),
    "score": lambda w: series(w).update(score="Q"),
    "method": lambda w: series(w)["series"]["settings"].update(assigned_value={"Median": {}}),
    "note": lambda w: series(w)["notes"].append({"code": "new", "facts": {}, "warning": False}),
    "facts": lambda w: series(w)["notes"].append(
        {"code": "censored", "facts": {}, "warning": False}
    ),
    "unit": lambda w: body(w)["plan"]["measurands"][0]["unit"].update(pint="blorp ** ("),
    "series": lambda w: body(w)["results"].pop(),
    "revisions": lambda w: body(w).update(revisions=[]),
    "finding": lambda w: body(w).update(findings=[{"Formula": "x"}]),
}


@pytest.mark.parametrize("revision", [2, 3], ids=["format 1", "format 3"])
@pytest.mark.parametrize("what", LATER)
def test_what_cannot_be_read_asks_for_the_later_ptsite(amended, tmp_path, what, revision):
    project = shutil.copytree(amended, tmp_path / "p")
    issued = project / "rounds/issued-round/issued"
    if revision == 2:
        shutil.rmtree(issued / "3")
        (issued.parent / "log.jsonl").unlink()
    rewrite(issued / f"{revision}/record.json", LATER[what])
    with pytest.raises(ptsite.InputError, match=r"(?s)record.json: .*Install the later ptsite"):
        build_site(project / "rounds")


def test_a_record_tells_nothing_of_the_computer_that_issued_it(amended):
    record = latest_issue(amended / "rounds/issued-round").record
    provider = replace(
        record.outcome.provider, logo=Path("/home/eva/logo.png"), units=frozenset("cab")
    )
    stored = record_json(replace(record, outcome=replace(record.outcome, provider=provider)))[
        "outcome"
    ]
    assert (stored["provider"]["logo"], stored["provider"]["units"]) == (
        "logo.png",
        ["a", "b", "c"],
    )
    assert not {"inputs", "warnings", "doubts"} & stored.keys()
