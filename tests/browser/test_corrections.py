"""A laboratory corrects what it sent, and always sees where its results stand."""

import csv
import io
import re

import pytest
from playwright.sync_api import expect

import ptsite
from tests.browser.test_form import PASTE, enter, saved, typed_in
from tests.providers import add_round, build, link_keys, run_in, write_provider
from tests.support import STRENGTH

MEASURANDS = [
    {"id": "w", "name": "Voda", "unit": "% hmotnosti", "replicates": 1},
    STRENGTH | {"replicates": 3, "levels": ["0.5"]},
]
PLAN = {
    "status": "open",
    "measurands": MEASURANDS,
    "questions": [{"id": "tested", "ask": "Date", "kind": "date"}],
}


@pytest.fixture(scope="module")
def provider(tmp_path_factory):
    project = write_provider(tmp_path_factory.mktemp("corrections"))
    add_round(project, "r1", None, **PLAN)
    add_round(project, "cs", None, language="cs", **PLAN)
    build(project)
    return project


@pytest.fixture(scope="module")
def site(provider, host):
    return host(provider / "site")


@pytest.fixture
def form(new_page, provider, site):
    def opened(lab, folder="r1"):
        page = new_page()
        page.goto(f"{site}my/#k={link_keys(provider)[lab]}")
        return to_the_form(page, folder)

    return opened


def to_the_form(page, folder="r1"):
    page.locator(f'a[href="#/round/{folder}/1/form"]').click()
    page.locator(".pt-series input").first.focus()
    return page


def first_page(page):
    page.evaluate("location.hash = '#/'")
    return page.locator('[data-draft="round/r1/1/form"]')


def would_warn(page):
    return page.evaluate("!dispatchEvent(new Event('beforeunload', {cancelable: true}))")


def test_from_nothing_to_a_correction_and_back(form, provider, tmp_path, serious_findings):
    page = form("alpha")
    expect(first_page(page)).to_contain_text("Nothing received yet")
    enter(to_the_form(page), "14.4", "0.5", "96.2", "96.4", "96.3", "2 %")
    expect(first_page(page)).to_contain_text("typed results that are not saved")
    assert would_warn(page)
    first = saved(to_the_form(page), tmp_path)
    assert re.fullmatch(r"r1-0412-form-\d{4}-\d\d-\d\d-\d{6}\.csv", first.name)
    expect(page.locator("[data-send]")).to_contain_text(first.name)
    expect(first_page(page)).to_contain_text("saved, and not yet received")
    assert not would_warn(page)

    run_in(provider, "receive", "r1", first)
    build(provider)
    page.reload()
    expect(first_page(page)).to_contain_text("We received your results")
    page = form("alpha")
    assert typed_in(page) == ["14.4|0.5||", "96.2|96.4|96.3|2 % rel||"]
    assert not would_warn(page)
    files = []
    for number, figure in enumerate(("96.9", "96.2")):
        page.get_by_label("Result 1").nth(1).fill(figure)
        files.append(saved(page, tmp_path / str(number)))
    run_in(provider, "receive", "r1", *reversed(files))
    assert ptsite.read_round(provider / "rounds/r1").inbox.figures[1].cell.sent[0] == "96.2"

    (tmp_path / "letter.pdf").write_bytes(b"%PDF-1.7")
    run_in(provider, "receive", "r1", tmp_path / "letter.pdf", "--from", "alpha")
    about = {"participant": "0412", "measurand": "fc", "reason": "Asked"}
    decisions = [
        about | {"action": "correct", "replicate": 2, "value": 96.5},
        about | {"action": "withdraw", "replicate": 3},
    ]
    add_round(provider, "r1", None, decisions=decisions, **PLAN)
    build(provider)
    page.reload()
    expect(first_page(page)).to_contain_text("is being looked at")
    assert typed_in(to_the_form(page))[1] == "96.2|96.5||2 % rel||"
    page.get_by_label("Result 1").first.fill("14.5")
    said = run_in(provider, "receive", "r1", saved(page, tmp_path / "last")).output
    assert "from 14.4; U = 0.5 to 14.5" in said and "Compressive" not in said
    page.get_by_label("Result 1").first.fill("")
    expect(page.locator(".pt-form__notes").first).to_contain_text("does not take it back")
    page.get_by_role("link", name="Your receipt").click()
    counting = page.locator('[data-table="counting"]')
    for text in ("96.2; 96.5; –", "you sent 96.4", "Result 3, 96.3, was withdrawn"):
        expect(counting).to_contain_text(text)
    expect(page.locator('[data-table="receipt"]').first).to_contain_text("since changed")
    assert serious_findings(page) == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("14,4\t\t\t2,3", "14,4|2,3||"),
        ("14,4\t\t\t2,3\t2\tČSN 1", "14,4|2,3|2|ČSN 1"),
        ("14,4\t2,3\t2\t17025", "14,4|2,3|2|17025"),
        ("14,4\t\t\tČSN 1", "14,4|||ČSN 1"),
    ],
)
def test_a_row_of_the_record_sheet_is_pasted_into_its_own_fields(form, text, expected):
    page = form("bravo", "cs")
    page.locator(".pt-series input").first.evaluate(PASTE, text)
    assert typed_in(page)[0] == expected


