"""The tests that the GitHub workflow runs on Windows, a round's life among them, under Wine."""

import os
import subprocess

from tests.platforms.install import HOME, WINDOWS
from tests.support import REPOSITORY


def test_a_rounds_life_under_windows_python():
    variables = {
        "WINEPREFIX": str(HOME / "wine"),
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "ucrtbase=n,b;mscoree,mshtml=",
    }
    command = [
        "wine",
        WINDOWS / "python.exe",
        "-m",
        "pytest",
        "-q",
        "--tb=short",
        "-p",
        "no:cacheprovider",
    ]
    done = subprocess.run(
        [*command, "@tests/platforms/portable.txt"],
        cwd=REPOSITORY,
        env=os.environ | variables,
        input="",
        capture_output=True,
        text=True,
        errors="replace",
    )
    assert done.returncode == 0, done.stdout + done.stderr
