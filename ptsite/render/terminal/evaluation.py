"""Figures in plain text for the coordinator: an evaluation, methods compared, and test items."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from tabulate import tabulate

from ptsite.compose.blocks import Column, ColumnOf, Entry, Notice, Paragraph, Row, Table, table_of
from ptsite.compose.history import score_history
from ptsite.compose.own.rounds import OwnRound, rounds_table
from ptsite.compose.precision_history import precision_history
from ptsite.compose.report import series_tables as tables
from ptsite.compose.report.categories import category_table
from ptsite.compose.report.decisions import decisions_table
from ptsite.compose.report.items import judged_format, verdicts_table
from ptsite.compose.report.outline import series_title
from ptsite.compose.report.rating_basis import method_name, range_paragraph
from ptsite.compose.report.ratings import compared_with, main_rating_entry, rating_counts
from ptsite.errors import printable
from ptsite.language import numbers
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording, wording_for
from ptsite.model.comparison import Comparison
from ptsite.model.evaluation import Evaluation, SeriesEvaluation
from ptsite.model.plan import Plan
from ptsite.model.text import Text
from ptsite.model.views import LaboratoryView
from ptsite.model.workflow import JudgedItems
from ptsite.render.tables.as_json import JSON_FORMAT, series_json

_WIDTH = 100


def summary_text(evaluation: Evaluation) -> str:
    w, plan = wording_for(), evaluation.plan
    lines = [f"{plan.code}: {plan.title}", *([w.plain("simulated")] if plan.simulated else [])]
    for result in evaluation.results:
        lines += _series(result, w)
    counts = rating_counts(evaluation.rows, w)
    if counts:
        lines += ["", "; ".join(f"{fact.label}: {fact.value}" for fact in counts)]
    return "\n".join(lines).replace("\xa0", " ")


def _series(result: SeriesEvaluation, w: Wording) -> Iterator[str]:
    fmt, title = SeriesFormat.of(result, w), series_title(result.series)
    yield from ("", title, "=" * len(title))
    if assigned := result.assigned_category:
        yield f"{w('key.category')}: {assigned.category} ({method_name(result, w)})"
    for assessed in result.with_groups:
        yield from _figures(assessed, fmt)
    of_kind = category_table if result.series.measurand.categories else tables.score_table
    scores = None if result.cancelled else of_kind(result, fmt)
    items = (
        verdicts_table(result.homogeneity, result.stability, fmt) if result.homogeneity else None
    )
    for table in filter(None, (scores, decisions_table(result, fmt), items)):
        yield from ("", plain_table(table))
    for assessed in result.with_groups:
        if notes := [note for note in assessed.notes if not note.kind.only_as_finding]:
            yield from ["", f"{compared_with(assessed, w)}:"] if result.groups else [""]
        for note in notes:
            yield textwrap.fill(
                str(w.note(note, assessed)), _WIDTH, initial_indent="- ", subsequent_indent="  "
            )


def _figures(result: SeriesEvaluation, fmt: SeriesFormat) -> Iterator[str]:
    w = fmt.w
    if whom := compared_with(result, w):
        yield f"{whom}:"
    if assigned := result.assigned:
        delta = "" if result.tolerance is None else f"   δ = {fmt.spread(result.tolerance)}"
        yield (
            f"X = {fmt.on_both_scales(assigned.value, unit=True)} ({method_name(result, w)})   "
            f"u_X = {fmt.spread(assigned.u)}   σ_pt = {fmt.spread(result.sigma_pt)}{delta}"
        )
    if said := range_paragraph(result, fmt):
        yield textwrap.fill(str(said.text), _WIDTH)
    if (found := result.precision).mean is not None:
        names = ("s_r", "s_L", "s_R", "r", "R")
        spreads = (f"{name} = {fmt.spread(getattr(found, name))}" for name in names)
        yield "   ".join([f"p = {found.p}", *spreads])


def history_text(reports: Sequence[Evaluation]) -> str:
    """Return the history of precision as text. `reports` come oldest first."""
    w = wording_for()
    history = precision_history(reports, w)
    if history is None:
        return w.plain("history.none")
    lines = [str(history.title)]
    if simulated := [report.plan.code for report in reports if report.plan.simulated]:
        lines.append(
            textwrap.fill(w.plain("history.simulated", rounds=w.listing(simulated)), _WIDTH)
        )
    for table in (block for block in history.blocks if isinstance(block, Table)):
        lines += ["", title := str(table.caption), "=" * len(title), plain_table(table)]
    return "\n".join(lines).replace("\xa0", " ")


def laboratory_text(view: LaboratoryView) -> str:
    """Return a laboratory's history in each scheme as text, without the charts."""
    w, lines = wording_for(), [view.name]
    own = [
        (participation.report, participation.id)
        for participation in reversed(view.participations)
        if participation.report and participation.id
    ]
    history = score_history(own, w, earlier=view.earlier)
    table = rounds_table(list(map(OwnRound, view.participations)), w)
    for block in (*(history.blocks if history else [Paragraph(w("history.none_for_lab"))]), table):
        if isinstance(block, Table):
            lines += ["", str(block.caption), plain_table(block)]
        elif isinstance(block, Notice | Paragraph):
            lines += ["", textwrap.fill(str(block.text), _WIDTH)]
    return "\n".join(lines).replace("\xa0", " ")


def plain_table(table: Table) -> str:
    return tabulate(
        [[str(entry.text) for entry in row.entries] for row in table.rows],
        [str(column.heading) for column in table.columns],
        colalign=["right" if column.kind == "number" else "left" for column in table.columns],
        disable_numparse=True,
    )


def _method(result: SeriesEvaluation) -> str:
    """Return the method's name from the settings, since it may have given no assigned value."""
    return result.series.settings.assigned_value.name


