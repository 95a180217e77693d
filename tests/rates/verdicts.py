"""How often the default verdict is wrong in small rounds, and how often it is doubted.

A series has the true value 100, s_L = 2 and s_r = 1, and its results are rounded to 0.01. σ is the
standard deviation of a sound laboratory's mean.
"""

import math
from dataclasses import replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from tabulate import tabulate

import ptsite
from ptsite.model.results import Cell
from tests.support import write_round

S_L, S_R = 2.0, 1.0
SIZES, REPLICATES = (5, 6, 7, 8), (1, 3)


@cache
def template():
    with TemporaryDirectory() as folder:
        return ptsite.read_round(write_round(Path(folder, "r")))


def small_rounds(p, n, rounds, wrong=0, offset=0):
    """Yield each round's rows and doubted IDs. The first `wrong` are `offset` σ too high."""
    rng, round_ = np.random.default_rng([4, p, n, wrong, offset]), template()
    shifts = offset * math.sqrt(S_L**2 + S_R**2 / n) * (np.arange(p) < wrong)
    for _ in range(rounds):
        means = 100 + shifts + rng.normal(0, S_L, p)
        values = (means[:, None] + rng.normal(0, S_R, (p, n))).round(2)
        cells = tuple(Cell.of(str(i), own) for i, own in enumerate(values.tolist()))
        found = ptsite.evaluate_round(replace(round_, cells={round_.series[0].key: cells}))
        yield found.rows, {doubt.participant for doubt in found.doubts}


def passing_unseen(p, n, rounds, wrong, offset):
    """The share of the wrong results that are satisfactory, with no doubt on them or the series."""
    passed = sum(
        row.rating == "satisfactory" and not doubted & {row.id, None}
        for rows, doubted in small_rounds(p, n, rounds, wrong, offset)
        for row in rows[:wrong]
    )
    return passed / (rounds * wrong)


def false_alarms(p, n, rounds):
    """The shares of sound laboratories that are unsatisfactory, and of series with a doubt."""
    sound = list(small_rounds(p, n, rounds))
    failed = sum(row.rating == "unsatisfactory" for rows, _ in sound for row in rows)
    return failed / (rounds * p), sum(bool(doubted) for _, doubted in sound) / rounds


def print_rates(rounds):
    rows = []
    for n in REPLICATES:
        for wrong, offset in ((2, 50), (2, 20), (1, 4)):
            rates = (passing_unseen(p, n, rounds, wrong, offset) for p in SIZES)
            rows.append([f"{wrong} at {offset} sigma pass", n, *(f"{x:.1%}" for x in rates)])
        failed, doubted = zip(*(false_alarms(p, n, rounds) for p in SIZES), strict=True)
        rows.append(["sound, unsatisfactory", n, *(f"{x:.1%}" for x in failed)])
        rows.append(["sound series, doubted", n, *(f"{x:.1%}" for x in doubted)])
    print(tabulate(rows, ["small rounds", "replicates", *SIZES]))
