"""Revisions that the log has and the folder lacks, and files that no command can read."""

import json
import re
import shutil

import pytest

from tests.providers import VALUES, files_of, write_provider
from tests.unsealing import pdf_text
from tests.workflow.conftest import Desk

AMEND = ("issue", "r1", "--amend", "A slip")
KEEP = [{"action": "keep", "participant": "908", "reason": "Looked at"}]
CERTIFICATE = (*AMEND, "--certificate", "0412")


@pytest.fixture
def desk(tmp_path):
    desk = Desk(write_provider(tmp_path))
    desk.round(VALUES, status="published")
    return desk


def declare_void(desk):
    """As the refusal says."""
    for code in dict.fromkeys(re.findall(r"--closes (\w+) --outcome void", desk.refuses("check"))):
        desk.does("log", "r1", "The laptop was stolen.", "--closes", code, "--outcome", "void")
    desk.does("check")


def text_of(desk, name):
    return pdf_text((desk.folder / name).read_bytes())


def test_a_deleted_report_stops_everything_until_it_is_restored(desk):
    desk.does("issue", "r1")
    kept = shutil.move(desk.folder / "issued", desk.project / "elsewhere")
    for command in (["check"], ["build"], ["issue", "r1"], ["status"], ["enrol", "r1", "india"]):
        assert "issued/1: is missing, although it was issued" in desk.refuses(*command)
    shutil.move(kept, desk.folder / "issued")
    desk.does("build")


def test_a_void_revisions_number_is_never_used_again(desk):
    desk.does("approve", "r1", "--by", "Head")
    desk.does("issue", "r1")
    desk.does(*CERTIFICATE)
    desk.drafts("report", "--mark-sent")
    kept = shutil.move(desk.folder / "issued", desk.project / "elsewhere")
    declare_void(desk)
    assert "for revision 2" in desk.does("approve", "r1", "--by", "Head").stdout
    assert "Issued revision 2" in desk.does("issue", "r1").stdout
    assert "Revision 1 is void" in text_of(desk, "issued/2/report.pdf")
    assert "Revision 1 is void" in desk.texts("report")["alpha"]
    assert "The laptop was stolen" in desk.does("trail", "r1", "0412").stdout
    shutil.move(kept / "1", desk.folder / "issued/1")
    desk.does("approve", "r1", "--by", "Head")
    assert "Issued revision 3" in desk.does(*AMEND).stdout
    (pages,) = desk.behind_links("alpha")
    assert "revision 3 of" in " ".join(pages.values())


@pytest.mark.parametrize("lost", [1, 2, 3])
def test_any_one_of_several_revisions_can_be_void(desk, lost):
    desk.does("issue", "r1")
    for value in (50.0, 50.2):
        desk.round(VALUES | {"2051": value}, status="published", decisions=KEEP)
        desk.does(*AMEND)
    shutil.rmtree(desk.folder / f"issued/{lost}")
    (code,) = set(re.findall(r"--closes (\w+)", desk.refuses(*AMEND)))
    desk.does("log", "r1", "Lost", "--closes", code, "--outcome", "void")
    assert "Issued revision 4" in desk.does(*AMEND).stdout
    assert ("Revision 3 is void" in text_of(desk, "issued/4/report.pdf")) == (lost == 3)
    assert len(desk.drafts("amendment")) == len(VALUES)
    desk.does("build")


def test_two_reports_of_one_number_are_noticed_after_a_merge(desk, tmp_path_factory):
    other = Desk(shutil.copytree(desk.project, tmp_path_factory.mktemp("clone") / "pt"))
    for clone in (desk, other):
        clone.does("issue", "r1")
    log = desk.folder / "log.jsonl"
    theirs = (other.folder / "log.jsonl").read_text()
    log.write_text(f"<<<<<<< ours\n{log.read_text()}=======\n{theirs}>>>>>>> theirs\n")
    assert "issued/1: is not what was issued" in desk.refuses("build")
    declare_void(desk)
    assert "Issued revision 2" in desk.does(*AMEND).stdout


def test_only_what_is_lost_can_be_declared_void(desk):
    desk.does("issue", "r1")
    (issue,) = desk.log("issue")
    told = desk.refuses("log", "r1", "No", "--closes", issue["code"], "--outcome", "void")
    assert "no entry of a revision that is lost" in told


def test_a_lost_plan_and_a_lost_certificate_keep_their_numbers_too(desk):
    for command in (("plan", "r1"), ("issue", "r1"), CERTIFICATE):
        desk.does(*command)
    shutil.rmtree(desk.folder / "plan")
    assert "plan/1: is missing" in desk.refuses("plan", "r1")
    declare_void(desk)
    shutil.rmtree(desk.folder / "issued/certificates")
    declare_void(desk)
    desk.does("plan", "r1")
    assert "Revision 1 is void" in text_of(desk, "plan/2/plan.pdf")
    desk.does(*CERTIFICATE)
    assert re.search(r"0412\S*\.3", text_of(desk, "issued/certificates/2/certificate.pdf"))


def test_an_indented_plan_is_still_held_against_the_round(desk):
    desk.does("plan", "r1")
    record = desk.folder / "plan/1/record.json"
    record.write_text(json.dumps(json.loads(record.read_bytes()), indent=4))
    desk.round(VALUES, status="published", evaluation={"assigned_value": "median"})
    assert "is no longer as the plan announced it" in desk.refuses("check")
    assert "renamed" not in desk.does("upgrade").stdout


@pytest.mark.parametrize(
    "name", ["log.jsonl", "approval.json", "dispatch.csv", "plan/2026/a.txt", "returns/lab.csv"]
)
def test_a_providers_own_file_stops_commands_until_upgrade_moves_it(desk, name):
    desk.write({f"rounds/r1/{name}": "parcel,courier\n1,Post\n"})
    for command in (["check"], ["build"], ["issue", "r1"]):
        assert "`ptsite upgrade` moves it aside" in desk.refuses(*command)
    desk.does("upgrade")
    moved = re.sub(r"^(\w+)", r"\1-original", name)
    assert files_of(desk.folder)[moved] == b"parcel,courier\n1,Post\n"
    desk.does("issue", "r1")


def test_a_file_dropped_among_the_returns_is_moved_alone(desk):
    desk.round()
    (desk.folder / "results.csv").unlink()
    desk.receive("participant,measurand,value\n0412,fc,50\n", "--from", "alpha")
    desk.write({"rounds/r1/returns/late.csv": "participant,measurand,value\n77,fc,50\n"})
    assert "late.csv: is no return that ptsite has kept" in desk.refuses("check")
    desk.does("upgrade")
    assert (desk.folder / "returns-original/late.csv").exists()
    assert desk.figures() == {("0412", "fc"): 50}


def test_conflict_markers_in_the_dispatch_send_no_mail_without_items(desk):
    desk.round()
    desk.does("dispatch", "r1")
    path = desk.folder / "dispatch.csv"
    path.write_text(f"{path.read_text()}<<<<<<< ours\n=======\n>>>>>>> theirs\n")
    for command in (["mail", "r1", "dispatch"], ["build"]):
        assert "marks a conflict" in desk.refuses(*command)
