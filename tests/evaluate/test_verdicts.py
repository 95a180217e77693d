"""Gross errors, signals, doubts and small rounds under the default settings."""

import json
import statistics

import pytest
import yaml

import ptsite
from tests.providers import roster
from tests.support import STRENGTH, run, write_round

SOUND = [412, 405, 421, 416, 409]
PAIR = [*SOUND, 203, 207]
STRAGGLER = [11.2, 12.0, 12.6, 13.6, 19.0]
TIES = [45, 45, 45, 45, 45, 60]
REFERENCE = {"method": "reference", "value": 410, "U": 4}
FROST = {"id": "fc", "name": "Frost", "kind": "ordinal", "categories": ["F1", "F2", "F4"]}


@pytest.fixture
def found(tmp_path):
    """Evaluates one series. The JSON gains `by_id`, and `doubts` as kinds by participant."""

    def evaluate(results, *decisions, measurand=STRENGTH, files=None, **settings):
        decided = [{"reason": "Asked", "measurand": "fc"} | one for one in decisions]
        keys = {"measurands": [measurand], "evaluation": settings, "decisions": decided}
        folder = write_round(tmp_path / "r", results, files, **keys)
        content = ptsite.evaluation_json(ptsite.outcome(folder))
        (series,) = content["results"]
        return series | {
            "by_id": {row["id"]: row for row in series["participants"]},
            "doubts": [(one["participant"], one["kind"]) for one in content["doubts"]],
            "remedies": [one["remedy"] for one in content["doubts"]],
            "removed": [row["id"] for row in series["participants"] if row["state"] == "outlier"],
        }

    return evaluate


def decision(action, participant=None, **keys):
    return {"action": action} | ({"participant": participant} if participant else {}) | keys


BOTH = [("P06", "gross_error"), ("P07", "gross_error")]


@pytest.mark.parametrize("settings", [{}, {"sigma_pt": {"value": 8}}, {"assigned_value": "mean"}])
def test_a_pair_that_hides_itself_is_removed_scored_and_doubted(found, settings):
    series = found(PAIR, **settings)
    assert (series["removed"], series["doubts"]) == (["P06", "P07"], BOTH)
    # None of the five lies beyond 1.5 s*, so Algorithm A gives their plain mean and 1.134 s.
    assert series["assigned"]["value"] == pytest.approx(statistics.mean(SOUND))
    sigma = 8 if "sigma_pt" in settings else 1.134 * statistics.stdev(SOUND)
    assert series["by_id"]["P06"]["z"] == pytest.approx((203 - 412.6) / sigma)
    assert [row["signal"] for row in series["participants"]] == ["none"] * 5 + ["action"] * 2
    logged = [one for one in series["tests"] if one["test"] == "robust_distance"]
    assert [(one["participant"], one["consequence"]) for one in logged] == [
        ("P06", "removed"),
        ("P07", "removed"),
    ]


def test_the_step_runs_only_where_something_comes_from_the_participants(found):
    assert found(PAIR, assigned_value=REFERENCE)["doubts"] == BOTH
    series = found(PAIR, assigned_value=REFERENCE, sigma_pt={"value": 8})
    assert (series["removed"], series["doubts"]) == ([], [])
    assert "robust_distance" not in [one["test"] for one in series["tests"]]
    assert series["by_id"]["P06"]["rating"] == "unsatisfactory"


def test_nobody_is_removed_if_the_settings_say_so_or_a_laboratory_has_two_ids(found):
    series = found(PAIR, exclude_outliers=False)
    assert (series["removed"], series["doubts"]) == ([], BOTH)
    labs = {f"lab{i}": f"P{i:02}" for i in range(1, 8)}
    assert found(PAIR, files={"participants.csv": roster(labs)})["removed"] == ["P06", "P07"]
    series = found(PAIR, files={"participants.csv": roster(labs).replace("lab2", "lab1")})
    assert (series["removed"], series["doubts"]) == ([], BOTH)


