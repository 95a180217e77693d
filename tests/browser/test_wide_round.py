"""A Czech site with a round of more series than a sheet of paper has room for."""

import io
import re

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.providers import VALUES, add_round, build, write_provider
from tests.support import STRENGTH

LEVELS = ["2", "0,5", "0,063", *(f"{n}00" for n in range(11, 48))]


@pytest.fixture(scope="module")
def address(tmp_path_factory, host):
    project = write_provider(tmp_path_factory.mktemp("wide"), extra="language: cs\n")
    rows = [f"{id_};fc;{level};{value}" for level in LEVELS for id_, value in VALUES.items()]
    add_round(
        project,
        results="\n".join(["participant;measurand;level;value", *rows]),
        title="Zkoušení kameniva",
        language="cs",
        visibility="public",
        measurands=[STRENGTH | {"name": "Síto", "levels": LEVELS}],
    )
    return host(build(project))


def test_paper_has_every_series_and_says_whose_it_is(page, address):
    page.goto(address + "rounds/r1/")
    page.add_style_tag(content="section:not(:has(#map)) { display: none }")
    sheets = [sheet.extract_text() for sheet in PdfReader(io.BytesIO(page.pdf(format="A4"))).pages]
    assert set(re.findall(r"\d\d00", " ".join(sheets))) == set(LEVELS[3:])
    assert all("Řeřicha Proficiency · r1 · Předběžná zpráva" in sheet for sheet in sheets)
    expect(page.locator(".pt-table--map")).to_have_count(1)


def test_levels_sort_by_value_and_cells_lead_to_their_series(page, address):
    page.goto(address + "rounds/r1/fc/")
    page.locator('[data-table="series"]').get_by_role("button", name="Úroveň").click()
    names = page.locator('[data-table="series"] tbody th').all_text_contents()
    assert names[:4] == ["0,063", "0,5", "2", "1100"]
    page.locator('[data-table="map"] td a').nth(1).click()
    expect(page.locator("h1")).to_have_text("Síto, 0,5")


@pytest.mark.parametrize("query", ["zkouseni", "kamenivo"])
@pytest.mark.search
def test_search_finds_a_word_without_accents_or_in_another_case(page, address, query):
    page.goto(address)
    page.get_by_role("textbox", name="Hledat").press_sequentially(query)
    expect(page.locator('.md-search-result a[href*="rounds/r1/"]').first).to_be_visible()


def test_a_map_that_goes_on_says_so(new_page, address):
    page = new_page(viewport={"width": 390, "height": 844})
    page.goto(address + "rounds/r1/")
    frame = page.locator(".pt-table--map .pt-scroll")
    expect(page.locator(".pt-cue")).to_be_visible()
    expect(frame).to_have_class(re.compile("pt-more-right"))
    frame.evaluate("frame => frame.scrollTo(99999, 0)")
    expect(frame).not_to_have_class(re.compile("pt-more-right"))


def test_headings_of_two_lines_stand_apart_on_a_phone(new_page, address):
    page = new_page(viewport={"width": 390, "height": 844})
    page.goto(address + "rounds/r1/")
    headings = page.locator(".pt-turned > span")
    longer = " mm, po promytí a vysušení kameniva"
    headings.evaluate_all("(all, text) => all.forEach(span => span.append(text))", longer)
    left, right = (headings.nth(n).bounding_box() for n in (3, 4))
    assert left["width"] > 20 and right["x"] - left["x"] - left["width"] >= 4


def test_mandels_charts_show_a_few_named_series_at_a_time(page, address, drawn):
    page.goto(address + "rounds/r1/")
    h = drawn(page, "mandel-h")
    expect(h.locator(".barlayer .trace")).to_have_count(8)
    expect(h).to_contain_text("0,063")
    h.get_by_role("combobox").select_option(index=1)
    expect(h.locator(".legend")).to_contain_text("1600")
