"""What a laboratory's pages and files are called."""

from dataclasses import dataclass

from ptsite.compose.report.revisions import dated_status, imprint
from ptsite.language.wording import Wording
from ptsite.model.text import Text, joined
from ptsite.model.views import Participation, ReportView
from ptsite.slugs import slug_of

HISTORY_PAGE = "history"


@dataclass(frozen=True)
class OwnItems:
    """The names of a participant's sealed items."""

    participation: Participation

    @property
    def page(self) -> str:
        """Return the page's address, which has no ID, since a browser's history keeps addresses."""
        return f"round/{self.participation.plan.folder}/{self.participation.entry}"

    @property
    def signals(self) -> str:
        return f"{self.page}/signals"

    @property
    def form(self) -> str:
        return f"{self.page}/form"

    @property
    def receipt(self) -> str:
        return f"{self.page}/receipt"

    def file(self, name: str) -> str:
        plan, id_ = self.participation.plan, self.participation.id or ""
        return f"{self.page}/{slug_of(plan.folder)}-{slug_of(id_)}-{name}"

    @property
    def sheet(self) -> str:
        return self.file("record.xlsx")

    @property
    def certificate(self) -> str:
        return self.file("certificate.pdf")

    @property
    def data(self) -> str:
        return self.file("results.csv")


def round_title(participation: Participation) -> str:
    return f"{participation.plan.code}: {participation.plan.title}"


def identity(participation: Participation, report: ReportView, w: Wording) -> Text:
    simulated = w("simulated.short") if participation.plan.simulated else None
    who = w("own.id", id=participation.id) if participation.id else w("own.guest")
    return joined(" · ", [who, dated_status(report, w), simulated])


def own_imprint(participation: Participation, report: ReportView, w: Wording) -> Text:
    return joined(" · ", [imprint(report, w), w("own.id", id=participation.id)])


def task_subtitle(participation: Participation, w: Wording) -> Text:
    simulated = w("simulated.short") if participation.plan.simulated else None
    return joined(" · ", [round_title(participation), w("own.id", id=participation.id), simulated])
