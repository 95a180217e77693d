"""A page's file, read as MkDocs would."""

import re
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from ptsite.errors import Place, refusal

_FRONT_MATTER = re.compile(r"-{3}[ \t]*\n(.*?\n)(?:\.{3}|-{3})[ \t]*\n", re.DOTALL)
_LEADING_KEYS = re.compile(r"(?: {0,3}[\w-]+:.*\n(?:(?: {4}|\t).*\S.*\n)*)+", re.ASCII)


def read_page(path: Path) -> tuple[str, str, dict[str, Any]]:
    """The whole text, the text without its front matter, and what that states."""
    try:
        whole = path.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError:
        raise refusal(
            Place(path), "is not UTF-8, as a page must be.", "Save it as UTF-8."
        ) from None
    return whole, *_without_front_matter(whole)


def _without_front_matter(whole: str) -> tuple[str, dict[str, Any]]:
    with suppress(yaml.YAMLError):
        found = _FRONT_MATTER.match(whole)
        if found and isinstance(meta := yaml.load(found[1], yaml.BaseLoader), dict):
            return whole[found.end() :].lstrip("\n"), meta
    # MkDocs also takes lines such as "Author: …" at a page's start for its metadata.
    lines = found[0] if (found := _LEADING_KEYS.match(whole + "\n")) else ""
    pairs = re.findall(r"(?m)^ {0,3}([\w-]+): *(.*)", lines)
    return whole[len(lines) :].lstrip("\n"), {key.lower(): value for key, value in pairs}
