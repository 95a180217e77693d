"""Words that stand where a number or a name is expected."""

import re
from collections.abc import Collection

from ptsite.language.headings import DASHES, GAPS, headings
from ptsite.read.tables.headers import heading_key

_LIMIT_SIGNS = {"<=": "≤", ">=": "≥", "<": "<", ">": ">", "≤": "≤", "≥": "≥"}
_LIMIT = re.compile("|".join(_LIMIT_SIGNS))


def _keys(name: str) -> frozenset[str]:
    return frozenset(map(heading_key, headings(name)))


_LIMITS, _BELOW, _COUNTERS = _keys("below_limit"), _keys("below"), _keys("counter")
_SUMMARIES = frozenset(key.replace(" ", "") for key in _keys("summary"))
_SUMMARY_WORDS = _keys("summary_word")
_NOT_DETECTED, _OR_NOT_DETERMINED = _keys("not_detected"), _keys("not_detected_or_determined")
_QUALIFIERS = _keys("qualifier")
INTRODUCING_A_UNIT = _keys("in")


def is_gap(cell: str) -> bool:
    return cell.lower() in GAPS or (not cell[-1].isdigit() and bool(DASHES.match(cell)))


def split_limit(text: str) -> tuple[str, str]:
    """Split a text into the sign of a limit, if it has one, and the rest."""
    limit = _LIMIT.match(text)
    return (_LIMIT_SIGNS[limit[0]], text[limit.end() :].strip()) if limit else ("", text)


def censoring_words(text: str) -> str | None:
    """Return words such as <LOQ or "not detected", tidied, or None for any other text.

    Only listed words pass, since the report prints them.
    """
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


def is_counter(heading: str) -> bool:
    return heading == "#" or heading_key(heading) in _COUNTERS


def summary_names(names: Collection[str]) -> set[str]:
    """Return the names that stand for a summary, such as Mean or SD.

    Among the items SA and SB, SD is one more item, as is N beside W.
    """
    keys = {name: _summary_key(name) for name in names}
    listed = {name for name, key in keys.items() if _is_summary(key)}
    others = [key for name, key in keys.items() if name not in listed and key.isalpha()]

    def is_like_an_item(key: str) -> bool:
        alike = [other for other in others if len(other) == len(key)]
        if len(key) == 1:
            return bool(alike or (others and all(len(keys[name]) == 1 for name in listed)))
        return len(key) < 4 and any(key[0] == other[0] or key[-1] == other[-1] for other in alike)

    return {name for name in listed if not is_like_an_item(keys[name])}


def _summary_key(name: str) -> str:
    bare = re.sub(r"(?<=\S)\s*[(\[].*|%", "", re.sub("[xX][\u0304\u0305]", "mean", name))
    return heading_key(bare)


def _is_summary(key: str) -> bool:
    words = key.split()
    is_phrase = all(map(str.isalpha, words)) and not _SUMMARY_WORDS.isdisjoint(words)
    return is_phrase or "".join(words) in _SUMMARIES
