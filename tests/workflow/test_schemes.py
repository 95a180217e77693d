"""Every kind of scheme, from the record sheet to the amended certificate."""

import html
import io
import json
import re
import shutil

import jsonschema
import openpyxl
import pytest
import yaml

import ptsite
from tests.providers import add_round, write_provider
from tests.schemes import MEASURANDS, add_schemes, results_text
from tests.unsealing import page_texts
from tests.workflow.conftest import Desk


def words(page):
    return " ".join(html.unescape(re.sub("<[^>]+>", "", page)).split())


def pdf_words(path):
    return " ".join(" ".join(page_texts(path.read_bytes())).split())


def figures(desk, *flags):
    content = json.loads(desk.does("evaluate", "r1", "--json", *flags).stdout)
    return {one["measurand"]: one for one in content["results"]}


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    desk = Desk(write_provider(tmp_path_factory.mktemp("schemes")))
    add_schemes(desk.project, "r0", scheme="S", language="cs", dates={"report": "2025-01-01"})
    add_schemes(desk.project, scheme="S")
    desk.does("issue", "r1")
    return desk


@pytest.fixture
def issued(original, tmp_path):
    return Desk(shutil.copytree(original.project, tmp_path / "copy"))


def test_the_record_gives_back_every_figure(original):
    stored, afresh = (ptsite.outcome(original.folder, recompute=again) for again in (False, True))
    assert stored.source == "issued"
    assert stored.results == afresh.results
    assert "would compute other figures" not in original.said_by("check")


def test_pages_and_certificate_show_each_calculation(issued):
    (pages,) = issued.behind_links("alpha")
    own, czech = (words(pages[f"round/{name}/1"]) for name in ("r1", "r0"))
    for said in (
        "signals in 6 of 8 rated series",
        "You reported “crack”, and the assigned category is “no crack”",
        "100 × (52.5 − 50) / 2.5 = 100.0",
        "(0.5 − 11.5) / 1.2 = −9.17",
        "The method group ICP (p = 4)",
        "(2.15 − 2.045) / 0.0409 = 2.57",
        "(that is 49400 1/g)",
        "(103 − 100) / √(4² + 1²) = 0.73",
        "yours enters as 2U/k = 4.00 kBq",
    ):
        assert said in own
    assert "100 × (52,5 − 50) / 2,5 = 100,0" in czech and "Skupina metody ICP" in czech
    history = words(next(page for name, page in pages.items() if name.startswith("history/")))
    assert "Bend test: action signal (r1)" in history and "The lines are at ±100" in history
    annex = pdf_words(issued.folder / "issued/1/certificates/0412.pdf")
    assert all(said in annex for said in ("no crack", "<0.5", "method group ICP", "100.0"))
    assert "2.92" not in words(pages["report/r1/lim"])


def kept(measurand):
    return {"action": "confirm", "doubt": "no_consensus", "measurand": measurand, "reason": "Kept"}


def test_kept_values_move_nobody_else(issued):
    before = figures(issued)
    changed = {"bend": {"5": "crack"}, "grp": {"5": "2.05,,,,ICP", "610": ",,,,XRF"}}
    changed |= {"cfu": {"5": "2100,1800"}, "med": {"5": "2330"}}
    add_schemes(
        issued.project, results=results_text(**changed), scheme="S", decisions=[kept("grp")]
    )
    assert figures(issued)["bend"]["assigned"] is None
    issued.does("issue", "r1", "--amend", "Slips", "--keep-assigned")
    for name, now in figures(issued).items():
        for old, new in zip(before[name]["participants"], now["participants"], strict=True):
            same = ("z", "rating", "group") if new["id"] not in changed.get(name, ()) else ()
            assert [old[key] for key in same] == [new[key] for key in same]
    moved = pdf_words(issued.folder / "issued/2/certificates/5.pdf")
    assert "Category = crack" in moved and "group = ICP" in moved


def test_a_kept_count_follows_a_change_of_unit(issued):
    before = figures(issued)["cfu"]
    measurands = [one | {"unit": "1/kg"} if one["id"] == "cfu" else one for one in MEASURANDS]
    add_schemes(issued.project, measurands=measurands, scheme="S")
    # The results have no unit of their own, so they are now a thousandth of the kept X.
    assert "no_consensus" in issued.refuses("issue", "r1", "--amend", "Unit", "--keep-assigned")
    add_schemes(issued.project, measurands=measurands, scheme="S", decisions=[kept("cfu")])
    issued.does("issue", "r1", "--amend", "Unit", "--keep-assigned")
    X = figures(issued)["cfu"]["assigned"]["value"]
    assert pytest.approx(before["assigned"]["value"] + 3) == X


def test_what_only_the_evaluation_shows_is_a_doubt_too(desk):
    results = results_text(lim={"5": "<LOQ"})
    add_round(desk.project, results=results, measurands=MEASURANDS)
    stopped = desk.refuses("issue", "r1")
    assert re.search(r'C38: .*"5" for lim .*no one limit', stopped)
    assert re.search(r'C49: .*"2051" for grp has no method', stopped)
    assert desk.said_by("status", "r1").count("Open doubt") == 2
    confirmed = [{"action": "confirm", "participant": i, "reason": "Asked"} for i in ("5", "2051")]
    add_schemes(desk.project, results=results, decisions=confirmed)
    said = desk.does("issue", "r1").stderr
    assert "no one limit" not in said and "has no method" not in said
    assert re.search("for cfu is about [0-9]+ times", said)


def test_groups_that_agree_leave_nobody_in_doubt(desk):
    alike = {id_: f"2.0{n},,,,XRF" for n, id_ in enumerate(("5", "610", "908"), start=2)}
    add_schemes(desk.project, results=results_text(grp=alike))
    assert "no method group" not in desk.said_by("check")


