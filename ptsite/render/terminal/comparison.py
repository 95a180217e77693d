"""The comparison of methods, for the coordinator's terminal and for programs."""

from collections.abc import Iterator, Sequence
from typing import Any

from ptsite.compose.blocks import Column, Entry, Row, Table
from ptsite.compose.report.outline import series_title
from ptsite.compose.report.ratings import main_rating_entry
from ptsite.language import numbers
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import wording_for
from ptsite.model.comparison import Comparison
from ptsite.model.evaluation import SeriesEvaluation
from ptsite.model.plan import Plan
from ptsite.render.tables.as_json import JSON_FORMAT, series_json
from ptsite.render.terminal.summary import plain_table


def _method(result: SeriesEvaluation) -> str:
    """From the settings, since the chosen method may have given no assigned value."""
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
    yield from ("", title, "=" * len(title), plain_table(_figures(comparison, fmt)))
    if comparison.dependent:
        yield from ("", w.plain("compare.dependent"), plain_table(_ratings(comparison, fmt)))


def _figures(comparison: Comparison, fmt: SeriesFormat) -> Table:
    w = fmt.w

    has_groups = any(result.groups for result in comparison.all)

    def row(result: SeriesEvaluation, one: SeriesEvaluation) -> Row:
        name = w(f"method.{_method(result)}")
        texts = (
            w("compare.chosen", method=name) if result is comparison.chosen else name,
            *[one.group or w("groups.all")] * has_groups,
            fmt.value(one.X),
            fmt.spread(one.u_X),
            fmt.spread(one.sigma_pt),
            str(sum(row.is_signal for row in one.own_rows)),
            w(f"score.{one.score}"),
        )
        return Row(tuple(map(Entry, texts)))

    figures = (Column(w(key), "number") for key in ("X", "u_X", "sigma_pt", "signals"))
    whom = [Column(w("compared_with"))] * has_groups
    columns = (Column(w("method")), *whom, *figures, Column(w("history.score")))
    rows = (row(result, one) for result in comparison.all for one in result.with_groups)
    return Table("methods", "", columns, tuple(rows))


def _ratings(comparison: Comparison, fmt: SeriesFormat) -> Table:
    w, dependent = fmt.w, set(comparison.dependent)
    entries = {participant: [Entry(participant)] for participant in comparison.dependent}
    for result in comparison.all:
        for row in (row for row in result.participants if row.id in dependent):
            score = numbers.score(row.main_score, w, row.rated_by)
            entries[row.id].append(Entry(f"{score} {main_rating_entry(row, w).text}"))
    columns = (Column(w("id")), *(Column(w(f"method.{_method(r)}")) for r in comparison.all))
    return Table("ratings", "", columns, tuple(Row(tuple(row)) for row in entries.values()))
