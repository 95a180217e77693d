"""The report's sections on test items, methods and pairs of levels."""

import pytest

import ptsite
from ptsite.compose.blocks import Notice
from ptsite.compose.report.outline import Chapter
from ptsite.compose.report.series import chapter_pages
from ptsite.language.wording import wording_for
from tests.support import ORDINARY, STRENGTH, write_round

RESULTS = "\n".join(
    [
        "participant,measurand,level,value,method",
        *(f"P{i},fc,A,{x},{'wet' if i % 2 else 'dry'}" for i, x in enumerate([*ORDINARY, 500])),
        *(f"P{i},fc,B,{x + 10:.1f},wet" for i, x in enumerate([*ORDINARY, 50])),
    ]
)
STUDIES = {
    "homogeneity.csv": "item,measurand,level,value 1,value 2\n1,fc,A,50,50.1\n2,fc,A,50.1,50\n",
    "stability.csv": "item,measurand,level,value\n3,fc,A,50.351\n",
}


@pytest.fixture
def evaluation(tmp_path):
    keys = {
        "measurands": [STRENGTH | {"levels": ["A", "B"]}],
        "evaluation": {"sigma_pt": {"value": 1}},
    }
    return ptsite.evaluate_round(
        ptsite.read_round(write_round(tmp_path / "r", RESULTS, STUDIES, **keys))
    )


@pytest.fixture
def pages(evaluation):
    series = tuple(zip("AB", evaluation.results, strict=True))
    made = chapter_pages(Chapter(evaluation.plan.measurands[0], "fc", series), wording_for())
    return {page.slug: {part.anchor: part.blocks for part in page.sections} for page in made}


def test_a_failed_study_is_stated_beside_the_scores(pages):
    notice = pages["A"]["scores"][0]
    assert isinstance(notice, Notice) and "not stable enough" in str(notice.text)
    stability = [str(entry.text) for entry in pages["A"]["items"][0].rows[-1].entries]
    assert stability[1:] == ["0.3010", "0.3000", "✗\xa0not met"]
    assert "items" not in pages["B"] and not isinstance(pages["B"]["scores"][0], Notice)


def test_methods_are_shown_only_where_there_are_two(pages):
    rows = [[entry.text for entry in row.entries] for row in pages["A"]["methods"][0].rows]
    assert [row[:5] for row in rows] == [
        ["dry", "4", "4", "49.95", "50.00"],
        ["wet", "4", "3", "50.00", "49.97"],
    ]
    assert "methods" not in pages["B"]


def test_the_youden_plot_draws_the_means_and_names_who_is_beyond_it(pages):
    (figure,) = pages["fc"]["youden"][0].figures
    marks = [mark for trace in figure.views[0][1].traces for mark in trace.marks]
    assert [mark.x for mark in marks] == pytest.approx(ORDINARY)
    assert [mark.y - 10 for mark in marks] == pytest.approx(ORDINARY)
    assert "Too far off to be drawn: P7." in str(figure.note)


def test_the_tables_have_the_studies_and_methods(evaluation):
    tables = ptsite.evaluation_tables(evaluation)
    assert tables["items"][["study", "g", "sufficient"]].to_numpy().tolist() == [
        ["homogeneity", 2, True],
        ["stability", 1, False],
    ]
    assert tables["methods"]["participants"].tolist() == [4, 4, 8]
