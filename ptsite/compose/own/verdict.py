"""Did we pass? A participant's signals, worst first, and its table of scores."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from ptsite.compose.blocks import (
    Column,
    ColumnOf,
    Entry,
    Link,
    Notice,
    Row,
    Table,
    Tone,
    figure_column,
    table_of,
)
from ptsite.compose.report.basis import is_from_few, satisfactory_range, scale
from ptsite.compose.report.outline import outline, series_title
from ptsite.compose.report.ratings import (
    REVIEW_SYMBOL,
    SYMBOLS,
    compared_with,
    rating_entry,
    removal_rules,
    review_words,
    score_equation,
    standing_words,
    state_words,
    tone_of,
)
from ptsite.compose.report.series_tables import sent_results
from ptsite.compose.report.summaries import assigned_text, series_unit
from ptsite.language import numbers
from ptsite.language.numbers import UNDEFINED, SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import Performance, SeriesEvaluation, distance_from_assigned, severity
from ptsite.model.scores import RatedBy
from ptsite.model.text import Text, joined
from ptsite.model.views import ReportView

_FEW_MARK = "†"


@dataclass(frozen=True)
class OwnSeries:
    slug: str
    result: SeriesEvaluation
    """Its method group's, if it is in one."""
    row: Performance

    @property
    def title(self) -> str:
        return series_title(self.result.series)

    @property
    def anchor(self) -> str:
        return "series-" + self.slug.replace("/", "--")

    @property
    def tone(self) -> Tone:
        return tone_of(self.row.standing)

    @property
    def score(self) -> float | None:
        return self.row.main_score

    @property
    def rated_value(self) -> float | None:
        """Its mean, or the limit that gave its rating, on the series' scale."""
        limit = self.row.limit if self.row.rated_by == "limit_z" else None
        return self.result.series.scale.of(limit[1]) if limit else self.row.mean_magnitude

    @property
    def distance(self) -> float | None:
        return distance_from_assigned(self.result, self.row)

    @property
    def severity(self) -> tuple[int, float]:
        return severity(self.row)


def own_series(report: ReportView, participant: str) -> list[OwnSeries]:
    return [
        OwnSeries(slug, result.against(row), row)
        for chapter in outline(report)
        for slug, result in chapter.series
        if (row := result.by_id.get(participant))
    ]


def worst_first(own: Iterable[OwnSeries]) -> list[OwnSeries]:
    return sorted(own, key=lambda one: one.severity, reverse=True)


def verdict(own: Sequence[OwnSeries], w: Wording) -> tuple[Text, Tone]:
    """While a result is under review, nobody may read it as having passed."""
    if not (held := sum(one.row.is_under_review for one in own)):
        return _verdict_on_rated(own, w)
    if not any(one.row.is_judged for one in own):
        return f"{REVIEW_SYMBOL} {w('verdict.only_under_review', count=held)}", ""
    said, tone = _verdict_on_rated(own, w)
    text = joined(" ", [said, w("verdict.under_review", count=held)])
    return text, "" if tone == "satisfactory" else tone


def _verdict_on_rated(own: Sequence[OwnSeries], w: Wording) -> tuple[Text, Tone]:
    signals = [one for one in own if one.row.is_signal]
    judged = [one for one in own if one.row.is_judged]
    if not judged:
        return w(f"verdict.{_why_unrated(own)}"), "muted"
    if not signals:
        sentence = w("verdict.passed", count=len(judged))
        return f"{SYMBOLS['satisfactory']} {sentence}", "satisfactory"
    if any(signal.row.signal == "action" for signal in signals):
        key = "verdict.action" if all(one.row.rating for one in judged) else "verdict.action.judged"
        sentence = w(key, count=len(signals), rated=len(judged))
        return f"{SYMBOLS['unsatisfactory']} {sentence}", "unsatisfactory"
    sentence = w("verdict.warning", count=len(signals), rated=len(judged))
    return f"{SYMBOLS['questionable']} {sentence}", "questionable"


def _why_unrated(own: Sequence[OwnSeries]) -> str:
    states = {one.row.state for one in own if not one.result.cancelled}
    if states == {"not_reported"}:
        return "nothing_sent"
    return "withdrawn" if own and states <= {"withdrawn", "not_reported"} else "unrated"


def reservations(own: Sequence[OwnSeries], w: Wording) -> Iterator[Notice]:
    """What the verdict does not cover."""
    if held := [one.title for one in own if one.row.is_under_review]:
        yield Notice(w("verdict.some_under_review", series="; ".join(held)))
    own = [one for one in own if not one.row.is_under_review]
    if not (held or any(one.row.is_judged for one in own)):
        return
    passed = (one for one in own if not one.row.is_signal)
    groups = {
        "zeta": [one for one in passed if one.row.zeta_rating not in (None, "satisfactory")],
        "some_unsent": [one for one in own if one.row.state == "not_reported"],
        "some_unrated": [o for o in own if not o.row.is_judged and o.row.state != "not_reported"],
    }
    for name, group in groups.items():
        if group:
            text = w(f"verdict.{name}", series="; ".join(one.title for one in group))
            yield Notice(text, "questionable" if name == "zeta" else "muted")


