"""Parsing a header with measurands or participants in columns: Rm, Rm 10 mm, Rm 2 [MPa], U(Rm)."""

import json
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from ptsite.errors import Unreadable, quoted
from ptsite.model.plan import Measurand
from ptsite.read.names import loosely
from ptsite.read.plans.aliases import HeadingMeaning
from ptsite.read.plans.plan import RoundFile
from ptsite.read.results.answers import is_answer
from ptsite.read.results.cell_values import is_stated_unit, percentage_kind
from ptsite.read.results.columns import OF_A_SERIES, QUALIFIER
from ptsite.read.results.words import is_counter, is_qualifier, summary_names
from ptsite.read.tables.grid import GridRow, ShownRow, seen_texts
from ptsite.read.tables.headers import IGNORED, Layout, unit_splits
from ptsite.units import parse_unit_for

_LONGEST = 120
_BETWEEN = " _-–,;:/#"
_BOUNDARY = re.compile(r"[ _\-–,;:/#(\[]|$")


class HeadingReader:
    def __init__(self, file: RoundFile, layout: Layout, sheet: str | None) -> None:
        self.file, self.layout, self.names = file, layout, file.names
        self._known: dict[str, list[HeadingMeaning]] = {}
        named = {
            (meaning.measurand, meaning.level)
            for meaning in self._of_a_series(sheet or "")
            if meaning == HeadingMeaning("value", meaning.measurand, meaning.level)
        }
        self.implied: tuple[str | None, str | None] = None, None
        """The measurand and level of a column that names none: the sheet's, or the plan's only."""
        self.is_named = len(named) == 1
        """Whether the sheet is named after a measurand."""
        if self.is_named:
            self.implied = named.pop()
        elif len(file.plan.measurands) == 1:
            self.implied = file.plan.measurands[0].id, None

    def known(self, heading: str) -> HeadingMeaning | None:
        """Return a heading's meaning as the provider declared it, or as in an ordinary table."""
        stem, unit = self.layout.split(heading)
        if own := self.file.headings.get(loosely(stem)):
            is_usable = own.column in (*self.layout.synonyms, QUALIFIER, IGNORED)
            return replace(own, unit=unit) if is_usable else HeadingMeaning(IGNORED)
        if name := self.layout.column(heading):
            column, _, number = name.partition(" ")
            return HeadingMeaning(column, replicate=int(number) if number else None, unit=unit)
        if is_qualifier(heading):
            return HeadingMeaning(QUALIFIER)
        is_passed_over = self.layout.is_unread(heading) or is_answer(heading, self.file.plan)
        return HeadingMeaning(IGNORED) if is_passed_over else None

    def meanings(self, heading: str) -> list[HeadingMeaning]:
        if heading not in self._known:
            self._known[heading] = (
                self._meanings(" ".join(heading.split())) if 0 < len(heading) <= _LONGEST else []
            )
        return self._known[heading]

    def _meanings(self, heading: str) -> list[HeadingMeaning]:
        known = self.known(heading)
        # The A of U(A) is a measurand of the plan before it is an ampere.
        if known and not (known.unit and self.names.measurands.matches(known.unit)):
            return [known]
        found = self._with_units(heading, self._of_a_series)
        if not found and not known and (implied := self.implied[0]):
            measurand = self.names.measurands[implied]
            found = self._with_units(heading, lambda text: self._within(measurand, text))
        return found or ([known] if known else [])

    def _with_units(
        self, heading: str, read: Callable[[str], Iterator[HeadingMeaning]]
    ) -> list[HeadingMeaning]:
        found = list(read(heading))
        spaced = (
            (heading[: space.start()], heading[space.end() :])
            for space in re.finditer(r" (?![(\[])", heading)
        )
        for stem, unit in (*unit_splits(heading), *spaced):
            found += [
                replace(meaning, unit=unit)
                for meaning in read(stem)
                if stem and self._fits(meaning, unit)
            ]
        if not found:
            # What stands in brackets is then refused as a unit, and not passed over.
            found = [
                replace(meaning, unit="" if unit in ("-", "1") else unit)
                for stem, unit in unit_splits(heading)
                if stem and heading.endswith((")", "]"))
                for meaning in read(stem)
            ]
        plain = dict.fromkeys(found)
        planned = [
            meaning
            for meaning in plain
            if (meaning.replicate or 0)
            <= self.names.measurands[meaning.measurand or ""].most_replicates
        ]
        return planned or list(plain)

    def _fits(self, meaning: HeadingMeaning, unit: str) -> bool:
        if (
            meaning.unit
            or unit.startswith("1 ")  # That is the replicate's number.
            or meaning.column not in ("value", "U")
            or not is_stated_unit(unit, self.file.declared)
        ):
            return False
        try:
            parse_unit_for(
                unit, self.names.measurands[meaning.measurand or ""].unit, self.file.declared
            )
        except Unreadable:
            return meaning.column == "U" and percentage_kind(unit) is not None
        return True

    def _of_a_series(self, text: str) -> Iterator[HeadingMeaning]:
        yield from self._measurand_first(text)
        for first, rest in _parted(text):
            column = self.layout.column(first) if rest else None
            if column in OF_A_SERIES:
                inner = (
                    meaning
                    for meaning in self._measurand_first(rest)
                    if meaning.column == "value" and not meaning.replicate
                )
                yield from (replace(meaning, column=column) for meaning in inner)

    def _measurand_first(self, text: str) -> Iterator[HeadingMeaning]:
        for first, rest in _parted(text):
            for measurand in self.names.measurands.matches(first):
                yield from self._within(measurand, rest)

    def _within(self, measurand: Measurand, text: str) -> Iterator[HeadingMeaning]:
        levels = self.names.levels[measurand.id]
        named = [(level, rest) for first, rest in _parted(text) for level in levels.matches(first)]
        for level, rest in ((None, text), *named):
            if not rest:
                yield HeadingMeaning("value", measurand.id, level)
            elif re.fullmatch("[1-9][0-9]?", rest):
                yield HeadingMeaning("value", measurand.id, level, int(rest))
            elif (known := self.known(rest)) and known.column in ("value", *OF_A_SERIES):
                yield replace(known, measurand=measurand.id, level=level)


