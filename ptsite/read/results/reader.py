"""Reading a round's results files one by one, under the round's limits."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import groupby
from pathlib import Path

from ptsite.errors import Faults, quoted
from ptsite.model.doubts import Doubt
from ptsite.model.returns import Answer
from ptsite.read import limits
from ptsite.read.plans.plan import RoundFile
from ptsite.read.results.ambiguities import check_units_left_out
from ptsite.read.results.answers import answers_in, is_answer
from ptsite.read.results.doubts import Subject, unit_doubts
from ptsite.read.results.drafts import DraftCell, Drafts, Ledger
from ptsite.read.results.layout import ANSWERS, RESULTS
from ptsite.read.results.opening import Room, TableFile
from ptsite.read.results.outside import OutsideText
from ptsite.read.results.planned import check_against_plan
from ptsite.read.results.rows import RowReader
from ptsite.read.results.subjects import Enrolled, Subjects
from ptsite.read.tables.table import NoHeader, read_tables
from ptsite.units import Conversion


@dataclass
class Contents:
    """Of one file, or of several together."""

    drafts: Drafts = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)
    answers: list[Answer] = field(default_factory=list)


class ResultsReader:
    def __init__(
        self, file: RoundFile, enrolled: Enrolled | None, ledger: Ledger | None = None
    ) -> None:
        self.file, self.enrolled = file, enrolled
        self.subjects, self.room, self.ledger = Subjects(file, enrolled), Room(), ledger or Ledger()
        self.series = {one.key: one for one in file.series}

    @property
    def is_full(self) -> bool:
        return self.room.left < 0 or len(self.subjects.seen) > limits.PARTICIPANTS

    def read(self, path: Path, into: Contents, faults: Faults) -> None:
        with faults.gathering():
            try:
                opened = TableFile(path, RESULTS, self.file, self.enrolled, self.room, faults)
            except NoHeader:
                if not (answers := self._answers_alone(path, faults)):
                    raise
                into.answers += answers
                return
            self._read_sheets(opened, into, faults)

    def _read_sheets(self, opened: TableFile, into: Contents, faults: Faults) -> None:
        for _, sheet in groupby(opened.tables, lambda one: one.table.place):
            tables = list(sheet)
            answers = list(answers_in(tables[0].table, tables[0].rows, self.subjects, faults))
            # A remark may well say in which unit the results are.
            remarks = [one for one in answers if one.question.kind == "text"]
            read_in: dict[Subject, set[Conversion]] = {}
            for one in tables:
                reader = RowReader(one, opened.entries, self.subjects, self.ledger, faults)
                new = reader.read()
                check_units_left_out(one.table, new.values(), faults)
                check_against_plan(new, self.series, faults)
                into.doubts += reader.doubts
                if remarks or any(text.text for text in one.outside):
                    read_in |= _conversions(new, self.subjects)
                into.drafts = merged(into.drafts, new, faults)
            into.doubts += unit_doubts(one.outside, read_in, self.file)
            for answer in remarks:
                own = {s: c for s, c in read_in.items() if s.participant == answer.participant}
                into.doubts += unit_doubts([OutsideText(answer.place, answer.text)], own, self.file)
            into.answers += answers

    def _answers_alone(self, path: Path, faults: Faults) -> list[Answer]:
        """Nothing if the table has any other column, since that may hold results."""
        plan, answers = self.file.plan, list[Answer]()
        layout = replace(ANSWERS, undecided=lambda heading: is_answer(heading, plan))
        with suppress(NoHeader):
            for table in read_tables(path, layout, Faults()) if plan.questions else ():
                if sum(bool(one) and not is_answer(one, plan) for one in table.headings) > 1:
                    return []
                rows = self.room.take(table.rows, [], table.place)
                answers += answers_in(table, rows, self.subjects, faults)
        return answers


def _conversions(drafts: Drafts, subjects: Subjects) -> dict[Subject, set[Conversion]]:
    def spellings(draft: DraftCell) -> set[str | None]:
        return {draft.ledger.sent_unit[i] for i in draft.entries.values() if draft.ledger.sent[i]}

    return {
        Subject(*key): {subjects.unit(key[0][0], one or "").conversion for one in spellings(draft)}
        for key, draft in drafts.items()
        if not draft.measurand.categories
    }


def merged(drafts: Drafts, new: Drafts, faults: Faults) -> Drafts:
    if not drafts:
        return new
    for key, draft in new.items():
        earlier = drafts.setdefault(key, draft)
        if earlier is draft:
            continue
        kept, other = (draft, earlier) if draft.has_results else (earlier, draft)
        drafts[key] = kept
        who, series = quoted(draft.participant), ", ".join(filter(None, key[0]))
        if other.has_results:
            faults.error(
                draft.place,
                f"{who} has results for {series} here and in {earlier.place}.",
                "Keep the ones that count, and remove the others.",
            )
        elif "U" in other.stated and kept.has_results:
            faults.error(
                other.place,
                f"{who} has a U for {series} here, but its results are in {kept.place}.",
                "Put U beside the results, and remove this row.",
            )
    return drafts
