"""A round's returns, read and counted: their cells and receipts, and those that still wait."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal, NamedTuple

import pandas as pd

from ptsite.errors import Fault, Faults, Place, quoted, shown_path
from ptsite.language.wording import wording_for
from ptsite.model.doubts import Doubt
from ptsite.model.results import Cell, ResultTable
from ptsite.model.returns import (
    CellKey,
    Disposition,
    Fate,
    Figure,
    Inbox,
    ReadSeries,
    Receipt,
    Return,
)
from ptsite.model.roster import Enrolment, results_due
from ptsite.model.settings import Decision, Series
from ptsite.read.results.answers import distinct
from ptsite.read.results.counting import Count, Part, Parts, count
from ptsite.read.results.reader import Contents, ResultsReader
from ptsite.records.returns import file_of, read_returns


def waiting_doubts(folder: Path, dispositions: Iterable[Disposition]) -> list[Doubt]:
    """Return a doubt for each waiting return.

    One that can no longer be read is an error instead.
    """
    waiting = (
        disposition
        for disposition in dispositions
        if disposition.waits and disposition.fate != "unreadable"
    )
    return [Doubt(kind="waiting_return", fault=why_waiting(found, folder)) for found in waiting]


ReturnWay = Literal["copy", "sender", "accept", "merge", "date"]


class Waiting(NamedTuple):
    problem: str
    remedy: str
    ways: dict[ReturnWay, str]
    """Each way out, with what it does where that needs saying. Closing the return is one more."""


WAITING: Mapping[Fate, Waiting] = {
    "unread": Waiting(
        "is to be read, since it is no table",
        "If it has results or a correction, type them into a record sheet.",
        {"copy": "That sheet counts."},
    ),
    "faulty": Waiting("is faulty", "Ask for a new one, or type a fair copy.", {"copy": ""}),
    "unverified": Waiting("has no verified sender", "Check who sent it.", {"sender": ""}),
    "unaccepted": Waiting(
        "was handed in after the round had closed, so its sender may have seen X",
        "Decide whether it shall count.",
        {"accept": ""},
    ),
    "incomplete": Waiting(
        "is a fair copy that lacks a series of its original",
        "A fair copy stands for the whole of its original.",
        {"accept": "The rest is dropped.", "copy": "That copy has it all."},
    ),
    "stale": Waiting(
        "repeats figures that its form started with, and that {others} has since changed",
        "Ask which are right.",
        {"merge": "The changed ones stay.", "accept": "These count again."},
    ),
    "unordered": Waiting(
        "differs from {others}, and it is open which came later",
        "Ask which is right.",
        {"accept": "It is the later.", "date": "It came on that day."},
    ),
    "overtaken": Waiting(
        "would lose to {others}, dated only by when it was handed in",
        "Ask which is right, or receive {others} again with its --date.",
        {"accept": "It is the later."},
    ),
    "unproven": Waiting(
        "would replace figures of {others} on its sender's address alone",
        "An address can be forged. Check with the laboratory that it sent this.",
        {"sender": ""},
    ),
    "partial": Waiting(
        "has less of a series than {others}",
        "Ask whether the rest still holds.",
        {"merge": "The rest is kept.", "accept": "The rest is dropped."},
    ),
}


def why_waiting(found: Disposition, folder: Path) -> Fault:
    return_, name, others = found.of, folder.resolve().name, ", ".join(found.others)
    path, (problem, remedy, ways) = file_of(folder, return_), WAITING[found.fate]
    again = f'ptsite receive {name} "{shown_path(path)}"'
    commands: dict[ReturnWay, str] = {
        "copy": f'ptsite receive {name} COPY --transcribes {return_.code} --reason "why"',
        "sender": f"{again} --from LAB",
        "accept": f'{again} --accept "the reason"',
        "merge": f"{again} --merge",
        "date": f"{again} --date DATE",
    }
    lines = (commands[way] + (effect and f"  # {effect}") for way, effect in ways.items())
    closing = f'ptsite log {name} "why" --closes {return_.code} --outcome rejected'
    problem, remedy = (text.format(others=others) for text in (problem, remedy))
    return Fault(
        Place(path),
        f"the return {return_.code} {problem}, and counts for nothing so far.",
        f"{remedy} Then run one of these:",
        (*lines, f"{closing}  # It is closed, and never counts."),
    )


@dataclass
class CountedReturns:
    current: Contents
    inbox: Inbox = field(default_factory=Inbox)
    decisions: list[Decision] = field(default_factory=list)
    """They keep what was accepted after publication out of the statistics."""
    reopened: dict[str, tuple[Figure, ...]] = field(default_factory=dict)
    """By a decision's subject, the figures that changed under it."""


