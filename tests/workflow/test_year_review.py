import io

import pytest
from pypdf import PdfReader

from tests.providers import IDS, LABS, VALUES, add_round, run_in, write_provider
from tests.support import STRENGTH

# Against X = 50 and σ_pt = 0.5, 51.4 has z = 2.8 and 53.0 has z = 6. The others are within 1.6.
FIXED = {
    "assigned_value": {"method": "reference", "value": 50, "U": 0.1},
    "sigma_pt": {"value": 0.5},
}
PARTS = [STRENGTH | {"part": 1}, STRENGTH | {"id": "ft", "name": "Bending", "part": 2}]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = write_provider(tmp_path_factory.mktemp("year"))

    def does(*arguments):
        result = run_in(project, *arguments)
        assert result.exit_code == 0, result.output
        return result.stdout.strip()

    def add(name, due, results=VALUES, **keys):
        add_round(
            project, name, results, scheme="Mortar", evaluation=FIXED, dates={"report": due}, **keys
        )

    add("earlier", "2024-05-01")
    add("spring", "2025-05-01")
    too_few = {"action": "withdraw", "part": 2, "reason": "Too few applied."}
    add("autumn", "2025-10-01", measurands=PARTS, decisions=[too_few])
    add("dropped", "2025-12-01", None, status="cancelled", cancelled_because="The prisms broke.")
    does("issue", "spring", "--date", "2025-05-01", "--by", "Head")
    does("issue", "autumn", "--date", "2025-10-04", "--by", "Head")
    appeal = ("--kind", "appeal", "--participant", "2051", "--date", "2025-05-06")
    code = does("log", "spring", "Hotelshale Inspection objects.", *appeal)
    does(
        "log",
        "spring",
        "Yes.",
        "--closes",
        code,
        "--outcome",
        "upheld",
        "--by",
        "Head",
        "--date",
        "2025-05-08",
    )
    slip = ("--participant", "2051", "--measurand", "fc", "--value", "50.0", "--reason", "A slip.")
    does("decide", "spring", "correct", *slip)
    does(
        "issue",
        "spring",
        "--amend",
        "A result was mistyped.",
        "--date",
        "2025-05-09",
        "--by",
        "Head",
    )
    return project


def check(text):
    text = " ".join(text.split())
    for expected in ("3 days late", "Part 2", "A result was mistyped.", "1 (upheld: 1)", "1 of 2"):
        assert expected.lower() in text.lower(), expected
    assert not [name for name in LABS.values() if name.split()[0] in text]
    assert not [id_ for id_ in IDS.values() if len(id_) > 3 and id_ in text]
    return text


def test_the_year_is_counted_and_names_nobody(project):
    text = check(run_in(project, "review", "2025").stdout)
    assert (
        "spring Mortar Published 8 8 8 1 0" in text and "autumn Mortar Published 8 8 8 1 1" in text
    )
    assert "earlier" in text.partition("A result was mistyped.")[2]
    assert "earlier Mortar" not in text


def test_its_pdf_says_the_same(project, tmp_path):
    assert run_in(project, "review", "2025", "--pdf", tmp_path / "year.pdf").exit_code == 0
    pages = PdfReader(io.BytesIO((tmp_path / "year.pdf").read_bytes())).pages
    check("\n".join(page.extract_text() for page in pages))


def test_a_year_without_rounds(project):
    result = run_in(project, "review", "2019")
    assert result.exit_code == 0 and "spring" not in result.stdout
