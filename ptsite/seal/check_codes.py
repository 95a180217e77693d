"""Codes by which a record sheet or a saved form shows whose link it came from."""

import hmac
import re

from ptsite.seal.keys import derive, framed

CODE = re.compile(r"ptsite-(?:sheet|form)-[0-9a-f]{32}")


def sheet_code(link_key: bytes, folder: str, participant: str) -> str:
    return _code(link_key, "sheet", folder, participant)


def form_code(link_key: bytes, folder: str, participant: str, text: str) -> str:
    """Of the file's text, but for the code itself and what a mail program may change."""
    content = CODE.sub("", text).replace("\r\n", "\n").rstrip("\n")
    return _code(link_key, "form", folder, participant, content)


def _code(link_key: bytes, kind: str, *parts: str) -> str:
    digest = hmac.digest(derive(link_key, 32, "check code"), framed(kind, *parts), "sha256")
    return f"ptsite-{kind}-{digest[:16].hex()}"
