"""Did we pass? A participant's signals, worst first, and its table of scores."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from ptsite.compose.blocks import (
    ColumnOf,
    Entry,
    Link,
    Notice,
    Table,
    Tone,
    figure_column,
    table_of,
)
from ptsite.compose.report.outline import named_series, outline, series_title
from ptsite.compose.report.rating_basis import is_from_few, satisfactory_range, scale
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
    """The evaluation of the series, or of the participant's method group if it is in one."""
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
        """Return the mean, or the limit that gave the rating, on the series' scale."""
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
    return sorted(own, key=lambda series: series.severity, reverse=True)


def verdict(own: Sequence[OwnSeries], w: Wording) -> tuple[Text, Tone]:
    """Return the verdict and its tone. While a result is under review, it never reads as a pass."""
    if not (held := sum(series.row.is_under_review for series in own)):
        return _verdict_on_rated(own, w)
    if not any(series.row.is_judged for series in own):
        return f"{REVIEW_SYMBOL} {w('verdict.only_under_review', count=held)}", ""
    said, tone = _verdict_on_rated(own, w)
    text = joined(" ", [said, w("verdict.under_review", count=held)])
    return text, "" if tone == "satisfactory" else tone


def _verdict_on_rated(own: Sequence[OwnSeries], w: Wording) -> tuple[Text, Tone]:
    signals = [series for series in own if series.row.is_signal]
    judged = [series for series in own if series.row.is_judged]
    if not judged:
        return w(f"verdict.{_why_unrated(own)}"), "muted"
    if not signals:
        sentence = w("verdict.passed", count=len(judged))
        return f"{SYMBOLS['satisfactory']} {sentence}", "satisfactory"
    if any(signal.row.signal == "action" for signal in signals):
        key = (
            "verdict.action"
            if all(series.row.rating for series in judged)
            else "verdict.action.judged"
        )
        sentence = w(key, count=len(signals), rated=len(judged))
        return f"{SYMBOLS['unsatisfactory']} {sentence}", "unsatisfactory"
    sentence = w("verdict.warning", count=len(signals), rated=len(judged))
    return f"{SYMBOLS['questionable']} {sentence}", "questionable"


def _why_unrated(own: Sequence[OwnSeries]) -> str:
    states = {series.row.state for series in own if not series.result.cancelled}
    if states == {"not_reported"}:
        return "nothing_sent"
    return "withdrawn" if own and states <= {"withdrawn", "not_reported"} else "unrated"


def reservations(own: Sequence[OwnSeries], w: Wording, most_named: int) -> Iterator[Notice]:
    """Yield notices of what the verdict does not cover."""
    if held := [series.title for series in own if series.row.is_under_review]:
        yield Notice(w("verdict.some_under_review", series=named_series(held, w, most_named)))
    own = [series for series in own if not series.row.is_under_review]
    if not (held or any(series.row.is_judged for series in own)):
        return
    passed = (series for series in own if not series.row.is_signal)
    groups = {
        "zeta": [
            series for series in passed if series.row.zeta_rating not in (None, "satisfactory")
        ],
        "some_unsent": [series for series in own if series.row.state == "not_reported"],
        "some_unrated": [
            series
            for series in own
            if not series.row.is_judged and series.row.state != "not_reported"
        ],
    }
    for name, group in groups.items():
        if group:
            named = named_series([series.title for series in group], w, most_named)
            yield Notice(
                w(f"verdict.{name}", series=named), "questionable" if name == "zeta" else "muted"
            )


def standing(series: OwnSeries, w: Wording) -> Text:
    row = series.row
    if row.is_under_review:
        return review_words(w)
    if not row.is_judged and row.state != "included":
        return state_words(row, w)
    return standing_words(row.standing, w)


def outcome(series: OwnSeries, w: Wording) -> Text:
    """Say what the rating is, and why."""
    reasons = [
        w(f"why.{test.test}")
        for test in series.result.tests
        if test.consequence == "removed" and test.participants == (series.row.id,)
        if series.row.is_outlier
    ]
    score = None if series.score is None else score_equation(series.row.rated_by, series.score, w)
    said = joined(": ", [standing(series, w), joined("; ", [*reasons, score, series.row.category])])
    whom = compared_with(series.result, w) if series.row.is_judged else ""
    return w("own.against", said=said, whom=whom) if whom else said


