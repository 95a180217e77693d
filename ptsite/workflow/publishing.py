"""Publishing by git: what has changed, and committing, merging and pushing that.

The commit and the merge are made apart from the clone, which follows only once the host has them.
So a conflict, or a host that refuses, changes nothing.
"""

import re
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ptsite.errors import Fault, Faults, InputError, Place, quoted, refusal
from ptsite.model.workflow import Event
from ptsite.read.site_config import SiteConfig, read_site_config
from ptsite.records.chain import json_digest
from ptsite.records.digests import exact_digest
from ptsite.records.log import read_log, settle_log
from ptsite.records.paths import LOG
from ptsite.seal.secret_file import SECRET_FILE
from ptsite.workflow.check import CheckReport
from ptsite.workflow.git import (
    GitFailed,
    git,
    git_answer,
    in_a_line,
    is_in_git,
    run_git,
    set_setting,
    setting,
    without_login,
)
from ptsite.workflow.mailing.sent import contacts_path
from ptsite.workflow.round_folder import Actor
from ptsite.writing import locked

PUBLISHED_BRANCH = "main"
_BESIDE_THE_CONFIG = (
    ".gitattributes", ".gitignore", ".github", "README.md", "deploy", "mail", "requirements.txt",
    "vendor",
)  # fmt: skip
_NEVER = (f"{SECRET_FILE}*", ".ptsite-lock", "~$*", ".~lock.*")
_REFUSED_LOGIN = re.compile(
    r"authentication failed|permission .*denied|could not read (username|password)|"
    r"host key verification|access denied|returned error: 40[13]",
    re.IGNORECASE,
)
_NO_REPOSITORY = re.compile(r"not appear to be a git repository|not found|error: 404")
_OVERTAKEN = re.compile(r"fetch first|non-fast-forward")

Checker = Callable[[SiteConfig], CheckReport]


@dataclass(frozen=True)
class Host:
    """The repository that is pushed to."""

    remote: str
    branch: str
    address: str

    @property
    def tracking(self) -> str:
        return f"refs/remotes/{self.remote}/{self.branch}"


@dataclass(frozen=True)
class Unpublished:
    """What the host lacks, as far as this clone knows."""

    files: dict[Path, str]
    """ptsite's own, and those in commits that were not pushed: "new", "changed" or "removed"."""
    host: Host | None

    @property
    def stamp(self) -> str:
        """Return a digest by which a person's yes holds for just these changes."""
        contents = (path.read_bytes() if path.is_file() else b"" for path in self.files)
        return json_digest([list(map(str, self.files)), list(map(exact_digest, contents))])

    def within(self, folder: Path) -> list[Path]:
        return [path for path in self.files if path.is_relative_to(folder.resolve())]


@dataclass(frozen=True)
class Publication:
    host: Host
    is_pushed: bool
    taken_in: int
    """The number of colleagues' commits."""
    said: str
    """What the host's hook wrote."""
    warnings: list[Fault]


def host_of(root: Path) -> Host | None:
    branch = git_answer(root, "symbolic-ref", "--short", "HEAD") or PUBLISHED_BRANCH
    listed = (git_answer(root, "config", "--list", "-z") or "").split("\0")
    settings = {key: value for key, _, value in (line.partition("\n") for line in listed)}
    remotes = [found[1] for key in settings if (found := re.fullmatch(r"remote\.(.+)\.url", key))]
    only = remotes if len(remotes) == 1 else []
    chosen = (settings.get(f"branch.{branch}.remote"), "origin", *only)
    if (remote := next((name for name in chosen if name in remotes), None)) is None:
        return None
    merged = settings.get(f"branch.{branch}.merge") or branch
    address = without_login(settings[f"remote.{remote}.url"])
    return Host(remote, merged.removeprefix("refs/heads/"), address)


def set_host(root: Path, address: str) -> None:
    if address.startswith("-") or "::" in address.partition("/")[0] or not address.isprintable():
        remedy = "Copy it from the host, as in https://github.com/you/pt.git."
        raise refusal(Place(root, key=("host",)), f"{quoted(address)} is no address.", remedy)
    if (host := host_of(root)) is None:
        git(root, "remote", "add", "--", "origin", address)
    elif address != host.address:
        git(root, "remote", "set-url", "--", host.remote, address)
        git(root, "update-ref", "-d", host.tracking)


