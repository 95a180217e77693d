"""One series for one participant: what was received, and the scores with their own numbers."""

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
from ptsite.compose.report.ratings import rating_words, remark, shown_rating
from ptsite.compose.report.series import caveats
from ptsite.compose.report.series_tables import sent_text, stated_uncertainty
from ptsite.language import numbers
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.notes import Note
from ptsite.model.settings import Score
from ptsite.model.text import Text, joined
from ptsite.rounding import decimals_for
from ptsite.units import Quantity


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
    if reasons and one.row.rating is None and one.row.state != "not_reported":
        yield Bullets(tuple(reasons))
    yield Paragraph(w("own.series_in_report"), Link(report_route + one.slug))


def _explains_no_score(note: Note, participant: str) -> bool:
    return note.kind.no_score and (not note.ids or participant in note.ids)


def _facts(one: OwnSeries, fmt: SeriesFormat) -> Iterator[tuple[Text, Text]]:
    w, result, row = fmt.w, one.result, one.row
    received = joined("; ", (sent_text(sent, fmt) for sent in row.results))
    yield fmt.heading("own.received"), received or w(f"state.{row.state}")
    if row.mean is not None:
        stated = stated_uncertainty(row.cell, w) if row.cell.states_uncertainty else w("no_U")
        yield fmt.heading("U"), stated
        yield w("method"), row.cell.method or ""
        yield w("mean"), fmt.value(row.mean, unit=True)
    if assigned := result.assigned:
        figures = {
            "X": fmt.value(assigned.value, unit=True),
            "u_X": fmt.spread(assigned.u, unit=True),
            "sigma_pt": fmt.spread(result.sigma_pt, unit=True),
        }
        yield w("key.X"), w("own.assigned", **figures)
    names: dict[Score, None] = dict.fromkeys([result.score, "zeta"])
    for name in names:
        yield w(f"score.{name}"), _calculation(one, name, fmt)
    if row.state != "not_reported":
        is_signal = w("scale.outlier") if row.is_outlier and one.score is not None else None
        yield w("remark"), joined(". ", [remark(row, result, w), is_signal])
    for decision in result.decisions:
        if decision.participant in (None, row.id):
            yield w("decision"), decision.reason


def _calculation(one: OwnSeries, name: Score, fmt: SeriesFormat) -> Text:
    """With more digits than the tables, so that a calculator gives the printed score."""
    w, result, row = fmt.w, one.result, one.row
    score, assigned = row.score(name), result.assigned
    if score is None or assigned is None or row.mean is None:
        return w("own.outlier_unscored") if row.is_outlier and name == result.score else ""
    spreads = {
        "sigma": result.sigma_pt,
        "u_X": assigned.u,
        "U_X": assigned.U,
        "u": row.u,
        "U": row.U,
    }
    sizes = {key: fmt.size(x) for key, x in spreads.items() if x is not None}
    difference = fmt.number(row.mean) - fmt.number(assigned.value)
    scale = abs(difference / score) if score else max(sizes.values())
    decimals = max(decimals_for(scale, 4 + (abs(score) > 5)), 0)

    def figure(number: float) -> str:
        text = numbers.fixed(number, decimals, w)
        if w.decimal_mark in text:
            text = text.rstrip("0").rstrip(w.decimal_mark)
        return f"({text})" if number < 0 or "×" in text else text

    def value(quantity: Quantity) -> str:
        return figure(fmt.number(quantity))

    rating = shown_rating(row.standing) if name == result.score else row.zeta_rating
    formula = w(
        f"calculation.{name}",
        mean=value(row.mean),
        X=value(assigned.value),
        score=numbers.score(score, w),
        **{key: figure(size) for key, size in sizes.items()},
    )
    return joined(": ", [formula, rating and rating_words(rating, w)])
