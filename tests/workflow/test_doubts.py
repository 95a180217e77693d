"""What an open doubt holds back, from `check` to the pages, and who is said to have signed."""

import csv
import io
import math
import re
from pathlib import Path

import pytest
import yaml

import ptsite
from ptsite.language.wording import wording_for
from tests.providers import IDS, VALUES, add_round, run_in
from tests.support import STRENGTH, results_csv, write_round
from tests.unsealing import pdf_text

SEVEN = list(IDS.values())[:7]
PAIR = dict(zip(SEVEN, [412, 405, 421, 416, 409, 203, 207], strict=True))
TIES = dict(zip(SEVEN, [45] * 6 + [60], strict=True))
CONFIRMED = [
    {"action": "confirm", "doubt": "gross_error", "participant": id_, "measurand": "fc"}
    | {"reason": "Half the area"}
    for id_ in ("610", "908")
]
TWO = [STRENGTH, STRENGTH | {"id": "ft", "name": "Bending"}]


def with_bending(cells, bending=VALUES):
    return results_csv(cells) + results_csv(bending, "ft").partition("\n")[2]


def words(markup):
    text = re.sub(r"(?s)<script.*?</script>|</?su[bp]>", "", markup)
    return " ".join(re.sub("<[^>]+>", " ", text).split())


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text.lstrip("\ufeff"))))


def pdf(desk, name):
    return pdf_text((desk.folder / name).read_bytes())


def test_check_and_status_list_the_doubts_first_and_nothing_is_approved_or_issued(desk):
    desk.round(PAIR, status="published")
    checked = desk.does("check").output
    assert checked.startswith('Doubt: rounds/r1/results.csv, line 7, cell C7: the mean of "610"')
    assert checked.count('the mean of "610"') == 1
    assert "2 open doubts" in checked.splitlines()[-1]
    lines = desk.does("status").stdout.splitlines()
    assert [line[:11] for line in lines[:3]] == ["Open doubt:", "Open doubt:", ""]
    assert lines[-1].startswith("  Next: ptsite check")
    assert "2 open doubts, so nothing is approved" in desk.refuses("approve", "r1", "--by", "Head")
    assert "doubt: gross_error" in desk.refuses("issue", "r1")

    desk.round(PAIR, status="published", decisions=CONFIRMED)
    assert "oubt" not in desk.said_by("check") + desk.said_by("status")
    desk.does("issue", "r1")
    report = pdf(desk, "issued/1/report.pdf")
    assert "held against Hampel" in report and "Robust distance" in report
    assert "Half the area" not in report and "under review" not in report
    # X = 412.6 and σ_pt = 1.134 × 6.189 = 7.018, from the five.
    certificate = pdf(desk, "issued/1/certificates/610.pdf")
    assert re.search(r"398\.6 to\s+426\.6", certificate)
    assert "fewer than eight laboratories" in certificate


def test_a_waiting_return_is_a_doubt_that_stops_an_amendment_too(desk):
    desk.round(VALUES, status="published")
    desk.does("issue", "r1")
    desk.receive("participant,measurand,value\n77,fc,50.2\n", exit_code=0)
    (doubt,) = ptsite.evaluation_json(ptsite.outcome(desk.folder))["doubts"]
    assert (doubt["kind"], doubt["participant"], doubt["measurand"]) == (
        "waiting_return",
        None,
        None,
    )
    assert desk.said_by("check").startswith("Doubt:")
    refusal = desk.refuses("issue", "r1", "--amend", "Again")
    code = re.search(r"--closes (\w+)", refusal)[1]
    desk.does("log", "r1", "Not theirs", "--closes", code, "--outcome", "rejected")
    desk.does("issue", "r1", "--amend", "Again")


@pytest.mark.parametrize("language", ["en", "cs"])
def test_a_doubted_result_has_no_score_on_any_page_or_in_any_download(desk, language):
    desk.round(with_bending(PAIR), status="published", measurands=TWO, language=language)
    (opened,) = desk.behind_links("foxtrot")
    review = {"en": "under review", "cs": "prověřuje"}[language]
    for route in ("", "round/r1/1", "report/r1/", "report/r1/fc"):
        assert review in opened[route], route
    everything = " ".join(opened.values())
    # z = (203 − 412.6) / 7.018 = −29.87
    assert not re.search(r"29[.,]8[67]|robust standard deviations from the others,", everything)
    assert "round/r1/1/signals" not in opened
    scores = {
        (r["measurand"], r["participant"]): r for r in rows_of(opened["report/r1/r1-scores.csv"])
    }
    for row in (scores["fc", "610"], rows_of(opened["round/r1/1/r1-610-results.csv"])[0]):
        assert [row[key] for key in ("state", "z", "rating", "signal")] == [
            "under_review",
            "",
            "",
            "",
        ]
    assert scores["fc", "0412"]["rating"] == scores["ft", "610"]["rating"] == "satisfactory"
    if language == "en":
        own = words(opened["round/r1/1"])
        assert "Satisfactory in the 1 rated series. 1 more series is under review." in own
        assert not re.search("outlier|Action needed|unsatisfactory:", own)
        assert "No participant has a signal." not in words(opened["report/r1/"])
    assert "under review" in desk.said_by("trail", "r1", "610")


