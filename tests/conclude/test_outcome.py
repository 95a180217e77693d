"""The figures of the manual's example of an amendment, wherever they are shown."""

import csv
import io
import json
import shutil

import openpyxl
import pytest

import ptsite
from ptsite.publish import build_site
from tests.providers import IDS, VALUES, add_round, run_in, write_provider
from tests.support import STRENGTH, evaluated, results_csv, write_files

KEPT, AFRESH = (1.13, "satisfactory"), (2.71, "questionable")
CORRECTION = {
    "participant": "2051",
    "measurand": "fc",
    "action": "correct",
    "value": 50.0,
    "reason": "Mistyped",
}
MEASURANDS = [STRENGTH, STRENGTH | {"id": "ft", "name": "Tensile strength"}]


def write(project, fc=VALUES, name="r1", **keys):
    """The second series has the same results, and never changes."""
    results = results_csv(fc) + results_csv(VALUES, "ft").partition("\n")[2]
    plain = {
        "measurands": MEASURANDS,
        "decisions": [CORRECTION],
        "visibility": "public",
        "scheme": "S",
    }
    return add_round(project, name, results, **plain | keys)


def issue(project, *flags):
    result = run_in(project, "issue", "r1", *flags)
    assert result.exit_code == 0, result.output
    return result


def figures(project, *flags):
    result = run_in(project, "evaluate", "r1", "--json", *flags)
    return json.loads(result.stdout)["results"], result.stderr


def of_908(rows, key="id"):
    row = next(row for row in rows if row[key] == "908")
    return round(float(row["z"]), 2), row["rating"]


def standing(project, *flags):
    return of_908(figures(project, *flags)[0][0]["participants"])


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    project = write_provider(tmp_path_factory.mktemp("kept"))
    write(project, decisions=[])
    issue(project)
    write(project)
    issue(project, "--amend", "A correction", "--keep-assigned")
    return project


@pytest.fixture
def project(original, tmp_path):
    return shutil.copytree(original, tmp_path / "copy")


def test_every_form_gives_the_figures_as_issued(project):
    def table(text):
        return of_908(csv.DictReader(io.StringIO(text)), "participant")

    assert (standing(project), figures(project)[1]) == (KEPT, "")
    assert table(run_in(project, "evaluate", "r1", "--csv").stdout) == KEPT
    assert "2.71" not in (text := run_in(project, "evaluate", "r1").stdout) and "1.13" in text
    run_in(project, "evaluate", "r1", "--xlsx", "out.xlsx")
    headings, *rows = openpyxl.load_workbook(project / "out.xlsx")["scores"].values
    assert of_908((dict(zip(headings, row, strict=True)) for row in rows), "participant") == KEPT
    assert table(build_site(project / "rounds").files["rounds/r1/r1-scores.csv"].decode()) == KEPT
    found = ptsite.outcome(project / "rounds/r1")
    assert (found.source, of_908(ptsite.evaluation_json(found)["results"][0]["participants"])) == (
        "issued",
        KEPT,
    )


def test_the_history_has_the_kept_sigma(project):
    write(project, name="r2", decisions=[])
    first_table = run_in(project, "history").stdout.split("Tensile")[0].splitlines()
    r1, r2 = (
        next(line.split() for line in first_table if line.startswith(r)) for r in ("r1", "r2")
    )
    sigma = f"{figures(project)[0][1]['sigma_pt']:.2f}"
    assert (sigma in r1, sigma in r2) == (True, True)


def test_compare_and_the_older_functions_compute_from_the_inputs(original):
    assert of_908(evaluated(original / "rounds/r1")[0]["participants"]) == AFRESH
    assert standing(original, "--recompute") == AFRESH
    compared = json.loads(run_in(original, "compare", "r1", "--json").stdout)["results"][0]
    assert compared["methods"][0]["sigma_pt"] == figures(original, "--recompute")[0][0]["sigma_pt"]


def test_an_amendment_of_a_word_keeps_every_figure_under_a_later_ptsite_too(project, monkeypatch):
    before = figures(project)[0]
    monkeypatch.setattr(
        "ptsite.evaluate.assessing.ratings_of", lambda z, _: ["questionable"] * len(z)
    )
    monkeypatch.setattr("ptsite.stats.algorithm_a._FACTOR", 1.2)
    assert "--recompute" in figures(project)[1]
    write(project, decisions=[CORRECTION | {"reason": "Other words", "by": "Coordinator"}])
    write_files(project, {"rounds/r1/commentary.md": "Another word."})
    assert "No rating changed" in issue(project, "--amend", "A word").stdout
    assert figures(project)[0] == before
    assert ptsite.outcome(project / "rounds/r1").results[0].decisions[0].reason == "Other words"


def test_a_pending_amendment_is_announced_and_is_what_gets_issued(project):
    write(project, VALUES | {"0412": 49.3})
    pending, said = figures(project)
    assert "figures that an amendment would have" in said
    assert (standing(project), pending[0]["participants"][3]["mean"]) == (KEPT, 49.3)
    assert ptsite.outcome(project / "rounds/r1").source == "amendment"
    issue(project, "--amend", "Sent again")
    assert figures(project) == (pending, "")


def test_new_settings_end_the_keeping_unless_it_is_asked_for(project):
    write(project, evaluation={"minimum_participants": 6})
    assert standing(project) == AFRESH
    assert "settings have changed" in issue(project, "--amend", "x", "--keep-assigned").stderr
    assert standing(project) == KEPT


