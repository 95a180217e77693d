"""The log, `ptsite status`, and files of the provider's own that have the desk's names."""

import hashlib
import shutil
from datetime import date, timedelta

import pytest

from tests.providers import SECRET, VALUES, files_of, git, roster, run_in
from tests.support import REPOSITORY, write_files


def in_days(count):
    return date.today() + timedelta(days=count)


def test_an_event_says_who_did_what_to_which_file(desk):
    desk.round()
    git(desk.project, "init")
    git(desk.project, "config", "user.name", "Desk clerk")
    desk.does("enrol", "r1", "india", "--date", "2026-01-05")
    (event,) = desk.log()
    digest = hashlib.sha256((desk.folder / "participants.csv").read_bytes()).hexdigest()
    assert (event["by"], event["date"], event["lab"]) == ("Desk clerk", "2026-01-05", "india")
    assert event["files"] == {"participants.csv": digest}
    assert event["participant"] == desk.table("participants.csv")[-1]["id"]
    assert "is still to come" in desk.refuses("log", "r1", "Soon", "--date", in_days(1))


def test_two_clones_merge_and_keep_their_codes(desk, tmp_path_factory):
    desk.round()
    codes = [desk.does("log", "r1", "First").stdout.strip()]
    git(desk.project, "init", "-b", "main")
    git(desk.project, "add", "rounds", "mkdocs.yml")
    git(desk.project, "commit", "-m", "Start")
    clone = tmp_path_factory.mktemp("clone")
    git(clone, "clone", desk.project, ".")
    for project, text in ((clone, "Second"), (desk.project, "Third"), (clone, "Fourth")):
        codes.append(run_in(project, "log", "r1", text).stdout.strip())
        git(project, "commit", "-am", text)
    git(desk.project, "pull", "--no-rebase", "--no-edit", clone, "main")
    assert [event["code"] for event in desk.log()] == codes


def test_any_text_stays_one_entry_and_a_damaged_line_is_named(desk):
    desk.round()
    desk.does("log", "r1", "Two\u2028lines\nand \x1b[2J more")
    path = desk.folder / "log.jsonl"
    path.write_bytes(path.read_text(encoding="utf-8").rstrip().encode("utf-16"))
    desk.does("log", "r1", "Later")
    assert "\x1b" not in desk.does("log", "r1").stdout
    assert [event["text"][:3] for event in desk.log()] == ["Two", "Lat"]
    path.write_bytes(path.read_bytes() + b'{"ptsite":1,"co')
    for command in (("log", "r1"), ("log", "r1", "More"), ("mail", "r1", "dispatch")):
        assert "log.jsonl, line 3: is no entry" in desk.refuses(*command)


def test_an_appeal_or_a_hold_keeps_an_issued_round_unfinished(desk):
    desk.round(VALUES, status="published")
    desk.does("issue", "r1")
    assert desk.does("status").stdout == "No round is unfinished.\n"
    appeal = ("log", "r1", "Too strict", "--kind", "appeal", "--participant")
    assert "has no participant" in desk.refuses(*appeal, "412")
    code = desk.does(*appeal, "0412", "--due", in_days(-1)).stdout.strip()
    assert f"Open appeal {code} of 0412" in (told := desk.does("status").stdout)
    assert f"overdue since {in_days(-1)}" in told
    answer = ("log", "r1", "It stands", "--closes", code, "--outcome", "rejected")
    for coordinator in ("coordinator", "Ing. Coordinátor, Ph.D."):
        assert "the round's coordinator" in desk.refuses(*answer, "--by", coordinator)
    assert "nobody is named" in desk.refuses(*answer)
    desk.does(*answer, "--by", "Coordinators' auditor")
    assert "no open appeal" in desk.refuses(*answer)
    desk.does("enrol", "r1", "bravo", "--hold")
    assert "Next: ptsite enrol r1 bravo --release" in desk.does("status").stdout
    desk.does("enrol", "r1", "bravo", "--release")
    assert desk.does("status").stdout == "No round is unfinished.\n"
    desk.does("build")
    assert not [
        name for name, data in files_of(desk.project / "site").items() if b"Too strict" in data
    ]


def test_status_has_dates_entrants_and_those_missing(desk):
    parts = dict.fromkeys(("alpha", "bravo", "charlie", "delta", "echo"), "1") | {"golf": "1;2"}
    dates = {"results": in_days(-3), "report": in_days(10)}
    desk.parts(parts, {"0412": 50, "1398b": 50, "12e3": 50, "77": 50, "908": 50}, dates=dates)
    desk.does("enrol", "r1", "echo", "--due", in_days(4))
    assert desk.does("status", "r1").stdout.splitlines() == [
        "r1: open, 6 enrolled, 5 reported",
        f"  Overdue: results, {in_days(-3)} (3 days ago)",
        f"  Due: report, {in_days(10)} (in 10 days)",
        f"  Due: results of 5, {in_days(4)}",
        "  Entrants in part 1: 6, minimum 5",
        "  Entrants in part 2: 1, below the minimum 5",
        "  Entrants in part 3: 0, below the minimum 5",
        "  Not reported: 5",
        "  Not reported in part 2: 908",
        "  Next: ptsite mail r1 reminder",
    ]


def test_an_earlier_csv_that_cannot_be_read_stops_the_build(desk):
    desk.round()
    desk.write({"rounds/earlier.csv": "year,remark\n2019,Ours\n"})
    assert "earlier.csv, line 1: the header" in desk.refuses("build", "--no-cache")


@pytest.mark.parametrize("flags", [("--kind", "note"), ("Text", "--closes", "abc"), (" ",)])
def test_an_incomplete_entry_is_refused(desk, flags):
    desk.round(files={"participants.csv": roster()})
    assert "Give TEXT with" in desk.refuses("log", "r1", *flags)


def test_the_desk_works_on_a_repository_of_release_1(tmp_path):
    project = shutil.copytree(REPOSITORY / "tests/compatibility/release-1", tmp_path / "old")
    write_files(project, {".ptsite-secret": SECRET.hex()})
    before, name = files_of(project / "rounds/issued-round"), "issued-round"
    id_ = min(project.glob(f"rounds/{name}/issued/2/certificates/*")).stem
    git(project, "init")
    for command in (
        ("status",),
        ("plan", name),
        ("dispatch", name, "-o", "labels"),
        ("issue", name, "--certificate", id_, "--amend", "Misspelt"),
        ("mail", name, "amendment"),
        ("log", name, "A call"),
        ("build", "--strict"),
    ):
        result = run_in(project, *command)
        assert result.exit_code == 0, result.output
    assert files_of(project / "rounds" / name).items() > before.items()
    assert list(project.glob("outbox/*/*.eml")) and list(project.glob("labels/*.pdf"))
    untracked = git(project, "ls-files", "--others", "--exclude-standard").split()
    assert not [path for path in untracked if path.startswith(("outbox", "labels"))]
