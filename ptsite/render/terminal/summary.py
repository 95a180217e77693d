"""An evaluation in plain text, for the coordinator's terminal."""

import textwrap
from collections.abc import Iterator, Sequence

from tabulate import tabulate

from ptsite.compose.blocks import Notice, Paragraph, Table
from ptsite.compose.history import score_history
from ptsite.compose.own.rounds import OwnRound, rounds_table
from ptsite.compose.precision_history import precision_history
from ptsite.compose.report import series_tables as tables
from ptsite.compose.report.basis import method_name
from ptsite.compose.report.categories import category_table
from ptsite.compose.report.decisions import decisions_table
from ptsite.compose.report.items import verdicts_table
from ptsite.compose.report.outline import series_title
from ptsite.compose.report.ranges import range_paragraph
from ptsite.compose.report.ratings import compared_with, rating_counts
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording, wording_for
from ptsite.model.evaluation import Evaluation, SeriesEvaluation
from ptsite.model.views import LaboratoryView

_WIDTH = 100


def summary_text(evaluation: Evaluation) -> str:
    w, plan = wording_for(), evaluation.plan
    lines = [f"{plan.code}: {plan.title}", *([w.plain("simulated")] if plan.simulated else [])]
    for result in evaluation.results:
        lines += _series(result, w)
    counts = rating_counts(evaluation.rows, w)
    lines += ["", "; ".join(f"{fact.label}: {fact.value}" for fact in counts)] * bool(counts)
    return "\n".join(lines).replace("\xa0", " ")


def _series(result: SeriesEvaluation, w: Wording) -> Iterator[str]:
    fmt, title = SeriesFormat.of(result, w), series_title(result.series)
    yield from ("", title, "=" * len(title))
    if assigned := result.assigned_category:
        yield f"{w('key.category')}: {assigned.category} ({method_name(result, w)})"
    for one in result.with_groups:
        yield from _figures(one, fmt)
    of_kind = category_table if result.series.measurand.categories else tables.score_table
    scores = None if result.cancelled else of_kind(result, fmt)
    items = (
        verdicts_table(result.homogeneity, result.stability, fmt) if result.homogeneity else None
    )
    for table in filter(None, (scores, decisions_table(result, fmt), items)):
        yield from ("", plain_table(table))
    for one in result.with_groups:
        if notes := [note for note in one.notes if not note.kind.only_as_finding]:
            yield from ["", f"{compared_with(one, w)}:"] if result.groups else [""]
        for note in notes:
            yield textwrap.fill(
                str(w.note(note, one)), _WIDTH, initial_indent="- ", subsequent_indent="  "
            )


def _figures(result: SeriesEvaluation, fmt: SeriesFormat) -> Iterator[str]:
    w = fmt.w
    yield from [f"{whom}:"] if (whom := compared_with(result, w)) else ()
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
    """From reports oldest first."""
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
    """Its history in each scheme, without the charts."""
    w, lines = wording_for(), [view.name]
    own = [(one.report, one.id) for one in reversed(view.participations) if one.report and one.id]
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
