"""A report's tables as files."""

from collections.abc import Sequence

import pandas as pd

from ptsite.compose.blocks import Downloads
from ptsite.language.wording import Wording
from ptsite.model.evaluation import SeriesEvaluation
from ptsite.model.plan import Plan
from ptsite.render.tables.frames import frames_of
from ptsite.render.tables.spreadsheets import csv_bytes, workbook_bytes
from ptsite.slugs import slug_of


def table_files(
    plan: Plan, results: Sequence[SeriesEvaluation], w: Wording
) -> tuple[Downloads, dict[str, bytes]]:
    stem, frames = slug_of(plan.folder), frames_of(results)
    files = {f"{stem}.xlsx": report_workbook(plan, frames, w)}
    labels = [w("download.workbook")]
    for name, frame in frames.items():
        if len(frame):
            files[f"{stem}-{name}.csv"] = csv_bytes(frame)
            labels.append(w(f"download.{name}"))
    return Downloads(tuple(zip(files, labels, strict=True)), w("download.zeros")), files


def report_workbook(plan: Plan, frames: dict[str, pd.DataFrame], w: Wording) -> bytes:
    about = {"code": plan.code, "title": plan.title}
    if plan.simulated:
        about["simulated"] = w.plain("simulated")
    return workbook_bytes(frames | {"about": pd.DataFrame([about])})
