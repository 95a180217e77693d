"""What the reader makes of one typed cell, in the terms of typed.json, which the form shares."""

import csv
import io
import json
from pathlib import Path

import ptsite
from tests.support import STRENGTH, write_round

VECTORS = json.loads(Path(__file__).with_name("typed.json").read_text(encoding="utf-8"))


def as_read(folder, kind, marks, unit, typed, **_):
    """Other participants' results show the decimal marks."""
    own = {"result": "50", "U": "", "k": ""} | {"U": "1" * (kind == "k"), kind: typed}
    rows = [["participant", "measurand", "value", "U", "k"], ["A", "fc", *own.values()]]
    rows += ([f"B{n}", "fc", f"50{mark}5", "", ""] for n, mark in enumerate(marks))
    csv.writer(text := io.StringIO(), delimiter=";").writerows(rows)
    write_round(folder, text.getvalue(), measurands=[STRENGTH | {"unit": unit}])
    try:
        (cells,) = ptsite.read_round(folder).cells.values()
    except ptsite.InputError:
        return "refused"
    (cell,) = (one for one in cells if one.participant == "A")
    if kind == "result":
        return next((one.sent for one in cell.results if one.sent), None)
    if cell.relative_U:
        return f"{100 * cell.relative_U:g} % rel"
    figure = cell.k if kind == "k" else cell.U
    return figure and f"{getattr(figure, 'magnitude', figure):g}"
