"""All results files of a round, gathered into cells."""

import gc
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ptsite.errors import Faults, Place, quoted
from ptsite.model.roster import Enrolment, enrolled_in
from ptsite.read.dispatch import dispatch_path
from ptsite.read.names import loosely
from ptsite.read.plans.plan import RoundFile
from ptsite.read.results.ambiguities import check_spaced_numbers
from ptsite.read.results.drafts import Drafts
from ptsite.read.results.reader import Contents, ResultsReader
from ptsite.read.results.returned import Returned, add_returned, read_returned
from ptsite.read.tables.table import (
    TABLE_SUFFIXES,
    is_clutter,
    table_files,
)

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
    """Python would search a large round's objects for cycles again and again as they pile up."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@without_cycle_collection()
def read_results(
    file: RoundFile, enrolments: Sequence[Enrolment] | None, faults: Faults
) -> tuple[Contents, Returned]:
    """All that counts, and what the returns add to that beside their contents."""
    enrolled, found = enrolled_in(enrolments), Contents()
    reader = ResultsReader(file, enrolled)
    for path in _readable_files(file.folder, faults):
        reader.read(path, found, faults)
        if reader.is_full:
            break
    returned = read_returned(reader, enrolments, faults)
    add_returned(found, returned, faults)
    check_spaced_numbers(found.drafts, faults)
    if enrolled is None:
        _warn_of_similar_ids(reader.subjects.seen, found.drafts, faults)
    return found, returned


def _is_stray(path: Path) -> bool:
    if is_clutter(path):
        return False
    if path.is_dir():
        tables = (inside for inside in path.iterdir() if inside.suffix.lower() in TABLE_SUFFIXES)
        return path.name.casefold() not in _KNOWN_FOLDERS and any(tables)
    if path.suffix.lower() in TABLE_SUFFIXES:
        return path.stem.casefold() not in _KNOWN_TABLES and path != dispatch_path(path.parent)
    return path.name.casefold().startswith("results")


def _readable_files(folder: Path, faults: Faults) -> Iterator[Path]:
    for path in filter(_is_stray, sorted(folder.iterdir())):
        faults.warn(
            Place(path),
            "is not read.",
            "If it holds results, put them as .xlsx or .csv into the folder results.",
        )
    for path in results_files(folder):
        if path.suffix.lower() in TABLE_SUFFIXES:
            yield path
        else:
            faults.warn(
                Place(path),
                "is not read, since it is not a table.",
                "If it holds results, save them as .xlsx or .csv.",
            )


def _warn_of_similar_ids(ids: Collection[str], drafts: Drafts, faults: Faults) -> None:
    alike: dict[str, str] = {}
    for participant in ids:
        other = alike.setdefault(loosely(participant), participant)
        own = (draft for draft in drafts.values() if draft.participant == participant)
        if other != participant and (draft := next(own, None)):
            faults.warn(
                draft.place,
                f"{quoted(participant)} and {quoted(other)} are counted as two participants.",
                "If they are one, spell the ID the same everywhere.",
            )
