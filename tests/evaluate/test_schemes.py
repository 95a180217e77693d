"""Expected figures are worked by hand, or with the standard library."""

import math
import statistics

import pytest

import ptsite
from tests.support import STRENGTH, write_round

approx = pytest.approx
SPREAD = [10.0, 10.1, 10.3, 10.6, 11.0, 11.5]
AT_50 = {"method": "reference", "value": 50}
BEND = {"unit": None, "kind": "nominal", "categories": ["no crack", "crack"]}
FROST = {"unit": None, "kind": "ordinal", "categories": ["F1", "F2", "F4", "F8"]}


def table(header, *rows):
    lines = (f"P{i:02},fc,{row}" for i, row in enumerate(rows, start=1))
    return "\n".join([f"participant,measurand,{header}", *lines, ""])


def column(found, name):
    return [row[name] for row in found["participants"]]


# The median is 10.45, the distances' median 0.4, and the quartiles are 10.15 and 10.9.
@pytest.mark.parametrize(
    ("sigma", "size", "s"),
    [
        ("made", 1.483 * 0.4, 1.483 * 0.4),
        ("niqr", 0.7413 * 0.75, 0.7413 * 0.75),
        ("sd", statistics.stdev(SPREAD), 1.483 * 0.4),
    ],
)
def test_the_median_takes_its_uncertainty_from_made_unless_niqr_is_chosen(series, sigma, size, s):
    found = series(SPREAD, assigned_value="median", sigma_pt=sigma)
    assert (found["assigned"]["value"], found["sigma_pt"]) == approx((10.45, size))
    assert found["assigned"]["u"] == approx(1.25 * s / math.sqrt(6))


def test_the_mean_is_that_of_the_cells_left(series):
    assigned = series([*SPREAD, 99], assigned_value="mean")["assigned"]
    assert assigned["value"] == approx(63.5 / 6)
    assert assigned["u"] == approx(statistics.stdev(SPREAD) / math.sqrt(6))


@pytest.mark.parametrize(
    ("method", "sigma", "last"), [("median", "made", 6), ("median", "niqr", 6), ("mean", "sd", 5)]
)
def test_a_spread_of_zero_leaves_what_rests_on_it_undefined(series, method, sigma, last):
    found = series([5, 5, 5, 5, last], assigned_value=method, sigma_pt=sigma)
    assert (found["assigned"]["value"], found["assigned"]["u"], found["sigma_pt"]) == (
        5,
        None,
        None,
    )
    assert set(column(found, "rating")) == {None}


@pytest.mark.parametrize(
    ("p", "sigma", "advised"), [(11, "made", True), (12, "made", False), (11, "robust", False)]
)
def test_a_spread_of_few_is_advised_against(series, p, sigma, advised):
    assert ("few_for_spread" in series(range(50, 50 + p), sigma_pt=sigma)["codes"]) == advised


def test_a_reference_without_U_gives_only_z(series):
    found = series(table("value,U", "51,1"), assigned_value=AT_50, sigma_pt={"value": 2})
    row = found["by_id"]["P01"]
    assert [row[name] for name in ("z", "z_prime", "zeta", "En")] == [0.5, None, None, None]
    assert "reference_without_U" in found["codes"]


@pytest.mark.parametrize(
    ("own", "k_X", "over", "notes"),
    [
        ("2,1", 2, (4, 1), ["En_widened"]),
        ("2,1.59", 2, (4 / 1.59, 1), ["En_widened"]),
        ("0.7,1.6", 2.6, (0.7, 1), []),
        ("2,2", 1, (2, 2), ["En_reference_widened"]),
        ("2,3", 3, (2, 1), ["En_large_k", "En_reference_large_k"]),
    ],
)
def test_En_compares_uncertainties_at_about_95_percent(series, own, k_X, over, notes):
    reference = AT_50 | {"U": 1, "k": k_X}
    found = series(table("value,U,k", f"53,{own}"), assigned_value=reference, score="En")
    assert found["by_id"]["P01"]["En"] == approx(3 / math.hypot(*over))
    assert (found["by_id"]["P01"]["U"], found["assigned"]["U"]) == (float(own.split(",")[0]), 1)
    assert [code for code in found["codes"] if code.startswith("En")] == notes


