"""The workbook on which a participant returns its results. As filled in, it is a results file."""

import io
import re
import textwrap
from collections.abc import Sequence
from datetime import date
from itertools import groupby
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from ptsite.language.wording import Wording, wording_for
from ptsite.model.plan import Measurand, Plan, Question
from ptsite.model.provider import Provider
from ptsite.model.results import PLAUSIBLE_COVERAGE
from ptsite.model.returns import CHECK_HEADING
from ptsite.render.tables.spreadsheets import new_workbook, write_text

_WIDTHS_BEFORE = {"participant": 13, "measurand": 14, "description": 32, "level": 12, "unit": 14}
_WIDTHS_AFTER = {"U": 10, "k": 6, "method": 22}
_VALUE_WIDTH, _ANSWER_WIDTH, _INSTRUCTIONS_WIDTH = 11, 20, 60
_LINE_HEIGHT, _TALLEST_ROW = 15, 409

_BOX = {"border": 1, "border_color": "#999999", "valign": "top"}
_TEXT = {"num_format": "@"}
_TO_FILL = {"bg_color": "#FFF8DC"}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14},
    "heading": _BOX | {"bold": True, "bg_color": "#DDE3EA"},
    "code": _BOX | _TEXT,
    "prose": _BOX | {"text_wrap": True},
    # Under any number format, a 12.5 that was taken for a date would show as 46154, undetected.
    "number": _BOX | _TO_FILL,
    "text": _BOX | _TO_FILL | _TEXT,
    "date": _BOX | _TO_FILL | {"num_format": "yyyy-mm-dd"},
    "question": {"bold": True, "text_wrap": True, "valign": "bottom"},
    "check": _BOX | _TEXT | {"font_size": 7, "text_wrap": True},
    "unused": _BOX | {"bg_color": "#D9D9D9"},
}
_RULES = {
    "value": '=OR(ISNUMBER({0}),LEFT({0},1)="<",LEFT({0},1)=">",{0}="-")',
    "U": '=IF(ISNUMBER({0}),{0}>0,ISNUMBER(FIND("%",{0})))',
    "k": "=AND(ISNUMBER({{0}}),{{0}}>={},{{0}}<={})".format(*PLAUSIBLE_COVERAGE),
    "method": "=LEN({0})<=200",
}


def record_sheet(
    plan: Plan,
    participant_id: str,
    measurands: Sequence[Measurand],
    provider: Provider,
    due: date | None = None,
    check_code: str | None = None,
) -> bytes:
    """Return a workbook with a row for each series. The same inputs give the same bytes."""
    replicates = max((measurand.most_replicates for measurand in measurands), default=1)
    w, buffer = wording_for(plan.language), io.BytesIO()
    with new_workbook(buffer) as workbook:
        questions = plan.questions_about(measurands)
        sheet = _Sheet(workbook, replicates, questions, check_code, w)
        sheet.add_line(w.plain("sheet.title", code=plan.code, title=plan.title), "title")
        for line in _guidance(plan, provider, due, w):
            sheet.add_line(line)
        if questions:
            sheet.add_line(w.plain("sheet.guide.questions"))
        sheet.add_header()
        for measurand in measurands:
            for level in measurand.levels or ("",):
                sheet.add_series(participant_id, measurand, level)
        sheet.finish()
    return buffer.getvalue()


def _guidance(plan: Plan, provider: Provider, due: date | None, w: Wording) -> list[str]:
    lines = [
        provider.name,
        plan.simulated and w.plain("simulated"),
        due and w.plain("sheet.due", date=w.day(due)),
        provider.email and w.plain("sheet.return", email=provider.email),
        *(w.plain(f"sheet.guide.{topic}") for topic in ("values", "unit", "U", "anonymous")),
    ]
    return [line for line in lines if line]


def _lines(text: str, width: int) -> int:
    return sum(len(textwrap.wrap(line, width - 2)) or 1 for line in text.split("\n"))


