import plotly.graph_objects as go
import pytest

import ptsite
from tests.providers import VALUES
from tests.support import REPOSITORY, evaluated, write_round


def test_the_charts_have_the_evaluation_s_figures_and_real_colours(tmp_path):
    withdrawal = {"participant": "77", "action": "withdraw", "reason": "Asked to"}
    folder = write_round(tmp_path / "r", VALUES | {"77": 7654.321}, decisions=[withdrawal])
    figures = ptsite.figures(ptsite.evaluate_round(ptsite.read_round(folder)))
    assert {type(figure) for figure in figures.values()} == {go.Figure}
    bars = [trace for trace in figures["fc/z"].data if trace.type == "bar"]
    drawn = {id_: y for trace in bars for id_, y in zip(trace.customdata, trace.y, strict=True)}
    scores = {row["id"]: row["z"] for row in evaluated(folder)[0]["participants"] if row["n"]}
    assert drawn == pytest.approx(scores, abs=0.005)
    assert bars[0].marker.color == "#2a6bb0"
    whole = "".join(figure.to_json() for figure in figures.values())
    assert ("var(" in whole, "7654" in whole) == (False, False)


def test_every_chart_of_a_report_has_its_name():
    names = set(ptsite.figures(ptsite.outcome(REPOSITORY / "rounds/zo-2026-1")))
    assert names > {
        "rm/mandel-h",
        "rm/mandel-k",
        "rm/youden-1",
        "rm/10-mm/z",
        "rm/16-mm/homogeneity",
    }
