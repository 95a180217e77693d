"""OpenDocument spreadsheets.

They are streamed, because the libraries for the format build the whole document in memory, or
hide formats, comments and uncalculated formulas.
"""

import math
import re
from collections.abc import Iterator
from datetime import date
from functools import cache
from pathlib import Path
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse

from ptsite.errors import Place
from ptsite.read import limits
from ptsite.read.tables.grid import check_extent, text_cell
from ptsite.read.tables.number_formats import has_words
from ptsite.read.tables.sheets import Font, Merge, Position, Run, Sheet, SheetCell, SheetRow

OFFICE, TABLE, TEXT, STYLE, NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle")
)
STYLE_TAGS = {
    f"{STYLE}style",
    *(f"{NUMBER}{kind}-style" for kind in ("number", "percentage", "currency", "text")),
}

_DEEPEST = 10
_SHOWN = re.compile(
    r"([^0-9]*?)([-−]?)([.,]?[0-9](?:[0-9.,'’\s]*[0-9])?)([Ee][+-]?[0-9]+|/[0-9]+)?(.*)", re.DOTALL
)


class Styles:
    def __init__(self) -> None:
        self.named: dict[tuple[str, str | None], Element] = {}
        self.font = cache(self._font)
        self.number_format = cache(self._number_format)

    def add(self, element: Element) -> None:
        self.named[element.get(f"{STYLE}family", "number"), element.get(f"{STYLE}name")] = element

    def property(self, family: str, name: str | None, attribute: str) -> str | None:
        """Return the style's own attribute, or that of the nearest style that it is based on."""
        for _ in range(_DEEPEST):
            if name is None or (style := self.named.get((family, name))) is None:
                break
            for holder in (style, *style):
                if (value := holder.get(attribute)) is not None:
                    return value
            name = style.get(f"{STYLE}parent-style-name")
        return None

    def _font(self, family: str, name: str | None, around: Font) -> Font:
        line = self.property(family, name, f"{STYLE}text-line-through-style")
        shift = self.property(family, name, f"{STYLE}text-position")
        return Font(
            around.struck if line is None else line != "none",
            around.position if shift is None else _position(shift),
        )

    def _number_format(self, name: str | None) -> str:
        """Return a cell style's number format, in Excel's notation."""
        data_style = self.property("table-cell", name, f"{STYLE}data-style-name")
        if data_style is None or (style := self.named.get(("number", data_style))) is None:
            return ""
        conditions, sections = [], []
        for rule in style.findall(f"{STYLE}map"):
            applied = self.named.get(("number", rule.get(f"{STYLE}apply-style-name")))
            conditions.append(re.sub(r"value\(\)|\s", "", rule.get(f"{STYLE}condition", "")))
            sections.append("General" if applied is None else _section(applied))
        # These are what Excel's sections mean without a condition.
        if conditions not in ([">=0"], [">0", "<0"], [">0", "<0", "=0"], [">=0", "<0"]):
            sections = [
                f"[{c.replace('!=', '<>')}]{s}" for c, s in zip(conditions, sections, strict=True)
            ]
        return ";".join([*sections, _section(style)])


def _position(shift: str) -> Position:
    if shift.startswith(("sub", "-")):
        return "lowered"
    return "raised" if re.match("super|[0.]*[1-9]", shift) else ""


def _literal(text: str) -> str:
    return "".join(f"\\{character}" for character in text)


