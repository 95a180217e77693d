"""Figures worked by hand or by another route. The published ones are in tests/validation."""

import math
from itertools import islice

import numpy as np
import pytest
from scipy import stats

from ptsite.stats.algorithm_a import algorithm_a, algorithm_a_limit, algorithm_a_passes
from ptsite.stats.arrays import commonest_count, mean_and_deviation, merge_ties
from ptsite.stats.correlation import rank_correlation
from ptsite.stats.grubbs_pair import grubbs_pair_critical
from ptsite.stats.homogeneity import item_spread
from ptsite.stats.horn import horn_pivots, horn_quantile
from ptsite.stats.mandel import mandel_h, mandel_k
from ptsite.stats.modes import two_groups
from ptsite.stats.outliers import cochran, grubbs
from ptsite.stats.precision import precision
from ptsite.stats.sigma_models import horwitz


def test_figures_that_are_equal_on_paper_stay_equal():
    assert mean_and_deviation([0.1, 0.1, 0.1]) == (0.1, 0)
    assert mean_and_deviation([0.1, 0.2, -0.3])[0] == 0
    assert mean_and_deviation([4.0]) == (4, None)
    assert merge_ties(np.array([0.1 + 0.2, 1.0, 0.3, 0.300001])).tolist() == [0.3, 1, 0.3, 0.300001]


def test_a_small_spread_survives_a_large_value():
    assert mean_and_deviation([1e9 + 0.1, 1e9 + 0.2, 1e9 + 0.3])[1] == pytest.approx(0.1, rel=1e-5)


def test_the_commonest_count_is_the_smaller_on_a_tie():
    assert commonest_count(np.array([3, 3, 2, 2, 6])) == 2


def test_h_is_about_the_mean_of_all_results():
    # m = (1 + 2 + 2·6)/4 = 3.75, and the squares sum to 15.6875.
    expected = np.array([-2.75, -1.75, 2.25]) / math.sqrt(15.6875 / 2)
    assert mandel_h([1, 2, 6], [1, 1, 2]) == pytest.approx(expected)
    assert mandel_h([0.3, 0.1 + 0.2, 0.3]) is None


def test_k_is_against_the_root_mean_square():
    assert mandel_k([1, 1, 5]) == pytest.approx([1 / 3, 1 / 3, 5 / 3])
    assert mandel_k([0, 0, 0]) is None


def test_precision_is_the_analysis_of_variance():
    cells = [[1.0, 2.0], [4.0], [5.0, 6.0, 10.0]]
    found = precision([1.5, 4, 7], [0.5**0.5, 0, 7**0.5], [2, 1, 3])
    within = (0.5 + 14) / 3
    between = stats.f_oneway(*cells).statistic * within
    assert found.mean == pytest.approx(28 / 6)
    assert found.s_r**2 == pytest.approx(within)
    assert found.s_L**2 == pytest.approx((between - within) / ((6 - 14 / 6) / 2))


def test_a_between_variance_that_is_zero_on_paper_is_zero():
    # s_d² = 2 × 0.01 = s_r²
    assert precision([0.1, 0.2, 0.3], [0.02**0.5] * 3, [2] * 3).s_L == 0
    assert precision([1.1, 1.2, 1.3], [0.02**0.5] * 3, [2] * 3).s_L == 0


@pytest.mark.parametrize("seed", range(10))
def test_algorithm_a_ends_at_its_fixed_point(seed):
    values = np.random.default_rng(seed).standard_t(2, 5 + 3 * seed)
    found = algorithm_a(values)
    clipped = values.clip(found.mean - 1.5 * found.deviation, found.mean + 1.5 * found.deviation)
    assert clipped.mean() == pytest.approx(found.mean, abs=1e-8)
    assert 1.134 * clipped.std(ddof=1) == pytest.approx(found.deviation, rel=1e-8)


def test_algorithm_a_with_a_median_deviation_of_zero():
    assert algorithm_a([5, 5, 5, 5, 4, 6, 7]).deviation > 0.5
    collapsed = algorithm_a([5] * 9 + [6])
    assert (collapsed.mean, collapsed.deviation) == (5, None)


@pytest.mark.parametrize(("p", "depth"), [(4, 1), (5, 2), (8, 2), (9, 3), (11, 3), (20, 5)])
def test_horn_pivots(p, depth):
    pivots = horn_pivots(range(p, 0, -1))
    assert (pivots.low, pivots.high) == (depth, p + 1 - depth)


@pytest.mark.parametrize(("p", "depth"), [(4, 1), (5, 2), (11, 3), (20, 5)])
def test_horn_quantile_is_exceeded_in_one_sample_of_twenty(p, depth):
    ordered = np.sort(np.random.default_rng(p).normal(size=(100_000, p)))
    low, high = ordered[:, depth - 1], ordered[:, -depth]
    ratio = (low + high) / 2 / (high - low)
    assert np.mean(np.abs(ratio) > horn_quantile(p)) / 2 == pytest.approx(0.05, abs=0.0015)
    for tail in (0.025, 0.001):
        beyond = np.mean(np.abs(ratio) > horn_quantile(p, 1 - tail)) / 2
        assert beyond == pytest.approx(tail, abs=4 * (tail / 2 / len(ratio)) ** 0.5)


