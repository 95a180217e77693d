"""A build that fails leaves nothing that could be deployed, and changes no round."""

import subprocess
import sys

import pytest

from tests.providers import add_round, build, files_of, run_in, write_provider
from tests.support import write_files, write_project, write_round

KILLED_WHILE_WRITING = """
import os, pathlib, sys
from ptsite.cli import main
write, written = pathlib.Path.write_bytes, []
def write_until_killed(path, content):
    written.append(path)
    return os._exit(137) if len(written) == 5 else write(path, content)
pathlib.Path.write_bytes = write_until_killed
main(["build", *sys.argv[1:]])
"""


@pytest.fixture
def built(tmp_path):
    add_round(write_provider(tmp_path))
    build(tmp_path)
    add_round(tmp_path, "r2", visibility="public")
    return tmp_path


def state(project):
    return files_of(project / "site"), files_of(project / "rounds")


def test_faults_of_all_rounds_are_named_by_plain_mkdocs_too(built):
    add_round(built, "r1", "participant,measurand,value\n0412,fc,4l.2\n")
    add_round(built, "r2", titel="x")
    before = state(built)
    done = subprocess.run(
        [sys.executable, "-m", "mkdocs", "build"], cwd=built, capture_output=True, text=True
    )
    assert done.returncode == 1
    for expected in ("r1/results.csv, line 2", "4l.2", "r2/round.yml", 'Did you mean "title"'):
        assert expected in done.stderr
    assert "Traceback" not in done.stderr
    assert state(built) == before


@pytest.mark.parametrize("options", [(), ("--no-cache",)])
def test_a_killed_build(built, options):
    before = state(built)
    killed = subprocess.run([sys.executable, "-c", KILLED_WHILE_WRITING, *options], cwd=built)
    assert killed.returncode == 137
    assert state(built) == before
    assert (build(built) / "rounds/r2/fc").exists()
    assert not list(built.glob(".site*"))


def test_a_strict_build_that_fails_keeps_the_old_site(built):
    write_files(built, {"content/page.md": "[dead](nowhere.md)"})
    before = state(built)
    assert run_in(built, "build", "--strict").exit_code == 1
    assert state(built) == before


def test_a_doubtful_result_does_not_fail_a_strict_build_and_hidden_files_stay(tmp_path):
    write_round(write_project(tmp_path) / "rounds/r", [2305, 2318, 2.31, 2311, 2299, 2320])
    write_files(tmp_path, {"site/.htaccess": "kept", "site/stale.html": "gone"})
    result = run_in(tmp_path, "build", "--strict")
    assert (result.exit_code, "1000 times smaller" in result.output) == (0, True)
    assert (tmp_path / "site/.htaccess").exists()
    assert not (tmp_path / "site/stale.html").exists()


@pytest.mark.parametrize(
    ("config", "said"),
    [
        ("docs_dir: content\nplugins: [{ptsite: {round_dir: x}}]", 'Did you mean "rounds_dir"'),
        ("docs_dir: rounds\nplugins: [ptsite]", "would be published"),
        ("docs_dir: content\nsite_dir: rounds\nplugins: [ptsite]", "would overwrite rounds"),
        ("docs_dir: content\nplugins: [search]", "does not use ptsite"),
    ],
)
def test_a_dangerous_configuration_stops_the_build(tmp_path, config, said):
    write_round(write_project(tmp_path) / "rounds/r")
    write_files(tmp_path, {"mkdocs.yml": f"site_name: x\ntheme: material\n{config}"})
    result = run_in(tmp_path, "build")
    assert (result.exit_code, said in result.output) == (1, True), result.output
    assert (tmp_path / "rounds/r/results.csv").exists()
