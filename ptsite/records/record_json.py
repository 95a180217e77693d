"""A record as the JSON of the present format, which is the model as it is.

A new field with a default, and a new name of a method or a score, leave older records readable.
Any other change to a stored field needs a new format, and a migration from this one.
"""

from dataclasses import replace
from functools import cache
from typing import Any

from pydantic import ConfigDict, TypeAdapter

from ptsite.language.wording import wording_for
from ptsite.model.plan import named_apart
from ptsite.model.record import Record


@cache
def _adapter() -> TypeAdapter[tuple[Record]]:
    # pydantic takes no configuration for a dataclass itself, but passes on that of a container.
    return TypeAdapter(tuple[Record], config=ConfigDict(extra="forbid"))


def encode(record: Record) -> dict[str, Any]:
    """Return the JSON. It is validated first, so that nothing is written that cannot be read."""
    adapter = _adapter()
    validated = adapter.validate_python(adapter.dump_python((record,), warnings=False))
    content: dict[str, Any] = adapter.dump_python(validated, mode="json")[0]
    return content


def decode(content: Any, stored_format: int) -> Record:
    """Return the record, with what is not stored filled in. Nonsense raises an error."""
    (record,) = _adapter().validate_python([content])
    plan = replace(record.outcome.plan, measurands=named_apart(record.outcome.plan.measurands))
    planned = [(one, level) for one in plan.measurands for level in one.levels or (None,)]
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
    scored = {key for key, result in outcome.by_series.items() if result.assigned}
    for result in outcome.results:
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
