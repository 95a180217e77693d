"""Digests of files."""

import hashlib

_BINARY_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF")


def content_digest(content: bytes) -> str:
    """Return a digest that is the same whatever line ends git has given the file."""
    if not content.startswith(_BINARY_STARTS) and b"\0" not in content:
        content = content.replace(b"\r\n", b"\n")
    return exact_digest(content)


def exact_digest(content: bytes) -> str:
    """Return the digest as sha256sum gives it."""
    return hashlib.sha256(content).hexdigest()
