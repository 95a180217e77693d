"""The languages that have a message catalogue. Light enough for `ptsite --help`."""

import re
from pathlib import Path

CATALOGUES = Path(__file__).parent / "locale"
FALLBACK = "en"


def languages() -> list[str]:
    return sorted(path.stem for path in CATALOGUES.glob("*.po"))


def catalogue_for(language: str) -> str | None:
    """A region makes no difference: cs-CZ is cs."""
    base = re.split("[-_]", language)[0]
    return base if base in languages() else None
