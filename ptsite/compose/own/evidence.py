"""What is known about a signal, and what to check: on the own page, and on a sheet to print."""

from collections.abc import Iterator, Sequence

from ptsite.compose.advice import Advice, advice
from ptsite.compose.blocks import Bullets, Fact, Facts, Page, Section, Strips
from ptsite.compose.own.names import OwnItems, own_imprint, round_title
from ptsite.compose.own.positions import series_strip
from ptsite.compose.own.verdict import OwnSeries, own_result, own_series, worst_first
from ptsite.compose.report.ratings import score_equation, standing_words
from ptsite.compose.report.series import caveats
from ptsite.conclude.history import EARLIER_MARK, ParticipantResult, series_line
from ptsite.language import numbers
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import Standing
from ptsite.model.scores import SCORES, RatedBy
from ptsite.model.text import Text, joined
from ptsite.model.views import LaboratoryView, Participation
from ptsite.rounding import decimals_for
from ptsite.stats.patterns import BIAS_AT_EACH_LEVEL

_MOST_EARLIER = 6
_TO_FILL_IN = ("cause", "action", "checked", "signed")


def cause_facts(
    series: OwnSeries, own: Sequence[OwnSeries], pieces: Sequence[Advice], w: Wording
) -> Iterator[Fact]:
    """Yield a signal's likely cause and the next step or, if no rule names one, what is known."""
    key, rests_on_U = series.result.series.key, SCORES[series.row.rated_by].rests_on_U
    about = [piece for piece in pieces if key in piece.evidence]
    # A doubtful U explains no z.
    is_explained = any(
        piece.rule not in ("small_U", "large_U") or (rests_on_U and piece.rule == "small_U")
        for piece in about
    )
    causes = [text for piece in about for text in (piece.evidence[key], piece.cause)]
    steps = [piece.next_step for piece in about]
    if not is_explained:
        known = _known(series, own, w)
        levels = known["levels"] and joined(
            ": ", [w("evidence.levels"), joined("", [known["levels"], "."])]
        )
        told = [known["distance"], known["sent"], known["U"] if series.row.U_magnitude else None]
        causes = [w("evidence.no_pattern"), *filter(None, told), levels, *causes]
        steps.insert(0, known["check"])
    yield Fact(w("evidence.likely"), joined(" ", causes))
    yield Fact(w("evidence.next"), joined(" ", steps))


def signals_sheet(
    participation: Participation, earlier: Sequence[Participation], view: LaboratoryView, w: Wording
) -> Page | None:
    """Build the sheet of a round's signals for the laboratory's quality records, if it has any.

    `earlier` are the laboratory's rounds before this one, oldest first.
    """
    if not (participation.report and participation.id):
        return None
    own = own_series(participation.report, participation.id)
    if not (signals := [series for series in worst_first(own) if series.row.is_signal]):
        return None
    results, participant = participation.report.results, participation.id
    entries = [(other.report, other.id) for other in earlier if other.report and other.id]

    def part(series: OwnSeries) -> Section:
        history = _history(
            series_line(entries, view.earlier, participation.plan, series.result.series), w
        )
        pieces = advice(
            [r for r in results if r.series.measurand == series.result.series.measurand],
            participant,
            w,
        )
        hints = tuple(piece.text for piece in pieces if series.result.series.key in piece.series)
        strip = series_strip(series, w)
        blocks = (
            Strips((strip,)) if strip else None,
            _facts(series, own, w, history),
            Bullets(hints) if hints else None,
            Facts(tuple(Fact(w(f"evidence.{key}"), "") for key in _TO_FILL_IN), blank=True),
        )
        return Section(series.anchor, series.title, tuple(filter(None, blocks)))

    simulated = w("simulated.short") if participation.plan.simulated else None
    subtitle = joined(
        " · ", [round_title(participation), w("own.id", id=participation.id), simulated]
    )
    title, imprint = w.plain("evidence.title"), own_imprint(participation, participation.report, w)
    return Page(
        OwnItems(participation).signals, title, subtitle, (), tuple(map(part, signals)), imprint
    )


def _facts(series: OwnSeries, own: Sequence[OwnSeries], w: Wording, history: Text) -> Facts:
    known = _known(series, own, w)
    texts = known | {"levels": known["levels"] or w("evidence.levels.none"), "history": history}
    return Facts(tuple(Fact(w(f"evidence.{key}"), text) for key, text in texts.items() if text))


