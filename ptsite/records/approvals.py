"""approval.json: the latest approval of a round's figures and texts."""

from datetime import date
from pathlib import Path
from typing import Literal

from pydantic import ValidationError

from ptsite.decoding import decode
from ptsite.errors import Place, refusal
from ptsite.model.issue import SignOff
from ptsite.model.record import Approval
from ptsite.records.chain import Schema
from ptsite.records.paths import APPROVAL, IF_YOUR_OWN, stored_path


class StoredApproval(Schema):
    ptsite: Literal["approval"] = "approval"
    format: Literal[1] = 1
    by: str
    day: date
    revision: int
    sha256: str


def read_approval(folder: Path) -> Approval | None:
    if not (path := stored_path(folder, APPROVAL)).exists():
        return None
    try:
        stored = StoredApproval.model_validate_json(decode(path.read_bytes()).text)
    except ValidationError:
        remedy = f"Restore it from git, or delete it and approve the round again. {IF_YOUR_OWN}"
        raise refusal(Place(path), "cannot be read as an approval.", remedy) from None
    return Approval(SignOff(stored.by, stored.day), stored.revision, stored.sha256)


def approval_files(folder: Path, approval: Approval) -> dict[Path, bytes]:
    who = approval.sign_off
    assert who.day is not None
    stored = StoredApproval(
        by=who.name, day=who.day, revision=approval.revision, sha256=approval.digest
    )
    return {stored_path(folder, APPROVAL): f"{stored.model_dump_json()}\n".encode()}
