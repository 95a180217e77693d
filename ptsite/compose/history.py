"""A laboratory's scores over rounds, as a table and as control charts with their flags."""

from collections.abc import Iterator, Sequence

from ptsite.compose.blocks import (
    Column,
    Entry,
    Figure,
    Notice,
    Paragraph,
    Row,
    Section,
    Table,
    figures,
    section,
)
from ptsite.compose.chart import Chart, Mark, Symbol, Tick, Trace, level_colour
from ptsite.compose.report.outline import named_series
from ptsite.compose.report.ratings import OUTLIER_SYMBOL
from ptsite.compose.report.series_charts import score_limits
from ptsite.compose.report.summaries import rated_entry
from ptsite.conclude.history import EARLIER_MARK, ParticipantResult, ScoreLine, score_lines
from ptsite.language import numbers
from ptsite.language.wording import Wording
from ptsite.model.scores import SCORES
from ptsite.model.text import Text, joined
from ptsite.model.views import ReportView
from ptsite.model.workflow import EarlierScore
from ptsite.stats.control import Flag, control_flags

_SHARE_OF_TALLEST = 0.75
_FAMILIES = tuple(dict.fromkeys(kind.family for kind in SCORES.values() if kind.over))
_SYMBOLS: tuple[Symbol, ...] = ("circle", "triangle-up", "circle-open", "triangle-down")


def round_codes(lines: Sequence[ScoreLine]) -> dict[int, str]:
    return dict(sorted({result.order: result.code for line in lines for result in line}.items()))


def history_figures(histories: dict[str, list[ScoreLine]], w: Wording) -> Iterator[Figure]:
    """Yield a chart for each measurand and each family of scores, since their limits differ."""
    charts: dict[tuple[str, str, str], list[ScoreLine]] = {}
    for scheme, lines in histories.items():
        for line in (line for line in lines if len(line) > 1):
            for family in _FAMILIES:
                if part := [result for result in line if SCORES[result.kind].family == family]:
                    charts.setdefault((scheme, line[-1].measurand, family), []).append(part)
    for number, ((scheme, _, family), lines) in enumerate(charts.items(), start=1):
        name = lines[0][-1].name
        title = joined(" · ", [name, scheme if len(histories) > 1 else None])
        caption = w(f"chart.history.{family}")
        yield Figure(f"history-{number}", title, caption, (("", _chart(lines, w)),))


def _chart(lines: Sequence[ScoreLine], w: Wording) -> Chart:
    codes, kind = round_codes(lines), SCORES[lines[0][0].kind]
    places = {order: x for x, order in enumerate(codes)}
    sizes = [abs(result.score or 0) for line in lines for result in line]
    edge = min(max([1.2 * kind.action, *sizes]), _SHARE_OF_TALLEST * kind.tallest)
    traces, outliers = [], []
    for number, line in enumerate(lines):
        colour = level_colour(number, len(lines))
        level = line[-1].level or ""
        marks = [(result, _mark(result, places[result.order], edge, level, w)) for result in line]
        scored = tuple(mark for result, mark in marks if result.score is not None)
        outliers += [mark for result, mark in marks if result.standing.outlier]
        traces += [
            Trace("curve", colour, tuple(Mark(mark.x, mark.y) for _, mark in marks)),
            Trace("points", colour, scored, level, symbol=_SYMBOLS[number % len(_SYMBOLS)]),
        ]
    if outliers:
        unlabelled = tuple(mark._replace(label="") for mark in outliers)
        traces.append(Trace("points", "action", unlabelled, w("state.outlier"), symbol="x"))
    x_range = (-0.5, len(codes) - 0.5)
    limits = score_limits(kind, x_range)
    ticks = tuple(Tick(places[order], code) for order, code in codes.items())
    y_title, y_range = (
        w("history.score" if kind.family == "z" else f"score.{kind.family}"),
        (-1.15 * edge, 1.15 * edge),
    )
    drawn = tuple(trace for trace in traces if trace.marks)
    return Chart(w("history.round"), y_title, x_range, y_range, drawn, ticks, tuple(limits))


def _mark(result: ParticipantResult, x: int, edge: float, level: str, w: Wording) -> Mark:
    """Return a result's mark. A score beyond the chart, or an unscored outlier, is at the edge."""
    where = ", ".join(filter(None, (result.code, level)))
    if result.score is None:
        return Mark(x, edge * (result.point.side or 1), hover=(where, w("outliers_unscored")))
    figure = numbers.score(result.score, w, result.kind)
    hover = (where, joined(" = ", [w(f"score.{result.kind}"), figure]))
    y = round(max(-edge, min(edge, result.score)), 3)
    return Mark(x, y, hover=hover, label=figure if abs(result.score) > edge else "")


_MOST_ROUNDS_IN_TABLE = 8
_MOST_NOTICES = 5


