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
    """Tabulate the figures of each method group. `slug` is the page that has their section."""
    w = fmt.w

    def row(assessed: SeriesEvaluation, link: Link | None) -> Row:
        rated = [row for row in assessed.own_rows if row.rating]
        texts = (
            str(assessed.precision.p),
            fmt.on_both_scales(assessed.X),
            fmt.spread(assessed.u_X),
            fmt.spread(assessed.yardstick(assessed.score)[1]),
            str(len(rated)),
        )
        named = Entry(assessed.group or w("groups.all"), link=link)
        return Row(
            (named, *map(Entry, texts)),
            tuple(row.id for row in assessed.own_rows if row.has_results),
        )

    rows = (
        row(group, None if slug is None else Link(slug, anchor))
        for anchor, group in _anchored(result)
    )
    headings = ("p", "X", "u_X", result.yardstick(result.score)[0], "groups.rated")
    columns = (Column(w("compared_with"), "prose"), *(Column(w(k), "number") for k in headings))
    caption, note = fmt.heading("table.groups"), w("table.groups.note")
    return Table("groups", caption, columns, (*rows, row(result, None)), note, sortable=False)


def groups_section(result: SeriesEvaluation, fmt: SeriesFormat) -> Section | None:
    said = {fmt.w.note(note, result) for note in result.notes if not (note.ids or note.kind.basis)}

    def blocks(anchor: str, group: SeriesEvaluation) -> Iterator[Block | None]:
        w, charts, log = fmt.w, SeriesCharts(group, fmt), log_table(group, fmt)
        own = [(note, w.note(note, group)) for note in group.notes if not note.kind.items]
        yield Heading(w("groups.heading", method=group.group), anchor)
        yield from (Notice(text, "questionable") for note, text in own if group.is_caveat(note))
        yield range_paragraph(group, fmt)
        notes = tuple(text for note, text in own if group.is_plain_note(note) and text not in said)
        yield Bullets(notes) if notes else None
        means = charts.means("s") or charts.means("U")
        yield figures(means and replace(means, name=f"{anchor}-{means.name}"))
        yield log and replace(log, name=f"{anchor}-tests")
        yield None if group.is_under_review else basis(group, fmt)

    found = (block for anchor, group in _anchored(result) for block in blocks(anchor, group))
    return section("groups", fmt.w("section.groups"), *found)


def _anchored(result: SeriesEvaluation) -> list[tuple[str, SeriesEvaluation]]:
    return [(f"group-{n}", group) for n, group in enumerate(result.by_group.values(), start=1)]


def methods_section(result: SeriesEvaluation, fmt: SeriesFormat) -> Section | None:
    """Build the section that compares the stated methods, if there are at least two."""
    w = fmt.w
    if sum(summary.method is not None for summary in result.methods) < 2:
        return None

    def size(figure: Quantity | None) -> float | None:
        return None if figure is None else figure.magnitude

    columns: list[ColumnOf[MethodSummary]] = [
        ColumnOf(w("method"), lambda summary: summary.method or w("methods.not_stated"), "prose"),
        figure_column(w("participants"), lambda summary: len(summary.participants), str),
        figure_column(w("p"), lambda summary: summary.p, str),
        figure_column(w("median"), lambda summary: size(summary.median), fmt.value),
        figure_column(w("mean"), lambda summary: size(summary.mean), fmt.value),
        figure_column(w("s"), lambda summary: size(summary.s), fmt.spread),
        figure_column(
            w("methods.difference"), lambda summary: size(summary.difference), fmt.difference
        ),
        figure_column(w("signals"), lambda summary: summary.signals, str),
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
        participants=lambda summary: summary.participants,
        footnote=note,
    )
    return section("methods", w("section.methods"), table)
