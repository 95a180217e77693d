"""The desk over plain HTTP, for where there is neither a browser nor git, as under Wine."""

import re
from unittest.mock import patch
from urllib.parse import urlencode, urljoin
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest

from ptsite import read_round
from ptsite.evaluate import procedure
from tests.desk.driving import desk_process, desk_thread
from tests.providers import IDS, LABS, add_round, write_provider

SCREENS = ("", "plan", "participants", "items", "returns", "review", "report", "mail/", "log")


@pytest.fixture
def project(tmp_path, own_git):
    add_round(project := write_provider(tmp_path / "Zkušební úřad"), status="draft")
    return project


@pytest.fixture
def named(monkeypatch):
    settings = {"user.name": "Koordinátor"}
    monkeypatch.setattr("ptsite.workflow.git.git_answer", lambda *asked: settings.get(asked[-1]))


def asking(address):
    opener = build_opener(HTTPCookieProcessor, ProxyHandler({}))

    def ask(path, **form):
        body = urlencode(form).encode() or None
        with opener.open(urljoin(address, path), body, timeout=120) as answer:
            return answer.read().decode()

    return ask


def test_the_command_serves_its_first_screen(project):
    with desk_process(project) as address:
        assert "Who are you?" in asking(address)(address)


def test_every_screen_opens_and_a_note_is_saved(project, named):
    with desk_thread(project) as desk:
        ask = asking(desk.guards.address)
        assert "A test round" in ask(desk.guards.address)
        assert all("<h1" in ask(path) for path in ("/laboratories", "/settings", "/publish"))
        screens = {name: ask(f"/rounds/r1/{name}") for name in SCREENS}
        assert LABS["alpha"] in screens["participants"] and "2051" in screens["review"]
        form = r'(?s)action="/rounds/r1/log".*?name="token" value="([^"]+)"'
        token = re.search(form, screens["log"])[1]
        ask("/rounds/r1/log", token=token, once="12345678", kind="note", text="Přišel")
        desk.jobs.finish()
    logged = (project / "rounds/r1/log.jsonl").read_text("utf-8")
    assert "Přišel" in logged and "Koordinátor" in logged


def test_review_evaluates_once_and_anew_when_a_result_has_changed(project, named):
    results = project / "rounds/r1/results.csv"
    counted = patch.object(procedure, "evaluate_round", wraps=procedure.evaluate_round)
    with desk_thread(project) as desk, counted as evaluate:
        ask = asking(desk.guards.address)
        ask(desk.guards.address)
        assert "2051" in ask("/rounds/r1/review") and evaluate.call_count == 1
        results.write_text("participant,measurand,value\n2051,fc,50.1\n", "utf-8")
        ask("/rounds/r1/review")
        assert evaluate.call_count == 2


def test_an_evaluator_tells_other_rounds_apart(project):
    add_round(project, "r2", dict.fromkeys(IDS.values(), 70))
    evaluate = procedure.evaluating_once()
    first, second = (evaluate(read_round(project / "rounds" / name)) for name in ("r1", "r2"))
    assert second.results[0].assigned.value.magnitude == 70
    assert first.results[0].assigned.value.magnitude < 60
