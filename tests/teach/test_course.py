import html
import io
import json
import re
from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from mkdocs.commands.build import build
from mkdocs.config import load_config
from mkdocs.exceptions import Abort
from pypdf import PdfReader

from tests.support import REPOSITORY, run, write_files

ADDRESSES = {
    "assigned-value": ["algorithm-a", "horn", "experts", "reference", "q-hampel"],
    "scores": ["z", "z-prime", "zeta", "en"],
}
SITE = "site_name: Test\ntheme: {name: material, font: false}\nplugins: [search, ptsite-teaching]\n"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("export") / "course"
    assert run("course", folder).exit_code == 0
    return folder


def built(folder):
    config = load_config(str(folder / "mkdocs.yml"), strict=True)
    build(config)
    return config


def test_every_link_leads_to_a_file_and_an_anchor(course):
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
        assert all(f'id="{anchor}"' in pages[course / f"methods/{name}.html"] for anchor in anchors)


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

    answer = " ".join(page.locator("details.success p").text_content().split()[:3])
    printed = " ".join(sheet.extract_text() for sheet in PdfReader(io.BytesIO(page.pdf())).pages)
    assert answer in " ".join(printed.split())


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


def test_a_provider_replaces_a_page_and_adds_the_manuals_example(tmp_path):
    manual = (REPOSITORY / "content/manual/budgets.md").read_text("utf-8")
    files = {
        "mkdocs.yml": SITE + "nav: [index.md, {Manual: [manual.md]}]",
        "docs/index.md": "# Home\nIt costs $x$ {{ here }}.",
        "docs/manual.md": "# Manual",
        "docs/methods/cochran.md": "# Our own Cochran",
        "docs/uncertainty/cube/index.md": "# A cube",
        "docs/uncertainty/cube/budget.yml": re.search(r"```yaml\n(.*?)```", manual, re.DOTALL)[1],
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
    assert not any("hovertext" in x["text"] or "\ue000" in x["text"] for x in entries)


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("methods/a.md", "---\ntitle: A\n---\n\n# A\n{{ nothing }}\n", "a.md, line 6"),
        ("methods/cochran/index.md", "# Ours", "has the address of methods/cochran.md"),
    ],
)
def test_a_faulty_page_stops_the_build(tmp_path, caplog, name, text, said):
    write_files(tmp_path, {"mkdocs.yml": SITE, f"docs/{name}": text})
    with pytest.raises(Abort):
        built(tmp_path)
    assert said in caplog.text
