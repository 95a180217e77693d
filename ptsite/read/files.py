"""Bytes and text of a provider's files."""

import codecs
import re
import unicodedata
from pathlib import Path

from ptsite.errors import Faults, Place, quoted, refusal
from ptsite.read import limits

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# A code page is chosen by whose alphabets spell the file's words. Statistical detectors need
# far more text than the few accented words of a results file.
_ALPHABETS = {
    "cp1250": ("a-záčďéěíňóřšťúůýžäĺľôŕöü", "a-ząćęłńóśźż", "a-záéíóöőúüű", "a-zčćđšžăâîşţ"),
    "cp1252": ("a-zäöüß", "a-zàâçéèêëîïôùûœ", "a-záéíñóúüãõçàêô", "a-zàèéìòù", "a-zåäöæø"),
    "cp1251": ("а-яёіїєђјљњћџ",),
}
_CONFLICT = re.compile(r'(?<![^\r\n])"?(?:(?:<{7}|>{7})(?![<>\w])|\|{7} \w)[^\r\n]*')
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufdd0-\ufdef\ufffe\uffff]"
)
_SAVE_AS_UTF8 = "Save it again as UTF-8 (in a spreadsheet: CSV UTF-8), or as a workbook."


def read_bytes(path: Path, limit: int = limits.FILE_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(min(path.stat().st_size, limit) + 1)
    except FileNotFoundError:
        raise refusal(Place(path), "does not exist.", "Create it, or check the name.") from None
    except OSError as error:
        raise refusal(
            Place(path),
            f"cannot be opened: {error.strerror}.",
            "Check that it is a file that you may read, and close any program that has it open.",
        ) from None
    if len(content) > limit:
        raise refusal(
            Place(path),
            f"is larger than the limit of {limit // 1_000_000} MB.",
            "Remove what the round does not need, or split it.",
        )
    return content


def read_text(path: Path, faults: Faults, limit: int = limits.YAML_BYTES) -> str:
    text = decode(read_bytes(path, limit), path, faults)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def decode(content: bytes, path: Path, faults: Faults) -> str:
    encoding = _declared_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise refusal(Place(path), "has damaged characters.", _SAVE_AS_UTF8) from None
        text = _decode_code_page(content, path, faults)
    if "\0" in text:
        raise refusal(Place(path), "is not a text file.", _SAVE_AS_UTF8)
    check_no_conflict(text, Place(path))
    return unicodedata.normalize("NFC", text)


def check_no_conflict(text: str, place: Place) -> None:
    """A line of ======= alone is not one: in Markdown it underlines a heading."""
    has_marks = "<<<<<<<" in text or ">>>>>>>" in text or "|||||||" in text
    if has_marks and (marker := _CONFLICT.search(text)):
        line = len(re.findall(r"\r\n?|\n", text[: marker.start()])) + 1
        raise refusal(
            place if place.line else place.at(line),
            f"{quoted(marker[0])} marks a conflict that git could not merge.",
            "Keep the side that is right. Delete the other side, and the lines that mark them.",
        )


def printable_only(text: str, place: Place, faults: Faults) -> str:
    """Without control characters, which no page can show. One that parts words becomes a space."""
    if (first := _UNPRINTABLE.search(text)) is None:
        return text
    faults.warn(
        place if place.line else place.at(text.count("\n", 0, first.start()) + 1),
        f"has a character that cannot be printed, U+{ord(first[0]):04X}. It is left out.",
        "Type the text there again, and check that no sign was meant.",
    )
    return _UNPRINTABLE.sub(lambda found: " " * found[0].isspace(), text)


def _declared_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    head = content[:200]
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if 2 * high_bytes.count(0) > len(high_bytes):
            return encoding
    return None


def _decode_code_page(content: bytes, path: Path, faults: Faults) -> str:
    sample = b" ".join(set(re.findall(rb"[A-Za-z]{0,30}[\x80-\xff][A-Za-z\x80-\xff]*", content)))
    readings = {page: sample.decode(page, "replace") for page in _ALPHABETS}
    fit = {page: _fit(text, _ALPHABETS[page]) for page, text in readings.items()}
    best, second, *_ = sorted(fit, key=lambda page: -fit[page])
    if fit[best] == fit[second] and readings[best] != readings[second]:
        pairs = zip(readings[best].split(" "), readings[second].split(" "), strict=True)
        word, other = min(pair for pair in pairs if pair[0] != pair[1])
        faults.warn(
            Place(path),
            f'can be read in two code pages: "{word}" was taken, but it may be "{other}".',
            _SAVE_AS_UTF8,
        )
    return content.decode(best, "replace")


def _fit(sample: str, alphabets: tuple[str, ...]) -> int:
    words = [word for word in re.findall(r"[^\W\d_]{2,}", sample.casefold()) if not word.isascii()]
    spelt = max(sum(bool(re.fullmatch(f"[{a}]+", word)) for word in words) for a in alphabets)
    powers = len(re.findall(r"m[²³]", sample))
    return spelt + 2 * powers - 2 * sample.count("\ufffd")
