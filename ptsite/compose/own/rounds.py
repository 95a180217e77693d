"""A laboratory's rounds, each with its date and how it went."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import cached_property
from itertools import chain

from ptsite.compose.blocks import Column, Entry, Link, Row, Table
from ptsite.compose.own.names import OwnItems, round_title
from ptsite.compose.own.verdict import OwnSeries, outcome, own_series, verdict, worst_first
from ptsite.compose.report.outline import report_route
from ptsite.compose.report.plan import milestone_name
from ptsite.compose.report.ratings import score_equation, standing_words, tone_of
from ptsite.compose.report.revisions import dated_status
from ptsite.language.wording import Wording
from ptsite.model.evaluation import SIGNAL_RANKS
from ptsite.model.text import Text, joined
from ptsite.model.views import Participation
from ptsite.model.workflow import EarlierScore


class OwnRound:
    def __init__(self, participation: Participation) -> None:
        self.participation, self.plan = participation, participation.plan

    @cached_property
    def series(self) -> list[OwnSeries]:
        report, id_ = self.participation.report, self.participation.id
        return own_series(report, id_) if report and id_ else []

    @property
    def is_under_way(self) -> bool:
        return bool(self.participation.id) and self.plan.status != "published"

    @property
    def is_under_review(self) -> bool:
        return any(series.row.is_under_review for series in self.series)

    @cached_property
    def gravity(self) -> int:
        """Rank the worst signal. A hold counts as a warning, since the laboratory has to act."""
        if self.participation.held:
            return SIGNAL_RANKS["warning"]
        return max((SIGNAL_RANKS[series.row.signal] for series in self.series), default=0)

    def planned_end(self, w: Wording) -> Text | None:
        has_dates = bool(self.plan.schedule)
        return w("report_status.planned", date=w.day(self.plan.when[0])) if has_dates else None

    def held_status(self, w: Wording) -> Text:
        id_ = self.participation.id
        return joined(" · ", [id_ and w("own.id", id=id_), self.planned_end(w)])


def worst_of_each_round_first(rounds: Sequence[OwnRound]) -> list[OwnRound]:
    """Sort a laboratory's IDs within each round, worst first. The rounds keep their order."""
    by_folder: dict[str, list[OwnRound]] = {}
    for own_round in rounds:
        by_folder.setdefault(own_round.plan.folder, []).append(own_round)
    for of_one_round in by_folder.values():
        # Ranking looks at every series, and most rounds have one ID.
        if len(of_one_round) > 1:
            of_one_round.sort(key=lambda own_round: -own_round.gravity)
    return list(chain.from_iterable(by_folder.values()))


def rounds_table(rounds: Sequence[OwnRound], w: Wording) -> Table | None:
    """Tabulate how each round went, in a line."""
    return _table([_row(own, w) for own in rounds], "rounds", w)


def all_rounds_table(
    rounds: Sequence[OwnRound], earlier: Sequence[EarlierScore], w: Wording
) -> Table | None:
    """Tabulate every round with each of its signals, the latest first."""
    own_rows = (
        (own.plan.when[0], _row(own, w, is_whole=True)) for own in worst_of_each_round_first(rounds)
    )
    dated = sorted((*own_rows, *_earlier_rows(earlier, w)), key=lambda pair: pair[0], reverse=True)
    return _table([row for _, row in dated], "all_rounds", w)


def _table(rows: Sequence[Row], name: str, w: Wording) -> Table | None:
    columns = (
        Column(w("round"), "prose"),
        Column(w("id")),
        *(Column(w(key), "prose") for key in ("outcome", "own.status_and_date")),
    )
    table = Table("rounds", w(f"table.{name}"), columns, tuple(rows), sortable=False, stacked=True)
    return table if rows else None


def _row(own: OwnRound, w: Wording, is_whole: bool = False) -> Row:
    participation, report, due = own.participation, own.participation.report, own.participation.due
    link, result = Link(f"rounds/{own.plan.folder}/", public=True), Entry("")
    status = joined(", ", [w(f"status.{own.plan.status}"), own.planned_end(w)])
    if participation.held:
        result = Entry(w("own.withheld"), tone="muted")
    elif own.is_under_way:
        link = Link(OwnItems(participation).page)
        if due and own.plan.status == "open":
            result = Entry(joined(": ", [milestone_name("results", w), w.day(due)]))
    elif report:
        new = participation.replacement
        replaced = w("own.replaced_on", date=w.day(new.day)) if new else None
        link = Link(report_route(own.plan.folder))
        status = joined("; ", [dated_status(report, w), replaced])
    if report and participation.id:
        text, tone = verdict(own.series, w)
        signals = (x for x in worst_first(own.series) if x.row.is_signal) if is_whole else ()
        named = joined(
            "; ",
            (w("findings.with_evidence", series=x.title, evidence=outcome(x, w)) for x in signals),
        )
        link, result = (
            Link(OwnItems(participation).page),
            Entry(joined(" ", [text, named]), tone=tone),
        )
    who = participation.id or (w("own.guest") if participation.guest else "")
    return Row((Entry(round_title(participation), link=link), Entry(who), result, Entry(status)))


def _earlier_rows(earlier: Sequence[EarlierScore], w: Wording) -> Iterator[tuple[date, Row]]:
    rounds: dict[tuple[str, str], list[EarlierScore]] = {}
    for score in earlier:
        rounds.setdefault((score.round, score.scheme), []).append(score)
    for name, scores in rounds.items():
        scores.sort(key=lambda score: -SIGNAL_RANKS[score.standing.signal])
        signals = (
            w(
                "findings.with_evidence",
                series=joined(", ", [x.measurand, x.level]),
                evidence=joined(
                    ": ", [standing_words(x.standing, w), score_equation(x.kind, x.score, w)]
                ),
            )
            for x in scores
            if x.standing.signal != "none"
        )
        said = joined("; ", signals) or w("own.earlier.no_signal", count=len(scores))
        day, result = scores[0].day, Entry(said, tone=tone_of(scores[0].standing))
        status = Entry(w("own.earlier.status", date=w.day(day)))
        yield day, Row((Entry(": ".join(name)), Entry(""), result, status))
