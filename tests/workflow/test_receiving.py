import hashlib
import shutil

import pytest

import ptsite
from tests.providers import IDS, VALUES, files_of, git, roster
from tests.read.books import Styled, book
from tests.support import REPOSITORY
from tests.workflow.conftest import Desk
from tests.workflow.outlook import outlook_message
from tests.workflow.sending import code_of, filled_sheet, message, table, zipped

ALPHA, BRAVO = ("--from", "alpha"), ("--from", "bravo")
BASE = {("5", "fc"): 50}


@pytest.fixture
def open_(desk):
    desk.parts({"alpha": "", "bravo": "", "echo": ""}, {"5": 50}, dates={"results": "2026-03-01"})
    return desk


def test_a_file_is_kept_as_it_came_once_and_gives_its_sender_a_receipt(open_):
    sent = "participant;measurand;value;unit\r\n0412;fc;0,0517;GPa\r\n".encode("utf-16")
    said = open_.receive(sent, *ALPHA, "--date", "2026-03-02", name="Alphaquartz.txt")
    assert "with 1 series" in said and "after the deadline" in said
    assert (open_.folder / "returns" / code_of(sent) / "original.csv").read_bytes() == sent
    before = files_of(open_.folder)
    assert "already kept" in open_.receive(sent, name="again.csv")
    assert files_of(open_.folder) == before
    assert open_.figures() == BASE | {("0412", "fc"): pytest.approx(51.7)}
    alpha, bravo = open_.behind_links("alpha", "bravo")
    receipt = alpha["round/r1/1/receipt"]
    assert "51.7" in receipt and "2 March 2026" in receipt.replace("\xa0", " ")
    assert "round/r1/1/receipt" not in bravo


def test_a_mistyped_id_neither_overwrites_a_rival_nor_is_shown_to_it(open_):
    open_.receive(table("0412,fc,51,"), *ALPHA)
    mistyped = table("0412,fc,77.7,")
    assert "no verified sender" in open_.receive(mistyped)
    assert open_.figures()["0412", "fc"] == 51
    assert "77.7" not in str(open_.behind_links("alpha", "bravo"))
    assert f"Open doubt: rounds/r1/returns/{code_of(mistyped)}" in open_.said_by("status")
    assert 'holds the ID "0412"' in open_.refuses("receive", "r1", "inbox/sent.csv", *BRAVO)
    open_.does("log", "r1", "Not its ID", "--closes", code_of(mistyped), "--outcome", "rejected")
    assert "Open doubt" not in open_.said_by("status")


def test_a_sheet_shows_its_sender_once_and_for_good(open_):
    open_.does("sheets", "r1")
    sheet = filled_sheet(open_.project / "sheets/r1/r1-0412.xlsx", 51.5)
    open_.write({"inbox/a.xlsx": sheet})
    assert "more than one lab" in open_.refuses("receive", "r1", "inbox/a.xlsx", *BRAVO)
    assert "alpha, verified by a check code" in open_.receive(sheet, name="a.xlsx")
    unsent = filled_sheet(open_.project / "sheets/r1/r1-1398b.xlsx", 52.5)
    open_.does("secret", "--new", "--yes")
    assert "does not fit" in open_.receive(unsent, name="b.xlsx")
    assert open_.figures() == BASE | {("0412", "fc"): 51.5}
    open_.receive(unsent, *BRAVO, name="b.xlsx")
    assert open_.figures()["1398b", "fc"] == 52.5


@pytest.mark.parametrize(
    ("sender", "counts"),
    [
        ("Lab <LAB@alpha.example>", True),
        ('"lab@alpha.example" <someone@else.example>', False),
        ("lab@alpha.example, lab@bravo.example", False),
        ("shared@group.example", False),
    ],
)
def test_a_sender_verifies_if_it_is_one_laboratorys_alone(open_, sender, counts):
    register = open_.project / "rounds/laboratories.csv"
    text = register.read_text(encoding="utf-8")
    for lab in ("alpha", "bravo"):
        text = text.replace(f"@{lab}.example", f"@{lab}.example; shared@group.example")
    register.write_text(text, encoding="utf-8")
    open_.receive(bytes(message(sender, ("r.csv", table("0412,fc,51,")))), name="m.eml")
    assert (("0412", "fc") in open_.figures()) == counts