def comparison_json(plan: Plan, comparisons: Sequence[Comparison]) -> dict[str, Any]:
    results = [_series_json(comparison) for comparison in comparisons]
    return {"format": JSON_FORMAT, "code": plan.code, "results": results}


def _series_json(comparison: Comparison) -> dict[str, Any]:
    by_method = {_method(result): series_json(result) for result in comparison.all}
    chosen, dependent = _method(comparison.chosen), set(comparison.dependent)
    return {name: by_method[chosen][name] for name in ("measurand", "level", "unit")} | {
        "dependent": list(comparison.dependent),
        "methods": [
            {"method": method, "chosen": method == chosen}
            | {name: series[name] for name in ("assigned", "sigma_pt", "score", "groups")}
            | {"participants": [row for row in series["participants"] if row["id"] in dependent]}
            for method, series in by_method.items()
        ],
    }


def comparison_text(plan: Plan, comparisons: Sequence[Comparison]) -> str:
    w = wording_for()
    lines = [f"{plan.code}: {plan.title}", *([w.plain("simulated")] if plan.simulated else [])]
    for comparison in comparisons:
        lines += _series_text(comparison)
    count = sum(len(comparison.dependent) for comparison in comparisons)
    otherwise = "compare.none" if comparisons else "compare.nothing"
    lines += ["", w.plain("compare.total", count=count) if count else w.plain(otherwise)]
    return "\n".join(lines).replace("\xa0", " ")


def _series_text(comparison: Comparison) -> Iterator[str]:
    w = wording_for()
    with_value = next((r for r in comparison.all if r.assigned), comparison.chosen)
    fmt = SeriesFormat.of(with_value, w)
    title = str(fmt.titled(series_title(comparison.chosen.series)))
    yield from ("", title, "=" * len(title), plain_table(_compared_figures(comparison, fmt)))
    if comparison.dependent:
        yield from ("", w.plain("compare.dependent"), plain_table(_ratings(comparison, fmt)))


def _compared_figures(comparison: Comparison, fmt: SeriesFormat) -> Table:
    w = fmt.w
    has_groups = any(result.groups for result in comparison.all)

    def method(result: SeriesEvaluation) -> Text:
        name = w(f"method.{_method(result)}")
        is_chosen = any(result is chosen for chosen in comparison.chosen.with_groups)
        return w("compare.chosen", method=name) if is_chosen else name

    columns: list[ColumnOf[SeriesEvaluation]] = [
        ColumnOf(w("method"), method),
        ColumnOf(w("compared_with"), lambda r: r.group or w("groups.all"), shown=has_groups),
        ColumnOf(w("X"), lambda r: fmt.value(r.X), "number"),
        ColumnOf(w("u_X"), lambda r: fmt.spread(r.u_X), "number"),
        ColumnOf(w("sigma_pt"), lambda r: fmt.spread(r.sigma_pt), "number"),
        ColumnOf(w("signals"), lambda r: str(sum(row.is_signal for row in r.own_rows)), "number"),
        ColumnOf(w("history.score"), lambda r: w(f"score.{r.score}")),
    ]
    assessed = (group for result in comparison.all for group in result.with_groups)
    return table_of("methods", "", columns, assessed)


def _ratings(comparison: Comparison, fmt: SeriesFormat) -> Table:
    w, dependent = fmt.w, set(comparison.dependent)
    entries = {participant: [Entry(participant)] for participant in comparison.dependent}
    for result in comparison.all:
        for row in (row for row in result.participants if row.id in dependent):
            score = numbers.score(row.main_score, w, row.rated_by)
            entries[row.id].append(Entry(f"{score} {main_rating_entry(row, w).text}"))
    columns = (Column(w("id")), *(Column(w(f"method.{_method(r)}")) for r in comparison.all))
    return Table("ratings", "", columns, tuple(Row(tuple(row)) for row in entries.values()))


_COLUMNS = 41


def items_lines(judged: JudgedItems) -> Iterator[str]:
    w, before, after = wording_for(), judged.homogeneity, judged.stability
    fmt = judged_format(judged, w)
    title, table = printable(series_title(judged.series)), verdicts_table(before, after, fmt)
    sigma = fmt.spread(judged.sigma_pt, unit=True)
    yield from (title, "=" * len(title))
    yield w.plain(f"items.sigma.{judged.source or 'none'}", sigma=sigma, round=judged.round)
    yield from ("", plain_table(table), textwrap.fill(str(table.footnote), 100), "")
    yield from _drawn(judged, fmt)


def _drawn(judged: JudgedItems, fmt: SeriesFormat) -> Iterator[str]:
    """Plot each item's values on a line, so that a drift along the order of filling is a slope."""
    later = judged.stability.items if judged.stability else ()
    rows = [(item.name, item) for item in judged.homogeneity.items]
    rows += [(f"{item.name} ({fmt.w.plain('items.after').lower()})", item) for item in later]
    values = [fmt.scale.of(value) for _, item in rows for value in item.values]
    low, span, width = (
        min(values),
        (max(values) - min(values)) or 1.0,
        max(len(name) for name, _ in rows),
    )

    def column(value: float) -> int:
        return round((value - low) / span * (_COLUMNS - 1))

    for name, item in rows:
        line = ["."] * _COLUMNS
        line[column(fmt.number(judged.homogeneity.mean))] = "|"
        for value in map(fmt.scale.of, item.values):
            line[column(value)] = "o" if line[column(value)] in ".|" else "O"
        figures = "; ".join(numbers.shortest(value, fmt.w) for value in item.values)
        yield f"{printable(name):>{width}}  {''.join(line)}  {figures}"
    yield fmt.w.plain("items.drawn")
