"""Step 3: Cochran's and Grubbs' tests, repeated until they find no outlier, and logged."""

from collections.abc import Sequence
from dataclasses import dataclass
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
from ptsite.stats.arrays import FloatArray, commonest_count, most_are_equal
from ptsite.stats.outliers import TestStatistic, cochran, grubbs, grubbs_pair

FEWEST_CELLS = 4
TOLERATED_SHARE_REMOVED = 2 / 9


@dataclass(frozen=True)
class Screening:
    tests: tuple[OutlierTest, ...]
    removed: frozenset[str]

    @property
    def outliers(self) -> set[str]:
        """Removed, or flagged only because the settings remove nobody."""
        set_aside = ("removed", "not_removed")
        return {test.participants[0] for test in self.tests if test.consequence in set_aside}


def screen(counted: Sequence[DecidedCell], remove: bool, notes: list[Note]) -> Screening:
    """Without `remove` the log is the same, and every cell stays."""
    log = _Log(remove, notes)
    # A kept cell goes last, so that it cannot shield another with the very same figure.
    left = sorted(counted, key=lambda cell: cell.kept)
    _grubbs_passes(_cochran_passes(left, log), log)
    removed = frozenset(t.participants[0] for t in log.tests if t.consequence == "removed")
    notes.extend(_notes_on(log.tests))
    if len(removed) > TOLERATED_SHARE_REMOVED * len(counted) + 1e-9:
        notes.append(Note("many_removed", {"removed": len(removed), "p": len(counted)}, True))
    return Screening(tuple(log.tests), removed)


class _Log:
    def __init__(self, remove: bool, notes: list[Note]) -> None:
        self.tests: list[OutlierTest] = []
        self.notes = notes
        self.on_outlier: Consequence = "removed" if remove else "not_removed"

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


def _extremity(found: TestStatistic) -> float:
    """Rounded, so that the high end wins a tie in every unit."""
    return round(found.statistic, 9)


def _notes_on(tests: Sequence[OutlierTest]) -> list[Note]:
    """One note for each cell and test, from the last pass that looked at the cell."""
    last = {(test.test, test.participants): test for test in tests}
    notes = []
    for test in last.values():
        if test.verdict == "correct":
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
