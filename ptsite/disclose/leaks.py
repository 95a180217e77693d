"""The leak check: nothing that others can read may hold a name, a key or a private file."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from ptsite.decoding import decode
from ptsite.disclose.words import (
    is_archive,
    misreadings,
    phrase_of,
    spaced,
    text_of,
    unpacked,
    vocabulary_of,
    without_tags,
    words_of,
)
from ptsite.errors import Fault, Place, quoted, shown_path
from ptsite.language.headings import headings
from ptsite.model.issue import PDF_KEYWORD
from ptsite.model.project import Project
from ptsite.records.digests import content_digest
from ptsite.writing.locks import LOCK_FILE

_LEGAL_FORM = re.compile(
    rb"( (spol|s r o|sro|a s|k s|v o s|p o|s p|z s|sp z o o|d o o|ltd|limited|llc|inc|plc|gmbh|"
    rb"ag|kft|s a|sa|srl|bv|co))+ $"
)
_SHORTEST_SURE_WORD = 6
_PUBLISHED_AS_IS = {".svg", ".png", ".jpg", ".jpeg"}
_SOURCES_OF_TEXT = {".md", ".yml", ".csv"}


def without_legal_form(phrase: bytes) -> bytes:
    return _LEGAL_FORM.sub(b" ", phrase)


@dataclass(frozen=True)
class Needle:
    phrase: bytes
    what: str
    lab: str | None
    doubtful: bool = False
    """Whether it is also an ordinary word, so that finding it proves nothing."""


@cache
def _with_common_words(phrase: bytes) -> frozenset[bytes]:
    return frozenset([*phrase.split(), *words_of(" ".join(headings("laboratory_word")))])


class LeakCheck:
    def __init__(
        self, project: Project, keys: Mapping[str, str], stock_words: Callable[[], bytes]
    ) -> None:
        """Index the phrases to search for.

        `keys` has each key's spelling under what it is. `stock_words` gives the phrase of all text
        that every ptsite site has.
        """
        self.project, self.stock_words = project, stock_words
        self._has_stock_phrase = cache(lambda words: spaced(words) in stock_words())
        self.needles: dict[bytes, list[Needle]] = defaultdict(list)
        self._clean: set[tuple[bytes, frozenset[str]]] = set()
        self.seen: set[bytes] | None = None
        """Where it is a set, it gathers the words of all that is searched."""
        secrets = (Needle(phrase_of(spelling), what, None) for what, spelling in keys.items())
        for needle in (*self._short_needles(), *self._details(), *secrets):
            self.needles[max(needle.phrase.split(), key=len)].append(needle)

    def _details(self) -> Iterator[Needle]:
        for lab, laboratory in self.project.laboratories.items():
            for kind, text, cut in (
                ("name", laboratory.name, bytes),
                ("name", laboratory.name, without_legal_form),
                ("address", laboratory.address, bytes),
                ("email", laboratory.email, bytes),
            ):
                phrase = cut(phrase_of(text))
                if not (words := phrase.split()):
                    continue
                short = len(phrase.decode().strip()) < _SHORTEST_SURE_WORD
                # A town alone is nobody's address.
                doubtful = short or self._is_stock(words) or (kind != "name" and len(words) < 3)
                for spelling in (phrase, *map(cut, misreadings(text))):
                    yield Needle(spelling, f"the {kind} of the lab {quoted(lab)}", lab, doubtful)

    def _is_stock(self, words: list[bytes]) -> bool:
        """Tell whether ptsite's own pages could spell it, with any numbers: "Participant 7"."""
        named = [word for word in words if not word.isdigit()]
        return self.stock_vocabulary.issuperset(named) and self._has_stock_phrase(b" ".join(named))

    @cached_property
    def stock_vocabulary(self) -> frozenset[bytes]:
        """Return the words of ptsite's own pages, and those that are in many names."""
        return _with_common_words(self.stock_words())

    @cached_property
    def short_forms(self) -> dict[str, bytes]:
        """Return, by lab, the first word that is in its name alone.

        People write "Ambervoll" for Ambervoll Testing Ltd.
        """
        names = {
            lab: words_of(laboratory.name) for lab, laboratory in self.project.laboratories.items()
        }
        uses = Counter(word for words in names.values() for word in set(words))
        forms = {}
        for lab, words in names.items():
            own = (word for word in words if uses[word] == 1 and len(word) > 3)
            if short := next((word for word in own if word not in self.stock_vocabulary), None):
                forms[lab] = short
        return forms

    def _short_needles(self) -> Iterator[Needle]:
        for lab, word in self.short_forms.items():
            yield Needle(spaced(word), f"the name of the lab {quoted(lab)}", lab, doubtful=True)

    @cached_property
    def _private_files(self) -> dict[str, Path]:
        return {
            content_digest(content): path
            for path in self.project.folder.rglob("*")
            # Windows lets nobody read a lock that another run holds.
            if path.is_file()
            and path.name != LOCK_FILE
            and path.suffix.lower() not in _PUBLISHED_AS_IS
            # Issued PDFs are known by their keyword, and are most of an archive's bytes.
            and not (path.suffix == ".pdf" and "issued" in path.parts[-4:])
            and (content := path.read_bytes()).strip()
        }

    def suspects(self, words: Set[bytes]) -> frozenset[Needle]:
        """Return every needle that could be found in texts of these words, and of any numbers."""
        return frozenset(
            needle
            for needles in self.needles.values()
            for needle in needles
            if all(word in words or word.isdigit() for word in needle.phrase.split())
        )

    def in_text(self, text: str, allowed: Collection[str], shown: Place) -> list[Fault]:
        """Return the sure leaks in a text. `allowed` are the labs that may be named here."""
        return [self._fault(n, shown) for n in self.found(text, allowed) if not n.doubtful]

    def in_texts(self, texts: Sequence[str], allowed: Collection[str], shown: Place) -> list[Fault]:
        """Return the sure leaks in each text. Their words are first looked up all together."""
        if not self._candidates(vocabulary_of(*texts), allowed):
            return []
        return [fault for text in texts for fault in self.in_text(text, allowed, shown)]

    def in_file(self, content: bytes, allowed: Collection[str], shown: Place) -> list[Fault]:
        faults = []
        for member in unpacked(content):
            if is_archive(member):
                continue
            # Workbooks have most of their members in common.
            key = hashlib.sha256(member).digest(), frozenset(allowed)
            if key in self._clean and self.seen is None:
                continue
            if found := self.in_text(text_of(member), allowed, shown):
                faults += found
            else:
                self._clean.add(key)
        return faults

    def copies(self, content: bytes, shown: Place) -> list[Fault]:
        originals = (
            "a report or certificate that ptsite made"
            if member.startswith(b"%PDF") and PDF_KEYWORD.encode() in member
            else (path := self._private_files.get(content_digest(member))) and shown_path(path)
            for member in unpacked(content)
        )
        remedy = "Remove the copy from the site's content."
        return [
            Fault(shown, f"would publish a copy of {original}.", remedy)
            for original in originals
            if original
        ]

    def _candidates(self, present: set[bytes], allowed: Collection[str]) -> list[Needle]:
        """Return the needles whose words are all present, in any order."""
        if self.seen is not None:
            self.seen |= present
        return [
            needle
            for word in sorted(self.needles.keys() & present)
            for needle in self.needles[word]
            if present.issuperset(needle.phrase.split())
            and needle.lab not in allowed
            and needle.lab not in self.project.access.may_name
        ]

    def found(self, text: str, allowed: Collection[str]) -> list[Needle]:
        if not (candidates := self._candidates(vocabulary_of(text), allowed)):
            return []
        whole = phrase_of(text) + (phrase_of(without_tags(text)) if "<" in text else b"")
        harmless = self.harmless(allowed)
        found = {
            (n.what, n.doubtful and n.phrase): n
            for n in candidates
            if n.phrase in _masked(whole, n.phrase, harmless)
        }
        return list(found.values())

    def harmless(self, allowed: Collection[str]) -> list[bytes]:
        provider, labs = self.project.provider, {*allowed, *self.project.access.may_name}
        texts = [provider.name, provider.address, provider.email, provider.url]
        for laboratory in filter(None, map(self.project.laboratories.get, labs)):
            texts += [laboratory.name, laboratory.address, laboratory.email]
        return [phrase_of(text) for text in texts if text]

    def _fault(self, needle: Needle, shown: Place) -> Fault:
        return Fault(
            self.source(needle, shown),
            f"has {needle.what}, which others would read.",
            "Remove it, or use the participant's ID. If the laboratory may be named, as a "
            "subcontractor may, list its lab under may_name: in round.yml, or in provider.yml "
            "once the round is issued."
            if needle.lab
            else "Remove it. If it was ever deployed, revoke the link or replace the secret.",
        )

    def source(self, needle: Needle, shown: Place) -> Place:
        """Find the line in which the needle was typed, if that is in the file or folder shown."""
        for path in sorted(shown.file.rglob("*")) if shown.file.is_dir() else [shown.file]:
            is_roster = path.stem in ("participants", "laboratories")
            if path.suffix in _SOURCES_OF_TEXT and path.is_file() and not is_roster:
                lines = decode(path.read_bytes()).text.splitlines()
                for span in (1, 2):
                    for index in range(len(lines)):
                        if needle.phrase in phrase_of(" ".join(lines[index : index + span])):
                            return Place(path, line=index + 1)
        return shown


def _masked(whole: bytes, phrase: bytes, harmless: Iterable[bytes]) -> bytes:
    """Mask the allowed names, since a name inside one, such as the provider's, is no leak."""
    for longer in (text for text in harmless if phrase in text):
        while longer in whole:
            whole = whole.replace(longer, b" | ")
    return whole
