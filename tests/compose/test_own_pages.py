"""What a laboratory is told across its IDs, rounds and amendments."""

import json
import re

import pytest

from ptsite.language.numbers import told_apart, unit_text
from ptsite.language.wording import wording_for
from ptsite.stats.patterns import judged_uncertainty
from tests.compose.test_claims import words
from tests.providers import IDS, VALUES, add_round, build, link_keys, roster, run_in, write_provider
from tests.support import STRENGTH
from tests.unsealing import key_of, open_item, opened_by, pdf_text

FIXED = {"assigned_value": {"method": "reference", "value": 50, "U": 0.1}, "sigma_pt": {"value": 1}}
CALM = VALUES | {"2051": 50.6}
TWO = [STRENGTH, {"id": "rho", "name": "Density", "unit": "kg/m^3", "replicates": 1}]


@pytest.fixture
def project(tmp_path):
    return write_provider(tmp_path)


def pages_of(project, *labs):
    site, keys = build(project), link_keys(project)
    return [{k: words(v) for k, v in opened_by(site, keys[lab]).items()} for lab in labs]


def add_year(project, year, results=CALM, **keys):
    defaults = {"scheme": "Cement", "evaluation": FIXED, "dates": {"report": f"{year}-01-01"}}
    add_round(project, f"r{year}", results, **defaults | keys)


def table(values, measurand="fc", U=""):
    return "".join(f"{id_},{measurand},{value},{U}\n" for id_, value in values.items())


def test_a_history_hides_no_signal_and_no_held_round(project):
    add_year(project, 2023, files={"participants.csv": roster(hold=["bravo"])})
    add_year(project, 2024)
    both = "participant,measurand,value,U\n" + table(CALM) + table(CALM | {"0412": 60}, "rho")
    add_year(project, 2025, both, measurands=TWO)
    add_round(project, "other", CALM | {"12e3": 40}, dates={"report": "2020-01-01"})
    alpha, bravo, charlie, delta = pages_of(project, "alpha", "bravo", "charlie", "delta")
    assert "Density: action signal (r2025)" in alpha["history/cement"]
    assert "withheld from your laboratory: r2023" in bravo["history/cement"]
    assert re.search(r"r2023: .*\s+1398b\s+Withheld.*\s+.*1 January 2023", bravo["history"])
    assert re.search(r"other: .*\s+12e3\s+.*Action needed", charlie["history"])
    flagless = ["Nothing is flagged" in x["history/cement"] for x in (alpha, bravo, charlie, delta)]
    assert flagless == [False, False, True, True]
    assert "1 older round has a signal." in charlie[""]
    assert "The report of 1 older round is withheld." in bravo[""]
    assert "No older round has a signal." in delta[""]


def test_a_long_history_keeps_every_round_and_weighs_the_uncertainty(project):
    means = [51, 49, 51.5, 48.5, 51, 49, 50.5, 49.5, 51, 53.2]
    for year, mean in enumerate(means, start=2011):
        results = "participant,measurand,value,U\n" + table(CALM | {"0412": mean}, U=0.4)
        add_year(project, year, results)
    (pages,) = pages_of(project, "alpha")
    history = pages["history/cement"]
    assert "Řeřicha Proficiency" in history and pages["history"].count("0412") == 10
    assert len(re.findall(r"\d\.\d\d [✓!✗◆]", history)) == 10
    # √((5 × 1 + 2 × 2.25 + 2 × 0.25 + 10.24) / 10) / 50 = 2.85 %, and 0.2 / 50 = 0.40 %.
    assert re.search(r"10\s+2.85 %\s+0.40 %\s+You deviate more", history)
    sheet = pages["round/r2020/1/signals"]
    assert "3.200 N/mm² (6.4 %) above" in sheet and "r2019: z = 1.00; r2018: z = −0.50" in sheet
    assert "3 more" in sheet and "Cause found" in sheet
    assert re.findall(r"(r\d+): A test", pages[""]) == ["r2020", "r2019", "r2018", "r2017", "r2016"]
    assert "Your history has 5 more entries." in pages[""]


