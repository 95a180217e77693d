"""Returns that release 2 counted and today's rules would not, and cells that it read otherwise.

Release 2 wrote release-2-returns/, and gave what its JSON holds. Never change either.
"""

import json
import shutil
from pathlib import Path

import pytest

import ptsite
from tests.providers import SECRET, files_of
from tests.support import within
from tests.workflow.conftest import Desk
from tests.workflow.sending import code_of

HERE = Path(__file__).parent
EXPECTED = json.loads((HERE / "release-2-returns.json").read_text(encoding="utf-8"))
AS_ISSUED = [series | {"notes": None} for series in EXPECTED["json"]["results"]]
COUNTED = {
    "0412": [50.1, 50.2, 50.4],
    "1398b": [49.4],
    "12e3": [51, 51.5, 51.2],
    "5": [50.5, 50.8, 50.6],
    "610": [49.9, 50.3, 50],
}
PDF = code_of(b"%PDF-1.7 The second result is 50.0.")


@pytest.fixture
def old(tmp_path):
    project = shutil.copytree(HERE / "release-2-returns", tmp_path / "provider")
    (project / ".ptsite-secret").write_text(SECRET.hex())
    return Desk(project)


def counted(old):
    cells = ptsite.read_round(old.folder).cells["fc", None]
    return {one.participant: [r.magnitude for r in one.results if r.sent] for one in cells}


def issued(old):
    found = ptsite.evaluation_json(ptsite.outcome(old.folder))["results"]
    return [series | {"notes": None} for series in found]


def test_what_counted_still_counts_and_the_round_stays_as_issued(old):
    assert counted(old) == COUNTED | {"77": [48.8, 49.3]}
    before = files_of(old.folder)
    old.does("receive", "r1", *old.folder.glob("returns/messages/*.eml"))
    assert files_of(old.folder) == before
    old.does("build")
    assert within(issued(old), AS_ISSUED)


def test_upgrade_lists_each_cell_that_is_read_otherwise_and_what_was_never_read(old):
    said = old.does("upgrade", "--dry-run").stdout
    for text in ("is read as not reported, in E2", '"Another batch"', f"{PDF} is to be read"):
        assert text in said
    assert "although its message came earlier, on 2026-02-02" in said


def test_a_decision_a_fair_copy_and_a_date_settle_it_and_the_round_is_amended(old):
    manifests = old.folder.glob("returns/*/manifest.json")
    (commented,) = (path.parent.name for path in manifests if '"echo"' in path.read_text())
    copy = "participant,measurand,value 1,value 2,value 3\n5,fc,50.5,50.8,50.6\n"
    old.receive(copy, "--transcribes", commented, "--reason", "A comment", "--accept", "Asked")
    correction = "- {action: correct, participant: '77', measurand: fc, replicate: 3, value: 49,"
    plan = old.folder / "round.yml"
    text = plan.read_text(encoding="utf-8")
    plan.write_text(text.replace("decisions:\n", f"decisions:\n{correction} reason: Asked}}\n"))
    old.does("log", "r1", "As in its table", "--closes", PDF, "--outcome", "rejected")
    assert "the report has gone out" in old.receive(
        earlier(old), "--date", "2026-02-02", exit_code=1
    )
    old.receive(earlier(old), "--date", "2026-02-02", "--accept", "It was the first")
    old.does("issue", "r1", "--amend", "Returns were misread")
    rows = ptsite.outcome(old.folder).results[0].by_id
    assert [rows[id_].values for id_ in ("0412", "77")] == [[50.1, 50.9, 50.4], [48.8, 49.3, 49]]
    assert all(row.state != "excluded" for row in rows.values())


def earlier(old):
    (path,) = (p for p in old.folder.glob("returns/*/original.csv") if "50.2" in p.read_text())
    return path.read_bytes()
