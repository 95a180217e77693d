"""Words that may name a laboratory, although they prove nothing: short, bent or abbreviated names.

In a round's prose they stop the build until a person has judged them. A stated method that has one
is withheld, since its sender typed it and the coordinator cannot mend it.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from rapidfuzz import process
from rapidfuzz.distance import OSA

from ptsite.disclose.leaks import LeakCheck, Needle, without_legal_form
from ptsite.disclose.words import phrase_of, spaced, words_of
from ptsite.errors import Fault, Place, quoted
from ptsite.model.evaluation import Evaluation
from ptsite.model.names import folded
from ptsite.model.plan import Plan
from ptsite.model.views import ReportView

# A misread letter may be any character beyond ASCII, or a question mark.
_WORD = re.compile(r"[^\W\d_](?:(?:[^\W\d_]|[^\x00-\x7f\s–—]|\?)*[^\W\d_])?")
_SHORTEST_INFLECTED = 6
_LONGEST_ENDING = 3
_SHORTEST_MISSPELT = 8
_SHORTEST_ABBREVIATION = 3

StatedMethod = tuple[str | None, str]
"""The lab that stated it, if the round has a roster, and the method."""


@dataclass(frozen=True, kw_only=True)
class PossibleName(Fault):
    word: str
    """The word as it is to be listed under not_names."""


def prose_of(plan: Plan, report: ReportView | None) -> list[str]:
    """Return what the coordinator typed in their own words, as far as others read it."""
    texts = [plan.title, plan.prose, plan.how_to_join, plan.cancelled_because]
    for measurand in plan.measurands:
        texts += [measurand.item, measurand.instructions, measurand.specification]
        texts += measurand.methods
    if report:
        texts += (text for text in vars(report.statements).values() if isinstance(text, str))
        texts += (departure.reason for departure in report.statements.departures)
        texts += (decision.reason for result in report.results for decision in result.decisions)
        texts += (revision.reason for revision in report.revisions[-1:])
    return list(dict.fromkeys(filter(None, texts)))


def stated_methods(evaluation: Evaluation, labs: Mapping[str | None, str]) -> list[StatedMethod]:
    """Return the stated methods that the plan does not offer itself. `labs` are by ID."""
    stated: dict[StatedMethod, None] = {}
    for result in evaluation.results:
        offered = {"", *map(folded, result.series.measurand.methods)}
        for row in result.participants:
            if row.cell.method and folded(row.cell.method) not in offered:
                stated[labs.get(row.id), row.cell.method] = None
    return list(stated)


class NameFinder:
    def __init__(self, leaks: LeakCheck, enrolled: Collection[str]) -> None:
        """Look for every uncommon word of the `enrolled` labs, and only the first of the others."""
        self.leaks, self.laboratories = leaks, leaks.project.laboratories
        self.enrolled = [lab for lab in self.laboratories if lab in enrolled]
        self.not_names = set(map(phrase_of, leaks.project.access.not_names))

    def in_prose(
        self, texts: Iterable[str], allowed: Collection[str], shown: Place
    ) -> list[PossibleName]:
        """Return the possible names in the texts. `allowed` are the labs that may be named here."""
        text, labs = "\n|\n".join(texts), {*allowed, *self.leaks.project.access.may_name}
        harmless = {word for phrase in self.leaks.harmless(labs) for word in phrase.split()}
        found = [needle for needle in self.leaks.found(text, labs) if needle.doubtful]
        capitalised = (word for word in _WORD.findall(text) if word[0].isupper())
        found += (
            needle
            for needle in self._resembling(capitalised)
            if needle.lab not in labs and needle.phrase.strip() not in harmless
        )
        words = {n.phrase.decode().strip(): n for n in found if n.phrase not in self.not_names}
        return [
            PossibleName(
                self.leaks.source(needle, shown),
                f"has {quoted(word)}, which may be {needle.what}.",
                "If it is, use the ID instead. If not, list the word under not_names in "
                "provider.yml: --names-checked does that, with build, plan or issue.",
                word=word,
            )
            for word, needle in words.items()
        ]

    def in_methods(self, methods: Iterable[StatedMethod]) -> dict[str, str]:
        """Return the methods that may name a laboratory, each with the word that does.

        No laboratory may be named here, not even under may_name: a method stands beside an ID.
        """
        found: dict[str, str] = {}
        for lab, method in methods:
            whole, own = phrase_of(method), self._all_words(lab) if lab else []
            known = (n for word in whole.split() for n in self.leaks.needles.get(word, ()))
            phrases = [
                *(needle.phrase for needle in known if needle.phrase in whole),
                *(needle.phrase for needle in self._resembling(_WORD.findall(method))),
                *(spaced(word) for word in own if _is_in(word, whole)),
            ]
            if phrase := next(
                (candidate for candidate in phrases if candidate not in self.not_names), None
            ):
                found.setdefault(method, phrase.decode().strip())
        return found

    def _resembling(self, typed_words: Iterable[str]) -> Iterator[Needle]:
        """Yield each word that is a name's: inflected, misspelt, garbled or abbreviated."""
        for typed in dict.fromkeys(typed_words):
            word = b"".join(words_of(typed))
            if not self._is_uncommon(word):
                continue
            stems = (word[: len(word) - ending] for ending in range(_LONGEST_ENDING + 1))
            near = process.extractOne(word, self._long, scorer=OSA.distance, score_cutoff=1)
            labs = (
                self._by_word.get(word),
                *map(self._by_stem.get, stems),
                self._by_word[near[0]] if near else None,
                self._by_outline.get(_outline(typed)),
                self._by_abbreviation.get(word) if typed.isupper() else None,
            )
            if lab := next(filter(None, labs), None):
                yield Needle(phrase_of(typed), f"the name of the lab {quoted(lab)}", lab, True)

    def _is_uncommon(self, word: bytes) -> bool:
        is_word = len(word) >= _SHORTEST_ABBREVIATION and not word.isdigit()
        is_known = word in self.leaks.stock_vocabulary or spaced(word) in self.not_names
        return is_word and not is_known

    def _name_words(self, lab: str) -> list[bytes]:
        return without_legal_form(phrase_of(self.laboratories[lab].name)).split()

    def _abbreviations(self, lab: str) -> list[bytes]:
        """Return its lab, its domains, and its initials with and without words such as "of"."""
        words = [word.decode() for word in self._name_words(lab)]
        long = [word for word in words if len(word) > 2 and word not in ("and", "for")]
        initials = ["".join(word[0] for word in some) for some in (words, long)]
        if lab in self.enrolled:
            # A name goes on with its faculty or town, and its abbreviation does not.
            initials = [whole[:end] for whole in initials for end in range(len(whole) + 1)]
        domains = re.findall(r"@([\w-]+)", self.laboratories[lab].email)
        return [b"".join(words_of(text)) for text in (*initials, lab, *domains)]

    def _all_words(self, lab: str) -> list[bytes]:
        """Return every uncommon word that would tell this laboratory's method from another's."""
        words = (*self._name_words(lab), *self._abbreviations(lab), *words_of(lab))
        return list(filter(self._is_uncommon, words))

    @cached_property
    def _by_word(self) -> dict[bytes, str]:
        words = {word: lab for lab in self.enrolled for word in self._name_words(lab)}
        words |= {word: lab for lab, word in self.leaks.short_forms.items()}
        return {word: lab for word, lab in words.items() if self._is_uncommon(word)}

    @cached_property
    def _by_stem(self) -> dict[bytes, str]:
        """Return the labs by the stems of their longer words.

        Czech puts its endings in the place of a name's last vowel: Betonika, Betonikou.
        """
        long = (word for word in self._by_word if len(word) >= _SHORTEST_INFLECTED)
        return {re.sub(rb"[aeiouy]$", b"", word): self._by_word[word] for word in long}

    @cached_property
    def _long(self) -> list[bytes]:
        return [word for word in self._by_word if len(word) >= _SHORTEST_MISSPELT]

    @cached_property
    def _by_outline(self) -> dict[str, str]:
        return {
            outline: lab
            for lab, laboratory in self.laboratories.items()
            for typed in _WORD.findall(laboratory.name)
            if b"".join(words_of(typed)) in self._by_word
            if len((outline := _outline(typed)).replace("?", "")) >= _SHORTEST_ABBREVIATION
        }

    @cached_property
    def _by_abbreviation(self) -> dict[bytes, str]:
        return {word: lab for lab in self.laboratories for word in self._abbreviations(lab)}


def _outline(word: str) -> str:
    """Return what is left of a word in any encoding: Hélène and Hélčne are both h?l?ne."""
    return re.sub("[^a-z]+", "?", word.lower())


def _is_in(word: bytes, phrase: bytes) -> bool:
    """Tell whether the phrase has the word.

    A short word may stand against digits, as in TZUS12, and a long one against anything.
    """
    pattern = b"%b" if len(word) >= _SHORTEST_INFLECTED else rb"[ 0-9]%b[ 0-9]"
    return bool(re.search(pattern % re.escape(word), phrase))


def withheld_warnings(withheld: Mapping[str, str], folder: Place) -> list[Fault]:
    return [
        Fault(
            folder,
            f"the stated method {quoted(method)} may name a laboratory, and is withheld.",
            f"If {quoted(word)} is no name, list it under not_names in provider.yml.",
        )
        for method, word in withheld.items()
    ]
