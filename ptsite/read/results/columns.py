"""The columns of a table of results, and of a study."""

import re

from ptsite.errors import Faults, quoted
from ptsite.language.headings import column_headings, headings
from ptsite.model.returns import FORM_HEADINGS
from ptsite.read.tables.headers import Layout, heading_key
from ptsite.read.tables.table import InputTable

RESULTS = Layout(
    column_headings("results", "participant measurand level value unit U k replicate method"),
    required=("participant", "measurand", "value"),
    numbered="value",
    numbered_synonyms=headings("results.numbered"),
    figures=("value", "U"),
    unread=(*headings("results.unread"), *FORM_HEADINGS),
)
STUDY = Layout(
    column_headings("study", "item") | column_headings("results", "measurand level value unit"),
    required=("item", "measurand", "value"),
    numbered="value",
    numbered_synonyms=RESULTS.numbered_synonyms,
    unread=headings("study.unread"),
)
ANSWERS = Layout(column_headings("results", "participant"), required=("participant",))
"""The layout of a table with answers alone."""
QUALIFIER = "qualifier"
OF_A_SERIES = ("U", "k", "unit", "method")
"""What is said once of all a participant's replicates."""

_EXPANDED = tuple(map(heading_key, headings("expanded")))
_UNCERTAINTY_WORDS = tuple(map(heading_key, headings("uncertainty")))


def value_columns(table: InputTable, faults: Faults) -> dict[str, int | None]:
    """Return the columns that hold results, each with its replicate, or None in a long table."""
    wide = {name: int(name.split()[1]) for name in table.columns if name.startswith("value ")}
    for name in ("value", "replicate"):
        if wide and name in table.columns:
            faults.error(
                table.at(table.header_line, name),
                f"{quoted(table.headings[table.columns[name]])} stands beside numbered values.",
                "Use one row for each replicate, or value 1, value 2, … in one row; not both.",
            )
    return dict(sorted(wide.items(), key=lambda item: item[1])) if wide else {"value": None}


def might_be_standard_uncertainty(table: InputTable) -> bool:
    heading = table.cell(table.headings, "U")
    says_expanded = heading_key(heading).startswith(_EXPANDED)
    return bool(re.search(r"\bu\b", heading)) and not says_expanded


def check_uncertainty_heading(table: InputTable, faults: Faults) -> None:
    if might_be_standard_uncertainty(table) and "k" not in table.columns:
        faults.error(
            table.at(table.header_line, "U"),
            f"a column headed {quoted(table.cell(table.headings, 'U'))} might hold a standard "
            "or an expanded uncertainty.",
            'Head it "U" if it is expanded, or add a column "k" (1 for a standard uncertainty).',
        )
    if "U" in table.columns:
        return
    for heading in table.headings:
        if any(word in heading_key(heading) for word in _UNCERTAINTY_WORDS):
            faults.error(
                table.place.at(table.header_line),
                f"the column {quoted(heading)} would not be read.",
                'Head it "U", with a column "k" if that is not 2 (1 for a standard uncertainty).',
            )
