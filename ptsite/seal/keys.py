"""Every key and check code, derived from the one secret.

Changing anything here breaks the links and record sheets that were sent.
"""

import base64
import hmac
import re
import secrets
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field

from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.kdf.hkdf import HKDF

from ptsite.model.roster import Laboratory

SECRET_BYTES = 32
PRIVATE_PAGE = "my"
VERIFY_PAGE = "verify"


def framed(*parts: str) -> bytes:
    encoded = (unicodedata.normalize("NFC", part).encode() for part in ("ptsite 1", *parts))
    return b"".join(len(part).to_bytes(4, "big") + part for part in encoded)


def derive(key: bytes, length: int, *parts: str) -> bytes:
    return HKDF(SHA256(), length, salt=None, info=framed(*parts)).derive(key)


@dataclass(frozen=True)
class Secret:
    value: bytes = field(repr=False)

    @property
    def fingerprint(self) -> str:
        return derive(self.value, 8, "fingerprint").hex()

    def link_key(self, laboratory: Laboratory) -> bytes:
        return derive(self.value, 16, "link", laboratory.lab, str(laboratory.generation))

    def round_key(self, folder: str, audience: Iterable[Laboratory]) -> bytes:
        pairs = sorted({(unicodedata.normalize("NFC", a.lab), a.generation) for a in audience})
        return derive(self.value, 32, "round", folder, *(str(x) for pair in pairs for x in pair))

    def link(self, site_url: str, laboratory: Laboratory) -> str:
        return f"{site_url}{PRIVATE_PAGE}/#k={spelt(self.link_key(laboratory))}"


def spelt(key: bytes) -> str:
    """Spell a key in letters and digits only, so that no mail client cuts the link short."""
    return base64.b32encode(key).decode().rstrip("=").lower()


def new_serial() -> str:
    """Return a new certificate serial. It is a key of its own, and owes nothing to the secret."""
    return spelt(secrets.token_bytes(16))


def serial_key(serial: str) -> bytes:
    return base64.b32decode(serial.upper() + "======")


def verify_link(site_url: str, serial: str) -> str:
    return f"{site_url}{VERIFY_PAGE}/#c={serial}"


def file_key(key: bytes, item: str) -> bytes:
    return derive(key, 32, "file key", item)


def file_name(key_of_file: bytes) -> str:
    return derive(key_of_file, 16, "file name").hex()


CODE = re.compile(r"ptsite-(?:sheet|form)-[0-9a-f]{32}")


def sheet_code(link_key: bytes, folder: str, participant: str) -> str:
    return _code(link_key, "sheet", folder, participant)


def form_code(link_key: bytes, folder: str, participant: str, text: str) -> str:
    """Return the check code of a form's text, but for the code and what mail may change."""
    content = CODE.sub("", text).replace("\r\n", "\n").rstrip("\n")
    return _code(link_key, "form", folder, participant, content)


def _code(link_key: bytes, kind: str, *parts: str) -> str:
    digest = hmac.digest(derive(link_key, 32, "check code"), framed(kind, *parts), "sha256")
    return f"ptsite-{kind}-{digest[:16].hex()}"
