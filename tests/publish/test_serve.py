import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import suppress

from ptsite.memo import Memo
from ptsite.publish import build_site
from tests.providers import VALUES, add_round, link_keys, write_provider
from tests.support import write_files
from tests.unsealing import opened_by

EXCLUSION = [{"participant": "2051", "action": "exclude", "reason": "Arrived by pigeon"}]


def shows(address, text):
    for _ in range(600):
        with suppress(OSError), urllib.request.urlopen(address, timeout=60) as response:
            if text in response.read().decode():
                return True
        time.sleep(0.2)
    return False


def test_serve_previews_a_draft_follows_changes_and_survives_a_fault(tmp_path):
    add_round(write_provider(tmp_path), status="draft")
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"127.0.0.1:{free.getsockname()[1]}"
    page = f"http://{address}/rounds/r1/fc/"
    server = subprocess.Popen(
        [sys.executable, "-m", "ptsite", "serve", "-a", address], cwd=tmp_path
    )
    try:
        assert shows(page, "1398b")
        add_round(tmp_path, status="drafty")
        assert shows(page, "Did you mean")
        add_round(tmp_path, status="draft", decisions=EXCLUSION)
        assert shows(page, "Arrived by pigeon")
    finally:
        server.terminate()
        server.wait()
    assert not (tmp_path / "site").exists()


def test_a_rebuild_from_memory_equals_a_cold_build_once_decrypted(tmp_path):
    def contents(site, name):
        write_files(tmp_path / name, site.sealed)
        opened = {lab: opened_by(tmp_path / name, key) for lab, key in link_keys(tmp_path).items()}
        return opened, site.pages, site.files, len(site.sealed)

    add_round(write_provider(tmp_path), "r1", scheme="S")
    add_round(tmp_path, "r2", scheme="S", visibility="public")
    memo = Memo()
    first = build_site(tmp_path / "rounds", memo=memo)
    changes = [
        lambda: add_round(tmp_path, "r2", VALUES | {"77": 58}, scheme="S", decisions=EXCLUSION),
        lambda: write_provider(tmp_path, generations={"golf": 2}, names={"alpha": "Renamedquartz"}),
    ]
    for number, change in enumerate(changes):
        change()
        warm = build_site(tmp_path / "rounds", memo=memo)
        assert contents(warm, f"warm{number}") == contents(
            build_site(tmp_path / "rounds"), f"cold{number}"
        )
        assert (warm.pages["rounds/r1"] is first.pages["rounds/r1"]) == (number == 0)
