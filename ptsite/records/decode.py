"""A record from the JSON of the present format. What makes no sense in it raises an error."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeVar

from ptsite.language.wording import wording_for
from ptsite.model import evaluation as figures
from ptsite.model.issue import Change, Revision, SignOff
from ptsite.model.notes import Note
from ptsite.model.outcome import Outcome
from ptsite.model.plan import Measurand, Milestone, Plan, named_apart
from ptsite.model.provider import Provider
from ptsite.model.record import Recipient, Record
from ptsite.model.results import Cell, Item
from ptsite.model.round import Departure, Statements
from ptsite.model.scales import SCALES
from ptsite.model.scores import RatedBy
from ptsite.model.settings import (
    BARE_METHODS,
    Assignment,
    Decision,
    Experts,
    Horn,
    Reference,
    ReferenceCategory,
    Series,
    Settings,
    SigmaRule,
    Tolerance,
)
from ptsite.model.text import Rich, Span, Text
from ptsite.records import format_3 as stored
from ptsite.records.unit_names import unit_named
from ptsite.units import Unit

T = TypeVar("T")


def decode(content: Any, stored_format: int) -> Record:
    record = stored.StoredRecord.model_validate(content)
    provider = record.provider
    plan = _made(
        Plan,
        record.plan,
        measurands=named_apart(list(map(_measurand, record.plan.measurands))),
        schedule=_each(Milestone, record.plan.schedule),
    )
    measurands = {measurand.id: measurand for measurand in plan.measurands}
    outcome = Outcome(
        plan,
        tuple(_series(series, measurands[series.measurand]) for series in record.results),
        source="issued",
        provider=_made(
            Provider,
            provider,
            logo=Path(provider.logo) if provider.logo else None,
            units=frozenset(provider.units),
        ),
        statements=_made(
            Statements, record.statements, departures=_each(Departure, record.statements.departures)
        ),
        revisions=tuple(map(_revision, record.revisions)),
        findings=tuple(map(_text, record.findings)),
        withheld_methods=tuple(record.withheld_methods),
    )
    _check_whole(record, outcome)
    return Record(
        outcome=outcome,
        recipients={id_: _made(Recipient, one) for id_, one in record.recipients.items()},
        may_name=frozenset(record.may_name),
        inputs=record.inputs,
        documents=record.documents,
        software=record.software,
        doubts=None if record.doubts is None else frozenset(record.doubts),
        previous=record.previous,
        format=stored_format,
    )


def _check_whole(record: stored.StoredRecord, outcome: Outcome) -> None:
    """What the pages rely on, and the schema cannot say."""
    planned = [(m.id, level) for m in outcome.plan.measurands for level in m.levels or (None,)]
    if [result.series.key for result in outcome.results] != planned:
        raise ValueError("its series are not those of its plan")
    scored = {key for key, one in outcome.by_series.items() if one.assigned}
    for result in outcome.results:
        for note in (note for one in result.with_groups for note in one.notes):
            # This fails for a fact that has no words.
            wording_for().note(note, result)
        if result.youden and (result.series.measurand.id, result.youden.other_level) not in scored:
            raise ValueError("a level is paired with one that has no scores")
    certificates = {one.certificate for one in record.recipients.values() if one.certificate}
    if not certificates <= record.documents.keys():
        raise ValueError("a certificate is not among its documents")


def _made(kind: type[T], source: stored.Schema, **given: object) -> T:
    """From the fields given, and the stored ones of the other names."""
    return kind(**vars(source) | given)


def _each(kind: type[T], sources: Sequence[stored.Schema]) -> tuple[T, ...]:
    return tuple(_made(kind, source) for source in sources)


def _measurand(measurand: stored.StoredMeasurand) -> Measurand:
    unit = _made(Unit, measurand.unit, pint=unit_named(measurand.unit.pint))
    return _made(Measurand, measurand, unit=unit)


def _measured(
    kind: type[T], source: stored.Schema, unit: Unit, values: str = "", spreads: str = ""
) -> T:
    """`values` and `spreads` name the fields that are quantities in the model."""
    made: dict[str, Any] = {}
    for names, quantity in ((values, unit.value), (spreads, unit.spread)):
        numbers = {name: getattr(source, name) for name in names.split()}
        made |= {name: None if x is None else quantity(x) for name, x in numbers.items()}
    if isinstance(source, stored.StoredHomogeneity | stored.StoredStability):
        made["items"] = _each(Item, source.items)
    return _made(kind, source, **made)


def _optional(kind: type[T], source: stored.Schema | None, unit: Unit, *names: str) -> T | None:
    return None if source is None else _measured(kind, source, unit, *names)


def _series(series: stored.StoredSeries, measurand: Measurand) -> figures.SeriesEvaluation:
    rules = series.settings
    unit = SCALES[rules.scale].unit(measurand.unit)
    settings = _made(
        Settings,
        rules,
        assigned_value=_assignment(rules.assigned_value, measurand.unit),
        sigma_pt=_measured(SigmaRule, rules.sigma_pt, unit, "", "value s_R s_r minimum maximum"),
        tolerance=_optional(Tolerance, rules.tolerance, unit, "", "value"),
    )
    return figures.SeriesEvaluation(
        series=Series(measurand, series.level, settings),
        cancelled=series.cancelled,
        mandel=_made(figures.Indicators, series.mandel),
        assigned_kept=series.assigned_kept,
        participants=_rows(series, unit),
        decisions=tuple(_measured(Decision, d, measurand.unit, "value") for d in series.decisions),
        homogeneity=_optional(
            figures.Homogeneity,
            series.homogeneity,
            unit,
            "mean",
            "s_x s_w s_s limit extended_limit",
        ),
        stability=_optional(figures.Stability, series.stability, unit, "mean", "difference limit"),
        methods=tuple(
            _measured(figures.MethodSummary, method, unit, "median mean", "s difference")
            for method in series.methods
        ),
        modes=_optional(figures.Modes, series.modes, unit, "low high"),
        youden=_optional(figures.Youden, series.youden, unit),
        assigned_category=_optional(figures.AssignedCategory, series.assigned_category, unit),
        groups=tuple(figures.Group(method=g.method, **_assessed(g, unit)) for g in series.groups),
        **_assessed(series, unit),
    )


def _assessed(one: stored.StoredSeries | stored.StoredGroup, unit: Unit) -> dict[str, Any]:
    return {
        "tests": _each(figures.OutlierTest, one.tests),
        "precision": _measured(figures.Precision, one.precision, unit, "mean", "s_r s_L s_R r R"),
        "assigned": _optional(figures.AssignedValue, one.assigned, unit, "value", "u U"),
        "sigma_pt": None if one.sigma_pt is None else unit.spread(one.sigma_pt),
        "tolerance": None if one.tolerance is None else unit.spread(one.tolerance),
        "score": one.score,
        "sigma_p": one.sigma_p,
        "notes": tuple(map(_note, one.notes)),
    }


def _assignment(method: stored.StoredAssignment, unit: Unit) -> Assignment:
    match method:
        case stored.StoredReference():
            U = None if method.U is None else unit.spread(method.U)
            return Reference(unit.value(method.value), U, method.k)
        case stored.StoredReferenceCategory():
            return ReferenceCategory(method.category)
        case stored.StoredExperts():
            return Experts(method.participants)
        case stored.StoredHorn():
            return Horn(method.t_L, method.quantile)
    return BARE_METHODS[method.method]


def _rows(series: stored.StoredSeries, unit: Unit) -> tuple[figures.Performance, ...]:
    rows = series.participants
    scores = {group.method: group.score for group in series.groups}

    def rated_by(row: stored.StoredRow) -> RatedBy:
        if row.rating and row.limit_z:
            return "limit_z"
        return scores[row.group] if row.group else series.score

    made = []
    for row in rows:
        cell = row.cell
        fields = (
            tuple(getattr(one, name) for one in cell.results)
            for name in stored.StoredResult.model_fields
        )
        made.append(
            figures.Performance(
                id=row.id,
                state=row.state,
                cell=Cell._make([row.id, *fields, cell.U, cell.relative_U, cell.k, cell.method]),
                dropped=frozenset(row.dropped),
                corrected=row.corrected,
                n=row.n,
                unit=unit,
                mean_magnitude=row.mean,
                s_magnitude=row.s,
                u_magnitude=row.u,
                U_magnitude=row.U,
                h=row.h,
                k=row.k,
                z=row.z,
                z_prime=row.z_prime,
                zeta=row.zeta,
                En=row.En,
                rating=row.rating,
                zeta_rating=row.zeta_rating,
                rated_by=rated_by(row),
                signal=row.signal,
                P_A=row.P_A,
                limit_z=row.limit_z,
                category=row.category,
                group=row.group,
            )
        )
    return tuple(made)


def _note(source: stored.StoredNote) -> Note:
    note = _made(Note, source)
    if set(note.facts) != set(note.kind.facts):
        raise ValueError(f"the note {note.code} has other facts")
    return note


def _text(text: str | list[stored.StoredSpan]) -> Text:
    return text if isinstance(text, str) else Rich(_each(Span, text))


def _revision(revision: stored.StoredRevision) -> Revision:
    changes = tuple(
        _made(
            Change,
            change,
            before=_made(figures.Standing, change.before),
            after=_made(figures.Standing, change.after),
        )
        for change in revision.changes
    )
    return _made(
        Revision,
        revision,
        changes=changes,
        reassigned=frozenset(revision.reassigned),
        approval=revision.approval and _made(SignOff, revision.approval),
    )
