"""Print the rates that the manual states: `python -m tests.rates.simulate`.

A round has one measurand at two levels, 100 and 130, with three replicates, s_L = 2 and s_r = 1,
rounded to 0.1. A laboratory's biases at the two levels are independent, and its U is right to
within ±30 %. The fault is planted in the first laboratory.
"""

import math
from collections import Counter
from dataclasses import replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from tabulate import tabulate

import ptsite
from ptsite.compose.advice import advice
from ptsite.language.wording import wording_for
from ptsite.model.results import Cell
from tests.rates.verdicts import print_rates
from tests.support import STRENGTH, write_round

TRUE_VALUES = np.array([100.0, 130.0])
S_L, S_R, REPLICATES = 2.0, 1.0, 3
SIGMA = math.sqrt(S_L**2 + S_R**2 / REPLICATES)
RULES = ("unit", "digit", "swap", "bias", "scatter", "small_U", "large_U")


@cache
def template():
    results = "participant,measurand,level,value\n0,fc,A,1\n"
    measurand = STRENGTH | {"levels": ["A", "B"], "replicates": REPLICATES}
    with TemporaryDirectory() as folder:
        return ptsite.read_round(write_round(Path(folder, "r"), results, measurands=[measurand]))


def evaluate(rng, p, fault=None, shifts=0.0):
    bias = rng.normal(0, S_L, (2, p, 1)) + np.reshape(shifts, (-1, 1))
    errors = rng.normal(0, S_R, (2, p, REPLICATES))
    U = 2 * SIGMA * rng.uniform(0.7, 1.3, p)
    if fault == "bias":
        bias[:, 0] = 3 * SIGMA
    if fault == "scatter":
        errors[:, 0] *= 4
    U[0] *= {"small_U": 1 / 10, "large_U": 5}.get(fault, 1)
    values = (TRUE_VALUES[:, None, None] + bias + errors).round(1)
    if fault == "unit":
        values[0, 0] *= 1000
    if fault == "digit":
        values[0, 0, 1] /= 10
    if fault == "swap":
        values[:, 0] = values[::-1, 0].copy()

    round_ = template()
    stated = U.tolist()
    cells = {
        series.key: tuple(Cell.of(str(i), own, U=stated[i]) for i, own in enumerate(level))
        for series, level in zip(round_.series, values.tolist(), strict=True)
    }
    return ptsite.evaluate_round(replace(round_, cells=cells)).results


def rules_fired(results, participant):
    return {piece.rule for piece in advice(results, str(participant), wording_for())}


def found_rate(rule, p, rounds):
    rng = np.random.default_rng([1, p, RULES.index(rule)])
    return sum(rule in rules_fired(evaluate(rng, p, rule), 0) for _ in range(rounds)) / rounds


def false_rates(p, rounds):
    """For each rule, the share of faultless laboratories that get its advice."""
    rng, tally = np.random.default_rng([2, p]), Counter()
    for _ in range(rounds):
        results = evaluate(rng, p)
        for participant in range(p):
            tally.update(rules_fired(results, participant))
    return {rule: tally[rule] / (rounds * p) for rule in RULES}


def bimodal_rate(p, distance, share, rounds):
    """The share of series that warn, with a share of the laboratories moved by so many σ."""
    rng = np.random.default_rng([3, p, distance])
    shifts = distance * SIGMA * (np.arange(p) < share * p)
    series = [one for _ in range(rounds) for one in evaluate(rng, p, shifts=shifts)]
    return sum(one.modes is not None for one in series) / len(series)


def main(rounds=1000):
    sizes = (8, 16, 30)
    clean = {p: false_rates(p, rounds) for p in sizes}
    rows = [
        [rule, *(f"{found_rate(rule, p, rounds):.0%}" for p in sizes)]
        + [f"{clean[p][rule]:.2%}" for p in sizes]
        for rule in RULES
    ]
    print(tabulate(rows, ["", *(f"{kind}, {p}" for kind in ("found", "false") for p in sizes)]))
    sizes, cases = (10, 16, 30, 100), ((0, 0), (4, 0.5), (6, 0.5), (6, 0.25))
    rows = [
        [f"{distance} sigma, {share:.0%}"]
        + [f"{bimodal_rate(p, distance, share, rounds):.1%}" for p in sizes]
        for distance, share in cases
    ]
    print(tabulate(rows, ["two groups", *sizes]))
    print_rates(2 * rounds)


if __name__ == "__main__":
    main()