def _known(series: OwnSeries, own: Sequence[OwnSeries], w: Wording) -> dict[str, Text]:
    fmt, measurand = SeriesFormat.of(series.result, w), series.result.series.measurand
    levels = [
        level for level in own if level.result.series.measurand == measurand and level is not series
    ]
    scores = [
        joined(
            ": ",
            [
                level.result.series.level,
                _briefly(level.row.rated_by, level.score, level.row.standing, w),
            ],
        )
        for level in levels
        if level.row.is_judged
    ]
    has_mean = series.row.mean_magnitude is not None
    return {
        "distance": _distance(series, fmt) if has_mean else "",
        "sent": "" if has_mean else _against_assigned(series, fmt),
        "levels": joined("; ", scores),
        "scatter": _scatter(series, fmt) if has_mean else "",
        "U": _uncertainty(series, fmt) if has_mean else "",
        "history": "",
        "caveats": joined(" ", caveats(series.result, w)),
        "check": joined(" ", (w(f"check.{name}") for name in _checks(series, levels))),
    }


def _against_assigned(series: OwnSeries, fmt: SeriesFormat) -> Text:
    """Say how a category or a limit that was sent compares with the assigned value."""
    sent, result = own_result(series, fmt, unit=True), series.result
    if result.assigned_category:
        return fmt.w("evidence.sent.category", sent=sent, X=result.assigned_category.category)
    X = fmt.on_both_scales(result.X, unit=True)
    return fmt.w(f"evidence.sent.{'low' if (series.score or 0) < 0 else 'high'}", sent=sent, X=X)


def _distance(series: OwnSeries, fmt: SeriesFormat) -> Text:
    w, assigned, distance = fmt.w, series.result.assigned, series.distance
    mean = fmt.value(series.row.mean_magnitude, unit=True)
    if assigned is None or distance is None:
        return w("evidence.distance.no_X", mean=mean)
    if mean == fmt.value(assigned.value, unit=True):
        return w("evidence.distance.none", mean=mean)
    size, X = fmt.spread(abs(distance), unit=True), fmt.number(assigned.value)
    if X and distance and fmt.unit.has_true_zero:
        percent = abs(100 * distance / X)
        size += f" ({numbers.fixed(percent, max(decimals_for(percent, 2), 0), w)}\xa0%)"
    key = "evidence.distance.high" if distance > 0 else "evidence.distance.low"
    return w(key, mean=mean, size=size, X=fmt.value(X, unit=True))


def _scatter(series: OwnSeries, fmt: SeriesFormat) -> Text:
    s, s_r = series.row.s_magnitude, series.result.precision.s_r
    if s is None:
        return fmt.w("evidence.scatter.single")
    key = "evidence.scatter.alone" if s_r is None else "evidence.scatter.against"
    return fmt.w(key, s=fmt.spread(s, unit=True), s_r=fmt.spread(s_r, unit=True))


def _uncertainty(series: OwnSeries, fmt: SeriesFormat) -> Text:
    w, U, distance = fmt.w, series.row.U_magnitude, series.distance
    if U is None:
        return w("evidence.U.none")
    if distance is None:
        return fmt.spread(U, unit=True)
    shown = numbers.told_apart([U, abs(distance)], max(fmt.decimals, decimals_for(U, 2)), w)
    key = "evidence.U.covers" if abs(distance) <= U else "evidence.U.misses"
    stated, size = (numbers.with_unit(figure, fmt.unit) for figure in shown)
    return w(key, U=stated, size=size)


def _history(line: Sequence[ParticipantResult], w: Wording) -> Text:
    def told(result: ParticipantResult) -> Text:
        return joined(": ", [result.code, _briefly(result.kind, result.score, result.standing, w)])

    older = len(line) - _MOST_EARLIER
    latest = map(told, reversed(line[-_MOST_EARLIER:]))
    more = w("list.more", count=older) if older > 0 else None
    listed = joined("; ", [*latest, more]) or w("evidence.history.none")
    is_marked = any(not result.figures for result in line[-_MOST_EARLIER:])
    return joined(". ", [listed, w("history.earlier", mark=EARLIER_MARK) if is_marked else None])


def _briefly(name: RatedBy, score: float | None, standing: Standing, w: Wording) -> Text:
    equation = None if score is None else score_equation(name, score, w)
    return joined(
        ", ", [equation, standing_words(standing, w) if standing.outlier or not equation else None]
    )


def _checks(series: OwnSeries, levels: Sequence[OwnSeries]) -> list[str]:
    """Return the names of the checks that the evidence points to."""
    if series.row.mean_magnitude is None:
        return [series.row.rated_by]
    distance, row, U = series.distance or 0.0, series.row, series.row.U_magnitude
    judged = [other for other in levels if other.row.is_judged]
    same_side = (other for other in judged if (other.distance or 0.0) * distance > 0)
    is_alone = bool(judged) and all(
        other.score is not None
        and abs(other.score) / SCORES[other.row.rated_by].factor <= BIAS_AT_EACH_LEVEL
        for other in same_side
    )
    is_off = row.rating != "satisfactory"
    applies = {
        "records": True,
        "agrees": not is_off,
        "specimen": is_off and is_alone,
        "calibration": is_off and not is_alone,
        "repeatability": (row.k or 0.0) > (series.result.mandel.k_5 or float("inf")),
        "budget": is_off and (U is None or abs(distance) > U),
    }
    return [name for name in applies if applies[name]]
