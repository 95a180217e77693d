"""Messages (.eml, .msg) and zips: their headers, and the files inside, however they are nested.

All of it is a stranger's input.
"""

import email
import email.errors
import email.header
import email.utils
import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from email.message import Message
from pathlib import Path, PurePosixPath

from ptsite.decoding import decode
from ptsite.errors import InputError, Place, refusal
from ptsite.read import limits
from ptsite.read.tables.table import TABLE_SUFFIXES

MESSAGE_SUFFIXES = (".eml", ".msg")
_MOST_LINES_OF_DASHES = 5_000
_LONGEST_HEADER = 2_000
_CUT_OFF = (email.errors.CloseBoundaryNotFoundDefect, email.errors.StartBoundaryNotFoundDefect)
_DMARC_FAIL = re.compile(r"\bdmarc\s*=\s*fail", re.IGNORECASE)
# These are properties of [MS-OXPROPS].
_TRANSPORT_HEADERS, _DELIVERY_TIME, _SENDER_SMTP_ADDRESS = 0x007D, 0x0E06, 0x5D01
_DISPLAY_NAME, _SHORT_FILE_NAME, _CONTENT_ID = 0x3001, 0x3704, 0x3712


@dataclass(frozen=True)
class Attachment:
    name: str
    content: bytes | None
    """None where it cannot be taken out."""
    is_damaged: bool = False
    is_inline: bool = False
    """Whether the message's text shows it."""


@dataclass(frozen=True)
class MessageHeaders:
    """The headers of the outer message alone."""

    sender: str | None = None
    """The sender's address, if the message names just one."""
    received: datetime | None = None
    """The time of the topmost Received, which the provider's own server wrote."""
    sent: datetime | None = None
    fails_dmarc: bool = False


def read_message(
    content: bytes, suffix: str, path: Path
) -> tuple[MessageHeaders, list[Attachment]]:
    if suffix == ".msg":
        return _from_outlook(content, path)
    parsed = _parsed(content, path)
    return _postmark(parsed), list(_attachments(parsed, path, 0, False))


def plain_name(text: str) -> str:
    return _plain(text.replace("\\", "/").rpartition("/")[2]) or "attachment"


def too_deep(path: Path) -> InputError:
    return not_opened(path, f"is nested beyond the limit of {limits.NESTING} levels")


def not_opened(path: Path, problem: str) -> InputError:
    remedy = "Save the attachment with the results, and receive that with --from LAB."
    return refusal(Place(path), f"{problem}.", remedy)


def _postmark(message: Message) -> MessageHeaders:
    verdicts = (str(x) for key, x in message.items() if "authentication-results" in key.lower())
    return MessageHeaders(
        _only_address([str(header) for header in message.get_all("From", [])]),
        _moment(str(message.get("Received", "")).rpartition(";")[2]),
        _moment(str(message.get("Date", ""))),
        any(map(_DMARC_FAIL.search, verdicts)),
    )


def _only_address(headers: list[str]) -> str | None:
    if len(headers) == 1 and len(headers[0]) <= _LONGEST_HEADER:
        with suppress(RecursionError):
            found = [address for _, address in email.utils.getaddresses(headers) if "@" in address]
            return _plain(found[0]) if len(found) == 1 else None
    return None


def _moment(text: str) -> datetime | None:
    with suppress(ValueError, OverflowError):
        moment = email.utils.parsedate_to_datetime(" ".join(text[:_LONGEST_HEADER].split()))
        return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
    return None


def _from_outlook(content: bytes, path: Path) -> tuple[MessageHeaders, list[Attachment]]:
    from oxmsg import Message as OutlookMessage

    try:
        message = OutlookMessage.load(content)
        own = message.properties
        headers = own.str_prop_value(_TRANSPORT_HEADERS) or ""
        # Exchange writes a line of its own above them, and mail within one server has none.
        found = _postmark(email.message_from_string(re.sub(r"\A[^:\n]*\n", "", headers)))
        sender = own.str_prop_value(_SENDER_SMTP_ADDRESS) or message.sender or ""
        delivered = own.date_prop_value(_DELIVERY_TIME)
        postmark = MessageHeaders(
            found.sender if headers else _only_address([sender]),
            found.received or (delivered and delivered.astimezone()),
            found.sent or message.sent_date,
            found.fails_dmarc,
        )
        return postmark, [
            Attachment(
                plain_name(
                    attachment.file_name
                    or attachment.properties.str_prop_value(_SHORT_FILE_NAME)
                    or attachment.properties.str_prop_value(_DISPLAY_NAME)
                    or ""
                ),
                attachment.file_bytes,
                is_inline=bool(attachment.properties.str_prop_value(_CONTENT_ID)),
            )
            for attachment in message.attachments
        ]
    # A damaged compound file raises errors of many kinds, from three libraries.
    except Exception:
        raise not_opened(path, "cannot be read as a message from Outlook") from None


def _parsed(content: bytes, path: Path) -> Message:
    # Each part starts with such a line, and the parser takes its time over each.
    if content.count(b"\n--") + content.count(b"\r--") > _MOST_LINES_OF_DASHES:
        raise not_opened(path, "has too many parts")
    # The parser takes the whole message for its text if anything stands before the headers.
    content = re.sub(rb"\A[^!-~]*(?:>(?=From ))?", b"", content)
    try:
        return email.message_from_bytes(content)
    except RecursionError:
        raise too_deep(path) from None
    except (ValueError, LookupError, TypeError):
        raise not_opened(path, "cannot be read as a message") from None


