"""Which column is which."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from ptsite.errors import Faults, Place, nearest, quoted
from ptsite.read.names import without_accents
from ptsite.read.tables.grid import column_letters

_SIMILAR = 0.8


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
        """The column that a heading was probably meant to be."""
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
        return heading_key(heading) in map(heading_key, self.unread)


def map_columns(cells: list[str], layout: Layout, place: Place, faults: Faults) -> dict[str, int]:
    """Each column's position. Of two headings for one column, the surer synonym wins."""
    rank = {key: position for position, key in enumerate(layout.known)}
    columns: dict[str, int] = {}
    headed = {layout.column(heading) for heading in cells}

    def sureness(index: int) -> tuple[int, bool]:
        heading = cells[index]
        return rank.get(heading_key(heading), 0), heading == "u"

    for index in sorted(range(len(cells)), key=sureness):
        heading = cells[index]
        if not heading or layout.is_unread(heading):
            continue
        here = place.at(place.line, f"{column_letters(index)}{place.line}")
        column = layout.column(heading)
        if column is None:
            # "Participant name" beside "Participant" is another column, not a slip.
            if (meant := layout.lookalike(heading)) and not (
                meant in headed and " " in heading_key(heading) and meant not in layout.figures
            ):
                faults.error(
                    here,
                    f"the heading {quoted(heading)} is not known, but looks like one that is.",
                    f"Did you mean {quoted(meant)}? Units and k go in columns of their own. "
                    "If it is another column, rename it.",
                )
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
