"""A translated lesson may differ from its original in its words alone."""

import re
from collections import Counter

import pytest
from jinja2 import Environment

from ptsite.teach.library import read_words
from tests.teach.lessons import PAGES, SHIPPED, filled, lesson, words

ENGLISH = re.compile(r"\b(the|and|of|with|is|are|your|from|for|that|which|Laboratory|Answer)\b")
QUOTED_TITLES = re.compile(r"\*(Measurement\s+uncertainty|Guide to the)[^*]*\*")


def directives(uri):
    """Without their words, but with each story's need."""
    lexed = Environment(comment_start_string="{##").lex(SHIPPED[uri].read_text("utf-8"))
    tokens = [(kind, text) for _, kind, text in lexed if kind not in ("data", "whitespace")]
    source = " ".join(text.strip() for _, text in tokens)
    needs = re.findall(r'needs .*? , ("[^"]*") -?%}', source)
    return needs, Counter("…" if kind == "string" else text.strip() for kind, text in tokens)


def formulas(uri):
    plain = (re.sub(r"\\text\{[^{}]*\}|\s", "", latex) for latex in lesson(uri).formulas)
    return Counter(re.sub(r"(?<=\d),(?=\d)", ".", latex) for latex in plain)


def figures(uri):
    text = re.sub(r"\]\([^)]*\)|\{ ?[#.][^}]*\}", " ", words(uri))
    # In a formula, a decimal comma is an element of its own.
    text = re.sub(r"(?<=\d)( , |,)(?=\d)", ".", text)
    return Counter(re.findall(r"−?\d+(?:\.\d+)*", text))


def drawn(uri):
    charts = re.findall(r'<script type="application/json">(.*?)</script>', filled(uri), re.DOTALL)
    return [re.findall(r'"[xy][01]?":(\[[-0-9.e,]*\]|[-0-9.e]+)', chart) for chart in charts]


def links(uri):
    return Counter(re.findall(r"\]\(([^)]*)\)|\{#([\w-]+)\}", lesson(uri).markdown))


@pytest.mark.parametrize("uri", PAGES)
def test_czech_has_the_same_directives_formulas_figures_charts_and_links(uri):
    for of in (directives, formulas, figures, drawn, links):
        assert of(f"cs/{uri}") == of(uri), of.__name__
    assert lesson(f"cs/{uri}").warnings == ()


@pytest.mark.parametrize("uri", PAGES)
def test_czech_has_no_english_left_and_no_decimal_point(uri):
    text = re.sub(r"\]\([^)]*\)|\{ ?[#.][^}]*\}", " ", words(f"cs/{uri}"))
    labels = re.findall(r'"(?:text|name)":"([^"]*)"|aria-label="([^"]*)"', filled(f"cs/{uri}"))
    text = " ".join([QUOTED_TITLES.sub("", text), *map("".join, labels)])
    assert ENGLISH.findall(text) == []
    assert re.findall(r"(?<![\w./])\d+\.\d+(?![./\d])", text) == []


def test_no_czech_page_lacks_an_original():
    czech = [uri for uri in SHIPPED if uri.startswith("cs/") and uri.endswith(".md")]
    assert sorted(czech) == sorted(f"cs/{uri}" for uri in PAGES)


def test_the_translated_words_are_all_in_the_data():
    data = (
        path for uri, path in SHIPPED.items() if uri.endswith((".yml", ".csv")) and uri[:3] != "cs/"
    )
    text = " ".join(path.read_text("utf-8") for path in data)
    assert [x for x in read_words(SHIPPED["cs/methods/examples/words.yml"]) if x not in text] == []
