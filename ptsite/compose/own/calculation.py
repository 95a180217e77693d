"""One series for one participant: what was received, and the scores with their own numbers."""

import math
from collections.abc import Iterator

from ptsite.compose.blocks import (
    Block,
    Bullets,
    Fact,
    Facts,
    Heading,
    Link,
    Notice,
    Paragraph,
    Strips,
)
from ptsite.compose.own.positions import series_strip
from ptsite.compose.own.verdict import OwnSeries
from ptsite.compose.report.categories import rating_rule
from ptsite.compose.report.ranges import few_participants, satisfactory_range
from ptsite.compose.report.ratings import (
    rating_words,
    remark,
    removal_rules,
    shown_rating,
    state_words,
)
from ptsite.compose.report.series import caveats
from ptsite.compose.report.series_tables import sent_results, stated_uncertainty
from ptsite.language import numbers
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.notes import Note
from ptsite.model.scores import SCORES, RatedBy
from ptsite.model.text import Text, joined
from ptsite.rounding import decimals_for


def series_blocks(one: OwnSeries, report_route: str, w: Wording) -> Iterator[Block]:
    fmt = SeriesFormat.of(one.result, w)
    yield Heading(one.title, one.anchor)
    if strip := series_strip(one, w):
        yield Strips((strip,))
    yield from (Notice(caveat, "questionable") for caveat in caveats(one.result, w))
    yield Facts(tuple(Fact(label, text) for label, text in _facts(one, fmt) if text))
    reasons = [
        w.note(note, one.result)
        for note in one.result.notes
        if _explains_no_score(note, one.row.id)
    ]
    if reasons and one.row.rating is None and one.row.state not in ("not_reported", "under_review"):
        yield Bullets(tuple(reasons))
    yield Paragraph(w("own.series_in_report"), Link(report_route + one.slug))


def _explains_no_score(note: Note, participant: str) -> bool:
    return note.kind.no_score and (not note.ids or participant in note.ids)


def _facts(one: OwnSeries, fmt: SeriesFormat) -> Iterator[tuple[Text, Text]]:
    w, result, row = fmt.w, one.result, one.row
    yield fmt.as_sent.heading("own.received"), sent_results(row, fmt) or state_words(row, w)
    yield from _of_a_category(one, w) if row.rated_by == "category" else _of_numbers(one, fmt)
    if row.state != "not_reported":
        rule = None if one.score is None else removal_rules([row], w)
        yield w("remark"), joined(". ", [remark(row, result, w), rule])
    for decision in result.decisions:
        if decision.participant in (None, row.id):
            yield w("decision"), decision.reason


def _of_a_category(one: OwnSeries, w: Wording) -> Iterator[tuple[Text, Text]]:
    row, assigned = one.row, one.result.assigned_category
    yield w("method"), row.cell.method or ""
    yield w("key.category"), assigned.category if assigned else ""
    if row.rating:
        yield (
            w("rating"),
            joined(". ", [rating_words(row.rating, w), rating_rule(one.result.series, w)]),
        )


def _of_numbers(one: OwnSeries, fmt: SeriesFormat) -> Iterator[tuple[Text, Text]]:
    w, result, row = fmt.w, one.result, one.row
    if row.mean_magnitude is not None:
        stated = stated_uncertainty(row.cell, w) if row.cell.states_uncertainty else w("no_U")
        yield fmt.as_sent.heading("U"), stated
        yield w("method"), row.cell.method or ""
        yield w("own.logarithms"), _logarithms(one, fmt)
        yield w("mean"), fmt.on_both_scales(row.mean_magnitude, unit=True)
    if row.has_results and result.group:
        yield w("compared_with"), w("own.group", method=result.group, p=result.precision.p)
    elif row.has_results and result.groups:
        yield w("compared_with"), w("own.small_group" if row.cell.method else "own.no_method")
    if assigned := result.assigned:
        name, size = result.yardstick(row.rated_by)
        figures = {
            "X": fmt.on_both_scales(assigned.value, unit=True),
            "u_X": fmt.spread(assigned.u, unit=True),
            "size": fmt.spread(size, unit=True),
        }
        key = "own.assigned_without_U" if result.has_note("reference_without_U") else "own.assigned"
        yield w("key.X"), w(key, name=w(name), **figures)
    if ends := satisfactory_range(result, fmt, row, unit=True):
        yield w("range.heading"), joined(". ", [ends, few_participants(result, w)])
    names: dict[RatedBy, None] = dict.fromkeys([row.rated_by, "zeta"])
    for score in names:
        yield w(f"score.{score}"), _calculation(one, score, fmt)
    yield w("own.coverage"), joined(" ", _coverage(one, fmt)) if row.En is not None else ""


def _logarithms(one: OwnSeries, fmt: SeriesFormat) -> Text:
    if fmt.scale.is_linear:
        return ""
    w, U = fmt.w, one.row.U_magnitude
    logs = "; ".join(numbers.fixed(fmt.scale.of(x), fmt.decimals + 2, w) for x in one.row.values)
    return joined(". ", [logs, None if U is None else w("own.log_U", U=fmt.spread(U))])


def _coverage(one: OwnSeries, fmt: SeriesFormat) -> Iterator[Text]:
    """What Eₙ made of a U that does not cover about 95 %."""
    w, result, row = fmt.w, one.result, one.row
    k, U = numbers.shortest(row.cell.k, w), fmt.spread(result.spreads(row)["U"], unit=True)
    for note in (note for note in result.notes if note.code.startswith("En_")):
        if not note.ids:
            yield w.note(note, result)
        elif row.id in note.ids:
            yield w(f"own.{note.code}", k=k, U=U)


def _calculation(one: OwnSeries, name: RatedBy, fmt: SeriesFormat) -> Text:
    """With more digits than the tables, so that a calculator gives the printed score."""
    w, result, row, kind = fmt.w, one.result, one.row, SCORES[name]
    score, assigned, mean = row.score(name), result.assigned, one.rated_value
    if score is None or assigned is None or mean is None:
        return w("own.outlier_unscored") if row.is_outlier and name == row.rated_by else ""
    spreads = result.spreads(row)
    sizes = {key: spreads[key] or 0.0 for key in kind.over}
    decimals = max(decimals_for(math.hypot(*sizes.values()), 4 + (abs(score) > 5)), 0)

    def figure(number: float) -> str:
        text = numbers.fixed(number, decimals, w)
        if w.decimal_mark in text:
            text = text.rstrip("0").rstrip(w.decimal_mark)
        return f"({text})" if number < 0 or "×" in text else text

    rating = shown_rating(row.standing) if name == row.rated_by else row.zeta_rating
    formula = w(
        f"calculation.{name}",
        mean=figure(mean),
        X=figure(fmt.number(assigned.value)),
        score=numbers.score(score, w, name),
        **{key: figure(size) for key, size in sizes.items()},
    )
    return joined(": ", [formula, rating and rating_words(rating, w)])
