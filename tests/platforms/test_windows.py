"""The tests that the GitHub workflow runs on Windows, a round's life among them, under Wine."""

import os
import subprocess

from tests.platforms.install import HOME, WINDOWS
from tests.support import REPOSITORY

# Wine's own C library and WMI lack functions that numpy and Python call. Its debugger waits.
OVERRIDES = "ucrtbase=n,b;wbemprox,winedbg.exe,mscoree,mshtml=d"


def test_a_rounds_life_under_windows_python():
    variables = {
        "WINEPREFIX": str(HOME / "wine"),
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": OVERRIDES,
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
        timeout=1800,
        capture_output=True,
        text=True,
        errors="replace",
    )
    assert done.returncode == 0, done.stdout + done.stderr
