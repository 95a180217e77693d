"""A series' results by stated method, and the groups that were scored by themselves."""

from collections.abc import Iterator
from dataclasses import replace

from ptsite.compose.blocks import (
    Block,
    Bullets,
    ColumnOf,
    Entry,
    Heading,
    Link,
    Notice,
    Section,
    Table,
    figure_column,
    figures,
    section,
    table_of,
)
from ptsite.compose.report.rating_basis import basis, range_paragraph
from ptsite.compose.report.series_charts import SeriesCharts
from ptsite.compose.report.series_tables import log_table
from ptsite.language.numbers import SeriesFormat
from ptsite.model.evaluation import MethodSummary, SeriesEvaluation
from ptsite.model.text import joined
from ptsite.units import Quantity


def groups_table(result: SeriesEvaluation, slug: str | None, fmt: SeriesFormat) -> Table:
    """Tabulate the figures of each method group. `slug` is the page that has their section."""
    w = fmt.w
    anchors = {group.group: anchor for anchor, group in _anchored(result)}

    def named(assessed: SeriesEvaluation) -> Entry:
        if assessed.group is None:
            return Entry(w("groups.all"))
        link = None if slug is None else Link(slug, anchors[assessed.group])
        return Entry(assessed.group, link=link)

    def rated(assessed: SeriesEvaluation) -> str:
        return str(sum(bool(row.rating) for row in assessed.own_rows))

    yardstick = result.yardstick(result.score)[0]
    columns: list[ColumnOf[SeriesEvaluation]] = [
        ColumnOf(w("compared_with"), named, "prose"),
        ColumnOf(w("p"), lambda group: str(group.precision.p), "number"),
        ColumnOf(w("X"), lambda group: fmt.on_both_scales(group.X), "number"),
        ColumnOf(w("u_X"), lambda group: fmt.spread(group.u_X), "number"),
        ColumnOf(w(yardstick), lambda group: fmt.spread(group.yardstick(group.score)[1]), "number"),
        ColumnOf(w("groups.rated"), rated, "number"),
    ]
    return table_of(
        "groups",
        fmt.heading("table.groups"),
        columns,
        [*result.by_group.values(), result],
        participants=lambda group: tuple(row.id for row in group.own_rows if row.has_results),
        footnote=w("table.groups.note"),
        sortable=False,
    )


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


def methods_table(result: SeriesEvaluation, fmt: SeriesFormat) -> Table | None:
    """Compare the stated methods, if there are at least two."""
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
    return table_of(
        "methods",
        fmt.heading("table.methods"),
        columns,
        result.methods,
        participants=lambda summary: summary.participants,
        footnote=note,
    )
