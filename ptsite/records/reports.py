"""issued/<revision>/: a record, and the PDFs whose digests it holds.

A record is the model as it is. A new field with a default, and a new name of a method or a score,
leave older records readable. Any other change to a stored field needs a new format.
"""

import json
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import ConfigDict, TypeAdapter

from ptsite.errors import Faults, Place, refusal
from ptsite.language.wording import wording_for
from ptsite.model.plan import named_apart
from ptsite.model.record import Issued, Record
from ptsite.records.certificates import certificate_chain, read_reissues
from ptsite.records.chain import (
    RECORD_FILE,
    Chain,
    link_files,
    stored_bytes,
    understanding,
)
from ptsite.records.digests import content_digest
from ptsite.records.format_1 import as_format_2
from ptsite.records.format_2 import as_format_3


@cache
def _adapter() -> TypeAdapter[tuple[Record]]:
    # pydantic takes no configuration for a dataclass itself, but passes on that of a container.
    return TypeAdapter(tuple[Record], config=ConfigDict(extra="forbid"))


def record_json(record: Record) -> dict[str, Any]:
    """Return the JSON. It is validated first, so that nothing is written that cannot be read."""
    adapter = _adapter()
    validated = adapter.validate_python(adapter.dump_python((record,), warnings=False))
    content: dict[str, Any] = adapter.dump_python(validated, mode="json")[0]
    return content


def record_from(content: Any, stored_format: int) -> Record:
    """Return the record, with what is not stored filled in. Nonsense raises an error."""
    (record,) = _adapter().validate_python([content])
    plan = replace(record.outcome.plan, measurands=named_apart(record.outcome.plan.measurands))
    planned = [
        (measurand, level) for measurand in plan.measurands for level in measurand.series_levels
    ]
    results = []
    for result, (measurand, level) in zip(record.outcome.results, planned, strict=True):
        if (result.series.measurand, result.series.level) != (measurand, level):
            raise ValueError("its series are not those of its plan")
        series = replace(result.series, measurand=measurand)
        for row in result.participants:
            row.unit = series.unit
        results.append(replace(result, series=series))
    outcome = replace(record.outcome, plan=plan, results=tuple(results), source="issued")
    record = replace(record, outcome=outcome, format=stored_format)
    _check_whole(record)
    return record


def _check_whole(record: Record) -> None:
    """Check what the pages rely on, and the types cannot say."""
    outcome = record.outcome
    if not outcome.revisions:
        raise ValueError("it has no revision")
    if outcome.plan.status != "published" or any(row.is_under_review for row in outcome.rows):
        raise ValueError("it is no final report")
    if any(revision.approval and not revision.approval.day for revision in outcome.revisions):
        raise ValueError("an approval has no date")
    scored = {key for key, result in outcome.by_series.items() if result.assigned}
    for result in outcome.results:
        tests = (test for assessed in result.with_groups for test in assessed.tests)
        if any(len(test.participants) not in (1, 2) for test in tests):
            raise ValueError("a test has neither one suspect nor two")
        if any(decision.action == "confirm" for decision in result.decisions):
            raise ValueError("a confirmation is among its decisions")
        for note in (note for assessed in result.with_groups for note in assessed.notes):
            if set(note.facts) != set(note.kind.facts):
                raise ValueError(f"the note {note.code} has other facts")
            # This fails for a fact that has no words.
            wording_for().note(note, result)
        if result.youden and (result.series.measurand.id, result.youden.other_level) not in scored:
            raise ValueError("a level is paired with one that has no scores")
    certificates = {to.certificate for to in record.recipients.values() if to.certificate}
    if not certificates <= record.documents.keys():
        raise ValueError("a certificate is not among its documents")


RECORD_FORMAT = 3
REPORT_FILE = "report.pdf"

_AS_PRESENT_FORMAT: dict[int, Callable[[Any], Any]] = {
    1: lambda content: as_format_3(as_format_2(content)),
    2: as_format_3,
    3: lambda content: content,
}


def report_chain(folder: Path) -> Chain:
    return Chain(folder, folder / "issued", _AS_PRESENT_FORMAT)


def latest_issue(folder: Path) -> Issued | None:
    """Return the latest issued revision, or None if there is none.

    It checks that no revision, the replaced ones included, has been altered or lost.
    """
    faults, envelopes = Faults(), []
    with faults.gathering():
        envelopes = report_chain(folder).checked()
    with faults.gathering():
        certificate_chain(folder).latest_number()
    faults.raise_errors()
    if not envelopes:
        return None
    records = []
    for envelope in envelopes:
        with understanding(envelope.path):
            content = _AS_PRESENT_FORMAT[envelope.format](envelope.content)
            records.append(record_from(content, envelope.format))
    (*replaced, record), last = records, envelopes[-1]
    _refuse_copy(envelopes[0].folder, folder.absolute().parent / record.outcome.plan.folder)
    by_digest = {link.digest: record for link, record in zip(envelopes, records, strict=True)}
    reissues = tuple(read_reissues(folder, by_digest))
    return Issued(record, last.folder, last.digest, tuple(replaced), reissues)


def issued_revision(folder: Path) -> int:
    """Return the latest revision's number, or 0 for a round that is not issued."""
    return report_chain(folder).latest_number()


def issued_code(folder: Path) -> str | None:
    """Return the latest revision's code, without the time that checking it takes."""
    if not (latest := issued_revision(folder)):
        return None
    path = folder / "issued" / str(latest) / RECORD_FILE
    stored = stored_bytes(path)
    with understanding(path):
        # Migrating an older record would take as long again, and only move its plan.
        content = json.loads(stored)["record"]
        return str(content.get("outcome", content.get("report", content))["plan"]["code"])


def _refuse_copy(revision: Path, original: Path) -> None:
    """Refuse issued revisions that were copied from another round's folder.

    A folder may be renamed. Amending a copy would show one round to another's audience.
    """
    first, twin = (
        path / revision.name / RECORD_FILE for path in (revision.parent, original / "issued")
    )
    is_another_file = twin.is_file() and not twin.samefile(first)
    if is_another_file and len({content_digest(stored_bytes(path)) for path in (twin, first)}) == 1:
        raise refusal(
            Place(revision.parent),
            f"is a copy of what was issued for {original.name}.",
            f"For a new round, delete this copy, or use `ptsite new CODE --from {original.name}`.",
        )


def issue_files(folder: Path, record: Record, documents: Mapping[str, bytes]) -> dict[Path, bytes]:
    """Return a revision's files. They make a new folder, and so appear in one step."""
    target = folder / "issued" / str(record.number)
    return link_files(target, record.format, record_json(record), documents)