class _Sheet:
    def __init__(
        self,
        workbook: Any,
        replicates: int,
        questions: Sequence[Question],
        check_code: str | None,
        w: Wording,
    ) -> None:
        self.w, self.replicates, self.check_code = w, replicates, check_code
        self.questions, self.unasked = questions, list(questions)
        self.styles = {name: workbook.add_format(style) for name, style in _STYLES.items()}
        self.cells = workbook.add_worksheet(w.plain("sheet.name"))
        self.cells.hide_gridlines(2)
        self.cells.set_landscape()
        self.cells.set_paper(9)
        self.cells.fit_to_pages(1, 0)
        self.row = self.header_row = 0
        self.ruled: dict[str, list[int]] = {name: [] for name in _RULES}
        self.first_value = len(_WIDTHS_BEFORE)
        self.first_answer = self.first_value + replicates + len(_WIDTHS_AFTER)

    def add_line(self, text: str, style: str = "") -> None:
        write_text(self.cells, self.row, 0, text, self.styles.get(style))
        self.row += 1

    def add_header(self) -> None:
        def headed(widths: dict[str, int]) -> list[tuple[str, int]]:
            return [(self.w.plain(f"sheet.column.{name}"), width) for name, width in widths.items()]

        values = [
            (self.w.plain("sheet.column.value", number=number), _VALUE_WIDTH)
            for number in range(1, self.replicates + 1)
        ]
        self._add_questions()
        self.row = self.header_row = self.row + 1
        columns = [
            *headed(_WIDTHS_BEFORE),
            *values,
            *headed(_WIDTHS_AFTER),
            *((question.heading, _ANSWER_WIDTH) for question in self.questions),
            *headed({"instructions": _INSTRUCTIONS_WIDTH}),
            *([(CHECK_HEADING, _ANSWER_WIDTH)] if self.check_code else []),
        ]
        for column, (_, width) in enumerate(columns):
            self.cells.set_column(column, column, width)
        self._add_row([(heading, "heading") for heading, _ in columns])
        self.cells.repeat_rows(self.header_row)
        self.cells.set_selection(self.row, self.first_value, self.row, self.first_value)

    def add_series(self, participant_id: str, measurand: Measurand, level: str) -> None:
        description = "; ".join(filter(None, (measurand.name, measurand.standard, measurand.item)))
        choices = {"categories": measurand.categories, "methods": measurand.methods}
        lists = ((key, "; ".join(names)) for key, names in choices.items() if names)
        offered = (self.w.plain(f"sheet.{key}", choices=listed) for key, listed in lists)
        instructions = "\n".join(filter(None, (*offered, measurand.instructions)))
        replicates = measurand.replicates_at(level)
        self._add_rules(measurand)
        figure = "unused" if measurand.categories else "number"
        code = self.check_code or "" if self.row == self.header_row + 1 else ""
        # Not every spreadsheet fits a row to its wrapped text.
        lines = max(
            _lines(description, _WIDTHS_BEFORE["description"]),
            _lines(instructions, _INSTRUCTIONS_WIDTH),
        )
        self.cells.set_row(self.row, min(lines * _LINE_HEIGHT + 3, _TALLEST_ROW))
        self._add_row(
            [
                (participant_id, "code"),
                (measurand.id, "code"),
                (description, "prose"),
                (level, "code"),
                ("", "unused") if measurand.categories else (measurand.unit.spelling, "code"),
                *[("", "text" if measurand.categories else "number")] * replicates,
                *[("", "unused")] * (self.replicates - replicates),
                ("", figure),
                ("", figure),
                ("", "text"),
                *(self._answer_cell(question, measurand) for question in self.questions),
                (instructions, "prose"),
                *([(code, "check")] if self.check_code else []),
            ]
        )

    def _add_questions(self) -> None:
        """Put each question above its column."""
        texts = [
            "\n".join(
                [
                    question.ask + " *" * question.required,
                    *filter(None, [" / ".join(question.choices)]),
                ]
            )
            for question in self.questions
        ]
        for column, text in enumerate(texts, start=self.first_answer):
            write_text(self.cells, self.row, column, text, self.styles["question"])
        if texts:
            lines = max(_lines(text, _ANSWER_WIDTH) for text in texts)
            self.cells.set_row(self.row, min(lines * _LINE_HEIGHT + 3, _TALLEST_ROW))

    def _answer_cell(self, question: Question, measurand: Measurand) -> tuple[str, str]:
        """Return a cell and its style. It is open only in the first row that it is about."""
        if question not in self.unasked or question.part not in (None, measurand.part):
            return "", "unused"
        self.unasked.remove(question)
        self._offer(self.first_answer + self.questions.index(question), question.choices)
        return "", "date" if question.kind == "date" else "text"

    def _offer(self, column: int, choices: Sequence[str], **more: object) -> bool:
        """Offer a list if it fits: a spreadsheet keeps it as one short text with commas."""
        fits = 0 < len(",".join(choices)) < 255 and not re.search('[,"=]', "".join(choices))
        if fits:
            rule = {"validate": "list", "source": list(choices), **more}
            self.cells.data_validation(self.row, column, self.row, column, rule)
        return fits

    def _add_rules(self, measurand: Measurand) -> None:
        """Add the rules for entries. A cell takes one rule, so one with a list gets no other."""
        self._offer(self.first_value, measurand.categories)
        names = [] if measurand.categories else ["value", "U", "k"]
        if not self._offer(self.first_answer - 1, measurand.methods, show_error=False):
            names.append("method")
        for name in names:
            self.ruled[name].append(self.row)

    def finish(self) -> None:
        left = self.first_value
        self.cells.ignore_errors({"number_stored_as_text": f"A1:E{self.row}"})
        for name, rule in _RULES.items():
            width = self.replicates if name == "value" else 1
            for _, run in groupby(enumerate(self.ruled[name]), lambda pair: pair[1] - pair[0]):
                rows = [row for _, row in run]
                validation = {
                    "validate": "custom",
                    "value": rule.format(xl_rowcol_to_cell(rows[0], left)),
                    "error_message": self.w.plain(f"sheet.refused.{name}"),
                }
                self.cells.data_validation(rows[0], left, rows[-1], left + width - 1, validation)
            left += width

    def _add_row(self, cells: list[tuple[str, str]]) -> None:
        for column, (text, style) in enumerate(cells):
            write_text(self.cells, self.row, column, text, self.styles[style])
        self.row += 1
