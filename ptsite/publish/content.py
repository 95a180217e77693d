"""What MkDocs would publish of the provider's own files, worked out without it."""

import os
import posixpath
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

import markdown
from pathspec import GitIgnoreSpec

from ptsite.disclose.words import without_tags
from ptsite.errors import Faults
from ptsite.read.site_config import SiteConfig
from ptsite.render.web.assets import package_file
from ptsite.teach import shipped
from ptsite.teach.lesson import expand
from ptsite.teach.sources import left_out, lesson_sources, read_page

_ALWAYS_EXCLUDED = (".*", "/templates/")
_NOT_FROM_A_THEME = (
    ".*",
    "*.py",
    "*.pyc",
    "*readme*",
    "README*",
    "mkdocs_theme.yml",
    "locales/",
    *(f"*{s}" for s in shipped.PAGE_SUFFIXES),
)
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
    files = files_under(config.docs_dir)
    beside_an_index = (
        posixpath.join(posixpath.dirname(uri), "README.md")
        for uri in files
        if posixpath.basename(uri) == "index.md"
    )
    return {uri: files[uri] for uri in sorted(files.keys() - set(beside_an_index))}


def exclusions(config: SiteConfig) -> Callable[[str], bool]:
    excluded = GitIgnoreSpec.from_lines([*_ALWAYS_EXCLUDED, *_lines(config, "exclude_docs")])
    drafts = GitIgnoreSpec.from_lines(_lines(config, "draft_docs"))
    return lambda uri: excluded.match_file(uri) or drafts.match_file(uri)


def published_files(
    config: SiteConfig, own: dict[str, Path], faults: Faults
) -> Iterator[Published]:
    """Pages are rendered, since only their HTML shows what a reader would get."""
    lessons, has_own_lessons = lesson_sources(own), any(map(shipped.is_lesson, own))
    is_excluded = exclusions(config)
    nav = config.settings.get("nav")
    # A shipped page can only fail on a file of the provider's that it reads.
    absent = left_out(own, is_excluded)
    for uri, path in (own | lessons if has_own_lessons else own).items():
        is_withheld = shipped.is_example(uri) or uri in absent
        if not (is_withheld or is_excluded(uri)):
            with faults.gathering():
                if uri.endswith(shipped.PAGE_SUFFIXES):
                    title, html = _page(uri, path, lessons, faults)
                    in_menu = nav is None or _is_listed_untitled(uri, nav)
                    yield Published(shipped.address_of(uri), html.encode(), path, title * in_menu)
                else:
                    yield Published(uri, path.read_bytes(), path)
    yield from _theme_files(config)


def frame_text(config: SiteConfig, has_provider: bool) -> str:
    """What mkdocs.yml puts around every page. A provider's name replaces site_name."""
    shown = list(
        map(config.settings.get, (*_SHOWN_SETTINGS, *(["site_name"] if not has_provider else [])))
    )
    if isinstance(extra := config.settings.get("extra"), dict):
        templates = b" ".join(file.content for file in _theme_files(config)).decode(
            errors="replace"
        )
        shown += [
            extra[key] for key in extra if key in _SHOWN_EXTRAS or f"extra.{key}" in templates
        ]
    return "\n|\n".join(_strings(shown))


def _page(uri: str, path: Path, lessons: dict[str, Path], faults: Faults) -> tuple[str, str]:
    whole, text, meta = read_page(path)
    lesson = (
        expand(uri, text, lessons, whole, meta.get("language")) if shipped.is_lesson(uri) else None
    )
    html = markdown.markdown(lesson.markdown if lesson else text, extensions=list(_EXTENSIONS))
    if lesson:
        faults.warnings += (
            warning for warning in lesson.warnings if warning not in faults.warnings
        )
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


def _theme_files(config: SiteConfig) -> Iterator[Published]:
    """A template is used if it replaces one of Material's, or another one names it."""
    folder, skipped = (
        config.text("theme", "custom_dir"),
        GitIgnoreSpec.from_lines(_NOT_FROM_A_THEME),
    )
    files = files_under(config.file.parent / folder) if folder else {}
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


def files_under(folder: Path) -> dict[str, Path]:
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
