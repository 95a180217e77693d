"""Installs into .platforms/ and, on Debian, with apt. It needs micromamba for conda-forge."""

import os
import shutil
import subprocess
import sys
import tomllib

from tests.support import REPOSITORY

HOME = REPOSITORY / ".platforms"
TOOLS, WINDOWS, NEWEST = (HOME / name for name in ("tools", "windows", "newest"))
WINDOWS_PYTHON, NEWEST_PYTHON = "3.12", "3.14"
FOR_WINDOWS_TESTS = ("pytest", "hypothesis", "axe-playwright-python", "pypdf", "pypdfium2", "xlwt")
FROM_DEBIAN = {
    "firefox-esr": "firefox-esr",
    "WebKitWebDriver": "webkit2gtk-driver",
    "xvfb-run": "xvfb xauth",
    "dbus-run-session": "dbus-x11",
    "wine": "wine wine64",
    "x86_64-w64-mingw32-ld": "binutils-mingw-w64-x86-64",
    "java": "default-jre-headless",
}


def run(*command):
    subprocess.run(list(map(str, command)), check=True)


def from_debian():
    if missing := [name for program, name in FROM_DEBIAN.items() if not shutil.which(program)]:
        apt = [*["sudo"] * bool(os.geteuid()), "apt-get", "-qq"]
        run(*apt, "update")
        run(*apt, "install", "-y", "--no-install-recommends", *" ".join(missing).split())


def from_conda_forge(prefix, *packages):
    if not (prefix / "conda-meta").exists():
        run("micromamba", "create", "-qy", "-p", prefix, "-c", "conda-forge", *packages)


def for_wine():
    """Debian's lacks CopyFile2, and the library from which Rust takes its random numbers."""
    (WINDOWS / "Lib/sitecustomize.py").write_text("import _winapi\ndel _winapi.CopyFile2\n")
    exports, library = HOME / "random.def", WINDOWS / "bcryptprimitives.dll"
    exports.write_text("EXPORTS\nProcessPrng = advapi32.SystemFunction036\n")
    run("x86_64-w64-mingw32-ld", "--shared", "--entry=0", "-o", library, exports)


def for_windows():
    """pip judges a requirement's marker by this machine, so those for Windows are named."""
    from_conda_forge(WINDOWS, "--platform", "win-64", f"python={WINDOWS_PYTHON}")
    project = tomllib.loads((REPOSITORY / "pyproject.toml").read_text("utf-8"))["project"]
    needs = [*project["dependencies"], *FOR_WINDOWS_TESTS, "colorama", "tzdata"]
    target = WINDOWS / "Lib/site-packages"
    chosen = ["--platform=win_amd64", f"--python-version={WINDOWS_PYTHON}", "--only-binary=:all:"]
    pip = [sys.executable, "-m", "pip", "install", "-q", "--upgrade", "--target", target]
    run(*pip, *chosen, *needs)
    for earlier in target.glob("ptsite*"):
        shutil.rmtree(earlier)
    run(*pip, "--no-deps", REPOSITORY)


if __name__ == "__main__":
    if not shutil.which("micromamba"):
        sys.exit("Install micromamba first: see its own documentation.")
    from_debian()
    from_conda_forge(TOOLS, "--no-deps", "verapdf", "geckodriver", "actionlint")
    from_conda_forge(NEWEST, f"python={NEWEST_PYTHON}", "pip")
    run(NEWEST / "bin/python", "-m", "pip", "install", "-q", "-e", f"{REPOSITORY}[dev]")
    for_windows()
    for_wine()
