import ast
import io
import json
import re
import shutil
from itertools import product
from typing import get_args

import openpyxl
import pytest
from babel.messages.pofile import read_po
from pypdf import PdfReader

from ptsite.compose.report.outline import TOPICS
from ptsite.language.catalogues import CATALOGUES, languages
from ptsite.language.wording import wording_for
from ptsite.model.scores import Rating, Score
from ptsite.plugin.configuration import _key_by_title, theme_language
from ptsite.read.laboratories import LABORATORIES
from ptsite.read.results.columns import RESULTS, STUDY
from ptsite.read.roster import PARTICIPANTS
from ptsite.read.tables.headers import heading_key
from tests.providers import IDS, add_round, link_keys, run_in, write_provider
from tests.support import REPOSITORY, write_round
from tests.unsealing import key_of, open_item, opened_by

PACKAGE = REPOSITORY / "ptsite"
TRANSLATIONS = [language for language in languages() if language != "en"]
INTERNATIONAL = {"cochran", "histogram", "made", "niqr", "rel", "test"}


def catalogue(language, folder=""):
    return read_po(io.BytesIO((CATALOGUES / folder / f"{language}.po").read_bytes()))


def messages(language, folders=("", "desk")):
    """Each key's forms."""
    return {
        (m.id[0] if m.pluralizable else m.id): tuple(m.string) if m.pluralizable else (m.string,)
        for folder in folders
        for m in catalogue(language, folder)
        if m.id
    }


def facts(text):
    return set(re.findall(r"\{(\w+)\}", text))


def words(text):
    """Symbols, facts and subscripts are none."""
    return set(re.findall(r"[^\W\d_]{3,}", re.sub(r"\{\w+\}|~\w+~", " ", text).lower()))


ENGLISH = messages("en")


@pytest.mark.parametrize("language", TRANSLATIONS)
def test_catalogue_has_every_message_with_its_facts_and_plural_forms(language):
    translated, plurals = messages(language), catalogue(language).num_plurals
    assert set(translated) == set(ENGLISH)
    for key, forms in translated.items():
        assert len(forms) == (plurals if len(ENGLISH[key]) > 1 else 1), key
        assert all(forms), key
        for form in forms:
            assert facts(form) | {"count"} == facts(ENGLISH[key][-1]) | {"count"}, key
            assert form.count("~") % 2 == 0, key
        assert facts(forms[-1]) == facts(ENGLISH[key][-1]), key


@pytest.mark.parametrize("language", TRANSLATIONS)
def test_no_message_is_left_in_english(language):
    left = [
        key
        for key, forms in messages(language).items()
        if any(form in ENGLISH[key] and words(form) - INTERNATIONAL for form in forms)
        # The reader of results may know no other heading.
        and not key.startswith(("sheet.column.", "heading."))
    ]
    assert left == []


@pytest.mark.parametrize("language", TRANSLATIONS)
def test_messages_keep_their_figures_with_the_local_decimal_mark(language):
    mark = wording_for(language).decimal_mark
    for key, forms in messages(language).items():
        english = re.findall(r"\d+\.\d+", ENGLISH[key][-1])
        found = re.findall(r"\d+[.,]\d+", forms[-1])
        assert sorted(found) == sorted(figure.replace(".", mark) for figure in english), key


def spellings(node):
    """The keys that an expression may give, as patterns."""
    match node:
        case ast.Constant(value=str(text)):
            return [re.escape(text)]
        case ast.IfExp():
            return spellings(node.body) + spellings(node.orelse)
        case ast.JoinedStr():
            parts = (spellings(getattr(v, "value", None)) or spellings(v) for v in node.values)
            return ["".join(pieces) for pieces in product(*(part or [".+"] for part in parts))]
    return []


def source_nodes():
    for path in PACKAGE.rglob("*.py"):
        yield from ast.walk(ast.parse(path.read_text(encoding="utf-8")))


