import os
import re
import stat
import subprocess
import sys
import threading

import pytest

from ptsite.writing import locked, write_file
from ptsite.writing.locks import try_lock
from ptsite.writing.scratch import scratch_in
from ptsite.writing.staging import Staging
from tests.providers import LABS, add_round, build, files_of, link_keys, run_in, write_provider
from tests.support import REPOSITORY, write_files

KILLED_AFTER_RENAMING = """
import os, sys
from ptsite.cli import main
def killing(rename):
    def renamed(source, target):
        rename(source, target)
        if os.path.basename(target) == sys.argv[1]:
            os._exit(137)
    return renamed
os.rename, os.replace = killing(os.rename), killing(os.replace)
main(sys.argv[2:])
"""
HIDDEN = {".htaccess": b"rules", ".git/HEAD": b"ref"}


@pytest.fixture
def project(tmp_path):
    add_round(write_provider(tmp_path))
    return tmp_path


def started(project, *arguments):
    command = [sys.executable, "-m", "ptsite", *arguments]
    return subprocess.Popen(command, cwd=project, stderr=subprocess.PIPE, text=True)


def kill_after_renaming_to(name, project, *arguments):
    command = [sys.executable, "-c", KILLED_AFTER_RENAMING, name, *arguments]
    assert subprocess.run(command, cwd=project).returncode == 137


def mode_of(path):
    return stat.S_IMODE(path.stat().st_mode)


@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_changed_file_keeps_its_mode(project, mode):
    paths = [project / "rounds/r1/participants.csv", project / "rounds/provider.yml"]
    for path in paths:
        path.chmod(mode)
    assert run_in(project, "enrol", "r1", "india").exit_code == 0
    assert run_in(project, "secret", "--new", "--yes").exit_code == 0
    assert list(map(mode_of, paths)) == [mode, mode]
    assert {mode_of(path) for path in project.glob(".ptsite-secret*")} == {0o600}


def test_a_link_is_followed_and_a_pipe_is_written_into(tmp_path):
    write_files(tmp_path, {"shared/roster.csv": "old"})
    (tmp_path / "link").symlink_to("shared/roster.csv")
    write_file(tmp_path / "link", b"new")
    assert (tmp_path / "shared/roster.csv").read_bytes() == b"new"
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=write_file, args=(pipe, b"piped"), daemon=True).start()
    assert (pipe.read_bytes(), pipe.is_fifo()) == (b"piped", True)


def test_only_the_scratch_folders_of_dead_runs_are_removed(tmp_path):
    write_files(tmp_path, {".unfinished-dead/new/a": "x"})
    with scratch_in(tmp_path) as living:
        write_file(tmp_path / "file", b"x")
        assert {path.name for path in tmp_path.iterdir()} == {living.name, "file"}


def test_enrolments_at_the_same_time_are_all_kept(project):
    add_round(project, "r2", None, {"participants.csv": "id,lab\n"}, status="open")
    labs = list(LABS)[:3]
    with locked(project / "rounds"):
        runs = [started(project, "enrol", "r2", lab) for lab in labs]
        assert all("Waiting for another run" in run.stderr.readline() for run in runs)
    assert [run.wait() for run in runs] == [0, 0, 0]
    rows = (project / "rounds/r2/participants.csv").read_text().splitlines()[1:]
    assert sorted(row.split(",")[1] for row in rows) == labs


def test_a_second_build_waits_and_then_reads_the_inputs(project):
    first = Staging(project / "site")
    second = started(project, "build")
    assert "Waiting for another run" in second.stderr.readline()
    write_files(first.folder, {"first.html": "x"})
    add_round(project, "later", visibility="public")
    first.commit()
    second.communicate()
    assert (second.returncode, (project / "site/rounds/later/fc").exists()) == (0, True)


def test_a_build_killed_between_its_renames_loses_no_hidden_file(project):
    write_files(project / "site", HIDDEN | {"index.html": "old"})
    kill_after_renaming_to("old", project, "build")
    add_round(project, titel="A fault")
    assert run_in(project, "build").exit_code == 1
    assert files_of(project / "site") == HIDDEN | {"index.html": b"old"}


def test_the_new_site_has_the_hidden_files_and_the_mode_from_its_first_moment(project):
    write_files(project / "site", HIDDEN)
    (project / "site").chmod(0o750)
    kill_after_renaming_to("site", project, "build")
    assert files_of(project / "site").items() > HIDDEN.items()
    assert mode_of(project / "site") == 0o750


def test_hidden_files_that_a_killed_release_1_left_behind_come_back(project):
    write_files(project / ".site.partial-x1/old", HIDDEN)
    write_files(project, {"site/index.html": "newer"})
    assert files_of(build(project)).items() > HIDDEN.items()


def test_a_secret_killed_after_its_fingerprint_works_and_is_put_in_place(project):
    before = link_keys(project)
    kill_after_renaming_to("provider.yml", project, "secret", "--new", "--yes")
    links = link_keys(project)
    assert links["alpha"] != before["alpha"]
    assert run_in(project, "secret").exit_code == 0
    assert (link_keys(project), (project / ".ptsite-secret.new").exists()) == (links, False)


def test_a_lock_file_that_a_power_cut_left_blocks_nobody(tmp_path):
    (tmp_path / ".ptsite-lock").touch()
    with try_lock(tmp_path):
        assert try_lock(tmp_path) is None
    assert not list(tmp_path.iterdir())


def test_only_the_writing_package_puts_a_file_in_its_place():
    writes = re.compile(r"\.(write_bytes|write_text|rename)\(|os\.replace|shutil\.(copy|move)")
    sources = (REPOSITORY / "ptsite").rglob("*.py")
    found = {
        path.relative_to(REPOSITORY / "ptsite").as_posix()
        for path in sources
        if path.parent.name != "writing" and writes.search(path.read_text("utf-8"))
    }
    # These write into a scratch folder: the staged site, an upload, and a return's copy.
    assert found == {"publish/site.py", "desk/actions.py", "workflow/receiving/receive.py"}
