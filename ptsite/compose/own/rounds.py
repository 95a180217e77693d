"""A laboratory's rounds, each with how it went."""

from collections.abc import Sequence
from functools import cached_property

from ptsite.compose.blocks import Column, Entry, Link, Row, Table
from ptsite.compose.own.names import OwnItems, round_title
from ptsite.compose.own.verdict import OwnSeries, own_series, verdict
from ptsite.compose.report.outline import report_route
from ptsite.compose.report.revisions import dated_status
from ptsite.language.wording import Wording
from ptsite.model.evaluation import SIGNAL_RANKS
from ptsite.model.views import Participation


class OwnRound:
    def __init__(self, participation: Participation) -> None:
        self.participation, self.plan = participation, participation.plan

    @cached_property
    def series(self) -> list[OwnSeries]:
        participation = self.participation
        return (
            own_series(participation.report, participation.id)
            if participation.report and participation.id
            else []
        )

    @property
    def is_under_review(self) -> bool:
        return any(series.row.is_under_review for series in self.series)

    @property
    def gravity(self) -> int:
        """Rank the worst signal. A hold counts as a warning, since the laboratory has to act."""
        if self.participation.held:
            return SIGNAL_RANKS["warning"]
        return max((SIGNAL_RANKS[series.row.signal] for series in self.series), default=0)


def worst_of_each_round_first(rounds: Sequence[OwnRound]) -> list[OwnRound]:
    """Sort a laboratory's IDs within each round, worst first. The rounds keep their order."""
    places = {folder: i for i, folder in enumerate(own_round.plan.folder for own_round in rounds)}
    return sorted(rounds, key=lambda own_round: (places[own_round.plan.folder], -own_round.gravity))


def rounds_table(rounds: Sequence[OwnRound], w: Wording) -> Table | None:
    """Tabulate how each round went. `rounds` come latest first."""

    def row(own: OwnRound) -> Row:
        participation = own.participation
        link = Link(f"rounds/{participation.plan.folder}/", public=True)
        status, outcome = w(f"status.{participation.plan.status}"), Entry("")
        if participation.held:
            outcome = Entry(w("own.withheld"), tone="muted")
        elif participation.report:
            link, status = (
                Link(report_route(participation.plan.folder)),
                dated_status(participation.report, w),
            )
        if participation.report and participation.id:
            text, tone = verdict(own.series, w)
            link, outcome = Link(OwnItems(participation).page), Entry(text, tone=tone)
        who = participation.id or (w("own.guest") if participation.guest else "")
        return Row(
            (Entry(round_title(participation), link=link), Entry(who), outcome, Entry(status))
        )

    columns = (
        Column(w("round"), "prose"),
        Column(w("id")),
        *(Column(w(key), "prose") for key in ("outcome", "report_status")),
    )
    rows = tuple(map(row, worst_of_each_round_first(rounds)))
    return Table("rounds", w("table.rounds"), columns, rows, sortable=False) if rows else None
