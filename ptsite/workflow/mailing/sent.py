"""Which of a laboratory's addresses already have a message, by the round's log."""

import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple

from pydantic import BaseModel, ValidationError

from ptsite.errors import Place, Unreadable, refusal
from ptsite.model.project import Project
from ptsite.model.workflow import Event
from ptsite.read.files import read_bytes
from ptsite.read.laboratories import mail_addresses
from ptsite.records.chain import json_digest
from ptsite.records.log import read_log

_WITH_A_LINK = ("dispatch", "reminder", "report", "amendment")


class Contact(BaseModel):
    to: list[str]
    link: str


class StoredContacts(BaseModel):
    """The addresses and links when `upgrade` ran, which the log's lines of ptsite 0.2 lack."""

    format: Literal[1] = 1
    laboratories: dict[str, Contact] = {}
    receipts: dict[str, dict[str, str]] = {}
    """By round and lab, the digest of the figures as they were read."""


class SentMessage(NamedTuple):
    """A logged message. None stands for what it did not have, or the log does not say."""

    revision: str
    link: str | None
    figures: str | None


def link_digest(project: Project, lab: str) -> str:
    """Return what changes when the link does. It needs no secret, and reveals no key."""
    generation = project.laboratories[lab].generation
    return json_digest([project.provider.url, project.access.secret_fingerprint, generation])[:12]


def addresses_of(project: Project, lab: str) -> list[str]:
    """Return a laboratory's email addresses, or none if they are faulty."""
    with suppress(Unreadable):
        return mail_addresses(project.laboratories[lab].email)
    return []


def mail_events(folder: Path) -> list[Event]:
    return [event for event in read_log(folder) if event.what == "mail"]


def contacts_path(rounds_dir: Path) -> Path:
    return rounds_dir.absolute().parent / ".ptsite-mailed.json"


def contacts_file(
    project: Project, labs: Iterable[str], receipts: Mapping[str, dict[str, str]]
) -> bytes:
    laboratories = {
        lab: Contact(to=addresses_of(project, lab), link=link_digest(project, lab)) for lab in labs
    }
    stored = StoredContacts(laboratories=laboratories, receipts=dict(receipts))
    return (json.dumps(stored.model_dump(), indent=1) + "\n").encode()


class SentMail:
    """The last message of one kind that each address got."""

    def __init__(self, project: Project, folder: Path, kind: str) -> None:
        self.project, self.round = project, folder.resolve().name
        self._last: dict[tuple[str, str], SentMessage] = {}
        """Keyed by lab and address. The empty address stands for all, where the log names none."""
        for event in mail_events(folder):
            own, revision = event.details.get("kind"), event.details.get("revision", "")
            # Whoever was told of an amendment has been told of that revision.
            if (kind, own) == ("report", "amendment"):
                self._add(event, revision.partition(".")[0])
            elif own == kind:
                self._add(event, revision)

    def lacking(self, lab: str, revision: str, figures: str | None) -> list[str] | None:
        """Return the addresses that lack this message, or None if the laboratory has it."""
        link = link_digest(self.project, lab)

        def has_it(address: str) -> bool:
            sent = self._last.get((lab, address.casefold()), self._last.get((lab, "")))
            if sent is None or sent.revision != revision:
                return False
            return sent.link in (None, link) and sent.figures in (None, figures)

        if addresses := addresses_of(self.project, lab):
            return [address for address in addresses if not has_it(address)] or None
        return None if any(has_it(to) for own, to in self._last if own == lab) else []

    def _add(self, event: Event, revision: str) -> None:
        details, lab = event.details, event.lab or ""
        link, figures = details.get("link"), details.get("figures")
        addresses = f"{details.get('to', '')} {details.get('refused', '')}".split()
        if not addresses and (contact := self._at_upgrade.laboratories.get(lab)):
            addresses = contact.to
            link = contact.link if details.get("kind") in _WITH_A_LINK else None
            if details.get("kind") == "receipt":
                figures = self._at_upgrade.receipts.get(self.round, {}).get(lab)
        for address in addresses or [""]:
            self._last[lab, address.casefold()] = SentMessage(revision, link, figures)

    @cached_property
    def _at_upgrade(self) -> StoredContacts:
        if not (path := contacts_path(self.project.folder)).exists():
            return StoredContacts()
        try:
            return StoredContacts.model_validate_json(read_bytes(path))
        except ValidationError:
            raise refusal(
                Place(path), "is not as ptsite wrote it.", "Restore it from git."
            ) from None
