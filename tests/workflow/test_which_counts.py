"""Of a laboratory's several returns, the figure that counts is the one that it meant."""

import itertools
import random
import shutil

import pytest

import ptsite
from tests.providers import IDS, VALUES, files_of, git, roster, run_in
from tests.support import REPOSITORY, STRENGTH
from tests.workflow.conftest import Desk
from tests.workflow.sending import code_of, filled_sheet, form_file, message, table

ALPHA, ADDRESS = ("--from", "alpha"), "lab@alpha.example"
THREE = STRENGTH | {"replicates": 3}


def wide(results="51,52,53", U="1.5"):
    return f"participant,measurand,value 1,value 2,value 3,U\n0412,fc,{results},{U}\n"


def mail(content, day, hour=9, **headers):
    received = f"from mx by provider.example; {day} Feb 2026 {hour:02}:00:00 +0100"
    return bytes(message(ADDRESS, ("r.csv", content), Received=received, **headers))


@pytest.fixture
def open_(desk):
    desk.round({"5": [50, 50, 51]}, measurands=[THREE], dates={"results": "2026-02-20"})
    return desk


def state(desk):
    """The results and U that count for 0412, and the codes of the returns that wait."""
    round_ = ptsite.read_round(desk.folder)
    (cell,) = (one for one in round_.cells["fc", None] if one.participant == "0412")
    waiting = {one.fault.place.file.parent.name for one in round_.doubts}
    return [one.magnitude for one in cell.results if one.sent], cell.U, waiting


FIRST, SECOND = wide(), wide("51,52,54")
AS_FIRST, AS_SECOND = ([51, 52, 53], 1.5, set()), ([51, 52, 54], 1.5, set())
BOTH_WAIT = ([], None, {code_of(FIRST), code_of(SECOND)})


def test_messages_are_ordered_by_their_topmost_received_and_not_by_name(open_):
    second = b"Received: from a by b; 3 Feb 2026 09:00 +0100\n" + mail(SECOND, 1)
    open_.write({"Results.eml": mail(FIRST, 2), "Corrected results.eml": second})
    said = open_.does("receive", "r1", "Corrected results.eml", "Results.eml", *ALPHA)
    assert state(open_) == AS_SECOND
    assert len(said.stdout.splitlines()) == 2 and "deadline" not in said.stdout


def test_a_date_header_orders_a_message_and_proves_no_punctuality(open_):
    for content, day in ((SECOND, 3), (FIRST, 2)):
        sent = message(ADDRESS, ("r.csv", content), Date=f"{day} Feb 2026 09:00 +0100")
        assert "after the deadline" in open_.receive(bytes(sent), *ALPHA, name="m.eml")
    assert state(open_) == AS_SECOND


@pytest.mark.parametrize("flags", [(), ("--date", "2026-02-02")], ids=["one run", "one day"])
def test_returns_whose_order_is_open_wait_until_one_is_accepted(open_, flags):
    open_.write({"a.csv": FIRST, "b.csv": SECOND})
    assert "it is open which came later" in open_.said_by(
        "receive", "r1", "a.csv", "b.csv", *ALPHA, *flags
    )
    assert state(open_) == BOTH_WAIT
    open_.receive(FIRST, "--accept", "It confirmed this one")
    assert state(open_) == AS_FIRST


def test_closing_one_of_two_or_a_whole_later_one_ends_their_quarrel(open_, tmp_path):
    open_.write({"a.csv": FIRST, "b.csv": SECOND})
    open_.does("receive", "r1", "a.csv", "b.csv", *ALPHA)
    other = Desk(shutil.copytree(open_.project, tmp_path / "other"))
    other.does("log", "r1", "A draft", "--closes", code_of(FIRST), "--outcome", "rejected")
    assert state(other) == AS_SECOND
    open_.receive(wide(",,55", ""), *ALPHA)
    assert state(open_)[2] == BOTH_WAIT[2]
    open_.receive(wide("51,52,55"), *ALPHA)
    assert state(open_) == ([51, 52, 55], 1.5, set())


def test_a_message_does_not_lose_in_silence_to_a_file_that_lay_about(open_):
    open_.receive(FIRST, *ALPHA)
    assert "only by when it was handed in" in open_.receive(mail(SECOND, 3), *ALPHA, name="m.eml")
    assert state(open_) == (*AS_FIRST[:2], {code_of(SECOND)})
    open_.receive(FIRST, "--date", "2026-02-02")
    assert state(open_) == AS_SECOND