def _parted(text: str) -> Iterator[tuple[str, str]]:
    """Yield each start of the text that ends with a word, and the rest without its brackets."""
    for boundary in _BOUNDARY.finditer(text):
        # A mark between digits is a number's own.
        if re.fullmatch("[0-9][,/][0-9]", text[max(boundary.start() - 1, 0) : boundary.end() + 1]):
            continue
        first, rest = text[: boundary.start()].rstrip(), text[boundary.start() :].lstrip(_BETWEEN)
        if first:
            yield first, re.sub(r"^[(\[]([^()\[\]]*)[)\]]", r"\1", rest).strip()


def two_readings(heading: str, meanings: Sequence[HeadingMeaning]) -> Unreadable:
    def line(meaning: HeadingMeaning) -> str:
        keys = {
            "column": meaning.column,
            "measurand": meaning.measurand,
            "level": meaning.level,
            "replicate": meaning.replicate,
        }
        meant = ", ".join(f"{key}: {_yaml(value)}" for key, value in keys.items() if value)
        return f"reading: {{headings: {{{_yaml(heading)}: {{{meant}}}}}}}"

    ways = " or by ".join(f"`{line(meaning)}`" for meaning in meanings[:6])
    return Unreadable(
        f"the heading {quoted(heading)} can be read in more than one way.",
        f"Say which in round.yml, by {ways}.",
    )


def _yaml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


@dataclass(frozen=True)
class Header:
    start: int
    stop: int
    """Which of the sheet's first rows it takes."""
    line: int
    headings: list[str]
    meanings: list[list[HeadingMeaning]]
    """For each column, every way to read its heading."""


def names_no_measurand(header: Header) -> bool:
    return not any(
        meaning.measurand or meaning.column == "measurand"
        for own in header.meanings
        for meaning in own
    )


def header_score(reader: HeadingReader, cells: list[str], participants_across: bool) -> int:
    """Score how much a row looks like such a header, to choose a text file's delimiter."""
    named = sum(bool(reader.meanings(cell)) for cell in cells if not cell.isdigit())
    words = sum(any(map(str.isalpha, cell)) for cell in cells) if participants_across else 0
    return named + words


def series_across(reader: HeadingReader, top: Sequence[GridRow]) -> Header | None:
    """Find the header of a table with a row for each participant or item.

    The measurands are in its headings, or there is only one.
    """
    subject = reader.layout.required[0]
    for index, (line, cells) in enumerate(top):
        candidates = [Header(index, index + 1, line, *_read(reader, _spread(cells)))]
        has_next = index + 1 < len(top) and top[index + 1][0] == line + 1
        if has_next and (both := _two_rows(reader, cells, top[index + 1][1])):
            candidates.insert(0, Header(index, index + 2, line + 1, *_read(reader, both)))
        for header in candidates:
            first = [meanings[0] for meanings in header.meanings if meanings]
            columns = {meaning.column for meaning in first}
            if subject in columns and "value" in columns and "measurand" not in columns:
                return header
    return None


def _read(
    reader: HeadingReader, headings: list[str]
) -> tuple[list[str], list[list[HeadingMeaning]]]:
    meanings = [reader.meanings(heading) for heading in headings]
    has_levels = any(meaning.column == "level" for own in meanings for meaning in own)

    def is_whole(meaning: HeadingMeaning) -> bool:
        levels = reader.names.measurands[meaning.measurand].levels if meaning.measurand else ()
        return bool(meaning.level or has_levels or reader.implied[1] or len(levels) < 2)

    return headings, [list(filter(is_whole, own)) or own for own in meanings]


