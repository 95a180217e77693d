"""A round's report and a laboratory's pages as they will be, without a build or a seal."""

from dataclasses import replace
from functools import cached_property

from ptsite.compose.report.outline import report_route
from ptsite.conclude.outcome import conclude
from ptsite.disclose.laboratories import laboratory_view, participations
from ptsite.disclose.possible_names import NameFinder, stated_methods
from ptsite.disclose.rounds import anonymous_report, with_waived_names
from ptsite.errors import Faults
from ptsite.model.outcome import Outcome
from ptsite.model.project import Project, RoundEntry
from ptsite.model.views import Participation, ReportView
from ptsite.publish.leak_check import leak_check
from ptsite.publish.pipeline import laboratory_pieces
from ptsite.publish.round import certificate_of, document_of
from ptsite.read.earlier_scores import read_earlier
from ptsite.read.loader import RoundLoader
from ptsite.read.project import round_folders
from ptsite.records.reports import REPORT_FILE
from ptsite.render.web.addresses import SealedAddresses
from ptsite.render.web.pages import WebReport
from ptsite.render.web.private import participation_items, report_items


class RoundPreview:
    """The items that a link would open, by their routes, if this round were published now."""

    def __init__(self, project: Project, entry: RoundEntry, outcome: Outcome) -> None:
        plan = replace(entry.plan, status="published")
        issued = entry.issued if outcome.source == "issued" else None
        self.project, self.entry = project, replace(entry, plan=plan, issued=issued)
        self.report = _report(project, self.entry, replace(outcome, plan=plan))
        self._of_labs: dict[str, dict[str, bytes]] = {}

    @cached_property
    def report_items(self) -> dict[str, bytes]:
        route, pdf = (
            report_route(self.entry.plan.folder),
            document_of(self.entry.issued, REPORT_FILE),
        )
        content = WebReport(self.report, pdf).content(self.report, lambda _: SealedAddresses(route))
        return {route + name: item for name, item in report_items(content).items()}

    def own(self, lab: str) -> list[Participation]:
        return [own for other, own in participations(self.entry, self.report) if other == lab]

    def item(self, lab: str | None, route: str) -> bytes | None:
        """Return an item of the report or a laboratory. Other rounds are read only if needed."""
        if lab is None or route.startswith(report_route(self.entry.plan.folder)):
            return self.report_items.get(route)
        if lab not in self._of_labs:
            self._of_labs[lab] = self._round_items(lab)
        if route not in self._of_labs[lab]:
            self._of_labs[lab] |= self._across_rounds(lab)
        return self._of_labs[lab].get(route)

    def _round_items(self, lab: str) -> dict[str, bytes]:
        name, provider = self.project.laboratories[lab].name, self.project.provider
        items: dict[str, bytes] = {}
        for own in self.own(lab):
            certificate = certificate_of(self.entry.issued, own)
            items |= participation_items(own, name, provider, certificate, "")
        return items

    def _across_rounds(self, lab: str) -> dict[str, bytes]:
        project, own = self.project, self.own(lab)
        for folder in round_folders(project.folder):
            loader = RoundLoader(folder, project.provider, project.laboratories)
            if folder.samefile(self.entry.folder) or all(
                e.lab != lab for e in loader.listed() or ()
            ):
                continue
            outcome = conclude(entry := loader.to_show(), project.provider)
            report = _report(project, entry, outcome) if outcome else None
            own += (part for other, part in participations(entry, report) if other == lab)
        earlier = read_earlier(project.folder, frozenset(project.laboratories), [], Faults())
        view = laboratory_view(replace(project, earlier=earlier), project.laboratories[lab], own)
        keys = {part.plan.folder: b"" for part in own}
        pieces = (make() for _, _, make in laboratory_pieces(view, keys))
        return {route: item for piece in pieces for route, item in piece.items()}


def _report(project: Project, entry: RoundEntry, outcome: Outcome) -> ReportView:
    if not entry.issued:
        labs = {enrolment.id: enrolment.lab for enrolment in entry.enrolments}
        finder = NameFinder(leak_check(project), labs.values())
        withheld = finder.in_methods(stated_methods(outcome, labs))
        outcome = replace(outcome, withheld_methods=tuple(withheld))
    return with_waived_names(anonymous_report(outcome), entry, project.laboratories)
