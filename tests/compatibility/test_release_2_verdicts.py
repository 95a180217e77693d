"""Verdicts of release 2 that today's rules would not give, issued in r1 and preliminary in r2.

Release 2 wrote release-2-verdicts/, and gave what its JSON holds. Never change either.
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
EXPECTED = json.loads((HERE / "release-2-verdicts.json").read_text(encoding="utf-8"))
AS_ISSUED = [series | {"notes": None} for series in EXPECTED["json"]["results"]]


@pytest.fixture
def old(tmp_path):
    project = shutil.copytree(HERE / "release-2-verdicts", tmp_path / "provider")
    (project / ".ptsite-secret").write_text(SECRET.hex())
    return Desk(project)


def results(old):
    found = ptsite.evaluation_json(ptsite.outcome(old.folder))["results"]
    return [series | {"notes": None} for series in found]


def test_the_issued_round_keeps_its_ratings_signals_and_signatory(old):
    assert within(results(old), AS_ISSUED)
    assert ptsite.outcome(old.folder).by_series["scatter", None].by_id["610"].signal == "action"
    old.does("build")
    site = old.project / "site"
    opened = opened_by(site, EXPECTED["links"]["foxtrot"])
    assert "was an action signal, whatever the score" in opened["round/r1/1"]
    assert "under review" not in opened["round/r1/1"] and "under review" in opened["round/r2/1"]
    assert "or a neighbour of it" in opened["report/r1/bend"]
    for serial in EXPECTED["serials"]:
        page = readable(open_item(site, key_of(serial), "certificate"))
        assert "Quality manager" in page and "Satisfactory range" not in page


def test_upgrade_lists_what_would_differ_and_the_doubts(old):
    lines = old.does("upgrade", "--dry-run").stdout.splitlines()
    for name in ("r1", "r2"):
        own = [line for line in lines if line.startswith(f"{name}: ")]
        assert own[0].endswith("other figures for pair; frost; bend.")
        assert own[1].endswith("other signals in scatter.")
        doubts = [line.partition("a doubt: ")[2].split(":")[0][:17] for line in own[2:]]
        assert doubts == ['the mean of "610"', 'the mean of "908"', "ties", "frost", "bend"]


def test_no_doubt_stops_an_amendment_unless_it_would_give_new_verdicts(old):
    assert "Revision 1 was approved" in old.refuses("issue", "r1", "--amend", "Again")
    refusal = old.refuses("approve", "r1", "--by", "Head", "--recompute")
    assert "4 open doubts" in refusal and "ties" not in refusal
    old.does("approve", "r1", "--by", "Head")
    assert "No rating changed" in old.does("issue", "r1", "--amend", "Again").stdout
    assert within(results(old), AS_ISSUED)
    assert ptsite.outcome(old.folder).by_series["scatter", None].by_id["610"].signal == "action"


def test_an_amendment_names_the_series_that_the_new_step_did_not_see(old):
    results = old.folder / "results.csv"
    results.write_text(results.read_text().replace("0412,scatter,70.75", "0412,scatter,70.5"))
    old.does("approve", "r1", "--by", "Head")
    old.does("issue", "r1", "--amend", "A slip")
    old.does("build")
    opened = opened_by(old.project / "site", EXPECTED["links"]["foxtrot"])
    title = ptsite.outcome(old.folder).by_series["pair", None].series.measurand.title
    assert f"This step was not applied to: {title}" in opened["report/r1/"]
