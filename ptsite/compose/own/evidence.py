"""What is known about a signal, and what to check: on the own page, and on a sheet to print."""

from collections.abc import Iterator, Sequence

from ptsite.compose.advice import Advice, advice
from ptsite.compose.blocks import Block, Bullets, Fact, Facts, Heading, Page, Section, Strips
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


def unexplained(own: Sequence[OwnSeries], pieces: Sequence[Advice]) -> list[OwnSeries]:
    """The signals for which no rule names a cause. A doubtful U explains no z."""

    def explains(piece: Advice, one: OwnSeries) -> bool:
        rests_on_U = SCORES[one.row.rated_by].rests_on_U and piece.rule == "small_U"
        is_cause = rests_on_U or piece.rule not in ("small_U", "large_U")
        return is_cause and one.result.series.key in piece.series

    signals = (one for one in worst_first(own) if one.row.is_signal)
    return [signal for signal in signals if not any(explains(piece, signal) for piece in pieces)]


def evidence_blocks(one: OwnSeries, own: Sequence[OwnSeries], w: Wording) -> Iterator[Block]:
    yield Heading(one.title, f"evidence-{one.anchor}")
    yield _facts(one, own, w)


def signals_sheet(
    one: Participation, earlier: Sequence[Participation], view: LaboratoryView, w: Wording
) -> Page | None:
    """For the laboratory's quality records. `earlier` are its rounds before, the oldest first."""
    if not (one.report and one.id):
        return None
    own = own_series(one.report, one.id)
    if not (signals := [series for series in worst_first(own) if series.row.is_signal]):
        return None
    results, participant = one.report.results, one.id
    entries = [(other.report, other.id) for other in earlier if other.report and other.id]

    def part(series: OwnSeries) -> Section:
        history = _history(series_line(entries, view.earlier, one.plan, series.result.series), w)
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

    simulated = w("simulated.short") if one.plan.simulated else None
    subtitle = joined(" · ", [round_title(one), w("own.id", id=one.id), simulated])
    title, imprint = w.plain("evidence.title"), own_imprint(one, one.report, w)
    return Page(OwnItems(one).signals, title, subtitle, (), tuple(map(part, signals)), imprint)


def _facts(one: OwnSeries, own: Sequence[OwnSeries], w: Wording, history: Text = "") -> Facts:
    fmt, measurand = SeriesFormat.of(one.result, w), one.result.series.measurand
    levels = [o for o in own if o.result.series.measurand == measurand and o is not one]
    scores = [
        joined(": ", [o.result.series.level, _briefly(o.row.rated_by, o.score, o.row.standing, w)])
        for o in levels
        if o.row.is_judged
    ]
    has_mean = one.row.mean_magnitude is not None
    texts = {
        "distance": _distance(one, fmt) if has_mean else "",
        "sent": "" if has_mean else _against_assigned(one, fmt),
        "levels": joined("; ", scores) or w("evidence.levels.none"),
        "scatter": _scatter(one, fmt) if has_mean else "",
        "U": _uncertainty(one, fmt) if has_mean else "",
        "history": history,
        "caveats": joined(" ", caveats(one.result, w)),
        "check": joined(" ", (w(f"check.{name}") for name in _checks(one, levels))),
    }
    return Facts(tuple(Fact(w(f"evidence.{key}"), text) for key, text in texts.items() if text))


def _against_assigned(one: OwnSeries, fmt: SeriesFormat) -> Text:
    """A category or a limit."""
    sent, result = own_result(one, fmt, unit=True), one.result
    if result.assigned_category:
        return fmt.w("evidence.sent.category", sent=sent, X=result.assigned_category.category)
    X = fmt.on_both_scales(result.X, unit=True)
    return fmt.w(f"evidence.sent.{'low' if (one.score or 0) < 0 else 'high'}", sent=sent, X=X)


def _distance(one: OwnSeries, fmt: SeriesFormat) -> Text:
    w, assigned, distance = fmt.w, one.result.assigned, one.distance
    mean = fmt.value(one.row.mean_magnitude, unit=True)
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


def _scatter(one: OwnSeries, fmt: SeriesFormat) -> Text:
    s, s_r = one.row.s_magnitude, one.result.precision.s_r
    if s is None:
        return fmt.w("evidence.scatter.single")
    key = "evidence.scatter.alone" if s_r is None else "evidence.scatter.against"
    return fmt.w(key, s=fmt.spread(s, unit=True), s_r=fmt.spread(s_r, unit=True))


def _uncertainty(one: OwnSeries, fmt: SeriesFormat) -> Text:
    w, U, distance = fmt.w, one.row.U_magnitude, one.distance
    if U is None:
        return w("evidence.U.none")
    if distance is None:
        return fmt.spread(U, unit=True)
    shown = numbers.told_apart([U, abs(distance)], max(fmt.decimals, decimals_for(U, 2)), w)
    key = "evidence.U.covers" if abs(distance) <= U else "evidence.U.misses"
    stated, size = (numbers.with_unit(figure, fmt.unit) for figure in shown)
    return w(key, U=stated, size=size)


def _history(line: Sequence[ParticipantResult], w: Wording) -> Text:
    def told(outing: ParticipantResult) -> Text:
        return joined(": ", [outing.code, _briefly(outing.kind, outing.score, outing.standing, w)])

    older = len(line) - _MOST_EARLIER
    latest = map(told, reversed(line[-_MOST_EARLIER:]))
    more = w("list.more", count=older) if older > 0 else None
    listed = joined("; ", [*latest, more]) or w("evidence.history.none")
    is_marked = any(not outing.figures for outing in line[-_MOST_EARLIER:])
    return joined(". ", [listed, w("history.earlier", mark=EARLIER_MARK) if is_marked else None])


def _briefly(name: RatedBy, score: float | None, standing: Standing, w: Wording) -> Text:
    equation = None if score is None else score_equation(name, score, w)
    return joined(
        ", ", [equation, standing_words(standing, w) if standing.outlier or not equation else None]
    )


def _checks(one: OwnSeries, levels: Sequence[OwnSeries]) -> list[str]:
    """Where the evidence points."""
    if one.row.mean_magnitude is None:
        return [one.row.rated_by]
    distance, row, U = one.distance or 0.0, one.row, one.row.U_magnitude
    judged = [other for other in levels if other.row.is_judged]
    same_side = (other for other in judged if (other.distance or 0.0) * distance > 0)
    is_alone = bool(judged) and all(
        o.score is not None and abs(o.score) / SCORES[o.row.rated_by].factor <= BIAS_AT_EACH_LEVEL
        for o in same_side
    )
    is_off = row.rating != "satisfactory"
    applies = {
        "records": True,
        "agrees": not is_off,
        "specimen": is_off and is_alone,
        "calibration": is_off and not is_alone,
        "repeatability": (row.k or 0.0) > (one.result.mandel.k_5 or float("inf")),
        "budget": is_off and (U is None or abs(distance) > U),
    }
    return [name for name in applies if applies[name]]
