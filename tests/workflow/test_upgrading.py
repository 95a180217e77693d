"""`ptsite upgrade` on a repository of release 1, and the files that it and `init` write."""

import os
import shutil
import subprocess
import sys
import types
from email.message import Message

import markdown
import pytest
import yaml

from ptsite.evaluate import mandel
from ptsite.workflow import requirements
from ptsite.workflow.init import SCAFFOLD, scaffold_files
from tests.providers import files_of, git, run_in
from tests.support import REPOSITORY, write_files

PUBLISH, HOOK = ".github/workflows/publish.yml", "deploy/post-receive"
OLD_WHEEL = "vendor/ptsite-0.1.0-py3-none-any.whl"
NOW = scaffold_files(SCAFFOLD)


@pytest.fixture
def project(tmp_path):
    folder = shutil.copytree(REPOSITORY / "tests/compatibility/release-1", tmp_path / "pt")
    write_files(folder, scaffold_files(SCAFFOLD.with_name("earlier-scaffolds") / "1", python="3.9"))
    pins = f"{requirements.HEADING}\n./{OLD_WHEEL}\nNumPy==1.0\n# ours\nmkdocs-glightbox==0.4\n"
    own = {
        "requirements.txt": pins,
        OLD_WHEEL: "old",
        ".gitignore": ".ptsite-secret*\r\n!preview/\r\n",
    }
    write_files(folder, own)
    (folder / HOOK).chmod(0o755)
    return folder


def edit(path, old, new):
    assert old in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old, new))


def test_it_renews_all_shows_that_and_touches_no_round(project):
    before, rounds = files_of(project), files_of(project / "rounds")
    tried = run_in(project, "upgrade", "--dry-run")
    assert files_of(project) == before
    done = run_in(project, "upgrade")
    assert done.exit_code == 0 and done.stdout == tried.stdout and "Warning" not in done.stderr
    for said in (
        "+      - name: Deploy only the head of main",
        "-NumPy==1.0",
        "No figure or signal would differ, in 2 rounds",
    ):
        assert said in done.stdout
    assert "copy deploy/post-receive again" in done.stderr and "5 May 2027" in done.stderr

    after = files_of(project)
    assert [name for name in (PUBLISH, HOOK, ".gitattributes") if after[name] != NOW[name]] == []
    assert files_of(project / "rounds") == rounds and os.access(project / HOOK, os.X_OK)
    _, wheel, *pins = after["requirements.txt"].decode().splitlines()
    assert (
        [name for name in after if name.startswith("vendor/")]
        == [wheel.removeprefix("./")]
        != [OLD_WHEEL]
    )
    assert pins[-2:] == ["# ours", "mkdocs-glightbox==0.4"] and "NumPy==1.0" not in pins
    assert b"outbox/\r\n" in after[".gitignore"] and after[".gitignore"].endswith(b"!preview/\r\n")
    assert b"-m ptsite desk\r\n" in after["desk.cmd"] and b"desk.cmd" in after[".gitignore"]
    assert os.access(project / "desk.command", os.X_OK)
    assert run_in(project, "upgrade").stdout.startswith("Nothing needs renewing.")
    assert files_of(project) == after


@pytest.mark.skipif(not shutil.which("git"), reason="joining edits needs git")
def test_own_edits_are_kept_and_a_conflict_changes_nothing(project):
    edit(project / PUBLISH, b"name: Publish\n", b"name: Ours\n")
    edit(project / PUBLISH, b"\n", b"\r\n")
    edit(project / HOOK, b"export PTSITE_SECRET", b"export PTSITE_SECRET OURS=1")
    (project / ".github/workflows/check.yml").unlink()
    hook, done = (project / HOOK).read_bytes(), run_in(project, "upgrade")
    expected = NOW[PUBLISH].replace(b"name: Publish\n", b"name: Ours\n").replace(b"\n", b"\r\n")
    assert (project / PUBLISH).read_bytes() == expected
    assert ((project / HOOK).read_bytes(), (project / f"{HOOK}.new").read_bytes()) == (
        hook,
        NOW[HOOK],
    )
    assert "post-receive: is left as it is" in done.stderr
    assert not (project / ".github/workflows/check.yml").exists()


