"""What 0.3.0 stores: records of format 3, returns and certificates of format 2, signed decisions.

Never change release-3/, or release-3.json, which holds what was given out with it.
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
EXPECTED = json.loads((HERE / "release-3.json").read_text(encoding="utf-8"))


@pytest.fixture
def old(tmp_path):
    project = shutil.copytree(HERE / "release-3", tmp_path / "provider")
    (project / ".ptsite-secret").write_text(SECRET.hex())
    return Desk(project)


def test_its_figures_log_and_trail_are_whole(old):
    assert "No faults." in old.said_by("check")
    assert within(ptsite.evaluation_json(ptsite.outcome(old.folder)), EXPECTED["json"])
    assert within(old.log(), EXPECTED["log"])
    assert "Mistyped." in old.said_by("trail", "r1", "2051")
    assert old.drafts("report") == {}


def test_links_and_serials_open_what_they_did(old):
    old.does("build")
    site = old.project / "site"
    receipt = opened_by(site, EXPECTED["links"]["alpha"])["round/r1/1/receipt"]
    assert "49.2" in receipt and "49.6" in receipt
    for state, serial in EXPECTED["serials"].items():
        page = readable(open_item(site, key_of(serial), "certificate"))
        assert state.title() in page and "r1-0412-2.2" in page


def test_it_is_amended_again(old):
    old.does("decide", "r1", "exclude", "--participant", "908", "--reason", "A faulty press.")
    old.does("approve", "r1", "--by", "Head")
    old.does("issue", "r1", "--amend", "A press was faulty.")
    assert ptsite.outcome(old.folder).by_series["fc", "28 d"].by_id["908"].state == "excluded"