def template_text():
    return "".join(path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.html"))


def test_every_key_that_the_code_asks_for_exists():
    asked = set()
    for node in source_nodes():
        if isinstance(node, ast.Call) and node.args:
            name = getattr(node.func, "attr", getattr(node.func, "id", ""))
            prefix = {"w": "", "plain": "", "heading": "", "say": r"advice\.", "Note": r"note\."}
            if name == "heading" and "sheet" in ast.unparse(node.func):
                continue
            if name == "say" and isinstance(node.func, ast.Name):
                asked |= {rf"(lesson|advice)\.{key}" for key in spellings(node.args[0])}
            elif name in prefix:
                asked |= {prefix[name] + key for key in spellings(node.args[0])}
    for key, joined in re.findall(r"\bw(?:\.plain)?\('([\w.]+)'( ~)?", template_text()):
        asked.add(re.escape(key) + ".+" * bool(joined))
    for key, joined in re.findall(r"\bsay\('([\w.]+)'( ~)?", template_text()):
        asked.add(rf"lesson\.{re.escape(key)}" + ".+" * bool(joined))
    asked |= {f"topic.{topic}" for topics in TOPICS.values() for topic in topics}
    asked |= {f"rating.{rating}" for rating in get_args(Rating)}
    for score in get_args(Score):
        if score != "auto":
            asked |= {f"{kind}.{score}" for kind in ("score", "formula", "calculation")}
            asked |= {f"chart.{score}.title", f"chart.{score}.caption"}
    assert len(asked) > 300
    assert [key for key in asked if not any(re.fullmatch(key, known) for known in ENGLISH)] == []


def test_czech_plurals_and_lists():
    w = wording_for("cs-CZ")
    assert [w("count.participants", count=n) for n in (0, 1, 2, 4, 5, 22)] == [
        "0 účastníků", "1 účastník", "2 účastníci", "4 účastníci", "5 účastníků", "22 účastníků",
    ]  # fmt: skip
    assert w.listing(["12", "15", "31"]).split() == ["12,", "15", "a", "31"]
    assert w.listing(["1,2", "1,5", "3"]) == "1,2; 1,5; 3"


def test_language_without_a_catalogue_warns_and_is_english(tmp_path):
    project = write_provider(tmp_path, extra="language: tlh\n")
    write_round(project / "rounds" / "r1", language="eo")
    result = run_in(project, "build")
    assert result.exit_code == 0
    said = " ".join(result.output.split())
    assert re.search(r"provider\.yml[^.]*no translation into .tlh.", said)
    assert re.search(r"round\.yml[^.]*no translation into .eo.", said)
    assert "Choose one of: cs, en" in said
    assert "Assigned value" in (project / "site/rounds/r1/fc/index.html").read_text("utf-8")


@pytest.fixture
def with_catalogue(tmp_path, monkeypatch):
    """Adds a copy of the English catalogue under another name."""
    folder = shutil.copytree(CATALOGUES, tmp_path / "locale")
    for module in ("catalogues", "wording"):
        monkeypatch.setattr(f"ptsite.language.{module}.CATALOGUES", folder)

    def add(name):
        text = (folder / "en.po").read_text("utf-8").replace("Language: en_GB", f"Language: {name}")
        (folder / f"{name}.po").write_text(
            text.replace("Assigned value", "Regional words"), "utf-8"
        )

    yield add
    for cached in (wording_for, theme_language, _key_by_title):
        cached.cache_clear()


@pytest.mark.parametrize(
    ("name", "asked", "theme"),
    [
        ("pt-BR", "pt-BR", "pt"),
        ("pt_BR", "pt-br", "pt"),
        ("de-AT", "de_AT", "de"),
        ("cs-CZ", "cs-CZ", "cs"),
    ],
)
def test_a_catalogue_of_a_region_is_used(tmp_path, with_catalogue, name, asked, theme):
    wording_for.cache_clear()
    with_catalogue(name)
    project = write_provider(tmp_path / "provider", extra=f"language: {asked}\n")
    add_round(project, visibility="public")
    assert run_in(project, "issue", "r1").exit_code == 0
    result = run_in(project, "build", "--strict")
    assert (result.exit_code, "no translation" in result.output) == (0, False)
    page = (project / "site/rounds/r1/fc/index.html").read_text("utf-8")
    assert ("Regional words" in page, "1,13" in page, f'<html lang="{theme}' in page) == (True,) * 3


@pytest.mark.parametrize("layout", [RESULTS, STUDY, PARTICIPANTS, LABORATORIES])
def test_no_heading_means_two_things(layout):
    meanings = [
        (heading_key(h), column)
        for column, others in layout.synonyms.items()
        for h in (column, *others)
    ]
    meanings += [(heading_key(heading), "unread") for heading in layout.unread]
    assert len(dict(meanings)) == len(set(meanings))


def test_headings_of_all_languages_rank_by_their_place_in_the_catalogues():
    assert RESULTS.synonyms["level"] == (
        "úroveň",
        "hladina",
        "age",
        "stáří",
        "sieve",
        "síto",
        "sample",
        "vzorek",
    )


def czech_results():
    """With a limit, another unit, a relative U, a biased laboratory and an outlier."""
    rows = ["participant;measurand;level;value 1;value 2;unit;U;k;method"]
    offsets = [-0.8, -0.4, -0.2, 0, 0.1, 0.3, 0.6, 9.3]
    for i, (id_, offset) in enumerate(zip(IDS.values(), offsets, strict=True)):
        for level, X in (("0,5 mm", 50.0), ("1,5 mm", 60.0), ("2,5 mm", 70.0)):
            values = [f"{X + offset + step:.2f}" for step in (0, 0.11 + 0.02 * i)]
            if (i, X) == (1, 70.0):
                values = ["<71.5", "<71.5"]
            stated = [["1.25", "1.96"], ["2.5 % rel.", "2"], ["", ""]][i % 3]
            cells = [*values, "MPa" * (i == 2), *stated]
            figures = (re.sub(r"(\d)\.", r"\1,", cell) for cell in cells)
            rows.append(";".join([id_, "fc", level, *figures, ["lis", "rám"][i % 2]]))
    return "\n".join(rows)


@pytest.fixture(scope="module")
def czech(tmp_path_factory):
    """An English provider's site, with an amended Czech round and an open one."""
    project = write_provider(tmp_path_factory.mktemp("czech"), lessons=True)
    levels = ["0,5 mm", "1,5 mm", "2,5 mm"]
    strength = {"id": "fc", "name": "Pevnost", "unit": "N/mm²", "replicates": 2, "levels": levels}
    keys = {
        "language": "cs", "title": "Zkoušky betonu", "simulated": True, "measurands": [strength],
        "coordinator": "Koordinátorka", "authorised_by": "Vedoucí", "items": "Krychle.",
        "dates": {"results": "2026-10-09"},
    }  # fmt: skip
    items = "".join(f'{n},fc,"0,5 mm",50.{n},50.{n + 1}\n' for n in range(1, 7))
    files = {
        "commentary.md": "Bez potíží.\n",
        "homogeneity.csv": "item,measurand,level,value 1,value 2\n" + items,
    }
    add_round(project, "r1", czech_results(), files, visibility="public", **keys)
    issued = run_in(project, "issue", "r1", "--date", "2026-10-30")
    assert issued.exit_code == 0, issued.output
    correction = {"participant": "610", "measurand": "fc", "level": "1,5 mm", "replicate": 1}
    decisions = [correction | {"action": "correct", "value": 60.35, "reason": "Překlep."}]
    add_round(
        project, "r1", czech_results(), files, visibility="public", decisions=decisions, **keys
    )
    amended = run_in(project, "issue", "r1", "--amend", "Oprava.", "--date", "2026-11-02")
    assert amended.exit_code == 0, amended.output
    add_round(project, "r2", None, status="open", **keys)
    built = run_in(project, "build")
    assert built.exit_code == 0, built.output
    return project / "site", link_keys(project)["hotel"]


def shown(page):
    """A page's text, with its charts' and what a screen reader hears."""

    def strings(value, name=""):
        if isinstance(value, dict):
            return [text for key, inner in value.items() for text in strings(inner, key)]
        if isinstance(value, list):
            return [text for inner in value for text in strings(inner, name)]
        is_text = name in ("text", "hovertext", "ticktext", "name", "title")
        return [value] if is_text and isinstance(value, str) else []

    charts = re.findall(r'<script type="application/json">(.*?)</script>', page, re.DOTALL)
    page = re.sub(r"<(script|style)\b.*?</\1>", " ", page, flags=re.DOTALL)
    labels = re.findall(r'\b(?:aria-label|title|placeholder|data-failure)="([^"]*)"', page)
    texts = [page, *labels, *(text for chart in charts for text in strings(json.loads(chart)))]
    return re.sub(r"<[a-z/!][^>]*>", " ", " ".join(texts))


def assert_czech(text):
    ours = (words(" ".join(forms)) for forms in messages("cs", [""]).values())
    english = set().union(*(words(" ".join(forms)) for forms in messages("en", [""]).values()))
    english |= {"october", "november", "none", "true", "false", "nan"}
    # The provider's own name and address.
    text = re.sub(r"Řeřicha Proficiency|1 Provider Square|\S*example\.org\S*", "", text)
    assert words(text) & (english - set().union(*ours)) == set()
    assert re.findall(r".{0,20}\d\.\d.{0,20}", text) == []
    assert re.search(r"\d,\d", text)


def test_czech_round_has_czech_pages(czech):
    site, _ = czech
    pages = [path.read_text("utf-8") for path in (site / "rounds").glob("r?/**/index.html")]
    assert len(pages) == 6
    for page in pages:
        assert '<html lang="cs"' in page
        # The menu names the method pages and lessons by their English titles.
        lessons = r'<a href="[./]*(methods|uncertainty)/[^"]*" class="md-nav__link.*?</a>'
        assert_czech(shown(re.sub(lessons, "", page, flags=re.DOTALL)))
    assert "9. října 2026" in (site / "rounds/r2/index.html").read_text("utf-8")
    assert '<html lang="en"' in (site / "rounds/index.html").read_text("utf-8")


def test_own_page_is_czech_and_so_is_its_verdict_on_an_english_first_page(czech):
    opened = opened_by(*czech)
    assert_czech(shown(opened["round/r1/1"]))
    assert "Je třeba jednat: podnět mají 3 série" in opened[""]
    assert "Your history: all rounds" in opened[""]


def test_report_and_certificate_are_czech(czech):
    site, link = czech
    report = next((site / "rounds/r1").glob("*.pdf")).read_bytes()
    certificate = open_item(site, key_of(link), "round/r1/1/r1-2051-certificate.pdf")
    for document in (report, certificate):
        pages = PdfReader(io.BytesIO(document)).pages
        text = "\n".join(page.extract_text() for page in pages)
        assert "2. listopadu 2026" in " ".join(text.split())
        # Headings are numbered 10.1, and the laboratory has an English name.
        assert_czech(re.sub(r"(?m)^\d+\.\d ?(?=Pevnost)|Hotelshale Inspection|8 Hotel.*", "", text))


def test_record_sheet_is_czech(czech):
    site, link = czech
    sheet = open_item(site, key_of(link), "round/r2/1/r2-2051-record.xlsx")
    rows = openpyxl.load_workbook(io.BytesIO(sheet))["Výsledky"].values
    text = " ".join(str(cell) for row in rows for cell in row if cell)
    # The check code is for the reader, in every language.
    assert_czech(re.sub(r"check code|ptsite-sheet-\w+", "", text))
    assert "9. října 2026" in text
