"""From an installed package, with no checkout in sight, to a link opened on a pushed site."""

import csv
import io
import os
import shutil
import subprocess
import sys
import sysconfig
import venv

import openpyxl
import pytest
import yaml
from playwright.sync_api import expect

from tests.providers import LABS, files_of, run_in
from tests.support import REPOSITORY, WITHOUT_LESSONS, write_files
from tests.unsealing import pdf_text

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the hook is for a Unix server")

GIT_IDENTITY = {
    f"GIT_{role}_{part}": value
    for role in ("AUTHOR", "COMMITTER")
    for part, value in (("NAME", "Coordinator"), ("EMAIL", "office@example.org"))
}
ENVIRONMENT = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"} | GIT_IDENTITY


def sh(folder, *command, status=0):
    done = subprocess.run(
        list(map(str, command)), cwd=folder, env=ENVIRONMENT, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done.stdout + done.stderr


def commit(folder):
    sh(folder, "git", "add", "-A")
    sh(folder, "git", "commit", "-qm", "Change")


def install(folder, requirement, cwd=None):
    """Into a new environment, which borrows this one's libraries but not its ptsite."""
    venv.create(folder)
    (packages,) = folder.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python = folder / "bin/python"
    sh(
        cwd or folder,
        python,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--ignore-installed",
        requirement,
    )
    assert str(packages) in sh(folder, python, "-c", "import ptsite; print(ptsite.__file__)")
    return folder / "bin/ptsite"


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    for name in ("ptsite", "content"):
        shutil.copytree(
            REPOSITORY / name, folder / name, ignore=shutil.ignore_patterns("__pycache__")
        )
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(REPOSITORY / name, folder)
    sh(folder, "git", "init", "-q")
    commit(folder)
    return folder


def test_installed_from_git_it_makes_a_repository_whose_own_requirements_build_it(source, tmp_path):
    ptsite = install(tmp_path / "first", f"git+{source.as_uri()}")
    sh(tmp_path, ptsite, "init", "provider")
    sh(tmp_path / "provider", ptsite, "build", "--strict")
    assert "already exists" in sh(tmp_path, ptsite, "init", "provider", status=1)

    _, own, *pins = (tmp_path / "provider/requirements.txt").read_text().splitlines()
    assert "mkdocs==1.6" in " ".join(pins)
    runner = install(tmp_path / "runner", own, cwd=tmp_path / "provider")
    sh(tmp_path / "provider", runner, "build", "--strict", "--site-dir", tmp_path / "again")
    assert files_of(tmp_path / "again").keys() == files_of(tmp_path / "provider/site").keys()
    assert (tmp_path / "again/methods/mandel/index.html").exists()


def test_this_repository_publishes_with_the_workflow_that_providers_get():
    given = (REPOSITORY / "ptsite/workflow/scaffold/dot-github/workflows/publish.yml").read_text()
    own = (REPOSITORY / ".github/workflows/publish.yml").read_text()
    assert own == given.replace("@PYTHON@", "3.11").replace("-r requirements.txt", ".")


def fill_in(sheet, target, value):
    workbook = openpyxl.load_workbook(sheet)
    rows = list(workbook.active.rows)
    (header,) = [
        cell for row in rows for cell in row if str(cell.value).lower() in ("value", "value 1")
    ]
    workbook.active.cell(header.row + 1, header.column, value)
    workbook.save(target)


def test_a_providers_year(source, tmp_path, host, new_page):
    sh(tmp_path, sys.executable, "-m", "pip", "wheel", "--no-deps", "--no-build-isolation", source)
    ptsite = install(tmp_path / "environment", next(tmp_path.glob("*.whl")))
    (tmp_path / "www").mkdir()
    url, provider, bare = (
        host(tmp_path / "www") + "pt/",
        tmp_path / "provider",
        tmp_path / "server.git",
    )
    folder = provider / "rounds/zm-2027-1"

    def run(*arguments):
        return sh(provider, ptsite, *arguments)

    def call(*arguments, status=0):
        """In this process, for what needs nothing of the package that `run` has not used."""
        result = run_in(provider, *arguments)
        assert result.exit_code == status, result.output
        return result.output

    def push():
        commit(provider)
        return sh(provider, "git", "push", "-q", bare, "main")

    def plan(**keys):
        current = yaml.safe_load((folder / "round.yml").read_text(encoding="utf-8"))
        write_files(folder, {"round.yml": yaml.safe_dump(current | keys, allow_unicode=True)})

    def links():
        return {
            row["lab"]: row["link"] for row in csv.DictReader(io.StringIO(call("links", "--csv")))
        }

    def opened(link):
        page = new_page(viewport={"width": 375, "height": 667})
        page.goto(link)
        return page

    # Set up the provider and its server.
    contact = ("--address", "1 Square", "--email", "office@example.org", "--url", url)
    sh(tmp_path, ptsite, "init", "provider", "--name", "Řeřicha: PT", *contact)
    # The test above builds the lessons, which would take most of each push.
    config = (provider / "mkdocs.yml").read_bytes()
    write_files(provider, {"mkdocs.yml": config + WITHOUT_LESSONS.encode()})
    sh(provider, "git", "init", "-q", "-b", "main")
    sh(tmp_path, "git", "init", "-q", "--bare", bare)
    shutil.copy(provider / "deploy/post-receive", bare / "hooks")
    settings = {
        "site": tmp_path / "www/pt",
        "secretFile": provider / ".ptsite-secret",
        "command": ptsite,
    }
    for name, value in settings.items():
        sh(bare, "git", "config", f"ptsite.{name}", value)

    # Plan a round, enrol eight laboratories, and send links and sheets.
    labs = list(LABS)[:8]
    rows = "".join(f"{lab},{LABS[lab]},,lab@{lab}.example,1\n" for lab in labs)
    write_files(provider, {"rounds/laboratories.csv": f"lab,name,address,email,generation\n{rows}"})
    run("new", "ZM 2027/1")
    plan(
        status="open", measurands=[{"id": "fc", "name": "Strength", "unit": "MPa", "replicates": 1}]
    )
    ids = dict(line.split(": ") for line in call("enrol", "zm-2027-1", *labs).splitlines())
    run("sheets", "zm-2027-1")
    assert "Published." in push()
    assert ".ptsite-secret" not in sh(provider, "git", "ls-files")
    assert list(bare.glob("ptsite-cache/build/*.kept"))
    first_links = links()

    # Take in untidy returns, one of them the sheet from behind a link.
    page = opened(first_links["alpha"])
    with page.expect_download() as download:
        page.get_by_role("link", name="Record sheet").click()
    download.value.save_as(tmp_path / "sheet.xlsx")
    (folder / "results").mkdir(exist_ok=True)
    fill_in(tmp_path / "sheet.xlsx", folder / "results/Re FW final (2).xlsx", 49.2)
    sent = dict(
        zip(labs[1:], ["49,6", "4g,8", "50,0", "50,1", "50,3", "51,4", "53,0"], strict=True)
    )
    for lab, value in sent.items():
        header = "Výsledky\r\n\r\nÚčastník;Charakteristika;Hodnota;Jednotka\r\n"
        text = f"{header}{ids[lab]};FC;{value};N/mm2\r\n"
        write_files(folder, {f"results/{lab}.csv": text.encode("cp1250")})

    # A push with a faulty round leaves the previous site in place.
    before = files_of(tmp_path / "www/pt")
    plan(status="published", coordinator="Coordinator", authorised_by="Manager", items="Prisms.")
    assert "charlie.csv, line 4" in call("check", status=1)
    assert "NOT PUBLISHED" in push()
    assert files_of(tmp_path / "www/pt") == before

    # Mend it, exclude a result, look, and publish.
    path = folder / "results/charlie.csv"
    path.write_bytes(path.read_bytes().replace(b"4g", b"49"))
    plan(decisions=[{"participant": ids["alpha"], "action": "exclude", "reason": "Tested late"}])
    assert "Tested late" in call("evaluate", "zm-2027-1")
    plan(decisions=[])
    assert "Published." in push()
    page = opened(first_links["golf"])
    expect(page.locator(".pt-verdict")).to_contain_text("Satisfactory")
    expect(page.locator(".pt-verdict")).to_be_in_viewport()

    # Issue, amend, and revoke a link.
    write_files(folder, {"commentary.md": "Agreement was good."})
    run("issue", "zm-2027-1")
    plan(
        decisions=[
            {"participant": ids["hotel"], "action": "correct", "value": 50.0, "reason": "A slip"}
        ]
    )
    assert ids["golf"] in call("issue", "zm-2027-1", "--amend", "A late correction")
    path = provider / "rounds/laboratories.csv"
    path.write_bytes(path.read_bytes().replace(b"bravo.example,1", b"bravo.example,2"))
    assert "Published." in push()
    page.reload()
    expect(page.get_by_text("An amendment changed your rating")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("link", name="Certificate").click()
    assert "This certificate replaces" in pdf_text(download.value.path().read_bytes())
    revoked = opened(first_links["bravo"])
    expect(revoked.get_by_role("alert")).to_contain_text("ask the provider for a new one")
    revoked.troubles[:] = [trouble for trouble in revoked.troubles if "404" not in trouble]
    expect(opened(links()["bravo"]).get_by_text(LABS["bravo"], exact=True)).to_be_visible()
    assert len(list((tmp_path / "www/pt.releases").iterdir())) == 1

    # Start next year's round, and export a course.
    call("new", "ZM 2028/1", "--from", "zm-2027-1")
    run("check")
    write_files(provider, {"mkdocs.yml": config})
    run("course", tmp_path / "course")
    assert (tmp_path / "course/index.html").exists()
