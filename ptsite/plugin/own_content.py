"""What MkDocs would publish of the provider's own files. It is asked, and nothing is built."""

import logging
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Any

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import MkDocsException
from mkdocs.plugins import PluginCollection
from mkdocs.structure.files import Files, InclusionLevel, get_files
from mkdocs.structure.nav import get_navigation
from mkdocs.structure.pages import Page

from ptsite.disclose.words import without_tags
from ptsite.errors import Faults, InputError, Place, refusal
from ptsite.plugin.configuration import plugin_faults, settings_faults
from ptsite.plugin.failures import NotBuilt
from ptsite.plugin.teaching import TeachingPlugin
from ptsite.publish.dry_run import OwnContent, Published
from ptsite.read.site_config import SiteConfig
from ptsite.render.web.assets import package_file
from ptsite.teach import shipped
from ptsite.workflow.check import CheckReport, check_project

_UNPUBLISHED = (InclusionLevel.EXCLUDED, InclusionLevel.DRAFT)
_SHOWN_FRONT_MATTER = ("title", "subtitle", "description", "author", "tags")
_SHOWN_SETTINGS = ("site_description", "site_author", "copyright", "nav", "extra_css")
_SHOWN_EXTRAS = ("social", "homepage", "consent", "alternate")


def load_config(file: Path) -> MkDocsConfig:
    """Load mkdocs.yml as a build does. Raise what MkDocs refuses as faults of that file."""
    os.environ.setdefault("NO_MKDOCS_2_WARNING", "1")
    config, remedy = MkDocsConfig(str(file)), "Mend it, or MkDocs cannot build the site."
    try:
        with file.open("rb") as opened:
            config.load_file(opened)
    except (MkDocsException, OSError) as error:
        raise refusal(Place(file), " ".join(str(error).split()), remedy) from None
    faults = Faults()
    for key, problem in config.validate()[0]:
        faults.error(Place(file), f"{key}: {' '.join(str(problem).split())}", remedy)
    faults.raise_errors()
    return config


def own_files(config: MkDocsConfig) -> dict[str, Path]:
    """Return the files by their paths in docs_dir, the excluded ones too."""
    with _without_log():
        return {file.src_uri: Path(file.abs_src_path or "") for file in get_files(config)}


def own_content(site: SiteConfig, faults: Faults) -> OwnContent | None:
    """Return None if mkdocs.yml is faulty, since a wrong docs_dir would blame every file."""
    try:
        Faults(list(plugin_faults(site.file, site.options))).raise_errors()
        config = load_config(site.file)
        Faults(list(settings_faults(config, site.rounds_dir))).raise_errors()
    except InputError as error:
        faults.errors += error.faults
        return None
    templates, own = list(_used_templates(config)), own_files(config)
    # The lessons add to the navigation, so the provider's own words are taken first.
    frame = _frame_text(config, templates)
    with _without_log():
        files = [*_published_files(config, own, faults), *templates]
    return OwnContent(site.file, site.docs_dir, frozenset(own), config.site_name, frame, files)


def _published_files(
    config: MkDocsConfig, own: dict[str, Path], faults: Faults
) -> Iterator[Published]:
    teaching, files = TeachingPlugin(warn=faults.warnings.append), get_files(config)
    files.add_files_from_theme(config.theme.get_env(), config)
    # Any other plugin may write files, or ask a host.
    config.plugins = PluginCollection()
    config.plugins["lessons"] = teaching
    config.plugins.on_config(config)
    config.plugins.on_files(files, config=config)
    untitled = [page for page in get_navigation(files, config).pages if page.title is None]
    folders = [Path(folder) for folder in (config.docs_dir, config.theme.custom_dir) if folder]
    # A shipped lesson can only fail on a file of the provider's that it reads.
    lessons = teaching.sources if any(map(shipped.is_lesson, own)) else {}
    for file in [file for file in files if file.inclusion not in _UNPUBLISHED]:
        path = Path(file.abs_src_path or "")
        if file.src_uri in lessons or any(map(path.is_relative_to, folders)):
            with faults.gathering():
                if (page := file.page) is None:
                    yield Published(file.src_uri, path.read_bytes(), path)
                else:
                    text = _page_text(page, config, files)
                    title = str(page.title) if any(page is other for other in untitled) else ""
                    yield Published(shipped.address_of(file.src_uri), text.encode(), path, title)


def _page_text(page: Page, config: MkDocsConfig, files: Files) -> str:
    """Render a page, since only its HTML shows what a reader would get."""
    # An extension's `!relative` setting asks for it.
    config._current_page = page
    try:
        config.plugins.on_pre_page(page, config=config, files=files)
        page.read_source(config)
        page.markdown = config.plugins.on_page_markdown(
            page.markdown or "", page=page, config=config, files=files
        )
        page.render(config, files)
    except NotBuilt as error:
        raise error.cause from None
    except Exception as error:
        # An extension raises what it likes, as on a snippet that is missing.
        place = Place(Path(page.file.abs_src_path or ""))
        raise refusal(place, f"MkDocs cannot render it: {error}", "Mend it.") from None
    html = config.plugins.on_page_content(page.content or "", page=page, config=config, files=files)
    # The search index has the text without its tags.
    shown = [*_strings(list(map(page.meta.get, _SHOWN_FRONT_MATTER))), html, without_tags(html)]
    return "\n|\n".join(shown)


def _used_templates(config: MkDocsConfig) -> Iterator[Published]:
    """Yield the provider's templates that replace one of Material's, or that another names."""
    if not config.theme.custom_dir:
        return
    folder = Path(config.theme.custom_dir)
    texts = {
        name: re.sub(rb"(?s)\{#.*?#\}", b"", (folder / name).read_bytes())
        for name in config.theme.get_env().list_templates(["html"])
        if (folder / name).is_file()
    }
    for name, text in texts.items():
        is_named = any(name.encode() in other for other in texts.values())
        if is_named or package_file("material", f"templates/{name}").exists():
            yield Published(name, text, folder / name)


def _frame_text(config: MkDocsConfig, templates: list[Published]) -> str:
    """Return what mkdocs.yml puts around every page."""
    shown = [*map(config.get, _SHOWN_SETTINGS), *map(str, config.extra_javascript)]
    for key, value in config.extra.items():
        is_used = any(f"extra.{key}".encode() in template.content for template in templates)
        if is_used or key in _SHOWN_EXTRAS:
            shown.append(value)
    return "\n|\n".join(_strings(shown))


def _strings(content: Any) -> Iterator[str]:
    if isinstance(content, dict | list):
        for item in chain(content, content.values()) if isinstance(content, dict) else content:
            yield from _strings(item)
    elif content is not None:
        yield str(content)


@contextmanager
def _without_log() -> Iterator[None]:
    """Silence MkDocs, to which every link to a round's page is dead here."""
    log = logging.getLogger("mkdocs")
    level = log.level
    log.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        log.setLevel(level)


def check_site(site: SiteConfig) -> CheckReport:
    """Check the rounds and the site's own content, as `ptsite check` does."""
    faults = Faults()
    return check_project(site.rounds_dir, own_content(site, faults), faults)
