"""An evaluation as JSON. Programs rely on these names: add to them, and never change one."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict
from typing import Any

from ptsite.language.wording import wording_for
from ptsite.model.doubts import Doubt, still_open
from ptsite.model.evaluation import (
    AssignedValue,
    Evaluation,
    Homogeneity,
    MethodSummary,
    Modes,
    OutlierTest,
    SeriesEvaluation,
    Stability,
)
from ptsite.model.scores import SCORE_NAMES
from ptsite.model.settings import Series
from ptsite.model.workflow import JudgedItems
from ptsite.render.json_text import json_bytes
from ptsite.units import Quantity

JSON_FORMAT = 1


def evaluation_json(evaluation: Evaluation) -> dict[str, Any]:
    """Return what `ptsite evaluate --json` prints.

    Parameters
    ----------
    evaluation
        What `outcome` or `evaluate_round` gave.

    Returns
    -------
    dict
        Figures are unrounded and in the measurand's unit. An undefined one is None.

    Examples
    --------
    >>> ptsite.evaluation_json(ptsite.outcome("rounds/zo-2026-1"))["format"]
    1
    """
    return _round(evaluation, list(map(series_json, evaluation.results)))


def json_pieces(evaluation: Evaluation) -> Iterator[bytes]:
    """Yield the same as UTF-8, a series at a time, so that a large round is never held whole."""
    before, key, after = json_bytes(_round(evaluation, [])).partition(b'"results":[')
    yield before + key
    for index, result in enumerate(evaluation.results):
        yield (b"," if index else b"") + json_bytes(series_json(result))
    yield after + b"\n"


def _round(evaluation: Evaluation, results: list[dict[str, Any]]) -> dict[str, Any]:
    plan = evaluation.plan
    return {
        "format": JSON_FORMAT,
        "code": plan.code,
        "title": plan.title,
        "status": plan.status,
        "simulated": plan.simulated,
        "results": results,
        "doubts": list(map(_doubt, still_open(evaluation.doubts))),
    }


def _doubt(doubt: Doubt) -> dict[str, Any]:
    (measurand, level), fault = doubt.series or (None, None), doubt.fault
    return {
        "kind": doubt.kind,
        "participant": doubt.participant,
        "item": doubt.item,
        "measurand": measurand,
        "level": level,
        "text": fault.problem,
        "remedy": "\n".join([fault.remedy, *fault.ways]),
    }


def series_json(result: SeriesEvaluation) -> dict[str, Any]:
    series, measurand = result.series, result.series.measurand
    return {
        "measurand": series.measurand.id,
        "level": series.level,
        "unit": None if measurand.categories else str(measurand.unit),
        "kind": measurand.kind,
        "categories": list(measurand.categories) or None,
        "scale": _scale(series),
        "mandel": asdict(result.mandel),
        "tests": [_test(test) for test in result.tests],
        "precision": {"p": result.precision.p}
        | _magnitudes(result.precision, ("mean", "s_r", "s_L", "s_R", "r", "R")),
        **_basis(result),
        "groups": [_group(group) for group in result.by_group.values()],
        "participants": _participants(result),
        "homogeneity": result.homogeneity and _homogeneity(result.homogeneity),
        "stability": result.stability and _stability(result.stability),
        "methods": [_method(summary) for summary in result.methods],
        "modes": result.modes and _modes(result.modes),
        "youden": result.youden and asdict(result.youden),
        "notes": _notes(result),
    }


def _scale(series: Series) -> str | None:
    return None if series.scale.is_linear else series.settings.scale


def _basis(result: SeriesEvaluation) -> dict[str, Any]:
    assigned: dict[str, Any] | None = None
    if found := result.assigned or result.assigned_category:
        assigned = {"method": found.method} | dict.fromkeys(
            ("value", "u", "U", "category", "agreement")
        )
        is_number = isinstance(found, AssignedValue)
        assigned |= _magnitudes(found, ("value", "u", "U")) if is_number else vars(found)
    ends = result.satisfactory_range()
    return {
        "assigned": assigned,
        "sigma_pt": _magnitude(result.sigma_pt),
        "tolerance": _magnitude(result.tolerance),
        "score": None if result.score == "category" else result.score,
        "satisfactory": dict(zip(("low", "high"), ends, strict=True)) if ends else None,
    }


def _group(group: SeriesEvaluation) -> dict[str, Any]:
    tests = [_test(test) for test in group.tests]
    return {
        "method": group.group,
        "p": group.precision.p,
        **_basis(group),
        "tests": tests,
        "notes": _notes(group),
    }


def _notes(result: SeriesEvaluation) -> list[dict[str, str]]:
    w = wording_for()
    return [{"code": note.code, "text": str(w.note(note, result))} for note in result.notes]


def _test(test: OutlierTest) -> dict[str, Any]:
    return {
        "test": test.test,
        "pass": test.pass_number,
        "p": test.p,
        "participant": test.participants[0],
        "second_participant": next(iter(test.participants[1:]), None),
        "replicate": test.replicate,
        "statistic": test.statistic,
        "critical_5": test.critical_5,
        "critical_1": test.critical_1,
        "verdict": test.verdict,
        "consequence": test.consequence,
    }


def _participants(result: SeriesEvaluation) -> list[dict[str, Any]]:
    def fields(*names: str, suffix: str = "") -> dict[str, Iterable[object]]:
        return {name: result.column(name + suffix) for name in names}

    of_group = {assessed.group: _magnitude(assessed.X) for assessed in result.with_groups}
    hidden = ("under_review", *([] if result.series.settings.score_outliers else ["outlier"]))
    assigned = [
        None if state in hidden else of_group[group]
        for state, group in result.columns("state", "group")
    ]
    differences = [
        None if X is None or mean is None else mean - X
        for mean, X in zip(result.column("mean_magnitude"), assigned, strict=True)
    ]
    columns = {
        **fields("id", "state", "n"),
        **fields("mean", "s", "u", "U", suffix="_magnitude"),
        **fields("h", "k", *SCORE_NAMES),
        "D": differences,
        "D_percent": [
            100 * D / abs(X) if X and D is not None else None
            for D, X in zip(differences, assigned, strict=True)
        ],
        **fields("limit_z", "category", "group", "rating", "zeta_rating"),
        "signal": [
            None if state == "under_review" else signal
            for state, signal in result.columns("state", "signal")
        ],
    }
    empty: dict[str, Any] = dict.fromkeys(columns)
    rows = [empty.copy() for _ in assigned]
    for name, column in columns.items():
        for row, value in zip(rows, column, strict=True):
            row[name] = value
    return rows


def items_json(code: str, judged: Iterable[JudgedItems]) -> dict[str, Any]:
    results = [
        {
            "measurand": items.series.measurand.id,
            "level": items.series.level,
            "unit": str(items.series.measurand.unit),
            "scale": _scale(items.series),
            "sigma_pt": _magnitude(items.sigma_pt),
            "sigma_pt_source": items.source,
            "sigma_pt_round": items.round,
            "homogeneity": _homogeneity(items.homogeneity),
            "stability": items.stability and _stability(items.stability),
        }
        for items in judged
    ]
    return {"format": 1, "code": code, "results": results}


def _homogeneity(study: Homogeneity) -> dict[str, Any]:
    return (
        {"g": len(study.items)}
        | _magnitudes(study, ("mean", "s_x", "s_w", "s_s", "limit", "extended_limit"))
        | {"sufficient": study.sufficient, "extended_sufficient": study.extended_sufficient}
    )


def _stability(study: Stability) -> dict[str, Any]:
    return (
        {"g": len(study.items)}
        | _magnitudes(study, ("mean", "difference", "limit"))
        | {"sufficient": study.sufficient}
    )


def _method(summary: MethodSummary) -> dict[str, Any]:
    return (
        {"method": summary.method, "participants": list(summary.participants)}
        | {"signals": summary.signals, "p": summary.p}
        | _magnitudes(summary, ("median", "mean", "s", "difference"))
    )


def _modes(modes: Modes) -> dict[str, Any]:
    counts = {"low_count": modes.low_count, "high_count": modes.high_count}
    return _magnitudes(modes, ("low", "high")) | counts


def _magnitudes(holder: object, names: Iterable[str]) -> dict[str, Any]:
    return {name: _magnitude(getattr(holder, name)) for name in names}


def _magnitude(quantity: Quantity | None) -> float | None:
    return None if quantity is None else float(quantity.magnitude)
