import re

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.browser.conftest import HOSTILE, SCRIPT
from tests.support import evaluated

IDS_IN_ORDER = ["5", "12e3", "77", "0412", "610", "908", "1398b", "2051"]
SCORES = '[data-table="scores"]'


def traces(figure):
    return figure.locator(".pt-plot").evaluate("plot => plot.data")


def ticks(figure):
    return figure.locator(".xtick text").all_text_contents()


def height_at(line, x):
    stretches = zip(line["x"], line["x"][1:], line["y"], strict=False)
    return next(y for left, right, y in stretches if None not in (left, right) and left < x < right)


@pytest.mark.parametrize("statistic", ["h", "k"])
def test_plotted_figures_and_lines_equal_the_evaluated_ones_in_both_groupings(
    page, site, project, drawn, statistic
):
    page.goto(site + "rounds/public/fc/")
    figure = drawn(page, f"mandel-{statistic}")
    assert ticks(figure) == IDS_IN_ORDER
    for grouping, labels in (("By participant", 8), ("By level", 16)):
        figure.get_by_role("button", name=grouping).click()
        expect(figure.locator(".xtick")).to_have_count(labels)
        *bars, at_5, at_1 = traces(figure)
        for trace, series in zip(bars, evaluated(project / "rounds/public"), strict=True):
            expected = {row["id"]: row[statistic] for row in series["participants"] if row["n"]}
            assert dict(zip(trace["customdata"], trace["y"], strict=True)) == expected
            for line, percent in ((at_5, 5), (at_1, 1)):
                assert {height_at(line, x) for x in trace["x"]} == {
                    series["mandel"][f"{statistic}_{percent}"]
                }
        expect(figure.locator(".barlayer .point")).to_have_count(15)


def test_hovering_names_the_participant_and_clicking_marks_it(page, site, project, drawn):
    page.goto(site + "rounds/public/fc/")
    figure = drawn(page, "mandel-h")
    bar = figure.locator(".barlayer .point").nth(IDS_IN_ORDER.index("0412"))
    bar.hover(force=True)
    h = evaluated(project / "rounds/public")[0]["participants"][IDS_IN_ORDER.index("0412")]["h"]
    expect(figure.locator(".hovertext")).to_contain_text(f"04127 dh = {h:.2f}")
    bar.click(force=True)
    expect(page.get_by_label("Mark ID")).to_have_value("0412")


def test_a_chosen_id_is_marked_in_every_table_and_chart_and_on_the_next_page(page, site, drawn):
    page.goto(site + "rounds/public/")
    page.get_by_label("Mark ID").select_option("12e3")
    expect(page.locator(".pt-marked th")).to_have_text(["12e3"])
    page.get_by_role("link", name="7 d", exact=True).first.click()
    for table in ("scores", "results"):
        expect(page.locator(f'[data-table="{table}"] .pt-marked th')).to_have_text(["12e3"])
    for name in ("z", "zeta", "means-s", "means-U", "deviations", "distribution"):
        figure = drawn(page, name)
        shapes = figure.locator(".pt-plot").evaluate("plot => plot.layout.shapes")
        (mark,) = [shape for shape in shapes if shape.get("name") == "marked"]
        (x,) = [
            t["x"][t["customdata"].index("12e3")]
            for t in traces(figure)
            if "12e3" in t.get("customdata", [])
        ]
        assert mark["x0"] <= x <= mark["x1"]


def test_tables_sort_by_value_from_the_keyboard_with_gaps_last(page, site, project):
    page.goto(site + "rounds/public/fc/28-d/")
    rows = [row for row in evaluated(project / "rounds/public")[1]["participants"] if row["n"]]
    rising = [row["id"] for row in sorted(rows, key=lambda row: row["z"])]
    for expected in (rising, rising[::-1]):
        page.locator(SCORES).get_by_role("button", name="z", exact=True).press("Enter")
        expect(page.locator(f"{SCORES} tbody th")).to_have_text([*expected, "2051"])


def test_charts_are_drawn_in_view_and_for_print_and_save_as_images(new_page, site, drawn):
    page = new_page(viewport={"width": 400, "height": 600})
    page.goto(site + "rounds/public/fc/7-d/")
    with page.expect_download() as download:
        drawn(page, "z").get_by_role("button", name="Save image").click()
    assert download.value.path().read_bytes().startswith(b"\x89PNG")
    expect(page.locator('[data-chart="distribution"] svg')).to_have_count(0)
    page.pdf()
    expect(page.locator(".pt-plot:not(:has(svg))")).to_have_count(0)


def test_tables_can_be_read_without_scripts(new_page, site):
    page = new_page(java_script_enabled=False)
    page.goto(site + "rounds/public/fc/7-d/")
    expect(page.locator(f"{SCORES} tbody th")).to_have_text(IDS_IN_ORDER)
    expect(page.locator(SCORES)).to_contain_text("unsatisfactory")


