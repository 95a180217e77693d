"""A round that may have been issued: its record, and how its inputs stand to that."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ptsite.errors import Fault, Faults, InputError
from ptsite.model.project import RoundEntry
from ptsite.model.record import Issued
from ptsite.model.roster import Enrolment
from ptsite.read.inputs import changed_inputs
from ptsite.read.pictures import read_pictures
from ptsite.read.plans.plan import folder_name
from ptsite.read.roster import read_roster
from ptsite.read.round import read_round
from ptsite.records.store import latest_issue


def entry_of_record(folder: Path, issued: Issued, enrolments: Sequence[Enrolment]) -> RoundEntry:
    """For a round whose inputs are as issued, so that its pictures are those of the time."""
    record, outcome = issued.record, issued.record.outcome
    pictures = read_pictures(folder, outcome.statements.commentary, Faults(), record.inputs)
    outcome = replace(outcome, statements=replace(outcome.statements, pictures=tuple(pictures)))
    issued = replace(issued, record=replace(record, outcome=outcome))
    plan = replace(outcome.plan, folder=folder_name(folder))
    return RoundEntry(folder, plan, tuple(enrolments), issued.record.may_name, issued=issued)


def as_warnings(error: InputError) -> list[Fault]:
    """The record decides, even where this ptsite would refuse the files that it came from."""
    remedy = "The round is shown as issued. Mend this before you amend it."
    return [replace(fault, remedy=remedy) for fault in error.faults]


def read_alone(folder: Path) -> RoundEntry:
    """In any status, and without the other rounds. A record that cannot be used only warns."""
    issued, doubts = None, []
    try:
        issued = latest_issue(folder)
    except InputError as error:
        instead = "Meanwhile the figures are computed from the inputs, and may not be those issued."
        doubts = [replace(fault, remedy=f"{fault.remedy} {instead}") for fault in error.faults]
    if issued and (entry := _if_unchanged(folder, issued)):
        try:
            round_ = read_round(folder)
        except InputError as error:
            return replace(entry, warnings=tuple(as_warnings(error)))
        return replace(entry, round=round_, warnings=round_.warnings)
    round_ = read_round(folder)
    return RoundEntry(
        folder,
        round_.plan,
        enrolments=(),
        may_name=frozenset(),
        round=round_,
        issued=issued,
        changed=issued is not None,
        warnings=(*doubts, *round_.warnings),
    )


def _if_unchanged(folder: Path, issued: Issued) -> RoundEntry | None:
    faults = Faults()
    with faults.gathering():
        enrolments = read_roster(folder, None, None, faults) or ()
        if not changed_inputs(folder, enrolments, issued):
            return entry_of_record(folder, issued, enrolments)
    return None
