"""Where a return that comes to count stands among its laboratory's others, and what it changes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ptsite.desk.workplace import Workplace
from ptsite.errors import Faults
from ptsite.model.results import Cell, Result
from ptsite.model.returns import Figure, ReadSeries, Receipt, Return
from ptsite.read.plans.decisions import read_decisions
from ptsite.read.round import returned_so_far
from ptsite.records.returns import position


@dataclass(frozen=True)
class Supersession:
    before: Cell
    after: ReadSeries

    @property
    def figures(self) -> list[Figure]:
        def meaning(one: Result) -> object:
            return one.sent if self.after.measurand.categories else (one.censored, one.magnitude)

        then, now = (
            {one.replicate: meaning(one) for one in cell.results if one.sent}
            for cell in (self.before, self.after.cell)
        )
        return [(self.after.key[0], n) for n in sorted(then | now) if then.get(n) != now.get(n)]


def superseding(
    at: Workplace, new: Receipt, stored: dict[str, Return], rivals: Sequence[Return] = ()
) -> tuple[Return, list[Supersession]]:
    """`rivals` are those that it is preferred to, whenever they came."""
    one, receipts = new.of, returned_so_far(at.file, at.entry.enrolments, Faults()).receipts
    own = [
        o for o in stored.values() if o.fate == "counts" and o.lab == one.lab and o.code != one.code
    ]
    read = {receipt.of.code: receipt.cells for receipt in receipts}

    def contradicts(other: Return) -> bool:
        """Two attachments of one message came at once."""
        differs = (
            read.get(other.code, {}).get(key, cell) != cell for key, cell in new.cells.items()
        )
        return bool(one.message) and other.message == one.message and any(differs)

    ordered = [] if rivals else [other for other in own if not contradicts(other)]
    earlier = [*rivals, *(o for o in ordered if position(o, stored) < position(one, stored))]
    later = [other for other in ordered if other not in earlier]
    outdated = {key for other in later for key in other.cells}
    before = {key: cell for other in earlier for key, cell in read.get(other.code, {}).items()}
    differences = [
        Supersession(before[series.key], series)
        for series in new.series
        if series.key not in outdated and before.get(series.key, series.cell) != series.cell
    ]
    overlapping = (other.code for other in earlier if not set(one.cells).isdisjoint(other.cells))
    return replace(
        one,
        follows=(*one.follows, *(other.code for other in earlier)),
        precedes=(*one.precedes, *(other.code for other in later)),
        replaces=(*one.replaces, *overlapping),
        reopens=(*one.reopens, *_reopened(at, differences)),
    ), differences


def _reopened(
    at: Workplace, differences: Sequence[Supersession]
) -> Iterator[tuple[str, tuple[Figure, ...]]]:
    series = {one.key: one for one in at.file.series}
    for decision in read_decisions(at.file, None, Faults()):
        own = (one for one in differences if one.before.participant == decision.participant)
        figures = tuple(
            (key, replicate)
            for one in own
            for key, replicate in one.figures
            if decision.covers(series[key]) and decision.replicate in (None, replicate)
        )
        if figures:
            yield decision.subject, figures
