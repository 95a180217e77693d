import html
import io
import json
import re
from urllib.parse import urljoin, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from mkdocs.commands.build import build
from mkdocs.config import load_config
from mkdocs.exceptions import Abort
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.support import REPOSITORY, run, write_files

ADDRESSES = {
    "assigned-value": ["algorithm-a", "horn", "experts", "reference", "q-hampel"],
    "scores": ["z", "z-prime", "zeta", "en"],
}
MISFITS = REPOSITORY / "tests/teach/misfits.js"
SITE = "site_name: Test\ntheme: {name: material, font: false}\nplugins: [search, ptsite-teaching]\n"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("export") / "course"
    assert run("course", folder).exit_code == 0
    return folder


@pytest.fixture(scope="module")
def czech(tmp_path_factory):
    folder = tmp_path_factory.mktemp("export") / "kurz"
    assert run("course", folder, "--language", "cs").exit_code == 0
    return folder


def built(folder):
    config = load_config(str(folder / "mkdocs.yml"), strict=True)
    build(config)
    return config


@pytest.mark.parametrize(("export", "folder"), [("course", ""), ("czech", "cs/")])
def test_every_link_leads_to_a_file_and_an_anchor(request, export, folder):
    course = request.getfixturevalue(export)
    pages = {path: path.read_text("utf-8") for path in course.rglob("*.html")}
    assert len(pages) > 25
    for path, text in pages.items():
        assert not re.search("[\ue000\ue001]|{{ |{% |\\$\\$", text), path
        for link in map(urlsplit, re.findall(r'(?:href|src)="([^"]*)"', text)):
            if link.scheme:
                assert link.netloc == "squidfunk.github.io", path
                continue
            target = (path.parent / link.path).resolve() if link.path else path
            assert target.is_file(), (path, link)
            assert not link.fragment or f'id="{link.fragment}"' in pages[target], (path, link)
    for name, anchors in ADDRESSES.items():
        assert all(
            f'id="{anchor}"' in pages[course / f"{folder}methods/{name}.html"] for anchor in anchors
        )
    assert len(list(course.rglob("scores.html"))) == 1
    languages = {re.search('<html lang="(..)', text)[1] for text in pages.values()}
    assert languages == {folder[:2] or "en"}
    notes = sum("přeložil z angličtiny jazykový model" in text for text in pages.values())
    assert notes == len(pages) * bool(folder)


def test_it_holds_no_round_and_its_first_page_loads_no_lesson_assets(course):
    names = {path.name for path in course.rglob("*")}
    assert "budget.yml" in names and not names & {"rounds", "round.yml", "results.csv"}
    assert "lesson." not in (course / "index.html").read_text("utf-8")


@pytest.mark.parametrize("name", ["methods/assigned-value", "uncertainty/vickers/index"])
def test_a_page_opens_from_disk_and_prints(course, new_page, name):
    page = new_page(offline=True, viewport={"width": 390, "height": 800})
    page.goto((course / f"{name}.html").as_uri())
    for plot in page.locator(".pt-plot").all():
        plot.scroll_into_view_if_needed()
        plot.locator(".point").first.wait_for()
    assert page.evaluate("document.fonts.load('1em \"ptsite Maths\"').then(fonts => fonts.length)")
    assert page.locator(".pt-formula mfrac").first.bounding_box()["height"] > 25
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert (
        Axe()
        .run(page, ".pt-lesson", {"preload": False, "resultTypes": ["violations"]})
        .generate_snapshot()
        == ""
    )

    answer = " ".join(page.locator("details.success p").first.text_content().split()[:3])
    printed = " ".join(sheet.extract_text() for sheet in PdfReader(io.BytesIO(page.pdf())).pages)
    assert answer in " ".join(printed.split())


SEARCHES = {
    "course": dict.fromkeys(("z'", "z′", "z’", "z=2.6", "z = -2.6", "|z|>3", "ζ"), "scores")
    | {"masking": "grubbs", "Cochran's": "cochran"}
    | dict.fromkeys(("What to do", "corrective action"), "after-a-signal"),
    "czech": {
        "z=2,6": "scores",
        "homogenitou": "homogeneity",
        "nápravné opatření": "after-a-signal",
    },
}


