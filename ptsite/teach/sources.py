"""Which file stands at each path of the lessons, the provider's or ours, and its text."""

import posixpath
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from ptsite.errors import Place, refusal
from ptsite.read.tables.table import TABLE_SUFFIXES
from ptsite.teach import shipped
from ptsite.teach.shipped import address_of, original_of, shipped_content

_FRONT_MATTER = re.compile(r"-{3}[ \t]*\n(.*?\n)(?:\.{3}|-{3})[ \t]*\n", re.DOTALL)
_LEADING_KEYS = re.compile(r"(?: {0,3}[\w-]+:.*\n(?:(?: {4}|\t).*\S.*\n)*)+", re.ASCII)


def read_page(path: Path) -> tuple[str, str, dict[str, Any]]:
    """Return the whole text, the text without its front matter, and what that states."""
    try:
        whole = path.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError:
        raise refusal(
            Place(path), "is not UTF-8, as a page must be.", "Save it as UTF-8."
        ) from None
    return whole, *_without_front_matter(whole)


def _without_front_matter(whole: str) -> tuple[str, dict[str, Any]]:
    with suppress(yaml.YAMLError):
        found = _FRONT_MATTER.match(whole)
        if found and isinstance(meta := yaml.load(found[1], yaml.BaseLoader), dict):
            return whole[found.end() :].lstrip("\n"), meta
    # MkDocs also takes lines such as "Author: …" at a page's start for its metadata.
    lines = found[0] if (found := _LEADING_KEYS.match(whole + "\n")) else ""
    pairs = re.findall(r"(?m)^ {0,3}([\w-]+): *(.*)", lines)
    return whole[len(lines) :].lstrip("\n"), {key.lower(): value for key, value in pairs}


_YAML = (".yml", ".yaml")


def lesson_sources(site: Mapping[str, Path]) -> dict[str, Path]:
    """Return the file at each path of the lessons. `site` has the provider's files by path.

    A translation reads its original's data, so that one change shows in every language.
    """
    own = {uri: path for uri, path in site.items() if shipped.is_lesson(uri)}
    changed = {uri: path for uri, path in own.items() if not is_as_shipped(uri, path)}
    tables = set(filter(None, map(_table_of, changed)))
    sources = {
        uri: path
        for uri, path in (shipped_content() | own).items()
        if uri in changed or _table_of(uri) not in tables
    }
    for uri, path in changed.items():
        stem, suffix = posixpath.splitext(uri)
        if suffix.lower() in _YAML and f"{stem}.yml" not in changed:
            sources[f"{stem}.yml"] = path
    translated = {
        shipped.in_language(uri, language): path
        for language in shipped.TRANSLATIONS
        for uri, path in sources.items()
        if uri.endswith(".yml") and uri in shipped_content() and not shipped.is_example(uri)
    }
    return translated | sources


def is_as_shipped(uri: str, path: Path) -> bool:
    """Tell whether a file is the shipped one, or a copy of it.

    A course's project starts with a copy of every file. git may have changed its line ends.
    """
    ours = shipped_content().get(uri) or shipped_content().get(original_of(uri))
    return ours is not None and (
        path == ours or path.read_bytes().splitlines() == ours.read_bytes().splitlines()
    )


def left_out(site: Mapping[str, Path], is_excluded: Callable[[str], bool]) -> set[str]:
    """Return the shipped pages that are excluded, in any language, or whose address is taken."""
    taken = set(map(address_of, site))
    return {
        uri
        for uri in shipped_content()
        if uri.endswith(".md")
        and uri not in site
        and (address_of(uri) in taken or is_excluded(uri) or is_excluded(original_of(uri)))
    }


def fitting_translations(site: Mapping[str, Path], is_excluded: Callable[[str], bool]) -> list[str]:
    """Return the translated pages that fit the site.

    One whose original the provider has replaced does not, unless it is replaced too.
    """
    replaced = {
        address_of(uri)
        for uri, path in site.items()
        if shipped.is_lesson(uri) and not (is_excluded(uri) or is_as_shipped(uri, path))
    }
    absent = left_out(site, is_excluded)
    return [
        uri
        for uri in shipped_content()
        if uri.endswith(".md") and uri != original_of(uri)
        if address_of(uri) in replaced
        or not (uri in absent or is_excluded(uri) or address_of(original_of(uri)) in replaced)
    ]


def course_order(
    language: str, site: Mapping[str, Path], is_excluded: Callable[[str], bool]
) -> list[str]:
    """List the pages as the course's page links to them, and then the provider's further pages."""
    files = lesson_sources(site)
    fitting, absent = fitting_translations(site, is_excluded), left_out(site, is_excluded)
    by_address = {
        address_of(uri): uri
        for uri in files
        if uri.endswith(shipped.PAGE_SUFFIXES) and not (uri in absent or is_excluded(uri))
    }

    def chosen(uri: str) -> str | None:
        wanted = shipped.in_language(uri, language)
        fits = wanted in fitting or wanted not in shipped_content()
        own = by_address.get(address_of(wanted)) if fits else None
        return own or by_address.get(address_of(original_of(uri)))

    course = chosen(shipped.COURSE_PAGE) or shipped.COURSE_PAGE
    linked = shipped.lessons_in_order(course, read_page(files[course])[1])
    ours = set(map(address_of, shipped_content()))
    further = [uri for address, uri in by_address.items() if address not in ours]
    return list(dict.fromkeys(filter(None, map(chosen, [course, *linked, *further]))))


def hidden_own_pages(site: Mapping[str, Path], is_excluded: Callable[[str], bool]) -> list[str]:
    """Return the provider's own pages that are excluded only because their language's are."""

    def index_of(uri: str) -> str:
        section = original_of(uri).partition("/")[0]
        return shipped.in_language(f"{section}/index.md", shipped.language_of(uri))

    return [
        uri
        for uri, path in site.items()
        if shipped.is_lesson(uri) and uri.endswith(shipped.PAGE_SUFFIXES)
        if is_excluded(uri) and is_excluded(index_of(uri)) and not is_as_shipped(uri, path)
    ]


def _table_of(uri: str) -> tuple[str, str] | None:
    """Return the example and the table that a path is of, in any format or as a folder of files."""
    parts = uri.split("/")
    if not shipped.is_example(uri) or len(parts) < 4:
        return None
    is_table = posixpath.splitext(uri)[1].lower() in TABLE_SUFFIXES
    return (parts[2], posixpath.splitext(parts[3])[0].casefold()) if is_table else None
