"""Bytes and text of a provider's files."""

import re
import unicodedata
from dataclasses import replace
from pathlib import Path

from ptsite.decoding import CODE_PAGES, Decoded, decode
from ptsite.errors import Faults, Place, quoted, refusal
from ptsite.read import limits

_CONFLICT = re.compile(r'(?<![^\r\n])"?(?:(?:<{7}|>{7})(?![<>\w])|\|{7} \w)[^\r\n]*')
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufdd0-\ufdef\ufffe\uffff]"
)
_MOST_LINES = 20
SAVE_AS_UTF8 = "Save it again as UTF-8 (in a spreadsheet: CSV UTF-8), or as a workbook."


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


def read_text(path: Path, limit: int = limits.YAML_BYTES) -> str:
    return read_decoded(path, limit).text


def read_decoded(path: Path, limit: int = limits.YAML_BYTES) -> Decoded:
    decoded = checked_text(read_bytes(path, limit), path)
    return replace(decoded, text=decoded.text.replace("\r\n", "\n").replace("\r", "\n"))


def checked_text(content: bytes, path: Path) -> Decoded:
    """Decode a file, and refuse one that is binary, damaged, mixed or half merged."""
    decoded = decode(content)
    if decoded.is_binary:
        raise refusal(Place(path), "is not a text file.", SAVE_AS_UTF8)
    is_damaged = "\ufffd" in decoded.text and decoded.text != content.decode(
        decoded.encoding, "ignore"
    )
    if decoded.is_guess or (is_damaged and decoded.encoding.startswith("utf-8")):
        _refuse_mixed(content, path)
    if is_damaged:
        line = decoded.text.count("\n", 0, decoded.text.index("\ufffd")) + 1
        raise refusal(Place(path, line=line), "has damaged characters.", SAVE_AS_UTF8)
    check_no_conflict(decoded.text, Place(path))
    return replace(decoded, text=unicodedata.normalize("NFC", decoded.text))


def rewritten(text: str, before: Decoded, path: Path) -> bytes:
    """Encode an edited file. A guessed code page is kept, so that no wrong guess is saved."""
    if not before.is_guess:
        return text.encode()
    if any(not character.isascii() for character in set(text) - set(before.text)):
        raise refusal(Place(path), "is not Unicode, so accents cannot be added.", SAVE_AS_UTF8)
    return text.encode(before.encoding)


def check_no_conflict(text: str, place: Place) -> None:
    """Refuse git's conflict marks. A line of ======= alone is none: it underlines in Markdown."""
    has_marks = "<<<<<<<" in text or ">>>>>>>" in text or "|||||||" in text
    if has_marks and (marker := _CONFLICT.search(text)):
        line = len(re.findall(r"\r\n?|\n", text[: marker.start()])) + 1
        raise refusal(
            place if place.line else place.at(line),
            f"{quoted(marker[0])} marks a conflict that git could not merge.",
            "Keep the side that is right. Delete the other side, and the lines that mark them.",
        )


def printable_only(text: str, place: Place, faults: Faults) -> str:
    """Drop control characters, which no page can show. One that parts words becomes a space."""
    if (first := _UNPRINTABLE.search(text)) is None:
        return text
    faults.warn(
        place if place.line else place.at(text.count("\n", 0, first.start()) + 1),
        f"has a character that cannot be printed, U+{ord(first[0]):04X}. It is left out.",
        "Type the text there again, and check that no sign was meant.",
    )
    return _UNPRINTABLE.sub(lambda found: " " if found[0].isspace() else "", text)


def _refuse_mixed(content: bytes, path: Path) -> None:
    """Refuse a file to which lines were added in another encoding, since no reading fits both."""
    letters = {c for page in CODE_PAGES for c in bytes(range(128, 256)).decode(page, "ignore")}
    in_utf8, others = [], []
    for number, line in enumerate(content.splitlines(), start=1):
        try:
            # The bytes of a word such as VÝŠKA are valid UTF-8 too, but of no European letter.
            if not letters.isdisjoint(line.decode()):
                in_utf8.append(number)
        except UnicodeDecodeError:
            others.append(number)
    if in_utf8 and others:
        raise refusal(
            Place(path, line=min(in_utf8, others, key=len)[0]),
            f"mixes encodings: it has UTF-8 on {_lines(in_utf8)}, and another on {_lines(others)}.",
            "Open it in Notepad, type the garbled letters again, and save it as UTF-8.",
        )


def _lines(numbers: list[int]) -> str:
    more = f" and {len(numbers) - _MOST_LINES} more" if len(numbers) > _MOST_LINES else ""
    listed = ", ".join(map(str, numbers[:_MOST_LINES]))
    return f"line {listed}" if len(numbers) == 1 else f"lines {listed}{more}"
