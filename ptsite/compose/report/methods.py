"""A series' results by stated method, and the groups that were scored by themselves."""

from collections.abc import Iterator
from dataclasses import replace

from ptsite.compose.blocks import (
    Block,
    Bullets,
    Column,
    ColumnOf,
    Entry,
    Heading,
    Link,
    Notice,
    Row,
    Section,
    Table,
    figure_column,
    figures,
    section,
    table_of,
)
from ptsite.compose.report.basis import basis, range_paragraph
from ptsite.compose.report.series_charts import SeriesCharts
from ptsite.compose.report.series_tables import log_table
from ptsite.language.numbers import SeriesFormat
from ptsite.model.evaluation import MethodSummary, SeriesEvaluation
from ptsite.model.text import joined
from ptsite.units import Quantity


def groups_table(result: SeriesEvaluation, slug: str | None, fmt: SeriesFormat) -> Table:
    """`slug` is the page that has the groups' section."""
    w = fmt.w

    def row(one: SeriesEvaluation, link: Link | None) -> Row:
        rated = [row for row in one.own_rows if row.rating]
        texts = (
            str(one.precision.p),
            fmt.on_both_scales(one.X),
            fmt.spread(one.u_X),
            fmt.spread(one.yardstick(one.score)[1]),
            str(len(rated)),
        )
        named = Entry(one.group or w("groups.all"), link=link)
        return Row(
            (named, *map(Entry, texts)), tuple(row.id for row in one.own_rows if row.has_results)
        )

    rows = (
        row(one, None if slug is None else Link(slug, anchor)) for anchor, one in _anchored(result)
    )
    headings = ("p", "X", "u_X", result.yardstick(result.score)[0], "groups.rated")
    columns = (Column(w("compared_with"), "prose"), *(Column(w(k), "number") for k in headings))
    caption, note = fmt.heading("table.groups"), w("table.groups.note")
    return Table("groups", caption, columns, (*rows, row(result, None)), note, sortable=False)


def groups_section(result: SeriesEvaluation, fmt: SeriesFormat) -> Section | None:
    said = {fmt.w.note(note, result) for note in result.notes if not (note.ids or note.kind.basis)}

    def blocks(anchor: str, one: SeriesEvaluation) -> Iterator[Block | None]:
        w, charts, log = fmt.w, SeriesCharts(one, fmt), log_table(one, fmt)
        own = [(note, w.note(note, one)) for note in one.notes if not note.kind.items]
        yield Heading(w("groups.heading", method=one.group), anchor)
        yield from (Notice(text, "questionable") for note, text in own if one.is_caveat(note))
        yield range_paragraph(one, fmt)
        notes = tuple(text for note, text in own if one.is_plain_note(note) and text not in said)
        yield Bullets(notes) if notes else None
        means = charts.means("s") or charts.means("U")
        yield figures(means and replace(means, name=f"{anchor}-{means.name}"))
        yield log and replace(log, name=f"{anchor}-tests")
        yield None if one.is_under_review else basis(one, fmt)

    found = (block for anchor, one in _anchored(result) for block in blocks(anchor, one))
    return section("groups", fmt.w("section.groups"), *found)


def _anchored(result: SeriesEvaluation) -> list[tuple[str, SeriesEvaluation]]:
    return [(f"group-{n}", one) for n, one in enumerate(result.by_group.values(), start=1)]


def methods_section(result: SeriesEvaluation, fmt: SeriesFormat) -> Section | None:
    """Only where there are two methods to compare."""
    w = fmt.w
    if sum(summary.method is not None for summary in result.methods) < 2:
        return None

    def size(figure: Quantity | None) -> float | None:
        return None if figure is None else figure.magnitude

    columns: list[ColumnOf[MethodSummary]] = [
        ColumnOf(w("method"), lambda one: one.method or w("methods.not_stated"), "prose"),
        figure_column(w("participants"), lambda one: len(one.participants), str),
        figure_column(w("p"), lambda one: one.p, str),
        figure_column(w("median"), lambda one: size(one.median), fmt.value),
        figure_column(w("mean"), lambda one: size(one.mean), fmt.value),
        figure_column(w("s"), lambda one: size(one.s), fmt.spread),
        figure_column(w("methods.difference"), lambda one: size(one.difference), fmt.difference),
        figure_column(w("signals"), lambda one: one.signals, str),
    ]
    note = joined(
        " ",
        [w("table.methods.note"), w("groups.methods" if result.groups else "table.methods.idle")],
    )
    table = table_of(
        "methods",
        fmt.heading("table.methods"),
        columns,
        result.methods,
        participants=lambda one: one.participants,
        footnote=note,
    )
    return section("methods", w("section.methods"), table)
