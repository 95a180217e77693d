"""The report on paper is short, and still has every participant's figures."""

import io
from dataclasses import replace

import pytest
from pypdf import PdfReader

import ptsite
from ptsite.compose.report_and_certificate import paper_report
from ptsite.disclose.rounds import anonymous_report
from ptsite.language.wording import wording_for
from ptsite.read.project import shared_project
from ptsite.render.pdf.documents import report_json
from ptsite.workflow.round_folder import typesetter
from tests.benchmark.projects import simulated_round
from tests.support import REPOSITORY

W = wording_for()


def typeset(tmp_path, series, laboratories):
    folder = simulated_round(tmp_path / "rounds/r", series, laboratories, levels=3)
    report = anonymous_report(replace(ptsite.outcome(folder), doubts=()))
    with typesetter(shared_project(folder.parent), folder) as press:
        pdf = press.pdf("report", report_json(paper_report(report, W), W))
    return report, [
        " ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages
    ]


@pytest.mark.parametrize(("series", "laboratories", "most"), [(33, 22, 48), (3, 30, 12)])
def test_a_series_takes_one_page_with_all_its_participants(tmp_path, series, laboratories, most):
    report, pages = typeset(tmp_path, series, laboratories)
    own_pages = [page for page in pages if "Results as sent, and scores [" in page]
    assert len(pages) <= most and len(own_pages) == series
    for result, page in zip(report.results, own_pages, strict=True):
        for row in result.participants:
            assert (
                row.id in page and f"{row.z:.2f}".replace("-", "−").replace("−0.00", "0.00") in page
            )
        assert "Cochran" in page and "Grubbs" in page
    assert "satisfactory" in pages[1] and "Summary" in pages[1]
    assert " ".join(pages).count("A z-score is") == 1


def test_a_series_that_is_a_little_too_long_is_fitted_to_its_page():
    folder = REPOSITORY / "rounds/zo-2026-1"
    report = anonymous_report(ptsite.outcome(folder))
    document = report_json(paper_report(report, W), W)
    unfitted = [chapter | {"is-one-sheet": False} for chapter in document["chapters"]]
    with typesetter(shared_project(folder.parent), folder, report.statements.pictures) as press:
        pdfs = [press.pdf("report", document | own) for own in ({}, {"chapters": unfitted})]
    fitted, natural = (PdfReader(io.BytesIO(pdf)) for pdf in pdfs)
    starts = list(map(fitted.get_destination_page_number, fitted.outline))[-len(unfitted) :]
    assert starts == list(range(starts[0], len(fitted.pages)))
    assert len(natural.pages) > len(fitted.pages)
