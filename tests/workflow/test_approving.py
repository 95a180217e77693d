"""Approval, replacing one certificate, and scores from before ptsite."""

import re

import pytest

from tests.compose.test_claims import words
from tests.providers import IDS, LABS, VALUES, files_of, roster, write_provider
from tests.support import STRENGTH
from tests.unsealing import pdf_text

APPROVE = ("approve", "r1", "--by", "Head of tests", "--date", "2026-02-20")
CORRECTION = [{"participant": "2051", "action": "correct", "value": 50.0, "reason": "Mistyped"}]


@pytest.fixture
def strict(desk):
    write_provider(desk.project, extra="approval: required")
    return desk


def issued(desk, name):
    return pdf_text((desk.folder / "issued" / name).read_bytes())


def test_no_score_is_shown_issued_or_announced_without_approval(strict):
    strict.round(VALUES, status="published", visibility="public")
    (pages,) = strict.behind_links("alpha")
    assert list(pages) == ["", "history", "round/r1/1"]
    assert not any(re.search(r"[Ss]atisfactory in|z = |49\.2", words(x)) for x in pages.values())
    assert [path.name for path in (strict.project / "site/rounds/r1").iterdir()] == ["index.html"]
    for command in (("issue", "r1"), ("mail", "r1", "report")):
        assert "is not approved" in strict.refuses(*command)
    strict.round(VALUES, status="draft", visibility="public")
    strict.does(*APPROVE)
    strict.round(VALUES, status="published", visibility="public")
    assert "Satisfactory in" in strict.behind_links("alpha")[0]["round/r1/1"]
    strict.does("issue", "r1")
    assert "Head of tests, 20 February 2026" in issued(strict, "1/report.pdf")
    (strict.folder / "approval.json").unlink()
    strict.does("build")
    assert "Head of tests" in (strict.project / "site/rounds/r1/index.html").read_text()


@pytest.mark.parametrize(
    "change",
    [
        {"results": VALUES | {"77": 50.01}},
        {"files": {"commentary.md": "All went badly."}},
        {"files": {"plan.md": "A plan."}},
        {"files": {"participants.csv": roster(IDS | {"alpha": "77", "delta": "0412"})}},
        {"decisions": CORRECTION},
        {"evaluation": {"score": "z_prime"}},
        {"visibility": "public"},
        {"traceability": "To the SI."},
        {"measurands": [STRENGTH | {"name": "Strength"}]},
    ],
)
def test_any_change_ends_an_approval(strict, change):
    strict.round(VALUES, status="published")
    strict.does(*APPROVE)
    strict.round(**{"results": VALUES, "status": "published"} | change)
    assert "has changed since it was approved" in strict.refuses("issue", "r1")


def test_an_amendment_needs_an_approval_of_its_own_figures(desk):
    desk.round(VALUES, status="published")
    desk.does("issue", "r1")
    write_provider(desk.project, extra="approval: required")
    assert "round/r1/1" in desk.behind_links("alpha")[0]
    desk.round(VALUES, status="published", decisions=CORRECTION)
    amend = ("issue", "r1", "--amend", "Our slip.", "--keep-assigned")
    assert "is not approved" in desk.refuses(*amend)
    desk.does(*APPROVE)
    assert "has changed since" in desk.refuses(*amend)
    desk.does(*APPROVE, "--keep-assigned")
    desk.does(*amend)
    assert "is not approved" in desk.refuses(*amend)


def test_one_certificate_is_replaced_and_only_its_holder_learns_why(desk):
    desk.round(VALUES, status="published")
    replace = ("issue", "r1", "--amend", "Misspelt name.", "--certificate")
    assert "is not issued" in desk.refuses(*replace, "1398b")
    desk.does("issue", "r1")
    before = files_of(desk.folder / "issued")
    write_provider(desk.project, names={"bravo": "Bravomarle Testing Ltd"})
    assert "no certificate" in desk.refuses(*replace, "1398")
    desk.does(*replace, "1398b")
    assert files_of(desk.folder / "issued").items() > before.items()
    text = issued(desk, "certificates/1/certificate.pdf")
    assert "Bravomarle" in text and "Misspelt name." in text and "1398b-1.2" in text
    alpha, bravo = desk.behind_links("alpha", "bravo")
    assert "Misspelt" not in "".join(alpha.values()) and "Misspelt name." in bravo[""]
    assert [one for name, one in bravo.items() if "certificate" in name] == [text]
    assert list(desk.texts("amendment")) == ["bravo"]

    desk.does("issue", "r1", "--amend", "Reworded.")
    later = issued(desk, "2/certificates/1398b.pdf")
    assert "1398b-1.2" in later and "Misspelt" not in later + issued(desk, "2/report.pdf")
    desk.write({"rounds/r1/issued/certificates/1/certificate.pdf": "Another"})
    assert "is not the document that was issued" in desk.refuses("build")


