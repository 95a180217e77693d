"""The provider's own measurements of the test items: homogeneity.csv and stability.csv."""

from dataclasses import dataclass, field

from ptsite.errors import Faults, Place, Unreadable, quoted
from ptsite.language.headings import column_headings, headings
from ptsite.model.results import LIMIT_SIGNS, Item, Result
from ptsite.model.round import Study
from ptsite.model.settings import SeriesKey
from ptsite.read import limits
from ptsite.read.names import code
from ptsite.read.plans.plan import RoundFile
from ptsite.read.results.collect import decimal_marks
from ptsite.read.results.doubts import check_split_numbers, check_titles, may_share_unit
from ptsite.read.results.entries import Entries, is_gap
from ptsite.read.results.layout import RESULTS, value_columns
from ptsite.read.results.subjects import Subjects
from ptsite.read.roster import only_table
from ptsite.read.tables.grid import GridRow
from ptsite.read.tables.headers import Layout
from ptsite.read.tables.table import InputTable, checked, read_tables, too_many_faults

STUDY = Layout(
    column_headings("study", "item") | column_headings("results", "measurand level value unit"),
    required=("item", "measurand", "value"),
    numbered="value",
    numbered_synonyms=RESULTS.numbered_synonyms,
    unread=headings("study.unread"),
)


@dataclass
class _Measured:
    place: Place
    """Of the series' first row."""
    items: dict[str, list[float]] = field(default_factory=dict)
    converted: Result | None = None
    """The last measurement that was in another unit."""


def read_studies(file: RoundFile, faults: Faults) -> tuple[Study, Study]:
    """The homogeneity study and the stability study."""
    known_faults = len(faults.errors)
    before, after = (_read_study(file, name, faults) for name in ("homogeneity", "stability"))
    for series in file.series if len(faults.errors) == known_faults else ():
        if series.key in before and len(before[series.key].items) < 2:
            faults.error(
                before[series.key].place,
                f"{series.label} has one item, and homogeneity needs at least two.",
                "Give each item that was measured its own name or number in the column item.",
            )
        if series.key in after and series.key not in before:
            faults.error(
                after[series.key].place,
                f"{series.label} has no homogeneity study, whose mean this one is compared with.",
                "Put the measurements from before the round into homogeneity.csv.",
            )
    return _finished(before), _finished(after)


def _finished(study: dict[SeriesKey, _Measured]) -> Study:
    return {
        key: tuple(Item(name, tuple(values)) for name, values in measured.items.items())
        for key, measured in study.items()
    }


def _read_study(file: RoundFile, name: str, faults: Faults) -> dict[SeriesKey, _Measured]:
    study: dict[SeriesKey, _Measured] = {}
    with faults.gathering():
        path = only_table(file.folder, name)
        for table in read_tables(path, STUDY, faults) if path else ():
            _StudyReader(table, file, study, faults).read()
    return study


class _StudyReader:
    def __init__(
        self, table: InputTable, file: RoundFile, study: dict[SeriesKey, _Measured], faults: Faults
    ) -> None:
        self.table, self.study, self.faults = table, study, faults
        self.subjects = Subjects(file, None)
        self.columns, self.rows = value_columns(table, faults), list(table.rows)
        self.entries = Entries(decimal_marks([(table, self.columns, self.rows)], file))
        self.column = "item"
        """The one being read, for the place of a fault."""

    def read(self) -> None:
        most_errors = len(self.faults.errors) + limits.FAULTS_IN_A_FILE
        check_titles(self.table, self.columns, self.subjects.file.names, self.faults)
        check_split_numbers(self.table, self.columns, self.rows, self.faults)
        for row in self.rows:
            try:
                self._read_row(row)
            except Unreadable as error:
                self.faults.error(self.table.at(row[0], self.column), error.problem, error.remedy)
            if len(self.faults.errors) > most_errors:
                raise too_many_faults(self.table.place.at(row[0]))

    def _cell(self, cells: list[str], column: str) -> str:
        self.column = column
        return self.table.cell(cells, column)

    def _read_row(self, row: GridRow) -> None:
        line, cells = row
        filled = [column for column in self.columns if not is_gap(self._cell(cells, column))]
        if not filled:
            return
        name = code(checked(self._cell(cells, "item")), "test item's name")
        measurand = self.subjects.measurand(self._cell(cells, "measurand"))
        key = self.subjects.series(measurand.id, self._cell(cells, "level"))
        measured = self.study.setdefault(key, _Measured(self.table.place.at(line)))
        unit = self.subjects.unit(measurand.id, spelling := self._cell(cells, "unit"))
        for column in filled:
            sent, number = self.entries.result(cell := self._cell(cells, column), unit.sent)
            if sent.startswith(LIMIT_SIGNS):
                raise Unreadable(
                    f"{quoted(cell)} is a limit, and a study needs numbers.",
                    "Give the measured value, or leave the cell empty.",
                )
            value = unit.conversion.value(number)
            result, above = Result(0, sent, unit.spelling, value), measured.converted
            if above and not spelling and may_share_unit([result], above):
                self.column = "unit"
                raise Unreadable(
                    "the unit is empty, which can be read two ways: as the plan's, or as "
                    f"{quoted(above.sent_unit)} like the rows above.",
                    "Fill in the unit on every row; do not merge cells.",
                )
            measured.converted = result if value != number else above
            measured.items.setdefault(name, []).append(value)
