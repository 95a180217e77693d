"""A record as the JSON of the present format."""

from typing import Any

import pint

from ptsite.model.evaluation import Group, Homogeneity, Performance, SeriesEvaluation, Stability
from ptsite.model.issue import Revision
from ptsite.model.plan import Measurand
from ptsite.model.record import Record
from ptsite.model.settings import Experts, Horn, Reference, ReferenceCategory, Settings
from ptsite.model.text import Text
from ptsite.records import format_3 as stored
from ptsite.records.unit_names import name_of

Json = dict[str, Any]

_ASSIGNMENTS: dict[type, type[stored.Schema]] = {
    Horn: stored.StoredHorn,
    Experts: stored.StoredExperts,
    Reference: stored.StoredReference,
    ReferenceCategory: stored.StoredReferenceCategory,
}


def encode(record: Record) -> Json:
    """It passes through the schema, so that nothing is written that could not be read."""
    outcome = record.outcome
    provider, plan = outcome.provider, outcome.plan
    content = _as(
        stored.StoredRecord,
        record,
        provider=_as(
            stored.StoredProvider,
            provider,
            logo=provider.logo and provider.logo.name,
            units=sorted(provider.units),
        ),
        plan=_as(
            stored.StoredPlan,
            plan,
            measurands=list(map(_measurand, plan.measurands)),
            schedule=_each(stored.StoredMilestone, plan.schedule),
        ),
        statements=_as(
            stored.StoredStatements,
            outcome.statements,
            departures=_each(stored.StoredDeparture, outcome.statements.departures),
        ),
        results=list(map(_series, outcome.results)),
        findings=list(map(_text, outcome.findings or ())),
        revisions=list(map(_revision, outcome.revisions)),
        recipients={id_: _as(stored.StoredRecipient, to) for id_, to in record.recipients.items()},
        withheld_methods=list(outcome.withheld_methods),
        may_name=sorted(record.may_name),
        doubts=None if record.doubts is None else sorted(record.doubts),
    )
    return stored.StoredRecord.model_validate(content).model_dump(mode="json")


def _as(schema: type[stored.Schema], source: object, **given: object) -> Json:
    """The schema's fields: those given, and the others from the attributes of their names."""
    fields = {n: given[n] if n in given else getattr(source, n) for n in schema.model_fields}
    return {n: x.magnitude if isinstance(x, pint.Quantity) else x for n, x in fields.items()}


def _each(schema: type[stored.Schema], sources: Any) -> list[Json]:
    return [_as(schema, source) for source in sources]


def _measurand(measurand: Measurand) -> Json:
    unit = _as(stored.StoredUnit, measurand.unit, pint=name_of(measurand.unit.pint))
    return _as(stored.StoredMeasurand, measurand, unit=unit)


def _series(result: SeriesEvaluation) -> Json:
    return _as(
        stored.StoredSeries,
        result,
        measurand=result.series.measurand.id,
        level=result.series.level,
        settings=_settings(result.series.settings),
        mandel=_as(stored.StoredIndicators, result.mandel),
        participants=list(map(_row, result.participants)),
        decisions=_each(stored.StoredDecision, result.decisions),
        homogeneity=_study(stored.StoredHomogeneity, result.homogeneity),
        stability=_study(stored.StoredStability, result.stability),
        methods=_each(stored.StoredMethod, result.methods),
        modes=result.modes and _as(stored.StoredModes, result.modes),
        youden=result.youden and _as(stored.StoredYouden, result.youden),
        assigned_category=result.assigned_category
        and _as(stored.StoredCategory, result.assigned_category),
        groups=[_as(stored.StoredGroup, group, **_assessed(group)) for group in result.groups],
        **_assessed(result),
    )


def _assessed(one: SeriesEvaluation | Group) -> Json:
    return {
        "tests": _each(stored.StoredTest, one.tests),
        "precision": _as(stored.StoredPrecision, one.precision),
        "assigned": one.assigned and _as(stored.StoredAssigned, one.assigned),
        "notes": _each(stored.StoredNote, one.notes),
    }


def _settings(settings: Settings) -> Json:
    method = settings.assigned_value
    schema = _ASSIGNMENTS.get(type(method), stored.StoredBare)
    tag = "reference_category" if isinstance(method, ReferenceCategory) else method.name
    return _as(
        stored.StoredSettings,
        settings,
        assigned_value=_as(schema, method, method=tag),
        sigma_pt=_as(stored.StoredSigmaRule, settings.sigma_pt),
        tolerance=settings.tolerance and _as(stored.StoredTolerance, settings.tolerance),
    )


def _row(row: Performance) -> Json:
    return _as(
        stored.StoredRow,
        row,
        cell=_as(stored.StoredCell, row.cell, results=_each(stored.StoredResult, row.cell.results)),
        dropped=sorted(row.dropped),
        mean=row.mean_magnitude,
        s=row.s_magnitude,
        u=row.u_magnitude,
        U=row.U_magnitude,
    )


def _study(schema: type[stored.Schema], study: Homogeneity | Stability | None) -> Json | None:
    return (
        None if study is None else _as(schema, study, items=_each(stored.StoredItem, study.items))
    )


def _text(text: Text) -> str | list[Json]:
    return text if isinstance(text, str) else _each(stored.StoredSpan, text.spans)


def _revision(revision: Revision) -> Json:
    changes = [
        _as(
            stored.StoredChange,
            change,
            before=_as(stored.StoredStanding, change.before),
            after=_as(stored.StoredStanding, change.after),
        )
        for change in revision.changes
    ]
    reassigned = sorted(revision.reassigned)
    return _as(
        stored.StoredRevision,
        revision,
        changes=changes,
        reassigned=reassigned,
        approval=revision.approval and _as(stored.StoredSignOff, revision.approval),
    )
