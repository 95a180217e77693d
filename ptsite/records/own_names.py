"""A round's folder may already have a file of a name that ptsite came to use later."""

from collections.abc import Callable
from pathlib import Path


def own_path(folder: Path, name: str, is_ours: Callable[[Path], bool]) -> Path:
    """What no command made is neither read nor overwritten: ours then has a prefix."""
    plain, prefixed = folder / name, folder / f"ptsite-{name}"
    is_taken = prefixed.exists() or (plain.exists() and not is_ours(plain))
    return prefixed if is_taken else plain


def holding(mark: bytes) -> Callable[[Path], bool]:
    return lambda path: path.is_file() and mark in path.read_bytes()
