"""The language of the lesson that is being calculated.

A page calls `fixed(x)` or `budget.table` without naming one, so it cannot be an argument.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Self

from ptsite.language.catalogues import FALLBACK
from ptsite.language.wording import Wording, wording_for

_language = ContextVar("language", default=FALLBACK)


@contextmanager
def using_language(language: str) -> Iterator[None]:
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


def current_wording() -> Wording:
    return wording_for(_language.get())


def say(key: str, /, **facts: object) -> str:
    return current_wording().plain(f"lesson.{key}", **facts)


class Word(str):
    """A code such as "outlier": compared as that, and printed in the page's language."""

    printed: str

    def __new__(cls, kind: str, code: str) -> Self:
        word = super().__new__(cls, code)
        word.printed = current_wording().plain(f"{kind}.{code}")
        return word

    def __str__(self) -> str:
        return self.printed


def rating_word(code: str | None) -> Word | None:
    return None if code is None else Word("rating", code)
