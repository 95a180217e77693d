"""A simulated round with planted faults, of which each shows and no other does."""

import random
import statistics
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

import yaml

from ptsite.evaluate.procedure import evaluate_round
from ptsite.model.evaluation import Performance, SeriesEvaluation
from ptsite.model.round import Round
from ptsite.read.loader import read_round
from ptsite.teach.lesson_language import current_wording, say
from ptsite.writing import write_files

LABORATORIES, REPLICATES, PLANTED = 16, 3, 4
_STRENGTHS = ((24, 30), (36, 44), (52, 62))  # N/mm², of the three mixes
_BETWEEN, _WITHIN = 0.03, 0.012  # as shares of the strength


@dataclass
class SimulatedLab:
    id: str
    offsets: list[float]
    """At each level, in between-laboratory deviations."""
    scatter: float = 1.0
    U: float = 2.5 * _BETWEEN
    values: list[list[float]] = field(default_factory=list)
    fault: str = ""
    levels: Sequence[int] = (0, 1, 2)
    """The levels that its fault touches."""
    replicate: int | None = None
    right: float | None = None
    """The result before a slip."""


@dataclass(frozen=True)
class Simulated:
    files: Mapping[str, bytes]
    round: Round
    results: Sequence[SeriesEvaluation]
    faulty: Sequence[SimulatedLab]


def _is_sound(row: Performance, result: SeriesEvaluation) -> bool:
    is_tested = any(row.id in t.participants and t.verdict != "correct" for t in result.tests)
    scatters = (row.k or 0) > (result.mandel.k_1 or 0)
    return (
        not (row.is_signal or row.is_outlier or is_tested or scatters)
        and row.zeta_rating == "satisfactory"
    )


_SHOWS: Mapping[str, Callable[[Performance, SeriesEvaluation], bool]] = {
    "bias": lambda row, _: row.rating == "unsatisfactory",
    "scatter": lambda row, _: row.is_outlier and row.rating == "satisfactory",
    "swap": lambda row, _: row.rating == "unsatisfactory",
    "slip": lambda row, _: row.is_outlier and row.rating == "unsatisfactory",
    "small_U": lambda row, _: (
        not (row.is_signal or row.is_outlier) and row.zeta_rating == "unsatisfactory"
    ),
}


def simulated(seed: int) -> Simulated:
    """Simulate a round with planted faults.

    Chance can hide a fault, or fake one, so it draws again until the key is the whole truth.
    """
    for attempt in count():
        draw = _Draw(f"{seed}/{attempt}")
        laboratories = list(_laboratories(draw, _Draw(str(seed))))
        files = _files(seed, laboratories)
        with tempfile.TemporaryDirectory() as scratch:
            write_files(
                {Path(scratch, "exercise", name): content for name, content in files.items()}
            )
            round_ = read_round(Path(scratch, "exercise"))
        results = evaluate_round(round_).results
        if all(
            (_SHOWS[lab.fault] if lab.fault and level in lab.levels else _is_sound)(
                result.by_id[lab.id], result
            )
            for lab in laboratories
            for level, result in enumerate(results)
        ):
            return Simulated(files, round_, results, [lab for lab in laboratories if lab.fault])
    raise AssertionError("count() has no end")


class _Draw:
    """Random draws from random() alone, the one method whose sequence every Python keeps."""

    def __init__(self, seed: str) -> None:
        self.uniform = random.Random(seed).random

    def normal(self) -> float:
        """Draw a normal value without the tails, which would give sound laboratories signals."""
        return statistics.NormalDist().inv_cdf(0.06 + 0.88 * self.uniform())

    def some(self, number: int, among: int) -> list[int]:
        return sorted(range(among), key=lambda _: self.uniform())[:number]


def _laboratories(draw: _Draw, plot: _Draw) -> Iterator[SimulatedLab]:
    """Yield the simulated laboratories, with their faults planted.

    `plot` is the same in every attempt, so that no kind of fault becomes rare.
    """
    kinds = (list(_SHOWS)[i] for i in plot.some(PLANTED, len(_SHOWS)))
    faults = dict(zip(plot.some(PLANTED, LABORATORIES), kinds, strict=True))
    strengths = [low + (high - low) * plot.uniform() for low, high in _STRENGTHS]
    for number in range(LABORATORIES):
        own, sign = draw.normal(), 1 if draw.uniform() < 0.5 else -1
        offsets = [0.7 * (own + draw.normal()) for _ in strengths]
        lab = SimulatedLab(f"L{number + 1:02}", offsets, fault=faults.get(number, ""))
        if lab.fault == "bias":
            lab.offsets = [sign * 5 + 0.3 * draw.normal() for _ in strengths]
        elif lab.fault == "small_U":
            lab.offsets, lab.U = [sign * 1.3 + 0.1 * draw.normal() for _ in strengths], 0.005
        elif lab.fault == "scatter":
            lab.scatter = 7
        for strength, offset in zip(strengths, lab.offsets, strict=True):
            errors = [draw.normal() for _ in range(REPLICATES)]
            if lab.fault in ("scatter", "small_U"):
                centre, s = statistics.fmean(errors), statistics.stdev(errors)
                errors = [(error - centre) / s * 0.8 for error in errors]
            shares = (_BETWEEN * offset + _WITHIN * lab.scatter * error for error in errors)
            lab.values.append([round(strength * (1 + share), 1) for share in shares])
        _plant_blunder(lab, draw)
        yield lab


def _plant_blunder(lab: SimulatedLab, draw: _Draw) -> None:
    if lab.fault == "swap":
        a, b = lab.levels = sorted(draw.some(2, len(lab.values)))
        lab.values[a], lab.values[b] = lab.values[b], lab.values[a]
    elif lab.fault == "slip":
        (level,) = lab.levels = draw.some(1, len(lab.values))
        (index,) = draw.some(1, REPLICATES)
        lab.replicate, lab.right = index + 1, lab.values[level][index]
        lab.values[level][index] = round(lab.right / 10, 2)


def _files(seed: int, laboratories: Sequence[SimulatedLab]) -> dict[str, bytes]:
    levels = [say("exercise.level", letter=letter) for letter in "ABC"]
    measurand = {"id": "fc", "name": say("exercise.measurand"), "unit": "N/mm²"}
    plan = {
        "format": 1,
        "code": f"Exercise-{seed}",
        "title": say("exercise.title", seed=seed),
        "status": "published",
        "simulated": True,
        "language": current_wording().language,
        "measurands": [measurand | {"replicates": REPLICATES, "levels": levels}],
    }
    values = ",".join(f"value {n + 1}" for n in range(REPLICATES))
    rows = [f"participant,measurand,level,{values},U"]
    for lab in laboratories:
        for level, own in zip(levels, lab.values, strict=True):
            U = lab.U * statistics.median(own)
            rows.append(f"{lab.id},fc,{level},{','.join(map(str, own))},{U:.1f}")
    return {
        "round.yml": yaml.safe_dump(plan, allow_unicode=True, sort_keys=False).encode(),
        "results.csv": "\n".join([*rows, ""]).encode("utf-8-sig"),
    }