@pytest.mark.parametrize(
    "tolerance", [{"percent": 4}, {"value": "0.002 GPa", "percent": 1}, {"value": 1, "percent": 4}]
)
def test_a_tolerance_is_held_against_the_printed_score(series, tolerance):
    found = series([51.998, 51.999, 48, 49], assigned_value=AT_50, score="P_A", tolerance=tolerance)
    assert found["tolerance"] == approx(2)
    assert column(found, "P_A") == approx([99.9, 99.95, -100, -50])
    assert column(found, "D_percent") == approx([3.996, 3.998, -4, -2])
    assert [one == "satisfactory" for one in column(found, "rating")] == [True, False, False, True]


def test_a_share_of_zero_is_no_tolerance(series):
    found = series([1], assigned_value=AT_50 | {"value": 0}, score="P_A", tolerance={"percent": 5})
    row = found["by_id"]["P01"]
    assert (row["D"], row["D_percent"], row["P_A"], row["rating"]) == (1, None, None, None)
    assert "tolerance_zero" in found["codes"]


@pytest.mark.parametrize(
    ("sent", "limit_z", "rating"),
    [
        (["<47", "<40"], -3, "unsatisfactory"),
        (["≤47.5"], -2.5, "questionable"),
        (["<47.996"], -2.004, None),
        (["<55"], 5, None),
        ([">52.5", ">60"], 2.5, "questionable"),
        ([">40"], -10, None),
        (["<0.04 GPa"], -10, "unsatisfactory"),
        (["<40", "41"], None, None),
        (["<40", ">60"], None, None),
        (["<LOQ"], None, None),
    ],
)
def test_a_limit_is_rated_only_where_it_contradicts_X(series, sent, limit_z, rating):
    settings = {"assigned_value": AT_50, "sigma_pt": {"value": 1}}
    row = series([sent], rate_limits=True, **settings)["by_id"]["P01"]
    assert (row["state"], row["z"], row["rating"]) == ("censored", None, rating)
    assert row["limit_z"] == (limit_z and approx(limit_z))
    assert series([sent], **settings)["by_id"]["P01"]["rating"] is None


def test_a_decision_can_leave_a_limit_alone_in_its_cell(series):
    dropped = [{"action": "exclude", "participant": "P01", "replicate": 2}]
    settings = {"assigned_value": AT_50, "sigma_pt": {"value": 1}, "rate_limits": True}
    assert series([["<40", "41"]], dropped, **settings)["by_id"]["P01"]["limit_z"] == -10


ICP, XRF = [20.0, 20.1, 20.2, 20.3, 20.4, 23.0], [24.0, 24.2, 24.4, 24.6, 24.8]
GROUPED = table(
    "value,method", *(f"{x},i cp" for x in ICP), *(f"{x},XRF" for x in XRF), "22,AAS", "22.5,"
)


def test_a_group_is_evaluated_as_if_it_were_the_series(series):
    found = series(GROUPED, measurand={"methods": ["ICP"]}, by_method=True, score="auto")
    together, scored = series(GROUPED, score="auto"), []
    for group, alone in zip(found["groups"], (ICP, XRF), strict=True):
        own = series(alone, score="auto")
        assert (group["assigned"], group["sigma_pt"]) == (own["assigned"], own["sigma_pt"])
        assert (group["p"], group["score"]) == (5, "z_prime")
        assert "few_for_spread" in [note["code"] for note in group["notes"]]
        scored += own["participants"]
    for name in ("state", "z", "rating"):
        assert column(found, name) == [row[name] for row in scored + together["participants"][11:]]
    assert (found["by_id"]["P06"]["state"], together["by_id"]["P06"]["state"]) == (
        "outlier",
        "included",
    )
    assert column(found, "group") == ["ICP"] * 6 + ["XRF"] * 5 + [None] * 2
    for name in ("assigned", "sigma_pt", "tests", "precision", "mandel"):
        assert found[name] == together[name]
    assert [one["p"] for one in found["methods"]] == [6, 5, 1, 1]


def test_a_group_needs_enough_cells_and_scores_its_excluded_ones(series):
    out = [
        {"action": "exclude", "participant": "P06"},
        {"action": "withdraw", "participant": "P07"},
    ]
    found = series(GROUPED, out, by_method=True, assigned_value="mean", sigma_pt={"value": 1})
    assert [group["method"] for group in found["groups"]] == ["i cp"]
    assert found["by_id"]["P06"]["z"] == approx(23.0 - 20.2)
    assert found["by_id"]["P08"]["group"] is None


