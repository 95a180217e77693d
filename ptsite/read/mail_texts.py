"""A provider's own text for a kind of message, from mail/ beside mkdocs.yml."""

import re
from collections.abc import Collection, Mapping
from pathlib import Path

from ptsite.errors import Faults, Place, choose_from, quoted
from ptsite.read.files import printable_only, read_text

_FACT = re.compile(r"\{\{? *(\w+) *\}\}?")
_SUBJECT = re.compile(r"(?i)subject:(.*)\n*")


def own_text(
    folder: Path, kind: str, language: str, facts: Collection[str], faults: Faults
) -> tuple[str | None, str] | None:
    """Read the provider's own text: its subject, if the first line gives one, and its body."""
    names = (f"{kind}{own}.{suffix}" for own in (f".{language}", "") for suffix in ("txt", "md"))
    if (path := next((folder / name for name in names if (folder / name).is_file()), None)) is None:
        return None
    text = printable_only(read_text(path), Place(path), faults)
    for found in (found for found in _FACT.finditer(text) if found[1] not in facts):
        place = Place(path, line=text.count("\n", 0, found.start()) + 1)
        faults.error(place, f"{quoted(found[0])} is not known.", choose_from(found[1], facts))
    subject = _SUBJECT.match(text)
    body = text[subject.end() :] if subject else text
    if not body.strip():
        faults.error(Place(path), "has no text.", "Write the message, or delete the file.")
    return subject[1].strip() if subject else None, body


def facts_in(text: str) -> list[str]:
    return _FACT.findall(text)


def filled(text: str, facts: Mapping[str, str]) -> str:
    """Fill in the facts, and leave out a paragraph whose facts are all empty.

    A fact's own braces stay text.
    """
    paragraphs = (
        _FACT.sub(lambda found: facts[found[1]], paragraph)
        for paragraph in re.split(r"\n[ \t]*\n", text.strip())
        if not facts_in(paragraph) or any(facts[name] for name in facts_in(paragraph))
    )
    return "\n\n".join(paragraphs).replace("\xa0", " ")