class ReturnsReader:
    """A reader that reads each return once, and only if it might count."""

    def __init__(self, reader: ResultsReader, enrolments: Sequence[Enrolment] | None) -> None:
        self.reader, self.file, self.has_roster = reader, reader.file, enrolments is not None
        self.read: dict[str, Contents] = {}
        self._rows: dict[str | None, list[Enrolment]] = defaultdict(list)
        self._order = {series.key: index for index, series in enumerate(self.file.series)}
        for row in enrolments or ():
            self._rows[row.lab].append(row)

    def count(self, returns: Iterable[Return]) -> Count:
        whole, returns = Count(), list(returns)
        self.read_all(return_ for return_ in returns if return_.obstacle is None)
        for own in by_laboratory(returns).values():
            done = count(own, self._parts)
            whole.sources |= done.sources
            whole.figures |= done.figures
            for code, found in done.dispositions.items():
                whole.dispositions[code] = replace(found, is_late=self._is_late(found.of))
        return whole

    def contents(self, return_: Return) -> Contents:
        self.read_all([return_])
        return self.read[return_.code]

    def read_all(self, returns: Iterable[Return]) -> None:
        unread = [return_ for return_ in returns if return_.code not in self.read]
        paths = [file_of(self.file.folder, return_) for return_ in unread]
        for return_, path, contents in zip(unread, paths, self.reader.read(paths), strict=True):
            contents.faults.errors += self._strangers(return_, contents, path)
            self.read[return_.code] = contents

    def counting(self, done: Count) -> ResultTable:
        """Return the cells that count. A merged one takes each part from its own return."""
        whole: dict[Return, list[CellKey]] = defaultdict(list)
        merged = []
        for key, sources in done.sources.items():
            first = next(source for part, source in sources.items() if isinstance(part, int))
            if set(sources.values()) == {first}:
                whole[first].append(key)
            else:
                merged.append(self._merged_cell(key, first, sources))
        frames = [self.contents(source).table.rows_of(keys) for source, keys in whole.items()]
        return ResultTable.joined([*frames, *merged], self.reader.keys)

    def _merged_cell(
        self, key: CellKey, first: Return, sources: Mapping[Part, Return]
    ) -> pd.DataFrame:
        def rows(source: Return) -> pd.DataFrame:
            return self.contents(source).table.rows_of([key])

        replicates = {part: source for part, source in sources.items() if isinstance(part, int)}
        parts = [
            (own := rows(source))[own["replicate"] == number]
            for number, source in replicates.items()
        ]
        gaps = rows(first)[~rows(first)["replicate"].isin(replicates)]
        frame = pd.concat([*parts, gaps], ignore_index=True)
        for part, names in (("U", ("U", "relative_U", "k")), ("method", ("method",))):
            stating = rows(sources.get(part, first))
            for name in names:
                frame[name] = stating[name].iloc[[0] * len(frame)].set_axis(frame.index)
        return frame

    def as_series(self, table: ResultTable) -> list[ReadSeries]:
        filled = (
            key for key, cell in table.cells.items() if cell.filled() or cell.states_uncertainty
        )
        return [
            ReadSeries(self.reader.series[key[0]].measurand, key[0][1], table.cells[key])
            for key in sorted(filled, key=lambda key: (key[1], self._order[key[0]]))
        ]

    def _parts(self, return_: Return) -> Parts | None:
        contents, series = self.contents(return_), self.reader.series
        cells = contents.table.cells.items()
        parts = {key: dict(_parts_of(cell, series[key[0]])) for key, cell in cells}
        stating = {key: own for key, own in parts.items() if own.keys() - {"method"}}
        return None if contents.faults.errors else stating

    def _strangers(self, return_: Return, contents: Contents, path: Path) -> Iterator[Fault]:
        own = {row.id for row in self._rows[return_.lab]}
        ids = {
            *(id_ for _, id_ in contents.table.cells),
            *(a.participant for a in contents.answers),
        }
        if not self.has_roster:
            return
        for id_ in sorted(ids - own):
            yield Fault(
                Place(path),
                f"was sent by the lab {quoted(return_.lab)}, whose ID {quoted(id_)} no longer is.",
                "Restore the pair in participants.csv, or receive a fair copy under its new ID.",
            )

    def _is_late(self, return_: Return) -> bool:
        ids = return_.reading.ids
        rows = (row for row in self._rows[return_.lab] if row.id in ids or not ids)
        return any(
            due and return_.day > due for due in (results_due(self.file.plan, e) for e in rows)
        )


def by_laboratory(returns: Iterable[Return]) -> dict[str | None, list[Return]]:
    """Group the returns by laboratory. An original of unknown origin goes with its fair copy."""
    returns, groups = list(returns), defaultdict[str | None, list[Return]](list)
    copied = {
        return_.original.code: return_.lab
        for return_ in returns
        if return_.original and return_.lab
    }
    for return_ in returns:
        groups[return_.lab or copied.get(return_.code)].append(return_)
    return groups


