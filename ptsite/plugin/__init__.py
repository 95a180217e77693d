"""The adapter between the pipeline and MkDocs."""

import logging
import re
from pathlib import Path
from typing import Any

from markupsafe import escape
from mkdocs.config import base, config_options
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.plugins import BasePlugin, event_priority
from mkdocs.structure.files import File, Files, InclusionLevel
from mkdocs.structure.nav import Navigation
from mkdocs.structure.pages import Page
from mkdocs.utils import CountHandler, clean_directory
from mkdocs.utils.templates import TemplateContext

from ptsite import filenames
from ptsite.errors import Faults, InputError
from ptsite.hosts import is_loopback
from ptsite.plugin.configuration import apply_provider, plugin_faults, settings_faults, speak
from ptsite.plugin.failures import NotBuilt, stopping_the_build
from ptsite.plugin.own_content import own_files
from ptsite.plugin.teaching import TeachingPlugin, exclusions, translation_of
from ptsite.publish import Site, build_site
from ptsite.publish.cache import BuildCache, cache_folder
from ptsite.publish.lessons import prepare_lessons
from ptsite.read.site_config import DEFAULT_ROUNDS_DIR
from ptsite.render.web.pages import Fragment, faults_page
from ptsite.render.web.private import missing_head, private_head
from ptsite.teach.sources import fitting_translations
from ptsite.writing.files import unwritten
from ptsite.writing.staging import Staging

log = logging.getLogger("mkdocs.plugins.ptsite")


class Options(base.Config):  # type: ignore[no-untyped-call]
    rounds_dir = config_options.Type(str, default=DEFAULT_ROUNDS_DIR)


