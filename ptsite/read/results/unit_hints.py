"""Text outside a table that names another unit than the one in which its results were read."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice, pairwise
from typing import NamedTuple

from ptsite.errors import Place, Unreadable
from ptsite.model.plan import Measurand
from ptsite.read.numbers import NUMBER
from ptsite.read.plans.plan import RoundFile
from ptsite.read.results.cell_values import is_stated_unit
from ptsite.read.results.words import INTRODUCING_A_UNIT
from ptsite.read.tables.grid import GridRow, ShownRow, StoredCell, column_letters, seen_texts
from ptsite.read.tables.headers import heading_key
from ptsite.read.tables.table import InputTable
from ptsite.units import Conversion, Unit, parse_unit_for
from ptsite.units.symbols import SYMBOLS

_MOST_TEXTS = 500
_LONGEST_TEXT = 1000
_MOST_WORDS = 4
_ALSO_WORDS = re.compile(
    r"(?i:[a-z]|in|[dmnpu]s|[amp]m|pa|[dh]a[lms]|bar|cal|mol|rad|deg|sec|min|minutes|hod|hours|days?|ppt|ta|ma|na)"
)
"""These count only after "in" or in brackets: steel comes in bars."""
_FIELD = re.compile(r"[^(\[]*[(\[][^()\[\]]*[)\]]\s*[:=]?\s*[-−]?[0-9][0-9.,]*")
"""In "Humidity (%): 45" the unit is that number's."""
_JOINT = re.compile(r"(?<=\w)(?=[(\[])|(?<=\D[:=])(?=\S)|_")


class OutsideText(NamedTuple):
    place: Place
    text: str


class NamedUnit(NamedTuple):
    text: OutsideText
    spelling: str
    conversion: Conversion


def texts_in(sheet: Place, rows: Iterable[GridRow]) -> Iterator[OutsideText]:
    for line, cells in rows:
        for index, (cell, after) in enumerate(pairwise([*seen_texts(cells), ""])):
            is_field = NUMBER.fullmatch(after) and _FIELD.fullmatch(f"{cell} 0"[:_LONGEST_TEXT])
            if cell and not isinstance(cell, StoredCell) and not is_field:
                yield OutsideText(sheet.at(line, f"{column_letters(index)}{line}"), cell)


def texts_around(table: InputTable, rows: Sequence[GridRow]) -> Iterator[OutsideText]:
    """Yield the sheet's name, its titles, comments on the headings, and notes beside the table."""
    yield OutsideText(table.place, table.place.sheet or "")
    yield from texts_in(table.place, table.titles)
    line, width = table.header_line, len(table.headings)
    if isinstance(table.header, ShownRow):
        for index, look in table.header.looks.items():
            yield OutsideText(table.place.at(line, f"{column_letters(index)}{line}"), look.comment)
    unread = (
        str(heading) if i not in table.columns.values() and len(heading.split()) > 2 else ""
        for i, heading in enumerate(table.headings)
    )
    yield from texts_in(table.place, [(line, list(unread))])
    if not table.delimiter or not all(table.headings):
        beside = (
            (
                line,
                ["" if i < width and table.headings[i] else cell for i, cell in enumerate(cells)],
            )
            for line, cells in rows
            if len(cells) > width or not all(table.headings)
        )
        yield from islice(texts_in(table.place, islice(beside, 20 * _MOST_TEXTS)), _MOST_TEXTS)


