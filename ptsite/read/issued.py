"""An issued round's inputs, and whether they have changed since its record."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

from ptsite import filenames
from ptsite.errors import Fault, Faults, InputError, Place
from ptsite.model.project import RoundEntry
from ptsite.model.record import Issued
from ptsite.model.roster import Enrolment
from ptsite.read.files import read_bytes
from ptsite.read.pictures import COMMENTARY_FILE, input_name, picture_files, read_pictures
from ptsite.read.plans.plan import ROUND_FILE, folder_name, read_prose
from ptsite.read.results.collect import results_files
from ptsite.read.tables.table import TABLE_SUFFIXES, table_files
from ptsite.records.digests import content_digest
from ptsite.records.reports import RECORD_FORMAT
from ptsite.records.returns import MANIFEST, file_of, handing_files, read_returns

_FIXED_NAMES = (ROUND_FILE, "plan.md", COMMENTARY_FILE)


def _name(path: Path, folder: Path) -> str:
    name = input_name(path, folder)
    return name.lower() if name.lower() in _FIXED_NAMES else name


def _results(folder: Path) -> list[Path]:
    return [path for path in results_files(folder) if path.suffix.lower() in TABLE_SUFFIXES]


def _pictures(folder: Path) -> Iterable[Path]:
    commentary = None
    with (faults := Faults()).gathering():
        commentary = read_prose(folder / COMMENTARY_FILE, faults)
    return filter(None, picture_files(folder, commentary).values())


def admitted_returns(folder: Path) -> list[Path]:
    """Return the files of the returns that may count. Raise if any return was altered or deleted.

    Which of them does count depends on the reader, which a later ptsite may mend. Handings decide
    that only among several of one laboratory.
    """
    returns = read_returns(folder, faults := Faults())
    faults.raise_errors()
    admitted = [return_ for return_ in returns if return_.obstacle is None]
    files, labs = (
        [file_of(folder, kept) for kept in admitted],
        Counter(kept.lab for kept in admitted),
    )
    handings = (handing_files(folder, kept) for kept in admitted if labs[kept.lab] > 1)
    return [*files, *(path.with_name(MANIFEST) for path in files), *chain(*handings)]


INPUTS: list[tuple[int, Callable[[Path], Iterable[Path]]]] = [
    (1, lambda folder: [filenames.found(folder, name) for name in _FIXED_NAMES]),
    (1, _results),
    (1, lambda folder: [*table_files(folder, "homogeneity"), *table_files(folder, "stability")]),
    # Only a later ptsite writes a manifest, so one beside a record of format 1 is a change.
    (1, admitted_returns),
    (2, _pictures),
]
"""Each kind of input with the first format that knew it. An older record ignores a newer kind."""


def input_digests(folder: Path, record_format: int = RECORD_FORMAT) -> dict[str, str]:
    paths = (path for since, find in INPUTS if since <= record_format for path in find(folder))
    return {
        _name(path, folder): content_digest(read_bytes(path)) for path in paths if path.exists()
    }


def changed_inputs(
    folder: Path, enrolments: Sequence[Enrolment], issued: Issued
) -> list[tuple[Path, str]]:
    """Return each changed file, with what happened to it."""
    then, now = issued.record.inputs, input_digests(folder, issued.record.format)
    if issued.record.format == 1:
        # On Linux, release 1 did not read a Commentary.md, so it was no input.
        unread = (name for name in _FIXED_NAMES if filenames.found(folder, name).name != name)
        now = {name: now[name] for name in now.keys() - (set(unread) - then.keys())}
    changes = [
        (
            filenames.found(folder, name),
            "changed" if name in then and name in now else "added" if name in now else "removed",
        )
        for name in sorted({*then, *now})
        if then.get(name) != now.get(name)
    ]
    pairs = {enrolment.id: enrolment.lab for enrolment in enrolments if enrolment.id}
    if pairs != {id_: recipient.lab for id_, recipient in issued.record.recipients.items()}:
        changes.append((folder / "participants.csv", "changed in its pairs of id and lab"))
    return changes


def check_unchanged(folder: Path, enrolments: Sequence[Enrolment], issued: Issued) -> None:
    number = issued.record.number
    faults = [
        Fault(
            Place(path),
            f"was {change} after revision {number} was issued.",
            f'To amend the report, run `ptsite issue {folder.name} --amend "the reason"`. '
            "To revert, restore the file from git as it was when issued. "
            "To take the report from its readers, put every row of participants.csv on hold.",
        )
        for path, change in changed_inputs(folder, enrolments, issued)
    ]
    if faults:
        raise InputError(*faults)


def entry_of_record(folder: Path, issued: Issued, enrolments: Sequence[Enrolment]) -> RoundEntry:
    """Make the entry of a round whose inputs, and so its pictures too, are as issued."""
    record, outcome = issued.record, issued.record.outcome
    pictures = read_pictures(folder, outcome.statements.commentary, Faults(), record.inputs)
    outcome = replace(outcome, statements=replace(outcome.statements, pictures=tuple(pictures)))
    issued = replace(issued, record=replace(record, outcome=outcome))
    plan = replace(outcome.plan, folder=folder_name(folder))
    return RoundEntry(folder, plan, tuple(enrolments), issued.record.may_name, issued=issued)


def as_warnings(error: InputError) -> list[Fault]:
    """Turn faults into warnings: the record decides, even if this ptsite refuses its inputs."""
    remedy = "The round is shown as issued. Mend this before you amend it."
    return [replace(fault, remedy=remedy) for fault in error.faults]
