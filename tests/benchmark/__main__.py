"""Prints a Markdown table. Name some of the groups to run only those."""

import compileall
import shutil
import socket
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import suppress
from pathlib import Path

import numpy as np

import ptsite
from ptsite.stats.q_hampel import q_hampel
from tests.benchmark import projects
from tests.benchmark.measuring import (
    PTSITE,
    RUNS,
    compressed_kilobytes,
    cost,
    megabytes_of,
    seconds,
    visiting,
)
from tests.desk.driving import desk_process
from tests.providers import git, link_keys, run_in
from tests.support import REPOSITORY, write_files, write_project

IMPORTS = "import pandas, scipy.stats, pint; pint.UnitRegistry()"
FRESH_BUILD = [*PTSITE, "build", "--no-cache"]
RELEASE_2 = "1a30cc2"
ISSUE_21 = """
import pathlib, sys
from tests.benchmark.projects import issued_archive
issued_archive(pathlib.Path(sys.argv[1]), 21)
"""
LARGEST_Q_HAMPEL = """
import numpy as np
from ptsite.stats.q_hampel import q_hampel
q_hampel(list(np.random.default_rng(1).normal(100, 2, (5000, 3))))
"""


def report(work, found, target, met):
    print(f"| {work} | {found} | {target} | {'met' if met else 'MISSED'} |", flush=True)


def ratio(work, taken, baseline, of, most):
    found = f"{taken:.3g} s, {taken / baseline:.3g} × {of} ({baseline:.3g} s)"
    report(work, found, f"{most} ×", taken <= most * baseline)


def memory(work, megabytes, most):
    report(work, f"{megabytes:.0f} MB", f"{most} MB", megabytes < most)


def download(work, kilobytes, most):
    report(work, f"{kilobytes:.0f} kB compressed", f"{most} kB", kilobytes <= most)


def commands(scratch):
    small, large = (
        projects.simulated_round(scratch / f"r{series}", series, participants)
        for series, participants in ((60, 30), (200, 300))
    )
    project = projects.issuable(scratch / "checked", 40, 300)
    works = {
        "`ptsite --help`": ([*PTSITE, "--help"], 0.2),
        "`check`, 40 × 300 × 3": ([*PTSITE, "check"], 3),
        "`evaluate --json`, 60 × 30 × 3": ([*PTSITE, "evaluate", small, "--json"], 0.85),
        "`evaluate --json`, 200 × 300 × 3": ([*PTSITE, "evaluate", large, "--json"], 1.5),
    }
    # In turn, so that a busy moment of the machine falls on all alike.
    every = [[sys.executable, "-c", IMPORTS], *(command for command, _ in works.values())]
    runs = [[cost(command, project, runs=1) for command in every] for _ in range(RUNS)]
    baseline, *medians = map(statistics.median_low, zip(*runs, strict=True))
    imports = baseline.seconds
    for (work, (_, most)), found in zip(works.items(), medians, strict=True):
        ratio(work, found.seconds, imports, "the imports", most)
    memory("its memory", medians[-1].megabytes, 500)
    again = statistics.median(_outcomes_again(scratch / "decided"))
    ratio("the Outcome of 33 × 22 again, after a decision", again, imports, "the imports", 0.15)


def _outcomes_again(folder):
    """Yield the time of each of five, in this process, which has made one before."""
    ptsite.outcome(projects.simulated_round(folder, 33, 22, levels=3))
    for id_ in range(1000, 1005):
        decision = {"participant": str(id_), "measurand": "M0", "action": "exclude", "reason": "So"}
        projects.simulated_round(folder, 33, 22, levels=3, decisions=[decision])
        yield seconds(lambda: ptsite.outcome(folder))


