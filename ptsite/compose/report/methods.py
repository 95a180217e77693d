"""A series' results by the method that participants stated."""

from ptsite.compose.blocks import Column, Entry, Row, Section, Table, section
from ptsite.language.numbers import SeriesFormat
from ptsite.model.evaluation import MethodSummary, SeriesEvaluation
from ptsite.model.text import joined
from ptsite.units import Quantity


def methods_section(result: SeriesEvaluation, fmt: SeriesFormat) -> Section | None:
    """Only where there are two methods to compare."""
    w = fmt.w
    if sum(summary.method is not None for summary in result.methods) < 2:
        return None

    def entry(text: str, figure: Quantity | None) -> Entry:
        return Entry(text, None if figure is None else figure.magnitude)

    def row(summary: MethodSummary) -> Row:
        counts = (len(summary.participants), summary.p)
        entries = (
            Entry(summary.method or w("methods.not_stated")),
            *(Entry(str(count), count) for count in counts),
            *(entry(fmt.value(x), x) for x in (summary.median, summary.mean)),
            entry(fmt.spread(summary.s), summary.s),
            entry(fmt.difference(summary.difference), summary.difference),
            Entry(str(summary.signals), summary.signals),
        )
        return Row(entries, summary.participants)

    headings = ("participants", "p", "median", "mean", "s", "methods.difference", "signals")
    columns = (Column(w("method"), "prose"), *(Column(w(key), "number") for key in headings))
    rows = tuple(map(row, result.methods))
    note = joined(
        " ",
        [w("table.methods.note"), w("groups.methods" if result.groups else "table.methods.idle")],
    )
    table = Table("methods", fmt.heading("table.methods"), columns, rows, note)
    return section("methods", w("section.methods"), table)