def read_returned(
    reader: ResultsReader, enrolments: Sequence[Enrolment] | None, faults: Faults
) -> CountedReturns:
    file, returned = reader.file, CountedReturns(reader.nothing())
    if not (stored := read_returns(file.folder, faults)):
        return returned
    returns_reader, current = ReturnsReader(reader, enrolments), returned.current
    done, receipts = returns_reader.count(stored), []
    empty: dict[CellKey, ResultTable] = {}
    current.doubts += waiting_doubts(file.folder, done.dispositions.values())
    for found in done.dispositions.values():
        if found.fate == "unreadable" and found.waits:
            faults.errors += returns_reader.read[found.of.code].faults.errors
        if found.fate != "counts":
            continue
        contents = returns_reader.read[found.of.code]
        cells, said = contents.table.cells, contents.faults
        own = {key for key in cells if found.of in done.sources.get(key, {}).values()}
        # An empty row stays, for a correction to fill.
        empty |= {key: contents.table for key, cell in cells.items() if not cell.filled()}
        current.doubts += (d for d in contents.doubts if (d.series, d.participant) in own)
        asked = {(a.participant, a.question) for a in contents.answers}
        standing = (a for a in current.answers if (a.participant, a.question) not in asked)
        current.answers = [*standing, *contents.answers] if asked else current.answers
        faults.warnings += said.warnings if own else ()
        faults.warnings += _unused_uncertainties(contents.table, done)
        series, untouched = returns_reader.as_series(contents.table), found.of.untouched
        read = tuple(
            replace(entry, is_current=entry.key in own)
            for entry in series
            if entry.key in own or (entry.cell.filled() and entry.key not in untouched)
        )
        receipts.append(Receipt(found.of, read, tuple(distinct(contents.answers)), found.is_late))
    counting = returns_reader.counting(done)
    empty = {key: table for key, table in empty.items() if key not in counting.cells}
    gaps = [
        t.rows_of(k for k in t.cells if empty.get(k) is t) for t in dict.fromkeys(empty.values())
    ]
    current.table = ResultTable.joined([counting.frame, *gaps], reader.keys)
    figures = tuple(
        replace(entry, sources=tuple(sorted({r.code for r in done.sources[entry.key].values()})))
        for entry in returns_reader.as_series(counting)
    )
    returned.inbox = Inbox(tuple(receipts), figures, tuple(done.dispositions.values()))
    for handing in sorted((said for r in stored for said in r.history), key=lambda h: h.time):
        returned.reopened |= dict(handing.reopens)
    returned.decisions += _after_publication(returns_reader, stored, done)
    return returned


def with_decisions(series: Series, cell: Cell, decisions: Iterable[Decision]) -> ReadSeries:
    """Add what the provider corrected or withdrew. An exclusion waits for the report."""
    own = [d for d in decisions if d.participant in (None, cell.participant) and not d.item]
    own = [decision for decision in own if decision.covers(series)]
    corrected = {
        decision.replicate: float(decision.value.m_as(series.measurand.unit.pint))
        for decision in own
        if decision.action == "correct" and decision.replicate and decision.value is not None
    }
    withdrawn = frozenset(
        replicate
        for decision in own
        if decision.action == "withdraw"
        for replicate in cell.filled(corrected)
        if decision.replicate in (None, replicate)
    )
    return ReadSeries(series.measurand, series.level, cell, True, corrected, withdrawn)


def _unused_uncertainties(table: ResultTable, done: Count) -> Iterator[Fault]:
    for key, cell in table.cells.items():
        if cell.states_uncertainty and key not in done.figures:
            problem = "this U is not used, since its series has no result."
            yield Fault(table.place(key), problem, "Ask for the results.")


def _parts_of(cell: Cell, series: Series) -> Iterator[tuple[Part, object]]:
    """Yield what is meant, whatever the unit and the digits."""
    for result in (result for result in cell.results if result.sent):
        is_words = result.magnitude is None or series.measurand.categories
        yield result.replicate, result.sent if is_words else f"{result.sign}{result.magnitude:.12g}"
    if cell.states_uncertainty:
        yield "U", (f"{cell.U or cell.relative_U:.12g}", cell.U is None, cell.k)
    if cell.method is not None:
        yield "method", cell.method


def _after_publication(
    returns_reader: ReturnsReader, stored: Sequence[Return], done: Count
) -> Iterator[Decision]:
    """Yield an exclusion for each series that came or changed after publication.

    A series that came again unchanged was in before X was out.
    """
    late: list[CellKey] = [
        key
        for key, sources in done.sources.items()
        if any(source.after_publication for source in sources.values())
    ]
    before = returns_reader.count(r for r in stored if not r.after_publication) if late else done
    for (measurand, level), id_ in (k for k in late if before.figures.get(k) != done.figures[k]):
        reason = wording_for(returns_reader.file.plan.language).plain("return.after_publication")
        yield Decision("exclude", reason, id_, None, measurand, level)
