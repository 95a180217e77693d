"""A column that holds the signs of limits, apart from their numbers."""

import re
from collections.abc import Sequence

from ptsite.errors import Faults, Place, quoted
from ptsite.read import limits
from ptsite.read.results.seen import Sign, Signs
from ptsite.read.results.words import censoring_words, is_gap, split_limit
from ptsite.read.tables.grid import GridRow, Stored, column_letters
from ptsite.read.tables.table import InputTable, too_many_faults, warn_of_unread


def with_qualifiers(
    table: InputTable,
    qualifiers: Sequence[int],
    values: Sequence[Sequence[int]],
    rows: list[GridRow],
    signs: Signs,
    faults: Faults,
) -> list[GridRow]:
    """`values` are the columns of each series' replicates. A column of other words is not read."""
    most_errors = len(faults.errors) + limits.FAULTS_IN_A_FILE
    for index in qualifiers:
        filled = [
            (line, cells[index])
            for line, cells in rows
            if not is_gap("".join(cells[index : index + 1]))
        ]
        limited = {line: sign for line, cell in filled if (sign := split_limit(cell)[0])}
        other = next(((line, cell) for line, cell in filled if not _is_sign(cell)), None)
        # With no limit in the column, a dash may be a minus.
        dashes = ((line, c[index]) for line, c in rows if c[index : index + 1] in (["-"], ["−"]))
        if unread := other or (None if filled else next(dashes, None)):
            warn_of_unread(table, unread[0], index, unread[1], faults)
        if not limited and (other or not filled):
            continue
        targets = _targets(table, index, qualifiers, values)
        if other:
            for line, sign in limited.items():
                doubt = Sign(f"stands beside {quoted(sign)} in a column that is not read")
                for target in targets or [i for series in values for i in series]:
                    signs[line, target] = [*signs.get((line, target), ()), doubt]
        elif targets is None and limited:
            faults.error(
                _place(table, table.header_line, index),
                f"the signs under {quoted(table.headings[index])} fit more than one column.",
                "Put each sign into its result's cell, as in <0.5.",
            )
        elif targets:
            signed = []
            for line, cells in rows:
                signed.append((line, _signed(table, (line, cells), index, targets, faults)))
                if len(faults.errors) > most_errors:
                    raise too_many_faults(table.place.at(line))
                for target in targets if (line, index) in signs else ():
                    signs[line, target] = [
                        *signs.get((line, target), ()),
                        Sign("has a sign that is struck through"),
                    ]
            rows = signed
    return rows


def _is_sign(cell: str) -> bool:
    sign, rest = split_limit(cell)
    return cell == "=" or (bool(sign) and not rest)


def _place(table: InputTable, line: int, index: int) -> Place:
    return table.place.at(line, f"{column_letters(index)}{line}")


def _targets(
    table: InputTable, index: int, qualifiers: Sequence[int], values: Sequence[Sequence[int]]
) -> Sequence[int] | None:
    """The replicate of its number; or every one; or its neighbour, where all stand on one side."""
    number = re.search(r"[0-9]{1,3}$", table.headings[index])
    if len(values) == 1 and number and 0 < int(number[0]) <= len(values[0]):
        return [values[0][int(number[0]) - 1]]
    if len(values) == len(qualifiers) == 1:
        return None if min(values[0]) < index < max(values[0]) else values[0]
    every = {i for series in values for i in series}
    sides = [step for step in (1, -1) if all(one + step in every for one in qualifiers)]
    return [index + sides[0]] if len(sides) == 1 else None


def _signed(
    table: InputTable, row: GridRow, index: int, targets: Sequence[int], faults: Faults
) -> list[str]:
    line, cells = row
    if is_gap(typed := "".join(cells[index : index + 1])):
        return cells
    sign, cells = split_limit(typed)[0], list(cells)
    filled = [i for i in targets if i < len(cells) and not is_gap(cells[i])]
    if sign and not filled:
        faults.error(
            _place(table, line, index),
            f"{quoted(typed)} has no number beside it.",
            "Give the limit, or remove the sign.",
        )
    for target in filled:
        cell = cells[target]
        own = "<" if censoring_words(cell) else split_limit(cell)[0]
        if own and own != sign:
            faults.error(
                _place(table, line, target),
                f"{quoted(cell)} stands beside the sign {quoted(typed)}, which says otherwise.",
                "Ask which is meant, and remove the other.",
            )
        elif sign and not own:
            cells[target] = (
                type(cell)(sign + cell, cell.kind) if isinstance(cell, Stored) else sign + cell
            )
    return cells