def test_a_single_outlier_that_the_settings_leave_in_does_not_pass_unseen(found):
    # Among five, z by the plain mean and deviation is at most 4/√5.
    series = found([*SOUND[:4], 820], exclude_outliers=False, assigned_value="mean", sigma_pt="sd")
    assert series["by_id"]["P05"]["rating"] == "satisfactory"
    assert series["doubts"] == [("P05", "straggler")]


@pytest.mark.parametrize(
    ("results", "settings"),
    [
        ([*SOUND[:3], 203, 207, 210], {}),
        ([*SOUND, 407, 418, 203, 207, 210, 205], {}),
        ([*SOUND, 372, 368], {"sigma_pt": {"value": 6}}),
        ([*SOUND, 372, 368], {"score": "P_A", "tolerance": {"value": 18}}),
        ([203, 207, 204, 410, 410, 410], {}),
        ([203, 207, 204, 410, 410, 410], {"sigma_pt": {"value": 10}}),
        ([205, 205, 410, 411], {"minimum_participants": 4}),
    ],
    ids=["half", "two groups", "dragged", "against a tolerance", "ties", "given σ", "two pairs"],
)
def test_without_a_consensus_the_series_is_doubted_and_nobody_removed(found, results, settings):
    series = found(results, **settings)
    assert (series["removed"], series["doubts"]) == ([], [(None, "no_consensus")])
    # Once confirmed, it still takes the place of doubts about single results.
    assert found(results, decision("confirm", doubt="no_consensus"), **settings)["doubts"] == []


def test_one_more_gross_error_does_not_silence_the_doubts_on_the_others(found):
    series = found([41, 205, 820, 4100, 409, 410, 410, 411])
    assert series["removed"] == ["P04"]
    assert series["doubts"] == [(id_, "straggler") for id_ in ("P01", "P02", "P03")]


def test_a_pair_that_widens_a_classical_spread_is_doubted(found):
    series = found(
        [*SOUND, 407, 418, 414, 410, 411, 203, 207], assigned_value="mean", sigma_pt="sd"
    )
    assert series["by_id"]["P11"]["rating"] == "questionable"
    assert series["doubts"] == [("P11", "gross_error"), ("P12", "gross_error")]


def test_replicates_that_are_all_codes_are_withdrawn_by_one_line(found):
    (remedy,) = found([*([x, x + 2] for x in SOUND), [0, 0]])["remedies"]
    assert remedy.count("action: withdraw") == 1 and "replicate" not in remedy


def test_confirming_that_nobody_is_rated_says_who_still_gets_a_signal(found):
    (remedy,) = found([41, *SOUND[:3]])["remedies"]
    assert '"P01" still gets an action signal' in remedy


def test_two_groups_are_no_doubt_where_no_rating_rests_on_them(found):
    results = [*SOUND, 407, 418, 203, 207, 210, 205]
    settings = {"assigned_value": REFERENCE, "score": "P_A", "tolerance": {"value": 18}}
    assert found(results, **settings)["doubts"] == []


def test_a_removed_outlier_has_the_signal_of_its_rating(found):
    cells = [[x - 0.5, x, x + 0.5] for x in SOUND] + [[401, 413, 425]]
    row = found(cells)["by_id"]["P06"]
    assert (row["state"], row["rating"], row["signal"]) == ("outlier", "satisfactory", "none")
    row = found(cells, score_outliers=False)["by_id"]["P06"]
    assert (row["state"], row["rating"], row["signal"]) == ("outlier", None, "action")


def test_a_straggler_is_doubted_only_where_its_own_round_lets_it_pass(found):
    assert found(STRAGGLER)["doubts"] == [("P05", "straggler")]
    assert found(STRAGGLER, sigma_pt={"value": 4})["doubts"] == []
    assert found(STRAGGLER, sigma_pt={"minimum": 4})["doubts"] == []
    assert found([*STRAGGLER[:4], 14.2])["doubts"] == []


def test_ties_do_not_hide_a_remote_pair(found):
    doubts = found([95, 95, 95, 95, 100, 190, 190])["doubts"]
    assert doubts == [("P06", "straggler"), ("P07", "straggler")]


