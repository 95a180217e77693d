"""From typing to the receipt."""

import csv
import hmac
import io
import random
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

import ptsite
from ptsite.render.web.private import vocabulary
from tests.providers import add_round, build, link_keys, run_in, write_provider
from tests.read.typed import VECTORS, as_read
from tests.schemes import MEASURANDS
from tests.support import STRENGTH
from tests.unsealing import derive, framed, key_of

SCRIPT = "<img src=x onerror=alert(1)>"
PLAN = {
    "status": "open",
    "dates": {"testing": "2026-01-05", "results": "2099-01-31"},
    "measurands": [
        STRENGTH | {"replicates": 3, "levels": ["7 d", "28 d"], "instructions": SCRIPT},
        {"id": "w", "name": "Water", "unit": "%", "replicates": 2},
    ],
    "questions": [
        {"id": "tested", "ask": "Date of the test", "kind": "date", "required": True},
        {"id": "machine", "ask": "Class", "kind": "choice", "choices": ["0.5", '1, "old"']},
        {"id": "remarks", "ask": f"Remarks {SCRIPT}"},
    ],
}
READ = """([cases, vocabulary]) => cases.map(({kind, marks, unit, typed}) => {
  const own = {spellings: [unit], isPercentage: unit == "%"};
  const read = ptsite.typed.reader(vocabulary, marks, own);
  try { return read(kind, typed)?.sent ?? null; }
  catch (error) { if (error instanceof ptsite.typed.Refusal) return "refused"; throw error; }
})"""
PASTE = """(input, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  input.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
}"""


@pytest.fixture(scope="module")
def provider(tmp_path_factory):
    project = write_provider(tmp_path_factory.mktemp("form"))
    add_round(project, "r1", None, decimal_mark=",", **PLAN)
    add_round(project, "cs", None, language="cs", **PLAN)
    build(project)
    return project


@pytest.fixture(scope="module")
def link(provider, host):
    site, keys = host(provider / "site"), link_keys(provider)
    return lambda lab: f"{site}my/#k={keys[lab]}"


@pytest.fixture
def form(new_page, link):
    def opened(lab="alpha", folder="r1", page=None, **options):
        page = page or new_page(**options)
        page.goto(link(lab))
        page.locator(f'a[href="#/round/{folder}/1/form"]').click()
        page.locator(".pt-series input").first.focus()
        return page

    return opened


def enter(page, *texts):
    for text in texts:
        page.keyboard.type(text)
        page.keyboard.press("Enter")


def typed_in(page):
    script = "all => all.map(one => [...one.querySelectorAll('input')].map(i => i.value).join('|'))"
    return page.locator(".pt-series").evaluate_all(script)


def saved(page, folder):
    with page.expect_download() as download:
        page.locator("[data-form] [data-save]").click()
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def test_the_form_reads_as_the_reader_does(form, tmp_path):
    page, draw = form(), random.Random(16)
    assert page.evaluate(READ, [VECTORS, vocabulary()]) == [
        one.get("form", one["read"]) for one in VECTORS
    ]
    pieces = [
        "1",
        "25",
        "0",
        "250",
        "000",
        ".",
        ",",
        ".",
        ",",
        " ",
        "-",
        "<",
        "e",
        "'",
        "×10^",
        "²",
    ]
    cases = [
        {"kind": "result", "marks": draw.choice([".", ",", ",."]), "unit": "MPa", "typed": text}
        for text in ("".join(draw.choices(pieces, k=draw.randint(1, 5))) for _ in range(250))
    ]
    found = page.evaluate(READ, [cases, vocabulary()])
    assert 40 < found.count("refused") < 210
    for case, in_form in zip(cases, found, strict=True):
        assert as_read(tmp_path, **case) == in_form, case


