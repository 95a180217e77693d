"""The plan as a document, and a round held against it."""

import pytest

from tests.providers import LABS, VALUES
from tests.support import STRENGTH
from tests.unsealing import pdf_text

SIGNED = {
    "checked_by": {"name": "Statistician", "date": "2026-01-02"},
    "approved_by": "Head #of *tests*",
    "dates": {"results": "2026-03-01"},
}


def text_of(desk, revision=1):
    return pdf_text((desk.folder / f"plan/{revision}/plan.pdf").read_bytes())


@pytest.mark.parametrize("language", ["en", "cs"])
def test_it_has_the_plan_and_no_hint_at_the_answer(desk, language):
    reference = {"method": "reference", "value": 47.319, "U": 0.0717}
    experts = {"method": "experts", "participants": ["1398b", "2051"]}
    settings = [
        {"assigned_value": reference, "sigma_pt": {"value": 1.913}},
        {"assigned_value": experts, "sigma_pt": {"percent": 2.5, "minimum": 0.811}},
        {"assigned_value": "horn", "sigma_pt": {"s_R": 3.717, "s_r": 1.212}},
        {"assigned_value": "q_hampel", "score": "auto"},
    ]
    details = {"specification": "CEM I", "quantity": "2.5 kg", "standard": "EN 196-1"}
    measurands = [
        STRENGTH | details | {"id": f"m{n}", "evaluation": one} for n, one in enumerate(settings)
    ]
    desk.round(measurands=measurands, language=language, how_to_join="Ring us.", **SIGNED)
    assert not desk.does("plan", "r1", "--date", "2026-01-05").stderr.count("Warning")
    text = text_of(desk)
    for said in (*details.values(), "Ring us.", "Statistician, 2", "Head #of *tests*", "Horn"):
        assert said in text
    assert "*tests*," not in text and "Coordinator," not in text
    assert {"en": "hide each other", "cs": "navzájem maskovat"}[language] in text
    assert "2.5 %" in text.replace(",", ".") and "<pdfaid:part>2" in text
    for hidden in ("47.3", "0.0717", "1.91", "0.811", "3.71", "1.21", "1398b", "2051"):
        assert hidden not in text.replace(",", ".")


def test_a_change_warns_until_the_plan_is_amended(desk):
    desk.round(**SIGNED)
    desk.does("plan", "r1", "--preview", "look")
    assert "no issued plan" in desk.refuses("plan", "r1", "--amend", "Why")
    desk.does("plan", "r1")
    assert "already issued" in desk.refuses("plan", "r1")
    assert "has changed" not in desk.does("check").stderr
    desk.round(**SIGNED | {"dates": {"results": "2026-04-01"}}, evaluation={"score": "auto"})
    assert "revision 1 of the plan, in: dates, score" in desk.does("check").stderr
    desk.does("plan", "r1", "--amend", "More time")
    assert "has changed" not in desk.does("check").stderr
    assert "More time" in text_of(desk, 2)
    desk.does("build")
    published = desk.project / "site/rounds/r1/plan.pdf"
    assert published.read_bytes() == (desk.folder / "plan/2/plan.pdf").read_bytes()
    assert "plan.pdf" in published.with_name("index.html").read_text()


@pytest.mark.parametrize(
    "departures",
    ["Few took part", {"assigned_value": "Few took part"}, [{"reason": "Few took part"}]],
)
def test_a_setting_changed_after_the_first_result_needs_a_reason(desk, departures):
    desk.round(**SIGNED)
    desk.does("plan", "r1")
    horn = {"evaluation": {"assigned_value": "horn"}, "status": "published"} | SIGNED
    desk.round(VALUES, departures={"score": "Another matter"}, **horn)
    desk.does("plan", "r1", "--amend", "As if it had been planned")
    for command in (("build",), ("issue", "r1")):
        assert "assigned_value is no longer as the plan announced" in desk.refuses(*command)
    desk.round(VALUES, departures=departures, **horn)
    desk.does("issue", "r1")
    assert "Few took part" in pdf_text((desk.folder / "issued/1/report.pdf").read_bytes())
    assert "Few took part" in desk.behind_links("alpha")[0]["report/r1/"]


def test_a_plan_names_no_laboratory_and_cannot_be_altered(desk):
    desk.round(how_to_join=f"Ask {LABS['bravo']}.")
    assert 'name of the lab "bravo"' in desk.refuses("plan", "r1")
    desk.round()
    assert "has no checked_by" in desk.does("plan", "r1").stderr
    desk.write({"rounds/r1/plan/1/plan.pdf": "Another"})
    assert "is not the document that was issued" in desk.refuses("build")


def test_no_file_of_the_provider_hides_the_plan(desk):
    desk.round()
    desk.does("plan", "r1")
    desk.write({"content/rounds/r1/plan.pdf": "Ours"})
    for command in ("check", "build"):
        assert "plan.pdf: stands at an address that ptsite needs" in desk.said_by(command)


def test_sign_offs_out_of_order_and_a_plan_after_the_report_warn(desk):
    checked, approved = ({"name": "A", "date": f"2026-03-0{day}"} for day in (2, 1))
    desk.round(VALUES, status="published", checked_by=checked, approved_by=approved)
    desk.does("issue", "r1")
    said = " ".join(desk.does("plan", "r1").stderr.split())
    assert "not in the order checked, approved" in said and "after the fact" in said
