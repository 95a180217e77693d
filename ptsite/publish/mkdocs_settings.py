"""What ptsite requires of mkdocs.yml. The build and `ptsite check` both ask here."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from ptsite.errors import Fault, Place, choose_from, quoted

# MkDocs gives `enabled` to every plugin.
_OPTIONS = ("rounds_dir", "enabled")


@dataclass(frozen=True, kw_only=True)
class SiteSettings:
    file: Path
    rounds_dir: Path
    docs_dir: Path
    site_dir: Path
    directory_urls: bool
    theme: str | None


def settings_faults(settings: SiteSettings) -> Iterator[Fault]:
    rounds, site, place = (
        settings.rounds_dir.resolve(),
        settings.site_dir.resolve(),
        Place(settings.file),
    )
    if rounds.is_relative_to(settings.docs_dir.resolve()):
        yield Fault(
            place, "the rounds are inside docs_dir, and would be published.", "Move them out."
        )
    if rounds.is_relative_to(site) or site.is_relative_to(rounds):
        yield Fault(
            place, f"building into {site} would overwrite rounds.", "Choose another site_dir."
        )
    if not settings.directory_urls:
        yield Fault(place, "ptsite needs directory URLs.", "Remove use_directory_urls.")
    if settings.theme != "material":
        yield Fault(place, "ptsite needs Material.", "Put `theme: {name: material}` here.")


def plugin_faults(file: Path, options: Iterable[str] | None) -> Iterator[Fault]:
    """`options` is None where the plugin is not listed. MkDocs only warns of an unknown option."""
    if options is None:
        yield Fault(Place(file), "does not use ptsite.", "Add `- ptsite` under `plugins:`.")
    for name in options or ():
        if name not in _OPTIONS:
            yield Fault(
                Place(file),
                f"ptsite has no option {quoted(name)}.",
                choose_from(name, _OPTIONS[:1]),
            )