def try_host(root: Path) -> Host:
    """Check that the host answers and accepts the login, and learn what it has."""
    host = _needed_host(root)
    _fetched(host, root)
    return host


def unpublished(config: SiteConfig) -> Unpublished:
    root = config.file.resolve().parent
    if (top := git_answer(root, "rev-parse", "--show-toplevel")) is None:
        return Unpublished({}, None)
    host, own = host_of(root), _own_paths(config)
    base = host and git_answer(root, "merge-base", "HEAD", host.tracking)
    base = base or run_git(root, "hash-object", "-t", "tree", "--stdin")[0]
    compare = ("diff", "--name-status", "--no-renames", "--no-relative", "-z", base)
    listed = [git_answer(root, *compare, "HEAD", "--") or "", git(root, *compare, "--", *own)]
    fields = [field for text in listed for field in text.split("\0") if field]
    letters = dict(zip(fields[1::2], fields[::2], strict=True))
    new = git(root, "ls-files", "--others", "--exclude-standard", "--full-name", "-z", "--", *own)
    letters |= dict.fromkeys(filter(None, new.split("\0")), "A")
    words = {"A": "new", "D": "removed"}
    files = {Path(top, name): words.get(letters[name], "changed") for name in sorted(letters)}
    return Unpublished(files, host)


def unpublished_events(folder: Path, host: Host | None) -> list[Event]:
    pushed = (host and git_answer(folder, "show", f"{host.tracking}:./{LOG}")) or ""
    return [event for event in read_log(folder) if f'"{event.code}"' not in pushed]


def checked_changes(config: SiteConfig, check: Checker) -> tuple[Unpublished, CheckReport]:
    """Return what would be published. Raise if there is no host, or the site would not build."""
    _needed_host(config.file.resolve().parent)
    report = check(config)
    if report.errors:
        problem = "cannot be built, so nothing was published."
        stop = Fault(Place(config.file), problem, "Mend each fault, and publish again.")
        raise InputError(*report.errors, stop)
    return unpublished(config), report


def publish(config: SiteConfig, actor: Actor, check: Checker, stamp: str) -> Publication:
    """Publish the changes that have this stamp, and take in those of colleagues."""
    root = config.file.resolve().parent
    with locked(config.rounds_dir), tempfile.TemporaryDirectory() as scratch:
        changes, host = unpublished(config), _needed_host(root)
        if changes.stamp != stamp:
            problem = "has changed since you saw what would be published. Nothing was published."
            raise refusal(Place(root), problem, "Look at the changes again.")
        for folder in config.rounds_dir.iterdir():
            settle_log(folder)
        run = _Publisher(config, host, actor, Path(scratch))
        theirs = _fetched(host, root)
        ours = run.commit(changes)
        merged = run.merge(ours, theirs, check) if theirs else ours
        said = run.push(merged) if merged != theirs else ""
        taken_in = int(git(root, "rev-list", "--count", theirs, f"^{ours}")) if theirs else 0
        run.follow(ours, merged)
    if "NOT PUBLISHED" in said:
        problem = f"has the changes, but could not build the site: {in_a_line(said)}"
        raise refusal(Place(Path(host.remote)), problem, "Mend that, and publish again.")
    return Publication(host, merged != theirs, taken_in, said, list(_branch_warning(host, root)))


