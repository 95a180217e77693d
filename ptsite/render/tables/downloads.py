"""The files that a page offers: a report's tables, and a participant's own results and scores."""

import csv
import io
from collections.abc import Mapping, Sequence

import pandas as pd

from ptsite.compose.blocks import Downloads
from ptsite.compose.own.verdict import OwnSeries
from ptsite.compose.report.outline import table_name
from ptsite.language.wording import Wording
from ptsite.model.evaluation import SeriesEvaluation
from ptsite.model.plan import Plan
from ptsite.render.tables.frames import frames_of
from ptsite.render.tables.spreadsheets import csv_bytes, inert, workbook_bytes
from ptsite.slugs import slug_of

_OWN_COLUMNS = (
    "participant measurand level unit sent state mean s U X u_X sigma_pt z z_prime zeta En score "
    "rating zeta_rating scale tolerance P_A limit_z category group assigned_category signal"
)


def own_csv(own: Sequence[OwnSeries]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    records = list(map(_record, own))
    writer.writerows(list(record) for record in records[:1])
    writer.writerows(map(inert, record.values()) for record in records)
    return text.getvalue().encode("utf-8-sig")


def _record(own: OwnSeries) -> dict[str, object]:
    result, row, assigned = own.result, own.row, own.result.assigned
    sent = (" ".join(filter(None, (x.sent, x.sent_unit))) for x in row.results)
    quantities = {
        "X": assigned.value if assigned else None,
        "u_X": assigned.u if assigned else None,
        "sigma_pt": result.sigma_pt,
    }
    return {
        "participant": row.id,
        "measurand": result.series.measurand.id,
        "level": result.series.level,
        "unit": None if result.series.measurand.categories else str(result.series.measurand.unit),
        "sent": "; ".join(sent),
        "state": row.state,
        "mean": row.mean_magnitude,
        "s": row.s_magnitude,
        "U": row.U_magnitude,
        **{name: None if x is None else x.magnitude for name, x in quantities.items()},
        **{name: getattr(row, name) for name in ("z", "z_prime", "zeta", "En")},
        "score": None if result.score == "category" else result.score,
        "rating": row.rating,
        "zeta_rating": row.zeta_rating,
        "scale": None if result.series.scale.is_linear else result.series.settings.scale,
        "tolerance": None if result.tolerance is None else result.tolerance.magnitude,
        **{name: getattr(row, name) for name in ("P_A", "limit_z", "category", "group")},
        "assigned_category": result.assigned_category and result.assigned_category.category,
        "signal": None if row.is_under_review else row.signal,
        # A later score comes last, so that no column moves in users' spreadsheets.
        **row.scores,
    }


def table_files(
    plan: Plan, results: Sequence[SeriesEvaluation], w: Wording
) -> tuple[Downloads, dict[str, bytes]]:
    stem, frames = slug_of(plan.folder), frames_of(results)
    key = column_key(frames, w)
    files = {f"{stem}.xlsx": report_workbook(plan, frames, key, w)}
    labels = [w("download.workbook")]
    for name, frame in (frames | {"key": key}).items():
        if len(frame):
            files[table_name(plan, name)] = csv_bytes(frame)
            labels.append(w(f"download.{name}"))
    return Downloads(tuple(zip(files, labels, strict=True)), w("download.zeros")), files


def column_key(frames: Mapping[str, pd.DataFrame], w: Wording) -> pd.DataFrame:
    """Say what each column means, in these tables and in a participant's own data."""
    columns = {name: list(frame.columns) for name, frame in frames.items() if len(frame)}
    meanings: dict[tuple[str, str], list[str]] = {}
    for table, names in (columns | {"own data": _OWN_COLUMNS.split()}).items():
        for name in names:
            keys = (f"column.{table}.{name}", f"column.{name}", f"meaning.{name}")
            if key := next((key for key in keys if key in w), None):
                meanings.setdefault((name, w.plain(key)), []).append(table)
    rows = [(name, meaning, ", ".join(tables)) for (name, meaning), tables in meanings.items()]
    return pd.DataFrame(rows, columns=["column", "meaning", "tables"])


def report_workbook(
    plan: Plan, frames: dict[str, pd.DataFrame], key: pd.DataFrame, w: Wording
) -> bytes:
    about = {"code": plan.code, "title": plan.title}
    if plan.simulated:
        about["simulated"] = w.plain("simulated")
    return workbook_bytes(frames | {"about": pd.DataFrame([about]), "key": key})
