import pytest

import ptsite
from ptsite.compose.advice import advice
from ptsite.compose.findings import draft_findings
from ptsite.language.wording import wording_for
from tests.support import ORDINARY, STRENGTH, write_round

W = wording_for()


def results(tmp_path, at_a, at_b, U=1, **keys):
    """Seven ordinary laboratories near 50 and 80, and `me`."""
    cells = {f"P{i}": ([x - 0.1, x + 0.1], [x + 29.9, x + 30.1], 1) for i, x in enumerate(ORDINARY)}
    rows = (
        f"{id_},fc,{level},{value if isinstance(value, str) else round(value, 5)},{stated}"
        for id_, (a, b, stated) in (cells | {"me": (at_a, at_b, U)}).items()
        for level, values in (("A", a), ("B", b))
        for value in values
    )
    text = "\n".join(["participant,measurand,level,value,U", *rows])
    measurands = [STRENGTH | {"levels": ["A", "B"], "replicates": 2}]
    folder = write_round(tmp_path / "r", text, measurands=measurands, **keys)
    return ptsite.evaluate_round(ptsite.read_round(folder)).results


@pytest.mark.parametrize(
    ("a", "b", "U", "rule", "levels", "evidence"),
    [
        ([0.0501, 0.0503], [80, 80.1], 1, "unit", "A", "0.05020 N/mm² is about 1/1000"),
        ([50, 501], [80, 80.1], 1, "digit", "A", "501 N/mm²"),
        ([50, 5.01], [80, 80.1], 1, "digit", "A", "5.01 N/mm²"),
        ([80, 80.1], [50, 50.1], 1, "swap", "AB", "your mean is 80.05 N/mm²"),
        ([45, 45.1], [75, 75.1], 1, "bias", "AB", "below the assigned value at every level"),
        ([48, 52], [80, 80.1], 3, "scatter", "A", "2.83 N/mm², against s_r = 0.14"),
        ([50, 50.1], [80, 80.1], 0.1, "small_U", "AB", "0.10 N/mm²"),
        ([50, 50.1], [80, 80.1], 10, "large_U", "AB", "10.00 N/mm²"),
    ],
)
def test_each_pattern_gets_its_advice_alone(tmp_path, a, b, U, rule, levels, evidence):
    (piece,) = advice(results(tmp_path, a, b, U), "me", W)
    assert (piece.rule, piece.series) == (rule, tuple(("fc", level) for level in levels))
    text = str(piece.text).replace("\xa0", " ")
    assert evidence in text and " may " in text


@pytest.mark.parametrize(
    ("a", "b"), [([50, 50.1], [80, 80.1]), ([53, 53.1], [77, 77.1]), (["<1"], ["-"])]
)
def test_no_advice_without_a_plain_pattern(tmp_path, a, b):
    found = results(tmp_path, a, b)
    assert advice(found, "me", W) == advice(found, "nobody", W) == []


def test_a_slip_that_a_decision_mended_gets_no_advice(tmp_path):
    decision = {
        "participant": "me",
        "level": "A",
        "replicate": 2,
        "action": "exclude",
        "reason": "x",
    }
    assert advice(results(tmp_path, [50, 501], [80, 80.1], decisions=[decision]), "me", W) == []


def test_findings_name_the_removed_the_signals_and_the_pattern(tmp_path):
    sigma = {"sigma_pt": {"value": 1}, "assigned_value": "horn"}
    text = "\n".join(
        map(str, draft_findings(results(tmp_path, [59.9, 60], [89.9, 90], evaluation=sigma), W))
    )
    assert "14 satisfactory, 0 questionable and 2 unsatisfactory" in text
    assert "1 of the 8 participants that were rated has a signal" in text
    (line,) = (line for line in text.replace("\xa0", " ").split("\n") if "Participant me" in line)
    # Horn's pivots are 49.6 and 50.3.
    assert "2 action signals, in: " in line
    assert "Compressive strength, A (z = 10.00, removed as an outlier: Grubbs, high)" in line
    assert line.endswith("High at every level of: Compressive strength.")


def test_findings_of_a_round_that_rates_nobody(tmp_path):
    evaluation = ptsite.evaluate_round(ptsite.read_round(write_round(tmp_path / "r", [1, 2])))
    assert draft_findings(evaluation.results, W) == (
        "No score gives a rating in: Compressive strength.",
    )