def _attachments(part: Message, path: Path, depth: int, is_cut: bool) -> Iterator[Attachment]:
    if depth > limits.NESTING:
        raise too_deep(path)
    is_cut |= any(isinstance(defect, _CUT_OFF) for defect in part.defects)
    inner = part.get_payload() if part.is_multipart() else None
    if isinstance(inner, list):
        for child in (child for child in inner if isinstance(child, Message)):
            yield from _attachments(child, path, depth + 1, is_cut)
        return
    name, known, kind = _name(part), len(part.defects), part.get_content_type()
    is_text = kind in ("text/plain", "text/html") and not name
    if is_text or kind.startswith("multipart/") or kind == "application/applefile":
        return
    content = part.get_payload(decode=True)
    if isinstance(content, bytes):
        unnamed = {"text/csv": "attachment.csv", "application/ms-tnef": "winmail.dat"}.get(kind, "")
        is_damaged = is_cut or len(part.defects) > known
        yield Attachment(plain_name(name or unnamed), content, is_damaged, "Content-ID" in part)


def _name(part: Message) -> str:
    typed = ""
    with suppress(ValueError, LookupError, TypeError, email.errors.MessageError):
        if len(str(part.get("Content-Disposition", ""))) > _LONGEST_HEADER:
            return "attachment"
        typed = str(part.get_filename(""))
        typed = str(email.header.make_header(email.header.decode_header(typed)))
    return typed


def _plain(text: str) -> str:
    return "".join(c for c in " ".join(text.split()) if c.isprintable())[-200:]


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
    """Choose a file's suffix by its content, so that no name decides where it is stored."""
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


def is_table(attachment: Attachment) -> bool:
    if not attachment.content:
        return False
    return _ending(attachment) in TABLE_SUFFIXES or suffix_of(attachment.content) in (
        ".xlsx",
        ".xlsm",
        ".ods",
    )


def unpacked(attached: Iterable[Attachment], path: Path) -> list[Attachment]:
    """Open the messages and zips among them, and leave out what mail programs add."""
    unpacker = _Unpacker(path)
    return [file for file in unpacker.files(attached, 0) if not _is_clutter(file)]


def _ending(attachment: Attachment) -> str:
    return PurePosixPath(attachment.name).suffix.lower()


def _is_clutter(attachment: Attachment) -> bool:
    """Tell whether a mail program added it. A large picture may be a record sheet's photograph."""
    content = attachment.content or b""
    is_small_picture = content.startswith(_PICTURES) and len(content) <= _LARGEST_LOGO
    is_logo = is_small_picture and (attachment.is_inline or _LOGO.fullmatch(attachment.name))
    return bool(is_logo or _CLUTTER.fullmatch(attachment.name))


class _Unpacker:
    def __init__(self, path: Path) -> None:
        self.path, self.count, self.size = path, 0, 0

    def files(self, attached: Iterable[Attachment], depth: int) -> Iterator[Attachment]:
        if depth > limits.NESTING:
            raise too_deep(self.path)
        for file in attached:
            self.count += not _is_clutter(file)
            self._take(0 if depth else len(file.content or b""))
            if (inner := self._inside(file)) is None:
                yield file
            else:
                damaged = (replace(x, is_damaged=x.is_damaged or file.is_damaged) for x in inner)
                yield from self.files(damaged, depth + 1)

    def _inside(self, file: Attachment) -> list[Attachment] | None:
        if not file.content or _is_clutter(file):
            return None
        if _ending(file) in MESSAGE_SUFFIXES:
            return read_message(file.content, _ending(file), self.path)[1] or None
        if suffix_of(file.content) == ".zip":
            with suppress(*_ZIP_ERRORS), zipfile.ZipFile(io.BytesIO(file.content)) as archive:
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
    """Unpack a member of a zip, if it is stored or deflated.

    Only these two methods are unpacked in steps, and so stop at the size that is declared.
    """
    content = None
    if member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        with suppress(*_ZIP_ERRORS), archive.open(member) as file:
            content = file.read(member.file_size)
    return Attachment(plain_name(member.filename), content)


def message_text(content: bytes, suffix: str, path: Path) -> str:
    """Return a message's subject and text, for a person to read. HTML stays as it is typed."""
    if suffix == ".msg":
        from oxmsg import Message as OutlookMessage

        _from_outlook(content, path)
        outlook = OutlookMessage.load(content)
        return f"{outlook.subject}\n\n{outlook.body or outlook.html_body or ''}"
    message = _parsed(content, path)
    parts = (part for part in message.walk() if part.get_content_maintype() == "text")
    bodies = (part for part in parts if not _name(part))
    body = min(bodies, key=lambda part: part.get_content_subtype() != "plain", default=None)
    subject, text = str(message.get("Subject", ""))[:_LONGEST_HEADER], ""
    with suppress(ValueError, LookupError, email.errors.MessageError):
        subject = str(email.header.make_header(email.header.decode_header(subject)))
    if body and isinstance(payload := body.get_payload(decode=True), bytes):
        text = decode(payload).text
        with suppress(LookupError):
            text = payload.decode(body.get_content_charset() or "", "replace")
    return f"{subject}\n\n{text}"
