"""One laboratory's rounds, as the provider may see them: holds do not apply."""

from dataclasses import replace

from ptsite.conclude.outcome import conclude
from ptsite.disclose.laboratories import laboratory_view, participations
from ptsite.disclose.rounds import anonymous_report
from ptsite.errors import Faults, Place
from ptsite.model.names import folded
from ptsite.model.project import Project
from ptsite.model.views import LaboratoryView, Participation
from ptsite.read.roster import check_laboratory


def rounds_of(project: Project, lab: str, scheme: str | None) -> LaboratoryView:
    faults, own = Faults(), list[Participation]()
    with faults.reading(Place(project.folder / "laboratories.csv")):
        check_laboratory(lab, project.laboratories)
    faults.raise_errors()
    for entry in project.rounds:
        rows = tuple(
            replace(enrolment, hold=False) for enrolment in entry.enrolments if enrolment.lab == lab
        )
        is_wanted = rows and (scheme is None or folded(entry.plan.scheme) == folded(scheme))
        if outcome := is_wanted and conclude(entry, project.provider):
            own += (
                participation
                for _, participation in participations(
                    replace(entry, enrolments=rows), anonymous_report(outcome)
                )
            )
    view = laboratory_view(project, project.laboratories[lab], own)
    earlier = (
        past for past in view.earlier if scheme is None or folded(past.scheme) == folded(scheme)
    )
    return replace(view, earlier=tuple(earlier))
