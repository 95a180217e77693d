"""Bytes as text. This is the one place where an encoding is detected."""

from dataclasses import dataclass

CODE_PAGES = ("cp1250", "cp1251", "cp1252")
_UNICODE = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
_LETTERS_ONLY = bytes(c if c > 127 or chr(c).isalpha() else ord(" ") for c in range(256))


@dataclass(frozen=True)
class Decoded:
    text: str
    """It has no byte-order mark, and has U+FFFD for each byte that the encoding lacks."""
    encoding: str

    @property
    def is_guess(self) -> bool:
        """Tell whether it was read in a code page, where an accented letter may be another."""
        return self.encoding in CODE_PAGES

    @property
    def is_binary(self) -> bool:
        return "\0" in self.text


def decode(content: bytes) -> Decoded:
    """Read the bytes as Unicode, or in the likeliest of the Windows code pages."""
    encoding = None
    if sample := _telling_part(content):
        import chardet  # It is slow to import, and plain ASCII needs no detector.

        encoding = chardet.detect(
            sample,
            max_bytes=len(sample),
            include_encodings=(*_UNICODE, *CODE_PAGES),
            compat_names=False,
        )["encoding"]
    encoding = encoding or "utf-8"
    return Decoded(content.decode(encoding, "replace"), encoding)


def _telling_part(content: bytes) -> bytes:
    """Return the accented words, since thirty rows of figures would outvote a Czech header."""
    if b"\0" in content:
        return content
    if content.isascii():
        return b""
    words = dict.fromkeys(content.translate(_LETTERS_ONLY).split())
    return b" ".join(word for word in words if not word.isascii())
