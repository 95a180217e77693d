"""Text reduced to its words, so that case, accents, spacing and markup cannot hide a name."""

import bz2
import gzip
import html
import io
import logging
import lzma
import re
import tarfile
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import permutations
from urllib.parse import unquote

from ptsite.decoding import CODE_PAGES, decode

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


def vocabulary_of(*texts: str) -> set[bytes]:
    """Return the set of their words. Pages repeat themselves, so each piece is folded once."""
    pieces = set[bytes]()
    for text in texts:
        # This only saves time: a chart's JSON escapes its tags, and its labels would be one piece.
        pieces.update(text.encode(errors="replace").replace(rb"\u003c", b"<").split(b"<"))
    distinct = b" ".join(pieces).replace(rb"\u003e", b" ")
    pieces = set(distinct.translate(_BETWEEN_PIECES).split())
    return set(words_of(b" ".join(pieces).decode()))


def phrase_of(text: str) -> bytes:
    """Join a text's words, with a space at each end, so that they are found as whole words only."""
    return spaced(b" ".join(words_of(text)))


def spaced(words: bytes) -> bytes:
    return b" %b " % words


def misreadings(text: str) -> list[bytes]:
    """Return the phrases that the text becomes where its file is read in the wrong encoding."""
    if text.isascii():
        return []
    right, encodings, phrases = phrase_of(text), ("utf-8", *CODE_PAGES), set()
    for saved, read in permutations(encodings, 2):
        with suppress(UnicodeEncodeError):
            phrases.add(phrase_of(text.encode(saved).decode(read, "replace")))
    # What has lost many letters would be found by chance.
    fewest = 0.75 * len(right.replace(b" ", b"").decode())
    return sorted(p for p in phrases - {right} if len(p.replace(b" ", b"").decode()) >= fewest)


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
    """Return what can be read in a file of any kind."""
    texts = [decode(content).text]
    if content.startswith(b"%PDF"):
        texts += _pages_of(content)
    elif b"\0" in content:
        # A picture's metadata is plain text, whatever the bytes around it were taken for.
        texts.append(content.decode(errors="replace"))
    return "\n|\n".join(dict.fromkeys(texts))


def _pages_of(pdf: bytes) -> Iterator[str]:
    import pypdf  # It is slow to import, and most sites have no PDF of their own.

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    # A damaged or locked file raises errors of every kind, and then shows a reader nothing either.
    with suppress(Exception):
        reader = pypdf.PdfReader(io.BytesIO(pdf))
        yield from map(str, (reader.metadata or {}).values())
        yield " ".join(page.extract_text() for page in reader.pages)


def is_archive(content: bytes) -> bool:
    return content.startswith(_ZIP) and zipfile.is_zipfile(io.BytesIO(content))


def unpacked(content: bytes, depth: int = 0) -> Iterator[bytes]:
    """Yield the content itself, and all that is packed inside it."""
    yield content
    if depth >= _DEEPEST:
        return
    try:
        for member in _members(content):
            yield from unpacked(member, depth + 1)
    except _UNPACK_ERRORS:
        return


def _members(content: bytes) -> Iterator[bytes]:
    if content.startswith(_ZIP):
        archive = zipfile.ZipFile(io.BytesIO(content))
        yield "\n".join(archive.namelist()).encode()
        for member in archive.infolist():
            # One that is encrypted or damaged must not hide those after it.
            with suppress(*_UNPACK_ERRORS):
                yield archive.open(member).read(_LARGEST)
    elif content[257:262] == b"ustar":
        with tarfile.open(fileobj=io.BytesIO(content)) as tar:
            yield from (file.read() for member in tar if (file := tar.extractfile(member)))
    for start, decompressing in _DECOMPRESSORS.items():
        if content.startswith(start):
            yield decompressing(io.BytesIO(content)).read(_LARGEST)
