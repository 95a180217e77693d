"""The names under which a report's items are found."""

from ptsite.model.views import ReportView
from ptsite.slugs import slug_of


def report_route(folder: str) -> str:
    """Items under this route are opened with the round's key, not the laboratory's."""
    return f"report/{folder}/"


def report_pdf_name(report: ReportView) -> str:
    return f"{slug_of(report.plan.folder)}-report-{report.revisions[-1].number}.pdf"
