import io
import json
import re

import pypdfium2
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.providers import (
    LABS,
    VALUES,
    add_round,
    build,
    link_keys,
    roster,
    run_in,
    write_provider,
)
from tests.support import REPOSITORY, STRENGTH
from tests.unsealing import key_of, path_of, pdf_text


@pytest.fixture(scope="module")
def keys(project):
    return link_keys(project)


@pytest.fixture
def link(site, keys):
    return lambda lab: f"{site}my/#k={keys[lab]}"


def named(page, lab):
    return page.locator(".pt-laboratory", has_text=LABS[lab])


def test_the_verdict_is_on_a_phones_first_screen_before_plotly_loads(
    new_page, link, serious_findings
):
    page, asked = new_page(viewport={"width": 375, "height": 667}), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(link("alpha"))
    expect(page.locator(".pt-verdict")).to_contain_text("Action needed")
    expect(page.locator(".pt-verdict")).to_be_in_viewport(ratio=1)
    expect(page.get_by_text("Your ID: 0412").first).to_be_in_viewport()
    assert [url for url in asked if "plotly" in url] == []
    assert len([url for url in asked if "/sealed/" in url]) == 1
    assert serious_findings(page) == []
    page.get_by_role("link", name="Your scores in detail").click()
    expect(page.get_by_text("(mean − X) / σ").first).to_be_visible()
    assert serious_findings(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_the_sealed_report_is_the_public_one_with_the_own_id_marked(page, site, link, drawn):
    page.goto(site + "rounds/public/fc/7-d/")
    public = page.locator("table").all_text_contents()
    page.goto(link("bravo"))
    page.get_by_role("link", name="The full report").click()
    page.get_by_role("link", name="7 d", exact=True).first.click()
    expect(page.locator('[data-table="scores"] .pt-marked th')).to_have_text("1398b")
    assert page.locator("table").all_text_contents() == public
    expect(drawn(page, "z").locator(".barlayer .point")).to_have_count(8)


def test_reload_back_anchors_and_a_second_link_in_the_same_tab(page, link, keys):
    page.goto(link("alpha"))
    page.get_by_role("link", name="The full report").click()
    page.get_by_role("link", name="About this report").click()
    page.reload()
    expect(page.get_by_role("heading", name="About this report")).to_be_in_viewport()
    page.go_back()
    page.go_back()
    expect(named(page, "alpha")).to_be_visible()
    page.evaluate("location.hash = 'an-anchor-of-the-theme'")
    page.reload()
    expect(named(page, "alpha")).to_be_visible()

    page.goto(link("bravo") + ".")
    expect(named(page, "bravo")).to_be_visible()
    assert keys["bravo"] not in page.url
    assert keys["bravo"] not in json.dumps(page.context.storage_state())
    page.get_by_role("button", name="Close my results").click()
    page.reload()
    expect(page.get_by_role("alert")).to_contain_text("Open the private link")


def test_the_key_lapses_after_four_idle_hours(new_page, link, keys):
    page = new_page(sets_clock=True)
    page.clock.install()
    page.goto(link("alpha"))
    for _ in range(2):
        page.clock.fast_forward("03:00:00")
        named(page, "alpha").click()
    page.clock.fast_forward("04:02:00")
    expect(page.get_by_role("alert")).to_contain_text("not used for four hours")
    assert keys["alpha"] not in page.evaluate("JSON.stringify(sessionStorage)")

    # A restored tab has its storage back, and no timer has run.
    page.goto(link("alpha"))
    expect(named(page, "alpha")).to_be_visible()
    page.evaluate("sessionStorage['ptsite.used./site/sealed/'] -= 5 * 3600_000")
    page.reload()
    expect(page.get_by_role("alert")).to_contain_text("not used for four hours")


@pytest.mark.parametrize("mangled", ["my/%23k=", "my/%23k%3D", "my%2523k=", "my/index.html%23k="])
def test_the_page_for_a_missing_address_mends_a_link(new_page, project, site, keys, mangled):
    page, asked, key = new_page(), [], keys["alpha"]
    page.route(
        re.compile(r"%(25)?23k"), lambda route: route.fulfill(path=project / "site/404.html")
    )
    page.on("request", lambda one: asked.append(one.url.partition("#")[0] + str(one.headers)))
    page.goto(site + mangled + key, wait_until="commit")
    expect(named(page, "alpha")).to_be_visible()
    assert key not in page.url and [key in one for one in asked].count(True) == 1


def test_documents_download_from_behind_the_link(page, link):
    def downloaded(name):
        with page.expect_download() as download:
            page.get_by_role("link", name=name).click()
        return download.value

    page.goto(link("charlie"))
    certificate = downloaded("Certificate (PDF)")
    assert certificate.suggested_filename == "private-12e3-certificate.pdf"
    assert LABS["charlie"] in pdf_text(certificate.path().read_bytes())
    assert "Final report" in pdf_text(downloaded("Report (PDF)").path().read_bytes())
    assert downloaded("Record sheet").path().read_bytes().startswith(b"PK")


def test_the_header_follows_the_language_of_a_sealed_page(page, link):
    page.goto(link("alpha"))
    page.get_by_role("link", name="czech:").click()
    expect(page.get_by_placeholder("Hledat")).to_be_attached()
    expect(page.locator("html")).to_have_attribute("lang", "cs")
    page.go_back()
    expect(page.get_by_placeholder("Search")).to_be_attached()


def test_the_history_is_drawn(page, link, drawn):
    page.goto(link("alpha"))
    page.get_by_role("link", name="Your history: all rounds").click()
    name = page.locator("[data-chart]").first.get_attribute("data-chart")
    assert drawn(page, name).locator(".xtick text").all_text_contents() == ["public", "private"]


@pytest.mark.parametrize(
    ("fragment", "said"),
    [("#k=" + "a" * 26, "opens nothing"), ("#k=abcdef", "incomplete"), ("#k", "incomplete")],
)
def test_a_wrong_or_cut_off_link_says_what_to_do_and_hides_the_last_one(
    page, site, link, fragment, said
):
    page.goto(link("alpha"))
    expect(named(page, "alpha")).to_be_visible()
    page.goto(f"{site}my/{fragment}")
    expect(page.get_by_role("alert")).to_contain_text(said)
    expect(named(page, "alpha")).to_have_count(0)
    page.troubles[:] = [trouble for trouble in page.troubles if "404" not in trouble]


@pytest.mark.parametrize("position", [0, 5, 200, -1])
def test_a_flipped_byte_is_told(page, project, link, keys, position):
    damaged = bytearray(path_of(project / "site", key_of(keys["alpha"]), "index").read_bytes())
    damaged[position] ^= 0x10
    page.route("**/sealed/*", lambda route: route.fulfill(body=bytes(damaged)))
    page.goto(link("alpha"))
    expect(page.get_by_role("alert")).to_contain_text("damaged")


def test_a_plain_http_host_and_a_browser_without_scripts_are_told(new_page, link):
    page = new_page()
    page.add_init_script("Object.defineProperty(Crypto.prototype, 'subtle', {value: undefined})")
    page.goto(link("alpha"))
    expect(page.get_by_role("alert")).to_contain_text("Change http to https")
    page = new_page(java_script_enabled=False)
    page.goto(link("alpha"))
    assert "Allow scripts for this site" in page.locator("article").inner_text()


def test_the_private_page_is_not_indexed_and_sends_no_referrer(page, site, project, link):
    page.goto(link("alpha"))
    expect(page.locator("head meta[name=robots]")).to_have_attribute("content", "noindex, nofollow")
    expect(page.locator("head meta[name=referrer]")).to_have_attribute("content", "no-referrer")
    for listing in ("sitemap.xml", "search/search_index.json"):
        text = (project / "site" / listing).read_text(encoding="utf-8")
        assert "rounds/next/" in text
        assert not re.search(r"\bmy/", text)


def test_the_browser_agrees_with_the_fixed_vectors(page, site):
    vectors = json.loads((REPOSITORY / "tests/seal/vectors.json").read_text(encoding="utf-8"))
    page.goto(site + "my/")
    found = page.evaluate(
        """async (v) => {
            const { linkKey, fileKey, fileName, open, toHex } = ptsite.unseal;
            const key = await fileKey(linkKey(v.link_key), v.item.normalize("NFD"));
            const sealed = Uint8Array.from(atob(v.sealed), (c) => c.charCodeAt(0));
            const content = await open(key, sealed);
            return [toHex(key), await fileName(key), new TextDecoder().decode(content)];
        }""",
        vectors,
    )
    assert found == [vectors["file_key"], vectors["file_name"], vectors["content"]]


def test_the_own_id_stays_marked_when_another_is_tapped(page, link, drawn):
    page.goto(link("bravo"))
    page.get_by_role("link", name="The full report").click()
    figure = drawn(page, "mandel-h")
    figure.locator(".barlayer .point").first.click(force=True)
    expect(page.locator('[data-table="map"] .pt-marked')).to_have_count(2)
    expect(page.locator('[data-table="map"] [data-you="(you)"]')).to_have_text("1398b")
    expect(figure.locator(".xtick", has_text="(you)")).to_have_text("1398b (you)")


def test_a_link_opens_in_a_new_tab_but_a_bookmark_does_not(page, link):
    page.goto(link("alpha"))
    expect(page.get_by_text("A bookmark of this page will not work")).to_be_visible()
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Your scores in detail").click(modifiers=["ControlOrMeta"])
    expect(opened.value.get_by_text("(mean − X) / σ").first).to_be_visible()
    bookmarked = page.context.new_page()
    bookmarked.goto(opened.value.url)
    expect(bookmarked.get_by_role("alert")).to_contain_text("Open the private link")


def test_a_failed_download_leaves_the_page(page, link):
    page.goto(link("alpha"))
    expect(page.locator(".pt-verdict")).to_be_visible()
    page.route("**/sealed/*", lambda route: route.fulfill(status=500))
    page.get_by_role("link", name="Certificate (PDF)").click()
    expect(page.get_by_role("alert")).to_contain_text("The download failed")
    expect(page.locator(".pt-verdict")).to_be_visible()
    page.troubles[:] = [trouble for trouble in page.troubles if "500" not in trouble]


def test_a_new_tab_gets_the_key_of_its_own_tab_among_several(page, link):
    tabs = {"alpha": page, "bravo": page.context.new_page()}
    addresses = {}
    for lab, tab in tabs.items():
        tab.goto(link(lab))
        anchor = tab.get_by_role("link", name="Your scores in detail")
        anchor.click(button="right")
        addresses[lab] = anchor.evaluate("link => link.href")
    for lab in reversed(tabs):
        opened = page.context.new_page()
        opened.goto(addresses[lab])
        expect(opened.locator(".pt-laboratory")).to_have_text(LABS[lab])
        assert "ticket" not in opened.url
    again = page.context.new_page()
    again.goto(addresses["alpha"])
    expect(again.get_by_role("alert")).to_contain_text("Open the private link")


@pytest.mark.parametrize("way", ["middle click", "save link as", "new tab"])
def test_every_way_to_follow_a_download_gives_the_file(page, link, way):
    page.goto(link("charlie"))
    anchor = page.get_by_role("link", name="Certificate (PDF)")
    if way == "save link as":
        anchor.hover()
        expect(anchor).to_have_attribute("download", "private-12e3-certificate.pdf")
        fetched = "async (a) => (await (await fetch(a.href)).text()).slice(0, 5)"
        assert anchor.evaluate(fetched) == "%PDF-"
        return
    with page.expect_download() as download:
        anchor.click(
            **{"button": "middle"} if way == "middle click" else {"modifiers": ["Control"]}
        )
    assert download.value.suggested_filename == "private-12e3-certificate.pdf"
    assert LABS["charlie"] in pdf_text(download.value.path().read_bytes())


def test_a_slow_host_leaves_no_blank_page(page, link):
    waiting = []
    page.route("**/sealed/*", lambda route: waiting.append(route))
    page.goto(link("alpha"))
    expect(page.get_by_text("Opening your results")).to_be_visible()
    waiting[0].continue_()
    expect(named(page, "alpha")).to_be_visible()
    expect(page.get_by_text("Opening your results")).to_be_hidden()


def test_the_printed_history_has_every_round_and_names_the_laboratory_on_each_sheet(page, link):
    page.goto(link("alpha"))
    page.get_by_role("link", name="Your history: all rounds").click()
    expect(page.locator("[data-chart]").first).to_be_attached()
    sheets = [x.extract_text() for x in PdfReader(io.BytesIO(page.pdf(format="A5"))).pages]
    assert len(sheets) > 1 and all("Alphaquartz" in sheet for sheet in sheets)
    printed = " ".join(" ".join(sheets).split())
    for said in ("public:", "private:", "czech:", "next:", "1 January 2025", "28 d"):
        assert said in printed


def test_a_page_printed_from_dark_mode_has_a_dark_footer_on_white_paper(new_page, link):
    page = new_page(color_scheme="dark")
    page.goto(link("alpha"))
    expect(named(page, "alpha")).to_be_visible()
    expect(page.locator("body")).to_have_attribute("data-md-color-scheme", "slate")
    printed = pypdfium2.PdfDocument(page.pdf(format="A4", print_background=True))
    sheet = printed[0].render(scale=3, grayscale=True).to_numpy()
    # The lower margin is 16 of 297 mm, and holds the footer alone.
    margin = sheet[round(len(sheet) * 282 / 297) : -3, :-3]
    assert (margin == 255).mean() > 0.9 and margin.min() < 80


def test_applications_close_on_the_readers_day(new_page, tmp_path, host):
    dates = {"registration": "2090-01-15", "report": "2090-06-01"}
    add_round(write_provider(tmp_path), "far", None, status="planned", dates=dates)
    address = host(build(tmp_path))
    for day, is_open in (("2090-01-15T20:00", True), ("2090-01-16T08:00", False)):
        page = new_page(sets_clock=True)
        page.clock.set_fixed_time(day)
        for route in ("rounds/", "rounds/far/"):
            page.goto(address + route)
            expect(page.get_by_text("To apply by then")).to_have_count(int(is_open))
            expect(page.get_by_text("Applications closed on 15")).to_have_count(int(not is_open))


def test_the_first_page_of_a_busy_laboratory_fits_four_screens(new_page, tmp_path, host):
    """It has two IDs with signals, an amendment, rounds under way and years of rounds."""
    project, levels = write_provider(tmp_path), [f"level {n}" for n in range(6)]
    twice = {"participants.csv": roster().replace("2051,hotel", "2051,alpha")}

    def add(name, year, own):
        values = VALUES | {"0412": own, "2051": 58}
        rows = (f"{id_},fc,{level},{x}\n" for level in levels for id_, x in values.items())
        add_round(
            project,
            name,
            "participant,measurand,level,value\n" + "".join(rows),
            twice,
            measurands=[STRENGTH | {"levels": levels}],
            dates={"report": f"{year}-01-01"},
        )

    for year in range(2016, 2026):
        add(f"r{year}", year, 44)
    for year in (2024, 2025):
        add(f"r{year}", year, 50)
        assert run_in(project, "issue", f"r{year}", "--date", "2026-01-01").exit_code == 0
        add(f"r{year}", year, 44)
        amend = ("--amend", "A result was put in the wrong row.", "--date", "2026-02-01")
        assert run_in(project, "issue", f"r{year}", *amend).exit_code == 0
    for name in ("a", "b", "c"):
        add_round(project, name, None, status="open", dates={"results": "2090-01-01"})
    page = new_page(viewport={"width": 390, "height": 844})
    page.goto(f"{host(build(project))}my/#k={link_keys(project)['alpha']}")
    expect(page.get_by_text("9 older rounds have a signal.")).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollHeight") <= 4 * 844
