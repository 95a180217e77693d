"""All results files of a round, gathered into cells."""

import gc
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from itertools import groupby
from pathlib import Path

from ptsite.errors import Faults, Place, quoted
from ptsite.model.doubts import Doubt
from ptsite.read import limits
from ptsite.read.dispatch import dispatch_path
from ptsite.read.names import loosely
from ptsite.read.plans.plan import RoundFile
from ptsite.read.results.ambiguities import check_spaced_numbers, check_units_left_out
from ptsite.read.results.doubts import Subject, unit_doubts
from ptsite.read.results.drafts import DraftCell, Drafts, Ledger
from ptsite.read.results.layout import RESULTS
from ptsite.read.results.opening import Room, TableFile
from ptsite.read.results.rows import RowReader
from ptsite.read.results.subjects import Enrolled, Subjects
from ptsite.read.tables.table import (
    TABLE_SUFFIXES,
    is_clutter,
    table_files,
)
from ptsite.units import Conversion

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
    file: RoundFile, enrolled: Enrolled | None, faults: Faults
) -> tuple[Drafts, list[Doubt]]:
    drafts: Drafts = {}
    doubts: list[Doubt] = []
    subjects, room, ledger = Subjects(file, enrolled), Room(), Ledger()
    for path in _readable_files(file.folder, faults):
        with faults.gathering():
            opened = TableFile(path, RESULTS, file, enrolled, room, faults)
            for _, tables in groupby(opened.tables, lambda one: one.table.place):
                read_in: dict[Subject, set[Conversion]] = {}
                for one in tables:
                    reader = RowReader(one, opened.entries, subjects, ledger, faults)
                    new = reader.read()
                    check_units_left_out(one.table, new.values(), faults)
                    doubts += reader.doubts
                    read_in |= (
                        _conversions(new, subjects) if any(t.text for t in one.outside) else {}
                    )
                    drafts = _merged(drafts, new, faults)
                doubts += unit_doubts(one.outside, read_in, file)
        if room.left < 0 or len(subjects.seen) > limits.PARTICIPANTS:
            break
    check_spaced_numbers(drafts, faults)
    if enrolled is None:
        _warn_of_similar_ids(subjects.seen, drafts, faults)
    return drafts, doubts


def _conversions(drafts: Drafts, subjects: Subjects) -> dict[Subject, set[Conversion]]:
    def spellings(draft: DraftCell) -> set[str | None]:
        return {draft.ledger.sent_unit[i] for i in draft.entries.values() if draft.ledger.sent[i]}

    return {
        Subject(*key): {subjects.unit(key[0][0], one or "").conversion for one in spellings(draft)}
        for key, draft in drafts.items()
    }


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


def _merged(drafts: Drafts, new: Drafts, faults: Faults) -> Drafts:
    if not drafts:
        return new
    for key, draft in new.items():
        earlier = drafts.setdefault(key, draft)
        if earlier is draft:
            continue
        kept, other = (draft, earlier) if draft.has_results else (earlier, draft)
        drafts[key] = kept
        who, series = quoted(draft.participant), ", ".join(filter(None, key[0]))
        if other.has_results:
            faults.error(
                draft.place,
                f"{who} has results for {series} here and in {earlier.place}.",
                "Keep the ones that count, and remove the others.",
            )
        elif "U" in other.stated and kept.has_results:
            faults.error(
                other.place,
                f"{who} has a U for {series} here, but its results are in {kept.place}.",
                "Put U beside the results, and remove this row.",
            )
    return drafts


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