@pytest.mark.parametrize("export", SEARCHES)
@pytest.mark.search
def test_the_search_works_from_a_disk(request, new_page, export):
    """All are asked on one page, since a page takes seconds to make its index."""
    page, elsewhere = new_page(offline=True), []
    page.on("request", lambda r: r.url.startswith(("file:", "blob:")) or elsewhere.append(r.url))
    page.goto((request.getfixturevalue(export) / "index.html").as_uri())
    box, results = page.locator(".md-search__input"), page.locator(".md-search-result__link")
    box.click()
    for asked, found in SEARCHES[export].items():
        box.fill("")
        page.keyboard.press("End")
        expect(results).to_have_count(0)
        box.fill(asked)
        page.keyboard.press("End")
        address = re.compile(f"methods/{found}\\.html")
        expect(results.first, asked).to_have_attribute("href", address)
    results.first.click()
    page.wait_for_url(address)
    assert elsewhere == []


@pytest.mark.parametrize("export", ["course", "czech"])
def test_every_page_fits_a_phone(request, new_page, export):
    folder, misfits = request.getfixturevalue(export), {}
    page = new_page(offline=True, viewport={"width": 390, "height": 9000})
    for path in sorted(folder.glob("*/**/*.html")):
        page.goto(path.as_uri())
        page.evaluate("document.querySelectorAll('details').forEach((one) => (one.open = true))")
        for plot in page.locator(".pt-plot").all():
            plot.scroll_into_view_if_needed()
            plot.locator(".main-svg").first.wait_for()
        page.evaluate("document.fonts.ready")
        if found := page.evaluate(MISFITS.read_text("utf-8")):
            misfits[path.relative_to(folder).as_posix()] = found
    assert misfits == {}


def test_sliders_change_the_figures_and_the_chart(course, page):
    def readout(widget):
        return widget.locator("[data-readout]:visible dd").all_inner_texts()

    page.goto((course / "methods/assigned-value.html").as_uri())
    move, passes = page.locator(".pt-try").all()
    before = readout(move)
    move.locator("input").press("End")
    page.wait_for_function("document.querySelector('.pt-plot').data?.[1].y[0] === 2480")
    # The nine results add up to 20902, and the robust figures have stopped following.
    assert readout(move)[0].startswith("2322.4") and readout(move)[2] == before[2]

    passes.get_by_label("One step on").click()
    assert readout(passes)[2] == "E, J"
    passes.locator("input").press("End")
    settled = [float(text.split()[0]) for text in readout(passes)[:2]]
    assert settled == pytest.approx([float(x) for x in before[2].split(", ")], abs=0.1)

    page.goto((course / "methods/scores.html").as_uri())
    widget = page.locator(".pt-try")
    before = readout(widget)
    widget.locator("input").press("End")
    # −3.26 / √(3² + 0.46²)
    assert (readout(widget)[0], readout(widget)[2]) == ("−1.07", before[2])


def test_only_an_earlier_export_is_replaced(course, tmp_path):
    assert run("course", course).exit_code == 0
    for folder, options in ((course, []), (tmp_path, []), (tmp_path, ["--source"])):
        (folder / "notes.txt").write_text("mine")
        outcome = run("course", folder, *options)
        assert outcome.exit_code == 1 and "new or empty folder" in outcome.stderr
        (folder / "notes.txt").unlink()


def test_the_source_is_a_project_that_follows_its_budgets(tmp_path):
    assert run("course", tmp_path, "--source").exit_code == 0
    budget = tmp_path / "content/uncertainty/asphalt/budget.yml"
    budget.write_text(budget.read_text("utf-8").replace("814.8", "868.3"), "utf-8")
    built(tmp_path)
    assert "2.7330" in (tmp_path / "site/uncertainty/asphalt/index.html").read_text("utf-8")


CUBE = re.search(
    r"```yaml\n(.*?)```", (REPOSITORY / "content/manual/budgets.md").read_text("utf-8"), re.DOTALL
)[1]


def test_a_czech_project_shows_what_is_added_and_exports_it(tmp_path, caplog, monkeypatch):
    project, export = tmp_path / "kurz", tmp_path / "export"
    assert run("course", project, "--source", "--language", "cs").exit_code == 0
    added = {"uncertainty/cube/index.md": "# Krychle", "uncertainty/cube/budget.yml": CUBE}
    write_files(project / "content", added | {"methods/cochran.md": "# Náš Cochran"})
    budget = project / "content/uncertainty/asphalt/budget.yml"
    budget.write_text(budget.read_text("utf-8").replace("814.8", "868.3"), "utf-8")
    monkeypatch.chdir(project)
    with caplog.at_level("INFO"):
        assert run("course", export).exit_code == 0
        built(project)
    assert "Move it to cs/methods/cochran.md" in caplog.text
    for site in (project / "site", export):
        cube = (site / "uncertainty/cube/index.html").read_text("utf-8")
        assert "Krychle" in cube and "Co se měří" in cube
        asphalt = (site / "cs/uncertainty/asphalt/index.html").read_text("utf-8")
        assert "2,7330" in asphalt and "uncertainty/cube/" in asphalt