def signals_table(signals: Sequence[OwnSeries], page: str, w: Wording) -> Table | None:
    columns = (Column(w("one_series"), "prose"), Column(w("signal"), "prose"))
    rows = tuple(
        Row(
            (
                Entry(signal.title, link=Link(page, signal.anchor)),
                Entry(outcome(signal, w), tone=signal.tone),
            )
        )
        for signal in signals
    )
    return Table("signals", w("table.signals"), columns, rows, sortable=False) if rows else None


def standing(one: OwnSeries, w: Wording) -> Text:
    row = one.row
    if row.is_under_review:
        return review_words(w)
    if not row.is_judged and row.state != "included":
        return state_words(row, w)
    return standing_words(row.standing, w)


def outcome(one: OwnSeries, w: Wording) -> Text:
    """The rating, and why."""
    reasons = [
        w(f"why.{test.test}")
        for test in one.result.tests
        if test.consequence == "removed" and test.participants == (one.row.id,)
        if one.row.is_outlier
    ]
    score = None if one.score is None else score_equation(one.row.rated_by, one.score, w)
    said = joined(": ", [standing(one, w), joined("; ", [*reasons, score, one.row.category])])
    whom = compared_with(one.result, w) if one.row.is_judged else ""
    return w("own.against", said=said, whom=whom) if whom else said


def own_result(one: OwnSeries, fmt: SeriesFormat, unit: bool = False) -> Text:
    """What was rated: its mean, its limit or its category."""
    if one.row.rated_by != "limit_z":
        return one.row.category or fmt.value(one.row.mean_magnitude, unit)
    return sent_results(one.row, fmt, unit or not fmt.scale.is_linear)


def own_table(
    own: Sequence[OwnSeries], page: str | None, w: Wording, with_ranges: bool = True
) -> Table:
    names = list(dict.fromkeys(one.row.rated_by for one in own if one.row.rated_by != "category"))
    scored = (one for one in own if one.row.rated_by in names)
    yardsticks = list(dict.fromkeys(o.result.yardstick(o.row.rated_by)[0] for o in scored))
    with_zeta = any(one.row.zeta is not None and one.result.score != "zeta" for one in own)
    with_ranges &= any(one.result.satisfactory_range(one.row) for one in own)

    formats = {one.slug: SeriesFormat.of(one.result, w) for one in own}

    def title(one: OwnSeries) -> Entry:
        whom = compared_with(one.result, w) if one.row.has_results else ""
        text = w("own.against", said=one.title, whom=whom) if whom else one.title
        return Entry(text, link=None if page is None else Link(page, one.anchor))

    def score(one: OwnSeries) -> Entry:
        if len(names) > 1 and one.score is not None:
            return Entry(score_equation(one.row.rated_by, one.score, w), one.score)
        return Entry(numbers.score(one.score, w, one.row.rated_by), one.score)

    def yardstick(key: str, one: OwnSeries) -> Text:
        name, size = one.result.yardstick(one.row.rated_by)
        return formats[one.slug].spread(size if key == name else None)

    are_means = all(one.row.rated_by not in ("category", "limit_z") for one in own)
    columns: list[ColumnOf[OwnSeries]] = [
        ColumnOf(w("one_series"), title, "prose"),
        ColumnOf(
            w(f"score.{names[0]}" if len(names) == 1 else "score"),
            score,
            "number",
            shown=bool(names),
        ),
        ColumnOf(w("rating"), lambda one: Entry(standing(one, w), tone=one.tone)),
        figure_column(
            w("score.zeta"), lambda one: one.row.zeta, partial(numbers.score, w=w), shown=with_zeta
        ),
        ColumnOf(
            w("zeta_rating"),
            lambda one: rating_entry(one.row.zeta_rating, UNDEFINED, w),
            shown=with_zeta,
        ),
        ColumnOf(
            w("mean" if are_means else "result"),
            lambda one: own_result(one, formats[one.slug]),
            "number",
        ),
        ColumnOf(
            w("range.heading"), lambda one: _marked_range(one, formats[one.slug]), shown=with_ranges
        ),
        ColumnOf(
            w("X" if names else "key.category"),
            lambda one: assigned_text(one.result, formats[one.slug]),
            "number",
        ),
        *(ColumnOf(w(key), partial(yardstick, key), "number") for key in yardsticks),
        ColumnOf(w("unit"), lambda one: series_unit(one.result.series), shown=bool(names)),
    ]
    given: list[RatedBy] = [one.row.rated_by for one in own if one.row.rating]
    are_few = with_ranges and any(map(_is_marked, own))
    footnote = [
        scale([*given, "zeta"] if with_zeta else given, w),
        removal_rules((one.row for one in own), w),
        w("range.from_few.mark", mark=_FEW_MARK) if are_few else None,
    ]
    return table_of("own", w("table.own"), columns, own, footnote=joined(" ", footnote))


def _is_marked(one: OwnSeries) -> bool:
    return is_from_few(one.result) and not one.row.is_under_review


def _marked_range(one: OwnSeries, fmt: SeriesFormat) -> Text:
    ends = satisfactory_range(one.result, fmt, one.row) or UNDEFINED
    return joined("\xa0", [ends, _FEW_MARK if _is_marked(one) else None])
