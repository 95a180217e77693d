"""Text reduced to its words, so that case, accents, spacing and markup cannot hide a name."""

import bz2
import gzip
import html
import io
import lzma
import re
import tarfile
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import lru_cache
from urllib.parse import unquote

_ZIP = b"PK\x03\x04"
_DEEPEST = 4
_LARGEST = 300_000_000
_WORD_BYTES = bytes(
    c if c > 127 else ord(chr(c).lower()) if chr(c).isalnum() else ord(" ") for c in range(256)
)
_BETWEEN_PIECES = bytes.maketrans(b'<>",', b"    ")
_DECOMPRESSORS: dict[bytes, Callable[[io.BytesIO], io.BufferedIOBase]] = {
    b"\x1f\x8b": lambda file: gzip.GzipFile(fileobj=file),
    b"BZh": bz2.BZ2File,
    b"\xfd7zXZ": lzma.LZMAFile,
}
_UNPACK_ERRORS = (
    OSError, EOFError, RuntimeError, ValueError,
    zipfile.BadZipFile, tarfile.TarError, lzma.LZMAError, zlib.error,
)  # fmt: skip


def words_of(text: str) -> list[bytes]:
    if "\\" in text:
        text = re.sub(r"\\u([0-9a-fA-F]{4})|\\[nrt]", _unescaped, text)
    if "%" in text:
        text = re.sub("(?:%[0-9A-F]{2})+", lambda run: unquote(run[0]), text)
    folded = re.sub(r"[^\x00-\x7f]+", lambda run: _folded(run[0]), html.unescape(text))
    return folded.encode().translate(_WORD_BYTES).split()


def vocabulary_of(text: str) -> set[bytes]:
    """The words without their order. Pages repeat themselves, so each piece is folded once."""
    # Only for speed: a chart's JSON escapes its tags, which would join its labels into one piece.
    spaced = text.encode(errors="replace").replace(rb"\u003c", b" ").replace(rb"\u003e", b" ")
    pieces = set(spaced.translate(_BETWEEN_PIECES).split())
    return set(words_of(b" ".join(pieces).decode()))


def phrase_of(text: str) -> bytes:
    """With a space at each end, so that it is found as whole words only."""
    return b" %b " % b" ".join(words_of(text))


def without_tags(text: str) -> str:
    return re.sub(r"</?[a-zA-Z][^<>]*>", "", text)


def _unescaped(escape: re.Match[str]) -> str:
    return chr(int(escape[1], 16)) if escape[1] else " "


@lru_cache(maxsize=4096)
def _folded(run: str) -> str:
    letters = unicodedata.normalize("NFKD", run.casefold())
    kept = (c for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))
    return "".join(c if c.isalnum() else " " for c in kept)


def text_of(content: bytes) -> str:
    if content.startswith((b"\xff\xfe", b"\xfe\xff")):
        return content.decode("utf-16", "replace")
    try:
        return content.decode()
    except UnicodeDecodeError:
        # Unknown bytes are searched in each reading that could spell a name.
        return "\n".join(content.decode(page, "replace") for page in ("utf-8", "cp1250", "cp1252"))


def is_archive(content: bytes) -> bool:
    return content.startswith(_ZIP) and zipfile.is_zipfile(io.BytesIO(content))


def unpacked(content: bytes, depth: int = 0) -> Iterator[bytes]:
    """The content itself, and all that is packed inside it."""
    yield content
    try:
        for member in _members(content) if depth < _DEEPEST else ():
            yield from unpacked(member, depth + 1)
    except _UNPACK_ERRORS:
        return


def _members(content: bytes) -> Iterator[bytes]:
    if content.startswith(_ZIP):
        archive = zipfile.ZipFile(io.BytesIO(content))
        yield "\n".join(archive.namelist()).encode()
        yield from (archive.open(member).read(_LARGEST) for member in archive.infolist())
    elif content[257:262] == b"ustar":
        with tarfile.open(fileobj=io.BytesIO(content)) as tar:
            yield from (file.read() for member in tar if (file := tar.extractfile(member)))
    for start, decompressing in _DECOMPRESSORS.items():
        if content.startswith(start):
            yield decompressing(io.BytesIO(content)).read(_LARGEST)
