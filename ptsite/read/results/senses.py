"""The ways to read a heading that names a measurand: Rm, Rm 10 mm, Rm 2 [MPa], U(Rm)."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from ptsite.errors import Unreadable, quoted
from ptsite.model.plan import Measurand
from ptsite.read.names import loosely
from ptsite.read.plans.plan import RoundFile
from ptsite.read.plans.reading import Sense
from ptsite.read.results.answers import is_answer
from ptsite.read.results.entries import is_stated_unit, percentage_kind
from ptsite.read.results.layout import OF_A_SERIES, QUALIFIER
from ptsite.read.results.words import is_qualifier
from ptsite.read.tables.headers import IGNORED, Layout, unit_splits
from ptsite.units import parse_unit_for

_LONGEST = 120
_BETWEEN = " _-–,;:/#"
_BOUNDARY = re.compile(r"[ _\-–,;:/#(\[]|$")


class HeadingReader:
    def __init__(self, file: RoundFile, layout: Layout, sheet: str | None) -> None:
        self.file, self.layout, self.names = file, layout, file.names
        self._known: dict[str, list[Sense]] = {}
        named = {
            (s.measurand, s.level)
            for s in self._of_a_series(sheet or "")
            if s == Sense("value", s.measurand, s.level)
        }
        self.implied: tuple[str | None, str | None] = None, None
        """The measurand and level of a column that names none: the sheet's, or the plan's only."""
        self.is_named = len(named) == 1
        """Whether the sheet is named after a measurand."""
        if self.is_named:
            self.implied = named.pop()
        elif len(file.plan.measurands) == 1:
            self.implied = file.plan.measurands[0].id, None

    def known(self, heading: str) -> Sense | None:
        """As the provider declared it, or as in an ordinary table."""
        stem, unit = self.layout.split(heading)
        if own := self.file.headings.get(loosely(stem)):
            is_usable = own.column in (*self.layout.synonyms, QUALIFIER, IGNORED)
            return replace(own, unit=unit) if is_usable else Sense(IGNORED)
        if name := self.layout.column(heading):
            column, _, number = name.partition(" ")
            return Sense(column, replicate=int(number) if number else None, unit=unit)
        if is_qualifier(heading):
            return Sense(QUALIFIER)
        is_passed_over = self.layout.is_unread(heading) or is_answer(heading, self.file.plan)
        return Sense(IGNORED) if is_passed_over else None

    def senses(self, heading: str) -> list[Sense]:
        if heading not in self._known:
            self._known[heading] = (
                self._senses(" ".join(heading.split())) if 0 < len(heading) <= _LONGEST else []
            )
        return self._known[heading]

    def _senses(self, heading: str) -> list[Sense]:
        known = self.known(heading)
        # The A of U(A) is a measurand of the plan before it is an ampere.
        if known and not (known.unit and self.names.measurands.matches(known.unit)):
            return [known]
        found = self._with_units(heading, self._of_a_series)
        if not found and not known and (implied := self.implied[0]):
            measurand = self.names.measurands[implied]
            found = self._with_units(heading, lambda text: self._within(measurand, text))
        return found or ([known] if known else [])

    def _with_units(self, heading: str, read: Callable[[str], Iterator[Sense]]) -> list[Sense]:
        found = list(read(heading))
        spaced = (
            (heading[: space.start()], heading[space.end() :])
            for space in re.finditer(r" (?![(\[])", heading)
        )
        for stem, unit in (*unit_splits(heading), *spaced):
            found += [replace(s, unit=unit) for s in read(stem) if stem and self._fits(s, unit)]
        if not found:
            # What stands in brackets is then refused as a unit, and not passed over.
            found = [
                replace(sense, unit="" if unit in ("-", "1") else unit)
                for stem, unit in unit_splits(heading)
                if stem and heading.endswith((")", "]"))
                for sense in read(stem)
            ]
        plain = dict.fromkeys(found)
        planned = [
            s
            for s in plain
            if (s.replicate or 0) <= self.names.measurands[s.measurand or ""].most_replicates
        ]
        return planned or list(plain)

    def _fits(self, sense: Sense, unit: str) -> bool:
        if (
            sense.unit
            or unit.startswith("1 ")  # That is the replicate's number.
            or sense.column not in ("value", "U")
            or not is_stated_unit(unit, self.file.declared)
        ):
            return False
        try:
            parse_unit_for(
                unit, self.names.measurands[sense.measurand or ""].unit, self.file.declared
            )
        except Unreadable:
            return sense.column == "U" and percentage_kind(unit) is not None
        return True

    def _of_a_series(self, text: str) -> Iterator[Sense]:
        yield from self._measurand_first(text)
        for first, rest in _parted(text):
            column = self.layout.column(first) if rest else None
            if column in OF_A_SERIES:
                inner = (
                    s
                    for s in self._measurand_first(rest)
                    if s.column == "value" and not s.replicate
                )
                yield from (replace(sense, column=column) for sense in inner)

    def _measurand_first(self, text: str) -> Iterator[Sense]:
        for first, rest in _parted(text):
            for measurand in self.names.measurands.matches(first):
                yield from self._within(measurand, rest)

    def _within(self, measurand: Measurand, text: str) -> Iterator[Sense]:
        levels = self.names.levels[measurand.id]
        named = [(level, rest) for first, rest in _parted(text) for level in levels.matches(first)]
        for level, rest in ((None, text), *named):
            if not rest:
                yield Sense("value", measurand.id, level)
            elif re.fullmatch("[1-9][0-9]?", rest):
                yield Sense("value", measurand.id, level, int(rest))
            elif (known := self.known(rest)) and known.column in ("value", *OF_A_SERIES):
                yield replace(known, measurand=measurand.id, level=level)


def _parted(text: str) -> Iterator[tuple[str, str]]:
    """Each start of the text that ends with a word, and the rest without its brackets."""
    for boundary in _BOUNDARY.finditer(text):
        # A mark between digits is a number's own.
        if re.fullmatch("[0-9][,/][0-9]", text[max(boundary.start() - 1, 0) : boundary.end() + 1]):
            continue
        first, rest = text[: boundary.start()].rstrip(), text[boundary.start() :].lstrip(_BETWEEN)
        if first:
            yield first, re.sub(r"^[(\[]([^()\[\]]*)[)\]]", r"\1", rest).strip()


def two_readings(heading: str, senses: Sequence[Sense]) -> Unreadable:
    def line(sense: Sense) -> str:
        keys = {
            "column": sense.column,
            "measurand": sense.measurand,
            "level": sense.level,
            "replicate": sense.replicate,
        }
        meant = ", ".join(f"{key}: {_yaml(value)}" for key, value in keys.items() if value)
        return f"reading: {{headings: {{{_yaml(heading)}: {{{meant}}}}}}}"

    return Unreadable(
        f"the heading {quoted(heading)} can be read in more than one way.",
        f"Say which in round.yml, by {' or by '.join(f'`{line(s)}`' for s in senses[:6])}.",
    )


def _yaml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