@pytest.mark.parametrize(
    ("ratio", "verdict"), [(1.46, "small"), (1.44, "fits"), (0.53, "fits"), (0.51, "large")]
)
def test_six_rounds_are_judged_by_chi_squared(ratio, verdict):
    # With 6 degrees of freedom the tables give 12.592 and 1.635, and so the ratios 1.449 and 0.522.
    assert judged_uncertainty(ratio, 1, 6) == verdict


def test_the_newest_round_is_first_and_within_it_the_worst_id(project):
    twice = roster().replace("2051,hotel", "2051,alpha")
    add_year(project, 2025, CALM | {"2051": 54}, files={"participants.csv": twice})
    add_round(project, "older", CALM, scheme="Steel", dates={"report": "2024-06-01"})
    home = pages_of(project, "alpha")[0][""]
    assert re.findall(r"Your ID: (\w+)", home) == ["2051", "0412"]
    assert home.index("Action needed") < home.index("Satisfactory in")
    index = open_item(project / "site", key_of(link_keys(project)["alpha"]), "index")
    shown = json.loads(index)["rounds"]["r2025"]
    assert shown["ids"] == ["2051", "0412"]


def test_everyone_whose_figures_moved_is_told(project):
    keys = {"dates": {"report": "2020-01-01"}}
    add_round(project, **keys)
    assert run_in(project, "issue", "r1", "--date", "2020-01-01").exit_code == 0
    decision = {"participant": "2051", "action": "correct", "value": 50.0, "reason": "Mistyped"}
    add_round(project, decisions=[decision], **keys)
    amended = run_in(project, "issue", "r1", "--amend", "Our slip.", "--date", "2020-02-01")
    assert amended.exit_code == 0
    add_year(project, 2025)
    everyone = pages_of(project, "alpha", "golf", "hotel")
    moved, rerated, corrected = (pages["round/r1/1"] for pages in everyone)
    assert ["changed your rating" in pages[""] for pages in everyone] == [False, True, True]
    assert "1 February 2020" in everyone[0][""]
    assert "neither added nor removed a signal" in moved and "Reason: Our slip." in moved
    assert len(set(re.findall(r"satisfactory; z = (\S+); X = ", moved))) == 2
    assert "Yours were not." in moved
    assert "changed your rating" in rerated and "! questionable; z = " in rerated
    assert "Mean = 53.00" in corrected and "A decision on your results" in corrected
    certificate = (project / "rounds/r1/issued/2/certificates/0412.pdf").read_bytes()
    assert "Your figures that moved" in pdf_text(certificate)


def test_a_laboratory_that_sent_nothing_is_not_worded_like_one_that_did(project):
    add_round(project, results={id_: VALUES[id_] for id_ in list(IDS.values())[1:]})
    (pages,) = pages_of(project, "alpha")
    assert "We received no results from you" in pages[""]
    assert not re.search("Your scores|was scored|in size is", pages[""] + pages["round/r1/1"])


def test_a_round_under_way_has_the_id_the_instructions_and_the_address(project):
    measurands = [STRENGTH | {"instructions": "Test at 20 °C."}]
    add_round(project, "open", None, status="open", measurands=measurands)
    add_round(project, "draft", status="draft", files={"participants.csv": roster({"alpha": "D7"})})
    (pages,) = pages_of(project, "alpha")
    task = pages["round/open/1"]
    assert "Test at 20 °C." in task and "1 Provider Square, office@pt.example.org" in task
    assert "D7" in pages[""] and "49.2" not in pages[""] + pages["round/draft/1"]


def test_namesakes_are_told_apart_and_powers_are_raised(project):
    measurands = [TWO[1] | {"id": "a"}, TWO[1] | {"id": "b"}]
    results = "participant,measurand,value,U\n" + table(CALM, "a") + table(CALM, "b")
    add_round(project, results=results, measurands=measurands)
    assert run_in(project, "issue", "r1").exit_code == 0
    (pages,) = pages_of(project, "alpha")
    shown = [text for route, text in pages.items() if not route.endswith((".csv", ".xlsx"))]
    assert all("^" not in text for text in shown if "%PDF" not in text)
    for route in ("", "round/r1/1", "report/r1/", "report/r1/r1-report-1.pdf"):
        assert "Density (a)" in pages[route] and "Density (b)" in pages[route]
        assert "kg/m³" in pages[route]


