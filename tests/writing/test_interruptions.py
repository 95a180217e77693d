"""Every command that writes, killed after each rename and failing at each write."""

import errno
import itertools
import json
import os
import re
import shutil
from collections import Counter
from functools import cache

import pytest

from ptsite.cli import main, teaching
from ptsite.publish import build_site
from ptsite.records.log import PENDING
from ptsite.teach import exercise
from ptsite.workflow import init, upgrading
from tests.providers import IDS, add_round, files_of, roster, run_in, write_provider
from tests.shortcuts import same_serials
from tests.support import write_files
from tests.writing.watching import watching

DATE = ("--date", "2026-03-01")
WRITING = {
    "init": ("init", "fresh"),
    "init in a folder": ("init", "empty"),
    "secret": ("secret", "--new", "--yes"),
    "new": ("new", "R 4", "--from", "open"),
    "enrol": ("enrol", "open", "india"),
    "applications": ("enrol", "open", "--from", "applications.csv"),
    "plan": ("plan", "open", *DATE),
    "dispatch": ("dispatch", "open", *DATE),
    "mail": ("mail", "open", "dispatch"),
    "receive": ("receive", "open", "sent.csv", "--from", "alpha", *DATE),
    "trail": ("trail", "issued", "0412", "--pdf", "trail.pdf"),
    "log": ("log", "open", "A call"),
    "decide": ("decide", "r1", "keep", "--participant", "0412", "--reason", "Sound", *DATE),
    "status": ("status", "open", "--to", "planned"),
    "review": ("review", "2026", "--pdf", "review.pdf"),
    "approve": ("approve", "r1", "--by", "Head"),
    "certificate": ("issue", "issued", "--certificate", "0412", "--amend", "A reason", *DATE),
    "links": ("links", "--output", "links.csv"),
    "sheets": ("sheets", "open"),
    "sheets in a folder": ("sheets", "open", "-o", "empty"),
    "evaluate": ("evaluate", "r1", "--xlsx", "figures.xlsx"),
    "issue": ("issue", "r1", *DATE),
    "amend": ("issue", "issued", "--amend", "A reason", *DATE),
    "preview": ("issue", "r1", "--preview", "look", *DATE),
    "build": ("build", "--no-cache"),  # Kept work may be left in any state: see test_cache.py.
    "course": ("course", "course"),
    "exercise": ("course", "empty", "--exercise", "1"),
    "upgrade": ("upgrade",),
    "course source": ("course", "empty", "--source"),
}
READING_ONLY = {"schema", "check", "compare", "history", "serve", "budget", "validate"}
READING_ONLY |= {"items"}
# The desk writes through the other commands' functions, and publish through git.
THROUGH_OTHERS = {"desk", "publish"}
# These write hundreds of files alike, and take seconds: the first few of each kind stand for all.
SAMPLED = {"build", "course", "course source"}
LOG = re.compile(r"/(log\.jsonl|\.gitattributes)$")
SCRATCH = re.compile(r"\.unfinished-|\.partial-|\.ptsite-lock")
ONCE = ("enrol", "applications", "plan", "issue", "amend", "certificate", "dispatch", "decide")


def test_every_command_is_tried_or_known_to_write_nothing():
    tried = {command[0] for command in WRITING.values()}
    assert tried | READING_ONLY | THROUGH_OTHERS == set(main.commands)


@pytest.fixture(scope="module", autouse=True)
def _contents_made_once(tmp_path_factory):
    """What is tried here is the writing. What takes seconds to work out is the same in each run."""
    built, sites = teaching._built, []

    def built_once(config_file, strict):
        if not sites:
            sites.append(
                shutil.copytree(built(config_file, strict), tmp_path_factory.mktemp("once") / "s")
            )
        return sites[0]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(teaching, "_built", built_once)
        patch.setattr(exercise, "exercise_files", cache(exercise.exercise_files))
        requirements = cache(init.requirement_files)
        for module in (init, upgrading):
            patch.setattr(module, "requirement_files", lambda: dict(requirements()))
        yield


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    project = write_provider(tmp_path_factory.mktemp("writing"))
    files = {"participants.csv": roster({lab: IDS[lab] for lab in ("alpha", "bravo")})}
    too_few = {"action": "confirm", "doubt": "unrated", "measurand": "fc", "reason": "Only two"}
    for name in ("r1", "issued"):
        add_round(project, name, {"0412": 49.2, "1398b": 49.6}, files, decisions=[too_few])
    add_round(project, "open", None, files | {"plan.md": "The plan."}, status="open")
    assert run_in(project, "issue", "issued", *DATE).exit_code == 0
    earlier = [
        "links.csv", "figures.xlsx", "look/report.pdf", "site/index.html", "site/.htaccess",
        "site/.git/HEAD", "course/index.html", "course/dropped.html", "requirements.txt",
    ]  # fmt: skip
    write_files(project, dict.fromkeys(earlier, "earlier"))
    write_files(project, {"course/.ptsite-course": "index.html\ndropped.html"})
    write_files(project, {"applications.csv": "name\nKilomarble\n"})
    write_files(project, {"sent.csv": "participant,measurand,value\n0412,fc,50\n"})
    (project / "empty").mkdir()
    return project