def test_an_inserted_lesson_is_next_and_a_czech_one_has_a_czech_menu(tmp_path):
    course = (REPOSITORY / "content/methods/course.md").read_text("utf-8")
    course = course.replace("| [Grubbs' test]", "| [Ours](ours.md) | |\n| [Grubbs' test]")
    files = {"docs/index.md": "# Home", "docs/methods/ours.md": "# Ours", "mkdocs.yml": SITE}
    write_files(tmp_path, files | {"docs/methods/course.md": course})
    built(tmp_path)

    def links(address, pattern):
        text = (tmp_path / "site" / address / "index.html").read_text("utf-8")
        return [urljoin(f"/{address}/", link) for link in re.findall(pattern, text)]

    following, menu = r'pt-following.*?href="([^"]*)"', r'<a href="([^"#]*)" class="md-nav__link'
    assert links("methods/cochran", following) == ["/methods/ours/"]
    assert links("methods/ours", following) == ["/methods/grubbs/"]
    english, czech = links("methods/scores", menu), links("cs/methods/scores", menu)
    assert english.index("/methods/ours/") + 1 == english.index("/methods/grubbs/")
    assert "/cs/methods/grubbs/" in czech and "/methods/grubbs/" not in czech


def test_a_provider_replaces_a_page_and_adds_the_manuals_example(tmp_path):
    files = {
        "mkdocs.yml": SITE + "nav: [index.md, {Manual: [manual.md]}]",
        "docs/index.md": "# Home\nIt costs $x$ {{ here }}.",
        "docs/manual.md": "# Manual",
        "docs/methods/cochran.md": "# Our own Cochran",
        "docs/uncertainty/cube/index.md": "# A cube",
        "docs/uncertainty/cube/budget.yml": CUBE,
    }
    write_files(tmp_path, files)
    nav, site = built(tmp_path).nav, tmp_path / "site"

    def text(address):
        return html.unescape((site / address / "index.html").read_text("utf-8"))

    assert [next(iter(item)) for item in nav[1:]] == ["Methods", "Uncertainty", "Manual"]
    assert nav[2]["Uncertainty"][-1] == "uncertainty/cube/index.md"
    assert "Our own Cochran" in text("methods/cochran")
    # 7.85 kg / (150.05 mm)³
    assert "2324" in text("uncertainty/cube") and "pt-fishbone" in text("uncertainty/cube")
    assert "$x$ {{ here }}" in text("")
    entries = json.loads((site / "search/search_index.json").read_text("utf-8"))["docs"]
    assert any("masking" in x["text"] and "methods/grubbs/" in x["location"] for x in entries)
    assert not any("ζ, questionable" in x["text"] or "Save as" in x["text"] for x in entries)
    assert not any("hovertext" in x["text"] or "\ue000" in x["text"] for x in entries)


def test_what_release_1_built_still_builds_strictly(tmp_path, caplog):
    files = {
        "mkdocs.yml": SITE + "exclude_docs: methods/youden.md",
        "docs/methods/ours.md": "# Ours\n\n$\\frac{F}$",
        # At addresses that shipped pages came to have later.
        "docs/methods/course/index.md": "# Our course",
        "docs/cs/methods/scores.md": "# Naše {{ skóre }}",
        "docs/cs/methods/mandel/index.md": "# Náš Mandel",
        "docs/cs/methods/examples/plan.txt": "ours",
        "docs/methods/cochran.xlsx": "ours",
    }
    write_files(tmp_path, files)
    with caplog.at_level("INFO"):
        built(tmp_path)
    site = tmp_path / "site"
    for address, said in {
        "methods/course/index.html": "Our course",
        "cs/methods/scores/index.html": "Naše {{ skóre }}",
        "cs/methods/mandel/index.html": "Náš Mandel",
        "cs/methods/examples/plan.txt": "ours",
        "methods/cochran.xlsx": "ours",
        "methods/cochran/index.html": "cochran-steps.xlsx",
    }.items():
        assert said in (site / address).read_text("utf-8")
    assert "jazykový model" not in (site / "cs/methods/scores/index.html").read_text("utf-8")
    assert not list(site.glob("**/youden*"))
    assert "ours.md, line 3: the formula" in caplog.text and "scores.md, line 1" in caplog.text


def test_a_faulty_page_stops_the_build(tmp_path, caplog):
    page, said = "---\ntitle: A\n---\n\n# A\n{{ nothing }}\n", "a.md, line 6"
    write_files(tmp_path, {"mkdocs.yml": SITE, "docs/methods/a.md": page})
    with pytest.raises(Abort):
        built(tmp_path)
    assert said in caplog.text
