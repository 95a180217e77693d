"""The files inside messages and zips, however they are nested, and what kind each file is."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePosixPath

from ptsite.decoding import decode
from ptsite.read import limits
from ptsite.read.messages import (
    MESSAGE_SUFFIXES,
    Attachment,
    not_opened,
    plain_name,
    read_message,
    too_deep,
)
from ptsite.read.tables.table import TABLE_SUFFIXES

_STARTS = {
    b"%PDF": ".pdf",
    b"\x89PNG": ".png",
    b"\xff\xd8\xff": ".jpg",
    b"\xd0\xcf\x11\xe0": ".xls",
}
_MEMBERS = {
    "xl/vbaProject": ".xlsm",
    "xl/": ".xlsx",
    "word/": ".docx",
    "content.xml": ".ods",
}
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, OSError, EOFError, ValueError, RuntimeError)
_CLUTTER = re.compile(r"smime\.p7s|signature\.asc|\._.*|\.DS_Store|Thumbs\.db", re.IGNORECASE)
_LOGO = re.compile(r"(image\d+|.*logo.*|Outlook-.*)\.(png|jpe?g|gif)", re.IGNORECASE)
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8")
_LARGEST_LOGO = 100_000


def suffix_of(content: bytes) -> str:
    """By its content, so that no name decides where a file is stored."""
    if content.startswith(b"PK\x03\x04"):
        # One that was cut off has lost its list of members, and still names them.
        names = [
            name.decode("latin-1") for name in re.findall(rb"(?s)PK\x03\x04.{26}(.{13})", content)
        ]
        with suppress(*_ZIP_ERRORS), zipfile.ZipFile(io.BytesIO(content)) as archive:
            names = archive.namelist()
        found = (x for start, x in _MEMBERS.items() if any(n.startswith(start) for n in names))
        suffix = next(found, ".zip")
        return ".docx" if suffix == ".ods" and b"opendocument.text" in content[:200] else suffix
    known = (suffix for start, suffix in _STARTS.items() if content.startswith(start))
    return next(known, None) or (".bin" if decode(content).is_binary else ".csv")


def is_table(one: Attachment) -> bool:
    if not one.content:
        return False
    return _ending(one) in TABLE_SUFFIXES or suffix_of(one.content) in (".xlsx", ".xlsm", ".ods")


def unpacked(attached: Iterable[Attachment], path: Path) -> list[Attachment]:
    """Open the messages and zips among them, and leave out what mail programs add."""
    unpacker = _Unpacker(path)
    return [one for one in unpacker.files(attached, 0) if not _is_clutter(one)]


def _ending(one: Attachment) -> str:
    return PurePosixPath(one.name).suffix.lower()


def _is_clutter(one: Attachment) -> bool:
    """A large picture may be the photograph of a record sheet."""
    content = one.content or b""
    is_small_picture = content.startswith(_PICTURES) and len(content) <= _LARGEST_LOGO
    is_logo = is_small_picture and (one.is_inline or _LOGO.fullmatch(one.name))
    return bool(is_logo or _CLUTTER.fullmatch(one.name))


class _Unpacker:
    def __init__(self, path: Path) -> None:
        self.path, self.count, self.size = path, 0, 0

    def files(self, attached: Iterable[Attachment], depth: int) -> Iterator[Attachment]:
        if depth > limits.NESTING:
            raise too_deep(self.path)
        for one in attached:
            self.count += not _is_clutter(one)
            self._take(len(one.content or b"") * (not depth))
            if (inner := self._inside(one)) is None:
                yield one
            else:
                damaged = (replace(x, is_damaged=x.is_damaged or one.is_damaged) for x in inner)
                yield from self.files(damaged, depth + 1)

    def _inside(self, one: Attachment) -> list[Attachment] | None:
        if not one.content or _is_clutter(one):
            return None
        if _ending(one) in MESSAGE_SUFFIXES:
            return read_message(one.content, _ending(one), self.path)[1] or None
        if suffix_of(one.content) == ".zip":
            with suppress(*_ZIP_ERRORS), zipfile.ZipFile(io.BytesIO(one.content)) as archive:
                members = [member for member in archive.infolist() if not member.is_dir()]
                self._take(sum(member.file_size for member in members))
                return [_member(archive, member) for member in members]
        return None

    def _take(self, size: int) -> None:
        self.size += size
        if self.count > limits.ATTACHMENTS:
            problem = f"has more than the limit of {limits.ATTACHMENTS} attachments"
            raise not_opened(self.path, problem)
        if self.size > limits.FILE_BYTES:
            raise not_opened(self.path, "has attachments beyond the limit of a file's size")


def _member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Attachment:
    """Only these two methods are unpacked in steps, and so stop at the size that is declared."""
    content = None
    if member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        with suppress(*_ZIP_ERRORS), archive.open(member) as file:
            content = file.read(member.file_size)
    return Attachment(plain_name(member.filename), content)