class _Publisher:
    def __init__(self, config: SiteConfig, host: Host, actor: Actor, scratch: Path) -> None:
        self.config, self.host, self.scratch = config, host, scratch
        self.root, self.own = config.file.resolve().parent, _own_paths(config)
        self.head = git_answer(self.root, "rev-parse", "--verify", "--quiet", "HEAD")
        if not actor.by:
            remedy = "Give your name with --by, or set git's user.name."
            raise refusal(Place(self.root), "does not say who publishes.", remedy)
        email = setting(self.root, "user.email") or ""
        self.identity = {
            f"GIT_{role}_{key}": value
            for role in ("AUTHOR", "COMMITTER")
            for key, value in (("NAME", actor.by), ("EMAIL", email))
        }

    def commit(self, changes: Unpublished) -> str:
        """Return a commit of ptsite's own files, made in an index of its own."""
        variables = {"GIT_INDEX_FILE": str(self.scratch / "index"), **self.identity}

        def run(*arguments: str, text: str = "") -> str:
            return run_git(self.root, *arguments, variables=variables, text=text)[0]

        run("read-tree", self.head or "--empty")
        paths = run("ls-files", "--cached", "--others", "--exclude-standard", "-z", "--", *self.own)
        run("update-index", "--add", "--remove", "-z", "--stdin", text=paths)
        tree = run("write-tree")
        if self.head and tree == run("rev-parse", "HEAD^{tree}"):
            return self.head
        parents = ("-p", self.head) if self.head else ()
        return run("commit-tree", tree, *parents, text=_message(self.config, changes))

    def merge(self, ours: str, theirs: str, check: Checker) -> str:
        """Return a commit that has both. A merged site is checked again."""
        base = git_answer(self.root, "merge-base", ours, theirs)
        if base is None:
            raise refusal(
                Place(self.root),
                f"has nothing in common with {self.host.address}. Nothing was published.",
                "Check the address. A new repository on the host must be empty, without a README.",
            )
        if base == theirs:
            return ours
        self._check_room(ours, base, theirs)
        if base == ours:
            return theirs
        with self._checked_out(ours) as copy:
            try:
                arguments = ("merge", "--no-ff", "-m", "Take in colleagues' changes", theirs)
                run_git(copy, *arguments, variables=self.identity)
            except GitFailed:
                if names := git(copy, "diff", "--name-only", "--diff-filter=U", "-z"):
                    raise self._conflict(names.split("\0"), base, theirs) from None
                raise
            inner = copy / git(self.root, "rev-parse", "--show-prefix") / self.config.file.name
            if errors := check(read_site_config(inner)).errors:
                raise self._clash(errors, inner.parent)
            return git(copy, "rev-parse", "HEAD")

    def push(self, commit: str) -> str:
        with _reaching(self.host, self.root):
            target = f"{commit}:refs/heads/{self.host.branch}"
            said = run_git(self.root, "push", self.host.remote, target)[1]
        lines = (line for line in said.splitlines() if line.startswith("remote:"))
        return "\n".join(without_login(line).removeprefix("remote:").strip() for line in lines)

    def follow(self, ours: str, merged: str) -> None:
        """Bring the clone to what the host now has."""
        if ours != self.head:
            run_git(self.root, "update-ref", "HEAD", ours, variables=self.identity)
            git(self.root, "reset", "--quiet", "--", *self.own)
        if merged != ours:
            run_git(self.root, "merge", "--ff-only", "--quiet", merged, variables=self.identity)
        git(self.root, "update-ref", self.host.tracking, merged)
        branch = git(self.root, "symbolic-ref", "--short", "HEAD")
        set_setting(self.root, f"branch.{branch}.remote", self.host.remote)
        set_setting(self.root, f"branch.{branch}.merge", f"refs/heads/{self.host.branch}")

    @contextmanager
    def _checked_out(self, commit: str) -> Iterator[Path]:
        copy = self.scratch / "merged"
        git(self.root, "worktree", "add", "--quiet", "--detach", copy, commit)
        try:
            yield copy
        finally:
            git_answer(self.root, "worktree", "remove", "--force", copy)

    def _check_room(self, ours: str, base: str, theirs: str) -> None:
        """Refuse colleagues' changes to files that are changed here, and not in our commit."""
        top = Path(git(self.root, "rev-parse", "--show-toplevel"))
        variables = {"GIT_INDEX_FILE": str(self.scratch / "index")}
        others = run_git(top, "ls-files", "--others", "-z", variables=variables)[0]
        edited = run_git(top, "diff", "--name-only", "-z", ours, variables=variables)[0]
        coming = git(top, "diff", "--name-only", "--no-renames", "-z", base, theirs)
        if names := set(coming.split("\0")) & set(f"{others}\0{edited}".split("\0")) - {""}:
            raise self._conflict(sorted(names), base, theirs)

    def _conflict(self, names: Sequence[str], base: str, theirs: str) -> InputError:
        top, faults = Path(git(self.root, "rev-parse", "--show-toplevel")), Faults()
        for name in filter(None, names):
            who = git(top, "log", "-1", "--format=%an", f"{base}..{theirs}", "--", name)
            faults.error(
                Place(top / name),
                f"was changed here, and also by {who or 'a colleague'}. Nothing was published.",
                "Agree with them which is right. Then take your change back, publish to get "
                "theirs, and make yours again if it still holds.",
            )
        return InputError(*faults.errors)

    def _clash(self, errors: Sequence[Fault], copy: Path) -> InputError:
        def here(file: Path) -> Path:
            return self.root / file.relative_to(copy) if file.is_relative_to(copy) else file

        remedy = "It arises only beside colleagues' changes. Agree who takes theirs back."
        moved = (Fault(Place(here(f.place.file)), f.problem, remedy) for f in errors)
        return InputError(*moved)


