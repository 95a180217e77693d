"""The handout and the exercise."""

import csv
import io
import json
import re

import pytest
from PIL import Image
from pypdf import PdfReader

from ptsite.model.issue import PDF_KEYWORD
from ptsite.teach.simulation import simulated
from tests.providers import run_in
from tests.support import write_files
from tests.teach.lessons import PAGES, lesson
from tests.unsealing import page_texts

KINDS = {"bias", "scatter", "swap", "slip", "small_U"}


def text_of(path):
    return " ".join(" ".join(page_texts(path.read_bytes())).split())


def titles_of(path):
    return [item.title for item in PdfReader(path).outline if not isinstance(item, list)]


@pytest.mark.parametrize(
    ("language", "folder", "said"),
    [("en", "", ["Answers", "39.6; 44.9; 42.7"]), ("cs", "cs/", ["Odpovědi", "39,6; 44,9; 42,7"])],
)
def test_the_handout_has_every_lesson_and_the_answers_last(tmp_path, language, folder, said):
    assert run_in(tmp_path, "course", "--pdf", "h.pdf", "--language", language).exit_code == 0
    pages = [uri for uri in PAGES if uri.count("/") == 2 or not uri.endswith("index.md")]
    titles = [re.search("(?m)^# (.*)", lesson(folder + uri).markdown)[1] for uri in pages]
    found, text = titles_of(tmp_path / "h.pdf"), text_of(tmp_path / "h.pdf")
    assert sorted(found[:-1]) == sorted(titles) and found[-1] == said[0]
    assert text.count(said[1]) == 1
    assert not re.search(r"[\ue000$]|\\frac|\?\?\?|\{[#%{]|\.xlsx", text)
    assert ("jazykový model" in text) == (language == "cs")
    assert PDF_KEYWORD.encode() not in (tmp_path / "h.pdf").read_bytes()


def test_in_a_project_the_handout_has_its_pages_and_order(tmp_path):
    picture = io.BytesIO()
    Image.new("RGB", (40, 30), "red").save(picture, "PNG")
    files = {
        "mkdocs.yml": "site_name: T\ntheme: material\nexclude_docs: methods/youden.md",
        "docs/methods/course.md": "# Ours\n\n[a](grubbs.md) [b](youden.md) [c](cochran.md)",
        "docs/methods/cochran.md": "# Our Cochran\n\nA #box[x] *a* $\\frac{F}$ ![a press](p.png)",
        "docs/methods/more.md": "# More\n\n| a | b |\n|---|---|\n| 1 | `#x` |\n\n- one\n    - two",
        "docs/methods/p.png": picture.getvalue(),
    }
    write_files(tmp_path, files)
    outcome = run_in(tmp_path, "course", "--pdf", "h.pdf")
    assert outcome.exit_code == 0 and "cochran.md, line 3: the formula" in outcome.stderr
    assert titles_of(tmp_path / "h.pdf") == [
        "Ours",
        "Grubbs' test",
        "Our Cochran",
        "More",
        "Answers",
    ]
    assert "#box[x] a $\\frac{F}$" in text_of(tmp_path / "h.pdf")
    assert sum(len(page.images) for page in PdfReader(tmp_path / "h.pdf").pages) == 1


@pytest.mark.parametrize("language", ["en", "cs"])
def test_the_key_is_what_evaluating_the_learners_round_finds(tmp_path, language):
    assert run_in(tmp_path, "course", "--exercise", "3", "--language", language).exit_code == 0
    folder = tmp_path / "exercise-3"
    key = list(csv.DictReader((folder / "key.csv").read_text("utf-8-sig").splitlines()))
    evaluated = json.loads(run_in(tmp_path, "evaluate", folder / "learners", "--json").stdout)
    standing_out = {
        (row["id"], series["level"])
        for series in evaluated["results"]
        for row in series["participants"]
        if abs(row["z"]) > 2 or abs(row["zeta"]) > 2 or row["state"] != "included"
    }
    assert standing_out == {(row["participant"], row["level"]) for row in key}
    assert evaluated["simulated"] and len({row["fault"] for row in key}) == 4
    assert all(f"{row['participant']}: " in text_of(folder / "key.pdf") for row in key)
    theirs = {path.name for path in (folder / "learners").iterdir()}
    assert theirs == {"round.yml", "results.csv", "task.pdf"}
    assert not re.search(r"L\d\d: ", text_of(folder / "learners/task.pdf"))
    assert "new or empty folder" in run_in(tmp_path, "course", "--exercise", "3").stderr


def test_a_seed_gives_one_round_and_seeds_give_every_fault():
    rounds = [simulated(seed) for seed in range(6)]
    assert simulated(2).files == rounds[2].files
    assert len({one.files["results.csv"] for one in rounds}) == 6
    assert {lab.fault for one in rounds for lab in one.faulty} == KINDS


@pytest.mark.parametrize(
    "options", [[], ["--source"], ["d", "--source", "--exercise", "1"], ["d", "--language", "de"]]
)
def test_options_that_say_nothing_or_two_things_are_refused(tmp_path, options):
    assert run_in(tmp_path, "course", *options).exit_code == 2
    assert list(tmp_path.iterdir()) == []
