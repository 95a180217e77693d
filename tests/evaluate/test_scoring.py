"""Assigned values, σ_pt, scores and ratings, and keeping them through an amendment."""

import math

import pint
import pytest

import ptsite
from ptsite import InputError, read_round
from ptsite.evaluate.decisions import decide
from ptsite.evaluate.scoring import Basis, scores_of
from ptsite.model.evaluation import AssignedValue
from ptsite.units import registry
from tests.support import ORDINARY, STRENGTH, write_round

REFERENCE = {"method": "reference", "value": 50, "U": 0.8}


def with_U(*rows):
    lines = (f"P{i:02},fc,{value},{U}," for i, (value, U) in enumerate(rows, start=1))
    return "\n".join(["participant,measurand,value,U,k", *lines])


@pytest.mark.parametrize(
    ("value", "rating"),
    [
        (50.004, "satisfactory"),
        (52.004, "satisfactory"),
        (52.005, "questionable"),
        (47.995, "questionable"),
        (52.994, "questionable"),
        (52.995, "unsatisfactory"),
        (47, "unsatisfactory"),
    ],
)
def test_the_rating_follows_the_printed_score(series, value, rating):
    found = series([value], assigned_value=REFERENCE, sigma_pt={"value": 1})
    assert found["by_id"]["P01"]["rating"] == rating


def test_the_four_scores(series):
    reference = REFERENCE | {"U": 1.2, "k": 3}
    row = series(with_U((48, 0.6)), assigned_value=reference, sigma_pt={"value": 0.75})["by_id"][
        "P01"
    ]
    scores = [row[name] for name in ("z", "z_prime", "zeta", "En")]
    assert scores == pytest.approx([-2 / 0.75, -2 / 0.85, -2 / 0.5, -2 / math.sqrt(1.8)])
    assert (row["rating"], row["zeta_rating"]) == ("questionable", "unsatisfactory")


def test_En_has_one_limit_and_needs_U(series):
    results = with_U((51.004, 0.6), (51.005, 0.6), (50, ""))
    found = series(results, assigned_value=REFERENCE, score="En")
    ratings = [row["rating"] for row in found["participants"]]
    assert ratings == ["satisfactory", "unsatisfactory", None]
    assert "unrated_without_U" in found["codes"]


@pytest.mark.parametrize(("U", "score"), [(0.42, "z"), (0.43, "z_prime")])
def test_auto_takes_z_prime_only_above_the_limit(series, U, score):
    settings = {"assigned_value": REFERENCE | {"U": U}, "sigma_pt": {"value": 0.7}}
    assert series(score="auto", **settings)["score"] == score
    assert ("u_not_negligible" in series(**settings)["codes"]) == (score == "z_prime")


@pytest.mark.parametrize(("p", "score"), [(17, "z_prime"), (18, "z")])
def test_auto_with_a_robust_sigma(series, p, score):
    assert series(list(range(40, 40 + p)), score="auto")["score"] == score


@pytest.mark.parametrize(
    ("rule", "sigma"),
    [
        ({"value": "500 kPa"}, 0.5),
        ({"percent": 4}, 2),
        ({"percent": 4, "minimum": 3}, 3),
        ({"percent": 4, "minimum": 1, "maximum": 1.5}, 1.5),
        ({"s_R": 5, "s_r": 4}, math.sqrt(25 - 16 * 3 / 4)),
    ],
)
def test_rules_for_sigma(series, rule, sigma):
    found = series(
        [[49, 50, 51, 50]], measurand={"replicates": 4}, assigned_value=REFERENCE, sigma_pt=rule
    )
    assert found["sigma_pt"] == pytest.approx(sigma)


def test_a_percentage_of_a_negative_value_or_of_zero(series):
    def sigma(value):
        return series(assigned_value=REFERENCE | {"value": value}, sigma_pt={"percent": 10})

    assert sigma(-20)["sigma_pt"] == 2
    assert (sigma(0)["sigma_pt"], "sigma_zero" in sigma(0)["codes"]) == (None, True)


@pytest.mark.parametrize(("unit", "value", "sigma"), [("%", 25, 0.5), ("µg/kg", 50, 11)])
def test_horwitz_in_the_measurands_unit(series, unit, value, sigma):
    reference = REFERENCE | {"value": value}
    found = series(measurand={"unit": unit}, assigned_value=reference, sigma_pt="horwitz")
    assert found["sigma_pt"] == pytest.approx(sigma)


@pytest.mark.parametrize("unit", ["N/mm²", "mg/L", "ml/l"])
def test_horwitz_is_refused_for_other_quantities(series, unit):
    with pytest.raises(ptsite.InputError, match="mass fractions"):
        series(measurand={"unit": unit}, sigma_pt="horwitz")


