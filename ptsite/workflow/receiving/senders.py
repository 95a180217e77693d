"""The files that were handed in, and who can be shown to have sent each."""

import csv
import hmac
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from itertools import islice
from pathlib import Path

from ptsite.decoding import decode
from ptsite.errors import Faults, InputError, Place, Unreadable, printable, quoted
from ptsite.model.returns import (
    SAVED_HEADING,
    UNTOUCHED_HEADING,
    CellKey,
    Proof,
)
from ptsite.read.files import read_bytes
from ptsite.read.laboratories import mail_addresses
from ptsite.read.messages import (
    MESSAGE_SUFFIXES,
    Attachment,
    MessageHeaders,
    is_table,
    read_message,
    suffix_of,
    unpacked,
)
from ptsite.read.results.columns import RESULTS
from ptsite.read.tables.grid import INVISIBLE
from ptsite.read.tables.table import grids_of
from ptsite.seal.keys import CODE, Secret, form_code, sheet_code
from ptsite.seal.secret_file import secret_at_hand
from ptsite.workflow.round_folder import RoundFolder

_ROWS_TO_SEARCH = 5_000


@dataclass(frozen=True)
class Arrival:
    shown: Path
    """The path that messages to the coordinator show."""
    name: str
    content: bytes
    suffix: str
    postmark: MessageHeaders = field(default_factory=MessageHeaders)
    inside: "Arrival | None" = None
    """The message or zip that it was taken from."""
    is_damaged: bool = False


@dataclass
class SenderEvidence:
    proofs: list[tuple[Proof, str]] = field(default_factory=list)
    """Each proof with the lab that it shows."""
    suspected: str | None = None
    saved: datetime | None = None
    untouched: tuple[tuple[CellKey, tuple[str, ...]], ...] = ()


def arrivals_in(path: Path, faults: Faults) -> list[Arrival]:
    """Return each table. A message or a zip that has none stands for itself."""
    content, ending = read_bytes(path), path.suffix.lower()
    itself = Arrival(path, printable(path.name), content, suffix_of(content))
    if ending in MESSAGE_SUFFIXES:
        postmark, attached = read_message(content, ending, path)
        itself = replace(itself, suffix=ending, postmark=postmark)
    elif itself.suffix == ".zip":
        attached = [Attachment(f"{path.stem}.zip", content)]
    else:
        return [itself]
    files = unpacked(attached, path)
    tables = list(filter(is_table, files))
    # Mail programs attach scraps of the message's own text as .txt.
    tables = [table for table in tables if not table.name.lower().endswith(".txt")] or tables
    for attachment in (file for file in files if file not in tables and file.content != content):
        remedy = "If it holds results, save it, and receive it alone."
        if not tables:
            remedy = "If it holds results, make a fair copy of this return."
        if attachment.name.lower() == "winmail.dat":
            remedy = "It may hide the results. Save the message from Outlook as .msg, or ask again."
        faults.warn(
            Place(path), f"its attachment {quoted(attachment.name)} is kept, and not read.", remedy
        )
    return [
        Arrival(
            Path(f"{path} ({table.name})"),
            table.name,
            table.content,
            suffix_of(table.content),
            itself.postmark,
            itself,
            table.is_damaged,
        )
        for table in tables
        if table.content
    ] or [itself]


class Senders:
    def __init__(self, at: RoundFolder) -> None:
        self.at = at
        self.lab_of = {
            enrolment.id: enrolment.lab for enrolment in at.entry.enrolments if enrolment.id
        }

    def evidence(
        self, arrival: Arrival, copy: Path, ids: Sequence[str], said: Faults
    ) -> SenderEvidence:
        """Gather the evidence of who sent an arrival.

        `copy` is a file with the arrival's content, and `ids` are the IDs that it holds.
        """
        found, place = SenderEvidence(), Place(arrival.shown)
        codes = set(_codes_in(copy)) if arrival.suffix not in MESSAGE_SUFFIXES else set()
        text = decode(arrival.content).text if arrival.suffix == ".csv" else ""
        makers = dict(self._makers(codes, text, ids))
        if len(makers) < len(codes):
            makers = dict(self._makers(codes, text, self.lab_of))
        found.proofs += (("code", lab) for lab in dict.fromkeys(makers.values()))
        if any("-form-" in code for code in makers):
            _add_what_the_form_noted(found, text)
        if codes and not self._secret:
            said.warn(place, "has a check code, which needs the secret.", "Run `ptsite secret`.")
        elif codes and not makers:
            said.warn(
                place,
                "its check code does not fit: the file was changed after it was saved, is of "
                "another round, or comes from a link that was revoked.",
                "Look at it before you rely on it.",
            )
        elif arrival.postmark.fails_dmarc and not makers:
            problem = "its message says dmarc=fail, so its sender's address may be forged."
            said.warn(place, problem, "Check with the laboratory that it sent this.")
        owners = self._owners.get((arrival.postmark.sender or "").casefold(), set())
        if len(owners) == 1:
            (lab,) = owners
            if arrival.postmark.fails_dmarc or (codes and not makers):
                found.suspected = lab
            else:
                found.proofs.append(("email", lab))
        return found

    def _makers(self, codes: set[str], text: str, ids: Iterable[str]) -> Iterator[tuple[str, str]]:
        """Yield each code that fits, with its lab."""
        if not (codes and self._secret):
            return
        for id_ in ids:
            folder, lab = self.at.entry.plan.folder, self.lab_of[id_]
            key = self._secret.link_key(self.at.laboratories[lab])
            for own in (sheet_code(key, folder, id_), form_code(key, folder, id_, text)):
                yield from ((code, lab) for code in codes if hmac.compare_digest(code, own))

    @cached_property
    def _secret(self) -> Secret | None:
        return secret_at_hand(self.at.project)

    @cached_property
    def _owners(self) -> dict[str, set[str]]:
        owners = defaultdict(set)
        for lab, laboratory in self.at.laboratories.items():
            with suppress(Unreadable):
                for address in mail_addresses(laboratory.email):
                    owners[address.casefold()].add(lab)
        return owners


def _codes_in(path: Path) -> Iterator[str]:
    with suppress(InputError):
        for grid in grids_of(path, RESULTS.score):
            for _, cells in islice(grid.rows, _ROWS_TO_SEARCH):
                yield from (code for cell in cells for code in CODE.findall(cell))


def _add_what_the_form_noted(found: SenderEvidence, text: str) -> None:
    """Add the time of saving and the untouched entries, which the form wrote into the file.

    The file is just as the form wrote it. One from an earlier form lacks these columns.
    """
    with suppress(ValueError, KeyError, csv.Error):
        rows = list(csv.DictReader(INVISIBLE.sub("", text).splitlines(), restval=""))
        saved = datetime.fromisoformat(rows[0][SAVED_HEADING] if rows else "")
        found.saved = saved if saved.tzinfo else None
        found.untouched = tuple(
            (((row["measurand"], row["level"] or None), row["participant"]), tuple(codes))
            for row in rows
            if (codes := row[UNTOUCHED_HEADING].split())
        )
