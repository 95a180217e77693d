"""An example's data, and the workbook in which a learner can follow and change its steps."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from ptsite.compose.blocks import Block, Table
from ptsite.compose.report.series_tables import stated_uncertainty
from ptsite.errors import Unreadable, choose_from, quoted
from ptsite.teach.example import Example
from ptsite.teach.illustrations import table
from ptsite.teach.lesson_language import current_wording, say
from ptsite.teach.workbooks import estimators, scoring, screening
from ptsite.teach.workbooks.budget import budget_workbook
from ptsite.teach.workbooks.live import Workbook
from ptsite.teach.workbooks.results import Level, data_sheet
from ptsite.teach.worked_budget import WorkedBudget

STEPS: Mapping[str, Callable[[Workbook, Level], None]] = {
    "mandel": screening.mandel,
    "cochran": screening.cochran,
    "grubbs": screening.grubbs,
    "precision": screening.precision,
    "algorithm_a": estimators.algorithm_a,
    "horn": estimators.horn,
    "experts": estimators.experts,
    "simple": estimators.simple,
    "scores": scoring.scores,
    "items": scoring.items,
    "methods": scoring.methods,
    "categories": scoring.categories,
}


@dataclass(frozen=True)
class Data:
    name: str
    table: Block | None
    """None for a budget, whose own tables show all."""
    workbook: bytes


def data(example: Example | WorkedBudget, *steps: str) -> Data:
    if isinstance(example, WorkedBudget):
        return Data(example.name, None, budget_workbook(example.evaluated))
    for step in (step for step in steps if step not in STEPS):
        raise Unreadable(f"there is no step {quoted(step)}.", choose_from(step, STEPS))
    book, levels = Workbook(), example.levels
    for level in data_sheet(book, levels):
        for step in steps:
            STEPS[step](book, level)
    measured = example.item_studies[-1:] if "items" in steps else ()
    return Data(example.round.plan.folder, (*measured, data_table(levels))[0], book.content())


def data_table(levels: Sequence[Example]) -> Table:
    first, w = levels[0], current_wording()
    rows = {row.id: row for level in reversed(levels) for row in level.result.participants}
    columns = {
        level.level or w.plain("results"): {lab.id: lab.sent for lab in level.labs}
        for level in levels
    }
    for level in levels:
        if any(row.cell.states_uncertainty for row in level.result.participants):
            stated = {
                id_: stated_uncertainty(row.cell, w) for id_, row in level.result.by_id.items()
            }
            columns[f"U, {level.level}" if levels[1:] else "U"] = stated
    if any(row.cell.method for row in rows.values()):
        columns[say("method")] = {id_: row.cell.method or "" for id_, row in rows.items()}
    name = f"{first.title}: {first.series.measurand.name}"
    return table(
        name if first.series.measurand.categories else str(first.format.as_sent.titled(name)),
        [say("laboratory"), *columns],
        ([id_, *(column.get(id_) for column in columns.values())] for id_ in rows),
    )