class PtsitePlugin(BasePlugin[Options]):  # type: ignore[no-untyped-call]
    def __init__(self) -> None:
        self.serving = False
        self.teaching = TeachingPlugin()
        self.site, self.cache = Site(), BuildCache()
        self.sources: dict[str, Path | None] = {}
        self.faults: str | None = None
        self.staging: Staging | None = None
        self.mkdocs_warnings = CountHandler()

    def load_config(
        self, options: dict[str, Any], config_file_path: str | None = None
    ) -> tuple[base.ConfigErrors, base.ConfigWarnings]:
        errors, _ = super().load_config(options, config_file_path)
        faults = plugin_faults(Path(config_file_path or "mkdocs.yml"), options)
        return [*errors, *(("ptsite", base.ValidationError(str(fault))) for fault in faults)], []

    def on_startup(self, *, command: str, dirty: bool) -> None:
        self.serving = command == "serve"

    @event_priority(100)
    def on_config(self, config: MkDocsConfig) -> None:
        """Do all that can fail on a round's files, before a page is written."""
        rounds_dir = filenames.found(
            Path(config.config_file_path or ".").parent, self.config.rounds_dir
        )
        with stopping_the_build():
            Faults(list(settings_faults(config, rounds_dir))).raise_errors()
        config.watch.append(str(rounds_dir))
        published = filter(None, (config.docs_dir, config.site_dir, config.theme.custom_dir))
        kept_in = cache_folder(rounds_dir, list(map(Path, published)))
        if not self.serving or kept_in != self.cache.root:
            self.cache = BuildCache(kept_in)
        try:
            if not self.serving:
                # Staging comes before reading, so a build that waited publishes no older inputs.
                self._close_staging()
                self.staging = Staging(Path(config.site_dir))
            lessons = fitting_translations(own_files(config), exclusions(config))
            self.site = build_site(rounds_dir, self._previews(config), self.cache, lessons)
            self.faults = None
        except InputError as error:
            if not self.serving:
                self._close_staging()
                raise NotBuilt(error) from None
            log.error("%s", error)
            self.faults = faults_page(
                list(map(str, error.faults)) if self._previews(config) else []
            )
        # These are not logged as warnings: a doubtful result must not fail a --strict build.
        if self.faults is None:
            for warning in self.site.warnings:
                log.info("Warning: %s", warning)
        apply_provider(self.site, config, self.serving)
        self.teaching.on_config(config)

    def _previews(self, config: MkDocsConfig) -> bool:
        """Tell whether to show previews, which is only on the coordinator's own computer."""
        return self.serving and is_loopback(config.dev_addr.host)

    @event_priority(100)
    def on_pre_build(self, *, config: MkDocsConfig) -> None:
        if self.staging:
            config.site_dir = str(self.staging.folder)
        # MkDocs decides on --strict only after the last hook, when the site would be in place.
        self.mkdocs_warnings = CountHandler(level=logging.WARNING)
        if config.strict:
            logging.getLogger("mkdocs").addHandler(self.mkdocs_warnings)

    def on_files(self, files: Files, /, *, config: MkDocsConfig) -> Files:
        if not any(file.url in ("", "./") for file in files.documentation_pages()):
            home = "---\nhide: [navigation, toc]\n---\n<!-- ptsite:rounds -->"
            files.append(File.generated(config, "index.md", content=home))
        with stopping_the_build():
            own = {file.src_uri for file in files}
            docs_dir = Path(config.docs_dir)
            self.site.check_addresses(own, docs_dir)
            for warning in filenames.twins(docs_dir, deep=True):
                log.info("Warning: %s", warning)
        for address in self.site.all_pages:
            inclusion = (
                InclusionLevel.INCLUDED if address == "rounds" else InclusionLevel.NOT_IN_NAV
            )
            uri = f"{address}/index.md"
            files.append(File.generated(config, uri, content="", inclusion=inclusion))
        for uri, source in self.site.files.items():
            if isinstance(source, bytes):
                files.append(File.generated(config, uri, content=source))
            elif not files.get_file_from_path(uri):
                files.append(File.generated(config, uri, abs_src_path=str(source)))
        files = self.teaching.on_files(files, config=config)
        pages = [page.src_uri for page in files.documentation_pages()]
        lessons = self.teaching.sources
        prepare_lessons(
            [uri for uri in pages if uri in lessons], lessons, self.teaching.language, self.cache
        )
        return files

    def on_pre_page(self, page: Page, /, **_: Any) -> None:
        self.teaching.on_pre_page(page)

    def on_page_markdown(
        self, markdown: str, /, *, page: Page, config: MkDocsConfig, files: Files
    ) -> str:
        if fragment := self._fragment(page):
            # The theme does not escape titles.
            page.meta["title"] = str(escape(fragment.title))
            page.meta["hide"] = ["navigation", "toc"]
            page.meta["search"] = {"exclude": not _address(page).startswith("rounds/")}
            page.edit_url = None
            if _address(page) in self.site.key_pages:
                # This also keeps it out of the sitemap.
                page.canonical_url = page.abs_url = None
        return self.teaching.on_page_markdown(markdown, page=page, config=config, files=files)

    def on_page_content(self, html: str, /, *, page: Page, files: Files, **_: Any) -> str:
        """Insert generated HTML after Markdown has run, so that users' text never meets it."""
        if self.faults:
            return self.faults
        if fragment := self._fragment(page):
            return fragment.html
        if page.url == "":
            for name, snippet in self.site.snippets.items():
                html = html.replace(f"<!-- ptsite:{name} -->", snippet)
        return self.teaching.on_page_content(html, page=page, files=files)

    def on_page_context(
        self, context: TemplateContext, /, *, page: Page, config: MkDocsConfig, nav: Navigation
    ) -> None:
        folder = "/".join(_address(page).split("/")[:2])
        language = self.site.languages.get(folder) or translation_of(page)
        speak(language or self.site.provider.language, config, nav)
        self.teaching.give_menu(context, page)

    def _fragment(self, page: Page) -> Fragment | None:
        address = _address(page)
        return self.site.key_pages.get(address) or self.site.pages.get(address)

    @event_priority(-100)
    def on_nav(self, nav: Navigation, /, *, config: MkDocsConfig, files: Files) -> None:
        """Note the source of each file, now that every plugin has added its files."""
        own = [Path(folder) for folder in (config.docs_dir, config.theme.custom_dir) if folder]
        self.teaching.on_nav(nav, files=files)
        self.sources = {}
        for file in files:
            source = Path(file.abs_src_path) if file.abs_src_path else None
            if source and any(source.is_relative_to(folder) for folder in own):
                self.sources[file.dest_uri] = source
            elif source and file.dest_uri != self.site.logo and not file.is_documentation_page():
                self.sources[file.dest_uri] = None

    def on_post_page(self, output: str, /, *, page: Page, **_: Any) -> str:
        if _address(page) not in self.site.key_pages:
            return output
        return output.replace("</title>", "</title>" + private_head(), 1)

    def on_post_template(self, output: str, /, *, template_name: str, **_: Any) -> str:
        if template_name != "404.html":
            return output
        start = r"(?i)<head\b[^>]*>(\s*<meta charset[^>]*>)?"
        return re.sub(start, lambda found: found[0] + missing_head(), output, count=1)

    @event_priority(-100)
    def on_post_build(self, *, config: MkDocsConfig) -> None:
        written = Path(config.site_dir)
        try:
            self.site.check_output(written, self.sources)
        except InputError as error:
            if not self._previews(config):
                clean_directory(config.site_dir)
                raise NotBuilt(error) from None
            log.error("%s", error)
        self.site.write_sealed(written)
        logging.getLogger("mkdocs").removeHandler(self.mkdocs_warnings)
        if self.staging and not self.mkdocs_warnings.get_counts():
            with stopping_the_build():
                self.staging.commit()
            config.site_dir, self.staging = str(self.staging.destination), None

    def on_build_error(self, *, error: Exception) -> None:
        logging.getLogger("mkdocs").removeHandler(self.mkdocs_warnings)
        staging = self.staging
        self._close_staging()
        if staging and isinstance(error, OSError) and (path := staging.blamed_for(error)):
            raise NotBuilt(unwritten(path, error)) from None

    def on_shutdown(self) -> None:
        self._close_staging()

    def _close_staging(self) -> None:
        staging, self.staging = self.staging, None
        if staging:
            staging.close()


def _address(page: Page) -> str:
    return page.file.src_uri.removesuffix("/index.md")
