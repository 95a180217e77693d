"""OpenDocument spreadsheets.

They are streamed, because the libraries for the format build the whole document in memory, or
hide which cells are percentages and uncalculated formulas.
"""

import re
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse

from ptsite.errors import Place
from ptsite.read.tables.grid import (
    Grid,
    GridRow,
    Stored,
    check_extent,
    date_cell,
    number_cell,
    text_cell,
)

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")

Events = Iterator[tuple[str, Element]]


def ods_grids(archive: ZipFile, path: Path) -> Iterator[Grid]:
    events: Events = iterparse(archive.open("content.xml"), events=("start", "end"))
    hidden_styles = set()
    for event, element in events:
        if event == "start" and element.tag == f"{_TABLE}table":
            place = Place(path, sheet=element.get(f"{_TABLE}name", ""))
            hidden = element.get(f"{_TABLE}style-name") in hidden_styles
            yield Grid(place, _rows(events, place), hidden=hidden)
        elif event == "end" and element.tag == f"{_STYLE}style":
            if any(child.get(f"{_TABLE}display") == "false" for child in element):
                hidden_styles.add(element.get(f"{_STYLE}name"))
        elif event == "end" and element.tag == f"{_TABLE}table-row":
            element.clear()


def _rows(events: Events, place: Place) -> Iterator[GridRow]:
    number = 0
    for event, element in events:
        if event == "end" and element.tag == f"{_TABLE}table":
            return
        if event == "end" and element.tag == f"{_TABLE}table-row":
            repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
            if cells := _cells(element, place, number + repeats):
                yield from ((number + i + 1, cells) for i in range(repeats))
            number += repeats
            element.clear()


def _cells(row: Element, place: Place, last_row: int) -> list[str]:
    cells: list[str] = []
    column = 0
    for element in row:
        if element.tag in _CELLS:
            repeats = int(element.get(f"{_TABLE}number-columns-repeated", 1))
            if cell := _cell(element):
                check_extent(place, last_row, column + repeats)
                cells += [""] * (column - len(cells)) + [cell] * repeats
            column += repeats
    return cells


def _cell(element: Element) -> str:
    paragraphs = element.findall(f"{_TEXT}p")
    for space in element.iter(f"{_TEXT}s"):
        space.text = " "
    shown = text_cell("\n".join("".join(paragraph.itertext()) for paragraph in paragraphs))
    kind = element.get(f"{_OFFICE}value-type")
    if element.get(f"{_CALC}value-type") == "error":
        return Stored(shown, "error")
    if kind in ("float", "currency", "percentage"):
        # The zeros that the cell shows stand in for its number format.
        zeros = (
            re.sub("[0-9]", "0", shown.lstrip("-−")).replace(",", ".") if kind == "float" else ""
        )
        value = float(element.attrib[f"{_OFFICE}value"])
        if re.fullmatch(r"0{1,3}\.000", zeros) and abs(value) >= 1000:
            zeros = ""
        return number_cell(value, "%" if kind == "percentage" else zeros)
    if kind == "date":
        return date_cell(date.fromisoformat(element.attrib[f"{_OFFICE}date-value"][:10]))
    if kind == "time":
        return date_cell(shown)
    if kind is None and not paragraphs and (formula := element.get(f"{_TABLE}formula")):
        return Stored(formula.partition(":")[2] or formula, "formula")
    return shown
