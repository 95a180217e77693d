"""The theme's own words, in the language of the page that is being written."""

from functools import cache

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.nav import Navigation

from ptsite.language.catalogues import FALLBACK, best_match
from ptsite.language.wording import site_words, wording_for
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
