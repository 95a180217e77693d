"""What the journey does not pass through, and every screen's accessibility."""

import re

import pytest
import yaml
from playwright.sync_api import expect

from tests.desk.driving import do, fill, go, press
from tests.providers import LABS, VALUES, add_round, files_of, link_keys, run_in
from tests.support import write_files
from tests.workflow.sending import message

SCREENS = ["/", "/laboratories", "/settings", "/publish", "/rounds/r1/review?measurand=fc&id=2051"]
SCREENS += [
    f"/rounds/r1/{name}"
    for name in ("", "plan", "participants", "items", "returns", "review", "report", "mail/", "log")
]


def plan_of(project, name="r1"):
    return yaml.safe_load((project / "rounds" / name / "round.yml").read_bytes())


@pytest.mark.parametrize(("scheme", "language"), [("light", "en"), ("dark", "cs")])
def test_every_screen_is_accessible_at_1024(at, project, serious_findings, scheme, language):
    with (project / "rounds/provider.yml").open("a") as file:
        file.write(f"language: {language}\n")
    at("/").emulate_media(color_scheme=scheme)
    for path in SCREENS:
        page = at(path)
        assert page.get_attribute("html", "lang") == language
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), path
        assert serious_findings(page) == [], path


def test_a_decision_by_keyboard_alone_and_taken_back(at, project):
    before = (project / "rounds/r1/round.yml").read_bytes()
    page = at("/rounds/r1/review")

    def tab_to(locator):
        for _ in range(90):
            page.keyboard.press("Tab")
            if locator.evaluate("x => x === document.activeElement"):
                return
        pytest.fail("It cannot be reached.")

    tab_to(page.get_by_role("link", name="908", exact=True))
    page.keyboard.press("Enter")
    tab_to(page.get_by_label("Exclude it"))
    page.keyboard.press("Space")
    expect(page.locator("[data-previewed]")).to_contain_text(re.compile("908: .*satisfactory →"))
    assert (project / "rounds/r1/round.yml").read_bytes() == before
    tab_to(page.get_by_label("Reason"))
    page.keyboard.type("Its press was faulty.")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("[data-done]")).to_contain_text(re.compile("908: .*satisfactory →"))
    assert plan_of(project)["decisions"][0]["by"] == "Coordinator"
    page.get_by_text("What if it is taken back?").click()
    do(page, "Take it back", "taken back")
    assert (project / "rounds/r1/round.yml").read_bytes() == before


def test_a_click_in_the_chart_chooses_that_result(at):
    page = at("/rounds/r1/review")
    point = page.locator(".scatterlayer .point").last
    point.wait_for(state="attached")
    point.click(force=True)
    expect(page.get_by_role("complementary")).to_contain_text(LABS["hotel"])


def test_another_sigma_is_previewed_and_departs_from_the_plan_with_a_reason(at, project):
    add_round(project, "r2", None, status="planned")
    run_in(project, "plan", "r2")
    add_round(project, "r2", VALUES, status="draft")
    page = at("/rounds/r2/review")
    page.locator('[name="evaluation/sigma_pt/method"]').select_option("value")
    page.locator('[name="evaluation/sigma_pt/value"]').fill("2 MPa")
    expect(page.locator("[data-previewed]")).to_contain_text(re.compile("2051.*departs", re.DOTALL))
    do(page, "Save the settings", "Fill this in")
    fill(page, {"Reason": "The standard's precision applies."})
    do(page, "Save the settings", "2051")
    plan = plan_of(project, "r2")
    assert plan["measurands"][0]["evaluation"] == {"sigma_pt": {"value": "2 MPa"}}
    assert plan["departures"][0]["reason"] == "The standard's precision applies."


def test_a_reason_that_names_a_laboratory_is_refused_at_its_field(at):
    page = at("/rounds/r1/review?measurand=fc&id=908")
    page.get_by_label("Exclude it").check()
    fill(page, {"Reason": f"{LABS['golf']} told us."})
    press(page, "Save the decision")
    expect(page.locator("[aria-invalid]")).to_have_value(f"{LABS['golf']} told us.")


def test_a_participant_is_held_renamed_and_given_a_new_link(at, project):
    keys, page = link_keys(project), at("/rounds/r1/participants")
    go(page, LABS["golf"])
    page.get_by_label("On hold").check()
    do(page, "Save", "saved")
    assert "On hold: 908 (golf)" in run_in(project, "status").stdout
    page = at("/laboratories")
    page.locator(f'[value="{LABS["golf"]}"]').fill("Golfgranit, a.s.")
    do(page, "Save", "saved")
    page.locator("select[name=lab]").select_option("golf")
    do(page, "Revoke the link", "Golfgranit, a.s. has a new link", asks=True)
    assert [lab for lab, key in link_keys(project).items() if key != keys[lab]] == ["golf"]