def test_units_and_close_figures_are_typeset():
    typed = ["N/mm^2", "kg m**-3", "s^(-1)", "N/mm2", "MPa·m^0.5"]
    assert list(map(unit_text, typed)) == ["N/mm²", "kg m⁻³", "s⁻¹", "N/mm2", "MPa·m⁰·⁵"]
    assert told_apart([0.4286, 0.4259], 2, wording_for()) == ["0.429", "0.426"]
    assert told_apart([0.5, 0.5], 2, wording_for()) == ["0.50", "0.50"]


def test_the_next_round_is_listed_first_with_how_to_apply(project):
    for name, year in (("far", 2031), ("near", 2030)):
        dates = {"registration": f"{year}-01-15", "report": f"{year}-06-01"}
        add_round(project, name, None, status="planned", dates=dates)
    listed = words((build(project) / "rounds/index.html").read_text(encoding="utf-8"))
    assert re.findall(
        r"applications: 15 January (\d+). To apply by then, write to office@", listed
    ) == [
        "2030",
        "2031",
    ]


def amend(project, reason, day, *flags):
    assert run_in(project, "issue", "r1", "--amend", reason, "--date", day, *flags).exit_code == 0


def test_an_older_signal_is_counted_on_the_first_screen(project):
    add_year(project, 2024, CALM | {"0412": 52.5}, dates={"report": "2024-09-01"})
    add_year(project, 2025)
    home = pages_of(project, "alpha")[0][""]
    assert re.findall(r"(r\d+): A test", home) == ["r2025", "r2024"]
    assert home.index("1 older round has a signal.") < home.index("r2024")


def test_a_second_amendment_does_not_bury_a_changed_rating(project):
    add_round(project)
    assert run_in(project, "issue", "r1", "--date", "2020-01-01").exit_code == 0
    add_round(project, results=VALUES | {"2051": 50.0})
    amend(project, "Our slip.", "2020-02-01")
    add_round(project, results=VALUES | {"2051": 50.05})
    amend(project, "A small one.", "2020-03-01")
    (pages,) = pages_of(project, "golf")
    own = pages["round/r1/1"]
    assert own.index("changed your rating") < own.index("neither added nor removed")
    assert "changed your rating" in pages[""]


def test_exchanged_ids_each_replace_their_own_certificate(project):
    add_round(project)
    assert run_in(project, "issue", "r1", "--date", "2020-01-01").exit_code == 0
    add_round(project, files={"participants.csv": roster(IDS | {"alpha": "77", "delta": "0412"})})
    amend(project, "Two IDs were exchanged.", "2020-02-01")
    text = pdf_text((project / "rounds/r1/issued/2/certificates/77.pdf").read_bytes())
    assert "Alphaquartz" in text and re.search(r"replaces .{0,30}0412-1", text)


def test_a_changed_unit_is_named_as_the_cause(project):
    add_round(project)
    assert run_in(project, "issue", "r1", "--date", "2020-01-01").exit_code == 0
    sent = "participant,measurand,value,unit\n" + table(VALUES, U="MPa")
    add_round(project, results=sent, measurands=[STRENGTH | {"unit": "kPa"}])
    amend(project, "Another unit.", "2020-02-01")
    assert "The measurand's unit was changed." in pages_of(project, "alpha")[0]["round/r1/1"]


def test_a_blunder_at_one_level_is_no_bias_at_every_level(project):
    levels = [STRENGTH | {"levels": ["a", "b", "c", "d"]}]
    rows = (
        f"{id_},fc,{level},{500 if (id_, level) == ('0412', 'd') else value}\n"
        for level in "abcd"
        for id_, value in (CALM | {"0412": 52.5}).items()
    )
    add_year(
        project, 2025, "participant,measurand,level,value\n" + "".join(rows), measurands=levels
    )
    page = pages_of(project, "alpha")[0]["round/r2025/1"]
    assert "factor" in page and "every level" not in page
