"""A message's sender and attachments. Everything in it is a stranger's input."""

import email
import email.errors
import email.header
import email.utils
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from email.message import Message
from pathlib import Path

from ptsite.errors import InputError, Place, refusal
from ptsite.read import limits

_MOST_LINES_OF_DASHES = 5_000
_LONGEST_HEADER = 2_000
_CUT_OFF = (email.errors.CloseBoundaryNotFoundDefect, email.errors.StartBoundaryNotFoundDefect)


@dataclass(frozen=True)
class Attachment:
    name: str
    content: bytes
    is_damaged: bool


def sender_of(content: bytes, path: Path) -> str | None:
    """Of the outer message alone, and only if it names just one."""
    headers = [str(one) for one in _parsed(content, path).get_all("From", [])]
    if len(headers) != 1 or len(headers[0]) > _LONGEST_HEADER:
        return None
    with suppress(RecursionError):
        found = [address for _, address in email.utils.getaddresses(headers) if "@" in address]
        return _plain(found[0]) if len(found) == 1 else None
    return None


def attachments_of(content: bytes, path: Path) -> list[Attachment]:
    """Those of forwarded messages too."""
    found, size = [], 0
    for one in _attachments(_parsed(content, path), path, 0, False):
        found.append(one)
        size += len(one.content)
        if len(found) > limits.ATTACHMENTS:
            raise _beyond(path, f"has more than the limit of {limits.ATTACHMENTS} attachments")
        if size > limits.FILE_BYTES:
            raise _beyond(path, "has attachments beyond the limit of a file's size")
    return found


def _parsed(content: bytes, path: Path) -> Message:
    # Each part starts with such a line, and the parser takes its time over each.
    if content.count(b"\n--") + content.count(b"\r--") > _MOST_LINES_OF_DASHES:
        raise _beyond(path, "has too many parts")
    try:
        return email.message_from_bytes(content)
    except RecursionError:
        raise _too_deep(path) from None
    except (ValueError, LookupError, TypeError):
        raise _beyond(path, "cannot be read as a message") from None


def _attachments(part: Message, path: Path, depth: int, is_cut: bool) -> Iterator[Attachment]:
    if depth > limits.NESTING:
        raise _too_deep(path)
    is_cut |= any(isinstance(defect, _CUT_OFF) for defect in part.defects)
    inner = part.get_payload() if part.is_multipart() else None
    if isinstance(inner, list):
        for one in (one for one in inner if isinstance(one, Message)):
            yield from _attachments(one, path, depth + 1, is_cut)
        return
    name, known = _name(part), len(part.defects)
    is_text = part.get_content_type() in ("text/plain", "text/html")
    if (is_text and not name) or part.get_content_maintype() == "multipart":
        return
    content = part.get_payload(decode=True)
    if not isinstance(content, bytes):
        return
    if name.lower().endswith(".eml"):
        yield from _attachments(_parsed(content, path), path, depth + 1, is_cut)
    else:
        unnamed = "attachment.csv" if part.get_content_type() == "text/csv" else "attachment"
        yield Attachment(name or unnamed, content, is_cut or len(part.defects) > known)


def _name(part: Message) -> str:
    typed = ""
    with suppress(ValueError, LookupError, TypeError, email.errors.MessageError):
        if len(str(part.get("Content-Disposition", ""))) > _LONGEST_HEADER:
            return "attachment"
        typed = str(part.get_filename(""))
        typed = str(email.header.make_header(email.header.decode_header(typed)))
    return _plain(typed.replace("\\", "/").rpartition("/")[2])


def _plain(text: str) -> str:
    return "".join(c for c in " ".join(text.split()) if c.isprintable())[-200:]


def _too_deep(path: Path) -> InputError:
    return _beyond(path, f"is nested beyond the limit of {limits.NESTING} levels")


def _beyond(path: Path, problem: str) -> InputError:
    remedy = "Save the attachment with the results, and receive that with --from LAB."
    return refusal(Place(path), f"{problem}.", remedy)
