"""The columns of a results table."""

import re

from ptsite.errors import Faults, quoted
from ptsite.read.tables.headers import Layout, heading_key
from ptsite.read.tables.table import InputTable

RESULTS = Layout(
    {
        "participant": "participant id, participant code, účastník, id účastníka, kód účastníka, "
        "číslo účastníka, id, lab id, lab code, laboratory id, laboratory code, kód laboratoře, "
        "lab, laboratory, laboratoř, code, kód",
        "measurand": "measurand id, charakteristika, veličina, měřená veličina, characteristic, "
        "property, parameter, parametr, analyte, analyt, quantity, ukazatel, test, zkouška",
        "level": "úroveň, hladina, age, stáří, sieve, síto, sample, vzorek",
        "value": "hodnota, result, výsledek, values, results, hodnoty, výsledky, measured value, "
        "naměřená hodnota, test result",
        "unit": "units, jednotka, jednotky",
        "U": "expanded uncertainty, expanded uncertainty U, rozšířená nejistota, "
        "rozšířená nejistota U, uncertainty U, nejistota U, uncertainty, nejistota, "
        "measurement uncertainty, nejistota měření, U (k=2), expanded uncertainty (k=2), "
        "rozšířená nejistota (k=2)",
        "k": "coverage factor, coverage factor k, koeficient rozšíření, koeficient rozšíření k",
        "replicate": "replicate no, replicate number, rep, opakování, stanovení, determination",
        "method": "test method, metoda, zkušební metoda, postup",
    },
    required=("participant", "measurand", "value"),
    numbered="value",
    numbered_synonyms="replicate, rep, determination, measurement, stanovení, měření, opakování, x",
    figures=("value", "U"),
    unread="description, popis, instructions, pokyny",
)
_UNCERTAINTY_WORDS = ("uncert", "nejistot")


def value_columns(table: InputTable, faults: Faults) -> dict[str, int | None]:
    """The columns that hold results, each with its replicate; None in a long table."""
    wide = {name: int(name.split()[1]) for name in table.columns if name.startswith("value ")}
    for name in ("value", "replicate") if wide else ():
        if name in table.columns:
            faults.error(
                table.at(table.header_line, name),
                f"{quoted(table.headings[table.columns[name]])} stands beside numbered values.",
                "Use one row for each replicate, or value 1, value 2, … in one row; not both.",
            )
    return dict(sorted(wide.items(), key=lambda item: item[1])) if wide else {"value": None}


def might_be_standard_uncertainty(table: InputTable) -> bool:
    heading = table.cell(table.headings, "U")
    says_expanded = heading_key(heading).startswith(("expanded", "rozsirena"))
    return bool(re.search(r"\bu\b", heading)) and not says_expanded


def check_uncertainty_heading(table: InputTable, faults: Faults) -> None:
    if might_be_standard_uncertainty(table) and "k" not in table.columns:
        faults.error(
            table.at(table.header_line, "U"),
            f"a column headed {quoted(table.cell(table.headings, 'U'))} might hold a standard "
            "or an expanded uncertainty.",
            'Head it "U" if it is expanded, or add a column "k" (1 for a standard uncertainty).',
        )
    for heading in table.headings if "U" not in table.columns else ():
        if any(word in heading_key(heading) for word in _UNCERTAINTY_WORDS):
            faults.error(
                table.place.at(table.header_line),
                f"the column {quoted(heading)} would not be read.",
                'Head it "U", with a column "k" if that is not 2 (1 for a standard uncertainty).',
            )
