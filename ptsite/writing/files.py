"""Files are made in a scratch folder, and renamed into place when all of them are whole."""

import os
from collections.abc import Collection, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from ptsite.errors import InputError, disk_fault
from ptsite.writing.scratch import copy_rights, link_or_copy, scratch_in


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Turn an OSError into a fault that names `path`. Its own names a scratch file, or none."""
    try:
        yield
    except OSError as error:
        raise unwritten(path, error) from None


def unwritten(path: Path, error: OSError) -> InputError:
    return InputError(disk_fault(path, "could not be written: ", error))


def write_file(path: Path, content: bytes, *, private: bool = False) -> None:
    """Write one file into a folder that exists."""
    with naming(path):
        path.parent.stat()
        if path.exists() and not path.is_file():
            # A pipe or a device, such as /dev/stdout, must not be replaced.
            path.write_bytes(content)
            return
    write_files({path: content}, private=[path] if private else [])


def write_files(
    contents: Mapping[Path, bytes],
    *,
    private: Collection[Path] = (),
    executable: Collection[Path] = (),
) -> None:
    """Write all files, or on an error none. A replaced file keeps its mode, unless it is private.

    A folder that is new appears in one step with all its files. The other files appear in the
    order given, so a killed run leaves the first few.
    """
    moves: dict[Path, _Move] = {}
    with ExitStack() as cleaning:
        scratches: dict[Path, Path] = {}
        for path, content in contents.items():
            with naming(path):
                real = Path(os.path.realpath(path))
                target = _outermost_missing(real)
                if target.parent not in scratches:
                    scratches[target.parent] = cleaning.enter_context(scratch_in(target.parent))
                move = moves.setdefault(target, _Move(path, target, scratches[target.parent]))
                staged = move.new / real.relative_to(target)
                mode = 0o600 if path in private else 0o777 if path in executable else 0o666
                _write(staged, content, mode)
                if real.is_file() and path not in private:
                    copy_rights(real, staged)
        _put_in_place(list(moves.values()))


def move(source: Path, target: Path) -> None:
    """Rename a file or a folder, which is one step on the same disk."""
    with naming(target):
        target.parent.mkdir(exist_ok=True)
        source.rename(target)


def already_there(contents: Mapping[Path, bytes]) -> list[Path]:
    """Return the paths that exist, unless they are just what a killed `write_files` would leave."""
    present = [path for path in contents if path.exists()]
    unfinished = next(iter(contents)) in present and len(present) < len(contents)
    if unfinished and all(p.is_file() and p.read_bytes() == contents[p] for p in present):
        return []
    return present


@dataclass(frozen=True)
class _Move:
    """One rename: of a file, or of a new folder."""

    named: Path
    target: Path
    scratch: Path

    @property
    def new(self) -> Path:
        return self.scratch / "new" / self.target.name

    @property
    def old(self) -> Path:
        return self.scratch / "old" / self.target.name


def _outermost_missing(path: Path) -> Path:
    return next(candidate for candidate in (path, *path.parents) if candidate.parent.exists())


def _write(path: Path, content: bytes, mode: int) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(path, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _put_in_place(moves: list[_Move]) -> None:
    done: list[_Move] = []
    try:
        for move in moves:
            with naming(move.named):
                if move is not moves[-1] and move.target.is_file():
                    move.old.parent.mkdir(exist_ok=True)
                    link_or_copy(move.target, move.old)
                move.new.replace(move.target)
            done.append(move)
    except BaseException:
        for move in reversed(done):
            with suppress(OSError):
                if move.old.exists():
                    move.old.replace(move.target)
                else:
                    move.target.replace(move.new)
        raise