def desk(scratch):
    """The results are returned workbooks, which take longest to read."""
    project = projects.returned_round(scratch / "pt", 33, 22)
    imports = cost([sys.executable, "-c", IMPORTS]).seconds
    opener = urllib.request.build_opener(urllib.request.HTTPCookieProcessor())
    with desk_process(project) as address:

        def time_of(path):
            return seconds(lambda: opener.open(f"{address.partition('/?')[0]}/{path}").read())

        opener.open(address).read()
        names = ("", "plan", "participants", "items", "returns", "review", "report", "mail/", "log")
        paths = ["", "publish", *(f"rounds/r/{name}" for name in names)]
        shown = {path: statistics.median(time_of(path) for _ in range(RUNS)) for path in paths}
        slowest = max(shown, key=shown.get)
        ratio(f"the desk's slowest screen, /{slowest}", shown[slowest], imports, "the imports", 0.3)
        asked = "rounds/r/review/effect?action=exclude&measurand=M0&level=A&participant="
        effect = statistics.median(time_of(f"{asked}{1000 + n}") for n in range(RUNS))
        ratio("the preview of a decision", effect, imports, "the imports", 0.3)
        again = []
        for id_ in range(1000, 1000 + RUNS):
            decide = ["decide", "r", "exclude", "--participant", id_, "--reason", "So"]
            assert run_in(project, *decide).exit_code == 0
            again.append(time_of("rounds/r/review"))
        ratio("Review, after a decision", statistics.median(again), imports, "the imports", 0.3)


def issuing(scratch):
    def issued(series, participants):
        project = projects.issuable(scratch / f"{series}x{participants}", series, participants)
        projects.settle_doubts(project / "rounds/r")
        return cost([*PTSITE, "issue", "r"], project, runs=1)

    ordinary = issued(60, 30)
    memory("`issue`, 60 × 30", ordinary.megabytes, 600)
    for series, participants in ((60, 300), (600, 30)):
        large = issued(series, participants)
        memory(f"`issue`, {series} × {participants}", large.megabytes, 2000)
        ratio("its time", large.seconds, ordinary.seconds, "60 × 30", 10)


def against_release_2(scratch):
    """Both build the same rounds, which release 2 must therefore issue."""
    source, archive = scratch / "release", scratch / "archive"
    git(REPOSITORY, "archive", "--output", scratch / "release.tar", RELEASE_2)
    shutil.unpack_archive(scratch / "release.tar", source)
    compileall.compile_dir(source / "ptsite", quiet=1)
    subprocess.run([sys.executable, "-c", ISSUE_21, archive], cwd=source, check=True)

    def costs(command, name):
        project = projects.first_rounds(archive, 20, scratch / name)
        yield cost([*command, "build"], project, runs=1)
        shutil.copytree(archive / "rounds/r020", project / "rounds/r020")
        yield cost([*command, "build"], project, runs=1)
        projects.archive_round(project, 21)
        yield cost([*command, "issue", "r021"], project, runs=1)

    # In turn, so that a busy moment of the machine falls on both alike.
    commands = {"then": ["env", f"PYTHONPATH={source}", *PTSITE], "now": PTSITE}
    runs = [[list(costs(c, f"{name}{n}")) for name, c in commands.items()] for n in range(RUNS)]
    works = ("building 20 issued rounds from nothing", "one more round", "`issue`, 20 × 30")
    for step, work in enumerate(works):
        then, now = (statistics.median_low(run[side][step] for run in runs) for side in (0, 1))
        ratio(work, now.seconds, then.seconds, "release 2", 1)
        memory("its memory", now.megabytes, round(then.megabytes))


def robust(_):
    from pt13528.robust import q_hampel as theirs

    cells = np.random.default_rng(1).normal(100, 2, (1000, 1)).tolist()
    own, other = q_hampel(cells), theirs(cells)
    np.testing.assert_allclose([own.mean, own.deviation], [other.location, other.scale], rtol=1e-6)
    taken, baseline = (
        min(seconds(lambda f=f: f(cells)) for _ in range(3)) for f in (q_hampel, theirs)
    )
    ratio("Q/Hampel, 1,000 participants", taken, baseline, "pt13528", 0.05)
    memory(
        "Q/Hampel, 5,000 × 3", cost([sys.executable, "-c", LARGEST_Q_HAMPEL], runs=1).megabytes, 300
    )


def demonstration(scratch):
    write_files(
        scratch, {"mkdocs.yml": "site_name: Empty\ntheme: material", "docs/index.md": "# Empty"}
    )
    empty = cost([sys.executable, "-m", "mkdocs", "build"], scratch).seconds
    built = cost([*FRESH_BUILD, "--site-dir", scratch / "demo"], REPOSITORY, runs=2).seconds
    ratio("building the demonstration site", built, empty, "an empty Material site", 25)

    sizes = []
    with visiting(scratch / "demo") as (browser, address, asked):
        for folder in (scratch / "demo").glob("methods/*/index.html"):
            with browser.new_page() as page:
                page.goto(f"{address}methods/{folder.parent.name}/", wait_until="networkidle")
            fetched = {path for path in asked if "plotly" not in path}
            sizes.append(compressed_kilobytes(scratch / "demo", fetched))
            asked.clear()
    download("the heaviest method page, without Plotly", max(sizes), 400)


