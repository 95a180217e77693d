"""A plan's and a report's content as plain data, to tell later whether it has changed.

Stored plans and approvals rest on these names. What is empty is left out, so that a new key
changes nothing for a round that does not use it.
"""

from collections.abc import Iterable, Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import pint

from ptsite.model.evaluation import Performance, SeriesEvaluation
from ptsite.model.outcome import Outcome
from ptsite.model.plan import Plan
from ptsite.model.settings import Series
from ptsite.records.chain import json_digest
from ptsite.records.digests import content_digest
from ptsite.rounding import SCORE_DECIMALS, rounded
from ptsite.units import Unit

_OF_A_PLAN = (
    "code title scheme language visibility simulated "
    "minimum_participants maximum_participants coordinator prose how_to_join"
)
_OF_A_MEASURAND = (
    "name unit replicates levels standard part item instructions specification quantity pieces "
    "categories methods level_replicates"
)
_SETTINGS = "assigned_value sigma_pt score exclude_outliers score_outliers minimum_participants"
_OPTIONS = "tolerance rate_limits by_method scale agreement within"
_STATEMENTS = "commentary authorised_by items subcontracted traceability appeals departures"


def plan_facts(plan: Plan) -> dict[str, Any]:
    dates = {
        milestone.name: [str(milestone.start), str(milestone.end)] for milestone in plan.schedule
    }
    measurands = {
        f"measurand {measurand.id}": facts_of(measurand, _OF_A_MEASURAND)
        | _if_set(measurand, "kind")
        for measurand in plan.measurands
    }
    return facts_of(plan, _OF_A_PLAN) | {"dates": dates} | measurands


def settings_facts(series: Iterable[Series]) -> dict[str, dict[str, Any]]:
    """Return each series' settings as plain data, by its label."""
    made = {}
    for s in series:
        made[s.label] = facts = facts_of(s.settings, _SETTINGS) | _if_set(s.settings, _OPTIONS)
        method = facts["assigned_value"]
        facts["assigned_value"] = [method.pop("name"), method or None]
    return made


def facts_of(holder: object, names: str) -> dict[str, Any]:
    return _filled({name: getattr(holder, name) for name in names.split()})


def _if_set(holder: object, names: str) -> dict[str, Any]:
    """Return the facts of those named fields that differ from their defaults."""
    own = (name for name in names.split() if getattr(holder, name) != getattr(type(holder), name))
    return facts_of(holder, " ".join(own))


def approved_digest(outcome: Outcome, labs: Mapping[str, str]) -> str:
    """Return a digest of the figures as they are printed, and of every text. `labs` are by ID."""
    statements = outcome.statements
    return json_digest(
        [
            plan_facts(outcome.plan),
            facts_of(statements, _STATEMENTS),
            [content_digest(picture.content) for picture in statements.pictures],
            settings_facts(result.series for result in outcome.results),
            list(map(_figures, outcome.results)),
            sorted(labs.items()),
        ]
    )


def _figures(result: SeriesEvaluation) -> dict[str, Any]:
    studies = (result.homogeneity, result.stability)
    return _filled(
        {
            "basis": _basis(result),
            "groups": {method: _basis(group) for method, group in result.by_group.items()},
            "category": result.assigned_category and result.assigned_category.category,
            "decimals": result.series.measurand.decimals,
            "decisions": [
                facts_of(d, "action reason participant replicate value") for d in result.decisions
            ],
            "studies": [
                study and [[item.name, item.values] for item in study.items] for study in studies
            ],
            "rows": [_row(row) for row in result.participants],
        }
    )


def _basis(result: SeriesEvaluation) -> list[str | None]:
    """Return X, u(X) and σ_pt to seven digits, since another computer may differ in the last."""
    basis = [result.X, result.u_X, result.sigma_pt]
    return [f"{x.magnitude:.7g}" if isinstance(x, pint.Quantity) else None for x in basis]


def _row(row: Performance) -> list[Any]:
    scores = (row.main_score, row.zeta)
    return [
        facts_of(row, "id state rating"),
        facts_of(row.cell, "U relative_U k method"),
        [facts_of(result, "replicate sent sent_unit") for result in row.cell.results],
        [None if x is None else float(rounded(x, SCORE_DECIMALS)) + 0.0 for x in scores],
    ]


def _filled(content: Mapping[str, Any]) -> dict[str, Any]:
    plain = {name: _plain(value) for name, value in content.items()}
    return {name: value for name, value in plain.items() if value not in (None, [], {})}


def _plain(value: Any) -> Any:
    if isinstance(value, pint.Quantity):
        return f"{value.to_base_units().magnitude:.12g}"
    if isinstance(value, Unit):
        return value.spelling
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    if is_dataclass(value):
        return _filled({field.name: getattr(value, field.name) for field in fields(value)})
    return value
