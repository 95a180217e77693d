"""An evaluation as tidy pandas tables, under the JSON's names."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ptsite.disclose.participants import shown_series
from ptsite.errors import Place
from ptsite.model.evaluation import Evaluation, SeriesEvaluation
from ptsite.model.round import Round
from ptsite.render.tables.as_json import series_json

_SERIES = "measurand level unit"
_COLUMNS = {
    "scores": f"{_SERIES} participant state n mean s u U h k z z_prime zeta En score rating "
    "zeta_rating",
    "series": f"{_SERIES} method X u_X sigma_pt score p mean s_r s_L s_R r R h_5 h_1 k_5 k_1",
    "results": f"{_SERIES} participant replicate sent sent_unit value use U k method",
    "tests": "measurand level test pass p participant second_participant replicate statistic "
    "critical_5 critical_1 verdict consequence",
    "decisions": "measurand level participant replicate action value reason",
    "items": f"{_SERIES} study g mean s_x s_w s_s difference limit sufficient extended_limit "
    "extended_sufficient",
    "methods": f"{_SERIES} method participants p median mean s difference signals",
}


def evaluation_tables(evaluation: Evaluation) -> dict[str, pd.DataFrame]:
    """The tables scores, series, results, tests, decisions, items and methods.

    Figures are in the row's unit.
    """
    return frames_of(shown_series(evaluation.results))


def frames_of(results: Sequence[SeriesEvaluation]) -> dict[str, pd.DataFrame]:
    records: dict[str, list[dict[str, Any]]] = {name: [] for name in _COLUMNS}
    for result in results:
        series = series_json(result)
        key = {name: series[name] for name in ("measurand", "level", "unit", "score")}
        assigned = series["assigned"] or {}
        records["scores"] += [
            key | row | {"participant": row["id"]} for row in series["participants"]
        ]
        records["series"].append(
            key
            | series["precision"]
            | series["mandel"]
            | {"method": assigned.get("method"), "X": assigned.get("value")}
            | {"u_X": assigned.get("u"), "sigma_pt": series["sigma_pt"]}
        )
        records["results"] += [key | row for row in _results(result)]
        records["tests"] += [key | test for test in series["tests"]]
        records["decisions"] += [
            vars(decision) | key | {"value": getattr(decision.value, "magnitude", None)}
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
    frames = {name: pd.DataFrame(records[name], columns=_COLUMNS[name].split()) for name in records}
    return {
        name: frame.astype({"replicate": "Int64"}) if "replicate" in frame else frame
        for name, frame in frames.items()
    }


def _results(result: SeriesEvaluation) -> Iterator[dict[str, Any]]:
    for row in result.participants:
        for one in row.results:
            yield {
                "participant": row.id,
                "replicate": one.replicate,
                "sent": one.sent,
                "sent_unit": one.sent_unit or str(result.series.measurand.unit),
                "value": one.value,
                "use": one.use,
                "U": row.U_magnitude,
                "k": None if row.U_magnitude is None else row.cell.k,
                "method": row.cell.method,
            }


def with_places(results: pd.DataFrame, inputs: Round | None, folder: Path) -> pd.DataFrame:
    """For the coordinator alone, since a file's name can be a laboratory's."""
    places = {
        (*key, cell.participant, replicate): inputs.table.place(cell, replicate)
        for key, cells in (inputs.cells.items() if inputs else ())
        for cell in cells
        for replicate in cell.replicates
        if inputs
    }
    keys = results[["measurand", "level", "participant", "replicate"]].astype(object)
    found = [
        places.get(key) for key in keys.where(keys.notna(), None).itertuples(index=False, name=None)
    ]
    where = [_where(one, folder) if one else (None,) * 3 for one in found]
    return results.join(pd.DataFrame(where, columns=["file", "sheet", "cell"]))


def answers_table(inputs: Round, folder: Path) -> pd.DataFrame:
    """For the coordinator alone."""
    rows = [
        (one.participant, one.question.id, one.question.ask, one.text, *_where(one.place, folder))
        for one in inputs.answers
    ]
    columns = ["participant", "question", "ask", "answer", "file", "sheet", "cell"]
    return pd.DataFrame(rows, columns=columns)


def _where(place: Place, folder: Path) -> tuple[str, str | None, str | None]:
    return place.file.relative_to(folder).as_posix(), place.sheet, place.cell