@pytest.mark.parametrize(
    "name", ["../../round.yml", "C:\\x\\manifest.json", "/.gitattributes", "CON"]
)
def test_an_attachments_name_decides_nothing(open_, name):
    before, sent = set(files_of(open_.project)), table("0412,fc,51,")
    forwarded = message("lab@bravo.example", (f"{name}.csv", sent), (name, b"%PDF-1.7"))
    mail = bytes(message("lab@alpha.example", forwarded))
    assert "is kept, and not read" in open_.receive(mail, name="m.eml")
    added = {path.removeprefix("rounds/r1/") for path in set(files_of(open_.project)) - before}
    assert {path for path in added if "/.git" not in f"/{path}" and "handing" not in path} == {
        "inbox/m.eml",
        "log.jsonl",
        f"returns/{code_of(sent)}/original.csv",
        f"returns/{code_of(sent)}/manifest.json",
        f"returns/messages/{hashlib.sha256(mail).hexdigest()[:20]}.eml",
    }


def test_a_later_return_replaces_only_the_series_that_it_holds(open_):
    first = table("0412,fc,51,", "0412,ft,6,")
    open_.receive(first, *ALPHA, "--date", "2026-02-02")
    said = open_.receive(table("0412,fc,52,", "0412,ft,,"), *ALPHA, "--date", "2026-02-03")
    assert "Changed: Compressive strength [N/mm²]: from 51 to 52" in said
    open_.receive(table("0412,fc,49,", "0412,fa,2,"), *ALPHA, "--date", "2026-02-01")
    assert "stays replaced" in open_.receive(first)
    assert open_.figures() == BASE | {("0412", "fc"): 52, ("0412", "ft"): 6, ("0412", "fa"): 2}


def test_what_outlook_saves_and_what_is_zipped_is_read(open_):
    headers = "Received: by mx; 2 Feb 2026 09:00:00 +0100\r\nFrom: <lab@alpha.example>\r\n"
    inside = zipped(("a/r.csv", table("0412,fc,51,")), ("report.pdf", b"%PDF-1.7"))
    said = open_.receive(outlook_message(headers, ("all.zip", inside)), name="Results.MSG")
    assert "of 2026-02-02" in said and '"report.pdf" is kept, and not read' in said
    open_.receive(zipped(("r.csv", table("1398b,fc,52,"))), *BRAVO, name="r.zip")
    assert open_.figures() == BASE | {("0412", "fc"): 51, ("1398b", "fc"): 52}
    assert {path.suffix for path in open_.folder.glob("returns/messages/*")} == {".msg", ".zip"}


def test_a_message_without_a_table_names_what_it_has(open_):
    sent = message("lab@alpha.example", ("winmail.dat", b'x\x9f>"\0'))
    said = open_.receive(bytes(sent), name="m.eml")
    assert '"winmail.dat" is kept, and not read' in said and "is to be read" in said


def test_a_run_prints_a_line_for_each_file_and_then_what_needs_action(open_):
    files = {"a.csv": table("1398b,fc,52,"), "b.csv": table("0412,fc,51,", "0412,ft,6,")}
    open_.write({"b.eml": bytes(message("lab@alpha.example", ("b.csv", files["b.csv"])))} | files)
    lines = open_.does("receive", "r1", "a.csv", "b.eml").output.splitlines()
    assert [line.partition(":")[0] for line in lines[:3]] == ["a.csv", "b.eml (b.csv)", "Warning"]
    assert "has no verified sender" in lines[2]


@pytest.mark.parametrize(
    ("original", "fate"), [(table("0412,fc,fifty,"), "faulty"), (b"%PDF-1.7 a scan", "to be read")]
)
def test_a_faulty_return_waits_for_a_fair_copy(open_, original, fate):
    open_.receive(table("0412,fc,48,"), *ALPHA)
    open_.receive(original, *ALPHA, exit_code=int(fate == "faulty"))
    assert open_.figures()["0412", "fc"] == 48
    assert f"is {fate}" in open_.said_by("status")
    open_.receive(table("0412,fc,50,"), "--transcribes", code_of(original), "--reason", "In words")
    assert open_.figures()["0412", "fc"] == 50
    assert "Open doubt" not in open_.said_by("status")
    assert f"fair copy of {code_of(original)}: In words." in open_.said_by("trail", "r1", "0412")


def test_a_decision_stops_until_it_is_about_the_new_figure(desk):
    def decide(**more):
        decision = {"participant": "0412", "action": "exclude", "reason": "A slip"} | more
        desk.round({"5": 50}, decisions=[decision])
        return desk.said_by("check")

    desk.round({"5": 50})
    desk.receive(table("0412,fc,510,"), *ALPHA)
    assert "Mend" not in decide()
    assert "changed to" in desk.receive(table("0412,fc,51,"), *ALPHA)
    assert "a later return" in decide() and "Mend" in decide(sent=510)
    assert "Mend" not in decide(sent=51)


