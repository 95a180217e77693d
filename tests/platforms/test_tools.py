"""MkDocs' successors, the workflows, and a repository made under the newest Python."""

import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from tests.platforms.install import NEWEST, TOOLS
from tests.providers import add_round, build, files_of, run_in
from tests.support import REPOSITORY

SCRIPTS = Path(sysconfig.get_path("scripts"))


def sh(folder, *command):
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


@pytest.fixture
def project(tmp_path):
    assert run_in(tmp_path, "init", "pt").exit_code == 0
    add_round(tmp_path / "pt", visibility="public")
    (tmp_path / "pt/rounds/r1/participants.csv").unlink()
    return tmp_path / "pt"


def test_properdocs_builds_the_same_site(project):
    done = sh(
        project, SCRIPTS / "properdocs", "build", "--strict", "-f", "mkdocs.yml", "-d", "other"
    )
    assert done.returncode == 0, done.stderr
    ours, theirs = files_of(build(project)), files_of(project / "other")
    assert ours.keys() == theirs.keys() and "rounds/r1/fc/index.html" in theirs
    for name in ("rounds/r1/fc/index.html", "methods/scores/index.html"):
        assert ours[name].partition(b"<body")[2] == theirs[name].partition(b"<body")[2]


def test_zensical_fails_and_says_why(project):
    done = sh(project, SCRIPTS / "zensical", "build")
    assert done.returncode != 0 and "would have no rounds" in done.stdout + done.stderr
    assert not (project / "site/index.html").exists()


def test_the_workflows_pass_actionlint(project):
    workflows = [
        path for root in (project, REPOSITORY) for path in root.glob(".github/workflows/*")
    ]
    done = sh(project, TOOLS / "bin/actionlint", *workflows)
    assert (done.returncode, len(workflows)) == (0, 4), done.stdout


def test_what_the_newest_python_pins_installs_under_this_one(tmp_path):
    assert sh(tmp_path, NEWEST / "bin/ptsite", "init", "pt").returncode == 0
    install = [sys.executable, "-m", "pip", "install", "--dry-run", "--ignore-installed"]
    done = sh(tmp_path / "pt", *install, "--only-binary=:all:", "-r", "requirements.txt")
    assert done.returncode == 0, done.stderr
