"""What the desk stores: a plan, items, the log, returns, an approval, format 2 and serials.

Never change release-2/, or release-2.json, which holds what was given out with it.
"""

import json
import shutil
from pathlib import Path

import pytest

import ptsite
from tests.providers import SECRET
from tests.support import within
from tests.unsealing import key_of, open_item, opened_by, readable
from tests.workflow.conftest import Desk

HERE = Path(__file__).parent
EXPECTED = json.loads((HERE / "release-2.json").read_text(encoding="utf-8"))


@pytest.fixture
def old(tmp_path):
    project = shutil.copytree(HERE / "release-2", tmp_path / "provider")
    (project / ".ptsite-secret").write_text(SECRET.hex())
    return Desk(project)


def test_its_figures_log_and_trail_are_whole(old):
    assert "No faults. 0 warnings." in old.said_by("check")
    assert within(ptsite.evaluation_json(ptsite.outcome(old.folder)), EXPECTED["json"])
    assert within(old.log(), EXPECTED["log"])
    trail = old.said_by("trail", "r1", "1398b")
    for link in ("its message's sender", "since replaced", "0.0496 GPa 49.6", "(Head)"):
        assert link in trail
    assert "fair copy" in old.said_by("trail", "r1", "77")
    assert "Dry" in old.said_by("trail", "r1", "12e3")


def test_links_and_serials_open_what_they_did(old):
    old.does("build")
    site = old.project / "site"
    assert "49.8" in opened_by(site, EXPECTED["links"]["charlie"])["round/r1/1/receipt"]
    for state, serial in EXPECTED["serials"].items():
        page = readable(open_item(site, key_of(serial), "certificate"))
        assert state.title() in page and "r1-0412-2.2" in page


def test_a_form_saved_then_is_verified_and_the_round_is_amended(old):
    said = old.receive(EXPECTED["unsent_form"], "--accept", "Sent in time")
    assert "delta, verified by a check code" in said
    old.does("approve", "r1", "--by", "Head")
    old.does("issue", "r1", "--amend", "A return was overlooked")
    assert old.figures()["77", "fc"] == 50.2