def test_who_may_have_seen_x_counts_only_when_accepted_and_then_moves_nobody(desk):
    others = {id_: x for id_, x in VALUES.items() if id_ not in ("0412", "1398b")}
    desk.round(others, status="draft")
    desk.receive(table("1398b,fc,49.6,"), *BRAVO)
    assert ("1398b", "fc") not in desk.figures()
    desk.receive(table("1398b,fc,49.6,"), "--accept", "It was in our spam folder")
    desk.round(others, status="published")
    desk.does("issue", "r1")
    (before,) = ptsite.outcome(desk.folder).results
    assert before.assigned.value.magnitude != pytest.approx(50.2, abs=1e-3)

    desk.receive(table("0412,fc,47,"), *ALPHA)
    desk.does("build")
    desk.receive(table("0412,fc,47,"), "--accept", "Alphaquartz had a flood")
    assert "amend" in desk.refuses("build")
    desk.does("issue", "r1", "--amend", "A late result")
    (after,) = ptsite.outcome(desk.folder).results
    assert (after.assigned.value, after.sigma_pt) == (before.assigned.value, before.sigma_pt)
    (late,) = (row for row in after.participants if row.id == "0412")
    assert late.z == pytest.approx(
        (47 - before.assigned.value.magnitude) / before.sigma_pt.magnitude
    )
    (shared,) = desk.behind_links("charlie")
    assert "Accepted after the report was published" in shared["report/r1/fc"]
    assert not [word for word in ("flood", "spam", "sent.csv", "returns/") if word in str(shared)]


@pytest.mark.parametrize(
    "damage", ["edit", "manifest", "handing", "no handing", "file", "folder", "all"]
)
def test_an_altered_or_deleted_return_is_a_fault(open_, damage):
    open_.receive(sent := table("0412,fc,51,"), *ALPHA)
    kept = open_.folder / "returns" / code_of(sent)
    manifest = (kept / "manifest.json").read_text(encoding="utf-8")
    open_.receive(sent, "--date", "2026-02-02")
    handing = next(kept.glob("handing-*.json"))
    {
        "handing": lambda: handing.write_bytes(handing.read_bytes().replace(b"alpha", b"bravo")),
        "no handing": handing.unlink,
        "edit": lambda: (kept / "original.csv").write_text(table("0412,fc,52,")),
        "manifest": lambda: (kept / "manifest.json").write_text(manifest.replace(".csv", ".xls")),
        "file": (kept / "original.csv").unlink,
        "folder": lambda: shutil.rmtree(kept),
        "all": lambda: shutil.rmtree(kept.parent),
    }[damage]()
    assert "Restore it from git" in " ".join(open_.refuses("check").split())


def test_a_series_sent_both_ways_is_refused(open_):
    open_.receive(table("5,fc,51,"), "--from", "echo", exit_code=1)
    assert "results.csv" in open_.refuses("check")


def test_returns_survive_git_on_windows_and_a_merge_is_settled(tmp_path):
    one = Desk(shutil.copytree(REPOSITORY / "tests/compatibility/release-1", tmp_path / "one"))
    one.round({"5": 50}, {"participants.csv": roster({lab: IDS[lab] for lab in ("alpha", "echo")})})
    one.write(
        {".gitattributes": "* text=auto\n**/issued/** -text\n", ".gitignore": "*.eml\ninbox/"}
    )
    git(one.project, "init", "-b", "main")

    def commit(desk):
        git(desk.project, "add", "-A")
        git(desk.project, "commit", "-m", "More")

    commit(one)
    git(tmp_path, "clone", "-c", "core.autocrlf=true", "one", "two")
    two, mixed = Desk(tmp_path / "two"), "participant,measurand,value\r\n0412,fc,51\n"
    one.receive(bytes(message("lab@alpha.example", ("r.csv", mixed))), *ALPHA, name="m.eml")
    two.receive(table("0412,fc,52,"), *ALPHA)
    commit(one)
    commit(two)
    git(two.project, "pull", "--no-rebase", "--no-edit")
    assert files_of(one.folder / "returns").items() <= files_of(two.folder / "returns").items()
    assert "only by when it was handed in" in two.said_by("check")
    two.receive(mixed, "--accept", "It confirmed this one")
    assert two.figures()["0412", "fc"] == 51


def test_a_strike_that_an_earlier_decision_covers_is_still_told(desk):
    confirmed = {"participant": "0412", "measurand": "fc", "action": "confirm", "reason": "Seen"}
    desk.round({"5": 50})
    desk.receive(table("0412,fc,51,"), *ALPHA)
    desk.round({"5": 50}, decisions=[confirmed])
    rows = [["participant", "measurand", "value"], ["0412", "fc", Styled(51, struck=True)]]
    assert "is struck through. An earlier decision" in desk.receive(book("xlsx", rows), *ALPHA)
