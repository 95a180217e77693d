"""What ptsite requires of mkdocs.yml, and what it sets there: the provider, and the language."""

from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from markupsafe import escape
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.nav import Navigation

from ptsite.errors import Fault, Place, choose_from, quoted
from ptsite.language.catalogues import FALLBACK, best_match
from ptsite.language.wording import site_words, wording_for
from ptsite.publish import Site
from ptsite.render.web.assets import package_file

# MkDocs gives `enabled` to every plugin.
_OPTIONS = ("rounds_dir", "enabled")
_THEME_LANGUAGES = "templates/partials/languages"


def speak(language: str, config: MkDocsConfig, nav: Navigation) -> None:
    """Set the theme's language, and translate tabs and switches not named by the provider."""
    w = wording_for(language)

    def translated(title: str | None) -> str | None:
        key = _key_by_title().get(title or "")
        return w.plain(key) if key else title

    config.theme["language"] = theme_language(language)
    for item in (*nav.items, *(page for page in nav.pages if page.url == "rounds/")):
        item.title = translated(item.title)
    palettes = config.theme.get("palette")
    if isinstance(palettes, list):
        for palette in palettes:
            if toggle := palette.get("toggle"):
                toggle["name"] = translated(toggle.get("name"))


@cache
def theme_language(language: str) -> str:
    """Return Material's nearest language. It fails on one that it lacks, and has few regions."""
    known = [path.stem for path in package_file("material", _THEME_LANGUAGES).glob("*.html")]
    return best_match(wording_for(language).language, known) or FALLBACK


@cache
def _key_by_title() -> dict[str, str]:
    return {title: key for words in site_words().values() for key, title in words.items()}


def settings_faults(config: MkDocsConfig, rounds_dir: Path) -> Iterator[Fault]:
    rounds, site = rounds_dir.resolve(), Path(config.site_dir).resolve()
    place = Place(Path(config.config_file_path or "mkdocs.yml"))
    if rounds.is_relative_to(Path(config.docs_dir).resolve()):
        yield Fault(
            place, "the rounds are inside docs_dir, and would be published.", "Move them out."
        )
    if rounds.is_relative_to(site) or site.is_relative_to(rounds):
        yield Fault(
            place, f"building into {site} would overwrite rounds.", "Choose another site_dir."
        )
    if not config.use_directory_urls:
        yield Fault(place, "ptsite needs directory URLs.", "Remove use_directory_urls.")
    if config.theme.name != "material":
        yield Fault(place, "ptsite needs Material.", "Put `theme: {name: material}` here.")


def plugin_faults(file: Path, options: Iterable[str] | None) -> Iterator[Fault]:
    """Refuse an unknown option, of which MkDocs only warns. None says that ptsite is not listed."""
    if options is None:
        yield Fault(Place(file), "does not use ptsite.", "Add `- ptsite` under `plugins:`.")
    for name in options or ():
        if name not in _OPTIONS:
            problem = f"ptsite has no option {quoted(name)}."
            yield Fault(Place(file), problem, choose_from(name, _OPTIONS[:1]))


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
