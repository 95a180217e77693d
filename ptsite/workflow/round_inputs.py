"""Putting the provider's own files into a round: texts, pictures, studies and tables of results."""

import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Literal

from ptsite import filenames
from ptsite.errors import Faults, Place, quoted, refusal
from ptsite.model.roster import enrolled_in
from ptsite.model.round import PICTURE_SUFFIXES
from ptsite.read.files import read_bytes
from ptsite.read.pictures import picture_content
from ptsite.read.results.reader import ResultsReader
from ptsite.read.studies import read_studies
from ptsite.read.tables.table import TABLE_SUFFIXES, table_files
from ptsite.slugs import slug_of
from ptsite.workflow.round_folder import RoundFolder
from ptsite.writing import move, write_files

StudyName = Literal["homogeneity", "stability"]
STUDIES: tuple[StudyName, ...] = ("homogeneity", "stability")


def prose_files(folder: Path, name: str, text: str) -> dict[Path, bytes]:
    """Return commentary.md or plan.md by its path, or nothing if it has that text already."""
    path, new = filenames.found(folder, name), text.replace("\r\n", "\n").strip()
    old = read_bytes(path).replace(b"\r\n", b"\n").strip() if path.exists() else b""
    return {} if old == new.encode() else {path: f"{new}\n".encode()}


def save_prose(at: RoundFolder, name: str, text: str) -> None:
    if files := prose_files(at.folder, name, text):
        at.write(files, at.actor.event("file", details={"name": name}))


def save_picture(at: RoundFolder, source: Path) -> str:
    """Keep a picture for the commentary, and return the Markdown that shows it."""
    with at.faults.reading(Place(source)):
        media_type, content = picture_content(source)
    at.faults.raise_errors()
    name = slug_of(source.stem) + PICTURE_SUFFIXES[media_type]
    target = filenames.found(at.folder, name)
    if target.exists() and read_bytes(target) != content:
        raise refusal(Place(source), "has the name of another picture.", "Rename it.")
    if not target.exists():
        at.write({target: content}, at.actor.event("file", details={"name": name}))
    return f"![]({name})"


def save_study(at: RoundFolder, name: StudyName, source: Path) -> None:
    """Keep a study that can be read. An earlier one is set aside."""
    _check_is_table(source)
    target, content = at.folder / f"{name}{source.suffix.lower()}", read_bytes(source)
    others = (path for other in STUDIES if other != name for path in table_files(at.folder, other))
    with tempfile.TemporaryDirectory() as scratch:
        trial = {Path(scratch, path.name): read_bytes(path) for path in others}
        write_files(trial | {(copy := Path(scratch, target.name)): content})
        read_studies(replace(at.file, folder=Path(scratch)), faults := Faults())
    for own, told in ((faults.errors, at.faults.errors), (faults.warnings, at.faults.warnings)):
        told += (
            replace(f, place=replace(f.place, file=source)) for f in own if f.place.file == copy
        )
    at.faults.raise_errors()
    for earlier in table_files(at.folder, name):
        if read_bytes(earlier) == content:
            return
        move(earlier, filenames.set_aside(earlier))
    at.write({target: content}, at.actor.event("file", details={"name": target.name}))


def save_results_table(at: RoundFolder, source: Path) -> None:
    """Keep a table of results that the provider typed, if it can be read and repeats nothing."""
    _check_is_table(source)
    target = at.folder / "results" / f"{slug_of(source.stem)}{source.suffix.lower()}"
    if target.exists():
        raise refusal(Place(source), "has the name of a table that is kept.", "Set that one aside.")
    reader = ResultsReader(at.file, enrolled_in(at.roster[0]))
    (contents,) = reader.read([source])
    at.faults.extend(contents.faults)
    reader.merged([at.sent.found.table.frame, contents.table.frame], at.faults)
    at.faults.raise_errors()
    at.write({target: read_bytes(source)}, at.actor.event("file", details={"name": target.name}))


def set_file_aside(at: RoundFolder, path: Path) -> None:
    """Move a file of results to the folder archive, where it is kept and not read."""
    move(path, filenames.set_aside(at.folder / "archive" / path.name))
    at.write({}, at.actor.event("set aside", details={"name": path.name}))


def _check_is_table(path: Path) -> None:
    if path.suffix.lower() not in TABLE_SUFFIXES:
        problem = f"is a {quoted(path.suffix)} file, and no table."
        raise refusal(Place(path), problem, "Save it as .xlsx or .csv.")
