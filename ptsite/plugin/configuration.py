"""What ptsite requires of mkdocs.yml, and what it sets there from provider.yml."""

import ipaddress
from pathlib import Path

from markupsafe import escape
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError

from ptsite.language.wording import wording_for
from ptsite.publish import Site


def listens_on_loopback(config: MkDocsConfig) -> bool:
    host = config.dev_addr.host
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def check_layout(config: MkDocsConfig, rounds_dir: Path) -> None:
    rounds, docs, site = (Path(p).resolve() for p in (rounds_dir, config.docs_dir, config.site_dir))
    if rounds.is_relative_to(docs):
        raise PluginError(f"{rounds_dir} is inside docs_dir, and would be published. Move it out.")
    if rounds.is_relative_to(site) or site.is_relative_to(rounds):
        raise PluginError(f"Building into {site} would overwrite rounds. Choose another site_dir.")
    if not config.use_directory_urls:
        raise PluginError("ptsite needs directory URLs. Remove use_directory_urls from mkdocs.yml.")
    if config.theme.name != "material":
        raise PluginError("ptsite needs Material. Put `theme: {name: material}` in mkdocs.yml.")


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
    theme["language"] = wording_for(provider.language).language