def test_counts_are_evaluated_as_logarithms(series):
    results = table(
        "value 1,value 2,unit,U", "100,10000,,500", "1e5,1e5,1/kg,20 %", "0,10,,", "<10,<1,,"
    )
    found = series(
        results,
        measurand={"unit": "1/g", "replicates": 2},
        files={"homogeneity.csv": "item,measurand,value\n1,fc,10\n2,fc,1000\n"},
        scale="log10",
        assigned_value={"method": "reference", "value": "1e6 1/kg", "U": 200},
        sigma_pt={"value": "0.25 log"},
        rate_limits=True,
    )
    assert (found["scale"], found["unit"], found["homogeneity"]["mean"]) == ("log10", "1/g", 2)
    assert (found["assigned"]["value"], found["assigned"]["u"]) == approx((3, 0.1 / math.log(10)))
    assert column(found, "z") == [0, -4, None, None]
    assert column(found, "U")[:2] == approx([0.5 / math.log(10), 0.2 / math.log(10)])
    assert column(found, "limit_z") == [None, None, None, -8]
    assert (found["by_id"]["P03"]["state"], "zero_count" in found["codes"]) == ("censored", True)


@pytest.mark.parametrize(
    ("measurand", "sent", "settings", "expected"),
    [
        (BEND, "NO CRACK,nocrack,no crack,no crack,crack", {}, "no crack"),
        (BEND, "crack,crack,crack,crack,no crack,no crack", {}, "category_disputed"),
        (BEND, "crack,crack,crack,crack,no crack,no crack", {"agreement": 66.6}, "crack"),
        (BEND, "crack,crack,crack,no crack,no crack,no crack", {"agreement": 0}, "category_tie"),
        (BEND, "crack,crack,crack,crack", {}, "category_too_few"),
        (BEND, "crack", {"assigned_value": AT_50 | {"value": "No crack"}}, "no crack"),
        (FROST, "F1,F1,F2,F2,F4", {}, "F2"),
        (FROST, "F1,F1,F2,F4,F4", {}, "category_outnumbered"),
        (FROST, "F2,F2,F2,F4,F4,F4", {}, "category_between"),
        (FROST, "F1,F2,F2,F8,F8", {"within": 2}, "category_scattered"),
        (BEND | {"categories": ["yes", "no"]}, "No,no,no,no,YES", {}, "no"),
    ],
)
def test_the_assigned_category(series, measurand, sent, settings, expected):
    found = series(sent.split(","), measurand=measurand, **settings)
    if expected.startswith("category_"):
        assert (found["assigned"], found["codes"]) == (None, [expected])
        assert set(column(found, "rating")) == {None}
    else:
        assert found["assigned"]["category"] == expected
        passed = [category == expected for category in column(found, "category")]
        assert [rating == "satisfactory" for rating in column(found, "rating")] == passed


def test_decisions_and_steps_among_categories(series):
    decisions = [
        {"action": "correct", "participant": "P01", "value": "f1", "sent": "F8"},
        {"action": "exclude", "participant": "P02"},
        {"action": "withdraw", "participant": "P03"},
    ]
    found = series(
        ["F8", "F4", "F8", "F1", "F1", "F1", "F2", "-"], decisions, measurand=FROST, within=1
    )
    assert found["assigned"] == {"value": None, "u": None, "U": None} | {
        "method": "median",
        "category": "F1",
        "agreement": 80,
    }
    assert [(rating or "-")[0] for rating in column(found, "rating")] == list("su-sssq-")
    assert set(column(found, "mean")) | set(column(found, "z")) == {None}


