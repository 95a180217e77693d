"""Measurands as a spreadsheet has them: a table whose headings are their keys."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ptsite.errors import Faults, InputError, Place, Unreadable, quoted
from ptsite.language.headings import headings
from ptsite.read.files import printable_only
from ptsite.read.plans.schema import EvaluationForm, MeasurandForm
from ptsite.read.tables.headers import Layout
from ptsite.read.tables.table import InputTable, checked, read_tables
from ptsite.read.yaml_file import read_yaml

LIST_KEYS = ("levels", "categories", "methods", "also")
_SETTINGS = ("evaluation", *EvaluationForm.model_fields)
MEASURANDS = Layout(
    {key: headings(f"measurands.{key}") for key in (*MeasurandForm.model_fields, *_SETTINGS)},
    required=("id", "name"),
    has_names=True,
)


def items_in(text: str) -> list[str]:
    """Split a typed list. Semicolons part its items if it has any, and otherwise commas."""
    if re.search("[;\n]", text):
        items = re.split("[;\n]", text)
    elif re.search("[0-9],[0-9]", text) and not re.fullmatch("[^,]*,[0-9][^,]*[^,0-9 ]", text):
        items = re.split(", ", text)
        if len(items) == 1 or any(item.count(",") > 1 for item in items):
            raise Unreadable(
                f"a comma in {quoted(text)} may be a decimal comma, or part two items.",
                "Put a semicolon after each item.",
            )
    else:
        items = re.split("(?<![0-9]),|,(?![0-9])", text)
    return [" ".join(item.split()) for item in items if item.strip()]


def read_measurands(path: Path, faults: Faults) -> Iterator[tuple[dict[str, Any], InputTable, int]]:
    """Yield each row's keys as round.yml has them, with its table and line."""
    for table in read_tables(path, MEASURANDS, faults):
        for line, cells in table.rows:
            keys: dict[str, Any] = {}
            for column in table.columns:
                with faults.reading(table.at(line, column)):
                    typed = checked(table.cell(cells, column))
                    if text := printable_only(typed, table.at(line, column), faults).strip():
                        _add(keys, column, text, table.place)
            if keys:
                yield keys, table, line


def _add(keys: dict[str, Any], column: str, text: str, place: Place) -> None:
    if column not in _SETTINGS:
        keys[column] = items_in(text) if column in LIST_KEYS else text
        return
    try:
        value = read_yaml(place.file, Faults(), text).content
    except InputError:
        value = None
    if value is None or (column == "evaluation" and not isinstance(value, dict)):
        remedy = "Write it as in round.yml, such as {sigma_pt: {percent: 2}}."
        raise Unreadable(f"{quoted(text)} is no setting.", remedy)
    own = value if column == "evaluation" else {column: value}
    keys["evaluation"] = keys.get("evaluation", {}) | own
