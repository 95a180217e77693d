"""Which column is which."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from ptsite.errors import Faults, Place, nearest, quoted
from ptsite.read.names import loosely, without_accents
from ptsite.read.tables.grid import column_letters

IGNORED = "ignore"

_SIMILAR = 0.8
_BEFORE_A_UNIT = re.compile(r"[\[(,/%‰°]| in ")
_WITH_UNITS = ("value", "U")


@lru_cache(maxsize=4096)
def heading_key(heading: str) -> str:
    return " ".join(re.findall(r"[^\W\d_]+|[0-9]+|%", without_accents(heading[:80]).casefold()))


@dataclass(frozen=True)
class Layout:
    """The columns of a kind of table."""

    synonyms: Mapping[str, Sequence[str]]
    """Each column's other headings, the surest first."""
    required: tuple[str, ...]
    numbered: str | None = None
    """The column that may stand several times: value 1, value 2, …"""
    numbered_synonyms: Sequence[str] = ()
    figures: tuple[str, ...] = ()
    """Columns of which a look-alike is refused even beside the column itself."""
    unread: Sequence[str] = ()
    """Headings that only help the reader of the table, and are passed over without a word."""
    own: Mapping[str, str] = field(default_factory=dict)
    """A round's own headings, by their loose spellings. They win over all others."""
    own_units: Mapping[str, str] = field(default_factory=dict)
    """The units that the round's own headings carry."""
    is_unit: Callable[[str], bool] | None = None
    """The test for a unit, given where headings may carry one and are read as they are shown."""
    has_names: bool = False
    """The leak check looks for the names as they are read, so their encoding is never guessed."""
    undecided: Callable[[str], bool] = lambda _: False
    """Headings whose columns the caller reads or warns of, once it has seen their cells."""

    @cached_property
    def known(self) -> dict[str, str]:
        return {
            heading_key(heading): column
            for column, others in self.synonyms.items()
            for heading in (column, *others)
        }

    @cached_property
    def _stems(self) -> set[str]:
        own = {key for key, column in self.known.items() if column == self.numbered}
        return own | set(map(heading_key, self.numbered_synonyms))

    def column(self, heading: str) -> str | None:
        return self._bare_column(self.split(heading)[0])

    def split(self, heading: str) -> tuple[str, str]:
        """Return the heading without the unit that it carries, and that unit."""
        if self.is_unit is None or loosely(heading) in self.own:
            return heading, self.own_units.get(loosely(heading), "")
        for stem, unit in unit_splits(heading):
            column = (self._bare_column(stem) or "").partition(" ")[0]
            if column in _WITH_UNITS and self.is_unit(unit):
                return stem, unit
        return heading, ""

    def _bare_column(self, heading: str) -> str | None:
        if self.own and (own := self.own.get(loosely(heading))):
            return own if own.partition(" ")[0] in self.synonyms else None
        key = heading_key(heading)
        if key in self.known:
            return self.known[key]
        counted = re.fullmatch(r"(.+?)(?: no| c)? ([0-9]{1,3})|([0-9]{1,3}) (.+)", key)
        if counted and (counted[1] or counted[4]) in self._stems:
            return f"{self.numbered} {int(counted[2] or counted[3])}"
        return None

    def score(self, cells: list[str]) -> int:
        return len({self.column(cell) for cell in cells[:300] if cell} - {None})

    def missing(self, cells: list[str]) -> list[str]:
        found = {(self.column(cell) or "").rstrip("0123456789 ") for cell in cells if cell}
        return [column for column in self.required if column not in found]

    def lookalike(self, heading: str) -> str | None:
        """Return the column that a heading was probably meant to be."""
        bare = re.split(r"[(\[,=/%]", heading)[0]
        stem = heading_key(bare).rstrip("0123456789 ")
        if column := self.known.get(stem) or self.known.get(stem.split(" in ")[0]):
            return column
        if stem.startswith("u "):
            return self.known.get("u")
        close = nearest(stem, (key for key in self.known if len(key) > 3), _SIMILAR)
        scrambled = (key for key in self.synonyms if len(key) > 3 and sorted(key) == sorted(stem))
        return self.known[close] if close else next(scrambled, None)

    def is_unread(self, heading: str) -> bool:
        if own := self.own.get(loosely(heading)):
            return own == IGNORED
        return heading_key(heading) in map(heading_key, self.unread)


def unit_splits(heading: str) -> Iterator[tuple[str, str]]:
    """Yield each way to part a heading into a name and what may be a unit: value [MPa], U, %."""
    text = re.sub(r"(?<=[\])%])\s*\(k\s*=\s*2\)$", "", " ".join(heading[:120].split()))
    for mark in _BEFORE_A_UNIT.finditer(text):
        stem, rest = text[: mark.start()].strip(), text[mark.end() :]
        if mark[0] in "[(":
            # A number after the unit is the replicate's.
            if bracketed := re.fullmatch(r"(.*)[\])]( ?[0-9]{1,3})?", rest):
                yield f"{stem} {bracketed[2] or ''}".strip(), bracketed[1].strip()
        else:
            yield stem, (mark[0] + rest if mark[0] in "%‰°" else rest).strip()


def map_columns(cells: list[str], layout: Layout, place: Place, faults: Faults) -> dict[str, int]:
    """Return each column's position. Of two headings for one column, the surer synonym wins."""
    rank = {key: position for position, key in enumerate(layout.known)}
    columns: dict[str, int] = {}
    headed = {layout.column(heading) for heading in cells}

    def sureness(index: int) -> tuple[int, bool]:
        heading = layout.split(cells[index])[0]
        return -1 if loosely(heading) in layout.own else rank.get(
            heading_key(heading), 0
        ), heading == "u"

    for index in sorted(range(len(cells)), key=sureness):
        heading = cells[index]
        if not heading or layout.is_unread(heading) or layout.undecided(heading):
            continue
        here = place.at(place.line, f"{column_letters(index)}{place.line}")
        column = layout.column(heading)
        if column is None:
            check_lookalike(heading, headed, layout, here, faults)
        elif column not in columns:
            columns[column] = index
        elif sureness(columns[column]) == sureness(index) or column == layout.numbered:
            faults.error(
                here,
                f"{quoted(cells[columns[column]])} and {quoted(heading)} both head the "
                f"column {quoted(column)}.",
                "Remove or rename one of them.",
            )
    return columns


def check_lookalike(
    heading: str, headed: Collection[str | None], layout: Layout, place: Place, faults: Faults
) -> None:
    """Refuse an unknown heading that was probably meant as a known one."""
    meant = None if loosely(heading) in layout.own else layout.lookalike(heading)
    # "Participant name" beside "Participant" is another column, not a slip.
    if meant and not (
        meant in headed and " " in heading_key(heading) and meant not in layout.figures
    ):
        faults.error(
            place,
            f"the heading {quoted(heading)} is not known, but looks like one that is.",
            f"Did you mean {quoted(meant)}? Only a value and U take a unit, a known one, "
            "and k goes in a column of its own. If it is another column, rename it.",
        )