def test_a_doubted_series_shows_no_assigned_value_and_no_instruction_to_the_provider(desk):
    desk.round(with_bending(TIES), status="published", measurands=TWO)
    (opened,) = desk.behind_links("alpha")
    page = words(opened["report/r1/fc"])
    assert "This series is under review" in page and "60" in page
    assert not re.search(r"Assigned value\b|must be set|not scored", page)
    assert [row["X"] != "" for row in rows_of(opened["report/r1/r1-series.csv"])] == [False, True]

    confirmed = [{"action": "confirm", "doubt": "unrated", "measurand": "fc", "reason": "So it is"}]
    desk.round(with_bending(TIES), status="published", measurands=TWO, decisions=confirmed)
    (opened,) = desk.behind_links("alpha")
    assert "most means are equal" in words(opened["round/r1/1"])
    assert not re.search("must be set|under review", " ".join(opened.values()))


def test_only_a_series_that_changed_has_doubts_in_an_amendment(desk):
    desk.round(with_bending(PAIR), status="published", measurands=TWO, decisions=CONFIRMED)
    desk.does("issue", "r1")
    desk.round(with_bending(PAIR, VALUES | {"77": 50.2}), status="published", measurands=TWO)
    desk.does("issue", "r1", "--amend", "A figure for bending")
    desk.round(with_bending(PAIR | {"77": 415}), status="published", measurands=TWO)
    assert "2 open doubts" in desk.refuses("issue", "r1", "--amend", "A figure for strength")
    assert desk.said_by("status", "r1").count("Open doubt") == 2


def test_an_outlier_with_a_good_score_is_shown_as_removed_and_advised_but_has_no_signal(desk):
    cells = {id_: [x - 0.5, x, x + 0.5] for id_, x in list(PAIR.items())[:5]}
    desk.round(cells | {"610": [401, 413, 425]}, status="published")
    own = words(desk.behind_links("foxtrot")[0]["round/r1/1"])
    assert "Satisfactory in the 1 rated series" in own and "Action needed" not in own
    assert "removed as an outlier (Cochran)" in own and "follows the rating" in own
    assert wording_for().plain("advice.scatter") in own


def test_the_documents_name_who_approved_or_else_who_issued(desk):
    def named(name):
        return re.findall(r"Authorised by (\w+)", pdf(desk, name))

    desk.round(VALUES, status="published")
    preliminary = words(desk.behind_links("alpha")[0]["report/r1/"])
    assert "To be authorised by Quality manager" in preliminary
    assert "Authorised by" not in preliminary
    assert "Clerk authorised it" in desk.does("issue", "r1", "--by", "Clerk").stdout
    assert {*named("issued/1/report.pdf"), *named("issued/1/certificates/5.pdf")} == {"Clerk"}
    assert "Quality manager" not in pdf(desk, "issued/1/certificates/5.pdf")

    desk.does("approve", "r1", "--by", "Head")
    desk.does("issue", "r1", "--amend", "Again", "--by", "Clerk")
    assert {*named("issued/2/report.pdf"), *named("issued/2/certificates/5.pdf")} == {"Head"}
    assert "Revision 2 was approved" in desk.refuses("issue", "r1", "--amend", "More", "--by", "C")
    desk.does("issue", "r1", "--certificate", "5", "--amend", "A new address", "--by", "Clerk")
    assert named("issued/certificates/1/certificate.pdf") == ["Clerk"]


def test_without_any_name_the_documents_name_nobody(desk, monkeypatch):
    monkeypatch.setattr("ptsite.workflow.round_folder.git_user", lambda _: None)
    desk.round(VALUES, status="published")
    assert "names nobody" in desk.does("issue", "r1").stdout
    assert "uthorised by" not in pdf(desk, "issued/1/report.pdf")


def earlier_rounds(desk, unit="MPa", spreads=(2, 3, 4, 5)):
    """Each has the results 100 + d × (−1, −0.5, 0, 0.5, 1), so s* = 1.134 × 0.7906 d."""
    keys = {"scheme": "Steel", "measurands": [STRENGTH | {"unit": unit}]}
    for year, d in enumerate(spreads, start=2020):
        results = [100 + d * step for step in (-1, -0.5, 0, 0.5, 1)]
        folder = desk.project / f"rounds/e{year}"
        write_round(folder, results, dates={"report": f"{year}-03-01"}, **keys)
    return keys


