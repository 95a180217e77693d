"""Excel workbooks.

They are streamed here. openpyxl's streaming hides merges, comments and hidden rows, its full
reading makes an object of every merged cell, and neither opens Strict Open XML. Parts are found by
their relationships, and tags are matched without their namespaces, in which alone Strict differs.
"""

import posixpath
import re
from collections import defaultdict, deque
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from urllib.parse import unquote
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601

from ptsite.errors import Place
from ptsite.read import limits
from ptsite.read.tables.sheets import EMPTY, Font, Merge, Position, Run, Sheet, SheetCell, SheetRow

_POSITIONS: dict[str, Position] = {"superscript": "raised", "subscript": "lowered"}
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")

RichText = tuple[tuple[str, Font | None], ...]
"""Pieces of text; one without a font has its cell's."""


@lru_cache(maxsize=1024)
def local(name: str) -> str:
    return name.rpartition("}")[2]


def children(element: Element | None, name: str) -> list[Element]:
    return [] if element is None else [inner for inner in element if local(inner.tag) == name]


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
        """Yield the named elements, and empty each after use, so no part is whole in memory."""
        if part is None:
            return
        for _, element in iterparse(self.archive.open(self.names[part])):
            if local(element.tag) in names:
                yield element
                element.clear()

    def related(self, part: str) -> dict[str, tuple[str, str]]:
        """Return the kinds and names of the parts that this one points to, by their IDs."""
        folder, name = posixpath.split(part)
        listing, found = posixpath.join(folder, "_rels", f"{name}.rels"), {}
        for link in self.elements(listing if listing in self.names else None, "Relationship"):
            target = posixpath.join("/", folder, link.get("Target", "").replace("\\", "/"))
            target = posixpath.normpath(target).lstrip("/").lower()
            kind = link.get("Type", "").rpartition("/")[2]
            found[link.get("Id", "")] = kind, target if target in self.names else unquote(target)
        return found

    def part(self, source: str, kind: str, usual: str = "") -> str | None:
        named = [name for own, name in self.related(source).values() if own == kind]
        return next((name for name in (*named, usual) if name in self.names), None)


def cell_styles(package: Package, part: str | None) -> list[tuple[str, Font]]:
    """Return each style's number format and font."""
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
    if element is None:
        return ()
    pieces: list[tuple[str, Font | None]] = []
    for holder in (element, *children(element, "r")):
        own = child(holder, "rPr")
        font = None if own is None else _font(own)
        pieces += [(unescaped(text.text or ""), font) for text in children(holder, "t")]
    return tuple(pieces)


def runs_of(text: RichText, font: Font) -> tuple[Run, ...]:
    if all(own is None for _, own in text):
        return ()
    return tuple(Run(piece, font if own is None else own) for piece, own in text)


def unescaped(text: str) -> str:
    """Undo Excel's escapes, which write a character that XML lacks as _x000D_."""
    if "_x" not in text:
        return text
    text = _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text)
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return re.sub("\r\n?", "\n", text)


_MERGE = re.compile(rb"""mergeCell\s[^<>]{0,200}?ref\s*=\s*["']([A-Za-z$0-9]*:[A-Za-z$0-9]*)""")


def xlsx_sheets(archive: ZipFile, path: Path) -> Iterator[Sheet]:
    return _Workbook(Package(archive)).sheets(path)


