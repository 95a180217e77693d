"""A table with series or participants in columns, as one ordinary table for each of them."""

from collections import Counter
from dataclasses import replace

from ptsite.errors import Faults, Place, Unreadable, quoted
from ptsite.read.names import loosely
from ptsite.read.plans.aliases import HeadingMeaning
from ptsite.read.results.columns import OF_A_SERIES, QUALIFIER
from ptsite.read.results.headers import Header, HeadingReader, names_no_measurand, two_readings
from ptsite.read.results.words import summary_names
from ptsite.read.tables.grid import column_letters
from ptsite.read.tables.headers import IGNORED, check_lookalike
from ptsite.read.tables.table import InputTable

Owner = tuple[str | None, str | None, str | None]
"""A column's measurand, level and participant, as far as its heading names them."""
_NOBODY: Owner = (None, None, None)


def settled_meanings(
    header: Header, reader: HeadingReader, sheet: Place, faults: Faults
) -> dict[int, HeadingMeaning]:
    """Settle on one reading for each column that is read."""

    def at(index: int) -> Place:
        return sheet.at(header.line, f"{column_letters(index)}{header.line}")

    meanings, headed = {}, {meaning.column for own in header.meanings for meaning in own}
    for index, (heading, own) in enumerate(zip(header.headings, header.meanings, strict=True)):
        with faults.reading(at(index)):
            if len(own) > 1:
                raise two_readings(heading, own)
            if own and own[0].column not in (IGNORED, QUALIFIER):
                meanings[index] = _with_measurand(own[0], heading, reader, "measurand" in headed)
                _warn_if_also_a_measurand(heading, meanings[index], reader, at(index), faults)
            elif heading and not own:
                check_lookalike(heading, headed, reader.layout, at(index), faults)
    owners = _owners_of_values(meanings)
    for index, meaning in list(meanings.items()):
        with faults.reading(at(index)):
            if meaning.column in OF_A_SERIES and _owner(meaning) == _NOBODY:
                meanings[index] = _placed(index, meanings, header, owners, reader)
    return _numbered(meanings, reader)


def _owner(meaning: HeadingMeaning) -> Owner:
    return meaning.measurand, meaning.level, meaning.participant


def _owners_of_values(meanings: dict[int, HeadingMeaning]) -> list[Owner]:
    values = (meaning for meaning in meanings.values() if meaning.column == "value")
    return list(dict.fromkeys(map(_owner, values)))


def _with_measurand(
    meaning: HeadingMeaning, heading: str, reader: HeadingReader, has_column: bool
) -> HeadingMeaning:
    measurand, level = reader.implied
    if meaning.column != "value" or has_column or meaning.measurand not in (None, measurand):
        return meaning
    if measurand is None:
        raise Unreadable(
            f"nothing says of which measurand the column {quoted(heading)} is.",
            'Add a column "measurand", or name the heading or the sheet after one.',
        )
    return replace(meaning, measurand=measurand, level=meaning.level or level)


def _warn_if_also_a_measurand(
    heading: str, meaning: HeadingMeaning, reader: HeadingReader, place: Place, faults: Faults
) -> None:
    named = reader.names.measurands.get(heading)
    if named and _owner(meaning) == _NOBODY and loosely(heading) not in reader.file.headings:
        remedy = two_readings(heading, [meaning, HeadingMeaning("value", named.id)]).remedy
        problem = f"{quoted(heading)} is read as the column {meaning.column}, not as the measurand."
        faults.warn(place, problem, remedy)