def _section(style: Element) -> str:
    code = ""
    for part in style:
        if part.tag in (f"{NUMBER}text", f"{NUMBER}currency-symbol"):
            is_percentage = style.tag == f"{NUMBER}percentage-style"
            code += _literal(part.text or "").replace("\\%", "%" if is_percentage else "\\%")
        elif part.tag == f"{NUMBER}text-content":
            code += "@"
        elif part.tag in (f"{NUMBER}number", f"{NUMBER}scientific-number", f"{NUMBER}fraction"):
            code += _digits(part) + "," * (len(part.get(f"{NUMBER}display-factor", "1")) // 3)
    return code or '""'


def _digits(number: Element) -> str:
    """Return a number's placeholders, only as far as they tell whether a zero shows."""
    least = number.get(f"{NUMBER}min-decimal-places", number.get(f"{NUMBER}decimal-places"))
    is_blank = number.get(f"{NUMBER}min-integer-digits") == "0" and least == "0"
    return "#" if is_blank and number.tag == f"{NUMBER}number" else "0"


def format_that_shows(value: float, shown: str, is_percentage: bool) -> str:
    """Infer a format for a cell that has none, but whose text has words beside the number."""
    if not shown.strip("#"):
        return "0%" if is_percentage else ""
    if parts := _SHOWN.fullmatch(shown):
        before, minus, digits, power, after = parts.groups()
        size, figures = abs(value) * (100 if is_percentage else 1), float(re.sub(r"\D", "", digits))
        # Its last mark is the decimal one, or parts the thousands.
        decimals = len(re.split("[.,]", digits)[-1]) if re.search("[.,]", digits) else 0
        # Where it reads both ways, only three digits after the mark can be thousands.
        sizes = (size * 10**n for n in {decimals, 0 if decimals == 3 else decimals})
        if power or any(math.isclose(size, figures, rel_tol=1e-9, abs_tol=1) for size in sizes):
            after = after.replace("%", "", 1) if is_percentage else after
            section = f"{_literal(before + minus)}0{'%' if is_percentage else ''}{_literal(after)}"
            return f"{section};{section}"
    return ";".join([_literal(shown)] * 2)


_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_CELLS = (f"{TABLE}table-cell", f"{TABLE}covered-table-cell")
_SPACING = {f"{TEXT}s": " ", f"{TEXT}tab": "\t", f"{TEXT}line-break": "\n"}
# As #DIV/0!, #N/A, #NÁZEV? and Err:502. Some programs store 0 beside them, as if for a number.
_ERROR = re.compile(r"#[^\W\d_][\w/]*[!?]|#N/A|#[A-Z_Í]{5,}|[^\W\d_]+: ?5[0-9]{2}")
_HIDES_ZEROS = re.compile(rb'"ShowZeroValues"[^<>]{0,100}>false<')

Events = Iterator[tuple[str, Element]]


def ods_sheets(archive: ZipFile, path: Path) -> Iterator[Sheet]:
    styles = Styles()
    if "styles.xml" in archive.namelist():
        for _, element in iterparse(archive.open("styles.xml")):
            if element.tag in STYLE_TAGS:
                styles.add(element)
    settings = archive.read("settings.xml") if "settings.xml" in archive.namelist() else b""
    hides_zeros = bool(_HIDES_ZEROS.search(settings))
    events: Events = iterparse(archive.open("content.xml"), events=("start", "end"))
    for event, element in events:
        if event == "start" and element.tag == f"{TABLE}table":
            display = styles.property("table", element.get(f"{TABLE}style-name"), f"{TABLE}display")
            sheet = Sheet(Place(path, sheet=element.get(f"{TABLE}name", "")), display == "false")
            sheet.hides_zeros = hides_zeros
            sheet.rows = _Table(sheet, styles).rows(events)
            yield sheet
        elif event == "end" and element.tag in STYLE_TAGS:
            styles.add(element)
        elif event == "end" and element.tag == f"{TABLE}table-row":
            element.clear()


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{TABLE}number-{what}", 1))


class _Table:
    def __init__(self, sheet: Sheet, styles: Styles) -> None:
        self.sheet, self.styles = sheet, styles
        self.column_styles: list[str | None] = []
        self.folded: list[bool] = []
        """For each group of rows or columns that is open in the file, whether it is folded away."""

    def rows(self, events: Events) -> Iterator[SheetRow]:
        number = 1
        for event, element in events:
            tag = element.tag.removeprefix(TABLE)
            if tag in ("table-row-group", "table-column-group"):
                is_folded = element.get(f"{TABLE}display") == "false"
                self.folded = [*self.folded, is_folded] if event == "start" else self.folded[:-1]
            elif event == "start":
                continue
            elif tag == "table":
                return
            elif tag == "table-column":
                self._add_columns(element)
            elif tag == "table-row":
                repeats = _count(element, "rows-repeated")
                yield SheetRow(
                    number, self._cells(element, number), self._is_hidden(element), repeats
                )
                number += repeats
                element.clear()

    def _is_hidden(self, element: Element) -> bool:
        return element.get(f"{TABLE}visibility", "visible") != "visible" or any(self.folded)

    def _add_columns(self, element: Element) -> None:
        first = len(self.column_styles)
        count = min(_count(element, "columns-repeated"), limits.COLUMNS - first)
        self.column_styles += [element.get(f"{TABLE}default-cell-style-name")] * count
        if self._is_hidden(element):
            self.sheet.hidden_columns.update(range(first, first + count))

    def _cells(self, row: Element, number: int) -> dict[int, SheetCell]:
        cells, column = {}, 0
        for element in (element for element in row if element.tag in _CELLS):
            repeats = _count(element, "columns-repeated")
            height, width = _count(element, "rows-spanned"), _count(element, "columns-spanned")
            if height * width > 1 and element.tag == _CELLS[0]:
                self.sheet.merges.append(
                    Merge(number, column, number + height - 1, column + width - 1)
                )
            content = _content(element)
            if text_cell(str(content.value)):
                check_extent(self.sheet.place, number, column + repeats)
                own = element.get(f"{TABLE}style-name") or row.get(
                    f"{TABLE}default-cell-style-name"
                )
                for index in range(column, column + repeats):
                    style = own or next(iter(self.column_styles[index : index + 1]), None)
                    cells[index] = self._styled(content, element, style)
            elif element.find(f"{OFFICE}annotation") is not None:
                cells[column] = self._styled(content, element, None)
            column += repeats
        return cells

    def _styled(self, cell: SheetCell, element: Element, style: str | None) -> SheetCell:
        font, runs = self.styles.font("table-cell", style, Font()), []
        for paragraph in element.findall(f"{TEXT}p"):
            runs += [Run("\n", font), *self._runs(paragraph, font)]
        is_plain = "".join(run.text for run in runs).strip() == cell.value and all(
            r.font == font for r in runs
        )
        notes = element.iterfind(f"{OFFICE}annotation//{TEXT}p")
        stated = self.styles.number_format(style)
        return cell._replace(
            # Words that the cell's text has count, also where its style has none.
            number_format=stated if has_words(stated) else cell.number_format,
            font=font,
            runs=() if is_plain else tuple(runs),
            comment=" ".join("".join(run.text for run in self._runs(note, font)) for note in notes),
        )

    def _runs(self, element: Element, font: Font) -> Iterator[Run]:
        if element.tag in _SPACING:
            yield Run(_SPACING[element.tag] * min(int(element.get(f"{TEXT}c", 1)), 2), font)
            return
        if element.tag == f"{TEXT}span":
            font = self.styles.font("text", element.get(f"{TEXT}style-name"), font)
        if element.text:
            yield Run(element.text, font)
        for inner in element:
            yield from self._runs(inner, font)
            if inner.tail:
                yield Run(inner.tail, font)


def _content(element: Element) -> SheetCell:
    paragraphs = element.findall(f"{TEXT}p")
    for space in element.iter(f"{TEXT}s"):
        space.text = " "
    shown = text_cell("\n".join("".join(paragraph.itertext()) for paragraph in paragraphs))
    kind, formula = element.get(f"{OFFICE}value-type"), element.get(f"{TABLE}formula")
    is_number = kind in ("float", "currency", "percentage")
    if element.get(f"{_CALC}value-type") == "error" or (
        (is_number or formula) and _ERROR.fullmatch(shown)
    ):
        return SheetCell("error", shown)
    if is_number:
        value = float(element.attrib[f"{OFFICE}value"])
        number_format = format_that_shows(value, shown, kind == "percentage")
        if paragraphs and not (shown or value):
            number_format = "#"
        return SheetCell("number", value, number_format, padding=_padding(value, shown, kind))
    if kind == "date":
        return SheetCell("date", date.fromisoformat(element.attrib[f"{OFFICE}date-value"][:10]))
    if kind is None and not paragraphs and formula:
        return SheetCell("formula", formula.partition(":")[2] or formula)
    return SheetCell("date" if kind == "time" else "text", shown)


def _padding(value: float, shown: str, kind: str | None) -> str:
    """Return the zeros that the cell shows, unless they are a group of thousands."""
    if kind != "float":
        return "%" if kind == "percentage" else ""
    zeros = re.sub("[0-9]", "0", shown.lstrip("-−")).replace(",", ".")
    return "" if re.fullmatch(r"0{1,3}\.000", zeros) and abs(value) >= 1000 else zeros
