"""A participant with a calculator must get the printed score from the printed figures."""

import math
import random
import re

import pytest

from ptsite import outcome
from ptsite.compose.own.positions import worst_strips
from ptsite.compose.own.verdict import own_series, verdict
from ptsite.disclose.rounds import anonymous_report
from ptsite.language.wording import wording_for
from tests.compose.test_claims import own_words
from tests.support import STRENGTH, write_round

W = wording_for()
RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--")


def report_of(folder):
    return anonymous_report(outcome(folder))


def calculated(printed):
    python = re.sub("×10([⁻⁰¹²³⁴-⁹]+)", lambda m: "e" + m[1].translate(RAISED), printed)
    return eval(
        python.replace("²", "**2").replace("√", "sqrt").translate(RAISED), {"sqrt": math.sqrt}
    )


@pytest.mark.parametrize("score", ["z", "z_prime", "En"])
@pytest.mark.parametrize(
    ("centre", "spread"), [(630, 5), (-3, 0.2), (2e-10, 3e-11), (1e9, 2), (5000, 900)]
)
def test_the_spelled_out_calculation_gives_the_score(tmp_path, score, centre, spread):
    draw = random.Random(1)
    rows = "".join(f"P{n},fc,{draw.gauss(centre, spread)!r},{spread * 2!r}\n" for n in range(8))
    report = report_of(
        write_round(tmp_path, f"participant,measurand,value,U\n{rows}", evaluation={"score": score})
    )
    for n in range(8):
        facts = [line.strip() for line in own_words(report, f"P{n}").splitlines()]
        sums = [fact.partition(":")[0].split(" = ")[1:] for fact in facts if "(mean − X)" in fact]
        assert len(sums) == 2
        for figures, result in sums:
            assert calculated(figures) == pytest.approx(calculated(result), abs=0.008)


def test_signals_come_worst_first_and_an_unscored_outlier_is_one(tmp_path):
    own = {"fine": 50.1, "warned": 52.5, "failed": 46.5, "removed": 90}
    others = [47, 48, 49, 50, 51, 52, 53]
    rows = [
        f"P{n},fc,{level},{x}" for level, mine in own.items() for n, x in enumerate([mine, *others])
    ]
    reference = {
        "assigned_value": {"method": "reference", "value": 50, "U": 0.1},
        "sigma_pt": {"value": 1},
    }
    folder = write_round(
        tmp_path,
        "\n".join(["participant,measurand,level,value", *rows]),
        measurands=[STRENGTH | {"levels": list(own)}],
        evaluation=reference | {"score_outliers": False},
    )
    report = report_of(folder)
    own = own_series(report, "P0")
    (drawn,) = worst_strips(own, "", W, 4)
    assert "3 of 4" in str(verdict(own, W)[0])
    assert [str(strip.title).split(", ")[1] for strip in drawn.strips] == [
        "removed",
        "failed",
        "warned",
        "fine",
    ]
    # The picture reaches 4.5 σ_pt to each side of X.
    assert [strip.own for strip in drawn.strips] == pytest.approx([1, 1 / 9, 7 / 9, 4.6 / 9])
    assert [label for _, _, label in drawn.strips[1].lines] == [
        "47.000",
        "",
        "X = 50.000",
        "",
        "53.000",
    ]