@pytest.mark.parametrize(
    ("sent", "is_code"),
    [(-999, True), (9999, True), ("999.0", True), (99.9, True), (0, True), (990, False)],
)
def test_a_remote_code_for_no_result_is_doubted(found, sent, is_code):
    cells = [[x, x + 2] for x in [*SOUND, 414]] + [[411, sent]]
    assert found(cells)["doubts"] == [("P07", "missing_code")] * is_code


def test_a_zero_or_nines_among_their_like_are_results(found):
    assert found([0, 0.2, -0.1, 0.1, 0.3, -0.2])["doubts"] == []
    assert found([99, 101, 98, 100, 102, 97])["doubts"] == []


@pytest.mark.parametrize(
    ("results", "keys"),
    [
        (TIES, {}),
        (SOUND[:4], {}),
        (["<5"] * 5, {}),
        (SOUND, {"score": "En"}),
        (["F1", "F1", "F1", "F2", "F4", "F4", "F4"], {"measurand": FROST}),
        (["F1"] * 4 + ["F2"] * 3, {"measurand": FROST | {"categories": ["F1", "F2"]}}),
    ],
    ids=["ties", "too few", "limits", "no U", "outnumbered median", "two categories"],
)
def test_a_series_in_which_nobody_can_be_rated_is_doubted(found, results, keys):
    series = found(results, **keys)
    assert series["doubts"] == [(None, "unrated")]
    assert {row["rating"] for row in series["participants"]} == {None}
    assert found(results, decision("confirm", doubt="unrated"), **keys)["doubts"] == []


def test_among_three_categories_a_neighbour_still_agrees(found):
    assert found(["F1"] * 4 + ["F2"] * 3, measurand=FROST)["assigned"]["category"] == "F1"


@pytest.mark.parametrize(
    ("decided", "is_open"),
    [
        (decision("keep", "P05"), False),
        (decision("exclude", "P05"), False),
        (decision("correct", "P05", value=13.0), False),
        (decision("confirm", "P05", doubt="straggler"), False),
        (decision("confirm", "P05"), True),
        (decision("confirm", "P05", doubt="gross_error"), True),
        (decision("confirm", "P04", doubt="straggler"), True),
        (decision("confirm", doubt="no_consensus"), True),
        (decision("keep", "P04"), True),
    ],
)
def test_what_closes_a_doubt(found, decided, is_open):
    assert found(STRAGGLER, decided)["doubts"] == [("P05", "straggler")] * is_open


def test_keep_and_a_named_confirm_close_no_other_kind(found):
    cells = [[x, x + 2] for x in [*SOUND, 414]] + [[411, -999]]
    assert ("P07", "missing_code") in found(cells, decision("keep", "P07"))["doubts"]
    words = [*SOUND, "n.d."]
    assert found(words, decision("confirm", "P06", doubt="straggler"))["doubts"] == [
        ("P06", "reading")
    ]
    assert found(words, decision("confirm", "P06"))["doubts"] == []


@pytest.mark.parametrize(
    "results",
    [PAIR, STRAGGLER, TIES, [*SOUND, 0], [*SOUND, "n.d."], [*SOUND[:3], 203, 207, 210]],
)
def test_each_way_that_is_offered_can_be_pasted_and_settles_its_doubt(found, results):
    before = found(results)
    ways = [line for line in before["remedies"][0].splitlines() if line.startswith("- ")]
    assert ways
    for way in ways:
        assert before["doubts"][0] not in found(results, *yaml.safe_load(way))["doubts"]


@pytest.mark.parametrize(
    ("decided", "said"),
    [
        (decision("keep", "P05", doubt="straggler"), "doubt goes with action: confirm"),
        (decision("confirm", "P05", doubt="unrated"), "about a whole series"),
        (decision("confirm", doubt="straggler"), "needs a participant"),
        (decision("confirm"), "add doubt: unrated or no_consensus"),
        (decision("confirm", doubt="waiting_return"), "no decision settles"),
        (decision("confirm", "P05", doubt="stragler"), 'Did you mean "straggler"'),
        (decision("confirm", "P09", doubt="straggler"), "no participant"),
    ],
)
def test_a_confirmation_that_cannot_be_meant_is_refused(found, decided, said):
    with pytest.raises(ptsite.InputError, match=said):
        found(STRAGGLER, decided)


