"""An evaluation as JSON. Programs rely on these names: add to them, and never change one."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from ptsite.language.wording import wording_for
from ptsite.model.desk import JudgedItems
from ptsite.model.evaluation import (
    Evaluation,
    Homogeneity,
    MethodSummary,
    Modes,
    OutlierTest,
    Performance,
    SeriesEvaluation,
    Stability,
)
from ptsite.units import Quantity

JSON_FORMAT = 1


def evaluation_json(evaluation: Evaluation) -> dict[str, Any]:
    """Figures are unrounded and in the measurand's unit; an undefined one is None."""
    plan = evaluation.plan
    return {
        "format": JSON_FORMAT,
        "code": plan.code,
        "title": plan.title,
        "status": plan.status,
        "simulated": plan.simulated,
        "results": [series_json(result) for result in evaluation.results],
    }


def series_json(result: SeriesEvaluation) -> dict[str, Any]:
    series, assigned, w = result.series, result.assigned, wording_for()
    return {
        "measurand": series.measurand.id,
        "level": series.level,
        "unit": str(series.measurand.unit),
        "mandel": asdict(result.mandel),
        "tests": [_test(test) for test in result.tests],
        "precision": {"p": result.precision.p}
        | _magnitudes(result.precision, ("mean", "s_r", "s_L", "s_R", "r", "R")),
        "assigned": assigned
        and {"method": assigned.method} | _magnitudes(assigned, ("value", "u", "U")),
        "sigma_pt": _magnitude(result.sigma_pt),
        "score": result.score,
        "participants": [_participant(row) for row in result.participants],
        "homogeneity": result.homogeneity and _homogeneity(result.homogeneity),
        "stability": result.stability and _stability(result.stability),
        "methods": [_method(summary) for summary in result.methods],
        "modes": result.modes and _modes(result.modes),
        "youden": result.youden and asdict(result.youden),
        "notes": [{"code": note.code, "text": str(w.note(note, result))} for note in result.notes],
    }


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


def _participant(row: Performance) -> dict[str, Any]:
    return {
        "id": row.id,
        "state": row.state,
        "n": row.n,
        "mean": row.mean_magnitude,
        "s": row.s_magnitude,
        "u": row.u_magnitude,
        "U": row.U_magnitude,
        "h": row.h,
        "k": row.k,
        "z": row.z,
        "z_prime": row.z_prime,
        "zeta": row.zeta,
        "En": row.En,
        "rating": row.rating,
        "zeta_rating": row.zeta_rating,
    }


def items_json(code: str, judged: Iterable[JudgedItems]) -> dict[str, Any]:
    results = [
        {
            "measurand": one.series.measurand.id,
            "level": one.series.level,
            "unit": str(one.series.measurand.unit),
            "sigma_pt": _magnitude(one.sigma_pt),
            "sigma_pt_source": one.source,
            "sigma_pt_round": one.round,
            "homogeneity": _homogeneity(one.homogeneity),
            "stability": one.stability and _stability(one.stability),
        }
        for one in judged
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
