"""Enrolment from a table of applications. A laboratory is recognised, or new, and never guessed."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from pathlib import Path

from ptsite.desk.enrolling import Enrolling
from ptsite.desk.rosters import too_many
from ptsite.desk.table_edits import EditedTable
from ptsite.desk.workplace import Workplace
from ptsite.disclose.leaks import without_legal_form
from ptsite.disclose.words import phrase_of
from ptsite.errors import Place, Unreadable, quoted
from ptsite.model.desk import Event
from ptsite.model.roster import Laboratory
from ptsite.read.laboratories import LABORATORIES, mail_addresses, typed_details
from ptsite.read.names import code, loosely
from ptsite.read.roster import PARTICIPANTS, only_table, stating_rows, with_own_columns
from ptsite.read.tables.headers import Layout
from ptsite.read.tables.table import checked, read_tables
from ptsite.slugs import slug_of

_DETAILS = ("lab", "name", "address", "email")
_APPLICATIONS = Layout(
    {name: LABORATORIES.synonyms[name] for name in _DETAILS}
    | {"parts": PARTICIPANTS.synonyms["parts"]},
    required=("name",),
    unread=LABORATORIES.unread,
)
_NEAR = 0.85
_LONGEST_LAB = 24


@dataclass(frozen=True)
class _Application:
    place: Place
    laboratory: Laboratory
    """Its lab is empty unless the row gives one."""
    measurands: frozenset[str]
    own: dict[str, str]


def enrol_applicants(at: Workplace, path: Path) -> list[Event]:
    enrolling, known = Enrolling(at), dict(at.laboratories)
    register_path = (
        only_table(at.project.folder, "laboratories") or at.project.folder / "laboratories.csv"
    )
    register = EditedTable(
        register_path, with_own_columns(LABORATORIES, at.provider.own_columns), _DETAILS
    )
    wanted: dict[str, _Application] = {}
    for one in _read(path, enrolling):
        with at.faults.reading(one.place):
            if (laboratory := _recognised(one.laboratory, known)) is None:
                laboratory = replace(
                    one.laboratory, lab=one.laboratory.lab or _new_lab(one.laboratory, known)
                )
                known[laboratory.lab] = laboratory
                register.append({name: getattr(laboratory, name) for name in _DETAILS})
                enrolling.events.append(at.actor.event("new laboratory", lab=laboratory.lab))
            _warn_of_other_details(one, laboratory, at)
            first = wanted.get(laboratory.lab, one)
            wanted[laboratory.lab] = replace(first, measurands=first.measurands | one.measurands)
    for lab, one in wanted.items():
        rows = [row for row in enrolling.enrolments if row.lab == lab]
        with at.faults.reading(one.place):
            if not rows:
                enrolling.add(lab, enrolling.spelt(one.measurands), own=one.own)
            elif lacking := one.measurands.difference(*(row.measurands for row in rows)):
                enrolling.add_parts(rows[0], enrolling.spelt(lacking))
    at.faults.warnings += too_many(at.file, enrolling.count)
    at.faults.raise_errors()
    return enrolling.finish(register.files())


def _read(path: Path, enrolling: Enrolling) -> Iterator[_Application]:
    faults, own_columns = enrolling.faults, enrolling.at.provider.own_columns
    own = {
        loosely(name): name
        for name in own_columns
        if not (PARTICIPANTS.column(name) or _APPLICATIONS.column(name))
    }
    for table in read_tables(path, with_own_columns(_APPLICATIONS, own_columns), faults):
        for line, cells in stating_rows(table):
            with faults.reading(table.place.at(line)):
                typed = typed_details(table, line, cells, faults)
                if not (any(map(str.isalnum, typed["name"])) or typed["lab"]):
                    raise Unreadable("the application has no name.", "Fill in the column name.")
                mail_addresses(typed["email"])
                lab = typed["lab"] and code(typed["lab"], "lab")
                beside = zip(map(loosely, table.headings), cells, strict=False)
                yield _Application(
                    table.place.at(line),
                    Laboratory(lab, typed["name"], typed["address"], typed["email"]),
                    enrolling.measurands_in(checked(table.cell(cells, "parts"))),
                    {
                        own[heading]: " ".join(cell.split())
                        for heading, cell in beside
                        if heading in own
                    },
                )


def _recognised(applicant: Laboratory, known: dict[str, Laboratory]) -> Laboratory | None:
    """None for a new one. Giving an unknown lab says that it is new, however near its name."""
    name = phrase_of(applicant.name)
    namesakes = [one for one in known.values() if phrase_of(one.name) == name]
    if applicant.lab:
        own = next(
            (one for one in known.values() if one.lab.casefold() == applicant.lab.casefold()), None
        )
        if own and (
            own in namesakes or not name.strip() or (not namesakes and _is_near(applicant, own))
        ):
            return own
        doubtful = [own] if own else [one for one in namesakes if not _differences(applicant, one)]
        if not applicant.name:
            raise Unreadable(
                f"the lab {quoted(applicant.lab)} is new, and has no name.",
                "Fill in the column name.",
            )
    else:
        same = [one for one in namesakes if len(_differences(applicant, one)) < 2]
        if len(same) == 1:
            return same[0]
        doubtful = namesakes or [one for one in known.values() if _is_near(applicant, one)]
    if doubtful:
        raise Unreadable(
            f"{quoted(applicant.name)} may or may not be {quoted(doubtful[0].name)}, "
            f"the lab {quoted(doubtful[0].lab)}.",
            "If it is, give the row that lab and that name. If not, give it an unused lab.",
        )
    return None


def _is_near(one: Laboratory, other: Laboratory) -> bool:
    a, b = (without_legal_form(phrase_of(x.name)) for x in (one, other))
    # "Ambervoll Labs" is near "Ambervoll", while "Testing" alone is near nothing much.
    is_inside = min(len(a), len(b)) > 7 and (a.startswith(b) or b.startswith(a))
    addresses = [
        set(x.email.casefold().replace(";", " ").replace(",", " ").split()) for x in (one, other)
    ]
    shares_address = any("@" in word for word in addresses[0] & addresses[1])
    return is_inside or shares_address or SequenceMatcher(None, a, b).ratio() >= _NEAR


def _differences(applicant: Laboratory, known: Laboratory) -> list[str]:
    pairs = {
        name: (getattr(applicant, name), getattr(known, name)) for name in ("address", "email")
    }
    return [name for name, (a, b) in pairs.items() if a and b and phrase_of(a) != phrase_of(b)]


def _warn_of_other_details(one: _Application, known: Laboratory, at: Workplace) -> None:
    for name in _DETAILS[1:]:
        typed, listed = getattr(one.laboratory, name), getattr(known, name)
        if typed and phrase_of(typed) != phrase_of(listed):
            at.faults.warn(
                one.place,
                f"the {name} {quoted(typed)} is not that of the lab {quoted(known.lab)}, "
                f"which stays {quoted(listed)}.",
                "If it has changed, check with the laboratory, and edit laboratories.csv.",
            )


def _new_lab(laboratory: Laboratory, known: dict[str, Laboratory]) -> str:
    base = slug_of(without_legal_form(phrase_of(laboratory.name)).decode())[:_LONGEST_LAB].strip(
        "-"
    )
    taken = {lab.casefold() for lab in known}
    return next(
        lab
        for lab in (base, *(f"{base}-{n}" for n in range(2, len(known) + 3)))
        if lab not in taken
    )
