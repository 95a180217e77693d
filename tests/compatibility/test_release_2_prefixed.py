"""A provider with files of ptsite's names, a register in a code page, and mail that has gone.

Release 2 wrote release-2-prefixed/, and gave what its JSON holds. Never change either.
"""

import json
import shutil
from pathlib import Path

import pytest

import ptsite
from tests.providers import SECRET, files_of
from tests.support import within
from tests.workflow.conftest import Desk

HERE = Path(__file__).parent
EXPECTED = json.loads((HERE / "release-2-prefixed.json").read_text(encoding="utf-8"))
UPGRADE = ("upgrade", "--encoding", "cp1250")
NOBODY = "No laboratory is waiting"


@pytest.fixture
def old(tmp_path):
    project = shutil.copytree(HERE / "release-2-prefixed", tmp_path / "provider")
    (project / ".ptsite-secret").write_text(SECRET.hex())
    return Desk(project)


def edit(path, old, new):
    assert old in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old, new))


def test_every_file_is_kept_and_the_round_stays_as_issued(old):
    before, whole = files_of(old.folder), files_of(old.project)
    assert "ptsite-returns: renamed to rounds/r1/returns" in old.said_by("upgrade", "--dry-run")
    assert files_of(old.project) == whole
    old.does(*UPGRADE)
    renamed = {
        "log.jsonl": "log-original.jsonl",
        "approval.json": "approval-original.json",
        "dispatch.csv": "dispatch-original.csv",
        "plan/draft.txt": "plan-original/draft.txt",
        "returns/notes.txt": "returns-original/notes.txt",
    }
    assert files_of(old.folder) == {
        renamed.get(name, name.removeprefix("ptsite-")): data for name, data in before.items()
    }
    outcome = ptsite.outcome(old.folder)
    assert outcome.source == "issued" and not outcome.warnings
    assert within(ptsite.evaluation_json(outcome), EXPECTED["json"])
    assert "No faults" in old.does("check").stdout
    (pages,) = old.behind_links("alpha")
    assert "Alphaquartz Zkušebna Třebíč" in pages[""]
    assert (old.project / "site/rounds/r1/plan.pdf").exists()
    assert "Nothing needs renewing" in old.does("upgrade").stdout


def test_no_command_overlooks_a_prefixed_file(old):
    register = old.project / "rounds/laboratories.csv"
    register.write_bytes(register.read_bytes().decode("cp1250").encode())
    for name in ("log.jsonl", "approval.json", "dispatch.csv"):
        (old.folder / name).unlink()
    for command in (
        ["check"],
        ["build", "--no-cache"],
        ["evaluate", "r1"],
        ["log", "r1"],
        ["status"],
    ):
        assert "Run `ptsite upgrade`" in old.refuses(*command)


def test_what_was_sent_stays_sent_until_something_changes(old):
    old.does(*UPGRADE)
    for round_, kind in (
        ("r1", "report"),
        ("r1", "receipt"),
        ("r2", "dispatch"),
        ("r2", "receipt"),
    ):
        assert NOBODY in old.does("mail", round_, kind).stdout
    register = old.project / "rounds/laboratories.csv"
    edit(register, b"lab@bravo.example,", b"office@bravo.example,")
    edit(register, b"lab@delta.example,", b"lab@delta.example,2")
    assert list(old.drafts("report")) == ["bravo", "delta"]
    assert list(old.drafts("receipt")) == ["bravo"]
    old.write({"a.csv": "participant,measurand,value,unit,method\n0412,fc,49.2,kPa,EN 196-1\n"})
    old.does("receive", "r2", "a.csv", "--from", "alpha")
    old.does("mail", "r2", "receipt")
    drafts = sorted(path.stem for path in old.project.glob("outbox/r2/*.eml"))
    assert drafts == ["r2-receipt-alpha", "r2-receipt-bravo"]


def test_without_the_upgrades_note_nothing_goes_out_again(old):
    old.does(*UPGRADE)
    (old.project / ".ptsite-mailed.json").unlink()
    assert NOBODY in old.does("mail", "r1", "report").stdout
    assert NOBODY in old.does("mail", "r2", "receipt").stdout
