"""approval.json: the latest approval of a round's figures and texts."""

from datetime import date
from pathlib import Path
from typing import Literal

from pydantic import ValidationError

from ptsite.errors import Faults, Place
from ptsite.model.issue import SignOff
from ptsite.model.record import Approval
from ptsite.records.format_3 import Schema
from ptsite.records.own_names import holding, own_path


class StoredApproval(Schema):
    ptsite: Literal["approval"] = "approval"
    format: Literal[1] = 1
    by: str
    day: date
    revision: int
    sha256: str


def read_approval(folder: Path, faults: Faults) -> Approval | None:
    if not (path := _path(folder)).exists():
        return None
    try:
        stored = StoredApproval.model_validate_json(path.read_bytes())
    except ValidationError:
        remedy = "Restore it from git, or approve the round again."
        faults.warn(Place(path), "cannot be read, so the round counts as not approved.", remedy)
        return None
    return Approval(SignOff(stored.by, stored.day), stored.revision, stored.sha256)


def approval_files(folder: Path, approval: Approval) -> dict[Path, bytes]:
    who = approval.sign_off
    assert who.day is not None
    stored = StoredApproval(
        by=who.name, day=who.day, revision=approval.revision, sha256=approval.digest
    )
    return {_path(folder): f"{stored.model_dump_json()}\n".encode()}


def _path(folder: Path) -> Path:
    return own_path(folder, "approval.json", holding(b'"ptsite":"approval"'))
