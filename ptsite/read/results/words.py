"""Words that stand where a number or a name is expected."""

import re
from collections.abc import Collection

from ptsite.language.headings import headings
from ptsite.read.tables.headers import heading_key

_GAPS = frozenset(("", "-", "–", "—", "−", "--", "n/a", "na", "n.a.", "n. a.", "n.a"))
_LIMIT_SIGNS = {"<=": "≤", ">=": "≥", "<": "<", ">": ">", "≤": "≤", "≥": "≥"}
_LIMIT = re.compile("|".join(_LIMIT_SIGNS))


def _keys(name: str) -> frozenset[str]:
    return frozenset(map(heading_key, headings(name)))


_LIMITS, _BELOW, _SUMMARIES = _keys("below_limit"), _keys("below"), _keys("summary")
_NOT_DETECTED, _OR_NOT_DETERMINED = _keys("not_detected"), _keys("not_detected_or_determined")
_QUALIFIERS = _keys("qualifier")
INTRODUCING_A_UNIT = _keys("in")


def is_gap(cell: str) -> bool:
    return cell.lower() in _GAPS


def split_limit(text: str) -> tuple[str, str]:
    """The sign of a limit, if it is one, and the rest."""
    limit = _LIMIT.match(text)
    return (_LIMIT_SIGNS[limit[0]], text[limit.end() :].strip()) if limit else ("", text)


def censoring_words(text: str) -> str | None:
    """<LOQ or "not detected", tidied. Only listed words pass, since the report prints them."""
    sign, words = split_limit(" ".join(text.split()))
    if not re.fullmatch(r"(?:[^\W\d_]|[ ./]){1,40}", words):
        return None
    key = heading_key(words)
    if sign:
        return sign + words if sign in "<≤" and key in _LIMITS else None
    is_below = any(key.removeprefix(f"{word} ") in _LIMITS - {key} for word in _BELOW)
    return words if is_below or key in _NOT_DETECTED | _OR_NOT_DETERMINED else None


def may_mean_not_determined(words: str) -> bool:
    return heading_key(words) in _OR_NOT_DETERMINED


def is_qualifier(heading: str) -> bool:
    return heading_key(heading).rstrip("0123456789 ") in _QUALIFIERS


def summary_names(names: Collection[str]) -> set[str]:
    """Mean, SD and the like. Among the items SA, SB and SC, SD is one more."""
    keys = {name: heading_key(name).removesuffix(" %") for name in names}
    lettered = {len(key) for key in keys.values() if key.isalpha() and key not in _SUMMARIES}
    listed = {name for name, key in keys.items() if key in _SUMMARIES}
    return {name for name in listed if len(keys[name]) > 3 or len(keys[name]) not in lettered}
