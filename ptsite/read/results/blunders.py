"""Warnings of likely blunders. The results are still evaluated as sent."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ptsite.errors import OF_A_RESULT, Fault, Faults, Place, quoted
from ptsite.model.doubts import OF_A_SERIES
from ptsite.model.results import LIMIT_SIGNS, ResultTable
from ptsite.model.settings import Decision, Series
from ptsite.read import limits
from ptsite.stats.patterns import (
    Consensus,
    look_swapped,
    power_of_ten,
    rough_consensus,
    usual_range,
)

_ASK = "It is evaluated as sent. Ask the participant, and record a decision."


class _FarCell(NamedTuple):
    series: Series
    middle: float
    consensus: Consensus


def warn_of_blunders(
    all_series: Sequence[Series], table: ResultTable, decisions: Sequence[Decision], faults: Faults
) -> None:
    columns, is_open = _undecided(all_series, table, decisions)
    far: dict[tuple[str, str], list[_FarCell]] = defaultdict(list)
    for index, series in enumerate(all_series):
        rows = np.flatnonzero(columns["series"] == index)
        own = {name: column[rows] for name, column in columns.items()}
        for at in np.flatnonzero(own["supplied"] != series.replicates):
            faults.warn(
                _place(table, series, own["participant"][at]),
                f"{quoted(own['participant'][at])} sent {own['sent'][at]} of {series.replicates} "
                f"planned replicates for {series.label}.",
                "It is evaluated as sent. Check for a missing or repeated result.",
            )
        has_numbers = ~np.isnan(own["median"])
        ids, lowest, middles, highest = (
            own[name][has_numbers] for name in ("participant", "min", "median", "max")
        )
        if not series.scale.is_linear:
            for id_ in ids[lowest <= 0]:
                faults.warn(
                    _place(table, series, id_),
                    f"{quoted(id_)} sent a count of zero for {series.label}. It has "
                    "no logarithm, so these results are neither counted nor scored.",
                    "Ask whether a limit such as <10 was meant, and record a decision.",
                )
        if (consensus := rough_consensus(middles)) is None:
            continue
        low, high = usual_range(middles) or (-math.inf, math.inf)
        for id_ in ids[(lowest < low) | (highest > high)]:
            rows = table.positions((series.key, id_))
            results = table.frame.iloc[rows[is_open[rows]]]
            beyond = results[~results["magnitude"].between(low, high)]
            faults.warnings += islice(_far_off(series, table, beyond, consensus), 1)
        if series.level:
            for at in np.flatnonzero(consensus.are_far(middles)):
                far[series.measurand.id, ids[at]].append(_FarCell(series, middles[at], consensus))
    for (measurand, id_), levels in far.items():
        for a, b in combinations(levels, 2):
            if look_swapped(a.middle, a.consensus, b.middle, b.consensus):
                faults.warn(
                    _place(table, a.series, id_),
                    f"{quoted(id_)} may have swapped the levels {a.series.level} and "
                    f"{b.series.level} of {measurand}: each result fits the other level.",
                    _ASK,
                )


def _place(table: ResultTable, series: Series, id_: str, replicate: int | None = None) -> Place:
    place = table.place((series.key, id_), replicate)
    return replace(place, key=(OF_A_RESULT, series.measurand.id, series.level or "", id_))


def _undecided(
    all_series: Sequence[Series], table: ResultTable, decisions: Sequence[Decision]
) -> tuple[dict[str, NDArray[Any]], NDArray[np.bool_]]:
    """Sum up the cells on which the coordinator has not decided, and mark their open numbers."""
    frame, numbers = table.frame, table.cell_numbers
    replicates = numbers * (limits.REPLICATES + 1) + frame["replicate"].to_numpy()
    texts, distinct = pd.factorize(frame["sent"].to_numpy())
    is_sent = np.array([bool(text) for text in distinct], np.bool_)[texts]
    is_limit = np.array([text.startswith(LIMIT_SIGNS) for text in distinct], np.bool_)[texts]
    whole_series, whole_cells, single, corrected = [], [], [], set()
    for decision in (decision for decision in decisions if decision.doubt not in OF_A_SERIES):
        for index, series in enumerate(all_series):
            if not decision.covers(series):
                continue
            if decision.participant is None:
                whole_series.append(index)
            elif (number := table.numbers.get((series.key, decision.participant))) is None:
                continue
            elif decision.replicate is None:
                whole_cells.append(number)
            else:
                single.append(number * (limits.REPLICATES + 1) + decision.replicate)
                if decision.action == "correct":
                    corrected.add(single[-1])
    magnitudes = frame["magnitude"].to_numpy()
    is_open = ~(is_limit | np.isnan(magnitudes) | np.isin(replicates, single))
    by_cell = pd.Series(np.where(is_open, magnitudes, np.nan)).groupby(numbers)
    first, size = table.first_rows, len(table.first_rows)
    unsent = [number for number in corrected if not is_sent[replicates == number].any()]
    supplied = np.array(unsent, np.int64) // (limits.REPLICATES + 1)
    sent = np.bincount(numbers[is_sent], minlength=size)
    cells = {
        "min": by_cell.min().to_numpy(),
        "median": by_cell.median().to_numpy(),
        "max": by_cell.max().to_numpy(),
        "series": frame["series"].to_numpy()[first],
        "participant": frame["participant"].to_numpy()[first],
        "sent": sent,
        "supplied": sent + np.bincount(supplied, minlength=size),
    }
    is_left = (sent > 0) & ~np.isin(cells["series"], whole_series)
    is_left[whole_cells] = False
    return {name: column[is_left] for name, column in cells.items()}, is_open


def _far_off(
    series: Series, table: ResultTable, results: pd.DataFrame, consensus: Consensus
) -> Iterator[Fault]:
    names = ("participant", "replicate", "sent", "magnitude")
    for id_, replicate, sent, x in zip(*(results[name].tolist() for name in names), strict=True):
        if x * consensus.centre > 0:
            ratio, power = x / consensus.centre, power_of_ten(x, consensus)
            factor = 10 ** abs(power) if power else round(float(f"{max(ratio, 1 / ratio):.2g}"))
            yield Fault(
                _place(table, series, id_, replicate),
                f"the result {sent} of {quoted(id_)} for {series.label} "
                f"is about {factor} times {'larger' if ratio > 1 else 'smaller'} than the others: "
                "a wrong unit or a lost digit?",
                _ASK,
            )
