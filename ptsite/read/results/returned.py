"""The returns that count, and which of them holds each series."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from ptsite.errors import Fault, Faults, Place, quoted, shown_path
from ptsite.language.wording import wording_for
from ptsite.model.returns import CellKey, Figure, ReadSeries, Receipt, Return
from ptsite.model.roster import Enrolment
from ptsite.model.settings import Decision
from ptsite.read.plans.plan import RoundFile
from ptsite.read.results.answers import distinct
from ptsite.read.results.drafts import tabulated
from ptsite.read.results.reader import Contents, ResultsReader, merged
from ptsite.read.waiting import waiting_doubts
from ptsite.records.returns import file_of, read_returns

K = TypeVar("K")


@dataclass
class Returned:
    current: Contents = field(default_factory=Contents)
    receipts: list[Receipt] = field(default_factory=list)
    decisions: list[Decision] = field(default_factory=list)
    """They keep what was accepted after publication out of the statistics."""
    reopened: dict[str, tuple[Figure, ...]] = field(default_factory=dict)
    """By a decision's subject, the figures that changed under it."""


def read_returned(
    reader: ResultsReader, enrolments: Sequence[Enrolment] | None, faults: Faults
) -> Returned:
    file, returned = reader.file, Returned()
    stored = read_returns(file.folder, faults)
    returned.current.doubts += waiting_doubts(file.folder, stored)
    counting = [one for one in stored if one.fate == "counts"]
    read: dict[Return, Contents] = {}
    said: dict[Return, Faults] = {}
    for one in (one for one in counting if not _is_transcribed(one, counting)):
        contents, said[one], path = Contents(), Faults(), file_of(file.folder, one)
        if not reader.is_full:
            reader.read(path, contents, said[one])
        said[one].errors += _strangers(one, contents, enrolments, path)
        later = {key for other in counting if other.is_after(one) for key in other.cells}
        if not said[one].errors:
            read[one] = contents
        elif not (one.cells and later.issuperset(one.cells)):
            faults.errors += said[one].errors
        returned.reopened |= dict(one.reopens)

    holding = {
        one: [key for key, d in c.drafts.items() if d.has_results] for one, c in read.items()
    }
    holders = _latest(holding)
    faults.errors += _rivals(holding, holders, file.folder)
    answering = _latest(
        {one: [(a.participant, a.question) for a in read[one].answers] for one in read}
    )
    for one, contents in read.items():
        own = {key for key in holding[one] if holders[key] is one}
        # An empty row stays, for a correction to fill.
        returned.current.drafts |= {
            key: draft for key, draft in contents.drafts.items() if key in own or key not in holders
        }
        returned.current.doubts += (d for d in contents.doubts if (d.series, d.participant) in own)
        returned.current.answers += (
            a for a in contents.answers if answering[a.participant, a.question] is one
        )
        faults.warnings += said[one].warnings if own else ()
        returned.receipts.append(receipt_of(one, contents, file, own))
    returned.decisions += _after_publication(returned.receipts, file)
    return returned


def add_returned(found: Contents, returned: Returned, faults: Faults) -> None:
    """A series that is also in results.csv or results/ is an error."""
    both_ways = Faults()
    found.drafts = merged(found.drafts, returned.current.drafts, both_ways)
    remedy = "A return is never removed, so take this series out of the other file."
    faults.errors += (Fault(one.place, one.problem, remedy) for one in both_ways.errors)
    found.doubts += returned.current.doubts
    found.answers = distinct([*found.answers, *returned.current.answers])


def receipt_of(
    one: Return, contents: Contents, file: RoundFile, current: set[CellKey] | None = None
) -> Receipt:
    order = {series.key: index for index, series in enumerate(file.series)}
    filled = (key for key, draft in contents.drafts.items() if draft.has_results)
    keys = sorted(filled, key=lambda key: (key[1], order[key[0]]))
    table, cells = tabulated([contents.drafts[key] for key in keys])
    series = (
        ReadSeries(
            contents.drafts[key].measurand, key[0][1], cell, current is None or key in current
        )
        for key, cell in zip(keys, cells, strict=True)
    )
    return Receipt(one, tuple(series), tuple(distinct(contents.answers)), table)


def _is_transcribed(one: Return, counting: Sequence[Return]) -> bool:
    """A fair copy stands for the whole of its original, and of an earlier copy."""
    original = one.transcribes or one.code
    return any(other.transcribes == original and other.is_after(one) for other in counting)


def _strangers(
    one: Return, contents: Contents, enrolments: Sequence[Enrolment] | None, path: Path
) -> Iterator[Fault]:
    own = {row.id for row in enrolments or () if row.lab == one.lab}
    ids = {*(id_ for _, id_ in contents.drafts), *(a.participant for a in contents.answers)}
    for id_ in sorted(ids - own) if enrolments is not None else ():
        yield Fault(
            Place(path),
            f"was sent by the lab {quoted(one.lab)}, whose ID {quoted(id_)} no longer is.",
            "Restore the pair in participants.csv, or receive a fair copy under its new ID.",
        )


def _latest(holding: dict[Return, list[K]]) -> dict[K, Return]:
    latest: dict[K, Return] = {}
    for one, keys in holding.items():
        for key in keys:
            if key not in latest or not latest[key].is_after(one):
                latest[key] = one
    return latest


def _rivals(
    holding: dict[Return, list[CellKey]], holders: dict[CellKey, Return], folder: Path
) -> Iterator[Fault]:
    pairs: dict[tuple[Return, Return], list[CellKey]] = defaultdict(list)
    for one, keys in holding.items():
        for key in (key for key in keys if holders[key] is not one):
            # A return that was preferred to both of two others has settled their quarrel.
            if not holders[key].is_after(one):
                pairs[holders[key], one].append(key)
    for (one, other), keys in pairs.items():
        series, participant = keys[0]
        yield Fault(
            Place(file_of(folder, one)),
            f"has results of {quoted(participant)} for {', '.join(filter(None, series))}, as has "
            f"{shown_path(file_of(folder, other))}, and neither replaces the other.",
            'Ask which is right, and receive that file again with --accept "the reason".',
        )


def _after_publication(receipts: Sequence[Receipt], file: RoundFile) -> Iterator[Decision]:
    """A series that came again unchanged was in before X was out."""
    earlier = (receipt for receipt in receipts if not receipt.of.after_publication)
    before = {key: cell for receipt in earlier for key, cell in receipt.cells.items()}
    for receipt in (receipt for receipt in receipts if receipt.of.after_publication):
        reason = wording_for(file.plan.language).plain("return.after_publication")
        for one in receipt.series:
            if one.is_current and before.get(one.key) != one.cell:
                yield Decision(
                    "exclude", reason, one.cell.participant, None, one.measurand.id, one.level
                )