def test_the_pair_test_keeps_its_level_beyond_the_printed_table():
    ordered = np.sort(np.random.default_rng(0).normal(size=(40_000, 100)))
    ratio = ordered[:, :-2].var(axis=1) * 98 / (ordered.var(axis=1) * 100)
    assert np.mean(ratio < grubbs_pair_critical(100, 0.05)) == pytest.approx(0.025, abs=0.0025)


def test_horwitz_in_its_three_ranges():
    assert horwitz(1e-8) == pytest.approx(2.2e-9)
    # Horwitz's rule of thumb: 4 % at 1 %.
    assert horwitz(0.01) == pytest.approx(0.0004, rel=0.001)
    assert horwitz(0.25) == pytest.approx(0.005)


def test_item_spread_with_unequal_and_single_measurements():
    # Means 2, 6 and 10; within (2 + 2)/3; the mean of 1/m is (1/2 + 1/3 + 1)/3.
    found = item_spread([[1, 3], [5, 6, 7], [10]])
    assert (found.mean, found.s_x, found.s_w**2) == pytest.approx((6, 4, 4 / 3))
    assert found.s_s**2 == pytest.approx(16 - 4 / 3 * 11 / 18)
    single = item_spread([[1], [2], [3]])
    assert (single.s_s, single.s_w, single.extended_limit(1)) == (1, None, None)


@pytest.mark.parametrize("seed", range(5))
def test_rank_correlation_is_spearmans(seed):
    a, b = np.random.default_rng(seed).integers(0, 5, (2, 12))
    assert rank_correlation(a, a + b) == pytest.approx(stats.spearmanr(a, a + b).statistic)
    assert rank_correlation(a, [1] * 12) is None


def test_two_groups_are_found_with_their_medians():
    found = two_groups([9.8, 9.9, 10, 10.1, 10.2, 10.3, 9.7, 14.9, 15, 15.1, 15.3])
    assert (found.low, found.high, found.low_count, found.high_count) == (10, 15.05, 7, 4)


@pytest.mark.parametrize(
    "values",
    [
        [],
        [5] * 20,
        [5] * 50 + [6] * 50,
        list(range(200)),
        [1, 1.1, 1.2, 1.3, 9, 9.1, 9.2, 9.3],
        [*np.linspace(9, 11, 18), 50, 50.1],
    ],
    ids=["none", "equal", "coarse rounding", "flat", "too few", "two outliers"],
)
def test_what_is_not_two_groups(values):
    assert two_groups(values) is None


@pytest.mark.parametrize(
    "call",
    [
        lambda: algorithm_a([]),
        lambda: algorithm_a([1, math.nan]),
        lambda: mandel_h([1, 2]),
        lambda: horn_pivots([1, 2, 3]),
        lambda: cochran([0, 0, 0], 2),
        lambda: grubbs([1, 1, 1], "high"),
    ],
)
def test_impossible_input_is_refused(call):
    with pytest.raises(ValueError, match="needs"):
        call()


def passes_to_the_end(values):
    """Algorithm A as the standard words it, on distinct values with their counts."""
    p = sum(values.values())
    x, s = 50.0, 1.0
    while s > 1e-7:
        clipped = [(min(max(v, x - 1.5 * s), x + 1.5 * s), n) for v, n in values.items()]
        next_x = sum(v * n for v, n in clipped) / p
        next_s = 1.134 * math.sqrt(sum(n * (v - next_x) ** 2 for v, n in clipped) / (p - 1))
        if abs(next_s - s) + abs(next_x - x) < 1e-14:
            return x, s
        x, s = next_x, next_s
    return x, 0


@pytest.mark.parametrize(
    "counts",
    [
        {50: 179, 49: 47, 51: 47},
        {50: 170, 50.001: 11, 49: 47, 51: 47},
        {50: 60, 50.01: 5, 49.98: 2, 49: 14, 53: 20},
    ],
)
def test_algorithm_a_reaches_a_slow_limit_without_its_passes(counts, monkeypatch):
    made = []

    def counted(values):
        for step in algorithm_a_passes(values):
            made.append(step)
            yield step

    monkeypatch.setattr("ptsite.stats.algorithm_a.algorithm_a_passes", counted)
    found = algorithm_a([value for value, count in counts.items() for _ in range(count)])
    assert len(made) == 1001
    assert (found.mean, found.deviation or 0) == pytest.approx(passes_to_the_end(counts), rel=1e-7)


@pytest.mark.parametrize("seed", range(40))
def test_the_solved_limit_of_algorithm_a_is_where_the_passes_lead(seed):
    draw = np.random.default_rng(seed)
    values = (draw.standard_t(2, 3 + seed) + draw.exponential(2, 3 + seed) ** 2).round(seed % 3 - 1)
    x, s, _ = next(islice(algorithm_a_passes(values), 3000, None))
    assert algorithm_a_limit(values) == pytest.approx((x, s), abs=1e-7)
