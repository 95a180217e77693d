"""A round's pages as HTML fragments, which a public page and a sealed file hold alike."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from ptsite.compose.blocks import Page
from ptsite.compose.report.outline import report_pdf_name
from ptsite.compose.report.overview import report_pages
from ptsite.compose.report.plan import (
    after_the_deadline,
    how_to_apply,
    milestone_name,
    plan_page,
    with_plan_document,
)
from ptsite.compose.report.revisions import imprint
from ptsite.compose.report.summaries import participant_ids
from ptsite.language.wording import Wording, wording_for
from ptsite.model.plan import Plan
from ptsite.model.provider import Provider
from ptsite.model.views import OpenView, ReportView
from ptsite.render.tables.downloads import table_files
from ptsite.render.web.addresses import Addresses, OpenAddresses, lessons_in
from ptsite.render.web.html import render

# Beyond this a menu on every page would outweigh the pages; the overview still lists all.
_LONGEST_MENU = 120


@dataclass(frozen=True)
class Fragment:
    title: str
    html: str


@dataclass(frozen=True)
class RoundContent:
    pages: Mapping[str, Fragment]
    """The pages by slug; "" is the first page."""
    files: Mapping[str, bytes]


def plan_content(view: OpenView, provider: Provider, has_plan: bool) -> RoundContent:
    w = wording_for(view.plan.language)
    page = plan_page(view.plan, provider, w, view.faults)
    page = with_plan_document(page, view.plan, w) if has_plan else page
    addresses = partial(OpenAddresses, lessons=lessons_in(w.language, provider))
    return RoundContent(_fragments([page], view.plan, None, addresses, w), {})


class WebReport:
    """A report, worded once, for its open address and for sealing."""

    def __init__(
        self, report: ReportView, pdf: bytes | None = None, has_plan: bool = False
    ) -> None:
        self.plan, self.w = report.plan, wording_for(report.plan.language)
        downloads, self.files = table_files(report.plan, report.results, self.w)
        if pdf is not None:
            self.files[report_pdf_name(report)] = pdf
            labelled = (report_pdf_name(report), self.w("download.report"))
            downloads = replace(downloads, files=(labelled, *downloads.files))
        self.pages = report_pages(report, self.w, downloads)
        if has_plan:
            self.pages[0] = with_plan_document(self.pages[0], self.plan, self.w)

    def content(self, report: ReportView, addresses: Callable[[str], Addresses]) -> RoundContent:
        return RoundContent(
            _fragments(self.pages, self.plan, report, addresses, self.w), self.files
        )


def _fragments(
    pages: Sequence[Page],
    plan: Plan,
    report: ReportView | None,
    addresses: Callable[[str], Addresses],
    w: Wording,
) -> dict[str, Fragment]:
    by_slug = {page.slug: page for page in pages}
    shared = {
        "plan": plan,
        "report": report,
        "imprint": imprint(report, w) if report else pages[0].imprint,
        "ids": participant_ids(report.results) if report else [],
        "menu": pages if 1 < len(pages) <= _LONGEST_MENU else [],
        "w": w,
    }
    return {
        page.slug: Fragment(
            f"{page.title} – {plan.code}",
            render(
                "round.html",
                page=page,
                parent=by_slug[page.slug.partition("/")[0]] if "/" in page.slug else None,
                previous=pages[index - 1] if index else None,
                next=pages[index + 1] if index + 1 < len(pages) else None,
                to=addresses(page.slug),
                **shared,
            ),
        )
        for index, page in enumerate(pages)
    }


def rounds_index(plans: Sequence[Plan], to_rounds: str, provider: Provider, heading: bool) -> str:
    """List the rounds: the next first, then those being evaluated, then the rest, latest first."""
    ordered, ended = sorted(plans, key=lambda plan: plan.when), ("published", "cancelled")
    current = (plan for plan in ordered if plan.status not in ended)
    groups = {
        "current": sorted(current, key=lambda plan: plan.status == "draft"),
        "ended": [plan for plan in reversed(ordered) if plan.status in ended],
    }
    return render(
        "rounds.html",
        groups=groups,
        to_rounds=to_rounds,
        heading=heading,
        milestone_name=milestone_name,
        how_to_apply=how_to_apply,
        after_the_deadline=after_the_deadline,
        provider=provider,
        w=wording_for(provider.language),
    )


def faults_page(faults: Sequence[str]) -> str:
    return render("faults.html", faults=faults, w=wording_for())