def other_units(
    texts: list[OutsideText], read_in: Mapping[Measurand, set[Conversion]], file: RoundFile
) -> dict[Measurand, list[NamedUnit]]:
    """Return for each measurand the units of its kind that the texts name."""
    own_words = [
        file.plan.title,
        file.plan.code,
        file.provider.name or "",
        file.provider.email or "",
        *(question.ask for question in file.plan.questions),
        *(choice for question in file.plan.questions for choice in question.choices),
    ]
    named: dict[Measurand, list[NamedUnit]] = {measurand: [] for measurand in read_in}
    units = {measurand.unit for measurand in read_in}
    ids = "|".join(re.escape(measurand.id) for measurand in read_in if len(measurand.id) > 1)
    over_a_unit = re.compile(rf"\b([^\W\d_]{{6,}}|{ids or '$^'})/")
    for text in texts[:_MOST_TEXTS]:
        words = text.text[:_LONGEST_TEXT]
        for own in filter(None, own_words):
            words = re.sub(rf"(?<!\w){re.escape(own)}(?!\w)", " | ", words)
        spaced = (
            "" if _FIELD.fullmatch(words) else _JOINT.sub(" ", over_a_unit.sub(r"\1 in ", words))
        )
        for planned in units:
            for spelling, unit in _units_named(spaced.split(), planned, file.declared):
                found = NamedUnit(text, spelling, unit.conversion_to(planned))
                # "E in GPa" is about the measurand that is planned and read so.
                owners = [m for m in read_in if _is_read_as_planned(m, unit, read_in[m])]
                for measurand in (m for m in read_in if m.unit == planned):
                    if measurand in owners or not owners:
                        named[measurand].append(found)
    return named


def _is_read_as_planned(measurand: Measurand, unit: Unit, read_in: set[Conversion]) -> bool:
    is_same = (
        unit.converts_to(measurand.unit) and unit.conversion_to(measurand.unit) == Conversion()
    )
    return is_same and Conversion() in read_in


def _units_named(
    words: list[str], planned: Unit, declared: frozenset[str]
) -> Iterator[tuple[str, Unit]]:
    """Yield the units of the plan's kind that the words name, each with its spelling.

    A unit after a number belongs to that number: "10 mm" and "95 %" name none.
    """
    start = 0
    while start < len(words):
        before = words[start - 1] if start else ""
        is_introduced = heading_key(before) in INTRODUCING_A_UNIT
        # "in" is an inch only in brackets, or as the last word.
        is_lead = words[start].lower() in INTRODUCING_A_UNIT and start + 1 < len(words)
        for count in range(0 if is_lead else min(_MOST_WORDS, len(words) - start), 0, -1):
            text = " ".join(words[start : start + count]).rstrip(".,;:!?")
            is_bracketed = bool(re.fullmatch(r"[(\[].*[)\]]", text))
            closing = "" if "(" in text else ")"
            spelling = text[1:-1] if is_bracketed else text.strip("\"'„“”").rstrip(closing)
            if unit := _unit_of_kind(spelling, planned, declared):
                is_amount = re.search(r"[0-9⁰¹²³⁴-⁹/]\)?$", before) and not is_bracketed
                is_name = spelling[0].isupper() and not is_stated_unit(spelling, declared)
                is_word = all(map(_ALSO_WORDS.fullmatch, spelling.split())) or (
                    is_name and any(map(str.istitle, words[start + 1 : start + 2]))
                )
                if not is_amount and (is_introduced or is_bracketed or not is_word):
                    yield spelling, unit
                start += count - 1
                break
        start += 1


def _unit_of_kind(spelling: str, planned: Unit, declared: frozenset[str]) -> Unit | None:
    """Read a spelling as a unit of the plan's kind, if it is one.

    In a title in capitals, KSI is ksi. MPA may be the plan's MPa, and then it is.
    """
    if re.match("[0-9](?!/)", spelling) or len(spelling) > 40:
        return None
    spellings = [spelling]
    if (spelling.isupper() or spelling.istitle()) and len(spelling) > 2:
        spellings += [symbol for symbol in SYMBOLS if symbol.upper() == spelling.upper()]
    units = []
    for candidate in spellings:
        with suppress(Unreadable):
            units += (
                [parse_unit_for(candidate, planned, declared)]
                if is_stated_unit(candidate, declared)
                else []
            )
    return min(units, key=lambda unit: unit.conversion_to(planned) != Conversion(), default=None)
