"""The desk as a process, over plain HTTP, for where no browser is, as under Wine."""

import re
import time
from urllib.parse import urlencode, urljoin
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

from tests.desk.driving import desk_process
from tests.providers import LABS, add_round, git, write_provider

SCREENS = ("", "plan", "participants", "items", "returns", "review", "report", "mail/", "log")


def test_every_screen_opens_and_a_note_is_saved(tmp_path, own_git):
    add_round(project := write_provider(tmp_path / "Zkušební úřad"), status="draft")
    git(project, "init")
    git(project, "config", "user.name", "Koordinátor")
    opener = build_opener(HTTPCookieProcessor, ProxyHandler({}))
    with desk_process(project) as address:

        def ask(path, form=None):
            body = form and urlencode(form).encode()
            with opener.open(urljoin(address, path), body, timeout=120) as answer:
                return answer.read().decode()

        assert "A test round" in ask(address)
        assert all("<h1" in ask(path) for path in ("/laboratories", "/settings", "/publish"))
        screens = {name: ask(f"/rounds/r1/{name}") for name in SCREENS}
        assert LABS["alpha"] in screens["participants"] and "2051" in screens["review"]
        form = r'(?s)action="/rounds/r1/log".*?name="token" value="([^"]+)"'
        token = re.search(form, screens["log"])[1]
        ask(
            "/rounds/r1/log", {"token": token, "once": "12345678", "kind": "note", "text": "Přišel"}
        )
        for _ in range(600):
            if "Přišel" in ask("/rounds/r1/log"):
                break
            time.sleep(0.1)
    assert "Přišel" in (project / "rounds/r1/log.jsonl").read_text("utf-8")