def archive(scratch):
    source = projects.issued_archive(scratch / "all", 101)
    alone = cost(FRESH_BUILD, projects.first_rounds(source, 1, scratch / "1"), runs=2).seconds
    first = {}
    for count, most in ((20, 2), (100, 3)):
        hundred = projects.first_rounds(source, count, scratch / str(count))
        first[count], added = cost([*PTSITE, "build"], hundred, runs=1), f"rounds/r{count:03}"
        shutil.copytree(source / added, hundred / added)
        again = cost([*PTSITE, "build"], hundred, runs=1).seconds
        ratio(f"building again, with one added to {count}", again, alone, "that round alone", most)
    ratio(
        "building 100 issued rounds from nothing", first[100].seconds, first[20].seconds, "20", 5.5
    )
    memory("its memory", first[100].megabytes, 1000)
    for folder in ("site", "rounds", ".ptsite-cache"):
        memory(f"its {folder}/", megabytes_of(hundred / folder), 1000)

    with visiting(hundred / "site") as (browser, address, asked):
        page = browser.new_page()
        page.goto(f"{address}my/#k={link_keys(hundred)['lab7']}", wait_until="networkidle")
        page.locator(".pt-verdict").wait_for()
        size = compressed_kilobytes(hundred / "site", asked)
    download("the verdict of a laboratory with 100 rounds", size, 400)


def preview(scratch):
    project = projects.issued_archive(scratch / "100", 100)
    projects.archive_round(projects.empty_archive(scratch / "1"), 100)
    alone = cost(FRESH_BUILD, scratch / "1", runs=2).seconds
    ratio(
        "a changed decision among 100 rounds, under `serve`",
        _rebuild(project),
        alone,
        "that round alone",
        3,
    )


def _rebuild(project):
    projects.archive_round(project, 100)
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"127.0.0.1:{free.getsockname()[1]}"
    server = subprocess.Popen(
        [*PTSITE, "serve", "-a", address], cwd=project, stderr=subprocess.DEVNULL
    )

    def wait_for(text):
        for _ in range(6000):
            with (
                suppress(OSError),
                urllib.request.urlopen(f"http://{address}/rounds/r100/m0/a/") as page,
            ):
                if text in page.read().decode():
                    return
            time.sleep(0.1)
        raise TimeoutError(text)

    try:
        wait_for("Scores")
        time.sleep(3)
        decision = {"participant": "1003", "action": "exclude", "reason": "A changed decision"}
        projects.archive_round(project, 100, decisions=[decision])
        return seconds(lambda: wait_for("A changed decision"))
    finally:
        server.terminate()
        server.wait()


def large_report(scratch):
    write_project(scratch, lessons=True)
    for series in (4, 200):
        projects.simulated_round(scratch / f"rounds/r{series}", series, 300)
    cost([*PTSITE, "build"], scratch, runs=1)
    with visiting(scratch / "site") as (browser, address, _):

        def show(series):
            with browser.new_page(viewport={"width": 1300, "height": 1600}) as page:
                page.goto(f"{address}rounds/r{series}/m0/a/")
                page.locator(".barlayer .point").first.wait_for(state="attached")

        small, large = (min(seconds(lambda n=n: show(n)) for _ in range(3)) for n in (4, 200))
    ratio("showing a series of 200 × 300", large, small, "one of 4 × 300", 2)


if __name__ == "__main__":
    # As an installed ptsite is, and as the libraries of every baseline are.
    compileall.compile_dir(REPOSITORY / "ptsite", quiet=1)
    print("| Work | Found | At most | |\n|---|---|---|---|")
    for group in (
        commands,
        desk,
        robust,
        demonstration,
        against_release_2,
        archive,
        issuing,
        preview,
        large_report,
    ):
        if group.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            with tempfile.TemporaryDirectory() as folder:
                group(Path(folder))
