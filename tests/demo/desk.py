"""Opens the desk on a scratch copy of the demonstration, with a host of its own to push to."""

import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

REPOSITORY = Path(__file__).parents[2]


def scratch_copy(scratch):
    project, host = scratch / "demonstration", scratch / "host.git"
    for folder in ("rounds", "content"):
        shutil.copytree(REPOSITORY / folder, project / folder)
    for file in ("mkdocs.yml", ".gitignore", ".gitattributes"):
        shutil.copy(REPOSITORY / file, project)
    for arguments in (
        ["init", "--bare", "--initial-branch", "main", host],
        ["init", "--initial-branch", "main"],
        ["config", "user.name", "Demonstration coordinator"],
        ["config", "user.email", "office@pt.example.org"],
        ["add", "--all"],
        ["commit", "--no-gpg-sign", "--message", "Start"],
        ["remote", "add", "origin", host],
        ["push", "--set-upstream", "origin", "main"],
    ):
        subprocess.run(["git", *arguments], cwd=project, check=True, capture_output=True)
    return project


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, suppress(KeyboardInterrupt):
        command = [sys.executable, "-m", "ptsite", "desk", *sys.argv[1:]]
        subprocess.run(command, cwd=scratch_copy(Path(folder)), check=True)
