"""A build from kept work against one from nothing."""

import random
import shutil
from dataclasses import dataclass, field
from pathlib import Path

import pytest

from ptsite.errors import InputError
from ptsite.publish import build_site, pipeline
from ptsite.publish.cache import BuildCache, cache_folder
from tests.providers import (
    LABS,
    VALUES,
    add_round,
    files_of,
    git,
    link_keys,
    roster,
    run_in,
    write_provider,
)
from tests.support import write_files, write_project, write_round
from tests.unsealing import opened_by

NEW_NAME = "Julietflint Works"


@dataclass
class Provider:
    """Two rounds of one scheme, and the changes that can be made to them."""

    folder: object
    values: dict = field(default_factory=lambda: {"r1": VALUES, "r2": VALUES})
    held: set = field(default_factory=set)
    generations: dict = field(default_factory=dict)
    names: dict = field(default_factory=dict)
    czech: set = field(default_factory=set)

    def write(self):
        file = self.folder / "rounds/provider.yml"
        secret = self.folder / ".ptsite-secret"
        stays = {path: path.read_text("utf-8") for path in (file, secret) if path.exists()}
        write_provider(self.folder, self.generations, self.names)
        for path, text in stays.items():
            path.write_text(text.replace("language: cs\n", ""), "utf-8")
        file.write_text(
            file.read_text("utf-8") + "language: cs\n" * ("site" in self.czech), "utf-8"
        )
        for name, visibility in (("r1", "participants"), ("r2", "public")):
            files = {
                "participants.csv": roster(hold=[lab for at, lab in self.held if at == name]),
                "commentary.md": f"Prisms by {NEW_NAME}." if name == "r1" else "Fine.",
            }
            keys = {"language": "cs" if name in self.czech else "en", "visibility": visibility}
            add_round(self.folder, name, self.values[name], files, scheme="S", **keys)
        return self.folder

    def result(self, draw):
        name = draw.choice(["r1", "r2"])
        self.values[name] = self.values[name] | {draw.choice(list(VALUES)): draw.randint(45, 60)}

    def hold(self, draw):
        self.held ^= {(draw.choice(["r1", "r2"]), draw.choice(["alpha", "bravo"]))}

    def revocation(self, draw):
        lab = draw.choice(list(LABS))
        self.generations[lab] = self.generations.get(lab, 1) + 1

    def new_name(self, _):
        self.names = self.names | {"juliet": "Otherchert" if "juliet" in self.names else NEW_NAME}

    def renaming(self, draw):
        self.names = self.names | {
            draw.choice(["alpha", "india"]): f"Renamedjasper {draw.random()}"
        }

    def secret(self, _):
        assert run_in(self.folder, "secret", "--new", "--yes").exit_code == 0

    def language(self, draw):
        self.czech ^= {draw.choice(["r1", "r2", "site"])}


def unsealed(project, cache, scratch):
    """All that a build gives, as its readers would see it."""
    try:
        site = build_site(project / "rounds", cache=cache)
    except InputError as error:
        return str(error)
    write_files(scratch, site.sealed)
    opened = {lab: opened_by(scratch, key) for lab, key in link_keys(project).items()}
    shutil.rmtree(scratch)
    return opened, site.all_pages, site.files, site.snippets, site.warnings, set(site.sealed)


@pytest.fixture
def built(monkeypatch):
    """The folders of the rounds that were not taken as they were kept."""
    names, in_processes = [], pipeline.in_processes

    def watched(work, folders):
        # Laboratories are done by the same function.
        names.extend(folder.name for folder in folders if isinstance(folder, Path))
        return in_processes(work, folders)

    monkeypatch.setattr(pipeline, "in_processes", watched)
    return names


@pytest.mark.parametrize("seed", range(2))
def test_after_any_changes_a_kept_build_equals_a_fresh_one(tmp_path, seed):
    draw, provider, cache = random.Random(seed), Provider(tmp_path / "p"), tmp_path / "cache"
    changes = ["result", "hold", "revocation", "renaming", "secret", "language", "new_name"]
    draw.shuffle(changes)
    changes.insert(draw.randint(changes.index("new_name") + 1, len(changes)), "new_name")
    # One stays in memory, as under `serve`. The other starts from the disk each time.
    serving, last, refusals = BuildCache(), None, []
    for change in (None, *changes):
        if change:
            getattr(provider, change)(draw)
        fresh = unsealed(provider.write(), None, tmp_path / "site")
        assert unsealed(provider.folder, BuildCache(cache), tmp_path / "site") == fresh, change
        assert unsealed(provider.folder, serving, tmp_path / "site") == fresh, change
        refusals += [fresh] if isinstance(fresh, str) else []
        assert fresh != last or isinstance(fresh, str), f"{change} changed nothing"
        last = fresh
    assert refusals
    assert all("commentary.md" in text and "juliet" in text for text in refusals)


