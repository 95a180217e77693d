"""Decisions, outlier tests and the degenerate cases."""

import statistics

import pytest

from tests.support import ORDINARY

PAIRS = [[x - 0.1, x + 0.1] for x in ORDINARY]
WITH_OUTLIER = [*ORDINARY, 60]


def log(found):
    core = ("cochran", "grubbs_high", "grubbs_low")
    return [
        (t["test"], t["participant"], t["verdict"]) for t in found["tests"] if t["test"] in core
    ]


def test_grubbs_removes_the_more_extreme_end_and_repeats(series):
    found = series(WITH_OUTLIER)
    assert log(found) == [
        ("grubbs_high", "P08", "outlier"),
        ("grubbs_low", "P01", "correct"),
        ("grubbs_high", "P07", "correct"),
        ("grubbs_low", "P01", "correct"),
    ]
    assert found["precision"]["s_R"] == pytest.approx(statistics.stdev(ORDINARY))
    assert found["precision"]["s_r"] is None
    row = found["by_id"]["P08"]
    assert (row["state"], row["rating"]) == ("outlier", "unsatisfactory")
    # h is taken before the removal.
    h = (60 - statistics.mean(WITH_OUTLIER)) / statistics.stdev(WITH_OUTLIER)
    assert row["h"] == pytest.approx(h)


def test_cochran_runs_first_and_names_the_replicate(series):
    cells = [[x - 0.1, x, x + 0.1] for x in ORDINARY]
    found = series([*cells, [50, 45, 50.01]])
    assert [entry[0] for entry in log(found)] == ["cochran", "cochran", "grubbs_high", "grubbs_low"]
    assert log(found)[0] == ("cochran", "P08", "outlier")
    within = next(test for test in found["tests"] if test["test"] == "grubbs_within")
    assert (within["replicate"], within["consequence"]) == (2, "advisory")
    assert (found["precision"]["s_r"], found["precision"]["r"]) == pytest.approx((0.1, 0.28))


def test_a_straggler_stays(series):
    # G = 2.19 lies between 2.126 and 2.274.
    found = series([*ORDINARY, 53.0])
    assert log(found)[0] == ("grubbs_high", "P08", "straggler")
    assert found["precision"]["p"] == 8


def test_flagging_only_makes_the_same_log(series):
    found = series(WITH_OUTLIER, exclude_outliers=False)
    assert log(found) == log(series(WITH_OUTLIER))
    assert (found["precision"]["p"], found["by_id"]["P08"]["state"]) == (8, "included")


def test_outliers_may_go_unscored(series):
    row = series(WITH_OUTLIER, score_outliers=False)["by_id"]["P08"]
    assert (row["state"], row["z"], row["rating"]) == ("outlier", None, None)


def test_a_kept_outlier_ends_the_test(series):
    found = series(WITH_OUTLIER, [{"participant": "P08", "action": "keep"}])
    assert len(log(found)) == 2
    assert found["precision"]["p"] == 8
    assert "finding_kept" in found["codes"]


def test_an_excluded_cell_is_scored_and_counts_nowhere(series):
    found, without = (
        series([*ORDINARY, 51], [{"participant": "P08", "action": "exclude"}]),
        series(),
    )
    assert (found["assigned"], found["precision"]) == (without["assigned"], without["precision"])
    row = found["by_id"]["P08"]
    assert (row["state"], row["h"]) == ("excluded", None)
    assert row["z"] == pytest.approx((51 - without["assigned"]["value"]) / without["sigma_pt"])


def test_a_withdrawn_cell_has_no_figures(series):
    row = series(WITH_OUTLIER, [{"participant": "P08", "action": "withdraw"}])["by_id"]["P08"]
    assert (row["state"], row["n"], row["mean"], row["z"]) == ("withdrawn", 0, None, None)


@pytest.mark.parametrize(
    ("sent", "decision", "n", "mean"),
    [
        (5, {"action": "exclude"}, 1, 50),
        (5, {"action": "correct", "value": "0.051 GPa"}, 2, 50.5),
        ("<5", {"action": "exclude"}, 1, 50),
        ("<5", {"action": "correct", "value": 51}, 2, 50.5),
    ],
)
def test_decisions_on_a_replicate(series, sent, decision, n, mean):
    decision |= {"participant": "P08", "replicate": 2}
    row = series([*PAIRS, [50, sent]], [decision])["by_id"]["P08"]
    assert (row["n"], row["mean"]) == (n, pytest.approx(mean))


def test_one_limit_censors_the_cell(series):
    found = series([*PAIRS, [50, "<40"], ["-", "-"]])
    assert [found["by_id"][id_]["state"] for id_ in ("P08", "P09")] == ["censored", "not_reported"]
    assert (found["by_id"]["P08"]["z"], found["precision"]["p"]) == (None, 7)


def test_a_withdrawn_series_has_no_value_even_with_a_reference(series):
    reference = {"method": "reference", "value": 50, "U": 1}
    found = series(ORDINARY, [{"measurand": "fc", "action": "withdraw"}], assigned_value=reference)
    assert (found["assigned"], found["sigma_pt"], found["codes"]) == (None, None, ["cancelled"])


def test_removing_more_than_two_ninths_is_told(series):
    assert "many_removed" not in series([*ORDINARY, 60, 500])["codes"]
    assert "many_removed" in series([*ORDINARY[1:], 60, 500])["codes"]


def test_coarse_replicates_skip_cochran(series):
    found = series([[50, 50], [51, 51], [49, 49], [52, 52], [50, 51], [48, 49]])
    assert "cochran_no_spread" in found["codes"]
    assert found["precision"]["p"] == 6


def test_equal_means_skip_grubbs_and_leave_no_robust_sigma(series):
    found = series([100] * 8 + [99])
    assert [(one["test"], one["verdict"]) for one in found["tests"]] == [
        ("robust_distance", "correct")
    ]
    assert (found["assigned"]["value"], found["assigned"]["u"], found["sigma_pt"]) == (
        100,
        None,
        None,
    )
    assert "spread_collapsed" in found["codes"]
    assert series([100] * 8 + [99], sigma_pt={"minimum": 0.5})["by_id"]["P09"]["z"] == -2


@pytest.mark.parametrize("method", ["algorithm_a", "q_hampel", "horn"])
@pytest.mark.parametrize(
    "results", [[5], [5, 6], [[0, 0]] * 6, [[0.1] * 3] * 6, ["<1"] * 5, [[1, 2]] * 5]
)
def test_degenerate_series_rate_nobody_by_a_spread_of_nothing(series, results, method):
    found = series(results, assigned_value=method)
    assert found["sigma_pt"] is None or (method == "q_hampel" and results[0] == [1, 2])
    assert all(row["z"] in (None, 0) for row in found["participants"])
    assert found["notes"]


def test_the_minimum_counts_cells_before_the_tests(series):
    assert series([50, 50.1, 49.9, 50.2])["assigned"] is None
    found = series([50, 50.1, 49.9, 50.2, 100])
    assert (found["precision"]["p"], found["assigned"]["value"]) == (4, pytest.approx(50.05))
