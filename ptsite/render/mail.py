"""A message in the format of the standard library's `email`."""

import mimetypes
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from email.header import Header
from email.message import EmailMessage
from email.parser import BytesHeaderParser
from email.policy import SMTP
from email.utils import formataddr, formatdate, make_msgid
from itertools import groupby

# Python's own folding can drop a long name's quotes, and decodes what looks encoded in a text.
_POLICY = SMTP.clone(refold_source="none")
_BARE_WORD = re.compile("[A-Za-z0-9-]{1,60}")
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@dataclass(frozen=True, kw_only=True)
class Mail:
    sender: tuple[str, str]
    """A name and an address."""
    name: str
    addresses: Sequence[str]
    subject: str
    body: str
    attachments: Mapping[str, bytes]
    tag: str
    """By which a draft is known again."""


def draft_bytes(mail: Mail) -> bytes:
    """Return a draft, with the header by which Outlook and Thunderbird open it for editing."""
    return _message(mail, {"X-Unsent": "1", "X-Ptsite": mail.tag})


def tag_of(content: bytes) -> str | None:
    """Return a draft's tag, or None for a file that is no draft of ours."""
    return BytesHeaderParser().parsebytes(content).get("X-Ptsite")


def sent_bytes(mail: Mail) -> bytes:
    domain = mail.sender[1].rpartition("@")[2]
    return _message(
        mail, {"Date": formatdate(localtime=True), "Message-ID": make_msgid(domain=domain)}
    )


def _message(mail: Mail, more: Mapping[str, str]) -> bytes:
    message = EmailMessage(_POLICY)
    headers = {
        "From": _mailbox(*mail.sender),
        "To": ",\n ".join(_mailbox(mail.name, address) for address in mail.addresses),
        "Subject": _encoded(mail.subject),
    }
    for name, value in {**more, **headers}.items():
        message.set_raw(name, value)
    message.set_content(mail.body, cte="quoted-printable")
    for name, content in mail.attachments.items():
        kind = (
            _XLSX
            if name.endswith(".xlsx")
            else mimetypes.guess_type(name)[0] or "application/octet-stream"
        )
        main, _, sub = kind.partition("/")
        message.add_attachment(content, maintype=main, subtype=sub, filename=name)
    return message.as_bytes()


def _mailbox(name: str, address: str) -> str:
    name = " ".join(name.split())[:200]
    return formataddr((name, address)) if _is_plain(name) else f"{_folded(name)}\n <{address}>"


def _encoded(text: str) -> str:
    text = " ".join(text.split())
    return text if _is_plain(text) else _folded(text)


def _is_plain(text: str) -> bool:
    return text.isascii() and "=?" not in text and len(text) < 900


def _folded(text: str) -> str:
    """Fold a header. RFC 2047 allows 76 characters on a line with an encoded word, name and all."""
    header = Header(maxlinelen=76, header_name="Subject")
    # Some programs show a space where an encoded run is folded, so plain words stay outside it.
    for is_bare, words in groupby(text.split(), lambda word: bool(_BARE_WORD.fullmatch(word))):
        header.append(" ".join(words), "us-ascii" if is_bare else "utf-8")
    return header.encode()
