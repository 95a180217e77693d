"""The titles and names in an example's data, in a translated page's language."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

from ptsite.errors import Faults, Place, refusal
from ptsite.model.round import Round
from ptsite.read.yaml_file import read_yaml

Words = Mapping[str, str]
Name = TypeVar("Name", str, str | None)


def read_words(path: Path) -> Words:
    return _parsed(path, path.read_bytes())


@lru_cache(maxsize=8)
def _parsed(path: Path, _content: bytes) -> Words:
    document = read_yaml(path, Faults())
    words, remedy = document.content or {}, "Write each line as  English words: translation"
    if not isinstance(words, dict):
        raise refusal(Place(path), "is no list of words with their translations.", remedy)
    for english, translation in words.items():
        if not (isinstance(translation, str) and translation):
            raise refusal(document.place(english), "has no translation as plain text.", remedy)
    return words


def budget_in_words(content: Any, words: Words) -> Any:
    if isinstance(content, list):
        return [budget_in_words(one, words) for one in content]
    if not isinstance(content, dict):
        return content
    return {
        key: words.get(one, one)
        if key in ("title", "name") and isinstance(one, str)
        else budget_in_words(one, words)
        for key, one in content.items()
    }


def round_in_words(round_: Round, words: Words) -> Round:
    if not words:
        return round_
    # Decisions and studies name their level, and two levels must not become one.
    levels = {series.level for series in round_.series if series.level}
    is_free = not (round_.decisions or round_.homogeneity or round_.stability)
    keeps_apart = len({words.get(level, level) for level in levels}) == len(levels)

    def word(name: Name) -> Name:
        return words.get(name, name) if name else name

    def level(name: Name) -> Name:
        return word(name) if is_free and keeps_apart else name

    measurands = {
        one.id: replace(one, name=word(one.name), levels=tuple(map(level, one.levels)))
        for one in round_.plan.measurands
    }
    return replace(
        round_,
        plan=replace(
            round_.plan, title=word(round_.plan.title), measurands=tuple(measurands.values())
        ),
        series=tuple(
            replace(one, measurand=measurands[one.measurand.id], level=level(one.level))
            for one in round_.series
        ),
        cells={
            (id_, level(name)): tuple(cell._replace(method=word(cell.method)) for cell in cells)
            for (id_, name), cells in round_.cells.items()
        },
    )
