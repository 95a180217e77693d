"""Answers to the round's questions. One that is amiss only warns, since no figure rests on it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import date

from ptsite.errors import Fault, Faults, Place, Unreadable, choose_from, quoted
from ptsite.model.plan import Plan, Question
from ptsite.model.results import ResultTable
from ptsite.model.returns import Answer
from ptsite.read.files import printable_only
from ptsite.read.names import Lookup
from ptsite.read.results.subjects import Subjects
from ptsite.read.results.words import is_gap
from ptsite.read.tables.grid import GridRow, column_letters
from ptsite.read.tables.table import InputTable
from ptsite.read.values import typed_day

_HEADING = re.compile(r"(?is)answer\s*:(.*)")


def is_answer(heading: str, plan: Plan) -> bool:
    """Tell whether the column holds answers. In a round without questions, none does."""
    return bool(plan.questions and _HEADING.match(heading))


def answers_in(
    table: InputTable, rows: Sequence[GridRow], subjects: Subjects, faults: Faults
) -> Iterator[Answer]:
    plan = subjects.file.plan
    known = Lookup(
        "a question of this round", {question.id: question for question in plan.questions}
    )

    def at(line: int, index: int) -> Place:
        return table.place.at(line, f"{column_letters(index)}{line}")

    for index, heading in enumerate(table.headings):
        if not is_answer(heading, plan):
            continue
        filled = (
            (line, cells) for line, cells in rows if index < len(cells) and not is_gap(cells[index])
        )
        for line, cells in filled:
            try:
                question = known[heading.partition(":")[2].strip()]
                if "participant" not in table.columns:
                    raise Unreadable(
                        "nothing says whose answer this is.", "Add a column participant."
                    )
                participant = subjects.participant(table.cell(cells, "participant"))
            except Unreadable as error:
                faults.warn(
                    at(line, index), f"the answer is not read: {error.problem}", error.remedy
                )
                continue
            place = at(line, index)
            text = " ".join(printable_only(cells[index], place, faults).split())
            yield Answer(participant, question, _tidy(text, question), place)


def _tidy(text: str, question: Question) -> str:
    with suppress(Unreadable):
        return _understood(text, question)
    return text


def _understood(text: str, question: Question) -> str:
    if question.kind == "date":
        return str(typed_day(text))
    if question.kind == "choice":
        if chosen := Lookup("a choice", {choice: choice for choice in question.choices}).get(text):
            return chosen
        raise Unreadable(f"{quoted(text)} is not a choice.", choose_from(text, question.choices))
    return text


def distinct(answers: Iterable[Answer]) -> list[Answer]:
    """Return each answer once, though every row may repeat it. Rows may also answer differently."""
    first: dict[tuple[str, str, str], Answer] = {}
    for answer in answers:
        first.setdefault((answer.participant, answer.question.id, answer.text), answer)
    return list(first.values())


def answer_warnings(plan: Plan, answers: Sequence[Answer], table: ResultTable) -> Iterator[Fault]:
    """Warn of answers that are amiss or missing. Whoever sent no result owes no answer yet."""
    for answer in answers:
        whose = f"the answer of {quoted(answer.participant)} to {answer.question.id}"
        try:
            text, period = (
                _understood(answer.text, answer.question),
                plan.period_for(answer.question),
            )
        except Unreadable as error:
            yield Fault(answer.place, f"{whose} is kept as typed: {error.problem}", error.remedy)
            continue
        if period and not period[0] <= date.fromisoformat(text) <= period[1]:
            until = "on" if period[1] == date.max else f"to {period[1]}"
            problem = f"{whose}, {text}, is outside the testing period, from {period[0]} {until}."
            yield Fault(answer.place, problem, "Ask whether that can have affected its results.")
    told = {(answer.participant, answer.question.id) for answer in answers}
    measurands = {measurand.id: measurand for measurand in plan.measurands}
    for key in (key for key, cell in table.cells.items() if cell.filled()):
        (measurand, _), participant = key
        for question in plan.questions_about([measurands[measurand]]):
            if question.required and (participant, question.id) not in told:
                told.add((participant, question.id))
                problem = (
                    f"{quoted(participant)} has not answered {question.id}, which is required."
                )
                yield Fault(table.place(key), problem, f"Ask it: {quoted(question.ask)}.")