@pytest.mark.parametrize(
    ("measurand", "settings", "said"),
    [
        ({}, {"score": "P_A"}, "has none"),
        ({}, {"tolerance": 5}, "what kind of figure"),
        ({}, {"tolerance": {"value": "2 mm"}}, "mm"),
        ({}, {"assigned_value": AT_50, "score": "En"}, "has no U"),
        ({}, {"assigned_value": AT_50 | {"k": 2}}, "Add U"),
        ({}, {"assigned_value": AT_50, "by_method": True}, "consensus method"),
        ({}, {"assigned_value": {"method": "horn", "quantile": 95}}, "0.999"),
        ({}, {"assigned_value": {"method": "horn", "quantile": 0.9, "t_L": 1}}, "Keep one"),
        ({}, {"assigned_value": "mode"}, "for categories"),
        ({}, {"within": 1}, "for categories"),
        ({"unit": "°C"}, {"scale": "log10"}, "for counts"),
        ({"unit": "%"}, {"scale": "log10", "sigma_pt": "horwitz"}, "logarithms"),
        ({}, {"scale": "log10", "sigma_pt": {"value": "2 MPa"}}, "log units"),
        ({}, {"scale": "log10", "assigned_value": AT_50 | {"value": 0}}, "no logarithm"),
        ({"categories": ["a", "b"]}, {}, "need a kind"),
        ({"unit": None}, {}, '"unit" is missing'),
        (BEND, {"sigma_pt": "made"}, "no mean, spread"),
        (BEND, {"within": 1}, "no order"),
        (BEND, {"assigned_value": "median"}, "their mode"),
        (BEND, {"assigned_value": AT_50}, "no crack; crack"),
        (BEND | {"unit": "mm"}, {}, "no unit"),
        (BEND | {"replicates": 2}, {}, "one category"),
        (BEND | {"categories": ["a"]}, {}, "at least two"),
        (BEND | {"categories": ["a b", "AB"]}, {}, "twice"),
        (BEND | {"categories": ["+", "-"]}, {}, "nothing was reported"),
    ],
)
@pytest.mark.parametrize("own", [False, True])
def test_what_cannot_go_together_is_refused_with_the_reason(
    tmp_path, measurand, settings, said, own
):
    entry = STRENGTH | measurand | ({"evaluation": settings} if own else {})
    folder = write_round(tmp_path, measurands=[entry], evaluation={} if own else settings)
    with pytest.raises(ptsite.InputError) as refused:
        ptsite.read_round(folder)
    (fault,) = refused.value.faults
    assert said in str(fault) and "round.yml, line" in str(fault)


def test_a_rounds_settings_pass_over_measurands_of_another_kind(tmp_path):
    results = "participant,fc,frost\n" + "".join(f"{n},5{n},F{1 + n // 4}\n" for n in range(5))
    settings = {"assigned_value": AT_50, "sigma_pt": {"value": 2}, "within": 1}
    measurands = [STRENGTH, STRENGTH | FROST | {"id": "frost", "name": "Frost"}]
    folder = write_round(tmp_path, results, measurands=measurands, evaluation=settings)
    strength, frost = ptsite.outcome(folder).results
    assert (strength.participants[4].z, frost.participants[4].rating) == (2, "questionable")


@pytest.mark.parametrize(
    ("keys", "results", "files", "said"),
    [
        ({"measurands": [STRENGTH | BEND]}, ["crak"], {}, "C2: .*no crack; crack"),
        ({"measurands": [STRENGTH | BEND]}, [["crack", "crack"]], {}, "C3: .*second result"),
        ({"measurands": [STRENGTH | BEND]}, ["crack"], {"homogeneity.csv": "1"}, "needs numbers"),
        ({"evaluation": {"scale": "log10"}}, [5, -1], {}, "C3: .*negative"),
        ({"evaluation": {"scale": "log10"}}, [5], {"homogeneity.csv": "0"}, "no logarithm"),
    ],
)
def test_results_that_a_scheme_cannot_take_are_refused(tmp_path, keys, results, files, said):
    files = {name: f"item,measurand,value\n1,fc,{x}\n2,fc,1\n" for name, x in files.items()}
    with pytest.raises(ptsite.InputError, match=f"(?s){said}"):
        ptsite.read_round(write_round(tmp_path, results, files, **keys))


def test_a_method_is_charged_with_its_rated_limits(series):
    results = table("value,method", "50,A", "<1,A", "<1,B")
    found = series(results, assigned_value=AT_50, sigma_pt={"value": 1}, rate_limits=True)
    assert [(one["method"], one["signals"], one["p"]) for one in found["methods"]] == [
        ("A", 1, 1),
        ("B", 1, 0),
    ]


def test_groups_are_scored_although_all_together_are_too_many_for_horn(series):
    rows = (f"{base + n / 10},{base}" for base in (100, 120) for n in range(12))
    found = series(table("value,method", *rows), by_method=True, assigned_value="horn")
    assert (found["assigned"], set(column(found, "rating"))) == (None, {"satisfactory"})
    assert not any("nobody" in note["text"] for note in found["notes"])