@pytest.mark.search
def test_users_text_stays_text(page, site, drawn):
    page.goto(site + "rounds/hostile/")
    expect(page.locator("h1")).to_have_text(SCRIPT)
    expect(page.locator(".pt-prose-block")).to_contain_text(SCRIPT)
    expect(page.locator("article img, a[href^='javascript']")).to_have_count(0)
    assert page.title().startswith(SCRIPT)
    with page.expect_download() as download:
        page.get_by_role("link", name="All tables").click()
    with download.value.path().open("rb") as file:
        cells = [cell for row in openpyxl.load_workbook(file)["scores"] for cell in row]
    assert {cell.value: cell.data_type for cell in cells if cell.value in HOSTILE} == dict.fromkeys(
        HOSTILE, "s"
    )

    page.goto(site + "rounds/hostile/fc/")
    page.get_by_label("Mark ID").select_option("<b>x</b>")
    assert ticks(drawn(page, "z")) == [HOSTILE[0], "<b>x</b> (you)", *HOSTILE[2:], "7", "8"]
    page.goto(site + "rounds/")
    page.get_by_role("textbox", name="Search").press_sequentially("onerror")
    expect(page.locator(".md-search-result__item").first).to_contain_text("<img src=x")


@pytest.mark.parametrize(("scheme", "width"), [("light", 1300), ("dark", 375)])
@pytest.mark.parametrize("path", ["", "rounds/public/", "rounds/public/fc/7-d/", "rounds/next/"])
def test_pages_are_accessible_and_fit_the_screen(
    new_page, site, drawn, serious_findings, path, scheme, width
):
    page = new_page(color_scheme=scheme, viewport={"width": width, "height": 800})
    page.goto(site + path)
    expect(page.locator("body")).to_have_css("color-scheme", scheme)
    if "7-d" in path:
        page.get_by_label("Mark ID").select_option("0412")
        drawn(page, "z")
    assert serious_findings(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= width


@pytest.mark.search
def test_every_link_of_a_report_leads_somewhere_and_search_finds_the_methods(page, site, project):
    explained = set()
    for path in (project / "site/rounds").rglob("index.html"):
        for href in re.findall(r'href="(\.[^"#]*)', path.read_text(encoding="utf-8")):
            target = (path.parent / href).resolve()
            assert target.exists(), (path, href)
            explained.add(target.name)
    assert {"mandel", "cochran", "grubbs", "scores", "assigned-value", "precision"} <= explained
    page.goto(site)
    page.get_by_role("textbox", name="Search").press_sequentially("Cochran")
    expect(page.locator('.md-search-result a[href*="methods/cochran/"]').first).to_be_visible()


def test_the_overview_has_every_series_h(page, site, project, drawn):
    page.goto(site + "rounds/public/")
    bars = [trace for trace in traces(drawn(page, "mandel-h")) if trace["type"] == "bar"]
    drawn_bars = sorted(
        bar for t in bars for bar in zip(t["x"], t["customdata"], t["y"], strict=True)
    )
    results = evaluated(project / "rounds/public")
    assert [bar[1:] for bar in drawn_bars] == [
        (id_, row["h"])
        for id_ in IDS_IN_ORDER
        for series in results
        for row in series["participants"]
        if row["id"] == id_ and row["n"]
    ]


def test_a_chart_says_that_it_is_loading(page, site):
    page.route("**/plotly.min.js", lambda route: None)
    page.goto(site + "rounds/public/", wait_until="domcontentloaded")
    expect(page.get_by_text("Loading the chart").first).to_be_visible()


def test_after_back_the_box_and_the_marks_agree(page, site, drawn):
    page.goto(site + "rounds/public/")
    page.get_by_label("Mark ID").select_option("77")
    page.goto(site + "rounds/public/fc/")
    page.get_by_label("Mark ID").select_option("610")
    shapes = drawn(page, "youden-1").locator(".pt-plot").evaluate("plot => plot.layout.shapes")
    assert [shape["type"] for shape in shapes if shape.get("name") == "marked"] == ["circle"]
    page.go_back()
    expect(page.get_by_label("Mark ID")).to_have_value("610")
    expect(page.locator(".pt-marked th")).to_have_text(["610"])


def test_a_narrow_chart_s_legend_is_whole(new_page, site, drawn):
    page = new_page(viewport={"width": 390, "height": 800})
    page.goto(site + "rounds/public/fc/")
    entries = drawn(page, "mandel-h").locator(".pt-legend > span")
    expect(entries).to_have_text(["7 d", "28 d", "5 % indicator", "1 % indicator"])
    assert all((box := one.bounding_box())["x"] + box["width"] <= 390 for one in entries.all())


@pytest.mark.search
def test_search_finds_a_series(page, site):
    page.goto(site)
    page.get_by_role("textbox", name="Search").press_sequentially("compressive 28")
    expect(page.locator('.md-search-result a[href*="rounds/public/fc/28-d/"]')).to_be_visible()