def test_horn(series):
    assigned = series(assigned_value={"method": "horn", "t_L": 0.5})["assigned"]
    assert (assigned["value"], assigned["u"]) == pytest.approx((49.95, 0.35))
    too_many = series(list(range(21)), assigned_value="horn")
    assert (too_many["assigned"], "horn_not_applicable" in too_many["codes"]) == (None, True)


def test_experts(series):
    results = with_U((49, 0.6), (51, 0.8), (50.5, 1), (52, 1), (53, 1))
    found = series(results, assigned_value={"method": "experts", "participants": ["P01", "P02"]})
    assert (found["assigned"]["value"], found["assigned"]["u"]) == pytest.approx(
        (50, 1.25 / 2 * 0.5)
    )


def evaluation(folder, results, keep=None, **keys):
    round_ = ptsite.read_round(write_round(folder, results, **keys))
    earlier = keep and {keep.series.key: keep}
    return ptsite.evaluate_round(round_, keep=earlier).results[0]


ISSUED = [49.2, 49.6, 49.8, 50.0, 50.1, 50.3, 51.4, 53.0]
CORRECTED = [*ISSUED[:-1], 50.0]


def test_a_correction_moves_nobody_else_when_the_basis_is_kept(tmp_path):
    issued = evaluation(tmp_path / "a", ISSUED)
    assert issued.participants[6].rating == "satisfactory"
    assert evaluation(tmp_path / "b", CORRECTED).participants[6].rating == "questionable"
    kept = evaluation(tmp_path / "c", CORRECTED, issued, evaluation={"score": "z_prime"})
    assert (kept.assigned, kept.sigma_pt, kept.score) == (issued.assigned, issued.sigma_pt, "z")
    assert [row.z for row in kept.participants[:7]] == [row.z for row in issued.participants[:7]]
    assert kept.participants[7].z == kept.participants[3].z
    assert {"assigned_kept", "u_not_negligible"} <= {note.code for note in kept.notes}


def test_a_kept_basis_follows_a_change_of_unit(tmp_path):
    issued = evaluation(tmp_path / "a", ORDINARY)
    in_kPa = [round(1000 * x) for x in ORDINARY]
    kept = evaluation(tmp_path / "b", in_kPa, issued, measurands=[STRENGTH | {"unit": "kPa"}])
    assert kept.assigned.value.magnitude == pytest.approx(1000 * issued.assigned.value.magnitude)
    assert kept.participants[0].z == pytest.approx(issued.participants[0].z)
    other = evaluation(tmp_path / "c", ORDINARY, issued, measurands=[STRENGTH | {"unit": "kg"}])
    assert not other.assigned_kept
    assert any(note.code == "assigned_not_kept" and note.warning for note in other.notes)


def test_nothing_is_kept_of_a_series_without_a_value_or_now_withdrawn(tmp_path):
    too_few = evaluation(tmp_path / "a", ORDINARY[:3])
    now = evaluation(tmp_path / "b", ORDINARY, too_few)
    assert now.assigned is not None and not now.assigned_kept
    withdrawal = [{"measurand": "fc", "action": "withdraw", "reason": "Damaged items"}]
    assert evaluation(tmp_path / "c", ORDINARY, now, decisions=withdrawal).assigned is None


@pytest.mark.parametrize(
    ("X", "intercept", "sigma_pt"),
    [(50, "1", 2.0), (50, "500 kPa", 1.5), (0, "1", 1.0), (-25, "1", 0.5), (-60, "1", None)],
)
def test_sigma_on_a_line_is_the_slope_times_X_plus_the_intercept(series, X, intercept, sigma_pt):
    found = series(
        assigned_value={"method": "reference", "value": X},
        sigma_pt={"slope": 0.02, "intercept": intercept},
    )
    assert found["sigma_pt"] == pytest.approx(sigma_pt)
    assert ("sigma_zero" in found["codes"]) == (sigma_pt is None)


@pytest.mark.parametrize(
    "rule", [{"slope": 0.02}, {"intercept": 1}, {"slope": 0.02, "intercept": 1, "percent": 2}]
)
def test_half_a_line_or_a_second_rule_is_refused(series, rule):
    with pytest.raises(InputError, match=r"(?s)must follow one rule.*slope: …, intercept: …"):
        series(sigma_pt=rule)


def test_scores_convert_their_quantities_and_refuse_one_of_another_kind(tmp_path):
    round_ = read_round(write_round(tmp_path / "r", [52.0]))
    (series,) = round_.series
    cells = decide(round_.cells[series.key], {}, series)

    def z(sigma_pt):
        assigned = AssignedValue("reference", registry.Quantity(0.05, "GPa"), None, None, None)
        return scores_of(cells, Basis(assigned, sigma_pt, None, "z"), series.unit)["z"].tolist()

    assert z(registry.Quantity(500, "kPa")) == pytest.approx([4])
    with pytest.raises(pint.DimensionalityError):
        z(registry.Quantity(0.5, "kg"))
