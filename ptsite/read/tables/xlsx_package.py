"""The parts of an Excel workbook, found by their relationships and not by their names.

Tags are matched without their namespaces, in which alone Strict Open XML differs here.
"""

import posixpath
import re
from collections.abc import Iterator
from functools import lru_cache
from urllib.parse import unquote
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse
from openpyxl.styles.numbers import BUILTIN_FORMATS

from ptsite.read.tables.sheets import Font, Position, Run

_POSITIONS: dict[str, Position] = {"superscript": "raised", "subscript": "lowered"}
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")

RichText = tuple[tuple[str, Font | None], ...]
"""Pieces of text; one without a font has its cell's."""


@lru_cache(maxsize=1024)
def local(name: str) -> str:
    return name.rpartition("}")[2]


def children(element: Element | None, name: str) -> list[Element]:
    return [] if element is None else [one for one in element if local(one.tag) == name]


def child(element: Element | None, name: str) -> Element | None:
    return next(iter(children(element, name)), None)


def is_on(value: str | None) -> bool:
    return value in ("1", "true")


class Package:
    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        self.names = {
            name.replace("\\", "/").lstrip("/").lower(): name for name in archive.namelist()
        }

    def content(self, part: str) -> bytes:
        return self.archive.read(self.names[part])

    def elements(self, part: str | None, *names: str) -> Iterator[Element]:
        """Each is emptied after use, so that a large part is never whole in memory."""
        if part is None:
            return
        for _, element in iterparse(self.archive.open(self.names[part])):
            if local(element.tag) in names:
                yield element
                element.clear()

    def related(self, part: str) -> dict[str, tuple[str, str]]:
        """By their IDs, the kinds and names of the parts that this one points to."""
        folder, name = posixpath.split(part)
        listing, found = posixpath.join(folder, "_rels", f"{name}.rels"), {}
        for one in self.elements(listing if listing in self.names else None, "Relationship"):
            target = posixpath.join("/", folder, one.get("Target", "").replace("\\", "/"))
            target = posixpath.normpath(target).lstrip("/").lower()
            kind = one.get("Type", "").rpartition("/")[2]
            found[one.get("Id", "")] = kind, target if target in self.names else unquote(target)
        return found

    def part(self, source: str, kind: str, usual: str = "") -> str | None:
        named = [name for own, name in self.related(source).values() if own == kind]
        return next((name for name in (*named, usual) if name in self.names), None)


def cell_styles(package: Package, part: str | None) -> list[tuple[str, Font]]:
    """Each style's number format and font."""
    formats, fonts = dict(BUILTIN_FORMATS), [Font()]
    used: list[tuple[int, int]] = []
    for group in package.elements(part, "numFmts", "fonts", "cellXfs"):
        formats |= {
            int(f.attrib["numFmtId"]): f.get("formatCode", "") for f in children(group, "numFmt")
        }
        fonts = list(map(_font, children(group, "font"))) or fonts
        used += [
            (int(xf.get("numFmtId", 0)), int(xf.get("fontId", 0))) for xf in children(group, "xf")
        ]
    return [
        (formats.get(number, "") if number else "", fonts[font] if font < len(fonts) else Font())
        for number, font in used
    ]


def _font(element: Element) -> Font:
    strike, position = child(element, "strike"), child(element, "vertAlign")
    return Font(
        strike is not None and is_on(strike.get("val", "1")),
        "" if position is None else _POSITIONS.get(position.get("val", ""), ""),
    )


def rich_text(element: Element | None) -> RichText:
    pieces: list[tuple[str, Font | None]] = []
    for holder in () if element is None else (element, *children(element, "r")):
        own = child(holder, "rPr")
        font = None if own is None else _font(own)
        pieces += [(unescaped(text.text or ""), font) for text in children(holder, "t")]
    return tuple(pieces)


def runs_of(text: RichText, font: Font) -> tuple[Run, ...]:
    if all(own is None for _, own in text):
        return ()
    return tuple(Run(piece, font if own is None else own) for piece, own in text)


def unescaped(text: str) -> str:
    """Excel writes a character that XML lacks as _x000D_."""
    if "_x" not in text:
        return text
    text = _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text)
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return re.sub("\r\n?", "\n", text)