def test_the_mail_password_is_never_written(at, project, monkeypatch):
    logins = []
    monkeypatch.setattr(
        "ptsite.workflow.mailing.smtp.Server.session",
        lambda server: logins.append(server.password) or memoryview(b""),
    )
    page = at("/settings")
    fill(page, {"Server": "127.0.0.1", "User name": "office", "Password": "opensesame"})
    do(page, "Test the mail server, and save", "answers")
    assert logins == ["opensesame"]
    assert not [name for name, content in files_of(project).items() if b"opensesame" in content]
    assert "opensesame" not in page.content() + page.evaluate("JSON.stringify(localStorage)")


def test_next_years_round_starts_from_this_one(at, project):
    page = at("/")
    fill(page, {"The round's number": "R 2", "Start from the plan of": "r1: A test round"})
    do(page, "Create the round", "was created")
    assert plan_of(project, "r-2")["measurands"] == plan_of(project)["measurands"]


def test_a_plan_that_was_spoilt_by_hand_can_be_mended_in_its_form(at, project):
    add_round(project, status="draft", evaluation={"score": "zz"}, titel="Typed")
    write_files(project, {"rounds/r1/plan.md": "Prose."})
    page = at("/rounds/r1/plan")
    expect(page.locator("[aria-invalid]")).to_have_count(2)
    page.locator('[name="evaluation/score"]').select_option("z")
    page.locator('[name="titel"]').fill("")
    do(page, "Save the plan", "saved")
    assert run_in(project, "check").exit_code == 0


def test_an_amendment_is_issued_as_it_was_approved(at, project):
    add_round(project)
    for command in (("approve", "r1", "--by", "Head"), ("issue", "r1")):
        run_in(project, *command)
    slip = ("--participant", "2051", "--measurand", "fc", "--value", "50", "--reason", "A slip.")
    run_in(project, "decide", "r1", "correct", *slip)
    page = at("/publish")
    expect(page.get_by_role("button", name="Publish now")).to_have_count(0)
    go(page, "Amend the report")
    page.locator("[name=amending]").select_option("keep_assigned")
    fill(page, {"Who approves": "Head"})
    do(page, "Approve", "Approved by Head")
    expect(page.locator("#issue")).to_contain_text("stay as they were issued")
    fill(page, {"Why it is amended": "A slip."})
    do(page, "Issue the amendment", "Revision 2", asks=True)
    assert "908" not in page.inner_text("[data-done]")

    expect(page.get_by_role("button", name="Replace the certificate")).to_have_count(0)
    register = project / "rounds/laboratories.csv"
    register.write_bytes(register.read_bytes().replace(b"Golfgranite", b"Golfgranit"))
    page.reload()
    page.locator("select[name=id]").select_option("908")
    fill(page, {"Why it is replaced": "Misspelt."})
    do(page, "Replace the certificate", "908 was replaced", asks=True)
    expect(page.get_by_role("button", name="Replace the certificate")).to_have_count(0)


def test_a_likely_slip_leads_to_its_result(at, project):
    add_round(project, results=VALUES | {"2051": 503}, status="draft")
    page = at("/rounds/r1/returns")
    assert "round.yml" not in page.inner_text("main")
    go(page, "Go to Review")
    expect(page.get_by_role("complementary")).to_contain_text("10 times larger")
    expect(page.get_by_role("navigation", name="Doubts and series")).to_contain_text("a slip")


def test_a_scan_stands_beside_the_grid_for_its_fair_copy(at, project, tmp_path):
    add_round(project, "r2", None, status="open")
    mail = message("lab@alpha.example", ("Scan 1.exe", b"%PDF-1.4 figures"))
    write_files(tmp_path, {"a.eml": mail.as_bytes()})
    run_in(project, "receive", "r2", tmp_path / "a.eml")
    page = at("/rounds/r2/returns")
    go(page, "Look at it")
    go(page, "Type a fair copy")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download Scan 1.exe").click()
    assert download.value.suggested_filename == "scan-1.pdf"


def test_a_plans_gaps_and_impossible_dates_show_before_it_is_issued(at, project):
    dates = {"distribution": "2027-11-10", "results": "2027-10-20"}
    sigma = {"sigma_pt": {"percent": "5,5 %"}}
    add_round(project, "r2", None, status="planned", dates=dates, evaluation=sigma)
    text = at("/rounds/r2/plan").inner_text(".desk-notices")
    assert "2027-10-20, comes before" in text and "who checked it" in text
    assert not re.search("round.yml|checked_by|5,5", text)