def test_the_sheet_offers_the_lists_and_a_changed_category_reopens_its_decision(desk):
    add_round(desk.project, "r1", None, status="open", measurands=MEASURANDS)
    desk.does("sheets", "r1")
    book = openpyxl.load_workbook(next(desk.project.glob("sheets/r1/*0412*.xlsx")))
    sheet = book.active
    rows = {row[1].value: row for row in sheet.iter_rows()}

    def rules(cell):
        own = (one for one in sheet.data_validations.dataValidation if cell.coordinate in one.sqref)
        return [one.formula1 for one in own]

    def returned(category):
        rows["bend"][5].value, rows["class"][5].value = category, 1.5
        book.save(content := io.BytesIO())
        return desk.receive(content.getvalue(), name="sheet.xlsx")

    assert (rules(rows["bend"][5]), rules(rows["grp"][9])) == (['"no crack,crack"'], ['"ICP,XRF"'])
    assert "ISNUMBER" in rules(rows["med"][5])[0]
    assert "<1 mm; 1,5; =2; yes" in rows["class"][10].value
    returned("CRACK")
    assert [one.cell.sent for one in ptsite.read_round(desk.folder).inbox.figures] == [
        ("crack",),
        ("1,5",),
    ]
    excluded = [{"action": "exclude", "participant": "0412", "measurand": "bend", "reason": "Odd"}]
    add_round(desk.project, "r1", None, status="open", measurands=MEASURANDS, decisions=excluded)
    said = returned("no crack")
    assert "from crack to no crack" in said and "the decision rests on" in said


def test_a_plan_tells_the_scheme_and_not_the_answer(desk):
    secret = {"assigned_value": {"method": "reference", "value": "crack"}}
    horn = {"assigned_value": {"method": "horn", "quantile": 0.975}}
    measurands = [MEASURANDS[0] | {"evaluation": secret}, MEASURANDS[2] | {"evaluation": horn}]
    add_round(desk.project, "r1", None, status="open", measurands=[*measurands, *MEASURANDS[3:]])
    desk.does("plan", "r1")
    text = pdf_words(desk.folder / "plan/1/plan.pdf")
    assert text.count("crack") == 2 and "11.5" not in text
    assert all(said in text for said in ("95 % interval", "ICP; XRF", "decimal logarithms"))


def test_a_setting_that_the_plan_did_not_announce_needs_a_departure(desk):
    desk.round()
    desk.does("plan", "r1")
    desk.round(
        [50, 51],
        {"participants.csv": "id,lab\nP01,alpha\nP02,bravo\n"},
        status="published",
        evaluation={"scale": "log10"},
    )
    assert "setting: scale" in desk.refuses("issue", "r1")


def test_the_next_round_and_the_schema_know_the_keys(issued):
    issued.does("new", "r2", "--from", "r1")
    schema = json.loads(issued.does("schema").stdout)
    for name in ("r1", "r2"):
        plan = yaml.safe_load((issued.project / f"rounds/{name}/round.yml").read_bytes())
        assert plan["measurands"][0] == MEASURANDS[0]
        jsonschema.validate(plan, schema)
    del plan["measurands"][2]["unit"]
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(plan, schema)


@pytest.mark.parametrize(("flags", "more"), [((), []), (("--all",), ["median", "mean"])])
def test_compare_adds_the_median_and_the_mean_only_if_asked(original, flags, more):
    content = json.loads(original.does("compare", "r1", "--json", *flags).stdout)
    methods = {
        one["measurand"]: [m["method"] for m in one["methods"]] for one in content["results"]
    }
    assert methods["cfu"] == ["algorithm_a", "q_hampel", "horn", *more]
    assert "bend" not in methods
    assert re.search(r"mean \(chosen\) ICP 2.045 ", original.said_by("compare", "r1", *flags))


def test_tables_have_the_schemes_columns(original):
    tables = ptsite.evaluation_tables(ptsite.outcome(original.folder))
    own = tables["scores"].query("participant == '0412'").set_index("measurand")
    assert (own.P_A["tol"], own.category["bend"], own.group["grp"]) == (100, "crack", "ICP")
    assert tables["groups"].X.tolist() == pytest.approx([2.045, 2.42])
    sent = tables["results"].query("participant == '0412'").groupby("measurand").first()
    assert (sent.value["cfu"], sent.U["cfu"], sent.use["bend"]) == (52000, 8000, "as_sent")


def test_kept_values_warn_only_of_what_they_hold_back(issued):
    changed = {
        "bend": {"evaluation": {"assigned_value": {"method": "reference", "value": "crack"}}},
        "class": {"evaluation": {"within": 2}},
        "med": {"evaluation": {"scale": "log10"}},
    }
    measurands = [one | changed.get(one["id"], {}) for one in MEASURANDS]
    add_schemes(issued.project, measurands=measurands, scheme="S")
    said = issued.said_by("issue", "r1", "--amend", "Settings", "--keep-assigned")
    assert re.findall(r"(\w+): its settings have changed", said) == ["bend"]
    assert "med: X and σ_pt were recomputed" in said and "amend with --recompute" in said
    issued.does("issue", "r1", "--amend", "As meant", "--recompute")
    assert figures(issued)["bend"]["assigned"]["category"] == "crack"


def test_a_zero_count_is_queried_on_receipt(desk):
    add_round(desk.project, "r1", None, status="open", measurands=MEASURANDS)
    sent = "participant,measurand,value 1,value 2\n0412,cfu,100,0\n"
    assert "count of zero" in desk.receive(sent, "--from", "alpha")
