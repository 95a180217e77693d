"""One round, from what was read to its open pages and sealed files."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from ptsite.compose.report.outline import report_route
from ptsite.conclude.approval import lacking_approval
from ptsite.conclude.outcome import conclude
from ptsite.disclose.laboratories import participations
from ptsite.disclose.leaks import LeakCheck
from ptsite.disclose.possible_names import (
    NameFinder,
    StatedMethod,
    prose_of,
    stated_methods,
    withheld_warnings,
)
from ptsite.disclose.rounds import anonymous_report, open_view, waived_labs, with_waived_names
from ptsite.errors import Fault, Faults, Place
from ptsite.model.plan import Plan
from ptsite.model.project import Project, RoundEntry
from ptsite.model.record import Issued
from ptsite.model.views import Participation, ReportView
from ptsite.publish.certificates import verifiable
from ptsite.records.reports import REPORT_FILE
from ptsite.render.web.addresses import OpenAddresses, SealedAddresses, lessons_in
from ptsite.render.web.pages import RoundContent, WebReport, plan_content
from ptsite.render.web.private import participation_items, report_items
from ptsite.seal.envelope import SealedFiles, sealed_files
from ptsite.seal.keys import Secret, sheet_code


@dataclass(frozen=True)
class ScreenedTexts:
    """The texts of a round that were searched for possible names, to be searched again later."""

    enrolled: frozenset[str]
    prose: list[str]
    allowed: frozenset[str]
    methods: list[StatedMethod]
    withheld: dict[str, str]

    def hold(self, leaks: LeakCheck, folder: Path) -> bool:
        """Tell whether the laboratories, as they are now, give the same findings."""
        finder = NameFinder(leaks, self.enrolled)
        is_same = finder.in_methods(self.methods) == self.withheld
        return is_same and not finder.in_prose(self.prose, self.allowed, Place(folder))


@dataclass(frozen=True)
class BuiltRound:
    plan: Plan
    """With the status that the site shows."""
    plan_pdf: Path | None
    open: RoundContent
    openly_named: frozenset[str]
    key: bytes | None
    sealed: SealedFiles
    participations: list[tuple[str, Participation]]
    warnings: list[Fault]
    screened: ScreenedTexts


def build_round(
    entry: RoundEntry,
    project: Project,
    secret: Secret | None,
    leaks: LeakCheck,
    preview: bool,
    before: SealedFiles | None = None,
    needs_pages: Callable[[ReportView], bool] = lambda _: True,
) -> BuiltRound:
    """Build a round's pages and sealed files. `before` are those of an earlier build."""
    place, outcome, before = Place(entry.folder), conclude(entry, project.provider), before or {}
    warnings = list(outcome.warnings if outcome else ())
    is_shown = entry.plan.status == "published"
    if (
        outcome
        and is_shown
        and (fault := lacking_approval(entry, outcome, "the site shows no scores"))
    ):
        warnings.append(fault)
        if not preview:
            entry, outcome = replace(entry, plan=replace(entry.plan, status="draft")), None
    plan, issued = entry.plan, entry.issued
    report = web = None
    enrolled = frozenset(enrolment.lab for enrolment in entry.enrolments)
    finder, methods, withheld = NameFinder(leaks, enrolled), [], {}
    if outcome and not issued:
        methods = stated_methods(outcome, {row.id: row.lab for row in entry.enrolments})
        withheld = finder.in_methods(methods)
        outcome = replace(outcome, withheld_methods=tuple(withheld))
        warnings += withheld_warnings(withheld, place)
    if outcome:
        report = with_waived_names(anonymous_report(outcome), entry, project.laboratories)
    if report and needs_pages(report):
        web = WebReport(report, document_of(issued, REPORT_FILE), has_plan=bool(entry.plan_pdf))

    view, lessons = open_view(entry, report, preview), lessons_in(plan.language, project.provider)
    shown = (
        web.content(view.report, lambda slug: OpenAddresses(slug, lessons))
        if web and view.report
        else plan_content(view, project.provider, bool(entry.plan_pdf))
    )
    own = participations(entry, report)
    audience = [project.laboratories[lab] for lab, participation in own if participation.report]
    private = None
    if web and report and audience:
        private = web.content(report, lambda _: SealedAddresses(report_route(plan.folder), lessons))

    named = entry.may_name | waived_labs(entry)
    openly_named = named if view.report else entry.may_name
    faults = _leaks_in(shown, leaks, openly_named, place)
    # Beside an open report, the private one differs only in its links.
    faults += _leaks_in(private, leaks, named, place) if private and not view.report else []
    Faults(list(dict.fromkeys(faults))).raise_errors()
    if report:
        check_pictures(report, leaks, named, entry.folder)
    prose = [] if issued else prose_of(plan, report if view.report or audience else None)
    screened = ScreenedTexts(
        enrolled, prose, named if report else entry.may_name, methods, withheld
    )
    Faults([*finder.in_prose(prose, screened.allowed, place)]).raise_errors()

    key, sealed = None, SealedFiles()
    if secret and private:
        key = secret.round_key(plan.folder, audience)
        sealed |= sealed_files(key, report_items(private), before)
    for lab, participation in own:
        if secret:
            laboratory = project.laboratories[lab]
            link_key = secret.link_key(laboratory)
            code = sheet_code(link_key, plan.folder, participation.id or "")
            items = participation_items(
                participation,
                laboratory.name,
                project.provider,
                certificate_of(issued, participation),
                code,
            )
            sealed |= sealed_files(link_key, items, before)
    sealed |= verifiable(entry, before) if secret else {}
    return BuiltRound(
        plan, entry.plan_pdf, shown, openly_named, key, sealed, own, warnings, screened
    )


def document_of(issued: Issued | None, name: str | None) -> bytes | None:
    return (issued.folder / name).read_bytes() if issued and name else None


def certificate_of(issued: Issued | None, participation: Participation) -> bytes | None:
    if issued and participation.id and participation.has_certificate:
        if reissue := issued.reissues.get(participation.id):
            return reissue.file.read_bytes()
        return document_of(issued, issued.record.recipients[participation.id].certificate)
    return None


def _leaks_in(
    content: RoundContent, leaks: LeakCheck, named: frozenset[str], place: Place
) -> list[Fault]:
    faults = leaks.in_texts([page.html for page in content.pages.values()], named, place)
    for name, data in content.files.items():
        # The PDF and the workbook have no text but that of the pages and the CSV files.
        if not name.endswith((".pdf", ".xlsx")):
            faults += leaks.in_file(data, named, place)
    return faults


def check_pictures(
    report: ReportView, leaks: LeakCheck, named: frozenset[str], folder: Path
) -> None:
    """Search the pictures' text and metadata. What a photograph shows, only a reader can check."""
    faults = Faults()
    for picture in report.statements.pictures:
        faults.errors += leaks.in_file(picture.content, named, Place(folder / picture.name))
    faults.raise_errors()
