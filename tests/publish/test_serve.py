import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import suppress

from tests.providers import add_round, write_provider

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
