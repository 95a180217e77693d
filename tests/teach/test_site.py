"""The lessons on a provider's site, and the rounds' links to them."""

import json
import re
from urllib.parse import urljoin

import pytest

from tests.providers import add_round, link_keys, run_in, write_provider
from tests.support import REPOSITORY, write_files
from tests.teach.lessons import lesson, site_with, words
from tests.unsealing import opened_by

OWN_PAGES = {
    "content/methods/cochran.md": "# Our Cochran",
    "content/methods/grubbs.md": "# Our Grubbs",
    "content/cs/methods/grubbs.md": "# Náš Grubbs",
}


def lessons_in(text):
    return set(re.findall(r'href=\\?"[./]*((?:cs/)?methods/[\w-]+)/', text))


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = write_provider(tmp_path_factory.mktemp("czech"), extra="language: cs", lessons=True)
    add_round(folder, "cs", visibility="public")
    add_round(folder, "en", visibility="public", language="en")
    write_files(folder, OWN_PAGES)
    outcome = run_in(folder, "build", "--strict")
    assert outcome.exit_code == 0, outcome.stderr
    return folder


def explained(project, name):
    pages = (path.read_text("utf-8") for path in project.glob(f"site/rounds/{name}/**/index.html"))
    return lessons_in(
        " ".join(re.findall(r'(?s)class="pt-footnote pt-topics".*?</p>', " ".join(pages)))
    )


def test_a_rounds_links_follow_its_language_unless_the_page_is_replaced(project):
    czech, english = explained(project, "cs"), explained(project, "en")
    assert {"cs/methods/scores", "cs/methods/grubbs"} < czech
    assert {link for link in czech if not link.startswith("cs/")} == {"methods/cochran"}
    assert english == {link.removeprefix("cs/") for link in czech}
    assert all((project / "site" / link / "index.html").is_file() for link in czech | english)


def test_sealed_pages_follow_too_and_a_kept_build_notices_a_new_page(tmp_path):
    folder = write_provider(tmp_path, extra="language: cs", lessons=True)
    add_round(folder, "r1")

    def sealed_links():
        assert run_in(folder, "build").exit_code == 0
        opened = opened_by(folder / "site", next(iter(link_keys(folder).values())))
        return lessons_in(" ".join(opened.values()))

    assert {"cs/methods/scores"} == {x for x in sealed_links() if x.endswith("/scores")}
    write_files(folder, {"content/methods/scores.md": "# Ours"})
    assert {"methods/scores"} == {x for x in sealed_links() if x.endswith("/scores")}


def test_the_menu_has_each_lesson_once_and_english_keeps_its_addresses(project):
    page = (project / "site/cs/methods/scores/index.html").read_text("utf-8")
    links = re.findall(r'<a href="([^"#]*)" class="md-nav__link', page)
    menu = {urljoin("/cs/methods/scores/", link) for link in links}
    assert {"/cs/methods/grubbs/", "/methods/cochran/", "/cs/uncertainty/asphalt/"} < menu
    assert not {"/methods/grubbs/", "/cs/methods/cochran/", "/methods/mandel/"} & menu
    assert '<html lang="cs"' in page and 'href="../../../methods/scores/" lang="en"' in page
    assert "Did we pass?" in (project / "site/methods/scores/index.html").read_text("utf-8")
    for name in ("budget.yml", "budget.xlsx"):
        assert (project / "site/cs/uncertainty/asphalt" / name).is_file()
    assert not list(project.glob("site/**/words.yml"))
    entries = json.loads((project / "site/search/search_index.json").read_text("utf-8"))["docs"]
    assert {"cs/methods/scores/#z", "methods/scores/#z"} < {x["location"] for x in entries}


def test_the_manuals_lesson_is_told(tmp_path):
    manual = (REPOSITORY / "content/manual/lessons.md").read_text("utf-8")
    page = re.search(r"(?s)```markdown\n(.*?)```", manual)[1]
    files = site_with(tmp_path, {"methods/ours.md": page})
    # 49.07 − 41.86
    assert "Laboratory K was 7.2 off" in words("methods/ours.md", files)
    assert lesson("methods/ours.md", files).warnings == ()
