"""An evaluation as tidy pandas tables, under the JSON's names."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ptsite.disclose.participants import shown_series
from ptsite.errors import Place
from ptsite.model.evaluation import Evaluation, SeriesEvaluation
from ptsite.model.round import Round
from ptsite.model.scores import SCORE_NAMES
from ptsite.render.tables.as_json import series_json

_SERIES = "measurand level unit"
_RANGE = "satisfactory_low satisfactory_high"
_COLUMNS = {
    "scores": f"{_SERIES} participant state n mean s u U h k z z_prime zeta En score rating "
    "zeta_rating scale D D_percent P_A limit_z category group signal",
    "series": f"{_SERIES} method X u_X sigma_pt score p mean s_r s_L s_R r R h_5 h_1 k_5 k_1 "
    f"scale tolerance category agreement {_RANGE}",
    "results": f"{_SERIES} participant replicate sent sent_unit value use U k method category",
    "tests": "measurand level test pass p participant second_participant replicate statistic "
    "critical_5 critical_1 verdict consequence group",
    "decisions": "measurand level participant replicate action value reason",
    "items": f"{_SERIES} study g mean s_x s_w s_s difference limit sufficient extended_limit "
    "extended_sufficient scale",
    "methods": f"{_SERIES} method participants p median mean s difference signals scale",
    "groups": f"{_SERIES} group method X u_X sigma_pt score p scale tolerance {_RANGE}",
}


def evaluation_tables(evaluation: Evaluation) -> dict[str, pd.DataFrame]:
    """Return the figures as tidy tables.

    Parameters
    ----------
    evaluation
        What `outcome` or `evaluate_round` gave.

    Returns
    -------
    dict
        The data frames scores, series, results, tests, decisions, items, methods and groups.
        Figures are in the row's unit, on its scale.

    Examples
    --------
    >>> scores = ptsite.evaluation_tables(ptsite.outcome("rounds/zo-2026-1"))["scores"]
    >>> list(scores.columns[:4])
    ['measurand', 'level', 'unit', 'participant']
    """
    return frames_of(shown_series(evaluation.results))


def frames_of(results: Sequence[SeriesEvaluation]) -> dict[str, pd.DataFrame]:
    records: dict[str, list[dict[str, Any]]] = {name: [] for name in _COLUMNS}
    for result in results:
        series, measurand = series_json(result), result.series.measurand
        key = {name: series[name] for name in ("measurand", "level", "unit", "score", "scale")}
        scores = {group["method"]: {"score": group["score"]} for group in series["groups"]}
        records["scores"] += [
            key | row | {"participant": row["id"]} | scores.get(row["group"], {})
            for row in series["participants"]
        ]
        records["series"].append(key | series["precision"] | series["mandel"] | _basis(series))
        records["results"] += [key | row for row in _results(result)]
        records["tests"] += [key | test for test in series["tests"]]
        for group in series["groups"]:
            named = key | {"group": group["method"]}
            records["groups"].append(named | {"p": group["p"]} | _basis(group))
            records["tests"] += [named | test for test in group["tests"]]
        records["decisions"] += [
            vars(decision)
            | key
            | {
                "value": None
                if decision.value is None
                else measurand.figure(decision.value.magnitude)
            }
            for decision in result.decisions
        ]
        records["items"] += [
            key | series[study] | {"study": study}
            for study in ("homogeneity", "stability")
            if series[study]
        ]
        records["methods"] += [
            key | summary | {"participants": len(summary["participants"])}
            for summary in series["methods"]
        ]
    frames = {}
    for name, columns in _COLUMNS.items():
        # A later score comes last, so that no column moves in users' spreadsheets.
        headings = dict.fromkeys([*columns.split(), *(SCORE_NAMES if name == "scores" else ())])
        frame = pd.DataFrame(records[name], columns=list(headings))
        frames[name] = frame.astype({"replicate": "Int64"}) if "replicate" in frame else frame
    return frames


def _basis(assessed: dict[str, Any]) -> dict[str, Any]:
    """Return the columns that come from the JSON of a series or a group."""
    assigned = assessed["assigned"] or {}
    return (
        {name: assigned.get(name) for name in ("method", "category", "agreement")}
        | {"X": assigned.get("value"), "u_X": assigned.get("u")}
        | {name: assessed[name] for name in ("sigma_pt", "tolerance", "score")}
        | {f"satisfactory_{end}": x for end, x in (assessed["satisfactory"] or {}).items()}
    )


def _results(result: SeriesEvaluation) -> Iterator[dict[str, Any]]:
    """Yield a row for each replicate, in the measurand's unit on any scale."""
    measurand, scale = result.series.measurand, result.series.scale
    unit = None if measurand.categories else str(measurand.unit)
    for row in result.participants:
        U = row.U_magnitude and row.U_magnitude / scale.slope(row.mean_magnitude or 0.0)
        for sent in row.results:
            yield {
                "participant": row.id,
                "replicate": sent.replicate,
                "sent": sent.sent,
                "sent_unit": sent.sent_unit or unit,
                "value": None if measurand.categories else sent.value,
                "use": sent.use,
                "U": U and (row.cell.U or U),
                "k": None if U is None else row.cell.k,
                "method": row.cell.method,
                "category": row.category,
            }


def with_places(results: pd.DataFrame, inputs: Round | None, folder: Path) -> pd.DataFrame:
    """Add each result's place. It is for the coordinator alone: a file's name can be a lab's."""
    places = {}
    if inputs:
        names = ("series", "participant", "replicate", "sheet", "line", "column")
        rows = zip(*(inputs.table.frame[name].tolist() for name in names), strict=True)
        places = {
            (*inputs.table.keys[series], id_, replicate): sheet.at(line, f"{column}{line}")
            for series, id_, replicate, sheet, line, column in rows
        }
    keys = results[["measurand", "level", "participant", "replicate"]].astype(object)
    found = [
        places.get(key) for key in keys.where(keys.notna(), None).itertuples(index=False, name=None)
    ]
    where = [_where(place, folder) if place else (None,) * 3 for place in found]
    return results.join(pd.DataFrame(where, columns=["file", "sheet", "cell"]))


def answers_table(inputs: Round, folder: Path) -> pd.DataFrame:
    """Tabulate the answers, for the coordinator alone."""
    rows = [
        (
            answer.participant,
            answer.question.id,
            answer.question.ask,
            answer.text,
            *_where(answer.place, folder),
        )
        for answer in inputs.answers
    ]
    columns = ["participant", "question", "ask", "answer", "file", "sheet", "cell"]
    return pd.DataFrame(rows, columns=columns)


def _where(place: Place, folder: Path) -> tuple[str, str | None, str | None]:
    return place.file.relative_to(folder).as_posix(), place.sheet, place.cell
