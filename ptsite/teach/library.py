"""The budgets and example rounds that a lesson reads, in its language, and which it has read."""

import hashlib
import posixpath
import tempfile
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

from ptsite.errors import Fault, Faults, InputError, Place, Unreadable, choose_from, quoted, refusal
from ptsite.model.round import Round
from ptsite.read.loader import read_round
from ptsite.read.plans.plan import ROUND_FILE
from ptsite.read.yaml_file import YamlFile, read_yaml
from ptsite.teach.lesson_language import current_wording
from ptsite.teach.shipped import EXAMPLE_ROUNDS, beside, in_language, original_of, shipped_content
from ptsite.teach.sources import is_as_shipped
from ptsite.teach.worked_budget import WorkedBudget
from ptsite.writing import write_files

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
        return [budget_in_words(item, words) for item in content]
    if not isinstance(content, dict):
        return content
    return {
        key: words.get(value, value)
        if key in ("title", "name") and isinstance(value, str)
        else budget_in_words(value, words)
        for key, value in content.items()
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
        measurand.id: replace(
            measurand, name=word(measurand.name), levels=tuple(map(level, measurand.levels))
        )
        for measurand in round_.plan.measurands
    }
    return replace(
        round_,
        plan=replace(
            round_.plan, title=word(round_.plan.title), measurands=tuple(measurands.values())
        ),
        series=tuple(
            replace(series, measurand=measurands[series.measurand.id], level=level(series.level))
            for series in round_.series
        ),
        cells={
            (id_, level(name)): tuple(cell._replace(method=word(cell.method)) for cell in cells)
            for (id_, name), cells in round_.cells.items()
        },
    )


_WORDS = f"{EXAMPLE_ROUNDS}/words.yml"
_MOST_REMEMBERED = 200
_remembered: dict[object, Any] = {}


class Library:
    def __init__(self, page: str, files: Mapping[str, Path]) -> None:
        self.page, self.files = page, files
        self.used: dict[str, bytes] = {}
        self.warnings: list[Fault] = []

    def fingerprint(self, uri: str) -> bytes:
        """Return the digest of a file, or of a folder's files."""
        digest = hashlib.sha256(uri.encode())
        for name, path in self._under(uri).items():
            # A warning names the provider's file, but where ptsite is installed does not matter.
            origin = "" if path == shipped_content().get(name) else path
            digest.update(f"{name} {origin}".encode() + hashlib.sha256(path.read_bytes()).digest())
        return digest.digest()

    def own_budget(self) -> WorkedBudget | None:
        """Return the page's budget: budget.yml beside index.md, or flask.yml beside flask.md."""
        stem = posixpath.basename(self.page).removesuffix(".md")
        name = "budget.yml" if stem == "index" else f"{stem}.yml"
        return self.budget(name) if self.has(beside(self.page, name)) else None

    def budget(self, name: str) -> WorkedBudget:
        uri = beside(self.page, name)
        if not self.has(uri):
            known = [known for known in self.files if known.endswith(".yml")]
            raise Unreadable(f"there is no budget {quoted(uri)}.", choose_from(uri, known))
        words = self.words()
        if (key := (self._use(uri), current_wording().language, *words.items())) not in _remembered:
            faults = Faults()
            document = read_yaml(self.files[uri], faults)
            translated = replace(document, content=budget_in_words(document.content, words))
            _remembered[key] = WorkedBudget(translated, faults)
            _remembered[key].compare(document, _originals(uri))
        budget: WorkedBudget = _remembered[key]
        self.warnings += budget.warnings
        return budget

    def round(self, name: str) -> Round:
        uri = f"{EXAMPLE_ROUNDS}/{name}"
        if not (files := self._under(uri)):
            known = {path.split("/")[2] for path in self._under(EXAMPLE_ROUNDS)}
            raise Unreadable(
                f"there is no example {quoted(name)}.", choose_from(name, sorted(known))
            )
        if (key := self._use(uri)) not in _remembered:
            _remembered[key] = _read_together(uri, files)
        round_: Round = _remembered[key]
        self.warnings += round_.warnings
        return round_in_words(round_, self.words())

    def has(self, uri: str) -> bool:
        self._use(uri)
        return uri in self.files

    def is_shipped_round(self, name: str = "") -> bool:
        """Tell whether an example round is as shipped or, without a name, whether all are."""
        self._use(folder := f"{EXAMPLE_ROUNDS}/{name}".rstrip("/"))
        return all(is_as_shipped(uri, path) for uri, path in self._under(folder).items())

    def words(self) -> Mapping[str, str]:
        """Return the translations of the data's own words into the page's language."""
        uri = in_language(_WORDS, current_wording().language)
        return read_words(self.files[uri]) if self.has(uri) else {}

    def _use(self, uri: str) -> bytes:
        if len(_remembered) > _MOST_REMEMBERED:
            _remembered.clear()
        self.used[uri] = self.fingerprint(uri)
        return self.used[uri]

    def _under(self, uri: str) -> dict[str, Path]:
        inside = f"{uri}/"
        names = (name for name in self.files if name == uri or name.startswith(inside))
        return {name: self.files[name] for name in sorted(names)}


def _originals(uri: str) -> list[YamlFile]:
    """Return the shipped budgets of a budget's folder, or all if it is the provider's own."""
    budgets = {
        name: path
        for name, path in shipped_content().items()
        if name.startswith("uncertainty/") and name.endswith(".yml")
    }
    folder = posixpath.dirname(original_of(uri))
    beside_it = [path for name, path in budgets.items() if posixpath.dirname(name) == folder]
    return [read_yaml(path, Faults()) for path in beside_it or budgets.values()]


def _read_together(uri: str, files: Mapping[str, Path]) -> Round:
    """Read a round whose files may lie in two places, since a provider may replace just one."""
    plan = files.get(f"{uri}/{ROUND_FILE}")
    if plan and plan.name == ROUND_FILE:
        in_its_folder = {path for path in plan.parent.rglob("*") if path.is_file()}
        if set(files.values()) == in_its_folder:
            return read_round(plan.parent)
    with tempfile.TemporaryDirectory() as scratch:
        origins = {Path(scratch, name): path for name, path in files.items()}
        write_files({copy: path.read_bytes() for copy, path in origins.items()})

        def at_origin(faults: Iterable[Fault]) -> tuple[Fault, ...]:
            return tuple(
                replace(f, place=replace(f.place, file=origins.get(f.place.file, Path(uri))))
                for f in faults
            )

        try:
            round_ = read_round(Path(scratch, uri))
        except InputError as error:
            raise InputError(*at_origin(error.faults)) from None
        return replace(round_, warnings=at_origin(round_.warnings))
