"""A name's letter case makes no difference, on any system."""

import shutil

import pytest

import ptsite
from ptsite.publish import build_site
from ptsite.read.project import read_project
from tests.providers import add_round, run_in, write_provider
from tests.support import REPOSITORY, write_files

LOGO = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'


def respelt(folder, *names):
    for name in names:
        # In two steps, since Wine ignores a change of case alone.
        (folder / name.lower()).rename(folder / "moved").rename(folder / name)


def test_each_file_is_found_whatever_its_case(tmp_path):
    project = write_provider(tmp_path, extra="logo: logo.svg")
    files = {
        "commentary.md": "Went well. ![a](prism.svg)",
        "plan.md": "Our plan.",
        "Prism.SVG": LOGO,
    }
    folder = add_round(project, files=files, visibility="public")
    write_files(project, {"rounds/Logo.svg": LOGO})
    respelt(folder, "Commentary.md", "PLAN.MD", "Round.yml", "Results.CSV", "Participants.csv")
    respelt(project / "rounds", "Provider.yml", "Laboratories.csv")

    site = build_site(project / "rounds")
    page = site.pages["rounds/r1"].html
    assert "Went well." in page and "Our plan." in page and "data:image/svg+xml" in page
    assert (site.provider.logo.name, site.warnings) == ("Logo.svg", [])

    # A round's address and keys come from its folder's own spelling.
    assert run_in(project, "issue", "R1").exit_code == 0
    assert ptsite.outcome(folder).plan.folder == "r1"
    (folder / "Commentary.md").rename(folder / "commentary.md")
    assert read_project(project / "rounds").rounds[0].issued
    (folder / "PLAN.MD").write_text("Another.")
    assert "PLAN.MD: was changed" in run_in(project, "check").stderr


def test_what_release_1_did_not_read_is_no_change_of_an_issued_round(tmp_path):
    project = shutil.copytree(REPOSITORY / "tests/compatibility/release-1", tmp_path / "old")
    (folder,) = {path.parent for path in project.glob("rounds/*/issued")}
    assert not (folder / "plan.md").exists()
    write_files(folder, {"Plan.md": "Never read."})
    # And on Windows it did read this one.
    respelt(folder, "Commentary.md")
    assert ptsite.outcome(folder).source == "issued"
    (folder / "Commentary.md").write_text("Changed.")
    assert ptsite.outcome(folder).source == "amendment"


def test_two_names_that_differ_only_in_case_warn(tmp_path):
    project = write_provider(tmp_path)
    folder = add_round(
        project, files={"Commentary.md": "Stray.", "notes/a.txt": "", "notes/A.txt": ""}
    )
    write_files(
        project, {"rounds/a.png": "1", "rounds/A.png": "2", "content/b.md": "", "content/B.md": ""}
    )
    if len(list(folder.glob("notes/*"))) == 1:
        pytest.skip("this disk cannot hold both")
    said = run_in(project, "check").stderr
    for first in ("Commentary.md", "A.txt", "A.png", "B.md"):
        assert f'{first.lower()}: differs from "{first}" only in letter case' in said
    assert ptsite.outcome(folder).statements.commentary == "All went well."
