"""What MkDocs would publish of the provider's own files, worked out without it."""

import os
import posixpath
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

import markdown
import yaml
from pathspec import GitIgnoreSpec

from ptsite.disclose.words import without_tags
from ptsite.errors import Faults, Place, refusal
from ptsite.read.site_config import SiteConfig
from ptsite.render.web.assets import package_file
from ptsite.teach import shipped
from ptsite.teach.lesson import expand

_PAGES = (".md", ".markdown", ".mdown", ".mkdn", ".mkd")
_ALWAYS_EXCLUDED = (".*", "/templates/")
_NOT_FROM_A_THEME = (
    ".*",
    "*.py",
    "*.pyc",
    "*readme*",
    "README*",
    "mkdocs_theme.yml",
    "locales/",
    *(f"*{s}" for s in _PAGES),
)
_FRONT_MATTER = re.compile(r"-{3}[ \t]*\n(.*?\n)(?:\.{3}|-{3})[ \t]*\n", re.DOTALL)
_SHOWN_FRONT_MATTER = ("title", "subtitle", "description", "author", "tags")
_SHOWN_SETTINGS = (
    "site_description",
    "site_author",
    "copyright",
    "nav",
    "extra_css",
    "extra_javascript",
)
_SHOWN_EXTRAS = ("social", "homepage", "consent", "alternate")
_LEADING_KEYS = re.compile(r"(?: {0,3}[\w-]+:.*\n(?:(?: {4}|\t).*\S.*\n)*)+", re.ASCII)
_EXTENSIONS = ("toc", "tables", "fenced_code", "admonition", "attr_list", "def_list")


@dataclass(frozen=True)
class Published:
    name: str
    """Its path in the site."""
    content: bytes
    source: Path
    menu_title: str = ""
    """Where it gives the menu of every page its own title."""


def own_files(config: SiteConfig) -> dict[str, Path]:
    """By their paths in docs_dir, those that are excluded too."""
    files = _files_under(config.docs_dir)
    beside_an_index = (
        posixpath.join(posixpath.dirname(uri), "README.md")
        for uri in files
        if posixpath.basename(uri) == "index.md"
    )
    return {uri: files[uri] for uri in sorted(files.keys() - set(beside_an_index))}


def published_files(
    config: SiteConfig, own: dict[str, Path], faults: Faults
) -> Iterator[Published]:
    """Pages are rendered, since only their HTML shows what a reader would get."""
    lessons = shipped.shipped_content()
    with faults.gathering():
        added = {_address(uri): uri for uri in lessons if uri not in own}
        shipped.check_no_rival({_address(uri): uri for uri in own}, added, config.docs_dir)
    own_lessons = {uri: path for uri, path in own.items() if shipped.is_lesson(uri)}
    lessons |= own_lessons
    excluded = GitIgnoreSpec.from_lines([*_ALWAYS_EXCLUDED, *_lines(config, "exclude_docs")])
    drafts = GitIgnoreSpec.from_lines(_lines(config, "draft_docs"))
    nav = config.settings.get("nav")
    # A shipped page can only fail on a file of the provider's that it reads.
    for uri, path in (own | lessons if own_lessons else own).items():
        is_example = uri.startswith(f"{shipped.EXAMPLE_ROUNDS}/")
        if not (is_example or excluded.match_file(uri) or drafts.match_file(uri)):
            with faults.gathering():
                if uri.endswith(_PAGES):
                    title, html = _page(uri, path, lessons, faults)
                    in_menu = nav is None or _is_listed_untitled(uri, nav)
                    yield Published(_address(uri), html.encode(), path, title * in_menu)
                else:
                    yield Published(uri, path.read_bytes(), path)
    yield from _theme_files(config)


