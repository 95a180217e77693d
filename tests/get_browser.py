"""Gets Chromium for the browser tests, unless the machine has one."""

import os
import shutil
import subprocess
import sys

# It is Chromium without the window around a page, and takes two thirds of the time.
HEADLESS_SHELL = "chromium-headless-shell"


def installed_browser():
    whole = ("chromium", "chromium-browser", "google-chrome")
    names = (os.environ.get("CHROMIUM"), HEADLESS_SHELL, *whole)
    return next((path for name in names if name and (path := shutil.which(name))), None)


def succeeds(*command):
    return subprocess.run(command, check=False).returncode == 0


def from_debian():
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    return (
        is_root
        and shutil.which("apt-get")
        and succeeds("apt-get", "update", "-qq")
        and succeeds("apt-get", "install", "-qq", "-y", HEADLESS_SHELL)
    )


if __name__ == "__main__":
    download = (sys.executable, "-m", "playwright", "install", "chromium")
    has_chosen = os.environ.get("CHROMIUM") or shutil.which(HEADLESS_SHELL)
    if not has_chosen:
        from_debian()
    if not (installed_browser() or succeeds(*download)):
        sys.exit("Install Chromium, or set CHROMIUM to its path, and run this again.")
