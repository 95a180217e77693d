"""What round.yml says of how its tables are read: other names, and the provider's own headings."""

from contextlib import suppress
from dataclasses import dataclass, replace

from ptsite.errors import Faults, Unreadable, choose_from, quoted
from ptsite.model.settings import SeriesKey
from ptsite.read.names import PlanNames, loosely
from ptsite.read.plans.schema import ColumnForm, RoundForm
from ptsite.read.results.cell_values import is_stated_unit, percentage_kind
from ptsite.read.results.columns import OF_A_SERIES, QUALIFIER, RESULTS, STUDY
from ptsite.read.tables.headers import IGNORED, unit_splits
from ptsite.read.yaml_file import YamlFile
from ptsite.units import parse_unit

_COLUMNS = (*RESULTS.synonyms, "item", QUALIFIER, IGNORED)


@dataclass(frozen=True)
class HeadingMeaning:
    """What a heading says of its column."""

    column: str
    measurand: str | None = None
    level: str | None = None
    replicate: int | None = None
    unit: str = ""
    participant: str | None = None

    @property
    def name(self) -> str:
        """Return the column's name, as a table's columns have it."""
        return f"{self.column} {self.replicate}" if self.replicate else self.column


def other_names(form: RoundForm, document: YamlFile, faults: Faults) -> dict[SeriesKey, list[str]]:
    """Collect the other names of the measurands and levels.

    A name that two measurands, or two levels of one, would answer to is refused.
    """
    also: dict[SeriesKey, list[str]] = {}

    def add(
        key: SeriesKey, names: list[str] | None, owners: dict[str, str], *path: str | int
    ) -> None:
        also[key], own = names or [], key[1] or key[0]
        for name in also[key]:
            if (other := owners.setdefault(loosely(name), own)) != own:
                problem = f"{quoted(name)} is also a name of {quoted(other)}."
                faults.error(
                    document.place("measurands", *path, "also"), problem, "Give it to one only."
                )

    measurands = {loosely(m.name): m.id for m in form.measurands}
    measurands |= {loosely(m.id): m.id for m in form.measurands}
    for i, entry in enumerate(form.measurands):
        add((entry.id, None), entry.also, measurands, i)
        levels = {loosely(level.id): level.id for level in entry.levels or ()}
        for j, level in enumerate(entry.levels or ()):
            add((entry.id, level.id), level.also, levels, i, "levels", j)
    return also


def own_headings(
    form: RoundForm, names: PlanNames, declared: frozenset[str], document: YamlFile, faults: Faults
) -> dict[str, HeadingMeaning]:
    """Return the meanings of the provider's own headings, by their loose spellings."""
    meanings: dict[str, HeadingMeaning] = {}
    for heading, meant in ((form.reading and form.reading.headings) or {}).items():
        with faults.reading(document.place("reading", "headings", heading)):
            meaning = _meaning(meant, names)
            if meaning.column in ("value", "U"):
                meaning = replace(meaning, unit=_unit_in(heading, meaning, names, declared))
            if meanings.setdefault(loosely(heading), meaning) != meaning:
                raise Unreadable(f"{quoted(heading)} is listed twice.", "Keep one of the two.")
    return meanings


def _unit_in(
    heading: str, meaning: HeadingMeaning, names: PlanNames, declared: frozenset[str]
) -> str:
    """Return the unit in a heading of the provider's own, if it has one.

    Declaring "Xi [ksi]" to be the value does not take its unit away. "Sample A" has none.
    """
    measurands = [m for m in names.measurands.named.values() if meaning.measurand in (None, m.id)]

    def is_name(text: str) -> bool:
        is_level = any(levels.matches(text) for levels in names.levels.values())
        return is_level or bool(names.measurands.matches(text))

    def is_of_the_kind(unit: str) -> bool:
        with suppress(Unreadable):
            return any(parse_unit(unit, declared).converts_to(m.unit) for m in measurands)
        return False

    for _, unit in unit_splits(heading):
        is_plain = heading.endswith((")", "]")) or percentage_kind(unit) is not None
        is_unit = is_stated_unit(unit, declared) and not is_name(unit)
        if is_unit and (is_plain or is_of_the_kind(unit)):
            return unit
    words = heading.split()
    for end in (" ".join(words[start:]) for start in range(len(words))):
        if is_name(end):
            break
        if not end[0].isdigit() and len(end) > 1 and is_of_the_kind(end):
            return end
    return ""


def _meaning(meant: ColumnForm, names: PlanNames) -> HeadingMeaning:
    typed = meant.column
    known = typed if typed in _COLUMNS else RESULTS.column(typed) or STUDY.column(typed)
    measurand = names.measurands[meant.measurand] if meant.measurand else None
    if known is None and measurand is None and (measurand := names.measurands.get(typed)):
        known = "value"
    if known is None:
        raise Unreadable(f"there is no column {quoted(typed)}.", choose_from(typed, _COLUMNS))
    column, _, number = known.partition(" ")
    if meant.level and not measurand:
        raise Unreadable("a level needs its measurand.", "Add measurand: with its id.")
    if (meant.replicate and column != "value") or (
        measurand and column not in (*OF_A_SERIES, "value")
    ):
        raise Unreadable(
            f"the column {column} belongs to no one series or replicate.", "Name the column alone."
        )
    level = names.levels[measurand.id][meant.level] if measurand and meant.level else None
    return HeadingMeaning(
        column,
        measurand.id if measurand else None,
        level,
        meant.replicate or int(number or 0) or None,
    )
