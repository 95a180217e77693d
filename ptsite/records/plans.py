"""plan/<revision>/: the plan as a controlled document."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from ptsite.records.chain import Chain, StoredChain, link_files, understanding
from ptsite.records.digests import content_digest
from ptsite.records.paths import PLAN, stored_path

PLAN_FILE = "plan.pdf"
_FORMAT = 1


class StoredPlanRevision(StoredChain):
    number: int
    day: date
    reason: str | None
    says: dict[str, Any]
    settings: dict[str, dict[str, Any]]
    """The settings by series, from before the first result."""


@dataclass(frozen=True)
class IssuedPlan:
    record: StoredPlanRevision
    pdf: Path
    digest: str


def plan_chain(folder: Path) -> Chain:
    return Chain(folder, stored_path(folder, PLAN), [_FORMAT])


def latest_plan(folder: Path) -> IssuedPlan | None:
    if not (chain := plan_chain(folder).checked()):
        return None
    with understanding(chain[-1].path):
        record = StoredPlanRevision.model_validate(chain[-1].content)
    return IssuedPlan(record, chain[-1].folder / PLAN_FILE, chain[-1].digest)


def plan_files(
    folder: Path, pdf: bytes, earlier: IssuedPlan | None, **fields: Any
) -> dict[Path, bytes]:
    record = StoredPlanRevision(
        documents={PLAN_FILE: content_digest(pdf)},
        previous=earlier.digest if earlier else None,
        **fields,
    )
    target, content = stored_path(folder, PLAN) / str(record.number), record.model_dump(mode="json")
    return link_files(target, _FORMAT, content, {PLAN_FILE: pdf}, ptsite="plan")
