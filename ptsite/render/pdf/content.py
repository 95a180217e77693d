"""Blocks as JSON for blocks.typ."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ptsite.compose.blocks import (
    Block,
    Bullets,
    Facts,
    Figure,
    Figures,
    Heading,
    Notice,
    Paragraph,
    Prose,
    Row,
    Section,
    Table,
)
from ptsite.language.wording import Wording
from ptsite.model.text import joined
from ptsite.render import Json
from ptsite.render.pdf.drawing import chart_json
from ptsite.render.pdf.prose import prose_json, spans_json

_MOST_MARK_COLUMNS = 36
_MOST_IDS_IN_HALF_A_PAGE = 32
_TEXT_WIDTH = 482  # points
_PADDING = 2.2  # in characters
_WIDEST_PROSE = 36
_CHARACTER_WIDTH = 0.5  # of the font's size
_LARGEST_TYPE, _COMPACT_TYPE = 8.5, 8  # points
_WIDE = re.compile(r"[A-Zmw%‰°]")
_WORD = re.compile(r"\[[^\]]{1,16}\]|[^ ]+")  # A unit in brackets is one word.


def section_json(section: Section, w: Wording) -> Json | None:
    blocks = blocks_json(section.blocks, w)
    return {"title": spans_json(section.title), "blocks": blocks} if blocks else None


def blocks_json(blocks: Iterable[Block], w: Wording) -> list[Json]:
    return [piece for block in blocks for piece in _block(block, w)]


def _block(block: Block, w: Wording) -> Iterator[Json]:
    """Yield a block as JSON. Links and downloads have no place on paper, and yield nothing."""
    match block:
        case Table():
            yield from map(_table, _page_wide_parts(block))
        case Figures():
            yield from _figure_rows(block.figures, w)
        case Facts():
            facts = [(spans_json(f.label), spans_json(f.value), f.tone) for f in block.facts]
            kind = "tiles" if block.prominent else "facts"
            yield {"kind": kind, "facts": facts, "compact": block.compact}
        case Paragraph(link=None):
            yield {"kind": "paragraph", "text": spans_json(block.text)}
        case Heading():
            yield {"kind": "heading", "text": spans_json(block.text)}
        case Notice():
            yield {"kind": "notice", "text": spans_json(block.text), "tone": block.tone}
        case Bullets():
            yield {"kind": "bullets", "items": list(map(spans_json, block.items))}
        case Prose():
            yield {"kind": "prose", "tree": prose_json(block)}


def _figure_rows(figures: Sequence[Figure], w: Wording) -> Iterator[Json]:
    def is_wide(figure: Figure) -> bool:
        return figure.wide or len(figure.views[0][1].ticks or ()) > _MOST_IDS_IN_HALF_A_PAGE

    rows: list[list[Figure]] = []
    for figure in figures:
        if rows and len(rows[-1]) == 1 and not is_wide(rows[-1][0]) and not is_wide(figure):
            rows[-1].append(figure)
        else:
            rows.append([figure])
    for row in rows:
        columns = 2 if row[0].square or (row[0].compact and not is_wide(row[0])) else len(row)
        drawn = [
            {
                "title": spans_json(figure.title),
                "caption": spans_json(joined(" ", [figure.caption, figure.note])),
                "chart": chart_json(figure.views[0][1], columns == 1, w),
                "square": figure.square,
                "description": w.plain("chart.described", name=figure.title or figure.name),
            }
            for figure in row
        ]
        yield {"kind": "figures", "columns": columns, "figures": drawn, "compact": row[0].compact}


def _page_wide_parts(table: Table) -> Iterator[Table]:
    """Cut a map of many series into maps that each repeat the first columns."""
    marks = [i for i, column in enumerate(table.columns) if column.kind == "mark"]
    if len(marks) <= _MOST_MARK_COLUMNS:
        yield table
        return
    parts = -(-len(marks) // _MOST_MARK_COLUMNS)
    size = -(-len(marks) // parts)
    for start in range(0, len(marks), size):
        kept = [*range(marks[0]), *marks[start : start + size]]
        yield replace(
            table,
            columns=tuple(table.columns[i] for i in kept),
            rows=tuple(Row(tuple(row.entries[i] for i in kept)) for row in table.rows),
        )


def _table(table: Table) -> Json:
    largest = _COMPACT_TYPE if table.compact else _LARGEST_TYPE
    widths = _widths(table, largest)
    return {
        "compact": table.compact,
        "kind": "table",
        "caption": spans_json(table.caption),
        "footnote": spans_json(table.footnote),
        "size": round(min(largest, _TEXT_WIDTH / (sum(widths) * _CHARACTER_WIDTH)), 1),
        "columns": [
            {
                "heading": spans_json(column.heading),
                "kind": column.kind,
                "turned": column.turned,
                "width": width,
            }
            for column, width in zip(table.columns, widths, strict=True)
        ],
        "cells": [spans_json(entry.text) for row in table.rows for entry in row.entries],
        "tones": [entry.tone for row in table.rows for entry in row.entries],
    }


def _widths(table: Table, size: float) -> list[float]:
    """Return the columns' widths in characters. What the page can spare goes to those that wrap."""
    spans = [_span(table, index) for index in range(len(table.columns))]
    spare = _TEXT_WIDTH / (size * _CHARACTER_WIDTH) - sum(least for least, _ in spans)
    wanted = sum(most - least for least, most in spans)
    share = min(max(spare, 0) / wanted, 1) if wanted else 0
    return [round(least + share * (most - least), 1) for least, most in spans]


def _span(table: Table, index: int) -> tuple[float, float]:
    """Return a column's width when it wraps, and when it does not. Figures never wrap."""
    column = table.columns[index]
    if column.kind == "mark":
        return 3.2, 3.2
    texts = [str(row.entries[index].text) for row in table.rows]
    heading = "" if column.turned else str(column.heading)
    words = (word for text in (heading, *texts) for word in _WORD.findall(text))
    longest_word = min(max(map(_length, words), default=0), _WIDEST_PROSE)
    wrapped = longest = max(map(len, texts), default=0)
    if column.kind != "number":
        wrapped = min(longest, _WIDEST_PROSE if len(table.columns) < 5 else _WIDEST_PROSE // 2)
    return max(wrapped, longest_word) + _PADDING, max(longest, longest_word) + _PADDING


def _length(word: str) -> float:
    """Estimate a word's width in characters. Capitals and m take more than their share."""
    return len(word) + 0.5 * len(_WIDE.findall(word))
