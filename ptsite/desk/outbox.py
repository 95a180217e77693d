"""Folders of letters, labels and drafts. They hold names and links, so git ignores them."""

import re
from collections.abc import Mapping
from pathlib import Path

from ptsite.records.log import appended

_EVERYTHING = b"# Written by ptsite. These files are private.\n*\n"


def ignored_by_git(folder: Path, files: Mapping[str, bytes]) -> dict[Path, bytes]:
    """With the .gitignore first. In a folder that has other things, it names only these files."""
    ignore, paths = folder / ".gitignore", {folder / name: data for name, data in files.items()}
    told = ignore.read_bytes() if ignore.exists() else b""
    if not files or told == _EVERYTHING:
        return paths
    if not (folder.is_dir() and any(folder.iterdir())):
        return {ignore: _EVERYTHING} | paths
    names = [*files, *[".gitignore"] * (not ignore.exists())]
    lines = ("/" + re.sub(r"([][*?\\ ])", r"\\\1", name) for name in names)
    return {
        ignore: appended(ignore, [one for one in lines if one.encode() not in told.splitlines()])
    } | paths