@pytest.mark.parametrize(
    ("extensions", "then"),
    [
        ("", ["ptsite.guard"]),
        ("markdown_extensions:  # ours\n    - toc\n", ["ptsite.guard", "toc"]),
        ("markdown_extensions: [toc]\n", ["toc"]),
    ],
)
def test_the_sites_settings_gain_the_guard_or_a_warning(project, extensions, then):
    write_files(project, {"mkdocs.yml": f"site_name: Ours\n{extensions}plugins: [ptsite]"})
    said = run_in(project, "upgrade").stderr
    settings = yaml.safe_load((project / "mkdocs.yml").read_bytes())
    assert (settings["markdown_extensions"], settings["plugins"]) == (then, ["ptsite"])
    assert ("Add ptsite.guard" in said) == (then == ["toc"])


def test_it_names_the_series_whose_figures_would_differ(project, monkeypatch):
    usual = mandel.mandel_h
    monkeypatch.setattr(mandel, "mandel_h", lambda *given: 1.1 * usual(*given))
    said = run_in(project, "upgrade").stdout
    assert "this ptsite would compute other figures for" in said and "No issued" not in said


def test_the_earlier_scaffold_is_release_1s():
    if (
        not shutil.which("git")
        or subprocess.run(["git", "cat-file", "-e", "2b7cfde"], cwd=REPOSITORY).returncode
    ):
        pytest.skip("the history is not here")
    for name, content in files_of(SCAFFOLD.with_name("earlier-scaffolds") / "1").items():
        then = git(REPOSITORY, "show", f"2b7cfde:ptsite/manage/scaffold/{name}")
        assert content.decode().splitlines() == then.splitlines()


def package(version, python):
    metadata = Message()
    metadata["Requires-Python"] = python
    return types.SimpleNamespace(version=version, metadata=metadata)


def test_a_pin_holds_only_for_the_pythons_that_can_install_it(monkeypatch):
    needs = {"a": package("1", ">=3.9"), "b": package("2", ">=3.11.4"), "c": package("3", ">=3.12")}
    monkeypatch.setattr(requirements, "installed_needs", lambda *_: needs)
    monkeypatch.setattr(
        requirements, "sys", types.SimpleNamespace(version_info=types.SimpleNamespace(minor=13))
    )
    pins = requirements.requirement_files()["requirements.txt"].decode().splitlines()[2:]
    assert pins == ["a==1", "b==2", 'c==3; python_version >= "3.12"']


@pytest.mark.skipif(os.name == "nt", reason="the workflow runs on Linux")
@pytest.mark.parametrize(("gh", "status"), [("echo new", 1), ("echo mine", 0), ("exit 1", 1)])
def test_the_workflow_deploys_only_the_head_of_main(tmp_path, gh, status):
    *_, guard, deployment = yaml.safe_load(NOW[PUBLISH])["jobs"]["deploy"]["steps"]
    write_files(tmp_path, {"gh": f"#!/bin/sh\n{gh}\n"})
    (tmp_path / "gh").chmod(0o755)
    variables = {"PATH": f"{tmp_path}:{os.environ['PATH']}", "GITHUB_SHA": "mine"}
    assert subprocess.run(["bash", "-ec", guard["run"]], env=variables).returncode == status
    assert "deploy-pages" in deployment["uses"]


def test_the_sites_settings_stop_zensical(monkeypatch):
    extensions = yaml.safe_load(NOW["mkdocs.yml"])["markdown_extensions"][:1]
    assert markdown.markdown("a", extensions=extensions) == "<p>a</p>"
    monkeypatch.setitem(sys.modules, "zensical", types.ModuleType("zensical"))
    with pytest.raises(RuntimeError, match="would have no rounds"):
        markdown.markdown("a", extensions=extensions)