def test_kept_values_follow_a_change_of_unit(project):
    rows = results_csv(VALUES).replace("value", "value,unit").splitlines()
    results = "\n".join([rows[0], *(f"{row},MPa" for row in rows[1:])])
    decisions = [CORRECTION | {"value": "50 MPa"}]
    add_round(
        project, results=results, measurands=[STRENGTH | {"unit": "kPa"}], decisions=decisions
    )
    assert standing(project) == KEPT


def test_recompute_drops_what_was_kept(project):
    expected = figures(project, "--recompute")[0]
    assert "908" in issue(project, "--amend", "Afresh", "--recompute").stdout
    assert (figures(project)[0], standing(project)) == (expected, AFRESH)


@pytest.mark.parametrize(
    "flags", [["--recompute"], ["--amend", "x", "--recompute", "--keep-assigned"]]
)
def test_recompute_is_one_way_to_amend(original, flags):
    assert run_in(original, "issue", "r1", *flags).exit_code == 2


def test_a_study_that_is_added_moves_no_score(project):
    before = figures(project)[0][0]
    study = "item,measurand,value\n1,fc,48\n1,fc,48.1\n2,fc,52\n2,fc,52.1\n"
    write(project, files={"homogeneity.csv": study})
    after = figures(project)[0][0]
    assert after["participants"] == before["participants"]
    assert after["homogeneity"]["limit"] == pytest.approx(0.3 * before["sigma_pt"])
    assert after["notes"][-1]["code"].startswith("inhomogeneous")


@pytest.mark.parametrize("fault", ["damaged", "copied"])
def test_a_record_that_cannot_be_used_warns_and_leaves_the_inputs(project, fault):
    name = "r1"
    if fault == "damaged":
        write_files(project, {"rounds/r1/issued/2/record.json": "{"})
    else:
        shutil.copytree(project / "rounds/r1", project / "rounds" / (name := "r2"))
    result = run_in(project, "evaluate", name, "--json")
    assert of_908(json.loads(result.stdout)["results"][0]["participants"]) == AFRESH
    assert "computed from the inputs" in result.stderr


def test_files_that_this_ptsite_would_refuse_leave_the_figures_as_issued(project):
    write_files(project, {"rounds/provider.yml": "format: 9"})
    assert (standing(project), "shown as issued" in figures(project)[1]) == (KEPT, True)
    assert run_in(project, "evaluate", "r1", "--recompute").exit_code == 1


def test_a_correction_that_meets_a_result_sent_again_is_pointed_out(project):
    write(project, VALUES | {"2051": 50.2})
    assert "the correction still replaces it" in figures(project)[1]
    write(project, VALUES | {"2051": 50.2}, decisions=[CORRECTION | {"sent": 50.2}])
    assert "the correction still replaces it" not in figures(project)[1]


def test_a_result_that_a_correction_supplies_counts_everywhere(tmp_path):
    decisions = [CORRECTION | {"replicate": 1}]
    add_round(
        write_provider(tmp_path),
        results=VALUES | {"2051": ""},
        decisions=decisions,
        visibility="public",
    )
    assert "8 enrolled, 8 reported" in run_in(tmp_path, "check").stdout
    issue(tmp_path)
    assert len(list(tmp_path.glob("rounds/r1/issued/1/certificates/*"))) == len(IDS)
    assert standing(tmp_path) == AFRESH
    site = build_site(tmp_path / "rounds")
    assert "2051,1,,N/mm²,50.0,corrected" in site.files["rounds/r1/r1-results.csv"].decode()
    assert "not reported" not in "".join(page.html.lower() for page in site.pages.values())


@pytest.mark.parametrize("other", ["planned", "issued under that code"])
def test_issue_refuses_a_code_that_another_round_has(project, other):
    if other == "planned":
        add_round(project, "r0", None, status="planned", code="r2")
    else:
        write(project, code="changed since")
    write(project, name="r2", code="r2" if other == "planned" else "r1")
    result = run_in(project, "issue", "r2")
    assert (result.exit_code, "is also that of the round in" in result.stderr) == (1, True)
    assert not (project / "rounds/r2/issued").exists()


def test_a_code_is_checked_from_inside_the_folder_too(project):
    assert "is also that of" in run_in(write(project, name="r2", code="r1"), "issue", ".").stderr


@pytest.mark.parametrize(("name", "results"), [("Fc", VALUES | {"0412": 49.3}), ("Rc", VALUES)])
def test_a_renamed_series_keeps_its_values(project, name, results):
    measurands, decisions = [STRENGTH | {"id": name}], [CORRECTION | {"measurand": name}]
    rows = results_csv(results, name) + results_csv(VALUES | {"5": 50}, "ft").partition("\n")[2]
    add_round(project, results=rows, measurands=[*measurands, MEASURANDS[1]], decisions=decisions)
    said = issue(project, "--amend", "Renamed").stdout
    assert (standing(project), "Compressive" in said) == (KEPT, False)


def test_keep_assigned_also_keeps_a_series_that_changes_only_later(project):
    before = figures(project)[0][1]["assigned"]
    write(project, decisions=[CORRECTION, CORRECTION | {"measurand": "ft"}])
    assert figures(project)[0][1]["assigned"] == before


def test_a_renamed_folder_is_no_copy_of_the_round_that_took_its_name(project):
    (project / "rounds/r1").rename(project / "rounds/r9")
    write(project, code="Another")
    issue(project)
    issue(project, "--amend", "x")
    assert ptsite.outcome(project / "rounds/r9").source == "issued"
