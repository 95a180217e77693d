"""Did we pass? A participant's signals, worst first, and its table of scores."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ptsite.compose.blocks import Block, Bullets, Column, Entry, Link, Notice, Row, Table, Tone
from ptsite.compose.report.outline import outline, series_title
from ptsite.compose.report.ratings import SYMBOLS, rating_entry
from ptsite.compose.report.revisions import change_sentence, revision_sentence, standing_words
from ptsite.language import numbers
from ptsite.language.numbers import UNDEFINED, SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import Performance, SeriesEvaluation
from ptsite.model.text import Text, joined
from ptsite.model.views import ReportView
from ptsite.stats.control import Signal

_SIGNAL_TONES: dict[Signal, Tone] = {"action": "unsatisfactory", "warning": "questionable"}


@dataclass(frozen=True)
class OwnSeries:
    slug: str
    result: SeriesEvaluation
    row: Performance

    @property
    def title(self) -> str:
        return series_title(self.result.series)

    @property
    def anchor(self) -> str:
        return "series-" + self.slug.replace("/", "--")

    @property
    def tone(self) -> Tone:
        return _SIGNAL_TONES.get(self.row.signal) or self.row.rating or "muted"

    @property
    def score(self) -> float | None:
        return self.row.score(self.result.score)


def own_series(report: ReportView, participant: str) -> list[OwnSeries]:
    return [
        OwnSeries(slug, result, row)
        for chapter in outline(report)
        for slug, result in chapter.series
        for row in result.participants
        if row.id == participant
    ]


def verdict(own: Sequence[OwnSeries], w: Wording) -> tuple[Text, Tone]:
    signals = [one for one in own if one.row.is_signal]
    judged = [one for one in own if one.row.is_judged]
    if not judged:
        return w("verdict.unrated"), "muted"
    if not signals:
        sentence = w("verdict.passed", count=len(judged))
        return f"{SYMBOLS['satisfactory']} {sentence}", "satisfactory"
    if any(one.row.signal == "action" for one in signals):
        sentence = w("verdict.action", count=len(signals), rated=len(judged))
        return f"{SYMBOLS['unsatisfactory']} {sentence}", "unsatisfactory"
    sentence = w("verdict.warning", count=len(signals), rated=len(judged))
    return f"{SYMBOLS['questionable']} {sentence}", "questionable"


def verdict_blocks(
    report: ReportView, participant: str, own: Sequence[OwnSeries], page: str, w: Wording
) -> Iterator[Block]:
    """`page` is where each series is explained."""
    yield Notice(*verdict(own, w), prominent=True)
    signals = sorted(
        (one for one in own if one.row.is_signal),
        key=lambda one: (one.row.signal != "action", -abs(one.score or float("inf"))),
    )
    if signals:
        columns = (Column(w("one_series"), "prose"), Column(w("signal"), "prose"))
        rows = tuple(
            Row(
                (
                    Entry(one.title, link=Link(page, one.anchor)),
                    Entry(joined(": ", [standing(one, w), _why(one, w)]), tone=one.tone),
                )
            )
            for one in signals
        )
        yield Table("signals", w("table.signals"), columns, rows, sortable=False)
    doubtful = [
        o.title for o in own if o.row.zeta_rating not in (None, "satisfactory") and o not in signals
    ]
    if doubtful:
        yield Notice(w("verdict.zeta", series="; ".join(doubtful)), "questionable")
    unrated = [one.title for one in own if not one.row.is_judged]
    if unrated and len(unrated) < len(own):
        yield Notice(w("verdict.some_unrated", series="; ".join(unrated)), "muted")
    for count in range(len(report.revisions), 1, -1):
        revision = report.revisions[count - 1]
        changes = [change for change in revision.changes if change.participant == participant]
        if changes:
            sentence = revision_sentence(report.revisions[:count], w)
            yield Notice(joined(" ", [w("amendment.affects_you"), sentence]), "questionable")
            yield Bullets(tuple(change_sentence(change, report, w) for change in changes))
        if participant in revision.reassigned:
            break


def standing(one: OwnSeries, w: Wording) -> Text:
    row = one.row
    if not row.is_judged and row.state != "included":
        return w(f"state.{row.state}")
    return standing_words(row.standing, w)


def _why(one: OwnSeries, w: Wording) -> Text:
    reasons = [
        w(f"why.{test.test}")
        for test in one.result.tests
        if test.consequence == "removed" and test.participants == (one.row.id,)
    ]
    if one.score is not None:
        reasons.insert(
            0, joined("\xa0=\xa0", [w(f"score.{one.result.score}"), numbers.score(one.score, w)])
        )
    return joined("; ", reasons)


def own_table(own: Sequence[OwnSeries], page: str | None, w: Wording) -> Table:
    names = list(dict.fromkeys(one.result.score for one in own))

    def row(one: OwnSeries) -> Row:
        fmt, result, mine = SeriesFormat.of(one.result, w), one.result, one.row
        figure: Text = numbers.score(one.score, w)
        if len(names) > 1 and one.score is not None:
            figure = joined("\xa0=\xa0", [w(f"score.{result.score}"), figure])
        return Row(
            (
                Entry(one.title, link=None if page is None else Link(page, one.anchor)),
                Entry(figure, one.score),
                Entry(standing(one, w), tone=one.tone),
                Entry(numbers.score(mine.zeta, w), mine.zeta),
                rating_entry(mine.zeta_rating, UNDEFINED, w),
                Entry(fmt.value(mine.mean)),
                Entry(fmt.value(result.assigned.value if result.assigned else None)),
                Entry(fmt.spread(result.sigma_pt)),
                Entry(str(fmt.unit)),
            )
        )

    columns = (
        Column(w("one_series"), "prose"),
        Column(w(f"score.{names[0]}") if len(names) == 1 else w("score"), "number"),
        Column(w("rating")),
        Column(w("score.zeta"), "number"),
        Column(w("zeta_rating")),
        *(Column(w(key), "number") for key in ("mean", "X", "sigma_pt")),
        Column(w("unit")),
    )
    scale = joined(" ", [w("scale.z"), w("scale.En") if "En" in names else None])
    return Table("own", w("table.own"), columns, tuple(map(row, own)), scale)
