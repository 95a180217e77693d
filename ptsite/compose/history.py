"""A laboratory's scores over rounds, with the flags of a control chart."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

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
from ptsite.compose.chart import (
    Chart,
    Limit,
    Mark,
    Symbol,
    Tick,
    Trace,
    across,
    level_colour,
)
from ptsite.compose.report.outline import series_title
from ptsite.compose.report.ratings import OUTLIER_SYMBOL
from ptsite.compose.report.summaries import score_entry
from ptsite.conclude.history import Outing, ScoreLine, score_lines
from ptsite.language import numbers
from ptsite.language.wording import Wording
from ptsite.model.evaluation import (
    ACTION_LIMIT,
    EN_LIMIT,
    WARNING_LIMIT,
)
from ptsite.model.text import Text, joined
from ptsite.model.views import ReportView
from ptsite.stats.control import Flag, control_flags

_MOST_ROUNDS_IN_TABLE = 8
_MOST_NOTICES = 5
_TALLEST_SCORE = 6
_SYMBOLS: tuple[Symbol, ...] = ("circle", "triangle-up", "circle-open", "triangle-down")


def score_history(entries: Sequence[tuple[ReportView, str]], w: Wording) -> Section | None:
    """From one laboratory's reports with its ID in each, oldest first."""
    histories = score_lines(entries)
    if not histories:
        return None
    flags = [
        (line, flag)
        for lines in histories.values()
        for line in lines
        for flag in control_flags([outing.point for outing in line])
    ]
    flags.sort(key=lambda pair: -pair[0][pair[1].points[-1]].order)
    return section(
        "history",
        w("section.history"),
        *_standing_flags(flags, w),
        figures(*_figures(histories, w)),
        _flags_table(flags, w),
        *(_scores_table(i, *history, w) for i, history in enumerate(histories.items(), start=1)),
        Paragraph(w("history.rules")),
    )


def _flag_words(line: ScoreLine, flag: Flag, w: Wording) -> Text:
    shown = [line[i] for i in flag.points]
    if flag.rule == "action":
        return w("flag.outlier" if shown[0].row.is_outlier else "flag.action")
    if flag.rule == "repeated":
        return w("flag.repeated")
    return w("flag.high" if shown[0].point.side > 0 else "flag.low", count=len(shown))


def _flag_rounds(line: ScoreLine, flag: Flag, w: Wording) -> str:
    codes = [line[i].code for i in flag.points]
    return f"{codes[0]} – {codes[-1]}" if flag.rule == "run" else w.listing(codes)


def _standing_flags(
    flags: Sequence[tuple[ScoreLine, Flag]], w: Wording
) -> Iterator[Notice | Paragraph]:
    """Those that reach the latest round of their series."""
    standing = [(line, flag) for line, flag in flags if flag.points[-1] == len(line) - 1]
    standing.sort(key=lambda pair: pair[1].rule != "action")
    for line, flag in standing[:_MOST_NOTICES]:
        text = w(
            "history.flag",
            series=series_title(line[-1].result.series),
            flag=_flag_words(line, flag, w),
            rounds=_flag_rounds(line, flag, w),
        )
        yield Notice(text, "unsatisfactory" if flag.rule == "action" else "questionable")
    if len(standing) > _MOST_NOTICES:
        yield Paragraph(w("history.more_flags", count=len(standing) - _MOST_NOTICES))
    if not standing:
        yield Paragraph(w("history.only_earlier_flags" if flags else "history.no_flags"))


def _flags_table(flags: Sequence[tuple[ScoreLine, Flag]], w: Wording) -> Table | None:
    rows = tuple(
        Row(
            (
                Entry(series_title(line[-1].result.series)),
                Entry(_flag_words(line, flag, w)),
                Entry(_flag_rounds(line, flag, w), line[flag.points[-1]].order),
            )
        )
        for line, flag in flags
    )
    columns = tuple(Column(w(key), "prose") for key in ("history.series", "flag", "rounds"))
    return Table("flags", w("table.flags"), columns, rows) if rows else None


def _codes(lines: Sequence[ScoreLine]) -> dict[int, str]:
    return dict(sorted({outing.order: outing.code for line in lines for outing in line}.items()))