def test_a_date_is_mended_on_the_receipt_in_the_trail_and_in_the_log(open_):
    assert "after the deadline" in open_.receive(FIRST, *ALPHA)
    assert "after the deadline" not in open_.receive(FIRST, "--date", "2026-02-19")
    before = files_of(open_.folder)
    open_.receive(FIRST, "--date", "2026-02-19")
    assert files_of(open_.folder) == before
    (event,) = open_.log("redate")
    assert (event["date"], event["details"]["return"]) == ("2026-02-19", code_of(FIRST))
    trail = open_.said_by("trail", "r1", "0412")
    assert "came on this day, and not on" in trail and "after the deadline" not in trail
    receipt = open_.behind_links("alpha")[0]["round/r1/1/receipt"].replace("\xa0", " ")
    assert "19 February 2026" in receipt and "after the deadline" not in receipt


def test_files_from_the_form_are_ordered_by_when_they_were_saved(open_):
    saves = [(FIRST, "09:00"), (SECOND, "09:05"), (FIRST, "09:10")]
    files = [form_file(open_, text, f"2026-02-02T{time}:00.000Z") for text, time in saves]
    for day, content in zip((5, 4, 3), files, strict=True):
        open_.receive(mail(content, day), name="m.eml")
    assert state(open_) == AS_FIRST


def test_less_of_a_series_waits_and_is_merged_or_replaces(open_, tmp_path):
    open_.receive(FIRST, *ALPHA)
    less = wide(",57,", "")
    assert "has less of a series" in open_.receive(less, *ALPHA)
    assert state(open_) == (*AS_FIRST[:2], {code_of(less)})
    other = Desk(shutil.copytree(open_.project, tmp_path / "other"))
    assert "no longer counts" in other.receive(less, "--accept", "Two prisms broke")
    assert state(other) == ([57], None, set())

    assert "from 51; 52; 53; U = 1.5 to 51; 57; 53; U = 1.5" in open_.receive(less, "--merge")
    open_.receive(wide(",,", "2.5"), *ALPHA, "--merge")
    assert state(open_) == ([51, 57, 53], 2.5, set())
    trail = open_.said_by("trail", "r1", "0412")
    assert f"{code_of(less)}/original.csv" in trail and f"{code_of(FIRST)}/original.csv" in trail


@pytest.mark.parametrize("less", [wide(U=""), wide(",,", "2.5")], ids=["no U", "U alone"])
def test_a_return_without_U_or_with_U_alone_waits(open_, less):
    open_.receive(FIRST, *ALPHA)
    open_.receive(less, *ALPHA)
    assert state(open_) == (*AS_FIRST[:2], {code_of(less)})


@pytest.mark.parametrize(
    ("content", "name"), [(b"%PDF-1.7 It is 54", "a.pdf"), (bytes(message(ADDRESS)), "m.eml")]
)
def test_what_is_no_table_is_to_be_read_until_somebody_closes_it(open_, content, name):
    said = open_.receive(content, *ALPHA, name=name)
    assert "to be read" in said and "faulty" not in said
    open_.receive(FIRST, *ALPHA)
    assert "to be read" in open_.said_by("status")
    open_.does("log", "r1", "Only thanks", "--closes", code_of(content), "--outcome", "upheld")
    assert state(open_) == AS_FIRST


def test_once_the_report_went_out_a_return_needs_a_reason_whatever_the_status(desk):
    others = {id_: x for id_, x in VALUES.items() if id_ != "0412"}
    desk.round(others)
    desk.receive(table("0412,fc,40,"), *ALPHA, "--date", "2026-02-02")
    desk.receive(earlier := table("0412,fc,49,"), *ALPHA, "--date", "2026-02-01")
    desk.round(others, status="published")
    desk.does("mail", "r1", "report")
    desk.does("mail", "r1", "report", "--mark-sent")
    desk.round(others)
    better = table("0412,fc,50,")
    assert "may have seen X" in desk.receive(better, *ALPHA)
    assert "has gone out" in desk.receive(earlier, "--date", "2026-02-03", exit_code=1)
    assert desk.figures()["0412", "fc"] == 40
    assert "after the report was published" in desk.receive(better, "--accept", "A slip")
    assert desk.figures()["0412", "fc"] == 50


