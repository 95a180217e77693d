"""Records of the first release with every stored class and note, kept values, and Czech.

Release 1 wrote release-1-wide/, and gave what release-1-wide.json holds. Never change either.
"""

import csv
import json
import shutil
from pathlib import Path

import pytest

import ptsite
from tests.providers import SECRET, build, run_in
from tests.support import within
from tests.unsealing import opened_by

HERE = Path(__file__).parent
EXPECTED = json.loads((HERE / "release-1-wide.json").read_text(encoding="utf-8"))
ROUNDS = ["notes", "cesky"]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = shutil.copytree(HERE / "release-1-wide", tmp_path_factory.mktemp("old") / "provider")
    (project / ".ptsite-secret").write_text(SECRET.hex())
    build(project)
    return project


def has_columns_of(now, then):
    """A table may have gained columns at its end."""
    new, old = (list(csv.reader(text.splitlines())) for text in (now, then))
    return [row[: len(old[0])] for row in new] == old


def test_the_records_hold_every_note_that_release_1_can_give():
    known = json.loads((HERE / "release-1.json").read_text(encoding="utf-8"))["notes"]
    series = [one for name in ROUNDS for one in EXPECTED[name]["json"]["results"]]
    held = {f"note.{code}" for one in series for code in one["notes"]}
    # It has a sentence, but a pass of Cochran's test never leaves fewer than three cells.
    assert set(known) - held == {"note.no_replicates_left"}


@pytest.mark.parametrize("table", ["results", "decisions"])
def test_a_public_report_has_the_tables_that_were_issued(project, table):
    published = project / f"site/rounds/notes/notes-{table}.csv"
    assert has_columns_of(published.read_text(encoding="utf-8-sig"), EXPECTED["notes"][table])


def test_a_link_opens_the_czech_report_with_its_kept_values(project):
    opened = opened_by(project / "site", EXPECTED["links"]["golf"])
    assert has_columns_of(
        opened["report/cesky/cesky-results.csv"].lstrip("\ufeff"), EXPECTED["cesky"]["results"]
    )
    assert "1,13" in opened["round/cesky/1"]
    assert "Příliš žluťoučký kůň." in opened["report/cesky/"]


@pytest.mark.parametrize("name", ROUNDS)
def test_every_figure_and_finding_is_as_issued_and_stays_so_in_an_amendment(
    project, tmp_path, name
):
    def found(folder):
        outcome = ptsite.outcome(folder / "rounds" / name)
        content = ptsite.evaluation_json(outcome)
        for series in content["results"]:
            series["notes"] = [note["code"] for note in series["notes"]]
        return content, list(map(str, outcome.findings))

    def without_notes(content):
        return [series | {"notes": None} for series in content["results"]]

    assert within(list(found(project)), [EXPECTED[name]["json"], EXPECTED[name]["findings"]])
    copy = shutil.copytree(project, tmp_path / "copy")
    assert "No rating changed" in run_in(copy, "issue", name, "--amend", "Again.").output
    assert within(without_notes(found(copy)[0]), without_notes(EXPECTED[name]["json"]))