def _spread(cells: list[str]) -> list[str]:
    """Return a row's headings, with one that is merged over several columns in each of them."""
    texts = list(seen_texts(cells))
    if not isinstance(cells, ShownRow):
        return texts
    for column, anchor in sorted(cells.covered.items()):
        if anchor.column != column and anchor.column < len(texts) and texts[anchor.column]:
            texts += [""] * (column + 1 - len(texts))
            texts[column] = texts[anchor.column]
    return texts


def _two_rows(reader: HeadingReader, upper: list[str], lower: list[str]) -> list[str] | None:
    """Join each column's heading from both rows; None if the lower row is no part of the header."""
    pairs = list(zip_longest(_spread(upper), _spread(lower), fillvalue=""))
    groups = [
        i
        for i, (top, _) in enumerate(pairs)
        if any(meaning.column == "value" for meaning in reader.meanings(top))
    ]
    headings, group, stranger, is_joined = [], "", "", False
    for index, (top, bottom) in enumerate(pairs):
        group = top if index in groups else "" if top else group
        # One U or k after the last of several groups need not be that group's alone.
        known = reader.known(bottom)
        is_alone = known and known.column != "value" and [b for _, b in pairs].count(bottom) == 1
        if top:
            is_of_results = groups and known and known.column == "value"
            stranger = top if is_of_results and not reader.meanings(top) else ""
        if stranger and bottom:
            # These are the columns of something that is not in the plan.
            headings.append(f"{stranger} {bottom}")
        elif not top and is_alone and len({pairs[i][0] for i in groups}) > 1 and index > groups[-1]:
            headings.append(bottom)
        elif group and bottom and (joined := _joined(reader, group, bottom)):
            headings.append(joined)
            is_joined = True
        elif top and bottom and reader.meanings(top) not in ([], reader.meanings(bottom)):
            # Under "U" may stand its unit; under "Participant" stands an ID, and so a result.
            if not reader.meanings(joined := f"{top} {bottom}"):
                return None
            headings.append(joined)
        else:
            headings.append(bottom or top)
    return headings if is_joined else None


def _joined(reader: HeadingReader, group: str, bottom: str) -> str | None:
    """Join two headings, with the upper one's unit at the end, where the column can have it."""
    if not any(meaning.unit for meaning in reader.meanings(group)):
        return f"{group} {bottom}" if reader.meanings(f"{group} {bottom}") else None
    for stem, unit in unit_splits(group):
        for meaning in reader.meanings(bare := f"{stem} {bottom}")[:1]:
            if meaning.column == "value" or (meaning.column == "U" and not meaning.unit):
                return f"{bare} [{unit}]"
            return bare
    return None


def participants_across(
    reader: HeadingReader, top: Sequence[GridRow], enrolled: Collection[str]
) -> Header | None:
    """Find the header of a table with a row for each series. Of several, the widest row wins."""
    candidates = []
    for index, (line, cells) in enumerate(top):
        texts = _spread(cells)
        # An ID is read from its plain text, as everywhere.
        headings = [
            text if reader.known(text) or i >= len(cells) or not text else cells[i] or text
            for i, text in enumerate(texts)
        ]
        meanings = _participants(reader, headings, enrolled)
        below = [row[0] for _, row in top[index + 1 : index + 2]]
        if not headings[0] and any(map(reader.names.measurands.get, below)):
            meanings[0] = [HeadingMeaning("measurand")]
        columns = {meaning.column for own in meanings for meaning in own if not meaning.participant}
        ids = {meaning.participant for own in meanings for meaning in own if meaning.participant}
        has_measurand = "measurand" in columns or reader.implied[0]
        if ids and has_measurand and not columns & {"participant", "value"}:
            rank = ("measurand" in columns, bool(columns), sum(map(bool, headings)))
            candidates.append(
                (len(ids) > 1, rank, -index, Header(index, index + 1, line, headings, meanings))
            )
    return max(candidates, key=lambda candidate: candidate[:3])[3] if candidates else None


def _participants(
    reader: HeadingReader, headings: list[str], enrolled: Collection[str]
) -> list[list[HeadingMeaning]]:
    unknown = {heading for heading in headings if heading and not reader.known(heading)}
    # Among IDs of letters, NO is one more.
    counters = filter(is_counter, headings[: sum(map(str.isalpha, unknown)) < 2])
    summaries = (summary_names(unknown) | set(counters)) - set(enrolled)

    def meaning(heading: str) -> HeadingMeaning | None:
        stated = re.fullmatch(r"([Uu]|k) ?[(_ ] ?(.+?)\)?", heading)
        if stated and stated[2] in unknown:
            return HeadingMeaning(stated[1].replace("u", "U"), participant=stated[2])
        if heading in unknown:
            return None if heading in summaries else HeadingMeaning("value", participant=heading)
        return reader.known(heading) if heading else None

    return [list(filter(None, [meaning(heading)])) for heading in headings]