def test_only_what_changed_is_built_and_sealed_again(tmp_path, built):
    provider, cache = Provider(tmp_path / "p"), tmp_path / "cache"
    first = build_site(provider.write() / "rounds", cache=BuildCache(cache)).sealed
    provider.names = {"kilo": "Kilogabbro Testing"}
    second = build_site(provider.write() / "rounds", cache=BuildCache(cache)).sealed
    assert built == ["r1", "r2"]
    assert first.items() < second.items()

    provider.values["r2"] = VALUES | {"77": 58}
    third = build_site(provider.write() / "rounds", cache=BuildCache(cache)).sealed
    assert built[2:] == ["r2"]
    assert 0 < len(dict(third.items() - second.items())) < len(third)
    assert not third.items() & build_site(provider.folder / "rounds").sealed.items()


def test_kept_work_serves_a_checkout_in_another_folder(tmp_path, built, monkeypatch):
    first, cache = Provider(tmp_path / "one").write(), tmp_path / "cache"
    assert run_in(first, "issue", "r1").exit_code == 0
    monkeypatch.chdir(first)
    unsealed(first, BuildCache(cache), tmp_path / "site")
    monkeypatch.chdir(second := first.rename(tmp_path / "two"))
    kept = unsealed(second, BuildCache(cache), tmp_path / "site")
    assert built == ["r1", "r2"]
    assert kept == unsealed(second, None, tmp_path / "site")


def test_another_ptsite_builds_everything_again(tmp_path, built, monkeypatch):
    project, cache = Provider(tmp_path / "p").write(), tmp_path / "cache"
    build_site(project / "rounds", cache=BuildCache(cache))
    before = set(files_of(cache))
    monkeypatch.setattr("ptsite.publish.cache.software_stamp", lambda: "later")
    build_site(project / "rounds", cache=BuildCache(cache))
    assert built == ["r1", "r2"] * 2
    assert before & set(files_of(cache)) == {"build/.gitignore"}


@pytest.mark.parametrize("damage", ["cut", "emptied", "flipped", "swapped", "folders", "a file"])
def test_damaged_work_is_done_again(tmp_path, damage):
    project, cache = Provider(tmp_path / "p").write(), tmp_path / "cache"
    fresh = unsealed(project, BuildCache(cache), tmp_path / "site")
    files = {path: path.read_bytes() for path in cache.rglob("*.kept")}
    for (path, own), other in zip(files.items(), reversed(files.values()), strict=True):
        flipped = own[:40] + bytes([own[40] ^ 1]) + own[41:]
        path.write_bytes({"cut": own[:-9], "flipped": flipped, "swapped": other}.get(damage, b""))
        if damage == "folders":
            path.unlink()
            path.mkdir()
    if damage == "a file":
        shutil.rmtree(cache)
        cache.write_text("in the way")
    assert files
    assert unsealed(project, BuildCache(cache), tmp_path / "site") == fresh


def test_the_folder_is_unreadable_ignored_by_git_and_optional(tmp_path):
    project = Provider(tmp_path).write()
    git(project, "init")
    assert run_in(project, "build", "--no-cache").exit_code == 0
    assert not (project / ".ptsite-cache").exists()
    assert run_in(project, "build").exit_code == 0
    kept = b"".join(files_of(project / ".ptsite-cache").values())
    assert len(kept) > 100_000
    assert not any(word in kept for word in (b"Bravomarl", b"1398b", b"Prisms", b"alpha"))
    assert "ptsite-cache" not in git(project, "status", "--short", "--untracked-files=all")
    assert not list((project / "site").rglob("*.kept"))


@pytest.mark.parametrize("inside", ["docs", "site", "rounds"])
def test_nothing_is_kept_where_it_would_be_published_or_read(tmp_path, monkeypatch, inside):
    published = [tmp_path / "docs", tmp_path / "site"]
    assert cache_folder(tmp_path / "rounds", published) == tmp_path / ".ptsite-cache"
    monkeypatch.setenv("PTSITE_CACHE", str(tmp_path / inside / "kept"))
    assert cache_folder(tmp_path / "rounds", published) is None


@pytest.mark.parametrize("provider", [None, "secret_fingerprint: demonstration\n"])
def test_without_a_private_secret_no_pickle_is_written_or_loaded(tmp_path, monkeypatch, provider):
    write_round(write_project(tmp_path) / "rounds/r1")
    if provider:
        write_files(tmp_path, {"rounds/provider.yml": f"format: 1\nname: Ours\n{provider}"})
    monkeypatch.setattr("ptsite.publish.cache._Unpickler", None)
    for _ in range(2):
        assert build_site(tmp_path / "rounds", cache=BuildCache(tmp_path / "cache")).pages
    assert not (tmp_path / "cache").exists()
