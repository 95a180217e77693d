"""Finished work, kept between builds. Whatever is missing, stale or damaged is done again."""

import io
import os
import pickle
import re
import secrets
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Any

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import AESGCM

from ptsite.publish.stamps import software_stamp
from ptsite.seal.keys import Secret, derive
from ptsite.seal.secret import DEMONSTRATION_SECRET

CACHE_FOLDER = ".ptsite-cache"
CACHE_VARIABLE = "PTSITE_CACHE"
NO_CACHE = "off"

_OURS = re.compile(r"[0-9a-f]{32}\.(kept|[0-9a-f]{8}\.new)")
_NONCE_BYTES = 12


def cache_folder(rounds_dir: Path, published: Collection[Path]) -> Path | None:
    """None where it is switched off, or lies in one of the `published` folders."""
    chosen = os.environ.get(CACHE_VARIABLE, "").strip()
    folder = Path(chosen or rounds_dir.absolute().parent / CACHE_FOLDER).resolve()
    is_exposed = any(folder.is_relative_to(one.resolve()) for one in (*published, rounds_dir))
    return None if chosen == NO_CACHE or is_exposed else folder


class Keeper:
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
        """None if there is none."""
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
        """On disk alone, so that a worker process can do it. A full disk stops no build."""
        if not self._folder:
            return
        _Pickler(plain := io.BytesIO(), self._rounds_dir).dump(piece)
        nonce, path = os.urandom(_NONCE_BYTES), self._folder / self._file(name)
        new = path.with_suffix(f".{secrets.token_hex(4)}.new")
        with suppress(OSError, OverflowError):
            sealed = AESGCM(self._key).encrypt(
                nonce, plain.getbuffer(), name.encode(errors="replace")
            )
            self._folder.mkdir(parents=True, exist_ok=True)
            self._hide_from_git()
            new.write_bytes(nonce + sealed)
            new.replace(path)

    def keep_only(self, names: Collection[str]) -> None:
        self._pieces = {name: self._pieces[name] for name in names if name in self._pieces}
        with suppress(OSError):
            wanted = set(map(self._file, names))
            for path in self._folder.iterdir() if self._folder else ():
                if _OURS.fullmatch(path.name) and path.name not in wanted:
                    path.unlink()
            self._hide_from_git()

    def _hide_from_git(self) -> None:
        """Inside, so that it holds in any repository."""
        ignore = self._folder / ".gitignore" if self._folder else None
        if ignore and not (ignore.is_file() and ignore.read_bytes() == b"*\n"):
            ignore.write_bytes(b"*\n")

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
