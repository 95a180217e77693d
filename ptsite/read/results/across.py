"""Finding the header of a table as providers keep it: measurands or participants in columns."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from ptsite.read.plans.reading import Sense
from ptsite.read.results.senses import HeadingReader
from ptsite.read.results.words import is_counter, summary_names
from ptsite.read.tables.grid import GridRow, ShownRow, seen_texts
from ptsite.read.tables.headers import unit_splits


@dataclass(frozen=True)
class Header:
    start: int
    stop: int
    """Which of the sheet's first rows it takes."""
    line: int
    headings: list[str]
    senses: list[list[Sense]]
    """For each column, every way to read its heading."""


def names_no_measurand(header: Header) -> bool:
    return not any(s.measurand or s.column == "measurand" for own in header.senses for s in own)


def header_score(reader: HeadingReader, cells: list[str], participants_across: bool) -> int:
    """How much a row looks like such a header, to choose a text file's delimiter."""
    named = sum(bool(reader.senses(cell)) for cell in cells if not cell.isdigit())
    words = sum(any(map(str.isalpha, cell)) for cell in cells) if participants_across else 0
    return named + words


def series_across(reader: HeadingReader, top: Sequence[GridRow]) -> Header | None:
    """A row for each participant or item. The measurands are in headings, or there is only one."""
    subject = reader.layout.required[0]
    for index, (line, cells) in enumerate(top):
        candidates = [Header(index, index + 1, line, *_read(reader, _spread(cells)))]
        has_next = index + 1 < len(top) and top[index + 1][0] == line + 1
        if has_next and (both := _two_rows(reader, cells, top[index + 1][1])):
            candidates.insert(0, Header(index, index + 2, line + 1, *_read(reader, both)))
        for header in candidates:
            first = [senses[0] for senses in header.senses if senses]
            columns = {sense.column for sense in first}
            if subject in columns and "value" in columns and "measurand" not in columns:
                return header
    return None


def _read(reader: HeadingReader, headings: list[str]) -> tuple[list[str], list[list[Sense]]]:
    senses = [reader.senses(heading) for heading in headings]
    has_levels = any(one.column == "level" for own in senses for one in own)

    def is_whole(sense: Sense) -> bool:
        levels = reader.names.measurands[sense.measurand].levels if sense.measurand else ()
        return bool(sense.level or has_levels or reader.implied[1] or len(levels) < 2)

    return headings, [list(filter(is_whole, own)) or own for own in senses]


def _spread(cells: list[str]) -> list[str]:
    """A heading that is merged over several columns heads each of them."""
    texts = list(seen_texts(cells))
    for column, anchor in sorted(cells.covered.items()) if isinstance(cells, ShownRow) else ():
        if anchor.column != column and anchor.column < len(texts) and texts[anchor.column]:
            texts += [""] * (column + 1 - len(texts))
            texts[column] = texts[anchor.column]
    return texts


def _two_rows(reader: HeadingReader, upper: list[str], lower: list[str]) -> list[str] | None:
    """Each column's heading from both rows; None if the lower row is no part of the header."""
    pairs = list(zip_longest(_spread(upper), _spread(lower), fillvalue=""))
    groups = [
        i
        for i, (top, _) in enumerate(pairs)
        if any(s.column == "value" for s in reader.senses(top))
    ]
    headings, group, stranger, is_joined = [], "", "", False
    for index, (top, bottom) in enumerate(pairs):
        group = top if index in groups else "" if top else group
        # One U or k after the last of several groups need not be that group's alone.
        known = reader.known(bottom)
        is_alone = known and known.column != "value" and [b for _, b in pairs].count(bottom) == 1
        if top:
            is_of_results = groups and known and known.column == "value"
            stranger = top if is_of_results and not reader.senses(top) else ""
        if stranger and bottom:
            # These are the columns of something that is not in the plan.
            headings.append(f"{stranger} {bottom}")
        elif not top and is_alone and len({pairs[i][0] for i in groups}) > 1 and index > groups[-1]:
            headings.append(bottom)
        elif group and bottom and (joined := _joined(reader, group, bottom)):
            headings.append(joined)
            is_joined = True
        elif top and bottom and reader.senses(top) not in ([], reader.senses(bottom)):
            # Under "U" may stand its unit; under "Participant" stands an ID, and so a result.
            if not reader.senses(joined := f"{top} {bottom}"):
                return None
            headings.append(joined)
        else:
            headings.append(bottom or top)
    return headings if is_joined else None


def _joined(reader: HeadingReader, group: str, bottom: str) -> str | None:
    """A unit in the upper heading goes to the end, where the lower one's column can have it."""
    if not any(sense.unit for sense in reader.senses(group)):
        return f"{group} {bottom}" if reader.senses(f"{group} {bottom}") else None
    for stem, unit in unit_splits(group):
        for sense in reader.senses(bare := f"{stem} {bottom}")[:1]:
            if sense.column == "value" or (sense.column == "U" and not sense.unit):
                return f"{bare} [{unit}]"
            return bare
    return None


def participants_across(
    reader: HeadingReader, top: Sequence[GridRow], enrolled: Collection[str]
) -> Header | None:
    """A row for each series. Of several rows that could be the header, the widest is."""
    candidates = []
    for index, (line, cells) in enumerate(top):
        texts = _spread(cells)
        # An ID is read from its plain text, as everywhere.
        headings = [
            text if reader.known(text) or i >= len(cells) or not text else cells[i] or text
            for i, text in enumerate(texts)
        ]
        senses = _participants(reader, headings, enrolled)
        below = [row[0] for _, row in top[index + 1 : index + 2]]
        if not headings[0] and any(map(reader.names.measurands.get, below)):
            senses[0] = [Sense("measurand")]
        columns = {one.column for own in senses for one in own if not one.participant}
        ids = {one.participant for own in senses for one in own if one.participant}
        has_measurand = "measurand" in columns or reader.implied[0]
        if ids and has_measurand and not columns & {"participant", "value"}:
            rank = ("measurand" in columns, bool(columns), sum(map(bool, headings)))
            candidates.append(
                (len(ids) > 1, rank, -index, Header(index, index + 1, line, headings, senses))
            )
    return max(candidates, key=lambda one: one[:3])[3] if candidates else None


def _participants(
    reader: HeadingReader, headings: list[str], enrolled: Collection[str]
) -> list[list[Sense]]:
    unknown = {heading for heading in headings if heading and not reader.known(heading)}
    # Among IDs of letters, NO is one more.
    counters = filter(is_counter, headings[: sum(map(str.isalpha, unknown)) < 2])
    summaries = (summary_names(unknown) | set(counters)) - set(enrolled)

    def sense(heading: str) -> Sense | None:
        stated = re.fullmatch(r"([Uu]|k) ?[(_ ] ?(.+?)\)?", heading)
        if stated and stated[2] in unknown:
            return Sense(stated[1].replace("u", "U"), participant=stated[2])
        if heading in unknown:
            return None if heading in summaries else Sense("value", participant=heading)
        return reader.known(heading) if heading else None

    return [list(filter(None, [sense(heading)])) for heading in headings]
