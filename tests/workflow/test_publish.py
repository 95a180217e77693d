"""`publish`, with a bare repository as the host."""

import contextlib
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from click.testing import CliRunner

from ptsite.cli import main
from tests.providers import VALUES, add_round, files_of, git, run_in, with_host, write_provider
from tests.support import write_files

pytestmark = pytest.mark.usefixtures("own_git")


@pytest.fixture
def project(tmp_path):
    project = write_provider(tmp_path / "pt")
    add_round(project, status="draft")
    write_files(project, {"content/index.md": "# Home\n"})
    with_host(project)
    return project


@pytest.fixture
def host(project):
    return project.with_name("pt-host.git")


@pytest.fixture
def colleague(project, host):
    publish(project)
    git(host.parent, "clone", "--config", "user.name=Colleague", host, "theirs")
    return host.with_name("theirs")


def publish(project):
    result = run_in(project, "publish", "--yes")
    assert result.exit_code == 0, result.output
    return result.stdout


def refused(project, host):
    def state():
        files = {name: x for name, x in files_of(project).items() if not name.startswith(".git/")}
        own = git(project, "status", "--porcelain"), git(project, "for-each-ref", "refs/heads")
        return files, own, git(host, "for-each-ref"), git(project, "worktree", "list")

    before, result = state(), run_in(project, "publish", "--yes")
    assert result.exit_code == 1 and state() == before
    return " ".join(result.stderr.split())


def hosted(host):
    return git(host, "ls-tree", "-r", "--name-only", "main").split()


def test_only_its_own_files_go_and_never_the_secret(project, host):
    others = ["inbox/a.eml", "links.csv", "rounds/.ptsite-secret.new", "rounds/r1/~$results.xlsx"]
    write_files(project, dict.fromkeys(others, "private"))
    git(project, "add", "links.csv")
    assert "new: rounds/r1/round.yml" in publish(project).replace("\\", "/")
    assert hosted(host) == [
        "content/index.md", "mkdocs.yml", "rounds/laboratories.csv", "rounds/provider.yml",
        "rounds/r1/commentary.md", "rounds/r1/participants.csv", "rounds/r1/results.csv",
        "rounds/r1/round.yml",
    ]  # fmt: skip
    assert git(host, "log", "--format=%an: %s", "main") == "Coordinator: Publish r1\n"
    assert git(project, "diff", "--cached", "--name-only") == "links.csv\n"
    assert publish(project) == "There was nothing to publish.\n"
    (project / "rounds/r1/commentary.md").unlink()
    assert publish(project).startswith("removed:")
    assert "rounds/r1/commentary.md" not in hosted(host)


def test_it_asks_first(project, host):
    with contextlib.chdir(project):
        result = CliRunner().invoke(main, ["publish"], input="n\n")
    assert result.exit_code == 1 and "Publish 8 files to" in result.output
    assert git(host, "for-each-ref") == ""


def test_a_site_that_would_not_build_stays_here(project, host):
    write_files(project, {"content/news.md": "Bravomarl Testing Ltd did well."})
    assert "nothing was published" in refused(project, host)


def test_colleagues_changes_are_taken_in_and_both_logs_kept(project, host, colleague):
    for clone, note in ((project, "First."), (colleague, None)):
        note and run_in(clone, "log", "r1", note)
        publish(clone)
    run_in(colleague, "log", "r1", "Theirs.")
    write_files(colleague, {"content/news.md": "News."})
    publish(colleague)
    run_in(project, "log", "r1", "Ours.")
    assert "Took in 1 commit of colleagues." in publish(project)
    assert git(project, "rev-parse", "HEAD") == git(host, "rev-parse", "main")
    log = run_in(project, "log", "r1").stdout
    assert "Theirs." in log and "Ours." in log and (project / "content/news.md").exists()
    assert git(project, "status", "--porcelain", "--untracked-files=no") == ""


def test_a_conflict_changes_nothing_and_its_remedy_works(project, host, colleague):
    path = "rounds/r1/commentary.md"
    before = (project / path).read_bytes()
    write_files(colleague, {path: "Theirs.\n"})
    publish(colleague)
    write_files(project, {path: "Ours.\n"})
    assert "commentary.md: was changed here, and also by Colleague" in refused(project, host)
    write_files(project, {path: before})
    publish(project)
    assert (project / path).read_text() == "Theirs.\n"


def test_changes_that_merge_into_a_faulty_site_are_refused(project, host, colleague):
    add_round(colleague, "r2", VALUES, code="The same", status="draft")
    publish(colleague)
    add_round(project, "r3", VALUES, code="The same", status="draft")
    assert "only beside colleagues' changes" in refused(project, host)


def test_another_history_is_never_overwritten(project, host, tmp_path):
    git(tmp_path, "clone", host, "other")
    git(tmp_path / "other", "commit", "--allow-empty", "--message", "Start")
    git(tmp_path / "other", "push", "origin", "HEAD:main")
    assert "has nothing in common" in refused(project, host)


def test_a_missing_or_wrong_host(project, host):
    git(project, "remote", "set-url", "origin", host.with_name("nowhere.git"))
    assert "Check the address" in refused(project, host)
    git(project, "remote", "remove", "origin")
    assert "has no host to push to" in refused(project, host)


def test_a_host_that_refuses_the_push(project, host):
    write_files(host, {"hooks/pre-receive": "#!/bin/sh\necho main is protected\nexit 1\n"})
    (host / "hooks/pre-receive").chmod(0o755)
    said = refused(project, host)
    assert "refused the changes" in said and "main is protected" in said


def test_a_refused_login_shows_no_password(project, host, monkeypatch):
    class Refusing(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_error(403)

        def log_message(self, *_):
            pass

    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Refusing) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        address = f"http://me:sesame@127.0.0.1:{server.server_port}/pt.git"
        git(project, "remote", "set-url", "origin", address)
        said = refused(project, host)
        server.shutdown()
    assert "refused your login" in said and "sesame" not in said
