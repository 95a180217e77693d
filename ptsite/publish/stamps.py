"""Digests of all that a piece of a build depends on."""

import hashlib
import os
import sys
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

import ptsite
from ptsite.errors import shown_path
from ptsite.model.project import Project
from ptsite.teach.shipped import shipped_content


def stamp_of(*parts: object) -> str:
    """Of values whose repr says all about them."""
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


@cache
def software_stamp() -> str:
    """ptsite's own files, since two releases may have one number, and every package's version."""
    own = [path for path in _files_under(Path(ptsite.__file__).parent) if path.suffix != ".pyc"]
    # Their folders' names have the versions. Reading their metadata takes a hundred times as long.
    installed = sorted(path.name for place in sys.path for path in Path(place).glob("*-info"))
    return stamp_of(sys.version, installed, list(map(_digest, (*own, *shipped_content().values()))))


def folder_stamp(folder: Path) -> str:
    """By content, since a checkout gives every file a new time."""
    return stamp_of(
        [(path.relative_to(folder).as_posix(), _digest(path)) for path in _files_under(folder)]
    )


def provider_stamp(project: Project) -> str:
    provider, may_name = project.provider, sorted(project.access.may_name)
    portable = replace(provider, logo=provider.logo and Path(provider.logo.name), units=frozenset())
    named = [project.laboratories[lab] for lab in may_name]
    return stamp_of(
        portable,
        sorted(provider.units),
        named,
        project.access.not_names,
        shown_path(project.folder),
    )


def _files_under(folder: Path) -> Iterator[Path]:
    for top, folders, names in os.walk(folder, followlinks=True):
        folders.sort()
        yield from (Path(top, name) for name in sorted(names))


def _digest(path: Path) -> str:
    """What cannot be read is for the reader to explain."""
    try:
        if not path.is_file():
            return "no file"
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        return str(error.errno)