def test_a_confirmation_names_its_measurand(tmp_path):
    wide = [{"action": "confirm", "doubt": "unrated", "reason": "All"}]
    with pytest.raises(ptsite.InputError, match="confirmed in one measurand"):
        ptsite.outcome(write_round(tmp_path, TIES, decisions=wide))


def test_excluded_cells_count_towards_the_minimum_while_three_are_left(found):
    out = [decision("exclude", f"P0{i}") for i in (5, 4, 3)]
    series = found(STRAGGLER, out[0])
    assert series["assigned"]["value"] == pytest.approx(statistics.mean(STRAGGLER[:4]))
    assert (series["by_id"]["P05"]["rating"], series["doubts"]) == ("unsatisfactory", [])
    assert found(STRAGGLER, *out[:2])["precision"]["p"] == 3
    assert found(STRAGGLER, *out[:2])["assigned"] is not None
    assert found(STRAGGLER, *out)["doubts"] == [(None, "unrated")]
    assert found(STRAGGLER, decision("withdraw", "P05"))["assigned"] is None
    categories = found(["F2"] * 4 + ["F4"], out[0], measurand=FROST)
    assert categories["by_id"]["P05"]["rating"] == "unsatisfactory"


def test_a_method_group_has_its_own_gross_errors_and_outlasts_an_exclusion(found):
    values = {"A": PAIR, "B": [x + 3 for x in SOUND]}
    rows = [f"{m}{i},fc,{x},{m}" for m in values for i, x in enumerate(values[m], start=1)]
    table = "\n".join(["participant,measurand,value,method", *rows])
    series = found(table, decision("exclude", "B1"), by_method=True)
    assert [(one["method"], one["p"]) for one in series["groups"]] == [("A", 5), ("B", 4)]
    assert series["doubts"] == [("A6", "gross_error"), ("A7", "gross_error")]


@pytest.mark.parametrize(
    ("settings", "reach"),
    [
        ({"sigma_pt": {"value": 1.5}}, 3),
        ({"sigma_pt": {"value": 1.5}, "score": "z_prime"}, 5),
        ({"score": "P_A", "tolerance": {"percent": 5}}, 20.5),
    ],
)
def test_the_satisfactory_range_is_that_of_the_deciding_score(found, settings, reach):
    ends = found(SOUND, assigned_value=REFERENCE, **settings)["satisfactory"]
    assert ends == pytest.approx({"low": 410 - reach, "high": 410 + reach})


@pytest.mark.parametrize(
    ("mean", "settings"),
    [
        (430.04, {"sigma_pt": {"value": 10}}),
        (429.995, {"score": "P_A", "tolerance": {"value": 20}}),
    ],
)
def test_the_range_agrees_with_a_rating_that_rounding_decided(found, mean, settings):
    series = found([*SOUND, mean], assigned_value=REFERENCE, **settings)
    is_satisfactory = series["by_id"]["P06"]["rating"] == "satisfactory"
    assert is_satisfactory == ("sigma_pt" in settings) == (mean <= series["satisfactory"]["high"])


def test_the_json_has_its_list_of_doubts_also_when_it_is_empty(tmp_path):
    assert json.loads(run("evaluate", write_round(tmp_path / "a"), "--json").stdout)["doubts"] == []
    result = run("evaluate", write_round(tmp_path / "b", STRAGGLER), "--json")
    (doubt,) = json.loads(result.stdout)["doubts"]
    assert (doubt["measurand"], doubt["level"]) == ("fc", None)
    assert result.stderr.count(doubt["text"]) == 1


def test_a_hardness_that_has_no_true_zero_may_still_be_on_the_log_scale(found):
    series = found([41, 42, 43, 44, 45], measurand=STRENGTH | {"unit": "HRC"}, scale="log10")
    assert 10 ** series["assigned"]["value"] == pytest.approx(43, abs=0.1)
