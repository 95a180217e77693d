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
from ptsite.disclose.words import phrase_of, words_of
from ptsite.errors import Fault, Place, quoted
from ptsite.model.evaluation import Evaluation
from ptsite.model.folding import folded
from ptsite.model.plan import Plan
from ptsite.model.views import ReportView

_SHORTEST_INFLECTED = 6
_LONGEST_ENDING = 3
_SHORTEST_MISSPELT = 8
_SHORTEST_ABBREVIATION = 3

StatedMethod = tuple[str | None, str]
"""The lab that stated it, if the round has a roster, and the method."""


@dataclass(frozen=True, kw_only=True)
class PossibleName(Fault):
    word: str
    """As it is to be listed under not_names."""


def prose_of(plan: Plan, report: ReportView | None) -> list[str]:
    """Return what the coordinator typed in their own words, as far as others read it."""
    texts = [plan.title, plan.prose, plan.how_to_join, plan.cancelled_because]
    for measurand in plan.measurands:
        texts += [measurand.item, measurand.instructions, measurand.specification]
        texts += measurand.methods
    if report:
        texts += (text for text in vars(report.statements).values() if isinstance(text, str))
        texts += (departure.reason for departure in report.statements.departures)
        texts += (one.reason for result in report.results for one in result.decisions)
        texts += (revision.reason for revision in report.revisions[-1:])
    return list(dict.fromkeys(filter(None, texts)))


def stated_methods(evaluation: Evaluation, labs: Mapping[str | None, str]) -> list[StatedMethod]:
    """Return those that the plan does not offer itself. `labs` are by ID."""
    stated: dict[StatedMethod, None] = {}
    for result in evaluation.results:
        offered = {"", *map(folded, result.series.measurand.methods)}
        for row in result.participants:
            if row.cell.method and folded(row.cell.method) not in offered:
                stated[labs.get(row.id), row.cell.method] = None
    return list(stated)


class NameFinder:
    def __init__(self, leaks: LeakCheck) -> None:
        self.leaks, self.laboratories = leaks, leaks.project.laboratories
        self.not_names = set(map(phrase_of, leaks.project.access.not_names))

    def in_prose(
        self, texts: Iterable[str], allowed: Collection[str], shown: Place
    ) -> list[PossibleName]:
        """`allowed` are the labs that may be named here."""
        text, labs = "\n|\n".join(texts), {*allowed, *self.leaks.project.access.may_name}
        harmless = {word for phrase in self.leaks.harmless(labs) for word in phrase.split()}
        found = [needle for needle in self.leaks.found(text, labs) if needle.doubtful]
        found += (
            needle
            for needle in self._resembling(text)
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
            whole, own = phrase_of(method), self._words_of_lab(lab)
            known = (n for word in whole.split() for n in self.leaks.needles.get(word, ()))
            phrases = [
                *(needle.phrase for needle in known if needle.phrase in whole),
                *(needle.phrase for needle in self._resembling(method)),
                *(b" %b " % word for word in own if _is_in(word, whole)),
            ]
            if phrase := next((one for one in phrases if one not in self.not_names), None):
                found.setdefault(method, phrase.decode().strip())
        return found

    def _words_of_lab(self, lab: str | None) -> list[bytes]:
        """Return every uncommon word that would tell this laboratory's method from another's."""
        if (laboratory := self.laboratories.get(lab or "")) is None:
            return []
        name = without_legal_form(phrase_of(laboratory.name))
        domains = " ".join(re.findall(r"@([\w-]+)", laboratory.email))
        words = [*name.split(), *_initials(laboratory.name), *words_of(f"{lab} {domains}")]
        return [word for word in words if self._is_uncommon(word)]

    def _resembling(self, text: str) -> Iterator[Needle]:
        """Yield each word that is a name with another ending, with a slip, or abbreviated."""
        capitals = {
            word
            for typed in re.findall(r"[^\W\d_]+", text)
            if typed.isupper()
            for word in words_of(typed)
        }
        for word in filter(self._is_uncommon, dict.fromkeys(words_of(text))):
            stems = (word[: len(word) - ending] for ending in range(_LONGEST_ENDING + 1))
            lab = next(filter(None, map(self._by_stem.get, stems)), None)
            if near := process.extractOne(word, self._long, scorer=OSA.distance, score_cutoff=1):
                lab = lab or near[2]
            if word in capitals:
                lab = lab or self._by_abbreviation.get(word)
            if lab:
                what = f"the name of the lab {quoted(lab)}"
                yield Needle(b" %b " % word, what, lab, doubtful=True)

    def _is_uncommon(self, word: bytes) -> bool:
        is_word = len(word) >= _SHORTEST_ABBREVIATION and not word.isdigit()
        return is_word and word not in self.leaks.stock_vocabulary

    @cached_property
    def _short_forms(self) -> dict[str, bytes]:
        forms = self.leaks.short_forms.items()
        return {lab: word for lab, word in forms if b" %b " % word not in self.not_names}

    @cached_property
    def _by_stem(self) -> dict[bytes, str]:
        """Czech puts its endings in the place of a name's last vowel: Betonika, Betonikou."""
        long = (pair for pair in self._short_forms.items() if len(pair[1]) >= _SHORTEST_INFLECTED)
        return {re.sub(rb"[aeiouy]$", b"", word): lab for lab, word in long}

    @cached_property
    def _long(self) -> dict[str, bytes]:
        forms = self._short_forms.items()
        return {lab: word for lab, word in forms if len(word) >= _SHORTEST_MISSPELT}

    @cached_property
    def _by_abbreviation(self) -> dict[bytes, str]:
        return {
            word: lab
            for lab, laboratory in self.laboratories.items()
            for word in (*_initials(laboratory.name), b"".join(words_of(lab)))
        }


def _initials(name: str) -> list[bytes]:
    """Return the name's first letters, with and without those of words such as "of"."""
    words = without_legal_form(phrase_of(name)).decode().split()
    chosen = (words, [word for word in words if len(word) > 2 and word not in ("and", "for")])
    return ["".join(word[0] for word in some).encode() for some in chosen]


def _is_in(word: bytes, phrase: bytes) -> bool:
    """A short word may stand against digits, as in TZUS12, and a long one against anything."""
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
