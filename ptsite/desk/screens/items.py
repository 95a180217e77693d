"""Items: the studies and their verdicts, and the labels and letters of the parcels."""

import csv
import io
from pathlib import Path

from flask import Response, abort, request
from pypdf import PdfWriter

from ptsite.compose.report.items import items_section, judged_format
from ptsite.compose.report.outline import series_title
from ptsite.desk.actions import Submission, action, screens
from ptsite.desk.jobs import Done
from ptsite.desk.pages import download, screen, url
from ptsite.desk.state import desk, words
from ptsite.errors import Faults
from ptsite.model.workflow import JudgedItems
from ptsite.read.tables.table import table_files
from ptsite.workflow import dispatching
from ptsite.workflow.item_studies import judge_items
from ptsite.workflow.round_inputs import STUDIES, save_study
from ptsite.workflow.table_edits import for_excel, inert_cell

_ITEMS_IN_A_PATTERN = 10


@screens.get("/rounds/<name>/items")
def items(name: str) -> str:
    at, faults, w = desk().round(name).at, Faults(), words()
    kept = {study: table_files(at.folder, study) for study in STUDIES}
    given = {
        key[6:]: x for key, x in request.args.items() if key.startswith("sigma ") and x.strip()
    }
    judged: list[JudgedItems] = []
    with faults.gathering():
        judged = (
            judge_items(at, [f"{k}={x}" for k, x in given.items()]) if kept["homogeneity"] else []
        )
    studies = [
        {
            "judged": own,
            "title": series_title(own.series),
            "sigma": fmt.spread(own.sigma_pt, unit=True),
            "section": items_section(own, fmt),
        }
        for own in judged
        for fmt in [judged_format(own, w)]
    ]
    tasks = [task for _, task in at.tasks()]
    return screen(
        "items.html",
        kept=kept,
        given=given,
        studies=studies,
        faults=faults.errors,
        tasks=tasks,
        lacking=sum(not task.items for task in tasks),
        papers=sorted(_papers(name)),
    )


def _papers(name: str) -> dict[str, Path]:
    return {path.name: path for path in desk().outbox(name).glob("*.pdf")}


@screens.get("/rounds/<name>/papers/<file>")
def paper(name: str, file: str) -> Response:
    path = _papers(desk().round_folder(name).name).get(file) or abort(404)
    return download(file, path.read_bytes(), "application/pdf")


@screens.get("/rounds/<name>/letters.pdf")
def letters(name: str) -> Response:
    """Send all letters as one file, to be printed in one go."""
    papers, joined = _papers(desk().round_folder(name).name), PdfWriter()
    for file in sorted(file for file in papers if file.startswith(f"{name}-letter-")):
        joined.append(papers[file])
    joined.write(content := io.BytesIO())
    return download(f"{name}-letters.pdf", content.getvalue(), "application/pdf")


@screens.get("/rounds/<name>/study.csv")
def study_pattern(name: str) -> Response:
    rows = (
        [str(item), inert_cell(series.measurand.id), inert_cell(series.level or ""), "", ""]
        for series in desk().round(name).at.file.series
        if not series.measurand.categories
        for item in range(1, _ITEMS_IN_A_PATTERN + 1)
    )
    writer = csv.writer(text := io.StringIO())
    writer.writerows([["item", "measurand", "level", "value 1", "value 2"], *rows])
    return download(f"{name}-study.csv", for_excel(text.getvalue()))


@action("/rounds/<name>/study/<study>")
def take_study(sent: Submission, name: str, study: str) -> Done:
    known = next((own for own in STUDIES if own == study), None) or abort(404)
    (path, *_) = sent.files("study")
    with sent.round(name) as at:
        save_study(at, known, path)
    return Done(url("items"), [words()("desk.saved")])


@action("/rounds/<name>/dispatch")
def allot(sent: Submission, name: str) -> Done:
    replacing = (sent.required("id"), sent.required("reason")) if "id" in sent.typed else None
    listed = next(iter(sent.files("list", is_required=False)), None)
    with sent.round(name) as at:
        whole, fresh = dispatching.dispatch(at, desk().outbox(name), listed, replacing)
    pieces = sum(len(parcel.participation.items) for parcel in fresh)
    said = words()("desk.items.allotted", pieces=pieces, ids=len(fresh), parcels=len(whole))
    return Done(url("items", _anchor="papers"), [said])
