"""Enrolment from a table of applications. A laboratory is recognised, or new, and never guessed."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, count
from pathlib import Path

from rapidfuzz import fuzz, process

from ptsite.disclose.leaks import without_legal_form
from ptsite.disclose.words import phrase_of
from ptsite.errors import Fault, Place, Unreadable, quoted
from ptsite.model.roster import Laboratory
from ptsite.model.workflow import Event
from ptsite.read.applications import DETAILS, Application, read_applications
from ptsite.read.roster import enrolled_measurands
from ptsite.slugs import slug_of
from ptsite.workflow.enrolling.enrolments import NEW_LABORATORY, Enrolling
from ptsite.workflow.enrolling.warnings import too_many
from ptsite.workflow.register import edited_register
from ptsite.workflow.round_folder import RoundFolder

_NEAR_PERCENT = 85
_SHORTEST_STEM = 8
_LONGEST_LAB = 24


class _KnownLaboratories:
    """An index of laboratories by lab, name and email, so that no row is compared with each."""

    def __init__(self, laboratories: Iterable[Laboratory]) -> None:
        self.by_lab: dict[str, Laboratory] = {}
        self.by_name: dict[bytes, list[Laboratory]] = defaultdict(list)
        self._by_address: dict[str, Laboratory] = {}
        self._by_stem: dict[bytes, Laboratory] = {}
        self._by_start: dict[bytes, Laboratory] = {}
        self._all: list[Laboratory] = []
        self._stems: list[bytes] = []
        for laboratory in laboratories:
            self.add(laboratory)

    def add(self, laboratory: Laboratory) -> None:
        stem = _stem(laboratory)
        self.by_lab.setdefault(laboratory.lab.casefold(), laboratory)
        self.by_name[phrase_of(laboratory.name)].append(laboratory)
        self._by_stem.setdefault(stem, laboratory)
        self._by_start |= dict.fromkeys(_starts(stem), laboratory)
        self._all.append(laboratory)
        self._stems.append(stem)
        for address in _addresses(laboratory):
            self._by_address.setdefault(address, laboratory)

    def near(self, laboratory: Laboratory) -> Laboratory | None:
        stem = _stem(laboratory)
        # "Ambervoll Labs" is near "Ambervoll", while "Testing" alone is near nothing much.
        inside = [self._by_start.get(stem), *map(self._by_stem.get, _starts(stem))]
        best = process.extractOne(stem, self._stems, scorer=fuzz.ratio, score_cutoff=_NEAR_PERCENT)
        sharing = map(self._by_address.get, _addresses(laboratory))
        return next(filter(None, chain(sharing, inside)), self._all[best[2]] if best else None)

    def unused_lab(self, laboratory: Laboratory) -> str:
        base = slug_of(_stem(laboratory).decode())[:_LONGEST_LAB].strip("-")
        numbered = (f"{base}-{number}" for number in count(2))
        return next(lab for lab in chain([base], numbered) if lab not in self.by_lab)


@dataclass(frozen=True, kw_only=True)
class NearMatch(Fault):
    """An applicant that may or may not be a known laboratory."""

    applicant: Laboratory
    known: Sequence[Laboratory]


class _Doubtful(Unreadable):
    def __init__(self, problem: str, remedy: str, known: Sequence[Laboratory]) -> None:
        super().__init__(problem, remedy)
        self.known = known


def new_labs(
    laboratories: Iterable[Laboratory], applicants: Iterable[Laboratory]
) -> list[Laboratory]:
    """Give each new laboratory a lab that is made from its name."""
    known, made = _KnownLaboratories(laboratories), []
    for applicant in applicants:
        made.append(replace(applicant, lab=known.unused_lab(applicant)))
        known.add(made[-1])
    return made


def enrol_applicants(at: RoundFolder, path: Path, settled: Mapping[str, str] = {}) -> list[Event]:
    """Enrol a table of applications. `settled` is as in `enrol_applications`."""
    own_columns, parse = at.provider.own_columns, partial(enrolled_measurands, names=at.file.names)
    return enrol_applications(at, read_applications(path, own_columns, parse, at.faults), settled)


def enrol_applications(
    at: RoundFolder, applications: Iterable[Application], settled: Mapping[str, str] = {}
) -> list[Event]:
    """Enrol the applicants.

    `settled` says what near matches are, by their `row_key`: a known lab, or "" for a new one.
    """
    enrolling, known = Enrolling(at), _KnownLaboratories(at.laboratories.values())
    register = edited_register(at.project)
    wanted: dict[str, Application] = {}
    for application in applications:
        with at.faults.reading(application.place):
            try:
                laboratory = _recognised(application.laboratory, known)
            except _Doubtful as doubt:
                choices = {"": None} | {other.lab: other for other in doubt.known}
                if (lab := settled.get(row_key(application.place))) not in choices:
                    at.faults.errors.append(_near_match(application, doubt))
                    continue
                laboratory = choices[lab]
                own = laboratory.lab if laboratory else known.unused_lab(application.laboratory)
                application = replace(
                    application, laboratory=replace(application.laboratory, lab=own)
                )
            if laboratory is None:
                laboratory = replace(
                    application.laboratory,
                    lab=application.laboratory.lab or known.unused_lab(application.laboratory),
                )
                known.add(laboratory)
                register.append({name: getattr(laboratory, name) for name in DETAILS})
                enrolling.events.append(at.actor.event(NEW_LABORATORY, lab=laboratory.lab))
            _warn_of_other_details(application, laboratory, at)
            first = wanted.get(laboratory.lab, application)
            _check_one_applicant(first, application)
            wanted[laboratory.lab] = replace(
                first, measurands=first.measurands | application.measurands
            )
    for lab, application in wanted.items():
        rows = enrolling.rows[lab]
        with at.faults.reading(application.place):
            if not rows:
                enrolling.add(lab, enrolling.spelt(application.measurands), own=application.own)
            elif lacking := application.measurands.difference(*(row.measurands for row in rows)):
                enrolling.add_parts(rows[0], enrolling.spelt(lacking))
    at.faults.warnings += too_many(at.file, enrolling.count)
    at.faults.raise_errors()
    return enrolling.finish(register.files())


def row_key(place: Place) -> str:
    return f"{place.sheet or ''}:{place.line or ''}"


def _near_match(application: Application, doubt: _Doubtful) -> NearMatch:
    place, applicant = application.place, application.laboratory
    return NearMatch(place, doubt.problem, doubt.remedy, applicant=applicant, known=(*doubt.known,))


def _recognised(applicant: Laboratory, known: _KnownLaboratories) -> Laboratory | None:
    """Return the known laboratory that the applicant is, or None for a new one.

    Giving an unknown lab says that it is new, however near its name.
    """
    name = phrase_of(applicant.name)
    namesakes = known.by_name[name]
    if applicant.lab:
        own = known.by_lab.get(applicant.lab.casefold())
        if own and (
            own in namesakes
            or not name.strip()
            or (not namesakes and _KnownLaboratories([own]).near(applicant))
        ):
            return own
        doubtful = (
            [own]
            if own
            else [namesake for namesake in namesakes if not _differences(applicant, namesake)]
        )
        if not applicant.name:
            raise Unreadable(
                f"the lab {quoted(applicant.lab)} is new, and has no name.",
                "Fill in the column name.",
            )
    else:
        same = [namesake for namesake in namesakes if _is_same(applicant, namesake)]
        if len(same) == 1:
            return same[0]
        doubtful = namesakes or list(filter(None, [known.near(applicant)]))
    if doubtful:
        other = " and ".join(_differences(applicant, doubtful[0]))
        raise _Doubtful(
            f"{quoted(applicant.name)} may or may not be {quoted(doubtful[0].name)}, "
            f"the lab {quoted(doubtful[0].lab)}{other and f', which has another {other}'}.",
            "If it is, give the row that lab and that name. If not, give it an unused lab.",
            doubtful,
        )
    return None


def _stem(laboratory: Laboratory) -> bytes:
    return without_legal_form(phrase_of(laboratory.name))


def _starts(stem: bytes) -> list[bytes]:
    return [stem[:length] for length in range(_SHORTEST_STEM, len(stem) + 1)]


def _addresses(laboratory: Laboratory) -> list[str]:
    return re.findall(r"[^\s;,<>]+@[^\s;,<>]+", laboratory.email.casefold())


def _is_same(applicant: Laboratory, namesake: Laboratory) -> bool:
    """Tell whether an applicant is its namesake, judging by address and email.

    Two branches of one firm would otherwise share a link, and see each other's results.
    """
    differences = _differences(applicant, namesake)
    if not differences or not set(_addresses(applicant)).isdisjoint(_addresses(namesake)):
        return True
    # A colleague may apply this year: from the same address, or at least the same domain.
    ours, theirs = ({a.partition("@")[2] for a in _addresses(x)} for x in (applicant, namesake))
    return differences == ["email"] and bool(
        (applicant.address and namesake.address) or ours & theirs
    )


def _check_one_applicant(first: Application, other: Application) -> None:
    ours, theirs = (set(_addresses(application.laboratory)) for application in (first, other))
    if ours and theirs and ours.isdisjoint(theirs) and not other.laboratory.lab:
        raise Unreadable(
            f"{quoted(other.laboratory.name)} also applies in {first.place}, with another email.",
            "If they are one laboratory, give both rows one lab. If not, give each its own.",
        )


def _differences(applicant: Laboratory, known: Laboratory) -> list[str]:
    pairs = {
        name: (getattr(applicant, name), getattr(known, name)) for name in ("address", "email")
    }
    return [name for name, (a, b) in pairs.items() if a and b and phrase_of(a) != phrase_of(b)]


def _warn_of_other_details(application: Application, known: Laboratory, at: RoundFolder) -> None:
    for name in DETAILS[1:]:
        typed, listed = getattr(application.laboratory, name), getattr(known, name)
        if typed and phrase_of(typed) != phrase_of(listed):
            at.faults.warn(
                application.place,
                f"the {name} {quoted(typed)} is not that of the lab {quoted(known.lab)}, "
                f"which stays {quoted(listed)}.",
                "If it has changed, check with the laboratory, and edit laboratories.csv.",
            )