def test_last_rounds_sheet_does_not_count_on_its_senders_address(open_):
    shutil.copytree(open_.folder, open_.folder.with_name("r0"))
    plan = open_.folder.with_name("r0") / "round.yml"
    plan.write_text(plan.read_text(encoding="utf-8").replace("code: ", "code: old "), "utf-8")
    open_.does("sheets", "r0")
    sheet = filled_sheet(open_.project / "sheets/r0/r0-0412.xlsx", 51, 52, 53, 1.5)
    sent = bytes(message(ADDRESS, ("r.xlsx", sheet)))
    assert "does not fit" in open_.receive(sent, name="m.eml")
    assert state(open_) == ([], None, {code_of(sheet)})


def test_an_address_alone_verifies_a_first_return_and_replaces_nothing(open_):
    failed = {"Authentication-Results": "mx.example; spf=pass;\tDMARC=fail action=none"}
    forged = wide("1,2,3")
    assert "dmarc=fail" in open_.receive(mail(forged, 1, **failed), name="m.eml")
    assert state(open_) == ([], None, {code_of(forged)})
    open_.does("log", "r1", "Forged", "--closes", code_of(forged), "--outcome", "rejected")
    open_.receive(mail(FIRST, 2), name="m.eml")
    assert "address alone" in open_.receive(mail(SECOND, 3), name="m.eml")
    open_.receive(SECOND, "--accept", "A reason proves no sender")
    assert state(open_) == (*AS_FIRST[:2], {code_of(SECOND)})
    open_.receive(SECOND, *ALPHA)
    assert state(open_) == AS_SECOND


def test_two_clones_that_accept_opposite_returns_merge_into_a_doubt_that_can_be_mended(tmp_path):
    one = Desk(shutil.copytree(REPOSITORY / "tests/compatibility/release-1", tmp_path / "one"))
    labs = {"participants.csv": roster({lab: IDS[lab] for lab in ("alpha", "echo")})}
    one.round({"5": [50, 50, 51]}, labs, measurands=[THREE])
    one.write({".gitignore": "inbox/", "inbox/a.csv": FIRST, "inbox/b.csv": SECOND})
    one.does("receive", "r1", "inbox/a.csv", "inbox/b.csv", *ALPHA)
    git(one.project, "init", "-b", "main")
    git(one.project, "add", "-A")
    git(one.project, "commit", "-m", "Both")
    git(tmp_path, "clone", "one", "two")
    for desk, content in ((one, FIRST), (two := Desk(tmp_path / "two"), SECOND)):
        desk.receive(content, "--accept", "It said so")
        git(desk.project, "add", "-A")
        git(desk.project, "commit", "-m", "One")
    git(two.project, "pull", "--no-rebase", "--no-edit")
    assert state(two) == BOTH_WAIT
    two.receive(FIRST, "--accept", "Asked again")
    assert state(two) == AS_FIRST


def from_the_form(desk, start, fc="51,52,53,1.5"):
    header = "participant,measurand,level,value 1,value 2,value 3,U,as received in"
    return form_file(desk, f"{header}\n0412,fc,,{fc},{code_of(start)}", "2026-02-02T09:00:00.000Z")


def test_what_a_form_carried_along_ends_no_wait_and_trips_no_decision(open_):
    open_.receive(FIRST, *ALPHA)
    open_.receive(less := wide(",,70", ""), *ALPHA)
    decision = {"participant": "0412", "measurand": "fc", "action": "withdraw", "reason": "Broke"}
    open_.round({"5": [50, 50, 51]}, measurands=[THREE], decisions=[decision | {"replicate": 1}])
    open_.receive(from_the_form(open_, FIRST, ",52,53,1.5"))
    assert state(open_) == (*AS_FIRST[:2], {code_of(less)})


@pytest.mark.parametrize(
    ("ruling", "expected"), [(("--merge",), AS_SECOND), (("--accept", "Asked"), AS_FIRST)]
)
def test_a_form_from_before_a_correction_does_not_undo_that(open_, ruling, expected):
    open_.receive(FIRST, *ALPHA)
    open_.receive(SECOND, *ALPHA)
    open_.receive(stale := from_the_form(open_, FIRST))
    assert state(open_) == (*AS_SECOND[:2], {code_of(stale)})
    open_.receive(stale, *ruling)
    assert state(open_) == expected


