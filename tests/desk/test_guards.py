"""Each guard, against a desk of the test's own."""

import html
import http.client
import re
import socket
from urllib.parse import urlencode

import pytest

from ptsite.desk.app import create_app, listening
from ptsite.read.limits import FILE_BYTES
from tests.desk.driving import do
from tests.providers import LABS, add_round, files_of, run_in
from tests.support import write_files
from tests.workflow.sending import message

NOTE = "/rounds/r1/log"


def ask(desk, path, form=None, **headers):
    guards = desk.guards
    usual = {"Cookie": f"ptsite-desk-{guards.port}={guards.key}"}
    if form is not None:
        usual["Content-Type"] = "application/x-www-form-urlencoded"
    headers = usual | {name.replace("_", "-"): text for name, text in headers.items()}
    connection = http.client.HTTPConnection("127.0.0.1", guards.port)
    body = None if form is None else urlencode(form)
    connection.request("GET" if form is None else "POST", path, body, headers)
    response = connection.getresponse()
    response.text = response.read().decode(errors="replace")
    connection.close()
    return response


def note(desk, **fields):
    usual = {"token": desk.guards.token(NOTE), "once": "12345678", "kind": "note", "text": "A call"}
    return usual | fields


def test_it_listens_on_this_computer_alone():
    with listening(0) as listener:
        assert (listener.family, listener.getsockname()[0]) == (socket.AF_INET, "127.0.0.1")


def test_the_key_becomes_a_strict_cookie_and_leaves_the_address(desk):
    response = ask(desk, f"/?key={desk.guards.key}", Cookie="")
    assert (response.status, response.headers["Location"]) == (302, "/")
    assert {"HttpOnly", "SameSite=Strict"} <= set(response.headers["Set-Cookie"].split("; "))
    once = desk.guards.address_for_once().removeprefix(desk.guards.origin)
    assert [ask(desk, once, Cookie="").status for _ in range(2)] == [302, 403]


def test_without_the_key_nothing_is_served(desk):
    rules = [re.sub("<.+?>", "r1", rule.rule) for rule in create_app(desk).url_map.iter_rules()]
    assert len(rules) > 60
    for path in [*rules, "/?key=wrong", "/?key=", "/static/desk.css", "/nowhere"]:
        for cookie in ("", f"ptsite-desk-{desk.guards.port}=wrong"):
            response = ask(desk, path, Cookie=cookie)
            assert response.status == 403 and "Řeřicha" not in response.text, path


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "pt.example.org"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "https://pt.example.org"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec_Fetch_Site": "same-site"},
        {"Sec_Fetch_Site": "cross-site"},
    ],
)
def test_another_host_or_origin_is_refused(desk, project, headers):
    assert ask(desk, "/laboratories", **headers).status == 403
    assert ask(desk, NOTE, note(desk), **headers).status == 403
    assert not (project / "rounds/r1/log.jsonl").exists()


def test_a_change_needs_its_own_forms_token_and_acts_once(desk, project):
    for token in ("", "wrong", "ž", desk.guards.token("/publish")):
        assert ask(desk, NOTE, note(desk, token=token)).status == 403
    assert [ask(desk, NOTE, note(desk)).status for _ in range(2)] == [200, 200]
    desk.jobs.finish()
    assert run_in(project, "log", "r1").stdout.count("A call") == 1


def test_no_get_changes_anything_and_every_answer_has_its_headers(desk, project):
    add_round(project, "r2", None, status="open")
    before, waiting, kinds = files_of(project), ["/", "/year", "/secret", "/nowhere"], set()
    while waiting:
        path = waiting.pop()
        if (kind := re.sub("=[^&]*", "", path)) in kinds:
            continue
        kinds.add(kind)
        response = ask(desk, path)
        assert response.status == (404 if path == "/nowhere" else 200), path
        assert response.headers["Cache-Control"] == "no-store"
        policy = response.headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy and "frame-ancestors 'none'" in policy
        assert not re.search(r"https?:|\*|script-src[^;]*unsafe", policy)
        found = re.findall(r'(?:href|src|data-load|data-preview)="(/[^"#]*)', response.text)
        waiting += map(html.unescape, found)
    assert len(kinds) > 50
    assert files_of(project) == before


@pytest.mark.parametrize(
    "path",
    [
        "/static/../../../outside.txt",
        "/static/..%2F..%2F__init__.py",
        "/static/..%5Capp.py",
        "/rounds/../plan",
        "/rounds/%2E%2E/plan",
        "/rounds/r1/papers/..%2F..%2F.ptsite-secret",
        "/rounds/r1/papers/..",
        "/rounds/r1/drafts/dispatch/..%2F..%2F..%2Foutside.txt",
        "/rounds/r1/returns/../file",
        "/jobs/x/..%2Foutside.txt",
    ],
)
def test_no_path_leads_outside(desk, project, path):
    write_files(project.parent, {"outside.txt": "Not the desk's"})
    assert ask(desk, path).status == 404


def test_what_a_laboratory_sent_is_never_run(at, desk, project, tmp_path):
    script = "<img src=x onerror=alert(1)><script>alert(2)</script>"
    add_round(project, "r2", None, status="open")
    table = f"participant,measurand,value,method\n0412,fc,{script},{script}\n"
    drawing = f"<svg xmlns='http://www.w3.org/2000/svg'>{script}</svg>"
    mail = message("lab@alpha.example", (f"{script[:28]}.csv", table.encode()))
    files = {"a.eml": mail.as_bytes(), "b.html": script, "c.svg": drawing, "d.png": drawing}
    write_files(tmp_path, files)
    run_in(project, "receive", "r2", *(tmp_path / name for name in files), "--from", "alpha")
    codes = [path.parent.name for path in project.glob("rounds/r2/returns/*/manifest.json")]
    assert len(codes) >= 2
    shown = ""
    for code in codes:
        shown += (text := ask(desk, f"/rounds/r2/returns/{code}").text)
        assert "<img src=x" not in text and "<script>alert" not in text
        headers = ask(desk, f"/rounds/r2/returns/{code}/file").headers
        assert headers["X-Content-Type-Options"] == "nosniff"
        is_saved = headers["Content-Disposition"].startswith("attachment")
        assert is_saved or headers["Content-Type"] == "image/png"
    assert html.escape(script) in shown
    assert LABS["alpha"] in at("/rounds/r2/returns").inner_text("main")


def test_an_upload_has_the_limits_of_receive_and_stays_in_the_round(at, project, tmp_path):
    page, table = at("/rounds/r1/returns"), b"participant,measurand,value\n0412,fc,50\n"
    write_files(tmp_path, {"large.csv": table.ljust(FILE_BYTES + 9, b"\n")})
    page.get_by_label("Drop messages and files").set_input_files(tmp_path / "large.csv")
    do(page, "Receive them", "50 MB")
    chosen = {"name": "../../out.csv", "mimeType": "text/csv", "buffer": table}
    page.get_by_label("Drop messages and files").set_input_files(chosen)
    do(page, "Receive them", "out.csv")
    assert len(list(project.glob("rounds/r1/returns/*/original.csv"))) == 1
    assert not list(tmp_path.rglob("out.csv"))
