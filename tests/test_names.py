"""A name means one thing, and a list stands once."""

import ast
import re
from collections import Counter
from dataclasses import fields

import pytest

from ptsite.model.evaluation import Performance
from ptsite.model.notes import NOTE_KINDS
from ptsite.model.scores import SCORE_NAMES, SCORES
from tests.language.test_languages import ENGLISH
from tests.support import REPOSITORY


def test_no_two_classes_share_a_name():
    trees = (ast.parse(path.read_bytes()) for path in (REPOSITORY / "ptsite").rglob("*.py"))
    names = Counter(
        node.name for tree in trees for node in tree.body if isinstance(node, ast.ClassDef)
    )
    assert len(names) > 100
    assert [name for name, count in names.items() if count > 1 and name[0] != "_"] == []


@pytest.mark.parametrize("name", SCORE_NAMES)
def test_a_score_has_its_entry_its_field_and_its_sentences(name):
    assert name in SCORES
    assert name in {field.name for field in fields(Performance)}
    assert {f"{kind}.{name}" for kind in ("score", "formula", "calculation")} <= ENGLISH.keys()


def test_the_notes_and_their_facts_are_those_of_the_catalogue():
    sentences = {key[5:]: forms[-1] for key, forms in ENGLISH.items() if key.startswith("note.")}
    worded = {
        code: set(re.findall(r"\{(\w+)\}", text)) - {"count"} for code, text in sentences.items()
    }
    kinds = {variant: NOTE_KINDS[variant.partition(".")[0]] for variant in worded}
    assert NOTE_KINDS.keys() <= worded.keys()
    assert [code for code, kind in kinds.items() if not worded[code] <= set(kind.facts)] == []


def test_each_path_on_the_architecture_page_exists():
    page = (REPOSITORY / "content/manual/architecture.md").read_text("utf-8")
    paths = [p.as_posix() + "/" * p.is_dir() for p in (REPOSITORY / "ptsite").rglob("*")]
    named = set(re.findall(r"`([\w/.-]+(?:\.py|/))`", page)) - {".platforms/", "verify/"}
    assert len(named) > 50
    lacking = [name for name in named if not any(path.endswith(f"/{name}") for path in paths)]
    assert [name for name in lacking if not (REPOSITORY / name).exists()] == []
