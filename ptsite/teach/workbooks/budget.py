"""A budget's sheet, from each source's size to U."""

from ptsite.teach.voice import say
from ptsite.teach.workbooks.live import Content, Formula, Workbook, call
from ptsite.uncertainty.budget import Source
from ptsite.uncertainty.evaluation import BudgetResult

_UNDER_THE_ROOT = {"rectangular": 3, "triangular": 6, "arcsine": 2, "resolution": 12}


def budget_workbook(result: BudgetResult) -> bytes:
    book, budget = Workbook(), result.budget
    sheet = book.sheet(say("budget"))
    sheet.heading(budget.title)
    sheet.row([f"{budget.symbol} = {budget.model.text}"])
    sheet.row([say("sheet.guide")])
    sheet.row([say("sheet.guide.budget")])
    effects: dict[str, Formula] = {}
    for line in (line for line in result.lines if line.input.sources):
        input_ = line.input
        sheet.heading(f"{input_.id}: {input_.name or ''} [{input_.unit}]")
        sheet.figure(say("value"), input_.value)
        readings = {
            i: sheet.row([source.name, *source.readings])[1:]
            for i, source in enumerate(input_.sources)
            if source.readings
        }
        *_, parts = sheet.table(
            [say("source"), say("size"), say("divisor"), say("factor"), "u"],
            (_source(source, readings.get(i)) for i, source in enumerate(input_.sources)),
        )
        u = sheet.figure("u", call("SQRT", call("SUMSQ", parts)))
        c = sheet.figure(say("sensitivity"), line.sensitivity or 0.0)
        effects[input_.id] = sheet.figure("c·u", c * u)
    if effects:
        sheet.heading(f"{budget.symbol} [{budget.unit}]")
        terms: list[list[Content]] = [[f"(c·u)², {id_}", None, x**2] for id_, x in effects.items()]
        for (a, b), r in budget.correlations.items():
            if a in effects and b in effects:
                terms.append([f"2 r (c·u)(c·u), {a}, {b}", r, _shared(effects[a], effects[b])])
        *_, squares = sheet.table(["", "r", say("part_of_variance")], terms)
        sheet.figure(say("value"), result.value)
        u = sheet.figure("u_c", call("SQRT", call("MAX", 0, call("SUM", squares))))
        sheet.figure("U", sheet.figure("k", result.k) * u)
    return book.content()


def _source(source: Source, readings: list[Formula] | None) -> list[Content]:
    under_the_root = call("COUNT", readings) if readings else _UNDER_THE_ROOT.get(source.kind)
    return [
        source.name,
        call("STDEV", readings) if readings else source.size,
        source.divisor if under_the_root is None else call("SQRT", under_the_root),
        source.factor,
        lambda left: left[3] * left[1] / left[2],
    ]


def _shared(first: Formula, second: Formula) -> Content:
    return lambda left: 2 * left[1] * first * second
