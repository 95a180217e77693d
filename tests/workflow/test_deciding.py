"""`decide` and `status --to`: the commands that edit round.yml."""

import pytest
import yaml

from tests.providers import VALUES

BY = ("--by", "Statistician", "--date", "2026-03-01")
CORRECT = ("correct", "--participant", "2051", "--measurand", "fc", "--value", "50.0")
EXCLUDE = ("exclude", "--participant", "2051")


@pytest.fixture
def plan(desk):
    desk.round(VALUES, status="draft")
    path = desk.folder / "round.yml"
    path.write_bytes(b"# Ours.\r\n" + path.read_bytes().replace(b"\n", b"   # so\r\n"))
    return path


def decisions(plan):
    return yaml.load(plan.read_text("utf-8"), yaml.BaseLoader).get("decisions")


def test_a_decision_is_filled_in_logged_and_tells_whose_rating_changes(desk, plan):
    before = plan.read_bytes()
    said = desk.said_by("decide", "r1", *CORRECT, "--reason", "A slip: #3 'typed'", *BY)
    assert decisions(plan) == [
        {
            "action": "correct", "participant": "2051", "measurand": "fc", "value": "50.0",
            "reason": "A slip: #3 'typed'", "sent": "53.0", "by": "Statistician",
            "date": "2026-03-01",
        }
    ]  # fmt: skip
    assert plan.read_bytes().startswith(before) and b"\n" not in plan.read_bytes().replace(
        b"\r\n", b""
    )
    changed = said.partition("Ratings that changed:")[2]
    assert "908" in changed and "2051" in changed and "0412" not in changed
    (event,) = desk.log("decide")
    assert (event["by"], event["date"], event["participant"]) == (
        "Statistician",
        "2026-03-01",
        "2051",
    )
    trail = desk.said_by("trail", "r1", "2051")
    assert "Statistician" in trail and "1 March 2026" in trail


def test_taking_one_back_leaves_the_file_as_it_was(desk, plan):
    before = plan.read_bytes()
    desk.does("decide", "r1", *EXCLUDE, "--reason", "Its press was faulty.", *BY)
    desk.does("decide", "r1", "withdraw", "--participant", "0412", "--reason", "Asked.", *BY)
    assert [decision["participant"] for decision in decisions(plan)] == ["2051", "0412"]
    desk.does("decide", "r1", *EXCLUDE, "--undo", *BY)
    assert [decision["action"] for decision in decisions(plan)] == ["withdraw"]
    desk.does("decide", "r1", "withdraw", "--undo", *BY)
    assert plan.read_bytes() == before
    assert [event["participant"] for event in desk.log("undo")] == ["2051", "0412"]
    assert "nothing to take back" in desk.refuses("decide", "r1", *EXCLUDE, "--undo")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("exclude", "--participant", "412"), '"0412"'),
        ((*EXCLUDE, "--measurand", "ft"), '"ft"'),
        ((*EXCLUDE, "--measurand", "fc", "--replicate", "2"), "replicate"),
        (CORRECT[:-2], "value"),
        ((*CORRECT[:-1], "fifty"), '"fifty"'),
        ((*CORRECT[:-1], "50 kg"), "kg"),
        (("keep", "--participant", "908"), "already has the decision"),
        (("exclude", "--participant", "908"), "already has the decision"),
    ],
)
def test_a_decision_that_does_not_fit_changes_nothing(desk, plan, arguments, message):
    desk.does("decide", "r1", "exclude", "--participant", "908", "--reason", "Late.", *BY)
    assert message in desk.refuses("decide", "r1", *arguments, "--reason", "Why.", *BY)


def test_a_reason_is_needed_and_names_nobody(desk, plan):
    assert "--reason" in desk.refuses("decide", "r1", *EXCLUDE)
    named = ("--reason", "Hotelshale Inspection told us.")
    assert "hotel" in desk.refuses("decide", "r1", *EXCLUDE, *named, *BY).lower()


def test_an_undoing_that_could_mean_two_asks_which(desk, plan):
    for id_ in ("908", "2051"):
        desk.does("decide", "r1", "exclude", "--participant", id_, "--reason", "Late.", *BY)
    said = " ".join(desk.refuses("decide", "r1", "exclude", "--undo").split())
    assert "exclude, participant 908; exclude, participant 2051" in said


def test_a_status_is_changed_in_place_logged_and_explained(desk, plan):
    before = plan.read_bytes()
    assert "preliminary" in desk.said_by("status", "r1", "--to", "published", "--by", "Head")
    assert plan.read_bytes() == before.replace(b"status: draft", b"status: published")
    desk.does("status", "r1", "--to", "published")
    (event,) = desk.log("status")
    assert (event["by"], event["details"]) == ("Head", {"from": "draft", "to": "published"})


def test_cancelling_needs_a_reason_which_goes_when_it_is_taken_back(desk, plan):
    before = plan.read_bytes()
    assert "needs its reason" in desk.refuses("status", "r1", "--to", "cancelled")
    desk.does("status", "r1", "--to", "cancelled", "--reason", "The prisms broke.")
    assert b"The prisms broke." in plan.read_bytes()
    desk.does("status", "r1", "--to", "draft")
    assert plan.read_bytes() == before


def test_a_status_that_would_stop_the_site_or_hide_an_issued_report_is_refused(desk):
    desk.round(None)
    assert "results" in desk.refuses("status", "r1", "--to", "published")
    desk.round(VALUES, status="published")
    desk.does("issue", "r1", "--by", "Head")
    assert "the round is issued" in desk.refuses("status", "r1", "--to", "draft")
