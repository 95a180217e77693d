"""Warnings of likely blunders. The results are still evaluated as sent."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from typing import NamedTuple

from ptsite.errors import Fault, Faults, quoted
from ptsite.model.doubts import OF_A_SERIES
from ptsite.model.results import LIMIT_SIGNS
from ptsite.model.settings import Decision, Series, SeriesKey, corrected_replicates
from ptsite.read.results.collect import without_cycle_collection
from ptsite.read.results.drafts import DraftCell, Drafts
from ptsite.stats.blunders import (
    Consensus,
    look_swapped,
    power_of_ten,
    rough_consensus,
    usual_range,
)

_ASK = "It is evaluated as sent. Ask the participant, and record a decision in round.yml."


class _Sent(NamedTuple):
    draft: DraftCell
    numbers: list[float]
    """In rising order."""
    middle: float


@without_cycle_collection()
def warn_of_blunders(
    all_series: Sequence[Series], drafts: Drafts, decisions: Sequence[Decision], faults: Faults
) -> None:
    by_series: dict[SeriesKey, list[DraftCell]] = defaultdict(list)
    for (key, _), draft in drafts.items():
        by_series[key].append(draft)
    far: dict[tuple[str, str], list[tuple[Series, _Sent, Consensus]]] = defaultdict(list)
    for series in all_series:
        cells = list(_undecided(series, by_series[series.key], decisions, faults))
        for cell in (cell for cell in cells if not series.scale.has(cell.numbers[0])):
            faults.warn(
                cell.draft.place,
                f"{quoted(cell.draft.participant)} sent a count of zero for {series.label}. It has "
                "no logarithm, so these results are neither counted nor scored.",
                "Ask whether a limit such as <10 was meant, and record a decision in round.yml.",
            )
        consensus = rough_consensus([cell.middle for cell in cells])
        if consensus is None:
            continue
        low, high = usual_range([cell.middle for cell in cells]) or (-math.inf, math.inf)
        for cell in cells:
            if cell.numbers[0] < low or cell.numbers[-1] > high:
                faults.warnings += islice(_far_off(series, cell, consensus, (low, high)), 1)
            if consensus.is_far(cell.middle):
                far[series.measurand.id, cell.draft.participant].append((series, cell, consensus))
    for levels in far.values():
        for (one, a, at_a), (other, b, at_b) in combinations(levels, 2):
            if look_swapped(a.middle, at_a, b.middle, at_b):
                faults.warn(
                    a.draft.place,
                    f"{quoted(a.draft.participant)} may have swapped the levels {one.level} and "
                    f"{other.level} of {one.measurand.id}: each result fits the other level.",
                    _ASK,
                )


def _undecided(
    series: Series, drafts: Sequence[DraftCell], decisions: Sequence[Decision], faults: Faults
) -> Iterator[_Sent]:
    """The results on which the coordinator has not yet decided."""
    own = (d for d in decisions if d.covers(series) and d.doubt not in OF_A_SERIES)
    decided = {(d.participant, d.replicate) for d in own}
    for draft in drafts if (None, None) not in decided else ():
        if (draft.participant, None) in decided:
            continue
        typed, magnitudes = draft.ledger.sent, draft.ledger.magnitude
        sent = {number: entry for number, entry in draft.entries.items() if typed[entry]}
        supplied = corrected_replicates(decisions, series, draft.participant) if decided else ()
        if sent and len({*sent, *supplied}) != series.measurand.replicates:
            faults.warn(
                draft.place,
                f"{quoted(draft.participant)} sent {len(sent)} of {series.measurand.replicates} "
                f"planned replicates for {series.label}.",
                "It is evaluated as sent. Check for a missing or repeated result.",
            )
        numbers = [
            magnitudes[entry]
            for number, entry in sent.items()
            if typed[entry][0] not in LIMIT_SIGNS
            and not math.isnan(magnitudes[entry])
            and (draft.participant, number) not in decided
        ]
        if numbers:
            numbers.sort()
            half = len(numbers) // 2
            yield _Sent(draft, numbers, (numbers[half] + numbers[~half]) / 2)


def _far_off(
    series: Series, cell: _Sent, consensus: Consensus, usual: tuple[float, float]
) -> Iterator[Fault]:
    for result in cell.draft.results:
        x = result.magnitude
        if x in cell.numbers and x * consensus.centre > 0 and not usual[0] <= x <= usual[1]:
            ratio, power = x / consensus.centre, power_of_ten(x, consensus)
            factor = 10 ** abs(power) if power else round(float(f"{max(ratio, 1 / ratio):.2g}"))
            yield Fault(
                cell.draft.place_of(result.replicate),
                f"the result {result.sent} of {quoted(cell.draft.participant)} for {series.label} "
                f"is about {factor} times {'larger' if ratio > 1 else 'smaller'} than the others: "
                "a wrong unit or a lost digit?",
                _ASK,
            )
