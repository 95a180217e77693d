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
        one = self.participation
        return own_series(one.report, one.id) if one.report and one.id else []

    @property
    def is_under_review(self) -> bool:
        return any(one.row.is_under_review for one in self.series)

    @property
    def gravity(self) -> int:
        """A hold counts as a warning, since the laboratory has something to do."""
        if self.participation.held:
            return SIGNAL_RANKS["warning"]
        return max((SIGNAL_RANKS[one.row.signal] for one in self.series), default=0)


def worst_of_each_round_first(rounds: Sequence[OwnRound]) -> list[OwnRound]:
    """The rounds keep their order. Within one, a laboratory's IDs go by how they did."""
    places = {folder: i for i, folder in enumerate(one.plan.folder for one in rounds)}
    return sorted(rounds, key=lambda one: (places[one.plan.folder], -one.gravity))


def rounds_table(rounds: Sequence[OwnRound], w: Wording) -> Table | None:
    """From rounds the latest first."""

    def row(own: OwnRound) -> Row:
        one = own.participation
        link = Link(f"rounds/{one.plan.folder}/", public=True)
        status, outcome = w(f"status.{one.plan.status}"), Entry("")
        if one.held:
            outcome = Entry(w("own.withheld"), tone="muted")
        elif one.report:
            link, status = Link(report_route(one.plan.folder)), dated_status(one.report, w)
        if one.report and one.id:
            text, tone = verdict(own.series, w)
            link, outcome = Link(OwnItems(one).page), Entry(text, tone=tone)
        who = one.id or (w("own.guest") if one.guest else "")
        return Row((Entry(round_title(one), link=link), Entry(who), outcome, Entry(status)))

    columns = (
        Column(w("round"), "prose"),
        Column(w("id")),
        *(Column(w(key), "prose") for key in ("outcome", "report_status")),
    )
    rows = tuple(map(row, worst_of_each_round_first(rounds)))
    return Table("rounds", w("table.rounds"), columns, rows, sortable=False) if rows else None
