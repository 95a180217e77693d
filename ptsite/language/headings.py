"""The words that tables are headed with, in every language at once, whatever the round's."""

import io
import re
from functools import cache
from itertools import zip_longest

from babel.messages.pofile import read_po

from ptsite.language.catalogues import FALLBACK, HEADING_PREFIX, entries_of, languages

GAPS = frozenset(("", "-", "–", "—", "−", "--", "n/a", "na", "n.a.", "n. a.", "n.a"))
"""What stands in a cell for no result."""
DASHES = re.compile(r"^[-‐‑‒–—―−][-‐‑‒–—―− ]*$")
"""A run of dashes also stands for no result, unless the plan has it as a category."""


@cache
def headings(key: str) -> tuple[str, ...]:
    """Return a key's headings, surest first: rank by rank, and in a rank English first."""
    listed = (own.get(HEADING_PREFIX + key, "").split(";") for own in _by_language())
    ranks = zip_longest(*listed, fillvalue="")
    words = (word.strip() for rank in ranks for own in rank for word in own.split(","))
    return tuple(word for word in words if word not in ("", "-"))


def column_headings(table: str, columns: str) -> dict[str, tuple[str, ...]]:
    return {column: headings(f"{table}.{column}") for column in columns.split()}


@cache
def _by_language() -> list[dict[str, str]]:
    """Parse only each language's headings, since a whole catalogue would slow every command."""
    names = sorted(languages(), key=FALLBACK.__ne__)
    catalogues = (read_po(io.StringIO(entries_of(name, headings=True))) for name in names)
    return [
        {str(message.id): str(message.string) for message in catalogue} for catalogue in catalogues
    ]