def test_from_typing_to_the_receipt(form, provider, link, tmp_path, serious_findings):
    page, remark = form("bravo"), f'=1+1; -2, "ř" {SCRIPT}'
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    enter(page, "1.250", "1.310", "<1.100", "2 %", "", "", "", "", "4", "5", "1 % abs")
    page.get_by_label("Method", exact=True).first.fill("@press 2")
    page.get_by_label("Date of the test").fill("2026-01-07")
    page.get_by_label("Class").select_option('1, "old"')
    page.get_by_label("Remarks").fill(remark.replace("; ", ";\n"))
    path = saved(page, tmp_path)
    notice = page.locator("[data-unsent]")
    expect(notice).to_contain_text("Your results are not sent yet.")
    expect(notice).to_be_in_viewport(ratio=1)
    expect(notice).to_be_focused()
    mail = urlsplit(notice.get_by_role("link").get_attribute("href"))
    assert mail.path == "office@pt.example.org" and path.name in parse_qs(mail.query)["body"][0]
    assert [url for url in requests if not url.startswith("blob:")] == []
    assert serious_findings(page) == []

    text = path.read_bytes().decode("utf-8-sig")
    rows = list(csv.reader(io.StringIO(text)))
    assert not [cell for row in rows for cell in row if cell.startswith(("=", "@"))]
    content = text.replace(rows[1][-1], "").replace("\r\n", "\n").rstrip("\n")
    key = derive(key_of(link("bravo")[-26:]), 32, "check code")
    digest = hmac.digest(key, framed("form", "r1", "1398b", content), "sha256")
    assert rows[1][-1] == f"ptsite-form-{digest[:16].hex()}"

    result = run_in(provider, "receive", "r1", path)
    assert result.exit_code == 0 and "verified by a check code" in result.stdout, result.output
    assert "Warning" not in result.stderr
    round_ = ptsite.read_round(provider / "rounds/r1")
    (cell,) = (one for one in round_.cells["fc", "7 d"] if one.participant == "1398b")
    assert [one.magnitude for one in cell.results] == [1.25, 1.31, 1.1]
    assert (cell.relative_U, cell.method) == (0.02, "@press 2")
    assert [one.text for one in round_.answers] == ["2026-01-07", '1, "old"', remark]
    build(provider)
    page.reload()
    expect(page.get_by_text("No receipt yet for: Compressive strength, 28 d.")).to_be_visible()
    page.get_by_role("link", name="Your receipt").click()
    expect(page.locator('[data-table="receipt"]')).to_contain_text("1.250; 1.310; <1.100")
    expect(page.get_by_text(remark, exact=True)).to_be_visible()
    assert serious_findings(page) == []


def test_it_queries_what_it_can_see_and_saves_no_unread_figure(form, tmp_path):
    page = form()
    first, notes = page.locator(".pt-series").first, page.locator(".pt-form__notes")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_role("status")).to_contain_text("no result yet")
    enter(page, "51", "510")
    expect(first).to_contain_text("= 510 N/mm²")
    for query in (
        "Result 2 differs from the rest by a factor of about 10",
        "Only 2 of 3",
        "U is m",
    ):
        expect(notes.first).to_contain_text(query)
    enter(page, "1,250", "49")
    expect(notes.first).to_contain_text("Result 3: this can be read two ways")
    expect(notes.first).to_contain_text("U is more than half")
    expect(notes.nth(3)).to_have_text("Please answer this.")
    page.get_by_label("Date of the test").fill("2026-01-04")
    expect(notes.nth(3)).to_contain_text("outside the testing period")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_role("status")).to_contain_text("Nothing was saved")
    expect(first.get_by_label("Result 3")).to_be_focused()
    first.get_by_label("Result 2").fill("52,5")
    expect(first).to_contain_text("= 1.250 N/mm²")
    assert ",51,52.5,1.250,49," in saved(page, tmp_path).read_text(encoding="utf-8")
    first.get_by_label("Result 3").fill("53")
    expect(page.locator("[data-unsent]")).to_contain_text("Save again")


@pytest.mark.parametrize(
    ("text", "expected", "lost"),
    [
        ("1\t2\t3\t4\r\n5\t\t7\t8\r\n9\t10\t\t11\r\n", ["1|2|3|4||", "5||7|8||", "9|10|11||"], 0),
        ("1\n2\n3\n", ["1|2|3|||", "|||||", "||||"], 0),
        ("1\n2\n3\n4\n", ["1|||||", "2|||||", "3||||"], 1),
        ('1\t2\t3\n4\t5\t6\t7\t2\t"a\tb"\n7\t8\t9', ["1|2|3|||", "4|5|6|7|2|a\tb", "7|8|||"], 1),
    ],
)
def test_a_pasted_block_fills_it_and_can_be_undone(form, text, expected, lost):
    page = form()
    empty = typed_in(page)
    page.locator(".pt-series input").first.evaluate(PASTE, text)
    assert typed_in(page) == expected
    assert ("Left out" in page.get_by_role("status").inner_text()) == bool(lost)
    page.get_by_role("button", name="Undo").click()
    assert typed_in(page) == empty