def _own_paths(config: SiteConfig) -> list[str]:
    """Return git's patterns for ptsite's own folders and files."""
    root = config.file.resolve().parent
    paths = [config.file, config.rounds_dir, config.docs_dir, contacts_path(config.rounds_dir)]
    inside = (path.resolve() for path in paths if path.resolve().is_relative_to(root))
    names = [*(path.relative_to(root).as_posix() for path in inside), *_BESIDE_THE_CONFIG]
    return [
        *(f":(literal){name}" for name in names),
        *(f":(exclude,glob)**/{pattern}" for pattern in _NEVER),
    ]


def _message(config: SiteConfig, changes: Unpublished) -> str:
    folders = (path for path in sorted(config.rounds_dir.iterdir()) if path.is_dir())
    names = [folder.name for folder in folders if changes.within(folder)]
    return f"Publish {', '.join(names) if 0 < len(names) < 5 else 'the site'}\n"


def _needed_host(root: Path) -> Host:
    if is_in_git(root) and git_answer(root, "symbolic-ref", "--quiet", "HEAD") is None:
        raise refusal(Place(root), "is on no branch of git.", "Run `git switch main`.")
    if host := host_of(root):
        return host
    raise refusal(
        Place(root, key=("host",)),
        "has no host to push to, so nothing was published.",
        "Enter the host's address in the desk's Settings. Or run `git remote add origin ADDRESS`.",
    )


def _fetched(host: Host, root: Path) -> str | None:
    """Fetch the host's branch, and return its commit. A new host has none."""
    with _reaching(host, root):
        if not git(root, "ls-remote", "--heads", host.remote, f"refs/heads/{host.branch}"):
            return None
        refs = f"+refs/heads/{host.branch}:{host.tracking}"
        git(root, "fetch", "--quiet", "--no-tags", host.remote, refs)
    return git(root, "rev-parse", host.tracking)


@contextmanager
def _reaching(host: Host, root: Path) -> Iterator[None]:
    """Turn git's complaints about the host into what a coordinator can act on."""
    try:
        yield
    except GitFailed as error:
        if _REFUSED_LOGIN.search(error.said):
            problem = "refused your login"
            remedy = "Sign in to the host again, or ask its owner for the right to push."
        elif _NO_REPOSITORY.search(error.said):
            problem = "is no repository that you may see"
            remedy = "Check the address, and that your account on the host has access."
        elif _OVERTAKEN.search(error.said):
            problem, remedy = "got a colleague's changes just now", "Publish again."
        elif "rejected" in error.said:
            problem, remedy = "refused the changes", "Ask the host's owner what it objects to."
        else:
            problem, remedy = "cannot be reached", "Check the address and your connection."
        raise refusal(
            Place(root, key=("host",)),
            f"the host {host.address} {problem}. Nothing was published or changed.",
            f"{remedy} git said: {in_a_line(error.said)}",
        ) from None


def _branch_warning(host: Host, root: Path) -> Iterator[Fault]:
    if host.branch != PUBLISHED_BRANCH:
        yield Fault(
            Place(root),
            f"is on the branch {quoted(host.branch)}, and ptsite's workflow and hook build only "
            f"{PUBLISHED_BRANCH}.",
            f"Unless your host does otherwise, merge it into {PUBLISHED_BRANCH}.",
        )
