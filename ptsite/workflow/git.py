"""Running git, and the settings that ptsite keeps in a clone, which are never pushed."""

import os
import re
import subprocess
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from ptsite.errors import InputError, Place, printable, refusal

_SECONDS = 600
# git's messages are read in English, and a look at the repository must not write its index.
_ENVIRONMENT = {"LC_ALL": "C", "GIT_OPTIONAL_LOCKS": "0"}
_LOGIN = re.compile(r"(?<=://)([^/@\s:]*:)?[^/@\s]{16,}@|(?<=://)[^/@\s]*:[^/@\s]*@")


class GitFailed(InputError):
    def __init__(self, folder: Path, said: str) -> None:
        self.said = without_login(said)
        problem = f"git stopped: {in_a_line(self.said)}"
        remedy = "Show this message to whoever looks after your computer."
        super().__init__(*refusal(Place(folder), problem, remedy).faults)


def run_git(
    folder: Path, *arguments: str | Path, variables: Mapping[str, str] = {}, text: str = ""
) -> tuple[str, str]:
    """Return what git wrote as output and as messages. `text` is its input."""
    try:
        done = subprocess.run(
            ["git", *arguments],
            cwd=folder,
            env={**os.environ, **_ENVIRONMENT, **variables},
            input=text.encode(errors="surrogateescape"),
            capture_output=True,
            timeout=_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise GitFailed(folder, "the connection timed out") from None
    except OSError:
        remedy = "Install it from git-scm.com, and start ptsite again."
        raise refusal(Place(Path("git")), "is not installed.", remedy) from None
    output, said = (x.decode(errors="surrogateescape") for x in (done.stdout, done.stderr))
    if done.returncode:
        raise GitFailed(folder, said or output)
    return output.rstrip("\n"), said


def git(folder: Path, *arguments: str | Path) -> str:
    return run_git(folder, *arguments)[0]


def git_answer(folder: Path, *arguments: str | Path) -> str | None:
    """Return git's answer, or None if it has none or is not installed."""
    with suppress(InputError):
        return git(folder, *arguments)
    return None


def setting(folder: Path, key: str) -> str | None:
    where = next(path for path in (folder.absolute(), *folder.absolute().parents) if path.is_dir())
    return git_answer(where, "config", "--get", key) or None


def set_setting(folder: Path, key: str, value: str | None) -> None:
    if value:
        git(folder, "config", "--local", "--", key, value)
    else:
        git_answer(folder, "config", "--local", "--unset-all", key)


def is_in_git(folder: Path) -> bool:
    return git_answer(folder, "rev-parse", "--is-inside-work-tree") == "true"


def set_user(folder: Path, name: str, is_new: bool = False) -> None:
    """Name who works in this clone. Make the clone first if there is none, or the folder is new."""
    if is_new or not is_in_git(folder):
        git(folder, "init", "--quiet")
        git(folder, "symbolic-ref", "HEAD", "refs/heads/main")
    set_setting(folder, "user.name", name)


def without_login(text: str) -> str:
    """Hide the password or token in a host's address."""
    return _LOGIN.sub("…@", text)


def in_a_line(said: str) -> str:
    lines = (line for line in said.splitlines() if not line.startswith("hint:"))
    return printable(" ".join(" ".join(lines).split())).rstrip(".") + "."