def test_a_backdated_message_does_not_pass_for_the_first(open_):
    open_.receive(mail(FIRST, 5), name="m.eml")
    backdated = message(ADDRESS, ("r.csv", SECOND), Date="1 Feb 2026 09:00 +0100")
    open_.receive(bytes(backdated), name="m.eml")
    assert state(open_) == (*AS_FIRST[:2], {code_of(SECOND)})


def test_of_two_rulings_that_contradict_each_other_the_later_holds(open_):
    open_.write({"a.csv": FIRST, "b.csv": SECOND})
    open_.does("receive", "r1", "a.csv", "b.csv", *ALPHA)
    for content, expected in ((FIRST, AS_FIRST), (SECOND, AS_SECOND), (FIRST, AS_FIRST)):
        open_.receive(content, "--accept", "Asked")
        assert state(open_) == expected
    open_.receive(less := wide("55,56,", "1.5"), *ALPHA, "--merge")
    open_.receive(less, "--accept", "The third is void")
    assert state(open_) == ([55, 56], 1.5, set())


def test_results_without_their_numbers_are_not_merged(open_):
    open_.receive(FIRST, *ALPHA)
    said = open_.receive(table("0412,fc,54,"), *ALPHA, "--merge", exit_code=1)
    assert "does not say which results" in said and state(open_) == AS_FIRST


def test_a_fair_copy_that_lacks_a_series_waits_and_a_second_keeps_the_sender(desk):
    desk.parts({"alpha": "", "echo": ""}, {"5": 50})
    desk.receive(mail(table("0412,fc,40,"), 1), name="m.eml")
    desk.receive(mail(faulty := table("0412,fc,5..1,", "0412,ft,6,"), 2), name="m.eml", exit_code=1)
    copying = ("--transcribes", code_of(faulty), "--reason", "A slip")
    assert "lacks a series" in desk.receive(table("0412,fc,51,"), *copying, *ALPHA)
    desk.receive(table("0412,fc,51,", "0412,ft,6,"), *copying)
    assert desk.figures() == {("5", "fc"): 50, ("0412", "fc"): 51, ("0412", "ft"): 6}
    assert "Open doubt" not in desk.said_by("status")


def story(draw, desk):
    """Commands on four returns whose arrival is known, and what counts if that is plain."""
    commands, days, counted = [], [], {}
    for number in range(4):
        is_whole = number == 0 or draw.random() < 0.6
        figures = {n: 50 + 10 * number + n for n in range(3) if is_whole or n == number % 3}
        text = wide(",".join(str(figures.get(n, "")) for n in range(3)), "")
        days.append(day := 2 + 2 * number - draw.choice([0] * 5 + [2]) * bool(number))
        way = draw.choice(["dated", "message", "both", "address"])
        flags = draw.choice([(), ("--merge",), ("--accept", "Asked")]) if not is_whole else ()
        desk.write({f"{number}.csv": text, f"{number}.eml": mail(text, day, 9 + number)})
        by_hand = () if way == "address" else ALPHA
        if way != "dated":
            commands.append((f"{number}.eml", *by_hand))
        if way in ("dated", "both"):
            commands.append((f"{number}.csv", "--date", f"2026-02-{day:02}", *by_hand))
        if flags:
            commands.append((f"{number}.{'csv' if way == 'dated' else 'eml'}", *flags))
        if (by_hand or not counted) and (is_whole or flags or figures.keys() >= counted.keys()):
            counted = counted | figures if "--merge" in flags else figures
    is_plain = len(set(days)) == len(days)
    return commands, [counted[n] for n in sorted(counted)] if is_plain else None


@pytest.mark.parametrize("seed", range(12))
def test_the_order_of_the_commands_does_not_matter(open_, seed):
    draw = random.Random(seed)
    commands, expected = story(draw, open_)
    found = []
    for _ in range(3):
        for command in commands:
            assert run_in(open_.project, "receive", "r1", *command).exit_code == 0
        found.append(state(open_))
        shutil.rmtree(open_.folder / "returns")
        (open_.folder / "log.jsonl").unlink()
        draw.shuffle(commands)
    assert all(a == b for a, b in itertools.pairwise(found))
    assert expected in (None, found[0][0])
