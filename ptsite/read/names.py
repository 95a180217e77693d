"""Matching typed names with those of the plan."""

import unicodedata
from collections.abc import Mapping, Sequence
from typing import Generic, TypeVar

from ptsite.errors import Unreadable, choose_from, quoted
from ptsite.model.plan import Measurand
from ptsite.model.settings import SeriesKey
from ptsite.read import limits

T = TypeVar("T")


def without_accents(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


def loosely(text: str) -> str:
    """Fold away letter case, spaces and the decimal mark, which do not tell two names apart."""
    return "".join(unicodedata.normalize("NFKC", text).casefold().split()).replace(",", ".")


class Lookup(Generic[T]):
    """A table that finds the exact name, or else the only one that is loosely the same."""

    def __init__(self, kind: str, named: Mapping[str, T], aliases: Sequence[tuple[str, T]] = ()):
        self.kind, self.named = kind, dict(named)
        self.loose: dict[str, list[T]] = {}
        for name, item in named.items():
            self.loose.setdefault(loosely(name), []).append(item)
        taken = set(self.loose)
        for alias, item in aliases:
            if loosely(alias) not in taken:
                self.loose.setdefault(loosely(alias), []).append(item)

    def matches(self, text: str) -> list[T]:
        if text in self.named:
            return [self.named[text]]
        return list(dict.fromkeys(self.loose.get(loosely(text), ())))

    def get(self, text: str) -> T | None:
        found = self.matches(text)
        return found[0] if len(found) == 1 else None

    def __getitem__(self, text: str) -> T:
        found = self.get(text)
        if found is None:
            remedy = choose_from(text, self.named) if self.named else "Leave it empty."
            raise Unreadable(f"{quoted(text)} is not {self.kind}.", remedy)
        return found


class PlanNames:
    def __init__(
        self, measurands: Sequence[Measurand], also: Mapping[SeriesKey, Sequence[str]] = {}
    ) -> None:
        """Index the plan's names.

        `also` has the other names of each measurand, under the level None, and of each level.
        """
        self.measurands = Lookup(
            "a measurand of this round",
            {measurand.id: measurand for measurand in measurands},
            [(name, m) for m in measurands for name in (m.name, *also.get((m.id, None), ()))],
        )
        self.parts = Lookup("a part of this round", {m.part: m.part for m in measurands if m.part})
        self.levels = {
            m.id: Lookup(
                f"a level of {m.id}",
                {level: level for level in m.levels},
                [(name, level) for level in m.levels for name in also.get((m.id, level), ())],
            )
            for m in measurands
        }


def code(text: str, kind: str = "participant ID") -> str:
    """Validate an ID, and tidy its spaces. It is text, and keeps its spelling."""
    tidy = " ".join(text.split())
    if not tidy:
        raise Unreadable(f"the {kind} is missing.", "Fill it in on every row.")
    if len(tidy) > limits.ID_LENGTH or not tidy.isprintable():
        raise Unreadable(
            f"{quoted(text)} cannot be a {kind}.",
            f"Use at most {limits.ID_LENGTH} visible characters.",
        )
    return tidy
