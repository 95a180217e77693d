"""Step 3: Cochran's and Grubbs' tests, and the search for gross errors that they miss, logged."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from ptsite.evaluate.decisions import CellColumns
from ptsite.model.evaluation import Consequence, OutlierTest, TestName
from ptsite.model.notes import Note
from ptsite.model.settings import Settings
from ptsite.stats import gross_errors
from ptsite.stats.arrays import commonest_count, most_are_equal
from ptsite.stats.modes import two_groups
from ptsite.stats.outliers import End, TestStatistic, cochran, grubbs_at_both_ends, grubbs_pair

FEWEST_CELLS = 4
TOLERATED_SHARE_REMOVED = 2 / 9


@dataclass(frozen=True)
class Screening:
    tests: tuple[OutlierTest, ...]
    removed: frozenset[str]
    distances: Mapping[str, float] = field(default_factory=dict)
    """The robust distances by ID, where that step ran."""

    @property
    def outliers(self) -> set[str]:
        """Return the IDs that were removed, or only flagged because the settings remove nobody."""
        return _suspects(self.tests, "removed", "not_removed")


def _suspects(tests: Sequence[OutlierTest], *consequences: Consequence) -> set[str]:
    return {test.participants[0] for test in tests if test.consequence in consequences}


def screen(
    counted: CellColumns, settings: Settings, are_independent: bool, notes: list[Note]
) -> Screening:
    """Run the outlier tests. Where the settings remove nobody, they go on as if they did."""
    log = _Log(settings.exclude_outliers, notes)
    # A kept cell goes last, so that it cannot shield another with the very same figure.
    ordered = counted[np.argsort(counted.kept, kind="stable")] if counted.kept.any() else counted
    _grubbs_passes(_cochran_passes(ordered, log), log)
    removed, distances = log.removed, {}
    if settings.draws_on_participants and len(counted) - len(removed) in gross_errors.SIZES:
        distances = _hidden_errors(counted.without(removed), are_independent, log)
        removed = log.removed
    notes.extend(_notes_on(log.tests))
    if len(removed) > TOLERATED_SHARE_REMOVED * len(counted) + 1e-9:
        notes.append(Note("many_removed", {"removed": len(removed), "p": len(counted)}, True))
    return Screening(tuple(log.tests), removed, distances)


class _Log:
    def __init__(self, remove: bool, notes: list[Note]) -> None:
        self.tests: list[OutlierTest] = []
        self.notes = notes
        self.on_outlier: Consequence = "removed" if remove else "not_removed"

    @property
    def removed(self) -> frozenset[str]:
        return frozenset(_suspects(self.tests, "removed"))

    def consequence(self, found: TestStatistic, is_kept: bool, set_aside: bool) -> Consequence:
        if set_aside:
            return self.on_outlier
        return "kept" if found.verdict == "outlier" and is_kept else "none"

    def add(
        self,
        test: TestName,
        pass_number: int,
        p: int,
        suspects: Iterable[str],
        found: TestStatistic,
        consequence: Consequence,
        replicate: int | None = None,
    ) -> None:
        ids = tuple(suspects)
        figures = (found.statistic, found.critical_5, found.critical_1, found.verdict)
        self.tests.append(OutlierTest(test, pass_number, p, ids, *figures, consequence, replicate))

    def stopped(self, code: str, pass_number: int) -> None:
        self.notes.append(Note(code if pass_number == 1 else f"{code}_left"))


def _cochran_passes(cells: CellColumns, log: _Log) -> CellColumns:
    for pass_number in count(1):
        tested = cells.replicated
        if len(tested) < FEWEST_CELLS:
            log.stopped("cochran_too_few" if tested else "no_replicates", pass_number)
            break
        deviations = tested.deviations
        if 2 * (deviations == 0).sum() > len(tested):
            log.stopped("cochran_no_spread", pass_number)
            break
        found = cochran(deviations, commonest_count(tested.n))
        at = found.suspects[0]
        set_aside = found.verdict == "outlier" and not tested.kept[at]
        consequence = log.consequence(found, tested.kept[at], set_aside)
        log.add("cochran", pass_number, len(tested), [tested.id[at]], found, consequence)
        if found.verdict != "correct" and tested.n[at] >= 3:
            _grubbs_within(tested, at, pass_number, log)
        if not set_aside:
            break
        cells = cells[cells.id != tested.id[at]]
    return cells


def _grubbs_within(cells: CellColumns, at: int, pass_number: int, log: _Log) -> None:
    values = cells.values[at]
    found = max(grubbs_at_both_ends(values).values(), key=_extremity)
    replicate = cells.replicates(at)[found.suspects[0]]
    log.add("grubbs_within", pass_number, len(values), [cells.id[at]], found, "advisory", replicate)


def _grubbs_passes(cells: CellColumns, log: _Log) -> None:
    ids, kept, means = cells.id, cells.kept, cells.means
    for pass_number in count(1):
        if len(ids) < FEWEST_CELLS:
            log.stopped("grubbs_too_few", pass_number)
            return
        if most_are_equal(means):
            log.stopped("grubbs_ties", pass_number)
            return
        both = grubbs_at_both_ends(means)
        ends: dict[TestName, TestStatistic] = {
            "grubbs_high": both["high"],
            "grubbs_low": both["low"],
        }
        outliers = [x for x in ends.values() if x.verdict == "outlier" and not kept[x.suspects[0]]]
        worst = max(outliers, key=_extremity, default=None)
        for test, found in ends.items():
            consequence = log.consequence(found, kept[found.suspects[0]], found is worst)
            log.add(test, pass_number, len(ids), [ids[found.suspects[0]]], found, consequence)
        if worst is None:
            pairs: dict[TestName, End] = {"grubbs_two_high": "high", "grubbs_two_low": "low"}
            for test, end in pairs.items():
                found = grubbs_pair(means, end)
                log.add(test, pass_number, len(ids), ids[list(found.suspects)], found, "advisory")
            return
        stay = np.arange(len(ids)) != worst.suspects[0]
        ids, kept, means = ids[stay], kept[stay], means[stay]


def _hidden_errors(cells: CellColumns, are_independent: bool, log: _Log) -> dict[str, float]:
    """Log the far cells if Algorithm A has broken down, and return every cell's distance."""
    found = gross_errors.robust_distances(cells.values.tolist())
    if found is None:
        return {}

    def judged(place: int) -> TestStatistic:
        limits = (gross_errors.FAR_DISTANCE, gross_errors.OUTLIER_DISTANCE)
        return TestStatistic((place,), found.distances[place], *limits)

    if found.has_broken_down:
        unflagged = cells.without(_suspects(log.tests, "not_removed")).means
        is_split = 2 * len(found.far) >= len(cells) or two_groups(unflagged) is not None
        for place in found.far:
            is_kept, test = cells.kept[place], judged(place)
            consequence = log.consequence(test, is_kept, test.verdict == "outlier" and not is_kept)
            if is_split:
                consequence = "advisory"
            elif consequence == "removed" and not are_independent:
                # One laboratory's IDs agree with each other, and could outvote the sound ones.
                consequence = "not_removed"
            log.add("robust_distance", 1, len(cells), [cells.id[place]], test, consequence)
        if is_split:
            log.notes.append(Note("no_majority", {"ids": tuple(cells.id[list(found.far)])}))
    elif near := [place for place in range(len(cells)) if place not in found.far]:
        place = max(near, key=found.distances.__getitem__)
        log.add("robust_distance", 1, len(cells), [cells.id[place]], judged(place), "none")
    return dict(zip(cells.id, found.distances, strict=True))


def _extremity(found: TestStatistic) -> float:
    """Return the statistic, rounded so that the high end wins a tie in every unit."""
    return round(found.statistic, 9)


def _notes_on(tests: Sequence[OutlierTest]) -> list[Note]:
    """Return one note for each cell and test, from the last pass that looked at the cell."""
    last = {(test.test, test.participants): test for test in tests}
    notes = []
    for test in last.values():
        is_told = (test.test, test.consequence) == ("robust_distance", "advisory")
        if test.verdict == "correct" or is_told:
            continue
        facts: dict[str, int | str | tuple[str, ...]] = {"ids": test.participants}
        if test.replicate is not None:
            facts["replicate"] = test.replicate
        if test.consequence == "advisory":
            notes.append(Note(test.test, facts))
        else:
            fate = test.verdict if test.consequence == "none" else test.consequence
            notes.append(Note(f"finding_{fate}", facts | {"test": test.test}))
    return notes
