"""The adapter between the lessons and MkDocs. It works alone, and inside ptsite's plugin."""

import logging
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from mkdocs.config import base
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.plugins import BasePlugin, event_priority
from mkdocs.structure.files import File, Files, file_sort_key, set_exclusions
from mkdocs.structure.pages import Page
from mkdocs.utils import get_relative_url, nest_paths

from ptsite.plugin.failures import stopping_the_build
from ptsite.render.web.assets import SCRIPTS, STYLES, asset_files
from ptsite.teach import shipped
from ptsite.teach.html import render
from ptsite.teach.lesson import Lesson, expand

log = logging.getLogger("mkdocs.plugins.ptsite")

_EXTENSIONS = ("admonition", "attr_list", "def_list", "pymdownx.details", "pymdownx.superfences")
_LAST_SECTION = "Manual"


class NoOptions(base.Config):  # type: ignore[no-untyped-call]
    pass


class TeachingPlugin(BasePlugin[NoOptions]):  # type: ignore[no-untyped-call]
    def __init__(self) -> None:
        self.sources: dict[str, Path] = {}
        self.lessons: dict[str, Lesson] = {}

    def on_config(self, config: MkDocsConfig) -> None:
        extensions = config.markdown_extensions
        extensions.extend(name for name in _EXTENSIONS if name not in extensions)

    @event_priority(-50)
    def on_files(self, files: Files, /, *, config: MkDocsConfig) -> Files:
        """After the site's other pages are there, since the navigation is arranged around them."""
        _add(shipped.shipped_content() | shipped.lesson_assets() | asset_files(), files, config)
        own = [file for file in files if shipped.is_lesson(file.src_uri)]
        self.sources = {f.src_uri: Path(f.abs_src_path) for f in own if f.abs_src_path}
        self.lessons = {}
        for file in own:
            if file.src_uri.startswith(f"{shipped.EXAMPLE_ROUNDS}/"):
                files.remove(file)
        set_exclusions(files, config)
        config.extra_css[:0] = [name for name in STYLES if name not in config.extra_css]
        loaded = set(map(str, config.extra_javascript))
        config.extra_javascript[:0] = [name for name in SCRIPTS if name not in loaded]
        config.nav = _navigation(config.nav, files)
        return files

    def on_page_markdown(self, markdown: str, /, *, page: Page, **_: Any) -> str:
        uri = page.file.src_uri
        if not shipped.is_lesson(uri):
            return markdown
        with stopping_the_build():
            self.lessons[uri] = lesson = expand(
                uri, markdown, self.sources, page.file.content_string
            )
        for warning in dict.fromkeys(lesson.warnings):
            log.info("Warning: %s", warning)
        return lesson.markdown

    def on_page_content(self, html: str, /, *, page: Page, **_: Any) -> str:
        if (lesson := self.lessons.get(page.file.src_uri)) is None:
            return html
        return str(
            render(
                "lesson.html",
                content=lesson.filled(html),
                language=page.meta.get("language", "en"),
                style=get_relative_url(shipped.STYLE, page.url),
                script=get_relative_url(shipped.SCRIPT, page.url),
            )
        )


def _add(sources: dict[str, Path], files: Files, config: MkDocsConfig) -> None:
    added = [
        File.generated(config, uri, abs_src_path=str(source))
        for uri, source in sources.items()
        if not files.get_file_from_path(uri)
    ]
    with stopping_the_build():
        own, ours = ({file.dest_uri: file.src_uri for file in some} for some in (files, added))
        shipped.check_no_rival(own, ours, Path(config.docs_dir))
    for file in added:
        files.append(file)


def _navigation(nav: list[Any] | None, files: Files) -> list[Any]:
    """A section for the lessons that the site's own navigation does not list."""
    pages = sorted(files.documentation_pages(), key=file_sort_key)
    uris = [page.src_uri for page in pages if page.inclusion.is_in_nav()]  # type: ignore[no-untyped-call]
    if nav is None:
        nav = nest_paths([uri for uri in uris if not shipped.is_lesson(uri)])  # type: ignore[no-untyped-call]
    unlisted = sorted(set(uris) - set(_listed(nav)), key=shipped.reading_order)
    sections = [
        {title: inside}
        for folder, title in shipped.SECTIONS.items()
        if (inside := [uri for uri in unlisted if uri.startswith(f"{folder}/")])
    ]
    last = (i for i, item in enumerate(nav) if isinstance(item, dict) and _LAST_SECTION in item)
    position = next(last, len(nav))
    return [*nav[:position], *sections, *nav[position:]]


def _listed(nav: Any) -> Iterator[str]:
    if isinstance(nav, str):
        yield nav
    elif nav:
        for item in nav.values() if isinstance(nav, dict) else nav:
            yield from _listed(item)
