"""The languages that have a message catalogue. Light enough for `ptsite --help`."""

import re
from pathlib import Path

CATALOGUES = Path(__file__).parent / "locale"
FALLBACK = "en"
HEADING_PREFIX = "heading."


def languages() -> list[str]:
    return sorted(path.stem for path in CATALOGUES.glob("*.po"))


def catalogue_for(language: str) -> str | None:
    return best_match(language, languages())


def best_match(language: str, available: list[str]) -> str | None:
    """Return the region's own, as pt-BR for pt_br, or else the language's, as cs for cs-CZ."""
    by_tag = {name.replace("_", "-").lower(): name for name in available}
    tag = language.replace("_", "-").lower()
    return by_tag.get(tag) or by_tag.get(tag.partition("-")[0])


def entries_of(catalogue: str, *, headings: bool) -> str:
    """Return a catalogue's source: either the headings read in tables, or all that is shown."""
    entries = re.split(r"\n\s*\n", (CATALOGUES / f"{catalogue}.po").read_text(encoding="utf-8"))
    return "\n\n".join(e for e in entries if (f'msgid "{HEADING_PREFIX}' in e) == headings)
