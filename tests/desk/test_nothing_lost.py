"""Reloads, second clicks, a closed desk, and files that change meanwhile."""

import threading

from playwright.sync_api import expect

from ptsite.desk.screens import log
from tests.desk.driving import desk_thread, do, fill, paste, press
from tests.providers import files_of, git, run_in


def test_a_file_that_changed_is_not_overwritten_and_what_was_typed_is_kept(at, project):
    page, plan = at("/rounds/r1/plan"), project / "rounds/r1/round.yml"
    fill(page, {"Scheme": "Mortar"})
    plan.write_text(theirs := plan.read_text("utf-8").replace("A test round", "Theirs"), "utf-8")
    do(page, "Save the plan", "nothing was saved")
    assert plan.read_text("utf-8") == theirs
    page.reload()
    expect(page.get_by_label("Scheme", exact=True)).to_have_value("Mortar")
    do(page, "Save the plan", "saved")
    assert plan.read_text("utf-8") == f"{theirs}scheme: Mortar\n"
    expect(page.get_by_text("What you typed earlier")).to_have_count(0)


def test_a_decision_is_not_saved_against_results_that_changed(at, project):
    page, results = at("/rounds/r1/review?measurand=fc&id=2051"), project / "rounds/r1/results.csv"
    page.get_by_label("Withdraw it").check()
    fill(page, {"Reason": "It asked for that."})
    results.write_text(results.read_text().replace("53.0", "50.2"))
    before = files_of(project / "rounds")
    do(page, "Save the decision", "nothing was saved")
    assert files_of(project / "rounds") == before


def test_typing_outlasts_a_closed_desk(project, new_page):
    page = new_page()
    with desk_thread(project) as desk:
        page.goto(desk.guards.address)
        page.goto(f"{desk.guards.origin}/rounds/r1/plan")
        press(page.locator(".desk-grid--measurands"), "Add a row")
        paste(page.get_by_label("Short code").last, "ft\tBending\tMPa\t3\nfa\tAdhesion\tMPa\t5")
    do(page, "Save the plan", "The desk does not answer")
    with desk_thread(project, desk.guards.port) as desk:
        page.goto(desk.guards.address)
        page.goto(f"{desk.guards.origin}/rounds/r1/plan")
        names = page.locator(".desk-grid--measurands [data-column=name] input")
        assert [x.input_value() for x in names.all()][1:] == ["Bending", "Adhesion"]
        page.close()
    page.troubles[:] = [text for text in page.troubles if "ERR_CONNECTION" not in text]


def test_long_work_survives_a_reload_and_a_double_click_acts_once(at, project, monkeypatch):
    may_end, add = threading.Event(), log.add_entry
    monkeypatch.setattr(log, "add_entry", lambda *x, **k: may_end.wait(30) and add(*x, **k))
    page = at("/rounds/r1/log")
    fill(page, {"What was said": "A call"})
    page.get_by_role("button", name="Add to the log").dblclick()
    expect(page.get_by_text("The desk is working")).to_be_visible()
    page.reload()
    expect(page.get_by_text("The desk is working")).to_be_visible()
    may_end.set()
    expect(page.locator("[data-done]")).to_contain_text("in the log")
    expect(page.get_by_label("What was said")).to_have_value("")
    assert run_in(project, "log", "r1").stdout.count("A call") == 1


def test_what_cannot_be_undone_asks_first(at, project):
    run_in(project, "status", "r1", "--to", "published")
    before = files_of(project)
    for path, button in (
        ("/publish", "Publish now"),
        ("/rounds/r1/report", "Issue the report"),
        ("/settings", "Make a new secret"),
    ):
        page = at(path)
        page.evaluate("document.querySelectorAll('details').forEach((x) => (x.open = true))")
        press(page, button)
        expect(page.get_by_role("dialog").get_by_role("button", name="Cancel")).to_be_focused()
        page.keyboard.press("Enter")
        expect(page.get_by_role("dialog")).to_be_hidden()
    assert files_of(project) == before
    assert git(project.with_name("pt-host.git"), "for-each-ref") == ""
