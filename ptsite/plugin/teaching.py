"""The adapter between the lessons and MkDocs. It works alone, and inside ptsite's plugin."""

import logging
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

from mkdocs.config import base
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.plugins import BasePlugin, event_priority
from mkdocs.structure.files import File, Files, InclusionLevel, set_exclusions
from mkdocs.structure.nav import Navigation
from mkdocs.structure.pages import Page
from mkdocs.utils import get_relative_url
from mkdocs.utils.templates import TemplateContext

from ptsite.errors import Fault, InputError, Place
from ptsite.language.catalogues import FALLBACK
from ptsite.language.wording import wording_for
from ptsite.plugin import searching
from ptsite.plugin.failures import stopping_the_build
from ptsite.plugin.navigation import translated_menu, with_lessons
from ptsite.render.web.assets import SCRIPTS, STYLES, asset_files
from ptsite.teach import shipped, sources
from ptsite.teach.html import render
from ptsite.teach.lesson import EXTENSIONS, Lesson, expand
from ptsite.teach.lesson_language import using_language

log = logging.getLogger("mkdocs.plugins.ptsite")

_WEIGHT_OF_OTHER_LANGUAGES = 0.1


class NoOptions(base.Config):  # type: ignore[no-untyped-call]
    pass


class TeachingPlugin(BasePlugin[NoOptions]):  # type: ignore[no-untyped-call]
    def __init__(self, warn: Callable[[Fault], None] | None = None) -> None:
        self.warn = warn or partial(log.info, "Warning: %s")
        self.sources: dict[str, Path] = {}
        self.lessons: dict[str, Lesson] = {}
        self.search_files: dict[str, Path] = {}
        self.warned: set[object] = set()
        self.language = FALLBACK
        self.following: dict[str, str] = {}
        self.menus: dict[str, Navigation] = {}

    @event_priority(100)
    def on_config(self, config: MkDocsConfig) -> None:
        """Set up Markdown and the search before the search's own hook fills in what is open."""
        extensions = config.markdown_extensions
        extensions.extend(name for name in EXTENSIONS if name not in extensions)
        self.search_files = searching.set_up_search(config)
        self.language = config.theme.get("language") or FALLBACK

    @event_priority(-50)
    def on_files(self, files: Files, /, *, config: MkDocsConfig) -> Files:
        """Add the lessons after the other pages, since the navigation is arranged around those."""
        own = {f.src_uri: Path(f.abs_src_path) for f in files if f.abs_src_path}
        self.sources, self.lessons, self.warned = sources.lesson_sources(own), {}, set()
        assets = shipped.lesson_assets() | asset_files() | self.search_files
        _add({uri: path for uri, path in assets.items() if uri not in own}, files, config)
        present = {file.src_uri for file in files} - own.keys()
        ours = (uri for uri in self.sources if own.get(uri) != self.sources[uri])
        _add({uri: self.sources[uri] for uri in ours if uri not in present}, files, config)
        for file in [file for file in files if shipped.is_example(file.src_uri)]:
            files.remove(file)
        for uri in sources.left_out(own, exclusions(config)):
            # It stays known, so that other pages' links to it still get their address.
            if absent := files.get_file_from_path(uri):
                absent.inclusion = InclusionLevel.EXCLUDED
        set_exclusions(files, config)
        config.extra_css[:0] = [name for name in STYLES if name not in config.extra_css]
        loaded = set(map(str, config.extra_javascript))
        config.extra_javascript[:0] = [name for name in SCRIPTS if name not in loaded]
        fitting = sources.fitting_translations(own, exclusions(config))
        theirs = [
            uri
            for uri, path in own.items()
            if shipped.is_lesson(uri) and not sources.is_as_shipped(uri, path)
        ]
        order = self._order_lessons(own, exclusions(config))
        config.nav = with_lessons(config.nav, files, self.language, theirs, fitting, order)
        for uri in sources.hidden_own_pages(own, exclusions(config)):
            problem = "is not published, since exclude_docs in mkdocs.yml leaves its section out."
            wanted = shipped.in_language(uri, self.language)
            move = f"Move it to {wanted}, or change" if wanted != uri else "Change"
            self.warn(Fault(Place(own[uri]), problem, f"{move} exclude_docs."))
        return files

    def _order_lessons(
        self, own: Mapping[str, Path], is_excluded: Callable[[str], bool]
    ) -> list[str]:
        """Note which lesson follows which, and return their order in the site's language."""
        self.following, order = {}, []
        # A page that two languages share leads on in the site's own, which comes last.
        for name in sorted(shipped.LANGUAGES, key=lambda x: (x == self.language, x == FALLBACK)):
            # The course's page tells of its own fault when its turn comes.
            with suppress(InputError):
                order = sources.course_order(name, own, is_excluded)
            lessons = (uri for uri in order if shipped.original_of(uri) != shipped.COURSE_PAGE)
            self.following |= dict(pairwise(lessons))
        return order

    @event_priority(-100)
    def on_nav(self, nav: Navigation, /, *, files: Files, **_: Any) -> None:
        others = (name for name in shipped.LANGUAGES if name != self.language)
        self.menus = {name: translated_menu(nav, files, self.language, name) for name in others}

    def on_pre_page(self, page: Page, /, **_: Any) -> None:
        """Refuse a page that is not UTF-8, on which MkDocs would end in a traceback."""
        if page.file.abs_src_path:
            with stopping_the_build():
                sources.read_page(Path(page.file.abs_src_path))

    def on_page_markdown(
        self, markdown: str, /, *, page: Page, config: MkDocsConfig, files: Files
    ) -> str:
        uri = page.file.src_uri
        if not shipped.is_lesson(uri):
            return markdown
        with stopping_the_build():
            whole, stated = page.file.content_string, page.meta.get("language")
            self.lessons[uri] = lesson = expand(
                uri, markdown, self.sources, whole, stated, self.language
            )
        for warning in (warning for warning in lesson.warnings if warning not in self.warned):
            self.warn(warning)
        self.warned.update(lesson.warnings)
        for name, content in lesson.files.items():
            files.append(File.generated(config, name, content=content))
        if page.file.inclusion == InclusionLevel.NOT_IN_NAV and lesson.language != self.language:
            page.meta["search"] = page.meta.get("search", {}) | {
                "boost": _WEIGHT_OF_OTHER_LANGUAGES
            }
        return lesson.markdown

    def on_page_content(self, html: str, /, *, page: Page, files: Files, **_: Any) -> str:
        if (lesson := self.lessons.get(uri := page.file.src_uri)) is None:
            return html

        def link(to: str | None) -> str | None:
            file = files.get_file_from_path(to) if to and to != uri else None
            is_there = file and file.inclusion.is_included()  # type: ignore[no-untyped-call]
            return file.url_relative_to(page.file) if file and is_there else None

        others = {name: link(shipped.in_language(uri, name)) for name in shipped.LANGUAGES}
        is_ours = uri in self.sources and sources.is_as_shipped(uri, self.sources[uri])
        with using_language(lesson.language):
            framed = render(
                "lesson.html",
                content=lesson.filled(html),
                language=lesson.language,
                is_model_translated=is_ours and shipped.language_of(uri) != FALLBACK,
                others=[(wording_for(name), url) for name, url in others.items() if url],
                following=link(self.following.get(uri)),
                style=get_relative_url(shipped.STYLE, page.url),
                script=get_relative_url(shipped.SCRIPT, page.url),
            )
        return str(framed)

    def on_page_context(
        self, context: TemplateContext, /, *, page: Page, config: MkDocsConfig, **_: Any
    ) -> None:
        config.theme["language"] = translation_of(page) or self.language
        self.give_menu(context, page)

    def give_menu(self, context: TemplateContext, page: Page) -> None:
        """Give a lesson in another language than the site's a menu of the lessons in its own."""
        if page.file.src_uri in self.lessons and page.file.inclusion == InclusionLevel.NOT_IN_NAV:
            context["nav"] = self.menus.get(shipped.language_of(page.file.src_uri), context["nav"])

    def on_post_page(self, output: str, /, *, page: Page, config: MkDocsConfig) -> str:
        return searching.with_search_from_disk(output, page.url, config)

    @event_priority(-100)
    def on_post_build(self, *, config: MkDocsConfig) -> None:
        searching.write_search_from_disk(config)


def translation_of(page: Page) -> str | None:
    """Return the page's language, if it is a translated lesson."""
    uri = page.file.src_uri
    return (
        shipped.language_of(uri)
        if shipped.is_lesson(uri) and uri != shipped.original_of(uri)
        else None
    )


def exclusions(config: MkDocsConfig) -> Callable[[str], bool]:
    specs = list(filter(None, (config.exclude_docs, config.draft_docs)))
    return lambda uri: any(spec.match_file(uri) for spec in specs)


def _add(paths: Mapping[str, Path], files: Files, config: MkDocsConfig) -> None:
    for uri, path in paths.items():
        if there := files.get_file_from_path(uri):
            files.remove(there)
        files.append(File.generated(config, uri, abs_src_path=str(path)))
