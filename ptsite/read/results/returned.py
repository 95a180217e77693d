"""A round's returns, read and counted: the cells that they come to, and their receipts."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ptsite.errors import Fault, Faults, Place, quoted
from ptsite.language.wording import wording_for
from ptsite.model.results import DEFAULT_COVERAGE, Cell
from ptsite.model.returns import CellKey, Figure, Inbox, ReadSeries, Receipt, Return
from ptsite.model.roster import Enrolment, results_due
from ptsite.model.settings import Decision, Series
from ptsite.read.results.answers import distinct
from ptsite.read.results.counting import Count, Part, Parts, count
from ptsite.read.results.drafts import DraftCell, Drafts, tabulated
from ptsite.read.results.reader import Contents, ResultsReader, merged
from ptsite.read.waiting import waiting_doubts
from ptsite.records.returns import file_of, read_returns


@dataclass
class Returned:
    current: Contents = field(default_factory=Contents)
    inbox: Inbox = field(default_factory=Inbox)
    decisions: list[Decision] = field(default_factory=list)
    """They keep what was accepted after publication out of the statistics."""
    reopened: dict[str, tuple[Figure, ...]] = field(default_factory=dict)
    """By a decision's subject, the figures that changed under it."""


class ReturnsReader:
    """Reads each return once, and only if it might count."""

    def __init__(self, reader: ResultsReader, enrolments: Sequence[Enrolment] | None) -> None:
        self.reader, self.file, self.has_roster = reader, reader.file, enrolments is not None
        self.read: dict[str, tuple[Contents, Faults]] = {}
        self._rows: dict[str | None, list[Enrolment]] = defaultdict(list)
        self._order = {series.key: index for index, series in enumerate(self.file.series)}
        for row in enrolments or ():
            self._rows[row.lab].append(row)

    def count(self, returns: Iterable[Return]) -> Count:
        whole = Count()
        for own in by_laboratory(returns).values():
            done = count(own, self._parts)
            whole.sources |= done.sources
            whole.figures |= done.figures
            for code, found in done.dispositions.items():
                whole.dispositions[code] = replace(found, is_late=self._is_late(found.of))
        return whole

    def contents(self, one: Return) -> Contents:
        if one.code not in self.read:
            contents, said, path = Contents(), Faults(), file_of(self.file.folder, one)
            if not self.reader.is_full:
                self.reader.read(path, contents, said)
            said.errors += self._strangers(one, contents, path)
            self.read[one.code] = contents, said
        return self.read[one.code][0]

    def drafts(self, done: Count) -> Drafts:
        """Return the cells that count. A merged one takes each part from its own return."""
        drafts = {}
        for key, sources in done.sources.items():
            first = next(one for part, one in sources.items() if isinstance(part, int))
            drafts[key] = self.contents(first).drafts[key]
            for part, one in sources.items() if set(sources.values()) != {first} else ():
                drafts[key] = drafts[key].with_part(part, self.contents(one).drafts[key])
        return drafts

    def as_series(self, drafts: Drafts) -> list[ReadSeries]:
        filled = (key for key, draft in drafts.items() if draft.has_results or "U" in draft.stated)
        keys = sorted(filled, key=lambda key: (key[1], self._order[key[0]]))
        _, cells = tabulated([drafts[key] for key in keys])
        pairs = zip(keys, cells, strict=True)
        return [ReadSeries(drafts[key].measurand, key[0][1], cell) for key, cell in pairs]

    def _parts(self, one: Return) -> Parts | None:
        drafts = self.contents(one).drafts
        parts = {key: dict(_parts_of(draft)) for key, draft in drafts.items()}
        stating = {key: own for key, own in parts.items() if own.keys() - {"method"}}
        return None if self.read[one.code][1].errors else stating

    def _strangers(self, one: Return, contents: Contents, path: Path) -> Iterator[Fault]:
        own = {row.id for row in self._rows[one.lab]}
        ids = {*(id_ for _, id_ in contents.drafts), *(a.participant for a in contents.answers)}
        for id_ in sorted(ids - own) if self.has_roster else ():
            yield Fault(
                Place(path),
                f"was sent by the lab {quoted(one.lab)}, whose ID {quoted(id_)} no longer is.",
                "Restore the pair in participants.csv, or receive a fair copy under its new ID.",
            )

    def _is_late(self, one: Return) -> bool:
        ids = one.reading.ids
        rows = (row for row in self._rows[one.lab] if row.id in ids or not ids)
        return any(due and one.day > due for due in (results_due(self.file.plan, e) for e in rows))


def by_laboratory(returns: Iterable[Return]) -> dict[str | None, list[Return]]:
    """An original of unknown origin goes with its fair copy."""
    returns, groups = list(returns), defaultdict[str | None, list[Return]](list)
    copied = {one.original.code: one.lab for one in returns if one.original and one.lab}
    for one in returns:
        groups[one.lab or copied.get(one.code)].append(one)
    return groups