@pytest.mark.parametrize(
    ("typed", "queried"),
    [
        (("2,317", "2,320", "2.31"), ["Výsledek 3: desetinný oddělovač"]),
        (("23", "0", "24"), ["Výsledek 2 je nula"]),
        (("-23", "24", "-25"), ["Výsledek 2 se od ostatních liší znaménkem"]),
        (("2,3", "24", "25"), ["Výsledek 1 "]),
        (("2,3", "24", "-"), ["Výsledek 1 ", "Výsledek 2 ", "2 z"]),
    ],
)
def test_save_names_each_query_and_leads_to_its_field(form, tmp_path, typed, queried):
    page = form("bravo", "cs")
    enter(page, "47,4 %", "1", *typed, "0,5")
    assert ",47.4," in saved(page, tmp_path).read_text(encoding="utf-8")
    items = page.locator("[data-open] li")
    expect(items).to_contain_text(queried)
    expect(items).to_have_count(len(queried))
    items.first.get_by_role("link").click()
    expect(page.get_by_label(queried[0][:10]).last).to_be_focused()


def with_semicolons(text):
    """As a Czech spreadsheet saves it again."""
    rows = list(csv.reader(io.StringIO(text.replace("2026-01-07", "7/1/2026"))))
    local = [[cell.replace(".", ",").replace("0412", "412") for cell in row] for row in rows]
    return "".join(f"{';'.join(row)}\r\n" for row in local).replace("7/1/2026", "07.01.2026")


@pytest.mark.parametrize(
    ("again", "leaves_out"),
    [
        (lambda text: with_semicolons(text).encode("cp1250", "replace"), False),
        (lambda text: "".join(f'"{x}";\n' for x in text.splitlines()).encode(), False),
        (lambda text: f"{text}0412,gone,,MPa,1,2\n".encode(), True),
    ],
    ids=["semicolons", "one column", "a withdrawn part"],
)
def test_a_saved_file_loads_whatever_happened_since(form, tmp_path, again, leaves_out):
    page = form("alpha", "cs")
    enter(page, "14,4", "0,5", "1,250", "1,260", "1,270", "2 % rel")
    page.get_by_label("Date").fill("2026-01-07")
    entered, path = typed_in(page), saved(page, tmp_path)
    path.write_bytes(again(path.read_text(encoding="utf-8-sig")))
    page = form("alpha", "cs")
    page.locator("[type=file]").set_input_files(path)
    expect(page.get_by_label("Date")).to_have_value("2026-01-07")
    assert typed_in(page) == entered
    assert (": 2" in page.get_by_role("status").inner_text()) == leaves_out
