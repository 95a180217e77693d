"""What `upgrade` does to stored data. It alone judges whose a file is."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date
from pathlib import Path

from ptsite.decoding import decode
from ptsite.errors import Faults, InputError, Place, choose_from, quoted, refusal
from ptsite.filenames import set_aside
from ptsite.read.files import checked_text, read_bytes
from ptsite.read.laboratories import LABORATORIES
from ptsite.read.project import read_shared, round_folders
from ptsite.read.roster import only_table
from ptsite.read.tables.csv_files import csv_grid
from ptsite.read.tables.workbooks import is_workbook
from ptsite.records import paths
from ptsite.records.chain import RECORD_FILE
from ptsite.records.returns import MANIFEST, foreign_entries
from ptsite.workflow.mailing.due import receipt_digests
from ptsite.workflow.mailing.sent import contacts_file, contacts_path, mail_events
from ptsite.workflow.round_folder import Actor, RoundFolder
from ptsite.workflow.table_edits import for_excel
from ptsite.writing import move, write_files

ENCODINGS = {
    "cp1250": "Windows, Central European",
    "cp1252": "Windows, Western European",
    "cp1251": "Windows, Cyrillic",
    "mac-latin2": "Mac, Central European",
    "mac-roman": "Mac, Western European",
    "iso8859-2": "ISO, Central European",
    "cp852": "MS-DOS, Central European",
}


def _says(path: Path, pattern: str) -> bool:
    """Look for a mark, and not for a valid file, so that a damaged one of ours stays in place."""
    return path.is_file() and bool(re.search(pattern, decode(path.read_bytes()).text, re.I | re.S))


def _has_records(folder: Path, name: str, kind: str) -> bool:
    return any(_says(path, rf'"ptsite"\s*:\s*"{kind}"') for path in folder.glob(f"*/{name}"))


_IS_OURS: dict[str, Callable[[Path], bool]] = {
    paths.LOG: lambda path: _says(path, r'"ptsite"\s*:|\A\s*\Z'),
    paths.APPROVAL: lambda path: _says(path, r'"ptsite"\s*:\s*"approval"'),
    paths.DISPATCH: lambda path: _says(path, "allotted.on|void.because"),
    paths.PLAN: lambda path: _has_records(path, RECORD_FILE, "plan"),
    paths.RETURNS: lambda path: (
        _says(path / ".gitattributes", "Written by ptsite")
        or _has_records(path, MANIFEST, "return")
    ),
}


def planned_moves(rounds_dir: Path) -> Iterator[tuple[Path, Path]]:
    """Yield the renames that give ptsite's files their plain names, in an order that can be cut."""
    for folder in round_folders(rounds_dir):
        for name, is_ours in _IS_OURS.items():
            plain, prefixed = folder / name, paths.prefixed_path(folder, name)
            is_empty = plain.is_dir() and not any(plain.iterdir())
            is_in_the_way = prefixed.exists() or not (is_empty or is_ours(plain))
            aside = set_aside(plain)
            if plain.exists() and is_in_the_way:
                yield plain, aside
            if prefixed.exists():
                yield prefixed, plain
            ours = prefixed if prefixed.exists() else None if is_in_the_way else plain
            if name == paths.RETURNS and ours:
                yield from ((plain / x.name, aside / x.name) for x in foreign_entries(ours))


def move_making_room(source: Path, target: Path) -> None:
    move(source, set_aside(target) if target.exists() else target)


def ambiguous_register(rounds_dir: Path) -> Path | None:
    """Return the register if it is in a code page. One of mixed encodings is refused."""
    path = only_table(rounds_dir, "laboratories")
    if path is None or is_workbook(content := read_bytes(path)):
        return None
    return path if checked_text(content, path).is_guess else None


def register_readings(path: Path) -> dict[str, list[str]]:
    """Return the cells that have accents, under each encoding that gives other ones."""
    content = read_bytes(path)
    readings: dict[str, list[str]] = {}
    for encoding in ENCODINGS:
        with suppress(UnicodeDecodeError, InputError):
            text = content.decode(encoding)
            rows = csv_grid(text.encode(), path, LABORATORIES.score, has_names=False).rows
            cells = [cell for _, row in rows for cell in row if not cell.isascii()]
            if cells not in readings.values():
                readings[encoding] = cells
    return readings


def convert_register(path: Path, encoding: str) -> Path:
    """Save the register as UTF-8, and return where the original is kept."""
    content, original = read_bytes(path), set_aside(path)
    try:
        text = content.decode(encoding)
    except (LookupError, UnicodeError):
        remedy = choose_from(encoding, register_readings(path))
        raise refusal(Place(path), f"cannot be read as {quoted(encoding)}.", remedy) from None
    write_files({original: content, path: for_excel(text)})
    return original


def note_contacts(rounds_dir: Path) -> dict[Path, bytes]:
    """Note the present addresses and links once, if ptsite 0.2 logged mail without them."""
    if (path := contacts_path(rounds_dir)).exists():
        return {}
    project, labs, receipts = read_shared(rounds_dir, Faults()), set(), {}
    for folder in round_folders(rounds_dir):
        # A round that cannot be read is reported elsewhere, and its mail simply stays sent.
        with suppress(InputError):
            events = [event for event in mail_events(folder) if "to" not in event.details]
            labs |= {event.lab for event in events}
            if any(event.details.get("kind") == "receipt" for event in events):
                at = RoundFolder(folder, Actor(None, date.today()), Faults())
                receipts[folder.name] = receipt_digests(at)
    known = [lab for lab in project.laboratories if lab in labs]
    return {path: contacts_file(project, known, receipts)} if known else {}