class _Workbook:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.part = package.part("", "officeDocument") or "xl/workbook.xml"
        self.listed: list[dict[str, str]] = []
        settings: dict[str, str] = {}
        for element in package.elements(self.part, "sheet", "workbookPr", "calcPr"):
            if local(element.tag) == "sheet":
                self.listed.append({local(name): value for name, value in element.items()})
            else:
                settings |= element.attrib
        self.epoch = MAC_EPOCH if is_on(settings.get("date1904")) else WINDOWS_EPOCH
        # Programs that cannot calculate store 0 for every formula, and ask for this.
        self.never_calculated = is_on(settings.get("fullCalcOnLoad"))
        self.styles = cell_styles(package, package.part(self.part, "styles", "xl/styles.xml"))
        self.date_formats = {code for code, _ in self.styles if is_date_format(code)}
        strings = package.part(self.part, "sharedStrings", "xl/sharedstrings.xml")
        self.strings = list(map(rich_text, package.elements(strings, "si")))

    def sheets(self, path: Path) -> Iterator[Sheet]:
        related = self.package.related(self.part)
        for listed in self.listed:
            kind, part = related.get(listed.get("id", ""), ("", ""))
            if kind == "worksheet":
                place = Place(path, sheet=unescaped(listed["name"]))
                sheet = Sheet(
                    place, listed.get("state", "visible") != "visible", self._merges(part)
                )
                sheet.rows = self._rows(part, sheet)
                yield sheet

    def _merges(self, part: str) -> deque[Merge]:
        """Pick the merges from the bytes beforehand, since they stand after the rows."""
        merges = []
        for found in _MERGE.finditer(self.package.content(part).replace(b"\0", b"")):
            left, top, right, bottom = range_boundaries(found[1].decode())
            merges.append(
                Merge(
                    top or 1, (left or 1) - 1, bottom or limits.ROWS, (right or limits.COLUMNS) - 1
                )
            )
        return deque(sorted(merges))

    def _comments(self, part: str) -> dict[tuple[int, int], str]:
        notes = self.package.elements(self.package.part(part, "comments"), "comment")
        comments = {
            n.attrib["ref"]: "".join(t for t, _ in rich_text(child(n, "text"))) for n in notes
        }
        # A thread is also stored as a note, behind a long notice for older versions of Excel.
        threads: dict[str, str] = {}
        for post in self.package.elements(
            self.package.part(part, "threadedComment"), "threadedComment"
        ):
            ref = post.attrib["ref"]
            threads[ref] = (
                f"{threads.get(ref, '')} {' '.join(t.text or '' for t in children(post, 'text'))}"
            )
        return {
            coordinate_to_tuple(ref.split(":")[0]): text
            for ref, text in (comments | threads).items()
        }

    def _rows(self, part: str, sheet: Sheet) -> Iterator[SheetRow]:
        comments, number = defaultdict[int, dict[int, str]](dict), 0
        for (row, column), text in self._comments(part).items():
            comments[row][column - 1] = text
        for element in self.package.elements(part, "row", "col", "sheetView"):
            if local(element.tag) == "sheetView":
                sheet.hides_zeros |= not is_on(element.get("showZeros", "1"))
                continue
            size = element.get("ht") or element.get("width") or 1
            hidden = is_on(element.get("hidden")) or not float(size)
            if local(element.tag) == "col":
                first, last = int(element.get("min", 1)), int(element.get("max", 0))
                sheet.hidden_columns.update(
                    range(first - 1, min(last, limits.COLUMNS)) if hidden else ()
                )
                continue
            number, column, cells = int(float(element.get("r", number + 1))), 0, {}
            for source in children(element, "c"):
                column = coordinate_to_tuple(ref)[1] if (ref := source.get("r")) else column + 1
                if len(source) and (cell := self._cell(source)):
                    cells[column - 1] = cell
            for column, text in comments.pop(number, {}).items():
                cells[column] = cells.get(column, EMPTY)._replace(comment=text)
            yield SheetRow(number, cells, hidden)

    def _cell(self, source: Element) -> SheetCell | None:
        parts = {local(part.tag): part for part in source}
        kind, style = source.get("t", "n"), int(source.get("s") or 0)
        number_format, font = self.styles[style] if style < len(self.styles) else ("", Font())
        value = parts["v"].text if "v" in parts else None
        stands_in = kind == "n" and self.never_calculated and not float(value or 0)
        if "f" in parts and (stands_in or not (value or kind == "str" or "is" in parts)):
            return SheetCell("formula", f"={parts['f'].text or ''}")
        text: RichText
        if kind == "inlineStr":
            text = rich_text(parts.get("is"))
        elif not value:
            return None
        elif kind == "n":
            return self._number(float(value), number_format, font)
        elif kind == "e":
            return SheetCell("error", value)
        elif kind == "d":
            return SheetCell("date", from_ISO8601(value) or value)
        elif kind == "s":
            text = self.strings[int(value)]
        else:
            text = ((str(is_on(value)) if kind == "b" else unescaped(value), None),)
        return SheetCell(
            "text", "".join(t for t, _ in text), number_format, font, runs_of(text, font)
        )

    def _number(self, number: float, number_format: str, font: Font) -> SheetCell:
        if number_format not in self.date_formats:
            return SheetCell("number", number, number_format, font)
        try:
            return SheetCell(
                "date", from_excel(number, self.epoch, is_timedelta_format(number_format))
            )
        except (OverflowError, ValueError):
            return SheetCell("date", "###")