def own_result(series: OwnSeries, fmt: SeriesFormat, unit: bool = False) -> Text:
    """Format what was rated: the mean, the limit or the category."""
    if series.row.rated_by != "limit_z":
        return series.row.category or fmt.value(series.row.mean_magnitude, unit)
    return sent_results(series.row, fmt, unit or not fmt.scale.is_linear)


def own_table(
    own: Sequence[OwnSeries], page: str | None, w: Wording, with_ranges: bool = True
) -> Table:
    names = list(
        dict.fromkeys(series.row.rated_by for series in own if series.row.rated_by != "category")
    )
    scored = (series for series in own if series.row.rated_by in names)
    yardsticks = list(
        dict.fromkeys(series.result.yardstick(series.row.rated_by)[0] for series in scored)
    )
    with_zeta = any(series.row.zeta is not None and series.result.score != "zeta" for series in own)
    with_ranges &= any(series.result.satisfactory_range(series.row) for series in own)

    formats = {series.slug: SeriesFormat.of(series.result, w) for series in own}

    def title(series: OwnSeries) -> Entry:
        whom = compared_with(series.result, w) if series.row.has_results else ""
        text = w("own.against", said=series.title, whom=whom) if whom else series.title
        return Entry(text, link=None if page is None else Link(page, series.anchor))

    def score(series: OwnSeries) -> Entry:
        if len(names) > 1 and series.score is not None:
            return Entry(score_equation(series.row.rated_by, series.score, w), series.score)
        return Entry(numbers.score(series.score, w, series.row.rated_by), series.score)

    def yardstick(key: str, series: OwnSeries) -> Text:
        name, size = series.result.yardstick(series.row.rated_by)
        return formats[series.slug].spread(size if key == name else None)

    are_means = all(series.row.rated_by not in ("category", "limit_z") for series in own)
    columns: list[ColumnOf[OwnSeries]] = [
        ColumnOf(w("one_series"), title, "prose"),
        ColumnOf(
            w(f"score.{names[0]}" if len(names) == 1 else "score"),
            score,
            "number",
            shown=bool(names),
        ),
        ColumnOf(w("rating"), lambda series: Entry(standing(series, w), tone=series.tone)),
        figure_column(
            w("score.zeta"),
            lambda series: series.row.zeta,
            partial(numbers.score, w=w),
            shown=with_zeta,
        ),
        ColumnOf(
            w("zeta_rating"),
            lambda series: rating_entry(series.row.zeta_rating, UNDEFINED, w),
            shown=with_zeta,
        ),
        ColumnOf(
            w("mean" if are_means else "result"),
            lambda series: own_result(series, formats[series.slug]),
            "number",
        ),
        ColumnOf(
            w("range.heading"),
            lambda series: _marked_range(series, formats[series.slug]),
            shown=with_ranges,
        ),
        ColumnOf(
            w("X" if names else "key.category"),
            lambda series: assigned_text(series.result, formats[series.slug]),
            "number",
        ),
        *(ColumnOf(w(key), partial(yardstick, key), "number") for key in yardsticks),
        ColumnOf(w("unit"), lambda series: series_unit(series.result.series), shown=bool(names)),
    ]
    given: list[RatedBy] = [series.row.rated_by for series in own if series.row.rating]
    are_few = with_ranges and any(map(_is_marked, own))
    footnote = [
        scale([*given, "zeta"] if with_zeta else given, w),
        removal_rules((series.row for series in own), w),
        w("range.from_few.mark", mark=_FEW_MARK) if are_few else None,
    ]
    return table_of("own", w("table.own"), columns, own, footnote=joined(" ", footnote))


def _is_marked(series: OwnSeries) -> bool:
    return is_from_few(series.result) and not series.row.is_under_review


def _marked_range(series: OwnSeries, fmt: SeriesFormat) -> Text:
    ends = satisfactory_range(series.result, fmt, series.row) or UNDEFINED
    return joined("\xa0", [ends, _FEW_MARK if _is_marked(series) else None])