def test_nothing_is_lost_by_a_reload_and_nothing_is_left_for_another(form, tmp_path):
    page = form()
    enter(page, "50.1", "50.2")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("ArrowDown")
    enter(page, "7")
    page.get_by_label("Remarks").fill("-5 °C")
    entered = ["50.1|50.2||||", "|||||", "|7|||"]
    page.reload()
    expect(page.get_by_label("Remarks")).to_have_value("-5 °C")
    assert typed_in(page) == typed_in(form(page=page)) == entered
    path = saved(page, tmp_path)

    form("charlie", page=page).locator("[type=file]").set_input_files(path)
    expect(page.get_by_role("status")).to_contain_text("Nothing was loaded")
    assert "50.1" not in page.evaluate("JSON.stringify([sessionStorage, localStorage])")
    form(page=page).locator("[type=file]").set_input_files(path)
    expect(page.get_by_role("status")).to_have_text("The file was loaded.")
    expect(page.get_by_label("Remarks")).to_have_value("-5 °C")
    assert typed_in(page) == entered
    path.write_bytes(path.read_bytes().replace(b"50.2", b"50.3"))
    page.locator("[type=file]").set_input_files(path)
    expect(page.get_by_role("status")).to_contain_text("changed after it was saved")


def test_on_a_phone_in_czech(form, tmp_path, serious_findings):
    page = form(folder="cs", viewport={"width": 360, "height": 700}, has_touch=True, is_mobile=True)
    enter(page, "2,317", "2,320", "pod mezí detekce")
    expect(page.locator(".pt-series").first).to_contain_text("= 2,317 N/mm²")
    expect(page.locator(".pt-form__notes").first).to_have_text("Chybí U.")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.get_by_label("Úplná klávesnice").check()
    expect(page.get_by_label("Výsledek 1").first).to_have_attribute("inputmode", "text")
    path = saved(page, tmp_path)
    assert ",2.317,2.320,pod mezí detekce," in path.read_text(encoding="utf-8")
    assert serious_findings(page) == []
    page.get_by_label("Výsledek 1").first.fill("")
    page.locator("[type=file]").set_input_files(path)
    expect(page.get_by_label("Výsledek 1").first).to_have_value("2,317")


def test_categories_and_methods_are_offered(new_page, host, tmp_path, serious_findings):
    project = write_provider(tmp_path / "schemes")
    measurands = [one for one in MEASURANDS if one["id"] in ("bend", "class", "grp")]
    add_round(project, "r1", None, status="open", measurands=measurands)
    page = new_page()
    page.goto(f"{host(build(project))}my/#k={link_keys(project)['alpha']}")
    page.locator('a[href="#/round/r1/1/form"]').click()
    bend, size = (page.locator(".pt-series select").nth(n) for n in (0, 1))
    bend.evaluate(PASTE, "CRACK\t\t\tISO 7438\nmaybe\n2.1\t0.2")
    expect(page.locator("[data-status]")).to_contain_text("Left out for want of a field: 1")
    size.focus()
    for _ in range(3):
        page.keyboard.press("ArrowDown")
    for _ in range(3):
        page.keyboard.press("Enter")
    page.keyboard.type("XRF")
    assert page.locator("datalist option").evaluate_all("all => all.map(o => o.value)") == [
        "ICP",
        "XRF",
    ]
    assert serious_findings(page) == []

    path = saved(page, tmp_path)
    assert ",=2" not in path.read_text(encoding="utf-8")
    assert "verified by a check code" in run_in(project, "receive", "r1", path).output
    cells = [one.cell for one in ptsite.read_round(project / "rounds/r1").inbox.figures]
    assert {(*cell.sent, cell.U, cell.method) for cell in cells} == {
        ("crack", None, "ISO 7438"),
        ("=2", None, None),
        ("2.1", 0.2, "XRF"),
    }
    size.select_option("yes")
    page.locator("[data-form] [type=file]").set_input_files(path)
    expect(size).to_have_value("=2")
