"""A message's headers and own attachments, from .eml or .msg. All of it is a stranger's input."""

import email
import email.errors
import email.header
import email.utils
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from email.message import Message
from pathlib import Path

from ptsite.errors import InputError, Place, refusal
from ptsite.read import limits

MESSAGE_SUFFIXES = (".eml", ".msg")
_MOST_LINES_OF_DASHES = 5_000
_LONGEST_HEADER = 2_000
_CUT_OFF = (email.errors.CloseBoundaryNotFoundDefect, email.errors.StartBoundaryNotFoundDefect)
_DMARC_FAIL = re.compile(r"\bdmarc\s*=\s*fail", re.IGNORECASE)
# Properties of [MS-OXPROPS].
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
class Postmark:
    """Of the outer message alone."""

    sender: str | None = None
    """Only if it names just one."""
    received: datetime | None = None
    """By the topmost Received, which the provider's own server wrote."""
    sent: datetime | None = None
    fails_dmarc: bool = False


def read_message(content: bytes, suffix: str, path: Path) -> tuple[Postmark, list[Attachment]]:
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


def _postmark(message: Message) -> Postmark:
    verdicts = (str(x) for key, x in message.items() if "authentication-results" in key.lower())
    return Postmark(
        _only_address([str(one) for one in message.get_all("From", [])]),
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


def _from_outlook(content: bytes, path: Path) -> tuple[Postmark, list[Attachment]]:
    from oxmsg import Message as OutlookMessage

    try:
        message = OutlookMessage.load(content)
        own = message.properties
        headers = own.str_prop_value(_TRANSPORT_HEADERS) or ""
        # Exchange writes a line of its own above them, and mail within one server has none.
        found = _postmark(email.message_from_string(re.sub(r"\A[^:\n]*\n", "", headers)))
        sender = own.str_prop_value(_SENDER_SMTP_ADDRESS) or message.sender or ""
        delivered = own.date_prop_value(_DELIVERY_TIME)
        postmark = Postmark(
            found.sender if headers else _only_address([sender]),
            found.received or (delivered and delivered.astimezone()),
            found.sent or message.sent_date,
            found.fails_dmarc,
        )
        return postmark, [
            Attachment(
                plain_name(
                    one.file_name
                    or one.properties.str_prop_value(_SHORT_FILE_NAME)
                    or one.properties.str_prop_value(_DISPLAY_NAME)
                    or ""
                ),
                one.file_bytes,
                is_inline=bool(one.properties.str_prop_value(_CONTENT_ID)),
            )
            for one in message.attachments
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
        for one in (one for one in inner if isinstance(one, Message)):
            yield from _attachments(one, path, depth + 1, is_cut)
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