def read_returned(
    reader: ResultsReader, enrolments: Sequence[Enrolment] | None, faults: Faults
) -> Returned:
    file, returned = reader.file, Returned()
    if not (stored := read_returns(file.folder, faults)):
        return returned
    returns_reader, current = ReturnsReader(reader, enrolments), returned.current
    done, receipts = returns_reader.count(stored), []
    current.doubts += waiting_doubts(file.folder, done.dispositions.values())
    for found in done.dispositions.values():
        if found.fate == "unreadable" and found.waits:
            faults.errors += returns_reader.read[found.of.code][1].errors
        if found.fate != "counts":
            continue
        contents, said = returns_reader.read[found.of.code]
        own = {key for key in contents.drafts if found.of in done.sources.get(key, {}).values()}
        # An empty row stays, for a correction to fill.
        current.drafts |= {key: d for key, d in contents.drafts.items() if not d.has_results}
        current.doubts += (d for d in contents.doubts if (d.series, d.participant) in own)
        asked = {(a.participant, a.question) for a in contents.answers}
        standing = (a for a in current.answers if (a.participant, a.question) not in asked)
        current.answers = [*standing, *contents.answers] if asked else current.answers
        faults.warnings += said.warnings if own else ()
        faults.warnings += _unused_uncertainties(contents.drafts, done)
        series, untouched = returns_reader.as_series(contents.drafts), found.of.untouched
        read = tuple(
            replace(one, is_current=one.key in own)
            for one in series
            if one.key in own or (one.cell.filled() and one.key not in untouched)
        )
        receipts.append(Receipt(found.of, read, tuple(distinct(contents.answers)), found.is_late))
    current.drafts |= (drafts := returns_reader.drafts(done))
    figures = tuple(
        replace(one, sources=tuple(sorted({r.code for r in done.sources[one.key].values()})))
        for one in returns_reader.as_series(drafts)
    )
    returned.inbox = Inbox(tuple(receipts), figures, tuple(done.dispositions.values()))
    for handing in sorted((said for one in stored for said in one.history), key=lambda h: h.time):
        returned.reopened |= dict(handing.reopens)
    returned.decisions += _after_publication(returns_reader, stored, done)
    return returned


def add_returned(found: Contents, returned: Returned, faults: Faults) -> None:
    """A series that is also in results.csv or results/ is an error."""
    both_ways = Faults()
    found.drafts = merged(found.drafts, returned.current.drafts, both_ways)
    remedy = "A return is never removed, so take this series out of the other file."
    faults.errors += (Fault(one.place, one.problem, remedy) for one in both_ways.errors)
    found.doubts += returned.current.doubts
    found.answers = distinct([*found.answers, *returned.current.answers])


def with_decisions(series: Series, cell: Cell, decisions: Iterable[Decision]) -> ReadSeries:
    """Add what the provider corrected or withdrew. An exclusion waits for the report."""
    own = [d for d in decisions if d.participant in (None, cell.participant) and not d.item]
    own = [one for one in own if one.covers(series)]
    corrected = {
        one.replicate: float(one.value.m_as(series.measurand.unit.pint))
        for one in own
        if one.action == "correct" and one.replicate and one.value is not None
    }
    withdrawn = frozenset(
        replicate
        for one in own
        if one.action == "withdraw"
        for replicate in cell.filled(corrected)
        if one.replicate in (None, replicate)
    )
    return ReadSeries(series.measurand, series.level, cell, True, corrected, withdrawn)


def _unused_uncertainties(drafts: Drafts, done: Count) -> Iterator[Fault]:
    for key, draft in drafts.items():
        if "U" in draft.stated and key not in done.figures:
            problem = "this U is not used, since its series has no result."
            yield Fault(draft.place, problem, "Ask for the results.")


def _parts_of(draft: DraftCell) -> Iterator[tuple[Part, object]]:
    """What is meant, whatever the unit and the digits."""
    for one in draft.results:
        is_words = one.magnitude is None or draft.measurand.categories
        yield one.replicate, one.sent if is_words else f"{one.sign}{one.magnitude:.12g}"
    if U := draft.stated.get("U"):
        k = draft.stated["k"].meaning if "k" in draft.stated else DEFAULT_COVERAGE
        yield "U", (f"{U.meaning:.12g}", U.relative, k)
    if method := draft.stated.get("method"):
        yield "method", method.meaning


def _after_publication(
    returns_reader: ReturnsReader, stored: Sequence[Return], done: Count
) -> Iterator[Decision]:
    """A series that came again unchanged was in before X was out."""
    late: list[CellKey] = [
        key
        for key, sources in done.sources.items()
        if any(one.after_publication for one in sources.values())
    ]
    before = (
        returns_reader.count(one for one in stored if not one.after_publication) if late else done
    )
    for (measurand, level), id_ in (k for k in late if before.figures.get(k) != done.figures[k]):
        reason = wording_for(returns_reader.file.plan.language).plain("return.after_publication")
        yield Decision("exclude", reason, id_, None, measurand, level)
