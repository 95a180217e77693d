"""All results files of a round, gathered into cells."""

import gc
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ptsite.errors import Fault, Faults, Place, quoted
from ptsite.filenames import is_clutter, is_set_aside
from ptsite.model.doubts import Doubt
from ptsite.model.results import ResultTable
from ptsite.model.roster import Enrolment, enrolled_in
from ptsite.read.names import loosely
from ptsite.read.plans.plan import RoundFile
from ptsite.read.results.ambiguities import check_spaced_numbers
from ptsite.read.results.answers import distinct
from ptsite.read.results.reader import Contents, ResultsReader
from ptsite.read.results.returns import CountedReturns, read_returned
from ptsite.read.tables.table import (
    TABLE_SUFFIXES,
    table_files,
)
from ptsite.records.paths import DISPATCH

_KNOWN_TABLES = ("results", "participants", "homogeneity", "stability")
_KNOWN_FOLDERS = ("results", "issued")


def results_files(folder: Path) -> list[Path]:
    inside = (
        path
        for results in folder.iterdir()
        if results.name.casefold() == "results" and results.is_dir()
        for path in results.rglob("*")
        if (path.is_symlink() or not path.is_dir())
        and not any(map(is_clutter, map(Path, path.relative_to(results).parts)))
    )
    return [*table_files(folder, "results"), *sorted(inside)]


@contextmanager
def without_cycle_collection() -> Iterator[None]:
    """Pause the search for cycles, which Python would repeat as a large round's objects pile up."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class SentResults(NamedTuple):
    found: Contents
    """All that counts, with the faults of reading it."""
    returned: CountedReturns
    """What the returns add to that beside their contents."""


def reading_of(file: RoundFile) -> tuple[object, ...]:
    """Return all of round.yml and provider.yml that reading the results may depend on."""
    settings = [(series.settings.scale, series.settings.by_method) for series in file.series]
    names = [file.names.measurands.loose, *(own.loose for own in file.names.levels.values())]
    plan, form = replace(file.plan, status="open", cancelled_because=None), file.form
    return plan, plan.questions, settings, names, form.reading, form.decimal_mark, file.provider


@without_cycle_collection()
def read_results(file: RoundFile, enrolments: Sequence[Enrolment] | None) -> SentResults:
    reader, faults = ResultsReader(file, enrolled_in(enrolments)), Faults()
    own = reader.read(_readable_files(file.folder, faults))
    for contents in own:
        faults.extend(contents.faults)
    table = reader.merged([part.table.frame for part in own], faults)
    returned = read_returned(reader, enrolments, faults)
    remedy = "A return is never removed, so take this series out of the other file."
    table = reader.merged([table.frame, returned.current.table.frame], faults, remedy)
    parts = (*own, returned.current)
    doubts = [*(doubt for part in parts for doubt in part.doubts), *unread_results(file.folder)]
    check_spaced_numbers(table, faults)
    if reader.enrolled is None:
        _warn_of_similar_ids(reader.subjects.seen, table, faults)
    answers = distinct(answer for part in parts for answer in part.answers)
    return SentResults(Contents(table, doubts, answers, faults), returned)


def unread_results(folder: Path) -> list[Doubt]:
    """Return a doubt for each file that is named or placed as results, and is not read."""
    read = {path for path in results_files(folder) if path.suffix.lower() in TABLE_SUFFIXES}
    named = (
        path for path in sorted(folder.iterdir()) if path.name.casefold().startswith("results")
    )
    unread = [
        path for path in (*named, *results_files(folder)) if not (path in read or path.is_dir())
    ]
    remedy = (
        "If it holds results, put them as .xlsx or .csv into the folder results. "
        "If not, or once they are in, move it to another folder, such as archive."
    )
    return [
        Doubt(kind="unread_file", fault=Fault(Place(path), "is not read.", remedy))
        for path in unread
    ]


def _is_stray(path: Path) -> bool:
    if is_clutter(path) or is_set_aside(path):
        return False
    if path.is_dir():
        kept = (inside for inside in path.iterdir() if not is_set_aside(inside))
        tables = (inside for inside in kept if inside.suffix.lower() in TABLE_SUFFIXES)
        return path.name.casefold() not in _KNOWN_FOLDERS and any(tables)
    is_known = path.stem.casefold() in _KNOWN_TABLES or path.name == DISPATCH
    is_doubt = path.name.casefold().startswith("results")
    return path.suffix.lower() in TABLE_SUFFIXES and not (is_known or is_doubt)


def _readable_files(folder: Path, faults: Faults) -> list[Path]:
    for path in filter(_is_stray, sorted(folder.iterdir())):
        faults.warn(
            Place(path),
            "is not read.",
            "If it holds results, put them as .xlsx or .csv into the folder results.",
        )
    return [path for path in results_files(folder) if path.suffix.lower() in TABLE_SUFFIXES]


def _warn_of_similar_ids(ids: Collection[str], table: ResultTable, faults: Faults) -> None:
    alike: dict[str, str] = {}
    for participant in ids:
        other = alike.setdefault(loosely(participant), participant)
        own = (key for key in table.numbers if key[1] == participant)
        if other != participant and (key := next(own, None)):
            faults.warn(
                table.place(key),
                f"{quoted(participant)} and {quoted(other)} are counted as two participants.",
                "If they are one, spell the ID the same everywhere.",
            )
