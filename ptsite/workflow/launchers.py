"""The files that start the desk by a double click.

They name this computer's Python, so git ignores them, and `upgrade` writes each computer's own.
"""

import shlex
import sys
from pathlib import Path

FOR_WINDOWS, FOR_MACOS = "desk.cmd", "desk.command"


def launcher_files(root: Path) -> dict[Path, bytes]:
    for_windows = [
        "@echo off",
        "rem Written by ptsite. Double-click it on Windows to open the desk.",
        # Without this code page, a folder with accents in its name is not found.
        "chcp 65001 >nul",
        # Unlike cd, this also enters a folder on a network share.
        'pushd "%~dp0"',
        f'"{sys.executable.replace("%", "%%")}" -m ptsite desk',
        "if errorlevel 1 pause",
    ]
    for_macos = [
        "#!/bin/sh",
        "# Written by ptsite. Double-click it on macOS to open the desk.",
        f'cd "$(dirname "$0")" && exec {shlex.quote(sys.executable)} -m ptsite desk',
    ]
    return {
        root / FOR_WINDOWS: "\r\n".join([*for_windows, ""]).encode(),
        root / FOR_MACOS: "\n".join([*for_macos, ""]).encode(),
    }
