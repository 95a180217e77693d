import plotly.graph_objects as go

from ptsite import outcome
from ptsite.compose.blocks import Figures
from ptsite.compose.report.overview import report_pages
from ptsite.disclose.rounds import anonymous_report
from ptsite.language.wording import wording_for
from ptsite.render.web.plotly_json import plotly_figure
from tests.support import REPOSITORY, write_round


def figures_of(folder):
    report = anonymous_report(outcome(folder))
    blocks = (
        b for page in report_pages(report, wording_for()) for s in page.sections for b in s.blocks
    )
    return {f.name: f for block in blocks if isinstance(block, Figures) for f in block.figures}


def test_every_kind_of_chart_is_valid_plotly():
    figures = figures_of(REPOSITORY / "rounds/zo-2026-1")
    assert {
        "mandel-h",
        "mandel-k",
        "z",
        "zeta",
        "means-s",
        "means-U",
        "deviations",
        "distribution",
    } <= set(figures)
    for figure in figures.values():
        for _, chart in figure.views:
            assert go.Figure(plotly_figure(chart, wording_for())).data


def test_a_blunder_stands_at_the_edge_with_its_figure(tmp_path):
    figures = figures_of(write_round(tmp_path / "r", [2305, 2318, 2.31, 2311, 2299, 2320]))
    for name, label in (("means", "2.3"), ("z", "−")):
        ((_, chart),) = figures[name].views
        (mark,) = [m for trace in chart.traces for m in trace.marks if m.participant == "P03"]
        assert mark.label.startswith(label)
        assert chart.y_range[0] < mark.y < chart.y_range[1] < chart.y_range[0] + 200
    assert "P03" in str(figures["distribution"].note)


def test_cochrans_lines_are_the_critical_values_as_standard_deviations(tmp_path):
    # Five cells of two with s = 1, 1, 1, 2 and 3 times √2/2; ISO 5725-2 gives 0.841 and 0.928.
    cells = [[10, 11], [11, 12], [12, 13], [10, 12], [10, 13]]
    ((_, chart),) = figures_of(write_round(tmp_path / "r", cells))["deviations"].views
    assert [round(limit.segments[0][1] ** 2 / 8, 3) for limit in chart.limits] == [0.841, 0.928]


def test_a_chart_of_hundreds_keeps_every_bar_and_fits_a_screen(tmp_path):
    values = {f"L{n}": 50 + (n * 37 % 101) / 50 for n in range(300)}
    ((_, chart),) = figures_of(write_round(tmp_path / "r", values))["z"].views
    figure = plotly_figure(chart, wording_for())
    assert sum(len(trace.get("customdata", ())) for trace in figure["data"]) == 300
    assert len(figure["layout"]["xaxis"]["ticktext"]) <= 25
    assert figure["layout"]["meta"]["minWidth"] < 1200
