"""Lessons expanded without a site, and their equations worked out."""

import html
import math
import re

from mkdocs.utils.meta import get_data

from ptsite.teach.lesson import expand
from ptsite.teach.sources import lesson_sources
from tests.support import write_files

SHIPPED = lesson_sources({})
PAGES = [uri for uri in SHIPPED if uri.endswith(".md") and not uri.startswith("cs/")]
_AS_PYTHON = {
    r"\\(left|right|,)": "",
    r"\\times": "*",
    r"\\sqrt": "sqrt",
    r"\^": "**",
    "−": "-",
    r"\\frac(\{(?:[^{}]|\{[^{}]*\})*\})\s*(\{(?:[^{}]|\{[^{}]*\})*\})": r"(\1/\2)",
    r"\{": "(",
    r"\}": ")",
    r"\)\s*sqrt": ") * sqrt",
    r"(?<=\d),(?=\d)": ".",
}


def lesson(uri, files=SHIPPED):
    whole = files[uri].read_text("utf-8")
    text, meta = get_data(whole)
    return expand(uri, text, files, whole, meta.get("language"))


def filled(uri, files=SHIPPED):
    expanded = lesson(uri, files)
    return str(expanded.filled(expanded.markdown))


def words(uri, files=SHIPPED):
    text = re.sub(r"<script.*?</script>|<[^>]+>", " ", filled(uri, files), flags=re.DOTALL)
    return " ".join(html.unescape(text).split())


def site_with(folder, contents):
    write_files(folder, contents)
    return lesson_sources({name: folder / name for name in contents})


def equations(expanded):
    """Those with figures alone on their last two sides: both sides, and the last digit's size."""
    for latex in expanded.formulas:
        for pattern, replacement in _AS_PYTHON.items():
            latex = re.sub(pattern, replacement, latex)
        *_, left, right = ["?", *(side.strip() for side in latex.split("="))]
        if re.fullmatch(r"([-+*/(). 0-9]|sqrt)+", left) and re.fullmatch(r"-?[0-9.]+", right):
            digit = 10.0 ** -len(right.partition(".")[2])
            yield eval(left, {"sqrt": math.sqrt}), float(right), digit