def visible(project):
    return {
        name: data
        for name, data in files_of(project).items()
        if not SCRATCH.search(name) and PENDING not in name
    }


def unlogged(files):
    return {name: data for name, data in files.items() if not LOG.search(name)}


def names(paths):
    """A handing's name is drawn anew in each run."""
    return sorted(re.sub(r"handing-\w+", "handing", path) for path in paths)


def within(files, folder):
    return {name: data for name, data in files.items() if name.startswith(f"{folder}/")}


def logged(project, round_):
    events = json.loads(run_in(project, "log", round_, "--json").stdout)
    return [
        (event["what"], event["lab"] if event["what"] != "dispatch" else "") for event in events
    ]


_built = set()


def builds(project):
    """Most states leave the secret and the rounds as an earlier one did."""
    paths = (*(project / "rounds").rglob("*"), *project.glob(".ptsite-secret*"))
    key = frozenset((p.relative_to(project), p.is_file() and p.read_bytes()) for p in paths)
    if key not in _built and build_site(project / "rounds").sealed:
        _built.add(key)
    return key in _built


def states_of_a_killed_run(project, command, folder, sampled):
    """A kill leaves the disk as it is at that moment, so a copy made then stands for it."""
    states, events = [], []

    def copy_after_a_rename(event, _):
        # One more state is that in the middle of writing.
        is_due = events[-1:] == ["os.rename"] or len(events) == 4
        if is_due and not (sampled and len(states) > 6):
            states.append(shutil.copytree(project, folder / str(len(states)), symlinks=True))
        events.append(event)

    with watching(project, copy_after_a_rename):
        result = run_in(project, *command)
    assert result.exit_code == 0, result.output
    return states


@pytest.mark.parametrize("name", WRITING)
def test_a_killed_command_loses_nothing_and_can_be_run_again(original, tmp_path, name):
    project = shutil.copytree(original, tmp_path / "project")
    before, command = visible(project), WRITING[name]
    states = states_of_a_killed_run(project, command, tmp_path, name in SAMPLED)
    after = visible(project)
    assert states
    assert after != before
    assert after == files_of(project)
    for state in states:
        found = visible(state)
        for path in {*before, *found} - {".ptsite-secret.new", "course/.ptsite-course"}:
            if not path.startswith("site/"):
                assert found.get(path) in (before.get(path), after.get(path)), path
        for folder in ("site", "fresh", "rounds/r-4", "rounds/r1", "rounds/issued"):
            whole = (within(unlogged(files), folder) for files in (before, after, {}))
            assert within(unlogged(found), folder) in whole
        assert builds(state)
        is_done = within(unlogged(found), "rounds") == within(unlogged(after), "rounds")
        assert is_done or all(
            found[path] == before.get(path) for path in found if path.endswith(".jsonl")
        )
        if is_done and name in ONCE:
            # A second run would be another act, so the log must have this one.
            assert logged(state, command[1]) == logged(project, command[1])
            assert run_in(state, "log", command[1], "A note").exit_code == 0
            assert logged(state, command[1])[:-1] == logged(project, command[1])
            assert not list(state.glob("rounds/*/.pending-*"))
            continue

        again = run_in(state, *command)
        assert again.exit_code == 0, again.output
        # The second run finds the laboratory added, and does not tidy the folder above the round.
        left = visible(state) if name == "applications" else files_of(state)
        assert names(left.keys() - {".ptsite-secret.old-2"}) == names(after)
        if name in ONCE:
            assert logged(state, command[1]) == logged(project, command[1])
        if name.startswith("init"):
            assert run_in(state / command[1], "secret").exit_code == 0


def listing(folder):
    return sorted((os.path.relpath(top, folder), *sorted(own)) for top, _, own in os.walk(folder))


def failing_at(number, name, failed):
    counter, seen = itertools.count(), Counter()

    def fail(event, path):
        seen[kind := (event, path.suffix == ".bin")] += 1
        if name in SAMPLED and seen[kind] > (6 if event == "os.rename" else 2):
            return
        if next(counter) == number:
            failed.append(path)
            raise OSError(errno.ENOSPC, "No space left on device")

    return fail


@pytest.mark.parametrize("name", WRITING)
def test_a_failed_write_changes_nothing_and_names_the_file(original, tmp_path, name):
    before, refusals = files_of(original), 0
    project, is_refused = None, False
    for number in itertools.count():
        # A refusal that left not even a folder behind spares the next run a copy.
        if not (is_refused and listing(project) == listing(original)):
            project = shutil.copytree(original, tmp_path / str(number))
        failed = []
        with same_serials(), watching(project, failing_at(number, name, failed)):
            result = run_in(project, *WRITING[name])
        if not (is_refused := result.exit_code != 0):
            assert within(files_of(project), "site").keys() >= within(before, "site").keys()
            assert not [path for path in files_of(project) if SCRATCH.search(path)]
        else:
            refusals += 1
            assert re.search(r"\w: could not be written: No space left", result.output), failed
            assert not SCRATCH.search(result.output)
            assert files_of(project) == before, failed
        if not failed:
            break
    assert refusals >= 4