def test_a_reason_is_only_on_certificates_that_it_changes(desk):
    fixed = {
        "assigned_value": {"method": "reference", "value": 50, "U": 1},
        "sigma_pt": {"value": 2},
    }
    keys = {"status": "published", "evaluation": fixed}
    desk.round(VALUES | {"5": "-", "2051": 51}, **keys)
    desk.does("issue", "r1")
    desk.round(VALUES | {"77": 50.4, "2051": 51}, **keys)
    desk.does("issue", "r1", "--amend", "Two results were mislaid.")
    same, moved, first = (issued(desk, f"2/certificates/{id_}.pdf") for id_ in ("0412", "77", "5"))
    assert ["mislaid" in text for text in (same, moved, first)] == [False, True, False]
    assert ["replaces" in text for text in (same, moved, first)] == [True, True, False]


EARLIER = "scheme,round,date,lab,measurand,level,score,kind\n"


def test_earlier_scores_join_their_own_laboratorys_history(desk):
    desk.round(VALUES, status="published", scheme="Cement", dates={"report": "2026-01-01"})
    rows = (
        "cement,C 19,2019-05-01,alpha,fc,,2.41,\nCement,C 20,1.5.2020,alpha,fc,,2.17,z\n"
        "Cement,C 20,2020-05-01,bravo,fc,,-1.77,En\nSteel,S 18,2018-05-01,india,Rm,,0.77,\n"
    )
    desk.write({"rounds/earlier.csv": EARLIER + rows})
    alpha, bravo, india = (
        words("".join(pages.values())) for pages in desk.behind_links("alpha", "bravo", "india")
    )
    assert "2.41 !" in alpha and "C 19* and C 20*" in alpha and "1.77" not in alpha
    assert "−1.77 ✗" in bravo and "2.41" not in bravo and "0.77" in india
    printed = desk.does("history", "--lab", "alpha").stdout
    assert all(said in printed for said in ("2.41", "C 19*", "r1")) and "1.77" not in printed
    assert "is not in laboratories.csv" in desk.refuses("history", "--lab", "alfa")


@pytest.mark.parametrize(
    "row",
    [
        "Cement,C 19,2019-05-01,alfa,fc,,1,",
        "Cement,C 19,5/1/2019,alpha,fc,,1,",
        "Cement,C 19,2019-05-01,alpha,fc,,good,",
        "Cement,C 19,2019-05-01,alpha,fc,,1,D",
        "Cement,C 18,2018-05-01,alpha,fc,,2,",
        "Cement,C 18,2018-06-01,bravo,fc,,2,",
        "Cement,r1,2019-05-01,alpha,fc,,1,",
    ],
)
def test_a_faulty_earlier_score_is_named(desk, row):
    desk.round()
    desk.write({"rounds/earlier.csv": f"{EARLIER}Cement,C 18,2018-05-01,alpha,fc,,1,\n{row}\n"})
    assert "earlier.csv, line 3" in desk.refuses("check")


@pytest.mark.parametrize(
    ("series", "is_near"), [("fc,", False), ("FC,", True), ("fc,28 d", True), ("fx,", False)]
)
def test_an_earlier_score_that_just_misses_its_series_warns(desk, series, is_near):
    desk.round(scheme="Cement")
    desk.write({"rounds/earlier.csv": f"{EARLIER}Cement,C 18,2018-05-01,alpha,{series},1,\n"})
    assert ("a history of its own" in desk.does("check").output) == is_near


def test_a_certificates_reason_names_no_other_laboratory(desk):
    desk.round(VALUES, status="published")
    desk.does("issue", "r1")
    command = ("issue", "r1", "--certificate", "0412", "--amend")
    assert "bravo" in desk.refuses(*command, f"It was mixed up with {LABS['bravo']}")
    desk.does(*command, f"The name is {LABS['alpha']}")


def test_nothing_is_issued_before_its_approval(desk):
    desk.round(VALUES, status="published")
    desk.does("approve", "r1", "--by", "Manager", "--date", "2026-03-02")
    assert "was approved after" in desk.refuses("issue", "r1", "--date", "2026-03-01")
