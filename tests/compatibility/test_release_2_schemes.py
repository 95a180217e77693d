"""An issued round with every kind of scheme. Never change release-2-schemes/ or its JSON."""

import json
import shutil
from pathlib import Path

import ptsite
from tests.providers import SECRET
from tests.support import within
from tests.unsealing import opened_by
from tests.workflow.conftest import Desk

HERE = Path(__file__).parent
EXPECTED = json.loads((HERE / "release-2-schemes.json").read_text(encoding="utf-8"))


def without_wording(content):
    """The text of a note may change."""
    if isinstance(content, dict):
        return {key: without_wording(value) for key, value in content.items() if key != "text"}
    return list(map(without_wording, content)) if isinstance(content, list) else content


def test_its_figures_are_whole_and_its_link_opens_them(tmp_path):
    old = Desk(shutil.copytree(HERE / "release-2-schemes", tmp_path / "provider"))
    (old.project / ".ptsite-secret").write_text(SECRET.hex())
    assert "No faults." in old.said_by("check")
    found = ptsite.evaluation_json(ptsite.outcome(old.folder))
    assert within(found, without_wording(EXPECTED["json"]))
    old.does("build")
    assert "0412" in opened_by(old.project / "site", EXPECTED["link"])["round/r1/1"]
