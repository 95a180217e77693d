import pytest

from tests.rates.simulate import RULES, bimodal_rate, false_rates, found_rate
from tests.rates.verdicts import false_alarms, passing_unseen


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_finds_its_fault(rule):
    assert found_rate(rule, 16, rounds=40) >= 0.8


def test_advice_is_rare_in_clean_rounds():
    rates = false_rates(16, rounds=100)
    assert rates["unit"] == rates["digit"] == rates["swap"] == 0
    assert max(rates.values()) < 0.02


def test_the_warning_of_two_groups_finds_them_and_is_otherwise_rare():
    assert bimodal_rate(30, 6, 0.5, rounds=25) >= 0.95
    assert bimodal_rate(16, 0, 0, rounds=150) <= 0.015


@pytest.mark.parametrize(("p", "n"), [(5, 1), (7, 3), (8, 1)])
def test_a_pair_of_gross_errors_does_not_pass_unseen(p, n):
    assert passing_unseen(p, n, rounds=100, wrong=2, offset=50) == 0
    assert passing_unseen(p, n, rounds=100, wrong=2, offset=20) <= (0.2 if p == 5 else 0.05)


@pytest.mark.parametrize(("p", "n", "most_doubted"), [(5, 1, 0.12), (7, 3, 0.06)])
def test_sound_laboratories_are_seldom_failed_or_doubted(p, n, most_doubted):
    failed, doubted = false_alarms(p, n, rounds=400)
    assert failed <= 0.012
    assert 0 < doubted <= most_doubted