def _scores_table(number: int, scheme: str, lines: Sequence[ScoreLine], w: Wording) -> Table:
    codes = dict(list(_codes(lines).items())[-_MOST_ROUNDS_IN_TABLE:])

    def row(line: ScoreLine) -> Row:
        entries = {o.order: score_entry(o.row, o.result, True, w) for o in line if o.order in codes}
        scores = (entries.get(order, Entry("")) for order in codes)
        return Row((Entry(series_title(line[-1].result.series)), *scores))

    columns = (Column(w("history.series"), "prose"), *(Column(c, "number") for c in codes.values()))
    caption, key = w("table.history", scheme=scheme), w("table.history.note", mark=OUTLIER_SYMBOL)
    return Table(f"history-{number}", caption, columns, tuple(map(row, lines)), key)


def _figures(histories: dict[str, list[ScoreLine]], w: Wording) -> Iterator[Figure]:
    """A chart for each measurand. Eₙ has other limits, and so a chart of its own."""
    charts: dict[tuple[str, str, bool], list[ScoreLine]] = {}
    for scheme, lines in histories.items():
        for line in lines:
            for by_En in (False, True):
                if part := [o for o in line if (o.result.score == "En") == by_En]:
                    measurand = line[-1].result.series.measurand.id
                    charts.setdefault((scheme, measurand, by_En), []).append(part)
    for number, ((scheme, _, by_En), lines) in enumerate(charts.items(), start=1):
        name = lines[0][-1].result.series.measurand.name
        title = joined(" · ", [name, scheme if len(histories) > 1 else None])
        caption = w("chart.history.caption_En" if by_En else "chart.history.caption")
        yield Figure(f"history-{number}", title, caption, (("", _chart(lines, by_En, w)),))


def _chart(lines: Sequence[ScoreLine], by_En: bool, w: Wording) -> Chart:
    codes = _codes(lines)
    places = {order: x for x, order in enumerate(codes)}
    action = EN_LIMIT if by_En else ACTION_LIMIT
    sizes = [abs(outing.score or 0) for line in lines for outing in line]
    edge = min(max([1.2 * action, *sizes]), _TALLEST_SCORE)
    traces, outliers = [], []
    for number, line in enumerate(lines):
        colour = level_colour(number, len(lines))
        level = line[-1].result.series.level or ""
        marks = [(outing, _mark(outing, places[outing.order], edge, level, w)) for outing in line]
        scored = tuple(mark for outing, mark in marks if outing.score is not None)
        outliers += [mark for outing, mark in marks if outing.row.is_outlier]
        traces += [
            Trace("curve", colour, tuple(Mark(mark.x, mark.y) for _, mark in marks)),
            Trace("points", colour, scored, level, symbol=_SYMBOLS[number % len(_SYMBOLS)]),
        ]
    if outliers:
        unlabelled = tuple(replace(mark, label="") for mark in outliers)
        traces.append(Trace("points", "action", unlabelled, w("state.outlier"), symbol="x"))
    x_range = (-0.5, len(codes) - 0.5)
    limits = [Limit("", "action", "solid", across(x_range, -action, action))]
    if not by_En:
        limits.append(Limit("", "warning", "dash", across(x_range, -WARNING_LIMIT, WARNING_LIMIT)))
    ticks = tuple(Tick(places[order], code) for order, code in codes.items())
    y_title, y_range = w("score.En" if by_En else "history.score"), (-1.15 * edge, 1.15 * edge)
    drawn = tuple(trace for trace in traces if trace.marks)
    return Chart(w("history.round"), y_title, x_range, y_range, drawn, ticks, tuple(limits))


def _mark(outing: Outing, x: int, edge: float, level: str, w: Wording) -> Mark:
    """A score beyond the chart, and an outlier that has none, stand at its edge."""
    where = ", ".join(filter(None, (outing.code, level)))
    if outing.score is None:
        return Mark(x, edge * (outing.point.side or 1), hover=(where, w("outliers_unscored")))
    figure = numbers.score(outing.score, w)
    hover = (where, joined(" = ", [w(f"score.{outing.result.score}"), figure]))
    y = round(max(-edge, min(edge, outing.score)), 3)
    return Mark(x, y, hover=hover, label=figure if abs(outing.score) > edge else "")