def score_history(
    entries: Sequence[tuple[ReportView, str]],
    w: Wording,
    left_out: Sequence[Text] = (),
    earlier: Sequence[EarlierScore] = (),
) -> Section | None:
    """Build the history section from a laboratory's reports with its ID in each, oldest first.

    `left_out` names the news that these do not cover. With any, no all-clear is given.
    """
    histories = score_lines(entries, earlier)
    flags = [
        (line, flag)
        for lines in histories.values()
        for line in lines
        for flag in control_flags([result.point for result in line])
    ]
    flags.sort(key=lambda pair: -pair[0][pair[1].points[-1]].order)
    notices = [*_standing_flags(flags, w), *_latest_warnings(histories, flags, w)]
    notices += (Notice(text, "questionable") for text in left_out)
    if not histories:
        return section("history", w("section.history"), *notices)
    return section(
        "history",
        w("section.history"),
        *notices or [Paragraph(w("history.only_earlier_flags" if flags else "history.no_flags"))],
        figures(*history_figures(histories, w)),
        _flags_table(flags, w),
        *(table for history in histories.items() for table in _scores_tables(*history, w)),
        Paragraph(w("history.earlier", mark=EARLIER_MARK)) if earlier else None,
    )


def _flag_words(line: ScoreLine, flag: Flag, w: Wording) -> Text:
    shown = [line[i] for i in flag.points]
    if flag.rule == "action":
        return w("flag.outlier" if shown[0].standing.is_signal_by_removal else "flag.action")
    if flag.rule == "repeated":
        return w("flag.repeated")
    return w("flag.high" if shown[0].point.side > 0 else "flag.low", count=len(shown))


def _flag_rounds(line: ScoreLine, flag: Flag, w: Wording) -> str:
    codes = [line[i].code for i in flag.points]
    return f"{codes[0]} – {codes[-1]}" if flag.rule == "run" else w.listing(codes)


def _standing_flags(
    flags: Sequence[tuple[ScoreLine, Flag]], w: Wording
) -> Iterator[Notice | Paragraph]:
    """Yield notices of the flags that reach the latest round of their series."""
    standing = [(line, flag) for line, flag in flags if flag.points[-1] == len(line) - 1]
    standing.sort(key=lambda pair: pair[1].rule != "action")
    for line, flag in standing[:_MOST_NOTICES]:
        text = w(
            "history.flag",
            series=line[-1].title,
            flag=_flag_words(line, flag, w),
            rounds=_flag_rounds(line, flag, w),
        )
        yield Notice(text, "unsatisfactory" if flag.rule == "action" else "questionable")
    if len(standing) > _MOST_NOTICES:
        yield Paragraph(w("history.more_flags", count=len(standing) - _MOST_NOTICES))


def _latest_warnings(
    histories: dict[str, list[ScoreLine]], flags: Sequence[tuple[ScoreLine, Flag]], w: Wording
) -> Iterator[Notice]:
    """Name the series whose latest result has a signal but no flag, such as a lone warning."""
    flagged = {id(line) for line, flag in flags if flag.points[-1] == len(line) - 1}
    latest = (line[-1] for own in histories.values() for line in own if id(line) not in flagged)
    if named := [
        f"{result.title} ({result.code})" for result in latest if result.standing.signal != "none"
    ]:
        yield Notice(w("history.warnings", series=named_series(named, w)), "questionable")


def _flags_table(flags: Sequence[tuple[ScoreLine, Flag]], w: Wording) -> Table | None:
    rows = tuple(
        Row(
            (
                Entry(line[-1].title),
                Entry(_flag_words(line, flag, w)),
                Entry(_flag_rounds(line, flag, w), line[flag.points[-1]].order),
            )
        )
        for line, flag in flags
    )
    columns = tuple(Column(w(key), "prose") for key in ("history.series", "flag", "rounds"))
    return Table("flags", w("table.flags"), columns, rows) if rows else None


def _scores_tables(scheme: str, lines: Sequence[ScoreLine], w: Wording) -> Iterator[Table]:
    """Yield the scores of every round, latest first, in tables that a sheet of paper can hold."""
    latest_first = list(round_codes(lines).items())[::-1]
    key = w("table.history.note", mark=OUTLIER_SYMBOL)
    for number, start in enumerate(range(0, len(latest_first), _MOST_ROUNDS_IN_TABLE), start=1):
        codes = dict(latest_first[start : start + _MOST_ROUNDS_IN_TABLE])
        rows = []
        for line in lines:
            own = {
                result.order: rated_entry(result.kind, result.score, result.standing, True, w)
                for result in line
                if result.order in codes
            }
            scores = (own.get(order, Entry("")) for order in codes)
            if own:
                rows.append(Row((Entry(line[-1].title), *scores)))
        rounds = (Column(code, "number") for code in codes.values())
        caption = w("table.history.earlier" if start else "table.history", scheme=scheme)
        columns = (Column(w("history.series"), "prose"), *rounds)
        yield Table(f"history-{number}", caption, columns, tuple(rows), key)
