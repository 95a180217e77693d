"""Finished work, cached between builds, and the digests of all that each piece depends on.

Whatever is missing, stale or damaged is done again.
"""

import hashlib
import io
import os
import pickle
import re
import sys
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import AESGCM

import ptsite
from ptsite.errors import InputError, shown_path
from ptsite.model.project import Project
from ptsite.seal.keys import Secret, derive
from ptsite.seal.secret_file import DEMONSTRATION_SECRET
from ptsite.teach.shipped import shipped_content
from ptsite.writing import write_file


def stamp_of(*parts: object) -> str:
    """Return a digest of values whose repr says all about them."""
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


@cache
def software_stamp() -> str:
    """Digest ptsite's files, since two releases may share a number, and each package's version."""
    own = [path for path in _files_under(Path(ptsite.__file__).parent) if path.suffix != ".pyc"]
    # Their folders' names have the versions. Reading their metadata takes a hundred times as long.
    installed = sorted(path.name for place in sys.path for path in Path(place).glob("*-info"))
    return stamp_of(sys.version, installed, list(map(_digest, (*own, *shipped_content().values()))))


def folder_stamp(folder: Path) -> str:
    """Digest a folder's content, since a checkout gives every file a new time."""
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
    """Return a file's digest, or why it has none. The reader explains that later."""
    try:
        if not path.is_file():
            return "no file"
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        return str(error.errno)


CACHE_FOLDER = ".ptsite-cache"
CACHE_VARIABLE = "PTSITE_CACHE"
NO_CACHE = "off"

_OURS = re.compile(r"[0-9a-f]{32}\.kept")
_NONCE_BYTES = 12


def cache_folder(rounds_dir: Path, published: Collection[Path]) -> Path | None:
    """Return the folder, or None if it is switched off or lies in a `published` one."""
    chosen = os.environ.get(CACHE_VARIABLE, "").strip()
    folder = Path(chosen or rounds_dir.absolute().parent / CACHE_FOLDER).resolve()
    is_exposed = any(folder.is_relative_to(place.resolve()) for place in (*published, rounds_dir))
    return None if chosen == NO_CACHE or is_exposed else folder


class BuildCache:
    """One piece under each name, in memory and, given a folder, on disk.

    On disk a piece is encrypted under the secret and the software. So it shows nothing without
    the secret, and nothing is unpickled that was altered or that another ptsite wrote. Without a
    private secret anybody could write such a piece, so the disk is not used.
    """

    def __init__(self, folder: Path | None = None) -> None:
        self.root = folder
        self._folder: Path | None = None
        self._key, self._rounds_dir = b"", Path()
        self._pieces: dict[str, Any] = {}

    def begin(self, rounds_dir: Path, secret: Secret | None, preview: bool) -> None:
        mode = "preview" if preview else "build"
        is_private = secret is not None and secret != DEMONSTRATION_SECRET
        self._folder = self.root / mode if self.root and is_private else None
        software = software_stamp() if self._folder else ""
        key = derive(secret.value if secret else b"", 32, "kept work", software, mode)
        if (key, rounds_dir) != (self._key, self._rounds_dir):
            self._pieces.clear()
        self._key, self._rounds_dir = key, rounds_dir

    def get(self, name: str) -> Any:
        """Return the piece, or None if there is none."""
        if name not in self._pieces and self._folder:
            with suppress(OSError, ValueError, InvalidTag):
                stored = memoryview((self._folder / self._file(name)).read_bytes())
                nonce, sealed = stored[:_NONCE_BYTES], stored[_NONCE_BYTES:]
                plain = AESGCM(self._key).decrypt(nonce, sealed, name.encode(errors="replace"))
                self._pieces[name] = _Unpickler(plain, self._rounds_dir).load()
        return self._pieces.get(name)

    def remember(self, name: str, piece: object) -> None:
        self._pieces[name] = piece

    def store(self, name: str, piece: object) -> None:
        """Put a piece on disk alone, so that a worker can do it. A full disk stops no build."""
        if not self._folder:
            return
        _Pickler(plain := io.BytesIO(), self._rounds_dir).dump(piece)
        nonce, path = os.urandom(_NONCE_BYTES), self._folder / self._file(name)
        with suppress(InputError, OSError, OverflowError):
            sealed = AESGCM(self._key).encrypt(
                nonce, plain.getbuffer(), name.encode(errors="replace")
            )
            self._folder.mkdir(parents=True, exist_ok=True)
            self._hide_from_git()
            write_file(path, nonce + sealed)

    def keep_only(self, names: Collection[str]) -> None:
        self._pieces = {name: self._pieces[name] for name in names if name in self._pieces}
        with suppress(InputError, OSError):
            wanted = set(map(self._file, names))
            for path in self._folder.iterdir() if self._folder else ():
                if _OURS.fullmatch(path.name) and path.name not in wanted:
                    path.unlink()
            self._hide_from_git()

    def _hide_from_git(self) -> None:
        """Put a .gitignore inside the folder, so that it holds in any repository."""
        ignore = self._folder / ".gitignore" if self._folder else None
        if ignore and not (ignore.is_file() and ignore.read_bytes() == b"*\n"):
            write_file(ignore, b"*\n")

    def _file(self, name: str) -> str:
        return f"{derive(self._key, 16, 'name', ascii(name)).hex()}.kept"


class _Pickler(pickle.Pickler):
    """A server builds each push in another folder, so paths are kept relative to the rounds."""

    def __init__(self, file: io.BytesIO, rounds_dir: Path) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self.rounds_dir = rounds_dir

    def reducer_override(self, value: object) -> Any:
        if isinstance(value, Path) and value.is_relative_to(self.rounds_dir):
            return _among_rounds, value.relative_to(self.rounds_dir).parts
        return NotImplemented


def _among_rounds(*parts: str) -> Path:
    raise NotImplementedError("the unpickler puts its own in this one's place")


class _Unpickler(pickle.Unpickler):
    def __init__(self, content: bytes, rounds_dir: Path) -> None:
        super().__init__(io.BytesIO(content))
        self.rounds_dir = rounds_dir

    def find_class(self, module: str, name: str) -> Any:
        if (module, name) == (__name__, _among_rounds.__name__):
            return self.rounds_dir.joinpath
        return super().find_class(module, name)
