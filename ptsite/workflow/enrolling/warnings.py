"""Warnings about who takes part: too many, too few, and IDs that give a laboratory away."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ptsite.disclose.leaks import without_legal_form
from ptsite.disclose.words import phrase_of, words_of
from ptsite.errors import Fault, Place, quoted
from ptsite.model.plan import RESULTS_ARE_IN
from ptsite.model.project import Project, RoundEntry
from ptsite.model.roster import Enrolment
from ptsite.model.settings import Reference, SeriesKey
from ptsite.read.plans.decisions import cancelled_series
from ptsite.read.plans.plan import RoundFile
from ptsite.read.roster import only_table
from ptsite.workflow.progress import Reported, in_few_words

_SHORTEST_TELLING_WORD = 3


def too_many(file: RoundFile, count: int) -> Iterator[Fault]:
    if (most := file.plan.maximum_participants) and count > most:
        yield Fault(
            file.document.place("maximum_participants"),
            f"{count} participants are enrolled, more than the maximum of {most}.",
            "Check that there are test items for all, and raise the maximum.",
        )


def too_few(
    file: RoundFile, enrolments: Sequence[Enrolment] | None, reported: Reported
) -> Iterator[Fault]:
    """Warn of too few participants in the round, a part or a series.

    They are counted as IDs and, if those are enough, as laboratories.
    """
    labs, verb = (
        {enrolment.id: enrolment.lab for enrolment in enrolments or () if enrolment.id},
        "reported",
    )
    if file.plan.status not in RESULTS_ARE_IN:
        if enrolments is None:
            return
        verb = "enrolled"
        reported = {
            (s.key, e.id)
            for s in file.series
            for e in enrolments
            if e.id and s.measurand.id in e.measurands
        }
    by_ids = Counter(key for key, _ in reported)
    by_labs = Counter(key for key, _ in {(key, labs.get(id_, id_)) for key, id_ in reported})
    short: dict[tuple[int, int, int], set[SeriesKey]] = defaultdict(set)
    cancelled = cancelled_series(file)
    for series in (series for series in file.series if series.key not in cancelled):
        ids, minimum = by_ids[series.key], series.settings.minimum_participants
        if by_labs[series.key] < minimum and not isinstance(
            series.settings.assigned_value, Reference
        ):
            laboratories = by_labs[series.key] if ids >= minimum else 0
            short[ids, laboratories, minimum].add(series.key)
    place = file.document.place("evaluation", "minimum_participants")
    for (ids, laboratories, minimum), keys in short.items():
        where = "; ".join(in_few_words(keys, file))
        if ids < minimum:
            problem = f"{where}: {ids} {verb}, fewer than the minimum of {minimum} participants."
            yield Fault(
                place,
                problem,
                "No consensus can be found from so few. "
                "Find more, give a reference value, or cancel.",
            )
        else:
            yield Fault(
                place,
                f"{where}: the minimum of {minimum} participants is met only by "
                f"counting several IDs of one laboratory: there are {laboratories} laboratories.",
                "Their results are not independent. Find more, or give a reference value.",
            )


def telling_ids(project: Project) -> Iterator[Fault]:
    rounds: dict[tuple[str, str], list[tuple[RoundEntry, Enrolment]]] = defaultdict(list)
    for entry in project.rounds:
        for enrolment in entry.enrolments:
            if enrolment.id:
                rounds[enrolment.id, enrolment.lab].append((entry, enrolment))
    for (id_, lab), uses in rounds.items():
        name = without_legal_form(phrase_of(project.laboratories[lab].name)).split()
        telling = {word for word in (*name, *words_of(lab)) if len(word) >= _SHORTEST_TELLING_WORD}
        spelt = {*words_of(id_), *words_of(id_.strip("0123456789"))}
        if id_.casefold() == lab.casefold() or spelt & {
            word for word in telling if not word.isdigit()
        }:
            problem = f"the ID {quoted(id_)} gives the lab {quoted(lab)} away."
            yield from (
                Fault(_roster(entry), problem, "Give it a random ID, as `ptsite enrol` does.")
                for entry, _ in uses
            )
        named = next((entry for entry, use in uses if use.named), None)
        for entry in (entry for entry, use in uses if named and not use.named):
            yield Fault(
                _roster(entry),
                f"the lab {quoted(lab)} has the ID {quoted(id_)} here too, "
                f"and is named beside it in {named.plan.folder if named else ''}.",
                "Give it another ID in each round, or its waiver there discloses it here.",
            )


def _roster(entry: RoundEntry) -> Place:
    return Place(only_table(entry.folder, "participants") or entry.folder)
