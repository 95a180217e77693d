"""Small rounds and projects for tests."""

from pathlib import Path

import yaml
from click.testing import CliRunner

import ptsite
from ptsite.cli import main

REPOSITORY = Path(__file__).parent.parent
STRENGTH = {"id": "fc", "name": "Compressive strength", "unit": "N/mm²", "replicates": 1}
CONFIG = "site_name: Test\ndocs_dir: content\ntheme: material\nplugins: [search, ptsite]\n"
WITHOUT_LESSONS = "exclude_docs: |\n  /methods/\n  /uncertainty/\n  /cs/\n"
ORDINARY = [49.2, 49.6, 49.8, 50.0, 50.1, 50.3, 50.9]


def results_csv(cells, measurand="fc"):
    """From {id: value or replicates}, or from a list, whose IDs are P01, P02, …"""
    if not isinstance(cells, dict):
        cells = {f"P{i:02}": values for i, values in enumerate(cells, start=1)}
    rows = [
        f"{participant},{measurand},{value}"
        for participant, values in cells.items()
        for value in (values if isinstance(values, list | tuple) else [values])
    ]
    return "\n".join(["participant,measurand,value", *rows]) + "\n"


def write_round(folder, results=ORDINARY, files=None, **keys):
    """`results` is the file's text or bytes, what `results_csv` takes, or None for no file."""
    folder.mkdir(parents=True, exist_ok=True)
    plan = {
        "format": 1,
        "code": folder.name,
        "title": "A test round",
        "status": "published",
        "visibility": "public",
        "measurands": [STRENGTH],
    } | keys
    contents = {"round.yml": yaml.safe_dump(plan, allow_unicode=True, sort_keys=False)}
    if results is not None:
        ready = isinstance(results, str | bytes)
        contents["results.csv"] = results if ready else results_csv(results)
    write_files(folder, contents | (files or {}))
    return folder


def write_files(folder, contents):
    for name, content in contents.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)


def write_project(folder, lessons=False):
    """The least that builds. The lessons would take most of each build's time."""
    write_files(folder, {"mkdocs.yml": CONFIG if lessons else CONFIG + WITHOUT_LESSONS})
    (folder / "content").mkdir(exist_ok=True)
    (folder / "rounds").mkdir(exist_ok=True)
    return folder


def evaluated(folder):
    """The JSON's list of series."""
    return ptsite.evaluation_json(ptsite.evaluate_round(ptsite.read_round(folder)))["results"]


def run(*arguments):
    """The command, in this process. An unexpected exception fails the test."""
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def within(now, then):
    """Whether JSON still has all that it had. It may have gained keys."""
    if isinstance(then, dict):
        return isinstance(now, dict) and all(k in now and within(now[k], then[k]) for k in then)
    if isinstance(then, list):
        return isinstance(now, list) and len(now) == len(then) and all(map(within, now, then))
    return now == then
