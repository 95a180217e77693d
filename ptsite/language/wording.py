"""Sentences from the message catalogue, and numbers and dates as a language writes them.

In a message, {name} stands for a fact and ~pt~ for a subscript.
"""

import gettext
import io
import re
from collections.abc import Sequence
from datetime import date
from functools import cache
from itertools import chain
from pathlib import Path

from babel import Locale
from babel.dates import format_date
from babel.lists import format_list
from babel.messages.pofile import read_po

from ptsite.language.catalogues import CATALOGUES, FALLBACK, catalogue_for, languages
from ptsite.model.evaluation import SeriesEvaluation
from ptsite.model.notes import Note
from ptsite.model.text import Rich, Span, Text, spans_of

_MOST_IDS = 30


class Wording:
    def __init__(self, language: str, more: Path | None = None) -> None:
        """Read a language's catalogue, and `more`, which is one of further messages."""
        paths = filter(None, (CATALOGUES / f"{language}.po", more))
        catalogue, *others = (read_po(io.BytesIO(path.read_bytes())) for path in paths)
        self.language = language.replace("_", "-")
        self.locale = Locale.parse(catalogue.locale or language.replace("-", "_"))
        self.decimal_mark: str = self.locale.number_symbols["latn"]["decimal"]
        self._plural_form = gettext.c2py(catalogue.plural_expr)
        self._messages = {
            message.id if isinstance(message.id, str) else message.id[0]: message.string or ""
            for message in chain(*others, catalogue)
        }

    def __call__(self, key: str, /, **facts: object) -> Text:
        """Fill a message with the facts. The fact `count` chooses among its plural forms."""
        message = self._messages[key]
        if not isinstance(message, str):
            message = message[self._plural_form(int(str(facts["count"])))]
        if "{" not in message:
            return _without_facts(message)
        if "~" not in message and Rich not in map(type, facts.values()):
            pieces = _pieces_of(message)
            return "".join([str(facts[p]) if isinstance(p, str) else p.text for p in pieces])
        spans: list[Span] = []
        for piece in _pieces_of(message):
            if isinstance(piece, Span):
                spans.append(piece)
            else:
                spans += spans_of(fact if isinstance(fact := facts[piece], Rich) else str(fact))
        if any(span.style for span in spans):
            return Rich(tuple(spans))
        return "".join(span.text for span in spans)

    def unfilled(self, key: str) -> str:
        """Return a message with its facts still in braces."""
        return str(self._messages[key])

    def unfilled_under(self, prefix: str) -> dict[str, str]:
        """Return the messages under a prefix, by the rest of their keys, for a script to fill."""
        keys = (key for key in self._messages if key.startswith(prefix))
        return {key.removeprefix(prefix): self.unfilled(key) for key in keys}

    def __contains__(self, key: str) -> bool:
        return key in self._messages

    def plain(self, key: str, /, **facts: object) -> str:
        return str(self(key, **facts))

    def note(self, note: Note, result: SeriesEvaluation) -> Text:
        facts: dict[str, object] = dict(note.facts)
        if isinstance(ids := facts.get("ids"), tuple):
            facts |= {"ids": self.listing(ids), "count": len(ids)}
        if isinstance(categories := facts.get("categories"), tuple):
            facts["categories"] = self.listing([self.plain("quoted", text=c) for c in categories])
        if "percent" in facts:
            facts["percent"] = str(facts["percent"]).replace(".", self.decimal_mark)
        if "test" in facts:
            facts["test"] = self(f"by.{facts['test']}")
        return self(f"note.{result.variant(note)}", **facts)

    def listing(self, items: Sequence[str]) -> str:
        if len(items) > _MOST_IDS + 1:
            items = [*items[:_MOST_IDS], self.plain("list.more", count=len(items) - _MOST_IDS)]
        # Commas cannot part items that hold one, as figures with a decimal comma do.
        if any("," in item for item in items):
            return "; ".join(items)
        return format_list(items, locale=self.locale)

    def day(self, day: date) -> str:
        return format_date(day, "long", self.locale)

    def period(self, start: date, end: date) -> str:
        if start == end:
            return self.day(start)
        return f"{self.day(start)} – {self.day(end)}"


@cache
def _without_facts(message: str) -> Text:
    spans = tuple(piece for piece in _pieces_of(message) if isinstance(piece, Span))
    return Rich(spans) if any(span.style for span in spans) else message


@cache
def _pieces_of(message: str) -> list[Span | str]:
    """Split a message into its own words, and the names of the facts between them."""
    pieces: list[Span | str] = []
    for piece in filter(None, re.split(r"(\{\w+\}|~[^~]+~)", message)):
        if piece.startswith("{"):
            pieces.append(piece[1:-1])
        else:
            pieces.append(Span(piece[1:-1], "sub") if piece.startswith("~") else Span(piece))
    return pieces


@cache
def wording_for(language: str = FALLBACK) -> Wording:
    """Return a language's wording. English stands in for a language that has no catalogue."""
    return Wording(catalogue_for(language) or FALLBACK)


@cache
def desk_wording(language: str) -> Wording:
    """Return a language's wording with the desk's own words, which no site or command needs."""
    own = CATALOGUES / "desk" / f"{catalogue_for(language)}.po"
    return Wording(own.stem, own) if own.exists() else desk_wording(FALLBACK)


def site_words() -> dict[str, dict[str, str]]:
    """Return the words of the tabs and switches around a page, by language and key."""
    names = ("home", "methods", "uncertainty", "manual", "dark", "light", "search")
    keys = ("rounds", "own.bookmark", "problem.download", *(f"site.{name}" for name in names))
    return {w.language: {key: w.plain(key) for key in keys} for w in map(wording_for, languages())}
