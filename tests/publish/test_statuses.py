import re

import pytest

from ptsite.publish import build_site
from tests.support import write_round

PLAN = {
    "dates": {"results": "2026-10-30", "site visit": {"from": "2026-10-05", "to": "2026-10-09"}},
    "cancelled_because": "The kiln failed.",
    "files": {"plan.md": "Test within a week."},
}


def pages(folder, preview=False):
    site = build_site(folder, preview)
    return {address: page.html for address, page in site.pages.items() if address != "rounds"}


@pytest.mark.parametrize("status", ["planned", "open", "draft", "cancelled"])
def test_before_publication_only_the_plan_shows_and_faulty_results_stop_nothing(tmp_path, status):
    write_round(tmp_path / "r", "participant,measurand,value\nP1,fc,4l.2\n", status=status, **PLAN)
    ((address, html),) = pages(tmp_path).items()
    assert address == "rounds/r"
    for expected in (
        "30 October 2026",
        "Site visit",
        "Test within a week.",
        "Compressive strength",
    ):
        assert expected in html
    assert ("The kiln failed." in html) == (status == "cancelled")
    assert "4l.2" not in html


def test_a_published_round_is_public_only_if_it_says_so(tmp_path):
    write_round(tmp_path / "private", visibility=None)
    write_round(tmp_path / "public")
    built = pages(tmp_path)
    assert list(built) == ["rounds/private", "rounds/public", "rounds/public/fc"]
    assert "P01" not in built["rounds/private"]
    assert "P01" in built["rounds/public"]


def test_a_preview_shows_a_draft_or_why_it_cannot(tmp_path):
    write_round(tmp_path / "good", status="draft")
    write_round(tmp_path / "bad", ["4l.2"], status="draft")
    write_round(tmp_path / "open", status="open")
    built = pages(tmp_path, preview=True)
    assert "Preview." in built["rounds/good/fc"]
    assert "4l.2" in built["rounds/bad"]
    assert "rounds/open/fc" not in built


def test_every_page_of_a_simulated_round_says_so(tmp_path):
    write_round(tmp_path / "a", simulated=True)
    write_round(tmp_path / "b")
    saying = [address for address, html in pages(tmp_path).items() if "Simulated data" in html]
    assert saying == ["rounds/a", "rounds/a/fc"]


@pytest.mark.parametrize(
    ("results", "explanation"),
    [
        ([[100, 100, 100]] * 6, "most means are equal"),
        ([0] * 6, "All means are equal"),
        ([41, 42, 43, 4200], "A consensus needs 5"),
        ([80] * 7 + [70, 90], "most means are equal"),
        ([5], "With one participant"),
        (["<1", "<1", "<2"], "No result counts"),
        ([-0.001, 0.001, 0, -1, 1, 2, -2], "single result"),
        ([1e-11, 2e-11, 1.5e-11, 1.7e-11, 1.2e-11, 3e-3], "×10⁻¹¹"),
    ],
)
def test_degenerate_series_explain_themselves(tmp_path, results, explanation):
    unrated = {"action": "confirm", "doubt": "unrated", "measurand": "fc", "reason": "So it is"}
    write_round(tmp_path / "r", results, decisions=[unrated])
    built = pages(tmp_path)
    assert explanation in built["rounds/r/fc"]
    text = re.sub(r"<script.*?</script>|<[^>]+>", " ", "".join(built.values()))
    assert not re.findall(r"\b(?:nan|None(?! stated)|inf)\b|[-−]0\.0+\b", text)


def test_names_that_would_share_an_address_get_their_own(tmp_path):
    ids = ["R", "r", "ρ", "con"]
    measurands = [{"id": id_, "name": id_, "unit": "mm", "replicates": 1} for id_ in ids]
    write_round(tmp_path / "a", "participant,measurand,value\nP1,R,1\n", measurands=measurands)
    assert [page.split("/")[-1] for page in pages(tmp_path)] == ["a", "r", "r-2", "x", "con-2"]