def frame_text(config: SiteConfig, has_provider: bool) -> str:
    """What mkdocs.yml puts around every page. A provider's name replaces site_name."""
    shown = list(map(config.settings.get, (*_SHOWN_SETTINGS, *["site_name"] * (not has_provider))))
    if isinstance(extra := config.settings.get("extra"), dict):
        templates = b" ".join(file.content for file in _theme_files(config)).decode(
            errors="replace"
        )
        shown += [
            extra[key] for key in extra if key in _SHOWN_EXTRAS or f"extra.{key}" in templates
        ]
    return "\n|\n".join(_strings(shown))


def _address(uri: str) -> str:
    stem, suffix = posixpath.splitext(uri)
    if suffix not in _PAGES:
        return uri
    folder, name = posixpath.split(stem)
    return posixpath.join(folder if name in ("index", "README") else stem, "index.html")


def _page(uri: str, path: Path, lessons: dict[str, Path], faults: Faults) -> tuple[str, str]:
    try:
        whole = path.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError:
        raise refusal(
            Place(path), "is not UTF-8, as a page must be.", "Save it as UTF-8."
        ) from None
    text, meta = _without_front_matter(whole)
    lesson = expand(uri, text, lessons, whole) if shipped.is_lesson(uri) else None
    html = markdown.markdown(lesson.markdown if lesson else text, extensions=list(_EXTENSIONS))
    if lesson:
        faults.warnings += lesson.warnings
        html = lesson.filled(html)
    heading = re.match("(?s)<h1[^>]*>(.*?)</h1>", html)
    title = meta.get("title") or (heading[1] if heading else "")
    # The search index has the text without its tags.
    shown = [*_strings(list(map(meta.get, _SHOWN_FRONT_MATTER))), html, without_tags(html)]
    return str(title), "\n|\n".join(shown)


def _is_listed_untitled(uri: str, nav: Any) -> bool:
    if isinstance(nav, list) and uri in nav:
        return True
    inside = nav.values() if isinstance(nav, dict) else nav if isinstance(nav, list) else ()
    return any(_is_listed_untitled(uri, item) for item in inside)


def _without_front_matter(whole: str) -> tuple[str, dict[str, Any]]:
    with suppress(yaml.YAMLError):
        found = _FRONT_MATTER.match(whole)
        if found and isinstance(meta := yaml.load(found[1], yaml.BaseLoader), dict):
            return whole[found.end() :].lstrip("\n"), meta
    # MkDocs also takes lines such as "Author: …" at a page's start for its metadata.
    lines = found[0] if (found := _LEADING_KEYS.match(whole + "\n")) else ""
    pairs = re.findall(r"(?m)^ {0,3}([\w-]+): *(.*)", lines)
    return whole[len(lines) :].lstrip("\n"), {key.lower(): value for key, value in pairs}


def _theme_files(config: SiteConfig) -> Iterator[Published]:
    """A template is used if it replaces one of Material's, or another one names it."""
    folder, skipped = (
        config.text("theme", "custom_dir"),
        GitIgnoreSpec.from_lines(_NOT_FROM_A_THEME),
    )
    files = _files_under(config.file.parent / folder) if folder else {}
    templates = {
        uri: re.sub(rb"(?s)\{#.*?#\}", b"", path.read_bytes())
        for uri, path in files.items()
        if uri.endswith(".html")
    }
    for uri, path in files.items():
        if uri in templates:
            is_named = any(uri.encode() in other for other in templates.values())
            if is_named or package_file("material", f"templates/{uri}").exists():
                yield Published(uri, templates[uri], path)
        elif not skipped.match_file(uri):
            yield Published(uri, path.read_bytes(), path)


def _files_under(folder: Path) -> dict[str, Path]:
    """MkDocs follows links to folders."""
    paths = (
        Path(top, name) for top, _, names in os.walk(folder, followlinks=True) for name in names
    )
    return {path.relative_to(folder).as_posix(): path for path in sorted(paths) if path.is_file()}


def _lines(config: SiteConfig, key: str) -> list[str]:
    return (config.text(key) or "").splitlines()


def _strings(content: Any) -> Iterator[str]:
    if isinstance(content, str):
        yield content
    elif content:
        for item in chain(content, content.values()) if isinstance(content, dict) else content:
            yield from _strings(item)