def _placed(
    index: int,
    meanings: dict[int, HeadingMeaning],
    header: Header,
    owners: list[Owner],
    reader: HeadingReader,
) -> HeadingMeaning:
    """Decide which results a column of U, k, unit or method belongs to.

    A heading that stands several times belongs to the results on its left each time.
    """
    meaning, heading = meanings[index], header.headings[index]
    alike = [
        i
        for i, own in enumerate(header.meanings)
        if own and own[0].column == meaning.column and _owner(own[0]) == _NOBODY
    ]
    left = [meanings[i] for i in meanings if i < index and meanings[i].column == "value"]
    first_value = min(i for i in meanings if meanings[i].column == "value") if owners else 0
    if len(alike) > 1 and left and alike[0] > first_value:
        return replace(
            meaning,
            measurand=left[-1].measurand,
            level=left[-1].level,
            participant=left[-1].participant,
        )
    # One k, unit or method before or after all results holds for all. One U cannot.
    right = [meanings[i] for i in meanings if i > index and meanings[i].column == "value"]
    is_between = left and right and _owner(left[-1]) != _owner(right[0])
    if is_between or (
        meaning.column == "U" and (len(owners) > 1 or _follows_a_stranger(index, header))
    ):
        choices = [HeadingMeaning(meaning.column, m, level) for m, level, who in owners if not who]
        named = [HeadingMeaning("value", m.id) for m in reader.names.measurands.matches(heading)]
        raise two_readings(heading, [*named, *choices[:4], HeadingMeaning(IGNORED)])
    return meaning


def _follows_a_stranger(index: int, header: Header) -> bool:
    """Tell whether the column follows an unknown one, to which it may belong.

    In "Rm, Rp0.2, U" with no Rp0.2 in the plan, U may be that one's.
    """
    before = header.headings[index - 1] if index else ""
    is_unknown = before and not header.meanings[index - 1] and not summary_names([before])
    return bool(is_unknown) and not names_no_measurand(header)


def _numbered(
    meanings: dict[int, HeadingMeaning], reader: HeadingReader
) -> dict[int, HeadingMeaning]:
    """Number the columns under one heading as its replicates, if the plan has that many."""
    counts, seen = Counter(meanings.values()), Counter[HeadingMeaning]()
    numbered = {}
    for index, meaning in meanings.items():
        seen[meaning] += 1
        planned = [
            m.most_replicates
            for m in reader.file.plan.measurands
            if meaning.measurand in (None, m.id)
        ]
        is_repeated = (
            meaning.column == "value"
            and not meaning.replicate
            and 1 < counts[meaning] <= max(planned)
        )
        numbered[index] = replace(meaning, replicate=seen[meaning]) if is_repeated else meaning
    return numbered


def subtables_of(
    table: InputTable, meanings: dict[int, HeadingMeaning], faults: Faults
) -> list[InputTable]:
    owners = _owners_of_values(meanings)
    subtables, used = [], set()
    for owner in owners:
        columns: dict[str, int] = {}
        # The more a heading names, the more it is this owner's.
        for index in sorted(meanings, key=lambda i: _owner(meanings[i]).count(None)):
            meaning, own = meanings[index], _owner(meanings[index])
            if own != owner and (
                meaning.column == "value"
                or any(a not in (None, b) for a, b in zip(own, owner, strict=True))
            ):
                continue
            used.add(index)
            first = columns.setdefault(meaning.name, index)
            if first != index and _owner(meanings[first]) == own:
                faults.error(
                    table.place.at(
                        table.header_line, f"{column_letters(index)}{table.header_line}"
                    ),
                    f"{quoted(table.headings[first])} and {quoted(table.headings[index])} "
                    "head the same column.",
                    "Remove or rename one of them.",
                )
        fixed = {
            n: value
            for n, value in zip(("measurand", "level", "participant"), owner, strict=True)
            if value
        }
        subtables.append(
            replace(
                table,
                columns={name: index for name, index in columns.items() if name not in fixed},
                units={
                    name: meanings[index].unit
                    for name, index in columns.items()
                    if meanings[index].unit
                },
                fixed=fixed,
            )
        )
        if "level" in fixed and "level" in columns:
            faults.error(
                table.place.at(table.header_line),
                f"the level {quoted(fixed['level'])} is named beside a column of levels.",
                "Keep one of the two.",
            )
    for index in sorted(meanings.keys() - used):
        faults.error(
            table.place.at(table.header_line, f"{column_letters(index)}{table.header_line}"),
            f"{quoted(table.headings[index])} has no column of results that it belongs to.",
            "Add that column, or remove this one.",
        )
    return subtables
