"""What ptsite requires of mkdocs.yml, and what it sets there from provider.yml."""

from pathlib import Path

from markupsafe import escape
from mkdocs.config.defaults import MkDocsConfig

from ptsite.errors import Faults
from ptsite.plugin.failures import stopping_the_build
from ptsite.plugin.language import theme_language
from ptsite.publish import Site
from ptsite.publish.requirements import SiteSettings, settings_faults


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
