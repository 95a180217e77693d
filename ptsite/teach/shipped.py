"""The pages, example data and assets that come with the package, and what their paths say."""

import posixpath
import re
from functools import cache
from pathlib import Path

from ptsite.language.catalogues import FALLBACK
from ptsite.render.web.assets import FOLDER

_HERE = Path(__file__).parent

EXAMPLE_ROUNDS = "methods/examples"
COURSE_PAGE = "methods/course.md"
STYLE, SCRIPT = f"{FOLDER}/lesson.css", f"{FOLDER}/lesson.js"
SECTIONS = ("methods", "uncertainty")
TRANSLATIONS = ("cs",)
LANGUAGES = (FALLBACK, *TRANSLATIONS)
FOLDERS = (*SECTIONS, *TRANSLATIONS)
PAGE_SUFFIXES = (".md", ".markdown", ".mdown", ".mkdn", ".mkd")


@cache
def shipped_content() -> dict[str, Path]:
    """Return the shipped files by their paths in a site.

    A wheel holds them inside the package; a checkout, in its own content folder.
    """
    root = _HERE / "content"
    if not root.is_dir():
        root = _HERE.parent.parent / "content"
    return {
        path.relative_to(root).as_posix(): path
        for folder in FOLDERS
        for path in sorted((root / folder).rglob("*"))
        if path.is_file() and not path.name.startswith(".")
    }


def lesson_assets() -> dict[str, Path]:
    return {
        STYLE: _HERE / "assets/lesson.css",
        SCRIPT: _HERE / "assets/lesson.js",
    }


def language_of(uri: str) -> str:
    folder = uri.partition("/")[0]
    return folder if folder in TRANSLATIONS else FALLBACK


def default_language(uri: str, site_language: str) -> str:
    """Return the language of a page that states none. An added one has the site's."""
    is_added = uri == original_of(uri) and address_of(uri) not in map(address_of, shipped_content())
    return site_language if is_added and site_language in LANGUAGES else language_of(uri)


def in_language(uri: str, language: str) -> str:
    """Return the path of the same page or file in that language."""
    original = uri.removeprefix(f"{language_of(uri)}/") if language_of(uri) != FALLBACK else uri
    return f"{language}/{original}" if language in TRANSLATIONS else original


def original_of(uri: str) -> str:
    return in_language(uri, FALLBACK)


def is_lesson(uri: str) -> bool:
    return original_of(uri).partition("/")[0] in SECTIONS


def is_example(uri: str) -> bool:
    """Tell whether a file is an example's data, which pages read and which is not published."""
    return uri.startswith(f"{EXAMPLE_ROUNDS}/") or (
        uri in shipped_content() and original_of(uri).startswith(f"{EXAMPLE_ROUNDS}/")
    )


def address_of(uri: str) -> str:
    """Return the path of the file that the built site has for a source file."""
    stem, suffix = posixpath.splitext(uri)
    if suffix not in PAGE_SUFFIXES:
        return uri
    folder, name = posixpath.split(stem)
    return posixpath.join(folder if name in ("index", "README") else stem, "index.html")


def beside(page: str, name: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(page), name))


def lessons_in_order(course_page: str, text: str) -> list[str]:
    """Return the pages that the course's own page links to, each at its first link."""
    links = re.findall(r"\]\(([^)#:]+\.md)[)#]", text)
    return list(dict.fromkeys(beside(course_page, link) for link in links))
