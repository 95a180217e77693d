"""What ptsite requires of mkdocs.yml, and what it sets there: the provider, and the language."""

from functools import cache
from pathlib import Path

from markupsafe import escape
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.nav import Navigation

from ptsite.errors import Faults
from ptsite.language.catalogues import FALLBACK, best_match
from ptsite.language.wording import site_words, wording_for
from ptsite.plugin.failures import stopping_the_build
from ptsite.publish import Site
from ptsite.publish.mkdocs_settings import SiteSettings, settings_faults
from ptsite.render.web.assets import package_file

_THEME_LANGUAGES = "templates/partials/languages"


def speak(language: str, config: MkDocsConfig, nav: Navigation) -> None:
    """A tab or a switch with a name of the provider's own keeps it."""
    w = wording_for(language)

    def translated(title: str | None) -> str | None:
        key = _key_by_title().get(title or "")
        return w.plain(key) if key else title

    config.theme["language"] = theme_language(language)
    for item in (*nav.items, *(page for page in nav.pages if page.url == "rounds/")):
        item.title = translated(item.title)
    palettes = config.theme.get("palette")
    for palette in palettes if isinstance(palettes, list) else ():
        if toggle := palette.get("toggle"):
            toggle["name"] = translated(toggle.get("name"))


@cache
def theme_language(language: str) -> str:
    """Material fails on a language that it lacks, and has few regions."""
    known = [path.stem for path in package_file("material", _THEME_LANGUAGES).glob("*.html")]
    return best_match(wording_for(language).language, known) or FALLBACK


@cache
def _key_by_title() -> dict[str, str]:
    return {title: key for words in site_words().values() for key, title in words.items()}


def check_settings(config: MkDocsConfig, rounds_dir: Path) -> None:
    settings = SiteSettings(
        file=Path(config.config_file_path or "mkdocs.yml"),
        rounds_dir=rounds_dir,
        docs_dir=Path(config.docs_dir),
        site_dir=Path(config.site_dir),
        directory_urls=config.use_directory_urls,
        theme=config.theme.name,
    )
    with stopping_the_build():
        Faults(list(settings_faults(settings))).raise_errors()


def apply_provider(site: Site, config: MkDocsConfig, serving: bool) -> None:
    provider, theme = site.provider, config.theme
    if provider.name:
        config.site_name = str(escape(provider.name))
        contact = filter(None, (provider.name, provider.address, provider.email))
        config.copyright = config.copyright or str(escape(" · ".join(contact)))
    if provider.url and not serving:
        config.site_url = provider.url
    if site.logo:
        theme["logo"] = theme["favicon"] = site.logo
    # Web fonts and repo_url ask other hosts; instant navigation would leave charts blank.
    theme["font"] = False
    config.repo_url = None
    theme["features"] = [
        feature
        for feature in theme.get("features") or ()
        if not feature.startswith(("navigation.instant", "navigation.tracking"))
    ]
    config.extra.setdefault("generator", False)
    theme["language"] = theme_language(provider.language)
