"""A provider's repository as the first release left it. Every version must open it alike.

Never change release-1/ or release-1.json: they stand for what users have stored.
"""

import csv
import io
import json
import shutil
from pathlib import Path

import pytest

from ptsite.language.wording import wording_for
from tests.providers import SECRET, link_keys, run_in
from tests.unsealing import key_of, open_item, opened_by

HERE = Path(__file__).parent
EXPECTED = json.loads((HERE / "release-1.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = shutil.copytree(HERE / "release-1", tmp_path_factory.mktemp("old") / "provider")
    (project / ".ptsite-secret").write_text(SECRET.hex())
    built = run_in(project, "build", "--strict")
    assert built.exit_code == 0, built.output
    assert "shown as issued" not in built.output
    return project


def test_the_links_are_the_same(project):
    assert link_keys(project) == EXPECTED["links"]


@pytest.mark.parametrize("name", ["issued-round", "preliminary"])
def test_a_known_link_opens_the_same_figures(project, name):
    opened = opened_by(project / "site", EXPECTED["links"]["bravo"])

    def table(kind):
        return list(
            csv.DictReader(io.StringIO(opened[f"report/{name}/{name}-{kind}.csv"].lstrip("\ufeff")))
        )

    def number(text):
        return float(text) if text else None

    for series, expected in zip(table("series"), EXPECTED[name], strict=True):
        assert [number(series[key]) for key in ("X", "sigma_pt")] == pytest.approx(
            [expected["X"], expected["sigma_pt"]]
        )
        rows = [
            r
            for r in table("scores")
            if (r["measurand"], r["level"]) == (series["measurand"], series["level"])
        ]
        found = {
            row["participant"]: [number(row[row["score"]]), row["rating"] or None] for row in rows
        }
        assert found == {id_: pytest.approx(pair) for id_, pair in expected["scores"].items()}


def test_the_certificate_and_the_amendment_are_as_issued(project):
    key, item = EXPECTED["links"]["echo"], "round/issued-round/1"
    stored = project / "rounds/issued-round/issued/2/certificates/5.pdf"
    assert (
        open_item(project / "site", key_of(key), f"{item}/issued-round-5-certificate.pdf")
        == stored.read_bytes()
    )
    assert "Reason: A correction." in opened_by(project / "site", key)[item]


def test_it_can_still_be_amended(project, tmp_path):
    copy = shutil.copytree(project, tmp_path / "copy")
    result = run_in(copy, "issue", "issued-round", "--amend", "Again.", "--keep-assigned")
    assert "No rating changed" in result.output


def test_every_note_that_a_record_may_hold_still_has_its_sentence():
    assert [key for key in EXPECTED["notes"] if key not in wording_for()] == []


def test_a_budget_gives_the_same_uncertainty(project):
    # u = 2a·u(a) = 2 × 10 × 0.02
    assert json.loads(run_in(project, "budget", "budget.yml", "--json").stdout)[
        "u"
    ] == pytest.approx(0.4)