def test_a_sigma_from_earlier_rounds_is_offered_and_never_set(desk):
    keys = earlier_rounds(desk)
    percent = 1.134 * math.sqrt(2.5 / 4) * math.sqrt((4 + 9 + 16 + 25) / 4)
    offer = f"evaluation: {{sigma_pt: {{percent: {percent:.2f}}}}}"
    evidence = "In e2020, e2021, e2022, e2023, s* was 1.79 % to 4.48 % of X."
    desk.round(TIES, status="draft", **keys)
    for command in (["check"], ["evaluate", "r1"], ["approve", "r1", "--by", "Head"]):
        said = desk.said_by(*command)
        assert offer in said and evidence in said

    desk.does("new", "R 2", "--from", "e2023")
    plan = desk.project / "rounds/r-2/round.yml"
    text = plan.read_text(encoding="utf-8")
    assert f"# {evidence}" in text and "evaluation" not in yaml.safe_load(text)["measurands"][0]
    taken = yaml.safe_load(text.replace(f"# {offer}", offer))
    assert taken["measurands"][0]["evaluation"] == {"sigma_pt": {"percent": round(percent, 2)}}


@pytest.mark.parametrize(
    "earlier",
    [{"spreads": (2, 3, 4)}, {"unit": "°C"}, {"unit": "pH"}],
    ids=["12 degrees of freedom", "°C", "pH"],
)
def test_too_little_evidence_or_no_true_zero_gets_no_offer(desk, earlier):
    desk.round(TIES, status="draft", **earlier_rounds(desk, **earlier))
    assert "unrated" in desk.said_by("check") and "percent:" not in desk.said_by("check")
    desk.does("new", "R 2", "--from", "e2022")
    assert "percent" not in (desk.project / "rounds/r-2/round.yml").read_text(encoding="utf-8")


def test_the_next_round_gets_the_settings_that_were_announced(desk):
    def measurands(bending, late):
        levels = ["early", {"id": "late", "evaluation": late}]
        return [STRENGTH | {"levels": levels}, TWO[1] | {"unit": "°C", "evaluation": bending}]

    announced = {
        "evaluation": {"score": "auto"},
        "measurands": measurands(
            {"sigma_pt": {"value": "0.3 K", "minimum": 0.1}},
            {"assigned_value": {"method": "horn", "quantile": 0.975}},
        ),
    }
    desk.round(**announced)
    desk.does("plan", "r1")
    departed = {"score": "z", "sigma_pt": {"percent": 5}, "exclude_outliers": False}
    results = "participant,measurand,value\n77,ft,5\n"
    desk.round(results, evaluation=departed, measurands=measurands({}, {}), departures="Few")
    desk.does("new", "R 2", "--from", "r1")
    plan = yaml.safe_load((desk.project / "rounds/r-2/round.yml").read_bytes())
    announced["measurands"][1]["evaluation"]["sigma_pt"]["value"] = 0.3
    assert plan["evaluation"] == announced["evaluation"] and "departures" not in plan
    assert plan["measurands"][0]["levels"] == announced["measurands"][0]["levels"]
    assert plan["measurands"][1]["evaluation"] == announced["measurands"][1]["evaluation"]
    assert run_in(desk.project, "check").exit_code == 0


def test_departures_from_a_plan_that_was_never_issued_get_a_reminder(desk):
    add_round(desk.project, evaluation={"sigma_pt": {"percent": 5}}, departures="Few")
    assert "departures were copied" in desk.does("new", "R 2", "--from", "r1").stderr


def test_a_range_whose_limits_fail_says_so(desk):
    settings = {"score": "P_A", "tolerance": {"percent": 5}}
    settings["assigned_value"] = {"method": "reference", "value": 50, "U": 0.1}
    desk.round({"0412": 52.5, "5": 50}, status="published", evaluation=settings)
    assert ptsite.outcome(desk.folder).results[0].by_id["0412"].rating == "unsatisfactory"
    (alpha,) = desk.behind_links("alpha")
    assert "(limits excluded) was satisfactory" in alpha["report/r1/fc"]


@pytest.mark.parametrize("name", ["results (1).csv", "results-late.xlsx", "results/77.pdf"])
def test_a_file_of_results_that_is_not_read_stops_the_report(desk, name):
    desk.round(VALUES, {name: "participant,measurand,value\n77,fc,50.2\n"}, status="published")
    assert f"{name}: is not read" in desk.refuses("issue", "r1")
    (desk.folder / "archive").mkdir()
    (desk.folder / name).rename(desk.folder / "archive" / Path(name).name)
    desk.does("issue", "r1")
