"""The desk over plain HTTP, for where there is neither a browser nor git, as under Wine."""

import re
from urllib.parse import urlencode, urljoin
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest

from tests.desk.driving import desk_process, desk_thread
from tests.providers import LABS, add_round, write_provider

SCREENS = ("", "plan", "participants", "items", "returns", "review", "report", "mail/", "log")


@pytest.fixture
def project(tmp_path, own_git):
    add_round(project := write_provider(tmp_path / "Zkušební úřad"), status="draft")
    return project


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


def test_every_screen_opens_and_a_note_is_saved(project, monkeypatch):
    settings = {"user.name": "Koordinátor"}
    monkeypatch.setattr("ptsite.workflow.git.git_answer", lambda *asked: settings.get(asked[-1]))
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
