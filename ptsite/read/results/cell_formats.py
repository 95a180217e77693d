"""A table's rows as their sender saw them: merges undone, and formats read as if typed."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ptsite.errors import Fault, Place, quoted
from ptsite.read.numbers import number_and_rest
from ptsite.read.results.cell_values import ByFormat, is_stated_unit
from ptsite.read.results.words import censoring_words, is_gap, split_limit
from ptsite.read.tables.grid import CellFormat, GridRow, ShownRow, StoredCell, column_letters
from ptsite.read.tables.table import InputTable

_LONGEST_COMMENT = 300
_FIGURES = ("value", "U", "k")
_SIGNS_BEFORE = {
    "value": re.compile(r"(<=|>=|[<>≤≥])?\s*([-−–+])?"),
    "U": re.compile(r"(?:U\s*=)?\s*(?:±|\+/?-)?()()"),
    "k": re.compile(r"(?:k\s*=)?()()"),
}


class CellDoubt(NamedTuple):
    """A doubt about one cell."""

    problem: str
    """The words that go on from "the result"."""


Signs = dict[tuple[int, int], list[CellDoubt]]
"""The doubts about cells, by line and column."""
WHOLE_ROW = -1
_MOST_NAMED = 5


class UnseenContent(Fault):
    """A fault about what a workbook holds, and did not show to its sender."""


class SeenRows:
    def __init__(
        self, roles: Mapping[int, str], header_line: int, declared: frozenset[str]
    ) -> None:
        """Prepare to read a table. `roles` has each read column's kind, such as value or level."""
        self.roles, self.header_line, self.declared = roles, header_line, declared
        self.signs: Signs = {}
        self._zeros: list[tuple[int, int]] = []

    def of(self, rows: Iterable[GridRow]) -> Iterator[GridRow]:
        last, seen = None, [""]
        signs: dict[int, list[CellDoubt]] = {}
        for line, cells in rows:
            if not isinstance(cells, ShownRow):
                yield line, cells
                continue
            # A repeated row is one object, and is worked out once.
            if cells is not last:
                last, (seen, signs) = cells, self._row(cells)
                zeros = [i for i in cells.looks if i in self.roles and cells[i] and not seen[i]]
                self._zeros += ((line, i) for i in zeros if i not in cells.covered)
            for column, own in signs.items():
                self.signs[line, column] = own
            if any(cell for i, cell in enumerate(cells) if i not in cells.covered):
                yield line, seen

    def unseen_zeros(self, sheet: Place) -> Iterator[UnseenContent]:
        if cells := [f"{column_letters(column)}{line}" for line, column in self._zeros]:
            named = ", ".join(cells[:_MOST_NAMED]) + (", …" if len(cells) > _MOST_NAMED else "")
            yield UnseenContent(
                sheet.at(self._zeros[0][0], cells[0]),
                f"a zero that shows as a dash or as nothing is read as not reported, in {named}.",
                "If a zero was meant, supply it by a decision with action: correct.",
            )

    def _row(self, row: ShownRow) -> tuple[list[str], dict[int, list[CellDoubt]]]:
        cells = [*row, *[""] * (max(self.roles) + 1 - len(row))]
        looks = dict(row.looks)
        for column, anchor in row.covered.items():
            role = self.roles.get(column, "value")
            goes_down = anchor.column == column and anchor.line > self.header_line
            repeats = goes_down and role not in ("value", "replicate")
            looks.pop(column, None)
            if column < len(cells):
                cells[column] = anchor.cell if repeats else ""
            if repeats and anchor.look:
                looks[column] = anchor.look
        signs: dict[int, list[CellDoubt]] = {}
        for column, look in looks.items():
            role = self.roles.get(column, "")
            cells[column], own = self._cell(cells[column], look, role)
            if is_gap(cells[column]):
                own = []
            elif look.struck:
                own = [CellDoubt("is struck through"), *own]
            if look.comment:
                own.append(CellDoubt(f"has the comment {quoted(look.comment, _LONGEST_COMMENT)}"))
            if own and not role:
                beside = f"is in a row whose column {column_letters(column)}"
                signs.setdefault(WHOLE_ROW, []).extend(
                    CellDoubt(f"{beside} {s.problem}") for s in own
                )
            elif own:
                signs[column] = own
        return cells, signs

    def _cell(self, plain: str, look: CellFormat, role: str) -> tuple[str, list[CellDoubt]]:
        if role in _FIGURES:
            text, signs = self._with_format(look, role)
            if look.hidden and role != "k":
                signs.append(CellDoubt(f"is in a hidden or filtered-out {look.hidden}"))
            if look.marks:
                signs.append(CellDoubt(f"shows as another number, with {quoted(look.marks)} in it"))
            return text, signs
        if role in ("unit", "qualifier"):
            # In N/mm2 a plain digit is a power already; in 10³/l it is not.
            return (look.seen if re.search(r"[0-9][⁻⁰¹²³⁴-⁹]", look.seen) else plain), []
        is_words = role in ("method", "") and not isinstance(plain, StoredCell)
        return (look.seen if is_words else plain), []

    def _with_format(self, look: CellFormat, role: str) -> tuple[str, list[CellDoubt]]:
        seen = look.seen
        if not look.has_digits:
            sign, rest = split_limit(look.before)
            if role == "value" and (
                censoring_words(look.before) or (sign and number_and_rest(rest)[0])
            ):
                return look.before, []
            is_empty = is_gap(look.before) or is_stated_unit(look.before, self.declared)
            if is_empty and isinstance(seen, StoredCell) and not seen.strip("-0. %"):
                return "", []
            shown = quoted(look.before) if look.before else "nothing"
            return seen, [CellDoubt(f"is shown as {shown} by its format")]
        if not (look.before or look.after or look.divisor > 1):
            return seen, []
        before = _SIGNS_BEFORE[role].fullmatch(look.before)
        after = look.after if self._is_part_of_figure(look.after, seen, role) else ""
        words = " … ".join(
            filter(None, ("" if before else look.before, "" if after else look.after))
        )
        signs = [CellDoubt(f"has {quoted(words)} in its format")] if words else []
        digits = seen.lstrip("-") if look.unsigned and before else str(seen)
        if look.divisor > 1 and after:
            digits = f"{float(digits.rstrip(' %')) / look.divisor:.15g}"
        elif look.divisor > 1:
            signs.append(CellDoubt(f"is shown divided by {look.divisor:,} by its format"))
        limit, minus = (before[1] or "", (before[2] or "").strip("+")) if before else ("", "")
        text = f"{limit}{minus}{digits} {after}".strip()
        return (ByFormat(text, seen.kind) if isinstance(seen, StoredCell) else text), signs

    def _is_part_of_figure(self, after: str, seen: str, role: str) -> bool:
        """Tell whether the text after a number is a unit, a power of ten, or both."""
        if role == "k" or not after:
            return False
        number, unit = number_and_rest(f"1 {after}")
        has_power = re.search("[×xX·⋅∙*]", number)
        if seen.endswith("%"):
            return is_stated_unit(f"% {after}", self.declared)
        if has_power:
            return not unit or is_stated_unit(unit, self.declared)
        return is_stated_unit(after, self.declared)


def note_struck_units(
    table: InputTable, subtables: list[InputTable], rows: Sequence[GridRow], signs: Signs
) -> None:
    """Cast a doubt on every cell of a column whose heading's unit is struck through."""
    looks = table.header.looks if isinstance(table.header, ShownRow) else {}
    sign = CellDoubt("stands under a heading that is struck through")
    for index in {subtable.columns[name] for subtable in subtables for name in subtable.units}:
        if index in looks and looks[index].struck:
            for line, _ in rows:
                signs[line, index] = [*signs.get((line, index), ()), sign]
