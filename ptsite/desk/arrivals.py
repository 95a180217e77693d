"""The files that were handed in, and who can be shown to have sent each."""

import hmac
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path, PurePosixPath

from ptsite.desk.workplace import Workplace
from ptsite.errors import Faults, InputError, Place, Unreadable, printable, quoted, refusal
from ptsite.model.returns import Proof
from ptsite.read.files import read_bytes
from ptsite.read.laboratories import mail_addresses
from ptsite.read.messages import Attachment, attachments_of, sender_of
from ptsite.read.results.layout import RESULTS
from ptsite.read.tables.table import TABLE_SUFFIXES, grids_of
from ptsite.seal.check_codes import CODE, form_code, sheet_code
from ptsite.seal.secret import secret_at_hand

_ROWS_TO_SEARCH = 5_000
_STARTS = {
    b"%PDF": ".pdf",
    b"\x89PNG": ".png",
    b"\xff\xd8\xff": ".jpg",
    b"\xd0\xcf\x11\xe0": ".xls",
}
_IN_AN_ARCHIVE = {
    b"opendocument.spreadsheet": ".ods",
    b"xl/vbaProject": ".xlsm",
    b"xl/": ".xlsx",
    b"word/": ".docx",
}


@dataclass(frozen=True)
class Arrival:
    shown: Path
    """For messages to the coordinator."""
    name: str
    content: bytes
    message: bytes | None = None
    address: str | None = None
    is_damaged: bool = False
    is_message: bool = False
    """It stands for itself, since it has no table attached."""

    @property
    def suffix(self) -> str:
        """By its content, so that no name decides where it is stored."""
        return ".eml" if self.is_message else _suffix_of(self.content)


def arrivals_in(path: Path, faults: Faults) -> list[Arrival]:
    content, suffix = read_bytes(path), path.suffix.lower()
    if suffix == ".msg":
        raise refusal(
            Place(path), "is in Outlook's own format.", "Save it as .eml, or save its attachment."
        )
    itself = Arrival(path, printable(path.name), content)
    if suffix != ".eml":
        return [itself]
    address, attached = sender_of(content, path), attachments_of(content, path)
    tables = [one for one in attached if _is_table(one)]
    # Mail programs attach scraps of the message's own text as .txt.
    tables = [one for one in tables if not one.name.lower().endswith(".txt")] or tables
    for one in (one for one in attached if tables and one not in tables):
        problem = f"its attachment {quoted(one.name)} is kept in the message, and is not read."
        faults.warn(Place(path), problem, "If it holds results, save it, and receive it alone.")
    return [
        Arrival(
            Path(f"{path} ({one.name})"), one.name, one.content, content, address, one.is_damaged
        )
        for one in tables
    ] or [replace(itself, address=address, is_message=True)]


def _suffix_of(content: bytes) -> str:
    if content.startswith(b"PK\x03\x04"):
        return next((suffix for mark, suffix in _IN_AN_ARCHIVE.items() if mark in content), ".zip")
    is_text = b"\0" not in content or content.startswith((b"\xff\xfe", b"\xfe\xff"))
    known = (suffix for start, suffix in _STARTS.items() if content.startswith(start))
    return next(known, ".csv" if is_text else ".bin")


def _is_table(one: Attachment) -> bool:
    is_named_so = PurePosixPath(one.name).suffix.lower() in TABLE_SUFFIXES
    return is_named_so or _suffix_of(one.content) in (".xlsx", ".xlsm", ".ods")


def proofs(at: Workplace, arrival: Arrival, copy: Path) -> Iterator[tuple[Proof, str]]:
    """Each with the lab that it shows. `copy` is a file with the arrival's content."""
    if codes := set(_codes_in(copy)):
        labs = _makers_of(codes, arrival, at)
        yield from (("code", lab) for lab in labs)
    owners = [
        lab for lab in at.laboratories if (arrival.address or "").casefold() in _addresses(at, lab)
    ]
    if len(owners) == 1:
        yield "email", owners[0]


def _codes_in(path: Path) -> Iterator[str]:
    with suppress(InputError):
        for grid in grids_of(path, RESULTS.score, Faults()):
            for _, cells in islice(grid.rows, _ROWS_TO_SEARCH):
                yield from (code for cell in cells for code in CODE.findall(cell))


def _makers_of(codes: set[str], arrival: Arrival, at: Workplace) -> list[str]:
    place, folder = Place(arrival.shown), at.entry.plan.folder
    if (secret := secret_at_hand(at.project)) is None:
        at.faults.warn(place, "has a check code, which needs the secret.", "Run `ptsite secret`.")
        return []
    text = arrival.content.decode("utf-8", "replace") if arrival.suffix == ".csv" else ""
    labs = []
    for one in (one for one in at.entry.enrolments if one.id):
        key, id_ = secret.link_key(at.laboratories[one.lab]), one.id or ""
        own = (sheet_code(key, folder, id_), form_code(key, folder, id_, text))
        labs += [one.lab] * any(hmac.compare_digest(a, b) for a in codes for b in own)
    if not labs:
        at.faults.warn(
            place,
            "its check code does not fit: the file was changed after it was saved, is of another "
            "round, or comes from a link that was revoked.",
            "Look at it before you rely on it.",
        )
    return list(dict.fromkeys(labs))


def _addresses(at: Workplace, lab: str) -> list[str]:
    with suppress(Unreadable):
        return [address.casefold() for address in mail_addresses(at.laboratories[lab].email)]
    return []
