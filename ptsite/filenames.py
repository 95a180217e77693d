"""A file's name means the same on every system: as on Windows, whatever its letter case."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, count, groupby
from pathlib import Path, PurePath

from ptsite.errors import Fault, Place, quoted


def found(folder: Path, name: str) -> Path:
    """Return the path as spelt on the disk, or as given if it is not there. An exact match wins."""
    path = folder
    for part in PurePath(name).parts:
        alike = [entry for entry in _names_in(path) if _folded(entry) == _folded(part)]
        path /= part if part in alike or not alike else alike[0]
    return path


def twins(folder: Path, *, deep: bool) -> Iterator[Fault]:
    """Yield a fault for names that differ only in letter case. Windows and macOS keep only one."""
    names = _names_in(folder)
    for _, alike in groupby(sorted(names, key=_folded), _folded):
        first, *others = alike
        for other in others:
            yield Fault(
                Place(folder / other),
                f"differs from {quoted(first)} only in letter case, so Windows keeps only one.",
                "Keep one, or give them different names.",
            )
    for inside in (folder / name for name in names if deep and not name.startswith(".")):
        if not inside.is_symlink():
            yield from twins(inside, deep=True)


def is_clutter(path: Path) -> bool:
    """Tell whether it is the lock file of an open workbook, or what a file manager leaves."""
    return path.name.startswith(("~$", ".")) or path.name.lower() in ("thumbs.db", "desktop.ini")


def set_aside(path: Path) -> Path:
    """Return a free name for a file that ptsite replaces, such as participants-original.xlsx."""
    numbers = chain([""], (f"-{number}" for number in count(2)))
    names = (path.with_stem(f"{path.stem}-original{number}") for number in numbers)
    return next(name for name in names if not name.exists())


def is_set_aside(path: Path) -> bool:
    return bool(re.search(r"-original(-[0-9]+)?$", path.stem))


def _names_in(folder: Path) -> list[str]:
    with suppress(OSError, ValueError):
        return sorted(path.name for path in folder.iterdir())
    return []


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).lower()
