"""Step 3: Cochran's and Grubbs' tests, and the search for gross errors that they miss, logged."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count

from ptsite.evaluate.decisions import (
    DecidedCell,
    counts_of,
    deviations_of,
    means_of,
    with_replicates,
)
from ptsite.model.evaluation import Consequence, OutlierTest, TestName
from ptsite.model.notes import Note
from ptsite.model.settings import Settings
from ptsite.stats import gross_errors
from ptsite.stats.arrays import FloatArray, commonest_count, most_are_equal
from ptsite.stats.modes import two_groups
from ptsite.stats.outliers import TestStatistic, cochran, grubbs, grubbs_pair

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
        """Removed, or flagged only because the settings remove nobody."""
        return _suspects(self.tests, "removed", "not_removed")


def _suspects(tests: Sequence[OutlierTest], *consequences: Consequence) -> set[str]:
    return {test.participants[0] for test in tests if test.consequence in consequences}


def screen(
    counted: Sequence[DecidedCell], settings: Settings, are_independent: bool, notes: list[Note]
) -> Screening:
    """Where the settings remove nobody, the tests still go on as if they did."""
    log = _Log(settings.exclude_outliers, notes)
    # A kept cell goes last, so that it cannot shield another with the very same figure.
    _grubbs_passes(_cochran_passes(sorted(counted, key=lambda cell: cell.kept), log), log)
    removed, distances = log.removed, {}
    left = [cell for cell in counted if cell.id not in removed]
    if settings.draws_on_participants and len(left) in gross_errors.SIZES:
        distances = _hidden_errors(left, are_independent, log)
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

    def consequence(self, found: TestStatistic, cell: DecidedCell, set_aside: bool) -> Consequence:
        if set_aside:
            return self.on_outlier
        return "kept" if found.verdict == "outlier" and cell.kept else "none"

    def add(
        self,
        test: TestName,
        pass_number: int,
        p: int,
        suspects: Sequence[DecidedCell],
        found: TestStatistic,
        consequence: Consequence,
        replicate: int | None = None,
    ) -> None:
        ids = tuple(cell.id for cell in suspects)
        figures = (found.statistic, found.critical_5, found.critical_1, found.verdict)
        self.tests.append(OutlierTest(test, pass_number, p, ids, *figures, consequence, replicate))

    def stopped(self, code: str, pass_number: int) -> None:
        self.notes.append(Note(code if pass_number == 1 else f"{code}_left"))


def _cochran_passes(cells: list[DecidedCell], log: _Log) -> list[DecidedCell]:
    for pass_number in count(1):
        tested = with_replicates(cells)
        if len(tested) < FEWEST_CELLS:
            log.stopped("cochran_too_few" if tested else "no_replicates", pass_number)
            break
        deviations = deviations_of(tested)
        if 2 * (deviations == 0).sum() > len(tested):
            log.stopped("cochran_no_spread", pass_number)
            break
        found = cochran(deviations, commonest_count(counts_of(tested)))
        suspect = tested[found.suspects[0]]
        set_aside = found.verdict == "outlier" and not suspect.kept
        consequence = log.consequence(found, suspect, set_aside)
        log.add("cochran", pass_number, len(tested), [suspect], found, consequence)
        if found.verdict != "correct" and len(suspect.values) >= 3:
            _grubbs_within(suspect, pass_number, log)
        if not set_aside:
            break
        cells = [cell for cell in cells if cell is not suspect]
    return cells


def _grubbs_within(cell: DecidedCell, pass_number: int, log: _Log) -> None:
    values = list(cell.values.values())
    found = max(grubbs(values, "high"), grubbs(values, "low"), key=_extremity)
    replicate = list(cell.values)[found.suspects[0]]
    log.add("grubbs_within", pass_number, len(values), [cell], found, "advisory", replicate)


def _grubbs_passes(cells: list[DecidedCell], log: _Log) -> None:
    for pass_number in count(1):
        if len(cells) < FEWEST_CELLS:
            log.stopped("grubbs_too_few", pass_number)
            return
        means = means_of(cells)
        if most_are_equal(means):
            log.stopped("grubbs_ties", pass_number)
            return
        ends: dict[TestName, TestStatistic] = {
            "grubbs_high": grubbs(means, "high"),
            "grubbs_low": grubbs(means, "low"),
        }
        outliers = [
            found
            for found in ends.values()
            if found.verdict == "outlier" and not cells[found.suspects[0]].kept
        ]
        worst = max(outliers, key=_extremity, default=None)
        for test, found in ends.items():
            suspect = cells[found.suspects[0]]
            consequence = log.consequence(found, suspect, found is worst)
            log.add(test, pass_number, len(cells), [suspect], found, consequence)
        if worst is None:
            _grubbs_pairs(cells, means, pass_number, log)
            return
        cells = [cell for i, cell in enumerate(cells) if i != worst.suspects[0]]


def _grubbs_pairs(cells: list[DecidedCell], means: FloatArray, pass_number: int, log: _Log) -> None:
    ends: dict[TestName, TestStatistic] = {
        "grubbs_two_high": grubbs_pair(means, "high"),
        "grubbs_two_low": grubbs_pair(means, "low"),
    }
    for test, found in ends.items():
        suspects = [cells[i] for i in found.suspects]
        log.add(test, pass_number, len(cells), suspects, found, "advisory")


def _hidden_errors(cells: list[DecidedCell], are_independent: bool, log: _Log) -> dict[str, float]:
    """Logs the far cells if Algorithm A has broken down, and returns every cell's distance."""
    found = gross_errors.robust_distances([list(cell.values.values()) for cell in cells])
    if found is None:
        return {}

    def judged(place: int) -> TestStatistic:
        limits = (gross_errors.FAR_DISTANCE, gross_errors.OUTLIER_DISTANCE)
        return TestStatistic((place,), found.distances[place], *limits)

    if found.has_broken_down:
        flagged = _suspects(log.tests, "not_removed")
        unflagged = means_of([cell for cell in cells if cell.id not in flagged])
        is_split = 2 * len(found.far) >= len(cells) or two_groups(unflagged) is not None
        for place in found.far:
            cell, test = cells[place], judged(place)
            consequence = log.consequence(test, cell, test.verdict == "outlier" and not cell.kept)
            if is_split:
                consequence = "advisory"
            elif consequence == "removed" and not are_independent:
                # One laboratory's IDs agree with each other, and could outvote the sound ones.
                consequence = "not_removed"
            log.add("robust_distance", 1, len(cells), [cell], test, consequence)
        if is_split:
            log.notes.append(Note("no_majority", {"ids": tuple(cells[i].id for i in found.far)}))
    elif near := [place for place in range(len(cells)) if place not in found.far]:
        place = max(near, key=found.distances.__getitem__)
        log.add("robust_distance", 1, len(cells), [cells[place]], judged(place), "none")
    return {cell.id: distance for cell, distance in zip(cells, found.distances, strict=True)}


def _extremity(found: TestStatistic) -> float:
    """Rounded, so that the high end wins a tie in every unit."""
    return round(found.statistic, 9)


def _notes_on(tests: Sequence[OutlierTest]) -> list[Note]:
    """One note for each cell and test, from the last pass that looked at the cell."""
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
