"""A sealed file: a version byte, a nonce, and AES-256-GCM over compressed, padded content."""

import hashlib
import os
import zlib
from collections.abc import Mapping
from typing import NamedTuple

from cryptography.hazmat.primitives.ciphers.aead import AESGCM

from ptsite.seal.keys import file_key, file_name

SEALED_FOLDER = "sealed"
VERSION = b"\x01"

_NONCE_BYTES = 12
_SMALLEST = 1024
_SIZES_PER_DOUBLING = 8


def seal(key_of_file: bytes, content: bytes, nonce: bytes | None = None) -> bytes:
    """Compress, pad and encrypt the content. Only a test vector gives its own nonce."""
    nonce = nonce or os.urandom(_NONCE_BYTES)
    compressed = zlib.compress(content)
    plain = len(compressed).to_bytes(4, "big") + compressed
    padded = plain.ljust(_padded_size(len(plain)), b"\0")
    return VERSION + nonce + AESGCM(key_of_file).encrypt(nonce, padded, VERSION)


class Sealed(NamedTuple):
    digest: bytes
    """The digest of the plain content. It never enters the site."""
    content: bytes


SealedFiles = dict[str, Sealed]
"""Sealed files by their paths in the site."""


def sealed_files(
    key: bytes, items: Mapping[str, bytes], before: Mapping[str, Sealed]
) -> SealedFiles:
    """Seal each item, and return the files by their paths in the site.

    A file of `before` that holds the same stays as it is, so that an upload passes it over.
    """
    files = {}
    for item, content in items.items():
        own, digest = file_key(key, item), hashlib.sha256(content).digest()
        old = before.get(path := f"{SEALED_FOLDER}/{file_name(own)}.bin")
        files[path] = old if old and old.digest == digest else Sealed(digest, seal(own, content))
    return files


def _padded_size(size: int) -> int:
    step = max(_SMALLEST, 2 ** (size.bit_length() - 1) // _SIZES_PER_DOUBLING)
    return -(-size // step) * step
