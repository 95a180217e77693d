"""Making doubts, and closing them by decisions."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ptsite.errors import Fault, Faults, Place, quoted
from ptsite.model.doubts import Doubt, Way, faults_of
from ptsite.model.plan import Measurand
from ptsite.model.settings import Decision, Series, SeriesKey
from ptsite.read.plans.plan import RoundFile
from ptsite.read.results.cell_formats import CellDoubt
from ptsite.read.results.unit_hints import OutsideText, other_units
from ptsite.units import Conversion

_NAMES = {"value": "the result"}


class Subject(NamedTuple):
    """Whose figures in which series a doubt is about."""

    series: SeriesKey
    participant: str | None = None
    item: str | None = None


def cell_doubts(
    signs: Iterable[CellDoubt], column: str, cell: str, place: Place, subject: Subject
) -> list[Doubt]:
    name = _NAMES.get(column.partition(" ")[0], column if column in ("U", "k") else f"the {column}")
    what = f"{name} {quoted(cell)}" if cell else f"the empty cell for {name}"
    return [
        _doubt(Fault(place, f"{what} {sign.problem}.", *_remedy(subject)), subject)
        for sign in signs
    ]


def unit_doubts(
    texts: list[OutsideText], read_in: Mapping[Subject, set[Conversion]], file: RoundFile
) -> Iterator[Doubt]:
    """Yield doubts about texts that name another unit than the results were read in.

    `read_in` has the conversions that each subject's results of one sheet went through.
    """
    by_measurand: dict[Measurand, set[Conversion]] = {}
    if any(text.text for text in texts):
        for subject, conversions in read_in.items():
            measurand = file.names.measurands[subject.series[0]]
            by_measurand.setdefault(measurand, set()).update(conversions)
    for measurand, units in other_units(texts, by_measurand, file).items():
        for unit in units:
            subjects = [
                s
                for s, own in read_in.items()
                if s.series[0] == measurand.id and own - {unit.conversion}
            ]
            if not subjects:
                continue
            remedy, _ = _remedy(subjects[0])
            fault = Fault(
                unit.text.place,
                f"{quoted(unit.text.text)} names the unit {quoted(unit.spelling)}, "
                f"in which results for {measurand.id} were not read.",
                f"If they are in it, say so in a column unit. If not: {remedy}",
                tuple(line for subject in subjects for line in _remedy(subject)[1]),
            )
            yield from (_doubt(fault, subject) for subject in subjects)


def _doubt(fault: Fault, subject: Subject) -> Doubt:
    return Doubt(kind="reading", fault=fault, ways=(_confirming(subject),), **subject._asdict())


def _confirming(subject: Subject) -> Way:
    return Way(action="confirm", **subject._asdict())


def _remedy(subject: Subject) -> tuple[str, tuple[str, ...]]:
    first = "Ask the participant." if subject.participant else "Check it."
    line = str(_confirming(subject))
    return f"{first} Mend the file or, to evaluate it as sent, add this decision:", (line,)


def settled(
    doubts: Iterable[Doubt],
    all_series: Sequence[Series],
    decisions: Sequence[Decision],
    faults: Faults,
) -> tuple[Doubt, ...]:
    """Mark each doubt as closed or open, and warn of the open ones."""
    series = {series.key: series for series in all_series}
    marked = tuple(
        doubt.settled(decisions, series[doubt.series]) if doubt.series else doubt
        for doubt in dict.fromkeys(doubts)
    )
    faults.warnings += faults_of(marked)
    return marked
